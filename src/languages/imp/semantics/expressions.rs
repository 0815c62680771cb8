//! Expressions, as functions and as relations.
//!
//! The rules for commands use the functions, as side conditions. The law `expressions`
//! tests that each function equals its relation.

use std::fmt::Display;

use crate::base::{Budget, Meter, Num, Numbers, Op, State, Stop, Valuation, notation};
use crate::imp::syntax::{Aexp, Bexp};
use crate::kernel::Place::Conclusion;
use crate::kernel::{Fault, Judgment, Place, Premise, Premises, rules, wrong_form};

impl Aexp {
    /// The value in `state`. There is none after a division by zero, or beyond the default budget.
    pub fn eval(&self, state: &State, numbers: Numbers) -> Result<Num, Stop> {
        self.metered(state, &mut Meter::new(numbers, Budget::default()))
    }

    // Most operands are leaves, which this way cost no call.
    #[inline(always)]
    pub(crate) fn metered(&self, state: &impl Valuation, meter: &mut Meter) -> Result<Num, Stop> {
        match self {
            Aexp::Num(n) => Ok(n.clone()),
            Aexp::Var(var) => Ok(state.value(*var).clone()),
            Aexp::Op(op, left, right) => operation(*op, left, right, state, meter),
        }
    }
}

fn operation(
    op: Op,
    left: &Aexp,
    right: &Aexp,
    state: &impl Valuation,
    meter: &mut Meter,
) -> Result<Num, Stop> {
    let (left, right) = (left.metered(state, meter)?, right.metered(state, meter)?);
    meter.apply(op, &left, &right)
}

impl Bexp {
    /// The value in `state`. There is none after a division by zero, or beyond the default budget.
    pub fn eval(&self, state: &State, numbers: Numbers) -> Result<bool, Stop> {
        self.metered(state, &mut Meter::new(numbers, Budget::default()))
    }

    pub(crate) fn metered(&self, state: &impl Valuation, meter: &mut Meter) -> Result<bool, Stop> {
        Ok(match self {
            Bexp::Bool(truth) => *truth,
            Bexp::Eq(left, right) => left.metered(state, meter)? == right.metered(state, meter)?,
            Bexp::Le(left, right) => left.metered(state, meter)? <= right.metered(state, meter)?,
            Bexp::Not(inner) => !inner.metered(state, meter)?,
            Bexp::And(left, right) => left.metered(state, meter)? && right.metered(state, meter)?,
        })
    }
}

/// The side condition `aeval(state, a) = n`, solved for `n`.
pub(crate) fn value_of(a: &Aexp, state: &impl Valuation, numbers: Numbers) -> Result<Num, Fault> {
    a.metered(state, &mut Meter::new(numbers, Budget::default()))
        .map_err(|stop| Place::SideCondition.fault(format_args!("a value for {a}"), stop))
}

/// The side condition `beval(state, b) = expected`.
pub(crate) fn test_is(
    expected: bool,
    b: &Bexp,
    state: &(impl Valuation + Display),
    numbers: Numbers,
) -> Result<(), Fault> {
    let fault = |found: &dyn Display| {
        Place::SideCondition.fault(format_args!("{b} to be {expected} in {state}"), found)
    };
    match b.metered(state, &mut Meter::new(numbers, Budget::default())) {
        Ok(found) if found == expected => Ok(()),
        Ok(found) => Err(fault(&found)),
        Err(stop) => Err(fault(&stop)),
    }
}

/// Whether an evaluation is stuck, which only a zero divisor makes it.
pub(crate) fn has_no_value<T>(
    numbers: Numbers,
    evaluate: impl FnOnce(&mut Meter) -> Result<T, Stop>,
) -> bool {
    matches!(evaluate(&mut Meter::new(numbers, Budget::default())), Err(Stop::DivisionByZero))
}

/// `(expression, state) ==> value`, for arithmetic.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct EvalA {
    /// What is evaluated.
    pub expression: Aexp,
    /// The values of its variables.
    pub state: State,
    /// The result.
    pub value: Num,
}
notation!(EvalA { "(" expression ", " state ") ==> " value });

rules! {
    /// The rules of [`EvalA`].
    pub enum EvalARule { E_ANum, E_AId, E_APlus, E_AMinus, E_AMult, E_ADiv, E_AMod }
}

impl Judgment for EvalA {
    const NAME: &'static str = "aevalR";
    type Rule = EvalARule;

    fn check(
        &self,
        rule: EvalARule,
        premises: Premises<'_>,
        numbers: Numbers,
    ) -> Result<(), Fault> {
        use EvalARule::*;
        let EvalA { expression, state, value } = self;
        let expected = match (rule, expression) {
            (E_ANum, Aexp::Num(n)) => premises.none().map(|()| n.clone())?,
            (E_AId, Aexp::Var(x)) => premises.none().map(|()| state.get(*x).clone())?,
            (E_APlus, Aexp::Op(op @ Op::Add, a1, a2))
            | (E_AMinus, Aexp::Op(op @ Op::Sub, a1, a2))
            | (E_AMult, Aexp::Op(op @ Op::Mul, a1, a2))
            | (E_ADiv, Aexp::Op(op @ Op::Div, a1, a2))
            | (E_AMod, Aexp::Op(op @ Op::Mod, a1, a2)) => {
                let (n1, n2) = operands(premises, a1, a2, state)?;
                let result = numbers.apply(*op, &n1, &n2);
                result.ok_or_else(|| Place::SideCondition.fault("a divisor other than 0", 0))?
            }
            _ => {
                let forms = ["n", "x", "a1 + a2", "a1 - a2", "a1 * a2", "a1 / a2", "a1 % a2"];
                return Err(wrong_form(forms[rule as usize], expression));
            }
        };
        Conclusion.expects("the value", value, &expected)
    }
}

/// The premises `(a1, state) ==> n1` and `(a2, state) ==> n2`, solved for the numbers.
fn operands(
    premises: Premises<'_>,
    a1: &Aexp,
    a2: &Aexp,
    state: &State,
) -> Result<(Num, Num), Fault> {
    let (first, second) = premises.two::<EvalA, EvalA>()?;
    for (premise, expression) in [(&first, a1), (&second, a2)] {
        premise.expects("the expression", &premise.expression, expression)?;
        premise.expects("the state", &premise.state, state)?;
    }
    Ok((first.value.clone(), second.value.clone()))
}

/// `(expression, state) ==> value`, for conditions.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct EvalB {
    /// What is evaluated.
    pub expression: Bexp,
    /// The values of its variables.
    pub state: State,
    /// The result.
    pub value: bool,
}
notation!(EvalB { "(" expression ", " state ") ==> " value });

rules! {
    /// The rules of [`EvalB`].
    pub enum EvalBRule { E_BTrue, E_BFalse, E_BEq, E_BLe, E_BNot, E_BAndFalse, E_BAndTrue }
}

impl Judgment for EvalB {
    const NAME: &'static str = "bevalR";
    type Rule = EvalBRule;

    fn check(&self, rule: EvalBRule, premises: Premises<'_>, _: Numbers) -> Result<(), Fault> {
        use EvalBRule::*;
        let EvalB { expression, state, value } = self;
        let expected = match (rule, expression) {
            (E_BTrue, Bexp::Bool(true)) => premises.none().map(|()| true)?,
            (E_BFalse, Bexp::Bool(false)) => premises.none().map(|()| false)?,
            (E_BEq, Bexp::Eq(a1, a2)) => operands(premises, a1, a2, state).map(|(m, n)| m == n)?,
            (E_BLe, Bexp::Le(a1, a2)) => operands(premises, a1, a2, state).map(|(m, n)| m <= n)?,
            (E_BNot, Bexp::Not(b)) => !premises.one::<EvalB>()?.truth_of(b, state)?,
            (E_BAndFalse, Bexp::And(b1, _)) => {
                let left = premises.one::<EvalB>()?;
                left.expects("the value", &left.truth_of(b1, state)?, &false)?;
                false
            }
            (E_BAndTrue, Bexp::And(b1, b2)) => {
                let (left, right) = premises.two::<EvalB, EvalB>()?;
                left.expects("the value", &left.truth_of(b1, state)?, &true)?;
                right.truth_of(b2, state)?
            }
            _ => {
                let forms = ["true", "false", "a1 = a2", "a1 <= a2", "~b", "b1 && b2", "b1 && b2"];
                return Err(wrong_form(forms[rule as usize], expression));
            }
        };
        Conclusion.expects("the value", value, &expected)
    }
}

impl Premise<'_, EvalB> {
    fn truth_of(&self, expression: &Bexp, state: &State) -> Result<bool, Fault> {
        self.expects("the expression", &self.expression, expression)?;
        self.expects("the state", &self.state, state)?;
        Ok(self.value)
    }
}
