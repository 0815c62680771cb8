//! Names for the variables of a program, among those that an implementation takes.

use std::collections::{BTreeMap, BTreeSet};

use super::{Bounds, Dice};
use crate::base::Var;

/// Names that a compiler may take for its own, or a lexer may split or confuse. A program draws
/// first on one family, since a clash may need a particular member, or two together.
const TRAPS: [&str; 10] = [
    "t0 t1 t2 t3 t4 t",
    "tmp temp tmp0 tmp1 temp1 _t0",
    "V1 V2 V0 V3 T1 T0",
    "v0 v1 v2 v3 x0 x1",
    "r0 r1 r2 a0 a1 sp",
    "L1 L0 L2 l1 l0 label1",
    "x X a A xx xX",
    "iffy done1 android order note endx",
    "whiles dot thence elsewhere skipper truest",
    "letter inner funny record mud falsely",
];

/// How many programs in a hundred get such names.
const SHARE_WITH_TRAPS: usize = 40;

impl Bounds {
    /// A new name for some of these variables, so that they stay distinct and all are taken.
    pub(crate) fn renaming(
        &self,
        names: &BTreeSet<Var>,
        dice: &mut Dice<'_>,
    ) -> BTreeMap<Var, Var> {
        let Some(takes) = &self.takes_name else { return BTreeMap::new() };
        let mut traps = Vec::new();
        if dice.percent(SHARE_WITH_TRAPS) {
            let first = dice.below(TRAPS.len());
            for family in TRAPS[first..].iter().chain(&TRAPS[..first]) {
                let mut members = Vec::from_iter(family.split(' ').map(str::to_owned));
                members.rotate_left(dice.pick(&[0, 0, 1, 2, 3, 4, 5]));
                traps.extend(members);
            }
        }
        let stays = |name: &Var| takes(name.name()) && (traps.is_empty() || dice.percent(15));
        let mut used: BTreeSet<Var> = names.iter().copied().filter(stays).collect();
        let mut renaming = BTreeMap::new();
        for old in names - &used {
            let alike =
                [old.name().to_owned(), old.name().to_lowercase(), old.name().to_uppercase()];
            let mut candidates = traps.iter().cloned().chain(alike).chain(plain_names());
            let new = candidates.find(|name| !used.contains(&Var::new(name)) && takes(name));
            let new = new.map_or(old, |name| Var::new(&name));
            used.insert(new);
            renaming.insert(old, new);
        }
        renaming
    }
}

/// Names of several shapes, none of which is likely to be a keyword.
fn plain_names() -> impl Iterator<Item = String> {
    let letters = |prefix| ('a'..='z').map(move |letter| format!("{prefix}{letter}"));
    let lower = move || ["", "q", "z"].into_iter().flat_map(letters);
    let numbered = |prefix| (0..64).map(move |n| format!("{prefix}{n}"));
    let upper = lower().map(|name| name.to_uppercase());
    lower().chain(upper).chain(["x", "v", "X", "V"].into_iter().flat_map(numbered))
}
