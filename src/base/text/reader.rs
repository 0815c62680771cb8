//! A position among tokens, and what every parser asks of it.

use std::ops::Range;

use crate::base::{
    InputError, Lexicon, Num, ReadContext, Token, TokenKind, Var, column_after, quoted, with_room,
};

/// A position in a text, with one token of lookahead.
pub(crate) struct Reader<'a> {
    text: &'a str,
    lexicon: &'static Lexicon,
    token: Token<'a>,
    /// The tokens after `token`, if the text has been rewritten. A parser of such tokens never goes back.
    rewritten: Option<&'a [Token<'a>]>,
    pub(crate) context: &'a mut ReadContext,
}

/// Reads the whole of `text` with `read`.
pub(crate) fn read_all<T>(
    text: &str,
    lexicon: &'static Lexicon,
    context: &mut ReadContext,
    read: impl FnOnce(&mut Reader<'_>) -> Result<T, InputError>,
) -> Result<T, InputError> {
    match Reader::new(text, 0..text.len(), lexicon, context).all(read) {
        Err(error) => Err(error.in_text(text)),
        read => read,
    }
}

/// A number as a position, an offset or a count.
pub(crate) fn index_of(number: &Num) -> Result<usize, InputError> {
    let index = number.to_i64().and_then(|n| usize::try_from(n).ok());
    index.ok_or_else(|| {
        InputError::new(format!("{} is out of range for a position or an offset", quoted(number)))
    })
}

/// The byte range of each line of `text`.
pub(crate) fn line_ranges(text: &str) -> impl Iterator<Item = Range<usize>> {
    text.split_inclusive('\n').scan(0, |start, line| {
        let range = *start..*start + line.trim_end_matches(['\n', '\r']).len();
        *start += line.len();
        Some(range)
    })
}

impl<'a> Reader<'a> {
    /// A reader of one part of `text`, whose errors have offsets in the whole.
    pub(crate) fn new(
        text: &'a str,
        part: Range<usize>,
        lexicon: &'static Lexicon,
        context: &'a mut ReadContext,
    ) -> Reader<'a> {
        let text = &text[..part.end];
        Reader { text, lexicon, token: lexicon.token(text, part.start), rewritten: None, context }
    }

    /// A reader of what `text` has been rewritten into, which is at least its end.
    pub(crate) fn of_tokens(
        text: &'a str,
        tokens: &'a [Token<'a>],
        lexicon: &'static Lexicon,
        context: &'a mut ReadContext,
    ) -> Reader<'a> {
        Reader { text, lexicon, token: tokens[0], rewritten: Some(&tokens[1..]), context }
    }

    /// Reads all that is left with `read`.
    pub(crate) fn all<T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Result<T, InputError>,
    ) -> Result<T, InputError> {
        let value = read(self)?;
        if self.at_end() { Ok(value) } else { Err(self.expected("nothing more")) }
    }

    pub(crate) fn peek(&self) -> Token<'a> {
        self.token
    }

    /// The text from the next token on.
    pub(crate) fn rest(&self) -> &'a str {
        &self.text[self.token.start..]
    }

    /// Goes on after the first `length` bytes of [`Reader::rest`], for a token of several parts.
    pub(crate) fn skip(&mut self, length: usize) {
        self.token = self.lexicon.token(self.text, self.token.start + length);
    }

    pub(crate) fn peek_second(&self) -> Token<'a> {
        match self.rewritten {
            Some(after) => after.first().copied().unwrap_or(self.token),
            None => self.lexicon.token(self.text, self.token.end()),
        }
    }

    pub(crate) fn advance(&mut self) -> Token<'a> {
        let next = self.peek_second();
        self.rewritten.as_mut().map(<[_]>::split_off_first);
        std::mem::replace(&mut self.token, next)
    }

    /// Goes back to a token seen earlier.
    pub(crate) fn rewind(&mut self, to: Token<'a>) {
        self.token = to;
    }

    /// Whether only blanks come before the next token on its line.
    pub(crate) fn starts_line(&self) -> bool {
        self.text[..self.token.start].trim_end_matches([' ', '\t']).ends_with(['\n', '\r'])
    }

    /// Whether the next token of a canonical text starts a line, to the right of an earlier one.
    pub(crate) fn is_indented_from(&self, earlier: Token<'_>) -> bool {
        let column = |token: Token<'_>| {
            column_after(0, self.text[..token.start].rsplit('\n').next().unwrap_or_default(), 8)
        };
        self.rewritten.is_none() && self.starts_line() && column(self.token) > column(earlier)
    }

    /// Whether the next token is at the very start of a line.
    pub(crate) fn at_margin(&self) -> bool {
        self.text[..self.token.start].ends_with('\n')
    }

    pub(crate) fn at_end(&self) -> bool {
        self.token.kind == TokenKind::End
    }

    pub(crate) fn is(&self, text: &str) -> bool {
        self.token.text == text
    }

    /// Takes the next token if it is `text`.
    pub(crate) fn eat(&mut self, text: &str) -> bool {
        let found = self.is(text);
        if found {
            self.advance();
        }
        found
    }

    /// Takes the tokens of `phrase`, however they are spaced.
    pub(crate) fn expect(&mut self, phrase: &str) -> Result<(), InputError> {
        self.lexicon.tokens(phrase, 0).try_for_each(|wanted| match self.eat(wanted.text) {
            true => Ok(()),
            false => Err(self.expected(&quoted(wanted.text))),
        })
    }

    /// Takes the token `text`, or else gives the error that `what` was expected.
    pub(crate) fn require(&mut self, text: &str, what: &str) -> Result<(), InputError> {
        if self.eat(text) { Ok(()) } else { Err(self.expected(what)) }
    }

    pub(crate) fn word(&mut self, what: &str) -> Result<&'a str, InputError> {
        match self.token.kind {
            TokenKind::Word => Ok(self.advance().text),
            _ => Err(self.expected(what)),
        }
    }

    pub(crate) fn at_variable(&self) -> bool {
        self.token.kind == TokenKind::Word && !self.lexicon.keywords.contains(&self.token.text)
    }

    pub(crate) fn variable(&mut self) -> Result<Var, InputError> {
        self.name("a variable")
    }

    /// A word that is not a keyword, or else the error that `what` was expected.
    pub(crate) fn name(&mut self, what: &str) -> Result<Var, InputError> {
        if self.at_variable() {
            Ok(Var::new(self.advance().text))
        } else {
            Err(self.expected(what))
        }
    }

    /// A whole number of either sign.
    pub(crate) fn integer(&mut self) -> Result<Num, InputError> {
        let negative = self.eat("-");
        if self.token.kind != TokenKind::Number {
            return Err(self.expected("a number"));
        }
        let digits = self.advance();
        let magnitude = digits.text.parse::<Num>().map_err(|error| error.at(digits.start))?;
        Ok(if negative { -&magnitude } else { magnitude })
    }

    /// A number of the domain in force.
    pub(crate) fn number(&mut self) -> Result<Num, InputError> {
        let start = self.token.start;
        let number = self.integer()?;
        self.context.admit(number).map_err(|error| error.at(start))
    }

    /// A position, an offset or a count.
    pub(crate) fn index(&mut self) -> Result<usize, InputError> {
        let start = self.token.start;
        index_of(&self.integer()?).map_err(|error| error.at(start))
    }

    /// Items with `separator` between them, up to and including `close`.
    pub(crate) fn list<T>(
        &mut self,
        separator: &str,
        close: &str,
        mut item: impl FnMut(&mut Self) -> Result<T, InputError>,
    ) -> Result<Vec<T>, InputError> {
        let mut items = Vec::new();
        while self.has_item(items.is_empty(), separator, close)? {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// Takes what comes before the next item of a list, or else what closes the list.
    fn has_item(
        &mut self,
        is_first: bool,
        separator: &str,
        close: &str,
    ) -> Result<bool, InputError> {
        if self.eat(close) {
            Ok(false)
        } else if is_first || self.eat(separator) {
            Ok(true)
        } else {
            Err(self.expected(&format!("`{separator}` or `{close}`")))
        }
    }

    /// Counts a node that has `height` levels under it toward the limits on size and nesting.
    pub(crate) fn reach(&mut self, height: usize) -> Result<(), InputError> {
        self.context.reach(height).map_err(|error| error.at(self.token.start))
    }

    /// Takes the first token of an instruction, which counts toward the limit on size.
    pub(crate) fn mnemonic(&mut self) -> Result<Token<'a>, InputError> {
        self.reach(0).map(|()| self.advance())
    }

    /// The term that the next token stands for, if it is an abbreviation.
    pub(crate) fn abbreviation<T: Clone + 'static>(&mut self) -> Result<Option<T>, InputError> {
        if self.token.kind != TokenKind::Abbreviation {
            return Ok(None);
        }
        let term =
            self.context.lookup(&self.token.text[1..]).map_err(|e| e.at(self.token.start))?;
        self.advance();
        Ok(Some(term))
    }

    /// The term that the next token, an abbreviation, stands for, if nothing recurses into it.
    pub(crate) fn flat_abbreviation<T: Clone + 'static>(&mut self) -> Result<T, InputError> {
        let name = self.advance();
        self.context.lookup_flat(&name.text[1..]).map_err(|error| error.at(name.start))
    }

    /// Reads a part that lies one level deeper.
    pub(crate) fn nested<T>(
        &mut self,
        mut read: impl FnMut(&mut Self) -> Result<T, InputError>,
    ) -> Result<T, InputError> {
        self.descend_with(&mut read)
    }

    /// Compiled once for each kind of part, and not for each caller.
    fn descend_with<T>(
        &mut self,
        read: &mut dyn FnMut(&mut Self) -> Result<T, InputError>,
    ) -> Result<T, InputError> {
        self.context.descend().map_err(|error| error.at(self.token.start))?;
        let part = with_room(|| read(self));
        self.context.ascend();
        part
    }

    /// An error at the next token.
    pub(crate) fn error(&self, message: impl Into<String>) -> InputError {
        InputError::new(message).at(self.token.start)
    }

    pub(crate) fn expected(&self, what: &str) -> InputError {
        self.token.instead_of(what)
    }
}
