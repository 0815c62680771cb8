//! Range analysis, which settles comparisons and finds constants.

use std::collections::BTreeMap;
use std::sync::Arc;

use juicio::imp::{Aexp, Bexp, Com};
use juicio::{Numbers, Op, Var};

use super::super::trees::{flatten, map_parts, num, small, test_may_stick, writes};
use super::Context;

/// Stands for infinity. Finite bounds are smaller, so that no product overflows.
const FAR: i128 = 1 << 62;

#[derive(Clone, Copy)]
struct Range {
    low: i128,
    high: i128,
}

type Facts = BTreeMap<Var, Range>;

impl Range {
    /// A range that covers `low..=high`, as far as that lies in the domain.
    fn new(low: i128, high: i128, cx: &Context) -> Range {
        let floor = if cx.numbers == Numbers::Nat { 0 } else { -FAR };
        Range { low: low.clamp(floor, FAR - 1), high: high.clamp(floor.max(1 - FAR), FAR) }
    }

    fn any(cx: &Context) -> Range {
        Range::new(-FAR, FAR, cx)
    }

    fn is_bounded(self) -> bool {
        -FAR < self.low && self.high < FAR
    }
}

fn range(value: &Aexp, facts: &Facts, cx: &Context) -> Range {
    let (op, a, b) = match value {
        Aexp::Num(_) => {
            return small(value).map_or(Range::any(cx), |n| Range::new(n.into(), n.into(), cx));
        }
        Aexp::Var(x) => return facts.get(x).copied().unwrap_or(Range::any(cx)),
        Aexp::Op(op, a, b) => (op, range(a, facts, cx), range(b, facts, cx)),
    };
    let lower = |x: i128, y: i128| if x.min(y) == -FAR { -FAR } else { x + y };
    let upper = |x: i128, y: i128| if x.max(y) == FAR { FAR } else { x + y };
    let (low, high) = match op {
        Op::Add => (lower(a.low, b.low), upper(a.high, b.high)),
        Op::Sub => (lower(a.low, -b.high), upper(a.high, -b.low)),
        Op::Mul if a.is_bounded() && b.is_bounded() => {
            let corners = [a.low * b.low, a.high * b.high, a.low * b.high, a.high * b.low];
            let count = if cx.has("product-range-from-two-corners") { 2 } else { 4 };
            corners[..count].iter().fold((FAR, -FAR), |(low, high), &n| (low.min(n), high.max(n)))
        }
        Op::Mod if b.low > 0 && b.is_bounded() => {
            let is_natural = a.low >= 0 || cx.has("remainder-range-is-never-negative");
            (if is_natural { 0 } else { 1 - b.high }, b.high - 1)
        }
        Op::Div if a.low >= 0 && b.low >= 0 => (0, a.high),
        _ => (-FAR, FAR),
    };
    Range::new(low, high, cx)
}

/// The test, with each comparison that the facts settle replaced by its outcome.
fn decide(test: &Bexp, facts: &Facts, cx: &Context) -> Bexp {
    let (a, b) = match test {
        Bexp::Bool(_) => return test.clone(),
        Bexp::Not(inner) => return decide(inner, facts, cx).negated(),
        Bexp::And(a, b) => {
            return decide(a, facts, cx).and(decide(b, &assume(a, true, facts, cx), cx));
        }
        Bexp::Eq(a, b) | Bexp::Le(a, b) => (range(a, facts, cx), range(b, facts, cx)),
    };
    let must_run = cx.keeps_stuck && test_may_stick(test);
    match test {
        _ if must_run && !cx.has("decided-test-drops-a-division") => test.clone(),
        _ if b.high < a.low => Bexp::Bool(false),
        Bexp::Eq(..) if a.high < b.low => Bexp::Bool(false),
        Bexp::Le(..) if a.high <= b.low => Bexp::Bool(true),
        _ => test.clone(),
    }
}

/// The facts after a test has had this outcome.
fn assume(test: &Bexp, holds: bool, facts: &Facts, cx: &Context) -> Facts {
    match test {
        Bexp::Not(inner) => assume(inner, !holds, facts, cx),
        Bexp::And(a, b) if holds || cx.has("failed-conjunction-refutes-both-sides") => {
            assume(b, holds, &assume(a, holds, facts, cx), cx)
        }
        Bexp::Le(a, b) if holds => order(a, 0, b, facts, cx),
        Bexp::Le(a, b) => order(b, 1, a, facts, cx),
        Bexp::Eq(a, b) if holds => order(b, 0, a, &order(a, 0, b, facts, cx), cx),
        _ => facts.clone(),
    }
}

/// The facts, given that `lesser + gap <= greater`.
fn order(lesser: &Aexp, gap: i128, greater: &Aexp, facts: &Facts, cx: &Context) -> Facts {
    let (a, b) = (range(lesser, facts, cx), range(greater, facts, cx));
    let mut facts = facts.clone();
    if let (Aexp::Var(x), true) = (lesser, b.high < FAR) {
        facts.insert(*x, Range::new(a.low, a.high.min(b.high - gap), cx));
    }
    if let (Aexp::Var(x), true) = (greater, a.low > -FAR) {
        facts.insert(*x, Range::new(b.low.max(a.low + gap), b.high, cx));
    }
    facts
}

/// Whether no assignment in the command can make `x` smaller.
fn only_grows(x: Var, command: &Com, cx: &Context) -> bool {
    flatten(command).iter().all(|statement| match statement {
        Com::Assign(y, Aexp::Op(Op::Add, old, term)) if *y == x && **old == Aexp::Var(x) => {
            range(term, &Facts::new(), cx).low >= 0 || cx.has("any-sum-counts-as-growth")
        }
        Com::If(_, a, b) => only_grows(x, a, cx) && only_grows(x, b, cx),
        Com::While(_, body) => only_grows(x, body, cx),
        _ => !writes(statement).contains(&x),
    })
}

pub fn narrow(program: &Com, cx: &Context) -> Arc<Com> {
    narrow_in(program, &mut Facts::new(), cx)
}

fn narrow_in(command: &Com, facts: &mut Facts, cx: &Context) -> Arc<Com> {
    Com::sequence(flatten(command).into_iter().map(|statement| match &statement {
        Com::Assign(x, value) => {
            let known = map_parts(value, &|part| constant(&part, facts).unwrap_or(part));
            facts.insert(*x, range(value, facts, cx));
            Com::Assign(*x, known)
        }
        Com::If(test, a, b) => {
            let decided = decide(test, facts, cx);
            let [mut yes, mut no] = [true, false].map(|holds| assume(test, holds, facts, cx));
            let (a, b) = (narrow_in(a, &mut yes, cx), narrow_in(b, &mut no, cx));
            let hull = |(x, a): (Var, Range)| {
                no.get(&x).map(|b| (x, Range { low: a.low.min(b.low), high: a.high.max(b.high) }))
            };
            *facts = yes.into_iter().filter_map(hull).collect();
            Com::If(decided, a, b)
        }
        Com::While(test, body) => {
            for x in writes(body) {
                if let Some(old) = facts.remove(&x).filter(|_| only_grows(x, body, cx)) {
                    facts.insert(x, Range { high: FAR, ..old });
                }
            }
            let body = narrow_in(body, &mut assume(test, true, facts, cx), cx);
            let decided = decide(test, facts, cx);
            *facts = assume(test, false, facts, cx);
            Com::While(decided, body)
        }
        _ => statement,
    }))
}

/// The literal for a variable whose range holds one number.
fn constant(part: &Aexp, facts: &Facts) -> Option<Aexp> {
    let Aexp::Var(x) = part else { return None };
    let only = facts.get(x).filter(|range| range.low == range.high)?;
    i64::try_from(only.low).ok().map(num)
}
