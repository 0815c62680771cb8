//! Recurrent sets: evidence that a run never ends, though it never repeats a state.
//!
//! A set of configurations is *recurrent* if every run from it comes back to it, after at least one
//! step and without ending or getting stuck. A run that enters such a set goes on for ever. The set is
//! usually infinite, so the check runs the program on unknown numbers. It uses three notions.
//!
//! - A [`Flow`] is a program as a graph of numbered *points*, with the step that is taken at each.
//! - A [`Region`] is the configurations at one point that meet some linear conditions and
//!   congruences. A set is a list of regions.
//! - A [`Path`] is one way through the flow from a region, with what is known of the numbers on it.
//!
//! The check follows every path from each region until it comes to a point that has regions. There
//! the path must lie within one of them. No path may end the program or be able to get stuck.
//!
//! # An example
//!
//! ```text
//! while X <> 0 do                 point 0
//!   if X <= 10                    point 1
//!   then X := X + 2               point 2
//!   else X := X - 1 end           point 3
//! end
//! ```
//!
//! The set `{at 0: X >= 1}` has one region. Write `x` for the value that `X` starts with.
//!
//! | Path | What is known on it | How it ends |
//! |---|---|---|
//! | out of the loop | `x >= 1` and `x = 0` | it is impossible, and is dropped |
//! | 0, 1, 2, 0 | `1 <= x <= 10` | `X` is `x + 2`, which is at least 1 |
//! | 0, 1, 3, 0 | `x >= 11` | `X` is `x - 1`, which is at least 1 |
//!
//! So the set is recurrent. `{at 0: X >= 0}` is rejected, because the first path becomes possible
//! and ends the program. `{at 0: 1 <= X <= 11}` is rejected, because the second may arrive with 12.
//!
//! # Limits
//!
//! A set that is recurrent may still be rejected. The arithmetic is incomplete, a path must fit one
//! region and not a union of several, and the work is bounded by [`ALLOWANCE`]. An inner loop with no
//! region is unrolled, so unless its rounds are bounded it needs a region too. Nothing needs an inner
//! loop to end: if it does not, the run diverges all the same.

mod flow;
mod notation;
mod path;
mod set;

use std::sync::Arc;

use rustc_hash::FxHashMap;

pub(crate) use flow::{Ending, Flow, Next, Paths};
pub(crate) use path::{Comparison, Escape, Origin, Path, Value};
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
    check_contains(&recurrent.set, configuration)
}

fn check_contains(set: &RecurrentSet, configuration: Snapshot<'_>) -> Result<(), Fault> {
    if set.contains(configuration) {
        return Ok(());
    }
    let Snapshot { point, state, .. } = configuration;
    let expected = format_args!("a configuration in {set}");
    Err(Place::SideCondition.fault(expected, format_args!("{state} at {point}")))
}
