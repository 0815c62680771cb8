//! `juicio rules`

use std::path::Path;

use super::input::{PROGRAM_LIMIT, read_file};
use super::output::{self, Done, Status};
use crate::base::joined;
use crate::language::{Claims, TestCase};
use crate::languages::{self, Job};
use crate::render;
use crate::rules::{RuleBook, RuleFiles};
use crate::{coq, hoare};

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// The rule files
    Text,
    /// A document for pdflatex
    Latex,
    /// A page
    Html,
    /// Definitions, functions and the statements to prove
    Coq,
}

#[derive(clap::Args)]
pub(super) struct Args {
    /// A language, `hoare`, or a .rules file of your own
    #[arg(default_value = "imp")]
    lang: String,
    /// How to print them
    #[arg(long, value_enum, default_value = "text", conflicts_with = "json")]
    format: Format,
    /// Print the rules as read: one JSON value, with each statement as a tree
    #[arg(long)]
    json: bool,
}

impl Args {
    pub(super) fn execute(&self) -> Done {
        if self.lang.ends_with(".rules") {
            let (name, text) = read_file(Path::new(&self.lang), PROGRAM_LIMIT)?;
            return self.show(&[(&name, &text)]);
        } else if self.lang == hoare::Claim::LANGUAGE {
            return self.show(hoare::Claim::RULES);
        }
        languages::perform(&self.lang, self)?
    }

    fn show(&self, files: RuleFiles<'_>) -> Done {
        let book = RuleBook::read(files)?;
        let text = match self.format {
            _ if self.json => book.to_json().to_string(),
            Format::Text => joined(files.iter().map(|(_, text)| text.trim_end()), "\n\n"),
            Format::Latex => render::latex::rules(&book),
            Format::Coq => coq::development(&coq::rule_book(&self.lang, files)?)?,
            Format::Html => render::proof_page::rules(&book, &self.lang),
        };
        output::print(text.trim_end())?;
        Ok(Status::Holds)
    }
}

impl Job for &Args {
    type Output = Done;

    fn perform<L: TestCase>(self) -> Done {
        self.show(L::Claim::RULES)
    }
}
