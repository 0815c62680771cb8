//! Every command's help has examples that work, and shells can complete its flags.

use std::collections::BTreeMap;

use rstest::rstest;

use crate::support::juicio;

/// The lines under a heading of a help page.
fn section<'a>(help: &'a str, heading: &'a str) -> impl Iterator<Item = &'a str> {
    let under = help.lines().skip_while(move |line| *line != heading).skip(1);
    under.take_while(|line| !line.is_empty())
}

/// The help of this command and of all those under it.
fn help_pages(command: &str) -> BTreeMap<String, String> {
    let help = juicio(&format!("{command} --help"), "").exits(0).stdout;
    let names = section(&help, "Commands:")
        .filter_map(|line| line.strip_prefix("  ")?.split(' ').next())
        .filter(|name| !["", "help"].contains(name));
    let mut pages: BTreeMap<_, _> =
        names.flat_map(|name| help_pages(format!("{command} {name}").trim())).collect();
    pages.insert(command.to_owned(), help);
    pages
}

/// An example is a comment and a line, which exits 1 if the comment says so.
#[cfg(unix)]
fn run_examples(wanted: impl Fn(&str) -> bool) {
    let mut count = 0;
    for (command, help) in help_pages("") {
        let (lines, shell) =
            (Vec::from_iter(section(&help, "Examples:")), crate::scratch::Shell::new());
        assert!(lines.iter().any(|line| line.contains(&format!("juicio {command}"))), "{help}");
        for example in lines.chunks(2) {
            let [purpose, line] = example else { panic!("{help}") };
            assert!(purpose.starts_with("  # "), "a line is too long, and wraps:\n{help}");
            if wanted(line) {
                if purpose.contains("exits 1") {
                    shell.expect(1, line)
                } else {
                    shell.run(line)
                }
                count += 1;
            }
        }
    }
    assert!(count > 0);
}

#[test]
#[cfg(unix)]
fn every_command_has_examples_that_work() {
    run_examples(|line| !line.contains("python3"));
}

#[test]
#[cfg(unix)]
#[ignore = "needs python3"]
fn so_do_the_examples_with_python() {
    run_examples(|line| line.contains("python3"));
}

#[test]
fn the_manual_names_every_command() {
    let (manual, pages) = (include_str!("../../docs/commands.md"), help_pages(""));
    assert!(pages.contains_key("lab grade"));
    for command in pages.keys().filter(|command| !command.contains(' ')) {
        let is_named = |before| manual.contains(&format!("{before}{command}"));
        assert!(is_named("`") || is_named("## "), "{command}");
    }
}

#[rstest]
fn each_shell_gets_the_flags(#[values("bash", "zsh", "fish", "elvish", "powershell")] shell: &str) {
    assert!(juicio(&format!("completions {shell}"), "").exits(0).stdout.contains("regalloc"));
}

#[cfg(unix)]
#[rstest]
#[case("der", "derive")]
#[case("corpus run --sup", "--supports")]
#[case("run --via deno", "denotational")]
#[case("test --role opt", "optimizer")]
fn bash_completes(#[case] typed: &str, #[case] completed: &str) {
    crate::scratch::Shell::new().run(&format!(
        r#"eval "$(juicio completions bash)"
        COMP_WORDS=(juicio {typed}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1))
        _juicio juicio "${{COMP_WORDS[COMP_CWORD]}}" "${{COMP_WORDS[COMP_CWORD - 1]}}"
        echo "${{COMPREPLY[*]}}"; [ "${{COMPREPLY[*]}}" = {completed} ]"#
    ));
}
