//! The correctness theorems. Each is tried on statements from inside the program's own
//! derivation, and so on expressions with free variables, in real environments.

use std::fmt::Display;

use super::relations::nameless;
use crate::base::{List, Meter, Outcome, Stop};
use crate::kernel::{Interpreter, Judgment, System};
use crate::languages::interface::{Dice, Finding, Miss, Trial, require, sample};
use crate::miniml::compile::{Producing, Translator};
use crate::miniml::engines::halt::Halt;
use crate::miniml::engines::machine::{BigMachine, SmallMachine, transition};
use crate::miniml::engines::{Natural, closed};
use crate::miniml::semantics::Activation;
use crate::miniml::semantics::machine::result;
use crate::miniml::{
    BigSecd, Case, Claim, Code, Config, Diverges, Engine, EnvTranslates, Eval, Instr, Machine,
    Memory, Nameless, Secd, Stack, Value, ValueTranslates, compile,
};

/// Requires that two outcomes are the same, closures and all.
fn agree<T: PartialEq + Display>(expected: &Outcome<T>, got: &Outcome<T>) -> Finding {
    match got {
        Outcome::Unknown(reason) => Err(Miss::Undecided(reason.clone())),
        _ => require(expected == got, "the translation has another outcome", expected, got),
    }
}

fn translated<T: Producing>(outcome: &Outcome<Value<T::From>>) -> Outcome<Value<T>>
where
    Claim: From<ValueTranslates<T>> + From<EnvTranslates<T>>,
{
    let open = || Outcome::Stuck("a closure has a free variable".to_owned());
    outcome.and_then(|value| {
        Translator::new(None)
            .value(value)
            .map_or_else(open, |(value, _)| Outcome::Terminates(value))
    })
}

pub(super) fn compile_then_run(trial: &Trial<Case>) -> Finding {
    let (expected, d) = (translated::<Nameless>(trial.covered()?), nameless(trial)?);
    let (numbers, budget) = (trial.case.numbers, trial.translation_budget());
    agree(&expected, &Natural::run(&closed(&d), numbers, budget).outcome)?;
    agree(
        &translated(&expected),
        &result(
            &SmallMachine::run(&Config::initial(&compile::<Secd>(&d)), numbers, budget).outcome,
        ),
    )?;
    agree(
        &translated(&expected),
        &result(
            &BigMachine::run(&Config::initial(&compile::<BigSecd>(&d)), numbers, budget).outcome,
        ),
    )
}

/// Translates some statements of a derivation to the level `T`: those of evaluation, or
/// those of divergence. `holds` is given each expression, and the outcome that it must have.
fn simulates<T: Producing>(
    trial: &Trial<Case>,
    source: Engine,
    diverging: bool,
    holds: impl Fn(Activation<T>, Outcome<Value<T>>) -> Finding,
) -> Finding
where
    Claim: From<ValueTranslates<T>> + From<EnvTranslates<T>>,
    Eval<T::From>: Judgment,
    Diverges<T::From>: Judgment,
{
    let derivation = trial.derivation(source)?;
    let mut statements: Vec<_> = (derivation.nodes())
        .filter_map(|(_, node)| {
            match (
                node.conclusion.get::<Eval<T::From>>(),
                node.conclusion.get::<Diverges<T::From>>(),
            ) {
                (Some(eval), _) if !diverging => {
                    Some((&eval.env, &eval.expression, Some(&eval.value)))
                }
                (_, Some(endless)) if diverging => Some((&endless.env, &endless.expression, None)),
                _ => None,
            }
        })
        .collect();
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
        holds(
            Activation { body, env: translator.env(env).ok_or(Miss::Inapplicable)?.0 },
            expected,
        )?;
    }
    if statements.is_empty() { Err(Miss::Inapplicable) } else { Ok(()) }
}

fn indices_keep(trial: &Trial<Case>, diverging: bool) -> Finding {
    simulates::<Nameless>(trial, Engine::BigStep, diverging, |start, expected| {
        agree(
            &expected,
            &Natural::run(&start, trial.case.numbers, trial.translation_budget()).outcome,
        )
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

fn small_step_code_keeps(trial: &Trial<Case>, diverging: bool) -> Finding {
    let (numbers, budget, after) = (trial.case.numbers, trial.translation_budget(), some_code());
    simulates::<Secd>(trial, Engine::DeBruijn, diverging, |Activation { body, env }, expected| {
        let start = Config { code: body.followed_by(&after), env, stack: some_stack(trial) };
        if diverging {
            return agree(&Outcome::Diverges, &SmallMachine::run(&start, numbers, budget).outcome);
        }
        let (mut here, mut meter) = (start.clone(), Meter::new(numbers, budget));
        while here.code.address() != after.address() {
            here = match transition(&here, &mut meter) {
                Ok(Some((_, next))) => next,
                Err(Halt::Stopped(stop)) if stop != Stop::OutOfFuel => return Err(stop.into()),
                _ => {
                    return Err(Miss::differs(
                        "the code does not reach its end",
                        pushed(&start, &expected),
                        here,
                    ));
                }
            };
        }
        agree(&pushed(&start, &expected), &Outcome::Terminates(here.memory()))
    })
}

fn big_step_code_keeps(trial: &Trial<Case>, diverging: bool) -> Finding {
    simulates::<BigSecd>(
        trial,
        Engine::DeBruijn,
        diverging,
        |Activation { body, env }, expected| {
            let start = Config { code: body, env, stack: some_stack(trial) };
            agree(
                &pushed(&start, &expected),
                &BigMachine::run(&start, trial.case.numbers, trial.translation_budget()).outcome,
            )
        },
    )
}

pub(super) fn theorem_1(trial: &Trial<Case>) -> Finding {
    indices_keep(trial, false)
}

pub(super) fn theorem_2(trial: &Trial<Case>) -> Finding {
    small_step_code_keeps(trial, false)
}

pub(super) fn theorem_3(trial: &Trial<Case>) -> Finding {
    big_step_code_keeps(trial, false)
}

pub(super) fn theorem_4(trial: &Trial<Case>) -> Finding {
    indices_keep(trial, true)
}

pub(super) fn theorem_5(trial: &Trial<Case>) -> Finding {
    small_step_code_keeps(trial, true)
}

pub(super) fn theorem_6(trial: &Trial<Case>) -> Finding {
    big_step_code_keeps(trial, true)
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
