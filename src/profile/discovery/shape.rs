//! Candidates for `[output]`, from where known names and values stand in what a command printed.

use super::draft::Draft;

pub(super) const NUMBER: &str = r"(-?\d+)";

/// The longest text between a name and its value.
const MAX_GAP: usize = 24;

/// The places where `word` stands by itself.
fn places<'a>(text: &'a str, word: &'a str) -> impl Iterator<Item = usize> + 'a {
    let is_part = |c: char| c.is_alphanumeric() || c == '_';
    let found = text.match_indices(word).map(|(at, _)| at);
    found.filter(move |at| {
        !text[..*at].ends_with(is_part) && !text[at + word.len()..].starts_with(is_part)
    })
}

pub(super) fn mentions(text: &str, word: &str) -> bool {
    places(text, word).next().is_some()
}

/// A pattern for `text`, in which numbers and padding may vary.
pub(super) fn pattern(text: &str) -> String {
    let (mut pattern, mut previous) = (String::new(), '\0');
    for (at, c) in text.char_indices() {
        match c {
            ' ' if previous.is_alphabetic() && text[at + 1..].starts_with(char::is_alphabetic) => {
                pattern.push(c)
            }
            ' ' | '\t' if matches!(previous, ' ' | '\t') => {}
            ' ' | '\t' => pattern += r"\s+",
            '0'..='9' if previous.is_ascii_digit() => {}
            '0'..='9' => pattern += r"\d+",
            _ if r"\.+*?()|[]{}^$".contains(c) => pattern.extend(['\\', c]),
            _ => pattern.push(c),
        }
        previous = c;
    }
    pattern
}

fn line_start(text: &str, at: usize) -> usize {
    text[..at].rfind('\n').map_or(0, |end| end + 1)
}

/// The last place where `value` follows `name` closely, and the text between them.
fn last_binding<'a>(text: &'a str, name: &str, value: &str) -> Option<(usize, &'a str)> {
    let bindings = places(text, name).filter_map(|at| {
        let rest = &text[at + name.len()..];
        let gap = &rest[..rest.find(|c: char| c.is_ascii_digit())?];
        (gap.len() <= MAX_GAP && places(rest, value).next() == Some(gap.len())).then_some((at, gap))
    });
    bindings.last()
}

/// Patterns for what comes just before the result, which starts at `at`: a heading, or the
/// bracket that opens a state.
fn openings(text: &str, at: usize) -> Vec<String> {
    let start = line_start(text, at);
    let on_its_line =
        text[start..at].trim_end_matches(|c: char| c.is_whitespace() || "\"'".contains(c));
    let above = text[..start].lines().rev().map(str::trim).find(|line| !line.is_empty());
    let bracket = on_its_line.matches(['{', '[', '<', '(']);
    let marks = [on_its_line.trim_start()].into_iter().chain(above).chain(bracket.rev().take(2));
    marks.filter(|mark| !mark.is_empty() && mark.len() <= 80).map(pattern).collect()
}

fn after_each(openings: &[String], part: &Draft) -> Vec<Draft> {
    openings.iter().map(|opening| part.clone().and("output.after", opening.as_str())).collect()
}

/// The ways to read a state whose variables were printed with their names.
pub(super) fn of_bindings(text: &str, state: &[(String, &str)]) -> Vec<Draft> {
    let found = state.iter().map(|(name, value)| last_binding(text, name, value));
    let Some((at, gap)) =
        found.collect::<Option<Vec<_>>>().and_then(|found| found.into_iter().min())
    else {
        return Vec::new();
    };
    let binding = Draft::of(
        "output.binding",
        format!(r"(\w+){}{NUMBER}", pattern(&gap.replace(['\r', '\n'], " "))),
    );
    // With a heading, a state of nothing but zeros can be told from silence.
    let mut shapes = after_each(&openings(text, at), &binding);
    shapes.push(binding);
    shapes
}

/// The ways to find the values under `key`, of which `value` is the first and is printed `times`
/// times. `capture` is the pattern of one.
pub(super) fn of_values(
    text: &str,
    key: &str,
    capture: &str,
    value: &str,
    times: usize,
) -> Vec<Draft> {
    let all = Vec::from_iter(places(text, value));
    let mut shapes = Vec::new();
    // The result usually comes last, but a dump of registers may repeat it.
    for at in all.iter().rev().skip(times - 1).take(4).copied() {
        let before = text[line_start(text, at)..at].trim_start();
        let rest = text[at + value.len()..].lines().next().unwrap_or_default().trim_end();
        let shape = |pattern: String| Draft::of(key, pattern);
        let line = shape(format!(r"(?m)^\s*{}{capture}{}\s*$", literal(before), pattern(rest)));
        // What precedes the last word may vary, as a type does in `- : int = 5`.
        let last_word = before
            .trim_end()
            .rfind(char::is_whitespace)
            .map_or(before, |space| before[space..].trim_start());
        let labelled = shape(format!("{}{capture}", literal(last_word)));
        let plain = if last_word.is_empty() { vec![line] } else { vec![labelled, line] };
        let openings = openings(text, at - before.len());
        shapes.extend(
            plain
                .iter()
                .cloned()
                .chain(plain.iter().flat_map(|shape| after_each(&openings, shape))),
        );
    }
    shapes
}

/// A pattern for a label such as `a1: `, whose digits matter.
fn literal(text: &str) -> String {
    let parts = text.split_inclusive(|c: char| c.is_ascii_digit());
    parts
        .map(|part| match part.strip_suffix(|c: char| c.is_ascii_digit()) {
            Some(before) => pattern(before) + &part[before.len()..],
            None => pattern(part),
        })
        .collect()
}
