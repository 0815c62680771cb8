//! A language as the tools see it.

use std::fmt;

use super::{AnyProgram, Examine, Finding, Generate, Input, Role, in_best_domain};
use crate::base::{InputError, Numbers};
use crate::kernel::Calculus;

pub(crate) struct Language {
    /// Its name and its judgments.
    pub(crate) calculus: &'static Calculus,
    /// The domain of programs that name none.
    pub(crate) numbers: Numbers,
    pub(crate) laws: fn() -> Vec<&'static dyn AnyLaw>,
    pub(crate) cases: &'static dyn Generate,
    /// The parts that other implementations can play.
    pub(crate) roles: &'static [Role],
    /// [`Files::NONE`] if its programs come in no files.
    pub(crate) files: Files,
}

/// A law of any language.
pub(crate) trait AnyLaw: Sync {
    fn name(&self) -> &'static str;
    fn statement(&self) -> &'static str;
    fn test(&self, trial: &dyn Examine) -> Finding;
}

/// How a language's programs come in files.
pub(crate) struct Files {
    /// The extensions of its source files, the usual one first.
    pub(crate) sources: &'static [&'static str],
    /// Its machines, each named as the extension of its listings.
    pub(crate) machines: &'static [&'static str],
    /// For the help, the names in its menus: those of [`CanRun`](super::CanRun),
    /// [`CanDerive`](super::CanDerive) and [`CanCompile`](super::CanCompile).
    pub(crate) menus: fn() -> [Vec<&'static str>; 3],
    /// Reads the input, with all its numbers in this domain. What it takes for granted is noted.
    pub(crate) load: fn(&Input<'_>, Numbers, &mut Vec<String>) -> Loaded,
}

pub(crate) type Loaded = Result<Box<dyn AnyProgram>, InputError>;

impl Files {
    pub(crate) const NONE: Files = Files {
        sources: &[],
        machines: &[],
        menus: Default::default,
        load: |_, _, _| Err(InputError::new("the programs of this language come in no files")),
    };
}

impl Language {
    pub(crate) fn name(&self) -> &'static str {
        self.calculus.name
    }

    /// The extension that its source files are written with.
    pub(crate) fn extension(&self) -> &'static str {
        self.files.sources.first().unwrap_or(&"")
    }

    /// Reads the input in the domain that it asks for, or else in the usual one.
    pub(crate) fn load(&self, input: &Input<'_>) -> Loaded {
        (self.files.load)(input, input.numbers.unwrap_or(self.numbers), &mut Vec::new())
    }

    /// The same, but a negative number selects the integers, which `notes` then says.
    pub(crate) fn load_in_best_domain(&self, input: &Input<'_>, notes: &mut Vec<String>) -> Loaded {
        in_best_domain((input.numbers, self.numbers), notes, |numbers, notes| {
            (self.files.load)(input, numbers, notes)
        })
    }
}

impl PartialEq for Language {
    fn eq(&self, other: &Language) -> bool {
        self.name() == other.name()
    }
}

impl fmt::Debug for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
