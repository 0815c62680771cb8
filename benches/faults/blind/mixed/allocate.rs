//! Linear-scan allocation: variables whose intervals do not overlap share a name.

use std::collections::BTreeMap;
use std::sync::Arc;

use juicio::Var;
use juicio::imp::{Aexp, Com};

use super::super::trees::{
    Set, flatten, map_blocks, map_expressions, map_parts, reads, test_reads,
};
use super::Context;

#[derive(Default)]
struct Scan {
    position: usize,
    /// The first and the last position at which each variable is needed. Inputs start at 0.
    intervals: BTreeMap<Var, (usize, usize)>,
}

impl Scan {
    /// Notes a mention of these variables. One that may not be assigned yet is an input.
    fn mention(&mut self, variables: Set, assigned: &Set) {
        self.position += 1;
        for x in variables {
            let (start, end) = self.intervals.entry(x).or_insert((self.position, 0));
            *end = self.position;
            if !assigned.contains(&x) {
                *start = 0;
            }
        }
    }

    fn visit(&mut self, command: &Com, assigned: &mut Set, cx: &Context) {
        for statement in flatten(command) {
            match &statement {
                Com::Assign(x, value) => {
                    self.mention(reads(value), assigned);
                    assigned.insert(*x);
                    self.mention(Set::from([*x]), assigned);
                }
                Com::If(test, a, b) => {
                    self.mention(test_reads(test), assigned);
                    let (mut yes, mut no) = (assigned.clone(), assigned.clone());
                    self.visit(a, &mut yes, cx);
                    self.visit(b, &mut no, cx);
                    let takes_either = cx.has("one-branch-defines-a-variable");
                    *assigned = if takes_either { &yes | &no } else { &yes & &no };
                }
                Com::While(test, body) => {
                    let entry = self.position;
                    self.mention(test_reads(test), assigned);
                    self.visit(body, &mut assigned.clone(), cx);
                    if !cx.has("interval-ends-before-the-back-edge") {
                        self.close_loop(entry);
                    }
                }
                _ => {}
            }
        }
    }

    /// What enters a loop and is used in it is needed again on the next trip.
    fn close_loop(&mut self, entry: usize) {
        for (start, end) in self.intervals.values_mut() {
            if *start <= entry && entry < *end {
                *end = self.position;
            }
        }
    }
}

pub fn allocate(program: &Com, live: &Set, cx: &Context) -> Arc<Com> {
    let mut scan = Scan::default();
    scan.visit(program, &mut Set::new(), cx);
    // Results keep their names to themselves.
    let mut intervals: Vec<_> =
        scan.intervals.into_iter().filter(|(x, _)| !live.contains(x)).collect();
    intervals.sort_by_key(|(_, interval)| *interval);
    let (mut busy_until, mut homes) = (BTreeMap::new(), BTreeMap::new());
    for (x, (start, end)) in intervals {
        let free = busy_until.iter().find(|(_, until)| **until < start);
        let home = free.map_or(x, |(register, _)| *register);
        busy_until.insert(home, end);
        homes.insert(x, home);
    }
    let home = |x: &Var| *homes.get(x).unwrap_or(x);
    let read = |part: Aexp| if let Aexp::Var(x) = &part { Aexp::Var(home(x)) } else { part };
    let write = |statement: Com| match &statement {
        Com::Assign(x, value) => Com::Assign(home(x), value.clone()),
        _ => statement,
    };
    let renamed = map_expressions(program, &|value| map_parts(value, &read));
    map_blocks(&renamed, &|block| block.into_iter().map(write).collect())
}
