//! Implement dead-code elimination. The oracle runs the student's program, with no sandbox.

use std::num::NonZeroUsize;

use crate::corpus::Corpus;
use crate::course::lab::problem::Problem;
use crate::course::lab::task::{Mark, Sheet, Submission, Task};
use crate::languages::interface::{Achievement, Dice, Role};
use crate::oracle::{Conclusion, Plan, Target};
use crate::{InputError, imp};

const CASES: u64 = 400;
/// The most that a pass earns which is right, but leaves dead code.
const PARTIAL: f64 = 0.8;

pub(super) struct Pass;

impl Task for Pass {
    /// The task is the same for all, and the programs that test it differ.
    fn invent(&self, dice: &mut Dice<'_>) -> Problem {
        let seed = dice.below(1_000_000_000) as u64;
        Problem { seed, ..Problem::new(&imp::LANGUAGE, String::new()) }
    }

    fn adopt(&self, _: Problem) -> Result<Problem, InputError> {
        Err(InputError::new("a pass is tested on generated programs, so it takes none of yours"))
    }

    fn extension(&self, _: &Problem) -> &'static str {
        "py"
    }

    fn pose(&self, _: &mut Problem) -> Result<Sheet, InputError> {
        Ok(Sheet {
            blank: include_str!("../assets/blank.py").to_owned(),
            solution: include_str!("../assets/solution.py").to_owned(),
        })
    }

    fn grade(&self, problem: &Problem, answer: &Submission) -> Result<Mark, InputError> {
        let mut target = Target::command(&imp::LANGUAGE, &problem.command, Role::Optimizer)?;
        if let Target::Command(command) = &mut target {
            command.folder = Some(answer.folder.clone());
        }
        let mut plan = Plan::new(&imp::LANGUAGE, target);
        (plan.seed, plan.cases, plan.jobs) = (problem.seed, Some(CASES), NonZeroUsize::MIN);
        plan.interrupt = answer.interrupt.clone();
        let report = match plan.run() {
            Ok(report) => report,
            Err(error) => return Ok(Mark::zero(error).for_a_person()),
        };
        let (Conclusion::Pass, Some(Achievement { before, theirs, ours, overlooked, .. })) =
            (report.conclusion(), report.achievement())
        else {
            return Ok(match &report.counterexample {
                Some(counterexample) => Mark::zero(counterexample.text()),
                None => Mark::zero(&report).for_a_person(),
            });
        };
        let traps = Corpus::builtin().tagged(&["pass", "fault"])?.without(&["deep", "large"])?;
        match traps.run_plan(&plan) {
            Ok(report) if report.passed() => {}
            Ok(report) if report.conclusion() == Conclusion::Fail => return Ok(Mark::zero(report)),
            Ok(report) => return Ok(Mark::zero(report).for_a_person()),
            Err(error) => return Ok(Mark::zero(error).for_a_person()),
        }
        // Neither other ways to make a program smaller nor new uses of dead values earn anything.
        let overlooked = overlooked.max(theirs.saturating_sub(ours));
        let dead = before.saturating_sub(ours).max(overlooked);
        Ok(match overlooked {
            0 => Mark::full(format!(
                "It keeps the behaviour of {CASES} generated programs and of the corpus's traps, and leaves no dead assignment."
            )),
            _ => Mark::new(
                PARTIAL * (1.0 - overlooked as f64 / dead as f64),
                format!("It keeps behaviour, but leaves {overlooked} of {dead} dead nodes."),
            ),
        })
    }
}
