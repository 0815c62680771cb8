//! Of many failures, one for each fault that looks distinct.
//!
//! Shrinking leaves only the constructs that a fault needs. So `X := 0 - (1 - 1)` and
//! `if 0 < 0 then X := 1 else skip` look distinct, as one needs `-` and the other `<`.

use std::collections::BTreeSet;
use std::time::{Duration, Instant};

use serde_json::Value;

use super::examiner::Failure;
use super::{Plan, shrink};
use crate::base::counted;

/// After this long, no further failure is shrunk.
const MAX_TIME: Duration = Duration::from_secs(180);
const MAX_DISTINCT: usize = 12;

/// It gives up after shrinking so many failures in a row to nothing new.
const PATIENCE: usize = 16;

/// What any program needs in order to show anything.
const SCAFFOLDING: [&str; 9] =
    ["seq", "skip", "assign", "var", "num", "if", "true", "false", "let"];

pub(super) fn shrink_distinct(
    plan: &Plan,
    mut waiting: Vec<Failure>,
    notes: &mut Vec<String>,
) -> Vec<Failure> {
    let (started, mut distinct, mut repeats) = (Instant::now(), Vec::<Failure>::new(), 0);
    waiting.sort_by_cached_key(|failure| failure.case.weight());
    while !waiting.is_empty() && repeats < PATIENCE {
        let is_over = started.elapsed() > MAX_TIME || plan.is_interrupted();
        if !distinct.is_empty() && (is_over || distinct.len() == MAX_DISTINCT) {
            break;
        }
        let is_new = |failure: &Failure| !distinct.iter().any(|known| explains(known, failure));
        // The smallest that nothing explains, or else any, since a large program has every construct.
        let spread = (waiting.len() - 1) * repeats / (2 * PATIENCE);
        let next = waiting.iter().position(is_new).unwrap_or(spread);
        let shrunk = shrink::shrink_one(plan, waiting.remove(next), Instant::now(), notes);
        if is_new(&shrunk) {
            distinct.retain(|known| !explains(&shrunk, known));
            distinct.push(shrunk);
            repeats = 0;
        } else {
            repeats += 1;
        }
    }
    notes.dedup();
    if !waiting.is_empty() {
        let left = counted(waiting.len(), "more failure");
        notes.push(format!("this leaves {left} unshrunk, where another fault may hide"));
    }
    distinct
}

/// Whether the fault of a shrunk failure could be that of the other too.
fn explains(shrunk: &Failure, other: &Failure) -> bool {
    let (needed, present) = (constructs(shrunk), constructs(other));
    // Whatever else a loop has may be there only to count its rounds.
    let both_loop = needed.contains("while") && present.contains("while");
    let has_all = needed.is_subset(&present) && needed.is_empty() == present.is_empty();
    shrunk.check == other.check
        && shrunk.refutation.is_like(&other.refutation)
        && (both_loop || has_all)
}

/// The words that head the lists in the program's JSON.
fn constructs(failure: &Failure) -> BTreeSet<String> {
    let (fields, mut heads) = (failure.case.fields(), BTreeSet::new());
    let programs = fields.iter().filter(|(name, _)| *name == "program");
    let mut unseen = Vec::from_iter(programs.map(|(_, program)| program));
    while let Some(value) = unseen.pop() {
        let Value::Array(items) = value else { continue };
        let head = items.first().and_then(Value::as_str);
        heads.extend(head.filter(|head| !SCAFFOLDING.contains(head)).map(str::to_owned));
        unseen.extend(items);
    }
    heads
}
