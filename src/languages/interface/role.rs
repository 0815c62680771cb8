//! The parts that someone else's implementation can play.

use serde_json::Value;

use crate::base::{InputError, json, named};

/// What an implementation under test does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// It runs programs.
    Interpreter,
    /// It translates programs to machine code.
    Compiler,
    /// It rewrites programs, keeping the values of the live variables.
    Optimizer,
    /// It gives variables registers.
    Allocator,
}

impl Role {
    /// Whether it answers with a program, which we can run from any state.
    pub(crate) fn translates(self) -> bool {
        matches!(self, Role::Compiler | Role::Optimizer)
    }

    pub(crate) const ALL: [Role; 4] =
        [Role::Interpreter, Role::Compiler, Role::Optimizer, Role::Allocator];
}

named!(Role { Interpreter = "interpreter", Compiler = "compiler", Optimizer = "optimizer", Allocator = "allocator" }, "a role is");

/// What a command wrote for one case.
#[derive(Clone, Copy)]
pub(crate) enum Reply<'a> {
    Json(&'a Value),
    Text(&'a str),
}

impl Reply<'_> {
    /// A compiler's reply, whose listing `parse` reads.
    pub(crate) fn code<C>(
        self,
        parse: impl FnOnce(&str) -> Result<C, InputError>,
    ) -> Result<C, InputError> {
        match self {
            Reply::Text(listing) => parse(listing),
            Reply::Json(reply) => json::field(reply, "code", |code| parse(json::string(code)?)),
        }
    }
}

/// How much of something there was before a pass, after theirs, and after ours.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Achievement {
    pub(crate) unit: &'static str,
    pub(crate) before: u64,
    pub(crate) theirs: u64,
    pub(crate) ours: u64,
    /// What ours would still remove from theirs.
    pub(crate) overlooked: u64,
}
