//! From the bytes of a file, as any editor saves it, to text.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::base::InputError;

/// Text in which every line ends in `\n` and no space is a no-break one.
pub(crate) struct Decoded {
    pub(crate) text: String,
    /// Whether it was not Unicode, so that Windows-1252 is only the likeliest reading.
    pub(crate) is_guessed: bool,
}

/// Reads UTF-8 or UTF-16, with or without a byte-order mark, and anything else as Windows-1252.
pub(crate) fn decode(bytes: &[u8]) -> Result<Decoded, InputError> {
    let (encoding, bytes) = match Encoding::for_bom(bytes) {
        Some((encoding, length)) => (encoding, &bytes[length..]),
        None => (unmarked(bytes), bytes),
    };
    let (text, is_damaged) = encoding.decode_without_bom_handling(bytes);
    let complaint = match text.find('\0') {
        Some(at) => Some((at, "this is not text in UTF-8, UTF-16 or Windows-1252".to_owned())),
        None if is_damaged => {
            let at = text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0);
            Some((at, format!("this starts as {}, but is damaged here", encoding.name())))
        }
        None => None,
    };
    match complaint {
        Some((at, message)) => Err(InputError::new(message).at(at).in_text(&text)),
        None => Ok(Decoded { text: plain(text), is_guessed: encoding == WINDOWS_1252 }),
    }
}

/// Programs are mostly ASCII, so in UTF-16 most of every second byte is zero.
fn unmarked(bytes: &[u8]) -> &'static Encoding {
    let sample = &bytes[..bytes.len().min(512)];
    let is_high_byte = |first: usize| {
        4 * sample.iter().skip(first).step_by(2).filter(|byte| **byte == 0).count() > sample.len()
    };
    match (is_high_byte(0), is_high_byte(1)) {
        (true, false) => UTF_16BE,
        (false, true) => UTF_16LE,
        _ if std::str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    }
}

fn plain(text: Cow<'_, str>) -> String {
    const NO_BREAK_SPACES: [char; 3] = ['\u{A0}', '\u{2007}', '\u{202F}'];
    let mut text = text.into_owned();
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    if text.contains(NO_BREAK_SPACES) { text.replace(NO_BREAK_SPACES, " ") } else { text }
}

/// The column, from 0, that follows `text` if it starts at `column`.
pub(crate) fn column_after(column: usize, text: &str, tab_width: usize) -> usize {
    text.chars().fold(column, |column, c| match c {
        '\n' | '\r' => 0,
        '\t' => column + tab_width - column % tab_width,
        '\u{FEFF}' | '\u{200B}' => column,
        _ => column + 1,
    })
}
