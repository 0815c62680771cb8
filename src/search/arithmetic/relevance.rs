//! Which hypotheses bear on a question.

use crate::kernel::arithmetic::{Formula, Question};

/// A set of unknowns. Those that are 128 apart count as one, which only keeps more hypotheses.
type Mentioned = u128;

/// The positions of the hypotheses that are not background, or are tied to those by shared unknowns.
pub(super) fn relevant(question: Question<'_>) -> Vec<usize> {
    let Question { hypotheses, background, .. } = question;
    if background == 0 {
        return (0..hypotheses.len()).collect();
    }
    let mentions: Vec<Mentioned> = hypotheses.iter().map(mentioned).collect();
    let mut tied = mentions[background..].iter().fold(0, |all, some| all | some);
    loop {
        let before = tied;
        for some in mentions.iter().rev() {
            tied |= if some & tied == 0 { 0 } else { *some };
        }
        if tied == before {
            let is_tied = |at: &usize| *at >= background || mentions[*at] & tied != 0;
            return (0..hypotheses.len()).filter(is_tied).collect();
        }
    }
}

fn mentioned(formula: &Formula) -> Mentioned {
    match formula {
        Formula::Zero(p) | Formula::AtLeastZero(p) => {
            let unknowns = p.terms().iter().flat_map(|(monomial, _)| monomial);
            unknowns.fold(0, |all, x| all | 1 << (x % 128))
        }
        Formula::All(parts) | Formula::Any(parts) => {
            parts.iter().fold(0, |all, part| all | mentioned(part))
        }
    }
}
