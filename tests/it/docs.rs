//! The docs show real output: each `console` block is run, and must print what it shows.
//! The `juicio` lines of each `sh` block are run too.

use std::fs;
use std::path::{Path, PathBuf};

use pretty_assertions::assert_eq;

use crate::scratch;
use crate::support::{ROOT, juicio_in};

fn pages() -> impl Iterator<Item = PathBuf> {
    let root = Path::new(ROOT);
    let docs = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    docs.chain([root.join("README.md")])
}

/// The contents of a page's code blocks in this language.
fn blocks(page: &Path, language: &str) -> Vec<String> {
    let text = fs::read_to_string(page).unwrap();
    let block = |rest: &str| rest.split("```").next().unwrap().to_owned();
    text.split(&format!("```{language}")).skip(1).map(block).collect()
}

/// Each `$ juicio …` of a page, with the lines under it.
fn sessions(page: &Path) -> Vec<(String, String)> {
    let mut sessions = Vec::new();
    for block in blocks(page, "console") {
        assert!(block.starts_with("\n$ juicio "), "this would not be run: {block}");
        for session in block.split("\n$ juicio ").skip(1) {
            let (command, shown) = session.split_once('\n').unwrap_or((session, ""));
            sessions.push((command.to_owned(), shown.trim_end().to_owned()));
        }
    }
    sessions
}

/// Runs each page's sessions in order, in a new folder that has the examples.
fn replay(wanted: impl Fn(&str) -> bool) {
    let mut count = 0;
    for page in pages() {
        let folder = scratch::with_examples();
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

/// Types each page's `juicio` lines in order. The README starts the command through Cargo.
#[cfg(unix)]
fn type_lines(wanted: impl Fn(&str) -> bool) {
    // What Gradescope gives the autograder of docs/teachers.md.
    const AUTOGRADER: &str = "email=ana && juicio lab new source --student $email --kind scopes \
        && cp -r source/solutions/$email submission";
    let mut count = 0;
    for page in pages() {
        let shell = scratch::Shell::new();
        let script = blocks(&page, "sh").concat().replace("cargo run --release --", "juicio");
        for line in script.lines().filter(|line| line.starts_with("juicio ") && wanted(line)) {
            match line.contains("--gradescope") {
                true => shell.run(&format!("{AUTOGRADER} && {line}")),
                false => shell.run(line),
            }
            count += 1;
        }
    }
    assert!(count > 0);
}

#[cfg(unix)]
fn needs_a_tool(line: &str) -> bool {
    line.contains("python3") || line.contains("coqc")
}

#[test]
#[cfg(unix)]
fn the_shell_blocks_work() {
    type_lines(|line| !needs_a_tool(line));
}

#[test]
#[cfg(unix)]
#[ignore = "needs python3 and coqc"]
fn so_do_the_shell_blocks_with_outside_tools() {
    type_lines(needs_a_tool);
}

#[test]
fn the_tutorial_quotes_the_code() {
    let squeezed = |text: &str| -> String {
        text.lines()
            .filter(|line| !line.trim().starts_with("///"))
            .flat_map(str::split_whitespace)
            .collect()
    };
    let (root, files) = (
        Path::new(ROOT),
        ["syntax/tree", "syntax/notation", "semantics/evaluation", "laws", "mod"],
    );
    let read =
        |file| fs::read_to_string(root.join(format!("src/languages/expr/{file}.rs"))).unwrap();
    let (code, quotations) =
        (squeezed(&files.map(read).concat()), blocks(&root.join("docs/tutorial.md"), "rust"));
    assert!(!quotations.is_empty());
    quotations.iter().for_each(|quoted| assert!(code.contains(&squeezed(quoted)), "{quoted}"));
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
