//! Reading and judging the answers of other implementations of WHILE.

use super::trial::{gap, lists};
use crate::base::{InputError, Numbers, Outcome, State, json};
use crate::imp;
use crate::imp::testing::Values;
use crate::kernel::Run;
use crate::languages::interface::{
    Finding, Judged, Miss, Reply, Role, Testable, Trial, judge_interpreter,
};
use crate::search::offered_fuel;
use crate::while_lang::{Case, am};

pub(crate) enum Answer {
    /// The outcome of one run. Where there is a choice, any is right.
    One(Outcome<State>),
    /// Every outcome. An unknown one says that the list may be incomplete.
    All(Vec<Outcome<State>>),
    Code(am::Code),
}

pub(crate) fn read_answer(
    role: Role,
    reply: Reply<'_>,
    numbers: Numbers,
) -> Result<Answer, InputError> {
    let code = |listing: &str| am::Code::parse_in(listing, numbers).map(Answer::Code);
    match (role, reply) {
        (Role::Compiler, _) => reply.code(code),
        (_, Reply::Json(reply)) if reply["outcome"] == "many" => {
            let each = |outcome| crate::imp::testing::read_state(Reply::Json(outcome));
            let mut outcomes: Vec<_> =
                json::field(reply, "outcomes", |list| json::elements(list, each))?;
            let truth = |value: &serde_json::Value| {
                value.as_bool().ok_or_else(|| json::expected("`true` or `false`", value))
            };
            if !json::field(reply, "complete", truth)? {
                outcomes.push(Outcome::Unknown("the list is incomplete".to_owned()));
            }
            Ok(Answer::All(outcomes))
        }
        _ => crate::imp::testing::read_state(reply).map(Answer::One),
    }
}

pub(crate) fn interpreter_fuel(trial: &Trial<Case>) -> u64 {
    let stops_after = trial.reference().map_or(Some(0), |reference| {
        (!reference.outcomes.contains(&Outcome::Diverges)).then_some(reference.steps)
    });
    offered_fuel(stops_after, trial.budget, |budget| {
        let run = trial.case.reference_engine().explore(&trial.case, budget).ok()?;
        gap(&run.outcomes).map(|_| run.steps)
    })
}

pub(crate) fn judge(trial: &Trial<Case>, answer: Answer) -> Judged<Case> {
    // An implementation may list variables of its own.
    let variables = trial.case.variables();
    let ours =
        |outcome: &Outcome<State>| outcome.map(|state| state.restricted(variables.iter().copied()));
    match answer {
        Answer::One(outcome) => judge_one_run(trial, &ours(&outcome)).into(),
        Answer::All(outcomes) => {
            judge_every_run(trial, &outcomes.iter().map(ours).collect::<Vec<_>>()).into()
        }
        // Flattening keeps the meaning of the core only.
        Answer::Code(_) if trial.case.program.to_imp().is_none() => {
            Finding::Err(Miss::Inapplicable).into()
        }
        Answer::Code(code) => {
            let core = Trial::new(trial.case.flattened(), trial.budget);
            let Judged { finding, witness, .. } =
                crate::imp::testing::from_several_states(&core, |core| runs_alike(core, &code));
            Judged { witness: witness.as_ref().map(Case::from_imp), ..finding.into() }
        }
    }
}

/// Requires that AM code ends as a core program does, in not too many steps.
pub(crate) fn runs_alike(core: &Trial<imp::Case>, code: &am::Code) -> Finding {
    core.decided()?;
    let mut found = code.explore(&core.case.state, core.case.numbers, core.translation_budget());
    let run =
        Run { outcome: found.outcomes.swap_remove(0), steps: found.steps, looped: found.looped };
    core.matches(&run, &core.case.live).map_err(|miss| miss.showing("code", code))
}

fn judge_one_run(trial: &Trial<Case>, got: &Outcome<State>) -> Finding {
    let variables = trial.case.variables();
    let shown = |outcome: &Outcome<State>| outcome.map(|state| Values::of(state, &variables));
    match trial.decided()? {
        [only] => judge_interpreter(&shown(only), &shown(got)),
        possible if lists(possible, got) => Ok(()),
        possible if matches!(got, Outcome::Unknown(_)) && possible.contains(&Outcome::Diverges) => {
            Ok(())
        }
        _ => Err(Miss::refuted(
            "no run has its outcome",
            Case::expected(trial),
            (&shown(got)).into(),
        )),
    }
}

/// A list may be incomplete only if some run diverges, and must then have nothing false in it.
fn judge_every_run(trial: &Trial<Case>, got: &[Outcome<State>]) -> Finding {
    let expected = trial.decided()?;
    trial.includes("it lists an outcome that no run has", expected, got)?;
    match gap(got) {
        None => trial.agree("it misses an outcome", expected, got),
        Some(_) if expected.contains(&Outcome::Diverges) => Ok(()),
        Some(_) => Err(Miss::refuted(
            "it gives up though every run ends",
            Case::expected(trial),
            trial.case.observation(got),
        )),
    }
}
