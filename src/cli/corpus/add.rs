//! `juicio corpus add`

use std::path::PathBuf;

use crate::base::{bail, files, json};
use crate::cli::help::examples;
use crate::cli::input::{PROGRAM_LIMIT, SourceArgs, extension, read_file};
use crate::cli::output::{self, Done};
use crate::corpus::Draft;
use crate::languages::interface::Setting;

#[derive(clap::Args)]
#[command(mut_arg("file", |file| file.help("A program, a saved failure, or a report in JSON; or `-` for standard input")))]
#[command(after_help = examples(&[
    ("Keep a program, with its outcome from this state", "juicio corpus add examples/euclid.imp --set A=17,B=5 --name euclid"),
    ("Run the cases that you have kept", "juicio corpus run --dir juicio-corpus"),
]))]
pub(in crate::cli) struct Args {
    #[command(flatten)]
    source: SourceArgs,
    /// The folder of your corpus
    #[arg(long, value_name = "DIR", default_value = "juicio-corpus")]
    dir: PathBuf,
    /// Its name, such as loops/nested [default: one made from its contents]
    #[arg(long)]
    name: Option<String>,
    /// The point that it makes
    #[arg(long, value_name = "TEXT")]
    about: Option<String>,
    /// Its tags
    #[arg(long, value_name = "TAG", value_delimiter = ',')]
    tag: Vec<String>,
    /// Replace a different case of that name
    #[arg(long)]
    force: bool,
    /// Print one JSON value
    #[arg(long)]
    json: bool,
}

impl Args {
    pub(super) fn execute(&self) -> Done {
        let (file, text) = read_file(&self.source.file, PROGRAM_LIMIT)?;
        let is_json = extension(&self.source.file).is_some_and(|extension| extension == "json")
            || text.trim_start().starts_with("{\"");
        let (setting, bodies) = (self.source.setting(), self.source.bodies.unwrap_or_default());
        let draft = match is_json {
            true if setting == Setting::default() => Draft::of_failure(&text),
            true => bail!("a counterexample has its own state, domain and scope"),
            false => match self.source.language(&self.source.file, &file)? {
                (language, None) => Draft::of_source(language, &text, setting, bodies),
                _ => bail!("a case is a source program, and this is machine code"),
            },
        };
        let mut draft = draft.map_err(|error| error.in_file(&file))?;
        draft.header.about = self.about.clone().unwrap_or(draft.header.about);
        draft.header.tags.extend(self.tag.iter().cloned());
        let entry = draft.finish(self.name.as_deref()).map_err(|error| error.in_file(&file))?;
        let path = files::shown(&entry.write(&self.dir, self.force)?);
        output::succeed(self.json, json::object! { "file": path.as_str() }, &path)
    }
}
