//! The order in which Coq must meet definitions that depend on each other.

use std::collections::BTreeSet;

/// The groups of `items` that depend on each other, each after those that it depends on.
pub(super) fn components(items: &[usize], needs: impl Fn(usize) -> Vec<usize>) -> Vec<Vec<usize>> {
    let reach = |start: usize| {
        let (mut reached, mut pending) = (BTreeSet::from([start]), vec![start]);
        while let Some(item) = pending.pop() {
            let needed = needs(item).into_iter().filter(|next| items.contains(next));
            pending.extend(needed.filter(|next| reached.insert(*next)));
        }
        reached
    };
    let mut left: Vec<_> = items.iter().map(|item| (*item, reach(*item))).collect();
    let mut groups = Vec::new();
    while let Some(ready) = first_ready(&left) {
        let group = left.extract_if(.., |(item, _)| ready.contains(item));
        groups.push(group.map(|(item, _)| item).collect());
    }
    groups
}

/// What the first ready item reaches. It is ready when all of that which is left reaches it in turn.
fn first_ready(left: &[(usize, BTreeSet<usize>)]) -> Option<BTreeSet<usize>> {
    let is_ready = |(item, reached): &&(usize, BTreeSet<usize>)| {
        left.iter().all(|(other, back)| !reached.contains(other) || back.contains(item))
    };
    left.iter().find(is_ready).map(|(_, reached)| reached.clone())
}
