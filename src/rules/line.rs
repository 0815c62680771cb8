//! The lines of a rule file, as tokens.

use crate::base::{InputError, Lexicon, Numbers, ReadContext, Reader, Token, line_ranges};

const LEXICON: Lexicon = Lexicon::PLAIN;

/// A line that is neither blank nor a comment.
pub(super) struct Line<'a> {
    file: &'a str,
    /// The whole file.
    pub(super) text: &'a str,
    pub(super) is_indented: bool,
    pub(super) tokens: Vec<Token<'a>>,
}

pub(super) fn lines<'a>(file: &'a str, text: &'a str) -> Vec<Line<'a>> {
    let lines = line_ranges(text).filter_map(|range| {
        let tokens: Vec<_> = LEXICON.tokens(&text[..range.end], range.start).collect();
        let is_indented = tokens.first()?.start > range.start;
        Some(Line { file, text, is_indented, tokens })
    });
    lines.collect()
}

impl<'a> Line<'a> {
    pub(super) fn error(&self, message: impl Into<String>) -> InputError {
        InputError::new(message).at(self.tokens[0].start)
    }

    /// An error here with no message yet, for a fault that shows only when Coq is written.
    pub(super) fn place(&self) -> InputError {
        self.error("").in_text(self.text).in_file(self.file)
    }

    pub(super) fn end(&self) -> usize {
        self.tokens[self.tokens.len() - 1].end()
    }

    pub(super) fn written(&self) -> String {
        self.text[self.tokens[0].start..self.end()].to_owned()
    }

    pub(super) fn with_margin(&self) -> String {
        self.text[..self.end()].rsplit('\n').next().unwrap_or_default().to_owned()
    }

    pub(super) fn is_bar(&self) -> bool {
        self.rule_name().is_some()
    }

    /// Reads `name:` after the first `skipped` tokens, and gives the name and the rest.
    pub(super) fn named(&self, skipped: usize) -> Result<(String, &[Token<'a>]), InputError> {
        let from = if skipped == 0 { self.tokens[0].start } else { self.tokens[skipped - 1].end() };
        let mut context = ReadContext::for_program(Numbers::Nat);
        let mut input = Reader::new(self.text, from..self.end(), &LEXICON, &mut context);
        let name = input.word("a name")?.to_owned();
        input.expect(":")?;
        if input.at_end() {
            Err(input.expected("a notation"))
        } else {
            Ok((name, &self.tokens[skipped + 2..]))
        }
    }

    /// The name on a line of three or more dashes.
    pub(super) fn rule_name(&self) -> Option<Result<&'a str, InputError>> {
        let dashes = self.tokens.iter().take_while(|token| token.text == "-").count();
        (dashes >= 3).then(|| match &self.tokens[dashes..] {
            [name] => Ok(name.text),
            _ => Err(self.error("the line of a rule ends with the rule's name")),
        })
    }
}
