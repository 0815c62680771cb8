//! Loops that count: fusion, closed forms and unrolling.

use std::sync::Arc;

use juicio::imp::{Aexp, Bexp, Com};
use juicio::{Num, Numbers, Op, Var};

use super::super::trees::{
    Set, always_ends, command_reads, flatten, map_blocks, num, reads, small, writes,
};
use super::Context;
use super::fold::fold_expression;
use super::strength::as_step;

const MAX_UNROLLED_SIZE: usize = 40;
const MAX_COPIES: usize = 8;

/// `while counter < limit do work; counter := counter + step end`, with a positive step.
struct Counted {
    test: Bexp,
    counter: Var,
    limit: Aexp,
    step: Num,
    work: Arc<Com>,
}

impl Counted {
    fn recognise(statement: &Com, cx: &Context) -> Option<Counted> {
        let Com::While(test, body) = statement else { return None };
        let mut block = flatten(body);
        let last = block.pop()?;
        let (counter, Op::Add, step) = as_step(&last)? else { return None };
        let limit = match test {
            Bexp::Le(Aexp::Var(x), bound) if *x == counter => {
                fold_expression(&Aexp::op(Op::Add, bound.clone(), num(1)), cx)
            }
            Bexp::Not(inner) => match &**inner {
                Bexp::Le(bound, Aexp::Var(x)) if *x == counter => bound.clone(),
                _ => return None,
            },
            _ => return None,
        };
        let work = Com::sequence(block);
        let (written, limit_reads) = (writes(&work), reads(&limit));
        let is_fixed = !limit_reads.contains(&counter)
            && (limit_reads.is_disjoint(&written) || cx.has("counted-loop-may-change-its-limit"));
        (is_fixed && *step > Num::ZERO && !written.contains(&counter)).then(|| Counted {
            test: test.clone(),
            counter,
            limit,
            step: step.clone(),
            work,
        })
    }

    fn advanced(&self, steps: Aexp) -> Aexp {
        Aexp::op(Op::Add, Aexp::Var(self.counter), self.distance(steps))
    }

    fn distance(&self, steps: Aexp) -> Aexp {
        Aexp::op(Op::Mul, steps, num(self.step.clone()))
    }

    fn iteration(&self) -> Arc<Com> {
        let next = Aexp::op(Op::Add, Aexp::Var(self.counter), num(self.step.clone()));
        Com::sequence([self.work.clone(), Com::Assign(self.counter, next).into()])
    }
}

pub fn fuse(program: &Com, cx: &Context) -> Arc<Com> {
    map_blocks(program, &|block| {
        let mut done = Vec::new();
        for statement in block {
            done.push(statement);
            if let Some(fused) = fuse_last_two(&done, cx) {
                done.truncate(done.len() - 3);
                done.push(fused);
            }
        }
        done
    })
}

/// One loop for the last two, if they take the same counter through the same values.
fn fuse_last_two(block: &[Com], cx: &Context) -> Option<Com> {
    let [.., start @ Com::Assign(counter, from), first, restart, second] = block else {
        return None;
    };
    let (a, b) = (Counted::recognise(first, cx)?, Counted::recognise(second, cx)?);
    let is_aligned = start == restart
        && (a.counter, b.counter) == (*counter, *counter)
        && (&a.limit, &a.step) == (&b.limit, &b.step);
    let is_same_start =
        reads(from).is_disjoint(&writes(first)) || cx.has("fusion-ignores-a-changed-start");
    let is_independent = writes(&a.work).is_disjoint(&b.work.variables())
        && (writes(&b.work).is_disjoint(&command_reads(&a.work))
            || cx.has("fusion-ignores-antidependence"));
    // Interleaving must not let one loop's failure overtake the other's.
    let keeps_outcome = always_ends(&a.work) && always_ends(&b.work);
    (is_aligned && is_same_start && is_independent && keeps_outcome)
        .then(|| Com::While(a.test, Com::sequence([a.work, b.iteration()])))
}

pub fn close(program: &Com, cx: &Context) -> Arc<Com> {
    let own = |it: Com| close_counted(&it, cx).or_else(|| close_countdown(&it, cx)).unwrap_or(it);
    map_blocks(program, &|block| block.into_iter().map(own).collect())
}

fn close_counted(statement: &Com, cx: &Context) -> Option<Com> {
    let counted = Counted::recognise(statement, cx)?;
    let counter = Aexp::Var(counted.counter);
    let gap = Aexp::op(Op::Sub, counted.limit.clone(), counter.clone());
    let padded = Aexp::op(Op::Add, gap, num(&counted.step - &Num::ONE));
    let count = cx.temporary();
    let trips = Aexp::Var(count);
    let earlier = Aexp::op(Op::Sub, trips.clone(), num(1));
    let triangle = if cx.has("triangular-sum-halves-too-early") {
        Aexp::op(Op::Mul, trips.clone(), Aexp::op(Op::Div, earlier, num(2)))
    } else {
        Aexp::op(Op::Div, Aexp::op(Op::Mul, trips.clone(), earlier), num(2))
    };
    let base = Aexp::op(Op::Mul, trips.clone(), counter);
    let sum = Aexp::op(Op::Add, base, counted.distance(triangle));
    let mut block = vec![Com::Assign(count, Aexp::op(Op::Div, padded, num(counted.step.clone())))];
    block.extend(totals(&counted.work, counted.counter, &trips, Some(&sum), cx)?);
    block.push(Com::Assign(counted.counter, counted.advanced(trips)));
    Some(Com::If(counted.test, Com::sequence(block), Com::Skip.into()))
}

fn close_countdown(statement: &Com, cx: &Context) -> Option<Com> {
    let Com::While(test, body) = statement else { return None };
    let mut block = flatten(body);
    let last = block.pop()?;
    let (counter, Op::Sub, step) = as_step(&last)? else { return None };
    let (trips, work) = (Aexp::Var(counter), Com::sequence(block));
    let cannot_miss_zero = cx.numbers == Numbers::Nat || cx.has("countdown-always-reaches-zero");
    let stops_at_zero = *test == Bexp::Le(num(1), trips.clone())
        || *test == Bexp::Le(trips.clone(), num(0)).negated()
        || *test == Bexp::Eq(trips.clone(), num(0)).negated() && cannot_miss_zero;
    if !stops_at_zero || *step != Num::ONE || writes(&work).contains(&counter) {
        return None;
    }
    let mut block = totals(&work, counter, &trips, None, cx)?;
    block.push(Com::Assign(counter, num(0)));
    Some(Com::If(test.clone(), Com::sequence(block), Com::Skip.into()))
}

/// The effect of at least one trip through `work`. `sum` adds up the values of the counter.
fn totals(
    work: &Com,
    counter: Var,
    trips: &Aexp,
    sum: Option<&Aexp>,
    cx: &Context,
) -> Option<Vec<Com>> {
    let varying = &writes(work) | &Set::from([counter]);
    let is_fixed = |value: &Aexp| reads(value).is_disjoint(&varying);
    let mut updated = Set::new();
    let total = |statement: &Com| {
        let Com::Assign(x, value) = statement else { return None };
        if !updated.insert(*x) && !cx.has("closed-form-allows-two-updates") {
            return None;
        }
        match value {
            Aexp::Op(op @ (Op::Add | Op::Sub), old, term) if **old == Aexp::Var(*x) => {
                let change = if **term == Aexp::Var(counter) {
                    sum?.clone()
                } else {
                    is_fixed(term).then(|| Aexp::op(Op::Mul, trips.clone(), (**term).clone()))?
                };
                Some(Com::Assign(*x, Aexp::op(*op, Aexp::Var(*x), change)))
            }
            _ => is_fixed(value).then(|| statement.clone()),
        }
    };
    flatten(work).iter().map(total).collect()
}

pub fn unroll(program: &Com, cx: &Context) -> Arc<Com> {
    map_blocks(program, &|block| {
        let mut done = Vec::new();
        for statement in block {
            match Counted::recognise(&statement, cx) {
                Some(counted) if statement.size() <= MAX_UNROLLED_SIZE => {
                    done.extend(match known_trips(done.last(), &counted, cx) {
                        Some(trips) => flatten(&Com::sequence(vec![counted.iteration(); trips])),
                        None => unroll_twice(&counted, cx),
                    });
                }
                _ => done.push(statement),
            }
        }
        done
    })
}

/// The number of trips, if it is known and small.
fn known_trips(previous: Option<&Com>, counted: &Counted, cx: &Context) -> Option<usize> {
    let Com::Assign(x, start) = previous? else { return None };
    let (start, limit, step) = (small(start)?, small(&counted.limit)?, counted.step.to_i64()?);
    let trips = (start..limit).step_by(usize::try_from(step).ok()?).take(MAX_COPIES + 1).count();
    let fits = trips <= MAX_COPIES || cx.has("full-unrolling-stops-at-its-budget");
    (*x == counted.counter && fits).then_some(trips.min(MAX_COPIES))
}

fn unroll_twice(counted: &Counted, cx: &Context) -> Vec<Com> {
    let is_unit = cx.has("unrolled-guard-assumes-unit-step");
    let ahead = if is_unit { Num::ONE } else { counted.step.clone() };
    let next = Aexp::op(Op::Add, Aexp::Var(counted.counter), num(ahead));
    let has_room = Bexp::Le(counted.limit.clone(), next).negated();
    let once = counted.iteration();
    vec![
        Com::While(has_room, Com::sequence([once.clone(), once.clone()])),
        Com::If(counted.test.clone(), once, Com::Skip.into()),
    ]
}
