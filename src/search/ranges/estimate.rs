//! Following a path with [`Facts`] in place of the kernel's path condition.

use super::{Facts, LinearForm};
use crate::base::{Num, Numbers};
use crate::kernel::RecurrentSet;
use crate::kernel::arithmetic::{Interval, Linear};
use crate::kernel::recurrent::{Condition, Region};
use crate::kernel::symbolic::{
    Cell, Comparison, Ending, Escape, Flow, Knowledge, Meanings, Path, Paths, Source, Trace, Value,
};

/// What is known on a path. A value gets a linear form only when something asks about it, so
/// variables that no test depends on cost no reasoning.
#[derive(Clone)]
pub(crate) struct Estimate {
    numbers: Numbers,
    pub(crate) facts: Facts,
    forms: Meanings<LinearForm>,
    /// The two sides of each comparison made, with its result.
    pub(crate) tests: Vec<(Value, Value, bool)>,
}

impl Knowledge for Estimate {
    fn fork(
        mut self,
        path: &Path,
        test: Comparison,
        [left, right]: [Value; 2],
    ) -> [Option<Self>; 2] {
        let gap = &self.form(path, right) - &self.form(path, left);
        let below = gap.complement();
        let (if_true, if_false) = match test {
            Comparison::AtMost => (vec![gap], vec![below]),
            Comparison::Equal => (vec![-&gap, gap.clone()], vec![below, (-&gap).complement()]),
        };
        // All of `if_true` hold when the test does, and one of `if_false` when it does not.
        let may_hold = !self.facts.refutes(&if_true);
        let mut ways_to_fail = if_false;
        ways_to_fail.retain(|way| !may_hold || !self.facts.refutes(std::slice::from_ref(way)));
        let decided = |mut known: Estimate, result| {
            known.tests.push((left, right, result));
            Some(known)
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

    fn take_spent(&mut self) -> u64 {
        self.facts.take_spent()
    }

    fn size(&self) -> usize {
        self.tests.len() + self.facts.size()
    }
}

impl Estimate {
    fn form(&mut self, path: &Path, wanted: Value) -> LinearForm {
        let domain = self.domain();
        self.forms.of(path, wanted, |source| match source {
            Source::AnyNumber => self.facts.fresh(domain.clone()),
            Source::Constant(n) => Linear::constant(n.clone()),
            Source::Apply(op, left, right) => self.facts.apply(self.numbers, op, left, right),
        })
    }

    fn domain(&self) -> Interval {
        Interval { low: (self.numbers == Numbers::Nat).then_some(Num::ZERO), high: None }
    }
}

impl Trace<Estimate> {
    /// The empty path from `region`. Leaving one of its conditions out is always sound.
    pub(crate) fn estimated(region: &Region, numbers: Numbers) -> Result<Self, Escape> {
        let (facts, forms, tests) = Default::default();
        let known = Estimate { numbers, facts, forms, tests };
        let mut trace = Trace { path: Path::start(region.depth, numbers)?, known };
        for condition in &region.conditions {
            if let Condition::Congruent { cell, residue, modulus } = condition
                && let Some(value) = trace.path.value_of(*cell)
            {
                let (domain, facts) = (trace.known.domain(), &mut trace.known.facts);
                let form = facts.fresh(domain).times(modulus).plus(&residue.residue(modulus));
                trace.known.forms.set(value, form);
            }
        }
        for condition in &region.conditions {
            if let Condition::Within(form, range) = condition
                && let Some(form) = trace.evaluate(form)
            {
                trace.known.facts.assume_within(&form, range);
            }
        }
        Ok(trace)
    }

    /// A form over cells, at the end of this path. `None` if it reads below the known stack.
    pub(crate) fn evaluate(&mut self, form: &Linear<Cell>) -> Option<LinearForm> {
        let Trace { path, known } = self;
        let form =
            form.substitute(|cell| path.value_of(cell).map(|value| known.form(path, value)))?;
        Some(known.facts.simplified(&form))
    }

    fn meets(&mut self, condition: &Condition) -> bool {
        match condition {
            Condition::Within(form, range) => {
                self.evaluate(form).is_some_and(|form| self.known.facts.proves_within(&form, range))
            }
            Condition::Holds(_) => false,
            Condition::Congruent { cell, residue, modulus } => {
                self.evaluate(&Linear::unknown(*cell)).is_some_and(|form| {
                    let spread = form.stride().gcd(&(&form.constant - residue));
                    spread.residue(modulus).is_zero()
                })
            }
        }
    }
}

/// Whether a set of one region looks recurrent, within this much work.
pub(crate) fn seems_closed(
    set: &RecurrentSet,
    flow: &dyn Flow,
    numbers: Numbers,
    mut allowance: u64,
) -> bool {
    let [region] = &set.regions[..] else { return false };
    let Ok(start) = Trace::estimated(region, numbers) else { return false };
    let mut paths = Paths::from(region.point, start, flow);
    while let Some(Ending { mut trace, escape, .. }) =
        paths.next(|point| point == region.point, &mut allowance)
    {
        let is_back = escape.is_none() && region.depth <= trace.path.depth();
        if !is_back || !region.conditions.iter().all(|condition| trace.meets(condition)) {
            return false;
        }
    }
    true
}
