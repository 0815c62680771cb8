//! The docs show real output: each `console` block is run, and must print what it shows.

use std::fs;
use std::path::Path;

use pretty_assertions::assert_eq;
use tempfile::TempDir;

use crate::support::{ROOT, juicio_in};

/// Each `$ juicio …` of a page, with the lines under it.
fn sessions(page: &Path) -> Vec<(String, String)> {
    let mut sessions = Vec::new();
    for block in fs::read_to_string(page).unwrap().split("```console").skip(1) {
        for session in block.split("```").next().unwrap().split("\n$ juicio ").skip(1) {
            let (command, shown) = session.split_once('\n').unwrap_or((session, ""));
            sessions.push((command.to_owned(), shown.trim_end().to_owned()));
        }
    }
    sessions
}

fn copy_folder(from: &Path, to: &Path) {
    fs::create_dir(to).unwrap();
    for entry in fs::read_dir(from)
        .unwrap()
        .map(Result::unwrap)
        .filter(|entry| entry.file_name() != "target")
    {
        match entry.path().is_dir() {
            true => copy_folder(&entry.path(), &to.join(entry.file_name())),
            false => _ = fs::copy(entry.path(), to.join(entry.file_name())).unwrap(),
        }
    }
}

/// Runs each page's sessions in order, in a new folder that has the examples.
fn replay(wanted: impl Fn(&str) -> bool) {
    let (root, mut count) = (Path::new(ROOT), 0);
    let pages = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    for page in pages.chain([root.join("README.md")]) {
        let folder = TempDir::new().unwrap();
        copy_folder(&root.join("examples"), &folder.path().join("examples"));
        for (command, shown) in sessions(&page).into_iter().filter(|(command, _)| wanted(command)) {
            // What a session sends to a file is not shown.
            let (arguments, is_redirected) = command
                .split_once(" > ")
                .map_or((&*command, false), |(arguments, _)| (arguments, true));
            let ran = juicio_in(&folder, arguments, "");
            if is_redirected {
                _ = ran.exits(0)
            } else {
                compare(&command, &ran.stdout, &shown)
            }
            count += 1;
        }
    }
    assert!(count > 0);
}

/// A line that is only `…` stands for any lines.
fn compare(command: &str, printed: &str, shown: &str) {
    if !shown.lines().any(|line| line == "…") {
        return assert_eq!(printed.trim_end(), shown, "juicio {command}");
    }
    format!("\n{shown}\n").split("\n…\n").map(str::trim).fold(printed, |rest, part| {
        let missing = || panic!("juicio {command} does not print\n{part}\nbut\n{printed}");
        rest.split_once(part).unwrap_or_else(missing).1
    });
}

#[test]
fn the_docs_show_what_the_command_prints() {
    replay(|command| !command.contains("python3"));
}

#[test]
#[ignore = "needs python3"]
fn so_do_the_sessions_with_the_python_example() {
    replay(|command| command.contains("python3"));
}

#[test]
fn the_table_of_laws_is_complete() {
    let page = fs::read_to_string(format!("{ROOT}/docs/laws.md")).unwrap();
    let names = juicio::imp::LAWS
        .iter()
        .map(|law| law.name())
        .chain(juicio::while_lang::LAWS.iter().map(|law| law.name()))
        .chain(juicio::peal::LAWS.iter().map(|law| law.name()))
        .chain(juicio::miniml::LAWS.iter().map(|law| law.name()));
    for name in names.chain(juicio::expr::LAWS.iter().map(|law| law.name())) {
        assert!(page.contains(&format!("`{name}`")), "{name}");
    }
}
