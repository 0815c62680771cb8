//! The side condition `closed(set, program)`: every path from a region comes back to the set.

use rustc_hash::FxHashMap;

use super::{Condition, RecurrentSet, Region};
use crate::base::{Num, Numbers};
use crate::kernel::arithmetic::{Formula, Interval, Linear, Polynomial};
use crate::kernel::symbolic::{
    Attempts, Cell, Ending, Escape, Flow, Knowledge, Path, PathCondition, Paths, TOO_COMPLEX, Trace,
};
use crate::kernel::{Fault, Place};

pub(crate) fn check_closed(
    set: &RecurrentSet,
    flow: &dyn Flow,
    numbers: Numbers,
) -> Result<(), Fault> {
    let mut regions_at: FxHashMap<usize, Vec<&Region>> = FxHashMap::default();
    set.regions.iter().for_each(|r| regions_at.entry(r.point).or_default().push(r));
    let mut attempts = Attempts::default();
    set.regions.iter().try_for_each(|region| {
        let stays = |known, allowance: &mut u64| {
            stays_within(&regions_at, region, flow, numbers, known, allowance)
        };
        attempts.make(numbers, stays).map_err(|how| {
            let expected = format_args!("that every run from the region `{region}` comes back");
            Place::SideCondition.fault(expected, how)
        })
    })
}

fn stays_within(
    regions_at: &FxHashMap<usize, Vec<&Region>>,
    start: &Region,
    flow: &dyn Flow,
    numbers: Numbers,
    known: PathCondition,
    allowance: &mut u64,
) -> Result<(), String> {
    let describe = |escape| match escape {
        Escape::Final => "a path that may end the program".to_owned(),
        Escape::Stuck => "a path that may get stuck".to_owned(),
        Escape::TooComplex => TOO_COMPLEX.to_owned(),
    };
    if start.point >= flow.points() {
        return Err(format!("that the program has no point {}", start.point));
    }
    let path = Path::start(start.depth, numbers).map_err(describe)?;
    let mut trace = Trace { path, known };
    // Those that can define a cell go first, so that a product with a fixed factor is linear.
    let mut conditions = Vec::from_iter(&start.conditions);
    conditions.sort_by_key(|it| (it.as_fixed().is_none(), matches!(it, Condition::Within(..))));
    conditions.into_iter().for_each(|condition| trace.assume_condition(condition));
    if trace.known.is_impossible() {
        return Ok(());
    }
    let mut paths = Paths::from(start.point, trace, flow);
    let has_regions = |point| regions_at.contains_key(&point);
    while let Some(Ending { point, mut trace, escape }) = paths.next(has_regions, allowance) {
        match escape {
            Some(Escape::Final | Escape::Stuck) if trace.known.is_impossible() => {}
            Some(escape) => return Err(describe(escape)),
            None if trace.lies_within(&regions_at[&point]) => {}
            None => {
                return Err(format!("a path to point {point} that may arrive outside its regions"));
            }
        }
        *allowance = allowance.saturating_sub(trace.known.take_spent());
    }
    Ok(())
}

impl Condition {
    /// The cell and the number, if it is like `X = 3`.
    fn as_fixed(&self) -> Option<(Cell, &Num)> {
        let Condition::Within(form, range) = self else { return None };
        let (cell, n) = (form.unknowns().next()?, range.low.as_ref()?);
        (*form == Linear::unknown(cell) && range.low == range.high).then_some((cell, n))
    }
}

/// `p - low` and `high - p`, for the bounds that there are: all are `>= 0` just if `p` is in range.
fn margins(p: &Polynomial, range: &Interval) -> impl Iterator<Item = Polynomial> {
    let over_low = range.low.as_ref().map(|low| p.plus(&-low));
    let under_high = range.high.as_ref().map(|high| (-p).plus(high));
    over_low.into_iter().chain(under_high)
}

impl Trace<PathCondition> {
    /// Leaving a condition out is always sound, so one that reads below the known stack is.
    fn assume_condition(&mut self, condition: &Condition) {
        if let Some((cell, n)) = condition.as_fixed()
            && let Some(value) = self.path.value_of(cell)
        {
            return self.known.equate(&self.path, value, Polynomial::constant(n.clone()));
        }
        match condition {
            Condition::Within(form, range) => {
                let Some(p) = self.linear(form) else { return };
                margins(&p, range).for_each(|it| self.known.assume(Formula::at_least_zero(it)));
            }
            Condition::Holds(atom) => self.assume(atom),
            // A cell that is congruent to r modulo m is m·t + r.
            Condition::Congruent { cell, residue, modulus } => {
                let Some(value) = self.path.value_of(*cell) else { return };
                let p = self.known.unknowns.fresh().times(modulus).plus(residue);
                self.known.equate(&self.path, value, p);
            }
        }
    }

    /// Whether every configuration at the end of this path is proved to be in one of the regions.
    fn lies_within(&mut self, regions: &[&Region]) -> bool {
        let depth = self.path.depth();
        let breaches =
            |region: &&Region| region.conditions.iter().map(|it| self.breach(it)).collect();
        let lists = regions.iter().filter(|region| region.depth <= depth).map(breaches).collect();
        self.known.meets_one_of(lists)
    }

    /// A formula that can be satisfied wherever the condition is false at the end of this path.
    fn breach(&mut self, condition: &Condition) -> Formula {
        let breach = match condition {
            Condition::Within(form, range) => self.linear(form).map(|p| {
                Formula::any(margins(&p, range).map(|it| Formula::at_least_zero(it.complement())))
            }),
            Condition::Holds(atom) => Some(self.formula(atom, false)),
            // For some t, the cell lies strictly between m·t + r and m·(t + 1) + r.
            Condition::Congruent { cell, residue, modulus } => {
                self.linear(&Linear::unknown(*cell)).map(|p| {
                    let excess =
                        p.plus_multiple(&-modulus, &self.known.unknowns.fresh()).plus(&-residue);
                    let gaps = [excess.clone(), (-&excess).plus(modulus)];
                    Formula::all(gaps.map(|gap| Formula::at_least_zero(gap.plus(&Num::from(-1)))))
                })
            }
        };
        breach.unwrap_or(Formula::truth(true))
    }

    /// A form over cells, at the end of this path. `None` if it reads below the known stack.
    fn linear(&mut self, form: &Linear<Cell>) -> Option<Polynomial> {
        let Trace { path, known } = self;
        form.substitute(|cell| path.value_of(cell).map(|it| (*known.polynomial(path, it)).clone()))
    }
}
