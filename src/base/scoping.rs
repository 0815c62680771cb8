//! The three ways to decide what a name in a procedure refers to.

use super::named;

/// Whether a procedure's names mean what they do where it is called, or where it was declared.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Scoping {
    /// Variables and procedures are those of the caller.
    Dynamic,
    /// Variables are those of the caller, and procedures those of the declaration.
    Mixed,
    /// Variables and procedures are those of the declaration.
    #[default]
    Static,
}

impl Scoping {
    /// All three.
    pub const ALL: [Scoping; 3] = [Scoping::Dynamic, Scoping::Mixed, Scoping::Static];
}

named!(Scoping { Dynamic = "dynamic", Mixed = "mixed", Static = "static" }, "a scope is");
