//! The correctness theorems. Each is tried on statements from inside the program's own
//! derivation, and so on expressions with free variables, in real environments.

use std::fmt::Display;

use super::relations::nameless;
use crate::base::{List, Meter, Outcome, OutcomeKind, Stop};
use crate::kernel::{Interpreter, Judgment, System};
use crate::languages::interface::{Dice, Finding, Miss, Trial, require, sample};
use crate::miniml::compile::{TargetCompiler, Translator};
use crate::miniml::engines::halt::Halt;
use crate::miniml::engines::machine::{BigMachine, SmallMachine, result, transition};
use crate::miniml::engines::{Evaluator, closed};
use crate::miniml::semantics::Activation;
use crate::miniml::{
    BigSecd, Case, Code, Config, Diverges, Engine, Eval, Instr, Machine, Memory, Nameless, Secd,
    Stack, Value, compile,
};

/// Requires that two outcomes are the same, closures and all.
fn agree<T: PartialEq + Display>(expected: &Outcome<T>, got: &Outcome<T>) -> Finding {
    match got {
        Outcome::Unknown(reason) => Err(Miss::Undecided(reason.clone())),
        _ => require(expected == got, "the translation has another outcome", expected, got),
    }
}

fn translated<T: TargetCompiler>(outcome: &Outcome<Value<T::From>>) -> Outcome<Value<T>> {
    let open = || Outcome::Stuck("a closure has a free variable".to_owned());
    outcome.and_then(|value| {
        let translated = Translator::new(None).value(value);
        translated.map_or_else(open, |(value, _)| Outcome::Terminates(value))
    })
}

pub(super) fn compile_then_run(trial: &Trial<Case>) -> Finding {
    let (expected, d) = (translated::<Nameless>(trial.covered()?), nameless(trial)?);
    let (numbers, budget) = (trial.case.numbers, trial.translation_budget());
    agree(&expected, &Evaluator::run(&closed(&d), numbers, budget).outcome)?;
    let small = SmallMachine::run(&Config::initial(&compile::<Secd>(&d)), numbers, budget);
    agree(&translated(&expected), &result(&small.outcome))?;
    let big = BigMachine::run(&Config::initial(&compile::<BigSecd>(&d)), numbers, budget);
    agree(&translated(&expected), &result(&big.outcome))
}

/// Translates some statements of a derivation to the level `T`: those of evaluation, or
/// those of divergence. `holds` is given each expression, and the outcome that it must have.
fn simulates<T: TargetCompiler>(
    trial: &Trial<Case>,
    source: Engine,
    kind: OutcomeKind,
    holds: impl Fn(Activation<T>, Outcome<Value<T>>) -> Finding,
) -> Finding
where
    Eval<T::From>: Judgment,
    Diverges<T::From>: Judgment,
{
    let (mut statements, diverging) = (Vec::new(), kind == OutcomeKind::Diverges);
    for (_, node) in trial.derivation(source)?.nodes() {
        match (node.conclusion.get::<Eval<T::From>>(), node.conclusion.get::<Diverges<T::From>>()) {
            (Some(j), _) if !diverging => statements.push((&j.env, &j.expression, Some(&j.value))),
            (_, Some(j)) if diverging => statements.push((&j.env, &j.expression, None)),
            _ => {}
        }
    }
    // The root comes last, and is always tried. Proving divergence costs more, so fewer are.
    statements.reverse();
    let count = statements.len() * if diverging { 20 } else { 5 };
    let mut translator = Translator::<T>::new(None);
    for (env, expression, value) in sample(statements.iter(), count) {
        let body = T::expression(expression, env).ok_or(Miss::Inapplicable)?;
        let expected = match value {
            Some(value) => {
                Outcome::Terminates(translator.value(value).ok_or(Miss::Inapplicable)?.0)
            }
            None => Outcome::Diverges,
        };
        let (env, _) = translator.env(env).ok_or(Miss::Inapplicable)?;
        holds(Activation { body, env }, expected)?;
    }
    if statements.is_empty() { Err(Miss::Inapplicable) } else { Ok(()) }
}

pub(super) fn indices_keep(trial: &Trial<Case>, kind: OutcomeKind) -> Finding {
    simulates::<Nameless>(trial, Engine::BigStep, kind, |start, expected| {
        let run = Evaluator::run(&start, trial.case.numbers, trial.translation_budget());
        agree(&expected, &run.outcome)
    })
}

pub(super) fn some_stack<M: Machine>(trial: &Trial<Case>) -> Stack<M> {
    let mut dice = Dice::new(trial.case.program.size() as u64, 0);
    (0..dice.below(4)).fold(List::new(), |stack, _| stack.with(Value::Num(dice.number(0..=9))))
}

/// Code to follow an expression's. It would be stuck, if it were ever run.
pub(super) fn some_code() -> Code {
    [Instr::Acc(1_000_000), Instr::Ret].into_iter().collect()
}

/// The memory once a value has been pushed.
fn pushed<M: Machine>(start: &Config<M>, expected: &Outcome<Value<M>>) -> Outcome<Memory<M>> {
    expected.map(|value| Memory { env: start.env.clone(), stack: start.stack.with(value.clone()) })
}

pub(super) fn small_step_code_keeps(trial: &Trial<Case>, kind: OutcomeKind) -> Finding {
    let (numbers, budget, after) = (trial.case.numbers, trial.translation_budget(), some_code());
    simulates::<Secd>(trial, Engine::DeBruijn, kind, |Activation { body, env }, expected| {
        let start = Config { code: body.followed_by(&after), env, stack: some_stack(trial) };
        if kind == OutcomeKind::Diverges {
            return agree(&Outcome::Diverges, &SmallMachine::run(&start, numbers, budget).outcome);
        }
        let (mut here, mut meter) = (start.clone(), Meter::new(numbers, budget));
        while here.code.address() != after.address() {
            here = match transition(&here, &mut meter) {
                Ok(Some((_, next))) => next,
                Err(Halt::Stopped(stop)) if stop != Stop::OutOfFuel => return Err(stop.into()),
                _ => {
                    let expected = pushed(&start, &expected);
                    return Err(Miss::differs("the code does not reach its end", expected, here));
                }
            };
        }
        agree(&pushed(&start, &expected), &Outcome::Terminates(here.memory()))
    })
}

pub(super) fn big_step_code_keeps(trial: &Trial<Case>, kind: OutcomeKind) -> Finding {
    simulates::<BigSecd>(trial, Engine::DeBruijn, kind, |Activation { body, env }, expected| {
        let start = Config { code: body, env, stack: some_stack(trial) };
        let run = BigMachine::run(&start, trial.case.numbers, trial.translation_budget());
        agree(&pushed(&start, &expected), &run.outcome)
    })
}

/// Cuts the program's code in two at several places.
pub(super) fn lemma_1(trial: &Trial<Case>) -> Finding {
    let Outcome::Terminates(_) = trial.covered()? else { return Err(Miss::Inapplicable) };
    let code = compile::<BigSecd>(&*nameless(trial)?);
    let run = |code: &Code, memory: &Memory<BigSecd>| {
        BigMachine::run(&Config::new(code, memory), trial.case.numbers, trial.translation_budget())
            .outcome
    };
    let start = Memory { env: List::new(), stack: some_stack(trial) };
    let whole = run(&code, &start);
    sample(code.iter_tails(), 10 * code.len()).try_for_each(|second| {
        let first: Code = code.iter().take(code.len() - second.len()).cloned().collect();
        agree(&whole, &run(&first, &start).and_then(|between| run(second, between)))
    })
}
