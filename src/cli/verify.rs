//! `juicio verify`

use std::io::Write;
use std::path::PathBuf;

use serde_json::Value;

use super::input::read_file;
use super::output::{self, Done, Status};
use super::prove::SolverArgs;
use crate::base::{Numbers, clipped, counted, json, printable};
use crate::hoare::{self, Answer, Audit, Implication};
use crate::kernel::{Derivation, NodeId, WrongStep};
use crate::language::{Claims, TestCase};
use crate::languages::{self, Job};
use crate::stored::{self, Storable};

/// The most mebibytes of a derivation.
const DERIVATION_LIMIT: u64 = 1024;

#[derive(clap::Args)]
pub(super) struct Args {
    /// The derivation, or `-` for standard input
    file: PathBuf,
    #[command(flatten)]
    solver: SolverArgs,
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
        let (file, text) = read_file(&self.file, DERIVATION_LIMIT)?;
        let language = stored::language(&text).map_err(|error| error.in_file(&file))?;
        let verification = Verification { file: &file, text: &text, json: self.json };
        if language == hoare::Claim::LANGUAGE {
            let prover = self.solver.prover()?;
            return verification.report(|derivation, numbers| prover.audit(&derivation, numbers));
        }
        languages::perform(&language, verification)?
    }
}

impl Job for Verification<'_> {
    type Output = Done;

    fn perform<L: TestCase>(self) -> Done {
        self.report::<L::Claim>(|derivation, numbers| {
            derivation.check(numbers).err().map(Audit::from).unwrap_or_default()
        })
    }
}

impl Verification<'_> {
    fn report<S: Storable>(self, check: impl FnOnce(Derivation<S>, Numbers) -> Audit) -> Done {
        let stored = stored::read::<S>(self.text).map_err(|error| error.in_file(self.file))?;
        let (line_of, numbers, size) = (stored.lines(), stored.numbers, stored.derivation.size());
        let conclusion = clipped(stored.derivation.conclusion().statement(), 2000);
        let Audit { wrong, reservations } = check(stored.derivation, numbers);
        let unknown =
            reservations.iter().filter(|(.., answer)| matches!(answer, Answer::Unknown(_))).count();
        let (verdict, status) = match (wrong.len(), unknown) {
            (0, 0) => ("pass", Status::Holds),
            (0, _) => ("unknown", Status::Unknown),
            _ => ("fail", Status::Refuted),
        };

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
        let describe_reservation = |(node, implication, answer): &(NodeId, Implication, Answer)| {
            let fields =
                [("node", node.index().into()), ("implication", clipped(implication, 2000).into())];
            let line = line_of(*node).map(|line| ("line", line.into()));
            json::object(fields.into_iter().chain(answer.fields()).chain(line))
        };
        let place = |node| {
            line_of(node).map_or(self.file.to_owned(), |line| format!("{}:{line}", self.file))
        };
        output::stream(|out| {
            if self.json {
                let report = json::object([
                    ("verdict", verdict.into()),
                    ("conclusion", conclusion.into()),
                    ("numbers", numbers.to_string().into()),
                    ("nodes", size.into()),
                    ("errors", wrong.iter().map(describe).collect()),
                    ("reservations", reservations.iter().map(describe_reservation).collect()),
                ]);
                return writeln!(out, "{report}");
            }
            for step in &wrong {
                writeln!(out, "{}: {step}", place(step.node))?;
            }
            for (node, implication, answer) in &reservations {
                let (index, implication) = (node.index(), clipped(implication, 400));
                writeln!(
                    out,
                    "{}: node {index} needs {implication}, which is {answer}",
                    place(*node)
                )?;
            }
            match wrong.len() {
                0 if unknown > 0 => {
                    writeln!(out, "UNKNOWN: {} not established", counted(unknown, "implication"))
                }
                0 => writeln!(
                    out,
                    "PASS: {} checked over {numbers}, concluding\n{}",
                    counted(size, "step"),
                    printable(&conclusion)
                ),
                count => writeln!(out, "FAIL: {} of {size}", counted(count, "wrong step")),
            }
        })?;
        Ok(status)
    }
}
