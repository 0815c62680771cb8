//! Coursework: setting exercises for a class, and grading what comes back.
//!
//! A lab stores each student's programs, and no answers. Grading works those out again, or has the
//! kernel, the validator, the prover or the oracle judge the student's own.

mod answers;
mod grading;
mod key;
mod kinds;
mod marks;
mod problem;
mod setting;
mod task;

pub(crate) use grading::grade_all;
pub(crate) use kinds::Kind;
pub(crate) use marks::Gradebook;
pub(crate) use problem::Problem;
pub(crate) use setting::Syllabus;

/// The name of the file that describes a lab.
pub(crate) const KEY: &str = "lab.json";
/// The folder, beside that, which has a folder for each student.
pub(crate) const HANDOUTS: &str = "handouts";

pub(crate) struct Lab {
    pub(crate) students: Vec<Student>,
    /// Whether it is the copy in one student's own folder.
    pub(crate) is_handout: bool,
    /// What its exercises were invented from. A handout does not say.
    pub(crate) seed: Option<u64>,
}

#[derive(Clone)]
pub(crate) struct Student {
    pub(crate) name: String,
    pub(crate) folder: String,
    exercises: Vec<Exercise>,
}

#[derive(Clone)]
struct Exercise {
    kind: &'static Kind,
    /// The file that the student fills in.
    file: String,
    points: f64,
    problem: Problem,
}

impl Lab {
    /// By name or by folder, or else by name in any case, as an address may be.
    pub(crate) fn student(&self, name: &str) -> Option<&Student> {
        let students = || self.students.iter();
        students()
            .find(|student| student.name == name)
            .or_else(|| students().find(|student| student.folder == name))
            .or_else(|| students().find(|student| student.name.eq_ignore_ascii_case(name)))
    }
}

impl Student {
    pub(crate) fn runs_programs(&self) -> bool {
        self.exercises.iter().any(|exercise| exercise.kind.runs_programs())
    }

    pub(crate) fn has_files_in(&self, folder: &std::path::Path) -> bool {
        self.exercises.iter().any(|exercise| folder.join(&exercise.file).exists())
    }
}
