//! The configurations of both machines.

use crate::base::List;
use crate::miniml::semantics::value::{Env, Value};
use crate::miniml::syntax::{Code, Machine};

/// An entry of the stack.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Slot<M: Machine> {
    /// A value.
    Value(Value<M>),
    /// Where to go on after a call, or with an empty environment, after a branch.
    Frame(Code, Env<M>),
}

/// A stack, top first.
pub type Stack<M> = List<Slot<M>>;

/// All of a machine but its code.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Memory<M: Machine> {
    /// The environment.
    pub env: Env<M>,
    /// The stack.
    pub stack: Stack<M>,
}

/// A machine at one moment.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Config<M: Machine> {
    /// What is left to run.
    pub code: Code,
    /// The environment.
    pub env: Env<M>,
    /// The stack.
    pub stack: Stack<M>,
}

impl<M: Machine> Config<M> {
    pub(crate) fn initial(code: &Code) -> Config<M> {
        Config { code: code.clone(), env: List::new(), stack: List::new() }
    }

    pub(crate) fn new(code: &Code, memory: &Memory<M>) -> Config<M> {
        Config { code: code.clone(), env: memory.env.clone(), stack: memory.stack.clone() }
    }

    pub(crate) fn memory(&self) -> Memory<M> {
        Memory { env: self.env.clone(), stack: self.stack.clone() }
    }
}

impl<M: Machine> Stack<M> {
    pub(crate) fn with(&self, value: Value<M>) -> Stack<M> {
        self.pushed(Slot::Value(value))
    }

    /// The value on top and the rest, unless the top is a frame or there is none.
    pub(crate) fn top(&self) -> Option<(&Value<M>, &Stack<M>)> {
        match self.split()? {
            (Slot::Value(value), rest) => Some((value, rest)),
            (Slot::Frame(..), _) => None,
        }
    }
}
