//! A profile that is being worked out, and its text.

use std::fmt::Write;

use serde_json::Value;

use crate::base::{joined, printable};

/// A profile longer than this has its small tables written on a line each.
const MAX_LINES: usize = 30;

/// The tables in the order that they are written, each with its comment.
const TABLES: [(&str, &str); 5] = [
    ("numbers", "Only runs on which these differences do not show are given."),
    ("limits", "No program outside these is given."),
    ("output", "How to read what the command prints."),
    (
        "precedence",
        "From the loosest to the tightest. Parentheses are written only where these need them.",
    ),
    ("syntax", "A node with no template is written with the others, or never given."),
];

/// The order of keys in their tables. Any others come first.
const ORDER: &str = "after binding values value \
    program program_bool declare declare_separator init show assign seq skip block if while let fun mu app \
    negative add sub mul div mod positive eq ne le lt gt true false not and int bool arrow closure stuck status";

/// Settings by their paths, such as `syntax.add`. A part of a profile is a draft too.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Draft(Vec<(String, Value)>);

impl Draft {
    pub(super) fn of(path: &str, value: impl Into<Value>) -> Draft {
        Draft::default().and(path, value)
    }

    pub(super) fn template(key: &str, text: impl Into<String>) -> Draft {
        Draft::of(&format!("syntax.{key}"), text.into())
    }

    pub(super) fn and(mut self, path: &str, value: impl Into<Value>) -> Draft {
        self.set(path, value.into());
        self
    }

    /// Null takes a setting away.
    pub(super) fn set(&mut self, path: &str, value: Value) {
        match self.0.iter_mut().find(|(other, _)| other == path) {
            Some((_, old)) => *old = value,
            None => self.0.push((path.to_owned(), value)),
        }
    }

    /// This draft, overridden by `part`.
    pub(super) fn with(&self, part: &Draft) -> Draft {
        part.0.iter().fold(self.clone(), |draft, (path, value)| draft.and(path, value.clone()))
    }

    pub(super) fn get(&self, path: &str) -> Option<&Value> {
        self.0
            .iter()
            .find(|(other, value)| other == path && !value.is_null())
            .map(|(_, value)| value)
    }

    pub(super) fn text_of(&self, path: &str) -> &str {
        self.get(path).and_then(Value::as_str).unwrap_or_default()
    }

    pub(super) fn has_template(&self, key: &str) -> bool {
        self.get(&format!("syntax.{key}")).is_some()
    }

    pub(super) fn templates(&self) -> impl Iterator<Item = &str> {
        let is_template = |(key, _): &(&str, &Value)| !["conditions", "typing"].contains(key);
        self.table("syntax").into_iter().filter(is_template).filter_map(|(_, value)| value.as_str())
    }

    /// The keys and values of one table, where "" is the top.
    fn table(&self, name: &str) -> Vec<(&str, &Value)> {
        let settings = self.0.iter().filter(|(_, value)| !value.is_null());
        let in_table = settings.filter_map(|(path, value)| {
            let (table, key) = path.split_once('.').unwrap_or(("", path));
            (table == name).then_some((key, value))
        });
        let mut in_table = Vec::from_iter(in_table);
        in_table.sort_by_key(|(key, _)| ORDER.split_whitespace().position(|other| other == *key));
        in_table
    }

    /// The profile as TOML, under these comments.
    pub(super) fn to_toml(&self, comments: &[String]) -> String {
        let mut text = String::new();
        for comment in comments {
            _ = writeln!(text, "{}", format!("# {}", printable(comment)).trim_end());
        }
        let pairs = |name| {
            Vec::from_iter(
                self.table(name).iter().map(|(key, value)| format!("{key} = {}", toml(value))),
            )
        };
        _ = writeln!(text, "{}", joined(pairs(""), "\n"));
        let tables = TABLES.iter().filter(|(name, _)| !pairs(name).is_empty());
        let lines =
            pairs("").len() + tables.clone().map(|(name, _)| 1 + pairs(name).len()).sum::<usize>();
        for (name, comment) in tables {
            _ = match lines > MAX_LINES && *name != "syntax" {
                true => {
                    writeln!(text, "\n# {comment}\n{name} = {{ {} }}", joined(pairs(name), ", "))
                }
                false => writeln!(text, "\n# {comment}\n[{name}]\n{}", joined(pairs(name), "\n")),
            };
        }
        text
    }
}

/// JSON's numbers, strings and arrays are TOML's too. Patterns read better without its escapes.
fn toml(value: &Value) -> String {
    match value {
        Value::String(text)
            if text.contains(['\\', '"'])
                && !text.contains(|c: char| c == '\'' || c.is_control()) =>
        {
            format!("'{text}'")
        }
        Value::Array(items) => format!("[{}]", joined(items.iter().map(toml), ", ")),
        _ => value.to_string().replace('\x7f', "\\u007f"),
    }
}
