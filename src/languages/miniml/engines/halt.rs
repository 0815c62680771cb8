//! Why an engine cannot go on.

use crate::base::Stop;

pub(crate) enum Halt {
    /// No rule applies, for this reason.
    Stuck(String),
    /// A budget has run out.
    Stopped(Stop),
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Halt {
        if stop == Stop::DivisionByZero {
            Halt::Stuck(stop.to_string())
        } else {
            Halt::Stopped(stop)
        }
    }
}

impl From<Halt> for Stop {
    fn from(halt: Halt) -> Stop {
        if let Halt::Stopped(stop) = halt { stop } else { Stop::NoRule }
    }
}
