//! Recurrent sets: evidence that a run never ends, though it never repeats a state.
//!
//! A set lists regions at some points of a program. The check runs the program on
//! unknown numbers from each region, along every path, until it comes to a point that
//! has regions, and there it must lie within one of them. No path may end the program
//! or be able to get stuck. So a run from the set returns to the set for ever.
//!
//! Nothing needs an inner loop to end: if it does not, the run diverges all the same.
//! The arithmetic is incomplete, so a set that is recurrent may still be rejected.

mod flow;
mod notation;
mod path;
mod set;

use std::sync::Arc;

use rustc_hash::FxHashMap;

pub(crate) use flow::{Ending, Escape, Flow, Next, Paths};
pub(crate) use path::{Comparison, Origin, Path, Value};
pub use set::RecurrentSet;
pub(crate) use set::{Cell, Condition, Region, Snapshot};

use super::{Fault, Judgment, Place, Premises, rules};
use crate::base::{Numbers, Term, notation};

/// How much work one set may cost the checker: a second or two.
pub(crate) const ALLOWANCE: u64 = 30_000_000;

/// A kind of program that has recurrent sets.
pub(crate) trait Program: Term + PartialEq + std::fmt::Display + 'static {
    /// The name of the judgment for its recurrent sets.
    const RECURRENT: &'static str;

    fn flow(&self) -> impl Flow;
}

/// `set is recurrent for program`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Recurrent<P> {
    /// The set.
    pub set: Arc<RecurrentSet>,
    /// The program or the code.
    pub program: P,
}
notation!(Recurrent<P> where P: Term { "" set " is recurrent for " program });

rules! {
    /// The rule of [`Recurrent`].
    pub enum RecurrentRule { recurrent_closed }
}

impl<P: Program> Judgment for Recurrent<P> {
    const NAME: &'static str = P::RECURRENT;
    type Rule = RecurrentRule;

    fn check(
        &self,
        _: RecurrentRule,
        premises: Premises<'_>,
        numbers: Numbers,
    ) -> Result<(), Fault> {
        premises.none()?;
        check_closed(&self.set, &self.program.flow(), numbers, ALLOWANCE)
    }
}

/// The side condition `closed(set, program)`, as far as `allowance` lets it be shown.
pub(crate) fn check_closed(
    set: &RecurrentSet,
    flow: &dyn Flow,
    numbers: Numbers,
    mut allowance: u64,
) -> Result<(), Fault> {
    let mut regions_at: FxHashMap<usize, Vec<&Region>> = FxHashMap::default();
    set.regions.iter().for_each(|r| regions_at.entry(r.point).or_default().push(r));
    set.regions.iter().try_for_each(|region| {
        stays_within(&regions_at, region, flow, numbers, &mut allowance).map_err(|how| {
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
    allowance: &mut u64,
) -> Result<(), String> {
    let describe = |escape| match escape {
        Escape::Final => "a path that may end the program".to_owned(),
        Escape::Stuck => "a path that may get stuck".to_owned(),
        Escape::TooComplex => "more paths than can be checked".to_owned(),
    };
    if start.point >= flow.points() {
        return Err(format!("that the program has no point {}", start.point));
    }
    let mut paths = Paths::from(start, flow, numbers).map_err(describe)?;
    let has_regions = |point| regions_at.contains_key(&point);
    while let Some(Ending { point, mut path, escape }) = paths.next(has_regions, allowance) {
        if let Some(escape) = escape {
            return Err(describe(escape));
        } else if !regions_at[&point].iter().any(|region| path.lies_in(region)) {
            return Err(format!("a path to point {point} that may arrive outside its regions"));
        }
        *allowance = allowance.saturating_sub(path.facts.take_spent());
    }
    Ok(())
}

/// Checks a rule whose one premise is a recurrent set of `program` that holds `configuration`.
pub(crate) fn check_membership<P: Program>(
    premises: Premises<'_>,
    program: &P,
    configuration: Snapshot<'_>,
) -> Result<(), Fault> {
    let recurrent = premises.one::<Recurrent<P>>()?;
    recurrent.expects("the program", &recurrent.program, program)?;
    if recurrent.set.contains(configuration) {
        return Ok(());
    }
    let Snapshot { point, state, .. } = configuration;
    let expected = format_args!("a configuration in {}", recurrent.set);
    Err(Place::SideCondition.fault(expected, format_args!("{state} at {point}")))
}
