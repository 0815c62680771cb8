//! Laws, and the typed cases that they are about. These are what a user of the library sees.

use std::fmt;

use super::{AnyCase, AnyLaw, Dice, Examine, Finding, Generator, Inputs, Language, Verdict};
use crate::base::Budget;

/// A program together with all that is needed to run it. Each language's `Case` is one.
#[expect(private_bounds, reason = "the trait is sealed")]
pub trait TestCase: Testable {}

/// The case of a language whose programs come in files: any but the expression compiler's.
pub trait SourceCase: TestCase {}

/// The tie between a language and the type of its cases. [`testable!`](super::testable) makes it.
pub(crate) trait Testable: AnyCase + Clone {
    /// What the laws compute about one case and share.
    type Cache: Default;

    fn language() -> &'static Language;

    fn generate(dice: &mut Dice<'_>, generator: &Generator) -> Self {
        Self::language().cases.generate(dice, generator).typed::<Self>().clone()
    }
}

/// One case under test, with the runs and derivations made of it so far.
pub(crate) struct Trial<C: Testable> {
    pub(crate) case: C,
    pub(crate) budget: Budget,
    pub(crate) inputs: Inputs,
    pub(crate) cache: C::Cache,
}

impl<C: Testable> Trial<C> {
    pub(crate) fn new(case: C, budget: Budget) -> Trial<C> {
        Trial { case, budget, inputs: Inputs::Any, cache: C::Cache::default() }
    }
}

/// A theorem that can be tested on cases of type `C`.
pub struct Law<C: TestCase> {
    name: &'static str,
    statement: &'static str,
    test: fn(&Trial<C>) -> Finding,
}

impl<C: TestCase> fmt::Debug for Law<C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Law").field("name", &self.name).finish_non_exhaustive()
    }
}

pub(crate) const fn law<C: TestCase>(
    name: &'static str,
    test: fn(&Trial<C>) -> Finding,
    statement: &'static str,
) -> Law<C> {
    Law { name, statement, test }
}

impl<C: TestCase> Law<C> {
    /// The name that `--law` takes.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// What it says, in a sentence.
    pub fn statement(&self) -> &'static str {
        self.statement
    }

    /// Tests it on one case.
    pub fn check(&self, case: &C, budget: Budget) -> Verdict {
        Verdict::of((self.test)(&Trial::new(case.clone(), budget)))
    }
}

impl<C: TestCase> AnyLaw for Law<C>
where
    Trial<C>: Examine,
{
    fn name(&self) -> &'static str {
        self.name
    }

    fn statement(&self) -> &'static str {
        self.statement
    }

    fn test(&self, trial: &dyn Examine) -> Finding {
        (self.test)(trial.typed())
    }
}

/// For [`Language::laws`].
pub(crate) fn any_laws(laws: &'static [impl AnyLaw]) -> Vec<&'static dyn AnyLaw> {
    laws.iter().map(|law| law as &dyn AnyLaw).collect()
}
