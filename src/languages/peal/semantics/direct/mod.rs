//! The direct semantics, which is the reference. It shares nothing with the code generator.
//!
//! It takes from the typing derivation only the type at which each operator works. Subsumption
//! does nothing here: a variable answers both to reading and to writing, and an integer becomes a
//! real when a real operator or a real variable receives it.

#[deny(clippy::wildcard_enum_match_arm)]
mod analysis;
#[deny(clippy::wildcard_enum_match_arm)]
mod flow;
mod machine;
mod table;
