//! Solving a path's conditions for inputs that give one decision a wanted gap.
//!
//! It is Newton's method, one input at a time, with a run after each move. Take
//! `if X = Y then if X = 1000 then …`, from `X = Y = 0`. Moving `X` to 1000 would close the second
//! gap, but the next run turns off at the first test. So that test is given its old gap again by an
//! input that has not moved yet, which sets `Y` to 1000.

use crate::base::{Num, Numbers};
use crate::imp::testing::quick_run::{Decision, QuickRun};
use crate::languages::interface::Dice;

const MAX_MOVES: usize = 4;

pub(super) struct Aim<'a> {
    /// The decisions that led to the one that is aimed.
    path: &'a [Decision],
    aimed: &'a Decision,
    wanted: Num,
    /// The inputs that have been moved, in order.
    moved: Vec<usize>,
}

impl<'a> Aim<'a> {
    pub(super) fn new(run: &'a QuickRun, position: usize, wanted: i64) -> Aim<'a> {
        let (path, aimed) = (&run.decisions[..position], &run.decisions[position]);
        Aim { path, aimed, wanted: wanted.into(), moved: Vec::new() }
    }

    /// The inputs to try after this run, or `None` if the aim is reached or given up.
    pub(super) fn next(
        &mut self,
        inputs: &[Num],
        run: &QuickRun,
        numbers: Numbers,
        dice: &mut Dice<'_>,
    ) -> Option<Vec<Num>> {
        let at = |site| run.decisions.iter().filter(move |decision| decision.site == site);
        let nearest = at(self.aimed.site).min_by_key(|it| (&it.gap - &self.wanted).abs());
        let (decision, wanted) = match nearest {
            _ if self.moved.len() == MAX_MOVES => return None,
            _ if self.moved.is_empty() => (self.aimed, &self.wanted),
            Some(nearest) if nearest.gap == self.wanted => return None,
            Some(nearest) => (nearest, &self.wanted),
            // The last comparison on the way that no longer comes out as it did.
            None => self.path.iter().rev().find_map(|before| {
                let has_turned = at(before.site).all(|now| now.jumped != before.jumped);
                Some((at(before.site).next().filter(|_| has_turned)?, &before.gap))
            })?,
        };
        let (distance, slopes) = (wanted - &decision.gap, run.slopes(decision));
        let first = dice.below(inputs.len());
        let moves = (first..inputs.len()).chain(0..first).filter_map(|input| {
            let (change, is_exact) = change_for(&distance, slopes[input])?;
            let value = &inputs[input] + &change;
            numbers.contains(&value).then_some((input, value, is_exact))
        });
        let (input, value, _) =
            moves.min_by_key(|(input, _, is_exact)| (self.moved.contains(input), !is_exact))?;
        self.moved.push(input);
        let mut inputs = inputs.to_vec();
        inputs[input] = value;
        Some(inputs)
    }
}

/// The change of an input that moves a gap this far, and whether it does so exactly.
/// If none does, it is the least that moves it further.
fn change_for(distance: &Num, slope: f64) -> Option<(Num, bool)> {
    const LARGEST_SLOPE: f64 = 1e15;
    let whole = |real: f64| Num::from(real.round() as i64);
    if !(1.0 / LARGEST_SLOPE..LARGEST_SLOPE).contains(&slope.abs()) || distance.is_zero() {
        return None;
    } else if slope.abs() < 1.0 {
        return Some((distance * &whole(1.0 / slope), true));
    }
    let (quotient, remainder) =
        (distance.quotient(&whole(slope)), distance.remainder(&whole(slope)));
    let further = whole(remainder.to_f64().clamp(-1.0, 1.0) * slope.signum());
    Some((&quotient + &further, remainder.is_zero()))
}
