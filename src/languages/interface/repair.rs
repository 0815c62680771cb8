//! Changing an operation that leaves the bounds into one that stays just inside them.

use super::arithmetic::{Arithmetic, Breach, Offence};
use super::{Bounds, Dice, Generator};
use crate::base::{Num, Numbers, Op};

/// How many repairs one program is worth.
pub(crate) const MAX_REPAIRS: usize = 200;

/// A change to an operation. Its operands are numbered 0 and 1.
#[derive(Clone)]
pub(crate) enum Repair {
    Operator(Op),
    Swap,
    /// A literal in place of this operand.
    Literal(usize, Num),
    /// This operand in place of the whole.
    Keep(usize),
}

/// What a generated program may be made of.
pub(crate) struct Materials {
    pub(crate) arithmetic: Arithmetic,
    /// Those of `+`, `-` and `*` that there are.
    operators: Vec<Op>,
    pub(crate) has_negative_literals: bool,
}

impl Materials {
    pub(crate) fn new(bounds: &Bounds, generator: &Generator, numbers: Numbers) -> Materials {
        let arithmetic = Arithmetic::new(bounds, numbers);
        let operators = [Op::Add, Op::Sub, Op::Mul].into_iter();
        Materials {
            operators: operators.filter(|op| !bounds.lacks(op.name())).collect(),
            has_negative_literals: generator.extensions && arithmetic.has_negative(),
            arithmetic,
        }
    }

    /// An operator to put in place of one that is lacking.
    pub(crate) fn spare_operator(&self) -> Option<Op> {
        self.operators.first().copied()
    }

    pub(crate) fn literal(&self, n: &Num) -> Num {
        let nearest = self.arithmetic.nearest_literal(n);
        if self.has_negative_literals { nearest } else { nearest.abs() }
    }

    /// A change that ends this offence. Of operands with these sizes, it keeps the larger.
    ///
    /// The operation may offend again with other values. Keeping one operand is always among the
    /// choices, so repairs come to an end.
    pub(crate) fn repair(
        &self,
        offence: &Offence,
        sizes: [usize; 2],
        dice: &mut Dice<'_>,
    ) -> Repair {
        let Offence { breach, op, operands: [left, right] } = offence;
        let spare = usize::from(sizes[1] <= sizes[0]);
        let mut options = match breach {
            Breach::Growth => return Repair::Keep(dice.below(2)),
            Breach::ZeroDivisor => vec![(30, Repair::Literal(1, dice.number(1..=3)))],
            _ if op.divides() => vec![
                (8, Repair::Literal(0, left.abs())),
                (8, Repair::Literal(1, right.abs())),
                (8, Repair::Literal(0, left - &left.remainder(right))),
            ],
            _ => vec![(12, Repair::Literal(spare, self.operand_for_edge(offence, spare)))],
        };
        options.push((3, Repair::Swap));
        options.extend(self.operators.iter().map(|op| (2, Repair::Operator(*op))));
        options.push((2, Repair::Keep(1 - spare)));
        let agrees = |op: &Op, left, right| self.arithmetic.apply(*op, left, right).is_ok();
        let helps = |repair: &&(usize, Repair)| match &repair.1 {
            Repair::Operator(other) => agrees(other, left, right),
            Repair::Swap => agrees(op, right, left),
            Repair::Literal(side, n) => {
                let mut operands = [left, right];
                operands[*side] = n;
                self.literal(n) == *n
                    && self.arithmetic.apply(*op, operands[0], operands[1]).is_ok()
            }
            Repair::Keep(_) => true,
        };
        dice.weighted(&Vec::from_iter(options.iter().filter(helps).cloned()))
    }

    /// The operand with which a sum, difference or product comes up to the edge that it went over.
    fn operand_for_edge(&self, Offence { op, operands, .. }: &Offence, side: usize) -> Num {
        let exact = Numbers::Int.apply(*op, &operands[0], &operands[1]).unwrap_or_default();
        let edge = match &self.arithmetic.range {
            Some((_, greatest)) if !exact.is_negative() => greatest,
            Some((least, _)) if self.arithmetic.has_negative() => least,
            _ => &Num::ZERO,
        };
        let other = &operands[1 - side];
        match op {
            Op::Add => edge - other,
            Op::Sub if side == 0 => edge + other,
            Op::Sub => other - edge,
            _ => self.arithmetic.numbers.apply(Op::Div, edge, other).unwrap_or_default(),
        }
    }
}
