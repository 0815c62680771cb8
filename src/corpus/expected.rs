//! What a case expects: as the lines of its header, and as JSON.

use serde_json::Value;

use crate::base::{Cause, InputError, bail, choice, joined, json, quoted};

/// The kinds of error that a case may expect.
const KINDS: [(&str, Cause); 5] = [
    ("syntax", Cause::Syntax),
    ("unbound", Cause::Unbound),
    ("type", Cause::Type),
    ("domain", Cause::Domain),
    ("unsupported", Cause::Unsupported),
];

/// Each distinct outcome as JSON, with no reasons; or that the program is invalid.
#[derive(Clone, Debug, Default)]
pub(super) struct Expected(Vec<Value>);

impl PartialEq for Expected {
    fn eq(&self, other: &Expected) -> bool {
        self.0.len() == other.0.len() && self.0.iter().all(|outcome| other.0.contains(outcome))
    }
}

impl Expected {
    /// From an outcome as `run --json` prints it.
    pub(super) fn of_outcome(outcome: &Value) -> Expected {
        let mut each =
            outcome["outcomes"].as_array().map_or_else(|| vec![outcome.clone()], Vec::clone);
        for fields in each.iter_mut().filter_map(Value::as_object_mut) {
            fields.shift_remove("reason");
        }
        each.extend((outcome["complete"] == false).then(|| json::object! { "outcome": "unknown" }));
        Expected(each)
    }

    /// `None` for an error that says nothing about the program itself.
    pub(super) fn of_error(error: &InputError) -> Option<Expected> {
        let (kind, _) = KINDS.iter().find(|(_, cause)| *cause == error.cause())?;
        Some(Expected(vec![invalid(kind)]))
    }

    /// Adds what an `expect` line says.
    pub(super) fn add(&mut self, line: &str) -> Result<(), InputError> {
        let words: Vec<&str> = line.split_whitespace().collect();
        let outcome = match words[..] {
            [word @ ("diverges" | "stuck")] => json::object! { "outcome": word },
            ["invalid", kind] => {
                choice("the kind of error", kind, &KINDS.map(|(kind, _)| kind))?;
                invalid(kind)
            }
            ["terminates", "with", _, ..] => terminates(&words[2..].join(" "))?,
            _ => {
                let forms = "`terminates with …`, `diverges`, `stuck` or `invalid KIND`";
                bail!("expected {forms}, found {}", quoted(line));
            }
        };
        if self.0.contains(&outcome) {
            bail!("this outcome is listed twice");
        }
        self.0.push(outcome);
        Ok(())
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether some outcome is `terminates`, `diverges`, `stuck`, `unknown` or `invalid`, as `word` says.
    pub(super) fn has(&self, word: &str) -> bool {
        self.0.iter().any(|outcome| outcome["outcome"] == word)
    }

    pub(super) fn lines(&self) -> impl Iterator<Item = String> {
        let text = |value: &Value| value.as_str().unwrap_or_default().to_owned();
        self.0.iter().map(move |outcome| {
            match (&outcome["state"], &outcome["value"], &outcome["error"]) {
                (Value::Object(state), ..) => {
                    let bindings =
                        state.iter().map(|(name, value)| format!("{name} = {}", text(value)));
                    format!("terminates with {{{}}}", joined(bindings, ", "))
                }
                (_, Value::String(value), _) => format!("terminates with {value}"),
                (.., Value::String(kind)) => format!("invalid {kind}"),
                _ => text(&outcome["outcome"]),
            }
        })
    }

    pub(super) fn text(&self) -> String {
        joined(self.lines(), ", or ")
    }

    pub(super) fn contradicted_by(&self, found: &Expected) -> InputError {
        let (written, found) = (self.text(), found.text());
        InputError::new(format!("the case expects `{written}`, but the semantics gives `{found}`"))
    }

    pub(super) fn json(&self) -> Value {
        match &self.0[..] {
            [only] => only.clone(),
            each => json::object! { "outcome": "many", "outcomes": each, "complete": true },
        }
    }
}

fn invalid(kind: &str) -> Value {
    json::object! { "outcome": "invalid", "error": kind }
}

/// With a state in braces, or with a value.
fn terminates(result: &str) -> Result<Value, InputError> {
    let Some(inside) = result.strip_prefix('{') else {
        return Ok(json::object! { "outcome": "terminates", "value": result });
    };
    let Some(inside) = inside.strip_suffix('}') else { bail!("this state has no `}}` at its end") };
    Ok(json::object! { "outcome": "terminates", "state": Value::from_iter(bindings(inside)?) })
}

/// `X = 1, Y = 2`
pub(super) fn bindings(text: &str) -> Result<Vec<(String, String)>, InputError> {
    let (mut pairs, mut seen) = (Vec::new(), std::collections::HashSet::new());
    for binding in text.split(',').map(str::trim).filter(|binding| !binding.is_empty()) {
        let Some((name, value)) = binding.split_once('=') else {
            bail!("expected `NAME = VALUE`, found {}", quoted(binding))
        };
        if !seen.insert(name.trim()) {
            bail!("{} has two values", quoted(name.trim()));
        }
        pairs.push((name.trim().to_owned(), value.trim().to_owned()));
    }
    Ok(pairs)
}
