//! The four ways to run a program.

use std::sync::Arc;

use super::machine::{BigMachine, SmallMachine, result};
use super::natural::Evaluator;
use crate::base::{Budget, List, Numbers, Outcome, named};
use crate::kernel::{Checked, Interpreter, MayDiverge, Run, Underivable};
use crate::miniml::case::OPEN;
use crate::miniml::semantics::Activation;
use crate::miniml::{
    BigSecd, Case, Claim, Code, Config, Eval, Expr, Level, Machine, Memory, Named, Nameless,
    Observed, Secd, Value, compile, to_indices,
};
use crate::search::InterpreterExt;

/// Evaluates a program by the natural semantics. With [`Budget::max_depth`] this is the
/// depth-indexed interpreter, which tells a stuck run from one that needs more depth.
///
/// ```
/// use juicio::miniml::{Value, evaluate, parse};
/// use juicio::{Budget, Numbers, Outcome, OutcomeKind};
///
/// let program = parse("(mu fac. fun x -> if x = 0 then 1 else x * fac (x - 1)) 5")?;
/// let at_depth = |depth| evaluate(&program, Numbers::Nat, Budget::default().max_depth(depth));
/// assert_eq!(at_depth(19), Outcome::Terminates(Value::Num(120.into())));
/// assert_eq!(at_depth(18).kind(), OutcomeKind::Unknown);
/// # Ok::<(), juicio::InputError>(())
/// ```
pub fn evaluate(program: &Arc<Expr>, numbers: Numbers, budget: Budget) -> Outcome<Value<Named>> {
    Evaluator::run(&closed(program), numbers, budget).outcome
}

pub(crate) fn closed<L: Level>(body: &L::Body) -> Activation<L> {
    Activation { body: body.clone(), env: List::new() }
}

/// A way to run a program. They agree unless the source is stuck: the machines check an
/// operand later than the source does, so its code may then diverge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// The natural semantics. A step is a rule applied.
    BigStep,
    /// The natural semantics with de Bruijn indices. A step is a rule applied.
    DeBruijn,
    /// The small-step machine. A step is an instruction.
    Secd,
    /// The big-step machine. A step is an instruction.
    BigSecd,
}

fn observed<M: Machine>(run: Run<Memory<M>>) -> Run<Observed> {
    let outcome = result(&run.outcome).map(|value| value.into());
    Run { outcome, steps: run.steps, looped: run.looped }
}

impl Engine {
    /// Every engine.
    pub const ALL: &'static [Engine] =
        &[Engine::BigStep, Engine::DeBruijn, Engine::Secd, Engine::BigSecd];

    /// Runs the case's program, which is stuck if it has a free variable.
    pub fn run(self, case: &Case, budget: Budget) -> Outcome<Observed> {
        let (program, numbers) = (&case.program, case.numbers);
        match (self, to_indices(program)) {
            (_, None) => Outcome::Stuck(OPEN.to_owned()),
            (Engine::BigStep, _) => evaluate(program, numbers, budget).map(|value| value.into()),
            (Engine::DeBruijn, Some(d)) => Evaluator::<Nameless>::run(&closed(&d), numbers, budget)
                .outcome
                .map(|value| value.into()),
            (Engine::Secd, Some(d)) => compile::<Secd>(&d).run::<Secd>(numbers, budget),
            (Engine::BigSecd, Some(d)) => compile::<BigSecd>(&d).run::<BigSecd>(numbers, budget),
        }
    }

    /// Builds and checks the derivation of the run, whether it terminates or diverges.
    pub fn derive(self, case: &Case, budget: Budget) -> Result<Checked<Claim>, Underivable> {
        let (program, numbers) = (&case.program, case.numbers);
        let nameless = to_indices(program).ok_or_else(|| Underivable::Stuck(OPEN.to_owned()))?;
        match self {
            Engine::BigStep => Evaluator::<Named>::derive(&closed(program), numbers, budget),
            Engine::DeBruijn => Evaluator::<Nameless>::derive(&closed(&nameless), numbers, budget),
            Engine::Secd => self.derive_code(&compile::<Secd>(&nameless), numbers, budget),
            Engine::BigSecd => self.derive_code(&compile::<BigSecd>(&nameless), numbers, budget),
        }
    }

    /// Runs code on the big-step machine, or for any other engine on the small-step one.
    pub(crate) fn run_code(self, code: &Code, numbers: Numbers, budget: Budget) -> Run<Observed> {
        match self {
            Engine::BigSecd => observed(BigMachine::run(&Config::initial(code), numbers, budget)),
            _ => observed(SmallMachine::run(&Config::initial(code), numbers, budget)),
        }
    }

    /// Derives the run of any code, which unlike compiled code may end with the wrong stack.
    pub(crate) fn derive_listing(
        self,
        code: &Code,
        numbers: Numbers,
        budget: Budget,
    ) -> Result<Checked<Claim>, Underivable> {
        match self.run_code(code, numbers, budget).outcome {
            Outcome::Stuck(reason) => Err(Underivable::Stuck(reason)),
            _ => self.derive_code(code, numbers, budget),
        }
    }

    fn derive_code(
        self,
        code: &Code,
        numbers: Numbers,
        budget: Budget,
    ) -> Result<Checked<Claim>, Underivable> {
        match self {
            Engine::BigSecd => BigMachine::derive(&Config::initial(code), numbers, budget),
            _ => SmallMachine::derive(&Config::initial(code), numbers, budget),
        }
    }

    fn of<M: Machine>() -> Engine {
        if M::HAS_FRAMES { Engine::Secd } else { Engine::BigSecd }
    }
}

impl Case {
    /// Its outcome, as the kernel vouches for it.
    pub(crate) fn certified_outcome(
        &self,
        budget: Budget,
    ) -> Result<Outcome<Observed>, Underivable> {
        let start = closed::<Named>(&self.program);
        Evaluator::certified((&start, self.numbers), budget, start.divergence(), |claim| {
            let Claim::Eval(Eval { env, expression, value }) = claim else { return None };
            (*expression == self.program && env.is_empty()).then(|| value.into())
        })
    }
}

impl Code {
    /// Runs on the machine `M`, with an empty environment and stack. It must leave one value.
    ///
    /// ```
    /// use juicio::miniml::{BigSecd, Code, Observed, Secd};
    /// use juicio::{Budget, Numbers::Nat, Outcome, OutcomeKind};
    ///
    /// let code: Code = "clos [acc 0; ret]; const 7; app".parse()?;
    /// let budget = Budget::default();
    /// assert_eq!(code.run::<Secd>(Nat, budget), Outcome::Terminates(Observed::Num(7.into())));
    /// assert!(code.derive::<Secd>(Nat, budget).is_ok());
    /// // The big-step machine has no `ret`.
    /// assert_eq!(code.run::<BigSecd>(Nat, budget).kind(), OutcomeKind::Stuck);
    /// assert!("const 1; const 2".parse::<Code>()?.derive::<Secd>(Nat, budget).is_err());
    /// # Ok::<(), juicio::InputError>(())
    /// ```
    pub fn run<M: Machine>(&self, numbers: Numbers, budget: Budget) -> Outcome<Observed> {
        Engine::of::<M>().run_code(self, numbers, budget).outcome
    }

    /// Builds and checks the derivation of that run, whether it terminates or diverges.
    pub fn derive<M: Machine>(
        &self,
        numbers: Numbers,
        budget: Budget,
    ) -> Result<Checked<Claim>, Underivable> {
        Engine::of::<M>().derive_listing(self, numbers, budget)
    }
}

named!(Engine { BigStep = "big-step", DeBruijn = "debruijn", Secd = "secd", BigSecd = "secd-big" });
