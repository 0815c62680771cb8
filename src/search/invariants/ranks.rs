//! Ranks, which show that neither program moves alone for ever.
//!
//! Only the paths on which one program moves count. Where they form no cycle, numbering the stations
//! is enough. Round a cycle, some expression must fall, such as `N - I` for a loop whose test is `I <= N`.
//! The paths on which it falls are then set aside, and the others are ranked in the same way.

use super::inference::{Failed, Inference, Leg, polynomials};
use super::task::SIDES;
use crate::base::Num;
use crate::kernel::arithmetic::{Formula, Polynomial};
use crate::kernel::symbolic::{Atom, Cell, Expression};

const MAX_TESTS: usize = 12;

/// What is added to a measure, since a loop may go a little past its bound before it tests it.
const MARGINS: [i64; 3] = [0, 1, 1000];

/// A path on which one program moves.
struct Edge {
    from: usize,
    to: usize,
    /// For a path on a cycle: itself, and each measure before and after it.
    measured: Option<(Leg, Vec<Polynomial>, Vec<Polynomial>)>,
}

impl Inference<'_> {
    pub(super) fn find_ranks(&mut self) -> Result<(), Failed> {
        let mut edges = Vec::new();
        for (from, station) in self.stations.iter().enumerate() {
            let one_sided = station.successors.iter().filter(|(_, is_one_sided)| *is_one_sided);
            edges.extend(one_sided.map(|(to, _)| Edge { from, to: *to, measured: None }));
        }
        let reach = reachable(self.stations.len(), &edges);
        let mut on_cycles: Vec<_> =
            edges.iter().filter(|it| reach[it.to][it.from]).map(|it| it.from).collect();
        on_cycles.dedup();
        let measures = if on_cycles.is_empty() { Vec::new() } else { self.measures(&on_cycles) };
        edges.retain(|edge| !reach[edge.to][edge.from]);
        for from in on_cycles {
            let (before, legs) =
                self.legs(from, &self.stations[from].conjecture.atoms.clone(), &measures)?;
            for mut leg in legs.into_iter().filter(|leg| leg.is_one_sided) {
                if let Some(to) = self.station_for(leg.at, leg.class).filter(|to| reach[*to][from])
                {
                    let after = polynomials(&mut leg.trace, &measures)?;
                    edges.push(Edge { from, to, measured: Some((leg, before.clone(), after)) });
                }
            }
        }
        self.rank(&Vec::from_iter(0..self.stations.len()), edges, &measures)?;
        for station in &mut self.stations {
            while station.rank.pop_if(|entry| *entry == Expression::number(0)).is_some() {}
        }
        Ok(())
    }

    /// Gives these stations further entries, by which each of the edges among them falls.
    fn rank(
        &mut self,
        stations: &[usize],
        mut edges: Vec<Edge>,
        measures: &[Expression],
    ) -> Result<(), Failed> {
        let reach = reachable(self.stations.len(), &edges);
        // A station that leads to another, and not back, leads to more than that one does.
        for from in stations {
            let height = stations.iter().filter(|to| reach[*from][**to]).count() - 1;
            self.stations[*from].rank.push(Expression::number(height as i64));
        }
        edges.retain(|edge| reach[edge.to][edge.from]);
        while let Some(member) = edges.first().map(|edge| edge.from) {
            let is_within = |at: usize| reach[member][at] && reach[at][member];
            let cycle: Vec<_> = stations.iter().copied().filter(|at| is_within(*at)).collect();
            let mut within: Vec<_> = edges.extract_if(.., |edge| is_within(edge.from)).collect();
            let measure =
                (0..measures.len()).find_map(|at| self.set_aside(&mut within, at, &measures[at]));
            let measure = measure.ok_or(Failed)?;
            cycle.iter().for_each(|at| self.stations[*at].rank.push(measure.clone()));
            if !within.is_empty() {
                self.rank(&cycle, within, measures)?;
            }
        }
        Ok(())
    }

    /// If a measure rises on no edge and falls on some, takes those away, and gives it with its margin.
    fn set_aside(
        &mut self,
        edges: &mut Vec<Edge>,
        index: usize,
        measure: &Expression,
    ) -> Option<Expression> {
        let mut is_never =
            |edge: &mut Edge, breaches: &dyn Fn(&Polynomial, &Polynomial) -> Vec<Polynomial>| {
                let Some((leg, before, after)) = &mut edge.measured else { return false };
                let breaches =
                    breaches(&before[index], &after[index]).into_iter().map(Formula::at_least_zero);
                self.excludes_all(leg, breaches.collect())
            };
        if !edges
            .iter_mut()
            .all(|edge| is_never(edge, &|before, after| vec![(before - after).complement()]))
        {
            return None;
        }
        MARGINS.map(Num::from).into_iter().find_map(|margin| {
            let count = edges.len();
            let stays = |before: &Polynomial, after: &Polynomial| {
                vec![after - before, before.plus(&margin).complement()]
            };
            edges.retain_mut(|edge| !is_never(edge, &stays));
            (edges.len() < count).then(|| measure.clone().plus(&margin))
        })
    }

    /// The gaps of the tests in the loops of these stations, in both directions, and the variables there.
    fn measures(&self, stations: &[usize]) -> Vec<Expression> {
        let mut measures = Vec::new();
        for station in stations.iter().map(|at| &self.stations[*at]) {
            for (side, outline) in SIDES.into_iter().zip(&self.task.outlines) {
                let body = station.at[side as usize].point().and_then(|at| {
                    outline
                        .loops
                        .values()
                        .filter(|body| body.contains(&at))
                        .min_by_key(|body| body.len())
                });
                let tests = outline
                    .tests
                    .iter()
                    .filter(|(at, _)| body.is_some_and(|body| body.contains(at)));
                let own = |(_, cell)| matches!(cell, Cell::Var(_)).then_some((side, cell));
                for test in tests.filter_map(|(_, test)| test.moved(&own)).take(MAX_TESTS) {
                    measures.extend([
                        test.gap(),
                        Atom::new(test.right, test.relation, test.left).gap(),
                    ]);
                }
            }
            let variables = station
                .conjecture
                .samples
                .locations
                .iter()
                .filter(|it| matches!(it.1, Cell::Var(_)));
            measures.extend(variables.copied().map(Expression::Read));
        }
        let mut seen = std::collections::BTreeSet::new();
        measures.retain(|measure| seen.insert(measure.clone()));
        measures
    }
}

/// Whether one station leads to another, in any number of edges.
fn reachable(count: usize, edges: &[Edge]) -> Vec<Vec<bool>> {
    let from = |start: usize| {
        let (mut reached, mut pending) = (vec![false; count], vec![start]);
        while let Some(at) = pending.pop() {
            if !std::mem::replace(&mut reached[at], true) {
                pending.extend(edges.iter().filter(|edge| edge.from == at).map(|edge| edge.to));
            }
        }
        reached
    };
    (0..count).map(from).collect()
}
