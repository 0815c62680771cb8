//! Subtyping: a phrase of one type may stand wherever one of the other may.

use crate::base::{Numbers, notation};
use crate::kernel::Place::Conclusion;
use crate::kernel::{Fault, Judgment, Place, Premise, Premises, rules, wrong_form};
use crate::peal::syntax::{DataType, Type};

/// `lower <= upper`
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Subtype {
    /// The subtype.
    pub lower: Type,
    /// The supertype.
    pub upper: Type,
}
notation!(Subtype { "" lower " <= " upper });

rules! {
    /// The rules of [`Subtype`].
    pub enum SubtypeRule { S_Refl, S_Trans, S_Exp, S_Acc, S_VarExp, S_VarAcc, S_Compl, S_Product, S_Procedure }
}

impl Judgment for Subtype {
    const NAME: &'static str = "subtype";
    type Rule = SubtypeRule;

    fn check(&self, rule: SubtypeRule, premises: Premises<'_>, _: Numbers) -> Result<(), Fault> {
        use SubtypeRule::*;
        let data = |lower: &DataType, upper: &DataType| match lower.is_subtype_of(*upper) {
            true => premises.none(),
            false => Err(Place::SideCondition.fault("one data type, or int below real", self)),
        };
        match (rule, &self.lower, &self.upper) {
            (S_Refl, lower, upper) => {
                premises.none().and_then(|()| Conclusion.expects("the supertype", upper, lower))
            }
            (S_Trans, lower, upper) => {
                let (first, second) = premises.two::<Subtype, Subtype>()?;
                first.is(lower, &first.upper)?;
                second.is(&first.upper, upper)
            }
            (S_Exp, Type::Exp(lower), Type::Exp(upper)) => data(lower, upper),
            (S_Acc, Type::Acc(lower), Type::Acc(upper)) => data(upper, lower),
            (S_VarExp, Type::Var(own), Type::Exp(other))
            | (S_VarAcc, Type::Var(own), Type::Acc(other))
                if own == other =>
            {
                premises.none()
            }
            (S_Compl, Type::Compl, Type::Comm) => premises.none(),
            (S_Product, Type::Product(a1, a2), Type::Product(b1, b2)) => {
                let (first, second) = premises.two::<Subtype, Subtype>()?;
                first.is(a1, b1)?;
                second.is(a2, b2)
            }
            (S_Procedure, Type::Procedure(a1, a2), Type::Procedure(b1, b2)) => {
                let (parameter, result) = premises.two::<Subtype, Subtype>()?;
                parameter.is(b1, a1)?;
                result.is(a2, b2)
            }
            (S_Exp, ..) => Err(wrong_form("d1 exp <= d2 exp", self)),
            (S_Acc, ..) => Err(wrong_form("d2 acc <= d1 acc", self)),
            (S_VarExp, ..) => Err(wrong_form("d var <= d exp", self)),
            (S_VarAcc, ..) => Err(wrong_form("d var <= d acc", self)),
            (S_Compl, ..) => Err(wrong_form("compl <= comm", self)),
            (S_Product, ..) => Err(wrong_form("T1 * T2 <= T1' * T2'", self)),
            (S_Procedure, ..) => Err(wrong_form("T1 -> T2 <= T1' -> T2'", self)),
        }
    }
}

impl Premise<'_, Subtype> {
    pub(super) fn is(&self, lower: &Type, upper: &Type) -> Result<(), Fault> {
        self.expects("the subtype", &self.lower, lower)?;
        self.expects("the supertype", &self.upper, upper)
    }
}
