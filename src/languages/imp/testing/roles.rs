//! Reading and judging the answers of other implementations of IMP.

use std::sync::Arc;

use serde_json::Value;

use super::fingerprints::fingerprints;
use super::inputs::{Translation, from_many_states};
use crate::base::{
    InputError, Num, Numbers, Op, Outcome, ReadContext, Reader, State, Term, Var, json, line_ranges,
};
use crate::imp::engines::BigStep;
use crate::imp::syntax::{LEXICON, parse_in};
use crate::imp::{
    Aexp, Case, Code, Com, Engine, Mapping, allocate, compile, eliminate_dead_code,
    validate_allocation,
};
use crate::languages::interface::{
    Achievement, Answer, Finding, Judge, Judged, Miss, Observation, Reply, Role, Saved, SourceFile,
    Trial, judge_interpreter, read_outcome, shared,
};
use crate::search::InterpreterExt;

/// What comes before the program in a source file: for an interpreter, the initial state.
pub(crate) fn prelude(case: &Case, role: Role) -> String {
    let mut text = String::new();
    if role == Role::Interpreter {
        for var in case.variables() {
            // The core language has no negative literals.
            let value = match case.state.get(var) {
                n if n.is_negative() => Aexp::op(Op::Sub, Aexp::Num(Num::ZERO), Aexp::Num(n.abs())),
                n => Aexp::Num(n.clone()),
            };
            text += &format!("{};\n", Com::Assign(var, value));
        }
    }
    text
}

/// An interpreter's reply.
pub(crate) fn read_state(reply: Reply<'_>) -> Result<Outcome<State>, InputError> {
    // A negative value among the naturals is a wrong answer, not a malformed one.
    let state =
        |state: &Value| State::from_json(state, &mut ReadContext::for_program(Numbers::Int));
    read_outcome(
        reply,
        |reply| json::field(reply, "state", state),
        |text| equations(text, |input| input.integer()),
    )
}

impl Judge for Trial<Case> {
    fn expected(&self) -> Observation {
        (&self.shown(&self.reference().outcome)).into()
    }

    fn interpreter_fuel(&self) -> u64 {
        BigStep::fuel_to_offer(&self.case.start(), self.reference(), self.case.numbers, self.budget)
    }

    /// A source file has no way to say what is live, so everything is.
    fn source_file(&self, role: Role) -> SourceFile {
        let Case { program, state, numbers, .. } = &self.case;
        let case = Case::new(program.clone(), state.clone(), *numbers);
        SourceFile {
            text: format!("{}{program:#}\n", prelude(&case, role)),
            case: Some(shared(case)),
        }
    }

    fn read_answer(&self, role: Role, reply: Reply<'_>) -> Result<Answer, InputError> {
        let numbers = self.case.numbers;
        let code = |listing: &str| Code::parse_in(listing, numbers);
        Ok(match role {
            Role::Interpreter => Answer::new(read_state(reply)?, judge_outcome),
            Role::Compiler => Answer::new(reply.code(code)?, judge_code),
            Role::Optimizer => Answer::new(read_program(reply, numbers)?, judge_optimised),
            Role::Allocator => Answer::new(read_mapping(reply)?, judge_allocation),
        })
    }
}

fn read_program(reply: Reply<'_>, numbers: Numbers) -> Result<Arc<Com>, InputError> {
    match reply {
        Reply::Text(source) => parse_in(source, numbers),
        Reply::Json(reply) => match reply.get("source") {
            Some(source) if reply.get("program").is_none() => {
                parse_in(json::string(source)?, numbers)
            }
            _ => Saved::over(numbers, reply).term("program"),
        },
    }
}

fn read_mapping(reply: Reply<'_>) -> Result<Mapping, InputError> {
    match reply {
        Reply::Text(text) => equations(text, |input| input.variable()),
        Reply::Json(reply) => json::field(reply, "mapping", mapping),
    }
}

fn mapping(value: &Value) -> Result<Mapping, InputError> {
    let pairs = value.as_object().ok_or_else(|| json::expected("an object", value))?;
    let pair = |(var, register): (&String, _)| {
        Ok((LEXICON.variable(var)?, LEXICON.variable(json::string(register)?)?))
    };
    pairs.iter().map(pair).collect()
}

/// Lines of the form `X = right`.
fn equations<T, All: FromIterator<(Var, T)>>(
    text: &str,
    right: fn(&mut Reader<'_>) -> Result<T, InputError>,
) -> Result<All, InputError> {
    let mut context = ReadContext::for_program(Numbers::Int);
    let mut seen = std::collections::HashSet::new();
    let equations = line_ranges(text).filter_map(|line| {
        let mut input = Reader::new(text, line, &LEXICON, &mut context);
        (!input.at_end()).then(|| {
            if !seen.insert(input.peek().text.to_owned()) {
                return Err(input.error("this variable is on two lines"));
            }
            let var = input.variable()?;
            input.expect("=")?;
            Ok((var, input.all(right)?))
        })
    });
    equations.collect::<Result<_, _>>().map_err(|error| error.in_text(text))
}

pub(super) fn judge_outcome(trial: &Trial<Case>, outcome: Outcome<State>) -> Finding {
    judge_interpreter(&trial.shown(&trial.reference().outcome), &trial.shown(&outcome))
}

pub(super) fn judge_code(trial: &Trial<Case>, code: Code) -> Judged {
    let observed = &trial.case.variables();
    let translation = Translation { code: &code, observed, keeps_stuck: true };
    let judged = judge_translation(trial, &translation, &|trial| {
        trial.decided()?;
        let run = trial.run_code(&code, &trial.case.state);
        trial.matches(&run, observed).map_err(|miss| miss.showing("code", &code))
    });
    Judged { translation: Some(Box::new(code)), ..judged }
}

pub(super) fn judge_optimised(trial: &Trial<Case>, optimised: Arc<Com>) -> Judged {
    let Case { program, live, numbers, .. } = &trial.case;
    let translation =
        Translation { code: &compile(&optimised), observed: live, keeps_stuck: false };
    let judged = judge_translation(trial, &translation, &|trial| {
        trial.not_stuck()?;
        let budget = trial.translation_budget();
        let run = Engine::BigStep.measure(&optimised, &trial.case.state, *numbers, budget);
        trial
            .matches(&run, live)
            .map_err(|miss| miss.showing("optimised", format_args!("{optimised:#}")))
    });
    let [before, theirs, ours] =
        [program, &optimised, &eliminate_dead_code(program, live)].map(|p| p.size() as u64);
    let overlooked = theirs - eliminate_dead_code(&optimised, live).size() as u64;
    Judged {
        achievement: Some(Achievement { unit: "nodes", before, theirs, ours, overlooked }),
        translation: Some(Box::new(optimised)),
        ..judged
    }
}

pub(super) fn judge_allocation(trial: &Trial<Case>, mapping: Mapping) -> Judged {
    let (Case { program, live, .. }, mapping) = (&trial.case, &mapping);
    let finding = validate_allocation(program, live, mapping).map_err(|conflict| {
        let kind = match conflict.assignment {
            Some(_) => "an assignment overwrites a live variable",
            None => "two variables that are live on entry share a register",
        };
        Miss::differs(kind, "an allocation that the validator accepts", conflict)
            .in_family("conflict")
            .showing("mapping", mapping)
    });
    let variables = program.variables();
    let achievement = allocate(program, live).ok().map(|ours| Achievement {
        unit: "registers",
        before: variables.len() as u64,
        theirs: mapping.registers_for(&variables) as u64,
        ours: ours.registers_for(&variables) as u64,
        overlooked: 0,
    });
    Judged { achievement, ..finding.into() }
}

/// Makes the `test` of a translation from many states, and notes what the translator did.
pub(crate) fn judge_translation(
    trial: &Trial<Case>,
    translation: &Translation<'_>,
    test: &dyn Fn(&Trial<Case>) -> Finding,
) -> Judged {
    let plain = compile(&trial.case.program);
    let judged = from_many_states(trial, &plain, translation, test);
    Judged { fingerprints: fingerprints(&plain, translation.code), ..judged }
}
