//! The four levels that a program passes through. They share one type of values. This is trusted.

use std::fmt::Debug;
use std::sync::Arc;

use super::Expr;
use crate::base::{InputError, Num, Sort, Term, Var};
use crate::miniml::semantics::machine::Code;

/// A level of the compiler: what its closures are made of. No other crate can add one.
#[expect(private_bounds, reason = "the trait is sealed")]
pub trait Level: Sealed + Copy + Debug + Eq + 'static {
    /// What a binder says: a variable, or nothing.
    type Name: Copy + Debug + Eq;
    /// The body of a function.
    type Body: Clone + Debug + Eq;
    /// A number.
    type Number: Clone + Debug + Eq;
}

pub(crate) trait Sealed {}

/// A level whose programs are expressions.
pub trait Source: Level<Body = Arc<Expr<Self>>, Number = Num> {
    /// How an expression refers to a variable: by name, or by index.
    type Reference: Copy + Debug + Eq;

    /// Whether a reference means the entry of an environment that has this position and name.
    fn refers_to(reference: Self::Reference, position: usize, name: Self::Name) -> bool;
}

/// A level whose programs are code.
pub trait Machine: Level<Name = (), Body = Code, Number = Num> {
    /// Whether calls and conditionals leave frames on the stack, for `ret` and `join` to pop.
    const HAS_FRAMES: bool;
}

/// Mini-ML with names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Named;

/// Mini-ML with de Bruijn indices.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Nameless;

/// The small-step modern SECD machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Secd;

/// The big-step modern SECD machine, which needs no frames.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BigSecd;

/// A level whose values can be written and read.
pub(crate) trait Written: Level<Name: Binder, Body: Term, Number: Term> {
    /// The sorts under which its closures and its environments are abbreviated, if they are.
    const CLOSURE: Option<Sort>;
    const ENVIRONMENT: Option<Sort>;
}

macro_rules! level {
    ($level:ty, $name:ty, $body:ty, $closure:literal, $environment:literal) => {
        impl Sealed for $level {}

        impl Level for $level {
            type Name = $name;
            type Body = $body;
            type Number = Num;
        }

        impl Written for $level {
            const CLOSURE: Option<Sort> = Some(Sort::named($closure));
            const ENVIRONMENT: Option<Sort> = Some(Sort::named($environment));
        }
    };
}
level!(Named, Var, Arc<Expr<Named>>, "clos", "env");
level!(Nameless, (), Arc<Expr<Nameless>>, "dclos", "denv");
level!(Secd, (), Code, "mclos", "menv");
level!(BigSecd, (), Code, "bclos", "benv");

impl Source for Named {
    type Reference = Var;

    fn refers_to(reference: Var, _: usize, name: Var) -> bool {
        reference == name
    }
}

impl Source for Nameless {
    type Reference = usize;

    fn refers_to(reference: usize, position: usize, (): ()) -> bool {
        reference == position
    }
}

impl Machine for Secd {
    const HAS_FRAMES: bool = true;
}

impl Machine for BigSecd {
    const HAS_FRAMES: bool = false;
}

/// A binder's name, which takes no room in the text if there is none.
pub(crate) trait Binder: Copy + 'static {
    const IS_WRITTEN: bool;

    fn text(self) -> Option<&'static str>;

    /// Calls `read` only if there is a name to read.
    fn read(read: impl FnOnce() -> Result<Var, InputError>) -> Result<Self, InputError>;
}

impl Binder for Var {
    const IS_WRITTEN: bool = true;

    fn text(self) -> Option<&'static str> {
        Some(self.name())
    }

    fn read(read: impl FnOnce() -> Result<Var, InputError>) -> Result<Var, InputError> {
        read()
    }
}

impl Binder for () {
    const IS_WRITTEN: bool = false;

    fn text(self) -> Option<&'static str> {
        None
    }

    fn read(_: impl FnOnce() -> Result<Var, InputError>) -> Result<(), InputError> {
        Ok(())
    }
}
