//! The machine's transitions as a judgment.

use std::hash::{Hash, Hasher};

use crate::base::{List, Num, Numbers, Op, State, notation};
use crate::imp::syntax::{Code, Instr, ahead, behind};
use crate::kernel::Place::Conclusion;
use crate::kernel::recurrent::{Snapshot, check_membership};
use crate::kernel::{Configuration, Fault, Judgment, Place, Premises, Step, rules};

/// The machine at one moment.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MachineConfig {
    /// The code, which never changes.
    pub code: Code,
    /// The position of the next instruction, counted from 0.
    pub pc: usize,
    /// The stack, top first.
    pub stack: List<Num>,
    /// The variables.
    pub state: State,
}
notation!(MachineConfig { "(" code ", " pc ", " stack ", " state } ")");

/// Without the code, which is the same throughout a run.
impl Hash for MachineConfig {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (self.pc, &self.stack, &self.state).hash(hasher);
    }
}

impl MachineConfig {
    pub(crate) fn initial(code: &Code, state: &State) -> MachineConfig {
        MachineConfig { code: code.clone(), pc: 0, stack: List::new(), state: state.clone() }
    }

    /// Whether the machine has terminated: it is at `halt`, with an empty stack.
    pub(crate) fn is_final(&self) -> bool {
        self.code.get(self.pc) == Some(&Instr::Halt) && self.stack.is_empty()
    }

    pub(crate) fn snapshot(&self) -> Snapshot<'_> {
        Snapshot { point: self.pc, stack: &self.stack, state: &self.state }
    }
}

impl Configuration for MachineConfig {
    const STEPS: &'static str = "transitions";
    const FOREVER: &'static str = "transitionsinf";

    fn check_recurrent(&self, premises: Premises<'_>, numbers: Numbers) -> Result<(), Fault> {
        check_membership(premises, numbers, &self.code, self.snapshot())
    }
}

rules! {
    /// The rules of one transition, `Step<MachineConfig>`.
    pub enum TransitionRule {
        trans_const, trans_var, trans_setvar,
        trans_add, trans_sub, trans_mul, trans_div, trans_mod,
        trans_branch_forward, trans_branch_backward,
        trans_beq, trans_bne, trans_ble, trans_bgt,
    }
}

impl Judgment for Step<MachineConfig> {
    const NAME: &'static str = "transition";
    type Rule = TransitionRule;

    fn check(
        &self,
        rule: TransitionRule,
        premises: Premises<'_>,
        numbers: Numbers,
    ) -> Result<(), Fault> {
        use TransitionRule::*;
        premises.none()?;
        let MachineConfig { code, pc, stack, state } = &self.from;
        let Some(instruction) = code.get(*pc) else {
            return Err(Place::SideCondition.fault(format_args!("an instruction at {pc}"), "none"));
        };
        let leads_to = |pc: usize, stack: &List<Num>, state: &State| {
            Conclusion.expects("the same code", &self.to.code, code)?;
            Conclusion.expects("the position", &self.to.pc, &pc)?;
            Conclusion.expects("the stack", &self.to.stack, stack)?;
            Conclusion.expects("the state", &self.to.state, state)
        };
        let branches_if = |holds: fn(&Num, &Num) -> bool, offset: &usize| {
            let (n1, n2, rest) = top_two(stack)?;
            leads_to(ahead(*pc, if holds(n1, n2) { *offset } else { 0 }), rest, state)
        };
        match (rule, instruction) {
            (trans_const, Instr::Const(n)) => leads_to(pc + 1, &stack.pushed(n.clone()), state),
            (trans_var, Instr::Var(x)) => {
                leads_to(pc + 1, &stack.pushed(state.get(*x).clone()), state)
            }
            (trans_setvar, Instr::SetVar(x)) => {
                let (n, rest) = top(stack)?;
                leads_to(pc + 1, rest, &state.with(*x, n.clone()))
            }
            (trans_add, Instr::Op(op @ Op::Add))
            | (trans_sub, Instr::Op(op @ Op::Sub))
            | (trans_mul, Instr::Op(op @ Op::Mul))
            | (trans_div, Instr::Op(op @ Op::Div))
            | (trans_mod, Instr::Op(op @ Op::Mod)) => {
                let (n1, n2, rest) = top_two(stack)?;
                let n = numbers.apply(*op, n1, n2);
                let n = n.ok_or_else(|| Place::SideCondition.fault("a divisor other than 0", 0))?;
                leads_to(pc + 1, &rest.pushed(n), state)
            }
            (trans_branch_forward, Instr::BranchForward(k)) => {
                leads_to(ahead(*pc, *k), stack, state)
            }
            (trans_branch_backward, Instr::BranchBackward(k)) => match behind(*pc, *k) {
                Some(target) => leads_to(target, stack, state),
                None => {
                    Err(Place::SideCondition.fault(format_args!("an offset up to {}", pc + 1), k))
                }
            },
            (trans_beq, Instr::Beq(k)) => branches_if(Num::eq, k),
            (trans_bne, Instr::Bne(k)) => branches_if(Num::ne, k),
            (trans_ble, Instr::Ble(k)) => branches_if(Num::le, k),
            (trans_bgt, Instr::Bgt(k)) => branches_if(Num::gt, k),
            _ => {
                Err(Place::Rule.fault(format_args!("the rule's instruction at {pc}"), instruction))
            }
        }
    }
}

fn top(stack: &List<Num>) -> Result<(&Num, &List<Num>), Fault> {
    stack.split().ok_or_else(|| Place::Rule.fault("an operand on the stack", "none"))
}

/// The stack `n2 :: n1 :: rest`, as `(n1, n2, rest)`.
fn top_two(stack: &List<Num>) -> Result<(&Num, &Num, &List<Num>), Fault> {
    let (n2, below) = top(stack)?;
    let (n1, rest) = top(below)?;
    Ok((n1, n2, rest))
}
