//! Compile by hand. Any code passes that behaves as the program does on many states.

use super::author::{UPPER_CASE, mixture, names, step};
use super::{Answer, Mark, Sheet, Task};
use crate::base::{Budget, InputError, Num, Var, json};
use crate::imp::{self, states::telling_states};
use crate::lab::Problem;
use crate::language::{CompileOptions, Dice, Frontend, Miss, Refusal, Reply, Role, Trial};
use crate::languages::FileJob;

const STATES: usize = 150;
const BUDGET: Budget = Budget::fuel(20_000).max_bits(4096);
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
        Problem::new::<imp::Case>(format!("while {bound} <= {i} do\n  {body}\nend"))
    }

    fn extension(&self, problem: &Problem) -> &'static str {
        problem.language.machines[0]
    }

    fn pose(&self, problem: &mut Problem) -> Result<Sheet, InputError> {
        problem.language.perform(Posing(problem))
    }

    fn grade(&self, problem: &Problem, answer: &Answer) -> Result<Mark, InputError> {
        problem.language.perform(Grading(problem, answer))
    }
}

struct Posing<'a>(&'a Problem);

impl FileJob for Posing<'_> {
    type Output = Result<Sheet, InputError>;

    fn perform<L: Frontend>(self) -> Self::Output {
        let Posing(problem) = self;
        let options = CompileOptions {
            target: L::TARGETS[0],
            dce: false,
            regalloc: false,
            mapping: None,
            live: None,
        };
        let code = problem.case::<L>()?.compile(&options).map_err(|refusal| match refusal {
            Refusal::Input(error) => error,
            Refusal::Invalid(reason) => InputError::new(reason),
        })?;
        let task = format!(
            "Compile this program for the machine `{}`, over {}. Any code that does the same from every state will do.\n\n{}\n\n\
             `juicio rules {}` has the instructions, and `juicio trace` on this file shows each step of your code.",
            L::TARGETS[0],
            problem.numbers::<L>(),
            problem.shown(),
            problem.language.name
        );
        Ok(Sheet::new(&task, "", code.text))
    }
}

struct Grading<'a>(&'a Problem, &'a Answer);

impl FileJob for Grading<'_> {
    type Output = Result<Mark, InputError>;

    fn perform<L: Frontend>(self) -> Self::Output {
        let Grading(problem, answer) = self;
        let request = json::object(problem.case::<L>()?.to_json());
        let variables = request["state"]
            .as_object()
            .into_iter()
            .flatten()
            .map(|(name, _)| Var::new(name))
            .collect();
        let numerals = [&problem.source, &answer.text]
            .into_iter()
            .flat_map(|text| text.split(|c: char| !c.is_ascii_digit()));
        let constants: Vec<Num> = numerals
            .filter(|digits| digits.len() < 40)
            .filter_map(|digits| digits.parse().ok())
            .collect();

        let (mut held, mut undecided, mut eventful, mut eventful_held, mut first_failure) =
            (0, 0, 0, 0, None);
        for state in telling_states(
            &variables,
            &constants,
            problem.numbers::<L>(),
            STATES,
            &mut Dice::new(0, 0),
        ) {
            let mut from_there = problem.clone();
            from_there.setting.set =
                state.iter().map(|(var, value)| (var.to_string(), value.to_string())).collect();
            let trial = Trial::new(from_there.case::<L>()?, BUDGET);
            let code = match trial.case.read_answer(Role::Compiler, Reply::Text(&answer.text)) {
                Ok(code) => code,
                Err(error) => return Ok(answer.unreadable(error)),
            };
            let expected = L::expected(&trial).json;
            if expected["outcome"] == "unknown" {
                continue;
            }
            // Code that does nothing is right wherever the program does nothing.
            let is_eventful =
                usize::from(expected["state"] != json::object(trial.case.to_json())["state"]);
            eventful += is_eventful;
            let judged = L::judge(&trial, code);
            match judged.finding {
                Ok(()) => (held, eventful_held) = (held + 1, eventful_held + is_eventful),
                Err(Miss::Refuted(refutation)) => {
                    _ = first_failure
                        .get_or_insert((judged.witness.unwrap_or(trial.case), refutation))
                }
                Err(_) => undecided += 1,
            }
        }
        let share = PARTIAL * eventful_held as f64 / eventful.max(1) as f64;
        Ok(match first_failure {
            Some((case, refutation)) => {
                let state = json::object(case.to_json())["state"]
                    .to_string()
                    .replace('"', "")
                    .replace(':', " = ")
                    .replace(',', ", ");
                Mark::new(
                    share,
                    format!(
                        "From {state}, {}.\nexpected: {}\ngot:      {}",
                        refutation.kind(),
                        refutation.expected(),
                        refutation.got()
                    ),
                )
            }
            None if undecided == 0 && held > 0 => {
                Mark::full(format!("It agrees with the program on {held} states."))
            }
            None => Mark::new(
                share,
                format!("It agrees on {held} states, and could not be decided on {undecided}."),
            )
            .for_a_person(),
        })
    }
}
