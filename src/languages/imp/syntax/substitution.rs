//! The variables of an expression, and their replacement.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::{Aexp, Bexp, Com};
use crate::base::Var;

impl Aexp {
    /// The variables that occur in it. Its value depends on no others.
    pub fn free_variables(&self) -> BTreeSet<Var> {
        let mut free = BTreeSet::new();
        self.for_each_variable(&mut |var| _ = free.insert(var));
        free
    }

    /// This expression with `replacement` for each occurrence of `var`.
    ///
    /// ```
    /// use juicio::imp::Aexp;
    /// use juicio::{Op, Var};
    ///
    /// let [x, y] = ["x", "y"].map(|name| Aexp::Var(Var::new(name)));
    /// let square = Aexp::op(Op::Mul, x.clone(), x.clone());
    /// let substituted = square.substitute(Var::new("x"), &Aexp::op(Op::Add, x, y));
    /// assert_eq!(substituted.to_string(), "(x + y) * (x + y)");
    /// ```
    pub fn substitute(&self, var: Var, replacement: &Aexp) -> Aexp {
        self.map_leaves(&|leaf| if *leaf == Aexp::Var(var) { replacement } else { leaf }.clone())
    }

    pub(crate) fn renamed(&self, rename: &impl Fn(Var) -> Var) -> Aexp {
        self.map_leaves(&|leaf| {
            leaf.as_variable().map_or_else(|| leaf.clone(), |var| Aexp::Var(rename(var)))
        })
    }
}

impl Bexp {
    /// The variables that occur in it. Its value depends on no others.
    pub fn free_variables(&self) -> BTreeSet<Var> {
        let mut free = BTreeSet::new();
        self.for_each_variable(&mut |var| _ = free.insert(var));
        free
    }

    /// This test with `replacement` for each occurrence of `var`.
    pub fn substitute(&self, var: Var, replacement: &Aexp) -> Bexp {
        self.map_operands(&|operand| operand.substitute(var, replacement))
    }

    pub(crate) fn renamed(&self, rename: &impl Fn(Var) -> Var) -> Bexp {
        self.map_operands(&|operand| operand.renamed(rename))
    }
}

impl Com {
    pub(crate) fn renamed(&self, rename: &impl Fn(Var) -> Var) -> Arc<Com> {
        let mut assignment = |var, value: &Aexp| Com::Assign(rename(var), value.renamed(rename));
        self.rewrite(&mut assignment, &|test| test.renamed(rename))
    }
}
