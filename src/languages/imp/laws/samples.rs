//! The parts of a program that a law is tried on.

use crate::imp::{Aexp, Com};
use crate::languages::interface::sample;

pub(super) fn some_commands(program: &Com) -> impl Iterator<Item = &Com> {
    let is_statement = |command: &&Com| !matches!(command, Com::Seq(..) | Com::Skip);
    sample(program.commands().filter(is_statement), program.commands().filter(is_statement).count())
}

/// Some of the program's right-hand sides and operands of comparisons.
pub(super) fn some_expressions(program: &Com) -> Vec<&Aexp> {
    let mut all = Vec::new();
    program.for_each_expression(|expression| all.push(expression));
    sample(all.iter().copied(), all.len()).collect()
}
