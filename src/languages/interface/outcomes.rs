//! Comparing outcomes, and reading those of other interpreters.

use serde_json::Value;

use super::observation::erased;
use super::{Finding, Miss, Observation, Observe, Reply};
use crate::base::{Budget, InputError, Outcome, json, printable};
use crate::kernel::Run;

const WRONG_OUTCOME: &str = "wrong outcome";

/// Requires that two runs end alike. If either is unknown, so is the verdict.
pub(crate) fn compare_outcomes<T: Observe + PartialEq>(
    expected: &Outcome<T>,
    got: &Outcome<T>,
) -> Finding {
    match (expected, got) {
        (Outcome::Unknown(reason), _) | (_, Outcome::Unknown(reason)) => {
            Err(Miss::Undecided(reason.clone()))
        }
        (Outcome::Stuck(_), Outcome::Stuck(_)) => Ok(()),
        _ if expected == got => Ok(()),
        _ => Err(mismatch(&erased(expected), &erased(got))),
    }
}

/// The budget of a translation: a hundred steps for each step of the source and each node
/// of the most that one of those steps may evaluate.
pub(crate) fn translation_budget<T>(budget: Budget, source: &Run<T>, step_size: u64) -> Budget {
    budget.refuelled(match source.outcome {
        Outcome::Terminates(_) | Outcome::Stuck(_) => {
            (source.steps + 10).saturating_mul(100 * step_size)
        }
        Outcome::Diverges | Outcome::Unknown(_) => budget.fuel.saturating_mul(4),
    })
}

/// Compares a source's run with its translation's, each as its outcome and its steps.
/// Using up the translation's budget is a fault if the source stops.
pub(crate) fn compare_runs<T: Observe + PartialEq>(
    (expected, source_steps): (&Outcome<T>, u64),
    (got, steps): (&Outcome<T>, u64),
    budget: Budget,
) -> Finding {
    if let (Outcome::Terminates(_) | Outcome::Stuck(_), Outcome::Unknown(_)) = (expected, got)
        && steps == budget.fuel
    {
        let reason =
            format!("still running after {steps} steps; the source stops after {source_steps}");
        let late = Observation::of(&Outcome::Unknown(reason));
        let kind = "it takes more steps than the limit allows";
        return Err(Miss::refuted(kind, expected.into(), late).in_family(WRONG_OUTCOME));
    }
    compare_outcomes(expected, got)
}

/// An interpreter has ample fuel, so it may give up only on a run that diverges.
pub(crate) fn judge_interpreter<T: Observe + PartialEq>(
    expected: &Outcome<T>,
    got: &Outcome<T>,
) -> Finding {
    match (expected, got) {
        (Outcome::Diverges, Outcome::Unknown(_)) => Ok(()),
        (Outcome::Terminates(_) | Outcome::Stuck(_), Outcome::Unknown(_)) => {
            Err(mismatch(&erased(expected), &erased(got)))
        }
        _ => compare_outcomes(expected, got),
    }
}

fn mismatch(expected: &Outcome<&dyn Observe>, got: &Outcome<&dyn Observe>) -> Miss {
    let verb = |outcome| ["terminates", "diverges", "gets stuck", "gives up"][outcome as usize];
    let kind = match expected.kind() == got.kind() {
        true => "it terminates with the wrong result".to_owned(),
        false => format!("it {} where the source {}", verb(got.kind()), verb(expected.kind())),
    };
    Miss::refuted(kind, Observation::of(expected), Observation::of(got)).in_family(WRONG_OUTCOME)
}

/// Whether a command's output is `diverges`, `stuck` or `unknown`, with or without `: reason`.
pub(crate) fn says_no_result(output: &str) -> bool {
    ["diverges", "stuck", "unknown"].contains(&output.split(':').next().unwrap_or_default().trim())
}

/// Reads an interpreter's reply, with a reader of results for each calling style.
pub(crate) fn read_outcome<T>(
    reply: Reply<'_>,
    from_json: impl FnOnce(&Value) -> Result<T, InputError>,
    from_text: impl FnOnce(&str) -> Result<T, InputError>,
) -> Result<Outcome<T>, InputError> {
    let without_result = |word: &str, reason: &str| {
        let reason = printable(if reason.is_empty() { "no reason given" } else { reason });
        match word {
            "diverges" => Some(Outcome::Diverges),
            "stuck" => Some(Outcome::Stuck(reason)),
            "unknown" => Some(Outcome::Unknown(reason)),
            _ => None,
        }
    };
    match reply {
        Reply::Json(reply) => match json::field(reply, "outcome", json::string)? {
            "terminates" => from_json(reply).map(Outcome::Terminates),
            word => without_result(word, reply["reason"].as_str().unwrap_or_default()).ok_or_else(
                || json::expected("terminates, diverges, stuck or unknown", &reply["outcome"]),
            ),
        },
        Reply::Text(text) => {
            let (word, reason) = text.split_once(':').unwrap_or((text, ""));
            without_result(word.trim(), reason.trim())
                .map_or_else(|| from_text(text).map(Outcome::Terminates), Ok)
        }
    }
}
