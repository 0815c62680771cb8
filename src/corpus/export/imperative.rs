//! A program of the imperative core that a target can run exactly.

use std::collections::BTreeMap;

use super::target::{TOO_LARGE, Target, Unfit, identifier};
use crate::base::{Num, Numbers, Op, Outcome, Var};
use crate::corpus::features::{BUDGET, Survey};
use crate::imp::{Aexp, Bexp, Case, Com, Engine};

/// Java allows a method 64 KiB, and Python 20 nested loops, 200 nested parentheses and 4,300 digits.
const MAX_NODES: usize = 3_000;
const MAX_NESTED_COMMANDS: usize = 18;
const MAX_NESTED_EXPRESSIONS: usize = 150;
const MAX_LITERAL_BITS: u64 = 8_192;

pub(super) struct Imperative<'a> {
    pub(super) command: &'a Com,
    pub(super) numbers: Numbers,
    pub(super) variables: BTreeMap<Var, Variable>,
    pub(super) diverges: bool,
}

pub(super) struct Variable {
    pub(super) name: String,
    pub(super) initial: Num,
    /// Of no use if the program diverges.
    pub(super) last: Num,
}

impl<'a> Imperative<'a> {
    pub(super) fn new(
        case: &'a Case,
        survey: &Survey,
        target: Target,
    ) -> Result<Imperative<'a>, Unfit> {
        target.admits(survey)?;
        let Case { program, state, numbers, .. } = case;
        let mut is_too_wide = state.iter().any(|(_, n)| n.bits() > MAX_LITERAL_BITS);
        is_too_wide |=
            has_part(program, &|part| matches!(part, Aexp::Num(n) if n.bits() > MAX_LITERAL_BITS));
        let is_nonlinear = |part: &Aexp| match part {
            Aexp::Op(Op::Mul, a, b) => has_variable(a) && has_variable(b),
            _ => false,
        };
        if is_too_wide
            || program.size() + state.iter().count() > MAX_NODES
            || is_too_deep(program, 0)
        {
            return Err(TOO_LARGE);
        } else if survey.grows && has_part(program, &is_nonlinear) {
            return Err("it diverges, and its numbers may soon fill the memory");
        }
        let end = match Engine::BigStep.run(case, BUDGET) {
            Outcome::Terminates(end) => Some(end),
            Outcome::Diverges => None,
            _ => return Err("its outcome is unknown"),
        };
        let mut names = program.variables();
        names.extend(state.iter().map(|(var, _)| var));
        let variable = |(position, var)| {
            let (initial, last) =
                (state.get(var).clone(), end.as_ref().unwrap_or(state).get(var).clone());
            (var, Variable { name: identifier(position, var), initial, last })
        };
        let variables = names.into_iter().enumerate().map(variable).collect();
        Ok(Imperative { command: program, numbers: *numbers, variables, diverges: end.is_none() })
    }

    /// Whether `op` is a subtraction that stops at 0.
    pub(super) fn is_monus(&self, op: Op) -> bool {
        op == Op::Sub && self.numbers == Numbers::Nat
    }

    pub(super) fn uses(&self, wanted: Op) -> bool {
        has_part(self.command, &|part| matches!(part, Aexp::Op(op, ..) if *op == wanted))
    }

    pub(super) fn purpose(&self) -> &'static str {
        match self.diverges {
            true => "Written by juicio. It must run for ever: any exit is wrong.",
            false => "Written by juicio. It exits 0 if every variable ends as it should.",
        }
    }
}

fn has_part(command: &Com, is_wanted: &dyn Fn(&Aexp) -> bool) -> bool {
    let mut found = false;
    command.for_each_expression(|whole| whole.walk(&mut |part| found |= is_wanted(part)));
    found
}

fn has_variable(expression: &Aexp) -> bool {
    let mut found = false;
    expression.for_each_variable(&mut |_| found = true);
    found
}

fn is_too_deep(command: &Com, around: usize) -> bool {
    let is_deep = |test| test_height(test) > MAX_NESTED_EXPRESSIONS;
    let inside = |part| is_too_deep(part, around + 1);
    around > MAX_NESTED_COMMANDS
        || command.statements().any(|statement| match statement {
            Com::Skip => false,
            Com::Assign(_, value) => height(value) > MAX_NESTED_EXPRESSIONS,
            Com::Seq(..) => is_too_deep(statement, around),
            Com::If(test, yes, no) => is_deep(test) || inside(yes) || inside(no),
            Com::While(test, body) => is_deep(test) || inside(body),
        })
}

fn height(expression: &Aexp) -> usize {
    if let Aexp::Op(_, a, b) = expression { 1 + height(a).max(height(b)) } else { 1 }
}

fn test_height(test: &Bexp) -> usize {
    1 + match test {
        Bexp::Bool(_) => 0,
        Bexp::Eq(a, b) | Bexp::Le(a, b) => height(a).max(height(b)),
        Bexp::Not(inner) => test_height(inner),
        Bexp::And(a, b) => test_height(a).max(test_height(b)),
    }
}
