//! Splitting text into tokens, for every parser.

use std::ops::Range;

use super::{InputError, Num, Scope, Var, quoted};

/// What a language's text looks like. Any other character is a symbol by itself.
pub(crate) struct Lexicon {
    /// Symbols of several characters, each before its own prefixes.
    pub(crate) symbols: &'static [&'static str],
    /// Words that cannot name a variable.
    pub(crate) keywords: &'static [&'static str],
    pub(crate) line_comments: &'static [&'static str],
    /// The two brackets of a comment that nests.
    pub(crate) block_comment: Option<(&'static str, &'static str)>,
}

/// The arrows of judgments, which are tokens in every language.
const ARROWS: &[&str] = &["-->*", "-->", "==>", "|-"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Word,
    Number,
    Symbol,
    /// `$name`, which stands for a term defined earlier.
    Abbreviation,
    UnclosedComment,
    End,
}

#[derive(Clone, Copy)]
pub(crate) struct Token<'a> {
    pub(crate) kind: Kind,
    pub(crate) text: &'a str,
    pub(crate) start: usize,
}

impl Token<'_> {
    pub(crate) fn end(&self) -> usize {
        self.start + self.text.len()
    }
}

fn is_word_part(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '\''
}

impl Lexicon {
    /// Whether `text` is exactly one word that can name a variable.
    pub(crate) fn variable(&self, text: &str) -> Result<Var, InputError> {
        let token = self.token(text, 0);
        if token.kind == Kind::Word && token.text == text && !self.keywords.contains(&text) {
            Ok(Var::new(text))
        } else {
            Err(InputError::new(format!("{} cannot name a variable", quoted(text))))
        }
    }

    /// The first token of `text` at or after `from`.
    pub(crate) fn token<'a>(&self, text: &'a str, from: usize) -> Token<'a> {
        let mut rest = text[from..].trim_start();
        while let Some(length) = self.comment_length(rest) {
            rest = rest[length..].trim_start();
        }
        let word = |text: &str| text.find(|c| !is_word_part(c)).unwrap_or(text.len());
        let (kind, length) = match (rest.chars().next(), self.block_comment) {
            // An error at the end points just after the last token, not at a blank line.
            (None, _) => return Token { kind: Kind::End, text: "", start: from },
            (_, Some((open, _))) if rest.starts_with(open) => (Kind::UnclosedComment, open.len()),
            (Some('0'..='9'), _) => (Kind::Number, word(rest)),
            (Some('$'), _) if word(&rest[1..]) > 0 => (Kind::Abbreviation, 1 + word(&rest[1..])),
            (Some('λ'), _) if self.symbols.contains(&"λ") => (Kind::Symbol, 'λ'.len_utf8()),
            (Some(c), _) if c.is_alphabetic() || c == '_' => (Kind::Word, word(rest)),
            (Some(c), _) => {
                let long = ARROWS.iter().chain(self.symbols).find(|s| rest.starts_with(**s));
                (Kind::Symbol, long.map_or(c.len_utf8(), |symbol| symbol.len()))
            }
        };
        Token { kind, text: &rest[..length], start: text.len() - rest.len() }
    }

    /// The tokens of `text` from `from` on.
    pub(crate) fn tokens<'a>(&self, text: &'a str, from: usize) -> impl Iterator<Item = Token<'a>> {
        std::iter::successors(Some(self.token(text, from)), |last| {
            Some(self.token(text, last.end()))
        })
        .take_while(|token| token.kind != Kind::End)
    }

    /// The length of the whole comment that `text` starts with.
    fn comment_length(&self, text: &str) -> Option<usize> {
        if self.line_comments.iter().any(|start| text.starts_with(start)) {
            return Some(text.find(['\n', '\r']).unwrap_or(text.len()));
        }
        let (open, close) = self.block_comment?;
        let (mut rest, mut depth) = (text.strip_prefix(open)?, 1);
        while depth > 0 {
            if let Some(after) = rest.strip_prefix(close) {
                (rest, depth) = (after, depth - 1);
            } else if let Some(after) = rest.strip_prefix(open) {
                (rest, depth) = (after, depth + 1);
            } else {
                rest = &rest[rest.chars().next()?.len_utf8()..];
            }
        }
        Some(text.len() - rest.len())
    }
}

/// A position in a text, with one token of lookahead.
pub(crate) struct Reader<'a> {
    text: &'a str,
    lexicon: &'static Lexicon,
    token: Token<'a>,
    pub(crate) scope: &'a mut Scope,
}

/// Reads the whole of `text` with `read`.
pub(crate) fn read_all<T>(
    text: &str,
    lexicon: &'static Lexicon,
    scope: &mut Scope,
    read: impl FnOnce(&mut Reader<'_>) -> Result<T, InputError>,
) -> Result<T, InputError> {
    Reader::new(text, 0..text.len(), lexicon, scope).all(read).map_err(|error| error.in_text(text))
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
        scope: &'a mut Scope,
    ) -> Reader<'a> {
        let text = &text[..part.end];
        Reader { text, lexicon, token: lexicon.token(text, part.start), scope }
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
        self.lexicon.token(self.text, self.token.end())
    }

    pub(crate) fn advance(&mut self) -> Token<'a> {
        let next = self.peek_second();
        std::mem::replace(&mut self.token, next)
    }

    /// Goes back to a token seen earlier.
    pub(crate) fn rewind(&mut self, to: Token<'a>) {
        self.token = to;
    }

    pub(crate) fn at_end(&self) -> bool {
        self.token.kind == Kind::End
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

    pub(crate) fn word(&mut self, what: &str) -> Result<&'a str, InputError> {
        match self.token.kind {
            Kind::Word => Ok(self.advance().text),
            _ => Err(self.expected(what)),
        }
    }

    pub(crate) fn at_variable(&self) -> bool {
        self.token.kind == Kind::Word && !self.lexicon.keywords.contains(&self.token.text)
    }

    pub(crate) fn variable(&mut self) -> Result<Var, InputError> {
        if self.at_variable() {
            Ok(Var::new(self.advance().text))
        } else {
            Err(self.expected("a variable"))
        }
    }

    /// A whole number of either sign.
    pub(crate) fn integer(&mut self) -> Result<Num, InputError> {
        let negative = self.eat("-");
        if self.token.kind != Kind::Number {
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
        self.scope.admit(number).map_err(|error| error.at(start))
    }

    /// A position, an offset or a count.
    pub(crate) fn index(&mut self) -> Result<usize, InputError> {
        let start = self.token.start;
        super::term::index_of(&self.integer()?).map_err(|error| error.at(start))
    }

    /// Items with `separator` between them, up to and including `close`.
    pub(crate) fn list<T>(
        &mut self,
        separator: &str,
        close: &str,
        mut item: impl FnMut(&mut Self) -> Result<T, InputError>,
    ) -> Result<Vec<T>, InputError> {
        let mut items = Vec::new();
        while !self.eat(close) {
            if !items.is_empty() && !self.eat(separator) {
                return Err(self.expected(&format!("`{separator}` or `{close}`")));
            }
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// The term that the next token stands for, if it is an abbreviation.
    pub(crate) fn abbreviation<T: Clone + 'static>(&mut self) -> Result<Option<T>, InputError> {
        if self.token.kind != Kind::Abbreviation {
            return Ok(None);
        }
        let term = self.scope.lookup(&self.token.text[1..]).map_err(|e| e.at(self.token.start))?;
        self.advance();
        Ok(Some(term))
    }

    /// The term that the next token, an abbreviation, stands for, if nothing recurses into it.
    pub(crate) fn flat_abbreviation<T: Clone + 'static>(&mut self) -> Result<T, InputError> {
        let name = self.advance();
        self.scope.lookup_flat(&name.text[1..]).map_err(|error| error.at(name.start))
    }

    /// Reads a part that lies one level deeper.
    pub(crate) fn nested<T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Result<T, InputError>,
    ) -> Result<T, InputError> {
        self.scope.descend().map_err(|error| error.at(self.token.start))?;
        let part = read(self);
        self.scope.ascend();
        part
    }

    /// An error at the next token.
    pub(crate) fn error(&self, message: impl Into<String>) -> InputError {
        InputError::new(message).at(self.token.start)
    }

    pub(crate) fn expected(&self, what: &str) -> InputError {
        self.error(match self.token.kind {
            Kind::UnclosedComment => "this comment is never closed".to_owned(),
            Kind::End => format!("expected {what}, but the text ends here"),
            _ => format!("expected {what}, found {}", quoted(self.token.text)),
        })
    }
}
