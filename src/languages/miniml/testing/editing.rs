//! Editing expressions, for the generator and the shrinker.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::base::Var;
use crate::miniml::Expr;

impl Expr {
    pub(super) fn free_variables(&self) -> BTreeSet<Var> {
        let mut free = BTreeSet::new();
        self.for_each_reference(&mut Vec::new(), &mut |x, bound| {
            free.extend((!bound.contains(&x)).then_some(x))
        });
        free
    }

    /// Substitution that may capture: an edited program need only be closed, not mean the same.
    pub(super) fn substituted(&self, x: Var, value: &Arc<Expr>) -> Arc<Expr> {
        if *self == Expr::Var(x) {
            return value.clone();
        }
        let children = self.children();
        Arc::new(self.map_children(|at, child| {
            if children[at].1.contains(&x) { child.clone() } else { child.substituted(x, value) }
        }))
    }
}
