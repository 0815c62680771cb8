//! Errors in what a user wrote, and how users' text is quoted in messages.

use std::fmt::{self, Write};

/// Input that cannot be read: the cause, and the place where there is one.
#[derive(Clone, PartialEq, Eq)]
pub struct InputError(Box<Details>);

#[derive(Clone, PartialEq, Eq)]
struct Details {
    cause: Cause,
    message: String,
    file: Option<String>,
    offset: Option<usize>,
    place: Option<Excerpt>,
}

/// What kind of thing is wrong with an input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cause {
    /// It is malformed.
    Syntax,
    /// It has two readings.
    Ambiguous,
    /// A name has no binder.
    Unbound,
    Type,
    /// A negative literal is among the naturals.
    Domain,
    /// The semantics asked for has no rule for one of its constructs.
    Unsupported,
    TooLarge,
}

#[derive(Clone, PartialEq, Eq)]
struct Excerpt {
    line: usize,
    column: usize,
    /// The source line, in the two halves that meet at the error.
    before: String,
    after: String,
}

impl InputError {
    pub(crate) fn new(message: impl Into<String>) -> InputError {
        InputError::of(Cause::Syntax, message)
    }

    pub(crate) fn of(cause: Cause, message: impl Into<String>) -> InputError {
        InputError::unplaced(cause, message.into())
    }

    fn unplaced(cause: Cause, message: String) -> InputError {
        InputError(Box::new(Details { cause, message, file: None, offset: None, place: None }))
    }

    pub(crate) fn cause(&self) -> Cause {
        self.0.cause
    }

    /// Places the error at a byte offset, unless it has one already.
    pub(crate) fn at(mut self, offset: usize) -> InputError {
        self.0.offset.get_or_insert(offset);
        self
    }

    /// Another error at the same place.
    pub(crate) fn saying(&self, message: impl Into<String>) -> InputError {
        InputError(Box::new(Details { message: message.into(), ..(*self.0).clone() }))
    }

    /// For an error in a copy of part of a text.
    pub(crate) fn moved(mut self, original: impl FnOnce(usize) -> usize) -> InputError {
        self.0.offset = self.0.offset.map(original);
        self
    }

    pub(crate) fn offset(&self) -> Option<usize> {
        self.0.offset
    }

    /// Turns the offset into a line and column of `text`. This scans the text, so it
    /// waits until a reader has stopped trying alternatives.
    pub(crate) fn in_text(mut self, text: &str) -> InputError {
        const SHOWN: usize = 70;
        if let Some(offset) = self.0.offset.take() {
            let (head, tail) = text.split_at(offset);
            let before = head.rsplit('\n').next().unwrap_or_default();
            let column = before.chars().count() + 1;
            let hidden = column.saturating_sub(SHOWN);
            let shown: String = before.chars().skip(hidden).collect();
            self.0.place = Some(Excerpt {
                line: head.matches('\n').count() + 1,
                column,
                before: printable(&if hidden > 0 { format!("…{shown}") } else { shown }),
                after: printable(&clipped(tail.lines().next().unwrap_or_default(), SHOWN)),
            });
        }
        self
    }

    /// Says which part of a larger input the error is in.
    pub(crate) fn within(mut self, part: impl fmt::Display) -> InputError {
        self.0.message = format!("{part}: {}", self.0.message);
        self
    }

    /// Names the file that the input came from.
    pub(crate) fn in_file(mut self, file: impl Into<String>) -> InputError {
        self.0.file = Some(file.into());
        self
    }

    /// The cause, without the place.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The line and the column, both counted from 1.
    pub fn position(&self) -> Option<(usize, usize)> {
        self.0.place.as_ref().map(|place| (place.line, place.column))
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details { message, file, place, .. } = &*self.0;
        let Some(Excerpt { line, column, before, after }) = place else {
            return match file {
                Some(file) => write!(f, "{file}: {message}"),
                None => f.write_str(message),
            };
        };
        match file {
            Some(file) => writeln!(f, "{file}:{line}:{column}: {message}")?,
            None => writeln!(f, "line {line}, column {column}: {message}")?,
        }
        let (margin, indent) = (line.to_string().len(), before.chars().count());
        write!(f, " {line} | {before}{after}\n {:margin$} | {:indent$}^", "", "")
    }
}

/// Returns an [`InputError`] with this message, which is written as for `format!`.
macro_rules! bail {
    ($($message:tt)+) => {
        return Err($crate::base::InputError::new(format!($($message)+)).into())
    };
}
pub(crate) use bail;

/// Makes `Debug` write what `Display` does.
macro_rules! debug_as_display {
    ($($type:ty),+) => {$(
        impl std::fmt::Debug for $type {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                std::fmt::Display::fmt(self, f)
            }
        }
    )+};
}
pub(crate) use debug_as_display;

// So that `unwrap` shows the source line.
debug_as_display!(InputError);

impl std::error::Error for InputError {}

/// `value` as text if that takes at most `limit` characters, and otherwise its beginning.
/// Printing stops at the limit, so a huge value costs no more than a small one.
pub(crate) fn fitted(value: impl fmt::Display, limit: usize) -> Result<String, String> {
    bounded(&value, limit)
}

fn bounded(value: &dyn fmt::Display, limit: usize) -> Result<String, String> {
    struct Bounded(String, usize);
    impl Write for Bounded {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            for c in text.chars() {
                self.1 = self.1.checked_sub(1).ok_or(fmt::Error)?;
                self.0.push(c);
            }
            Ok(())
        }
    }
    let mut out = Bounded(String::new(), limit);
    if write!(out, "{value}").is_ok() { Ok(out.0) } else { Err(out.0) }
}

/// `value` as text, cut after `limit` characters.
pub(crate) fn clipped(value: impl fmt::Display, limit: usize) -> String {
    fn clip(value: &dyn fmt::Display, limit: usize) -> String {
        bounded(value, limit).unwrap_or_else(|beginning| beginning + "…")
    }
    clip(&value, limit)
}

/// `value` in backquotes, short and safe to print.
pub(crate) fn quoted(value: impl fmt::Display) -> String {
    fn quote(value: &dyn fmt::Display) -> String {
        format!("`{}`", printable(&clipped(value, 60)))
    }
    quote(&value)
}

/// One line of foreign text, without the control characters that a terminal would obey.
pub(crate) fn printable(text: &str) -> String {
    let visible = |c: char| match c {
        '\t' | '\n' | '\r' => ' ',
        _ if c.is_control() => char::REPLACEMENT_CHARACTER,
        _ => c,
    };
    text.chars().map(visible).collect()
}

/// The alternatives as a phrase: "a, b or c".
pub(crate) fn one_of<T: fmt::Display>(alternatives: impl IntoIterator<Item = T>) -> String {
    fn phrase(words: &[String]) -> String {
        match words {
            [others @ .., last] if !others.is_empty() => format!("{} or {last}", others.join(", ")),
            _ => words.concat(),
        }
    }
    let mut words = Vec::new();
    for word in alternatives {
        words.push(format!("{word}"));
    }
    phrase(&words)
}

/// A count with its noun: "1 case", "2 cases".
pub(crate) fn counted(count: impl fmt::Display, noun: &str) -> String {
    let count = count.to_string();
    format!("{count} {noun}{}", if count == "1" { "" } else { "s" })
}
