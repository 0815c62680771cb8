//! `lab.json`: who has which exercises.

use std::path::Path;

use serde_json::Value;

use super::{Exercise, Kind, Lab, Problem, Student};
use crate::base::{InputError, files, json, quoted};
use crate::languages;
use crate::languages::interface::Setting;

const FORMAT: &str = "juicio-lab";
const VERSION: u64 = 1;

impl Lab {
    pub(crate) fn open(file: &Path) -> Result<Lab, InputError> {
        files::read_stored(file, (FORMAT, VERSION), |stored| {
            let students = json::field(stored, "students", |all| json::elements(all, student))?;
            let seed = optional(stored, "seed", count)?;
            Ok(Lab { students, is_handout: stored["handout"] == true, seed })
        })
    }

    pub(crate) fn to_json(&self) -> String {
        let student = |Student { name, folder, exercises }: &Student| {
            json::object! {
                "name": name.as_str(),
                "folder": folder.as_str(),
                "exercises": Value::from_iter(exercises.iter().map(Exercise::to_json)),
            }
        };
        let lab = json::object! {
            "format": FORMAT,
            "version": VERSION,
            "handout": self.is_handout,
            "seed": self.seed,
            "students": Value::from_iter(self.students.iter().map(student)),
        };
        format!("{lab:#}\n")
    }
}

impl Exercise {
    pub(super) fn to_json(&self) -> Value {
        let Problem { language, source, setting, registers, command, seed } = &self.problem;
        json::object! {
            "kind": self.kind.name,
            "file": self.file.as_str(),
            "points": self.points,
            "lang": language.name(),
            "source": source.as_str(),
            "numbers": setting.numbers.map(|numbers| numbers.name()),
            "scope": setting.scoping.map(|scoping| scoping.name()),
            "state": Value::from_iter(setting.set.clone()),
            "live": setting.live.clone(),
            "registers": (*registers > 0).then_some(*registers),
            "command": (!command.is_empty()).then_some(command.as_str()),
            "seed": (!command.is_empty()).then_some(*seed),
        }
    }
}

fn text(value: &Value) -> Result<String, InputError> {
    json::string(value).map(str::to_owned)
}

/// A name that stays inside its folder.
fn file_name(value: &Value) -> Result<String, InputError> {
    let name = text(value)?;
    if name.is_empty() || name.starts_with('.') || name.contains(['/', '\\', ':']) {
        return Err(json::expected("the name of a file or a folder", value));
    }
    Ok(name)
}

fn count(value: &Value) -> Result<u64, InputError> {
    value.as_u64().ok_or_else(|| json::expected("a whole number", value))
}

fn optional<'a, T>(
    object: &'a Value,
    name: &str,
    read: impl FnOnce(&'a Value) -> Result<T, InputError>,
) -> Result<Option<T>, InputError> {
    object.get(name).map(|_| json::field(object, name, read)).transpose()
}

fn student(stored: &Value) -> Result<Student, InputError> {
    let name = json::field(stored, "name", text)?;
    let exercises = json::field(stored, "exercises", |all| json::elements(all, exercise));
    Ok(Student {
        folder: json::field(stored, "folder", file_name)?,
        exercises: exercises.map_err(|error| error.within(quoted(&name)))?,
        name,
    })
}

fn exercise(stored: &Value) -> Result<Exercise, InputError> {
    let state = |state: &Value| {
        let bindings = state.as_object().ok_or_else(|| json::expected("a state", state))?;
        bindings.iter().map(|(name, value)| Ok((name.clone(), text(value)?))).collect()
    };
    let points = |points: &Value| {
        let number = points.as_f64().filter(|n| (0.0..=1e6).contains(n));
        number.ok_or_else(|| json::expected("a number from 0 to a million", points))
    };
    let setting = Setting {
        numbers: optional(stored, "numbers", |name| json::string(name)?.parse())?,
        scoping: optional(stored, "scope", |name| json::string(name)?.parse())?,
        set: optional(stored, "state", state)?.unwrap_or_default(),
        live: optional(stored, "live", |live| json::elements(live, text))?,
    };
    let problem = Problem {
        language: json::field(stored, "lang", |name| {
            languages::named(json::string(name)?, &languages::with_files())
        })?,
        source: json::field(stored, "source", text)?,
        setting,
        registers: optional(stored, "registers", count)?.unwrap_or(0) as usize,
        command: optional(stored, "command", text)?.unwrap_or_default(),
        seed: optional(stored, "seed", count)?.unwrap_or(0),
    };
    let kind = json::field(stored, "kind", |name| Kind::named(json::string(name)?))?;
    kind.admits(problem.language)?;
    let file = json::field(stored, "file", file_name)?;
    Ok(Exercise { kind, file, points: json::field(stored, "points", points)?, problem })
}
