//! Between assertions and the conditions that the search for invariants works with.

use crate::base::{Num, Numbers, Op};
use crate::hoare::semantics::total;
use crate::hoare::syntax::Assertion;
use crate::imp::{Aexp, Bexp};
use crate::kernel::symbolic::{Atom, Cell, Expression, Relation, Side};
use crate::search::invariants::Property;

pub(super) fn property(assertion: &Assertion, numbers: Numbers) -> Property {
    fn operand(a: &Aexp, numbers: Numbers) -> Expression {
        match a {
            Aexp::Num(n) => Expression::Constant(n.clone()),
            Aexp::Var(var) => Expression::Read((Side::A, Cell::Var(*var))),
            Aexp::Op(op, left, right) => {
                Expression::applied(numbers, *op, operand(left, numbers), operand(right, numbers))
            }
        }
    }
    fn is(b: &Bexp, wanted: bool, numbers: Numbers) -> Property {
        let joined = |is_conjunction, parts| {
            if is_conjunction { Property::All(parts) } else { Property::Any(parts) }
        };
        let (left, relation, right) = match b {
            Bexp::Bool(truth) => return joined(*truth == wanted, Vec::new()),
            Bexp::Not(inner) => return is(inner, !wanted, numbers),
            Bexp::And(left, right) => {
                return joined(wanted, vec![is(left, wanted, numbers), is(right, wanted, numbers)]);
            }
            Bexp::Eq(left, right) => (left, Relation::Equal, right),
            Bexp::Le(left, right) => (left, Relation::AtMost, right),
        };
        let atom = Atom::new(operand(left, numbers), relation, operand(right, numbers));
        Property::Atom(if wanted { atom } else { atom.negated() })
    }
    is(&total(assertion.expression()), true, numbers)
}

/// That one of the conjunctions holds. An atom that the domain cannot say is left out.
pub(super) fn assertion(cases: &[Vec<Atom>], numbers: Numbers) -> Assertion {
    let conjunction = |atoms: &Vec<Atom>| {
        atoms
            .iter()
            .filter_map(|atom| comparison(atom, numbers))
            .reduce(Bexp::and)
            .unwrap_or(Bexp::Bool(true))
    };
    let or = |left: Bexp, right: Bexp| left.negated().and(right.negated()).negated();
    cases.iter().map(conjunction).reduce(or).unwrap_or(Bexp::Bool(false)).into()
}

fn comparison(atom: &Atom, numbers: Numbers) -> Option<Bexp> {
    let [mut left, mut right] = [&atom.left, &atom.right].map(|side| written(side, numbers));
    if left.is_none() || right.is_none() {
        [left, right] = without_subtraction(atom)?.map(Some);
    }
    Some(match (left?, atom.relation, right?) {
        (left, Relation::Equal, right) => Bexp::Eq(left, right),
        (left, Relation::Unequal, right) => Bexp::Eq(left, right).negated(),
        (Aexp::Op(Op::Add, less, one), Relation::AtMost, right)
            if one.as_literal() == Some(&Num::ONE) =>
        {
            Bexp::Le(right, (*less).clone()).negated()
        }
        (left, Relation::AtMost, right) => Bexp::Le(left, right),
    })
}

/// The expression of a program that has the same value, if it can be copied as it stands.
fn written(expression: &Expression, numbers: Numbers) -> Option<Aexp> {
    let applied = |op, [left, right]: &[Expression; 2]| {
        Some(Aexp::op(op, written(left, numbers)?, written(right, numbers)?))
    };
    match (expression, numbers) {
        (Expression::Constant(n), _) => numbers.contains(n).then(|| Aexp::Num(n.clone())),
        (Expression::Read((_, Cell::Var(var))), _) => Some(Aexp::Var(*var)),
        (Expression::Apply(Op::Sub, _), Numbers::Nat) => None,
        (Expression::Apply(op, operands), _) => applied(*op, operands),
        (Expression::AtLeastZero(inner), Numbers::Nat) => match &**inner {
            Expression::Apply(Op::Sub, operands) => applied(Op::Sub, operands),
            _ => None,
        },
        (Expression::Read(_) | Expression::AtLeastZero(_), _) => None,
    }
}

/// The two sides of an atom over the naturals, with what is subtracted moved across: `X = N - I` is
/// `X + I = N`, and `(X - 1) % 2 = 0` is `X % 2 = 1 % 2`.
fn without_subtraction(atom: &Atom) -> Option<[Aexp; 2]> {
    fn gather(expression: &Expression, side: usize, sides: &mut [Vec<Aexp>; 2]) -> Option<()> {
        match expression {
            Expression::Apply(op @ (Op::Add | Op::Sub), operands) => {
                gather(&operands[0], side, sides)?;
                gather(&operands[1], side ^ usize::from(*op == Op::Sub), sides)?;
            }
            Expression::Constant(n) if n.is_zero() => {}
            Expression::Constant(n) => {
                sides[side ^ usize::from(n.is_negative())].push(Aexp::Num(n.abs()))
            }
            _ => sides[side].push(written(expression, Numbers::Nat)?),
        }
        Some(())
    }
    let (left, modulus) = match (&atom.left, atom.relation, &atom.right) {
        (Expression::Apply(Op::Mod, operands), Relation::Equal, Expression::Constant(n))
            if n.is_zero() =>
        {
            (&operands[0], Some(written(&operands[1], Numbers::Nat)?))
        }
        _ => (&atom.left, None),
    };
    let mut sides = Default::default();
    gather(left, 0, &mut sides).and_then(|()| gather(&atom.right, 1, &mut sides))?;
    Some(sides.map(|terms| {
        let sum = terms
            .into_iter()
            .reduce(|sum, term| Aexp::op(Op::Add, sum, term))
            .unwrap_or(Aexp::Num(Num::ZERO));
        modulus.iter().fold(sum, |sum, modulus| Aexp::op(Op::Mod, sum, modulus.clone()))
    }))
}
