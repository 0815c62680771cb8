//! The features that a profile's templates cannot express, found by trying to write each.

use super::description::Description;
use super::form::Family;
use super::writer::{write_imp, write_miniml};
use crate::base::{Numbers, State};
use crate::{imp, miniml};

/// Each feature, with a program in which it is at its hardest to write.
const IMP: [(&str, &str); 8] = [
    ("add", "x := x + x"),
    ("sub", "x := x - x"),
    ("mul", "x := x * x"),
    ("div", "x := x / 1"),
    ("mod", "x := x % 1"),
    ("negative", "x := -1"),
    ("if", "if TEST then skip else skip end"),
    ("while", "while TEST do skip end"),
];
const IMP_TESTS: [(&str, &str); 3] = [("eq", "x = 1"), ("le", "1 <= x"), ("bool", "false")];

const MINIML: [(&str, &str); 15] = [
    ("add", "1 + 1"),
    ("sub", "1 - OPERAND"),
    ("mul", "1 * 1"),
    ("div", "1 / 1"),
    ("mod", "1 % 1"),
    ("negative", "-1"),
    ("eq", "1 = OPERAND"),
    ("le", "1 <= OPERAND"),
    ("lt", "1 < OPERAND"),
    ("bool", "true"),
    ("if", "if true then 1 else 0"),
    ("let", "let x = 1 in x"),
    ("fun", "fun x -> x"),
    ("mu", "mu f. fun x -> x"),
    ("app", "(fun x -> x) 1"),
];

pub(super) fn features(profile: &Description) -> Vec<&'static str> {
    let mut lacking = match profile.family {
        Family::Imp => of_imp(profile),
        Family::MiniMl => of_miniml(profile),
    };
    // No case of the naturals has one, and the writer refuses any other that does.
    lacking.retain(|feature| *feature != "negative" || profile.numbers == Numbers::Int);
    if profile.output.ignores_status && profile.output.stuck.is_none() {
        lacking.push("stuck");
    }
    lacking
}

fn of_imp(profile: &Description) -> Vec<&'static str> {
    let is_written = |source: &str| {
        let program = imp::parse(source).expect("the samples are well formed");
        write_imp(profile, &imp::Case::new(program, State::new(), profile.numbers)).is_ok()
    };
    let mut lacking = Vec::new();
    // The commands that can be written with some test.
    let mut commands = Vec::new();
    for (feature, source) in IMP {
        if !IMP_TESTS.iter().any(|(_, test)| is_written(&source.replace("TEST", test))) {
            lacking.push(feature);
        } else if source.contains("TEST") {
            commands.push(source);
        }
    }
    let is_a_test = |test: &str| commands.iter().all(|it| is_written(&it.replace("TEST", test)));
    let (tests, missing): (Vec<_>, Vec<_>) =
        IMP_TESTS.into_iter().partition(|(_, test)| is_a_test(test));
    lacking.extend(missing.into_iter().map(|(feature, _)| feature));
    for (feature, compound) in [("not", "~(TEST)"), ("and", "TEST && TEST")] {
        if !tests.iter().all(|(_, test)| is_a_test(&compound.replace("TEST", test))) {
            lacking.push(feature);
        }
    }
    lacking
}

fn of_miniml(profile: &Description) -> Vec<&'static str> {
    let is_written = |source: &str| {
        let program = miniml::parse(source).expect("the samples are well formed");
        write_miniml(profile, &miniml::Case::new(program, profile.numbers), &|| None).is_ok()
    };
    let compounds = ["(1 + 1)", "(1 * 1)", "(let x = 1 in x)", "((fun x -> x) 1)"];
    let operand = compounds.into_iter().find(|source| is_written(source)).unwrap_or("1");
    let lacking =
        MINIML.iter().filter(|(_, source)| !is_written(&source.replace("OPERAND", operand)));
    let mut lacking = Vec::from_iter(lacking.map(|(feature, _)| *feature));
    // A function that cannot be printed is bound by a `let` instead.
    if lacking.contains(&"let") && !profile.output.shows_closures() {
        lacking.push("closure");
    }
    lacking
}
