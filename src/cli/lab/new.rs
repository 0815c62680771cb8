//! `juicio lab new`

use std::path::{Path, PathBuf};

use crate::base::{bail, counted, files, json};
use crate::cli::campaign::fresh_seed;
use crate::cli::help::examples;
use crate::cli::input::{PROGRAM_LIMIT, read_file};
use crate::cli::output::{self, Done, Failure};
use crate::cli::values::{self, pair};
use crate::course::lab::{KEY, Kind, Lab, Problem, Syllabus};
use crate::oracle::{Role, Target};
use crate::{imp, languages};

#[derive(clap::Args)]
#[command(after_help = examples(&[
    ("Invent exercises for each student", "juicio lab new week3 --student ana --student ben --kind big-step,scopes"),
    ("Set a program of your own", "juicio lab new week4 --program divergence=examples/cycle.imp"),
]))]
pub(in crate::cli) struct Args {
    /// Where to write the lab; one that is there gains the new students
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// A file with a student's name or address on each line
    #[arg(long, value_name = "FILE")]
    students: Option<PathBuf>,
    /// A student; repeatable [default: one, named student]
    #[arg(long, value_name = "NAME")]
    student: Vec<String>,
    /// Invent exercises of these kinds [default: one of each, unless there is a --program]
    #[arg(long, value_name = "KIND", value_delimiter = ',', value_parser = values::offering::<String>(Kind::ALL.iter().map(|kind| kind.name)))]
    kind: Vec<String>,
    /// Set everyone an exercise on a program of your own; repeatable
    #[arg(long, value_name = "KIND=FILE", value_parser = pair)]
    program: Vec<(String, String)>,
    /// The seed of the exercises [default: that of a lab that is there, or a new one]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// What runs a student's pass, in their folder [default: python3 on its file]
    #[arg(long, value_name = "CMD")]
    pass_command: Option<String>,
    /// Set a new lab over one that is there, replacing even filled-in handouts
    #[arg(long)]
    force: bool,
    /// Print one JSON value
    #[arg(long)]
    json: bool,
}

impl Args {
    pub(super) fn execute(&self) -> Done {
        let kinds: Vec<_> = match self.kind.is_empty() && self.program.is_empty() {
            true => Kind::ALL.iter().collect(),
            false => self.kind.iter().map(|name| Kind::named(name)).collect::<Result<_, _>>()?,
        };
        let mut exercises = Vec::from_iter(kinds.into_iter().map(|kind| (kind, None)));
        for (kind, file) in &self.program {
            exercises.push(own_exercise(kind, Path::new(file))?);
        }
        if let Some(command) = &self.pass_command {
            // A malformed command is refused now, and not when the lab is graded.
            Target::command(&imp::LANGUAGE, command, Role::Optimizer)?;
        }
        let key = self.folder.join(KEY);
        let existing = (key.exists() && !self.force).then(|| Lab::open(&key)).transpose()?;
        let (old_seed, enrolled) = existing.map(|lab| (lab.seed, lab.students)).unwrap_or_default();
        let plan = Syllabus {
            seed: self.seed.or(old_seed).unwrap_or_else(fresh_seed),
            students: self.class()?,
            exercises,
            pass_command: self.pass_command.clone(),
        };
        let (lab, written) = plan.carry_out(enrolled)?;
        files::write_all(&self.folder, &written, self.force)?;
        files::write(&key, &lab.to_json())?;
        let (folder, seed) = (files::shown(&self.folder), plan.seed);
        let (exercises, students) =
            (counted(plan.exercises.len(), "exercise"), counted(lab.students.len(), "student"));
        let names = Vec::from_iter(written.iter().map(|(name, _)| name.as_str()).chain([KEY]));
        let text = format!(
            "{folder}: {students} with {exercises} each, from seed {seed}\n\
             Give each student their folder of {folder}/handouts, and keep the rest."
        );
        output::succeed(self.json, json::object! { "seed": seed, "files": names }, text)
    }

    fn class(&self) -> Result<Vec<String>, Failure> {
        let roster =
            self.students.as_ref().map(|file| read_file(file, PROGRAM_LIMIT)).transpose()?;
        let mut names = Vec::from_iter(roster.as_ref().map_or("", |(_, text)| text).lines());
        names.extend(self.student.iter().map(String::as_str));
        let names = names.into_iter().map(str::trim).filter(|name| !name.is_empty());
        match (names.map(str::to_owned).collect::<Vec<_>>(), &roster) {
            (names, _) if !names.is_empty() => Ok(names),
            (_, Some((file, _))) => bail!("{file} names no student"),
            (_, None) => Ok(vec!["student".to_owned()]),
        }
    }
}

fn own_exercise(kind: &str, path: &Path) -> Result<(&'static Kind, Option<Problem>), Failure> {
    let (kind, (file, text)) = (Kind::named(kind)?, read_file(path, PROGRAM_LIMIT)?);
    let language = languages::of_source(&file)
        .ok_or_else(|| Failure(format!("the name {file} does not say its language")))?;
    Ok((kind, Some(kind.problem_of(language, &text).map_err(|error| error.in_file(file))?)))
}
