//! Which initial values can matter to a program.
//!
//! In `X := 1; Y := X + Z`, only that of `Z` can. The analysis is of stack code, and other programs
//! are put in that form first. It may keep a variable that does not matter, but drops none that does.

use std::collections::BTreeSet;
use std::sync::Arc;

use fixedbitset::FixedBitSet;

use crate::base::{Num, Var};
use crate::imp::syntax::{ahead, behind};
use crate::imp::{self, Aexp, Bexp, Code, Instr};
use crate::while_lang::Stm;

/// With more variables times instructions than this, every variable is taken to matter.
const MAX_WORK: usize = 100_000_000;

/// Those of the `variables` that the code may read before it sets them, or leave unset though `live`.
pub(super) fn that_matter(
    code: &Code,
    variables: &BTreeSet<Var>,
    live: &BTreeSet<Var>,
) -> BTreeSet<Var> {
    let is_too_large = variables.len().saturating_mul(code.len()) > MAX_WORK;
    let matters = |var: &Var| is_too_large || is_seen(code, *var, live.contains(var));
    variables.iter().copied().filter(matters).collect()
}

fn is_seen(code: &Code, var: Var, is_live: bool) -> bool {
    let (mut pending, mut visited) = (vec![0], FixedBitSet::with_capacity(code.len()));
    while let Some(pc) = pending.pop() {
        if pc >= code.len() || visited.put(pc) {
            continue;
        }
        match code[pc] {
            Instr::Var(read) if read == var => return true,
            Instr::Halt if is_live => return true,
            Instr::SetVar(set) if set == var => {}
            Instr::Halt => {}
            Instr::BranchForward(k) => pending.push(ahead(pc, k)),
            Instr::BranchBackward(k) => pending.extend(behind(pc, k)),
            Instr::Beq(k) | Instr::Bne(k) | Instr::Ble(k) | Instr::Bgt(k) => {
                pending.extend([pc + 1, ahead(pc, k)])
            }
            Instr::Const(_) | Instr::Var(_) | Instr::SetVar(_) | Instr::Op(_) => {
                pending.push(pc + 1)
            }
        }
    }
    false
}

/// Code that may read all that the statement may read, and is sure to set no more than it is.
/// Either side of `or` and `par` may come first, and a block may read any variable in it.
pub(super) fn outline(program: &Arc<Stm>) -> Code {
    let outlined = program.rewrite(&mut |statement| match &statement {
        Stm::Or(a, b) | Stm::Par(a, b) => {
            let either = Bexp::Eq(Aexp::Num(Num::ZERO), Aexp::Num(Num::ZERO));
            Arc::new(Stm::If(either, a.clone(), b.clone()))
        }
        Stm::Block(_) => {
            let read = |var| Arc::new(Stm::Assign(var, Aexp::Var(var)));
            Stm::sequence(statement.variables().into_iter().map(read))
        }
        _ => Arc::new(statement),
    });
    imp::compile(&outlined.flattened())
}
