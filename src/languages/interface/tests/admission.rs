//! Programs just inside and just outside each kind of bound.

use super::*;
use crate::base::State;
use crate::{imp, miniml, peal, while_lang};

/// The reason for a refusal must contain the text, and an empty text means that there is none.
#[track_caller]
fn expect(verdict: Result<(), String>, reason: &str, source: &str) {
    match verdict {
        Ok(()) => assert_eq!(reason, "", "admitted: {source}"),
        Err(why) => assert!(!reason.is_empty() && why.contains(reason), "{why}: {source}"),
    }
}

fn rounding(division: Division) -> Bounds {
    Bounds { division, ..Bounds::default() }
}

#[test]
fn imp_is_admitted_exactly_up_to_each_bound() {
    let (free, strict) = (Bounds::default, || Bounds { is_strict: true, ..bits(8) });
    let only = |list| Bounds { supports: Some(without(list).without), ..free() };
    let growing = "X := 1; while 1 <= X do X := X + 1 end";
    let rounds = |limit| Bounds { max_rounds: Some(limit), ..free() };
    let late_overflow = "while X <= 32767 do X := X + 1 end";
    for (bounds, source, reason) in [
        (bits(8), "X := 126 + 1; Y := 0 - X - 1", ""),
        (bits(8), "X := 127; Y := X + 1 - 1", "127 + 1 does not fit"),
        (bits(8), "X := -128", "literal 128"),
        (bits(8), "if false then X := 128 else skip end", "literal 128"),
        (bits(8), "if false then X := 127 + 1 else skip end", "does not fit"),
        (bits(8), "X := -127 - 1; Y := X % -1", "does not fit"),
        (bits(8), "X := 127; Y := 1 / 0 + X * 2", "does not fit"),
        (bits(16), late_overflow, "32767 + 1 does not fit"),
        (bits(17), late_overflow, ""),
        (bits(16), "while X <= 9999 do X := X + 1 end; X := X * 4", "does not fit"),
        (without("64-bit"), "X := 65536; X := X * 32768", "does not fit"),
        (rounding(Division::Floor), "X := -6 / 2 + -7 / -2", ""),
        (rounding(Division::Floor), "X := 7 % -2", "rounded"),
        (rounding(Division::Euclid), "X := 7 % -2", ""),
        (rounding(Division::Euclid), "X := -7 / -2", "rounded"),
        (bits(8), "if false && 1 / X = 0 then skip else skip end", ""),
        (strict(), "if false && 1 / X = 0 then skip else skip end", "stuck"),
        (strict(), "if true && 1 / X = 0 then skip else skip end", ""),
        (strict(), "X := 64; if false && X * 2 = 0 then skip else skip end", "does not fit"),
        (bits(8), "while true do X := 1 - X end", ""),
        (rounds(12), "while X <= 9 do X := X + 1 end", ""),
        (rounds(8), "while X <= 9 do X := X + 1 end", "more than 8 times"),
        (rounds(8), "while true do skip end", ""),
        (bits(32), growing, "not known"),
        (free(), growing, ""),
        (free(), "X := 2; while 1 <= X do X := X * X end", "not known"),
        (without("negative"), "while true do X := X + 1; Y := 1000000 - X end", "not known"),
        (
            rounding(Division::Floor),
            "while true do X := X + 1; Y := (9999 - X) / 2 end",
            "not known",
        ),
        (
            Bounds { is_strict: true, ..free() },
            "while ~(false && 1 / (9999 - X) = 0) do X := X + 1 end",
            "not known",
        ),
        (without("diverges"), "while true do skip end", "`diverges`"),
        (without("diverges"), growing, "not known"),
        (without("stuck"), "X := 1 / X", "stuck"),
        (without("negative"), "X := 1 - 2 + 5", "negative"),
        (without("skip"), "skip", "`skip`"),
        (without("true"), "while false do skip end", ""),
        (without("bool"), "while false do skip end", "`false`"),
        (only("while bool"), "while false do X := 1 end", ""),
        (only("while bool"), "while false do X := 1 + 1 end", "`add`"),
        (Bounds { max_nesting: Some(1), ..free() }, "while false do skip; skip end", ""),
        (Bounds { max_nesting: Some(0), ..free() }, "while false do skip end", "nesting"),
        (Bounds { max_depth: Some(1), ..free() }, "X := 1 + 2 + 3", "2 levels"),
        (Bounds { max_variables: Some(1), ..free() }, "X := Y", "2 variables"),
        (Bounds { max_size: Some(3), ..free() }, "X := 1 + 2", "4 nodes"),
    ] {
        let case = imp::Case::new(imp::parse(source).unwrap(), State::new(), Numbers::Int);
        expect(bounds.admits(&case), reason, source);
        expect(bounds.admits(&while_lang::Case::from_imp(&case)), reason, source);
    }
}

#[test]
fn inputs_are_literals_and_naturals_may_truncate() {
    let case = |n: i64, numbers| {
        imp::Case::new(imp::parse("Y := X - 1").unwrap(), State::new().with("X", n), numbers)
    };
    expect(bits(8).admits(&case(-127, Numbers::Int)), "", "-127");
    expect(bits(8).admits(&case(-128, Numbers::Int)), "literal", "-128");
    expect(without("truncation").admits(&case(1, Numbers::Nat)), "", "1");
    expect(without("truncation").admits(&case(0, Numbers::Nat)), "stops at 0", "0");
}

#[test]
fn miniml_is_admitted_exactly_up_to_each_bound() {
    let (free, typed) = (Bounds::default, |typing| Bounds { typing, ..Bounds::default() });
    let first_order = || Bounds { is_first_order: true, ..free() };
    let polymorphic = "let id = fun x -> x in if id true then id 1 else 0";
    for (bounds, source, reason) in [
        (bits(8), "(fun x -> x * x) 11", ""),
        (bits(8), "(fun x -> x * x) 12", "does not fit"),
        (typed(Typing::Ml), polymorphic, ""),
        (typed(Typing::Simple), polymorphic, "no type"),
        (first_order(), "let add = fun x -> fun y -> x + y in add 1 2", ""),
        (first_order(), "(fun f -> f 1) (fun x -> x)", "a function to a function"),
        (free(), "1 / 0 + 1 / 0", ""),
        (free(), "1 / 0 + (mu f. fun x -> f x) 0", "order"),
        (free(), "(mu f. fun x -> f x) 0 (1 / 0)", "order"),
        (free(), "0 ((mu f. fun x -> f x) 0)", "order"),
        (free(), "(mu f. fun x -> f x + 1 / x) 0", "order"),
        (free(), "let y = (mu f. fun x -> f x) 0 in 1 / 0", ""),
        (bits(8), "(mu f. fun x -> f x + x * x) 12", "does not fit"),
        (bits(8), "(mu f. fun x -> 1 + f (3 - x)) 0", ""),
        (free(), "(mu f. fun n -> f (n + 1)) 0", ""),
        (free(), "(mu f. fun n -> f (n + 1) + 1 / (9999 - n)) 0", "too deeply"),
        (bits(32), "(mu f. fun n -> f (n + 1)) 0", "too deeply"),
        (free(), "(mu f. fun n -> f (n * n)) 2", "not known"),
        (free(), "(mu f. fun n -> if n = 0 then 0 else 1 + f (n - 1)) 1500", ""),
        (free(), "(mu f. fun n -> if n = 0 then 0 else f (n - 1)) 9000", "too deeply"),
        (without("closure"), "fun x -> x", "`closure`"),
        (without("stuck"), "1 + true", "`stuck`"),
        (without("mu"), "mu f. fun x -> x", "`mu`"),
    ] {
        let case = miniml::Case::new(miniml::parse(source).unwrap(), Numbers::Int);
        expect(bounds.admits(&case), reason, source);
    }
}

#[test]
fn every_branch_of_a_choice_counts() {
    let strict = Bounds { is_strict: true, ..Bounds::default() };
    for (bounds, source, reason) in [
        (bits(8), "x := 63 or x := 1; x := x * 2", ""),
        (bits(8), "(x := 1 or x := 64); x := x * 2", "may not fit"),
        (bits(32), "skip or while true do x := x + 1 end", "may not fit"),
        (rounding(Division::Floor), "(x := 1 or x := 0 - 1); x := x / 2", "rounded"),
        (strict, "skip or if false && 1 / x = 0 then skip else skip end", "`and`"),
        (without("stuck"), "skip or abort", "`stuck`"),
    ] {
        let program = while_lang::parse(source).unwrap();
        expect(
            bounds.admits(&while_lang::Case::new(program, State::new(), Numbers::Int)),
            reason,
            source,
        );
    }
}

#[test]
fn the_features_of_generated_cases_can_be_named_and_no_others() {
    for language in crate::languages::ALL {
        for case in usual_cases(language, Generator::full(), 60) {
            let without = super::super::survey::Census::of(&*case).tags;
            Bounds { without, ..Bounds::default() }.check_features().unwrap();
        }
    }
    let error = without("div divison").check_features().unwrap_err();
    assert!(error.message().contains("`divison`"), "{error}");
}

/// The corpus finds features with the reference, and IMP and Mini-ML have runs of their own.
#[test]
fn a_case_is_refused_for_each_feature_that_the_corpus_finds_in_it() {
    for language in [&imp::LANGUAGE, &miniml::LANGUAGE, &while_lang::LANGUAGE, &peal::LANGUAGE] {
        for case in usual_cases(language, Generator::full(), 60) {
            for feature in super::super::Survey::of(&*case).features() {
                assert!(without(&feature).admits(&*case).is_err(), "{feature} in {case}");
            }
        }
    }
}
