//! The three ways to decide what a name in a procedure refers to.

use std::fmt;
use std::str::FromStr;

use super::{InputError, one_of, quoted};

/// Whether a procedure's names mean what they do where it is called, or where it was declared.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Scoping {
    /// Variables and procedures are those of the caller.
    Dynamic,
    /// Variables are those of the caller, and procedures those of the declaration.
    Mixed,
    /// Variables and procedures are those of the declaration.
    #[default]
    Static,
}

impl Scoping {
    /// All three.
    pub const ALL: [Scoping; 3] = [Scoping::Dynamic, Scoping::Mixed, Scoping::Static];

    pub(crate) fn name(self) -> &'static str {
        ["dynamic", "mixed", "static"][self as usize]
    }
}

impl fmt::Display for Scoping {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Scoping {
    type Err = InputError;

    fn from_str(text: &str) -> Result<Scoping, InputError> {
        Scoping::ALL.into_iter().find(|scope| scope.name() == text).ok_or_else(|| {
            InputError::new(format!("a scope is {}, not {}", one_of(Scoping::ALL), quoted(text)))
        })
    }
}
