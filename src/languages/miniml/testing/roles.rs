//! Reading and judging the answers of other implementations of Mini-ML.

use serde_json::Value;

use crate::base::{InputError, Numbers, Outcome, json};
use crate::languages::interface::{
    Finding, Reply, Role, Trial, compare_runs, judge_interpreter, read_outcome,
};
use crate::miniml::syntax::parse_code_in;
use crate::miniml::{Case, Code, Engine, Observed, listing};

pub(crate) enum Answer {
    Outcome(Outcome<Observed>),
    Code(Code),
}

fn value_from_text(text: &str) -> Result<Observed, InputError> {
    match text.trim() {
        "<closure>" => Ok(Observed::Closure),
        word => word.parse().map(Observed::Bool).or_else(|_| word.parse().map(Observed::Num)),
    }
}

/// A number or a truth value need not be in a string.
fn value_from_json(value: &Value) -> Result<Observed, InputError> {
    match value {
        Value::String(text) => value_from_text(text),
        bare => value_from_text(&bare.to_string()),
    }
}

pub(crate) fn read_answer(
    role: Role,
    reply: Reply<'_>,
    numbers: Numbers,
) -> Result<Answer, InputError> {
    if role == Role::Compiler {
        return reply.code(|listing| parse_code_in(listing, numbers)).map(Answer::Code);
    }
    let from_json = |reply: &Value| json::field(reply, "value", value_from_json);
    read_outcome(reply, from_json, value_from_text).map(Answer::Outcome)
}

pub(crate) fn judge(trial: &Trial<Case>, answer: Answer) -> Finding {
    match answer {
        Answer::Outcome(outcome) => judge_interpreter(&trial.observed(), &outcome),
        Answer::Code(code) => {
            trial.covered()?;
            let budget = trial.translation_budget();
            let run = Engine::Secd.run_code(&code, trial.case.numbers, budget);
            let source = (&trial.observed(), trial.reference().steps);
            compare_runs(source, (&run.outcome, run.steps), budget)
                .map_err(|miss| miss.showing("code", listing(&code)))
        }
    }
}
