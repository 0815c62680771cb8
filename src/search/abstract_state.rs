//! A region under construction, which grows to take in each path that arrives at it.

use super::ranges::{Estimate, Facts, LinearForm};
use super::templates::Template;
use crate::base::Num;
use crate::kernel::arithmetic::Interval;
use crate::kernel::recurrent::{Condition, Region, Snapshot};
use crate::kernel::symbolic::Trace;

/// A number seen in a run is not kept as a bound if it is wider than this.
const MAX_BOUND_BITS: u64 = 512;

/// How much of the stack a region describes.
const MAX_DEPTH: usize = 64;

pub(crate) struct AbstractState {
    point: usize,
    depth: usize,
    /// What is known of each template.
    known: Vec<AbstractValue>,
    growths: usize,
}

/// An interval and a congruence that hold of a template.
#[derive(Clone, PartialEq)]
struct AbstractValue {
    range: Interval,
    /// The values are `sample` plus multiples of `stride`.
    sample: Num,
    stride: Num,
}

impl AbstractValue {
    fn top() -> AbstractValue {
        AbstractValue { range: Interval::default(), sample: Num::ZERO, stride: Num::ONE }
    }

    fn of(form: Option<LinearForm>, facts: &Facts, template: &Template) -> AbstractValue {
        let Some(form) = form else { return AbstractValue::top() };
        let mut range = facts.range(&form);
        range.raise_low(best_bound(facts, &form, template.thresholds.iter(), Side::Low));
        range.lower_high(best_bound(facts, &form, template.thresholds.iter().rev(), Side::High));
        AbstractValue { range, stride: form.stride(), sample: form.constant }.trimmed(template)
    }

    /// What is known of the values so far together with those of `form`.
    fn join(
        &self,
        form: &LinearForm,
        facts: &Facts,
        template: &Template,
        exact: bool,
    ) -> AbstractValue {
        let failed = |bound: &Option<Num>, side| {
            bound.as_ref().filter(|bound| !is_bound(facts, form, bound, side)).cloned()
        };
        let arriving = || if exact { facts.range(form) } else { Interval::default() };
        let mut range = self.range.clone();
        if let Some(old) = failed(&self.range.low, Side::Low) {
            let weaker = template.thresholds.iter().take_while(|bound| **bound < old);
            range.low = best_bound(facts, form, weaker, Side::Low);
            range.raise_low(arriving().low.filter(|low| *low < old));
        }
        if let Some(old) = failed(&self.range.high, Side::High) {
            let weaker = template.thresholds.iter().rev().take_while(|bound| **bound > old);
            range.high = best_bound(facts, form, weaker, Side::High);
            range.lower_high(arriving().high.filter(|high| *high > old));
        }
        let stride = self.stride.gcd(&form.stride()).gcd(&(&form.constant - &self.sample));
        AbstractValue { range, sample: self.sample.clone(), stride }.trimmed(template)
    }

    /// Gives up bounds too wide to be worth writing down, for the nearest threshold.
    fn trimmed(mut self, template: &Template) -> AbstractValue {
        let too_wide = |n: &mut Num| n.bits() > MAX_BOUND_BITS && !template.thresholds.contains(n);
        if let Some(low) = self.range.low.take_if(too_wide) {
            self.range.low = template.thresholds.iter().rfind(|t| **t <= low).cloned();
        }
        if let Some(high) = self.range.high.take_if(too_wide) {
            self.range.high = template.thresholds.iter().find(|t| **t >= high).cloned();
        }
        if self.stride.bits().max(self.sample.bits()) > MAX_BOUND_BITS {
            self.stride = Num::ONE;
        }
        self
    }
}

#[derive(Clone, Copy)]
enum Side {
    Low,
    High,
}

fn is_bound(facts: &Facts, form: &LinearForm, bound: &Num, side: Side) -> bool {
    match side {
        Side::Low => facts.proves(&form.plus(&-bound)),
        Side::High => facts.proves(&(-form).plus(bound)),
    }
}

/// The strongest of `candidates`, listed weakest first, that bounds `form` on this side.
fn best_bound<'a>(
    facts: &Facts,
    form: &LinearForm,
    candidates: impl Iterator<Item = &'a Num>,
    side: Side,
) -> Option<Num> {
    candidates.take_while(|bound| is_bound(facts, form, bound, side)).last().cloned()
}

impl AbstractState {
    /// The abstract state that holds just one configuration.
    pub(crate) fn around(start: Snapshot<'_>, templates: &[Template]) -> AbstractState {
        let known = templates.iter().map(|template| match start.evaluate(&template.form) {
            Some(n) => {
                AbstractValue { range: Interval::point(n.clone()), sample: n, stride: Num::ZERO }
                    .trimmed(template)
            }
            None => AbstractValue::top(),
        });
        let depth = start.stack.len().min(MAX_DEPTH);
        AbstractState { point: start.point, depth, known: known.collect(), growths: 0 }
    }

    /// The abstract state that holds the end of one path.
    pub(crate) fn reached(
        point: usize,
        trace: &mut Trace<Estimate>,
        templates: &[Template],
    ) -> AbstractState {
        let known = templates
            .iter()
            .map(|t| AbstractValue::of(trace.evaluate(&t.form), &trace.known.facts, t));
        let known = known.collect();
        AbstractState { point, depth: trace.path.depth().min(MAX_DEPTH), known, growths: 0 }
    }

    /// Grows to hold the end of a path. If it had to, gives the templates that lost precision.
    ///
    /// For its first `exact_growths` it grows no more than it must. After that a bound
    /// that fails jumps to a threshold, so that growing comes to an end.
    pub(crate) fn absorb(
        &mut self,
        trace: &mut Trace<Estimate>,
        templates: &[Template],
        exact_growths: usize,
        with_strides: bool,
    ) -> Option<Vec<usize>> {
        let mut loosened = Vec::new();
        for (index, (known, template)) in self.known.iter_mut().zip(templates).enumerate() {
            if !with_strides || template.cell().is_none() {
                known.stride = Num::ONE;
            }
            if known.range == Interval::default() && known.stride == Num::ONE {
                continue;
            }
            let grown = match trace.evaluate(&template.form) {
                Some(form) => {
                    known.join(&form, &trace.known.facts, template, self.growths < exact_growths)
                }
                None => AbstractValue::top(),
            };
            if grown != *known {
                *known = grown;
                loosened.push(index);
            }
        }
        let grew = !loosened.is_empty() || trace.path.depth() < self.depth;
        self.depth = self.depth.min(trace.path.depth());
        self.growths += usize::from(grew);
        grew.then_some(loosened)
    }

    pub(crate) fn region(&self, templates: &[Template], with_strides: bool) -> Region {
        let mut conditions = Vec::new();
        for (AbstractValue { range, sample, stride }, template) in self.known.iter().zip(templates)
        {
            if *range != Interval::default() {
                conditions.push(Condition::Within(template.form.clone(), range.clone()));
            }
            if let Some(cell) = template.cell().filter(|_| with_strides && *stride > Num::ONE) {
                let (residue, modulus) = (sample.residue(stride), stride.clone());
                conditions.push(Condition::Congruent { cell, residue, modulus });
            }
        }
        Region { point: self.point, depth: self.depth, conditions }
    }
}
