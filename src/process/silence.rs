//! Waiting for an answer, and the ways in which none comes.

use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

/// Why we stopped short.
pub(crate) enum Abort {
    Interrupted,
    CannotStart(String),
}

/// Why an implementation gave no answer.
pub(crate) enum Silence {
    Aborted(Abort),
    Mishap(Mishap),
}

pub(crate) struct Mishap {
    pub(crate) kind: MishapKind,
    pub(crate) detail: String,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum MishapKind {
    Crash,
    /// A status other than 0, of its own accord.
    Exit,
    Timeout,
    Malformed,
    Flood,
    /// It ends well, and prints no result.
    Mute,
    /// It says that the case is beyond it, which is no fault.
    Unsupported,
}

impl MishapKind {
    pub(crate) fn with(self, detail: impl ToString) -> Silence {
        Silence::Mishap(Mishap { kind: self, detail: detail.to_string() })
    }

    pub(crate) fn description(self) -> &'static str {
        match self {
            MishapKind::Crash | MishapKind::Exit => "it crashes",
            MishapKind::Timeout => "it does not answer in time",
            MishapKind::Malformed => "its reply is malformed",
            MishapKind::Flood => "it floods its output",
            MishapKind::Mute => "it prints nothing",
            MishapKind::Unsupported => "it does not support the case",
        }
    }
}

/// When to stop waiting for an answer.
pub(crate) struct Deadline<'a> {
    pub(crate) started: Instant,
    pub(crate) allowed: Duration,
    pub(crate) interrupt: &'a AtomicBool,
}

impl Deadline<'_> {
    /// One that starts now, and that nothing interrupts.
    pub(crate) fn after(allowed: Duration) -> Deadline<'static> {
        static NEVER: AtomicBool = AtomicBool::new(false);
        Deadline { started: Instant::now(), allowed, interrupt: &NEVER }
    }

    /// How long to wait before asking again, or why to wait no longer.
    pub(crate) fn slice(&self) -> Result<Duration, Silence> {
        if self.interrupt.load(std::sync::atomic::Ordering::Relaxed) {
            return Err(Silence::Aborted(Abort::Interrupted));
        }
        let left = self.allowed.checked_sub(self.started.elapsed());
        let late =
            || MishapKind::Timeout.with(format_args!("no answer after {:.2?}", self.allowed));
        left.map(|left| left.min(Duration::from_millis(10))).ok_or_else(late)
    }
}
