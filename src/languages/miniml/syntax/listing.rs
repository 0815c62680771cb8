//! SECD code as text and as JSON.

use std::fmt;
use std::str::FromStr;

use super::code::{Code, Instr};
use super::lexicon::LEXICON;
use super::operator::Operator;
use crate::base::{
    Codec, Element, InputError, Names, Numbers, ReadContext, Reader, Sort, Term, display_as_term,
    forms, json, nested, read_all,
};

impl Instr {
    /// Its name with any plain operand, and the code inside it.
    fn header_and_blocks(&self) -> (String, Vec<&Code>) {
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
        let in_block = |block: &&Code| block.iter().any(|inner| inner.any(wanted));
        wanted(self) || self.header_and_blocks().1.iter().any(in_block)
    }
}

/// Code as a listing: an instruction a line, with inner code indented between brackets.
pub fn listing(code: &Code) -> String {
    fn write(code: &Code, indent: usize, out: &mut String) {
        // Beyond this, deep nesting would make the listing quadratic.
        let margin = " ".repeat(indent.min(80));
        for (name, blocks) in code.iter().map(Instr::header_and_blocks) {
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
    let mnemonic = input.mnemonic()?;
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
        other => {
            Instr::Op(Operator::named(other).ok_or_else(|| mnemonic.instead_of("an instruction"))?)
        }
    })
}

/// An instruction that holds no code is its text: `["clos", ["acc 0", "ret"]]`.
fn as_text() -> Codec<Instr> {
    Codec::new(
        |instruction, _| instruction.to_string().into(),
        |value, context| json::text("an instruction", value, &LEXICON, context),
    )
}

impl Term for Instr {
    forms! {
        ["sel", yes: nested, no: nested] => Instr::Sel(yes, no),
        ["clos", body: nested] => Instr::Clos(body),
        ["closrec", body: nested] => Instr::ClosRec(body),
        instruction: as_text => instruction,
    }

    fn write(&self, f: &mut fmt::Formatter<'_>, names: &Names) -> fmt::Result {
        let (name, blocks) = self.header_and_blocks();
        f.write_str(&name)?;
        blocks
            .into_iter()
            .try_for_each(|block| f.write_str(" ").and_then(|()| names.write(f, block)))
    }

    fn read(input: &mut Reader<'_>) -> Result<Instr, InputError> {
        instruction(input, Code::read)
    }
}

impl Element for Instr {
    const LIST: Option<Sort> = Some(Sort::named("code"));
    const NESTS: bool = true;
}

display_as_term!(Instr);
