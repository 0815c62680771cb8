//! What other languages have and these lack, with what to do instead.

use super::Grammar;
use super::spelling::{LEXICON, Word, assigns};
use crate::base::{InputError, Kind, quoted};

const INPUT_WORDS: [&str; 5] = ["read", "input", "scanf", "readln", "readint"];
const NO_INPUT: &str = "there is no input; give a variable its initial value with `--set x=5`";
pub(super) const NO_PARAMETERS: &str = "procedures have no parameters and no results; pass values in variables, as in `n := 5; call p`";

fn advice(word: &str, grammar: Grammar) -> Option<&'static str> {
    Some(match word {
        "print" | "println" | "printf" | "write" | "writeln" | "output" | "puts" => {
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
    InputError::new(format!("{} is not in this language: {advice}", quoted(word.token.text)))
        .at(word.token.start)
}

/// Why this word, which is not assigned, starts no statement.
pub(super) fn statement(word: &Word<'_>, grammar: Grammar) -> Option<InputError> {
    let text = word.token.text.to_lowercase();
    match no_hoare_rule(&text).filter(|_| grammar == Grammar::Triple) {
        Some(why) => Some(InputError::new(why).at(word.token.start)),
        None => advice(&text, grammar).map(|advice| lacks(word, advice)),
    }
}

/// Why `next` cannot follow a variable.
pub(super) fn after_variable(name: &Word<'_>, next: &Word<'_>) -> Option<InputError> {
    let (x, operator) = (name.token.text, next.token.text);
    let spelled_out = |operand| {
        lacks(
            next,
            &format!("write {}", quoted(format_args!("{x} := {x} {} {operand}", &operator[..1]))),
        )
    };
    Some(match operator {
        _ if next.place.starts_line() => return None,
        "+=" | "-=" | "*=" | "/=" | "%=" => spelled_out("…"),
        "++" => spelled_out("1"),
        "[" => lacks(next, "there are no arrays; use a variable for each element"),
        "(" if INPUT_WORDS.contains(&x.to_lowercase().as_str()) => lacks(name, NO_INPUT),
        "(" => InputError::new("this is a call, but there are no functions, nor procedures with parameters; write the body in place").at(name.token.start),
        _ => return None,
    })
}

/// `x := read` is a program, in which `read` is a variable. That deserves a note.
pub(super) fn input_word(text: &str) -> Option<String> {
    let is_never_assigned = |word: &&str| {
        let tokens = || LEXICON.tokens(text, 0);
        let mut uses = tokens().zip(tokens().skip(1).map(|next| next.text).chain([""]));
        tokens().any(|token| token.kind == Kind::Word && token.text == *word)
            && !uses.any(|(token, next)| token.text == *word && assigns(next))
    };
    let word =
        INPUT_WORDS.into_iter().filter(|word| text.contains(word)).find(is_never_assigned)?;
    Some(format!("`{word}` is an ordinary variable here, because {NO_INPUT}"))
}

/// `n // 2` is a quotient in Python.
pub(super) fn floor_division(text: &str) -> Option<String> {
    let is_one = |line: &str| {
        line.split_once("//").is_some_and(|(code, comment)| {
            code.trim_end().ends_with(|c: char| c.is_alphanumeric() || c == ')')
                && comment.trim().trim_end_matches(';').parse::<u64>().is_ok()
        })
    };
    let line = text.contains("//").then(|| text.lines().position(is_one))?? + 1;
    Some(format!("`//` starts a comment on line {line}; a quotient is `/`"))
}
