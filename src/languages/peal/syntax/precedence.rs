//! How tightly each operator binds, for the parser and the printer alike.

use super::data::Arithmetic::{Add, Sub};
use super::tree::{Connective, Operator};

/// How tightly a phrase binds, loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Precedence {
    /// A sequence, or anything that reaches as far right as it can.
    Open,
    Assign,
    Iff,
    Implies,
    Or,
    And,
    Not,
    Relation,
    Sum,
    Product,
    Minus,
    Apply,
    Atom,
}

impl Operator {
    pub(super) fn level(self) -> Precedence {
        match self {
            Operator::Connective(Connective::Iff) => Precedence::Iff,
            Operator::Connective(Connective::Implies) => Precedence::Implies,
            Operator::Connective(Connective::Or) => Precedence::Or,
            Operator::Connective(Connective::And) => Precedence::And,
            Operator::Relation(_) => Precedence::Relation,
            Operator::Arithmetic(Add | Sub) => Precedence::Sum,
            Operator::Arithmetic(_) => Precedence::Product,
        }
    }

    /// `=>` nests to the right, and the others to the left.
    pub(super) fn operand_levels(self) -> (Precedence, Precedence) {
        match self.level() {
            Precedence::Iff => (Precedence::Iff, Precedence::Implies),
            Precedence::Implies => (Precedence::Or, Precedence::Implies),
            Precedence::Or => (Precedence::Or, Precedence::And),
            Precedence::And => (Precedence::And, Precedence::Not),
            Precedence::Relation => (Precedence::Sum, Precedence::Sum),
            Precedence::Sum => (Precedence::Sum, Precedence::Product),
            _ => (Precedence::Product, Precedence::Minus),
        }
    }
}
