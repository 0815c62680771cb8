//! Setting a lab: from a class and some kinds of exercise to its files.

use std::collections::HashSet;

use super::task::Sheet;
use super::{Exercise, HANDOUTS, KEY, Kind, Lab, Problem, Student};
use crate::base::{InputError, bail, files, quoted};
use crate::languages::interface::Dice;

const POINTS: f64 = 10.0;
const SOLUTIONS: &str = "solutions";
const README: &str = include_str!("assets/handout.txt");

/// Each with its path under the lab's folder, and its text.
type Files = Vec<(String, String)>;

pub(crate) struct Syllabus {
    pub(crate) seed: u64,
    pub(crate) students: Vec<String>,
    /// Each with a program for the whole class, or else with one invented for each student.
    pub(crate) exercises: Vec<(&'static Kind, Option<Problem>)>,
    /// What runs a student's pass, in place of Python.
    pub(crate) pass_command: Option<String>,
}

impl Syllabus {
    /// The lab, and the files of each student who is not among those `enrolled` in it already.
    pub(crate) fn carry_out(&self, enrolled: Vec<Student>) -> Result<(Lab, Files), InputError> {
        enrolled.iter().try_for_each(|student| self.check_same_exercises(student))?;
        let mut folders = enrolled.iter().map(|student| student.folder.to_lowercase()).collect();
        let (mut students, mut files, mut names) = (enrolled, Vec::new(), HashSet::new());
        for name in &self.students {
            if !names.insert(name) {
                bail!("the class has {} twice", quoted(name));
            } else if students.iter().any(|student| student.name == *name) {
                continue;
            }
            let folder = fresh_folder(name, &mut folders);
            let mut exercises = Vec::new();
            for position in 0..self.exercises.len() {
                let (exercise, Sheet { blank, solution }) = self.exercise(name, position)?;
                files.push((format!("{HANDOUTS}/{folder}/{}", exercise.file), blank));
                files.push((format!("{SOLUTIONS}/{folder}/{}", exercise.file), solution));
                // The teacher may have changed the points.
                let points =
                    students.first().map_or(POINTS, |first| first.exercises[position].points);
                exercises.push(Exercise { points, ..exercise });
            }
            let student = Student { name: name.clone(), folder: folder.clone(), exercises };
            let own = Lab { students: vec![student.clone()], is_handout: true, seed: None };
            files.push((format!("{HANDOUTS}/{folder}/{KEY}"), own.to_json()));
            files.push((format!("{HANDOUTS}/{folder}/README.txt"), README.to_owned()));
            students.push(student);
        }
        Ok((Lab { students, is_handout: false, seed: Some(self.seed) }, files))
    }

    fn check_same_exercises(&self, student: &Student) -> Result<(), InputError> {
        let mut planned = Vec::new();
        for position in 0..self.exercises.len() {
            planned.push(self.exercise(&student.name, position)?.0.to_json());
        }
        let unweighted = |set: &Exercise| Exercise { points: POINTS, ..set.clone() }.to_json();
        if !student.exercises.iter().map(unweighted).eq(planned) {
            bail!(
                "a lab is there already, in which {} has other exercises. To add a student, give the \
                 flags that set it. `--force` sets a new lab over it, and blanks the handouts",
                quoted(&student.name)
            );
        }
        Ok(())
    }

    /// It depends on the student's name and not on the class, so that a late arrival changes nobody's.
    fn exercise(&self, student: &str, position: usize) -> Result<(Exercise, Sheet), InputError> {
        let (kind, given) = &self.exercises[position];
        let dice = &mut Dice::new(self.seed, files::fingerprint(&format!("{position} {student}")));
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

/// A name that is safe on any file system, and that no other student has.
fn fresh_folder(name: &str, taken: &mut HashSet<String>) -> String {
    let safe = |c: char| if c.is_alphanumeric() || "@.-_".contains(c) { c } else { '_' };
    let plain: String = name.chars().take(60).map(safe).collect();
    let plain = match plain.trim_matches(['.', '-']) {
        "" => "student",
        trimmed => trimmed,
    };
    files::fresh_name(plain, '-', taken)
}
