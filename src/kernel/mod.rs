//! The trusted checker. It knows no language, and calls nothing that builds a derivation.
//!
//! A [`Judgment`] is a Rust type with an enum of its rules. A [`Derivation`] is a graph
//! of rule instances that anything may have built. [`Derivation::check`] turns it into
//! a [`Checked`] one, or says which steps are wrong.
//!
//! ```
//! use juicio::imp::{self, Claim, Exec, ExecRule};
//! use juicio::kernel::{Builder, Place};
//! use juicio::{Numbers, State};
//!
//! let command = imp::parse("X := 2 - 5")?;
//! let claim = Exec { command, from: State::new(), to: State::new().with("X", -3) };
//! let mut nodes = Builder::<Claim>::new();
//! let root = nodes.add(ExecRule::E_Asgn, claim, &[]);
//! let derivation = nodes.finish(root);
//!
//! assert!(derivation.clone().check(Numbers::Int).is_ok());
//! let rejection = derivation.check(Numbers::Nat).unwrap_err();
//! assert_eq!(rejection.steps()[0].fault.place, Place::Conclusion);
//! # Ok::<(), juicio::InputError>(())
//! ```
//!
//! # A judgment of your own
//!
//! ```
//! use std::fmt;
//!
//! use juicio::Numbers;
//! use juicio::kernel::{Builder, Fault, Judgment, Place, Premises, Rule, Statement, System};
//!
//! struct Even(u32);
//!
//! #[derive(Clone, Copy)]
//! enum EvenRule { Zero, PlusTwo }
//!
//! impl Rule for EvenRule {
//!     const ALL: &[EvenRule] = &[EvenRule::Zero, EvenRule::PlusTwo];
//!
//!     fn name(self) -> &'static str {
//!         ["zero", "plus_two"][self as usize]
//!     }
//! }
//!
//! impl Judgment for Even {
//!     const NAME: &str = "even";
//!     type Rule = EvenRule;
//!
//!     fn check(&self, rule: EvenRule, premises: Premises<'_>, _: Numbers) -> Result<(), Fault> {
//!         let concluded = match rule {
//!             EvenRule::Zero => premises.none().map(|()| 0)?,
//!             EvenRule::PlusTwo => premises.one::<Even>()?.0 + 2,
//!         };
//!         Place::Conclusion.expects("the number", &self.0, &concluded)
//!     }
//! }
//!
//! impl fmt::Display for Even {
//!     fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
//!         write!(f, "even {}", self.0)
//!     }
//! }
//!
//! // With several judgments, the system is an enum of them.
//! impl System for Even {
//!     fn statement(&self) -> &dyn Statement {
//!         self
//!     }
//! }
//!
//! let follows_from_zero = |n| {
//!     let mut nodes = Builder::<Even>::new();
//!     let zero = nodes.add(EvenRule::Zero, Even(0), &[]);
//!     let root = nodes.add(EvenRule::PlusTwo, Even(n), &[zero]);
//!     nodes.finish(root).check(Numbers::Nat).is_ok()
//! };
//! assert!(follows_from_zero(2) && !follows_from_zero(3));
//! ```

pub(crate) mod arithmetic;
pub(crate) mod calculus;
mod check;
mod dead_end;
mod derivation;
mod fault;
pub(crate) mod interpreter;
mod judgment;
mod node_id;
pub(crate) mod recurrent;
mod sequence;
pub(crate) mod simulation;
pub(crate) mod symbolic;

pub(crate) use calculus::{
    AnyClaim, AnyDerivation, BoxedClaim, Calculus, Claims, Definable, JudgmentForm, Storable,
    claims,
};
pub use check::Checked;
pub(crate) use check::{MAX_WRONG_STEPS, inductive_cycle};
pub(crate) use dead_end::{DEAD_END, Stuck, not_stuck};
pub use derivation::{Builder, Derivation, Node};
pub(crate) use fault::wrong_form;
pub use fault::{Fault, Place, Rejection, WrongStep};
pub(crate) use interpreter::{
    End, Evidence, Interpreter, MayDiverge, Run, Underivable, WRONG_EVIDENCE, Witness,
    of_divergence,
};
pub(crate) use judgment::rules;
pub use judgment::{Judgment, Premise, Premises, Rule, Statement, System};
pub use node_id::NodeId;
pub use recurrent::{Recurrent, RecurrentRule, RecurrentSet};
pub(crate) use sequence::Configuration;
pub use sequence::{Forever, ForeverRule, Step, Steps, StepsRule};
pub use simulation::{Conditions, Promise, Simulation};
