//! Settling a problem. A proof counts once the kernel has checked it, and a state once it has been run.

use std::sync::Arc;

use super::Problem;
use crate::base::{Budget, Outcome, State, noting_cost};
use crate::equivalence::{Claim, Equivalent, EquivalentRule, Simulates, SimulatesRule};
use crate::kernel::{Builder, Checked, Promise, Simulation};
use crate::search::invariants::{Comparison, compare};

/// What a run gets that may tell the two apart.
const TRIAL: Budget = Budget::fuel(200_000).max_bits(1 << 12);

/// All such runs together get this many steps for each unit of the search's work.
const STEPS_A_UNIT: u64 = 4;

/// The result of [`Problem::prove`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Verdict {
    /// The kernel has accepted this derivation of [`Problem::statement`].
    Proved(Checked<Claim>),
    /// The two programs were run from a state, and differ.
    Different(Difference),
    /// Neither a proof nor such a state was found, as this reason says.
    Unknown(String),
}

/// A state that tells two programs apart.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Difference {
    /// The initial state of the first program.
    pub state: State,
    /// What each program does.
    pub outcomes: [Outcome<State>; 2],
}

impl Problem {
    /// Looks for a proof, and if that fails, for a state on which the programs differ.
    pub fn prove(&self) -> Verdict {
        if self.states(&State::new()).is_none() {
            return Verdict::Unknown(
                "a value that is set is negative, over the naturals".to_owned(),
            );
        }
        let statement = self.statement();
        let (mut difference, mut steps) = (None, self.work.saturating_mul(STEPS_A_UNIT));
        let mut tells_apart = |state: &State| {
            let budget = TRIAL.refuelled(TRIAL.fuel.min(steps / 256));
            let (found, cost) = noting_cost(|| (steps > 0).then(|| self.try_state(state, budget)));
            (difference, steps) = (found.flatten(), steps.saturating_sub(cost));
            difference.is_some()
        };
        let flows = self.programs.each_ref().map(|program| program.flow());
        let comparison = Comparison {
            flows: [&*flows[0], &*flows[1]],
            promise: self.promise,
            numbers: self.numbers,
            pre: &statement.pre.0,
            post: &statement.post.0,
        };
        match (compare(&comparison, self.work, &mut tells_apart), difference) {
            (_, Some(difference)) => Verdict::Different(difference),
            (Ok(simulation), None) => self.checked(statement, simulation),
            (Err(reason), None) => Verdict::Unknown(reason),
        }
    }

    fn checked(&self, statement: Equivalent, simulation: Simulation) -> Verdict {
        let Equivalent { a, promise, b, post, .. } = statement.clone();
        let related = Simulates { simulation: Arc::new(simulation), a, promise, b, post };
        let mut nodes = Builder::<Claim>::new();
        let premise = nodes.add(SimulatesRule::links_kept, related, &[]);
        let root = nodes.add(EquivalentRule::by_simulation, statement, &[premise]);
        match nodes.finish(root).check(self.numbers) {
            Ok(proof) => Verdict::Proved(proof),
            Err(why) => {
                Verdict::Unknown(format!("the kernel refused the relation that was found: {why}"))
            }
        }
    }

    fn try_state(&self, wish: &State, budget: Budget) -> Option<Difference> {
        let [state, other] = self.states(wish)?;
        let ours = self.programs[0].run(&state, self.numbers, budget);
        match ours {
            Outcome::Unknown(_) => return None,
            Outcome::Stuck(_) if self.promise == Promise::UnlessStuck => return None,
            _ => {}
        }
        // Code takes several steps for each one of a command.
        let theirs = self.programs[1].run(&other, self.numbers, budget.refuelled(8 * budget.fuel));
        let differ = match (&ours, &theirs) {
            (_, Outcome::Unknown(_)) => false,
            (Outcome::Terminates(a), Outcome::Terminates(b)) => {
                self.outputs.iter().any(|var| a.get(*var) != b.get(self.name_of(*var)))
            }
            _ => ours.kind() != theirs.kind(),
        };
        differ.then_some(Difference { state, outcomes: [ours, theirs] })
    }
}
