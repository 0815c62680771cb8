//! Grading submissions, so that no one of them can stop the others.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use super::marks::{Graded, Marked};
use super::task::{Mark, Submission};
use super::{Exercise, Gradebook, Student};
use crate::base::{InputError, files};
use crate::oracle::threads;

const MAX_ANSWER_BYTES: u64 = 1 << 20;

/// Grades each student's folder. It is an error only if the lab itself is at fault.
pub(crate) fn grade_all(
    submissions: &[(&Student, PathBuf)],
    jobs: usize,
    timeout: Duration,
) -> Result<Gradebook, InputError> {
    let worker = |position: u64| {
        let (student, folder) = &submissions[position as usize];
        grade(student, folder, timeout)
    };
    let (work, mut results) = ((jobs, submissions.len() as u64), Vec::new());
    threads::in_order(work, || true, || worker, |graded| results.push(graded));
    results.into_iter().collect::<Result<_, _>>().map(Gradebook)
}

fn grade(student: &Student, folder: &Path, timeout: Duration) -> Result<Graded, InputError> {
    let (is_submitted, folder) = (folder.is_dir(), &unwrapped(student, folder));
    let mut marks = Vec::new();
    for exercise @ Exercise { file, points, .. } in &student.exercises {
        let whose = |error: InputError| error.within(format_args!("{file} of {}", student.folder));
        let mark = match is_submitted {
            true => in_time(exercise, folder, timeout).map_err(whose)?,
            false => Mark::zero("Nothing was handed in."),
        };
        marks.push(Marked { file: file.clone(), points: *points, mark });
    }
    let (student, folder) = (student.name.clone(), student.folder.clone());
    Ok(Graded { student, folder, is_submitted, marks })
}

/// Archives often wrap the files in one more folder.
fn unwrapped(student: &Student, folder: &Path) -> PathBuf {
    let has_answers = |folder: &Path| student.has_files_in(folder);
    let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
    let inner = entries.filter(|entry| entry.file_type().is_ok_and(|kind| kind.is_dir()));
    let candidates: Vec<_> = inner.map(|entry| entry.path()).filter(|p| has_answers(p)).collect();
    match &candidates[..] {
        [only] if !has_answers(folder) => only.clone(),
        _ => folder.to_owned(),
    }
}

/// Grades on a thread of its own, which is left behind if it takes too long.
fn in_time(exercise: &Exercise, folder: &Path, timeout: Duration) -> Result<Mark, InputError> {
    // A command of the teacher's may run other files.
    let is_optional =
        exercise.kind.runs_programs() && !exercise.problem.command.contains(&exercise.file);
    let text = match read(&folder.join(&exercise.file)) {
        Err(_) if is_optional => String::new(),
        // It may be there under another name.
        Err(reason) => return Ok(Mark::zero(format!("{}: {reason}", exercise.file)).for_a_person()),
        Ok(text) if is_untouched(&text) && !exercise.kind.runs_programs() => {
            return Ok(Mark::zero(format!("{}: this is not answered", exercise.file)));
        }
        Ok(text) => text,
    };
    let ((sender, receiver), interrupt) = (channel(), Arc::new(AtomicBool::new(false)));
    let (file, folder) = (exercise.file.clone(), folder.to_owned());
    let answer = Submission { file, text, folder, interrupt: interrupt.clone() };
    let Exercise { kind, problem, .. } = exercise.clone();
    let started = threads::reading_thread()
        .spawn(move || _ = sender.send(kind.task.grade(&problem, &answer)));
    match started.map_or(Err(RecvTimeoutError::Disconnected), |_| receiver.recv_timeout(timeout)) {
        Ok(mark) => mark,
        Err(RecvTimeoutError::Timeout) => {
            interrupt.store(true, Ordering::Relaxed);
            Ok(Mark::zero(format!("Checking it took more than {timeout:.0?}.")).for_a_person())
        }
        Err(RecvTimeoutError::Disconnected) => {
            Ok(Mark::zero("juicio failed while checking it.").for_a_person())
        }
    }
}

fn is_untouched(text: &str) -> bool {
    text.lines().map(str::trim).all(|line| ["", "?"].contains(&line) || line.starts_with("//"))
}

fn read(file: &Path) -> Result<String, String> {
    match std::fs::symlink_metadata(file) {
        Err(_) => Err("this file is missing".to_owned()),
        // It could point at the solutions.
        Ok(found) if found.is_symlink() => Err("this is a link, and not a file".to_owned()),
        Ok(found) if found.len() > MAX_ANSWER_BYTES => Err("this file is over 1 MiB".to_owned()),
        Ok(_) => files::read(file).map_err(|error| error.message().to_owned()),
    }
}
