//! The choice of an engine, and what each can express.

use std::sync::Arc;

use super::denotational;
use super::explorer::{Exploration, explore};
use super::hash_consing::HashConsed;
use super::natural_machine::Machine;
use crate::base::{
    Budget, Cause, Construct, InputError, Outcome, Scoping, State, bail, counted, named,
};
use crate::imp::{self, Com};
use crate::kernel::{Checked, Underivable};
use crate::while_lang::compile::{ONLY_THE_CORE, compile};
use crate::while_lang::{Case, Claim, Stm};

/// A way to run a program. They agree wherever more than one can express it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// The natural semantics: everything but `par`. A step is a statement executed.
    BigStep,
    /// The structural semantics: everything but blocks. A step is a step, or a `par` that one lies under.
    SmallStep,
    /// IMP's compiler and stack machine, which are fastest: the core. A step is an instruction.
    Stack,
    /// The compiled code on AM: the core. A step is an instruction.
    Am,
    /// The denotational semantics: the core, `abort`, and blocks under static scope. A step is a
    /// function applied.
    Denotational,
}

impl Engine {
    /// Every engine.
    pub const ALL: &'static [Engine] =
        &[Engine::BigStep, Engine::SmallStep, Engine::Stack, Engine::Am, Engine::Denotational];

    /// Each distinct outcome: the final states in order, then divergence, then stuck. If the list
    /// may be incomplete, it ends with an unknown one. A deterministic program has exactly one.
    ///
    /// It is an error if this engine cannot express the program.
    pub fn run(self, case: &Case, budget: Budget) -> Result<Vec<Outcome<State>>, InputError> {
        Ok(match self {
            Engine::Stack => {
                let core = Engine::core(&case.program)?;
                vec![imp::Engine::Stack.measure(&core, &case.state, case.numbers, budget).outcome]
            }
            Engine::Denotational => {
                self.admit(case).map(|()| vec![denotational::run(case, budget)])?
            }
            _ => self.explore(case, budget)?.outcomes,
        })
    }

    /// Builds and checks the derivation of one outcome, given by its position in what
    /// [`Engine::run`] lists. Only the structural semantics and AM can derive a run that gets stuck.
    ///
    /// It is [`Underivable::Unsupported`] if there is no such outcome, or this engine has no rules
    /// for the program.
    pub fn derive(
        self,
        case: &Case,
        outcome: usize,
        budget: Budget,
    ) -> Result<Checked<Claim>, Underivable> {
        let exploration = self.explore(case, budget).map_err(Underivable::Unsupported)?;
        let count = exploration.outcomes.len();
        if outcome >= count {
            let message = format!("the program has only {}", counted(count, "outcome"));
            return Err(Underivable::Unsupported(InputError::new(message)));
        }
        exploration.derive(outcome)
    }

    pub(crate) fn explore(self, case: &Case, budget: Budget) -> Result<Exploration, InputError> {
        self.admit(case)?;
        let Case { program, state, numbers, .. } = case;
        Ok(match self {
            Engine::BigStep => explore(Machine::new(case), *numbers, budget),
            Engine::SmallStep => explore(HashConsed::new(program, state), *numbers, budget),
            Engine::Am => compile(program)?.explore(state, *numbers, budget),
            Engine::Stack | Engine::Denotational => {
                bail!("`{self}` has no inference rules in WHILE")
            }
        })
    }

    /// Why this engine cannot express a construct, if it cannot.
    fn objection(self, construct: Construct, scoping: Scoping) -> Option<&'static str> {
        use Construct::*;
        Some(match (self, construct) {
            (Engine::BigStep, Par) => {
                "`par` has no natural semantics, which sees only whole runs and so cannot interleave \
                 them; `small-step` can, in a program with no blocks"
            }
            (Engine::SmallStep, Blocks) => {
                "blocks and calls have no structural semantics; `big-step` runs them, in a program with no `par`"
            }
            (Engine::Stack | Engine::Am, _) => ONLY_THE_CORE,
            (Engine::Denotational, Or | Par) => {
                "a denotation is a function from states to states, so it cannot express the choices \
                 of `or` and `par`; `small-step` can"
            }
            (Engine::Denotational, Blocks) if scoping != Scoping::Static => {
                "the denotational semantics of blocks has static scope; `big-step` has all three"
            }
            _ => return None,
        })
    }

    /// The first construct of the program that this engine cannot express, and why.
    pub(crate) fn refusal(
        self,
        program: &Stm,
        scoping: Scoping,
    ) -> Option<(Construct, InputError)> {
        program.descendants().filter_map(Stm::construct).find_map(|construct| {
            let objection = self.objection(construct, scoping)?;
            Some((construct, InputError::of(Cause::Unsupported, objection)))
        })
    }

    pub(crate) fn admit(self, case: &Case) -> Result<(), InputError> {
        self.refusal(&case.program, case.scoping).map_or(Ok(()), |(_, error)| Err(error))
    }

    /// The program as an IMP command, for an engine that has only the core.
    pub(crate) fn core(program: &Stm) -> Result<Arc<Com>, InputError> {
        program.to_imp().ok_or_else(|| InputError::new(ONLY_THE_CORE))
    }
}

named!(Engine { BigStep = "big-step", SmallStep = "small-step", Stack = "stack", Am = "am", Denotational = "denotational" });

/// The outcome when each loop and each procedure means the nth element of its Kleene chain,
/// `Fⁿ ⊥`, in place of the limit. Where that is undefined the outcome is unknown.
///
/// A loop that goes round k times is defined from k + 1 on. A procedure is defined from n on if
/// at most n of its calls are ever under way at once.
///
/// ```
/// use juicio::while_lang::{Case, approximate, parse};
/// use juicio::{Budget, Numbers, Outcome, State};
///
/// let countdown = parse("while 1 <= x do x := x - 1 end")?;
/// let case = Case::new(countdown, State::new().with("x", 3), Numbers::Int);
/// assert!(matches!(approximate(&case, 3, Budget::default())?, Outcome::Unknown(_)));
/// assert_eq!(approximate(&case, 4, Budget::default())?, Outcome::Terminates(State::new()));
/// # Ok::<(), juicio::InputError>(())
/// ```
pub fn approximate(case: &Case, n: u64, budget: Budget) -> Result<Outcome<State>, InputError> {
    Engine::Denotational.admit(case)?;
    Ok(denotational::outcome(denotational::value(case, n, budget), n))
}
