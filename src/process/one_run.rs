//! Running another program once, with the care that an implementation under test gets.

use std::time::Duration;

use tempfile::TempDir;

use super::{Deadline, Process, Silence, Style};

/// What `program` prints when it is given a file of this name and text, if it succeeds in
/// time. The error says what it did instead.
pub(crate) fn output_for_file(
    program: &str,
    name: &str,
    text: &str,
    allowed: Duration,
) -> Result<String, String> {
    let unwritable = |error| format!("cannot write a temporary file: {error}");
    let folder = TempDir::with_prefix("juicio-").map_err(unwritable)?;
    let file = folder.path().join(name);
    std::fs::write(&file, text).map_err(unwritable)?;

    let words = [program.to_owned(), file.to_string_lossy().into_owned()];
    let mut process = Process::start(&words, Style::Files, None)
        .map_err(|error| format!("it cannot be started: {error}"))?;
    let deadline = Deadline::after(allowed);
    match process.receive(&deadline).and_then(|output| Ok((output, process.wait(&deadline)?))) {
        Ok((output, status)) if status.success() => {
            Ok(String::from_utf8_lossy(&output.unwrap_or_default()).into_owned())
        }
        Ok((_, status)) => Err(format!("it failed ({status})")),
        Err(Silence::Mishap(mishap)) => Err(mishap.detail),
        Err(Silence::Aborted(_)) => Err("it was interrupted".to_owned()),
    }
}
