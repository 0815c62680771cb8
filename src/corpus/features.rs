//! What a case needs of an implementation, read off its syntax tree and its run.

use std::collections::BTreeSet;

use serde_json::Value;

use super::expected::Expected;
use crate::base::{Budget, Extent, Num, json};
use crate::languages::interface::AnyCase;

/// What the reference and the laws may spend on one case.
pub(super) const BUDGET: Budget = Budget::fuel(2_000_000).max_bits(4096).max_nodes(3_000_000);

/// What no implementation lacks.
const BASIC: [&str; 5] = ["num", "var", "skip", "seq", "assign"];

/// A program with more nodes than this is `large`.
const MAX_SMALL: usize = 1_000;

/// One that nests more than this is `deep`: some readers of JSON stop at 128 levels.
const MAX_SHALLOW: usize = 100;

/// How long a divergent run is given to repeat itself exactly.
const FUEL_TO_REPEAT: u64 = 50_000;

pub(super) struct Survey {
    pub(super) outcome: Expected,
    /// Of every literal and input, and of every number that the run computes.
    pub(super) extent: Extent,
    /// Whether it diverges without being seen to repeat, so that no width is known to hold it.
    pub(super) grows: bool,
    constructs: BTreeSet<String>,
    size: usize,
    depth: usize,
}

pub(super) fn reference_outcome(case: &dyn AnyCase, budget: Budget) -> Expected {
    Expected::of_outcome(&case.trial(budget).expected().json)
}

impl Survey {
    pub(super) fn of(case: &dyn AnyCase) -> Survey {
        let survey = |budget| Extent::survey(budget, |budget| reference_outcome(case, budget));
        let (outcome, mut extent) = survey(BUDGET);
        let mut grows = false;
        if outcome.has("diverges") {
            let (repeated, further) = survey(BUDGET.refuelled(FUEL_TO_REPEAT).unwatched());
            grows = repeated != outcome;
            let bits = if grows { Extent::BEYOND_A_WORD } else { further.bits };
            extent = Extent { bits, ..further };
        }
        let (constructs, size) = (BTreeSet::new(), case.weight().size);
        let mut survey = Survey { outcome, extent, grows, constructs, size, depth: 0 };
        let request = json::object(case.fields());
        if let Value::Object(state) = &request["state"] {
            state.values().for_each(|n| survey.add_number(n));
        }
        survey.add_tree(&request["program"]);
        survey
    }

    fn add_number(&mut self, digits: &Value) {
        let number = digits.as_str().and_then(|digits| digits.parse::<Num>().ok());
        self.extent = number.iter().fold(self.extent, Extent::with);
    }

    fn add_tree(&mut self, tree: &Value) {
        let mut pending = vec![(tree, 1)];
        while let Some((tree, depth)) = pending.pop() {
            let Value::Array(parts) = tree else { continue };
            match &parts[..] {
                [tag, digits] if tag == "num" => self.add_number(digits),
                // Peal's binders have a type after the name.
                [tag, _, Value::String(of), _] if tag != "mu" && of.contains("real") => {
                    self.constructs.insert("real".to_owned());
                }
                _ => {}
            }
            let tag = parts.first().and_then(Value::as_str);
            self.constructs.extend(tag.filter(|tag| !BASIC.contains(tag)).map(str::to_owned));
            self.depth = self.depth.max(depth);
            pending.extend(parts.iter().map(|part| (part, depth + 1)));
        }
    }

    pub(super) fn features(self) -> Vec<String> {
        let Extent { bits, has_negative, truncates } = self.extent;
        let of_the_run = [
            ("negative", has_negative),
            ("truncation", truncates),
            ("64-bit", bits > 32),
            ("bignum", bits > 64),
            ("large", self.size > MAX_SMALL),
            ("deep", self.depth > MAX_SHALLOW),
            ("diverges", self.outcome.has("diverges")),
            ("stuck", self.outcome.has("stuck")),
        ];
        let needed = of_the_run.into_iter().filter(|(_, is_needed)| *is_needed);
        self.constructs.into_iter().chain(needed.map(|(feature, _)| feature.to_owned())).collect()
    }
}
