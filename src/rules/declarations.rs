//! Reading a rule file, a line at a time.

use std::ops::Range;

use super::{
    Kind, Notation, Phrase, Piece, RuleBook, RuleDeclaration, SortDeclaration, directives,
};
use crate::base::{InputError, Lexicon, Numbers, ReadContext, Reader, Token, line_ranges, quoted};

const LEXICON: Lexicon = Lexicon::PLAIN;

/// A line that is neither blank nor a comment.
pub(super) struct Line<'a> {
    file: &'a str,
    /// The whole file.
    pub(super) text: &'a str,
    is_indented: bool,
    pub(super) tokens: Vec<Token<'a>>,
}

fn line<'a>(file: &'a str, text: &'a str, range: Range<usize>) -> Option<Line<'a>> {
    let tokens: Vec<Token<'a>> = LEXICON.tokens(&text[..range.end], range.start).collect();
    let is_indented = tokens.first()?.start > range.start;
    Some(Line { file, text, is_indented, tokens })
}

impl<'a> Line<'a> {
    pub(super) fn error(&self, message: impl Into<String>) -> InputError {
        InputError::new(message).at(self.tokens[0].start)
    }

    pub(super) fn end(&self) -> usize {
        self.tokens[self.tokens.len() - 1].end()
    }

    fn written(&self) -> String {
        self.text[self.tokens[0].start..self.end()].to_owned()
    }

    pub(super) fn with_margin(&self) -> String {
        self.text[..self.end()].rsplit('\n').next().unwrap_or_default().to_owned()
    }

    pub(super) fn is_bar(&self) -> bool {
        self.rule_name().is_some()
    }

    /// Reads `name:` after the first `skipped` tokens, and gives the name and the rest.
    fn named(&self, skipped: usize) -> Result<(String, &[Token<'a>]), InputError> {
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
    fn rule_name(&self) -> Option<Result<&'a str, InputError>> {
        let dashes = self.tokens.iter().take_while(|token| token.text == "-").count();
        (dashes >= 3).then(|| match &self.tokens[dashes..] {
            [name] => Ok(name.text),
            _ => Err(self.error("the line of a rule ends with the rule's name")),
        })
    }
}

/// The tokens before the word `separator`, and those after it if it is there.
fn split<'t, 'a>(
    tokens: &'t [Token<'a>],
    separator: &str,
) -> (&'t [Token<'a>], Option<&'t [Token<'a>]>) {
    match tokens.iter().skip(1).position(|token| token.text == separator) {
        Some(before) => (&tokens[..=before], Some(&tokens[before + 2..])),
        None => (tokens, None),
    }
}

impl RuleBook {
    pub(super) fn add_file(&mut self, file: &str, text: &str) -> Result<(), InputError> {
        let lines: Vec<Line<'_>> =
            line_ranges(text).filter_map(|range| line(file, text, range)).collect();
        // Sorts come first, so that they can mention each other.
        for line in lines.iter().filter(|line| !line.is_indented && line.tokens[0].text == "sort") {
            self.add_sort(line)?;
        }
        for block in lines.chunk_by(|_, next| next.is_indented) {
            let (head, body) = (&block[0], &block[1..]);
            match (head.is_indented, head.tokens[0].text, body.first()) {
                (true, ..) => return Err(head.error("a declaration starts at the left margin")),
                (_, "sort", _) => {
                    let sort = self.sort_named(&head.named(1)?.0, head)?;
                    for constructor in body {
                        let (name, notation) = constructor.named(0)?;
                        self.add_notation(
                            constructor,
                            name,
                            Kind::Constructor(sort),
                            notation,
                            None,
                        )?;
                    }
                }
                (_, "function" | "condition", Some(extra)) => {
                    return Err(extra.error("only a sort or a judgment has lines under it"));
                }
                (_, "function" | "condition", None) => self.add_primitive(head)?,
                (_, keyword @ ("inductive" | "coinductive"), _) => {
                    let (name, notation) = head.named(1)?;
                    let kind = Kind::Judgment { coinductive: keyword == "coinductive" };
                    self.add_notation(head, name, kind, notation, None)?;
                }
                (_, keyword, _) if directives::KEYWORDS.contains(&keyword) => {}
                _ => {
                    return Err(head.error("expected sort, function, condition, inductive, coinductive or a directive for Coq"));
                }
            }
        }
        // Rules come last, so that judgments can mention each other.
        for block in lines.chunk_by(|_, next| next.is_indented) {
            if block[0].tokens[0].text.ends_with("inductive") {
                self.add_rules(&block[0].named(1)?.0, &block[1..])?;
            } else if directives::KEYWORDS.contains(&block[0].tokens[0].text) {
                self.add_directive(file, &block[0], &block[1..])?;
            }
        }
        Ok(())
    }

    fn add_sort(&mut self, line: &Line<'_>) -> Result<(), InputError> {
        let (name, root) = line.named(1)?;
        let root = match root {
            [root] if root.text.chars().all(char::is_alphabetic) => root.text.to_owned(),
            _ => return Err(line.error("a sort has one metavariable, made of letters")),
        };
        if self.sorts.iter().any(|sort| sort.name == name || sort.root == root) {
            return Err(line.error("another sort has this name or this metavariable"));
        }
        self.sorts.push(SortDeclaration { name, root });
        Ok(())
    }

    pub(super) fn sort_named(&self, name: &str, line: &Line<'_>) -> Result<usize, InputError> {
        let index = self.sorts.iter().position(|sort| sort.name == name);
        index.ok_or_else(|| line.error(format!("there is no sort {}", quoted(name))))
    }

    /// `function name: notation gives sort`, or `condition name: notation [means statement]`.
    fn add_primitive(&mut self, line: &Line<'_>) -> Result<(), InputError> {
        let (name, rest) = line.named(1)?;
        if line.tokens[0].text == "condition" {
            let (notation, meaning) = split(rest, "means");
            let meaning = meaning
                .map(|tokens| self.statement(tokens).map_err(|e| e.at(line.tokens[0].start)));
            return self.add_notation(line, name, Kind::Condition, notation, meaning.transpose()?);
        }
        let (notation, Some([sort])) = split(rest, "gives") else {
            return Err(line.error("a function ends with `gives` and a sort"));
        };
        self.add_notation(
            line,
            name,
            Kind::Function(self.sort_named(sort.text, line)?),
            notation,
            None,
        )
    }

    fn add_notation(
        &mut self,
        line: &Line<'_>,
        name: String,
        kind: Kind,
        tokens: &[Token<'_>],
        meaning: Option<Phrase>,
    ) -> Result<(), InputError> {
        if self.notations.iter().any(|notation| notation.name == name) {
            return Err(line.error(format!("{} is declared twice", quoted(name))));
        }
        let piece = |token: &Token<'_>| match self.sort_of_metavariable(token.text) {
            Some(sort) => Piece::Hole(sort),
            None => Piece::Token(token.text.to_owned()),
        };
        let text = line.text[tokens[0].start..tokens[tokens.len() - 1].end()].to_owned();
        let is_coinductive = kind == Kind::Judgment { coinductive: true };
        self.notations.push(Notation {
            place: is_coinductive.then(|| line.error("").in_text(line.text).in_file(line.file)),
            name,
            kind,
            text,
            pieces: tokens.iter().map(piece).collect(),
            parameters: tokens
                .iter()
                .filter(|token| self.is_metavariable(token.text))
                .map(|token| token.text.to_owned())
                .collect(),
            meaning,
        });
        Ok(())
    }

    /// Rules are premises, a line of dashes with a name, and a conclusion.
    fn add_rules(&mut self, judgment: &str, mut lines: &[Line<'_>]) -> Result<(), InputError> {
        while let Some(first) = lines.first() {
            let bar = lines.iter().enumerate().find_map(|(at, line)| Some((at, line.rule_name()?)));
            let (bar, name) =
                bar.ok_or_else(|| first.error("this premise has no rule under it"))?;
            let name = name?.to_owned();
            let below = lines
                .get(bar + 1)
                .ok_or_else(|| lines[bar].error("this rule has no conclusion"))?;
            let premises = lines[..bar].iter().map(|line| self.statement(&line.tokens));
            let premises = premises.collect::<Result<_, _>>()?;
            let conclusion = self.statement(&below.tokens)?;
            let judgment = match conclusion {
                Phrase::Apply(index, _) if self.notations[index].name == judgment => index,
                _ => {
                    return Err(
                        below.error(format!("a rule here must conclude {}", quoted(judgment)))
                    );
                }
            };
            if self.rules.iter().any(|rule| rule.judgment == judgment && rule.name == name) {
                return Err(lines[bar].error("this judgment has another rule of this name"));
            }
            let (written_premises, written_conclusion) =
                (lines[..bar].iter().map(Line::written).collect(), below.written());
            self.rules.push(RuleDeclaration {
                name,
                judgment,
                premises,
                conclusion,
                written_premises,
                written_conclusion,
            });
            lines = &lines[bar + 2..];
        }
        Ok(())
    }
}
