//! The command's numbers: their domain, their width, and how they divide.

use super::draft::Draft;
use super::exercises::is_imp;
use super::probe::{Attempt, Grade};
use super::prober::Prober;
use super::shape::NUMBER;
use crate::base::{Num, joined};

/// A command that is right at this width is taken to have no limit.
const WIDEST: u32 = 160;
const NARROWEST: u32 = 14;

impl Prober<'_> {
    /// The command's attempt at the value of an expression.
    fn evaluate_with(&mut self, part: &Draft, expression: &str) -> Option<Attempt> {
        let program = if is_imp(self.language) {
            format!("u := {expression}")
        } else {
            expression.to_owned()
        };
        self.probe_with(part, &program)
    }

    fn evaluate(&mut self, expression: &str) -> Option<Attempt> {
        self.evaluate_with(&Draft::default(), expression)
    }

    fn value_of(&mut self, expression: &str) -> Option<String> {
        self.evaluate(expression)?.result().map(str::to_owned)
    }
}

/// Naturals or integers, and how a negative number is written and printed.
pub(super) fn settle_domain(prober: &mut Prober<'_>) {
    if prober.value_of("(3 - 5) + 9").as_deref() == Some("9") {
        return prober.set("numbers.domain", "nat");
    }
    prober.settle_negative_literals();
    let Some(first) = prober.evaluate("-42") else {
        // Nothing that can be written is ever negative.
        return prober.set("numbers.domain", "nat");
    };
    let mut shapes = vec![Draft::default()];
    for path in ["output.binding", "output.values", "output.value"] {
        let old = prober.draft.text_of(path);
        let respelled = [r"\(?(-?\d+)\)?", r"([-~]?\d+)"].map(|number| old.replace(NUMBER, number));
        shapes.extend(
            respelled.iter().filter(|new| *new != old).map(|new| Draft::of(path, new.as_str())),
        );
    }
    match shapes
        .iter()
        .find(|shape| prober.evaluate_with(shape, "-42").is_some_and(|it| it.is_right()))
    {
        Some(shape) => prober.adopt(shape),
        None => prober.doubt(format!("it may have no negative numbers: {first}")),
    }
}

/// The largest number of so many signed bits, computed from small literals.
fn computed_largest(prober: &Prober<'_>, bits: u32) -> String {
    const STEP: u32 = 13;
    let (steps, rest) = ((bits - 1) / STEP, (bits - 1) % STEP);
    let next = |previous: &str| format!("{previous} * {} + {}", 1 << STEP, (1 << STEP) - 1);
    let start = (1 << rest) - 1;
    if is_imp(prober.language) {
        return format!(
            "u := {start}; {}",
            joined((0..steps).map(|_| format!("u := {}", next("u"))), "; ")
        );
    }
    (0..steps).fold(start.to_string(), |inner, _| format!("({})", next(&inner)))
}

fn largest(bits: u32) -> Num {
    let power = dashu_int::UBig::ONE << (bits as usize - 1);
    (power - 1u8).to_string().parse().expect("it is a numeral")
}

/// The most bits at which `attempt` is right, and the attempt at one more. `None` if there is no most.
fn width(attempt: &mut dyn FnMut(u32) -> Option<Attempt>, widest: u32) -> Option<(u32, Attempt)> {
    let (mut right, mut wrong) =
        (NARROWEST, (widest, attempt(widest).filter(|it| !it.is_right())?));
    // The usual widths are tried first, and then what is left is halved.
    let mut usual = [32, 33, 64, 65, 63].into_iter();
    while right + 1 < wrong.0 {
        let bits =
            usual.find(|bits| (right + 1..wrong.0).contains(bits)).unwrap_or((right + wrong.0) / 2);
        match attempt(bits).filter(|it| !it.is_right()) {
            Some(miss) => wrong = (bits, miss),
            None => right = bits,
        }
    }
    Some((right, wrong.1))
}

pub(super) fn settle_width(prober: &mut Prober<'_>) {
    let computed = width(&mut |bits| prober.probe(&computed_largest(prober, bits)), WIDEST);
    let mut bits = computed.map(|(bits, _)| bits);
    // A parser may have fewer bits than the arithmetic.
    let written =
        width(&mut |bits| prober.evaluate(&largest(bits).to_string()), bits.unwrap_or(WIDEST));
    if let Some((written, miss)) = written {
        let is_fault =
            miss.grade == Grade::Wrong && written < 32 && prober.draft.has_template("mul");
        match is_fault {
            true => prober.doubt(format!(
                "literals of over {written} bits go wrong, which may be a fault: {miss}"
            )),
            false => bits = Some(written),
        }
    }
    if let Some(bits) = bits {
        // A profile has no width between 64 bits and none.
        prober.set("numbers.bits", bits.min(64));
        if ![16, 31, 32, 54, 63, 64, 128].contains(&bits) {
            prober.doubt(format!(
                "{bits} bits is an unusual width, so larger numbers may show a fault"
            ));
        }
    }
}

/// `None` if the language lacks the operator. Results are made positive, in case printing is at fault.
fn rounding(
    prober: &mut Prober<'_>,
    operator: &str,
    results: [[&str; 2]; 3],
) -> Option<&'static str> {
    let attempts = [format!("-7 {operator} 2 + 10"), format!("7 {operator} -2 + 10")]
        .map(|it| prober.evaluate(&it));
    let [Some(first), Some(second)] = attempts else { return None };
    let found = results.iter().position(|row| row.map(Some) == [first.result(), second.result()]);
    if found.is_none() {
        prober.doubt(format!(
            "`{operator}` rounds in no known way, which may be a fault: {first}, and {second}"
        ));
    }
    found.map(|row| ["truncate", "floor", "euclid"][row])
}

pub(super) fn settle_division(prober: &mut Prober<'_>) {
    let quotient = prober
        .draft
        .has_template("div")
        .then(|| rounding(prober, "/", [["7", "7"], ["6", "6"], ["6", "7"]]))
        .flatten();
    let remainder = prober
        .draft
        .has_template("mod")
        .then(|| rounding(prober, "%", [["9", "11"], ["11", "9"], ["11", "11"]]))
        .flatten();
    if let (Some(quotient), Some(remainder)) = (quotient, remainder)
        && quotient != remainder
    {
        prober.doubt(format!(
            "`/` rounds as in \"{quotient}\" but `%` as in \"{remainder}\", which may be a fault"
        ));
        if quotient != "truncate" && remainder != "truncate" {
            prober.set("syntax.mod", ());
        }
    }
    if let Some(division) = [quotient, remainder].into_iter().flatten().find(|it| *it != "truncate")
    {
        prober.set("numbers.division", division);
    }
}
