//! Working out a profile by running the command, and checking one that is written already.
//!
//! Each stage is a small search: it writes a few small programs through candidate settings, and
//! keeps the first candidate for which the command prints what we compute. Everything goes through
//! [`Profile`] itself, so the profile that is printed is the one that was tried.
//!
//! | Module | Job |
//! |---|---|
//! | [`draft`] | holds the settings found so far, and writes them as TOML |
//! | [`vocabulary`] | takes words from a sample, so that the likeliest candidates come first |
//! | [`exercises`] | has the programs that try each template |
//! | [`probe`] | runs one, and grades the result |
//! | [`prober`] | chooses among candidates |
//! | [`frame`], [`shape`] | find a trivial program that runs, and how to read its result |
//! | [`imp_frame`], [`imp_statements`], [`miniml`], [`operators`] | have the candidates |
//! | [`precedence`] | finds whether parentheses can be left out |
//! | [`numbers`], [`stuckness`], [`names`], [`limits`] | find what the command can take |
//! | [`stages`] | puts these in order |
//! | [`check`] | tries the templates of a finished profile |

pub(crate) mod check;
mod draft;
mod exercises;
mod frame;
mod imp_frame;
mod imp_statements;
mod limits;
mod miniml;
mod names;
mod numbers;
mod operators;
mod precedence;
mod probe;
mod prober;
mod shape;
mod stages;
mod stuckness;
mod vocabulary;

pub(crate) use stages::{Request, Sample, discover};
