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

use derivation::Derive;

use super::Problem;
use super::task::Task;
use crate::base::{InputError, bail, choice, one_of};
use crate::corpus::setting_of;
use crate::languages::interface::Language;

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
        let names = Vec::from_iter(Kind::ALL.iter().map(|kind| kind.name));
        Ok(&Kind::ALL[choice("a kind of exercise", name, &names)?])
    }

    /// Whether grading it runs what the student wrote.
    pub(crate) fn runs_programs(&self) -> bool {
        self.name == "pass"
    }

    pub(super) fn admits(&self, language: &'static Language) -> Result<(), InputError> {
        if !self.languages.contains(&language.name()) {
            bail!("`{}` takes a program of {}", self.name, one_of(self.languages));
        }
        Ok(())
    }

    /// The problem of a teacher's own file, if an exercise of this kind can be made of it.
    pub(crate) fn problem_of(
        &self,
        language: &'static Language,
        text: &str,
    ) -> Result<Problem, InputError> {
        self.admits(language)?;
        let given = Problem { setting: setting_of(text)?, ..Problem::new(language, text.into()) };
        let problem = self.task.adopt(given)?;
        self.task.pose(&mut problem.clone()).map(|_| problem)
    }
}
