//! What liveness allows: removing dead code, and sharing variables by linear scan.

use std::collections::BTreeMap;
use std::sync::Arc;

use juicio::Var;
use juicio::imp::{Aexp, Com};

use super::super::trees::{Set, always_ends, flatten, map_expressions, map_parts};
use super::super::trees::{map_blocks, may_stick, reads, test_reads};
use super::Context;
use super::counted::Counted;
use super::invariants::without_loops;

fn live_before(command: &Com, after: &Set) -> Set {
    flatten(command).iter().rfold(after.clone(), |live, statement| match statement {
        Com::Assign(x, value) => &(&live - &Set::from([*x])) | &reads(value),
        Com::If(test, a, b) => {
            &(&live_before(a, &live) | &live_before(b, &live)) | &test_reads(test)
        }
        Com::While(test, body) => &test_reads(test) | &(&live_before(body, &live) | &live),
        _ => live,
    })
}

/// Removes assignments, and loops that are sure to end, whose results nothing reads.
pub fn remove_dead(context: &Context, command: &Com, after: &Set) -> Arc<Com> {
    let (mut live, mut kept) = (after.clone(), Vec::new());
    for statement in flatten(command).into_iter().rev() {
        let is_idle = |counted: Counted| {
            let ends =
                counted.work().iter().all(always_ends) || context.has("dead-loop-hides-inner-loop");
            ends && counted.is_finite(context) && counted.written.is_disjoint(&live)
        };
        let inside = |part, live: &Set| remove_dead(context, part, live);
        let statement = match &statement {
            Com::Assign(x, value) if !live.contains(x) && !may_stick(value) => continue,
            Com::While(..) if Counted::of(&statement).is_some_and(is_idle) => continue,
            Com::While(test, body) => {
                Com::While(test.clone(), inside(body, &live_before(&statement, &live)))
            }
            Com::If(test, a, b) => Com::If(test.clone(), inside(a, &live), inside(b, &live)),
            other => other.clone(),
        };
        live = live_before(&statement, &live);
        kept.push(statement);
    }
    Com::sequence(kept.into_iter().rev())
}

/// The first and the last position at which each variable matters, in the order of the text.
#[derive(Default)]
struct Intervals {
    spans: BTreeMap<Var, (usize, usize)>,
    position: usize,
}

impl Intervals {
    fn mention(&mut self, variables: &Set) {
        for x in variables {
            self.spans.entry(*x).or_insert((self.position, 0)).1 = self.position;
        }
        self.position += 1;
    }

    fn scan(&mut self, context: &Context, command: &Com) {
        for statement in &flatten(command) {
            match statement {
                Com::Assign(x, value) => {
                    self.mention(&reads(value));
                    self.mention(&Set::from([*x]));
                }
                Com::If(test, yes, no) => {
                    self.mention(&test_reads(test));
                    self.scan(context, yes);
                    self.scan(context, no);
                }
                Com::While(test, body) => {
                    self.mention(&live_before(statement, &Set::new()));
                    self.scan(context, body);
                    // What the next iteration reads must last until the jump back.
                    let is_flat = context.has("interval-covers-only-inner-loop");
                    let next = if is_flat { &without_loops(body) } else { &**body };
                    self.mention(&live_before(next, &Set::new()));
                    if !context.has("interval-ends-at-loop-test") {
                        self.mention(&test_reads(test));
                    }
                }
                _ => {}
            }
        }
    }
}

/// Moves each variable that is neither an input nor a result into one whose interval has ended.
pub fn allocate(context: &Context, program: &Com, results: &Set) -> Arc<Com> {
    let inputs = live_before(program, results);
    let mut intervals = Intervals::default();
    intervals.mention(&inputs);
    intervals.scan(context, program);
    intervals.mention(results);
    let mut spans: Vec<_> = intervals.spans.into_iter().collect();
    spans.sort_by_key(|(_, span)| *span);

    let (mut registers, mut busy_until) = (BTreeMap::new(), BTreeMap::new());
    for (x, (start, end)) in spans {
        let is_pinned = inputs.contains(&x) || results.contains(&x);
        let free = busy_until.iter().find(|(_, until)| !is_pinned && **until < start);
        let register = free.map_or(x, |(register, _)| *register);
        busy_until.insert(register, end);
        registers.insert(x, register);
    }
    let read = |part| if let Aexp::Var(x) = part { Aexp::Var(registers[&x]) } else { part };
    let write = |statement: Com| match &statement {
        Com::Assign(x, value) => Com::Assign(registers[x], value.clone()),
        _ => statement,
    };
    let program = map_expressions(program, &|value| map_parts(value, &read));
    map_blocks(&program, &|block| block.into_iter().map(write).collect())
}
