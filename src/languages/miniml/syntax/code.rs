//! The code of the modern SECD machine.

use super::level::{Level, Sealed, ValueSyntax, level};
use super::operator::Operator;
use crate::base::{List, Num, Sort};

/// An instruction.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Instr {
    /// `const n` pushes a number.
    Const(Num),
    /// `const true` and `const false` push a truth value.
    Bool(bool),
    /// `add`, `eq` and the like pop `n2`, then `n1`, and push `n1 op n2`.
    Op(Operator),
    /// `acc i` pushes entry `i` of the environment.
    Acc(usize),
    /// `let` pops a value into the front of the environment.
    Let,
    /// `endlet` drops the front of the environment.
    EndLet,
    /// `sel [yes] [no]` pops a truth value and runs one of the two.
    Sel(Code, Code),
    /// `join` ends a branch of `sel`, on the small-step machine.
    Join,
    /// `clos [body]` pushes a closure.
    Clos(Code),
    /// `closrec [body]` pushes a recursive closure.
    ClosRec(Code),
    /// `app` pops an argument, then a closure, and calls it.
    App,
    /// `ret` ends a call, on the small-step machine.
    Ret,
}

/// A list of instructions. It parses from a listing, and [`listing`](fn@super::listing) writes one.
pub type Code = List<Instr>;

/// A level whose programs are code.
pub trait Machine: Level<Name = (), Body = Code, Number = Num> {
    /// Whether calls and conditionals leave frames on the stack, for `ret` and `join` to pop.
    const HAS_FRAMES: bool;
}

/// The small-step modern SECD machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Secd;

/// The big-step modern SECD machine, which needs no frames.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BigSecd;

level!(Secd, (), Code, "mclos", "menv");
level!(BigSecd, (), Code, "bclos", "benv");

impl Machine for Secd {
    const HAS_FRAMES: bool = true;
}

impl Machine for BigSecd {
    const HAS_FRAMES: bool = false;
}
