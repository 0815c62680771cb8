//! `lab.json`: who has which exercises.

use std::path::Path;

use serde_json::Value;

use super::kinds::Kind;
use super::{Exercise, Lab, Problem, Student};
use crate::base::{InputError, files, json};
use crate::languages;
use crate::languages::interface::Setting;

const FORMAT: &str = "juicio-lab";
const VERSION: u64 = 1;

impl Lab {
    pub(crate) fn open(file: &Path) -> Result<Lab, InputError> {
        let text = files::read(file)?;
        let read = || {
            let stored = json::parse(&text)?;
            json::check_format(&stored, FORMAT, VERSION)?;
            let students = json::field(&stored, "students", |all| json::elements(all, student))?;
            let seed = optional(&stored, "seed", count)?;
            Ok(Lab { students, is_handout: stored["handout"] == true, seed })
        };
        read().map_err(|error: InputError| error.in_file(files::shown(file)))
    }

    pub(crate) fn to_json(&self) -> String {
        let student = |Student { name, folder, exercises }: &Student| {
            json::object([
                ("name", name.as_str().into()),
                ("folder", folder.as_str().into()),
                ("exercises", exercises.iter().map(Exercise::to_json).collect()),
            ])
        };
        let header = [
            ("format", FORMAT.into()),
            ("version", VERSION.into()),
            ("handout", self.is_handout.into()),
        ];
        let seed = self.seed.map(|seed| ("seed", seed.into()));
        let students = ("students", self.students.iter().map(student).collect());
        let lab = json::object(header.into_iter().chain(seed).chain([students]));
        format!("{lab:#}\n")
    }
}

impl Exercise {
    pub(super) fn to_json(&self) -> Value {
        let Problem { language, source, setting, registers, command, seed } = &self.problem;
        let state = setting.set.iter().map(|(name, value)| (&**name, value.as_str().into()));
        let fields = [
            ("kind", Some(self.kind.name.into())),
            ("file", Some(self.file.as_str().into())),
            ("points", Some(self.points.into())),
            ("lang", Some(language.name().into())),
            ("source", Some(source.as_str().into())),
            ("numbers", setting.numbers.map(|numbers| numbers.to_string().into())),
            ("scope", setting.scoping.map(|scoping| scoping.name().into())),
            ("state", Some(json::object(state))),
            ("live", setting.live.clone().map(Value::from)),
            ("registers", (*registers > 0).then(|| (*registers).into())),
            ("command", (!command.is_empty()).then(|| command.as_str().into())),
            ("seed", (!command.is_empty()).then(|| (*seed).into())),
        ];
        json::object(fields.into_iter().filter_map(|(name, value)| Some((name, value?))))
    }
}

fn text(value: &Value) -> Result<String, InputError> {
    json::string(value).map(str::to_owned)
}

/// A name that stays inside its folder.
fn file_name(value: &Value) -> Result<String, InputError> {
    let is_plain = |name: &String| {
        !name.is_empty() && !name.starts_with('.') && !name.contains(['/', '\\', ':'])
    };
    Some(text(value)?)
        .filter(is_plain)
        .ok_or_else(|| json::expected("the name of a file or a folder", value))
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
        exercises: exercises.map_err(|error| error.within(crate::base::quoted(&name)))?,
        name,
    })
}

fn exercise(stored: &Value) -> Result<Exercise, InputError> {
    let state = |state: &Value| {
        let bindings = state.as_object().ok_or_else(|| json::expected("a state", state))?;
        bindings.iter().map(|(name, value)| Ok((name.clone(), text(value)?))).collect()
    };
    let points = |points: &Value| {
        points
            .as_f64()
            .filter(|n| (0.0..=1e6).contains(n))
            .ok_or_else(|| json::expected("a number from 0 to a million", points))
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
    Ok(Exercise {
        kind,
        file: json::field(stored, "file", file_name)?,
        points: json::field(stored, "points", points)?,
        problem,
    })
}
