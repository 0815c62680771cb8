//! Dropping the conditions that a proof does not need, so that people can read it.
//!
//! It works back from the goal. A station keeps as few atoms as let its paths meet the goal, and the
//! atoms that other stations have kept. Those may in turn need more of the stations before it.

use std::collections::BTreeSet;

use super::inference::{Failed, Inference, polynomials};
use crate::kernel::arithmetic::Formula;
use crate::kernel::simulation::is_no_lower;
use crate::kernel::symbolic::Atom;

/// For each station, the positions of some of its atoms.
type Kept = Vec<BTreeSet<usize>>;

impl Inference<'_> {
    /// It keeps whatever `is_wanted` in any case, and everything if this much work is not enough.
    pub(super) fn prune(&mut self, is_wanted: fn(&Atom) -> bool, allowance: u64) {
        let wanted =
            |atoms: &[Atom]| (0..atoms.len()).filter(|at| is_wanted(&atoms[*at])).collect();
        let mut kept: Kept = self.stations.iter().map(|it| wanted(&it.conjecture.atoms)).collect();
        self.allowance = allowance;
        if self.keep_what_is_needed(&mut kept).is_ok() {
            for (at, kept) in kept.iter().enumerate() {
                self.stations[at].conjecture.atoms = self.atoms(at, kept);
            }
        }
    }

    fn keep_what_is_needed(&mut self, kept: &mut Kept) -> Result<(), Failed> {
        let mut unsettled: BTreeSet<usize> = (0..self.stations.len()).collect();
        while let Some(at) = unsettled.pop_last() {
            let atoms = &self.stations[at].conjecture.atoms;
            let mut spare: Vec<_> = (0..atoms.len()).filter(|it| !kept[at].contains(it)).collect();
            spare.sort_by_cached_key(|it| atoms[*it].size());
            let mut own = kept[at].clone();
            while !spare.is_empty() && !self.is_enough(at, &own, kept)? {
                // The shortest start of the spare atoms that is enough needs its last one.
                let (mut too_few, mut enough) = (0, spare.len());
                while enough - too_few > 1 {
                    let middle = (too_few + enough) / 2;
                    match self.is_enough(
                        at,
                        &own.iter().chain(&spare[..middle]).copied().collect(),
                        kept,
                    )? {
                        true => enough = middle,
                        false => too_few = middle,
                    }
                }
                spare.truncate(enough);
                own.extend(spare.pop());
            }
            if own != kept[at] {
                kept[at] = own;
                unsettled.extend(self.predecessors(at));
            }
        }
        // More hypotheses can make the arithmetic give up, so bisection may have been misled.
        let mut results = (0..self.stations.len()).map(|at| self.is_enough(at, &kept[at], kept));
        results.all(|it| matches!(it, Ok(true))).then_some(()).ok_or(Failed)
    }

    fn is_enough(
        &mut self,
        source: usize,
        own: &BTreeSet<usize>,
        kept: &Kept,
    ) -> Result<bool, Failed> {
        // With too few atoms a loop that is unrolled has no bound, and that must not use up everything.
        let (rank, granted) = (self.stations[source].rank.clone(), self.allowance / 4);
        let reserve = std::mem::replace(&mut self.allowance, granted) - granted;
        let legs = self.legs(source, &self.atoms(source, own), &rank);
        self.allowance += reserve;
        let Ok((before, legs)) = legs else {
            return if granted > 10_000 { Ok(false) } else { Err(Failed) };
        };
        for mut leg in legs {
            if self.breach_of_the_goal(&mut leg).is_some() {
                return Ok(false);
            } else if self.is_over(leg.at) {
                continue;
            }
            let mut breaches = Vec::new();
            match self.station_for(leg.at, leg.class) {
                None => breaches.push(Formula::truth(true)),
                Some(target) => {
                    let atoms = self.atoms(target, &kept[target]);
                    breaches.extend(atoms.iter().map(|atom| leg.trace.formula(atom, false)));
                    if leg.is_one_sided && !self.task.is_of_one_program() {
                        let after = polynomials(&mut leg.trace, &self.stations[target].rank)?;
                        breaches.push(is_no_lower(&after, &before));
                    }
                }
            }
            if !breaches.iter().all(|breach| self.excludes(&mut leg, breach)) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn atoms(&self, station: usize, positions: &BTreeSet<usize>) -> Vec<Atom> {
        positions.iter().map(|at| self.stations[station].conjecture.atoms[*at].clone()).collect()
    }
}
