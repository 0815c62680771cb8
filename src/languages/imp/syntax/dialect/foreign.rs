//! What other languages have and these lack, with what to do instead.

use std::cell::LazyCell;

use rustc_hash::FxHashSet;

use super::Grammar;
use super::spelling::{LEXICON, Word, assigns, keyword};
use crate::base::{InputError, Token, TokenKind, is_exponent, quoted};

const INPUT_WORDS: [&str; 5] = ["read", "input", "scanf", "readln", "readint"];
pub(crate) const OUTPUT_WORDS: [&str; 7] =
    ["print", "write", "println", "output", "writeln", "puts", "printf"];
const NO_INPUT: &str = "there is no input; give a variable its initial value with `--set x=5`";
pub(super) const NO_PARAMETERS: &str = "procedures have no parameters and no results; pass values in variables, as in `n := 5; call p`";

fn advice(word: &str, grammar: Grammar) -> Option<&'static str> {
    Some(match word {
        _ if OUTPUT_WORDS.contains(&word) => {
            "there is no output; assign the value to a variable, as `run` shows every variable at the end"
        }
        _ if INPUT_WORDS.contains(&word) => NO_INPUT,
        "try" | "catch" | "throw" | "raise" | "except" => {
            "there are no exceptions; set a variable, and test it with `if`"
        }
        "for" => "the only loop is `while`; write `i := 1; while i <= n do …; i := i + 1 end`",
        "repeat" | "do" => {
            "the only loop is `while`; write the body once, and then `while b do` the body `end`"
        }
        "break" | "continue" | "goto" => {
            "only its test ends a loop; set a variable that the test reads"
        }
        "return" => "a program's result is its variables; assign the value to one",
        "def" | "fun" | "func" | "function" | "procedure" | "proc" | "call" | "void" => {
            match grammar {
                Grammar::While => {
                    "write `begin proc p is S; call p end`, and pass values in variables, as procedures have no parameters"
                }
                _ => {
                    "there are no procedures, with parameters or without; write the body in place, or use WHILE's `proc` with `--lang while`"
                }
            }
        }
        "abort" | "par" | "or" | "begin" if grammar == Grammar::Imp => {
            "it is WHILE's; use `--lang while`"
        }
        _ => return None,
    })
}

/// Why Hoare logic takes no command of WHILE that starts with or is joined by this word.
fn no_hoare_rule(word: &str) -> Option<String> {
    let what = match word {
        "abort" => "`abort`",
        "or" => "`or`, whose runs have several outcomes",
        "par" => "`par`, whose sides can break each other's assertions",
        "begin" => "a block, whose variables hide those of the assertions",
        "call" => "`call`, which would need a triple for the procedure",
        _ => return None,
    };
    Some(format!(
        "Hoare logic has rules for `:=`, `skip`, `;`, `if` and `while`, and none for {what}"
    ))
}

fn lacks(word: &Word<'_>, advice: &str) -> InputError {
    word.token.error(format!("{} is not in this language: {advice}", quoted(word.token.text)))
}

/// Why this word, which is not assigned, starts no statement.
pub(super) fn statement(word: &Word<'_>, grammar: Grammar) -> Option<InputError> {
    let text = word.token.text.to_lowercase();
    match no_hoare_rule(&text).filter(|_| grammar == Grammar::Triple) {
        Some(why) => Some(word.token.error(why)),
        None => advice(&text, grammar).map(|advice| lacks(word, advice)),
    }
}

/// Why `next` cannot follow a variable.
pub(super) fn after_variable(name: &Word<'_>, next: &Word<'_>) -> Option<InputError> {
    let (x, operator) = (name.token.text, next.token.text);
    let spelled_out = |operand| {
        let assignment = quoted(format_args!("{x} := {x} {} {operand}", &operator[..1]));
        lacks(next, &format!("write {assignment}"))
    };
    Some(match operator {
        _ if next.place.starts_line() => return None,
        "+=" | "-=" | "*=" | "/=" | "%=" => spelled_out("…"),
        "++" => spelled_out("1"),
        _ if operator == "^" || operator.starts_with(is_exponent) => {
            lacks(next, &format!("there are no powers; write {}", quoted(format_args!("{x} * {x}"))))
        }
        "[" => lacks(next, "there are no arrays; use a variable for each element"),
        "(" if INPUT_WORDS.contains(&x.to_lowercase().as_str()) => lacks(name, NO_INPUT),
        "(" => name.token.error("this is a call, but there are no functions, nor procedures with parameters; write the body in place"),
        _ => return None,
    })
}

/// The first use of one of these words, if the text never assigns it.
fn never_assigned<'a>(text: &'a str, words: &[&str]) -> Option<Token<'a>> {
    words.iter().filter(|word| text.contains(**word)).find_map(|word| {
        let uses = || LEXICON.tokens(text, 0).filter(|token| token.text == *word);
        let is_assigned = uses().any(|token| assigns(LEXICON.token(text, token.end()).text));
        uses().next().filter(|_| !is_assigned)
    })
}

/// `x := read` is a program, in which `read` is a variable. That deserves a note.
pub(super) fn input_word(text: &str) -> Option<String> {
    let word = never_assigned(text, &INPUT_WORDS)?.text;
    Some(format!("`{word}` is an ordinary variable here, because {NO_INPUT}"))
}

/// The canonical parser takes `True` for a variable, which would be 0 just as `False` is.
pub(super) fn refuse_stored_truth(text: &str) -> Result<(), InputError> {
    never_assigned(text, &["True", "False", "TRUE", "FALSE"]).map_or(Ok(()), |word| {
        let message =
            format!("`{}` stands where a number belongs; use 1 and 0 for a flag", word.text);
        Err(word.error(message))
    })
}

/// `n // 2` and `a // b` are quotients in Python.
pub(super) fn floor_division(text: &str) -> Option<String> {
    let words =
        LazyCell::new(|| LEXICON.tokens(text, 0).map(|token| token.text).collect::<FxHashSet<_>>());
    let is_name = |token: &Token<'_>| {
        token.kind == TokenKind::Word && keyword(token.text, Grammar::While).is_none()
    };
    let is_arithmetic = |token: Token<'_>| {
        token.kind == TokenKind::Number
            || ["+", "-", "*", "/", "%", "(", ")", ";", ":"].contains(&token.text)
            || is_name(&token) && (token.text.len() == 1 || words.contains(token.text))
    };
    let is_operand = |token: &Token<'_>| token.kind == TokenKind::Number || is_name(token);
    let is_one = |line: &str| {
        let Some((code, comment)) = line.split_once("//") else { return false };
        let tokens = |text| LEXICON.tokens(text, 0);
        tokens(comment).next().is_some_and(|first| is_operand(&first) || first.text == "(")
            && tokens(comment).all(is_arithmetic)
            && tokens(code).last().is_some_and(|last| is_operand(&last) || last.text == ")")
    };
    let line = text.contains("//").then(|| text.lines().position(is_one))?? + 1;
    Some(format!("`//` starts a comment on line {line}; a quotient is `/`"))
}
