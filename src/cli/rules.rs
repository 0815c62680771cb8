//! `juicio rules`

use std::path::Path;

use super::help::examples;
use super::input::{PROGRAM_LIMIT, read_file};
use super::output::{self, Done, Failure, Status};
use super::values::LanguageArgs;
use crate::base::joined;
use crate::course::pictures::{latex, proof_page};
use crate::kernel::Claims;
use crate::rules::{RuleBook, RuleFiles};
use crate::{coq, equivalence, hoare, languages};

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// The rule files
    Text,
    /// The same as --json
    Json,
    /// A document for pdflatex
    Latex,
    /// A page
    Html,
    /// Definitions, functions and the statements to prove
    Coq,
}

#[derive(clap::Args)]
#[command(mut_arg("language", |language| language.help("A language, `hoare`, `equivalence`, or a .rules file of your own [default: imp]")))]
#[command(after_help = examples(&[
    ("Read IMP's rules", "juicio rules imp"),
    ("Typeset Hoare logic", "juicio rules hoare --format latex > hoare.tex"),
    ("Turn your own rules into Coq", "juicio rules examples/rules/retry.rules --format coq > Retry.v"),
]))]
pub(super) struct Args {
    #[command(flatten)]
    language: LanguageArgs,
    /// How to print them
    #[arg(long, value_enum, default_value = "text", conflicts_with = "json")]
    format: Format,
    /// Print one JSON value, with each statement as a tree
    #[arg(long)]
    json: bool,
}

impl Args {
    pub(super) fn execute(&self) -> Done {
        if self.lang().ends_with(".rules") {
            let (name, text) = read_file(Path::new(self.lang()), PROGRAM_LIMIT)?;
            return self.show(&[(&name, &text)]);
        }
        let logics = [hoare::Claim::CALCULUS, equivalence::Claim::CALCULUS];
        if let Some(logic) = logics.iter().find(|logic| logic.name == self.lang()) {
            return self.show(logic.rule_files);
        }
        let language = languages::named(self.lang(), languages::ALL).map_err(|unknown| {
            Failure(format!("{unknown}; `equivalence`, `hoare` and a .rules file have rules too"))
        })?;
        self.show(language.calculus.rule_files)
    }

    fn lang(&self) -> &str {
        self.language.name().unwrap_or("imp")
    }

    fn show(&self, files: RuleFiles<'_>) -> Done {
        let book = RuleBook::read(files)?;
        let text = match if self.json { Format::Json } else { self.format } {
            Format::Json => book.to_json().to_string(),
            Format::Text => joined(files.iter().map(|(_, text)| text.trim_end()), "\n\n"),
            Format::Latex => latex::rules(&book),
            Format::Coq => coq::development(&coq::rule_book(self.lang(), files)?)?,
            Format::Html => proof_page::rules(&book, self.lang()),
        };
        output::print(text.trim_end())?;
        Ok(Status::Holds)
    }
}
