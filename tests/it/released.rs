//! What each release wrote still opens, and what its command offered is still there.
//! See `docs/promises.md`.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use juicio::stored::{self, Storable};
use juicio::{expr, hoare, imp, miniml, peal, while_lang};
use pretty_assertions::assert_eq;
use serde_json::Value;
use tempfile::TempDir;

use crate::support::{ROOT, juicio, juicio_in};

fn children(folder: &Path) -> Vec<PathBuf> {
    let mut paths = Vec::from_iter(fs::read_dir(folder).unwrap().map(|file| file.unwrap().path()));
    paths.sort();
    assert!(!paths.is_empty(), "{} is empty", folder.display());
    paths
}

/// The folders of `tests/data` that are named for a version.
fn releases() -> Vec<PathBuf> {
    let mut folders = children(&Path::new(ROOT).join("tests/data"));
    folders.retain(|folder| folder.file_name().unwrap().as_encoded_bytes()[0].is_ascii_digit());
    assert!(!folders.is_empty());
    folders
}

fn read(file: &Path) -> String {
    fs::read_to_string(file).unwrap()
}

fn parse(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

fn quoted(path: &Path) -> String {
    shell_words::quote(path.to_str().unwrap()).into_owned()
}

/// Today's JSON has every key of the released, with the same value unless the key is one of `free`.
fn assert_keeps(released: &Value, today: &Value, free: &[&str], place: &str) {
    match (released, today) {
        (Value::Object(released), Value::Object(today)) => {
            for (key, value) in released {
                let place = format!("{place}.{key}");
                let kept = today.get(key).unwrap_or_else(|| panic!("{place} is gone"));
                if !free.contains(&key.as_str()) {
                    assert_keeps(value, kept, free, &place);
                }
            }
        }
        (Value::Array(released), Value::Array(today)) if released.len() == today.len() => {
            for (value, kept) in released.iter().zip(today) {
                assert_keeps(value, kept, free, &format!("{place}[]"));
            }
        }
        _ => assert_eq!(released, today, "{place}"),
    }
}

/// The path of each part of a JSON value, with its type.
fn shape(value: &Value, place: &str) -> Vec<String> {
    let mut parts = Vec::new();
    let kind = match value {
        Value::Null => "null",
        Value::Bool(_) => "boolean",
        Value::Number(_) => "number",
        Value::String(_) => "string",
        Value::Array(elements) => {
            elements.iter().for_each(|part| parts.extend(shape(part, &format!("{place}[]"))));
            "array"
        }
        Value::Object(fields) => {
            fields
                .iter()
                .for_each(|(key, part)| parts.extend(shape(part, &format!("{place}.{key}"))));
            "object"
        }
    };
    parts.push(format!("{place}: {kind}"));
    parts
}

/// A derivation that has been read: its steps in full, and what each writer makes of it.
struct Opened {
    steps: BTreeSet<String>,
    text: String,
    json: String,
}

fn open_as<S: Storable>(file: &str) -> Opened {
    let stored::Stored { derivation, numbers, .. } = stored::read::<S>(file).unwrap();
    let (mut text, mut json) = (Vec::new(), Vec::new());
    stored::write_text(&derivation, numbers, &mut text).unwrap();
    stored::write_json(&derivation, numbers, &mut json).unwrap();
    let steps = derivation
        .nodes()
        .map(|(_, node)| format!("{} by {}", node.conclusion.statement(), node.rule));
    let [text, json] = [text, json].map(|bytes| String::from_utf8(bytes).unwrap());
    Opened { steps: steps.collect(), text, json }
}

fn open(file: &Path) -> Opened {
    juicio(&format!("verify {} --solver none", quoted(file)), "").exits(0);
    let file = read(file);
    match stored::language(&file).unwrap().as_str() {
        "expr" => open_as::<expr::Claim>(&file),
        "hoare" => open_as::<hoare::Claim>(&file),
        "imp" => open_as::<imp::Claim>(&file),
        "miniml" => open_as::<miniml::Claim>(&file),
        "peal" => open_as::<peal::Claim>(&file),
        "while" => open_as::<while_lang::Claim>(&file),
        other => panic!("no language is called {other}"),
    }
}

/// Each is there in both formats. The text does not keep the order of the nodes, by which the
/// abbreviations are numbered, so only the JSON gives the same bytes again.
#[test]
fn derivations_verify_and_are_written_again_as_they_were() {
    let files = releases().into_iter().flat_map(|release| children(&release.join("derivations")));
    for json in files.filter(|file| file.extension().unwrap() == "json") {
        let (text, name) = (json.with_extension("txt"), json.display());
        let opened = open(&json);
        assert_eq!(read(&json), opened.json, "{name}");
        assert_eq!(read(&text), opened.text, "{name}");
        assert_eq!(open(&text).steps, opened.steps, "{name}");
    }
}

/// The request has the whole case, so this checks the protocol as well.
#[test]
#[cfg(unix)]
fn saved_failures_replay_as_the_same_requests() {
    for release in releases() {
        let (files, requests) =
            (children(&release.join("failures")), read(&release.join("requests.jsonl")));
        assert_eq!(files.len(), requests.lines().count());
        for (file, request) in files.iter().zip(requests.lines()) {
            let (failure, folder, file) =
                (parse(&read(file)), TempDir::new().unwrap(), quoted(file));
            let (language, role) = (&failure["lang"], &failure["role"]);
            let listener = r#"--against "sh -c 'head -n 1 >> requests'" --timeout 1m"#;
            let replay = format!("test {language} --replay {file} --role {role} {listener}");
            juicio_in(&folder, &replay, "").exits(1);
            let heard = read(&folder.path().join("requests"));
            assert_keeps(&parse(request), &parse(heard.lines().next().unwrap()), &["fuel"], &file);
        }
    }
}

#[test]
fn corpus_cases_are_read_whole_and_pass() {
    for release in releases() {
        let listed = juicio_in(&release, "corpus list --dir corpus --json", "").exits(0).json();
        assert_keeps(&parse(&read(&release.join("corpus.json"))), &listed, &["reason"], "corpus");
        let report = juicio_in(&release, "corpus run --dir corpus --json", "").exits(0).json();
        assert_eq!(report["passed"], listed["cases"].as_array().unwrap().len());
    }
}

fn assert_same_marks(lab: &str) {
    for lab in releases().iter().map(|release| release.join(lab)) {
        for work in ["handouts", "solutions"] {
            let released = parse(&read(&lab.join(format!("marks-of-{work}.json"))));
            let today = juicio_in(&lab, &format!("lab grade . {work} --json"), "").json();
            assert_keeps(&released, &today, &["feedback"], work);
        }
    }
}

/// The command for its `pass` is `cat`.
#[test]
#[cfg(unix)]
fn a_lab_of_every_kind_gets_the_same_marks() {
    assert_same_marks("lab");
}

#[test]
#[ignore = "needs python3"]
fn so_does_a_pass_in_python() {
    assert_same_marks("lab-python");
}

/// A line is a command, then perhaps a flag, and then the values to try it with.
#[test]
fn every_flag_and_offered_value_is_still_accepted() {
    for release in releases() {
        for line in read(&release.join("flags.txt")).lines() {
            let words = Vec::from_iter(line.split(' '));
            let flag = words.iter().position(|word| word.starts_with('-'));
            let (start, values) = words.split_at(flag.map_or(words.len(), |flag| flag + 1));
            for value in if values.is_empty() { &[""] } else { values } {
                // What comes before `--help` is parsed first.
                let ran = juicio(&format!("{} {value} --help", start.join(" ")), "");
                assert_eq!(ran.status, 0, "{line}\n{}", ran.stderr);
                let is_offered = |word| word == *value;
                let mut words = ran.stdout.split([' ', ',', ':', ']', '\n']);
                assert!(values.len() < 2 || words.any(is_offered), "{line}: {value} is gone");
            }
        }
    }
}

#[test]
#[cfg(unix)]
fn commands_keep_their_status_and_the_keys_of_their_json() {
    for release in releases() {
        for line in read(&release.join("commands.jsonl")).lines() {
            let (released, folder) = (parse(line), TempDir::new().unwrap());
            let arguments = released["arguments"].as_str().unwrap();
            let arguments = arguments.replace("$TMP", &quoted(folder.path()));
            let ran = juicio_in(&release, &arguments, released["input"].as_str().unwrap_or(""));
            assert_eq!(released["status"], ran.status, "juicio {arguments}\n{}", ran.stderr);
            let Some(output) = released.get("output") else { continue };
            let today = shape(&ran.json(), "");
            for part in shape(output, "") {
                assert!(today.contains(&part), "juicio {arguments} no longer prints {part}");
            }
        }
    }
}
