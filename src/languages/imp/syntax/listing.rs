//! Stack code as text: an instruction a line, or `[const 1; halt]` inside a derivation.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use serde_json::Value;

use super::{Code, Instr, LEXICON};
use crate::base::{
    InputError, Lexicon, Names, Numbers, Op, ReadContext, Reader, Sort, Term, TokenKind, json,
    read_all, write_separated,
};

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

const LISTING: Lexicon = Lexicon { symbols: &["::", ":="], ..LEXICON.for_listings() };

/// An instruction a line, perhaps after its address; or a list as Coq prints it.
fn listing(input: &mut Reader<'_>, text: &str) -> Result<Code, InputError> {
    if input.eat("Definition") {
        while !(input.at_end() || input.eat(":=")) {
            input.advance();
        }
    }
    input.eat("=");
    let closer = [("[", "]"), ("(", ")")].into_iter().find(|(open, _)| input.eat(open));
    let (mut instructions, mut first_address) = (Vec::new(), None);
    while !(input.at_end()
        || ["]", ")", ":", "."].iter().any(|end| input.is(end))
        || input.eat("nil"))
    {
        let start = input.peek();
        if start.kind == TokenKind::Number {
            // Offsets count instructions, so a gap in the addresses would move every jump across it.
            let address = input.index()?;
            let expected = *first_address.get_or_insert(address.saturating_sub(instructions.len()))
                + instructions.len();
            if address != expected {
                return Err(start.instead_of(&format!("the address {expected}")));
            }
            _ = input.eat(":") || input.eat(".");
        }
        instructions.push(instruction(input)?);
        let on_a_new_line = text[start.start..input.peek().start].contains(['\n', '\r']);
        if !(input.eat(";")
            || input.eat("::")
            || input.eat(",")
            || on_a_new_line
            || input.at_end()
            || ["]", ")"].iter().any(|end| input.is(end)))
        {
            return Err(input.expected("nothing more on this line"));
        }
    }
    closer.map_or(Ok(()), |(_, close)| input.expect(close))?;
    if input.eat(":") {
        input.word("a type")?;
        input.eat("instruction");
    }
    input.eat(".");
    Ok(instructions.into())
}

/// An operand, perhaps in parentheses or quotes, and perhaps with Coq's `%Z`.
fn operand<'a, T>(
    input: &mut Reader<'a>,
    read: fn(&mut Reader<'a>) -> Result<T, InputError>,
) -> Result<T, InputError> {
    if input.starts_line() {
        return Err(input.expected("an operand on the line above"));
    }
    let is_parenthesised = input.eat("(");
    let quote = if input.eat("\"") { "\"" } else { "" };
    let operand = read(input)?;
    input.expect(quote)?;
    input.expect(if is_parenthesised { ")" } else { "" })?;
    if input.eat("%") {
        input.word("the name of a scope")?;
    }
    Ok(operand)
}

fn instruction(input: &mut Reader<'_>) -> Result<Instr, InputError> {
    let mnemonic = input.mnemonic()?;
    let name = mnemonic.text.to_lowercase();
    let offset = |input: &mut Reader<'_>| operand(input, Reader::index);
    Ok(match name.strip_prefix('i').unwrap_or(&name) {
        "const" => Instr::Const(operand(input, Reader::number)?),
        "var" => Instr::Var(operand(input, Reader::variable)?),
        "setvar" => Instr::SetVar(operand(input, Reader::variable)?),
        "branch_forward" => Instr::BranchForward(offset(input)?),
        "branch_backward" => Instr::BranchBackward(offset(input)?),
        "beq" => Instr::Beq(offset(input)?),
        "bne" => Instr::Bne(offset(input)?),
        "ble" => Instr::Ble(offset(input)?),
        "bgt" => Instr::Bgt(offset(input)?),
        "halt" => Instr::Halt,
        other => Instr::Op(Op::named(other).ok_or_else(|| mnemonic.instead_of("an instruction"))?),
    })
}

impl Code {
    pub(crate) const SORT: Sort = Sort { name: "code", prefix: "code" };

    /// Reads a listing whose constants belong to `numbers`.
    pub(crate) fn parse_in(listing: &str, numbers: Numbers) -> Result<Code, InputError> {
        read_all(listing, &LISTING, &mut ReadContext::for_program(numbers), |input| {
            self::listing(input, listing)
        })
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

    fn from_json(value: &Value, context: &mut ReadContext) -> Result<Code, InputError> {
        if let Some(code) = json::abbreviation(value, context)? {
            return Ok(code);
        }
        json::elements(value, |line| read_all(json::string(line)?, &LEXICON, context, instruction))
    }

    fn shared(&self) -> Option<(Sort, usize)> {
        Some((Code::SORT, Arc::as_ptr(&self.0).addr()))
    }
}
