//! Setting a lab: from a class and some kinds of exercise to its files.

use std::collections::HashSet;

use super::kinds::Sheet;
use super::{Exercise, HANDOUTS, KEY, Kind, Lab, Problem, Student};
use crate::base::{InputError, quoted};
use crate::language::Dice;
use crate::oracle::fingerprint;

const POINTS: f64 = 10.0;
const SOLUTIONS: &str = "solutions";
const README: &str = include_str!("assets/handout.txt");

pub(crate) struct Plan {
    pub(crate) seed: u64,
    pub(crate) students: Vec<String>,
    /// Each with a program for the whole class, or else with one invented for each student.
    pub(crate) exercises: Vec<(&'static Kind, Option<Problem>)>,
    /// What runs a student's pass, in place of Python.
    pub(crate) pass_command: Option<String>,
}

impl Plan {
    /// Every file of the lab, with its path under the lab's folder.
    pub(crate) fn files(&self) -> Result<Vec<(String, String)>, InputError> {
        let (mut files, mut folders) = (Vec::new(), HashSet::new());
        let mut students = Vec::<Student>::new();
        for name in &self.students {
            if students.iter().any(|student| student.name == *name) {
                return Err(InputError::new(format!("the class has {} twice", quoted(name))));
            }
            let mut student = Student {
                name: name.clone(),
                folder: fresh_folder(name, &mut folders),
                exercises: Vec::new(),
            };
            for position in 0..self.exercises.len() {
                let (exercise, Sheet { blank, solution }) = self.exercise(name, position)?;
                files.push((format!("{HANDOUTS}/{}/{}", student.folder, exercise.file), blank));
                files.push((format!("{SOLUTIONS}/{}/{}", student.folder, exercise.file), solution));
                student.exercises.push(exercise);
            }
            let own = Lab { students: vec![student.clone()], is_handout: true };
            files.push((format!("{HANDOUTS}/{}/{KEY}", student.folder), own.to_json()));
            files.push((format!("{HANDOUTS}/{}/README.txt", student.folder), README.to_owned()));
            students.push(student);
        }
        files.push((KEY.to_owned(), Lab { students, is_handout: false }.to_json()));
        Ok(files)
    }

    /// It depends on the student's name and not on the class, so that a late arrival changes nobody's.
    fn exercise(&self, student: &str, position: usize) -> Result<(Exercise, Sheet), InputError> {
        let (kind, given) = &self.exercises[position];
        let dice = &mut Dice::new(self.seed, fingerprint(&format!("{position} {student}")));
        let mut problem = given.clone().unwrap_or_else(|| kind.task.invent(dice));
        let file = format!("{:02}-{}.{}", position + 1, kind.name, kind.task.extension(&problem));
        if kind.runs_programs() {
            problem.command =
                self.pass_command.clone().unwrap_or_else(|| format!("python3 {file}"));
        }
        let sheet = kind.task.pose(&mut problem)?;
        Ok((Exercise { kind, file, points: POINTS, problem }, sheet))
    }
}

/// A name that is safe on any file system, and that no other student has even where case is ignored.
fn fresh_folder(name: &str, taken: &mut HashSet<String>) -> String {
    let safe = |c: char| if c.is_alphanumeric() || "@.-_".contains(c) { c } else { '_' };
    let plain: String = name.chars().take(60).map(safe).collect();
    let plain = match plain.trim_matches(['.', '-']) {
        "" => "student",
        trimmed => trimmed,
    };
    let mut names = std::iter::once(plain.to_owned()).chain((2..).map(|n| format!("{plain}-{n}")));
    names.find(|name| taken.insert(name.to_lowercase())).unwrap_or_default()
}
