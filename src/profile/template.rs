//! Text with holes.

use super::form::Holes;
use crate::base::one_of;

/// In any template these are holes, so it is a mistake to have one where nothing fills it.
const ALWAYS_HOLES: [&str; 13] =
    ["0", "1", "2", "3", "4", "5", "6", "7", "8", "9", "init", "body", "show"];

#[derive(Clone)]
pub(super) struct Template {
    pieces: Vec<Piece>,
}

#[derive(Clone)]
pub(super) enum Piece {
    /// Never empty, and never next to another.
    Text(String),
    Hole {
        /// Its position among the form's holes.
        index: usize,
        /// The spaces that start its line, if no other text comes before it there.
        margin: String,
    },
}

impl Template {
    /// An error goes on from the template's key.
    pub(super) fn parse(source: &str, holes: Holes) -> Result<Template, String> {
        let source = source.replace("\r\n", "\n");
        let (mut pieces, mut text, mut rest) = (Vec::new(), String::new(), &*source);
        // The text of the line so far, without its holes.
        let mut line = String::new();
        while let Some(c) = rest.chars().next() {
            let starts = |name: &str| {
                let after = rest.strip_prefix('{').and_then(|rest| rest.strip_prefix(name));
                after.is_some_and(|after| after.starts_with('}'))
            };
            if let Some(index) = holes.names.iter().position(|name| starts(name)) {
                pieces.extend((!text.is_empty()).then(|| Piece::Text(std::mem::take(&mut text))));
                let is_margin = line.chars().all(|c| c == ' ' || c == '\t');
                let margin = if is_margin { line.clone() } else { String::new() };
                pieces.push(Piece::Hole { index, margin });
                rest = &rest[holes.names[index].len() + 2..];
            } else if let Some(name) = ALWAYS_HOLES.iter().find(|name| starts(name)) {
                let known = one_of(holes.names.iter().map(|name| format!("{{{name}}}")));
                return Err(match holes.names {
                    [] => format!("has no holes, so nothing fills {{{name}}}"),
                    _ => format!("has no hole {{{name}}}; a hole there is {known}"),
                });
            } else {
                text.push(c);
                if c == '\n' {
                    line.clear()
                } else {
                    line.push(c)
                }
                rest = &rest[c.len_utf8()..];
            }
        }
        pieces.extend((!text.is_empty()).then_some(Piece::Text(text)));
        let template = Template { pieces };
        match (0..holes.required).find(|index| template.count(*index) == 0) {
            Some(index) => Err(format!("lacks its hole {{{}}}", holes.names[index])),
            None => Ok(template),
        }
    }

    pub(super) fn pieces(&self) -> &[Piece] {
        &self.pieces
    }

    /// How many times it has this hole.
    pub(super) fn count(&self, hole: usize) -> usize {
        self.pieces.iter().filter(|piece| piece.is_hole(hole)).count()
    }

    /// Whether it is `{0}`.
    pub(super) fn is_identity(&self) -> bool {
        matches!(self.pieces[..], [Piece::Hole { index: 0, .. }])
    }

    /// What comes before a hole, and what comes after it.
    pub(super) fn around(&self, hole: usize) -> [Template; 2] {
        let mut halves = self.pieces.splitn(2, |piece| piece.is_hole(hole));
        [(); 2].map(|()| Template { pieces: halves.next().unwrap_or_default().to_vec() })
    }

    /// Its words, such as keywords. The `n` of `\n` and the `d` of `%d` are none.
    pub(super) fn words(&self) -> Vec<&str> {
        let mut words = Vec::new();
        for piece in &self.pieces {
            let Piece::Text(text) = piece else { continue };
            for run in text.split(|c: char| !c.is_alphanumeric() && !"_\\%".contains(c)) {
                let mut parts = run.split(['\\', '%']);
                words.extend(parts.next());
                words.extend(parts.filter(|part| part.len() > 1));
            }
        }
        words
    }

    /// The text with each hole filled by the part at its position, or by nothing if there is none.
    pub(super) fn fill(&self, parts: &[&str]) -> String {
        let mut filled = String::new();
        // A margin is written only once its line proves not to be empty.
        let mut owed = "";
        for piece in &self.pieces {
            let (text, margin) = match piece {
                Piece::Text(text) => (&**text, ""),
                Piece::Hole { index, margin } => (*parts.get(*index).unwrap_or(&""), &**margin),
            };
            if margin.is_empty() && owed.is_empty() {
                filled += text;
                continue;
            }
            for line in text.split_inclusive('\n') {
                filled += if line == "\n" { "" } else { owed };
                filled += line;
                owed = if line.ends_with('\n') { margin } else { "" };
            }
        }
        filled
    }
}

impl Piece {
    fn is_hole(&self, hole: usize) -> bool {
        matches!(self, Piece::Hole { index, .. } if *index == hole)
    }
}
