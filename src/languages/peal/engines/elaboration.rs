//! From a text to a typed program, with each type error at its place.

use std::sync::Arc;

use crate::base::{InputError, List};
use crate::kernel::Checked;
use crate::peal::semantics::typing::{TypeError, infer};
use crate::peal::semantics::{Claim, Program, checked, command_typing};
use crate::peal::syntax::{Phrase, Positions, parse_with_positions};

/// A phrase with the place of each part, for pointing at a type error.
pub(crate) struct Located {
    pub(crate) phrase: Arc<Phrase>,
    positions: Positions,
    text: String,
}

impl Located {
    pub(crate) fn parse(text: &str) -> Result<Located, InputError> {
        let (phrase, positions) = parse_with_positions(text)?;
        Ok(Located { phrase, positions, text: text.to_owned() })
    }

    fn locate(&self, error: TypeError) -> InputError {
        InputError::of(error.cause, error.to_string())
            .at(self.positions.of(&error.phrase).unwrap_or(0))
            .in_text(&self.text)
    }

    /// The derivation of its least type, whatever that is.
    pub(crate) fn typing(&self) -> Result<Checked<Claim>, InputError> {
        checked(infer(&List::new(), &self.phrase).map_err(|error| self.locate(error))?.0)
    }

    pub(crate) fn program(&self) -> Result<Program, InputError> {
        Program::typed_by(command_typing(&self.phrase).map_err(|error| self.locate(error))?)
    }
}

/// Reads a program and infers its type. A type error is an error at its phrase.
///
/// ```
/// let error = juicio::peal::parse("newvar x int in\nx := 2.5").unwrap_err();
/// assert_eq!(error.message(), "expected `intexp`, found `realexp`, the type of `2.5`");
/// assert_eq!(error.position(), Some((2, 6)));
/// ```
pub fn parse(text: &str) -> Result<Program, InputError> {
    Located::parse(text)?.program()
}
