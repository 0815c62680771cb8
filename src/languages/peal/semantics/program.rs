//! Reading a program, which includes inferring its typing derivation.

use std::fmt;
use std::sync::Arc;

use serde_json::Value;

use super::claim::{Claim, Program, checked};
use super::typing::{TypeError, infer, is_subtype};
use crate::base::{
    Cause, InputError, List, Names, ReadContext, Reader, Term, display_as_term, json,
};
use crate::kernel::{Checked, Derivation};
use crate::peal::syntax::{MAX_SIZE, Phrase, Positions, Type, parse_with_positions};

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

fn command_typing(phrase: &Arc<Phrase>) -> Result<Derivation<Claim>, TypeError> {
    match infer(&List::new(), phrase)? {
        (derivation, of) if is_subtype(&of, &Type::Comm) => Ok(derivation),
        (_, of) => Err(TypeError::mismatch(phrase, "`comm`, as only a command can run", &of)),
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

impl Program {
    /// The program that a phrase is, if it is one.
    pub fn new(phrase: &Arc<Phrase>) -> Result<Program, InputError> {
        // Shared parts are typed each time that they occur.
        if phrase.descendants().nth(2 * MAX_SIZE).is_some() {
            let message = "this program is too large when it is written out";
            return Err(InputError::of(Cause::TooLarge, message));
        }
        Program::typed_by(
            command_typing(phrase).map_err(|error| InputError::new(error.to_string()))?,
        )
    }
}

/// `program { phrase }`
impl Term for Program {
    fn write(&self, f: &mut fmt::Formatter<'_>, names: &Names) -> fmt::Result {
        write!(f, "program {{ {} }}", names.shown(self.phrase()))
    }

    fn to_json(&self, names: &Names) -> Value {
        names.json(self.phrase())
    }

    fn read(input: &mut Reader<'_>) -> Result<Program, InputError> {
        input.expect("program {")?;
        let start = input.peek().start;
        let program = Program::new(&Term::read(input)?).map_err(|error| error.at(start))?;
        input.expect("}").map(|()| program)
    }

    fn from_json(value: &Value, context: &mut ReadContext) -> Result<Program, InputError> {
        Program::new(&json::child(value, context)?)
    }

    fn parts<'a>(&'a self, parts: &mut Vec<&'a dyn Term>) {
        parts.push(self.phrase());
    }
}

display_as_term!(Program);
