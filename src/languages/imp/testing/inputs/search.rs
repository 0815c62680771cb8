//! The order in which states are tried, and which of them are suspect.

use std::collections::BTreeSet;
use std::ops::ControlFlow::{self, Break, Continue};
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::drawing::{DRAWN_STATES, Drawer};
use crate::base::{Num, Numbers, State, Var};
use crate::imp::testing::quick_run::{Decision, Ending, QuickRun, QuickRunner};
use crate::imp::testing::solving::Aim;
use crate::imp::{Case, Code};
use crate::languages::interface::{Dice, Judged, Trial};

const MAX_STATES: usize = 140;
/// The instructions that all the runs of one case may execute between them.
const MAX_STEPS: u64 = 120_000;
/// A source may run for this many instructions more than a few times what it usually does.
const SPARE_FUEL: u64 = 1_000;
/// No run counts up to an input with more bits than this, so its not ending means nothing.
const COUNTABLE_BITS: u64 = 7;

/// What an implementation made of a program, as stack code, and what it owes.
pub(crate) struct Translation<'a> {
    pub(crate) code: &'a Code,
    /// The variables whose final values it must keep.
    pub(crate) observed: &'a BTreeSet<Var>,
    /// Whether it must be stuck where the source is.
    pub(crate) keeps_stuck: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Suspicion {
    /// The source ends, and the translation does something else.
    Differs,
    /// The translation ends, and the source has not yet.
    SourceRunsOn,
}

type Confirm<'a> = &'a mut dyn FnMut(State, Suspicion) -> ControlFlow<Judged>;

/// The search stops with a refutation, or with nothing once its work is used up.
type Step<T = ()> = ControlFlow<Option<Judged>, T>;

/// The runs of the source and of the translation from one state.
struct Attempt {
    inputs: Vec<Num>,
    runs: [QuickRun; 2],
}

/// A class of gap at a site of one side. It may also say which comparison came before, and how.
#[derive(PartialEq, Eq, Hash)]
struct Goal {
    side: usize,
    site: u32,
    class: i64,
    after: Option<(u32, bool)>,
}

struct Search<'a> {
    variables: &'a [Var],
    numbers: Numbers,
    /// The positions of the observed variables.
    observed: Vec<usize>,
    keeps_stuck: bool,
    runners: [QuickRunner<'a>; 2],
    confirm: Confirm<'a>,
    dice: Dice<'static>,
    fuel: u64,
    /// The inputs of the case itself.
    own: Vec<Num>,
    states_left: usize,
    steps_left: u64,
    /// Those that were reached, or aimed at in vain.
    goals: FxHashSet<Goal>,
    /// The attempts that reached a new goal, from which others are solved for.
    starting_points: Vec<Rc<Attempt>>,
}

/// Shows each suspect state to `confirm`, until it refutes the translation.
pub(super) fn suspects(
    trial: &Trial<Case>,
    source: &Code,
    translation: &Translation<'_>,
    confirm: Confirm<'_>,
) -> Option<Judged> {
    let Case { program, numbers, .. } = &trial.case;
    let variables = &Vec::from_iter(program.variables());
    let is_observed = |at: &usize| translation.observed.contains(&variables[*at]);
    let drawer = Drawer::new(trial, variables, translation.code);
    let search = Search {
        variables,
        numbers: *numbers,
        observed: (0..variables.len()).filter(is_observed).collect(),
        keeps_stuck: translation.keeps_stuck,
        runners: [source, translation.code].map(|code| QuickRunner::new(code, variables, *numbers)),
        confirm,
        dice: trial.dice(),
        fuel: SPARE_FUEL + 8 * trial.reference().steps.min(SPARE_FUEL),
        own: drawer.own.clone(),
        states_left: if variables.is_empty() { 0 } else { MAX_STATES },
        steps_left: MAX_STEPS,
        goals: FxHashSet::default(),
        starting_points: Vec::new(),
    };
    search.run(&drawer).break_value().flatten()
}

/// Each decision with the comparison that came before it.
fn in_context(run: &QuickRun) -> impl Iterator<Item = (&Decision, Option<(u32, bool)>)> {
    run.decisions.iter().scan(None, |last, decision| {
        let after = *last;
        *last = decision.jumped.map(|jumped| (decision.site, jumped)).or(after);
        Some((decision, after))
    })
}

impl Search<'_> {
    fn run(mut self, drawer: &Drawer) -> Step {
        // Where runs are long, the drawn states must leave some work for the solved ones.
        let mut fragile = vec![false; self.variables.len()];
        for round in 0..DRAWN_STATES {
            if self.steps_left > MAX_STEPS / 2 {
                let inputs = drawer.draw(round, &fragile, &mut self.dice);
                self.attempt(inputs)?.runs[0].blame(&mut fragile);
            }
        }
        for minds_context in [false, true] {
            let mut next = 0;
            while let Some(start) = self.starting_points.get(next).cloned() {
                // The translation goes first, as it may have tests that the source has not.
                self.solve_from(&start, 1, minds_context)?;
                self.solve_from(&start, 0, minds_context)?;
                next += 1;
            }
        }
        Continue(())
    }

    /// Aims each decision of one side at each gap near 0 that it has not had.
    fn solve_from(&mut self, start: &Rc<Attempt>, side: usize, minds_context: bool) -> Step {
        let run = &start.runs[side];
        for (position, (decision, after)) in in_context(run).enumerate() {
            let (site, after) = (decision.site, after.filter(|_| minds_context));
            for class in [0, 1, -1] {
                if !decision.depends_on_inputs()
                    || !self.goals.insert(Goal { side, site, class, after })
                {
                    continue;
                }
                let (mut aim, mut latest) = (Aim::new(run, position, class), start.clone());
                while let Some(inputs) =
                    aim.next(&latest.inputs, &latest.runs[side], self.numbers, &mut self.dice)
                {
                    latest = self.attempt(inputs)?;
                }
            }
        }
        Continue(())
    }

    fn attempt(&mut self, inputs: Vec<Num>) -> Step<Rc<Attempt>> {
        if self.states_left == 0 || self.steps_left == 0 {
            return Break(None);
        }
        let source = self.runners[0].run(&inputs, self.fuel);
        let slowdown = if source.ending == Ending::Unfinished { 1 } else { 20 };
        let translation = self.runners[1].run(&inputs, slowdown * (source.steps + 50));
        self.states_left -= 1;
        self.steps_left = self.steps_left.saturating_sub(source.steps + translation.steps);

        let attempt = Rc::new(Attempt { inputs, runs: [source, translation] });
        if let Some(suspicion) = self.suspicion(&attempt) {
            let state = self.variables.iter().copied().zip(attempt.inputs.clone()).collect();
            (self.confirm)(state, suspicion).map_break(Some)?;
        }
        let known = self.goals.len();
        for (side, run) in attempt.runs.iter().enumerate() {
            for (decision, after) in in_context(run).filter(|(it, _)| it.depends_on_inputs()) {
                let goal =
                    |after| Goal { side, site: decision.site, class: decision.class(), after };
                self.goals.extend([goal(None), goal(after)]);
            }
        }
        if self.goals.len() > known {
            self.starting_points.push(attempt.clone());
        }
        Continue(attempt)
    }

    fn suspicion(&self, Attempt { inputs, runs: [source, theirs] }: &Attempt) -> Option<Suspicion> {
        let differs = match (source.ending, theirs.ending) {
            (Ending::Unfinished, Ending::Halted | Ending::Stuck) => {
                let is_countable = inputs
                    .iter()
                    .zip(&self.own)
                    .all(|(n, own)| n == own || n.bits() <= COUNTABLE_BITS);
                return is_countable.then_some(Suspicion::SourceRunsOn);
            }
            (Ending::Halted, Ending::Halted) => {
                self.observed.iter().any(|at| source.results[*at] != theirs.results[*at])
            }
            (Ending::Stuck, _) if !self.keeps_stuck => false,
            (ending, other) => ending != other,
        };
        differs.then_some(Suspicion::Differs)
    }
}
