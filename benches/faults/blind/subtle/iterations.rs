//! Passes that regroup the iterations of counted loops: fusion, unrolling and closed forms.

use juicio::imp::{Aexp, Com};
use juicio::{Num, Numbers, Op};

use super::super::trees::{Set, always_ends, command_reads, flatten, map_operands};
use super::super::trees::{may_stick, num, reads, writes};
use super::Context;
use super::counted::{Counted, Exit};

const MAX_TRIPS: usize = 6;
const MAX_UNROLLED_SIZE: usize = 120;

/// Joins neighbouring loops that count alike and do not depend on each other.
pub fn fuse(context: &Context, four: &[Com; 4]) -> Option<Vec<Com>> {
    let [Com::Assign(i, start), first, Com::Assign(j, restart), second] = four else { return None };
    let (a, b) = (Counted::of(first)?, Counted::of(second)?);
    let changed =
        if context.has("fusion-assumes-same-start") { &Set::from([*i]) } else { &a.written };
    let starts_alike =
        (a.counter, b.counter, start) == (*i, *j, restart) && reads(start).is_disjoint(changed);
    let counts_alike = (a.direction, &a.step, &a.bound) == (b.direction, &b.step, &b.bound);
    let is_simple = |it: &Counted| it.after.is_empty() && it.before.iter().all(always_ends);
    let (one, two) = (Com::sequence(a.work()), Com::sequence(b.work()));
    let is_independent = writes(&one).is_disjoint(&command_reads(&two))
        && writes(&two).is_disjoint(&command_reads(&one))
        && (writes(&one).is_disjoint(&writes(&two))
            || context.has("fusion-ignores-output-dependence"))
        && (i == j || !one.variables().contains(j) && !two.variables().contains(i));
    let is_legal = starts_alike && counts_alike && is_independent && a.is_finite(context);
    (is_legal && a.exit == b.exit && is_simple(&a) && is_simple(&b)).then(|| {
        let counters = if i == j { vec![*i] } else { vec![*i, *j] };
        let steps = counters.iter().map(|x| a.advance(*x, num(a.step.clone()))).collect();
        let body = Com::sequence([a.work(), b.work(), steps].concat());
        let starts = counters.iter().map(|x| Com::Assign(*x, start.clone()));
        starts.chain([Com::While(a.test.clone(), body)]).collect()
    })
}

/// Replaces a loop that runs a few times, from a literal to a literal, by copies of its body.
pub fn unroll_fully(context: &Context, block: Vec<Com>) -> Vec<Com> {
    let mut done = Vec::new();
    for statement in block {
        match (&statement, trip_count(context, &done, &statement)) {
            (Com::While(_, body), Some(trips)) if trips * body.size() <= MAX_UNROLLED_SIZE => {
                done.extend((0..trips).flat_map(|_| flatten(body)));
            }
            _ => done.push(statement),
        }
    }
    done
}

fn trip_count(context: &Context, earlier: &[Com], statement: &Com) -> Option<usize> {
    let counted = Counted::of(statement)?;
    let definition = earlier.iter().rfind(|it| writes(it).contains(&counted.counter))?;
    let (Com::Assign(_, Aexp::Num(start)), Aexp::Num(bound)) = (definition, &counted.bound) else {
        return None;
    };
    let distance = if counted.direction == Op::Add { bound - start } else { start - bound };
    let steps = Numbers::Int.apply(Op::Div, &distance, &counted.step)?;
    let lands = &steps * &counted.step == distance;
    let trips = match counted.exit {
        Exit::At if lands || context.has("counter-cannot-step-over-bound") => {
            Some(steps).filter(|_| !distance.is_negative())?
        }
        _ if !counted.is_finite(context) => return None,
        Exit::Beyond if context.has("near-miss-counts-as-one-trip") => {
            (&steps + &Num::ONE).max(Num::ZERO)
        }
        _ if distance.is_negative() => Num::ZERO,
        Exit::AtOrBeyond if lands => steps,
        _ => &steps + &Num::ONE,
    };
    usize::try_from(trips.to_i64()?).ok().filter(|trips| *trips <= MAX_TRIPS)
}

/// Runs two iterations to a test while there is room for both, then the loop as it was.
pub fn unroll_twice(context: &Context, statement: &Com) -> Option<Vec<Com>> {
    let Com::While(test, body) = statement else { return None };
    let counted =
        Counted::of(statement).filter(|it| it.direction == Op::Add && it.exit != Exit::At)?;
    let margin = if context.has("unrolled-test-looks-one-ahead") { Num::ONE } else { counted.step };
    let counter = Aexp::Var(counted.counter);
    let next = Aexp::op(Op::Add, counter.clone(), num(margin));
    let ahead = |side: &Aexp| if *side == counter { next.clone() } else { side.clone() };
    (always_ends(body) && 3 * body.size() <= MAX_UNROLLED_SIZE).then(|| {
        let twice = Com::sequence([flatten(body), flatten(body)].concat());
        vec![Com::While(map_operands(test, &ahead), twice), statement.clone()]
    })
}

/// Replaces a loop that only accumulates invariants, or its counter, by the sums.
pub fn close(context: &Context, statement: &Com) -> Option<Vec<Com>> {
    let counted = Counted::of(statement).filter(|it| it.is_finite(context))?;
    let (counter, step) = (Aexp::Var(counted.counter), num(counted.step.clone()));
    let trips = context.temporary();
    let times = |value: Aexp| Aexp::op(Op::Mul, Aexp::Var(trips), value);
    let distance = match counted.direction {
        Op::Add => Aexp::op(Op::Sub, counted.bound.clone(), counter.clone()),
        _ => Aexp::op(Op::Sub, counter.clone(), counted.bound.clone()),
    };
    let rounding = &counted.step - &Num::from(i64::from(counted.exit != Exit::Beyond));
    let count = Aexp::op(Op::Div, Aexp::op(Op::Add, distance, num(rounding)), step.clone());
    let is_last_step_whole = !counted.saturates(context)
        || counted.step == Num::ONE
        || context.has("series-ignores-saturated-last-step");

    let mut closed = vec![Com::Assign(trips, count)];
    let mut seen = Set::from([counted.counter]);
    for (at, statement) in counted.work().iter().enumerate() {
        let Com::Assign(sum, Aexp::Op(op @ (Op::Add | Op::Sub), old, addend)) = statement else {
            return None;
        };
        if **old != Aexp::Var(*sum) || !seen.insert(*sum) {
            return None;
        }
        let varying =
            if context.has("addend-may-change-later-in-body") { &seen } else { &counted.written };
        let is_early = at < counted.before.len();
        let total = if reads(addend).is_disjoint(varying) && !may_stick(addend) {
            times((**addend).clone())
        } else if **addend == counter && (is_early || is_last_step_whole) {
            let shift = if is_early { Op::Sub } else { Op::Add };
            let pairs = times(Aexp::op(shift, Aexp::Var(trips), num(1)));
            let drift = Aexp::op(Op::Mul, Aexp::op(Op::Div, pairs, num(2)), step.clone());
            Aexp::op(counted.direction, times(counter.clone()), drift)
        } else {
            return None;
        };
        closed.push(Com::Assign(*sum, Aexp::op(*op, Aexp::Var(*sum), total)));
    }
    closed.push(counted.advance(counted.counter, times(step)));
    Some(vec![Com::If(counted.test, Com::sequence(closed), Com::Skip.into())])
}
