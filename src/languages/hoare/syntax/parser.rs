//! Reading a triple. Commands are IMP's, but expressions have `->` and a `while` may carry an invariant.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::annotated::{Annotated, Loop, Position, address};
use super::{Assertion, LEXICON, Triple};
use crate::base::{Bodies, InputError, Numbers, Reader, Term};
use crate::imp::syntax::dialect::{Dialect, Grammar};
use crate::imp::syntax::{Bexp, Com, loop_body, statement_around};

/// Reads `{{ precondition }} command {{ postcondition }}`, whose literals belong to `numbers`.
pub fn parse(text: &str, numbers: Numbers) -> Result<Annotated, InputError> {
    read(text, numbers, Bodies::Indented, &mut Vec::new())
}

pub(crate) fn read(
    text: &str,
    numbers: Numbers,
    bodies: Bodies,
    notes: &mut Vec<String>,
) -> Result<Annotated, InputError> {
    let dialect = Dialect { grammar: Grammar::Triple, lexicon: &LEXICON, numbers, bodies };
    dialect.read(text, notes, |input| {
        let mut parser = Parser { text, seen: (0, (1, 1)), loops: FxHashMap::default() };
        let position = parser.position(input);
        let pre = assertion(input, "a precondition, as `{{ … }}`")?;
        let command = parser.sequence(input)?;
        let post = assertion(input, "`;` or a postcondition, as `{{ … }}`")?;
        let triple = Triple { pre, command, post };
        Ok(Annotated { triple, numbers, position, loops: parser.loops })
    })
}

fn assertion(input: &mut Reader<'_>, expected: &str) -> Result<Assertion, InputError> {
    if !(input.is("{") && input.peek_second().text == "{") {
        return Err(input.expected(expected));
    }
    input.expect("{{")?;
    let expression = Bexp::read(input)?;
    input.expect("}}")?;
    Ok(expression.into())
}

struct Parser<'a> {
    text: &'a str,
    /// The last offset whose position was asked for, so that the text is scanned once.
    seen: (usize, Position),
    loops: FxHashMap<usize, Loop>,
}

impl Parser<'_> {
    fn position(&mut self, input: &Reader<'_>) -> Position {
        let ((from, position), to) = (self.seen, input.peek().start);
        let advance =
            |(line, column), c| if c == '\n' { (line + 1, 1) } else { (line, column + 1) };
        self.seen = (to, self.text[from..to].chars().fold(position, advance));
        self.seen.1
    }

    /// Unlike IMP's, it may end with a `;` before the postcondition.
    fn sequence(&mut self, input: &mut Reader<'_>) -> Result<Arc<Com>, InputError> {
        let mut statements = vec![self.statement(input)?];
        while input.eat(";") && !["end", "else", ")", "{", ""].iter().any(|next| input.is(next)) {
            statements.push(self.statement(input)?);
        }
        Ok(Com::sequence(statements))
    }

    fn statement(&mut self, input: &mut Reader<'_>) -> Result<Arc<Com>, InputError> {
        match input.is("while") {
            true => self.annotated_loop(input),
            false => statement_around(input, &mut |input| self.sequence(input)),
        }
    }

    fn annotated_loop(&mut self, input: &mut Reader<'_>) -> Result<Arc<Com>, InputError> {
        let position = self.position(input);
        input.expect("while")?;
        let test = Bexp::read(input)?;
        let is_annotated = input.eat("invariant");
        let invariant = if is_annotated { Bexp::read(input)? } else { Bexp::Bool(true) }.into();
        input.require("do", if is_annotated { "`do`" } else { "`invariant` or `do`" })?;
        let body = loop_body(input, &mut |input| self.sequence(input))?;
        let command = Arc::new(Com::While(test, body));
        self.loops.insert(address(&command), Loop { invariant, is_annotated, position });
        Ok(command)
    }
}
