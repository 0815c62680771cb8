//! SECD code as text and as JSON.

use std::fmt;
use std::str::FromStr;

use serde_json::Value as Json;

use super::code::{Code, Instr};
use super::operator::Operator;
use super::parser::LEXICON;
use crate::base::{
    Element, InputError, Names, Numbers, ReadContext, Reader, Sort, Term, json, read_all,
};

impl Instr {
    /// Its name with any plain operand, and the code inside it.
    fn anatomy(&self) -> (String, Vec<&Code>) {
        let plain = |text: &str| (text.to_owned(), vec![]);
        match self {
            Instr::Const(n) => plain(&format!("const {n}")),
            Instr::Bool(truth) => plain(&format!("const {truth}")),
            Instr::Op(operator) => plain(operator.name()),
            Instr::Acc(index) => plain(&format!("acc {index}")),
            Instr::Let => plain("let"),
            Instr::EndLet => plain("endlet"),
            Instr::Join => plain("join"),
            Instr::App => plain("app"),
            Instr::Ret => plain("ret"),
            Instr::Sel(yes, no) => ("sel".to_owned(), vec![yes, no]),
            Instr::Clos(body) => ("clos".to_owned(), vec![body]),
            Instr::ClosRec(body) => ("closrec".to_owned(), vec![body]),
        }
    }

    /// Whether `wanted` holds of this instruction or of one inside it.
    pub(crate) fn any(&self, wanted: fn(&Instr) -> bool) -> bool {
        wanted(self)
            || self.anatomy().1.into_iter().flat_map(Code::iter).any(|inner| inner.any(wanted))
    }
}

/// Code as a listing: an instruction a line, with inner code indented between brackets.
pub fn listing(code: &Code) -> String {
    fn write(code: &Code, indent: usize, out: &mut String) {
        // Beyond this, deep nesting would make the listing quadratic.
        let margin = " ".repeat(indent.min(80));
        for (name, blocks) in code.iter().map(Instr::anatomy) {
            *out += &format!("{margin}{name}");
            for block in blocks {
                *out += " [\n";
                write(block, indent + 2, out);
                *out += &format!("{margin}]");
            }
            out.push('\n');
        }
    }
    let mut out = String::new();
    write(code, 0, &mut out);
    out.trim_end().to_owned()
}

/// Reads a listing. Instructions are separated by space, `,` or `;`, and may be spelled as
/// constructors too: `IConst 1`, `IConstb true`, `IClosr [IAcc 0; IRet]`.
impl FromStr for Code {
    type Err = InputError;

    fn from_str(text: &str) -> Result<Code, InputError> {
        parse_code_in(text, Numbers::Int)
    }
}

pub(crate) fn parse_code_in(text: &str, numbers: Numbers) -> Result<Code, InputError> {
    read_all(text, &LEXICON, &mut ReadContext::for_program(numbers), |input| {
        if input.is("[") { block(input) } else { sequence(input) }
    })
}

fn sequence(input: &mut Reader<'_>) -> Result<Code, InputError> {
    let mut code = Vec::new();
    while !(input.at_end() || input.is("]") || input.is(")")) {
        code.push(instruction(input, block)?);
        _ = input.eat(",") || input.eat(";");
    }
    Ok(code.into_iter().collect())
}

fn block(input: &mut Reader<'_>) -> Result<Code, InputError> {
    let close = if input.eat("(") { ")" } else { input.expect("[").map(|()| "]")? };
    let code = sequence(input)?;
    input.expect(close).map(|()| code)
}

fn instruction(
    input: &mut Reader<'_>,
    code: fn(&mut Reader<'_>) -> Result<Code, InputError>,
) -> Result<Instr, InputError> {
    input.context.reach(0).map_err(|error| error.at(input.peek().start))?;
    let mnemonic = input.advance();
    let name = mnemonic.text.strip_prefix('I').unwrap_or(mnemonic.text).to_lowercase();
    Ok(match name.as_str() {
        "const" | "constb" if input.is("true") || input.is("false") => {
            Instr::Bool(bool::read(input)?)
        }
        "const" => Instr::Const(input.number()?),
        "acc" => Instr::Acc(input.index()?),
        "let" => Instr::Let,
        "endlet" => Instr::EndLet,
        "sel" => Instr::Sel(input.nested(code)?, input.nested(code)?),
        "join" => Instr::Join,
        "clos" => Instr::Clos(input.nested(code)?),
        "closrec" | "closr" => Instr::ClosRec(input.nested(code)?),
        "app" => Instr::App,
        "ret" => Instr::Ret,
        other => Instr::Op(Operator::named(other).ok_or_else(|| {
            input.rewind(mnemonic);
            input.expected("an instruction")
        })?),
    })
}

/// In JSON a plain instruction is its text, and any other a tree: `["clos", ["acc 0", "ret"]]`.
impl Term for Instr {
    fn write(&self, f: &mut fmt::Formatter<'_>, names: &Names) -> fmt::Result {
        let (name, blocks) = self.anatomy();
        f.write_str(&name)?;
        blocks
            .into_iter()
            .try_for_each(|block| f.write_str(" ").and_then(|()| names.write(f, block)))
    }

    fn to_json(&self, names: &Names) -> Json {
        match self.anatomy() {
            (name, blocks) if blocks.is_empty() => name.into(),
            (name, blocks) => json::tree(&name, blocks.into_iter().map(|block| names.json(block))),
        }
    }

    fn read(input: &mut Reader<'_>) -> Result<Instr, InputError> {
        instruction(input, Code::read)
    }

    fn from_json(value: &Json, context: &mut ReadContext) -> Result<Instr, InputError> {
        if let Json::String(text) = value {
            return read_all(text, &LEXICON, context, Instr::read);
        }
        let mut code = |block| context.nested(|context| Code::from_json(block, context));
        match json::tagged("an instruction", value)? {
            ("sel", [yes, no]) => Ok(Instr::Sel(code(yes)?, code(no)?)),
            ("clos", [body]) => code(body).map(Instr::Clos),
            ("closrec", [body]) => code(body).map(Instr::ClosRec),
            _ => Err(json::expected("an instruction", value)),
        }
    }

    fn parts<'a>(&'a self, parts: &mut Vec<&'a dyn Term>) {
        parts.extend(self.anatomy().1.into_iter().map(|block| block as &dyn Term));
    }
}

impl Element for Instr {
    const LIST: Option<Sort> = Some(Sort::named("code"));
    const NESTS: bool = true;
}

impl fmt::Display for Instr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f, &Names::default())
    }
}
