//! The arithmetic on which an implementation with bounds agrees with the semantics.

use std::fmt;

use super::{Bounds, Division};
use crate::base::{Num, Numbers, Op};

/// Even with no width, a run is not followed to numbers wider than this.
const MAX_BITS: u64 = 4096;

pub(crate) struct Arithmetic {
    pub(super) numbers: Numbers,
    /// The least and the greatest integer of the width.
    pub(super) range: Option<(Num, Num)>,
    division: Division,
    has_negative: bool,
    has_truncation: bool,
}

/// Why an operation has no result that both sides agree on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Breach {
    Overflow,
    Negative,
    Truncation,
    Rounding,
    ZeroDivisor,
    /// Its results go on growing.
    Growth,
}

/// An operation of a run that is a breach.
#[derive(Clone, Debug)]
pub(crate) struct Offence {
    pub(crate) breach: Breach,
    pub(super) op: Op,
    pub(super) operands: [Num; 2],
}

impl Arithmetic {
    pub(crate) fn new(bounds: &Bounds, numbers: Numbers) -> Arithmetic {
        Arithmetic {
            numbers,
            range: bounds.greatest().map(|greatest| (&-&greatest - &Num::ONE, greatest)),
            division: bounds.division,
            has_negative: !bounds.lacks("negative"),
            has_truncation: !bounds.lacks("truncation"),
        }
    }

    pub(crate) fn has_negative(&self) -> bool {
        self.has_negative && self.numbers == Numbers::Int
    }

    fn fits(&self, n: &Num) -> bool {
        self.range.as_ref().is_none_or(|(least, greatest)| least <= n && n <= greatest)
    }

    /// A negative literal is written as minus its magnitude, so the least integer has none.
    pub(crate) fn check_literal(&self, n: &Num) -> Result<(), String> {
        if n.is_negative() && !self.has_negative {
            Err("it needs `negative`".to_owned())
        } else if self.fits(&n.abs()) {
            Ok(())
        } else {
            Err(format!("the literal {} does not fit", n.abs()))
        }
    }

    /// The literal that is most like `n`. One that is far too wide wraps round, to stay unlike others.
    pub(crate) fn nearest_literal(&self, n: &Num) -> Num {
        let magnitude = match &self.range {
            Some((least, greatest)) if n.abs() > greatest + &Num::from(8) => {
                n.abs().residue(&-least)
            }
            Some((_, greatest)) => n.abs().min(greatest.clone()),
            None => n.abs(),
        };
        if n.is_negative() && self.has_negative() { -&magnitude } else { magnitude }
    }

    /// The result, if the implementation owes the same one.
    pub(crate) fn apply(&self, op: Op, left: &Num, right: &Num) -> Result<Num, Offence> {
        let offence = |breach| Offence { breach, op, operands: [left.clone(), right.clone()] };
        let Some(result) = self.numbers.apply(op, left, right) else {
            return Err(offence(Breach::ZeroDivisor));
        };
        // A processor finds the quotient along with the remainder, and traps if that overflows.
        let breach = if !self.fits(&result) || op == Op::Mod && !self.fits(&left.quotient(right)) {
            Breach::Overflow
        } else if result.bits() > MAX_BITS {
            Breach::Growth
        } else if result.is_negative() && !self.has_negative {
            Breach::Negative
        } else if !self.has_truncation && op == Op::Sub && result.is_zero() && left != right {
            Breach::Truncation
        } else if op.divides() && self.rounds_differently(left, right) {
            Breach::Rounding
        } else {
            return Ok(result);
        };
        Err(offence(breach))
    }

    fn rounds_differently(&self, left: &Num, right: &Num) -> bool {
        let signs_matter = match self.division {
            Division::Truncate => false,
            Division::Floor => left.is_negative() != right.is_negative(),
            Division::Euclid => left.is_negative(),
        };
        signs_matter && !left.remainder(right).is_zero()
    }

    /// Whether both sides agree on this operator, whatever its operands come to be.
    pub(crate) fn always_agrees_on(&self, op: Op) -> bool {
        self.range.is_none()
            && match (op, self.numbers) {
                (Op::Sub, Numbers::Nat) => self.has_truncation,
                (Op::Sub, Numbers::Int) => self.has_negative,
                (Op::Div | Op::Mod, Numbers::Int) => self.division == Division::Truncate,
                _ => true,
            }
    }
}

impl Offence {
    /// An operation that keeps a run from ever repeating itself.
    pub(crate) fn growth(op: Op) -> Offence {
        Offence { breach: Breach::Growth, op, operands: Default::default() }
    }
}

impl fmt::Display for Offence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let problem = match self.breach {
            Breach::Overflow => "does not fit",
            Breach::Negative => "is negative",
            Breach::Truncation => "stops at 0",
            Breach::Rounding => "is rounded differently",
            Breach::ZeroDivisor => "is stuck",
            Breach::Growth => return f.write_str("its numbers are not known to stay in bounds"),
        };
        write!(f, "{} {} {} {problem}", self.operands[0], self.op.symbol(), self.operands[1])
    }
}
