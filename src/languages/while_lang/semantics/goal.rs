//! The configurations of the natural semantics.

use std::sync::Arc;

use super::{Claim, Diverges, Environment, Store};
use crate::kernel::MayDiverge;
use crate::while_lang::syntax::Stm;

/// A statement about to run: the left side of a judgment.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Goal {
    pub(crate) store: Store,
    pub(crate) environment: Environment,
    pub(crate) statement: Arc<Stm>,
    /// Whether it is the body of a procedure, just called.
    pub(crate) is_called: bool,
    /// Whether its judgment is the one with an environment.
    pub(crate) is_scoped: bool,
}

impl MayDiverge for Goal {
    type Claim = Claim;

    fn divergence(&self) -> Claim {
        let Goal { environment, statement, store: from, .. } = self.clone();
        match self.is_scoped {
            true => Diverges::<true> { environment, statement, from }.into(),
            false => Diverges::<false> { environment, statement, from }.into(),
        }
    }
}
