//! Settling an implication: by the kernel's arithmetic, by trying states, and then by solvers.
//! This is trusted.

use std::time::Duration;

use super::implication::{Answer, FULL_EFFORT, Implication};
use super::smt::Solver;
use crate::base::{Numbers, State};
use crate::hoare::engines::random_state;
use crate::languages::interface::Dice;

/// How many states an implication is tried in, and how many nodes that may evaluate.
const MAX_TRIALS: usize = 3000;
const MAX_EVALUATION: usize = 3_000_000;

/// Proves triples.
#[derive(Clone, Debug)]
pub struct Prover {
    solvers: Vec<Solver>,
    timeout: Duration,
    pub(crate) work: u64,
}

impl Prover {
    /// The prover that starts no other program, and whose answers never vary.
    pub fn builtin() -> Prover {
        Prover { solvers: Vec::new(), timeout: Duration::ZERO, work: FULL_EFFORT }
    }

    /// The prover that hands what is left to these solvers in turn, for this long each time.
    pub fn with_solvers(solvers: Vec<Solver>, timeout: Duration) -> Prover {
        Prover { solvers, timeout, ..Prover::builtin() }
    }

    pub(crate) fn settle(&self, implication: &Implication, numbers: Numbers) -> Answer {
        let mut reasons = match implication.decide(numbers, self.work) {
            Answer::Unknown(reason) => vec![reason],
            settled => return settled,
        };
        if let Some(state) = counterexample_by_trial(implication, numbers) {
            return Answer::Refuted(state);
        }
        for solver in &self.solvers {
            match solver.decide(implication, numbers, self.timeout) {
                Answer::Unknown(reason) => reasons.push(reason),
                settled => return settled,
            }
        }
        if self.solvers.is_empty() {
            reasons.push("no solver was asked".to_owned());
        }
        Answer::Unknown(reasons.join("; "))
    }
}

fn counterexample_by_trial(implication: &Implication, numbers: Numbers) -> Option<State> {
    let (variables, dice) = (implication.variables(), &mut Dice::new(0, 0));
    let size =
        implication.hypothesis.expression().size() + implication.conclusion.expression().size();
    (0..MAX_TRIALS.min(MAX_EVALUATION / size))
        .map(|trial| random_state(&variables, numbers, trial / 10, dice))
        .find(|state| implication.is_refuted_by(state, numbers))
}
