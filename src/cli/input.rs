//! The file that a command works on, and the flags that say how to read it.

use std::any::Any;
use std::io::Read;
use std::path::{Path, PathBuf};

use super::output::{self, Done, Failure};
use super::values::{self, pair};
use crate::base::{
    Bodies, Numbers, Scoping, bail, decode, files, memory, noting_truncation, one_of, quoted,
};
use crate::corpus::Header;
use crate::languages;
use crate::languages::interface::{AnyProgram, Files, Input, Language, Limits, Setting};

/// The most mebibytes of a program, a listing or a triple.
pub(super) const PROGRAM_LIMIT: u64 = 64;

/// The heading, in the help, of the flags that say what a file means.
pub(super) const READING: &str = "Reading the program";

/// The name of a file as messages give it, and its text.
pub(super) fn read_file(path: &Path, mebibytes: u64) -> Result<(String, String), Failure> {
    // The text is copied as it is decoded, and what is read from it is larger still.
    let mebibytes = memory::capacity().map_or(mebibytes, |bytes| mebibytes.min((bytes / 8) >> 20));
    let limit = mebibytes << 20;
    let is_stdin = path == Path::new("-");
    let name = if is_stdin { "<stdin>".to_owned() } else { files::shown(path) };
    let mut bytes = Vec::new();
    let read = match is_stdin {
        true => std::io::stdin().take(limit + 1).read_to_end(&mut bytes),
        false => {
            std::fs::File::open(path).and_then(|file| file.take(limit + 1).read_to_end(&mut bytes))
        }
    };
    if read.map_err(|error| Failure(format!("cannot read {name}: {error}")))? as u64 > limit {
        bail!("{name} is larger than the limit of {mebibytes} MiB");
    }
    let decoded = decode(&bytes).map_err(|error| error.in_file(&name))?;
    if decoded.is_guessed {
        output::note(format_args!("{name} is not UTF-8, so it is read as Windows-1252"));
    }
    Ok((name, decoded.text))
}

/// What a file's header sets, if it is a case.
pub(super) fn setting_in_header(file: &str, text: &str) -> Result<Setting, Failure> {
    let header = Header::read(text).map_err(|error| error.in_file(file))?;
    Ok(header.map(|(header, _)| header.setting).unwrap_or_default())
}

/// A source file, with all that decides what it does.
#[derive(clap::Args)]
pub(super) struct SourceArgs {
    /// The program, or `-` for standard input
    pub(super) file: PathBuf,
    /// The language or machine, if not the one that the file's extension names
    #[arg(long, value_parser = values::offering::<String>(file_kinds()), help_heading = READING)]
    lang: Option<String>,
    /// Initial values, such as X=5,Y=2; other variables are 0
    #[arg(long, value_name = "X=N", value_delimiter = ',', value_parser = pair, help_heading = READING)]
    set: Vec<(String, String)>,
    /// The number domain [default: the language's own]
    #[arg(long, value_name = "DOMAIN", value_parser = values::numbers(), help_heading = READING)]
    numbers: Option<Numbers>,
    /// Whether `while b do S1; S2` has S2 after the loop (short) or in it (long) [default: by the indentation]
    #[arg(long, value_name = "EXTENT", value_parser = values::bodies(), help_heading = READING)]
    pub(super) bodies: Option<Bodies>,
    /// The variables whose final values matter; '' is none [default: all]
    #[arg(long, value_name = "X,Y", value_delimiter = ',', help_heading = READING)]
    live: Option<Vec<String>>,
    /// What names in WHILE's procedures refer to [default: static]
    #[arg(long, value_name = "SCOPE", value_parser = values::scope(), help_heading = READING)]
    scope: Option<Scoping>,
}

#[derive(clap::Args)]
pub(super) struct ProgramArgs {
    #[command(flatten)]
    pub(super) source: SourceArgs,
    /// The most steps that a run may take before it is unknown [default: some seconds' worth]
    #[arg(long, value_name = "N")]
    fuel: Option<u64>,
    /// The deepest that a recursion may go before the run is unknown [default: 2^24]
    #[arg(long, value_name = "N")]
    depth: Option<usize>,
    /// Print one JSON value
    #[arg(long)]
    pub(super) json: bool,
}

/// A file that has been read, with its language and its flags.
pub(super) struct Source {
    pub(super) file: String,
    text: String,
    pub(super) language: &'static Language,
    machine: Option<&'static str>,
    pub(super) setting: Setting,
    bodies: Bodies,
}

impl Source {
    pub(super) fn load(&self) -> Result<Box<dyn AnyProgram>, Failure> {
        let Source { machine, bodies, .. } = *self;
        let input = Input { machine, bodies, ..self.setting.input(&self.file, &self.text) };
        let mut notes = Vec::new();
        let program = self.language.load_in_best_domain(&input, &mut notes)?;
        notes.iter().for_each(output::note);
        Ok(program)
    }
}

impl ProgramArgs {
    pub(super) fn limits(&self) -> Limits {
        Limits { fuel: self.fuel, depth: self.depth }
    }

    pub(super) fn load(&self) -> Result<Box<dyn AnyProgram>, Failure> {
        self.source.read(&self.source.file)?.load()
    }

    /// For a command that only runs the program: does that, and says if the domain showed.
    pub(super) fn run_with(&self, run: &dyn Fn(&dyn AnyProgram) -> Done) -> Done {
        let source = self.source.read(&self.source.file)?;
        let program = source.load()?;
        let (done, truncated) = noting_truncation(|| run(&*program));
        if truncated && source.setting.numbers.is_none() {
            output::note(
                "a subtraction stopped at 0, as it does over the naturals; the integers are `--numbers int`",
            );
        }
        done
    }
}

/// The program as the type of its own language, for what only that language can do.
pub(super) fn as_file_of<File: AnyProgram>(program: &dyn AnyProgram) -> Option<&File> {
    (program as &dyn Any).downcast_ref()
}

impl SourceArgs {
    /// The header of a case gives the defaults of the flags.
    pub(super) fn read(&self, path: &Path) -> Result<Source, Failure> {
        self.read_expecting(path, None)
    }

    /// The same, in the `expected` language if neither the file's name nor `--lang` gives one.
    pub(super) fn read_expecting(
        &self,
        path: &Path,
        expected: Option<&'static Language>,
    ) -> Result<Source, Failure> {
        let (file, text) = read_file(path, PROGRAM_LIMIT)?;
        let (language, machine) = match (self.language(path, &file), expected) {
            (Err(_), Some(expected)) if self.lang.is_none() => (expected, None),
            (found, _) => found?,
        };
        let setting = self.setting().or(setting_in_header(&file, &text)?);
        let bodies = self.bodies.unwrap_or_default();
        Ok(Source { file, text, language, machine, setting, bodies })
    }

    pub(super) fn setting(&self) -> Setting {
        let tidy = |names: &Vec<String>| {
            let names = names.iter().map(|name| name.trim().to_owned());
            names.filter(|name| !name.is_empty()).collect()
        };
        let (set, live) = (self.set.clone(), self.live.as_ref().map(tidy));
        Setting { numbers: self.numbers, scoping: self.scope, set, live }
    }

    /// The language of the file, which messages call `name`, and its machine if it is a listing.
    pub(super) fn language(
        &self,
        path: &Path,
        name: &str,
    ) -> Result<(&'static Language, Option<&'static str>), Failure> {
        let extension = extension(path);
        let kind = self.lang.as_deref().or(extension.as_deref()).unwrap_or_default();
        for language in languages::with_files() {
            let Files { machines, sources, .. } = language.files;
            let machine = machines.iter().copied().find(|machine| *machine == kind);
            if machine.is_some() || language.name() == kind || sources.contains(&kind) {
                return Ok((language, machine));
            }
        }
        let kinds = one_of(file_kinds());
        match &self.lang {
            Some(asked) => bail!("--lang is {kinds}, not {}", quoted(asked)),
            None if kind == "deriv" => bail!("{name} is a derivation, which `juicio verify` takes"),
            None => bail!("the name {name} does not say its language; give --lang {kinds}"),
        }
    }
}

/// The languages and the machines.
fn file_kinds() -> impl Iterator<Item = &'static str> {
    languages::with_files()
        .into_iter()
        .flat_map(|language| [&[language.name()], language.files.machines].concat())
}

/// Hides `--fuel` and `--depth` in a command that runs nothing. A script may still pass them.
pub(super) fn hide_limits(flag: clap::Arg) -> clap::Arg {
    let is_a_limit = matches!(flag.get_long(), Some("fuel" | "depth"));
    flag.hide(is_a_limit)
}

/// In lower case.
pub(super) fn extension(file: &Path) -> Option<String> {
    file.extension().map(|extension| extension.to_string_lossy().to_lowercase())
}
