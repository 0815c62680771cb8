//! Reading and judging the answers of other implementations of IMP.

use std::sync::Arc;

use serde_json::Value;

use super::trial::Values;
use crate::base::{
    InputError, Num, Numbers, Op, Outcome, ReadContext, Reader, State, Term, Var, json, line_ranges,
};
use crate::imp::syntax::{LEXICON, parse_in};
use crate::imp::{
    Aexp, Case, Code, Com, Engine, Mapping, allocate, eliminate_dead_code, validate_allocation,
};
use crate::languages::interface::{
    Achievement, Finding, Judged, Miss, Reply, Role, Trial, judge_interpreter, read_outcome,
};

pub(crate) enum Answer {
    Outcome(Outcome<State>),
    Code(Code),
    Program(Arc<Com>),
    Mapping(Mapping),
}

/// The runs from other states are a bonus, so they get little fuel.
const OTHER_STATE_FUEL: u64 = 3_000;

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

pub(crate) fn read_answer(
    role: Role,
    reply: Reply<'_>,
    numbers: Numbers,
) -> Result<Answer, InputError> {
    let code = |listing: &str| Code::parse_in(listing, numbers);
    let program = |source: &str| parse_in(source, numbers);
    Ok(match (role, reply) {
        (Role::Interpreter, _) => Answer::Outcome(read_state(reply)?),
        (Role::Compiler, _) => Answer::Code(reply.code(code)?),
        (Role::Optimizer, Reply::Text(text)) => Answer::Program(program(text)?),
        (Role::Optimizer, Reply::Json(reply)) => Answer::Program(match reply.get("source") {
            Some(source) if reply.get("program").is_none() => program(json::string(source)?)?,
            _ => json::field(reply, "program", |tree| {
                Term::from_json(tree, &mut ReadContext::for_program(numbers))
            })?,
        }),
        (Role::Allocator, Reply::Text(text)) => {
            Answer::Mapping(equations(text, |input| input.variable())?)
        }
        (Role::Allocator, Reply::Json(reply)) => {
            Answer::Mapping(json::field(reply, "mapping", mapping)?)
        }
    })
}

fn mapping(value: &Value) -> Result<Mapping, InputError> {
    let pairs = value.as_object().ok_or_else(|| json::expected("an object", value))?;
    pairs
        .iter()
        .map(|(var, register)| {
            Ok((LEXICON.variable(var)?, LEXICON.variable(json::string(register)?)?))
        })
        .collect()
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

pub(crate) fn judge(trial: &Trial<Case>, answer: Answer) -> Judged<Case> {
    let Case { program, live, numbers, .. } = &trial.case;
    match answer {
        Answer::Outcome(outcome) => {
            let variables = trial.case.variables();
            let view = |state: &State| Values::of(state, &variables);
            judge_interpreter(&trial.reference().outcome.map(view), &outcome.map(view)).into()
        }
        Answer::Code(code) => from_several_states(trial, |trial| {
            trial.decided()?;
            let run = trial.run_code(&code, &trial.case.state);
            trial.matches(&run, &trial.case.variables()).map_err(|miss| miss.showing("code", &code))
        }),
        Answer::Program(optimised) => {
            let judged = from_several_states(trial, |trial| {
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
                ..judged
            }
        }
        Answer::Mapping(mapping) => judge_allocation(&trial.case, &mapping),
    }
}

fn judge_allocation(Case { program, live, .. }: &Case, mapping: &Mapping) -> Judged<Case> {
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

/// Tests a translation from the case's state and from three more: all zeros, small
/// numbers that all differ, and neighbours of the program's own constants.
pub(crate) fn from_several_states(
    trial: &Trial<Case>,
    test: impl Fn(&Trial<Case>) -> Finding,
) -> Judged<Case> {
    let own = test(trial);
    if matches!(own, Err(Miss::Refuted(_))) {
        return own.into();
    }
    let (variables, mut dice) = (trial.case.program.variables(), trial.dice());
    let constants = [vec![Num::ONE], super::states::constants(&trial.case.program)].concat();
    let mut near_constant = || {
        let near = &dice.pick(&constants) + &dice.number(-1..=1);
        if trial.case.numbers.contains(&near) { near } else { Num::ZERO }
    };
    let states = [
        State::new(),
        variables.iter().zip(1..).map(|(var, n)| (*var, Num::from(n))).collect(),
        variables.iter().map(|var| (*var, near_constant())).collect(),
    ];
    let budget = trial.budget.refuelled(trial.budget.fuel.min(OTHER_STATE_FUEL));
    for state in states.into_iter().filter(|state| *state != trial.case.state) {
        let other = Trial::new(Case { state, ..trial.case.clone() }, budget);
        if let refuted @ Err(Miss::Refuted(_)) = test(&other) {
            return Judged { witness: Some(other.case), ..refuted.into() };
        }
    }
    own.into()
}
