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
    let language = plan.language.name();
    let stored = json::object! {
        "format": FORMAT,
        "version": VERSION,
        "lang": language,
        "role": plan.target.role().map(|role| role.name()),
        ..failure.fields()
    };
    let print = files::fingerprint(&failure.case.to_string());
    let name = format!("{language}-{}-{print:016x}.json", failure.law);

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
    let check = |_| json::check_format(stored, FORMAT, VERSION);
    Ok(stored.get("format").map(check).transpose()?.is_some())
}

fn failed_a_check_of(plan: &Plan, stored: &Value) -> bool {
    plan.target.checks().iter().any(|check| stored["law"] == *check)
}

/// The saved cases that failed one of the target's checks.
pub(super) fn load_all(plan: &Plan) -> Result<Vec<SharedCase>, InputError> {
    let folder = plan.failures.as_deref().filter(|folder| folder.exists());
    let saved = folder.map_or(Ok(Vec::new()), files::children)?;
    let mut cases = Vec::new();
    for file in saved.iter().filter(|file| file.extension().is_some_and(|end| end == "json")) {
        cases.extend(files::read_stored(file, (FORMAT, VERSION), |stored| {
            let is_ours = stored["lang"] == plan.language.name() && failed_a_check_of(plan, stored);
            is_ours.then(|| plan.language.cases.restore(stored)).transpose()
        })?);
    }
    Ok(cases)
}

pub(super) fn load_for_replay(file: &Path, plan: &Plan) -> Result<SharedCase, InputError> {
    files::read_stored(file, (FORMAT, VERSION), |stored| {
        let language = plan.language.name();
        if json::field(stored, "lang", json::string)? != language {
            return Err(json::expected(&format!("a failure of {language}"), &stored["lang"]));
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
