//! All that the samples at one cut point have in common, out of a vocabulary.

use std::collections::BTreeSet;

use super::equations::{copies, equations};
use super::inequalities::{bounds, congruence};
use super::samples::Samples;
use super::task::{SIDES, Task};
use crate::base::{Num, Numbers};
use crate::kernel::symbolic::{Atom, Cell, Expression, Location, Relation, Side};

/// How many of each kind of phrase a vocabulary takes from the programs.
const MAX_TERMS: usize = 40;
const MAX_TESTS: usize = 40;
const MAX_COPIES: usize = 6;
const MAX_CONSTANTS: usize = 10;

/// What conjectures may say. Each level has all that those before it have.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Level {
    /// That two locations are equal. Only the same computation counts as equal, so it takes no arithmetic.
    Copies,
    /// Linear equations, such as `b.X = a.Y + 1`.
    Linear,
    /// The programs' own tests, and equations with their own terms, such as `b.T = a.X / a.Y`.
    Quoted,
    /// Bounds and congruences.
    Bounded,
    /// Equations with any products.
    Polynomial,
}

pub(super) struct Conjecture {
    pub(super) samples: Samples,
    /// What the samples had in common when it was last revised.
    pub(super) atoms: Vec<Atom>,
    /// Whether the samples are too few to tell equations from accidents.
    pub(super) is_starved: bool,
    /// Atoms that could be neither proved nor refuted on some path.
    abandoned: BTreeSet<Atom>,
    level: Level,
    numbers: Numbers,
    terms: Vec<Expression>,
    tests: Vec<Atom>,
    thresholds: Vec<Num>,
}

impl Conjecture {
    /// One with no samples yet.
    pub(super) fn new(task: &Task<'_>, locations: Vec<Location>, level: Level) -> Conjecture {
        let (atoms, is_starved, abandoned, terms, tests, thresholds) = Default::default();
        let (samples, numbers) = (Samples { locations, rows: Vec::new() }, task.numbers);
        let mut conjecture = Conjecture {
            samples,
            atoms,
            is_starved,
            abandoned,
            level,
            numbers,
            terms,
            tests,
            thresholds,
        };
        if level >= Level::Quoted {
            conjecture.learn_vocabulary(task);
        }
        conjecture
    }

    pub(super) fn parts(&self) -> (Vec<Atom>, Vec<Location>) {
        (self.atoms.clone(), self.samples.locations.clone())
    }

    pub(super) fn is_broken_by(&self, row: &[Num]) -> bool {
        !self.atoms.iter().all(|atom| atom.holds(&self.samples.reader(row)))
    }

    pub(super) fn abandon(&mut self, atom: &Atom) {
        self.atoms.retain(|other| other != atom);
        self.abandoned.insert(atom.clone());
    }

    /// Works out the atoms again, from one sample or more. Gives the work that took.
    pub(super) fn revise(&mut self) -> u64 {
        let (samples, mut work) = (&self.samples, 0);
        if self.level == Level::Copies {
            self.atoms = copies(samples);
            return (samples.rows.len() * samples.locations.len()) as u64;
        }
        let max_products = if self.level == Level::Polynomial { 70 } else { 0 };
        let (mut atoms, is_starved) = equations(samples, &self.terms, max_products, &mut work);
        self.is_starved = is_starved;
        let is_plain = |it: &&Atom| it.is_a_copy() || matches!(it.right, Expression::Constant(_));
        let settled: BTreeSet<_> =
            atoms.iter().filter(is_plain).filter_map(|it| it.left.as_location()).collect();

        let is_true = |test: &Atom| samples.rows.iter().all(|row| test.holds(&samples.reader(row)));
        let tests = self.tests.iter().flat_map(|test| [test.clone(), test.negated()]);
        atoms.extend(tests.filter(is_true));
        let mut columns = 2 * self.tests.len();
        if self.level >= Level::Bounded {
            let cells = samples.locations.iter().filter(|it| !settled.contains(it));
            let cells: Vec<_> = cells.copied().map(Expression::Read).collect();
            let gaps = self.tests.iter().map(Atom::gap).filter(|it| it.locations().len() > 1);
            let gaps: Vec<_> =
                gaps.filter(|it| it.locations().is_disjoint(&settled)).take(8).collect();
            atoms.extend(bounds(samples, &cells, &gaps, &self.thresholds, self.numbers));
            atoms.extend(cells.iter().chain(&gaps).filter_map(|it| congruence(samples, it)));
            columns += cells.len() * cells.len().min(8) + 4 * gaps.len();
        }
        let mut seen = BTreeSet::new();
        atoms.retain(|atom| !self.abandoned.contains(atom) && seen.insert(atom.clone()));
        self.atoms = atoms;
        work + (2 * columns * samples.rows.len()) as u64
    }

    /// Takes the phrases of both programs that can be read here. A variable that one of them no longer
    /// needs is read from the other, since it is likely to have the same name there.
    fn learn_vocabulary(&mut self, task: &Task<'_>) {
        let locations = self.samples.locations.clone();
        let here =
            |location: Location| locations.binary_search(&location).is_ok().then_some(location);
        let by_name = |(_, cell): Location| SIDES.into_iter().find_map(|side| here((side, cell)));
        let mut constants = Vec::new();
        let properties = [&task.post, &task.pre].into_iter().chain(task.given.values());
        let stated: Vec<_> =
            properties.flat_map(|it| it.atoms()).filter(|_| task.is_of_one_program()).collect();
        for (side, outline) in SIDES.into_iter().zip(&task.outlines) {
            let own = |(_, cell): Location| here((side, cell));
            let places: [&dyn Fn(Location) -> Option<Location>; 2] = [&by_name, &own];
            let nonzero =
                |it: &Expression| Atom::new(it.clone(), Relation::Unequal, Expression::number(0));
            let mut tests: Vec<Atom> =
                (stated.iter().filter(|_| side == Side::A).map(|it| (*it).clone()))
                    .chain(outline.tests.iter().map(|(_, test)| test.clone()))
                    .chain(outline.divisors.iter().map(nonzero))
                    .collect();
            // After `lo := m`, a test of `m` says something of `lo`.
            let copies = outline
                .assignments
                .iter()
                .filter_map(|(var, value)| Some((*var, value.as_location()?)));
            for (var, source) in copies.take(MAX_COPIES) {
                let renamed = |location| {
                    Some(if location == source { (Side::A, Cell::Var(var)) } else { location })
                };
                tests.extend(
                    outline
                        .tests
                        .iter()
                        .take(MAX_TESTS)
                        .filter_map(|(_, test)| test.moved(&renamed)),
                );
            }
            let quoted =
                tests.iter().flat_map(|test| places.map(|place| test.moved(place))).flatten();
            extend_with_new(
                &mut self.tests,
                quoted.filter(|it| !it.gap().locations().is_empty()),
                MAX_TESTS,
            );

            for whole in tests
                .iter()
                .flat_map(|it| [&it.left, &it.right])
                .chain(outline.assignments.iter().map(|(_, it)| it))
            {
                whole.walk(&mut |part| match part {
                    Expression::Constant(n) => {
                        extend_with_new(&mut constants, [n.abs()], MAX_CONSTANTS)
                    }
                    _ if part.is_nonlinear() => {
                        let quoted = places.map(|place| part.moved(place)).into_iter().flatten();
                        extend_with_new(&mut self.terms, quoted, MAX_TERMS);
                    }
                    _ => {}
                });
            }
        }
        let centres = constants.iter().flat_map(|n| [n.clone(), -n]).chain([Num::ZERO]);
        let thresholds: BTreeSet<_> =
            centres.flat_map(|n| [&n - &Num::ONE, &n + &Num::ONE, n]).collect();
        self.thresholds = thresholds.into_iter().collect();
    }
}

fn extend_with_new<T: PartialEq>(
    list: &mut Vec<T>,
    items: impl IntoIterator<Item = T>,
    limit: usize,
) {
    for item in items {
        if list.len() < limit && !list.contains(&item) {
            list.push(item);
        }
    }
}
