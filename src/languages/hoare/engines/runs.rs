//! Looking for a run that breaks a triple or one of its invariants. Finding none proves nothing.

use crate::base::{Meter, Numbers, Outcome, State, Var};
use crate::hoare::semantics::{Answer, Implication, TRIAL_BUDGET};
use crate::hoare::syntax::{Annotated, Position, Triple};
use crate::imp::engines::run_watched;
use crate::imp::{Aexp, Bexp, Com, Engine};
use crate::languages::interface::Dice;

/// The work of fitting one state to the precondition.
const FITTING_EFFORT: u64 = 20_000;

/// The steps that a search may run, for each attempt that it makes.
const STEPS_AN_ATTEMPT: usize = 10_000;

/// A run that starts where the precondition holds, and shows what is wrong.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Witness {
    /// It ends where the postcondition does not hold. No invariant can mend that.
    FalseTriple {
        /// The initial state.
        from: State,
        /// The final state.
        to: State,
    },
    /// It comes to the test of a loop whose invariant does not hold.
    FalseInvariant {
        /// The initial state.
        from: State,
        /// The state at the test.
        to: State,
        /// The line and the column of the loop.
        position: Position,
    },
}

/// Tries runs from the `hints`, from states like them, and from random ones. A false triple
/// is the better witness, so a false invariant does not end the search.
pub(crate) fn search(
    annotated: &Annotated,
    hints: &[State],
    attempts: usize,
    dice: &mut Dice<'_>,
) -> Option<Witness> {
    let (variables, size) = (annotated.variables(), annotated.triple.command.size());
    let mut steps = (attempts * STEPS_AN_ATTEMPT / (1 + largest_expression(annotated) / 16)) as u64;
    let mut witness = None;
    for attempt in 0..attempts.min(1 + attempts * STEPS_AN_ATTEMPT / size) {
        let wish = match hints.get(attempt) {
            Some(hint) => hint.clone(),
            None if !hints.is_empty() && dice.percent(25) => dice.pick(hints),
            None => random_state(&variables, annotated.numbers, attempt, dice),
        };
        let Some(from) = fitted_to_precondition(annotated, wish, dice) else { continue };
        // No run gets more than a share of what is left, as it may never end.
        let budget = TRIAL_BUDGET.max_bits(1 << 12).refuelled(steps / 8 + size as u64);
        let mut meter = Meter::new(annotated.numbers, budget);
        match examine(annotated, &from, &mut meter) {
            found @ Some(Witness::FalseTriple { .. }) => return found,
            found => witness = witness.or(found),
        }
        steps = steps.saturating_sub(meter.effort());
    }
    witness
}

fn largest_expression(annotated: &Annotated) -> usize {
    let assertions = annotated.assertions().map(|assertion| assertion.expression());
    let tests = annotated.triple.command.commands().filter_map(Com::test);
    let mut largest = assertions.chain(tests).map(Bexp::size).max().unwrap_or(0);
    annotated.triple.command.for_each_expression(|a| largest = largest.max(a.size()));
    largest
}

/// A state whose numbers tend to grow from one attempt to the next.
pub(crate) fn random_state(
    variables: &[Var],
    numbers: Numbers,
    attempt: usize,
    dice: &mut Dice<'_>,
) -> State {
    let reach = 2 + dice.below(1 + attempt / 2) as i64;
    let lowest = if numbers == Numbers::Int { -reach } else { 0 };
    variables.iter().map(|var| (*var, dice.number(lowest..=reach))).collect()
}

/// A state where the precondition holds, and which keeps some of the values of `wish`.
fn fitted_to_precondition(
    annotated: &Annotated,
    mut wish: State,
    dice: &mut Dice<'_>,
) -> Option<State> {
    let (pre, numbers) = (&annotated.triple.pre, annotated.numbers);
    if pre.holds(&wish, numbers)? {
        return Some(wish);
    }
    let mut impossible = Implication::new(pre, &Bexp::Bool(false).into());
    let (variables, chance) = (impossible.variables(), dice.pick(&[10, 30, 60]));
    for var in variables.iter().filter(|_| dice.percent(chance)).take(16) {
        let kept = Bexp::Eq(Aexp::Var(*var), Aexp::Num(wish.get(*var).clone()));
        impossible.hypothesis = impossible.hypothesis.and(kept);
    }
    let Answer::Refuted(state) = impossible.decide(numbers, FITTING_EFFORT) else { return None };
    variables.into_iter().for_each(|var| wish.set(var, state.get(var).clone()));
    Some(wish)
}

pub(super) fn examine(annotated: &Annotated, from: &State, meter: &mut Meter) -> Option<Witness> {
    let (Triple { command, post, .. }, numbers) = (&annotated.triple, annotated.numbers);
    let mut witness = None;
    let end = run_watched(command, from, meter, |command, state| {
        let Com::While(..) = **command else { return };
        let annotation = annotated.annotation(command);
        if witness.is_none() && annotation.invariant.holds(state, numbers) == Some(false) {
            let (from, to, position) = (from.clone(), state.clone(), annotation.position);
            witness = Some(Witness::FalseInvariant { from, to, position });
        }
    });
    // To call a triple false takes the word of the reference interpreter.
    if end.is_ok_and(|to| post.holds(&to, numbers) == Some(false))
        && let Outcome::Terminates(to) =
            Engine::BigStep.measure(command, from, numbers, meter.budget).outcome
        && post.holds(&to, numbers) == Some(false)
    {
        return Some(Witness::FalseTriple { from: from.clone(), to });
    }
    witness
}
