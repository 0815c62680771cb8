//! How far a body reaches when nothing closes it.

use std::str::FromStr;

use super::InputError;
use super::named::either;

/// The reading of `while b do S1; S2`, and likewise of what follows `then` and `else`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Bodies {
    /// The indentation decides, and it is an error where that is unclear.
    #[default]
    Indented,
    /// `S2` comes after the loop.
    Short,
    /// `S2` is inside the loop.
    Long,
}

impl FromStr for Bodies {
    type Err = InputError;

    fn from_str(text: &str) -> Result<Bodies, InputError> {
        either("bodies are", text, [("short", Bodies::Short), ("long", Bodies::Long)])
    }
}
