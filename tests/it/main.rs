//! Tests of the library and the command from outside, in one binary so that they link once.

mod command;
mod corpus;
mod derivations;
mod dialects;
mod divergence;
mod docs;
mod equiv;
mod exports;
mod faults;
mod generators;
mod handwritten;
mod hoare;
mod labs;
mod laws;
mod layers;
mod limits;
mod miniml;
mod peal;
mod pictures;
mod readers;
mod subjects;
mod support;
mod vectors;
mod while_lang;
