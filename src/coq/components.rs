//! The order in which Coq must meet definitions that depend on each other.

/// The groups of `items` that depend on each other, each after those that it depends on.
pub(super) fn components(items: &[usize], needs: &dyn Fn(usize) -> Vec<usize>) -> Vec<Vec<usize>> {
    let reach = |start: usize| {
        let (mut reached, mut pending) = (vec![start], vec![start]);
        while let Some(item) = pending.pop() {
            for next in needs(item) {
                if items.contains(&next) && !reached.contains(&next) {
                    reached.push(next);
                    pending.push(next);
                }
            }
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
fn first_ready(left: &[(usize, Vec<usize>)]) -> Option<Vec<usize>> {
    let is_ready = |(item, reached): &&(usize, Vec<usize>)| {
        left.iter().all(|(other, back)| !reached.contains(other) || back.contains(item))
    };
    left.iter().find(is_ready).map(|(_, reached)| reached.clone())
}
