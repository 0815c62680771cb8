//! Terms: anything that a judgment mentions, and so must be written and read back, as text and as
//! JSON. A struct gets both from [`notation!`], and a syntax tree gets its JSON from [`forms!`].

pub(crate) mod forms;
pub(crate) mod json;
mod lists;
pub(crate) mod notation;
mod primitives;
mod term;

pub(crate) use lists::Element;
pub(crate) use term::{Definition, Names, Sort, Term};
