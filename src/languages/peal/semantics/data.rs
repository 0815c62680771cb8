//! The operations on data, which the direct semantics and the machine for code share.

use crate::base::{Meter, Num, Op, Stop};
use crate::peal::syntax::{Arithmetic, DataType, Datum, Relation};

impl DataType {
    /// What a new variable holds.
    pub fn initial(self) -> Datum {
        match self {
            DataType::Int => Datum::Int(Num::ZERO),
            DataType::Real => Datum::Real(0.0),
            DataType::Bool => Datum::Bool(false),
        }
    }

    pub(crate) fn is_subtype_of(self, other: DataType) -> bool {
        self == other || (self, other) == (DataType::Int, DataType::Real)
    }
}

impl Datum {
    /// This value where one of the type `wanted` is needed: an integer may become a real.
    #[inline]
    pub(crate) fn converted(self, wanted: DataType) -> Datum {
        match (self, wanted) {
            (Datum::Int(n), DataType::Real) => Datum::Real(n.to_f64()),
            (same, _) => same,
        }
    }

    pub(crate) fn negated(&self) -> Result<Datum, Stop> {
        match self {
            Datum::Int(n) => Ok(Datum::Int(-n)),
            Datum::Real(r) => Ok(Datum::Real(-r)),
            Datum::Bool(_) => Err(Stop::NoRule),
        }
    }

    /// What a recurrent set sees of it: a truth value is 0 or 1, and a real is not seen.
    pub(crate) fn as_integer(&self) -> Option<Num> {
        match self {
            Datum::Int(n) => Some(n.clone()),
            Datum::Bool(truth) => Some(i64::from(*truth).into()),
            Datum::Real(_) => None,
        }
    }
}

impl Arithmetic {
    /// The operator on integers, unless it is the division of reals.
    pub(crate) fn on_integers(self) -> Option<Op> {
        [Some(Op::Add), Some(Op::Sub), Some(Op::Mul), None, Some(Op::Div), Some(Op::Mod)]
            [self as usize]
    }

    pub(crate) fn applies_to(self, data: DataType) -> bool {
        match data {
            DataType::Int => self != Arithmetic::Divide,
            DataType::Real => !matches!(self, Arithmetic::Div | Arithmetic::Rem),
            DataType::Bool => false,
        }
    }

    pub(crate) fn apply(
        self,
        left: &Datum,
        right: &Datum,
        meter: &mut Meter,
    ) -> Result<Datum, Stop> {
        Ok(match (self, left, right) {
            (_, Datum::Int(a), Datum::Int(b)) => {
                Datum::Int(meter.apply(self.on_integers().ok_or(Stop::NoRule)?, a, b)?)
            }
            (Arithmetic::Add, Datum::Real(a), Datum::Real(b)) => Datum::Real(a + b),
            (Arithmetic::Sub, Datum::Real(a), Datum::Real(b)) => Datum::Real(a - b),
            (Arithmetic::Mul, Datum::Real(a), Datum::Real(b)) => Datum::Real(a * b),
            (Arithmetic::Divide, Datum::Real(a), Datum::Real(b)) => Datum::Real(a / b),
            _ => return Err(Stop::NoRule),
        })
    }
}

impl Relation {
    pub(crate) fn holds(self, left: &Datum, right: &Datum) -> Result<bool, Stop> {
        use std::cmp::Ordering::*;
        let order = match (left, right) {
            (Datum::Int(a), Datum::Int(b)) => a.partial_cmp(b),
            (Datum::Real(a), Datum::Real(b)) => a.partial_cmp(b),
            _ => return Err(Stop::NoRule),
        };
        Ok(match self {
            Relation::Le => matches!(order, Some(Less | Equal)),
            Relation::Lt => order == Some(Less),
            Relation::Ge => matches!(order, Some(Greater | Equal)),
            Relation::Gt => order == Some(Greater),
            Relation::Eq => order == Some(Equal),
            Relation::Ne => order != Some(Equal),
        })
    }
}
