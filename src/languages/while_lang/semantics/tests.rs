//! The kernel, fed changes to derivations that together use every rule.

use std::sync::Arc;

use super::{Config, Declares, Diverges, Environment, Natural, Store};
use crate::base::{Budget, Construct, List, Meter, Numbers, Scoping, State};
use crate::kernel::recurrent::Snapshot;
use crate::kernel::{Checked, Claims};
use crate::languages::interface::RuleSet;
use crate::stored::Mutator;
use crate::while_lang::engines::transition;
use crate::while_lang::{Case, Claim, Engine, Stm, am, parse};

const PLAIN: [&str; 9] = [
    "x := 1; while 1 <= x do if true then x := x - 1 end end",
    "if ~(x = 0) && true then skip else y := 7 / 2 * (5 % 3) + x end",
    "if false then skip else skip; while true do x := 1 - x end end",
    "if x = 0 then while true do while true do skip end end; skip end",
    "while 0 <= x do x := x + 1 end",
    "x := 1 or x := 2",
    "(while true do skip end) or skip",
    "skip or while 0 <= x do x := x + 1 or x := -1 end",
    "(x := 1; x := 2) par (x := x * 2; x := x + 1)",
];

const SCOPED: [&str; 3] = [
    "begin var x := 1; var y := x; proc p is x := y + 1; begin var y := 5; call p end end",
    "begin proc p is begin var y := 1; call p end; call p end",
    "begin proc p is if 0 <= x then begin var y := x; x := y + 1; call p; x := y end end; call p end",
];

fn derivations() -> Vec<Checked<Claim>> {
    let in_blocks = PLAIN.map(|source| format!("begin {source} end"));
    let sources = PLAIN.into_iter().chain(SCOPED).chain(in_blocks.iter().map(String::as_str));
    let cases = sources.map(|source| Case::new(parse(source).unwrap(), State::new(), Numbers::Int));
    let mut all = Vec::new();
    for (case, scoping) in
        cases.flat_map(|case| [(case.clone(), Scoping::Static), (case, Scoping::Dynamic)])
    {
        for found in Engine::ALL
            .iter()
            .flat_map(|engine| engine.explore(&case.clone().scoping(scoping), Budget::fuel(3_000)))
        {
            all.extend((0..found.outcomes.len()).flat_map(|outcome| found.derive(outcome)));
        }
    }
    all
}

/// How deep a tree, or how long a sequence, passes for infinite.
const AGES: usize = 40;

/// The final stores of the runs by the rules, with `None` for one that goes too deep.
fn runs(env: &Environment, statement: &Arc<Stm>, from: &Store, depth: usize) -> Vec<Option<Store>> {
    let Some(depth) = depth.checked_sub(1) else { return vec![None] };
    let meter = &mut Meter::new(Numbers::Int, Budget::default());
    let in_turn = |first, second| {
        let go_on = |between: Option<Store>| {
            between.map_or(vec![None], |between| runs(env, second, &between, depth))
        };
        runs(env, first, from, depth).into_iter().flat_map(go_on).collect()
    };
    match &**statement {
        Stm::Skip => vec![Some(from.clone())],
        Stm::Assign(x, a) => Vec::from_iter(a.metered(&env.view(from), meter).map(|value| {
            let mut store = from.clone();
            env.assign(&mut store, *x, value);
            Some(store)
        })),
        Stm::Seq(s1, s2) => in_turn(s1, s2),
        Stm::If(b, s1, s2) => b
            .metered(&env.view(from), meter)
            .map_or(vec![], |t| runs(env, if t { s1 } else { s2 }, from, depth)),
        Stm::While(b, s) => match b.metered(&env.view(from), meter) {
            Ok(true) => in_turn(s, statement),
            ended => Vec::from_iter(ended.map(|_| Some(from.clone()))),
        },
        Stm::Or(s1, s2) => [runs(env, s1, from, depth), runs(env, s2, from, depth)].concat(),
        Stm::Block(block) => {
            declared(env, &block.variables, from).map_or(vec![], |(inner, store)| {
                let ends =
                    runs(&inner.with_procedures(&block.procedures), &block.body, &store, depth);
                ends.into_iter().map(|end| Some(env.leave(block, from, end?))).collect()
            })
        }
        Stm::Call(p) => {
            env.callee(*p).map_or(vec![], |(body, inner)| runs(&inner, body, from, depth))
        }
        Stm::Abort | Stm::Par(..) => vec![],
    }
}

fn declared(
    env: &Environment,
    variables: &List<crate::while_lang::syntax::Declaration>,
    from: &Store,
) -> Option<(Environment, Store)> {
    variables.iter().try_fold((env.clone(), from.clone()), |(env, mut store), declaration| {
        let value = declaration
            .value
            .metered(&env.view(&store), &mut Meter::new(Numbers::Int, Budget::default()))
            .ok()?;
        Some((env.declare(&mut store, declaration.variable, value), store))
    })
}

/// What is reached in 0 steps, in 1, and so on, for as long as anything is.
fn levels<C: Clone + PartialEq>(
    from: &C,
    ages: usize,
    successors: impl Fn(&C) -> Vec<C>,
) -> Vec<Vec<C>> {
    let next = |level: &Vec<C>| {
        Some(level.iter().flat_map(&successors).collect::<Vec<_>>()).filter(|next| !next.is_empty())
    };
    std::iter::successors(Some(vec![from.clone()]), next).take(ages).collect()
}

fn steps(from: &Config) -> Vec<Vec<Config>> {
    levels(from, AGES, |here| {
        here.successors(&mut Meter::new(Numbers::Int, Budget::default())).unwrap()
    })
}

fn transitions(from: &am::Config) -> Vec<Vec<am::Config>> {
    levels(from, 5 * AGES, |here| {
        let mut next = here.clone();
        Vec::from_iter(
            transition(&mut next, &mut Meter::new(Numbers::Int, Budget::default()))
                .unwrap()
                .map(|_| next),
        )
    })
}

fn is_true(claim: &Claim, _: Numbers) -> bool {
    let members = |set: &Arc<crate::kernel::RecurrentSet>| {
        let states = (-2..3).map(|x| State::new().with("x", x));
        states
            .filter(|state| set.contains(Snapshot { point: 0, stack: &List::new(), state }))
            .collect::<Vec<_>>()
    };
    match claim {
        Claim::Natural(Natural { environment, statement, from, to })
        | Claim::Scoped(Natural { environment, statement, from, to }) => {
            runs(environment, statement, from, AGES).contains(&Some(to.clone()))
        }
        Claim::Diverges(Diverges { environment, statement, from })
        | Claim::ScopedDiverges(Diverges { environment, statement, from }) => {
            runs(environment, statement, from, AGES).contains(&None)
        }
        Claim::Declares(Declares { outer, variables, from, inner, to }) => {
            declared(outer, variables, from) == Some((inner.clone(), to.clone()))
        }
        Claim::Step(j) => steps(&j.from).get(1).is_some_and(|level| level.contains(&j.to)),
        Claim::Steps(j) => steps(&j.from).concat().contains(&j.to),
        Claim::StepsForever(j) => steps(&j.from).len() == AGES,
        Claim::Recurrent(j) => members(&j.set).into_iter().all(|state| {
            j.program.statement.uses(Construct::Par)
                || runs(&j.program.environment, &j.program.statement, &state.into(), AGES)
                    .contains(&None)
        }),
        Claim::Transition(j) => transitions(&j.from).get(1) == Some(&vec![j.to.clone()]),
        Claim::Transitions(j) => transitions(&j.from).concat().contains(&j.to),
        Claim::RunsForever(j) => transitions(&j.from).len() == 5 * AGES,
        Claim::RecurrentCode(j) => members(&j.set).into_iter().all(|state| {
            transitions(&am::Config { code: j.program.clone(), stack: List::new(), state }).len()
                == 5 * AGES
        }),
    }
}

#[test]
fn changes_to_every_kind_of_step_are_rejected_unless_the_result_is_true() {
    let mut mutator = Mutator::of_each_kind_of_step(is_true);
    let mut derivations = derivations();
    derivations.sort_by_key(|proof| proof.size());
    derivations.iter().for_each(|proof| mutator.attack(proof));
    assert_eq!(&RuleSet::of(Claim::CALCULUS).0 - &mutator.used.0, [].into());
    assert!(mutator.rejected > 3_000, "{}", mutator.rejected);
}
