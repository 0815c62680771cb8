//! Superinstructions: several instructions fused into one, on numbers that fit a word.
//!
//! For example `var X; const 1; add; setvar X` becomes one addition of two cells. A superinstruction
//! either does exactly what its instructions would, or does nothing and leaves them to the plain
//! machine: on a wide number, an overflow, a zero divisor, or a subtraction that stops at 0.

use std::hint::black_box;

use crate::base::{Num, Numbering, Numbers, Op};
use crate::imp::syntax::{Instr, ahead, behind};

/// What the instructions from one position on do. Operands are cells.
#[derive(Clone, Copy)]
pub(crate) struct Superinstruction {
    effect: Effect,
    left: u32,
    right: u32,
    /// The cell that is assigned, or the position that a test jumps to.
    target: u32,
    next: u32,
    /// How many instructions that is.
    length: u32,
    /// If a backward jump comes next, where that lands.
    back: Option<u32>,
}

#[derive(Clone, Copy)]
enum Effect {
    None,
    /// Only the jumps that follow.
    Pass,
    Copy,
    Add,
    Sub,
    /// An assignment by a slower operator.
    Assign(Op),
    Push(Op),
    /// The operator, with the top of the stack as its left operand.
    Combine(Op),
    Store,
    JumpIfEqual,
    JumpIfAtMost,
}

/// Which back edges may be taken without stopping to look for a cycle.
#[derive(Default)]
pub(crate) struct BackEdges {
    /// How many more.
    pub(crate) unchecked: u64,
    /// Of the configuration that a cycle would come back to: its position, a cell, and the value there.
    pub(crate) saved: (usize, usize, Option<i64>),
}

impl BackEdges {
    #[inline(always)]
    fn may_take(&mut self, pc: u32, cells: &[Num]) -> bool {
        let (position, cell, value) = self.saved;
        let is_new = pc as usize != position || cells.get(cell).and_then(Num::to_i64) != value;
        let passes = is_new && self.unchecked > 0;
        self.unchecked -= u64::from(passes);
        passes
    }
}

/// Code with a cell for each of its variables, and after those, one for each `const`.
pub(crate) struct Layout {
    pub(crate) variables: Numbering,
    /// For each position, the cell that its instruction names.
    pub(crate) cells: Vec<u32>,
    pub(crate) constants: Vec<Num>,
}

impl Layout {
    pub(crate) fn of(code: &[Instr]) -> Layout {
        let mut variables = Numbering::with_capacity(14);
        let cell = |instruction: &Instr| instruction.variable().map_or(0, |x| variables.add(x));
        let mut cells: Vec<_> = code.iter().map(cell).map(|cell| cell as u32).collect();
        let mut constants = Vec::with_capacity(code.len() / 2);
        for (cell, instruction) in cells.iter_mut().zip(code) {
            if let Instr::Const(n) = instruction {
                *cell = (variables.variables().len() + constants.len()) as u32;
                constants.push(n.clone());
            }
        }
        Layout { variables, cells, constants }
    }

    /// The superinstruction at each position, as a jump may land anywhere.
    pub(crate) fn fuse(&self, code: &[Instr]) -> Vec<Superinstruction> {
        (0..code.len()).map(|pc| fuse_at(code, &self.cells, pc)).collect()
    }
}

fn fuse_at(code: &[Instr], cells: &[u32], pc: usize) -> Superinstruction {
    use Instr::*;
    let cell = |offset| cells.get(pc + offset).copied().unwrap_or(0);
    // Past the end there is nothing to run, wherever exactly that is.
    let position = |pc: usize| u32::try_from(pc).unwrap_or(u32::MAX);
    let plain = |effect, length: usize| {
        // A branch of an `if` ends with a jump, which is fused too.
        let (next, jumps) = match code.get(pc + length) {
            Some(BranchForward(k)) if *k < code.len() => (ahead(pc + length, *k), 1),
            _ => (pc + length, 0),
        };
        let (target, length) = (cell(length.saturating_sub(1)), length as u32 + jumps);
        let back = match code.get(next) {
            Some(BranchBackward(k)) => behind(next, *k).map(position),
            _ => None,
        };
        let (left, right, next) = (cell(0), cell(1), position(next));
        Superinstruction { effect, left, right, target, next, length, back }
    };
    let test = |effect, offset: usize, jumps_if| {
        let (jump, stay) = (position(ahead(pc + 2, offset)), position(pc + 3));
        let (target, next) = if jumps_if { (jump, stay) } else { (stay, jump) };
        Superinstruction {
            effect,
            left: cell(0),
            right: cell(1),
            target,
            next,
            length: 3,
            back: None,
        }
    };
    match code[pc..] {
        [Const(_) | Var(_), Const(_) | Var(_), ref third, ref rest @ ..] => match (third, rest) {
            (Op(crate::base::Op::Add), [SetVar(_), ..]) => plain(Effect::Add, 4),
            (Op(crate::base::Op::Sub), [SetVar(_), ..]) => plain(Effect::Sub, 4),
            (Op(op), [SetVar(_), ..]) => plain(Effect::Assign(*op), 4),
            (Op(op), _) => plain(Effect::Push(*op), 3),
            (Beq(k), _) if *k < code.len() => test(Effect::JumpIfEqual, *k, true),
            (Bne(k), _) if *k < code.len() => test(Effect::JumpIfEqual, *k, false),
            (Ble(k), _) if *k < code.len() => test(Effect::JumpIfAtMost, *k, true),
            (Bgt(k), _) if *k < code.len() => test(Effect::JumpIfAtMost, *k, false),
            _ => plain(Effect::None, 0),
        },
        [Const(_) | Var(_), SetVar(_), ..] => plain(Effect::Copy, 2),
        [Const(_) | Var(_), Op(op), ..] => plain(Effect::Combine(op), 2),
        [SetVar(_), ..] => plain(Effect::Store, 1),
        [BranchForward(k), ..] if k < code.len() => plain(Effect::Pass, 0),
        [BranchBackward(k), ..] if k <= pc + 1 => plain(Effect::Pass, 0),
        _ => plain(Effect::None, 0),
    }
}

/// Runs superinstructions from `pc` for as long as they apply and `steps` last. Gives the steps left.
#[inline(never)]
pub(crate) fn run_fused(
    fused: &[Superinstruction],
    (pc, cells, stack): (&mut usize, &mut [Num], &mut Vec<Num>),
    (numbers, edges): (Numbers, &mut BackEdges),
    mut steps: u64,
) -> u64 {
    let mut here = *pc;
    while let Some(current) = fused.get(here)
        && let Some(left) = steps.checked_sub(current.length.into())
        && let Some(next) = current.take(cells, stack, numbers)
    {
        (here, steps) = (next as usize, left);
        if let Some(target) = current.back {
            if steps == 0 || !stack.is_empty() || !edges.may_take(target, cells) {
                break;
            }
            (here, steps) = (target as usize, steps - 1);
        }
    }
    *pc = here;
    steps
}

impl Superinstruction {
    pub(crate) fn exists(&self) -> bool {
        !matches!(self.effect, Effect::None)
    }

    /// Gives the next position, or else changes nothing.
    ///
    /// The commonest effects are told apart by plain branches, which cost less than a table of jumps.
    #[inline(always)]
    fn take(&self, cells: &mut [Num], stack: &mut Vec<Num>, numbers: Numbers) -> Option<u32> {
        let word = |cell: u32| cells.get(cell as usize)?.to_i64();
        match self.effect {
            Effect::JumpIfEqual | Effect::JumpIfAtMost => {
                let (left, right) = (word(self.left)?, word(self.right)?);
                if left == right || matches!(self.effect, Effect::JumpIfAtMost) && left < right {
                    // This keeps it a branch, which the processor can guess and run ahead of.
                    black_box(());
                    return Some(self.target);
                }
            }
            Effect::Add | Effect::Sub => {
                let (left, right) = (word(self.left)?, word(self.right)?);
                let op = if matches!(self.effect, Effect::Add) { Op::Add } else { Op::Sub };
                cells[self.target as usize] = numbers.apply_to_words(op, left, right)?.into();
            }
            _ => self.take_otherwise(cells, stack, numbers)?,
        }
        Some(self.next)
    }

    #[inline(never)]
    fn take_otherwise(
        &self,
        cells: &mut [Num],
        stack: &mut Vec<Num>,
        numbers: Numbers,
    ) -> Option<()> {
        let word = |cell: u32| cells.get(cell as usize)?.to_i64();
        let apply = |op| numbers.apply_to_words(op, word(self.left)?, word(self.right)?);
        match self.effect {
            Effect::Pass => {}
            Effect::Copy => cells[self.target as usize] = word(self.left)?.into(),
            Effect::Assign(op) => cells[self.target as usize] = apply(op)?.into(),
            Effect::Store => cells[self.target as usize] = stack.pop()?,
            Effect::Push(op) => stack.push(apply(op)?.into()),
            Effect::Combine(op) => {
                let top = stack.last_mut()?;
                *top = numbers.apply_to_words(op, top.to_i64()?, word(self.left)?)?.into();
            }
            _ => return None,
        }
        Some(())
    }
}
