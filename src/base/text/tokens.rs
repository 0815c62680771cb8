//! Splitting text into tokens, for every parser.

use crate::base::{InputError, Var, quoted};

/// What a language's text looks like. Any other character is a symbol by itself.
pub(crate) struct Lexicon {
    /// Symbols of several characters, each before its own prefixes.
    pub(crate) symbols: &'static [&'static str],
    /// Words that cannot name a variable.
    pub(crate) keywords: &'static [&'static str],
    pub(crate) line_comments: &'static [&'static str],
    /// The two brackets of each kind of comment. Only `(* *)` nests.
    pub(crate) block_comments: &'static [(&'static str, &'static str)],
}

/// The arrows of judgments, which are tokens in every language.
const ARROWS: &[&str] = &["-->*", "-->", "==>", "|-"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum TokenKind {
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
    pub(crate) kind: TokenKind,
    pub(crate) text: &'a str,
    pub(crate) start: usize,
}

/// The most tokens of a text that is rewritten before it is parsed.
const MAX_REWRITTEN: usize = 8_000_000;

impl Token<'_> {
    /// Another token at the same place.
    pub(crate) fn spelled(&self, text: &'static str) -> Token<'static> {
        let kind = match text.chars().next() {
            Some('0'..='9') => TokenKind::Number,
            Some('a'..='z') => TokenKind::Word,
            _ => TokenKind::Symbol,
        };
        Token { kind, text, start: self.start }
    }

    /// Checks that a text with so many tokens before this one can be rewritten.
    pub(crate) fn require_room(&self, before: usize) -> Result<(), InputError> {
        match before < MAX_REWRITTEN {
            true => Ok(()),
            false => Err(self.error("this program is too large: it has over 8 million tokens")),
        }
    }

    /// An error that points at this token.
    pub(crate) fn error(&self, message: impl Into<String>) -> InputError {
        InputError::new(message).at(self.start)
    }

    /// The error of finding this where `what` belongs.
    pub(crate) fn instead_of(&self, what: &str) -> InputError {
        let message = match self.kind {
            TokenKind::UnclosedComment => "this comment is never closed".to_owned(),
            TokenKind::End => format!("expected {what}, but the text ends here"),
            _ => format!("expected {what}, found {}", quoted(self.text)),
        };
        self.error(message)
    }

    pub(crate) fn end(&self) -> usize {
        self.start + self.text.len()
    }
}

/// Editors leave byte-order marks and zero-width spaces that nobody can see.
fn is_blank(c: char) -> bool {
    c.is_whitespace() || c == '\u{FEFF}' || c == '\u{200B}'
}

fn is_word_part(c: char) -> bool {
    c.is_alphanumeric() && !is_exponent(c) || c == '_' || c == '\''
}

/// `x²` is a power to any reader, so it must not pass for a name.
pub(crate) fn is_exponent(c: char) -> bool {
    matches!(c, '¹' | '²' | '³' | '⁰' | 'ⁱ' | '⁴'..='⁹' | 'ⁿ')
}

impl Lexicon {
    /// Words, numbers, single symbols and `//` comments.
    pub(crate) const PLAIN: Lexicon =
        Lexicon { symbols: &[], keywords: &[], line_comments: &["//"], block_comments: &[] };

    /// This lexicon with the comments that listings of machine code may have.
    pub(crate) const fn for_listings(self) -> Lexicon {
        let block_comments = &[("(*", "*)"), ("/*", "*/")];
        Lexicon { line_comments: &["//", "#"], block_comments, ..self }
    }

    /// Whether `text` is exactly one word that can name a variable.
    pub(crate) fn variable(&self, text: &str) -> Result<Var, InputError> {
        let token = self.token(text, 0);
        if token.kind == TokenKind::Word && token.text == text && !self.keywords.contains(&text) {
            Ok(Var::new(text))
        } else {
            Err(InputError::new(format!("{} cannot name a variable", quoted(text))))
        }
    }

    /// The first token of `text` at or after `from`.
    pub(crate) fn token<'a>(&self, text: &'a str, from: usize) -> Token<'a> {
        let mut rest = text[from..].trim_start_matches(is_blank);
        while let Some(length) = self.comment_length(rest) {
            rest = rest[length..].trim_start_matches(is_blank);
        }
        let word = |text: &str| text.find(|c| !is_word_part(c)).unwrap_or(text.len());
        let (kind, length) = match (rest.chars().next(), self.block_comment(rest)) {
            // An error at the end points just after the last token, not at a blank line.
            (None, _) => return Token { kind: TokenKind::End, text: "", start: from },
            (_, Some(_)) => (TokenKind::UnclosedComment, rest.len()),
            (Some('0'..='9'), _) => (TokenKind::Number, word(rest)),
            (Some('$'), _) if word(&rest[1..]) > 0 => {
                (TokenKind::Abbreviation, 1 + word(&rest[1..]))
            }
            (Some('λ' | 'μ'), _) if self.symbols.contains(&&rest[..2]) => (TokenKind::Symbol, 2),
            (Some(c), _) if c.is_alphabetic() && !is_exponent(c) || c == '_' => {
                (TokenKind::Word, word(rest))
            }
            (Some(c), _) => {
                let long = ARROWS.iter().chain(self.symbols).find(|s| opens(rest, s));
                (TokenKind::Symbol, long.map_or(c.len_utf8(), |symbol| symbol.len()))
            }
        };
        Token { kind, text: &rest[..length], start: text.len() - rest.len() }
    }

    /// The tokens of `text` from `from` on.
    pub(crate) fn tokens<'a>(&self, text: &'a str, from: usize) -> impl Iterator<Item = Token<'a>> {
        std::iter::successors(Some(self.token(text, from)), |last| {
            Some(self.token(text, last.end()))
        })
        .take_while(|token| token.kind != TokenKind::End)
    }

    fn block_comment(&self, text: &str) -> Option<(&'static str, &'static str)> {
        self.block_comments.iter().copied().find(|(open, _)| opens(text, open))
    }

    /// The length of the whole comment that `text` starts with.
    fn comment_length(&self, text: &str) -> Option<usize> {
        if self.line_comments.iter().any(|start| opens(text, start)) {
            return Some(text.find(['\n', '\r']).unwrap_or(text.len()));
        }
        let (open, close) = self.block_comment(text)?;
        let (mut rest, mut depth) = (text.strip_prefix(open)?, 1);
        while depth > 0 {
            if let Some(after) = rest.strip_prefix(close) {
                (rest, depth) = (after, depth - 1);
            } else if let Some(after) = rest.strip_prefix(open).filter(|_| open == "(*") {
                (rest, depth) = (after, depth + 1);
            } else {
                rest = &rest[rest.chars().next()?.len_utf8()..];
            }
        }
        Some(text.len() - rest.len())
    }
}

/// `str::starts_with`, but quick to say no: every token is tried against every symbol.
fn opens(text: &str, start: &str) -> bool {
    text.as_bytes().first() == start.as_bytes().first() && text.starts_with(start)
}
