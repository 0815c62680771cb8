//! What the commands that test an implementation share.

use std::hash::{BuildHasher, RandomState};
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use super::output::{Failure, Status};
use super::values;
use crate::base::{files, one_of};
use crate::languages::interface::{Role, TestCase};
use crate::oracle::Campaign;

/// The heading, in the help, of the flags about an implementation under test.
pub(super) const AGAINST: &str = "Testing your own implementation";

#[derive(clap::Args)]
pub(super) struct CampaignArgs {
    /// Test this command. With {} in it, it is run once a case on a source file; without, it reads a JSON request a line
    #[arg(long, value_name = "CMD", help_heading = AGAINST)]
    pub(super) against: Option<String>,
    /// What the command is
    #[arg(long, requires = "against", value_parser = values::offering::<Role>(Role::ALL.map(Role::name)), help_heading = AGAINST)]
    pub(super) role: Option<Role>,
    /// How many threads to use [default: one a core]
    #[arg(long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// How long the command may take over one case, such as 0.5, 200ms or 1m [default: 5s]
    #[arg(long, value_name = "TIME", value_parser = values::timeout, help_heading = AGAINST)]
    timeout: Option<Duration>,
    /// Also write the report to this file as JUnit XML
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    /// Print one JSON value
    #[arg(long)]
    pub(super) json: bool,
}

impl CampaignArgs {
    /// The campaign against the command, or else `otherwise`.
    pub(super) fn campaign<C: TestCase>(
        &self,
        otherwise: Campaign<C>,
    ) -> Result<Campaign<C>, Failure> {
        let campaign = match (&self.against, self.role) {
            (Some(command), Some(role)) => Campaign::against_command(command, role)?,
            (Some(_), None) => {
                return Err(Failure(format!("--against needs --role {}", one_of(Role::ALL))));
            }
            (None, _) => otherwise,
        };
        let campaign = self.jobs.into_iter().fold(campaign, Campaign::jobs);
        Ok(self.timeout.into_iter().fold(campaign, Campaign::timeout).interrupt(INTERRUPT.clone()))
    }

    pub(super) fn write_junit(&self, report: impl FnOnce() -> String) -> Result<(), Failure> {
        Ok(self.junit.as_ref().map_or(Ok(()), |file| files::write(file, &report()))?)
    }
}

static INTERRUPT: LazyLock<Arc<AtomicBool>> = LazyLock::new(interrupt_on_signal);

/// The first interrupt asks for a report, and the second does not wait for one.
fn interrupt_on_signal() -> Arc<AtomicBool> {
    let flag = Arc::new(AtomicBool::new(false));
    let raised = flag.clone();
    // Without the handler a signal simply ends the process, which is no pass either.
    _ = ctrlc::set_handler(move || {
        if raised.swap(true, Ordering::Relaxed) {
            std::process::exit(Status::Unknown as i32);
        }
    });
    flag
}

/// It draws only when standard error is a terminal.
pub(super) fn progress_bar(cases: Option<u64>) -> ProgressBar {
    let (bar, template) = match cases {
        Some(cases) => {
            (ProgressBar::new(cases), "{bar:40} {human_pos}/{human_len} cases, {eta} left")
        }
        None => (ProgressBar::no_length(), "{spinner} {human_pos} cases in {elapsed}"),
    };
    bar.with_style(
        ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar()),
    )
}

/// A short seed is easy to retype, and exact in every JSON reader.
pub(super) fn fresh_seed() -> u64 {
    RandomState::new().hash_one(0) % 1_000_000_000
}
