//! The linear forms that a search keeps bounds on, learned from its failures.

use rustc_hash::FxHashSet;

use super::ranges::Estimate;
use crate::base::Num;
use crate::kernel::arithmetic::Linear;
use crate::kernel::symbolic::{Cell, Origin, Path, Trace, Value};

const MAX_TEMPLATES: usize = 48;
const MAX_THRESHOLDS: usize = 24;

/// A form worth bounding, such as `X` or `X - Y`.
pub(crate) struct Template {
    /// With no constant, coprime coefficients, and the first of them positive.
    pub(crate) form: Linear<Cell>,
    /// The bounds worth trying, in ascending order.
    pub(crate) thresholds: Vec<Num>,
}

impl Template {
    pub(crate) fn cell(&self) -> Option<Cell> {
        match self.form.terms() {
            [(cell, _)] => Some(*cell),
            _ => None,
        }
    }
}

#[derive(Default)]
pub(crate) struct Templates {
    pub(crate) all: Vec<Template>,
    /// How many forms and thresholds have been learned.
    pub(crate) learned: usize,
    /// Whether something that matters has been multiplied or divided by a number that may vary.
    pub(crate) has_met_a_product: bool,
}

impl Templates {
    /// Learns to track whatever decided the tests on a path.
    pub(crate) fn learn_tests(&mut self, Trace { path, known }: &Trace<Estimate>) {
        for (left, right, _) in known.tests.iter().rev().take(MAX_TEMPLATES) {
            self.learn_inputs(path, vec![*left, *right]);
            if let (Some(left), Some(right)) = (linear_form(path, *left), linear_form(path, *right))
            {
                self.learn(&(&left - &right));
            }
        }
    }

    /// Learns to track what a path makes of a template, and by how much it changes it.
    pub(crate) fn learn_update(&mut self, path: &mut Path, template: usize) {
        let before = self.all[template].form.clone();
        let values = before.unknowns().filter_map(|cell| path.value_of(cell)).collect();
        self.learn_inputs(path, values);
        let after =
            before.substitute(|cell| path.value_of(cell).and_then(|v| linear_form(path, v)));
        if let Some(after) = after {
            self.learn(&(&after - &before));
        }
    }

    /// Learns to track the difference of each two cells tracked so far.
    pub(crate) fn learn_differences(&mut self) {
        let cells: Vec<_> = self.all.iter().filter_map(Template::cell).take(5).collect();
        for (index, a) in cells.iter().enumerate() {
            for b in &cells[..index] {
                self.learn(&(&Linear::unknown(*a) - &Linear::unknown(*b)));
            }
        }
    }

    fn learn_inputs(&mut self, path: &Path, mut values: Vec<Value>) {
        let mut seen = FxHashSet::default();
        while let Some(value) = values.pop() {
            match path.origin(value) {
                Origin::Start(cell) => self.learn(&Linear::unknown(*cell)),
                Origin::Apply(op, left, right) if seen.insert(value) => {
                    self.has_met_a_product |= op.is_multiplicative()
                        && !matches!(path.origin(*right), Origin::Constant(_))
                        && (op.divides() || !matches!(path.origin(*left), Origin::Constant(_)));
                    values.extend([right, left]);
                }
                _ => {}
            }
        }
    }

    /// Learns to track a form, with thresholds around the place where it is 0.
    fn learn(&mut self, form: &Linear<Cell>) {
        let Some((_, first)) = form.terms().first() else { return };
        let scaled = if first.is_negative() { -form } else { form.clone() }.tightened();
        let root = -&scaled.constant;
        let form = scaled.plus(&root);
        let index = match self.all.iter().position(|known| known.form == form) {
            Some(index) => index,
            None if self.all.len() == MAX_TEMPLATES => return,
            None => {
                self.all.push(Template { form, thresholds: [-1, 0, 1].map(Num::from).into() });
                self.learned += 1;
                self.all.len() - 1
            }
        };
        let thresholds = &mut self.all[index].thresholds;
        for threshold in [&root - &Num::ONE, &root + &Num::ONE, root] {
            match thresholds.binary_search(&threshold) {
                Err(at) if thresholds.len() < MAX_THRESHOLDS => {
                    thresholds.insert(at, threshold);
                    self.learned += 1;
                }
                _ => {}
            }
        }
    }
}

/// A value as a linear form of the cells at the start of its path, if it is a short one.
/// Truncation at zero is ignored: this is only a guess at what matters.
fn linear_form(path: &Path, value: Value) -> Option<Linear<Cell>> {
    fn within(path: &Path, value: Value, visits: &mut usize) -> Option<Linear<Cell>> {
        *visits = visits.checked_sub(1)?;
        let (op, left, right) = match path.origin(value) {
            Origin::Start(cell) => return Some(Linear::unknown(*cell)),
            Origin::Unknown => return None,
            Origin::Constant(n) => return (n.bits() < 4096).then(|| Linear::constant(n.clone())),
            Origin::Apply(op, a, b) => (op, within(path, *a, visits)?, within(path, *b, visits)?),
        };
        Linear::combined(*op, &left, &right)
    }
    within(path, value, &mut 64)
}
