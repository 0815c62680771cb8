//! A child process that cannot outlive us, block us, or fill our memory.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender, sync_channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use super::{Deadline, MishapKind, Silence, Style};

const MAX_REPLY: usize = 8 << 20;
/// How much of the end of its standard error is kept.
const MAX_COMPLAINT: usize = 16 << 10;
/// How long a process that is on its way out gets to finish.
const GRACE: Duration = Duration::from_millis(300);

pub(crate) struct Process {
    child: Child,
    watchdog: Option<Child>,
    requests: Option<SyncSender<String>>,
    /// Lines, or in the files style the whole output. Closed at the end of the output.
    replies: Receiver<Vec<u8>>,
    complaints: Arc<Mutex<Vec<u8>>>,
    complaint_reader: JoinHandle<()>,
    was_asked: bool,
}

impl Process {
    pub(crate) fn start(
        words: &[String],
        style: Style,
        folder: Option<&Path>,
    ) -> io::Result<Process> {
        let ((stdin, mut to_stdin), (from_stdout, stdout)) = (io::pipe()?, io::pipe()?);
        let (from_stderr, stderr) = io::pipe()?;
        let (outbox, replies) = sync_channel(0);
        thread::Builder::new().spawn(move || read_replies(from_stdout, style, &outbox))?;
        let complaints = Arc::<Mutex<Vec<u8>>>::default();
        let tail = complaints.clone();
        let complaint_reader =
            thread::Builder::new().spawn(move || keep_tail(from_stderr, &tail))?;
        // A write blocks if the process does not read, so it has a thread too.
        let (requests, inbox) = sync_channel::<String>(1);
        if style != Style::Files {
            thread::Builder::new().spawn(move || {
                inbox.iter().try_for_each(|line| to_stdin.write_all(line.as_bytes()))
            })?;
        }

        let mut command = Command::new(&words[0]);
        command.args(&words[1..]).stdin(stdin).stdout(stdout).stderr(stderr);
        folder.into_iter().for_each(|folder| _ = command.current_dir(folder));
        let mut watchdog = watch_over(&mut command)?;
        let child = command.spawn().inspect_err(|_| dismiss(&mut watchdog))?;
        let (requests, was_asked) = (Some(requests), false);
        Ok(Process { child, watchdog, requests, replies, complaints, complaint_reader, was_asked })
    }

    /// Sends a line. If the process is not reading, the lack of a reply will show it.
    pub(crate) fn send(&mut self, line: String) {
        // What it says as it starts belongs to its first request.
        if std::mem::replace(&mut self.was_asked, true) {
            self.complaints.lock().unwrap_or_else(PoisonError::into_inner).clear();
        }
        self.requests.iter().for_each(|requests| _ = requests.try_send(line.clone()));
    }

    /// Sends a text, and ends its input.
    pub(crate) fn send_last(&mut self, text: String) {
        self.send(text);
        self.requests = None;
    }

    /// Kills a process that has not finished its output, and gives what there is of it.
    pub(crate) fn output_so_far(&mut self) -> Vec<u8> {
        self.kill();
        self.replies.recv_timeout(GRACE).unwrap_or_default()
    }

    /// The next reply, or `None` at the end of the output.
    pub(crate) fn receive(&mut self, deadline: &Deadline<'_>) -> Result<Option<Vec<u8>>, Silence> {
        loop {
            match self.replies.recv_timeout(deadline.slice()?) {
                Ok(reply) if reply.len() > MAX_REPLY => {
                    return Err(MishapKind::Flood
                        .with(format_args!("a reply of more than {MAX_REPLY} bytes")));
                }
                Ok(reply) => return Ok(Some(reply)),
                Err(RecvTimeoutError::Disconnected) => return Ok(None),
                // Its own children may be holding the pipe open.
                Err(RecvTimeoutError::Timeout) if self.status().is_some() => {
                    dismiss(&mut self.watchdog)
                }
                Err(RecvTimeoutError::Timeout) => {}
            }
        }
    }

    /// Waits for the process to exit.
    pub(crate) fn wait(&mut self, deadline: &Deadline<'_>) -> Result<ExitStatus, Silence> {
        let mut pause = Duration::from_micros(50);
        loop {
            if let Some(status) = self.status() {
                return Ok(status);
            }
            thread::sleep(pause.min(deadline.slice()?));
            pause = (pause * 2).min(GRACE);
        }
    }

    /// Closes its input and gives it a moment to exit by itself.
    pub(crate) fn hang_up(&mut self) -> Option<ExitStatus> {
        self.requests = None;
        briefly_until(|| self.status().is_some());
        self.status()
    }

    /// Kills it, and gives all that it wrote to standard error since the last request.
    pub(crate) fn finish(mut self) -> String {
        self.kill();
        briefly_until(|| self.complaint_reader.is_finished());
        String::from_utf8_lossy(&self.complaints.lock().unwrap_or_else(PoisonError::into_inner))
            .into_owned()
    }

    fn status(&mut self) -> Option<ExitStatus> {
        self.child.try_wait().ok().flatten()
    }

    fn kill(&mut self) {
        dismiss(&mut self.watchdog);
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.kill();
    }
}

fn briefly_until(mut is_done: impl FnMut() -> bool) {
    let started = Instant::now();
    while !is_done() && started.elapsed() < GRACE {
        thread::sleep(Duration::from_micros(200));
    }
}

/// Puts `command` in the process group of a watchdog, which kills the group when its own
/// input closes. That happens however we end, even by a signal that we cannot catch.
#[cfg(unix)]
fn watch_over(command: &mut Command) -> io::Result<Option<Child>> {
    use std::os::unix::process::CommandExt;
    let mut watchdog = Command::new("/bin/sh");
    watchdog.args(["-c", "trap '' INT TERM HUP; read -r line; kill -s KILL 0"]).process_group(0);
    let watchdog =
        watchdog.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null()).spawn()?;
    command.process_group(watchdog.id().cast_signed());
    Ok(Some(watchdog))
}

#[cfg(not(unix))]
fn watch_over(_: &mut Command) -> io::Result<Option<Child>> {
    Ok(None)
}

/// Waiting for the watchdog first closes its input, and so kills its group.
fn dismiss(watchdog: &mut Option<Child>) {
    if let Some(mut watchdog) = watchdog.take() {
        _ = watchdog.wait();
    }
}

fn read_line(from: &mut impl BufRead, line: &mut Vec<u8>) -> std::io::Result<usize> {
    from.read_until(b'\n', line)?;
    // In little-endian UTF-16 a line feed has a second byte.
    if line.len() % 2 == 1 && matches!(line[..], [0xFF, 0xFE, ..] | [1..=0xFF, 0, ..]) {
        from.take(1).read_to_end(line)?;
    }
    Ok(line.len())
}

fn read_replies(stdout: impl Read, style: Style, outbox: &SyncSender<Vec<u8>>) {
    let mut stdout = BufReader::new(stdout);
    loop {
        let (mut reply, mut bounded) = (Vec::new(), (&mut stdout).take(MAX_REPLY as u64 + 1));
        let read = match style {
            Style::Lines => read_line(&mut bounded, &mut reply),
            Style::Files | Style::Piped => bounded.read_to_end(&mut reply),
        };
        if !read.is_ok_and(|length| length > 0) || outbox.send(reply).is_err() {
            return;
        }
    }
}

fn keep_tail(mut stderr: impl Read, tail: &Mutex<Vec<u8>>) {
    let mut buffer = [0; 8192];
    while let Ok(length @ 1..) = stderr.read(&mut buffer) {
        let mut tail = tail.lock().unwrap_or_else(PoisonError::into_inner);
        tail.extend(&buffer[..length]);
        let excess = tail.len().saturating_sub(MAX_COMPLAINT);
        tail.drain(..excess);
    }
}
