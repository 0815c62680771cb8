//! A run on unknown numbers, along one path through a program.
//!
//! A variable holds a [`Value`], which records how its number was computed from those at the start.
//! The path's facts are the conditions of its region and the results of its comparisons. From
//! `X >= 1`, after the test `X <= 10` and the assignment `X := X + 2`, the variable holds `x + 2`
//! and the facts are `1 <= x <= 10`.
//!
//! A path may stand for more configurations than can really occur, but never for fewer. So forgetting
//! a fact can get a good set rejected, but cannot get a bad one accepted.

use rustc_hash::FxHashMap;

use super::set::{Cell, Condition, Region};
use crate::base::{Num, Numbers, Op, Var};
use crate::kernel::arithmetic::{Facts, Interval, Linear, LinearForm};

/// The deepest stack that a region may describe.
const MAX_DEPTH: usize = 1 << 12;

/// Room for a usual path from the start saves growing many times.
const USUAL_VALUES: usize = 32;

/// A number computed along a path.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Value(usize);

/// How a value came to be.
#[derive(Clone)]
pub(crate) enum Origin {
    /// What the cell held when the path began.
    Start(Cell),
    /// Any number at all.
    Unknown,
    Constant(Num),
    Apply(Op, Value, Value),
}

#[derive(Clone, Copy)]
pub(crate) enum Comparison {
    Equal,
    AtMost,
}

/// Why a path cannot be shown to go on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Escape {
    Final,
    Stuck,
    TooComplex,
}

/// All the configurations that a region reaches along one path.
///
/// A value gets a linear form only when something asks about it, so variables that no
/// test depends on cost no reasoning.
#[derive(Clone)]
pub(crate) struct Path {
    numbers: Numbers,
    pub(crate) facts: Facts,
    values: Vec<(Origin, Option<LinearForm>)>,
    variables: FxHashMap<Var, Value>,
    /// The known part of the stack, top last. Anything may lie under it.
    stack: Vec<Value>,
    /// The two sides of each comparison made, with its result.
    pub(crate) tests: Vec<(Value, Value, bool)>,
}

impl Path {
    /// The empty path from `region`.
    pub(crate) fn start(region: &Region, numbers: Numbers) -> Result<Path, Escape> {
        if region.depth > MAX_DEPTH {
            return Err(Escape::TooComplex);
        }
        let (facts, variables, stack, tests) = Default::default();
        let values = Vec::with_capacity(USUAL_VALUES);
        let mut path = Path { numbers, facts, values, variables, stack, tests };
        path.stack =
            (0..region.depth).rev().map(|i| path.record(Origin::Start(Cell::Stack(i)))).collect();
        // A cell congruent to r modulo m is m·t + r. Leaving a condition out is always sound.
        for condition in &region.conditions {
            if let Condition::Congruent { cell, residue, modulus } = condition
                && let Some(value) = path.value_of(*cell)
            {
                let multiple = path.facts.fresh(Interval::default()).times(modulus);
                path.values[value.0].1 = Some(multiple.plus(residue));
            }
        }
        for condition in &region.conditions {
            if let Condition::Within(form, range) = condition
                && let Some(form) = path.evaluate(form)
            {
                path.facts.assume_within(&form, range);
            }
        }
        Ok(path)
    }

    pub(crate) fn constant(&mut self, n: &Num) -> Value {
        self.record(Origin::Constant(n.clone()))
    }

    pub(crate) fn any_number(&mut self) -> Value {
        self.record(Origin::Unknown)
    }

    pub(crate) fn load(&mut self, var: Var) -> Value {
        self.variables.get(&var).copied().unwrap_or_else(|| {
            let value = self.record(Origin::Start(Cell::Var(var)));
            self.store(var, value);
            value
        })
    }

    pub(crate) fn store(&mut self, var: Var, value: Value) {
        self.variables.insert(var, value);
    }

    pub(crate) fn push(&mut self, value: Value) {
        self.stack.push(value);
    }

    pub(crate) fn pop(&mut self) -> Result<Value, Escape> {
        self.stack.pop().ok_or(Escape::Stuck)
    }

    /// The cell this far below the top of the stack, for reading or overwriting.
    pub(crate) fn stack_cell(&mut self, below_top: usize) -> Result<&mut Value, Escape> {
        self.stack.iter_mut().nth_back(below_top).ok_or(Escape::Stuck)
    }

    pub(crate) fn depth(&self) -> usize {
        self.stack.len()
    }

    pub(crate) fn apply(&mut self, op: Op, left: Value, right: Value) -> Result<Value, Escape> {
        if op.divides() {
            let zero = self.constant(&Num::ZERO);
            let divisor = self.form(right);
            let may_be_zero = !self.facts.refutes(&[-&divisor, divisor]);
            self.tests.push((right, zero, may_be_zero));
            if may_be_zero {
                return Err(Escape::Stuck);
            }
        }
        Ok(self.record(Origin::Apply(op, left, right)))
    }

    /// The paths on which a comparison is true and false, unless they are impossible.
    pub(crate) fn fork(mut self, test: Comparison, left: Value, right: Value) -> [Option<Path>; 2] {
        let gap = &self.form(right) - &self.form(left);
        let below = gap.complement();
        let (if_true, if_false) = match test {
            Comparison::AtMost => (vec![gap], vec![below]),
            Comparison::Equal => (vec![-&gap, gap.clone()], vec![below, (-&gap).complement()]),
        };
        // All of `if_true` hold when the test does, and one of `if_false` when it does not.
        let may_hold = !self.facts.refutes(&if_true);
        let mut ways_to_fail = if_false;
        ways_to_fail.retain(|way| !may_hold || !self.facts.refutes(std::slice::from_ref(way)));
        let decided = |mut path: Path, result| {
            path.tests.push((left, right, result));
            Some(path)
        };
        if !may_hold {
            return [None, decided(self, false)];
        }
        let Some(way) = ways_to_fail.pop() else { return [decided(self, true), None] };
        let mut failing = self.clone();
        match ways_to_fail.pop() {
            Some(other_way) => failing.facts.assume_either(way, other_way),
            None => failing.facts.assume(way),
        }
        if_true.into_iter().for_each(|form| self.facts.assume(form));
        [decided(self, true), decided(failing, false)]
    }

    /// Whether every configuration at the end of this path can be shown to lie in `region`.
    pub(crate) fn lies_in(&mut self, region: &Region) -> bool {
        region.depth <= self.depth() && region.conditions.iter().all(|c| self.meets(c))
    }

    fn meets(&mut self, condition: &Condition) -> bool {
        match condition {
            Condition::Within(form, range) => {
                self.evaluate(form).is_some_and(|form| self.facts.proves_within(&form, range))
            }
            Condition::Congruent { cell, residue, modulus } => {
                self.evaluate(&Linear::unknown(*cell)).is_some_and(|form| {
                    let spread = form.stride().gcd(&(&form.constant - residue));
                    spread.residue(modulus).is_zero()
                })
            }
        }
    }

    /// A form over cells, at the end of this path. `None` if it reads below the known stack.
    pub(crate) fn evaluate(&mut self, form: &Linear<Cell>) -> Option<LinearForm> {
        let form = form.substitute(|cell| self.value_of(cell).map(|value| self.form(value)))?;
        Some(self.facts.simplified(&form))
    }

    pub(crate) fn value_of(&mut self, cell: Cell) -> Option<Value> {
        match cell {
            Cell::Var(var) => Some(self.load(var)),
            Cell::Stack(below_top) => self.stack.iter().nth_back(below_top).copied(),
        }
    }

    pub(crate) fn origin(&self, value: Value) -> &Origin {
        &self.values[value.0].0
    }

    /// A measure of what a clone costs.
    pub(super) fn size(&self) -> usize {
        self.values.len() + self.tests.len() + self.facts.size()
    }

    fn record(&mut self, origin: Origin) -> Value {
        self.values.push((origin, None));
        Value(self.values.len() - 1)
    }

    /// Gives `wanted` a form, and first the values that it was computed from.
    fn form(&mut self, wanted: Value) -> LinearForm {
        let (mut waiting, mut next) = (Vec::new(), wanted);
        loop {
            let form = match &self.values[next.0] {
                (_, Some(form)) => form.clone(),
                (Origin::Start(_) | Origin::Unknown, _) => self.facts.fresh(Interval::default()),
                (Origin::Constant(n), _) => Linear::constant(n.clone()),
                (Origin::Apply(op, a, b), _) => match (&self.values[a.0].1, &self.values[b.0].1) {
                    (Some(left), Some(right)) => self.facts.apply(self.numbers, *op, left, right),
                    (left, _) => {
                        waiting.push(next);
                        next = if left.is_none() { *a } else { *b };
                        continue;
                    }
                },
            };
            self.values[next.0].1 = Some(form.clone());
            match waiting.pop() {
                Some(value) => next = value,
                None => return form,
            }
        }
    }
}
