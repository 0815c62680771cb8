//! What the printers of all languages decide alike.

use std::fmt::{self, Display, Formatter};

use super::fitted;

const LINE_WIDTH: usize = 80;

pub(crate) fn parenthesised(
    f: &mut Formatter<'_>,
    needed: bool,
    inner: impl Display,
) -> fmt::Result {
    if needed { write!(f, "({inner})") } else { write!(f, "{inner}") }
}

/// Whether a statement fits on a line with this indentation.
pub(crate) fn fits(statement: impl Display, indent: usize) -> bool {
    fitted(statement, LINE_WIDTH.saturating_sub(indent + 1)).is_ok()
}
