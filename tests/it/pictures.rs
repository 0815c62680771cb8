//! Derivations, rules, traces and optimisations as LaTeX, pages and DOT.

use std::fs;
use std::path::Path;
use std::process::Command;

use pretty_assertions::assert_eq;
use rstest::rstest;
use serde_json::json;
use tempfile::TempDir;

use crate::support::{ROOT, juicio};

/// Names that mean something to LaTeX or that its fonts lack, and a state too long for any line.
fn awkward_program() -> String {
    let many: String = (0..150).map(|n| format!("; v_{n} := {n}1")).collect();
    format!("a_b' := 7 % 4; año := a_b'; λ中 := 1; forever := 1{}{many}", "0".repeat(400))
}

/// Each command, with its input.
fn derivations() -> Vec<(&'static str, String)> {
    let files = [
        "derive examples/cycle.imp",
        "derive examples/factorial.imp --set X=60",
        "derive examples/cycle.imp --judgment stack",
        "derive examples/chase.imp",
        "derive examples/while/scopes.while",
        "derive examples/while/countdown.while --judgment am --set x=2",
        "derive examples/twice.mml",
        "derive examples/factorial.mml --judgment secd-big",
        "derive examples/climb.mml",
        "derive examples/peal/jensen.peal",
        "derive examples/peal/climb.peal --judgment il",
        "prove examples/while/division.while",
    ];
    files
        .map(|command| (command, String::new()))
        .into_iter()
        .chain([("derive - --lang imp", awkward_program())])
        .collect()
}

const RULES: [&str; 7] = [
    "rules imp",
    "rules while",
    "rules miniml",
    "rules peal",
    "rules hoare",
    "rules equivalence",
    "rules expr",
];

#[test]
fn every_step_is_drawn_once_and_every_part_that_is_named() {
    for (command, input) in derivations() {
        let printed =
            |format| juicio(&format!("{command} --format {format}"), &input).exits(0).stdout;
        let (steps, latex, page) =
            (printed("count").trim().parse().unwrap(), printed("latex"), printed("html"));
        assert_eq!(
            (latex.matches("InfC{").count(), page.matches(" data-rule=").count()),
            (steps, steps),
            "{command}"
        );
        for reference in page.split("href=\"#").skip(1) {
            let id = format!("id=\"{}\"", reference.split('"').next().unwrap());
            assert_eq!(page.matches(&id).count(), 1, "{command}: {id}");
        }
    }
}

#[test]
fn a_picture_too_large_to_read_is_refused() {
    let errors = juicio("derive - --lang imp --format html", "while X <= 50000 do X := X + 1 end")
        .exits(3)
        .stderr;
    assert!(errors.contains("--max-nodes"), "{errors}");
}

fn run(folder: &Path, program: &str, arguments: &[&str]) -> String {
    let output = Command::new(program).args(arguments).current_dir(folder).output().unwrap();
    let printed = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    assert!(output.status.success(), "{printed}");
    printed
}

#[test]
#[ignore = "needs pdflatex and pdftotext"]
fn outside_tools_compile_the_latex() {
    let folder = TempDir::new().unwrap();
    let own_rules = folder.path().join("own.rules");
    fs::write(&own_rules, "sort n: n\n  Z: \\input{x} & 100% #1 ^ $ ~\n\ninductive odd_1: n ok\n\n  --- a_b\n  \\input{x} & 100% #1 ^ $ ~ ok\n").unwrap();
    let own_rules = format!("rules {}", shell_words::quote(own_rules.to_str().unwrap()));
    let rules = RULES.into_iter().chain([&*own_rules]).map(|command| (command, String::new()));
    for (command, input) in derivations().into_iter().chain(rules) {
        fs::write(
            folder.path().join("a.tex"),
            juicio(&format!("{command} --format latex"), &input).exits(0).stdout,
        )
        .unwrap();
        let log = run(
            folder.path(),
            "pdflatex",
            &["-halt-on-error", "-interaction=nonstopmode", "-no-shell-escape", "a.tex"],
        );
        assert!(!log.contains("Overfull"), "{command}: {log}");
        let text = run(folder.path(), "pdftotext", &["a.pdf", "-"]);
        assert!(input.is_empty() || text.contains("U+4E2D") && text.contains("forever"), "{text}");
        assert!(
            command != own_rules || text.contains("\\input{x}") && text.contains("100%"),
            "{text}"
        );
    }
}

#[test]
#[ignore = "needs node, chromium and `npm install` in tests/pages"]
fn outside_tools_drive_the_pages() {
    let folder = TempDir::new().unwrap();
    let write = |name: &str, command: &str, input: &str| {
        let page = juicio(&format!("{command} --format html"), input).stdout;
        assert!(page.ends_with("</html>\n"), "{command}");
        fs::write(folder.path().join(format!("{name}.html")), page).unwrap();
    };
    let traces = [
        "trace examples/twice.mml",
        "trace examples/peal/twice.peal",
        "trace examples/while/race.while",
        "trace examples/chase.imp",
    ];
    let others = RULES.into_iter().chain(traces).map(|command| (command, String::new()));
    derivations()
        .into_iter()
        .chain(others)
        .enumerate()
        .for_each(|(number, (command, input))| write(&number.to_string(), command, &input));
    let hostile = folder.path().join("<img src=x><b>&amp;.imp");
    fs::write(&hostile, "X := X + 1").unwrap();
    write(
        "trace",
        &format!("trace {} --via stack --set X=4", shell_words::quote(hostile.to_str().unwrap())),
        "",
    );
    write("cycle", "derive examples/cycle.imp", "");
    write("large", "derive examples/factorial.imp --set X=60", "");
    write("explain", "compile examples/euclid.imp --live R --regalloc --explain", "");
    run(Path::new(ROOT), "node", &["tests/pages/drive.js", folder.path().to_str().unwrap()]);
}

#[test]
#[ignore = "needs dot"]
fn outside_tools_read_the_graph() {
    let folder = TempDir::new().unwrap();
    let graph =
        juicio("compile - --lang imp --explain --format dot", "node := edge; x' := graph + año")
            .exits(0)
            .stdout;
    fs::write(folder.path().join("a.dot"), &graph).unwrap();
    let plain = run(folder.path(), "dot", &["-Tplain", "a.dot"]);
    let count = |kind| plain.lines().filter(|line| line.starts_with(kind)).count();
    assert_eq!((count("node "), count("edge ")), (5, graph.matches(" -- ").count()));
}

#[test]
fn an_explanation_has_the_sets_that_the_back_edge_gives() {
    let program = "while X = 0 do X := Y; Z := 5; Y := 1 end";
    let explained = juicio("compile - --lang imp --live '' --dce --explain --json", program)
        .exits(0)
        .json()["explanation"]
        .take();
    let lines: Vec<_> = explained["lines"]
        .as_array()
        .unwrap()
        .iter()
        .map(|line| json!([line["before"], line["removed"]]))
        .collect();
    assert_eq!(
        json!(lines),
        json!([[["X", "Y"], false], [["Y"], false], [["X"], true], [["X"], false], [null, false]])
    );
    assert_eq!(explained["interference"], json!([["X", "Y"]]));
    assert_ne!(explained["registers"]["X"], explained["registers"]["Y"]);
}

/// A trace is the sequence that the kernel checks: it has a step for each `star_step`.
#[rstest]
#[case("examples/factorial.imp --set X=3", "small-step")]
#[case("examples/factorial.imp --set X=3", "stack")]
#[case("examples/while/countdown.while --set x=2", "small-step")]
#[case("examples/while/countdown.while --set x=2", "am")]
#[case("examples/twice.mml", "secd")]
fn a_trace_has_the_steps_of_the_derivation(#[case] program: &str, #[case] engine: &str) {
    let trace = juicio(&format!("trace {program} --via {engine} --json"), "").exits(0).json();
    let derivation = juicio(&format!("derive {program} --judgment {engine}"), "").stdout;
    assert_eq!(
        trace["steps"].as_array().unwrap().len() - 1,
        derivation.matches("by star_step").count()
    );
    assert_eq!(trace["outcome"], juicio(&format!("run {program} --json"), "").json());
}

#[rstest]
#[case(
    "examples/chase.imp --steps 3",
    "",
    1,
    "the first 3 steps, and --steps shows more; the whole run: diverges"
)]
#[case("- --lang imp --via stack", "X := 1 / X", 1, "after 2 steps: stuck: division by zero")]
#[case(
    "- --lang imp",
    "X := 2; while N <= 15 do X := X * X; N := N + 1 end; X := 0",
    0,
    "too long to show"
)]
#[case("examples/while/race.while --choices 2,1", "", 0, "terminates with {x = 3}")]
#[case("examples/while/race.while --choices 3", "", 2, "where there are 2")]
#[case("examples/while/choice.while --steps 0", "", 3, "unknown")]
#[case("examples/peal/twice.peal", "", 0, "terminates with {x = 2, y = 2}")]
#[case("examples/twice.mml --via big-step", "", 2, "only secd can be traced")]
#[case("examples/factorial.imp --via stack -i", "\n\nb\nq\n", 0, "step 1 of 5, by trans_const")]
fn a_trace_says_how_the_run_ends(
    #[case] arguments: &str,
    #[case] input: &str,
    #[case] status: i32,
    #[case] text: &str,
) {
    let ran = juicio(&format!("trace {arguments}"), input).exits(status);
    assert!(ran.stdout.contains(text) || ran.stderr.contains(text), "{}{}", ran.stdout, ran.stderr);
}
