//! Tests of the Coq output. Those that run `coqc` are ignored, and CI runs them.

mod functions;
mod generated;
mod library;
mod proofs;
mod recurrent_sets;
mod replays;
mod simulations;

use std::path::Path;
use std::process::Command;

use tempfile::TempDir;

use crate::base::joined;
use crate::corpus::Corpus;
use crate::languages::interface::{Dice, Generator, Language, SharedCase};

const SPEC: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/spec/coq");

/// Compiles a file of `folder`, whose files are the library `Juicio`. Gives what Coq prints.
fn coqc(folder: &Path, file: &str) -> Result<String, String> {
    let arguments = ["-q", "-noglob", "-Q", ".", "Juicio", file];
    let ran = Command::new("coqc").args(arguments).current_dir(folder).output().unwrap();
    match ran.status.success() {
        true => Ok(String::from_utf8_lossy(&ran.stdout).into_owned()),
        false => Err(String::from_utf8_lossy(&ran.stderr).into_owned()),
    }
}

fn check_in(folder: &Path, text: &str) -> Result<String, String> {
    std::fs::write(folder.join("Checked.v"), text).unwrap();
    coqc(folder, "Checked.v").map_err(|error| {
        let line =
            error.split("line ").nth(1).and_then(|rest| rest.split(',').next()?.parse().ok());
        let near = text.lines().skip(line.unwrap_or(2usize).saturating_sub(2)).take(2);
        format!("{error}\n{}", joined(near, "\n"))
    })
}

fn check(text: &str) -> Result<String, String> {
    check_in(TempDir::new().unwrap().path(), text)
}

/// Each part in a module of its own, so that their names do not meet.
fn modules(parts: &[String]) -> String {
    let module = |(n, part)| format!("Module Part{n}.\n{part}End Part{n}.\n");
    parts.iter().enumerate().map(module).collect()
}

fn corpus(language: &Language) -> Vec<SharedCase> {
    let corpus = Corpus::builtin();
    corpus.entries_of(language).iter().filter_map(|entry| Some(entry.load().ok()? as _)).collect()
}

fn sample(language: &Language, count: u64) -> Vec<SharedCase> {
    let generate = |index| language.cases.generate(&mut Dice::new(10, index), &Generator::full());
    (0..count).map(generate).collect()
}
