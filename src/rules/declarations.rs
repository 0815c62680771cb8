//! Reading the declarations of a rule file: sorts, primitives, judgments and rules.

use super::book::{
    Kind, Notation, Phrase, Piece, RuleBook, RuleDeclaration, RuleFiles, SortDeclaration,
};
use super::directives;
use super::line::{Line, lines};
use crate::base::{InputError, Token, quoted};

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
    pub(crate) fn read(files: RuleFiles<'_>) -> Result<RuleBook, InputError> {
        let mut book = RuleBook::default();
        for (name, text) in files {
            book.add_file(name, text).map_err(|error| error.in_text(text).in_file(*name))?;
        }
        Ok(book)
    }

    fn add_file(&mut self, file: &str, text: &str) -> Result<(), InputError> {
        let lines = lines(file, text);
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
                        let kind = Kind::Constructor(sort);
                        self.add_notation(constructor, name, kind, notation, None)?;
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
                self.add_directive(&block[0], &block[1..])?;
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
        let kind = Kind::Function(self.sort_named(sort.text, line)?);
        self.add_notation(line, name, kind, notation, None)
    }

    fn add_notation(
        &mut self,
        line: &Line<'_>,
        name: String,
        kind: Kind,
        tokens: &[Token<'_>],
        meaning: Option<Phrase>,
    ) -> Result<(), InputError> {
        if self.has_notation(&name) {
            return Err(line.error(format!("{} is declared twice", quoted(name))));
        }
        let piece = |token: &Token<'_>| match self.sort_of_metavariable(token.text) {
            Some(sort) => Piece::Hole(sort),
            None => Piece::Token(token.text.to_owned()),
        };
        let text = line.text[tokens[0].start..tokens[tokens.len() - 1].end()].to_owned();
        let holes = tokens.iter().filter(|token| self.is_metavariable(token.text));
        let is_coinductive = kind == Kind::Judgment { coinductive: true };
        self.notations.push(Notation {
            place: is_coinductive.then(|| line.place()),
            name,
            kind,
            text,
            pieces: tokens.iter().map(piece).collect(),
            parameters: holes.map(|token| token.text.to_owned()).collect(),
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
            let no_conclusion = || lines[bar].error("this rule has no conclusion");
            let below = lines.get(bar + 1).ok_or_else(no_conclusion)?;
            let premises = lines[..bar].iter().map(|line| self.statement(&line.tokens));
            let premises = premises.collect::<Result<_, _>>()?;
            let conclusion = self.statement(&below.tokens)?;
            if self.notations[conclusion.head()].name != judgment {
                return Err(below.error(format!("a rule here must conclude {}", quoted(judgment))));
            }
            let judgment = conclusion.head();
            if self.rules.iter().any(|rule| rule.judgment == judgment && rule.name == name) {
                return Err(lines[bar].error("this judgment has another rule of this name"));
            }
            self.rules.push(RuleDeclaration {
                name,
                judgment,
                premises,
                conclusion,
                written_premises: lines[..bar].iter().map(Line::written).collect(),
                written_conclusion: below.written(),
            });
            lines = &lines[bar + 2..];
        }
        Ok(())
    }
}
