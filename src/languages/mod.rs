//! The languages, a folder each, and the interface through which the tools see them.

pub mod expr;
pub mod hoare;
pub mod imp;
pub(crate) mod interface;
pub(crate) mod list;
pub mod miniml;
pub mod peal;
pub mod while_lang;

pub(crate) use list::{FileJob, Job, Language};
