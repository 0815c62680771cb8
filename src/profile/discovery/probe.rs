//! One small program, given to the command through a profile, and how the command did on it.

use std::collections::HashMap;
use std::fmt;
use std::rc::Rc;
use std::time::Duration;

use serde_json::Value;

use super::exercises::{is_imp, with_conditions};
use crate::base::{Budget, State, clipped, joined, printable};
use crate::languages::interface::{Reply, Role, SharedCase, shared};
use crate::oracle::{Foreign, Printed, run_once};
use crate::profile::Profile;
use crate::{imp, miniml};

pub(super) const BUDGET: Budget = Budget::fuel(100_000).max_bits(4096);

/// Every program of IMP ends by setting this variable to this value, which shows that it ran.
pub(super) const SENTINEL: (&str, &str) = ("z", "77");

/// The command under test. It is run once for each text.
pub(super) struct Command<'a> {
    pub(super) line: &'a str,
    timeout: Duration,
    remembered: HashMap<(String, String), Rc<Run>>,
    /// Is told of each run.
    progress: &'a dyn Fn(),
}

/// What the command printed, or why it did not end.
type Run = Result<Printed, String>;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Grade {
    Right,
    /// It ran the program to its end, and the result is another.
    Wrong,
    /// It gave no result.
    Refused,
}

#[derive(Clone)]
pub(super) struct Attempt {
    pub(super) grade: Grade,
    pub(super) given: String,
    run: Rc<Run>,
    /// The outcome that was read, as a reply of the JSON protocol.
    reply: Option<Value>,
    pub(super) expected: String,
}

/// The case of one of our own texts. In IMP it ends with the sentinel.
pub(super) fn case(profile: &Profile, program: &str) -> SharedCase {
    const OURS: &str = "a probe is a program";
    let (is_imp, numbers) = (is_imp(profile.language()), profile.numbers());
    let program = with_conditions(program, profile);
    let program = match program.strip_prefix('?') {
        Some(test) if is_imp => format!("if {test} then u := 11 else u := 12 end"),
        Some(test) => format!("if {test} then 11 else 12"),
        None => program,
    };
    if !is_imp {
        return shared(miniml::Case::new(miniml::parse(&program).expect(OURS), numbers));
    }
    let program = imp::parse(&format!("{program}; {} := {}", SENTINEL.0, SENTINEL.1)).expect(OURS);
    shared(imp::Case::new(program, State::new(), numbers))
}

impl<'a> Command<'a> {
    pub(super) fn new(line: &'a str, timeout: Duration, progress: &'a dyn Fn()) -> Command<'a> {
        Command { line, timeout, remembered: HashMap::new(), progress }
    }

    pub(super) fn runs(&self) -> usize {
        self.remembered.len()
    }

    /// `None` if the profile cannot write the program.
    pub(super) fn probe(&mut self, profile: &Profile, program: &str) -> Option<Attempt> {
        self.attempt(profile, &case(profile, program))
    }

    /// `None` if the profile cannot write the case.
    pub(super) fn attempt(&mut self, profile: &Profile, case: &SharedCase) -> Option<Attempt> {
        let given = profile.write(&**case).ok()?;
        let run = self.run(profile.extension(), &given);
        let reply = (*run).as_ref().ok().and_then(|printed| profile.read(&**case, printed).ok());
        let trial = case.trial(BUDGET);
        let is_right = |reply: &Value| {
            let answer = trial
                .roles()
                .and_then(|judge| judge.read_answer(Role::Interpreter, Reply::Json(reply)).ok());
            answer.is_some_and(|answer| answer.judge(&*trial).finding.is_ok())
        };
        let grade = match &reply {
            Some(reply) if is_right(reply) => Grade::Right,
            Some(reply)
                if reply.get("value").is_some() || reply["state"][SENTINEL.0] == SENTINEL.1 =>
            {
                Grade::Wrong
            }
            _ => Grade::Refused,
        };
        Some(Attempt { grade, given, run, reply, expected: trial.expected().text })
    }

    fn run(&mut self, extension: &str, text: &str) -> Rc<Run> {
        let run =
            self.remembered.entry((extension.to_owned(), text.to_owned())).or_insert_with(|| {
                (self.progress)();
                Rc::new(run_once(self.line, extension, text, self.timeout))
            });
        run.clone()
    }
}

impl Attempt {
    pub(super) fn is_right(&self) -> bool {
        self.grade == Grade::Right
    }

    /// `None` if the command could not be started, or did not end.
    pub(super) fn printed(&self) -> Option<&Printed> {
        (*self.run).as_ref().ok()
    }

    /// Mini-ML's value, or that of IMP's variable `u`.
    pub(super) fn result(&self) -> Option<&str> {
        let reply = self.reply.as_ref().filter(|_| self.grade != Grade::Refused)?;
        Some(reply.get("value").unwrap_or(&reply["state"]["u"]).as_str().unwrap_or("0"))
    }

    /// The text that was given and what was printed, indented.
    pub(super) fn transcript(&self) -> String {
        let indented =
            |text: &str| joined(clipped(text.trim(), 1000).lines().map(printable), "\n           ");
        format!("  given:   {}\n  printed: {}", indented(&self.given), indented(&self.response()))
    }

    /// All that the command printed, or why there is nothing.
    pub(super) fn response(&self) -> String {
        match &*self.run {
            Ok(Printed { stdout, stderr, status }) => {
                let streams = [stdout.trim(), stderr.trim()].join("\n");
                let text = if streams.trim().is_empty() { "(nothing)" } else { streams.trim() };
                if status.success() { text.to_owned() } else { format!("{text}\n({status})") }
            }
            Err(why) => format!("({why})"),
        }
    }
}

/// On one line, for a comment.
impl fmt::Display for Attempt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let short = |text: &str| printable(&clipped(text.trim(), 160));
        // A long output is a trace, whose result is at its end.
        let response = self.response();
        let ending = match response.char_indices().nth_back(150) {
            Some((start, _)) => format!("…{}", &response[start..]),
            None => response,
        };
        write!(f, "for `{}` it printed `{}`", short(&self.given), short(&ending))
    }
}
