//! Saved failures: a JSON file each, holding the whole case and not just a seed.

use std::path::{Path, PathBuf};
use std::{fs, io};

use serde_json::Value;

use super::Counterexample;
use super::examiner::Target;
use crate::base::{InputError, decode, json, quoted};
use crate::language::{Claims, Generator, TestCase};

const FORMAT: &str = "juicio-failure";
const VERSION: u64 = 1;

pub(super) fn save<C: TestCase>(
    folder: &Path,
    failure: &Counterexample<C>,
    target: &Target<C>,
) -> io::Result<PathBuf> {
    let header = [
        ("format", FORMAT.into()),
        ("version", VERSION.into()),
        ("lang", C::Claim::LANGUAGE.into()),
    ];
    let role = target.role().map(|role| ("role", role.name().into()));
    let stored = json::object(header.into_iter().chain(role).chain(failure.fields()));
    let name = format!(
        "{}-{}-{:016x}.json",
        C::Claim::LANGUAGE,
        failure.law,
        fingerprint(&failure.case.to_string())
    );

    // Shards may share the folder, so a file appears whole or not at all.
    fs::create_dir_all(folder)?;
    let (file, partial) =
        (folder.join(&name), folder.join(format!("{name}.{}.partial", std::process::id())));
    fs::write(&partial, format!("{stored}\n"))?;
    fs::rename(partial, &file)?;
    Ok(file)
}

/// FNV-1a, which gives one case one file name on every platform.
pub(crate) fn fingerprint(text: &str) -> u64 {
    text.bytes().fold(0xcbf2_9ce4_8422_2325, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
    })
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
    let contents = || {
        let bytes = fs::read(file).map_err(|error| InputError::new(error.to_string()))?;
        let stored = json::parse(&decode(&bytes)?.text)?;
        json::check_format(&stored, FORMAT, VERSION)?;
        read(&stored)
    };
    contents().map_err(|error| error.in_file(file.display().to_string()))
}

/// The saved cases that this campaign could have generated for one of its checks.
pub(super) fn load_all<C: TestCase>(
    folder: &Path,
    target: &Target<C>,
    generator: &Generator,
) -> Result<Vec<C>, InputError> {
    let unreadable =
        |error: io::Error| InputError::new(error.to_string()).in_file(folder.display().to_string());
    let mut files = match fs::read_dir(folder) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(Vec::new()),
        entries => entries
            .and_then(|entries| {
                entries.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()
            })
            .map_err(unreadable)?,
    };
    files.retain(|file| file.extension().is_some_and(|extension| extension == "json"));
    files.sort();
    let mut cases = Vec::new();
    for file in files {
        cases.extend(open(&file, |stored| {
            let is_ours = stored["lang"] == C::Claim::LANGUAGE
                && target.checks().iter().any(|check| stored["law"] == *check);
            Ok(is_ours
                .then(|| C::from_json(stored))
                .transpose()?
                .filter(|case| case.suits(generator)))
        })?);
    }
    Ok(cases)
}

pub(super) fn load_for_replay<C: TestCase>(
    file: &Path,
    target: &Target<C>,
) -> Result<C, InputError> {
    open(file, |stored| {
        if json::field(stored, "lang", json::string)? != C::Claim::LANGUAGE {
            return Err(json::expected(
                &format!("a failure of {}", C::Claim::LANGUAGE),
                &stored["lang"],
            ));
        }
        // Our own laws hold of it, and saying so would read as "fixed".
        if let Some(role) = stored["role"].as_str().filter(|_| target.role().is_none()) {
            let role = quoted(role);
            return Err(InputError::new(format!(
                "this is the failure of an implementation in the role {role}; name it with --against and --role"
            )));
        }
        C::from_json(stored)
    })
}
