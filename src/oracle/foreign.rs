//! Someone else's language, as the oracle needs it in order to call their command.

use std::process::ExitStatus;

use serde_json::Value;

use crate::base::InputError;
use crate::languages::interface::{AnyCase, SharedCase};

/// A [`Profile`](crate::profile::Profile) is one.
pub(crate) trait Foreign: Send + Sync {
    /// What `--profile` takes in order to find it again.
    fn name(&self) -> &str;

    /// The extension of its source files.
    fn extension(&self) -> &str;

    /// The text of a case, or why it has none in that language.
    fn write(&self, case: &dyn AnyCase) -> Result<String, String>;

    /// The outcome that the command printed for a case, as a reply of the JSON protocol.
    fn read(&self, case: &dyn AnyCase, printed: &Printed) -> Result<Value, Unread>;

    /// Whether a command that gets stuck prints something that says so. Otherwise it must fail.
    fn says_when_stuck(&self) -> bool;

    /// The simplest case whose result cannot be mistaken for silence.
    fn trivial(&self) -> SharedCase;

    /// One case that comes out right only if all of these do, each of which terminates.
    /// `None` if there is no such thing in that language. It may be too large for its limits.
    fn packed(&self, cases: &[SharedCase]) -> Option<SharedCase>;
}

/// All that one run of a command gave.
pub(crate) struct Printed {
    pub(crate) stdout: String,
    pub(crate) stderr: String,
    pub(crate) status: ExitStatus,
}

/// Why there is no outcome in what was printed.
pub(crate) enum Unread {
    /// Its exit status says that it failed.
    Failed,
    Malformed(InputError),
}
