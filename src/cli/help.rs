//! The examples that end each command's help. The tests run every one.

use std::fmt::Write;

use clap::builder::{StyledStr, Styles};

/// Each is a purpose and a line for the shell. A purpose says so if the line does not exit 0.
pub(super) fn examples(examples: &[(&str, &str)]) -> StyledStr {
    let (styles, mut text) = (Styles::default(), StyledStr::new());
    let (header, literal) = (styles.get_header(), styles.get_literal());
    _ = write!(text, "{header}Examples:{header:#}");
    for (purpose, line) in examples {
        _ = write!(text, "\n  # {purpose}\n  {literal}{line}{literal:#}");
    }
    text
}
