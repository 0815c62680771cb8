//! Putting a case to a command so that its result shows, and reading that result.

use std::sync::Arc;

use serde_json::{Map, Value, json};

use super::description::Description;
use super::form::Family;
use super::names::Names;
use super::writer::{variables, write_imp, write_miniml};
use crate::base::{Budget, InputError, Num, Outcome, Var, bail};
use crate::languages::interface::{AnyCase, Bounds};
use crate::miniml::{Expr, Observed};
use crate::oracle::Printed;
use crate::{imp, miniml};

pub(super) const BUDGET: Budget = Budget::fuel(2_000_000).max_bits(4096);

/// The value of a witness, and of a program that stands for one whose value is a function.
const MARK: i64 = 1;

/// The text of a case, with nothing added.
pub(super) fn plain_text(profile: &Description, case: &dyn AnyCase) -> Result<String, String> {
    match profile.family {
        Family::Imp => write_imp(profile, case.typed()),
        Family::MiniMl => write_miniml(profile, case.typed(), &|| value_of(case.typed())),
    }
}

/// The text that a command is given.
pub(super) fn text(profile: &Description, case: &dyn AnyCase) -> Result<String, String> {
    let shown: Option<Box<dyn AnyCase>> = match profile.family {
        Family::Imp => with_witness(profile, case.typed()).map(|it| Box::new(it) as _),
        Family::MiniMl => match miniml::Engine::BigStep.run(case.typed(), BUDGET) {
            Outcome::Terminates(Observed::Closure) if !profile.output.shows_closures() => {
                Some(Box::new(discarded(case.typed())))
            }
            Outcome::Unknown(why) => {
                return Err(format!("the kind of its result is unknown: {why}"));
            }
            _ => None,
        },
    };
    let Some(shown) = shown else { return plain_text(profile, case) };
    let Bounds { max_size, max_depth, max_variables, .. } = profile.bounds;
    if max_size.or(max_depth).or(max_variables).is_some() {
        let limits = Bounds { max_size, max_depth, max_variables, ..Bounds::default() };
        let why = |why| format!("its result would not show, and with what makes it show, {why}");
        limits.admits(&*shown).map_err(why)?;
    }
    plain_text(profile, &*shown)
}

/// The result in what a command printed, as a reply of the JSON protocol.
pub(super) fn result(
    profile: &Description,
    case: &dyn AnyCase,
    printed: &Printed,
) -> Result<Value, InputError> {
    Ok(match profile.family {
        Family::Imp => {
            json!({"outcome": "terminates", "state": state(profile, case.typed(), printed)?})
        }
        Family::MiniMl => {
            json!({"outcome": "terminates", "value": value(profile, case.typed(), printed)?.to_string()})
        }
    })
}

/// The result that the text of a case shows, in the language's own names, if the case has one.
pub(super) fn expected(profile: &Description, case: &dyn AnyCase) -> Option<Value> {
    if profile.family == Family::MiniMl {
        let value = match value_of(case.typed())? {
            Observed::Closure if !profile.output.shows_closures() => MARK.to_string(),
            value => value.to_string(),
        };
        return Some(json!({"outcome": "terminates", "value": value}));
    }
    let shown = with_witness(profile, case.typed());
    let shown = shown.as_ref().unwrap_or(case.typed());
    let Outcome::Terminates(end) = imp::Engine::BigStep.run(shown, BUDGET) else { return None };
    let names = Names::new(&profile.naming, &variables(shown)).ok()?;
    let state = names.iter().map(|(var, name)| (name.to_owned(), end.get(var).to_string().into()));
    Some(json!({"outcome": "terminates", "state": Map::from_iter(state)}))
}

/// The case with one more variable, which stays at 1, if it would otherwise be right to print
/// nothing. So silence is never a right answer, even in a language that leaves out what is 0.
fn with_witness(profile: &Description, case: &imp::Case) -> Option<imp::Case> {
    let variables = variables(case);
    let may_end_at_zero = || match imp::Engine::BigStep.run(case, BUDGET) {
        Outcome::Terminates(end) => end.iter().all(|(_, n)| n.is_zero()),
        outcome => matches!(outcome, Outcome::Unknown(_)),
    };
    let is_needed = variables.is_empty() || (profile.output.may_hide_zeros() && may_end_at_zero());
    if !is_needed {
        return None;
    }
    let mut names = (1..).map(|length| Var::new(&format!("o{}", "k".repeat(length))));
    let witness = names.find(|name| !variables.contains(name))?;
    let mut shown = case.clone();
    shown.state.set(witness, MARK);
    Some(shown)
}

fn state(profile: &Description, case: &imp::Case, printed: &Printed) -> Result<Value, InputError> {
    let shown = with_witness(profile, case);
    let (own, all) = (variables(case), variables(shown.as_ref().unwrap_or(case)));
    let names = Names::new(&profile.naming, &all).map_err(InputError::new)?;
    let values = profile.output.state(printed, &names, &profile.naming)?;
    if let Some(witness) = all.difference(&own).next()
        && !values.contains(&(*witness, Num::from(MARK)))
    {
        bail!("expected the variable `{}` to be shown as {MARK}, as it starts", names.of(*witness));
    }
    let values = values.into_iter().filter(|(var, _)| own.contains(var));
    Ok(Map::from_iter(values.map(|(var, n)| (var.to_string(), n.to_string().into()))).into())
}

pub(super) fn value_of(case: &miniml::Case) -> Option<Observed> {
    match miniml::Engine::BigStep.run(case, BUDGET) {
        Outcome::Terminates(value) => Some(value),
        _ => None,
    }
}

/// `let f = program in 1`, for a language that has no way to print a function.
pub(super) fn discarded(case: &miniml::Case) -> miniml::Case {
    let program = Expr::Let(Var::new("f"), case.program.clone(), Arc::new(Expr::Num(MARK.into())));
    miniml::Case::new(Arc::new(program), case.numbers)
}

fn value(
    profile: &Description,
    case: &miniml::Case,
    printed: &Printed,
) -> Result<Observed, InputError> {
    let expected = value_of(case);
    if expected != Some(Observed::Closure) || profile.output.shows_closures() {
        return profile.output.value(printed, expected.as_ref());
    }
    match profile.output.value(printed, None)? {
        Observed::Num(n) if n == MARK.into() => Ok(Observed::Closure),
        other => bail!("expected {MARK}, which follows the function in the program, not {other}"),
    }
}
