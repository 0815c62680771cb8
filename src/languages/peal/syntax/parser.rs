//! Reading Peal, in ASCII or in mathematical symbols.
//!
//! Every kind of phrase can stand anywhere, so one precedence-climbing function reads them all,
//! and typing sorts them out.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::lexicon::{LEXICON, MAX_SIZE, canonical};
use super::precedence::Precedence;
use super::{DataType, Datum, Form, Operator, Phrase, Type};
use crate::base::{
    InputError, Numbers, ReadContext, Reader, Term, TokenKind, Var, quoted, read_all, with_room,
};

/// Where each phrase starts in its text, by its address.
#[derive(Default)]
pub(crate) struct Positions(FxHashMap<usize, usize>);

impl Positions {
    pub(crate) fn of(&self, phrase: &Arc<Phrase>) -> Option<usize> {
        self.0.get(&Arc::as_ptr(phrase).addr()).copied()
    }
}

pub(crate) fn parse_with_positions(text: &str) -> Result<(Arc<Phrase>, Positions), InputError> {
    let context = &mut ReadContext::for_program(Numbers::Int).at_most(MAX_SIZE);
    read_all(text, &LEXICON, context, |input| {
        let mut parser = Parser { input, positions: Positions::default() };
        let phrase = parser.sequence()?.phrase;
        match parser.input.at_end() {
            true => Ok((phrase, parser.positions)),
            false => Err(parser.input.expected("`;` or the end of the program")),
        }
    })
}

pub(super) fn phrase(input: &mut Reader<'_>) -> Result<Arc<Phrase>, InputError> {
    Ok(Parser { input, positions: Positions::default() }.sequence()?.phrase)
}

struct Parser<'r, 'a> {
    input: &'r mut Reader<'a>,
    positions: Positions,
}

struct Parsed {
    phrase: Arc<Phrase>,
    start: usize,
    height: usize,
    /// Whether all of it is between one pair of parentheses.
    is_parenthesised: bool,
}

type Reading = Result<Parsed, InputError>;

impl Parser<'_, '_> {
    fn next(&self) -> &str {
        canonical(self.input.peek().text)
    }

    fn build<const N: usize>(&mut self, start: usize, form: Form, parts: [Parsed; N]) -> Reading {
        // The rest of a sequence is no deeper than the sequence.
        let is_free = |position: usize| form == Form::Seq && position == 1;
        let heights = parts
            .iter()
            .enumerate()
            .map(|(position, part)| part.height + usize::from(!is_free(position)));
        let height = heights.max().unwrap_or(0);
        self.input.context.reach(height).map_err(|error| error.at(start))?;
        let phrase = form.of(parts.map(|part| part.phrase));
        self.positions.0.insert(Arc::as_ptr(&phrase).addr(), start);
        Ok(Parsed { phrase, start, height, is_parenthesised: false })
    }

    fn nested(&mut self, read: impl FnOnce(&mut Self) -> Reading) -> Reading {
        self.input.context.descend().map_err(|error| error.at(self.input.peek().start))?;
        let part = with_room(|| read(self));
        self.input.context.ascend();
        part
    }

    fn sequence(&mut self) -> Reading {
        let first = self.operation(Precedence::Assign)?;
        self.sequence_from(first)
    }

    fn sequence_from(&mut self, mut last: Parsed) -> Reading {
        let mut before = Vec::new();
        while self.input.eat(";") && !["", "end", "else", ")", "in", "}"].contains(&self.next()) {
            before.push(std::mem::replace(&mut last, self.operation(Precedence::Assign)?));
        }
        before
            .into_iter()
            .rev()
            .try_fold(last, |rest, first| self.build(first.start, Form::Seq, [first, rest]))
    }

    /// The operator that comes next, with its level and that of its right operand.
    fn infix(&self) -> Result<Option<(Form, Precedence, Precedence)>, InputError> {
        let operator = Operator::all().find(|operator| operator.symbol() == self.next());
        Ok(match (self.next(), operator) {
            (_, Some(operator)) => {
                Some((Form::Binary(operator), operator.level(), operator.operand_levels().1))
            }
            (":=", _) => Some((Form::Assign, Precedence::Assign, Precedence::Iff)),
            ("%", _) => {
                return Err(self
                    .input
                    .error("integer division is `div`, and its remainder is `rem`"));
            }
            _ => None,
        })
    }

    /// A phrase whose operators bind at least as tightly as `loosest`.
    fn operation(&mut self, loosest: Precedence) -> Reading {
        let mut left = self.prefixed()?;
        while let Some((form, _, right_level)) =
            self.infix()?.filter(|(_, level, _)| *level >= loosest)
        {
            self.input.advance();
            let right = self.nested(|parser| parser.operation(right_level))?;
            left = self.build(left.start, form, [left, right])?;
        }
        Ok(left)
    }

    fn prefixed(&mut self) -> Reading {
        let (start, second) = (self.input.peek().start, self.input.peek_second());
        let (form, level) = match self.next() {
            "-" if second.kind == TokenKind::Number && second.start == self.input.peek().end() => {
                return self.constant();
            }
            "-" => (Form::Minus, Precedence::Minus),
            "~" => (Form::Not, Precedence::Not),
            _ => return self.application(),
        };
        self.input.advance();
        let operand = self.nested(|parser| parser.operation(level))?;
        self.build(start, form, [operand])
    }

    fn application(&mut self) -> Reading {
        let mut procedure = self.atom()?;
        while self.input.at_variable()
            || matches!(self.input.peek().kind, TokenKind::Number | TokenKind::Abbreviation)
            || ["(", "\\", "true", "false", "skip"].contains(&self.next())
        {
            let argument = self.nested(Self::atom)?;
            procedure = self.build(procedure.start, Form::Apply, [procedure, argument])?;
        }
        Ok(procedure)
    }

    fn constant(&mut self) -> Reading {
        let start = self.input.peek().start;
        match Datum::read(self.input)? {
            Datum::Real(real) if !real.is_finite() => {
                Err(InputError::new("this is beyond the range of reals").at(start))
            }
            datum => self.build(start, Form::Constant(datum), []),
        }
    }

    fn atom(&mut self) -> Reading {
        let first = self.input.peek();
        let start = first.start;
        if let Some(phrase) = self.input.abbreviation()? {
            let height = self.input.context.height_of(&first.text[1..]);
            return Ok(Parsed { phrase, start, height, is_parenthesised: false });
        } else if first.kind == TokenKind::Number || ["true", "false"].contains(&first.text) {
            return self.constant();
        } else if self.input.at_variable() {
            let name = self.input.variable()?;
            return self.build(start, Form::Identifier(name), []);
        }
        self.input.advance();
        match canonical(first.text) {
            "skip" => self.build(start, Form::Skip, []),
            "(" => self.parenthesised(start),
            word @ ("fst" | "snd") => {
                let pair = self.nested(Self::atom)?;
                self.build(start, if word == "fst" { Form::First } else { Form::Second }, [pair])
            }
            word @ ("if" | "while" | "loop" | "escape") => self.control(start, word),
            word @ ("newvar" | "let" | "letrec" | "\\") => self.binder(start, word),
            _ => Err(first.instead_of("a phrase")),
        }
    }

    fn parenthesised(&mut self, start: usize) -> Reading {
        let mut inner = self.nested(Self::sequence)?;
        if self.input.eat(",") {
            let second = self.nested(Self::sequence)?;
            inner = self.build(start, Form::Pair, [inner, second])?;
        }
        self.input.expect(")").map(|()| Parsed { start, is_parenthesised: true, ..inner })
    }

    /// A phrase up to a word that must follow it.
    fn until(&mut self, word: &str) -> Reading {
        let part = self.nested(Self::sequence)?;
        self.input.expect(word).map(|()| part)
    }

    /// The last part of a construct: as far right as it can reach, and then perhaps `end`.
    fn body(&mut self, ends_at_parenthesis: bool) -> Reading {
        let body = self.nested(|parser| match parser.operation(Precedence::Assign)? {
            first if first.is_parenthesised && ends_at_parenthesis => Ok(first),
            first => parser.sequence_from(first),
        })?;
        self.input.eat("end");
        Ok(body)
    }

    fn control(&mut self, start: usize, word: &str) -> Reading {
        match word {
            "if" => {
                let parts = [self.until("then")?, self.until("else")?, self.body(true)?];
                self.build(start, Form::If, parts)
            }
            "while" => {
                let parts = [self.until("do")?, self.body(true)?];
                self.build(start, Form::While, parts)
            }
            "loop" => self.body(true).and_then(|body| self.build(start, Form::Loop, [body])),
            _ => {
                let name = self.input.name("a name")?;
                self.input.expect("in")?;
                self.body(true).and_then(|body| self.build(start, Form::Escape(name), [body]))
            }
        }
    }

    fn annotation(&mut self, name: Var) -> Result<Type, InputError> {
        self.input.require(":", &format!("`:` and the type of {}", quoted(name)))?;
        Type::read(self.input)
    }

    fn binder(&mut self, start: usize, word: &str) -> Reading {
        let name = self.input.name("a name")?;
        let (form, separator) = match word {
            "newvar" => {
                self.input.eat(":");
                let data = DataType::named(self.next())
                    .ok_or_else(|| self.input.expected("`int`, `real` or `bool`"))?;
                self.input.advance();
                (Form::Newvar(name, data), "in")
            }
            "let" => (Form::Let(name), "be"),
            "letrec" => (Form::Letrec(name, self.annotation(name)?), "be"),
            _ => (Form::Lambda(name, self.annotation(name)?), "."),
        };
        self.input.expect(separator)?;
        if form.arity() == 1 {
            return self.body(false).and_then(|body| self.build(start, form, [body]));
        }
        let parts = [self.until("in")?, self.body(false)?];
        self.build(start, form, parts)
    }
}
