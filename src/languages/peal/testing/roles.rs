//! Reading and judging the answers of other implementations of Peal.

use serde_json::Value;

use crate::base::{InputError, Lexicon, Numbers, Outcome, ReadContext, Term, json, read_all};
use crate::kernel::Run;
use crate::languages::interface::{
    Answer, Finding, Fingerprints, Judge, Judged, Observation, Reply, Role, SourceFile, Trial,
    judge_interpreter, read_outcome,
};
use crate::peal::il::Code;
use crate::peal::syntax::LEXICON;
use crate::peal::syntax::il::{Instruction, Operation, Rhs};
use crate::peal::{Case, Datum, Form, Results};

fn results_from_json(state: &Value) -> Result<Results, InputError> {
    let mut results = Results::default();
    for (name, value) in state.as_object().ok_or_else(|| json::expected("a state", state))? {
        let context = &mut ReadContext::for_program(Numbers::Int);
        results.0.insert(Lexicon::PLAIN.variable(name)?, Datum::from_json(value, context)?);
    }
    Ok(results)
}

/// Lines of the form `x = value`.
fn results_from_text(text: &str) -> Result<Results, InputError> {
    read_all(text, &LEXICON, &mut ReadContext::for_program(Numbers::Int), |input| {
        let mut results = Results::default();
        while !input.at_end() {
            let (twice, name) = (input.error("this variable is on two lines"), input.variable()?);
            input.expect("=")?;
            results.0.insert(name, Datum::read(input)?).map_or(Ok(()), |_| Err(twice))?;
        }
        Ok(results)
    })
}

impl Judge for Trial<Case> {
    fn expected(&self) -> Observation {
        (&self.results()).into()
    }

    fn interpreter_fuel(&self) -> u64 {
        match self.reference() {
            Run { outcome: Outcome::Diverges, .. } => 2_000,
            Run { steps, .. } => steps.saturating_mul(10).max(10_000),
        }
    }

    fn source_file(&self, _: Role) -> SourceFile {
        self.case.to_string().into()
    }

    fn read_answer(&self, role: Role, reply: Reply<'_>) -> Result<Answer, InputError> {
        let from_json = |reply: &Value| json::field(reply, "state", results_from_json);
        Ok(match role {
            Role::Compiler => Answer::new(reply.code(str::parse)?, judge_code),
            _ => Answer::new(read_outcome(reply, from_json, results_from_text)?, judge_outcome),
        })
    }
}

pub(super) fn judge_code(trial: &Trial<Case>, code: Code) -> Judged {
    let plain = trial.code().into_iter().flat_map(kinds);
    let fingerprints = Fingerprints::of(&Vec::from_iter(plain), &kinds(&code));
    Judged { fingerprints, ..trial.matches(&code).into() }
}

/// A number for each instruction, which tells only its kind.
fn kinds(code: &Code) -> Vec<u8> {
    let kind = |instruction: &Instruction| match &instruction.operation {
        Operation::Assign(_, Rhs::Simple(_), _) => 0,
        Operation::Assign(_, Rhs::Minus(_), _) => 1,
        Operation::Assign(_, Rhs::ToReal(_), _) => 2,
        Operation::Compare(..) | Operation::Test(_) => 3,
        Operation::Adjust(_) | Operation::PopTo(_) => 4,
        Operation::Call { .. } => 5,
        Operation::ACall { .. } | Operation::AJump(_) => 6,
        Operation::Jump | Operation::Stop => 7,
        Operation::Assign(_, Rhs::Binary(_, operator, _), _) => 8 + *operator as u8,
    };
    code.instructions().iter().map(kind).collect()
}

pub(super) fn judge_outcome(trial: &Trial<Case>, outcome: Outcome<Results>) -> Finding {
    // A variable that is left out has its initial value.
    let on_the_spine = |results: &Results| {
        let mut completed = Results::default();
        for form in trial.case.program.phrase().spine() {
            if let Form::Newvar(name, data) = form {
                completed.0.insert(*name, results.0.get(name).cloned().unwrap_or(data.initial()));
            }
        }
        completed
    };
    judge_interpreter(&trial.results(), &outcome.map(on_the_spine))
}
