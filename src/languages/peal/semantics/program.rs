//! Making a program of a phrase, which is to infer its typing derivation.

use std::fmt;
use std::sync::Arc;

use serde_json::Value;

use super::claim::{Claim, Program};
use super::typing::{TypeError, infer, is_subtype};
use crate::base::{
    Cause, InputError, List, Names, ReadContext, Reader, Term, display_as_term, json,
};
use crate::kernel::Derivation;
use crate::peal::syntax::{MAX_SIZE, Phrase, Type};

pub(crate) fn command_typing(phrase: &Arc<Phrase>) -> Result<Derivation<Claim>, TypeError> {
    match infer(&List::new(), phrase)? {
        (derivation, of) if is_subtype(&of, &Type::Comm) => Ok(derivation),
        (_, of) => Err(TypeError::mismatch(phrase, "`comm`, as only a command can run", &of)),
    }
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
