//! Expressions and machine code.

use std::sync::Arc;

use crate::base::Num;

/// A binary operator on values of type `V`. Any function of two values is one.
pub trait Operator<V> {
    /// `left op right`
    fn apply(&self, left: V, right: V) -> V;
}

impl<V, F: Fn(V, V) -> V> Operator<V> for F {
    fn apply(&self, left: V, right: V) -> V {
        self(left, right)
    }
}

/// An expression with values of type `V` and operators of type `O`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Expr<V, O> {
    /// A constant.
    Const(V),
    /// The variable with this number.
    Var(usize),
    /// An operator, applied to a left and a right operand.
    App(O, Arc<Expr<V, O>>, Arc<Expr<V, O>>),
}

/// An instruction of the stack machine.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Instr<V, O> {
    /// Pushes a constant.
    Const(V),
    /// Pushes the value of a variable.
    Load(usize),
    /// Pops the left operand, then the right one, and pushes the result.
    App(O),
}

impl<V: Clone, O: Operator<V>> Expr<V, O> {
    /// `left operator right`
    pub fn app(operator: O, left: Expr<V, O>, right: Expr<V, O>) -> Expr<V, O> {
        Expr::App(operator, Arc::new(left), Arc::new(right))
    }
}

/// The operators on integers that the judgment and the generator use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sign {
    /// `+`
    Plus,
    /// `-`
    Minus,
    /// `*`
    Times,
}

impl Operator<Num> for Sign {
    fn apply(&self, left: Num, right: Num) -> Num {
        match self {
            Sign::Plus => &left + &right,
            Sign::Minus => &left - &right,
            Sign::Times => &left * &right,
        }
    }
}
