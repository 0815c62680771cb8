//! What a loop does not change: code motion and unswitching.

use std::cell::RefCell;
use std::sync::Arc;

use juicio::imp::{Aexp, Bexp, Com};

use super::super::trees::{
    command_reads, flatten, map_blocks, map_expressions, map_parts, may_stick, reads,
    test_may_stick, test_reads, writes,
};
use super::Context;

const MAX_UNSWITCHED_SIZE: usize = 60;

pub fn hoist(program: &Com, cx: &Context) -> Arc<Com> {
    let assignment = |it: Com| hoist_assignment(&it, cx).unwrap_or(it);
    let moved = map_blocks(program, &|block| block.into_iter().map(assignment).collect());
    map_blocks(&moved, &|block| block.into_iter().flat_map(|it| hoist_values(it, cx)).collect())
}

/// Moves one assignment in front of the loop, under a copy of its test.
fn hoist_assignment(statement: &Com, cx: &Context) -> Option<Com> {
    let Com::While(test, body) = statement else { return None };
    let (mut block, written) = (flatten(body), writes(body));
    let at = (0..block.len()).find(|&at| {
        let Com::Assign(x, value) = &block[at] else { return false };
        let is_read_earlier = block[..at].iter().any(|it| command_reads(it).contains(x));
        reads(value).is_disjoint(&written)
            && !may_stick(value)
            && !test_reads(test).contains(x)
            && block.iter().filter(|it| writes(it).contains(x)).count() == 1
            && (!is_read_earlier || cx.has("assignment-hoisted-over-an-earlier-read"))
    })?;
    let entered = [block.remove(at), Com::While(test.clone(), Com::sequence(block))];
    Some(Com::If(test.clone(), Com::sequence(entered), Com::Skip.into()))
}

/// Computes the invariant parts of a loop's expressions in front of it.
fn hoist_values(statement: Com, cx: &Context) -> Vec<Com> {
    if !matches!(statement, Com::While(..)) {
        return vec![statement];
    }
    let (written, header) = (writes(&statement), RefCell::new(Vec::new()));
    let replace = |part: Aexp| {
        let is_safe = !may_stick(&part) || cx.has("division-hoisted-out-of-an-idle-loop");
        if !matches!(part, Aexp::Op(..)) || !is_safe || !reads(&part).is_disjoint(&written) {
            return part;
        }
        let holder = cx.temporary();
        header.borrow_mut().push(Com::Assign(holder, part));
        Aexp::Var(holder)
    };
    let lightened = map_expressions(&statement, &|value| map_parts(value, &replace));
    [header.into_inner(), flatten(&lightened)].concat()
}

pub fn unswitch(program: &Com, cx: &Context) -> Arc<Com> {
    let own = |it: Com| unswitch_loop(&it, cx).unwrap_or(it);
    map_blocks(program, &|block| block.into_iter().map(own).collect())
}

fn unswitch_loop(statement: &Com, cx: &Context) -> Option<Com> {
    let Com::While(test, body) = statement else { return None };
    if statement.size() > MAX_UNSWITCHED_SIZE {
        return None;
    }
    let block = flatten(body);
    (0..block.len()).find_map(|at| {
        let Com::If(choice, yes, no) = &block[at] else { return None };
        let with = |replacement: &Com| {
            let mut copy = block.clone();
            copy[at] = replacement.clone();
            Arc::new(Com::While(test.clone(), Com::sequence(copy)))
        };
        let skips_itself = cx.has("unswitched-test-changed-by-its-own-branch");
        let written = if skips_itself { writes(&with(&Com::Skip)) } else { writes(body) };
        let is_fixed = |b: &Bexp| !test_may_stick(b) && test_reads(b).is_disjoint(&written);
        let may_skip =
            |b: &Bexp| !test_may_stick(b) || cx.has("unswitching-reorders-a-conjunction");
        let (fixed, rest) = match choice {
            _ if is_fixed(choice) => return Some(Com::If(choice.clone(), with(yes), with(no))),
            Bexp::And(a, b) if is_fixed(a) => (a, b),
            Bexp::And(a, b) if is_fixed(b) && may_skip(a) => (b, a),
            _ => return None,
        };
        let remaining = Com::If((**rest).clone(), yes.clone(), no.clone());
        Some(Com::If((**fixed).clone(), with(&remaining), with(no)))
    })
}
