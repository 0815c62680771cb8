//! `juicio fmt`

use std::path::{Path, PathBuf};

use super::help::examples;
use super::input::{ProgramArgs, hide_limits};
use super::output::{self, Done, Status};
use crate::base::{bail, json};
use crate::languages::interface::Canonical;
use crate::profile::Profile;

#[derive(clap::Args)]
#[command(mut_args(hide_limits))]
#[command(after_help = examples(&[
    ("See how another course's dialect is read", "juicio fmt examples/dialect.imp"),
    ("Print the syntax tree", "juicio fmt examples/twice.mml --json"),
    ("Write a program in another language", "juicio fmt examples/dialect.imp --profile python"),
]))]
pub(super) struct Args {
    #[command(flatten)]
    program: ProgramArgs,
    /// Print it in the language that this file or preset describes, with --set as its initial state
    #[arg(long, value_name = "FILE|PRESET")]
    profile: Option<PathBuf>,
}

impl Args {
    pub(super) fn execute(&self) -> Done {
        if let Some(profile) = &self.profile {
            return self.translate(profile);
        }
        let program = self.program.load()?;
        let Canonical { text, tree } = program.canonical();
        match (self.program.json, tree) {
            (false, _) => output::print(text)?,
            (true, None) => output::print(json::object! { "code": text })?,
            (true, Some(tree)) => {
                let program = tree.to_json(&Default::default());
                output::print(json::object! { "source": text, "program": program })?;
            }
        }
        Ok(Status::Holds)
    }

    fn translate(&self, profile: &Path) -> Done {
        let (profile, arguments) = (Profile::open(profile)?, &self.program.source);
        let mut source = arguments.read_expecting(&arguments.file, Some(profile.language()))?;
        if source.language != profile.language() {
            let (ours, theirs) = (source.language.name(), profile.language().name());
            bail!("{} is {ours}, but the profile is for {theirs}", source.file);
        }
        source.setting.numbers.get_or_insert(profile.numbers());
        let case = source.load()?.case()?;
        let text = profile.source_of(&*case).map_err(|error| error.in_file(&source.file))?;
        if let Err(why) = profile.bounds().admits(&*case) {
            output::note(format_args!("its outcome in that language may not be ours: {why}"));
        }
        let lines = text.strip_suffix('\n').unwrap_or(&text);
        output::succeed(self.program.json, json::object! { "source": &*text }, lines)
    }
}
