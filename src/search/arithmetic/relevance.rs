//! Which hypotheses bear on a question.

use rustc_hash::FxHashMap;

use crate::kernel::arithmetic::{Formula, Question};

/// A set of unknowns. Those that are 128 apart count as one, which only keeps more hypotheses.
type Mentioned = u128;

/// The positions of the hypotheses that are not background, or are tied to those by shared unknowns.
/// A definition can always be satisfied, so it matters only if another hypothesis needs its unknown.
pub(super) fn relevant(Question { hypotheses, background, unknowns }: Question<'_>) -> Vec<usize> {
    let bit = |x: usize| -> Mentioned { 1 << (x % 128) };
    let mut behind: FxHashMap<usize, Mentioned> = FxHashMap::default();
    let mentioned = |formula: &Formula, behind: &FxHashMap<usize, Mentioned>| {
        let mut all = 0;
        formula.for_each_unknown(&mut |x| all |= behind.get(&x).copied().unwrap_or(bit(x)));
        all
    };
    for definition in &unknowns.definitions {
        behind.insert(definition.unknown, mentioned(&definition.formula, &behind));
    }
    let defined = unknowns.defined_by_address();
    // For each hypothesis, what would tie it to the question, and what it would then bring in.
    let ties = |formula: &Formula| match defined.get(&formula.address()) {
        Some(x) => (bit(*x), None),
        None => {
            let all = mentioned(formula, &behind);
            (all, Some(all))
        }
    };
    let ties: Vec<(Mentioned, Option<Mentioned>)> = hypotheses.iter().map(ties).collect();
    let mut tied = ties[background..].iter().fold(0, |all, (_, more)| all | more.unwrap_or(0));
    loop {
        let before = tied;
        for (some, more) in ties.iter().rev() {
            tied |= more.filter(|_| some & tied != 0).unwrap_or(0);
        }
        if tied == before {
            let is_kept =
                |at: &usize| ties[*at].0 & tied != 0 || *at >= background && ties[*at].1.is_some();
            return (0..hypotheses.len()).filter(is_kept).collect();
        }
    }
}
