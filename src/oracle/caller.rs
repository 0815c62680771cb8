//! One worker's dealings with a command.

use std::process::ExitStatus;
use std::time::Duration;

use serde_json::Value;
use tempfile::TempDir;

use super::command::{Command, PLACEHOLDER};
use super::foreign::{Foreign, Printed, Unread};
use super::respondent::{Question, Respondent};
use crate::base::{InputError, Numbers, clipped, decode, json, quoted};
use crate::languages::interface::{Answer, Reply, Role, says_no_result};
use crate::process::{Abort, Deadline, MishapKind, Process, Silence, Style};

/// How much of a reply a report shows.
const MAX_SHOWN: usize = 20_000;

const HINT: &str = "if the command has a syntax or an output of its own, `juicio profile new --against CMD` works them out";

pub(super) struct Caller<'a> {
    command: &'a Command,
    /// In the lines style, the process that is serving.
    server: Option<Process>,
    has_replied: bool,
    /// In the files style, where the file is written.
    folder: Option<TempDir>,
    last: Exchange,
}

/// What passed between us and the command over one case.
#[derive(Default)]
struct Exchange {
    given: String,
    reply: Vec<u8>,
    complaints: String,
    /// Whether it went as it would if the command had a language of its own.
    was_at_cross_purposes: bool,
}

/// Runs a command on a text, which is its file `{}` or else its input. The error says what it
/// did if it did not end in time.
pub(crate) fn run_once(
    command_line: &str,
    extension: &str,
    text: &str,
    timeout: Duration,
) -> Result<Printed, String> {
    let command = Command::on_text(command_line, extension).map_err(|error| error.to_string())?;
    let printed = Caller::new(&command).run_on(text, &Deadline::after(timeout));
    printed.map_err(|silence| match silence {
        Silence::Mishap(mishap) => mishap.detail,
        Silence::Aborted(Abort::CannotStart(reason)) => reason,
        Silence::Aborted(Abort::Interrupted) => "it was interrupted".to_owned(),
    })
}

fn cannot_start(what: impl std::fmt::Display, error: std::io::Error) -> Silence {
    Silence::Aborted(Abort::CannotStart(format!("cannot {what}: {error}")))
}

fn failed(status: ExitStatus) -> Silence {
    let kind = if status.code().is_some() { MishapKind::Exit } else { MishapKind::Crash };
    kind.with(format_args!("it failed ({status})"))
}

fn malformed(error: InputError) -> Silence {
    let line = error.position().map_or(String::new(), |(line, _)| format!("line {line}: "));
    MishapKind::Malformed.with(line + error.message())
}

fn unsupported() -> Silence {
    MishapKind::Unsupported.with("the command says that it is unsupported")
}

fn text_of(output: &[u8]) -> String {
    decode(output).map_or_else(|_| String::from_utf8_lossy(output).into_owned(), |it| it.text)
}

impl<'a> Caller<'a> {
    pub(super) fn new(command: &'a Command) -> Caller<'a> {
        let last = Exchange::default();
        Caller { command, server: None, has_replied: false, folder: None, last }
    }

    fn start(&self, words: &[String]) -> Result<Process, Silence> {
        let started = Process::start(words, self.command.style, self.command.folder.as_deref());
        started.map_err(|error| {
            let (name, here) = (quoted(&words[0]), format!("./{}", words[0]));
            let is_off_the_path = !words[0].contains('/') && std::path::Path::new(&here).is_file();
            let hint =
                if is_off_the_path { format!(" (try {})", quoted(&here)) } else { String::new() };
            cannot_start(format_args!("start {name}{hint}"), error)
        })
    }

    fn ask_by_line<T>(
        &mut self,
        request: &Value,
        deadline: &Deadline<'_>,
        read: impl FnOnce(&Value) -> Result<T, InputError>,
    ) -> Result<T, Silence> {
        self.last = Exchange { given: format!("{request}\n"), ..Exchange::default() };
        let mut server = self.server.take().map_or_else(|| self.start(&self.command.words), Ok)?;
        server.send(self.last.given.clone());
        let answer = server.receive(deadline).and_then(|reply| {
            self.last.reply = reply.ok_or_else(|| self.hung_up(&mut server))?;
            let reply = decode(&self.last.reply).and_then(|reply| json::parse(&reply.text));
            self.last.was_at_cross_purposes = reply.is_err();
            let reply = reply.map_err(malformed)?;
            let is_supported = reply["outcome"] != "unsupported";
            is_supported.then(|| read(&reply)).transpose().map_err(malformed)
        });
        // After any mishap, replies may be out of step with requests, so it starts afresh.
        match answer {
            Ok(_) => (self.server, self.has_replied) = (Some(server), true),
            Err(_) => self.last.complaints = server.finish(),
        }
        answer?.ok_or_else(unsupported)
    }

    fn hung_up(&self, server: &mut Process) -> Silence {
        MishapKind::Crash.with(match server.hang_up() {
            Some(status) if !self.has_replied => format!(
                "it ended without a reply ({status}); if it takes a file, put `{PLACEHOLDER}` in the command"
            ),
            Some(status) => format!("it ended without a reply ({status})"),
            None => "it closed its output without a reply".to_owned(),
        })
    }

    /// Runs the command to its end, with this text as its file or its input.
    fn run_on(&mut self, text: &str, deadline: &Deadline<'_>) -> Result<Printed, Silence> {
        self.last = Exchange { given: text.to_owned(), ..Exchange::default() };
        let mut process = if self.command.style == Style::Piped {
            let mut process = self.start(&self.command.words)?;
            process.send_last(text.to_owned());
            process
        } else {
            let file = self.write_file(text)?;
            let with_file = |word: &String| word.replace(PLACEHOLDER, &file);
            self.start(&self.command.words.iter().map(with_file).collect::<Vec<_>>())?
        };
        let status = process.receive(deadline).and_then(|output| {
            self.last.reply = output.unwrap_or_default();
            process.wait(deadline)
        });
        if status.is_err() && self.last.reply.is_empty() {
            self.last.reply = process.output_so_far();
        }
        self.last.complaints = process.finish();
        let (stdout, stderr) = (text_of(&self.last.reply), self.last.complaints.clone());
        Ok(Printed { stdout, stderr, status: status? })
    }

    /// Gives the file's path. A compiler may leave its output beside the file, where a run whose
    /// compilation fails would find it. So each run has a new folder.
    fn write_file(&mut self, text: &str) -> Result<String, Silence> {
        let unwritable = |error| cannot_start("write a temporary file", error);
        let folder = self.folder.insert(TempDir::with_prefix("juicio-").map_err(unwritable)?);
        let file = folder.path().join(format!("case.{}", self.command.extension));
        std::fs::write(&file, text).map_err(unwritable)?;
        Ok(file.to_string_lossy().into_owned())
    }

    fn ask_by_file(
        &mut self,
        Question { judge, .. }: Question<'_>,
        deadline: &Deadline<'_>,
    ) -> Result<Answer, Silence> {
        let role = self.command.role;
        let Printed { stdout, status, .. } =
            self.run_on(&judge.source_file(role).text, deadline)?;
        if stdout.split(':').next().is_some_and(|word| word.trim() == "unsupported") {
            return Err(unsupported());
        }
        let read = |text: &str| judge.read_answer(role, Reply::Text(text));
        let owes_a_result = role == Role::Interpreter && !says_no_result(&stdout);
        self.last.was_at_cross_purposes = true;
        if !status.success() && (owes_a_result || role != Role::Interpreter) {
            return Err(failed(status));
        }
        let answer = decode(&self.last.reply).and_then(|it| read(&it.text)).map_err(malformed)?;
        // Where a result is a list of variables, no output at all would be a well-formed one.
        if owes_a_result && !stdout.contains('=') && read("").is_ok() {
            return Err(MishapKind::Mute.with("no result, and silence is not read as all zeros"));
        }
        self.last.was_at_cross_purposes = false;
        Ok(answer)
    }

    fn ask_in_its_language(
        &mut self,
        foreign: &dyn Foreign,
        Question { case, judge, .. }: Question<'_>,
        deadline: &Deadline<'_>,
    ) -> Result<Answer, Silence> {
        let text = foreign.write(&**case).map_err(|why| MishapKind::Unsupported.with(why))?;
        let printed = self.run_on(&text, deadline)?;
        match foreign.read(&**case, &printed) {
            Ok(reply) => {
                judge.read_answer(Role::Interpreter, Reply::Json(&reply)).map_err(malformed)
            }
            Err(Unread::Failed) => Err(failed(printed.status)),
            Err(Unread::Malformed(error)) => Err(malformed(error)),
        }
    }
}

impl Respondent for Caller<'_> {
    fn ask(&mut self, question: Question<'_>, deadline: &Deadline<'_>) -> Result<Answer, Silence> {
        let (Question { case, judge, fuel }, command) = (question, self.command);
        match &command.foreign {
            Some(foreign) => self.ask_in_its_language(&**foreign, question, deadline),
            None if command.style == Style::Lines => {
                let request =
                    json::object! { "lang": command.language, ..case.fields(), "fuel": fuel };
                let read = |reply: &Value| judge.read_answer(command.role, Reply::Json(reply));
                self.ask_by_line(&request, deadline, read)
            }
            None => self.ask_by_file(question, deadline),
        }
    }

    fn refuses(
        &mut self,
        text: &str,
        numbers: Numbers,
        deadline: &Deadline<'_>,
    ) -> Option<Result<bool, Silence>> {
        if self.command.foreign.is_some() {
            return None;
        }
        Some(if self.command.style == Style::Lines {
            let (language, numbers) = (self.command.language, numbers.name());
            let request = json::object! { "lang": language, "numbers": numbers, "source": text };
            self.ask_by_line(&request, deadline, |reply| Ok(reply["outcome"] == "invalid"))
        } else {
            // To be killed by a signal is no refusal.
            self.run_on(text, deadline).and_then(|Printed { status, .. }| {
                status.code().map(|code| code != 0).ok_or_else(|| failed(status))
            })
        })
    }

    fn is_cold(&self) -> bool {
        self.command.style == Style::Lines && self.server.is_none()
    }

    /// Standard error may lag behind a reply, so it is known to be whole only once the process is gone.
    fn exhibits(&mut self, in_haste: bool) -> Vec<(&'static str, String)> {
        if let Some(server) = self.server.take_if(|_| !in_haste) {
            self.last.complaints = server.finish();
        }
        let Exchange { given, reply, complaints, was_at_cross_purposes } = &self.last;
        let is_hinted = *was_at_cross_purposes && self.command.may_need_a_profile();
        let mut exhibits = vec![
            ("given", given.clone()),
            ("reply", clipped(text_of(reply), MAX_SHOWN)),
            ("stderr", complaints.clone()),
            ("hint", if is_hinted { HINT } else { "" }.to_owned()),
        ];
        exhibits.retain(|(label, text)| *label == "given" || !text.trim().is_empty());
        exhibits
    }
}

impl Drop for Caller<'_> {
    fn drop(&mut self) {
        self.server.as_mut().and_then(Process::hang_up);
    }
}
