//! What is generated inside bounds: how much of it is admitted, and whether it is still worth running.

use std::sync::Arc;

use super::super::survey::Census;
use super::tiny::{Machine, interpret};
use super::*;
use crate::base::{Budget, OutcomeKind, json};
use crate::{imp, miniml};

const BUDGET: Budget = Budget::fuel(100_000).max_bits(4096);

/// Percentages of the cases drawn, and their mean size.
#[derive(Debug)]
struct Figures {
    admitted: usize,
    /// Its run has an operand or a result within 2 of the greatest or the least integer.
    at_edge: usize,
    diverging: usize,
    looping: usize,
    size: usize,
}

impl Figures {
    fn of(cases: &[SharedCase], bounds: &Bounds) -> Figures {
        let admitted = Vec::from_iter(cases.iter().filter(|case| bounds.admits(&***case).is_ok()));
        let summaries = Vec::from_iter(admitted.iter().map(|case| case.trial(BUDGET).summary()));
        let percent = |count: usize| count * 100 / cases.len();
        let ending = |kind| summaries.iter().filter(|summary| summary.outcome == kind).count();
        assert_eq!(ending(OutcomeKind::Unknown), 0);
        Figures {
            admitted: percent(admitted.len()),
            at_edge: percent(admitted.iter().filter(|case| reaches_edge(case, bounds)).count()),
            diverging: percent(ending(OutcomeKind::Diverges)),
            looping: percent(summaries.iter().filter(|summary| summary.looped).count()),
            size: mean_size(cases),
        }
    }
}

fn mean_size(cases: &[SharedCase]) -> usize {
    cases.iter().map(|case| case.weight().size).sum::<usize>() / cases.len()
}

fn reaches_edge(case: &SharedCase, bounds: &Bounds) -> bool {
    let Some(bits) = bounds.bits else { return false };
    let (end, mut reaches) = (1_i128 << (bits - 1), false);
    let operate = &mut |tag: &str, a: i128, b: i128| {
        let result = match tag {
            "add" => a + b,
            "sub" => a - b,
            "mul" => a * b,
            "div" => a / b,
            "mod" => a % b,
            "eq" => i128::from(a == b),
            "le" => i128::from(a <= b),
            _ => i128::from(a < b),
        };
        reaches |= [a, b, result].into_iter().any(|n| n >= end - 3 || n <= 2 - end);
        result
    };
    _ = interpret(case, Machine { operate, fuel: 500 });
    reaches
}

/// With `--nocapture` it prints the table of docs/bounds.md.
#[test]
fn nearly_every_case_is_admitted_at_each_width_and_many_reach_its_edges() {
    let mut rows = Vec::new();
    for language in [&imp::LANGUAGE, &miniml::LANGUAGE] {
        for extensions in [false, true] {
            rows.extend(
                [8, 16, 32, 63, 64].map(|bits| (language, extensions, bits, Bounds::default())),
            );
        }
    }
    rows.extend([16, 32, 64].map(|bits| (&miniml::LANGUAGE, true, bits, without("sub eq le"))));
    for (language, extensions, width, bounds) in rows {
        let (generator, bounds) =
            (over_integers(extensions), unlike_ours(Bounds { bits: Some(width), ..bounds }));
        let figures = Figures::of(&first_draws(language, generator, &bounds, 500), &bounds);
        let usual = Figures::of(&usual_cases(language, generator, 500), &bounds);
        let row = format!(
            "{language:?} {extensions} {width} {:?}: {figures:?}, filtered {usual:?}",
            bounds.without
        );
        println!("{row}");
        assert!(figures.admitted >= 97 && figures.at_edge >= 12 && figures.diverging >= 5, "{row}");
        assert!(figures.looping >= 20 && figures.size * 10 >= usual.size * 7, "{row}");
    }
}

#[test]
fn nearly_every_case_is_admitted_whatever_is_lacking_or_limited() {
    let features = "add,sub,mul,div mod,while,if,not,and,eq,le,eq le lt,bool,true,skip,mu,let,fun,\
        negative,truncation,64-bit,bignum,large deep,diverges,stuck,closure,add sub mul,app fun mu closure";
    let mut all = Vec::from_iter(features.split(',').map(|list| (list, without(list))));
    let free = Bounds::default;
    all.extend([
        ("unlike ours", unlike_ours(free())),
        ("2 bits", bits(2)),
        ("128 bits", bits(128)),
        ("supports", Bounds { supports: Some(without("add le while let").without), ..free() }),
        ("size", Bounds { max_size: Some(25), ..free() }),
        ("nesting", Bounds { max_nesting: Some(2), ..free() }),
        ("depth", Bounds { max_depth: Some(4), ..free() }),
        ("3 variables", Bounds { max_variables: Some(3), ..free() }),
        ("1 variable", Bounds { max_variables: Some(1), ..free() }),
    ]);
    let mut failures = Vec::new();
    for language in [&imp::LANGUAGE, &miniml::LANGUAGE] {
        for (name, bounds) in &all {
            let cases = first_draws(language, Generator::full(), bounds, 50);
            let refusals =
                Vec::from_iter(cases.iter().filter_map(|case| bounds.admits(&**case).err()));
            if refusals.len() > 5 || mean_size(&cases) < 8 {
                failures.push(format!("{language:?}, {name}: {refusals:?}"));
            }
        }
    }
    assert_eq!(failures, [""; 0]);
}

#[test]
fn the_core_stays_the_core() {
    let bounds = unlike_ours(Bounds { bits: Some(8), ..without("sub") });
    for language in [&imp::LANGUAGE, &miniml::LANGUAGE] {
        for case in first_draws(language, over_integers(false), &bounds, 300) {
            assert!(case.suits(&over_integers(false)), "{case}");
        }
    }
}

#[test]
fn every_language_gives_cases_inside_the_bounds() {
    let bounds = Bounds { bits: Some(16), ..without("mul stuck") };
    for language in crate::languages::ALL {
        let generate =
            |index| bounds.generate(language, &mut Dice::new(1, index), &Generator::full());
        let admitted = (0..50).filter(|index| bounds.admits(&*generate(*index)).is_ok()).count();
        assert!(admitted >= 45, "{language:?}: {admitted}");
    }
}

#[test]
fn names_are_those_that_it_takes_and_often_traps() {
    type Takes = fn(&str) -> bool;
    let is_lower = |name: &str| name.chars().all(|c| c.is_ascii_lowercase()) && name != "x";
    let tests: [(Takes, &[&str]); 2] =
        [(|_| true, &["t0", "V1", "iffy", "whiles"]), (is_lower, &["tmp", "android"])];
    for language in [&imp::LANGUAGE, &miniml::LANGUAGE] {
        for (takes, traps) in tests {
            let bounds = Bounds { takes_name: Some(Arc::new(takes)), ..bits(32) };
            let mut names = Vec::new();
            for case in first_draws(language, over_integers(true), &bounds, 300) {
                language.cases.restore(&json::object(case.fields())).unwrap();
                names.extend(Census::of(&*case).words);
            }
            assert_eq!(names.iter().find(|name| !takes(name)), None);
            for trap in traps {
                assert!(names.iter().any(|name| name == trap), "{trap}");
            }
        }
    }
}
