//! Calling a closure on a thread of its own, so that one that hangs can be left behind.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};

use super::examiner::Respondent;
use super::{panics, workers};
use crate::languages::interface::{Subject, TestCase};
use crate::process::{Abort, Deadline, MishapKind, Silence};

/// A thread that is left behind goes on using a core, so only a few may be.
const MAX_ABANDONED: usize = 3;

pub(super) fn has_hung_too_often(abandoned: &AtomicUsize) -> bool {
    abandoned.load(Ordering::Relaxed) >= MAX_ABANDONED
}

/// Shrinking has an allowance of its own, so that programs that rightly never end cannot use it up.
pub(super) fn has_hung_too_often_to_shrink(abandoned: &AtomicUsize) -> bool {
    abandoned.load(Ordering::Relaxed) >= 2 * MAX_ABANDONED
}

pub(super) struct Helper<'a, C: TestCase> {
    subject: &'a Subject<C>,
    abandoned: &'a AtomicUsize,
    line: Option<Line<C>>,
}

struct Line<C: TestCase> {
    requests: Sender<(C, u64)>,
    answers: Receiver<Result<C::Answer, String>>,
}

impl<'a, C: TestCase> Helper<'a, C> {
    pub(super) fn new(subject: &'a Subject<C>, abandoned: &'a AtomicUsize) -> Helper<'a, C> {
        Helper { subject, abandoned, line: None }
    }

    fn start(&self) -> Result<Line<C>, Silence> {
        let ((requests, inbox), (outbox, answers)) = (channel::<(C, u64)>(), channel());
        let answer = self.subject.answer.clone();
        let serve = move || {
            inbox.iter().try_for_each(|(case, fuel)| {
                outbox.send(panics::catch(|| answer(&case, fuel))).ok()
            })
        };
        match workers::thread().spawn(serve) {
            Ok(_) => Ok(Line { requests, answers }),
            Err(error) => {
                Err(Silence::Aborted(Abort::CannotStart(format!("cannot start a thread: {error}"))))
            }
        }
    }
}

impl<C: TestCase> Respondent<C> for Helper<'_, C> {
    fn ask(&mut self, case: &C, fuel: u64, deadline: &Deadline<'_>) -> Result<C::Answer, Silence> {
        let line = self.line.take().map_or_else(|| self.start(), Ok)?;
        let died = || MishapKind::Crash.with("its thread died");
        line.requests.send((case.clone(), fuel)).map_err(|_| died())?;
        loop {
            let slice = deadline
                .slice()
                .inspect_err(|_| _ = self.abandoned.fetch_add(1, Ordering::Relaxed))?;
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
