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
use crate::base::{bail, files, one_of, quoted};
use crate::languages::interface::{Language, Role};
use crate::oracle::{Plan, Target};
use crate::profile::Profile;

/// The heading, in the help, of the flags about an implementation under test.
pub(super) const AGAINST: &str = "Testing your own implementation";

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("subject").args(["against", "profile"]).multiple(true))]
pub(super) struct CampaignArgs {
    /// Test this command. With {} in it, it is run once a case on a source file; without, it reads a JSON request a line
    #[arg(long, value_name = "CMD", help_heading = AGAINST)]
    against: Option<String>,
    /// Give programs in the command's own syntax, as this file or preset describes it; see `juicio profile`
    #[arg(long, value_name = "FILE|PRESET", help_heading = AGAINST)]
    profile: Option<String>,
    /// What the command is [default with --profile: interpreter]
    #[arg(long, requires = "subject", value_parser = values::offering::<Role>(Role::ALL.map(Role::name)), help_heading = AGAINST)]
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
    /// Whether it is someone's command that is tested, and not the laws.
    pub(super) fn has_a_subject(&self) -> bool {
        self.against.is_some() || self.profile.is_some()
    }

    /// It is an error if the profile is for another language than the one named.
    pub(super) fn profile(&self, language: Option<&str>) -> Result<Option<Profile>, Failure> {
        let Some(name) = &self.profile else { return Ok(None) };
        let profile = Profile::open(name)?;
        let own = profile.language().name();
        if let Some(other) = language.filter(|language| *language != own) {
            bail!("the profile {} is for {own}, not for {}", quoted(name), quoted(other));
        } else if let Some(role) = self.role.filter(|role| *role != Role::Interpreter) {
            bail!(
                "with a profile the role is `interpreter`, not `{role}`: give a command that compiles and then runs"
            );
        }
        Ok(Some(profile))
    }

    /// The plan to test the command, or else the laws with these names.
    pub(super) fn plan(
        &self,
        language: &'static Language,
        profile: Option<&Profile>,
        names: &[String],
    ) -> Result<Plan, Failure> {
        let mut plan = match (profile, &self.against, self.role) {
            (Some(profile), command, _) => profile.plan(command.as_deref())?,
            (None, Some(command), Some(role)) => {
                Plan::new(language, Target::command(language, command, role)?)
            }
            (None, Some(_), None) => {
                bail!("--against needs --role {}, or else --profile", one_of(Role::ALL))
            }
            (None, None, _) => Plan::new(language, laws(language, names)?),
        };
        plan.jobs = self.jobs.unwrap_or(plan.jobs);
        plan.timeout = self.timeout.unwrap_or(plan.timeout);
        plan.interrupt = INTERRUPT.clone();
        Ok(plan)
    }

    pub(super) fn write_junit(&self, report: impl FnOnce() -> String) -> Result<(), Failure> {
        Ok(self.junit.as_ref().map_or(Ok(()), |file| files::write(file, &report()))?)
    }
}

/// The laws with these names, or all if there is no name.
pub(super) fn laws(language: &Language, names: &[String]) -> Result<Target, Failure> {
    match names {
        [] => Ok(Target::Laws((language.laws)())),
        _ => Ok(Target::named_laws(language, &Vec::from_iter(names.iter().map(String::as_str)))?),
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
