//! Mini-ML as other courses write it, rewritten into canonical tokens that keep their places.

use rustc_hash::FxHashSet;

use crate::base::{InputError, Lexicon, Token, TokenKind, Var};

const LEXICON: Lexicon = Lexicon {
    symbols: &["->", "=>", "<=", ">=", "<>", "!=", "==", ";;", "λ", "μ"],
    keywords: &[],
    line_comments: &["//", "#", "--"],
    block_comments: &[("(*", "*)")],
};

/// The canonical tokens of `text`, and then its end. `given` are the names bound outside it.
pub(super) fn rewrite<'a>(text: &'a str, given: &[Var]) -> Result<Vec<Token<'a>>, InputError> {
    let tokens = respelled(text, given)?;
    let mut out: Vec<Token<'a>> = Vec::with_capacity(tokens.len());
    // Where the `fun`, `mu` or `let` is in `out`, while its names are being read.
    let mut header = None::<usize>;
    let mut rest = &tokens[..];
    while let [token, after @ ..] = rest {
        rest = after;
        let in_function = header.filter(|start| out[*start].text == "fun");
        match (token.text, after) {
            ("fun" | "mu" | "let", _) => header = Some(out.len()),
            ("letrec", _) if token.kind == TokenKind::Symbol => {
                header = Some(out.len());
                out.extend(["let", "rec"].map(|text| token.spelled(text)));
                continue;
            }
            ("(", [name, next, ..])
                if header.is_some()
                    && name.kind == TokenKind::Word
                    && [":", ")"].contains(&next.text) =>
            {
                rest = if next.text == ":" { after_type(&after[2..], false)? } else { &after[1..] };
                if rest[0].text != ")" {
                    return Err(rest[0].instead_of("`)`"));
                }
                out.push(*name);
                rest = &rest[1..];
                continue;
            }
            (":", _) => {
                rest = after_type(after, in_function.is_some())?;
                continue;
            }
            ("is", _) if token.kind == TokenKind::Symbol => {
                // `fun f x is` is `mu f. fun x ->`.
                let Some(start) = in_function.filter(|start| start + 2 < out.len()) else {
                    return Err(token.error(
                        "`is` follows a function's name and its parameter, as in `fun f x is …`",
                    ));
                };
                out[start] = out[start].spelled("mu");
                let parameter = out[start + 2];
                out.splice(start + 2..start + 2, [".", "fun"].map(|text| parameter.spelled(text)));
                out.push(token.spelled("->"));
                header = None;
                continue;
            }
            ("=>" | ".", _) if in_function.is_some() => {
                out.push(token.spelled("->"));
                header = None;
                continue;
            }
            _ if token.kind == TokenKind::Word => {}
            _ => header = None,
        }
        out.push(*token);
    }
    Ok(out)
}

/// With each symbol and keyword in one spelling. `letrec` and `is` become symbols.
fn respelled<'a>(text: &'a str, given: &[Var]) -> Result<Vec<Token<'a>>, InputError> {
    let mut tokens: Vec<Token<'a>> = Vec::new();
    let mut words = FxHashSet::default();
    while tokens.last().is_none_or(|last| last.kind != TokenKind::End) {
        let from = tokens.last().map_or(0, Token::end);
        refuse_double_minus(text, from, &words)?;
        let token = LEXICON.token(text, from);
        token.require_room(tokens.len())?;
        words.extend((token.kind == TokenKind::Word).then_some(token.text));
        tokens.push(token);
    }
    // A word that the program binds is a name, whatever it means elsewhere.
    let binders =
        tokens.windows(2).filter(|pair| ["let", "rec", "fun", "mu"].contains(&pair[0].text));
    let bound: FxHashSet<&str> =
        binders.map(|pair| pair[1].text).chain(given.iter().map(|name| name.name())).collect();
    let respell = |token: Token<'a>| match token.text {
        _ if token.kind == TokenKind::Word && bound.contains(token.text) => token,
        "\\" | "λ" | "lambda" | "fn" => token.spelled("fun"),
        "μ" | "µ" => token.spelled("mu"),
        "letrec" | "is" => Token { kind: TokenKind::Symbol, ..token },
        "→" | "↦" => token.spelled("->"),
        "⇒" => token.spelled("=>"),
        "==" => token.spelled("="),
        "!=" | "≠" => token.spelled("<>"),
        "≤" => token.spelled("<="),
        "≥" => token.spelled(">="),
        "×" => token.spelled("*"),
        "−" | "–" => token.spelled("-"),
        "mod" => token.spelled("%"),
        _ => token,
    };
    Ok(tokens.into_iter().map(respell).collect())
}

/// `x --1` subtracts minus one in some languages, and has a comment in others. So does `x --y`,
/// where `y` is among the `words` of the program.
fn refuse_double_minus(text: &str, from: usize, words: &FxHashSet<&str>) -> Result<(), InputError> {
    let starts_operand = |after: &str| {
        after.starts_with(|c: char| c.is_ascii_digit() || c == '(')
            || after.starts_with(char::is_alphabetic)
                && words.contains(LEXICON.token(after, 0).text)
    };
    let rest = text[from..].trim_start_matches([' ', '\t']);
    match rest.strip_prefix("--") {
        Some(after) if from > 0 && starts_operand(after) => Err(InputError::new(
            "this has two readings; write `- -1` to subtract a negative number, or put a space after the `--` of a comment",
        )
        .at(text.len() - rest.len())),
        _ => Ok(()),
    }
}

/// What follows the type that `tokens` start with. Where `->` may also start a function's body,
/// the first one does, unless `=>`, `.` or `is` comes to start it.
fn after_type<'t, 'a>(
    tokens: &'t [Token<'a>],
    arrow_may_end_it: bool,
) -> Result<&'t [Token<'a>], InputError> {
    let (mut open, mut first_arrow, mut wants_operand) = (0usize, None, true);
    for (position, token) in tokens.iter().enumerate() {
        match token.text {
            "(" if wants_operand => open += 1,
            "'" if wants_operand => {}
            ")" if open > 0 && !wants_operand => open -= 1,
            "->" | "*" if !wants_operand => {
                wants_operand = true;
                first_arrow = first_arrow.or((token.text == "->" && open == 0).then_some(position));
            }
            _ if wants_operand
                && token.kind == TokenKind::Word
                && !super::lexicon::LEXICON.keywords.contains(&token.text) =>
            {
                wants_operand = false;
            }
            other => {
                return match first_arrow {
                    Some(arrow) if arrow_may_end_it && !["=>", ".", "is"].contains(&other) => {
                        Ok(&tokens[arrow..])
                    }
                    _ if wants_operand => Err(token.instead_of("a type")),
                    _ if open == 0 && [")", "=", "=>", ".", "is"].contains(&other) => {
                        Ok(&tokens[position..])
                    }
                    _ => Err(token.instead_of("the end of the type")),
                };
            }
        }
    }
    Ok(tokens)
}
