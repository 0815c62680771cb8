//! Reading and judging the answers of other implementations of WHILE.

use std::collections::BTreeSet;

use serde_json::Value;

use super::stack_code::as_stack_code;
use super::trial::{has_outcome, why_incomplete};
use crate::base::{InputError, Numbers, Outcome, State, Var, json};
use crate::imp;
use crate::imp::engines::Values;
use crate::imp::testing::{Translation, judge_translation, prelude, read_state};
use crate::kernel::Run;
use crate::languages::interface::{
    Answer, Finding, Judge, Judged, Miss, Observation, Reply, Role, Saved, SourceFile, Trial,
    judge_interpreter, shared,
};
use crate::search::offered_fuel;
use crate::while_lang::{Case, am};

impl Judge for Trial<Case> {
    fn expected(&self) -> Observation {
        self.case.observation(self.reference().map_or(&[], |reference| &reference.outcomes))
    }

    fn interpreter_fuel(&self) -> u64 {
        let stops_after = self.reference().map_or(Some(0), |reference| {
            (!reference.outcomes.contains(&Outcome::Diverges)).then_some(reference.steps)
        });
        offered_fuel(stops_after, self.budget, |budget| {
            let run = self.case.reference_engine().explore(&self.case, budget).ok()?;
            why_incomplete(&run.outcomes).map(|_| run.steps)
        })
    }

    fn source_file(&self, role: Role) -> SourceFile {
        format!("{}{:#}\n", prelude(&self.case.flattened(), role), self.case.program).into()
    }

    fn read_answer(&self, role: Role, reply: Reply<'_>) -> Result<Answer, InputError> {
        let code = |listing: &str| am::Code::parse_in(listing, self.case.numbers);
        Ok(match (role, reply) {
            (Role::Compiler, _) => Answer::new(reply.code(code)?, judge_code),
            (_, Reply::Json(reply)) if reply["outcome"] == "many" => {
                Answer::new(read_outcomes(reply)?, judge_every_run)
            }
            _ => Answer::new(read_state(reply)?, judge_one_run),
        })
    }
}

/// Every outcome. An unknown one says that the list may be incomplete.
fn read_outcomes(reply: &Value) -> Result<Vec<Outcome<State>>, InputError> {
    let each = |outcome| read_state(Reply::Json(outcome));
    let mut outcomes: Vec<_> = json::field(reply, "outcomes", |list| json::elements(list, each))?;
    if !Saved::over(Numbers::Int, reply).term::<bool>("complete")? {
        outcomes.push(Outcome::Unknown("the list is incomplete".to_owned()));
    }
    Ok(outcomes)
}

pub(super) fn judge_code(trial: &Trial<Case>, code: am::Code) -> Judged {
    // Flattening keeps the meaning of the core only.
    if trial.case.program.to_imp().is_none() {
        return Err(Miss::Inapplicable).into();
    }
    let core =
        Trial { inputs: trial.inputs.clone(), ..Trial::new(trial.case.flattened(), trial.budget) };
    let (lowered, observed) = (as_stack_code(&code), &core.case.live);
    let translation = Translation { code: &lowered, observed, keeps_stuck: true };
    let judged = judge_translation(&core, &translation, &|core| runs_alike(core, &code));
    let witness = judged.witness.map(|core| shared(Case::from_imp(core.typed())));
    Judged { witness, translation: Some(Box::new(code)), ..judged }
}

/// An outcome without the variables that an implementation lists of its own.
fn restricted(outcome: &Outcome<State>, variables: &BTreeSet<Var>) -> Outcome<State> {
    outcome.map(|state| state.restricted(variables.iter().copied()))
}

/// Requires that AM code ends as a core program does, in not too many steps.
pub(crate) fn runs_alike(core: &Trial<imp::Case>, code: &am::Code) -> Finding {
    core.decided()?;
    let mut found = code.explore(&core.case.state, core.case.numbers, core.translation_budget());
    let run =
        Run { outcome: found.outcomes.swap_remove(0), steps: found.steps, looped: found.looped };
    core.matches(&run, &core.case.live).map_err(|miss| miss.showing("code", code))
}

/// Where there is a choice, the outcome of any run is right.
pub(super) fn judge_one_run(trial: &Trial<Case>, got: Outcome<State>) -> Finding {
    let variables = trial.case.variables();
    let got = &restricted(&got, &variables);
    let shown = |outcome: &Outcome<State>| outcome.map(|state| Values::of(state, &variables));
    match trial.decided()? {
        [only] => judge_interpreter(&shown(only), &shown(got)),
        possible if has_outcome(possible, got) => Ok(()),
        possible if matches!(got, Outcome::Unknown(_)) && possible.contains(&Outcome::Diverges) => {
            Ok(())
        }
        _ => Err(Miss::refuted("no run has its outcome", trial.expected(), (&shown(got)).into())),
    }
}

/// A list may be incomplete only if some run diverges, and must then have nothing false in it.
pub(super) fn judge_every_run(trial: &Trial<Case>, got: Vec<Outcome<State>>) -> Finding {
    let (expected, variables) = (trial.decided()?, trial.case.variables());
    let got = &Vec::from_iter(got.iter().map(|outcome| restricted(outcome, &variables)));
    trial.includes("it lists an outcome that no run has", expected, got)?;
    match why_incomplete(got) {
        None => trial.agree("it misses an outcome", expected, got),
        Some(_) if expected.contains(&Outcome::Diverges) => Ok(()),
        Some(_) => Err(Miss::refuted(
            "it gives up though every run ends",
            trial.expected(),
            trial.case.observation(got),
        )),
    }
}
