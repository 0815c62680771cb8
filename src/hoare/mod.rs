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

mod annotated;
mod assertion;
mod audit;
mod implication;
mod judgment;
pub(crate) mod law;
mod like_terms;
mod notation;
mod parser;
mod producer;
mod prover;
mod report;
mod report_text;
mod runs;
mod smt;
#[cfg(test)]
mod tests;

pub use annotated::Annotated;
pub use assertion::Assertion;
pub(crate) use audit::Auditor;
pub use implication::{Answer, Implication};
pub use judgment::{Triple, TripleRule};
pub use parser::parse;
pub(crate) use parser::read;
pub use producer::Purpose;
pub use prover::Prover;
pub use report::{Condition, Report, Verdict};
pub use runs::Witness;
pub use smt::Solver;

crate::language::claims! {
    /// A statement of Hoare logic.
    pub enum Claim {
        /// A command is partially correct.
        Triple(Triple),
    }
    language "hoare", lexicon parser::LEXICON, sorts {
        std::sync::Arc<crate::imp::Com> = <crate::imp::Com as crate::imp::syntax::command::Command>::SORT,
        Assertion = Assertion::SORT,
    }
    rules ["base.rules", "imp/syntax.rules", "hoare.rules"]
}
