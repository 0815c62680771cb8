//! The kinds of exercise. Each can invent a problem, pose one, and grade an answer to it.

mod allocation;
mod compilation;
mod derivation;
mod indices;
mod invariant;
mod live_sets;
mod pass;
mod programs;
mod scopes;

use std::fmt::Display;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use derivation::Derive;

use super::Problem;
use crate::base::{InputError, choice, joined, one_of};
use crate::languages::Language;
use crate::languages::interface::Dice;

pub(crate) struct Kind {
    pub(crate) name: &'static str,
    /// Those that a teacher's own program may be in.
    languages: &'static [&'static str],
    pub(super) task: &'static dyn Task,
}

const fn kind(
    name: &'static str,
    languages: &'static [&'static str],
    task: &'static dyn Task,
) -> Kind {
    Kind { name, languages, task }
}

impl Kind {
    pub(crate) const ALL: &[Kind] = &[
        kind("big-step", &["imp", "while", "miniml"], &Derive::BigStep),
        kind("small-step", &["imp", "while"], &Derive::SmallStep),
        kind("divergence", &["imp", "while", "miniml"], &Derive::Divergence),
        kind("compile", &["imp", "while"], &compilation::ByHand),
        kind("live-sets", &["imp"], &live_sets::LiveSets),
        kind("allocation", &["imp"], &allocation::Allocation),
        kind("scopes", &["while"], &scopes::Scopes),
        kind("debruijn", &["miniml"], &indices::Indices),
        kind("typing", &["peal"], &Derive::Typing),
        kind("invariant", &["imp", "while"], &invariant::Invariant),
        kind("pass", &["imp"], &pass::Pass),
    ];

    pub(crate) fn named(name: &str) -> Result<&'static Kind, InputError> {
        let names = Kind::ALL.iter().map(|kind| kind.name);
        choice("a kind of exercise", name, names.clone())?;
        Ok(&Kind::ALL[names.take_while(|other| *other != name).count()])
    }

    /// Whether grading it runs what the student wrote.
    pub(crate) fn runs_programs(&self) -> bool {
        self.name == "pass"
    }

    pub(super) fn admits(&self, language: Language) -> Result<(), InputError> {
        if self.languages.contains(&language.name) {
            return Ok(());
        }
        Err(InputError::new(format!(
            "`{}` takes a program of {}",
            self.name,
            one_of(self.languages)
        )))
    }

    /// The problem of a teacher's own file, if an exercise of this kind can be made of it.
    pub(crate) fn problem_of(&self, language: Language, text: &str) -> Result<Problem, InputError> {
        self.admits(language)?;
        let problem = self.task.adopt(Problem::of_file(language, text)?)?;
        self.task.pose(&mut problem.clone()).map(|_| problem)
    }
}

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
    fn grade(&self, problem: &Problem, answer: &Answer) -> Result<Mark, InputError>;
}

/// The file that a student is given, and the same filled in.
pub(super) struct Sheet {
    pub(super) blank: String,
    pub(super) solution: String,
}

impl Sheet {
    /// Each under the task, as a comment.
    fn new(task: &str, blank: impl Display, solution: impl Display) -> Sheet {
        let comment: String =
            task.lines().map(|line| format!("// {line}").trim_end().to_owned() + "\n").collect();
        let under = |text: String| format!("{comment}\n{}\n", text.trim_end());
        Sheet { blank: under(blank.to_string()), solution: under(solution.to_string()) }
    }
}

pub(super) struct Answer {
    pub(super) file: String,
    pub(super) text: String,
    pub(super) folder: PathBuf,
    /// Raised when its time is up.
    pub(super) interrupt: Arc<AtomicBool>,
}

impl Answer {
    fn unreadable(&self, error: InputError) -> Mark {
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
    fn new(share: f64, feedback: impl Display) -> Mark {
        Mark { share, feedback: feedback.to_string(), needs_a_person: false }
    }

    fn full(feedback: impl Display) -> Mark {
        Mark::new(1.0, feedback)
    }

    pub(super) fn zero(feedback: impl Display) -> Mark {
        Mark::new(0.0, feedback)
    }

    /// An equal share for each question, and a remark for each that is not right.
    fn of_questions(remarks: impl Iterator<Item = Option<String>>) -> Mark {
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
