//! The words of a text, each in its canonical spelling and with its place on its line.

use rustc_hash::FxHashSet;

use super::Grammar;
use super::layout::Place;
use crate::base::{InputError, Lexicon, Token, TokenKind};

#[rustfmt::skip]
pub(crate) const LEXICON: Lexicon = Lexicon {
    symbols: &[
        "::=", ":=", "<{", "}>", "<=", ">=", "<>", "!=", "==", "&&", "||", "/\\", "\\/", "->",
        "+=", "-=", "*=", "/=", "%=", "++",
    ],
    keywords: &[],
    line_comments: &["//"],
    block_comments: &[("(*", "*)"), ("/*", "*/")],
};

/// These are never names in lower case.
const RESERVED: [&str; 9] = ["skip", "if", "then", "else", "while", "do", "end", "true", "false"];

#[rustfmt::skip]
const OTHER_KEYWORDS: [(&str, &str); 15] = [
    ("fi", "fi"), ("endif", "fi"), ("od", "od"), ("done", "od"), ("endwhile", "od"),
    ("elif", "elif"), ("elsif", "elif"), ("elseif", "elif"), ("begin", "begin"),
    ("not", "~"), ("and", "&&"), ("or", "or"), ("mod", "%"), ("div", "/"), ("ifb", "if"),
];

#[rustfmt::skip]
const OTHER_SYMBOLS: [(&str, &str); 29] = [
    ("::=", ":="), ("≔", ":="), ("⩴", ":="), ("←", ":="), ("→", "->"), ("⇒", "->"),
    ("==", "="), ("!=", "<>"), ("≠", "<>"), ("≤", "<="), ("⩽", "<="), ("≥", ">="), ("⩾", ">="),
    ("!", "~"), ("¬", "~"), ("∼", "~"),
    ("&", "&&"), ("∧", "&&"), ("/\\", "&&"), ("|", "||"), ("∨", "||"), ("\\/", "||"),
    ("×", "*"), ("·", "*"), ("∗", "*"), ("⋆", "*"), ("−", "-"), ("–", "-"), ("÷", "/"),
];

const WHILE_KEYWORDS: [&str; 6] = ["abort", "par", "var", "proc", "is", "call"];

pub(super) const RELATIONS: [&str; 6] = ["=", "<>", "<", "<=", ">", ">="];

#[derive(Clone, Copy)]
pub(super) struct Word<'a> {
    pub(super) token: Token<'a>,
    pub(super) is_keyword: bool,
    pub(super) place: Place,
}

impl Word<'_> {
    /// Whether it is this keyword or symbol, and not a variable of the same name.
    pub(super) fn is(&self, text: &str) -> bool {
        self.token.text == text && !self.is_name()
    }

    pub(super) fn is_any(&self, texts: &[&str]) -> bool {
        texts.iter().any(|text| self.is(text))
    }

    pub(super) fn is_name(&self) -> bool {
        self.token.kind == TokenKind::Word && !self.is_keyword
    }
}

fn symbol(written: &str) -> &str {
    let other = OTHER_SYMBOLS.iter().find(|(other, _)| *other == written);
    other.map_or(written, |(_, canonical)| canonical)
}

/// Each way to write a keyword or a symbol, starting with the canonical one.
pub(crate) fn spellings(canonical: &'static str) -> Vec<&'static str> {
    let others = OTHER_KEYWORDS.iter().chain(&OTHER_SYMBOLS);
    let others = others.filter(|(other, meaning)| *meaning == canonical && *other != canonical);
    [canonical].into_iter().chain(others.map(|(other, _)| *other)).collect()
}

/// Whether some dialect has this keyword.
pub(crate) fn is_keyword(written: &str) -> bool {
    keyword(written, Grammar::Imp).is_some()
}

/// Whether this symbol, as written, may be the sign of an assignment.
pub(super) fn assigns(written: &str) -> bool {
    written == "=" || symbol(written) == ":="
}

pub(super) fn keyword(written: &str, grammar: Grammar) -> Option<&'static str> {
    let own: &[&str] = match grammar {
        Grammar::Imp => &[],
        Grammar::While => &WHILE_KEYWORDS,
        Grammar::Triple => &["invariant"],
    };
    let mut all = RESERVED.iter().chain(own).map(|word| (*word, *word)).chain(OTHER_KEYWORDS);
    match written {
        "TEST" => Some("if"),
        _ => {
            all.find(|(word, _)| word.eq_ignore_ascii_case(written)).map(|(_, canonical)| canonical)
        }
    }
}

/// Every word of `text`, and then its end.
pub(super) fn words(text: &str, grammar: Grammar) -> Result<Vec<Word<'_>>, InputError> {
    let mut words = written_words(text, grammar)?;
    let variables = keywords_used_as_variables(&words, grammar);
    for word in words.iter_mut().filter(|word| word.token.kind == TokenKind::Word) {
        if let Some(canonical) =
            keyword(word.token.text, grammar).filter(|_| !variables.contains(word.token.text))
        {
            word.is_keyword = true;
            word.token.text = canonical;
            word.token.kind = if canonical.starts_with(char::is_alphabetic) {
                TokenKind::Word
            } else {
                TokenKind::Symbol
            };
        }
    }
    // `end if` and `end while`, unless the second word starts a statement.
    let mut index = 0;
    let mut joined = Vec::with_capacity(words.len());
    while let Some(mut word) = words.get(index).copied() {
        if let Some([second, third]) = words.get(index + 1..index + 3)
            && word.is("end")
            && second.is_any(&["if", "while"])
            && !second.place.starts_line()
            && (third.place.starts_line() || third.is_any(&["", ";", ".", "end", "else"]))
        {
            word.token.text = if second.is("if") { "fi" } else { "od" };
            index += 1;
        }
        joined.push(word);
        index += 1;
    }
    Ok(joined)
}

/// With the symbols respelled, and no keyword known yet.
fn written_words(text: &str, grammar: Grammar) -> Result<Vec<Word<'_>>, InputError> {
    let mut words: Vec<Word<'_>> = Vec::new();
    // Whether a condition is under way whose latest comparison has no relation so far.
    let mut lacks_relation = false;
    let (mut place, mut placed, mut from) = (Place::BEFORE_THE_TEXT, 0, 0);
    loop {
        let mut token = LEXICON.token(text, from);
        let here = place.after(&text[placed..token.start]);
        let after_operand = words.last().is_some_and(|last| {
            matches!(last.token.kind, TokenKind::Number | TokenKind::Word)
                && keyword(last.token.text, grammar).is_none()
                || last.is(")")
        });
        from = token.end();
        token.text = match token.text {
            "#" | "/=" if lacks_relation && after_operand && !here.starts_line() => "<>",
            "#" => {
                from += text[from..].find(['\n', '\r']).unwrap_or(text.len() - from);
                continue;
            }
            written => symbol(written),
        };
        lacks_relation = match keyword(token.text, grammar).unwrap_or(token.text) {
            "if" | "elif" | "while" | "invariant" => true,
            "~" | "&&" | "||" | "or" | "->" => true,
            "{" => grammar == Grammar::Triple,
            ":=" | ";" | "true" | "false" | "do" | "then" | "skip" | "abort" | "call" => false,
            other => lacks_relation && !RELATIONS.contains(&other),
        };
        token.require_room(words.len())?;
        (place, placed) = (here, token.start);
        words.push(Word { token, is_keyword: false, place });
        if token.kind == TokenKind::End {
            return Ok(words);
        }
    }
}

/// A word such as `done` or `END` is a variable in a file that assigns, compares or declares it.
fn keywords_used_as_variables<'a>(words: &[Word<'a>], grammar: Grammar) -> FxHashSet<&'a str> {
    let is_reserved = |written: &str| {
        RESERVED.contains(&written)
            || grammar == Grammar::While
                && (WHILE_KEYWORDS.contains(&written) || ["or", "begin"].contains(&written))
    };
    let used = words.windows(2).filter_map(|pair| {
        let is_used =
            pair[1].is_any(&[":=", "+", "*", "/", "%", ","]) || pair[1].is_any(&RELATIONS);
        match pair[0].token.text {
            "int" | "var" | "," if pair[1].is_name() => Some(pair[1].token.text),
            written => is_used.then_some(written),
        }
    });
    used.filter(|written| keyword(written, grammar).is_some() && !is_reserved(written)).collect()
}
