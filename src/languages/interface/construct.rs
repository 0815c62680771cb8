//! What WHILE adds to its core, for asking a generator for some of it.

use std::fmt;
use std::str::FromStr;

use crate::base::{InputError, one_of, quoted};

/// An extension of WHILE that not every semantics can express.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Construct {
    /// `abort`
    Abort,
    /// `S1 or S2`
    Or,
    /// `S1 par S2`
    Par,
    /// Blocks, with their variables and procedures, and calls.
    Blocks,
}

impl Construct {
    pub(crate) const ALL: [Construct; 4] =
        [Construct::Abort, Construct::Or, Construct::Par, Construct::Blocks];

    fn name(self) -> &'static str {
        ["abort", "or", "par", "blocks"][self as usize]
    }
}

impl fmt::Display for Construct {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Construct {
    type Err = InputError;

    fn from_str(text: &str) -> Result<Construct, InputError> {
        Construct::ALL.into_iter().find(|construct| construct.name() == text).ok_or_else(|| {
            let known = one_of(Construct::ALL);
            InputError::new(format!("a construct is {known}, not {}", quoted(text)))
        })
    }
}
