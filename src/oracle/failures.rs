//! Saved failures: a JSON file each, holding the whole case and not just a seed.

use std::path::{Path, PathBuf};
use std::{fs, io};

use serde_json::Value;

use super::counterexample::Counterexample;
use super::plan::Plan;
use crate::base::{InputError, files, json, quoted};
use crate::languages::interface::SharedCase;

const FORMAT: &str = "juicio-failure";
const VERSION: u64 = 1;

pub(super) fn save(
    folder: &Path,
    failure: &Counterexample<SharedCase>,
    plan: &Plan,
) -> io::Result<PathBuf> {
    let header = [
        ("format", FORMAT.into()),
        ("version", VERSION.into()),
        ("lang", plan.language.name().into()),
    ];
    let role = plan.target.role().map(|role| ("role", role.name().into()));
    let stored = json::object(header.into_iter().chain(role).chain(failure.fields()));
    let name = format!(
        "{}-{}-{:016x}.json",
        plan.language.name(),
        failure.law,
        files::fingerprint(&failure.case.to_string())
    );

    // Shards may share the folder, so a file appears whole or not at all.
    fs::create_dir_all(folder)?;
    let (file, partial) =
        (folder.join(&name), folder.join(format!("{name}.{}.partial", std::process::id())));
    fs::write(&partial, format!("{stored}\n"))?;
    fs::rename(partial, &file)?;
    Ok(file)
}

/// Whether this says that it is a saved failure. It is an error if its version is too new.
pub(crate) fn is_saved_failure(stored: &Value) -> Result<bool, InputError> {
    stored
        .get("format")
        .map(|_| json::check_format(stored, FORMAT, VERSION))
        .transpose()
        .map(|checked| checked.is_some())
}

/// Reads a saved failure and hands it to `read`.
fn open<T>(
    file: &Path,
    read: impl FnOnce(&Value) -> Result<T, InputError>,
) -> Result<T, InputError> {
    let text = files::read(file)?;
    let contents = || {
        let stored = json::parse(&text)?;
        json::check_format(&stored, FORMAT, VERSION)?;
        read(&stored)
    };
    contents().map_err(|error| error.in_file(files::shown(file)))
}

fn failed_a_check_of(plan: &Plan, stored: &Value) -> bool {
    plan.target.checks().iter().any(|check| stored["law"] == *check)
}

/// The saved cases that failed one of the target's checks.
pub(super) fn load_all(folder: &Path, plan: &Plan) -> Result<Vec<SharedCase>, InputError> {
    let saved = if folder.exists() { files::children(folder)? } else { Vec::new() };
    let mut cases = Vec::new();
    for file in saved.iter().filter(|file| file.extension().is_some_and(|end| end == "json")) {
        cases.extend(open(file, |stored| {
            let is_ours = stored["lang"] == plan.language.name() && failed_a_check_of(plan, stored);
            is_ours.then(|| plan.language.cases.restore(stored)).transpose()
        })?);
    }
    Ok(cases)
}

pub(super) fn load_for_replay(file: &Path, plan: &Plan) -> Result<SharedCase, InputError> {
    open(file, |stored| {
        if json::field(stored, "lang", json::string)? != plan.language.name() {
            return Err(json::expected(
                &format!("a failure of {}", plan.language.name()),
                &stored["lang"],
            ));
        }
        // That another check holds of it would read as "fixed".
        if failed_a_check_of(plan, stored) {
            return plan.language.cases.restore(stored);
        }
        let check = quoted(json::field(stored, "law", json::string)?);
        Err(InputError::new(match stored.get("role") {
            Some(_) => format!(
                "this is the failure of an implementation in the role {check}; name it with --against and that --role"
            ),
            None => format!("this is a failure of the law {check}; name that with --law"),
        }))
    })
}
