//! The operators, which expressions and machine code share.

use crate::base::Op;

/// An operator on two numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    /// `+`, `-`, `*`, `/` or `%`
    Arithmetic(Op),
    /// `=`
    Eq,
    /// `<=`
    Le,
    /// `<`
    Lt,
}

impl Operator {
    pub(crate) fn all() -> impl Iterator<Item = Operator> {
        Op::ALL.map(Operator::Arithmetic).into_iter().chain([
            Operator::Eq,
            Operator::Le,
            Operator::Lt,
        ])
    }

    /// The operator in source text.
    pub fn symbol(self) -> &'static str {
        match self {
            Operator::Arithmetic(op) => op.symbol(),
            Operator::Eq => "=",
            Operator::Le => "<=",
            Operator::Lt => "<",
        }
    }

    /// The operator in JSON and in machine code.
    pub fn name(self) -> &'static str {
        match self {
            Operator::Arithmetic(op) => op.name(),
            Operator::Eq => "eq",
            Operator::Le => "le",
            Operator::Lt => "lt",
        }
    }

    pub(crate) fn named(name: &str) -> Option<Operator> {
        Operator::all().find(|operator| operator.name() == name)
    }

    /// How tightly it binds, from 1 to 3.
    pub(super) fn precedence(self) -> u8 {
        if let Operator::Arithmetic(op) = self { 2 + u8::from(op.is_multiplicative()) } else { 1 }
    }
}
