//! The docs show real output: each `console` block is run, and must print what it shows.

use pretty_assertions::assert_eq;

use crate::support::{ROOT, juicio};

/// Each `$ juicio …` of the README and docs/, with the lines under it.
fn sessions() -> Vec<(String, String)> {
    let pages =
        std::fs::read_dir(format!("{ROOT}/docs")).unwrap().map(|entry| entry.unwrap().path());
    let mut sessions = Vec::new();
    for page in pages.chain([format!("{ROOT}/README.md").into()]) {
        for block in std::fs::read_to_string(page).unwrap().split("```console").skip(1) {
            for session in block.split("```").next().unwrap().split("\n$ juicio ").skip(1) {
                let (command, shown) = session.split_once('\n').unwrap_or((session, ""));
                sessions.push((command.to_owned(), shown.trim_end().to_owned()));
            }
        }
    }
    sessions
}

/// A line that is only `…` stands for any lines.
fn replay(wanted: impl Fn(&str) -> bool) {
    let sessions: Vec<_> = sessions().into_iter().filter(|(command, _)| wanted(command)).collect();
    assert!(!sessions.is_empty());
    for (command, shown) in sessions {
        let printed = juicio(&command, "").stdout;
        if !shown.lines().any(|line| line == "…") {
            assert_eq!(printed.trim_end(), shown, "juicio {command}");
            continue;
        }
        let mut rest = printed.as_str();
        for part in format!("\n{shown}\n").split("\n…\n").map(str::trim) {
            rest = rest
                .split_once(part)
                .unwrap_or_else(|| {
                    panic!("juicio {command} does not print\n{part}\nbut\n{printed}")
                })
                .1;
        }
    }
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
    let page = std::fs::read_to_string(format!("{ROOT}/docs/laws.md")).unwrap();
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
