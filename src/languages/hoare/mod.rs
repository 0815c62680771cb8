//! Hoare logic for partial correctness, over the commands that IMP and WHILE share.
//!
//! ```
//! use juicio::Numbers;
//! use juicio::hoare::{self, Prover, Verdict};
//!
//! let annotated = hoare::parse(
//!     "{{ X = N && S = 0 }}
//!      while X <> 0 invariant S + X = N do S := S + 1; X := X - 1 end
//!      {{ S = N }}",
//!     Numbers::Int,
//! )?;
//! let report = Prover::builtin().prove(&annotated);
//! assert_eq!(report.verdict, Verdict::Proved);
//!
//! let proof = report.derivation.unwrap().check(Numbers::Int)?;
//! assert_eq!(proof.conclusion(), &annotated.triple().clone().into());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod engines;
pub(crate) mod laws;
pub(crate) mod semantics;
pub(crate) mod syntax;

pub use engines::{Condition, Prover, Purpose, Report, Witness};
pub use semantics::{Answer, Claim, Implication, Solver, TripleRule, Verdict};
pub use syntax::{Annotated, Assertion, Triple, parse};
