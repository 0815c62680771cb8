//! `juicio rules`

use std::path::Path;

use super::input::{PROGRAM_LIMIT, read_file};
use super::output::{self, Done, Status};
use crate::base::joined;
use crate::hoare;
use crate::language::{Claims, TestCase};
use crate::languages::{self, Job};
use crate::rules::{RuleBook, RuleFiles};

#[derive(clap::Args)]
pub(super) struct Args {
    /// A language, `hoare`, or a .rules file of your own
    #[arg(default_value = "imp")]
    lang: String,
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
        match self.json {
            true => output::print(book.to_json())?,
            false => output::print(joined(files.iter().map(|(_, text)| text.trim_end()), "\n\n"))?,
        }
        Ok(Status::Holds)
    }
}

impl Job for &Args {
    type Output = Done;

    fn perform<L: TestCase>(self) -> Done {
        self.show(L::Claim::RULES)
    }
}
