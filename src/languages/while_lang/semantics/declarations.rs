//! The natural semantics of a block's variables.

use super::{Environment, Store};
use crate::base::{List, Numbers, notation};
use crate::imp::semantics::value_of;
use crate::kernel::Place::Conclusion;
use crate::kernel::{Fault, Judgment, Premise, Premises, rules, wrong_form};
use crate::while_lang::syntax::{Block, Declaration};

/// `outer |- (variables, from) ==> (inner, to)`: declaring the variables extends both.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Declares {
    /// The environment before.
    pub outer: Environment,
    /// What is declared.
    pub variables: List<Declaration>,
    /// The store before.
    pub from: Store,
    /// The environment after.
    pub inner: Environment,
    /// The store after.
    pub to: Store,
}
notation!(Declares { "" outer " |- (" variables ", " from ") ==> (" inner ", " to } ")");

rules! {
    /// The rules of [`Declares`].
    pub enum DeclaresRule { none_ns, var_ns }
}

impl Judgment for Declares {
    const NAME: &'static str = "ns_declarations";
    type Rule = DeclaresRule;

    fn check(
        &self,
        rule: DeclaresRule,
        premises: Premises<'_>,
        numbers: Numbers,
    ) -> Result<(), Fault> {
        let Declares { outer, variables, from, inner, to } = self;
        let ends_in = |(environment, store): (&Environment, &Store)| {
            Conclusion.expects("the final environment", inner, environment)?;
            Conclusion.expects("the final state", to, store)
        };
        outer.fits(from)?;
        match (rule, variables.split()) {
            (DeclaresRule::none_ns, None) => premises.none().and_then(|()| ends_in((outer, from))),
            (DeclaresRule::var_ns, Some((Declaration { variable, value }, rest))) => {
                let (value, mut store) =
                    (value_of(value, &outer.view(from), numbers)?, from.clone());
                let extended = outer.declare(&mut store, *variable, value);
                ends_in(premises.one::<Declares>()?.declares(rest, &extended, &store)?)
            }
            (DeclaresRule::none_ns, _) => Err(wrong_form("[]", variables)),
            (DeclaresRule::var_ns, _) => Err(wrong_form("[var x := a | DV]", variables)),
        }
    }
}

impl<'a> Premise<'a, Declares> {
    fn declares(
        &self,
        variables: &List<Declaration>,
        outer: &Environment,
        from: &Store,
    ) -> Result<(&'a Environment, &'a Store), Fault> {
        self.expects("the declarations", &self.variables, variables)?;
        self.expects("the environment", &self.outer, outer)?;
        self.expects("the initial state", &self.from, from)?;
        Ok((&self.statement().inner, &self.statement().to))
    }

    /// Requires that this premise declares a block's variables, and gives where its body starts.
    pub(super) fn enters(
        &self,
        block: &Block,
        outer: &Environment,
        from: &Store,
    ) -> Result<(Environment, &'a Store), Fault> {
        let (inner, store) = self.declares(&block.variables, outer, from)?;
        Ok((inner.with_procedures(&block.procedures), store))
    }
}
