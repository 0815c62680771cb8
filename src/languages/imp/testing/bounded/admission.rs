//! Whether a case is inside the bounds, and where it leaves them.

use super::run::{Halt, follow};
use crate::base::{Budget, Num, Op, Outcome};
use crate::imp::{Aexp, Bexp, Case, Com, Engine};
use crate::languages::interface::{Arithmetic, Bounds, Breach, Dimensions, Offence, SURVEY_BUDGET};

/// How long a run is followed before the reference is asked whether it ends at all.
const PATIENT_ROUNDS: u64 = 2_000;

/// Where a run leaves the bounds.
pub(super) enum Departure<'p> {
    Operation(&'p Aexp, Offence),
    EndlessLoop(&'p Com),
    Unknown,
}

pub(crate) fn stays_within(case: &Case, bounds: &Bounds) -> Result<(), String> {
    let (size, names) = (case.program.size(), case.variables());
    let depth = case.program.commands().map(own_depth).max().unwrap_or(0);
    bounds.check_dimensions(&Dimensions { size, nesting: nesting(&case.program), depth, names })?;

    let arithmetic = Arithmetic::new(bounds, case.numbers);
    let literals = parts(&case.program).into_iter().filter_map(Aexp::as_literal);
    let mut written = case.state.iter().map(|(_, n)| n).chain(literals);
    written.try_for_each(|n| arithmetic.check_literal(n))?;

    if let Some(limit) = bounds.max_rounds
        && let Err(Halt::Unfinished(_)) = follow(case, &arithmetic, bounds.is_strict, limit as u64)
    {
        return Err(format!("its loops go round more than {limit} times"));
    }
    match departure(case, bounds, &arithmetic, SURVEY_BUDGET) {
        None => Ok(()),
        Some(Departure::Operation(_, offence)) => Err(offence.to_string()),
        Some(Departure::EndlessLoop(_)) => bounds.require("diverges"),
        Some(Departure::Unknown) => Err("it is not known to stay in bounds".to_owned()),
    }
}

/// `budget` is for the reference, which is asked only about long runs.
pub(super) fn departure<'p>(
    case: &'p Case,
    bounds: &Bounds,
    arithmetic: &Arithmetic,
    budget: Budget,
) -> Option<Departure<'p>> {
    let mut overflow = None;
    case.program.for_each_expression(|expression| _ = fold(expression, arithmetic, &mut overflow));
    if overflow.is_some() {
        return overflow;
    }
    let mut halt = follow(case, arithmetic, bounds.is_strict, PATIENT_ROUNDS).err()?;
    if matches!(halt, Halt::Unfinished(_)) {
        match Engine::BigStep.run(case, budget) {
            Outcome::Terminates(_) | Outcome::Stuck(_) => {
                halt = follow(case, arithmetic, bounds.is_strict, budget.fuel).err()?;
            }
            Outcome::Diverges if may_grow(&case.program, bounds, arithmetic) => return None,
            _ => {}
        }
    }
    match halt {
        Halt::Stuck(..) if !bounds.lacks("stuck") => None,
        Halt::Stuck(at, offence) | Halt::Outside(at, offence) => {
            Some(Departure::Operation(at, offence))
        }
        Halt::Repeats(endless) => {
            bounds.lacks("diverges").then_some(Departure::EndlessLoop(endless))
        }
        Halt::Unfinished(Some((at, op))) => Some(Departure::Operation(at, Offence::growth(op))),
        Halt::Unfinished(None) => Some(Departure::Unknown),
    }
}

/// The value of a constant expression. A compiler may work one out even if it is never reached,
/// and may refuse the program if that overflows.
fn fold<'p>(
    expression: &'p Aexp,
    arithmetic: &Arithmetic,
    overflow: &mut Option<Departure<'p>>,
) -> Option<Num> {
    let Aexp::Op(op, left, right) = expression else { return expression.as_literal().cloned() };
    let (left, right) = (fold(left, arithmetic, overflow), fold(right, arithmetic, overflow));
    match arithmetic.apply(*op, &left?, &right?) {
        Err(offence) if offence.breach == Breach::Overflow => {
            overflow.get_or_insert(Departure::Operation(expression, offence));
            None
        }
        result => result.ok(),
    }
}

/// Whether a divergent run is inside the bounds whatever its numbers come to be.
fn may_grow(program: &Com, bounds: &Bounds, arithmetic: &Arithmetic) -> bool {
    let is_agreed = |part: &&Aexp| match part {
        Aexp::Op(op, ..) => arithmetic.always_agrees_on(*op),
        _ => true,
    };
    // A product of variables can double its width in every round.
    let is_nonlinear = |part: &&Aexp| {
        let varies = |factor: &Aexp| !factor.free_variables().is_empty();
        matches!(part, Aexp::Op(Op::Mul, left, right) if varies(left) && varies(right))
    };
    let mut loops = program.commands().filter(|command| matches!(command, Com::While(..)));
    let may_fill_memory = loops.any(|whole| parts(whole).iter().any(is_nonlinear));
    let mut tests = program.commands().filter_map(Com::test);
    let strictness_may_show = bounds.is_strict && tests.any(may_skip_division);
    parts(program).iter().all(is_agreed)
        && !(may_fill_memory || strictness_may_show || bounds.lacks("diverges"))
}

fn may_skip_division(test: &Bexp) -> bool {
    match test {
        Bexp::Not(inner) => may_skip_division(inner),
        Bexp::And(left, right) => {
            let mut found = may_skip_division(left);
            right.for_each_operand(&mut |operand| found |= operand.divides());
            found
        }
        _ => false,
    }
}

/// Every arithmetic expression in a command, at any depth.
fn parts(command: &Com) -> Vec<&Aexp> {
    let mut parts = Vec::new();
    command.for_each_expression(|expression| expression.walk(&mut |part| parts.push(part)));
    parts
}

fn nesting(command: &Com) -> usize {
    let of_statement = |statement: &Com| match statement {
        Com::Skip | Com::Assign(..) => 0,
        Com::Seq(..) => nesting(statement),
        Com::If(_, yes, no) => 1 + nesting(yes).max(nesting(no)),
        Com::While(_, body) => 1 + nesting(body),
    };
    command.statements().map(of_statement).max().unwrap_or(0)
}

/// The depth of the expression or the test that a command has itself.
fn own_depth(command: &Com) -> usize {
    fn of_value(expression: &Aexp) -> usize {
        let Aexp::Op(_, left, right) = expression else { return 0 };
        1 + of_value(left).max(of_value(right))
    }
    fn of_test(test: &Bexp) -> usize {
        match test {
            Bexp::Bool(_) => 0,
            Bexp::Eq(left, right) | Bexp::Le(left, right) => {
                1 + of_value(left).max(of_value(right))
            }
            Bexp::Not(inner) => 1 + of_test(inner),
            Bexp::And(left, right) => 1 + of_test(left).max(of_test(right)),
        }
    }
    match command {
        Com::Assign(_, value) => of_value(value),
        _ => command.test().map_or(0, of_test),
    }
}
