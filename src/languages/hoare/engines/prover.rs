//! What the trusted code has done for it: trying random states, and running solvers.

use std::time::Duration;

use super::runs::random_state;
use crate::base::{Numbers, State};
use crate::hoare::semantics::{Backend, FULL_EFFORT, Implication, Solver};
use crate::languages::interface::Dice;
use crate::process::output_for_file;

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
}

impl Backend for Prover {
    fn effort(&self) -> u64 {
        self.work
    }

    fn guess(&self, implication: &Implication, numbers: Numbers) -> Option<State> {
        let (variables, dice) = (implication.variables(), &mut Dice::new(0, 0));
        let size =
            implication.hypothesis.expression().size() + implication.conclusion.expression().size();
        (0..MAX_TRIALS.min(MAX_EVALUATION / size))
            .map(|trial| random_state(&variables, numbers, trial / 10, dice))
            .find(|state| implication.is_refuted_by(state, numbers))
    }

    fn solvers(&self) -> &[Solver] {
        &self.solvers
    }

    fn run(&self, solver: Solver, script: &str) -> Result<String, String> {
        solver.run(script, self.timeout)
    }
}

impl Solver {
    pub(crate) const ALL: [Solver; 2] = [Solver::Z3, Solver::Cvc5];

    /// Those that are on `PATH`.
    pub fn installed() -> Vec<Solver> {
        let path = std::env::var_os("PATH").unwrap_or_default();
        let is_installed = |solver: &Solver| {
            let file = format!("{solver}{}", std::env::consts::EXE_SUFFIX);
            std::env::split_paths(&path).any(|folder| folder.join(&file).is_file())
        };
        Solver::ALL.into_iter().filter(is_installed).collect()
    }

    pub(crate) fn run(self, script: &str, timeout: Duration) -> Result<String, String> {
        output_for_file(&self.to_string(), "question.smt2", script, timeout)
    }
}
