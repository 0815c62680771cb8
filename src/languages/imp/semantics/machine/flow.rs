//! The machine on unknown numbers, for its recurrent sets.
//!
//! Code is a flow graph already: a point is a position, and a step is the instruction there. So
//! each arm below is a rule of `transition.rs`, except that a conditional jump leaves the kernel to
//! follow each side that is possible.
//!
//! ```text
//! 0 const 1    1 var X    2 bgt 5    3 var X    4 const 1
//! 5 add    6 setvar X    7 branch_backward 8    8 halt
//! ```
//!
//! From `{at 0: X >= 1}` the jump at 2 cannot be taken, and the path comes back to 0 with `X >= 2`.
//! So that set is recurrent. A path knows only as much of the stack as its region promises, and
//! one that pops more counts as stuck.

use crate::imp::syntax::{Code, Instr, ahead, behind};
use crate::kernel::recurrent::Program;
use crate::kernel::symbolic::{Comparison, Escape, Flow, Next, Path};

impl Program for Code {
    const RECURRENT: &'static str = "mrecurrent";

    fn flow(&self) -> impl Flow {
        self.clone()
    }
}

impl Flow for Code {
    fn points(&self) -> usize {
        self.len()
    }

    fn step(&self, pc: usize, path: &mut Path) -> Result<Next, Escape> {
        let instruction = self.get(pc).ok_or(Escape::Stuck)?;
        let mut branch = |test, if_true, if_false| {
            let (right, left) = (path.pop()?, path.pop()?);
            Ok(Next::Branch { test, left, right, if_true, if_false })
        };
        match instruction {
            Instr::Const(n) => {
                let value = path.constant(n);
                path.push(value);
            }
            Instr::Var(var) => {
                let value = path.load(*var);
                path.push(value);
            }
            Instr::SetVar(var) => {
                let value = path.pop()?;
                path.store(*var, value);
            }
            Instr::Op(op) => {
                let (right, left) = (path.pop()?, path.pop()?);
                let value = path.apply(*op, left, right);
                path.push(value);
            }
            Instr::BranchForward(k) => return Ok(Next::Goto(ahead(pc, *k))),
            Instr::BranchBackward(k) => return behind(pc, *k).map(Next::Goto).ok_or(Escape::Stuck),
            Instr::Beq(k) => return branch(Comparison::Equal, ahead(pc, *k), pc + 1),
            Instr::Bne(k) => return branch(Comparison::Equal, pc + 1, ahead(pc, *k)),
            Instr::Ble(k) => return branch(Comparison::AtMost, ahead(pc, *k), pc + 1),
            Instr::Bgt(k) => return branch(Comparison::AtMost, pc + 1, ahead(pc, *k)),
            Instr::Halt => return Err(Escape::Final),
        }
        Ok(Next::Goto(pc + 1))
    }
}
