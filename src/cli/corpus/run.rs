//! `juicio corpus run`

use super::selection::Selection;
use crate::cli::campaign::{AGAINST, CampaignArgs, progress_bar};
use crate::cli::help::examples;
use crate::cli::output::{self, Done};
use crate::cli::values::{self, LanguageArgs};
use crate::corpus::{Corpus, Entry, Report};
use crate::languages::interface::Language;
use crate::{Numbers, Scoping, languages};

#[derive(clap::Args)]
#[command(mut_arg("language", |language| language.help("The language: imp, while, miniml or peal [default: all, or for a command the first]")))]
#[command(after_help = examples(&[
    ("Run some cases on juicio's own engines", "juicio corpus run imp --name factorial"),
    ("Test your interpreter on all but the large numbers", "juicio corpus run --role interpreter --against './my-imp {}' --without bignum"),
    ("Write a report for CI", "juicio corpus run miniml --name factorial --junit corpus.xml"),
]))]
pub(in crate::cli) struct Args {
    #[command(flatten)]
    language: LanguageArgs,
    #[command(flatten)]
    common: CampaignArgs,
    #[command(flatten)]
    selection: Selection,
    /// Run each case in this domain, if it means the same there [default: its own, or with {} the language's]
    #[arg(long, value_name = "DOMAIN", value_parser = values::numbers())]
    numbers: Option<Numbers>,
    /// Run each WHILE case under this scope, if it means the same there [default: its own, or with {} static]
    #[arg(long, value_name = "SCOPE", value_parser = values::scope())]
    scope: Option<Scoping>,
    /// Give the command the invalid programs too, which it must refuse
    #[arg(long, help_heading = AGAINST)]
    invalid: bool,
}

impl Args {
    pub(super) fn execute(&self) -> Done {
        let profile = self.common.profile(self.language.name())?;
        let language = profile.as_ref().map(|profile| profile.language().name());
        let corpus = self.selection.corpus(language.or(self.language.name()))?;
        let corpus = self.numbers.into_iter().fold(corpus, Corpus::numbers);
        let corpus = self.scope.into_iter().fold(corpus, Corpus::scoping);
        let corpus = if self.invalid { corpus.with_invalid() } else { corpus };
        let count = |language: &&Language| corpus.entries_of(language).len() as u64;
        let mut languages = languages::with_files();
        languages.retain(|language| count(language) > 0);
        if self.common.has_a_subject() && languages.len() > 1 {
            languages.truncate(1);
            let first = languages[0].name();
            output::note(format!("no language is named, so the command gets the cases of {first}"));
        }

        let has_a_result = |entry: &Entry| {
            !entry.needs().any(|need| ["stuck", "diverges", "invalid"].contains(&need))
        };
        if self.common.has_a_subject() && !corpus.entries().iter().any(has_a_result) {
            output::note(
                "none of these cases has a result, so a command that always fails may pass them",
            );
        }

        let (bar, mut report) =
            (progress_bar(Some(languages.iter().map(count).sum())), Report::default());
        for language in languages {
            let (mut plan, bar) = (self.common.plan(language, profile.as_ref(), &[])?, bar.clone());
            plan.progress = Box::new(move |done| bar.inc(done));
            report.append(corpus.run_plan(&plan)?);
        }
        bar.finish_and_clear();
        match self.common.json {
            true => output::print(report.to_json())?,
            false => output::report(&report)?,
        }
        self.common.write_junit(|| report.to_junit())?;
        Ok(report.conclusion().into())
    }
}
