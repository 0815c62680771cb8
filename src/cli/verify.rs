//! `juicio verify`

use std::io::Write;
use std::path::PathBuf;

use serde_json::Value;

use super::input::read_file;
use super::languages::{self, Job};
use super::output::{self, Done, Status};
use crate::base::{clipped, counted, json, printable};
use crate::kernel::{System, WrongStep};
use crate::language::TestCase;
use crate::stored;

#[derive(clap::Args)]
pub(super) struct Args {
    /// The derivation, or `-` for standard input
    file: PathBuf,
    /// Print one JSON value
    #[arg(long)]
    json: bool,
}

struct Verification<'a> {
    file: &'a str,
    text: &'a str,
    json: bool,
}

impl Args {
    pub(super) fn execute(&self) -> Done {
        let (file, text) = read_file(&self.file)?;
        let language = stored::language(&text).map_err(|error| error.in_file(&file))?;
        languages::perform(&language, Verification { file: &file, text: &text, json: self.json })
    }
}

impl Job for Verification<'_> {
    fn perform<L: TestCase>(self) -> Done {
        let stored =
            stored::read::<L::Claim>(self.text).map_err(|error| error.in_file(self.file))?;
        let (line_of, numbers, size) = (stored.lines(), stored.numbers, stored.derivation.size());
        let conclusion = clipped(stored.derivation.conclusion().statement(), 2000);
        let verdict = stored.derivation.check(numbers);
        let wrong = verdict.as_ref().err().map_or(&[][..], |rejection| rejection.steps());

        let describe = |WrongStep { node, rule, fault }: &WrongStep| {
            let fields = [
                ("node", Value::from(node.index())),
                ("rule", (*rule).into()),
                ("place", fault.place.to_string().into()),
                ("expected", fault.expected.as_str().into()),
                ("found", fault.found.as_str().into()),
            ];
            json::object(fields.into_iter().chain(line_of(*node).map(|line| ("line", line.into()))))
        };
        output::stream(|out| {
            if self.json {
                let report = json::object([
                    ("verdict", if wrong.is_empty() { "pass" } else { "fail" }.into()),
                    ("conclusion", conclusion.into()),
                    ("numbers", numbers.to_string().into()),
                    ("nodes", size.into()),
                    ("errors", wrong.iter().map(describe).collect()),
                ]);
                return writeln!(out, "{report}");
            }
            for step in wrong {
                let line = line_of(step.node).map_or(String::new(), |line| format!(":{line}"));
                writeln!(out, "{}{line}: {step}", self.file)?;
            }
            match wrong.len() {
                0 => writeln!(
                    out,
                    "PASS: {} checked over {numbers}, concluding\n{}",
                    counted(size, "step"),
                    printable(&conclusion)
                ),
                count => writeln!(out, "FAIL: {} of {size}", counted(count, "wrong step")),
            }
        })?;
        Ok(if wrong.is_empty() { Status::Holds } else { Status::Refuted })
    }
}
