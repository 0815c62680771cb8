//! A command under test, and how it is to be called.

use std::path::PathBuf;
use std::sync::Arc;

use super::foreign::Foreign;
use crate::base::{InputError, bail, quoted};
use crate::languages::interface::{Language, Role};
use crate::process::{self, Style};

pub(super) const PLACEHOLDER: &str = "{}";

pub(crate) struct Command {
    /// The name of the language of its cases.
    pub(super) language: &'static str,
    /// As the user wrote it.
    pub(super) line: String,
    pub(super) words: Vec<String>,
    pub(super) role: Role,
    pub(super) style: Style,
    /// Of the file that it is given.
    pub(super) extension: String,
    /// Its language, if that is not ours.
    pub(super) foreign: Option<Arc<dyn Foreign>>,
    /// Where it runs, if not here.
    pub(crate) folder: Option<PathBuf>,
}

impl Command {
    /// One that keeps to our protocol: with a file a case, or else with JSON lines.
    pub(super) fn new(
        language: &'static Language,
        line: &str,
        role: Role,
    ) -> Result<Command, InputError> {
        if !language.roles.contains(&role) {
            bail!("{} has no role `{role}`", language.name());
        }
        let command = Command::on_text(line, language.extension())?;
        let style = if command.style == Style::Files { Style::Files } else { Style::Lines };
        Ok(Command { language: language.name(), role, style, ..command })
    }

    /// One that runs programs in a language of its own.
    pub(super) fn foreign(line: &str, foreign: Arc<dyn Foreign>) -> Result<Command, InputError> {
        let command = Command::on_text(line, foreign.extension())?;
        Ok(Command { foreign: Some(foreign), ..command })
    }

    /// One that is run once for each text, which is its file or else its input.
    pub(super) fn on_text(line: &str, extension: &str) -> Result<Command, InputError> {
        let words = match process::split(line) {
            Ok(words) if words.is_empty() => bail!("the command {} is empty", quoted(line)),
            Ok(words) => words,
            Err(error) => bail!("the command {} has a {error}", quoted(line)),
        };
        let takes_a_file = words.iter().any(|word| word.contains(PLACEHOLDER));
        Ok(Command {
            language: "",
            line: line.to_owned(),
            words,
            role: Role::Interpreter,
            style: if takes_a_file { Style::Files } else { Style::Piped },
            extension: extension.to_owned(),
            foreign: None,
            folder: None,
        })
    }

    pub(super) fn may_need_a_profile(&self) -> bool {
        self.role == Role::Interpreter && ["imp", "while", "miniml"].contains(&self.language)
    }
}
