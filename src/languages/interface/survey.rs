//! What a case needs of an implementation, read off its syntax tree and its run.

use std::collections::BTreeSet;

use serde_json::Value;

use super::AnyCase;
use super::bounds::{BASIC, MAX_SMALL};
use crate::base::{Budget, Extent, Num, json};

/// What the reference may spend on a case that is surveyed.
pub(crate) const SURVEY_BUDGET: Budget =
    Budget::fuel(2_000_000).max_bits(4096).max_nodes(3_000_000);

/// A program that nests more than this is `deep`: some readers of JSON stop at 128 levels.
const MAX_SHALLOW: usize = 100;

/// How long a divergent run is given to repeat itself exactly.
const FUEL_TO_REPEAT: u64 = 50_000;

/// What the text of a case shows, in any language.
#[derive(Default)]
pub(super) struct Census {
    /// The tag of each node, and `true` and `false` where they are written.
    pub(super) tags: BTreeSet<String>,
    /// The tags on the right of each `and`.
    pub(super) skippable_tags: BTreeSet<String>,
    /// The names in it, and in Peal the types too.
    pub(super) words: BTreeSet<String>,
    /// Its literals and its inputs.
    pub(super) numbers: Vec<Num>,
    pub(super) size: usize,
    pub(super) depth: usize,
}

impl Census {
    pub(super) fn of(case: &dyn AnyCase) -> Census {
        let mut census = Census { size: case.weight().size, ..Census::default() };
        let request = json::object(case.fields());
        if let Value::Object(state) = &request["state"] {
            census.words.extend(state.keys().cloned());
            state.values().for_each(|n| census.add_number(n));
        }
        census.add_tree(&request["program"]);
        census
    }

    fn add_number(&mut self, digits: &Value) {
        self.numbers.extend(digits.as_str().and_then(|digits| digits.parse::<Num>().ok()));
    }

    fn add_tree(&mut self, tree: &Value) {
        let mut pending = vec![(tree, 1, false)];
        while let Some((tree, depth, is_skippable)) = pending.pop() {
            let Value::Array(parts) = tree else { continue };
            match &parts[..] {
                [tag, digits] if tag == "num" => self.add_number(digits),
                [tag, truth] if tag == "bool" => _ = self.tags.insert(truth.to_string()),
                // Peal's binders have a type after the name.
                [tag, _, Value::String(of), _] if tag != "mu" && of.contains("real") => {
                    self.tags.insert("real".to_owned());
                }
                _ => {}
            }
            let tag = parts.first().and_then(Value::as_str).map(|tag| match tag {
                "+" => "add",
                "-" => "sub",
                "*" => "mul",
                tag => tag,
            });
            self.tags.extend(tag.map(str::to_owned));
            self.skippable_tags.extend(tag.filter(|_| is_skippable).map(str::to_owned));
            if !matches!(tag, Some("num" | "real")) {
                let words = parts.iter().skip(1).filter_map(Value::as_str);
                self.words.extend(words.map(str::to_owned));
            }
            self.depth = self.depth.max(depth);
            for (position, part) in parts.iter().enumerate() {
                pending.push((
                    part,
                    depth + 1,
                    is_skippable || (tag, position) == (Some("and"), 2),
                ));
            }
        }
    }

    /// `large` and `deep`, if it is.
    pub(super) fn bulk(&self) -> impl Iterator<Item = &'static str> + use<> {
        present([("large", self.size > MAX_SMALL), ("deep", self.depth > MAX_SHALLOW)])
    }
}

fn present<const N: usize>(all: [(&'static str, bool); N]) -> impl Iterator<Item = &'static str> {
    all.into_iter().filter_map(|(feature, is_present)| is_present.then_some(feature))
}

/// How the runs of a case end. One with choices may have several.
pub(crate) struct Endings(Vec<Value>);

impl Endings {
    fn of(case: &dyn AnyCase, budget: Budget) -> Endings {
        let outcome = case.trial(budget).expected().json;
        let each = outcome["outcomes"].as_array().map_or(std::slice::from_ref(&outcome), |all| all);
        let mut words = Vec::from_iter(each.iter().map(|one| one["outcome"].clone()));
        words.extend((outcome["complete"] == false).then(|| "unknown".into()));
        Endings(words)
    }

    /// Whether some outcome is `terminates`, `diverges`, `stuck` or `unknown`, as `word` says.
    pub(crate) fn has(&self, word: &str) -> bool {
        self.0.iter().any(|ending| ending == word)
    }
}

pub(crate) struct Survey {
    pub(crate) outcome: Endings,
    /// Of every literal and input, and of every number that the run computes.
    pub(crate) extent: Extent,
    /// Whether it diverges without being seen to repeat, so that no width is known to hold it.
    pub(crate) grows: bool,
    pub(super) census: Census,
}

impl Survey {
    pub(crate) fn of(case: &dyn AnyCase) -> Survey {
        let survey = |budget| Extent::survey(budget, |budget| Endings::of(case, budget));
        let (outcome, mut extent) = survey(SURVEY_BUDGET);
        let mut grows = false;
        if outcome.has("diverges") {
            let (repeated, further) = survey(SURVEY_BUDGET.refuelled(FUEL_TO_REPEAT).unwatched());
            grows = repeated.has("unknown") || !repeated.has("diverges");
            let bits = if grows { Extent::BEYOND_A_WORD } else { further.bits };
            extent = Extent { bits, ..further };
        }
        let census = Census::of(case);
        Survey { outcome, extent: census.numbers.iter().fold(extent, Extent::with), grows, census }
    }

    pub(crate) fn features(&self) -> Vec<String> {
        let Extent { bits, has_negative, truncates } = self.extent;
        let of_numbers = present([
            ("negative", has_negative),
            ("truncation", truncates),
            ("64-bit", bits > 32),
            ("bignum", bits > 64),
        ]);
        let of_endings = ["diverges", "stuck"].into_iter().filter(|word| self.outcome.has(word));
        let is_construct = |tag: &&str| !BASIC.contains(tag) && !matches!(*tag, "true" | "false");
        let constructs = self.census.tags.iter().map(String::as_str).filter(is_construct);
        let mut features = Vec::from_iter(constructs.map(str::to_owned));
        features.extend(of_numbers.chain(self.census.bulk()).chain(of_endings).map(str::to_owned));
        features
    }
}
