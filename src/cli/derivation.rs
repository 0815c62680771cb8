//! Printing a derivation, in any format.

use super::output::{self, Failure};
use crate::course::pictures::{self, Figure, latex, proof_page};
use crate::kernel::AnyDerivation;
use crate::stored::{write_any_json, write_any_text};
use crate::{Numbers, coq};

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub(super) enum Format {
    /// A step a line, with its premises indented under it
    Text,
    /// A table of nodes
    Json,
    /// A document of proof trees, for pdflatex
    Latex,
    /// A page with a proof tree that folds
    Html,
    /// A proof that coqc checks
    Coq,
    /// Only the number of rule instances
    Count,
}

impl Format {
    /// The most steps that it is for, unless the user asks for more.
    pub(super) fn max_nodes(self) -> Option<usize> {
        match self {
            Format::Latex | Format::Html => Some(pictures::MAX_NODES),
            Format::Coq => Some(coq::MAX_NODES),
            Format::Text | Format::Json | Format::Count => None,
        }
    }

    pub(super) fn print(
        self,
        derivation: &dyn AnyDerivation,
        numbers: Numbers,
    ) -> Result<(), Failure> {
        let figure = || Figure::of(derivation, numbers);
        match self {
            Format::Text => output::stream(&|out| write_any_text(derivation, numbers, out)),
            Format::Json => output::stream(&|out| write_any_json(derivation, numbers, out)),
            Format::Latex => output::print(latex::derivation(&figure()).trim_end()),
            Format::Html => output::print(proof_page::derivation(&figure()).trim_end()),
            Format::Coq => {
                let replay = coq::replay(derivation, numbers)?;
                if let Some(note) = replay.note {
                    output::note(note);
                }
                output::print(replay.text.trim_end())
            }
            Format::Count => output::print(derivation.size()),
        }
    }
}
