//! Numbers with which a run takes a path.
//!
//! The arithmetic gives the solution nearest to 0, and is weak at finding one with products. A sample
//! teaches most when it has no accidents, so random numbers are tried first, and a solution is shaken.

use std::collections::{BTreeMap, BTreeSet};

use crate::base::{Num, Numbers};
use crate::kernel::arithmetic::{
    Definition, Effort, Formula, Model, Operation, Polynomial, Question, Unknowns,
};
use crate::kernel::symbolic::PathCondition;
use crate::search::Dice;

/// The work of the arithmetic on one group, and of all the evaluation for one witness.
const SOLVING_EFFORT: u64 = 40_000;
const EVALUATING_EFFORT: u64 = 300_000;

pub(super) struct Witness {
    pub(super) model: Model,
    /// Otherwise it breaks some hypothesis that was too hard to solve.
    pub(super) is_exact: bool,
}

impl Witness {
    pub(super) fn values(&self, polynomials: &[Polynomial]) -> Option<Vec<Num>> {
        let effort = &mut Effort(EVALUATING_EFFORT);
        polynomials.iter().map(|p| p.value(&self.model, effort).ok()).collect()
    }
}

/// Hypotheses that share unknowns, with those of the unknowns that have no definition.
#[derive(Default)]
struct Group {
    formulas: Vec<Formula>,
    inputs: BTreeSet<usize>,
}

struct Solver<'a, 'b> {
    unknowns: &'a Unknowns,
    numbers: Numbers,
    dice: &'a mut Dice<'b>,
    model: Model,
    effort: Effort,
    solving: u64,
}

/// Numbers for a path on which `wanted` holds. `None` if there are certainly none.
pub(super) fn witness(
    known: &PathCondition,
    wanted: &Formula,
    numbers: Numbers,
    dice: &mut Dice<'_>,
    allowance: &mut u64,
) -> Option<Witness> {
    let (unknowns, effort) = (&known.unknowns, Effort(EVALUATING_EFFORT));
    let mut solver = Solver { unknowns, numbers, dice, model: Model::new(), effort, solving: 0 };
    solver.draw(&(0..unknowns.count).collect());
    let mut is_exact = Some(true);
    for group in groups(known, wanted) {
        is_exact = is_exact.and_then(|so_far| Some(solver.satisfy(&group)? && so_far));
    }
    let spent = EVALUATING_EFFORT - solver.effort.0 + solver.solving;
    *allowance = allowance.saturating_sub(spent + 8 * known.hypotheses.len() as u64);
    let is_complete = unknowns.complete(&mut solver.model, &mut Effort(EVALUATING_EFFORT)).is_ok();
    Some(Witness { model: solver.model, is_exact: is_exact? && is_complete })
}

/// That a difference of naturals is the plain difference.
fn hopeful(definition: &Definition) -> Option<Formula> {
    let Operation::AtLeastZero(difference) = &*definition.operation else { return None };
    Some(Formula::zero(&Polynomial::numbered(definition.unknown) - difference))
}

fn groups(known: &PathCondition, wanted: &Formula) -> Vec<Group> {
    let mut inputs_of: BTreeMap<usize, BTreeSet<usize>> = BTreeMap::new();
    let inputs = |formula: &Formula, inputs_of: &BTreeMap<usize, BTreeSet<usize>>| {
        let mut inputs = BTreeSet::new();
        formula.for_each_unknown(&mut |x| match inputs_of.get(&x) {
            Some(theirs) => inputs.extend(theirs),
            None => _ = inputs.insert(x),
        });
        inputs
    };
    for definition in &known.unknowns.definitions {
        let mut own = inputs(&definition.formula, &inputs_of);
        own.remove(&definition.unknown);
        inputs_of.insert(definition.unknown, own);
    }
    let defining = known.unknowns.defined_by_address();
    let mut groups: Vec<Group> = Vec::new();
    for formula in
        known.hypotheses.iter().filter(|it| !defining.contains_key(&it.address())).chain([wanted])
    {
        let own = inputs(formula, &inputs_of);
        let mut merged = Group::default();
        for group in groups.extract_if(.., |group| !group.inputs.is_disjoint(&own)) {
            merged.formulas.extend(group.formulas);
            merged.inputs.extend(group.inputs);
        }
        merged.formulas.push(formula.clone());
        merged.inputs.extend(own);
        groups.push(merged);
    }
    groups
}

impl Solver<'_, '_> {
    /// Whether it has found numbers for the group. `None` if there are certainly none.
    fn satisfy(&mut self, group: &Group) -> Option<bool> {
        if self.by_chance(group, 3) {
            return Some(true);
        }
        // Most differences of naturals do not stop at 0, and a chain of them is far easier if none does.
        let has_differences = self.unknowns.definitions.iter().any(|it| hopeful(it).is_some());
        let is_easy = has_differences
            && self.by_arithmetic(group, &group.formulas, true) == Some(true)
            && self.holds(group);
        if is_easy || self.by_arithmetic(group, &group.formulas, false)? && self.holds(group) {
            self.shake(group);
            return Some(true);
        } else if self.by_chance(group, 60) {
            return Some(true);
        }
        // The nearest thing is a solution of the hypotheses that are plainly linear.
        let mut linear = group.formulas.clone();
        linear.retain(|formula| {
            let mut has_only_inputs = true;
            formula.for_each_unknown(&mut |x| has_only_inputs &= group.inputs.contains(&x));
            has_only_inputs && formula.is_linear()
        });
        if self.by_arithmetic(group, &linear, false)? {
            self.shake(&Group { formulas: linear, inputs: group.inputs.clone() });
        }
        Some(self.holds(group))
    }

    fn by_chance(&mut self, group: &Group, tries: usize) -> bool {
        (0..tries).any(|_| {
            self.draw(&group.inputs);
            group.formulas.iter().for_each(|formula| _ = self.meet_equation(formula, group));
            self.holds(group)
        })
    }

    /// Chance hardly ever meets an equation, such as `i·i + i − 2s = 0`, so it is solved for an unknown.
    fn meet_equation(&mut self, formula: &Formula, group: &Group) -> Option<()> {
        let Formula::Zero(p) = formula else { return None };
        let occurs_once =
            |x: &usize| p.terms().iter().filter(|(it, _)| it.contains(x)).count() == 1;
        let (x, c) = p.terms().iter().rev().find_map(|(monomial, c)| match monomial[..] {
            [x] if group.inputs.contains(&x) && occurs_once(&x) => Some((x, c)),
            _ => None,
        })?;
        let excess = p.value(&self.model, &mut self.effort).ok()?;
        self.model.insert(x, &self.model[&x] - &excess.quotient(c)).map(drop)
    }

    fn by_arithmetic(
        &mut self,
        group: &Group,
        formulas: &[Formula],
        is_hopeful: bool,
    ) -> Option<bool> {
        let definitions = self.unknowns.definitions.iter();
        let definitions = definitions
            .map(|it| is_hopeful.then(|| hopeful(it)).flatten().unwrap_or(it.formula.clone()));
        let hypotheses: &Vec<_> = &definitions.chain(formulas.iter().cloned()).collect();
        let effort = &mut Effort(SOLVING_EFFORT);
        let answer = Question { hypotheses, background: 0, unknowns: self.unknowns }.answer(effort);
        self.solving += SOLVING_EFFORT - effort.0;
        let Ok(answer) = answer else { return Some(false) };
        let solution = answer?;
        self.model.extend(
            group.inputs.iter().map(|x| (*x, solution.get(x).cloned().unwrap_or_default())),
        );
        Some(true)
    }

    /// Changes each number that the group leaves room to change.
    fn shake(&mut self, group: &Group) {
        for x in group.inputs.iter().chain(&group.inputs) {
            let (old, reach) = (self.model[x].clone(), self.dice.pick(&[2, 9, 40]));
            self.model.insert(*x, &old + &self.dice.number(-reach..=reach));
            if !self.holds(group) {
                self.model.insert(*x, old);
            }
        }
    }

    fn draw(&mut self, inputs: &BTreeSet<usize>) {
        let reach = self.dice.pick(&[3, 12, 12, 40, 40]);
        let least = if self.numbers == Numbers::Nat { 0 } else { -reach / 2 };
        self.model.extend(inputs.iter().map(|x| (*x, self.dice.number(least..=reach))));
    }

    fn holds(&mut self, group: &Group) -> bool {
        let Solver { model, effort, .. } = self;
        let mut is_defined = false;
        group
            .formulas
            .iter()
            .for_each(|it| it.for_each_unknown(&mut |x| is_defined |= !group.inputs.contains(&x)));
        (!is_defined || self.unknowns.complete(model, effort).is_ok())
            && group.formulas.iter().all(|formula| formula.holds(model, effort) == Ok(true))
    }
}
