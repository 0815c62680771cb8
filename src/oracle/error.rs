//! The errors that stop a campaign.

use std::fmt;

use crate::base::InputError;

/// Why a campaign could not be run at all.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// A setting or a saved failure is wrong.
    Input(InputError),
    /// The implementation under test could not be started, for this reason.
    CannotStart(String),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::Input(error) => error.fmt(f),
            Error::CannotStart(reason) => f.write_str(reason),
        }
    }
}

impl std::error::Error for Error {}

impl From<InputError> for Error {
    fn from(error: InputError) -> Error {
        Error::Input(error)
    }
}
