//! Find the invariants that prove a triple. No solver is asked, so a mark is the same on every machine.

use super::programs::{UPPER_CASE, names};
use crate::base::{Bodies, InputError, Numbers, bail};
use crate::course::lab::problem::Problem;
use crate::course::lab::task::{Mark, Sheet, Submission, Task};
use crate::hoare::{self, Annotated, Condition, Prover, Purpose, Triple, Verdict};
use crate::imp::syntax::LEXICON;
use crate::languages::interface::{Dice, Testable, in_best_domain};
use crate::while_lang::Case;

/// What invariants earn that hold on entry and give the postcondition, but that the bodies do not keep.
const PARTIAL: f64 = 0.3;

pub(super) struct Invariant;

fn read(text: &str, numbers: Numbers) -> Result<Annotated, InputError> {
    hoare::syntax::read(text, numbers, Bodies::default(), &mut Vec::new())
}

/// The triple with `true` for each invariant.
fn unannotated(Triple { pre, command, post }: &Triple) -> String {
    let mut program = format!("{command:#}");
    let loops = LEXICON.tokens(&program, 0).filter(|token| token.text == "do");
    let places: Vec<_> = loops.map(|token| token.start).collect();
    places.into_iter().rev().for_each(|place| program.insert_str(place, "invariant true "));
    format!("{{{{ {pre} }}}}\n{program}\n{{{{ {post} }}}}")
}

fn fails_only_in_bodies(report: &hoare::Report) -> bool {
    let is_excused = |condition: &Condition| {
        condition.purpose == Purpose::Body || condition.answer == hoare::Answer::Proved
    };
    !report.conditions.is_empty() && report.conditions.iter().all(is_excused)
}

impl Task for Invariant {
    /// One loop, whose invariant is a linear equation and a bound.
    fn invent(&self, dice: &mut Dice<'_>) -> Problem {
        let [n, i, s] = names(dice, UPPER_CASE);
        let (start, gain) = (dice.within(1..=9), dice.within(2..=9));
        let is_upward = dice.percent(50);
        let (first, count) = if is_upward { ("0", "+") } else { (n, "-") };
        let test = if is_upward { format!("{i} + 1 <= {n}") } else { format!("1 <= {i}") };
        let invariant = match is_upward {
            true => format!("{s} = {gain} * {i} + {start} && {i} <= {n}"),
            false => format!("{s} + {gain} * {i} = {gain} * {n} + {start} && 0 <= {i}"),
        };
        let source = format!(
            "{{{{ 0 <= {n} }}}}\n{i} := {first};\n{s} := {start};\nwhile {test} invariant {invariant} do\n  \
             {s} := {s} + {gain};\n  {i} := {i} {count} 1\nend\n{{{{ {s} = {gain} * {n} + {start} }}}}"
        );
        Problem::new(Case::language(), source)
    }

    fn adopt(&self, mut problem: Problem) -> Result<Problem, InputError> {
        let domains = (problem.setting.numbers, problem.language.numbers);
        let annotated =
            in_best_domain(domains, &mut Vec::new(), |it, _| read(&problem.source, it))?;
        problem.setting.numbers = Some(annotated.numbers());
        Ok(problem)
    }

    fn extension(&self, problem: &Problem) -> &'static str {
        problem.language.extension()
    }

    fn pose(&self, problem: &mut Problem) -> Result<Sheet, InputError> {
        let (numbers, prover) = (problem.numbers(), Prover::builtin());
        let solution = read(&problem.source, numbers)?;
        let (report, blank) = (prover.prove(&solution), unannotated(solution.triple()));
        if report.verdict != Verdict::Proved {
            bail!("the triple must come with invariants that `juicio prove --solver none` accepts");
        } else if prover.prove(&read(&blank, numbers)?).verdict == Verdict::Proved {
            bail!("this triple needs no invariant but `true`");
        }
        let task = format!(
            "Replace each invariant `true` by one that proves this triple over {numbers}, and change nothing else.\n\
             `juicio prove --numbers {numbers} --solver none` on this file says which conditions fail."
        );
        Ok(Sheet::new(&task, blank.clone(), std::mem::replace(&mut problem.source, blank)))
    }

    fn grade(&self, problem: &Problem, answer: &Submission) -> Result<Mark, InputError> {
        let goal = read(&problem.source, problem.numbers())?;
        let given = match read(&answer.text, goal.numbers()) {
            Ok(given) if given.triple() == goal.triple() => given,
            Ok(_) => {
                let remark = "This is another triple. Change only the invariants of";
                return Ok(Mark::zero(format!("{remark}\n{}", problem.source)));
            }
            Err(error) => return Ok(answer.unreadable(error)),
        };
        let prover = Prover::builtin();
        let report = prover.prove(&given);
        let is_progress =
            fails_only_in_bodies(&report) && !fails_only_in_bodies(&prover.prove(&goal));
        let share = if is_progress { PARTIAL } else { 0.0 };
        let is_open = |condition: &Condition| matches!(condition.answer, hoare::Answer::Unknown(_));
        let is_in_doubt = report.conditions.iter().any(is_open);
        Ok(match report.verdict {
            Verdict::Proved => Mark::full("Right."),
            Verdict::Unknown if is_in_doubt => Mark::new(share, report).for_a_person(),
            _ => Mark::new(share, report),
        })
    }
}
