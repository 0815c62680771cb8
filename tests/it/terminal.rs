//! Where the output goes: colour is for terminals, and a closed pipe is no error.

use std::process::Command;

use rstest::rstest;
use tempfile::TempDir;

use crate::support::{JUICIO, ROOT};

const ESCAPE: char = '\x1b';

/// A command whose surroundings say nothing about colour, but for these variables.
fn command(program: &str, variables: &[(&str, &str)]) -> Command {
    let mut command = Command::new(program);
    for name in ["NO_COLOR", "CLICOLOR", "CLICOLOR_FORCE", "CI"] {
        command.env_remove(name);
    }
    command.current_dir(ROOT).env("TERM", "xterm").envs(variables.iter().copied());
    command
}

/// Standard output, and then standard error.
fn piped(arguments: &str, variables: &[(&str, &str)]) -> String {
    let arguments = shell_words::split(arguments).unwrap();
    let output = command(JUICIO, variables).args(arguments).output().unwrap();
    String::from_utf8([output.stdout, output.stderr].concat()).unwrap()
}

fn forced(arguments: &str) -> String {
    piped(arguments, &[("CLICOLOR_FORCE", "1")])
}

#[rstest]
#[case("check examples/cycle.imp", "32mPASS")]
#[case("corpus run imp --name factorial", "32mPASS")]
#[case("prove examples/while/sum.while", "32mPROVED")]
#[case("verify examples/derivations/slip.deriv", "31mFAIL")]
#[case("equiv examples/while/countdown.while examples/while/zero.while", "31mDIFFERENT")]
#[case("prove examples/while/cubes.while --solver none", "33mUNKNOWN")]
#[case("test --time 0 --seed 1 --no-failures", "33mINCONCLUSIVE")]
#[case("run nowhere.imp", "31merror")]
#[case("run examples/euclid.imp --set A=-1,B=1", "36mnote")]
fn colour_marks_a_word_and_changes_nothing_else(#[case] arguments: &str, #[case] marked: &str) {
    let coloured = forced(arguments);
    assert!(coloured.contains(&format!("{ESCAPE}[{marked}{ESCAPE}[0m")), "{coloured:?}");
    assert_eq!(anstream::adapter::strip_str(&coloured).to_string(), piped(arguments, &[]));
}

#[rstest]
#[case("check examples/cycle.imp --json")]
#[case("verify examples/derivations/slip.deriv --json")]
#[case("run examples/factorial.imp --set FAIL=1")]
fn data_is_never_coloured(#[case] arguments: &str) {
    let printed = forced(arguments);
    assert!(!printed.contains(ESCAPE) && !printed.is_empty(), "{printed:?}");
}

#[test]
fn nor_is_a_file() {
    let folder = TempDir::new().unwrap();
    let file = folder.path().join("report.xml");
    let junit = shell_words::quote(file.to_str().unwrap());
    assert!(forced(&format!("test --time 0 --no-failures --junit {junit}")).contains(ESCAPE));
    assert!(!std::fs::read_to_string(file).unwrap().contains(ESCAPE));
}

#[rstest]
#[case(&[], "", true)]
#[case(&[], "2>&1 | cat", false)]
#[case(&[("NO_COLOR", "1")], "", false)]
#[case(&[("TERM", "dumb")], "", false)]
#[case(&[("TERM", "dumb"), ("CI", "true")], "", false)]
#[ignore = "needs util-linux's script"]
fn a_terminal_made_by_outside_tools_gets_colour(
    #[case] variables: &[(&str, &str)],
    #[case] redirection: &str,
    #[case] is_coloured: bool,
) {
    let sessions = [
        ("verify examples/derivations/steps.deriv", "PASS"),
        ("run nowhere.imp", "error"),
        ("--help", "Examples"),
    ];
    for (arguments, word) in sessions {
        let line = format!("{} {arguments} {redirection}", shell_words::quote(JUICIO));
        let output = command("script", variables).args(["-qc", &line, "/dev/null"]).output();
        let shown = String::from_utf8(output.unwrap().stdout).unwrap();
        assert!(shown.contains(word) && shown.contains(ESCAPE) == is_coloured, "{shown:?}");
    }
}

#[rstest]
#[case("--help", 0)]
#[case("--no-such-flag", 2)]
#[case("completions zsh", 0)]
#[case("rules while", 0)]
#[case("run nowhere.imp", 2)]
#[case("run examples/chase.imp", 1)]
#[case("derive examples/factorial.imp --set X=30", 0)]
#[case("trace examples/twice.mml --interactive", 0)]
#[case("check examples/cycle.imp", 0)]
#[case("verify examples/derivations/slip.deriv", 1)]
#[case("corpus list", 0)]
#[case("test --cases 5 --law compile --no-failures", 0)]
fn a_closed_pipe_leaves_the_status_as_it_is(#[case] arguments: &str, #[case] status: i32) {
    for variables in [&[][..], &[("CLICOLOR_FORCE", "1")]] {
        let (_, unread) = std::io::pipe().unwrap();
        let mut juicio = command(JUICIO, variables);
        juicio.args(arguments.split(' ')).stdout(unread.try_clone().unwrap()).stderr(unread);
        assert_eq!(juicio.output().unwrap().status.code(), Some(status));
    }
}
