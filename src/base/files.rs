//! Naming, reading and writing folders of text files, with errors that name the file.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::{fs, io};

use serde_json::Value;

use super::{InputError, decode, json, printable};

/// The most bytes of one file in a folder.
const MAX_BYTES: u64 = 64 << 20;

pub(crate) fn shown(path: &Path) -> String {
    printable(&path.display().to_string())
}

/// FNV-1a, which is the same on every platform. Names of files and students' exercises depend on it.
pub(crate) fn fingerprint(text: &str) -> u64 {
    text.bytes().fold(0xcbf2_9ce4_8422_2325, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
    })
}

/// Takes `name`, with a number after it if it is taken already, even where case is ignored.
pub(crate) fn fresh_name(name: &str, separator: char, taken: &mut HashSet<String>) -> String {
    let numbered = (2..).map(|n| format!("{name}{separator}{n}"));
    let mut names = std::iter::once(name.to_owned()).chain(numbered);
    names.find(|name| taken.insert(name.to_lowercase())).unwrap_or_default()
}

fn cannot(verb: &str, path: &Path, why: impl std::fmt::Display) -> InputError {
    InputError::new(format!("cannot {verb} {}: {why}", shown(path)))
}

/// The text of a regular file. A pipe or a device could keep a reader waiting for ever.
pub(crate) fn read(file: &Path) -> Result<String, InputError> {
    match fs::metadata(file).map_err(|error| cannot("read", file, error))? {
        found if !found.is_file() => return Err(cannot("read", file, "it is not a regular file")),
        found if found.len() > MAX_BYTES => return Err(cannot("read", file, "it is over 64 MiB")),
        _ => {}
    }
    let bytes = fs::read(file).map_err(|error| cannot("read", file, error))?;
    Ok(decode(&bytes).map_err(|error| error.in_file(shown(file)))?.text)
}

/// Reads a file of JSON with `contents`, if it is in this format and no newer than this version.
pub(crate) fn read_stored<T>(
    file: &Path,
    (format, version): (&str, u64),
    contents: impl FnOnce(&Value) -> Result<T, InputError>,
) -> Result<T, InputError> {
    let stored = json::parse(&read(file)?);
    let checked = stored.and_then(|it| json::check_format(&it, format, version).map(|()| it));
    checked.and_then(|stored| contents(&stored)).map_err(|error| error.in_file(shown(file)))
}

/// What is directly in a folder and not hidden, in order.
pub(crate) fn children(folder: &Path) -> Result<Vec<PathBuf>, InputError> {
    let paths = fs::read_dir(folder)
        .and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>());
    let mut paths = paths.map_err(|error| cannot("read", folder, error))?;
    paths.retain(|path| !path.file_name().unwrap_or_default().to_string_lossy().starts_with('.'));
    paths.sort();
    Ok(paths)
}

/// Writes a file, and makes its folder if need be.
pub(crate) fn write(file: &Path, text: &str) -> Result<(), InputError> {
    let folder = file.parent().map_or(Ok(()), fs::create_dir_all);
    folder.and_then(|()| fs::write(file, text)).map_err(|error| cannot("write", file, error))
}

/// Writes files, each given by its path under `folder` and its text. Unless `overwrite`, it writes
/// none if one would replace something else.
pub(crate) fn write_all(
    folder: &Path,
    files: &[(String, String)],
    overwrite: bool,
) -> Result<(), InputError> {
    let would_replace = |(name, text): &&(String, String)| {
        let file = folder.join(name);
        file.exists() && read(&file).as_ref() != Ok(text)
    };
    if !overwrite && let Some((name, _)) = files.iter().find(would_replace) {
        let why = "a different file is there, which `--force` replaces";
        return Err(cannot("write", &folder.join(name), why));
    }
    files.iter().try_for_each(|(name, text)| write(&folder.join(name), text))
}
