//! `juicio lab grade`

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::Duration;

use crate::base::{bail, files, quoted};
use crate::cli::help::examples;
use crate::cli::input::extension;
use crate::cli::output::{Done, Failure, Status};
use crate::cli::{output, values};
use crate::course::lab::{Gradebook, HANDOUTS, KEY, Lab, Student, grade_all};

const NO_SANDBOX: &str = "The kind `pass` runs each student's program as you, with no sandbox. \
Grade it in a container, or under an account that has nothing to lose.";

#[derive(clap::Args)]
#[command(after_help = format!("{NO_SANDBOX}\n\n{}", examples(&[
    ("Set a lab", "juicio lab new week3 --student ana --student ben --kind big-step,scopes"),
    ("Mark one folder, as a student does; short of full marks it exits 1", "juicio lab grade week3/handouts/ana"),
    ("Mark a class, here on the solutions", "juicio lab grade week3 week3/solutions --csv marks.csv --feedback feedback"),
]).ansi()))]
pub(in crate::cli) struct Args {
    /// The lab's folder, or a student's own
    #[arg(value_name = "LAB", default_value = ".")]
    lab: PathBuf,
    /// A folder with a folder for each student; or with --student, that one's files [default: the handouts, where they lie]
    #[arg(value_name = "SUBMISSIONS")]
    submissions: Option<PathBuf>,
    /// Grade only this student, and print the feedback
    #[arg(long, value_name = "NAME")]
    student: Option<String>,
    /// Write the marks to this file, for a spreadsheet
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// Write each student's feedback.txt and Gradescope's results.json under this folder
    #[arg(long, value_name = "DIR")]
    feedback: Option<PathBuf>,
    /// For one submission, write Gradescope's results.json here
    #[arg(long, value_name = "FILE")]
    gradescope: Option<PathBuf>,
    /// How long checking one exercise may take
    #[arg(long, value_name = "TIME", default_value = "1m", value_parser = values::timeout)]
    timeout: Duration,
    /// How many students to grade at once [default: one a core]
    #[arg(long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// Print one JSON value
    #[arg(long)]
    json: bool,
}

impl Args {
    pub(super) fn execute(&self) -> Done {
        let key = self.key()?;
        let lab = Lab::open(&key)?;
        let home = key.parent().filter(|home| *home != Path::new("")).unwrap_or(Path::new("."));
        let submissions = self.submissions(&lab, home)?;
        if self.gradescope.is_some() && submissions.len() != 1 {
            bail!("--gradescope is for one submission; name it with --student, or use --feedback");
        }
        let keeps_marks =
            self.csv.is_some() || self.feedback.is_some() || self.gradescope.is_some();
        if lab.is_handout && keeps_marks {
            output::note(format_args!(
                "{} is a student's copy, which they may have edited; grade with the class's",
                files::shown(&key)
            ));
        }
        let is_self_check = lab.is_handout && !keeps_marks;
        if submissions.iter().any(|(student, _)| student.runs_programs()) && !is_self_check {
            output::note("this runs the students' programs, with no sandbox");
        }
        let jobs =
            self.jobs.or(std::thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get);
        let book = grade_all(&submissions, jobs, self.timeout)
            .map_err(|error| error.in_file(files::shown(&key)))?;
        match &book.0[..] {
            _ if self.json => output::print(book.json())?,
            [only] => output::print(only.feedback())?,
            _ => output::print(book.table())?,
        }
        self.write_files(&book)?;
        Ok(if book.has_full_marks() { Status::Holds } else { Status::Refuted })
    }

    /// The file that describes the lab.
    fn key(&self) -> Result<PathBuf, Failure> {
        let (inside, given) = (self.lab.join(KEY), files::shown(&self.lab));
        if self.lab.is_dir() && !inside.exists() {
            bail!("{given} has no {KEY}; name a lab's folder, or a student's own");
        } else if !self.lab.is_file() {
            return Ok(inside);
        } else if extension(&self.lab).is_some_and(|extension| extension != "json") {
            bail!("{given} is not a lab; name the folder that has {KEY}, and all of it is graded");
        }
        Ok(self.lab.clone())
    }

    /// Each student to grade, with the folder where their files should be.
    fn submissions<'a>(
        &self,
        lab: &'a Lab,
        home: &Path,
    ) -> Result<Vec<(&'a Student, PathBuf)>, Failure> {
        let students: Vec<&Student> = match &self.student {
            Some(name) => match lab.student(name) {
                Some(student) => vec![student],
                None => bail!("the lab has no student {}", quoted(name)),
            },
            None if lab.students.is_empty() => bail!("the lab has no students"),
            None => lab.students.iter().collect(),
        };
        let handouts = if lab.is_handout { home.to_owned() } else { home.join(HANDOUTS) };
        let root = self.submissions.clone().unwrap_or(handouts);
        let present = files::children(&root)?;
        let is_a_students =
            |folder: &Path| lab.students.iter().any(|student| folder.ends_with(&student.folder));
        if let [only] = students[..]
            && (only.has_files_in(&root) || !present.iter().any(|folder| is_a_students(folder)))
        {
            return Ok(vec![(only, root)]);
        }
        for stranger in present.iter().filter(|path| path.is_dir() && !is_a_students(path)) {
            let stranger = files::shown(stranger);
            output::note(format!("{stranger} is no student's folder, so it is not graded"));
        }
        Ok(students.into_iter().map(|student| (student, root.join(&student.folder))).collect())
    }

    fn write_files(&self, book: &Gradebook) -> Result<(), Failure> {
        self.csv.iter().try_for_each(|file| files::write(file, &book.csv()))?;
        for graded in &book.0 {
            let results = format!("{:#}\n", graded.gradescope());
            self.gradescope.iter().try_for_each(|file| files::write(file, &results))?;
            if let Some(folder) = self.feedback.as_ref().map(|folder| folder.join(&graded.folder)) {
                files::write(&folder.join("feedback.txt"), &(graded.feedback() + "\n"))?;
                files::write(&folder.join("results.json"), &results)?;
            }
        }
        Ok(())
    }
}
