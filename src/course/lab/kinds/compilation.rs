//! Compile by hand. Any code passes that behaves as the program does on many states, unless the
//! prover finds another from which it does not.

use std::sync::Arc;

use super::programs::{UPPER_CASE, mixture, names, step};
use crate::base::{Budget, InputError, Num, Outcome, State, bail, json};
use crate::course::lab::problem::Problem;
use crate::course::lab::task::{Mark, Sheet, Submission, Task};
use crate::equivalence::{self, Difference, Program, Verdict};
use crate::imp::engines::Values;
use crate::imp::testing::{Clues, telling_states};
use crate::languages::interface::{
    AnyCase, Dice, Examine, Miss, Refutation, Reply, Role, SharedCase,
};
use crate::while_lang::am;
use crate::{imp, while_lang};

const STATES: usize = 150;
const BUDGET: Budget = Budget::fuel(20_000).max_bits(4096);
/// Ample for programs of this size, and far inside the time that grading allows.
const PROVER_WORK: u64 = 10_000_000;
/// The most that code earns which is right on only some states.
const PARTIAL: f64 = 0.5;

pub(super) struct ByHand;

impl Task for ByHand {
    fn invent(&self, dice: &mut Dice<'_>) -> Problem {
        let [x, y, i] = names(dice, UPPER_CASE);
        let test = dice.pick(&[
            format!("{x} <= {y}"),
            format!("~({x} <= {y})"),
            format!("{y} <= {i}"),
            format!("~({x} <= {i})"),
        ]);
        let (yes, no, bound) = (step(dice, x), mixture(dice, &[x, i]), dice.within(1..=3));
        let body = format!("if {test} then {x} := {yes} else {y} := {no} end;\n  {i} := {i} - 1");
        Problem::new(&imp::LANGUAGE, format!("while {bound} <= {i} do\n  {body}\nend"))
    }

    fn extension(&self, problem: &Problem) -> &'static str {
        problem.language.files.machines[0]
    }

    fn pose(&self, problem: &mut Problem) -> Result<Sheet, InputError> {
        let program = problem.load()?;
        let targets = program.targets();
        let code = targets.usual(())?;
        if !trials(problem, "")?.iter().any(Start::is_eventful) {
            bail!(
                "this program does nothing from any of {STATES} states, so empty code would pass"
            );
        }
        let task = format!(
            "Compile this program for the machine `{}`, over {}. Any code will do that does the same whatever\n\
             its variables start as. Other variables start at 0, and are yours to use.\n\n{}\n\n\
             `juicio rules {}` has the instructions, and `juicio trace` on this file shows each step of your code.",
            targets.names[0],
            problem.numbers(),
            problem.shown(),
            problem.language.name()
        );
        Ok(Sheet::new(&task, "", code.text()))
    }

    fn grade(&self, problem: &Problem, answer: &Submission) -> Result<Mark, InputError> {
        let mut tally = Tally::default();
        let mut first_failure = None;
        for start in trials(problem, &answer.text)? {
            let Some(judge) = start.trial.roles() else { continue };
            let code = match judge.read_answer(Role::Compiler, Reply::Text(&answer.text)) {
                Ok(code) => code,
                Err(error) => return Ok(answer.unreadable(error)),
            };
            let is_eventful = usize::from(start.is_eventful());
            tally.eventful += is_eventful;
            let judged = code.judge(&*start.trial);
            match judged.finding {
                Ok(()) => {
                    tally.held += 1;
                    tally.eventful_held += is_eventful;
                }
                Err(Miss::Refuted(refutation)) => {
                    let case = judged.witness.unwrap_or(start.case);
                    first_failure.get_or_insert_with(|| failure(&*case, &refutation));
                }
                Err(_) => tally.undecided += 1,
            }
        }
        if first_failure.is_some() {
            return Ok(tally.mark(first_failure));
        }
        let case = imp::Case::new(program(problem)?, State::new(), problem.numbers());
        let code: Result<Program, _> = match *problem.language == imp::LANGUAGE {
            true => imp::Code::parse_in(&answer.text, case.numbers).map(Program::from),
            false => am::Code::parse_in(&answer.text, case.numbers).map(Program::from),
        };
        let prove = |code| equivalence::Problem::compiled(&case, code).work(PROVER_WORK).prove();
        Ok(match code.map(prove) {
            Err(error) => answer.unreadable(error),
            Ok(Verdict::Proved(_)) => {
                Mark::full("It is proved to agree with the program from every state.")
            }
            Ok(Verdict::Different(found)) => {
                tally.eventful += 1;
                tally.mark(Some(difference(&case, &found)))
            }
            Ok(Verdict::Unknown(_)) => tally.mark(None),
        })
    }
}

fn program(problem: &Problem) -> Result<Arc<imp::Com>, InputError> {
    Ok(match *problem.language == imp::LANGUAGE {
        true => problem.case::<imp::Case>()?.program,
        false => problem.case::<while_lang::Case>()?.flattened().program,
    })
}

/// The program's decided runs from states that suit its tests, and the constants of `code`.
fn trials(problem: &Problem, code: &str) -> Result<Vec<Start>, InputError> {
    let program = program(problem)?;
    let mut clues = Clues::default().and(&program);
    let numerals = code.split(|c: char| !c.is_ascii_digit()).filter(|digits| digits.len() < 40);
    clues.constants.extend(numerals.filter_map(|digits| digits.parse::<Num>().ok()));

    let (numbers, dice) = (problem.numbers(), &mut Dice::new(0, 0));
    let mut trials = Vec::new();
    for state in telling_states(&program.variables(), &clues, numbers, STATES, dice) {
        let mut from_there = problem.clone();
        from_there.setting.set =
            state.iter().map(|(var, value)| (var.to_string(), value.to_string())).collect();
        let case: SharedCase = from_there.load()?.case()?;
        trials.push(Start { trial: case.trial(BUDGET), case });
    }
    trials.retain(|start| start.trial.expected().json["outcome"] != "unknown");
    Ok(trials)
}

/// The program in one initial state.
struct Start {
    case: SharedCase,
    trial: Box<dyn Examine>,
}

impl Start {
    /// Code that does nothing is right wherever the program does nothing.
    fn is_eventful(&self) -> bool {
        self.trial.expected().json["state"] != json::object(self.case.fields())["state"]
    }
}

/// Counts of states.
#[derive(Default)]
struct Tally {
    held: usize,
    undecided: usize,
    eventful: usize,
    eventful_held: usize,
}

impl Tally {
    fn mark(self, failure: Option<String>) -> Mark {
        let Tally { held, undecided, eventful, eventful_held } = self;
        let share = PARTIAL * eventful_held as f64 / eventful.max(1) as f64;
        match failure {
            Some(failure) => Mark::new(share, failure),
            None if undecided == 0 && held > 0 => Mark::full(format!(
                "It agrees with the program on {held} states. That is a test: no proof was found."
            )),
            None => {
                let doubt =
                    format!("It agrees on {held} states, and could not be decided on {undecided}.");
                Mark::new(share, doubt).for_a_person()
            }
        }
    }
}

fn failure(case: &dyn AnyCase, refutation: &Refutation) -> String {
    let as_json = json::object(case.fields())["state"].to_string();
    let state = as_json.replace('"', "").replace(':', " = ").replace(',', ", ");
    let (kind, expected, got) = (refutation.kind(), refutation.expected(), refutation.got());
    format!("From {state}, {kind}.\nexpected: {expected}\ngot:      {got}")
}

fn difference(case: &imp::Case, Difference { state, outcomes, .. }: &Difference) -> String {
    let shown = |state: &State| Values::of(state, &case.live);
    let [expected, got] = outcomes.each_ref().map(|outcome: &Outcome<State>| outcome.map(shown));
    format!("From {}, it does something else.\nexpected: {expected}\ngot:      {got}", shown(state))
}
