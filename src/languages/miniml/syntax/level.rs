//! A *level* is a stage that a program passes through: expressions with names, expressions with
//! indices, and code for each of the two machines. Values and most judgments are generic in it.

use std::fmt::Debug;

use crate::base::{InputError, Sort, Term, Var};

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

/// A level whose values can be written and read.
pub(crate) trait ValueSyntax: Level<Name: Binder, Body: Term, Number: Term> {
    /// The sorts under which its closures and its environments are abbreviated, if they are.
    const CLOSURE: Option<Sort>;
    const ENVIRONMENT: Option<Sort>;
}

/// Makes a level, given its names, its bodies, and the sorts of its closures and environments.
macro_rules! level {
    ($level:ty, $name:ty, $body:ty, $closure:literal, $environment:literal) => {
        impl Sealed for $level {}

        impl Level for $level {
            type Name = $name;
            type Body = $body;
            type Number = Num;
        }

        impl ValueSyntax for $level {
            const CLOSURE: Option<Sort> = Some(Sort::named($closure));
            const ENVIRONMENT: Option<Sort> = Some(Sort::named($environment));
        }
    };
}
pub(super) use level;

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
