//! The kernel, fed single-point changes to a step of every kind, and every judgment stored.

use std::sync::Arc;

use super::Activation;
use crate::base::{Budget, Meter, Numbers, Outcome};
use crate::kernel::{Checked, Claims, Forever, Interpreter};
use crate::languages::interface::{Dice, Generator, RuleSet, Testable, Trial};
use crate::miniml::compile::{TargetCompiler, Translator};
use crate::miniml::engines::Evaluator;
use crate::miniml::engines::machine::{BigMachine, SmallMachine, transition};
use crate::miniml::*;
use crate::stored::{self, Mutator};

/// How many steps pass for "for ever".
const AGES: u64 = 400;

/// The result of a run, `None` if it goes on for ages, and an error if it is stuck. It makes
/// no search, so the judge does not lean on the evidence that it judges.
fn run<S: Interpreter>(start: &S::Config, numbers: Numbers) -> Result<Option<S::Result>, ()> {
    let budget = Budget::fuel(AGES).unwatched();
    match S::explore(start, &mut Meter::new(numbers, budget)) {
        crate::kernel::End::Settled(Outcome::Terminates(result)) => Ok(Some(result)),
        crate::kernel::End::Settled(Outcome::Stuck(_)) => Err(()),
        _ => Ok(None),
    }
}

fn translates<T: TargetCompiler>(claim: &ValueTranslates<T>) -> bool {
    Translator::new(None).value(&claim.from).is_some_and(|(to, _)| to == claim.to)
}

fn translates_env<T: TargetCompiler>(claim: &EnvTranslates<T>) -> bool {
    Translator::new(None).env(&claim.from).is_some_and(|(to, _)| to == claim.to)
}

fn is_true(claim: &Claim, numbers: Numbers) -> bool {
    let named = |env: &Env<Named>, body: &Arc<Expr>| {
        run::<Evaluator<Named>>(&Activation { body: body.clone(), env: env.clone() }, numbers)
    };
    let nameless = |env: &Env<Nameless>, body: &Arc<Expr<Nameless>>| {
        run::<Evaluator<Nameless>>(&Activation { body: body.clone(), env: env.clone() }, numbers)
    };
    let big = |from, code: &Code| run::<BigMachine>(&Config::new(code, from), numbers);
    let only = |instruction: &Instr| Code::new().pushed(instruction.clone());
    let transitions = |from: &Config<Secd>| {
        let mut meter = Meter::new(numbers, Budget::fuel(AGES));
        std::iter::successors(Some(from.clone()), move |here| {
            Some(transition(here, &mut meter).ok()??.1)
        })
    };
    match claim {
        Claim::Eval(j) => named(&j.env, &j.expression) == Ok(Some(j.value.clone())),
        Claim::Diverges(j) => named(&j.env, &j.expression) == Ok(None),
        Claim::EvalNameless(j) => nameless(&j.env, &j.expression) == Ok(Some(j.value.clone())),
        Claim::DivergesNameless(j) => nameless(&j.env, &j.expression) == Ok(None),
        Claim::Transition(j) => transitions(&j.from).nth(1).as_ref() == Some(&j.to),
        Claim::Transitions(j) => transitions(&j.from).any(|reached| reached == j.to),
        Claim::RunsForever(Forever { from }) | Claim::Sleeps(Sleeps { from, .. }) => {
            run::<SmallMachine>(from, numbers) == Ok(None)
        }
        Claim::RunsCode(j) => big(&j.from, &j.code) == Ok(Some(j.to.clone())),
        Claim::RunsInstr(j) => big(&j.from, &only(&j.instruction)) == Ok(Some(j.to.clone())),
        Claim::CodeDiverges(CodeDiverges { from, code })
        | Claim::CodeSleeps(CodeSleeps { from, code, .. }) => big(from, code) == Ok(None),
        Claim::InstrDiverges(InstrDiverges { from, instruction })
        | Claim::InstrSleeps(InstrSleeps { from, instruction }) => {
            big(from, &only(instruction)) == Ok(None)
        }
        Claim::Indexes(j) => {
            let env = j
                .context
                .iter()
                .map(|name| Binding { name: *name, value: Value::Bool(true) })
                .collect();
            Nameless::expression(&j.expression, &env).as_ref() == Some(&j.result)
        }
        Claim::Compiles(j) => compile::<Secd>(&j.expression) == j.code,
        Claim::CompilesBig(j) => compile::<BigSecd>(&j.expression) == j.code,
        Claim::ValueIndexes(j) => translates(j),
        Claim::ValueCompiles(j) => translates(j),
        Claim::ValueCompilesBig(j) => translates(j),
        Claim::EnvIndexes(j) => translates_env(j),
        Claim::EnvCompiles(j) => translates_env(j),
        Claim::EnvCompilesBig(j) => translates_env(j),
        // A set is judged by the statement of divergence that rests on it.
        Claim::Recurrent(_)
        | Claim::RecurrentNameless(_)
        | Claim::RecurrentSecd(_)
        | Claim::RecurrentBig(_) => true,
    }
}

/// The derivations of many generated programs, smallest first.
fn derivations() -> Vec<Checked<Claim>> {
    let cases =
        (0..1_500).map(|index| Case::generate(&mut Dice::new(0, index), &Generator::full()));
    let mut all = Vec::new();
    for case in cases.filter(|case| case.program.size() < 45) {
        laws::derivations(&Trial::new(case, Budget::fuel(AGES / 2).max_nodes(150)), &mut |proof| {
            all.push(proof.clone())
        });
    }
    all.sort_by_key(|proof| proof.size());
    all
}

#[test]
fn changes_to_every_kind_of_step_are_rejected_and_every_judgment_is_stored() {
    let mut mutator = Mutator::of_each_kind_of_step(is_true);
    for proof in derivations() {
        let known = mutator.used.0.len();
        mutator.attack(&proof);
        if mutator.used.0.len() > known {
            let (mut text, mut json) = (Vec::new(), Vec::new());
            stored::write_text(&proof, proof.numbers(), &mut text).unwrap();
            stored::write_json(&proof, proof.numbers(), &mut json).unwrap();
            for bytes in [text, json] {
                let read = stored::read::<Claim>(std::str::from_utf8(&bytes).unwrap()).unwrap();
                assert!(
                    read.derivation.check(read.numbers).unwrap().conclusion() == proof.conclusion()
                );
            }
        }
    }
    assert_eq!(&RuleSet::of(Claim::CALCULUS).0 - &mutator.used.0, [].into());
    assert!(mutator.rejected > 5_000, "{}", mutator.rejected);
}
