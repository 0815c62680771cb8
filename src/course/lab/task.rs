//! What a kind of exercise does, and what it is given and gives.

use std::fmt::Display;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::Problem;
use crate::base::{InputError, joined};
use crate::languages::interface::Dice;

pub(super) trait Task: Sync {
    /// A problem that is as hard as any other that this invents.
    fn invent(&self, dice: &mut Dice<'_>) -> Problem;

    /// Tidies a teacher's program.
    fn adopt(&self, problem: Problem) -> Result<Problem, InputError> {
        problem.canonical()
    }

    fn extension(&self, _problem: &Problem) -> &'static str {
        "txt"
    }

    /// Leaves `problem` as it is to be stored: with all that grading needs, and no answer.
    fn pose(&self, problem: &mut Problem) -> Result<Sheet, InputError>;

    /// An error is a fault of the problem. Whatever is wrong with the answer is in the mark.
    fn grade(&self, problem: &Problem, answer: &Submission) -> Result<Mark, InputError>;
}

/// The file that a student is given, and the same filled in.
pub(super) struct Sheet {
    pub(super) blank: String,
    pub(super) solution: String,
}

impl Sheet {
    /// Each under the task, as a comment.
    pub(super) fn new(task: &str, blank: impl Display, solution: impl Display) -> Sheet {
        let comment: String =
            task.lines().map(|line| format!("// {line}").trim_end().to_owned() + "\n").collect();
        let under = |text: String| format!("{comment}\n{}\n", text.trim_end());
        Sheet { blank: under(blank.to_string()), solution: under(solution.to_string()) }
    }
}

pub(super) struct Submission {
    pub(super) file: String,
    pub(super) text: String,
    pub(super) folder: PathBuf,
    /// Raised when its time is up.
    pub(super) interrupt: Arc<AtomicBool>,
}

impl Submission {
    pub(super) fn unreadable(&self, error: InputError) -> Mark {
        Mark::zero(error.in_file(&self.file))
    }
}

pub(super) struct Mark {
    /// Of the points, from 0 to 1.
    pub(super) share: f64,
    pub(super) feedback: String,
    /// Whether it may deserve more, which juicio could not settle.
    pub(super) needs_a_person: bool,
}

impl Mark {
    pub(super) fn new(share: f64, feedback: impl Display) -> Mark {
        Mark { share, feedback: feedback.to_string(), needs_a_person: false }
    }

    pub(super) fn full(feedback: impl Display) -> Mark {
        Mark::new(1.0, feedback)
    }

    pub(super) fn zero(feedback: impl Display) -> Mark {
        Mark::new(0.0, feedback)
    }

    /// An equal share for each question, and a remark for each that is not right.
    pub(super) fn of_questions(remarks: impl Iterator<Item = Option<String>>) -> Mark {
        let remarks: Vec<_> = remarks.collect();
        let right = remarks.iter().filter(|remark| remark.is_none()).count();
        if right == remarks.len() {
            return Mark::full("Right.");
        }
        Mark::new(right as f64 / remarks.len() as f64, joined(remarks.iter().flatten(), "\n"))
    }

    pub(super) fn for_a_person(self) -> Mark {
        Mark { needs_a_person: true, ..self }
    }
}
