//! AM code as code for IMP's machine, so that IMP's search for telling states serves it too.
//!
//! Truth values become 0 and 1, so code that takes one for a number is not stuck here as it should
//! be. That is harmless: a state that the search suggests is then tried on AM itself.

use std::sync::LazyLock;

use crate::base::{Num, Op, Var};
use crate::imp::Instr::{Beq, Ble, BranchBackward, BranchForward, Const, Halt, SetVar};
use crate::imp::{Code, Instr};
use crate::while_lang::am;

/// No program can have these names.
static OPERANDS: LazyLock<[Var; 2]> = LazyLock::new(|| ["(left)", "(right)"].map(Var::new));

pub(crate) fn as_stack_code(code: &am::Code) -> Code {
    lowered(code).into_iter().chain([Halt]).collect()
}

fn lowered(code: &am::Code) -> Vec<Instr> {
    // AM has its left operand on top, and IMP's machine its right.
    let [left, right] = *OPERANDS;
    let swap = [SetVar(left), SetVar(right), Instr::Var(left), Instr::Var(right)];
    let truth =
        |jump: fn(usize) -> Instr| [jump(2), Const(Num::ZERO), BranchForward(1), Const(Num::ONE)];
    let mut out = Vec::new();
    for instruction in code.0.iter() {
        match instruction {
            am::Instr::Push(n) => out.push(Const(n.clone())),
            am::Instr::Bool(truth) => out.push(Const(i64::from(*truth).into())),
            am::Instr::Op(op) => out.extend(swap.iter().cloned().chain([Instr::Op(*op)])),
            am::Instr::Eq => out.extend(truth(Beq)),
            am::Instr::Le => out.extend(swap.iter().cloned().chain(truth(Ble))),
            am::Instr::And => out.push(Instr::Op(Op::Mul)),
            am::Instr::Neg => out.extend([Const(Num::ZERO)].into_iter().chain(truth(Beq))),
            am::Instr::Fetch(var) => out.push(Instr::Var(*var)),
            am::Instr::Store(var) => out.push(SetVar(*var)),
            am::Instr::Noop => {}
            am::Instr::Branch(yes, no) => {
                let (yes, no) = (lowered(yes), lowered(no));
                out.extend([Const(Num::ZERO), Beq(yes.len() + 1)]);
                out.extend(yes.into_iter().chain([BranchForward(no.len())]).chain(no));
            }
            am::Instr::Loop(test, body) => {
                let (head, body) = (out.len(), lowered(body));
                out.extend(lowered(test));
                out.extend([Const(Num::ZERO), Beq(body.len() + 1)].into_iter().chain(body));
                out.push(BranchBackward(out.len() + 1 - head));
            }
        }
    }
    out
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::Budget;
    use crate::imp::{self, Engine};
    use crate::languages::interface::{Dice, Generator, Testable};
    use crate::while_lang::{Case, compile};

    #[test]
    fn the_lowered_code_of_a_program_gives_its_result() {
        let budget = Budget::fuel(200_000).max_bits(4096).unwatched();
        let mut compared = 0;
        for index in 0..200 {
            let core = imp::Case::generate(&mut Dice::new(5, index), &Generator::full());
            if let ends @ crate::Outcome::Terminates(_) =
                Engine::BigStep.run(&core, budget.refuelled(2_000))
            {
                let code = as_stack_code(&compile(&Case::from_imp(&core).program).unwrap());
                let last = code.run(&core.state, core.numbers, budget);
                assert_eq!(last.map(|state| state.restricted(core.program.variables())), ends);
                compared += 1;
            }
        }
        assert!(compared > 140);
    }
}
