//! Why a case is left out of an export, in words that many cases share, so that they can be counted.

use crate::corpus::expected::Expected;
use crate::languages::interface::{AnyCase, Bounds};

const STUCK: &str = "it gets stuck, which targets treat differently";
const MAY_DROP_THE_LOOP: &str = "it diverges, and the target does not promise to keep the loop";
const MAY_FILL_THE_MEMORY: &str = "it diverges, and its numbers may soon fill the memory";
const TOO_WIDE: &str = "a number is not known to fit the target's integers";
const TOO_LARGE: &str = "it is larger or deeper than the target allows";

pub(super) fn check(case: &dyn AnyCase, outcome: &Expected, bounds: &Bounds) -> Result<(), String> {
    if outcome.has("unknown") {
        return Err("its outcome is unknown".to_owned());
    }
    for (word, reason) in [("stuck", STUCK), ("diverges", MAY_DROP_THE_LOOP)] {
        if outcome.has(word) && bounds.lacks(word) {
            return Err(reason.to_owned());
        }
    }
    let blamed = |why| blame(case, outcome, bounds).map_or(why, str::to_owned);
    bounds.admits(case).map_err(blamed)
}

/// The bound that excludes a case by itself. The bounds' own reasons quote the case's numbers.
fn blame(case: &dyn AnyCase, outcome: &Expected, bounds: &Bounds) -> Option<&'static str> {
    let Bounds { bits, division, is_strict, typing, .. } = *bounds;
    let Bounds { max_size, max_nesting, max_depth, max_variables, .. } = *bounds;
    let none = Bounds::default;
    if none().admits(case).is_err() {
        let growth = if bits.is_some() { TOO_WIDE } else { MAY_FILL_THE_MEMORY };
        return outcome.has("diverges").then_some(growth);
    }
    let each = [
        (Bounds { bits, ..none() }, TOO_WIDE),
        (Bounds { typing, ..none() }, "it has no ML type that the target accepts"),
        (Bounds { max_size, max_nesting, max_depth, max_variables, ..none() }, TOO_LARGE),
        (Bounds { division, ..none() }, "the target may round a quotient differently"),
        (
            Bounds { bits, division, is_strict, ..none() },
            "it relies on `and` to skip its right side",
        ),
    ];
    each.into_iter().find(|(alone, _)| alone.admits(case).is_err()).map(|(_, reason)| reason)
}
