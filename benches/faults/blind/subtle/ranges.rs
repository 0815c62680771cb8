//! Interval analysis, which settles tests and drops remainders that change nothing.

use std::collections::BTreeMap;
use std::sync::Arc;

use juicio::imp::{Aexp, Bexp, Com};
use juicio::{Numbers, Op, Var};

use super::super::trees::{flatten, map_parts, may_stick, test_may_stick, writes};
use super::Context;
use super::invariants::without_loops;

/// Ends beyond this are given up.
const LIMIT: i128 = 1 << 30;
/// So far beyond `LIMIT` that arithmetic with a finite end leaves it there.
const INFINITY: i128 = 1 << 62;

/// The least and the greatest value.
type Range = (i128, i128);
/// A variable that is left out may have any value.
pub type Facts = BTreeMap<Var, Range>;

fn range(context: &Context, value: &Aexp, facts: &Facts) -> Range {
    let any = (-INFINITY, INFINITY);
    let (low, high) = match value {
        Aexp::Num(n) => n.to_i64().map_or(any, |n| (n.into(), n.into())),
        Aexp::Var(x) => facts.get(x).copied().unwrap_or(any),
        Aexp::Op(op, left, right) => {
            let ((a, b), (c, d)) = (range(context, left, facts), range(context, right, facts));
            let hull = |[p, q, r, s]: [i128; 4]| (p.min(q).min(r).min(s), p.max(q).max(r).max(s));
            match op {
                Op::Add => (a + c, b + d),
                Op::Sub => (a - d, b - c),
                Op::Mul => hull([a * c, a * d, b * c, b * d]),
                Op::Div if c > 0 => hull([a / c, a / d, b / c, b / d]),
                Op::Mod if c > 0 => (a.clamp(1 - d, 0), b.clamp(0, d - 1)),
                Op::Div | Op::Mod => any,
            }
        }
    };
    let floor = if context.numbers == Numbers::Nat { 0 } else { -INFINITY };
    let low = if low < -LIMIT { -INFINITY } else { low.min(LIMIT) };
    let high = if high > LIMIT { INFINITY } else { high.max(-LIMIT) };
    (low.max(floor), high.max(floor))
}

fn combine(a: &Facts, b: &Facts, both: impl Fn(Range, Range) -> Range) -> Facts {
    a.iter().filter_map(|(x, range)| Some((*x, both(*range, *b.get(x)?)))).collect()
}

fn join(a: Option<Facts>, b: Option<Facts>) -> Option<Facts> {
    let cover = |(a, b): Range, (c, d): Range| (a.min(c), b.max(d));
    if let (Some(a), Some(b)) = (&a, &b) { Some(combine(a, b, cover)) } else { a.or(b) }
}

/// The facts where a test has this outcome, or `None` if it cannot have it.
fn assume(context: &Context, test: &Bexp, holds: bool, facts: &Facts) -> Option<Facts> {
    let (left, right) = match test {
        Bexp::Bool(value) => return (*value == holds).then(|| facts.clone()),
        Bexp::Not(inner) => return assume(context, inner, !holds, facts),
        Bexp::And(a, b) => {
            let late =
                assume(context, a, true, facts).and_then(|it| assume(context, b, holds, &it));
            return if holds { late } else { join(assume(context, a, false, facts), late) };
        }
        Bexp::Eq(left, right) | Bexp::Le(left, right) => (left, right),
    };
    let ((a, b), (c, d)) = (range(context, left, facts), range(context, right, facts));
    let without = |(low, high): Range, other: Range| {
        let is_excluded = other.0 == other.1 || context.has("disequality-trims-by-a-range");
        let trim = |end, theirs| i128::from(is_excluded && end == theirs);
        (low + trim(low, other.0), high - trim(high, other.1))
    };
    let narrowed = match (test, holds) {
        (Bexp::Eq(..), true) => [(a.max(c), b.min(d)); 2],
        (Bexp::Eq(..), false) => [without((a, b), (c, d)), without((c, d), (a, b))],
        (_, true) => [(a, b.min(d)), (c.max(a), d)],
        (_, false) => [(a.max(c + 1), b), (c, d.min(b - 1))],
    };
    let mut facts = facts.clone();
    for (side, range) in [left, right].into_iter().zip(narrowed) {
        if let Aexp::Var(x) = side {
            facts.insert(*x, range);
        }
    }
    narrowed.iter().all(|(low, high)| low <= high).then_some(facts)
}

/// Facts that hold each time a loop's test is reached.
fn invariant(context: &Context, test: &Bexp, body: &Com, mut facts: Facts) -> Facts {
    // Iterating at every level of a nest would take exponential time.
    if without_loops(body) != *body {
        let written = writes(body);
        facts.retain(|x, _| !written.contains(x));
        return facts;
    }
    let end = |has_moved, infinity, old| if has_moved { infinity } else { old };
    let widen = |(a, b): Range, (c, d): Range| (end(c < a, -INFINITY, a), end(d > b, INFINITY, b));
    let rounds = if context.has("widening-stops-after-two-rounds") { 2 } else { usize::MAX };
    for _ in 0..rounds {
        let Some(mut next) = assume(context, test, true, &facts) else { break };
        simplify(context, body, &mut next);
        let widened = combine(&facts, &next, widen);
        if widened == facts {
            break;
        }
        facts = widened;
    }
    facts
}

fn drop_remainder(context: &Context, part: Aexp, facts: &Facts) -> Aexp {
    let Aexp::Op(Op::Mod, dividend, divisor) = &part else { return part };
    let ((low, high), (least, _)) =
        (range(context, dividend, facts), range(context, divisor, facts));
    let is_within = high < least && (-least < low || context.has("remainder-dropped-below-zero"));
    if least > 0 && is_within && !may_stick(divisor) { (**dividend).clone() } else { part }
}

/// Simplifies a command under the facts before it, and leaves the facts after it.
pub fn simplify(context: &Context, command: &Com, facts: &mut Facts) -> Arc<Com> {
    let under = |command: &Arc<Com>, facts: &mut Option<Facts>| {
        facts.as_mut().map_or_else(|| command.clone(), |facts| simplify(context, command, facts))
    };
    let own = |statement: Com| match &statement {
        Com::Assign(x, value) => {
            let value = map_parts(value, &|part| drop_remainder(context, part, facts));
            facts.insert(*x, range(context, &value, facts));
            Com::Assign(*x, value)
        }
        Com::If(test, yes, no) => {
            let [mut if_yes, mut if_no] = [true, false].map(|it| assume(context, test, it, facts));
            let is_settled = (if_yes.is_none() || if_no.is_none()) && !test_may_stick(test);
            let test = if is_settled { Bexp::Bool(if_yes.is_some()) } else { test.clone() };
            let branch = Com::If(test, under(yes, &mut if_yes), under(no, &mut if_no));
            *facts = join(if_yes, if_no).unwrap_or_default();
            branch
        }
        Com::While(test, body) => {
            let head = invariant(context, test, body, facts.clone());
            let mut inside = assume(context, test, true, &head);
            let is_skipped = inside.is_none() && !test_may_stick(test);
            *facts = assume(context, test, false, &head).unwrap_or(head);
            if is_skipped { Com::Skip } else { Com::While(test.clone(), under(body, &mut inside)) }
        }
        _ => statement,
    };
    Com::sequence(flatten(command).into_iter().map(own))
}
