//! The kernel, fed every single-point change to derivations that together use every rule.

use std::sync::Arc;

use crate::base::{Budget, List, Meter, Num, Numbers, State, Stop};
use crate::imp::engines::machine::transition;
use crate::imp::engines::reduce;
use crate::imp::{Case, Claim, Com, Config, Engine, MachineConfig, parse};
use crate::kernel::recurrent::Snapshot;
use crate::kernel::{Checked, Claims, RecurrentSet};
use crate::languages::interface::RuleSet;
use crate::stored::Mutator;

const PROGRAMS: [&str; 8] = [
    "X := 1; while 1 <= X do X := X - 1 end",
    "if 1 <= 0 then skip end",
    "if ~(X = 0) then skip else Y := 7 / 2 * (5 % 3) + X end",
    "if ~(1 <= 0 && true) && ~(1 <= 0) then skip end",
    "skip; while true do X := 1 - X end",
    "if X = 0 then (while true do while true do skip end end; skip) end",
    "if false then skip else while X <= Y do X := X + 1; Y := Y + 2 end end",
    "while ~(X = 1000000000001) do X := X + 2 end",
];

const EXPRESSIONS: &str = "if ~(7 / X * 2 = 5 % 3 + 1 - X) && 1 <= 2 && false && true then skip end; if true then skip end";

fn derivations() -> Vec<Checked<Claim>> {
    let (budget, mut all) = (Budget::default(), Vec::new());
    for source in PROGRAMS {
        let case = Case::new(parse(source).unwrap(), State::new(), Numbers::Nat);
        all.extend(Engine::ALL.iter().map(|engine| engine.derive(&case, budget).unwrap()));
    }
    let (program, state) = (parse(EXPRESSIONS).unwrap(), State::new().with("X", 2));
    all.extend(
        program
            .commands()
            .filter_map(Com::test)
            .map(|test| test.derive(&state, Numbers::Int, budget).unwrap()),
    );
    all
}

/// How many steps pass for "for ever".
const AGES: usize = 200;

/// The configurations of a run, by a step function alone.
fn run<C: Clone>(
    from: &C,
    numbers: Numbers,
    step: fn(&C, &mut Meter) -> Result<Option<C>, Stop>,
) -> Vec<C> {
    let mut meter = Meter::new(numbers, Budget::default());
    std::iter::successors(Some(from.clone()), |here| step(here, &mut meter).ok()?)
        .take(AGES)
        .collect()
}

fn reductions(command: &Arc<Com>, state: &State, numbers: Numbers) -> Vec<Config> {
    let start = Config { command: command.clone(), state: state.clone() };
    run(&start, numbers, |here, meter| reduce(here, meter, &mut |_, _, _| {}))
}

fn transitions(from: &MachineConfig, numbers: Numbers) -> Vec<MachineConfig> {
    run(from, numbers, |here, meter| Ok(transition(here, meter)?.map(|(_, next)| next)))
}

/// Small states that the set holds at the start of its program.
fn members(set: &RecurrentSet) -> impl Iterator<Item = State> {
    let states = (0..25).map(|n| State::new().with("X", n % 5).with("Y", Num::from(n / 5)));
    states.filter(|state| set.contains(Snapshot { point: 0, stack: &List::new(), state }))
}

fn is_true(claim: &Claim, numbers: Numbers) -> bool {
    let reducing = |from: &Config| reductions(&from.command, &from.state, numbers);
    match claim {
        Claim::EvalA(j) => j.expression.eval(&j.state, numbers).as_ref() == Ok(&j.value),
        Claim::EvalB(j) => j.expression.eval(&j.state, numbers) == Ok(j.value),
        Claim::Exec(j) => {
            reductions(&j.command, &j.from, numbers).pop()
                == Some(Config { command: Com::Skip.into(), state: j.to.clone() })
        }
        Claim::Diverges(j) => reductions(&j.command, &j.from, numbers).len() == AGES,
        Claim::Reduction(j) => reducing(&j.from).get(1) == Some(&j.to),
        Claim::Reductions(j) => reducing(&j.from).contains(&j.to),
        Claim::ReducesForever(j) => reducing(&j.from).len() == AGES,
        Claim::Recurrent(j) => {
            members(&j.set).all(|state| reductions(&j.program, &state, numbers).len() == AGES)
        }
        Claim::Transition(j) => transitions(&j.from, numbers).get(1) == Some(&j.to),
        Claim::Transitions(j) => transitions(&j.from, numbers).contains(&j.to),
        Claim::RunsForever(j) => transitions(&j.from, numbers).len() == AGES,
        Claim::RecurrentCode(j) => members(&j.set).all(|state| {
            transitions(&MachineConfig::initial(&j.program, &state), numbers).len() == AGES
        }),
    }
}

#[test]
fn every_single_change_is_rejected_unless_the_result_is_true() {
    let mut mutator = Mutator::of_every_step(is_true);
    derivations().iter().for_each(|proof| mutator.attack(proof));
    assert_eq!(&RuleSet::of(Claim::CALCULUS).0 - &mutator.used.0, [].into());
    assert!(mutator.rejected > 20_000, "{}", mutator.rejected);
}
