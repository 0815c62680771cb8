//! Stack code as text: an instruction a line, or `[const 1; halt]` inside a derivation.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use serde_json::Value;

use super::{Code, Instr};
use crate::base::{
    InputError, Names, Numbers, Op, Reader, Scope, Sort, Term, json, line_ranges, read_all,
    write_separated,
};
use crate::imp::syntax::LEXICON;

impl fmt::Display for Instr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Instr::Const(n) => write!(f, "const {n}"),
            Instr::Var(var) => write!(f, "var {var}"),
            Instr::SetVar(var) => write!(f, "setvar {var}"),
            Instr::Op(op) => f.write_str(op.name()),
            Instr::BranchForward(offset) => write!(f, "branch_forward {offset}"),
            Instr::BranchBackward(offset) => write!(f, "branch_backward {offset}"),
            Instr::Beq(offset) => write!(f, "beq {offset}"),
            Instr::Bne(offset) => write!(f, "bne {offset}"),
            Instr::Ble(offset) => write!(f, "ble {offset}"),
            Instr::Bgt(offset) => write!(f, "bgt {offset}"),
            Instr::Halt => f.write_str("halt"),
        }
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_separated(f, self.iter(), "\n", |f, instruction| instruction.fmt(f))
    }
}

fn instruction(input: &mut Reader<'_>) -> Result<Instr, InputError> {
    let mnemonic = input.advance();
    Ok(match mnemonic.text {
        "const" => Instr::Const(input.number()?),
        "var" => Instr::Var(input.variable()?),
        "setvar" => Instr::SetVar(input.variable()?),
        "branch_forward" => Instr::BranchForward(input.index()?),
        "branch_backward" => Instr::BranchBackward(input.index()?),
        "beq" => Instr::Beq(input.index()?),
        "bne" => Instr::Bne(input.index()?),
        "ble" => Instr::Ble(input.index()?),
        "bgt" => Instr::Bgt(input.index()?),
        "halt" => Instr::Halt,
        other => Instr::Op(Op::named(other).ok_or_else(|| {
            input.rewind(mnemonic);
            input.expected("an instruction")
        })?),
    })
}

impl Code {
    pub(crate) const SORT: Sort = Sort { name: "code", prefix: "code" };

    /// Reads a listing whose constants belong to `numbers`.
    pub(crate) fn parse_in(listing: &str, numbers: Numbers) -> Result<Code, InputError> {
        let mut scope = Scope::for_program(numbers);
        let instructions = line_ranges(listing).filter_map(|line| {
            let mut input = Reader::new(listing, line, &LEXICON, &mut scope);
            (!input.at_end()).then(|| input.all(instruction))
        });
        instructions.collect::<Result<_, _>>().map_err(|error| error.in_text(listing))
    }
}

impl FromStr for Code {
    type Err = InputError;

    fn from_str(listing: &str) -> Result<Code, InputError> {
        Code::parse_in(listing, Numbers::Int)
    }
}

impl Term for Code {
    fn write(&self, f: &mut fmt::Formatter<'_>, _: &Names) -> fmt::Result {
        f.write_str("[")?;
        write_separated(f, self.iter(), "; ", |f, instruction| write!(f, "{instruction}"))?;
        f.write_str("]")
    }

    fn to_json(&self, _: &Names) -> Value {
        self.iter().map(Instr::to_string).collect()
    }

    fn read(input: &mut Reader<'_>) -> Result<Code, InputError> {
        if let Some(code) = input.abbreviation()? {
            return Ok(code);
        }
        input.expect("[")?;
        Ok(input.list(";", "]", instruction)?.into())
    }

    fn from_json(value: &Value, scope: &mut Scope) -> Result<Code, InputError> {
        if let Some(code) = json::abbreviation(value, scope)? {
            return Ok(code);
        }
        json::elements(value, |line| read_all(json::string(line)?, &LEXICON, scope, instruction))
    }

    fn shared(&self) -> Option<(Sort, usize)> {
        Some((Code::SORT, Arc::as_ptr(&self.0).addr()))
    }
}
