//! Marks as feedback, as a table, as CSV and as JSON.

use serde_json::Value;

use super::kinds::Mark;
use crate::base::{joined, json, printable};
use crate::render::columns;

/// Feedback is cut after this many lines.
const MAX_FEEDBACK: usize = 80;

pub(crate) struct Gradebook(pub(crate) Vec<Graded>);

pub(crate) struct Graded {
    pub(super) student: String,
    pub(crate) folder: String,
    pub(super) is_submitted: bool,
    /// Each exercise's file and points, with its mark.
    pub(super) marks: Vec<(String, f64, Mark)>,
}

/// Rounded down to hundredths, so that nothing short of full marks shows as them.
fn score(points: f64, mark: &Mark) -> f64 {
    if mark.share == 1.0 { points } else { (points * mark.share * 100.0 + 1e-6).floor() / 100.0 }
}

fn sum(points: impl Iterator<Item = f64>) -> f64 {
    (points.fold(0.0, |sum, points| sum + points) * 100.0).round() / 100.0
}

fn feedback(mark: &Mark) -> String {
    let cut = (mark.feedback.lines().count() > MAX_FEEDBACK).then(|| "…".to_owned());
    joined(mark.feedback.lines().take(MAX_FEEDBACK).map(printable).chain(cut), "\n")
}

impl Graded {
    fn total(&self) -> f64 {
        sum(self.marks.iter().map(|(_, points, mark)| score(*points, mark)))
    }

    fn most(&self) -> f64 {
        sum(self.marks.iter().map(|(_, points, _)| *points))
    }

    /// What a teacher should know besides the marks.
    fn remark(&self) -> String {
        let doubtful: Vec<_> = self
            .marks
            .iter()
            .filter(|(.., mark)| mark.needs_a_person)
            .map(|(file, ..)| file)
            .collect();
        match (self.is_submitted, doubtful.is_empty()) {
            (false, _) => "nothing handed in".to_owned(),
            (true, false) => format!("look at {}", joined(doubtful, " and ")),
            (true, true) => String::new(),
        }
    }

    pub(crate) fn feedback(&self) -> String {
        let exercise = |(file, points, mark): &(String, f64, Mark)| {
            let lines: String = feedback(mark)
                .lines()
                .map(|line| format!("    {line}").trim_end().to_owned() + "\n")
                .collect();
            format!("{}: {} of {points}\n{lines}", printable(file), score(*points, mark))
        };
        format!(
            "{}\n{}: {} of {}",
            self.marks.iter().map(exercise).collect::<String>(),
            printable(&self.student),
            self.total(),
            self.most()
        )
    }

    /// Gradescope's `results.json`.
    pub(crate) fn gradescope(&self) -> Value {
        let test = |(file, points, mark): &(String, f64, Mark)| {
            let fields = [
                ("name", file.as_str().into()),
                ("score", score(*points, mark).into()),
                ("max_score", (*points).into()),
            ];
            json::object(fields.into_iter().chain([("output", feedback(mark).into())]))
        };
        json::object([
            ("score", self.total().into()),
            ("tests", self.marks.iter().map(test).collect()),
        ])
    }
}

impl Gradebook {
    pub(crate) fn has_full_marks(&self) -> bool {
        self.0.iter().flat_map(|graded| &graded.marks).all(|(.., mark)| mark.share == 1.0)
    }

    /// A column for each file that some student has, named by `head`.
    fn rows(&self, head: fn(&str) -> &str) -> Vec<Vec<String>> {
        let mut files: Vec<&String> =
            self.0.iter().flat_map(|graded| graded.marks.iter().map(|(file, ..)| file)).collect();
        files.sort();
        files.dedup();
        let heads = ["student"]
            .into_iter()
            .chain(files.iter().map(|file| head(file)))
            .chain(["total", "of", "remark"]);
        let row = |graded: &Graded| {
            let of_file = |wanted: &&String| {
                graded
                    .marks
                    .iter()
                    .find(|(file, ..)| file == *wanted)
                    .map_or(String::new(), |(_, points, mark)| score(*points, mark).to_string())
            };
            let last = [graded.total().to_string(), graded.most().to_string(), graded.remark()];
            [graded.student.clone()]
                .into_iter()
                .chain(files.iter().map(of_file))
                .chain(last)
                .map(|cell| printable(&cell))
                .collect()
        };
        [heads.map(printable).collect()].into_iter().chain(self.0.iter().map(row)).collect()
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
        let exercise = |(file, points, mark): &(String, f64, Mark)| {
            let fields = [
                ("file", file.as_str().into()),
                ("score", score(*points, mark).into()),
                ("points", (*points).into()),
            ];
            json::object(fields.into_iter().chain([
                ("review", mark.needs_a_person.into()),
                ("feedback", feedback(mark).into()),
            ]))
        };
        let student = |graded: &Graded| {
            json::object([
                ("name", graded.student.as_str().into()),
                ("submitted", graded.is_submitted.into()),
                ("score", graded.total().into()),
                ("points", graded.most().into()),
                ("exercises", graded.marks.iter().map(exercise).collect()),
            ])
        };
        let verdict = if self.has_full_marks() { "pass" } else { "fail" };
        json::object([
            ("verdict", verdict.into()),
            ("students", self.0.iter().map(student).collect()),
        ])
    }
}

/// A spreadsheet would run a cell that starts like a formula, so that gets an apostrophe first.
fn csv_cell(text: &str) -> String {
    let guard = if text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']) {
        "'"
    } else {
        ""
    };
    match text.contains([',', '"', ';']) {
        true => format!("\"{guard}{}\"", text.replace('"', "\"\"")),
        false => format!("{guard}{text}"),
    }
}
