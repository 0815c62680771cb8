//! Which names the command takes.
//!
//! A name that starts with a keyword is not tried, because to split one is a fault.

use super::draft::Draft;
use super::exercises::is_imp;
use super::probe::Grade;
use super::prober::Prober;
use crate::base::joined;

/// Names in generated programs and in the corpus that some languages keep for themselves.
const COMMON_NAMES: [&str; 10] =
    ["done", "add", "plus", "times", "step", "double", "cons", "nil", "map", "odd"];

/// Whether it takes these two names, and keeps them apart.
fn takes(prober: &mut Prober<'_>, [one, other]: [&str; 2]) -> bool {
    let program = match is_imp(prober.language) {
        true => format!("{one} := 11; {other} := 12; u := {one}"),
        false => format!("let {one} = 11 in let {other} = 12 in {one}"),
    };
    // A language of capitals gets only capitals, the sentinel too.
    let has_capitals = prober.draft.get("limits.names").is_some();
    let any = Draft::of("limits.names", if has_capitals { r"[A-Z]\w*" } else { r"\w+" });
    let Some(attempt) = prober.probe_with(&any, &program) else { return true };
    if attempt.grade == Grade::Wrong {
        prober.doubt(format!(
            "names like `{one}` and `{other}` are left out, but this may be a fault: {attempt}"
        ));
    }
    attempt.is_right()
}

pub(super) fn settle(prober: &mut Prober<'_>) {
    let has_capitals = prober.draft.get("limits.names").is_some();
    let (own, q) = if has_capitals { ("A-Z", "Q") } else { ("a-z", "q") };
    let mut takes_ending = |endings: [&str; 2]| {
        let [one, other] = endings.map(|ending| format!("{q}{ending}"));
        takes(prober, [&one, &other])
    };
    let (same_case, other_case) =
        if has_capitals { (["A", "B"], ["a", "b"]) } else { (["a", "b"], ["A", "B"]) };
    let mut rest = String::new();
    for (class, endings) in [
        (own, same_case),
        (if has_capitals { "a-z" } else { "A-Z" }, other_case),
        ("0-9", ["1", "2"]),
        ("_", ["_", "_q"]),
    ] {
        if takes_ending(endings) {
            rest += class;
        }
    }
    let first = if !has_capitals && takes(prober, ["q", "Q"]) { "a-zA-Z" } else { own };
    let names = match (first, &*rest) {
        ("a-zA-Z", "a-zA-Z0-9_") => None,
        (_, "") => Some(format!("[{first}]")),
        _ => Some(format!("[{first}][{rest}]*")),
    };
    prober.set("limits.names", names);
    if !rest.is_empty() && !has_capitals {
        let mut reserved = Vec::new();
        find_reserved(prober, &COMMON_NAMES, &mut reserved);
        prober.set("limits.reserved", (!reserved.is_empty()).then_some(reserved));
    }
}

/// Tries all of these words at once, and each half if that fails.
fn find_reserved(
    prober: &mut Prober<'_>,
    words: &[&'static str],
    reserved: &mut Vec<&'static str>,
) {
    let program = match is_imp(prober.language) {
        true => joined(words.iter().map(|word| format!("{word} := 11")), "; "),
        false => joined(words.iter().map(|word| format!("let {word} = 11 in ")), "") + "12",
    };
    match words {
        _ if prober.probe(&program).is_none_or(|it| it.is_right()) => {}
        [word] => reserved.push(word),
        _ => words
            .chunks(words.len().div_ceil(2))
            .for_each(|half| find_reserved(prober, half, reserved)),
    }
}
