//! The small programs that try each template, in juicio's own syntax.
//!
//! Each uses as little as it can besides its own template, and keeps away from edges, so that a
//! command with a fault still passes most. `YES` and `NO` stand for a true and a false condition,
//! and `ZERO` for the test that `u` is 0, in whichever comparison the language has.

use crate::languages::interface::Language;
use crate::profile::Profile;

pub(super) struct Exercise {
    /// The template's key in `[syntax]`.
    pub(super) key: &'static str,
    /// A spelling that gets one of these wrong is not this template's.
    pub(super) basic: &'static [&'static str],
    /// These tell close spellings apart, but a fault may fail them too.
    pub(super) harder: &'static [&'static str],
}

const fn exercise(
    key: &'static str,
    basic: &'static [&'static str],
    harder: &'static [&'static str],
) -> Exercise {
    Exercise { key, basic, harder }
}

/// `YES`, `NO` and `ZERO`, for a profile that has one of these templates. The last are for any.
type Conditions = [(&'static [&'static str], [&'static str; 3]); 4];

const IMP_CONDITIONS: Conditions = [
    (&["eq"], ["3 = 3", "3 = 5", "u = 0"]),
    (&["le", "ge"], ["3 <= 5", "5 <= 3", "u <= 0"]),
    (&["lt", "gt"], ["~(5 <= 3)", "~(3 <= 5)", "~(1 <= u)"]),
    (&[], ["~(3 = 0)", "~(0 = 0)", "~(1 - u = 0)"]),
];

const MINIML_CONDITIONS: Conditions = [
    (&["lt", "gt"], ["3 < 5", "5 < 3", "u < 1"]),
    (&["le", "ge"], ["3 <= 5", "5 <= 3", "u <= 0"]),
    (&["eq"], ["3 = 3", "3 = 5", "u = 0"]),
    (&[], ["true", "false", "u = 0"]),
];

/// A program that starts with `?` is a condition, whose truth is found with an `if`.
#[rustfmt::skip]
const IMP: &[Exercise] = &[
    exercise("program", &["u := 42"], &[]),
    exercise("assign", &["u := 4321; v := u; w := 1789"], &[]),
    exercise("seq", &["u := 55; v := 66; u := 0; v := 2468"], &[]),
    exercise("add", &["u := 40 + 2"], &["u := (40 + 2) + (v + 13)"]),
    exercise("sub", &["u := 50 - 8"], &["u := 50 - (8 - 3)"]),
    exercise("monus", &["u := 50 - 8"], &["u := 8 - 50"]),
    exercise("mul", &["u := 6 * 7"], &["u := (2 + 4) * (3 + 4)"]),
    exercise("div", &["u := 47 / 5", "u := 47 / 5 + 47 / 5 + 47 / 5"], &["u := 90 / (12 / 4)"]),
    exercise("mod", &["u := 47 % 10"], &["u := 47 % (27 % 17)"]),
    exercise("negative", &["u := 50 + -8"], &["u := -8; v := 50 - -8"]),
    exercise("if", &[
        "if YES then u := 11; v := 12 else w := 13; x := 14 end; y := 15",
        "if NO then u := 11; v := 12 else w := 13; x := 14 end; y := 15",
    ], &[
        "if YES then if YES then u := 11 else v := 12 end; w := 13 else x := 14 end; y := 15",
        "if YES then u := 11 else v := 12; if YES then w := 13 else x := 14 end end; y := 15",
        "if NO then if NO then u := 11 else v := 12 end else if NO then w := 13 else x := 14 end; y := 15 end",
    ]),
    exercise("while", &[
        "while NO do u := 11; v := 12 end; w := 13",
        "while ZERO do u := 1; v := 12 end; w := 13",
    ], &[
        "while ZERO do u := 1; while NO do v := 12 end; w := 13 end; x := 14",
        "while NO do u := 11; while NO do v := 12 end end; w := 13",
        "if YES then while NO do u := 11 end; v := 12 else while NO do w := 13 end end; x := 14",
    ]),
    exercise("eq", &["?3 = 3", "?3 = 5"], &["?5 = 3", "?2 + 3 = 4 + 1"]),
    exercise("not", &["?~(NO)", "?~(YES)"], &["?~(~(YES))"]),
    exercise("le", &["?3 <= 5", "?5 <= 3"], &["?4 <= 4"]),
    exercise("lt", &["?~(5 <= 3)", "?~(3 <= 5)"], &["?~(4 <= 4)"]),
    // A profile with both writes the side that is a sum first.
    exercise("ge", &["?3 <= 5 + 0", "?5 <= 3 + 0"], &["?4 <= 4 + 0"]),
    exercise("gt", &["?~(5 + 0 <= 3)", "?~(3 + 0 <= 5)"], &["?~(4 + 0 <= 4)"]),
    exercise("zero", &["?0 = 0", "?3 = 0"], &[]),
    exercise("nonzero", &["?~(3 = 0)", "?~(0 = 0)"], &["?~(3 - 5 = 0)"]),
    exercise("positive", &["?~(3 <= 0)", "?~(0 <= 0)"], &["?~(3 - 5 <= 0)"]),
    exercise("ne", &["?~(3 = 5)", "?~(3 = 3)"], &["?~(5 = 3)"]),
    exercise("and", &["?YES && YES", "?YES && NO"], &[
        "?NO && YES", "?~(YES && NO)", "?~(YES) && NO", "?YES && (YES && YES)",
    ]),
    exercise("or", &["?NO || YES", "?NO || NO"], &["?YES || NO"]),
    exercise("true", &["?true"], &["?~true"]),
    exercise("false", &["?false"], &["?~false"]),
    exercise("block", &["if NO then u := 11 else v := 12; w := 13 end; x := 14"], &[]),
    exercise("if_then", &["if YES then u := 11 else skip end", "if NO then u := 11 else skip end"], &[]),
    exercise("skip", &["u := 11; skip; v := 12"], &["if YES then skip else skip end; u := 11"]),
];

/// No name is bound twice, since shadowing is where compilers go wrong.
#[rustfmt::skip]
const MINIML: &[Exercise] = &[
    exercise("program", &["42"], &[]),
    exercise("program_bool", &["YES", "NO"], &[]),
    exercise("program_closure", &["fun u -> u + 2"], &[]),
    exercise("add", &["40 + 2"], &["(40 + 2) + (1 + 13)"]),
    exercise("sub", &["50 - 8"], &["50 - (8 - 3)"]),
    exercise("monus", &["50 - 8"], &["8 - 50"]),
    exercise("mul", &["6 * 7"], &["(2 + 4) * (3 + 4)"]),
    exercise("div", &["47 / 5", "47 / 5 + 47 / 5 + 47 / 5"], &["90 / (12 / 4)"]),
    exercise("mod", &["47 % 10"], &["47 % (27 % 17)"]),
    exercise("negative", &["50 + -8"], &["(fun u -> u + 50) (-8)"]),
    exercise("if", &["if YES then 11 else 12", "if NO then 11 else 12"], &[
        "(if YES then 11 else 12) + 30",
        "if YES then (if NO then 11 else 12) else 13",
    ]),
    exercise("lt", &["?3 < 5", "?5 < 3"], &["?4 < 4"]),
    exercise("eq", &["?3 = 3", "?3 = 5"], &["?5 = 3"]),
    exercise("le", &["?3 <= 5", "?5 <= 3"], &["?4 <= 4"]),
    exercise("gt", &["?3 < 5 + 0", "?5 < 3 + 0"], &["?4 < 4 + 0"]),
    exercise("ge", &["?3 <= 5 + 0", "?5 <= 3 + 0"], &["?4 <= 4 + 0"]),
    exercise("ne", &["?3 <> 5", "?3 <> 3"], &[]),
    exercise("zero", &["?0 = 0", "?3 = 0"], &[]),
    exercise("nonzero", &["?0 = 0", "?3 = 0"], &[]),
    exercise("positive", &["?0 < 3", "?0 < 0"], &[]),
    exercise("true", &["?true"], &[]),
    exercise("false", &["?false"], &[]),
    exercise("fun", &["(fun u -> u + 2) 40", "(fun w -> w 40) (fun u -> u + 2)"], &[
        "(fun u -> fun v -> u + u + v) 20 2",
        "(fun x -> x (fun u -> u + 2)) (fun w -> w 40)",
    ]),
    exercise("app", &["(fun u -> u + 2) 40"], &["(fun w -> w (w 38)) (fun u -> u + 2)"]),
    exercise("let", &["let u = 40 in u + 2"], &["1 + (let u = 40 in let v = 2 in u + v)"]),
    exercise("mu", &["(mu w. fun u -> if ZERO then w 1 else u + 41) 0"], &[
        "let x = mu w. fun u -> if ZERO then w 1 else u + 41 in x 0",
    ]),
];

pub(super) fn is_imp(language: &Language) -> bool {
    *language == crate::imp::LANGUAGE
}

pub(super) fn all(language: &Language) -> &'static [Exercise] {
    if is_imp(language) { IMP } else { MINIML }
}

pub(super) fn of(language: &Language, key: &str) -> &'static Exercise {
    all(language)
        .iter()
        .find(|exercise| exercise.key == key)
        .expect("each template has an exercise")
}

/// The program with its conditions written in a comparison that the profile has.
pub(super) fn with_conditions(program: &str, profile: &Profile) -> String {
    let [ways @ .., (_, any)] =
        if is_imp(profile.language()) { IMP_CONDITIONS } else { MINIML_CONDITIONS };
    let way = ways.into_iter().find(|(keys, _)| keys.iter().any(|key| profile.has_template(key)));
    let [yes, no, zero] = way.map_or(any, |(_, conditions)| conditions);
    program.replace("YES", yes).replace("NO", no).replace("ZERO", zero)
}
