//! The two ways to call a command: with JSON lines, and with a file a case.

use std::path::PathBuf;
use std::process::ExitStatus;

use serde_json::Value;
use tempfile::TempDir;

use super::respondent::{Question, Respondent};
use crate::base::{InputError, Numbers, bail, decode, json, quoted};
use crate::languages::interface::{Answer, Language, Reply, Role, says_no_result};
use crate::process::{Abort, Deadline, Mishap, MishapKind, Process, Silence, Style};

const PLACEHOLDER: &str = "{}";

pub(crate) struct Command {
    language: &'static Language,
    /// As the user wrote it.
    pub(super) line: String,
    words: Vec<String>,
    pub(super) role: Role,
    pub(super) style: Style,
    /// Where it runs, if not here.
    pub(crate) folder: Option<PathBuf>,
}

impl Command {
    pub(super) fn new(
        language: &'static Language,
        line: &str,
        role: Role,
    ) -> Result<Command, InputError> {
        if !language.roles.contains(&role) {
            bail!("{} has no role `{role}`", language.name());
        }
        let malformed = |why: &dyn std::fmt::Display| {
            InputError::new(format!("the command {} {why}", quoted(line)))
        };
        let words =
            shell_words::split(line).map_err(|error| malformed(&format_args!("has a {error}")))?;
        if words.is_empty() {
            return Err(malformed(&"is empty"));
        }
        let takes_a_file = words.iter().any(|word| word.contains(PLACEHOLDER));
        let style = if takes_a_file { Style::Files } else { Style::Lines };
        Ok(Command { language, line: line.to_owned(), words, role, style, folder: None })
    }

    pub(super) fn caller(&self) -> impl Respondent {
        let complaints = String::new();
        Caller { command: self, server: None, has_replied: false, folder: None, complaints }
    }
}

/// One worker's dealings with a command.
struct Caller<'a> {
    command: &'a Command,
    /// In the lines style, the process that is serving.
    server: Option<Process>,
    has_replied: bool,
    /// In the files style, where the file is written.
    folder: Option<TempDir>,
    complaints: String,
}

fn cannot_start(what: impl std::fmt::Display, error: std::io::Error) -> Silence {
    Silence::Aborted(Abort::CannotStart(format!("cannot {what}: {error}")))
}

fn failed(status: ExitStatus) -> Silence {
    let kind = if status.code().is_some() { MishapKind::Exit } else { MishapKind::Crash };
    kind.with(format_args!("it failed ({status})"))
}

/// Reads a reply with `read`, and shows it if it is malformed.
fn understand<T>(
    reply: &[u8],
    read: impl FnOnce(&str) -> Result<T, InputError>,
) -> Result<T, Silence> {
    decode(reply).and_then(|reply| read(&reply.text)).map_err(|error| {
        let line = error.position().map_or(String::new(), |(line, _)| format!("line {line}: "));
        let shown = String::from_utf8_lossy(&reply[..reply.len().min(4096)]).into_owned();
        let (detail, exhibits) = (line + error.message(), vec![("reply", shown)]);
        Silence::Mishap(Mishap { kind: MishapKind::Malformed, detail, exhibits })
    })
}

impl Caller<'_> {
    fn start(&self, words: &[String]) -> Result<Process, Silence> {
        let started = Process::start(words, self.command.style, self.command.folder.as_deref());
        let (name, here) = (quoted(&words[0]), format!("./{}", words[0]));
        let is_off_the_path = !words[0].contains('/') && std::path::Path::new(&here).is_file();
        let hint =
            if is_off_the_path { format!(" (try {})", quoted(&here)) } else { String::new() };
        started.map_err(|error| cannot_start(format_args!("start {name}{hint}"), error))
    }

    fn ask_by_line<T>(
        &mut self,
        request: &Value,
        deadline: &Deadline<'_>,
        read: impl FnOnce(&Value) -> Result<T, InputError>,
    ) -> Result<T, Silence> {
        let mut server = self.server.take().map_or_else(|| self.start(&self.command.words), Ok)?;
        server.send(format!("{request}\n"));
        let is_first = !self.has_replied;
        let answer = server.receive(deadline).and_then(|reply| match reply {
            Some(reply) => understand(&reply, |text| read(&json::parse(text)?)),
            None => Err(MishapKind::Crash.with(match server.hang_up() {
                Some(status) if is_first => format!(
                    "it ended without a reply ({status}); if it takes a file, put `{PLACEHOLDER}` in the command"
                ),
                Some(status) => format!("it ended without a reply ({status})"),
                None => "it closed its output without a reply".to_owned(),
            })),
        });
        // After any mishap, replies may be out of step with requests, so it starts afresh.
        match answer {
            Ok(_) => (self.server, self.has_replied) = (Some(server), true),
            Err(_) => self.complaints = server.finish(),
        }
        answer
    }

    /// Runs the command on a file, and gives `read` what it printed and how it exited.
    fn ask_by_file<T>(
        &mut self,
        text: &str,
        deadline: &Deadline<'_>,
        read: impl FnOnce(&[u8], ExitStatus) -> Result<T, Silence>,
    ) -> Result<T, Silence> {
        let unwritable = |error| cannot_start("write a temporary file", error);
        let folder = self.folder.take().map_or_else(|| TempDir::with_prefix("juicio-"), Ok);
        let folder = self.folder.insert(folder.map_err(unwritable)?).path();
        let file = folder.join(format!("case.{}", self.command.language.extension()));
        std::fs::write(&file, text).map_err(unwritable)?;
        let with_file = |word: &String| word.replace(PLACEHOLDER, &file.to_string_lossy());
        let mut process =
            self.start(&self.command.words.iter().map(with_file).collect::<Vec<_>>())?;

        let output = process.receive(deadline);
        let answer =
            output.and_then(|output| read(&output.unwrap_or_default(), process.wait(deadline)?));
        self.complaints = process.finish();
        answer
    }
}

impl Respondent for Caller<'_> {
    fn ask(&mut self, question: Question<'_>, deadline: &Deadline<'_>) -> Result<Answer, Silence> {
        let (Question { case, judge, fuel }, role) = (question, self.command.role);
        if self.command.style == Style::Lines {
            let language = self.command.language.name();
            let request = json::object! { "lang": language, ..case.fields(), "fuel": fuel };
            return self.ask_by_line(&request, deadline, |reply| {
                judge.read_answer(role, Reply::Json(reply))
            });
        }
        self.ask_by_file(&judge.source_file(role).text, deadline, |output, status| {
            let explains_itself = role == Role::Interpreter
                && decode(output).is_ok_and(|output| says_no_result(&output.text));
            if !status.success() && !explains_itself {
                return Err(failed(status));
            }
            understand(output, |text| judge.read_answer(role, Reply::Text(text)))
        })
    }

    fn refuses(
        &mut self,
        text: &str,
        numbers: Numbers,
        deadline: &Deadline<'_>,
    ) -> Option<Result<bool, Silence>> {
        Some(match self.command.style {
            Style::Lines => {
                let (language, numbers) = (self.command.language.name(), numbers.name());
                let request =
                    json::object! { "lang": language, "numbers": numbers, "source": text };
                self.ask_by_line(&request, deadline, |reply| Ok(reply["outcome"] == "invalid"))
            }
            // To be killed by a signal is no refusal.
            Style::Files => self.ask_by_file(text, deadline, |_, status| {
                status.code().map(|code| code != 0).ok_or_else(|| failed(status))
            }),
        })
    }

    fn is_cold(&self) -> bool {
        self.command.style == Style::Lines && self.server.is_none()
    }

    /// Standard error may lag behind a reply, so it is known to be whole only once the process is gone.
    fn complaints(&mut self) -> Option<String> {
        if let Some(server) = self.server.take() {
            self.complaints = server.finish();
        }
        (!self.complaints.trim().is_empty()).then(|| self.complaints.clone())
    }
}

impl Drop for Caller<'_> {
    fn drop(&mut self) {
        self.server.as_mut().and_then(Process::hang_up);
    }
}
