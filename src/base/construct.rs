//! What WHILE adds to its core.

use super::named;

/// An extension of WHILE that not every semantics can express.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Construct {
    /// `abort`
    Abort,
    /// `S1 or S2`
    Or,
    /// `S1 par S2`
    Par,
    /// Blocks, with their variables and procedures, and calls.
    Blocks,
}

impl Construct {
    pub(crate) const ALL: [Construct; 4] =
        [Construct::Abort, Construct::Or, Construct::Par, Construct::Blocks];
}

named!(Construct { Abort = "abort", Or = "or", Par = "par", Blocks = "blocks" }, "a construct is");
