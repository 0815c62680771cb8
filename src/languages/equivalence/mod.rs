//! Proofs that two programs behave alike from every state.
//!
//! ```
//! use juicio::equivalence::{Problem, Verdict};
//! use juicio::{Numbers, imp};
//!
//! let source = imp::parse("while I <= N do S := S + I * K; I := I + 1 end")?;
//! let reduced = imp::parse("T := I * K; while I <= N do S := S + T; T := T + K; I := I + 1 end")?;
//! let problem = Problem::new(source.clone(), imp::compile(&reduced), Numbers::Int);
//! assert!(matches!(problem.clone().live(["S", "I"]).prove(), Verdict::Proved(_)));
//!
//! // With every variable live, the temporary tells them apart.
//! assert!(matches!(problem.prove(), Verdict::Different(_)));
//! # Ok::<(), juicio::InputError>(())
//! ```

mod engines;
pub(crate) mod semantics;
pub(crate) mod syntax;

pub use engines::{Difference, Problem, Verdict};
pub use semantics::{Claim, Equivalent, EquivalentRule, Simulates, SimulatesRule};
pub use syntax::Program;
