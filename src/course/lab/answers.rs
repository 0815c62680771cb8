//! Files of short answers: a `question = answer` a line, with `?` for none yet.

use std::collections::BTreeMap;

use crate::base::{InputError, line_ranges, one_of, quoted};

/// The answers that have been given, each with its line.
pub(super) fn read<'a>(
    text: &'a str,
    questions: &'a [String],
) -> Result<BTreeMap<&'a str, (usize, &'a str)>, InputError> {
    let mut answers = BTreeMap::new();
    for (number, range) in (1..).zip(line_ranges(text)) {
        let line = text[range.clone()].split("//").next().unwrap_or_default().trim();
        let error = |message: String| InputError::new(message).at(range.start).in_text(text);
        let as_asked = |written: &'a str| {
            let alike = questions.iter().filter(|asked| asked.eq_ignore_ascii_case(written));
            alike.min_by_key(|asked| *asked != written).map_or(written, String::as_str)
        };
        let parts = line.split_once(['=', ':']);
        match parts.map(|(question, answer)| (as_asked(question.trim()), answer.trim())) {
            None if line.is_empty() => {}
            None => return Err(error("expected a `=` on this line".to_owned())),
            Some((question, _)) if !questions.iter().any(|asked| asked == question) => {
                let (wanted, found) = (one_of(questions), quoted(question));
                return Err(error(format!("expected {wanted} before the `=`, found {found}")));
            }
            Some((_, "" | "?")) => {}
            Some((question, answer)) => {
                if answers.insert(question, (number, answer)).is_some() {
                    return Err(error(format!("{} is answered twice", quoted(question))));
                }
            }
        }
    }
    Ok(answers)
}

/// The items of `{a, b}`, which may lack its braces.
pub(super) fn items(answer: &str) -> impl Iterator<Item = &str> {
    let inside = answer.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')).unwrap_or(answer);
    inside.split(',').map(str::trim).filter(|item| !item.is_empty() && *item != "∅")
}
