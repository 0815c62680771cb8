//! The rules of equivalence. The checking itself is the kernel's, and knows no language.

mod claim;
mod flows;
mod judgments;

pub use claim::Claim;
pub use judgments::{Equivalent, EquivalentRule, Simulates, SimulatesRule};
