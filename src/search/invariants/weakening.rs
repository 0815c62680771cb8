//! Weakening the conjectures until every path keeps them.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::conjecture::{Conjecture, Level};
use super::inference::{Failed, Inference, Leg, Station, polynomials, read_all, state_of};
use crate::base::Num;
use crate::kernel::arithmetic::{Formula, Polynomial};
use crate::kernel::symbolic::{Atom, Knowledge, Location, Relation};

/// How many samples are drawn from a path at once.
const BATCH: usize = 4;

/// Beyond this many samples, one is added only to refute an atom.
const MAX_FED: usize = 48;

const MAX_HINTS: usize = 24;

impl Inference<'_> {
    /// Finds invariants for the runs that start in the precondition. Station 0 is that start.
    pub(super) fn run(&mut self) -> Result<(), Failed> {
        self.add_station(self.task.start, self.task.inputs(), Some(&self.task.pre))?;
        self.sample_runs()?;
        self.settle()
    }

    pub(super) fn settle(&mut self) -> Result<(), Failed> {
        for station in self.stations.iter_mut().filter(|it| it.given.is_none()) {
            self.allowance = self.allowance.saturating_sub(station.conjecture.revise());
        }
        let mut unsettled: BTreeSet<usize> = (0..self.stations.len()).collect();
        // A revision may bring in atoms that were not checked on the paths that had arrived before it.
        let mut revised = BTreeSet::new();
        loop {
            if unsettled.is_empty() {
                let revised = std::mem::take(&mut revised);
                unsettled.extend(revised.into_iter().flat_map(|at| self.predecessors(at)));
            }
            let Some(source) = unsettled.pop_first() else { return Ok(()) };
            let (atoms, locations) = self.stations[source].conjecture.parts();
            let (before, legs) = self.legs(source, &atoms, &read_all(&locations))?;
            self.stations[source].successors.clear();
            for mut leg in legs {
                if let Some(breach) = self.breach_of_the_goal(&mut leg) {
                    for found in [(); 2].map(|()| self.witness(&leg, &breach)).iter().flatten() {
                        self.hints.insert(0, state_of(&locations, found.values(&before)));
                    }
                    return Err(Failed);
                } else if self.is_over(leg.at) {
                    continue;
                }
                let target = match self.station_for(leg.at, leg.class) {
                    Some(target) => target,
                    None => {
                        let Some(target) = self.open_station(&mut leg)? else { continue };
                        unsettled.insert(target);
                        target
                    }
                };
                self.stations[source].successors.insert((target, leg.is_one_sided));
                if self.absorb(target, &mut leg, (&locations, &before))? {
                    unsettled.insert(target);
                    revised.extend(Some(target).filter(|_| self.method.level > Level::Copies));
                }
            }
        }
    }

    /// A station that no run has come to, with its first sample. `None` if the path is impossible.
    fn open_station(&mut self, leg: &mut Leg) -> Result<Option<usize>, Failed> {
        let after = polynomials(&mut leg.trace, &read_all(&self.task.locations(leg.at)))?;
        if self.method.level == Level::Copies {
            let target = self.add_class(leg.at, leg.class)?;
            self.add_samples(target, vec![identities(&after)]);
            return Ok(Some(target));
        }
        let first = self.witness(leg, &Formula::truth(true));
        if first.as_ref().is_none_or(|it| !it.is_exact)
            && self.excludes_all(leg, vec![Formula::truth(true)])
        {
            return Ok(None);
        }
        let mut rows: Vec<_> = first.into_iter().filter_map(|it| it.values(&after)).collect();
        rows.extend(
            (1..BATCH).filter_map(|_| self.witness(leg, &Formula::truth(true))?.values(&after)),
        );
        if rows.is_empty() {
            rows.push(vec![Num::ZERO; after.len()]);
        }
        let target = self.add_class(leg.at, leg.class)?;
        self.add_samples(target, rows);
        Ok(Some(target))
    }

    fn add_samples(&mut self, target: usize, rows: Vec<Vec<Num>>) {
        if let Station { conjecture, given: None, .. } = &mut self.stations[target] {
            conjecture.samples.rows.extend(rows);
            self.allowance = self.allowance.saturating_sub(conjecture.revise());
        }
    }

    /// Gives a conjecture that has too few samples more from this path. Says whether that changed it.
    fn feed(&mut self, target: usize, leg: &Leg, after: &[Polynomial]) -> bool {
        let before = self.stations[target].conjecture.atoms.clone();
        while let Conjecture { samples, is_starved: true, .. } = &self.stations[target].conjecture
            && samples.rows.len() < MAX_FED
        {
            let drawn = [(); BATCH].map(|()| self.witness(leg, &Formula::truth(true)));
            let exact = drawn.iter().flatten().filter(|it| it.is_exact);
            let rows: Vec<_> = exact.filter_map(|it| it.values(after)).collect();
            if rows.is_empty() {
                break;
            }
            self.add_samples(target, rows);
        }
        before != self.stations[target].conjecture.atoms
    }

    /// Weakens a conjecture until it holds at the end of a path. Says whether it had to.
    fn absorb(
        &mut self,
        target: usize,
        leg: &mut Leg,
        (locations, before): (&[Location], &[Polynomial]),
    ) -> Result<bool, Failed> {
        let wanted = read_all(&self.stations[target].conjecture.samples.locations);
        let after = polynomials(&mut leg.trace, &wanted)?;
        if self.method.level == Level::Copies {
            let row = identities(&after);
            let is_broken = self.stations[target].conjecture.is_broken_by(&row);
            if is_broken {
                self.add_samples(target, vec![row]);
            }
            return Ok(is_broken);
        }
        let (mut proved, mut has_weakened) = (BTreeSet::new(), self.feed(target, leg, &after));
        while let Some((atom, breach)) = self.first_unproved(target, leg, &mut proved)? {
            // An equation with products is seldom an accident, and a proof is likely to need it.
            let is_precious = atom.relation == Relation::Equal && !breach.is_linear();
            if is_precious && self.excludes_with_more_effort(leg, &breach) {
                proved.insert(atom);
                continue;
            }
            let mut is_refuted = false;
            for draw in 0..BATCH {
                let wish = if is_refuted { Formula::truth(true) } else { breach.clone() };
                let Some(found) = self.witness(leg, &wish) else { break };
                let conjecture = &mut self.stations[target].conjecture;
                let Some(row) = found.values(&after).filter(|row| conjecture.is_broken_by(row))
                else {
                    break;
                };
                let is_true = |atom: &Atom| atom.holds(&conjecture.samples.reader(&row));
                // Numbers that the path cannot have must not undo what is proved of it.
                let (refutes, is_plausible) = (!is_true(&atom), proved.iter().all(is_true));
                if found.is_exact || refutes && is_plausible && !is_refuted {
                    conjecture.samples.rows.push(row);
                    is_refuted |= refutes;
                }
                if draw == 0 && found.is_exact && atom.is_a_copy() && self.hints.len() < MAX_HINTS {
                    self.hints.push(state_of(locations, found.values(before)));
                }
            }
            let conjecture = &mut self.stations[target].conjecture;
            if !is_refuted {
                conjecture.abandon(&atom);
            }
            self.allowance = self.allowance.saturating_sub(conjecture.revise());
            self.feed(target, leg, &after);
            has_weakened = true;
        }
        Ok(has_weakened)
    }

    fn first_unproved(
        &mut self,
        target: usize,
        leg: &mut Leg,
        proved: &mut BTreeSet<Atom>,
    ) -> Result<Option<(Atom, Formula)>, Failed> {
        for atom in &self.stations[target].conjecture.atoms {
            if proved.contains(atom) {
                continue;
            }
            let breach = leg.trace.formula(atom, false);
            let is_proved = leg.trace.known.excludes(&breach);
            self.allowance =
                self.allowance.checked_sub(20 + leg.trace.known.take_spent()).ok_or(Failed)?;
            if !is_proved {
                return Ok(Some((atom.clone(), breach)));
            }
            proved.insert(atom.clone());
        }
        Ok(None)
    }
}

/// A sample in which two numbers are equal just where the polynomials are the same.
fn identities(polynomials: &[Polynomial]) -> Vec<Num> {
    let mut first = FxHashMap::default();
    polynomials
        .iter()
        .zip(0..)
        .map(|(p, at): (_, i64)| Num::from(*first.entry(p).or_insert(at)))
        .collect()
}
