//! The coverage-guided fuzzer of every reader. `fuzz/run readers` builds and starts it.

#![no_main]

#[path = "../../tests/it/every_reader.rs"]
mod every_reader;

libfuzzer_sys::fuzz_target!(|text: &str| every_reader::read(text));
