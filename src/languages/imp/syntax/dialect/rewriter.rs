//! A position among the words of a text, and the canonical tokens written so far.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Dialect;
use super::closers::{Style, else_of_each_if};
use super::spelling::Word;
use crate::base::{InputError, ReadContext, Token, with_room};

pub(super) struct Rewritten<'a> {
    pub(super) tokens: Vec<Token<'a>>,
    pub(super) note: Option<String>,
}

pub(super) struct Rewriter<'a, 'w> {
    pub(super) text: &'a str,
    pub(super) words: &'w [Word<'a>],
    /// The position of the next word.
    pub(super) at: usize,
    pub(super) dialect: &'w Dialect,
    pub(super) style: Style,
    pub(super) else_of: FxHashMap<usize, usize>,
    pub(super) out: Rewritten<'a>,
    context: ReadContext,
    pub(super) depth: usize,
    pub(super) assigned: FxHashSet<&'a str>,
    pub(super) has_colon_equals: bool,
}

pub(super) type Done = Result<(), InputError>;

pub(super) fn rewrite<'a>(
    text: &'a str,
    words: &[Word<'a>],
    style: Style,
    dialect: &Dialect,
) -> Result<Rewritten<'a>, InputError> {
    let mut rewriter = Rewriter {
        text,
        words,
        at: 0,
        dialect,
        style,
        else_of: if style.closes_if { FxHashMap::default() } else { else_of_each_if(words, style) },
        out: Rewritten { tokens: Vec::with_capacity(words.len()), note: None },
        context: ReadContext::for_program(dialect.numbers),
        depth: 0,
        assigned: FxHashSet::default(),
        has_colon_equals: words.iter().any(|word| word.is(":=")),
    };
    rewriter.file().map(|()| rewriter.out)
}

impl<'a> Rewriter<'a, '_> {
    /// The word so many after the next, or the end.
    pub(super) fn ahead(&self, count: usize) -> Word<'a> {
        self.words[(self.at + count).min(self.words.len() - 1)]
    }

    pub(super) fn next(&self) -> Word<'a> {
        self.ahead(0)
    }

    pub(super) fn skip(&mut self, text: &str) -> bool {
        let found = self.next().is(text);
        self.at += usize::from(found);
        found
    }

    pub(super) fn copy(&mut self) {
        self.out.tokens.push(self.next().token);
        self.at += 1;
    }

    /// Writes a token that the text need not have, at the place of the next word.
    pub(super) fn write(&mut self, text: &'static str) {
        self.out.tokens.push(self.next().token.spelled(text));
    }

    pub(super) fn expected(&self, what: &str) -> InputError {
        self.next().token.instead_of(what)
    }

    pub(super) fn copy_expected(&mut self, text: &str, what: &str) -> Done {
        if !self.next().is(text) {
            return Err(self.expected(what));
        }
        self.copy();
        Ok(())
    }

    pub(super) fn nested(&mut self, mut rewrite: impl FnMut(&mut Self) -> Done) -> Done {
        self.descend_with(&mut rewrite)
    }

    fn descend_with(&mut self, rewrite: &mut dyn FnMut(&mut Self) -> Done) -> Done {
        self.context.descend().map_err(|error| error.at(self.next().token.start))?;
        self.depth += 1;
        with_room(|| rewrite(self))?;
        self.depth -= 1;
        self.context.ascend();
        Ok(())
    }
}
