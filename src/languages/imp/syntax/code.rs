//! The stack machine's code.

use std::collections::BTreeSet;
use std::ops::Deref;
use std::sync::Arc;

use crate::base::{Num, Op, Var};

/// An instruction. Offsets count from the next instruction.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Instr {
    /// `const n` pushes `n`.
    Const(Num),
    /// `var x` pushes the value of `x`.
    Var(Var),
    /// `setvar x` pops a value into `x`.
    SetVar(Var),
    /// `add`, `sub`, `mul`, `div` and `mod` pop `n2`, then `n1`, and push `n1 op n2`.
    Op(Op),
    /// `branch_forward offset` jumps forward.
    BranchForward(usize),
    /// `branch_backward offset` jumps backward.
    BranchBackward(usize),
    /// `beq offset` pops `n2`, then `n1`, and jumps forward if `n1 = n2`.
    Beq(usize),
    /// `bne offset` pops `n2`, then `n1`, and jumps forward unless `n1 = n2`.
    Bne(usize),
    /// `ble offset` pops `n2`, then `n1`, and jumps forward if `n1 <= n2`.
    Ble(usize),
    /// `bgt offset` pops `n2`, then `n1`, and jumps forward unless `n1 <= n2`.
    Bgt(usize),
    /// `halt` ends the program, if the stack is empty.
    Halt,
}

/// A list of instructions, cheap to clone. It prints as a listing, and parses from one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Code(pub(super) Arc<Vec<Instr>>);

impl Code {
    pub(crate) fn variables(&self) -> BTreeSet<Var> {
        self.iter().filter_map(Instr::variable).collect()
    }
}

impl Instr {
    pub(crate) fn variable(&self) -> Option<Var> {
        if let Instr::Var(var) | Instr::SetVar(var) = self { Some(*var) } else { None }
    }
}

impl Deref for Code {
    type Target = [Instr];

    fn deref(&self) -> &[Instr] {
        &self.0
    }
}

impl From<Vec<Instr>> for Code {
    fn from(instructions: Vec<Instr>) -> Code {
        Code(Arc::new(instructions))
    }
}

impl FromIterator<Instr> for Code {
    fn from_iter<I: IntoIterator<Item = Instr>>(instructions: I) -> Code {
        Code(Arc::new(instructions.into_iter().collect()))
    }
}

/// Where a jump forward from `pc` lands. The largest position lies outside any code.
#[inline]
pub(crate) fn ahead(pc: usize, offset: usize) -> usize {
    (pc + 1).saturating_add(offset)
}

/// Where a jump backward from `pc` lands, unless that is before the first instruction.
pub(crate) fn behind(pc: usize, offset: usize) -> Option<usize> {
    (pc + 1).checked_sub(offset)
}
