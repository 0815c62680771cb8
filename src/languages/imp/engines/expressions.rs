//! Producing derivations for expressions.

use crate::base::{Budget, Meter, Num, Numbers, Op, State, Stop};
use crate::imp::{Aexp, Bexp, Claim, EvalA, EvalARule, EvalB, EvalBRule};
use crate::kernel::{Builder, Checked, NodeId, Underivable};

impl Aexp {
    /// Builds and checks the derivation of its value in `state`.
    pub fn derive(
        &self,
        state: &State,
        numbers: Numbers,
        budget: Budget,
    ) -> Result<Checked<Claim>, Underivable> {
        let mut nodes = Builder::new();
        let (root, _) =
            derive_arithmetic(self, state, &mut nodes, &mut Meter::new(numbers, budget))?;
        nodes.finish(root).check(numbers).map_err(Underivable::Rejected)
    }
}

impl Bexp {
    /// Builds and checks the derivation of its value in `state`.
    pub fn derive(
        &self,
        state: &State,
        numbers: Numbers,
        budget: Budget,
    ) -> Result<Checked<Claim>, Underivable> {
        let mut nodes = Builder::new();
        let (root, _) = derive_boolean(self, state, &mut nodes, &mut Meter::new(numbers, budget))?;
        nodes.finish(root).check(numbers).map_err(Underivable::Rejected)
    }
}

fn derive_arithmetic(
    expression: &Aexp,
    state: &State,
    nodes: &mut Builder<Claim>,
    meter: &mut Meter,
) -> Result<(NodeId, Num), Stop> {
    use EvalARule::*;
    let (rule, premises, value) = match expression {
        Aexp::Num(n) => (E_ANum, vec![], n.clone()),
        Aexp::Var(x) => (E_AId, vec![], state.get(*x).clone()),
        Aexp::Op(op, a1, a2) => {
            let (first, n1) = derive_arithmetic(a1, state, nodes, meter)?;
            let (second, n2) = derive_arithmetic(a2, state, nodes, meter)?;
            let rule = match op {
                Op::Add => E_APlus,
                Op::Sub => E_AMinus,
                Op::Mul => E_AMult,
                Op::Div => E_ADiv,
                Op::Mod => E_AMod,
            };
            (rule, vec![first, second], meter.apply(*op, &n1, &n2)?)
        }
    };
    let claim =
        EvalA { expression: expression.clone(), state: state.clone(), value: value.clone() };
    Ok((nodes.add(rule, claim, &premises), value))
}

fn derive_boolean(
    expression: &Bexp,
    state: &State,
    nodes: &mut Builder<Claim>,
    meter: &mut Meter,
) -> Result<(NodeId, bool), Stop> {
    use EvalBRule::*;
    let (rule, premises, value) = match expression {
        Bexp::Bool(truth) => (if *truth { E_BTrue } else { E_BFalse }, vec![], *truth),
        Bexp::Eq(a1, a2) | Bexp::Le(a1, a2) => {
            let (first, n1) = derive_arithmetic(a1, state, nodes, meter)?;
            let (second, n2) = derive_arithmetic(a2, state, nodes, meter)?;
            match expression {
                Bexp::Eq(..) => (E_BEq, vec![first, second], n1 == n2),
                _ => (E_BLe, vec![first, second], n1 <= n2),
            }
        }
        Bexp::Not(b) => {
            let (inner, truth) = derive_boolean(b, state, nodes, meter)?;
            (E_BNot, vec![inner], !truth)
        }
        Bexp::And(b1, b2) => match derive_boolean(b1, state, nodes, meter)? {
            (left, false) => (E_BAndFalse, vec![left], false),
            (left, true) => {
                let (right, truth) = derive_boolean(b2, state, nodes, meter)?;
                (E_BAndTrue, vec![left, right], truth)
            }
        },
    };
    let claim = EvalB { expression: expression.clone(), state: state.clone(), value };
    Ok((nodes.add(rule, claim, &premises), value))
}
