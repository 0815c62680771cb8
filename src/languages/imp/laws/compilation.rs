//! Laws of the compiler and the machine.

use super::samples::{some_commands, some_expressions};
use crate::base::{List, Meter, Num, Outcome, State, Stop, Var};
use crate::imp::compile::compiler;
use crate::imp::engines::machine::{Machine, transition};
use crate::imp::engines::reduce;
use crate::imp::{Case, Claim, Com, Config, Engine, Instr, MachineConfig, ReduceRule, compile};
use crate::kernel::Interpreter;
use crate::languages::interface::{Dice, Finding, Miss, Trial, require, same};

/// How many reductions the law `compile-fuel` follows.
const HORIZON: u64 = 2_000;

/// A machine at the start of `fragment`, which lies between other code, on some stack.
fn embedded(fragment: &[Instr], state: &State, dice: &mut Dice<'_>) -> MachineConfig {
    let pc = dice.below(5);
    let before = vec![Instr::Halt; pc];
    let code = [&before, fragment, &vec![Instr::Halt; dice.below(5)]].concat().into();
    let stack = (0..dice.below(4)).map(|_| dice.number(0..=9)).collect::<List<Num>>();
    MachineConfig { code, pc, stack, state: state.clone() }
}

/// Requires that the machine leaves a fragment of `length` instructions as `expected`.
fn leads_to(
    start: &MachineConfig,
    length: usize,
    expected: Result<MachineConfig, Stop>,
    mut meter: Meter,
) -> Finding {
    let mut here = start.clone();
    let got = loop {
        let is_inside = (start.pc..start.pc + length).contains(&here.pc);
        match if is_inside { transition(&here, &mut meter) } else { Ok(None) } {
            Ok(Some((_, next))) => here = next,
            end => break end.map(|_| here),
        }
    };
    same("the code leads to another configuration", &expected, &got)
}

fn ample_meter(trial: &Trial<Case>) -> Meter {
    Meter::new(trial.case.numbers, trial.budget.refuelled(u64::MAX))
}

pub(super) fn expression_code(trial: &Trial<Case>) -> Finding {
    let mut dice = trial.dice();
    for state in trial.some_states() {
        for a in some_expressions(&trial.case.program) {
            let code = compiler::expression_code(a);
            let start = embedded(&code, state, &mut dice);
            let pushed = |n| MachineConfig {
                pc: start.pc + code.len(),
                stack: start.stack.pushed(n),
                ..start.clone()
            };
            let expected = a.metered(state, &mut trial.meter()).map(pushed);
            leads_to(&start, code.len(), expected, ample_meter(trial))?;
        }
    }
    Ok(())
}

pub(super) fn test_code(trial: &Trial<Case>) -> Finding {
    let mut dice = trial.dice();
    for state in trial.some_states() {
        for b in some_commands(&trial.case.program).filter_map(Com::test) {
            for jump_if in [false, true] {
                let offset = dice.within(1..=300);
                let code = compiler::test_code(b, jump_if, offset);
                let start = embedded(&code, state, &mut dice);
                let landing =
                    |truth| start.pc + code.len() + if truth == jump_if { offset } else { 0 };
                let expected = b
                    .metered(state, &mut trial.meter())
                    .map(|truth| MachineConfig { pc: landing(truth), ..start.clone() });
                leads_to(&start, code.len(), expected, ample_meter(trial))?;
            }
        }
    }
    Ok(())
}

pub(super) fn command_code(trial: &Trial<Case>) -> Finding {
    let code = compiler::command_code(&trial.case.program);
    let start = embedded(&code, &trial.case.state, &mut trial.dice());
    let Outcome::Terminates(last) = trial.not_stuck()? else {
        let run = Machine::run(&start, trial.case.numbers, trial.translation_budget());
        return trial.matches(&run, &trial.case.live);
    };
    let expected =
        MachineConfig { pc: start.pc + code.len(), state: last.clone(), ..start.clone() };
    let meter = Meter::new(trial.case.numbers, trial.translation_budget());
    leads_to(&start, code.len(), Ok(expected), meter)
}

pub(super) fn compile_then_run(trial: &Trial<Case>) -> Finding {
    trial.decided()?;
    let code = compile(&trial.case.program);
    let run = trial.run_code(&code, &trial.case.state);
    if run.outcome == trial.reference().outcome {
        return Ok(());
    }
    trial.matches(&run, &trial.case.variables()).map_err(|miss| miss.showing("code", &code))
}

pub(super) fn machine(trial: &Trial<Case>) -> Finding {
    let derived = trial.derivation(Engine::Stack)?.conclusion();
    let start = MachineConfig::initial(&compile(&trial.case.program), &trial.case.state);
    let outcome = trial.run_code(&start.code, &start.state).outcome;
    let agrees = match (derived, &outcome) {
        (Claim::Transitions(steps), Outcome::Terminates(last)) => {
            steps.from == start && steps.to.is_final() && steps.to.state == *last
        }
        (Claim::RunsForever(forever), Outcome::Diverges) => forever.from == start,
        (_, Outcome::Unknown(reason)) => return Err(Miss::Undecided(reason.clone())),
        _ => false,
    };
    require(agrees, "the fast machine and the rules differ", derived, outcome)
}

/// Something that both a program and its code do.
#[derive(Debug, PartialEq)]
enum Event {
    Assigns(Var, Num),
    Terminates,
    GetsStuck,
}

/// Divergence is preserved under fuel, as bounds that need no run to be decided.
///
/// Let `W` be one more than the length of the longest code of an assignment or a test,
/// and `D` three times the number of commands. The source and the code have the same
/// events in the same order, and an event after `n` reductions and `m` transitions has
/// `m <= W * (n + 1)` and `n <= D * (m + 1)`. So for every fuel `f`, if the source is
/// still running after `D * (f + 1)` steps the code is still running after `f`, and
/// if the code is still running after `W * (f + 1)` steps the source is after `f`.
pub(super) fn fuel(trial: &Trial<Case>) -> Finding {
    let Case { program, state, numbers, .. } = &trial.case;
    let length = |command: &Com| match (command, command.test()) {
        (Com::Assign(_, a), _) => compiler::expression_code(a).len() + 1,
        (_, test) => test.map_or(0, |b| compiler::test_code(b, false, 0).len()),
    };
    let w = 1 + program.commands().map(length).max().unwrap_or(0) as u64;
    let d = 3 * program.commands().count() as u64;
    let horizon = trial.budget.fuel.min(HORIZON);

    let mut source = trial.case.start();
    let mut code = MachineConfig::initial(&compile(program), state);
    let mut reductions = Meter::new(*numbers, trial.budget.refuelled(horizon));
    let mut transitions = Meter::new(*numbers, trial.budget.refuelled(w * (horizon + 1)));
    loop {
        let (expected, got) =
            (source_event(&mut source, &mut reductions), code_event(&mut code, &mut transitions));
        let (n, m) = (reductions.steps(), transitions.steps());
        let counts = format_args!("{m} transitions for {n} reductions, with W = {w} and D = {d}");
        let is_not_ahead =
            || require(n <= d * (m + 1), "the code runs ahead", "n <= D * (m + 1)", counts);
        match (expected, got) {
            // The source has had no event in `n` steps, so the code has none before its bound.
            (Err(Stop::OutOfFuel), Ok(_)) => return is_not_ahead(),
            (Err(_), _) => return Ok(()),
            (expected, got) => {
                same("source and code do different things", &expected, &got)?;
                require(m <= w * (n + 1), "the code falls behind", "m <= W * (n + 1)", counts)?;
                is_not_ahead()?;
                if !matches!(expected, Ok(Event::Assigns(..))) {
                    return Ok(());
                }
            }
        }
    }
}

fn source_event(here: &mut Config, meter: &mut Meter) -> Result<Event, Stop> {
    loop {
        let mut event = None;
        let next = reduce(here, meter, &mut |rule, from, to| {
            if let (ReduceRule::CS_Ass, Com::Assign(x, _)) = (rule, &*from.command) {
                event = Some(Event::Assigns(*x, to.state.get(*x).clone()));
            }
        });
        match next {
            Ok(Some(next)) => *here = next,
            Ok(None) => return Ok(Event::Terminates),
            Err(Stop::DivisionByZero) => return Ok(Event::GetsStuck),
            Err(stop) => return Err(stop),
        }
        if let Some(event) = event {
            return Ok(event);
        }
    }
}

fn code_event(here: &mut MachineConfig, meter: &mut Meter) -> Result<Event, Stop> {
    loop {
        let pc = here.pc;
        match transition(here, meter) {
            Ok(Some((_, next))) => *here = next,
            Ok(None) if here.is_final() => return Ok(Event::Terminates),
            Ok(None) | Err(Stop::DivisionByZero) => return Ok(Event::GetsStuck),
            Err(stop) => return Err(stop),
        }
        if let Instr::SetVar(x) = here.code[pc] {
            return Ok(Event::Assigns(x, here.state.get(x).clone()));
        }
    }
}
