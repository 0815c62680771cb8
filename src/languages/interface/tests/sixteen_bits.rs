//! Admission against an implementation that differs from ours wherever its bounds let it.

use super::tiny::{Failure, Machine, interpret};
use super::*;
use crate::base::Budget;
use crate::{imp, miniml};

/// It wraps at 16 bits, and rounds down.
fn operate(tag: &str, a: i128, b: i128) -> i128 {
    let (a, b) = (a as i16, b as i16);
    let floor = (f64::from(a) / f64::from(b)).floor() as i32 as i16;
    i128::from(match tag {
        "add" => a.wrapping_add(b),
        "sub" => a.wrapping_sub(b),
        "mul" => a.wrapping_mul(b),
        "div" => floor,
        "mod" => a.wrapping_sub(floor.wrapping_mul(b)),
        "eq" => i16::from(a == b),
        "le" => i16::from(a <= b),
        _ => i16::from(a < b),
    })
}

fn agrees(case: &SharedCase) -> bool {
    let expected = case.trial(Budget::fuel(200_000).max_bits(4096)).expected().json;
    let fuel = if expected["outcome"] == "terminates" { 200_000 } else { 1_000 };
    match interpret(case, Machine { operate: &mut operate, fuel }) {
        Err(Failure::Stuck) => expected["outcome"] == "stuck",
        Err(Failure::OutOfFuel) => expected["outcome"] == "diverges",
        Ok(got) => ["state", "value"].into_iter().any(|key| got[key] == expected[key]),
    }
}

#[test]
fn it_agrees_on_every_case_that_is_admitted_though_not_on_all() {
    let bounds = Bounds { typing: Typing::Untyped, ..unlike_ours(bits(16)) };
    for language in [&imp::LANGUAGE, &miniml::LANGUAGE] {
        let (mut admitted, mut differing) = (0, 0);
        for generator in [over_integers(true), over_integers(true).unconstrained(true)] {
            // Cases made for other bounds come close to these, and often cross them.
            let drawn =
                [&bounds, &bits(16), &bits(17)].map(|it| first_draws(language, generator, it, 250));
            for case in drawn.iter().flatten().chain(&usual_cases(language, generator, 250)) {
                if bounds.admits(&**case).is_ok() {
                    assert!(agrees(case), "{case}");
                    admitted += 1;
                } else if differing < 50 {
                    differing += usize::from(!agrees(case));
                }
            }
        }
        assert!(admitted > 1_000 && differing == 50, "{admitted} admitted, {differing} differ");
    }
}
