//! The coverage-guided fuzzer of every reader. `fuzz/run` builds and starts it.

#![no_main]

mod readers;

libfuzzer_sys::fuzz_target!(|text: &str| readers::read(text));
