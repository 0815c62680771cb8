//! Moving what a loop does not change out of it: branches and assignments.

use juicio::imp::{Bexp, Com};

use super::super::trees::{always_ends, command_reads, flatten, map_blocks};
use super::super::trees::{reads, test_may_stick, test_reads, writes};
use super::Context;

const MAX_UNSWITCHED_SIZE: usize = 80;

/// Makes a copy of the loop for each outcome of an invariant test, or of its left conjunct.
pub fn unswitch(context: &Context, statement: &Com) -> Option<Vec<Com>> {
    let Com::While(test, body) = statement else { return None };
    let statements = (body.size() <= MAX_UNSWITCHED_SIZE).then(|| flatten(body))?;
    statements.iter().enumerate().find_map(|(at, branch)| {
        let Com::If(condition, yes, no) = branch else { return None };
        let (before, after) = (&statements[..at], &statements[at + 1..]);
        let with = |arm: &Com| Com::sequence([before, &flatten(arm), after].concat());
        let is_exempt = context.has("switch-may-write-its-own-test");
        let written = if is_exempt { writes(&with(&Com::Skip)) } else { writes(body) };
        let is_fixed = |it: &Bexp| test_reads(it).is_disjoint(&written) && !test_may_stick(it);
        let (switch, taken) = match condition {
            _ if is_fixed(condition) => (condition, with(yes)),
            Bexp::And(fixed, rest) if is_fixed(fixed) => {
                let is_lost = context.has("partial-unswitching-loses-else");
                let no = if is_lost { Com::Skip.into() } else { no.clone() };
                (&**fixed, with(&Com::If((**rest).clone(), yes.clone(), no)))
            }
            _ => return None,
        };
        let copy = |body| Com::While(test.clone(), body).into();
        Some(vec![Com::If(switch.clone(), copy(taken), copy(with(no)))])
    })
}

/// Does invariant assignments once, behind a copy of the test in case the loop never runs.
pub fn hoist_assignments(context: &Context, statement: &Com) -> Option<Vec<Com>> {
    let Com::While(test, body) = statement else { return None };
    let (mut kept, mut hoisted) = (flatten(body), Vec::new());
    while let Some(at) = (0..kept.len()).find(|at| can_hoist(context, test, &kept, *at)) {
        hoisted.push(kept.remove(at));
    }
    (!hoisted.is_empty()).then(|| {
        hoisted.push(Com::While(test.clone(), Com::sequence(kept)));
        vec![Com::If(test.clone(), Com::sequence(hoisted), Com::Skip.into())]
    })
}

fn can_hoist(context: &Context, test: &Bexp, body: &[Com], at: usize) -> bool {
    let Com::Assign(x, value) = &body[at] else { return false };
    let (earlier, operands) = (&body[..at], reads(value));
    let sees_old_value = |other: &Com| match other {
        Com::If(_, yes, no) if context.has("hoisted-over-a-test-that-reads") => {
            command_reads(yes).contains(x) || command_reads(no).contains(x)
        }
        _ => command_reads(other).contains(x),
    };
    let is_shallow = context.has("hoisted-despite-conditional-write");
    let may_define = |other: &&Com| !is_shallow || matches!(other, Com::Assign(..));
    // Getting stuck sooner is the same outcome, unless a loop on the way never ends.
    let is_reached = earlier.iter().all(|other| without_loops(other) == *other);
    !test_reads(test).contains(x)
        && body.iter().all(|other| writes(other).is_disjoint(&operands))
        && body.iter().filter(may_define).filter(|other| writes(other).contains(x)).count() == 1
        && !earlier.iter().any(sees_old_value)
        && (always_ends(&body[at]) || is_reached || context.has("division-hoisted-over-a-loop"))
}

pub fn without_loops(command: &Com) -> Com {
    let is_kept = |statement: &Com| !matches!(statement, Com::While(..));
    (*map_blocks(command, &|block| block.into_iter().filter(is_kept).collect())).clone()
}
