//! The code of the machine AM.

mod listing;

use std::collections::BTreeSet;

use crate::base::{List, Num, Op, Var};

/// An instruction. One that takes two operands finds the left one on top.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Instr {
    /// `PUSH-n` pushes `n`.
    Push(Num),
    /// `TRUE` and `FALSE` push a truth value.
    Bool(bool),
    /// `ADD`, `SUB`, `MULT`, `DIV` and `MOD` pop `z1`, then `z2`, and push `z1 op z2`.
    Op(Op),
    /// `EQ` pops `z1`, then `z2`, and pushes whether `z1 = z2`.
    Eq,
    /// `LE` pops `z1`, then `z2`, and pushes whether `z1 <= z2`.
    Le,
    /// `AND` pops two truth values and pushes their conjunction.
    And,
    /// `NEG` negates the truth value on top.
    Neg,
    /// `FETCH-x` pushes the value of `x`.
    Fetch(Var),
    /// `STORE-x` pops a number into `x`.
    Store(Var),
    /// `NOOP` does nothing.
    Noop,
    /// `BRANCH(c1, c2)` pops a truth value, and runs `c1` if it is true and `c2` if not.
    Branch(Code, Code),
    /// `LOOP(c1, c2)` becomes `c1 : BRANCH(c2 : LOOP(c1, c2), NOOP)`.
    Loop(Code, Code),
}

/// An entry of the stack.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    /// A number.
    Num(Num),
    /// `tt` or `ff`
    Bool(bool),
}

/// A sequence of instructions, cheap to clone. It prints as a listing, and parses from one.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Code(pub List<Instr>);

impl Code {
    pub(crate) fn variables(&self) -> BTreeSet<Var> {
        let (mut variables, mut pending) = (BTreeSet::new(), vec![self]);
        while let Some(code) = pending.pop() {
            for instruction in code.0.iter() {
                match instruction {
                    Instr::Fetch(var) | Instr::Store(var) => _ = variables.insert(*var),
                    Instr::Branch(c1, c2) | Instr::Loop(c1, c2) => pending.extend([c1, c2]),
                    _ => {}
                }
            }
        }
        variables
    }
}

impl FromIterator<Instr> for Code {
    fn from_iter<I: IntoIterator<Item = Instr>>(instructions: I) -> Code {
        Code(instructions.into_iter().collect())
    }
}
