//! Marks as feedback, as a table, as CSV and as JSON.

use std::collections::BTreeSet;

use serde_json::Value;

use super::task::Mark;
use crate::base::{joined, json, printable};
use crate::course::pictures::columns;

/// Feedback is cut after this many lines.
const MAX_FEEDBACK: usize = 80;

pub(crate) struct Gradebook(pub(crate) Vec<Graded>);

pub(crate) struct Graded {
    pub(super) student: String,
    pub(crate) folder: String,
    pub(super) is_submitted: bool,
    pub(super) marks: Vec<Marked>,
}

/// One exercise of one student.
pub(super) struct Marked {
    pub(super) file: String,
    pub(super) points: f64,
    pub(super) mark: Mark,
}

impl Marked {
    /// Rounded down to hundredths, so that nothing short of full marks shows as them.
    fn score(&self) -> f64 {
        match self.mark.share {
            1.0 => self.points,
            share => (self.points * share * 100.0 + 1e-6).floor() / 100.0,
        }
    }

    fn feedback(&self) -> String {
        let lines = self.mark.feedback.lines();
        let cut = (lines.clone().count() > MAX_FEEDBACK).then(|| "…".to_owned());
        joined(lines.take(MAX_FEEDBACK).map(printable).chain(cut), "\n")
    }

    fn text(&self) -> String {
        let indented = |line| format!("    {line}").trim_end().to_owned() + "\n";
        let feedback: String = self.feedback().lines().map(indented).collect();
        format!("{}: {} of {}\n{feedback}", printable(&self.file), self.score(), self.points)
    }

    fn gradescope(&self) -> Value {
        json::object! {
            "name": self.file.as_str(),
            "score": self.score(),
            "max_score": self.points,
            "output": self.feedback(),
        }
    }

    fn json(&self) -> Value {
        json::object! {
            "file": self.file.as_str(),
            "score": self.score(),
            "points": self.points,
            "review": self.mark.needs_a_person,
            "feedback": self.feedback(),
        }
    }
}

fn sum(points: impl Iterator<Item = f64>) -> f64 {
    (points.fold(0.0, |sum, points| sum + points) * 100.0).round() / 100.0
}

impl Graded {
    fn total(&self) -> f64 {
        sum(self.marks.iter().map(Marked::score))
    }

    fn most(&self) -> f64 {
        sum(self.marks.iter().map(|marked| marked.points))
    }

    /// What a teacher should know besides the marks.
    fn remark(&self) -> String {
        let doubtful = self.marks.iter().filter(|marked| marked.mark.needs_a_person);
        let files: Vec<_> = doubtful.map(|marked| &marked.file).collect();
        match (self.is_submitted, files.is_empty()) {
            (false, _) => "nothing handed in".to_owned(),
            (true, false) => format!("look at {}", joined(files, " and ")),
            (true, true) => String::new(),
        }
    }

    pub(crate) fn feedback(&self) -> String {
        let exercises: String = self.marks.iter().map(Marked::text).collect();
        format!("{exercises}\n{}: {} of {}", printable(&self.student), self.total(), self.most())
    }

    /// Gradescope's `results.json`.
    pub(crate) fn gradescope(&self) -> Value {
        let tests = Value::from_iter(self.marks.iter().map(Marked::gradescope));
        json::object! { "score": self.total(), "tests": tests }
    }

    fn row(&self, files: &BTreeSet<&str>) -> Vec<String> {
        let mut cells = vec![self.student.clone()];
        for file in files {
            let marked = self.marks.iter().find(|marked| marked.file == *file);
            cells.push(marked.map_or(String::new(), |marked| marked.score().to_string()));
        }
        cells.extend([self.total().to_string(), self.most().to_string(), self.remark()]);
        cells.iter().map(|cell| printable(cell)).collect()
    }

    fn json(&self) -> Value {
        json::object! {
            "name": self.student.as_str(),
            "submitted": self.is_submitted,
            "score": self.total(),
            "points": self.most(),
            "exercises": Value::from_iter(self.marks.iter().map(Marked::json)),
        }
    }
}

impl Gradebook {
    fn marks(&self) -> impl Iterator<Item = &Marked> {
        self.0.iter().flat_map(|graded| &graded.marks)
    }

    pub(crate) fn has_full_marks(&self) -> bool {
        self.marks().all(|marked| marked.mark.share == 1.0)
    }

    /// A column for each file that some student has, named by `head`.
    fn rows(&self, head: fn(&str) -> &str) -> Vec<Vec<String>> {
        let files: BTreeSet<&str> = self.marks().map(|marked| marked.file.as_str()).collect();
        let mut heads = vec!["student"];
        heads.extend(files.iter().map(|file| head(file)));
        heads.extend(["total", "of", "remark"]);
        let mut rows = vec![heads.into_iter().map(printable).collect()];
        rows.extend(self.0.iter().map(|graded| graded.row(&files)));
        rows
    }

    pub(crate) fn table(&self) -> String {
        columns(self.rows(|file| file.split('-').next().unwrap_or(file)))
    }

    /// With a byte-order mark, without which some spreadsheets misread every accent.
    pub(crate) fn csv(&self) -> String {
        let rows = self.rows(|file| file.split('.').next().unwrap_or(file));
        rows.iter().fold("\u{FEFF}".to_owned(), |out, row| {
            out + &joined(row.iter().map(|cell| csv_cell(cell)), ",") + "\r\n"
        })
    }

    pub(crate) fn json(&self) -> Value {
        let verdict = if self.has_full_marks() { "pass" } else { "fail" };
        let students = Value::from_iter(self.0.iter().map(Graded::json));
        json::object! { "verdict": verdict, "students": students }
    }
}

/// A spreadsheet would run a cell that starts like a formula, so that gets an apostrophe first.
fn csv_cell(text: &str) -> String {
    let is_formula = text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    let guard = if is_formula { "'" } else { "" };
    match text.contains([',', '"', ';']) {
        true => format!("\"{guard}{}\"", text.replace('"', "\"\"")),
        false => format!("{guard}{text}"),
    }
}
