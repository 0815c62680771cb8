//! What the commands that test an implementation share.

use std::hash::{BuildHasher, RandomState};
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use super::output::{Failure, Status};
use crate::base::files;
use crate::oracle::{Campaign, Role, TestCase};

#[derive(clap::Args)]
pub(super) struct CampaignArgs {
    /// Test this command; with {} in it, it is run once a case on a source file
    #[arg(long, value_name = "CMD", requires = "role")]
    pub(super) against: Option<String>,
    /// What the command is: interpreter, compiler, optimizer or allocator
    #[arg(long, requires = "against")]
    pub(super) role: Option<Role>,
    /// How many threads to use [default: one a core]
    #[arg(long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// How long the command may take over one case [default: 5]
    #[arg(long, value_name = "SECONDS", value_parser = duration)]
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
        let campaign = match self.against.as_deref().zip(self.role) {
            Some((command, role)) => Campaign::against_command(command, role)?,
            None => otherwise,
        };
        let campaign = self.jobs.into_iter().fold(campaign, Campaign::jobs);
        Ok(self.timeout.into_iter().fold(campaign, Campaign::timeout).interrupt(INTERRUPT.clone()))
    }

    pub(super) fn write_junit(&self, report: impl FnOnce() -> String) -> Result<(), Failure> {
        Ok(self.junit.as_ref().map_or(Ok(()), |file| files::write(file, &report()))?)
    }
}

static INTERRUPT: LazyLock<Arc<AtomicBool>> = LazyLock::new(interrupt_on_signal);

pub(super) fn duration(text: &str) -> Result<Duration, String> {
    let units = [("ms", 0.001), ("s", 1.0), ("m", 60.0), ("h", 3600.0), ("", 1.0)];
    let seconds = units
        .iter()
        .find_map(|(unit, scale)| Some(text.strip_suffix(unit)?.parse::<f64>().ok()? * scale));
    let duration = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or_else(|| "expected a time such as 30, 0.5, 200ms, 90s, 5m or 1h".to_owned())
}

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
