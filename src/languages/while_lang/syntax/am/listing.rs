//! AM code as text: `PUSH-1 : STORE-x` in a listing, and `[PUSH-1, STORE-x]` in a derivation.

use std::fmt::{self, Display, Formatter};
use std::str::FromStr;

use serde_json::Value as Json;

use super::{Code, Instr, Value};
use crate::base::{
    Codec, Element, InputError, Lexicon, List, Names, Num, Numbers, Op, ReadContext, Reader, Sort,
    Term, TokenKind, display_as_term, fits, forms, json, nested, read_all, write_separated,
};
use crate::while_lang::syntax::LEXICON;

const LISTING: Lexicon = LEXICON.for_listings();

/// The instructions that take no operand.
const MNEMONICS: [(&str, Instr); 12] = [
    ("TRUE", Instr::Bool(true)),
    ("FALSE", Instr::Bool(false)),
    ("ADD", Instr::Op(Op::Add)),
    ("SUB", Instr::Op(Op::Sub)),
    ("MULT", Instr::Op(Op::Mul)),
    ("DIV", Instr::Op(Op::Div)),
    ("MOD", Instr::Op(Op::Mod)),
    ("EQ", Instr::Eq),
    ("LE", Instr::Le),
    ("AND", Instr::And),
    ("NEG", Instr::Neg),
    ("NOOP", Instr::Noop),
];

impl Instr {
    fn with_code(&self) -> Option<(&'static str, &Code, &Code)> {
        match self {
            Instr::Branch(c1, c2) => Some(("BRANCH", c1, c2)),
            Instr::Loop(c1, c2) => Some(("LOOP", c1, c2)),
            _ => None,
        }
    }
}

/// As a listing has it.
impl Display for Instr {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match (self, self.with_code()) {
            (_, Some((name, c1, c2))) => {
                write!(f, "{name}({}, {})", c1.on_one_line(), c2.on_one_line())
            }
            (Instr::Push(n), _) => write!(f, "PUSH-{n}"),
            (Instr::Fetch(var), _) => write!(f, "FETCH-{var}"),
            (Instr::Store(var), _) => write!(f, "STORE-{var}"),
            _ => MNEMONICS
                .iter()
                .filter(|(_, it)| it == self)
                .try_for_each(|(name, _)| f.write_str(name)),
        }
    }
}

impl Code {
    pub(crate) const SORT: Sort = Sort::named("code");

    fn on_one_line(&self) -> impl Display {
        fmt::from_fn(|f| match self.0.is_empty() {
            true => f.write_str("ε"),
            false => write_separated(f, self.0.iter(), " : ", |f, instruction| instruction.fmt(f)),
        })
    }

    /// A line ends where a statement's code does.
    fn lay_out(&self, f: &mut Formatter<'_>, indent: usize) -> fmt::Result {
        write!(f, "{:indent$}{}", "", if self.0.is_empty() { "ε" } else { "" })?;
        for (instruction, rest) in self.0.iter_tails().filter_map(List::split) {
            match instruction.with_code() {
                Some((name, c1, c2)) if !fits(instruction, indent + 20) => {
                    writeln!(f, "{name}(")?;
                    c1.lay_out(f, indent + 2)?;
                    writeln!(f, ",")?;
                    c2.lay_out(f, indent + 2)?;
                    write!(f, "\n{:indent$})", "")?;
                }
                _ => instruction.fmt(f)?,
            }
            match instruction {
                _ if rest.is_empty() => {}
                Instr::Store(_) | Instr::Noop | Instr::Branch(..) | Instr::Loop(..) => {
                    write!(f, " :\n{:indent$}", "")?;
                }
                _ => f.write_str(" : ")?,
            }
        }
        Ok(())
    }

    /// Reads a listing whose constants belong to `numbers`.
    pub(crate) fn parse_in(listing: &str, numbers: Numbers) -> Result<Code, InputError> {
        read_all(listing, &LISTING, &mut ReadContext::for_program(numbers), code)
    }
}

impl Display for Code {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.lay_out(f, 0)
    }
}

impl FromStr for Code {
    type Err = InputError;

    fn from_str(listing: &str) -> Result<Code, InputError> {
        Code::parse_in(listing, Numbers::Int)
    }
}

/// A list, or instructions with `:`, `;` or only space between them.
fn code(input: &mut Reader<'_>) -> Result<Code, InputError> {
    if input.is("[") || input.peek().kind == TokenKind::Abbreviation {
        return Code::read(input);
    }
    let mut instructions = Vec::new();
    while !(input.at_end() || input.is(",") || input.is(")")) {
        if !(input.eat("ε") || input.eat("ϵ")) {
            instructions.push(Instr::read(input)?);
        }
        _ = input.eat(":") || input.eat(";");
    }
    Ok(instructions.into_iter().collect())
}

/// What follows `PUSH`, `FETCH` or `STORE`: after a dash or a space, or in parentheses.
fn operand<T>(
    input: &mut Reader<'_>,
    read: fn(&mut Reader<'_>) -> Result<T, InputError>,
) -> Result<T, InputError> {
    if input.eat("(") {
        return read(input).and_then(|operand| input.expect(")").map(|()| operand));
    }
    _ = ["-", "−", "–", "‐"].into_iter().any(|dash| input.eat(dash));
    read(input)
}

impl Element for Instr {
    const LIST: Option<Sort> = Some(Code::SORT);
    const NESTS: bool = true;
}

/// An instruction that holds no code is its text.
fn as_text() -> Codec<Instr> {
    Codec::new(
        |instruction, _| instruction.to_string().into(),
        |value, context| json::text("an instruction", value, &LEXICON, context),
    )
}

impl Term for Instr {
    forms! {
        ["BRANCH", yes: nested, no: nested] => Instr::Branch(yes, no),
        ["LOOP", test: nested, body: nested] => Instr::Loop(test, body),
        instruction: as_text => instruction,
    }

    fn write(&self, f: &mut Formatter<'_>, names: &Names) -> fmt::Result {
        match self.with_code() {
            Some((name, c1, c2)) => write!(f, "{name}({}, {})", names.shown(c1), names.shown(c2)),
            None => self.fmt(f),
        }
    }

    fn read(input: &mut Reader<'_>) -> Result<Instr, InputError> {
        let mnemonic = input.mnemonic()?;
        let mut pair = |build: fn(Code, Code) -> Instr| {
            input.expect("(")?;
            let first = input.nested(code)?;
            input.expect(",")?;
            let second = input.nested(code)?;
            input.expect(")").map(|()| build(first, second))
        };
        match mnemonic.text.to_uppercase().as_str() {
            "BRANCH" => pair(Instr::Branch),
            "LOOP" => pair(Instr::Loop),
            "PUSH" => {
                let (dash, digits) = (input.peek(), input.peek_second());
                if dash.text == "-" && mnemonic.end() < dash.start && dash.end() == digits.start {
                    return Err(input.error(
                        "this dash may be a sign or the one of `PUSH-n`; write `PUSH-1` for one, and `PUSH--1` for minus one",
                    ));
                }
                operand(input, Num::read).map(Instr::Push)
            }
            "FETCH" => operand(input, |input| input.variable()).map(Instr::Fetch),
            "STORE" => operand(input, |input| input.variable()).map(Instr::Store),
            other => MNEMONICS
                .into_iter()
                .find(|(name, _)| *name == other)
                .map(|(_, it)| it)
                .ok_or_else(|| mnemonic.instead_of("an instruction")),
        }
    }
}

/// As its list.
impl Term for Code {
    fn write(&self, f: &mut Formatter<'_>, names: &Names) -> fmt::Result {
        names.write(f, &self.0)
    }

    fn to_json(&self, names: &Names) -> Json {
        names.json(&self.0)
    }

    fn read(input: &mut Reader<'_>) -> Result<Code, InputError> {
        List::read(input).map(Code)
    }

    fn from_json(value: &Json, context: &mut ReadContext) -> Result<Code, InputError> {
        List::from_json(value, context).map(Code)
    }

    fn parts<'a>(&'a self, parts: &mut Vec<&'a dyn Term>) {
        parts.push(&self.0);
    }
}

impl Element for Value {}

/// A number, `tt` or `ff`. In JSON the truth values are JSON's.
impl Term for Value {
    fn write(&self, f: &mut Formatter<'_>, _: &Names) -> fmt::Result {
        match self {
            Value::Num(z) => z.fmt(f),
            Value::Bool(truth) => f.write_str(if *truth { "tt" } else { "ff" }),
        }
    }

    fn to_json(&self, names: &Names) -> Json {
        match self {
            Value::Num(z) => z.to_json(names),
            Value::Bool(truth) => (*truth).into(),
        }
    }

    fn read(input: &mut Reader<'_>) -> Result<Value, InputError> {
        match input.peek().text {
            "tt" | "ff" => Ok(Value::Bool(input.advance().text == "tt")),
            _ => input.number().map(Value::Num),
        }
    }

    fn from_json(value: &Json, context: &mut ReadContext) -> Result<Value, InputError> {
        value
            .as_bool()
            .map_or_else(|| Num::from_json(value, context).map(Value::Num), |t| Ok(Value::Bool(t)))
    }
}

display_as_term!(Value);
