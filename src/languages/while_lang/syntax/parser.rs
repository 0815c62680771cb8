//! Reading what WHILE adds to IMP's commands.

use std::sync::Arc;

use super::{Block, Declaration, LEXICON, Procedure, Stm};
use crate::base::{Bodies, InputError, Numbers, Reader, Term};
use crate::imp::syntax::dialect::{Dialect, Grammar};
use crate::imp::syntax::parser;

/// Reads a program. `or` and `par` bind tighter than `;`, and so does `is`.
///
/// ```
/// let program = juicio::while_lang::parse("x := 1 or x := 2; y := x")?;
/// assert_eq!(program.to_string(), "(x := 1) or (x := 2); y := x");
/// # Ok::<(), juicio::InputError>(())
/// ```
pub fn parse(text: &str) -> Result<Arc<Stm>, InputError> {
    parse_with(text, Bodies::Indented)
}

/// Reads a program with this rule for the bodies that nothing closes.
pub fn parse_with(text: &str, bodies: Bodies) -> Result<Arc<Stm>, InputError> {
    read(text, Numbers::Int, bodies, &mut Vec::new())
}

pub(crate) fn read(
    text: &str,
    numbers: Numbers,
    bodies: Bodies,
    notes: &mut Vec<String>,
) -> Result<Arc<Stm>, InputError> {
    let dialect = Dialect { grammar: Grammar::While, lexicon: &LEXICON, numbers, bodies };
    dialect.read(text, notes, parser::program)
}

/// Statements joined by `or`, or by `par`. `joined_by` is the word before, within such a chain.
pub(super) fn chain(
    input: &mut Reader<'_>,
    joined_by: Option<&str>,
) -> Result<Arc<Stm>, InputError> {
    let first = single(input)?;
    let word = input.peek().text;
    let join = match word {
        "or" => Stm::Or,
        "par" => Stm::Par,
        _ => return Ok(first),
    };
    if joined_by.is_some_and(|earlier| earlier != word) {
        return Err(input.error("`or` and `par` bind equally tightly; group them with parentheses"));
    }
    input.advance();
    Ok(Arc::new(join(first, input.nested(|input| chain(input, Some(word)))?)))
}

fn single(input: &mut Reader<'_>) -> Result<Arc<Stm>, InputError> {
    if input.eat("abort") {
        Ok(Arc::new(Stm::Abort))
    } else if input.eat("call") {
        Ok(Arc::new(Stm::Call(input.name("a procedure's name")?)))
    } else if input.eat("begin") {
        block(input)
    } else if input.is("var") || input.is("proc") {
        Err(input.error("declarations come just after `begin`: its variables, then its procedures"))
    } else {
        parser::statement(input)
    }
}

fn block(input: &mut Reader<'_>) -> Result<Arc<Stm>, InputError> {
    let (mut variables, mut procedures) = (Vec::new(), Vec::new());
    while input.is("var") {
        variables.push(Declaration::read(input)?);
        input.expect(";")?;
    }
    while input.is("proc") {
        let keyword = input.peek();
        procedures.push(procedure(input)?);
        input.require(";", "`;` and the body of the block")?;
        if input.is_indented_from(keyword) {
            // The reader of dialects then goes by the indentation.
            return Err(input.error("this may belong to the procedure"));
        }
    }
    let body = input.nested(parser::sequence)?;
    input.require("end", "`;` or the `end` of this `begin`")?;
    Ok(Arc::new(Stm::Block(Block { variables: variables.into_iter().collect(), procedures, body })))
}

pub(super) fn procedure(input: &mut Reader<'_>) -> Result<Procedure, InputError> {
    input.expect("proc")?;
    let name = input.name("a procedure's name")?;
    input.expect("is")?;
    Ok(Procedure { name, body: input.nested(|input| chain(input, None))? })
}
