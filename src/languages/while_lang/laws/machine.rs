//! Laws of the core: of AM and its compiler, of agreement with IMP, and of Hoare logic.

use super::operational::derives;
use super::syntax::some_expressions;
use crate::base::{List, Num, Outcome, Stop};
use crate::kernel::{Forever, Steps};
use crate::languages::interface::{Finding, Miss, Trial, require, same};
use crate::while_lang::am::{Code, Instr, Value};
use crate::while_lang::compile::{arithmetic_code, test_code};
use crate::while_lang::engines::transition;
use crate::while_lang::testing::roles;
use crate::while_lang::{Case, Claim, Engine, am};

/// Runs `code` before other code and on a stack that is not empty, and gives what it pushes.
fn pushed_by(code: &Code, trial: &Trial<Case>) -> Finding<Option<Value>> {
    let (rest, below) = (List::new().pushed(Instr::Neg), List::new().pushed(Value::Num(Num::ONE)));
    let (state, mut meter) = (&trial.case.state, trial.meter());
    let mut here =
        am::Config { code: code.then(&rest), stack: below.clone(), state: state.clone() };
    while here.code.0.address() != rest.address() {
        if transition(&mut here, &mut meter)?.is_none() {
            return Ok(None);
        }
    }
    let kept = here.stack.split().filter(|(_, under)| **under == below && here.state == *state);
    let kind = "the code does more than push a value";
    require(kept.is_some(), kind, "one more entry on the stack", &here)?;
    Ok(kept.map(|(top, _)| top.clone()))
}

pub(super) fn expression_code(trial: &Trial<Case>) -> Finding {
    let (state, (arithmetic, tests)) = (&trial.case.state, some_expressions(&trial.case.program));
    let numbers = arithmetic
        .iter()
        .map(|a| (arithmetic_code(a), a.metered(state, &mut trial.meter()).map(Value::Num)));
    let truths =
        tests.iter().map(|b| (test_code(b), b.metered(state, &mut trial.meter()).map(Value::Bool)));
    numbers.chain(truths).try_for_each(|(code, value)| {
        let expected = if value == Err(Stop::DivisionByZero) { None } else { Some(value?) };
        same("the code pushes another value", &expected, &pushed_by(&code, trial)?)
            .map_err(|miss| miss.showing("code", code))
    })
}

pub(super) fn derivations(trial: &Trial<Case>) -> Finding {
    let code = am::compile(&trial.case.program).map_err(|_| Miss::Inapplicable)?;
    let start = am::Config::initial(&code, &trial.case.state);
    derives(trial, Engine::Am, &|claim, outcome| match (claim, outcome) {
        (Claim::Transitions(Steps { from, to }), Outcome::Terminates(last)) => {
            *from == start && *to == am::Config::initial(&Code::default(), last)
        }
        (Claim::Transitions(Steps { from, to }), Outcome::Stuck(_)) => {
            *from == start
                && !to.code.0.is_empty()
                && transition(&mut to.clone(), &mut trial.meter()) == Ok(None)
        }
        (Claim::RunsForever(Forever { from }), Outcome::Diverges) => *from == start,
        _ => false,
    })
}

pub(super) fn compile_then_run(trial: &Trial<Case>) -> Finding {
    let code = am::compile(&trial.case.program).map_err(|_| Miss::Inapplicable)?;
    roles::runs_alike(&core(trial)?, &code)
}

pub(super) fn imp(trial: &Trial<Case>) -> Finding {
    let case = core(trial)?.case;
    let expected = trial.decided()?;
    crate::imp::Engine::ALL.iter().try_for_each(|engine| {
        let got = engine.run(&case, trial.other_budget());
        trial
            .agree("IMP has another outcome", expected, &[got])
            .map_err(|miss| miss.showing("engine", engine))
    })
}

/// The case as one of IMP, if it is in the core.
fn core(trial: &Trial<Case>) -> Finding<Trial<crate::imp::Case>> {
    trial.case.program.to_imp().ok_or(Miss::Inapplicable)?;
    Ok(Trial::new(trial.case.flattened(), trial.budget))
}

pub(super) fn hoare(trial: &Trial<Case>) -> Finding {
    let crate::imp::Case { program, state, numbers, .. } = core(trial)?.case;
    crate::hoare::laws::soundness(&program, &state, numbers, &mut trial.dice())
}
