//! The two rules of `spec/rules/equivalence.rules`.

use std::sync::Arc;

use crate::base::{Numbers, notation};
use crate::equivalence::syntax::Program;
use crate::kernel::simulation::{Conditions, Promise, Simulation, check_simulation, check_start};
use crate::kernel::{Fault, Judgment, Premises, rules};

/// `{{ pre }} a ~ b {{ post }}`: from any two states that meet `pre`, both programs diverge, or both
/// get stuck, or both end, in states that meet `post`. With `~>`, nothing is said if `a` gets stuck.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Equivalent {
    /// How the initial states are related.
    pub pre: Conditions,
    /// The first program.
    pub a: Program,
    /// Whether a stuck run of the first program counts.
    pub promise: Promise,
    /// The second program.
    pub b: Program,
    /// How the final states are related.
    pub post: Conditions,
}
notation!(Equivalent { "{{ " pre " }} " a " " promise " " b " {{ " post } " }}");

/// `simulation relates a ~ b {{ post }}`: the same holds from any two configurations in the simulation.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Simulates {
    /// The relation between their configurations.
    pub simulation: Arc<Simulation>,
    /// The first program.
    pub a: Program,
    /// Whether a stuck run of the first program counts.
    pub promise: Promise,
    /// The second program.
    pub b: Program,
    /// How the final states are related.
    pub post: Conditions,
}
notation!(Simulates { "" simulation " relates " a " " promise " " b " {{ " post } " }}");

rules! {
    /// The rule of [`Equivalent`].
    pub enum EquivalentRule { by_simulation }
}

rules! {
    /// The rule of [`Simulates`].
    pub enum SimulatesRule { links_kept }
}

impl Judgment for Equivalent {
    const NAME: &'static str = "equivalent";
    type Rule = EquivalentRule;

    fn check(
        &self,
        _: EquivalentRule,
        premises: Premises<'_>,
        numbers: Numbers,
    ) -> Result<(), Fault> {
        let related = premises.one::<Simulates>()?;
        related.expects("the first program", &related.a, &self.a)?;
        related.expects("the second program", &related.b, &self.b)?;
        related.expects("the promise", &related.promise, &self.promise)?;
        related.expects("the postcondition", &related.post, &self.post)?;
        check_start(&related.simulation, &self.pre, numbers)
    }
}

impl Judgment for Simulates {
    const NAME: &'static str = "simulates";
    type Rule = SimulatesRule;

    fn check(
        &self,
        _: SimulatesRule,
        premises: Premises<'_>,
        numbers: Numbers,
    ) -> Result<(), Fault> {
        premises.none()?;
        let (a, b) = (self.a.flow(), self.b.flow());
        check_simulation(&self.simulation, [&*a, &*b], self.promise, &self.post, numbers)
    }
}
