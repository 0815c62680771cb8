//! One transition at a time, on persistent configurations, for building derivations.

use std::sync::Arc;

use crate::base::{Meter, Num, Op, Stop};
use crate::imp::TransitionRule::*;
use crate::imp::syntax::{ahead, behind};
use crate::imp::{Claim, Instr, MachineConfig, TransitionRule};
use crate::kernel::{Builder, NodeId, RecurrentSet, Step};
use crate::search::Stepper;

/// The transition from a configuration, if there is one.
pub(crate) fn transition(
    from: &MachineConfig,
    meter: &mut Meter,
) -> Result<Option<(TransitionRule, MachineConfig)>, Stop> {
    let Some(instruction) = from.code.get(from.pc) else { return Ok(None) };
    let mut to = MachineConfig { pc: from.pc + 1, ..from.clone() };
    let one = from.stack.split();
    let two = one.and_then(|(n2, below)| below.split().map(|(n1, rest)| (n1, n2, rest)));
    let mut branch = |rule, holds: fn(&Num, &Num) -> bool, offset: &usize| {
        let (n1, n2, rest) = two?;
        to.stack = rest.clone();
        to.pc = ahead(from.pc, if holds(n1, n2) { *offset } else { 0 });
        Some(rule)
    };
    let rule = match (instruction, one, two) {
        (Instr::Const(n), ..) => {
            to.stack = from.stack.pushed(n.clone());
            Some(trans_const)
        }
        (Instr::Var(x), ..) => {
            to.stack = from.stack.pushed(from.state.get(*x).clone());
            Some(trans_var)
        }
        (Instr::SetVar(x), Some((n, rest)), _) => {
            to.stack = rest.clone();
            to.state.set(*x, n.clone());
            Some(trans_setvar)
        }
        (Instr::Op(op), _, Some((n1, n2, rest))) => {
            to.stack = rest.pushed(meter.apply(*op, n1, n2)?);
            Some(match op {
                Op::Add => trans_add,
                Op::Sub => trans_sub,
                Op::Mul => trans_mul,
                Op::Div => trans_div,
                Op::Mod => trans_mod,
            })
        }
        (Instr::BranchForward(offset), ..) => {
            to.pc = ahead(from.pc, *offset);
            Some(trans_branch_forward)
        }
        (Instr::BranchBackward(offset), ..) => behind(from.pc, *offset).map(|target| {
            to.pc = target;
            trans_branch_backward
        }),
        (Instr::Beq(offset), ..) => branch(trans_beq, Num::eq, offset),
        (Instr::Bne(offset), ..) => branch(trans_bne, Num::ne, offset),
        (Instr::Ble(offset), ..) => branch(trans_ble, Num::le, offset),
        (Instr::Bgt(offset), ..) => branch(trans_bgt, Num::gt, offset),
        (Instr::Halt | Instr::SetVar(_) | Instr::Op(_), ..) => None,
    };
    rule.map(|rule| meter.tick().map(|()| (rule, to))).transpose()
}

impl Stepper for MachineConfig {
    type Claim = Claim;
    type Set = Arc<RecurrentSet>;

    fn derive_step(
        &self,
        nodes: &mut Builder<Claim>,
        meter: &mut Meter,
    ) -> Result<Option<(NodeId, MachineConfig)>, Stop> {
        Ok(transition(self, meter)?.map(|(rule, to)| {
            (nodes.add(rule, Step { from: self.clone(), to: to.clone() }, &[]), to)
        }))
    }

    fn derive_recurrent(&self, set: &Arc<RecurrentSet>, nodes: &mut Builder<Claim>) -> NodeId {
        nodes.add_recurrent(set, self.code.clone())
    }

    fn same_control(&self, other: &MachineConfig) -> bool {
        self.pc == other.pc
    }

    fn is_covered(&self, other: &MachineConfig, _: &Arc<RecurrentSet>) -> bool {
        self.stack == other.stack && self.state == other.state
    }
}
