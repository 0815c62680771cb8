//! What all printers decide alike.

use std::fmt::{self, Display, Formatter, Write};

use crate::base::fitted;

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

/// Writes `items` with `separator` between them.
pub(crate) fn write_separated<T>(
    f: &mut Formatter<'_>,
    items: impl IntoIterator<Item = T>,
    separator: &str,
    mut write: impl FnMut(&mut Formatter<'_>, T) -> fmt::Result,
) -> fmt::Result {
    let mut before = "";
    for item in items {
        f.write_str(before)?;
        write(f, item)?;
        before = separator;
    }
    Ok(())
}

/// `items` as one text, with `separator` between them.
pub(crate) fn joined<T: Display>(items: impl IntoIterator<Item = T>, separator: &str) -> String {
    fn append(text: &mut String, before: &str, item: &dyn Display) {
        _ = write!(text, "{before}{item}");
    }
    let (mut text, mut before) = (String::new(), "");
    for item in items {
        append(&mut text, before, &item);
        before = separator;
    }
    text
}

/// Text for an attribute or an element, in HTML or in XML.
/// XML 1.0 has no way to write most control characters.
pub(crate) fn escaped(text: &str) -> String {
    let mut out = String::new();
    for c in text.chars() {
        match c {
            '&' => out += "&amp;",
            '<' => out += "&lt;",
            '>' => out += "&gt;",
            '"' => out += "&quot;",
            '\n' | '\t' => out.push(c),
            '\0'..' ' | '\u{FFFE}' | '\u{FFFF}' => out.push(char::REPLACEMENT_CHARACTER),
            _ => out.push(c),
        }
    }
    out
}
