//! A program of any of the three kinds, as a term: `imp (X := 1)`, `stack [halt]` or `am [NOOP]`.

use std::fmt::{self, Formatter};
use std::sync::Arc;

use serde_json::Value;

use crate::base::{InputError, Names, ReadContext, Reader, Term, bail, display_as_term, json};
use crate::imp::syntax::{Code, Com};
use crate::while_lang::syntax::am;

/// One side of an equivalence.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Program {
    /// A command of IMP, which is also a statement of core WHILE.
    Command(Arc<Com>),
    /// Code for IMP's stack machine.
    Stack(Code),
    /// Code for WHILE's machine AM.
    Am(am::Code),
}

impl From<Arc<Com>> for Program {
    fn from(command: Arc<Com>) -> Program {
        Program::Command(command)
    }
}

impl From<Code> for Program {
    fn from(code: Code) -> Program {
        Program::Stack(code)
    }
}

impl From<am::Code> for Program {
    fn from(code: am::Code) -> Program {
        Program::Am(code)
    }
}

impl Term for Program {
    fn to_json(&self, names: &Names) -> Value {
        let (tag, child) = match self {
            Program::Command(command) => ("imp", names.json(command)),
            Program::Stack(code) => ("stack", names.json(code)),
            Program::Am(code) => ("am", code.to_json(&Names::default())),
        };
        Value::Array(vec![tag.into(), child])
    }

    fn from_json(value: &Value, context: &mut ReadContext) -> Result<Program, InputError> {
        match json::as_tree(value) {
            Some(("imp", [command])) => Term::from_json(command, context).map(Program::Command),
            Some(("stack", [code])) => Term::from_json(code, context).map(Program::Stack),
            Some(("am", [code])) => Term::from_json(code, context).map(Program::Am),
            _ => bail!("expected a program, tagged `imp`, `stack` or `am`"),
        }
    }

    /// AM's code is never abbreviated, since its sort has the same name as that of stack code.
    fn parts<'a>(&'a self, parts: &mut Vec<&'a dyn Term>) {
        match self {
            Program::Command(command) => parts.push(command),
            Program::Stack(code) => parts.push(code),
            Program::Am(_) => {}
        }
    }

    fn write(&self, f: &mut Formatter<'_>, names: &Names) -> fmt::Result {
        match self {
            Program::Command(command) => write!(f, "imp ({})", names.shown(command)),
            Program::Stack(code) => write!(f, "stack {}", names.shown(code)),
            Program::Am(code) => write!(f, "am {}", Names::default().shown(code)),
        }
    }

    fn read(input: &mut Reader<'_>) -> Result<Program, InputError> {
        match input.peek().text {
            "stack" => input.after("stack").map(Program::Stack),
            "am" => input.after("am").map(Program::Am),
            "imp" => {
                let command = input.after("imp (")?;
                input.expect(")").map(|()| Program::Command(command))
            }
            _ => Err(input.expected("`imp`, `stack` or `am`")),
        }
    }
}

display_as_term!(Program);
