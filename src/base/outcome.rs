//! How a run ends.

use std::fmt;

use super::Stop;

/// The outcome of a run whose result, if it has one, is a `T`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome<T> {
    /// The run ends with this result.
    Terminates(T),
    /// The run never ends. Our engines say so only on evidence that the kernel has checked.
    Diverges,
    /// The run reaches a configuration that is not final and has no successor, for this reason.
    Stuck(String),
    /// A budget ran out first, as this reason says.
    Unknown(String),
}

/// An [`Outcome`] without its contents.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum OutcomeKind {
    /// See [`Outcome::Terminates`].
    Terminates,
    /// See [`Outcome::Diverges`].
    Diverges,
    /// See [`Outcome::Stuck`].
    Stuck,
    /// See [`Outcome::Unknown`].
    Unknown,
}

impl<T> Outcome<T> {
    /// Which of the four outcomes this is.
    pub fn kind(&self) -> OutcomeKind {
        match self {
            Outcome::Terminates(_) => OutcomeKind::Terminates,
            Outcome::Diverges => OutcomeKind::Diverges,
            Outcome::Stuck(_) => OutcomeKind::Stuck,
            Outcome::Unknown(_) => OutcomeKind::Unknown,
        }
    }

    /// The same outcome, with `view` applied to the result.
    pub fn map<U>(&self, view: impl FnOnce(&T) -> U) -> Outcome<U> {
        self.and_then(|result| Outcome::Terminates(view(result)))
    }

    /// The outcome of going on from the result, if there is one.
    pub(crate) fn and_then<'a, U>(&'a self, next: impl FnOnce(&'a T) -> Outcome<U>) -> Outcome<U> {
        match self {
            Outcome::Terminates(result) => next(result),
            Outcome::Diverges => Outcome::Diverges,
            Outcome::Stuck(reason) => Outcome::Stuck(reason.clone()),
            Outcome::Unknown(reason) => Outcome::Unknown(reason.clone()),
        }
    }

    /// The outcome of a run that had to stop at `place`.
    pub(crate) fn stopped(stop: Stop, place: impl fmt::Display) -> Outcome<T> {
        match stop {
            Stop::DivisionByZero => Outcome::Stuck(format!("{stop} in {}", super::quoted(place))),
            _ => Outcome::Unknown(stop.to_string()),
        }
    }
}

impl OutcomeKind {
    pub(crate) const ALL: [OutcomeKind; 4] =
        [Self::Terminates, Self::Diverges, Self::Stuck, Self::Unknown];

    /// The word used in reports and in JSON.
    pub fn name(self) -> &'static str {
        ["terminates", "diverges", "stuck", "unknown"][self as usize]
    }
}

impl<T: fmt::Display> fmt::Display for Outcome<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Outcome::Terminates(result) => write!(f, "terminates with {result}"),
            Outcome::Diverges => f.write_str("diverges"),
            Outcome::Stuck(reason) => write!(f, "stuck: {reason}"),
            Outcome::Unknown(reason) => write!(f, "unknown: {reason}"),
        }
    }
}
