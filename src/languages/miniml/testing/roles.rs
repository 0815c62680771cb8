//! Reading and judging the answers of other implementations of Mini-ML.

use serde_json::Value;

use crate::base::{InputError, Outcome, json};
use crate::languages::interface::{
    Answer, Finding, Fingerprints, Judge, Judged, Observation, Reply, Role, SourceFile, Trial,
    compare_runs, judge_interpreter, read_outcome,
};
use crate::miniml::engines::{Evaluator, closed};
use crate::miniml::syntax::parse_code_in;
use crate::miniml::{
    Case, Code, Engine, Instr, Observed, Operator, Secd, compile, listing, to_indices,
};
use crate::search::InterpreterExt;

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

impl Judge for Trial<Case> {
    fn expected(&self) -> Observation {
        (&self.observed()).into()
    }

    fn interpreter_fuel(&self) -> u64 {
        let Case { program, numbers } = &self.case;
        Evaluator::fuel_to_offer(&closed(program), self.reference(), *numbers, self.budget)
    }

    fn source_file(&self, _: Role) -> SourceFile {
        format!("{:#}\n", self.case.program).into()
    }

    fn read_answer(&self, role: Role, reply: Reply<'_>) -> Result<Answer, InputError> {
        let code = |listing: &str| parse_code_in(listing, self.case.numbers);
        let from_json = |reply: &Value| json::field(reply, "value", value_from_json);
        Ok(match role {
            Role::Compiler => Answer::new(reply.code(code)?, judge_code),
            _ => Answer::new(read_outcome(reply, from_json, value_from_text)?, judge_outcome),
        })
    }
}

pub(super) fn judge_outcome(trial: &Trial<Case>, outcome: Outcome<Observed>) -> Finding {
    judge_interpreter(&trial.observed(), &outcome)
}

pub(super) fn judge_code(trial: &Trial<Case>, code: Code) -> Judged {
    let plain = to_indices(&trial.case.program).map(|program| compile::<Secd>(&program));
    let fingerprints = Fingerprints::of(&kinds(&plain.unwrap_or_default()), &kinds(&code));
    Judged { fingerprints, ..runs_alike(trial, &code).into() }
}

/// A number for each instruction, which tells only its kind.
fn kinds(code: &Code) -> Vec<u8> {
    let (mut kinds, mut pending) = (Vec::new(), vec![code]);
    while let Some(code) = pending.pop() {
        for instruction in code.iter() {
            let (kind, inner) = match instruction {
                Instr::Const(_) | Instr::Bool(_) => (0, vec![]),
                Instr::Acc(_) => (1, vec![]),
                Instr::Let => (2, vec![]),
                Instr::EndLet | Instr::Join | Instr::Ret => (3, vec![]),
                Instr::App => (4, vec![]),
                Instr::Sel(yes, no) => (5, vec![yes, no]),
                Instr::Clos(body) => (6, vec![body]),
                Instr::ClosRec(body) => (7, vec![body]),
                Instr::Op(Operator::Arithmetic(op)) => (9 + *op as u8, vec![]),
                Instr::Op(_) => (8, vec![]),
            };
            kinds.push(kind);
            pending.extend(inner);
        }
    }
    kinds
}

fn runs_alike(trial: &Trial<Case>, code: &Code) -> Finding {
    trial.covered()?;
    let budget = trial.translation_budget();
    let run = Engine::Secd.run_code(code, trial.case.numbers, budget);
    let source = (&trial.observed(), trial.reference().steps);
    compare_runs(source, (&run.outcome, run.steps), budget)
        .map_err(|miss| miss.showing("code", listing(code)))
}
