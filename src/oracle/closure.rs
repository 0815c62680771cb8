//! Calling a closure on a thread of its own, so that one that hangs can be left behind.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};

use super::respondent::{Question, Respondent};
use super::{panics, threads};
use crate::languages::interface::{Answer, Answering, Role, SharedCase};
use crate::process::{Abort, Deadline, MishapKind, Silence};

/// A thread that is left behind goes on using a core, so only a few may be.
const MAX_ABANDONED: usize = 3;

pub(crate) struct Closure {
    pub(super) role: Role,
    answer: Answering,
    /// How many of its calls never came back.
    abandoned: AtomicUsize,
}

impl Closure {
    pub(super) fn new(role: Role, answer: Answering) -> Closure {
        Closure { role, answer, abandoned: AtomicUsize::new(0) }
    }

    pub(super) fn has_hung_too_often(&self) -> bool {
        self.abandoned.load(Ordering::Relaxed) >= MAX_ABANDONED
    }

    /// Shrinking has an allowance of its own, so that programs that rightly never end cannot use it up.
    pub(super) fn has_hung_too_often_to_shrink(&self) -> bool {
        self.abandoned.load(Ordering::Relaxed) >= 2 * MAX_ABANDONED
    }

    pub(super) fn caller(&self) -> impl Respondent {
        Caller { closure: self, line: None }
    }
}

/// One worker's dealings with a closure.
struct Caller<'a> {
    closure: &'a Closure,
    line: Option<Line>,
}

struct Line {
    requests: Sender<(SharedCase, u64)>,
    answers: Receiver<Result<Answer, String>>,
}

impl Caller<'_> {
    fn start(&self) -> Result<Line, Silence> {
        let ((requests, inbox), (outbox, answers)) = (channel::<(SharedCase, u64)>(), channel());
        let answer = self.closure.answer.clone();
        let serve = move || {
            inbox.iter().try_for_each(|(case, fuel)| {
                outbox.send(panics::catch(|| answer(&*case, fuel))).ok()
            })
        };
        match threads::thread().spawn(serve) {
            Ok(_) => Ok(Line { requests, answers }),
            Err(error) => {
                Err(Silence::Aborted(Abort::CannotStart(format!("cannot start a thread: {error}"))))
            }
        }
    }
}

impl Respondent for Caller<'_> {
    fn ask(&mut self, question: Question<'_>, deadline: &Deadline<'_>) -> Result<Answer, Silence> {
        let line = self.line.take().map_or_else(|| self.start(), Ok)?;
        let died = || MishapKind::Crash.with("its thread died");
        line.requests.send((question.case.clone(), question.fuel)).map_err(|_| died())?;
        loop {
            let slice = deadline
                .slice()
                .inspect_err(|_| _ = self.closure.abandoned.fetch_add(1, Ordering::Relaxed))?;
            match line.answers.recv_timeout(slice) {
                Ok(answer) => {
                    self.line = Some(line);
                    return answer.map_err(|panic| MishapKind::Crash.with(panic));
                }
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return Err(died()),
            }
        }
    }
}
