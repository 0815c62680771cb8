//! The words and symbols that a language is known to have: its sample's, and those found so far.

use std::collections::BTreeSet;

use crate::base::TokenKind;
use crate::imp::syntax::dialect::{LEXICON, is_keyword, spellings};

/// A sample has few spellings that the tables lack. A long one should not multiply the runs.
const MAX_STRANGE: usize = 12;

/// A sample may well lack these only because it has no use for them.
const ALMOST_UNIVERSAL: [&str; 5] = ["if", "then", "else", "while", "do"];

#[derive(Default)]
pub(super) struct Vocabulary {
    /// The text of the sample, without its lines of comment.
    text: String,
    /// Its tokens in order.
    sample: Vec<String>,
    known: BTreeSet<String>,
}

pub(super) fn is_word(token: &str) -> bool {
    token.starts_with(char::is_alphabetic)
}

fn is_operator(token: &str) -> bool {
    !token.contains(|c: char| c.is_alphanumeric() || "_()[]{};,\"'".contains(c))
}

/// As the dialect reader splits a text, but symbols that touch are one, so that `<-` is seen.
fn tokens(text: &str) -> Vec<String> {
    let (mut tokens, mut end) = (Vec::<String>::new(), 0);
    for token in LEXICON.tokens(text, 0).filter(|token| token.kind != TokenKind::UnclosedComment) {
        match tokens.last_mut() {
            Some(last) if token.start == end && is_operator(last) && is_operator(token.text) => {
                last.push_str(token.text);
            }
            _ => tokens.push(token.text.to_owned()),
        }
        end = token.end();
    }
    tokens
}

/// The tokens of a template, without its holes and its parentheses.
pub(super) fn tokens_of_template(template: &str) -> Vec<String> {
    let (mut text, mut rest) = (String::new(), template);
    while let Some((before, after)) = rest.split_once('{') {
        let hole = after.split_once('}').filter(|(name, _)| {
            !name.is_empty() && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
        });
        text = text + before + if hole.is_some() { " " } else { "{" };
        rest = hole.map_or(after, |(_, after)| after);
    }
    tokens(&(text + rest).replace(['(', ')'], " "))
}

impl Vocabulary {
    pub(super) fn of_sample(text: &str) -> Vocabulary {
        let is_comment =
            |line: &&str| ["#", "--", "%"].iter().any(|start| line.trim_start().starts_with(start));
        let text = Vec::from_iter(text.lines().filter(|line| !is_comment(line))).join("\n");
        let sample = tokens(&text);
        Vocabulary { known: sample.iter().cloned().collect(), sample, text }
    }

    pub(super) fn learn(&mut self, template: &str) {
        self.known.extend(tokens_of_template(template));
    }

    pub(super) fn has(&self, token: &str) -> bool {
        self.known.contains(token)
    }

    pub(super) fn has_sample(&self) -> bool {
        !self.sample.is_empty()
    }

    /// How many tokens of a template the language is not known to have.
    pub(super) fn novelty(&self, template: &str) -> usize {
        let is_expected =
            |token: &str| ALMOST_UNIVERSAL.contains(&token) || token == "end" && !self.has_sample();
        let tokens = BTreeSet::from_iter(tokens_of_template(template));
        tokens.difference(&self.known).filter(|token| !is_expected(token)).count()
    }

    /// The dialect reader's spellings of a keyword or symbol, and then `others`, and then the
    /// words in capitals. One outside ASCII is tried only if the sample has it.
    pub(super) fn spellings(
        &self,
        canonical: &'static str,
        others: &[&'static str],
    ) -> Vec<String> {
        let mut all = Vec::from_iter(
            spellings(canonical).iter().chain(others).map(|text| (*text).to_owned()),
        );
        all.retain(|text| text.is_ascii() || self.has(text));
        if self.keywords().any(|word| word.len() > 1 && *word == word.to_uppercase()) {
            let words = all.iter().filter(|text| is_word(text));
            all.extend(Vec::from_iter(words.map(|word| word.to_uppercase())));
        }
        all
    }

    fn keywords(&self) -> impl Iterator<Item = &String> {
        self.known.iter().filter(|token| is_word(token) && is_keyword(token))
    }

    /// The position of the sample's first sign of assignment.
    fn first_assignment(&self) -> Option<usize> {
        let assigns =
            |pair: &[String]| is_word(&pair[0]) && is_operator(&pair[1]) && pair[1] != ":";
        self.sample.windows(2).position(assigns).map(|position| position + 1)
    }

    pub(super) fn assignment_sign(&self) -> Option<&str> {
        self.first_assignment().map(|position| &*self.sample[position])
    }

    /// The words that the sample assigns.
    pub(super) fn variables(&self) -> BTreeSet<&str> {
        let assignments =
            self.sample.windows(2).filter(|pair| Some(&*pair[1]) == self.assignment_sign());
        assignments.map(|pair| &*pair[0]).filter(|word| is_word(word)).collect()
    }

    /// The sample's other words, in order and with repeats.
    pub(super) fn phrasing(&self) -> Vec<&str> {
        let variables = self.variables();
        let words = self.sample.iter().map(String::as_str);
        words.filter(|word| is_word(word) && word.len() > 1 && !variables.contains(word)).collect()
    }

    /// The sample's words that are neither variables nor keywords of a known dialect.
    pub(super) fn strange_words(&self) -> Vec<&str> {
        first_few(self.phrasing().into_iter().filter(|word| !is_keyword(word)))
    }

    /// The same, and its symbols that no known dialect has.
    pub(super) fn strange_operators(&self) -> Vec<&str> {
        const USUAL: [&str; 15] =
            [":=", "=", "<>", "<", "<=", ">", ">=", "~", "&&", "||", "+", "-", "*", "/", "%"];
        let is_usual = |symbol: &str| USUAL.iter().any(|usual| spellings(usual).contains(&symbol));
        let symbols = self.sample.iter().map(String::as_str).filter(|token| is_operator(token));
        first_few(symbols.filter(|symbol| !is_usual(symbol)).chain(self.strange_words()))
    }

    /// What the sample has around its statements, such as `program p; begin` and `end.`.
    pub(super) fn surroundings(&self) -> Option<(&str, &str)> {
        let before = &self.sample[..self.first_assignment()?];
        let controls = |token: &String| ["if", "while"].contains(&&*token.to_lowercase());
        let opener = before.iter().find(|token| ["begin", "BEGIN", "{"].contains(&token.as_str()));
        let opener = opener.filter(|_| !before.iter().any(controls))?;
        let closer = match opener.as_str() {
            "begin" => "end",
            "BEGIN" => "END",
            _ => "}",
        };
        let (start, end) = (self.text.find(opener)? + opener.len(), self.text.rfind(closer)?);
        (start <= end).then(|| (self.text[..start].trim(), self.text[end..].trim()))
    }
}

fn first_few<'a>(tokens: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    let mut seen = BTreeSet::new();
    tokens.filter(|token| seen.insert(*token)).take(MAX_STRANGE).collect()
}
