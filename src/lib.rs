//! Checked semantics and compilers for the small languages of semantics courses.

mod base;
pub mod kernel;

pub use base::{
    Budget, InputError, List, Num, Numbers, Op, Outcome, OutcomeKind, State, Stop, Var,
};
