//! What an implementation can take: the cases that it owes a right answer on.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::Dice;
use crate::base::{InputError, Num, Var, bail, joined, quoted};

/// What an implementation has unless it says otherwise. `closure` is a result that is a function.
pub(super) const BASIC: [&str; 6] = ["num", "var", "skip", "seq", "assign", "closure"];

/// The other tags of the syntax trees, and then the features of a whole case.
const FEATURES: &str = "abort add and app block bool call div divide eq escape false fst fun ge gt \
    if iff implies le let letrec loop lt mod mu mul ne neg newvar not or pair par proc real rem \
    snd sub true while \
    64-bit bignum deep diverges invalid large negative stuck truncation";

/// A program with more nodes than this is `large`.
pub(super) const MAX_SMALL: usize = 1_000;

/// The default has no bound at all.
#[derive(Clone, Default)]
pub(crate) struct Bounds {
    /// Every value, and every literal as it is written, fits in this many signed bits.
    pub(crate) bits: Option<u32>,
    pub(crate) division: Division,
    /// Whether `and` evaluates its right side even if the left is false.
    pub(crate) is_strict: bool,
    /// Features of the corpus that it lacks, such as `div`, `negative` or `diverges`.
    pub(crate) without: BTreeSet<String>,
    /// If given, it lacks every feature but these.
    pub(crate) supports: Option<BTreeSet<String>>,
    /// In nodes of the syntax tree.
    pub(crate) max_size: Option<usize>,
    /// How many `if`s and loops may be around a command.
    pub(crate) max_nesting: Option<usize>,
    /// How many operators may be around a leaf of an expression or a test.
    pub(crate) max_depth: Option<usize>,
    pub(crate) max_variables: Option<usize>,
    /// How often IMP's loops may go round in all, before the run ends or repeats itself.
    pub(crate) max_rounds: Option<usize>,
    /// Whether no function of Mini-ML may take a function.
    pub(crate) is_first_order: bool,
    /// Which names it takes, if they reach it as they are. Names like a compiler's temporaries are then tried.
    pub(crate) takes_name: Option<Arc<NameTest>>,
    pub(crate) typing: Typing,
}

pub(crate) type NameTest = dyn Fn(&str) -> bool + Send + Sync;

/// Which way a quotient is rounded.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Division {
    #[default]
    Truncate,
    Floor,
    Euclid,
}

/// Which programs of Mini-ML it takes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Typing {
    #[default]
    Untyped,
    /// Those with a type in ML, where `let` is polymorphic.
    Ml,
    /// Those with a type in which every variable has one type.
    Simple,
}

/// How big a program is, in each of the ways that can be limited.
pub(crate) struct Dimensions {
    pub(crate) size: usize,
    pub(crate) nesting: usize,
    pub(crate) depth: usize,
    pub(crate) names: BTreeSet<Var>,
}

impl Bounds {
    pub(super) fn lacks_something(&self) -> bool {
        !self.without.is_empty() || self.supports.is_some()
    }

    pub(crate) fn is_unbounded(&self) -> bool {
        let limits = [self.max_size, self.max_nesting, self.max_depth, self.max_variables];
        (self.bits, self.division, self.typing) == (None, Division::Truncate, Typing::Untyped)
            && !(self.is_strict || self.lacks_something() || self.takes_name.is_some())
            && !(self.is_first_order || self.max_rounds.is_some())
            && limits == [None; 4]
    }

    pub(crate) fn lacks(&self, feature: &str) -> bool {
        let is_in = |list: &BTreeSet<String>| {
            list.contains(feature) || matches!(feature, "true" | "false") && list.contains("bool")
        };
        is_in(&self.without)
            || self.supports.as_ref().is_some_and(|all| !is_in(all) && !BASIC.contains(&feature))
    }

    /// The reason to refuse a case that needs this feature, if there is one.
    pub(crate) fn require(&self, feature: &str) -> Result<(), String> {
        if self.lacks(feature) { Err(format!("it needs `{feature}`")) } else { Ok(()) }
    }

    /// An error if `without` or `supports` names a feature that no case can have.
    pub(crate) fn check_features(&self) -> Result<(), InputError> {
        let known = BTreeSet::from_iter(FEATURES.split_whitespace().chain(BASIC));
        for name in self.without.iter().chain(self.supports.iter().flatten()) {
            if !known.contains(&**name) {
                bail!(
                    "no case has the feature {}; there are {}",
                    quoted(name),
                    joined(known, ", ")
                );
            }
        }
        Ok(())
    }

    /// The signed bits that every value must fit, which a lacking feature may limit too.
    pub(crate) fn width(&self) -> Option<u32> {
        let implied = [("64-bit", 32), ("bignum", 64)].into_iter();
        implied
            .filter(|(feature, _)| self.lacks(feature))
            .map(|(_, bits)| bits)
            .chain(self.bits)
            .min()
    }

    /// The greatest integer of the width.
    pub(crate) fn greatest(&self) -> Option<Num> {
        self.width().map(|bits| &first_beyond(bits) - &Num::ONE)
    }

    /// A power of two for numbers to crowd around: most often the one at which the width ends.
    pub(crate) fn boundary(&self, dice: &mut Dice<'_>) -> Num {
        let Some(end) = self.width().map(first_beyond) else { return dice.boundary() };
        if dice.percent(55) {
            return end;
        }
        (0..8).map(|_| dice.boundary()).find(|power| *power < end).unwrap_or(end)
    }

    /// The most nodes that a program may have.
    pub(crate) fn largest_size(&self) -> Option<usize> {
        self.lacks("large").then_some(MAX_SMALL).into_iter().chain(self.max_size).min()
    }

    pub(crate) fn check_dimensions(&self, found: &Dimensions) -> Result<(), String> {
        for (limit, found, unit) in [
            (self.largest_size(), found.size, "nodes"),
            (self.max_nesting, found.nesting, "levels of nesting"),
            (self.max_depth, found.depth, "levels in an expression"),
            (self.max_variables, found.names.len(), "variables"),
        ] {
            if let Some(limit) = limit.filter(|limit| found > *limit) {
                return Err(format!("it has {found} {unit}, and the limit is {limit}"));
            }
        }
        Ok(())
    }
}

/// The least natural that does not fit in this many signed bits.
fn first_beyond(bits: u32) -> Num {
    Num::power_of_two(bits.clamp(1, 1 << 16) as usize - 1)
}
