//! Setting and grading labs.

use std::collections::BTreeSet;
use std::fs;
use std::path::PathBuf;

use pretty_assertions::assert_eq;
use rstest::rstest;
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::support::{ROOT, Ran, juicio, juicio_in};

/// A lab of one exercise, for students named 0, 1, 2, ….
struct Lab(TempDir, usize);

impl Lab {
    fn new(flags: &str, students: usize) -> Lab {
        let (lab, class) = (
            Lab(TempDir::new().unwrap(), students),
            (0..students).map(|n| format!(" --student {n}")).collect::<String>(),
        );
        lab.run(&format!("lab new . --seed 1 {flags}{class}")).exits(0);
        lab
    }

    fn run(&self, arguments: &str) -> Ran {
        juicio_in(&self.0, arguments, "")
    }

    fn file(&self, folder: &str, student: usize) -> PathBuf {
        let files = fs::read_dir(self.0.path().join(format!("{folder}/{student}")))
            .unwrap()
            .map(|entry| entry.unwrap().path());
        files.min().unwrap()
    }

    fn solution(&self, student: usize) -> String {
        fs::read_to_string(self.file("solutions", student)).unwrap()
    }

    fn marks(&self, folder: &str, flags: &str) -> Vec<Value> {
        let report = self.run(&format!("lab grade . {folder} --json {flags}")).json();
        report["students"]
            .as_array()
            .unwrap()
            .iter()
            .map(|student| student["exercises"][0].clone())
            .collect()
    }

    fn scores(&self, folder: &str) -> Vec<f64> {
        self.marks(folder, "").iter().map(|mark| mark["score"].as_f64().unwrap()).collect()
    }

    /// The scores when each student hands in what `answer` makes of their number.
    fn scores_of(&self, answer: impl Fn(usize) -> String) -> Vec<f64> {
        (0..self.1).for_each(|student| {
            fs::write(self.file("handouts", student), answer(student)).unwrap()
        });
        self.scores("handouts")
    }
}

fn with_last(text: &str, old: &str, new: &str) -> String {
    let (before, after) = text.rsplit_once(old).unwrap();
    format!("{before}{new}{after}")
}

#[rstest]
#[case("big-step", "= ", "= 9")]
#[case("small-step", "CS_IfTrue", "CS_IfFalse")]
#[case("divergence", "@1", "?")]
#[case("compile", "sub", "add")]
#[case("live-sets", "= {", "= {Stray, ")]
#[case("allocation", "= r", "= another")]
#[case("scopes", "= ", "= 9")]
#[case("debruijn", "#", "#9")]
#[case("typing", "S_VarExp", "S_VarAcc")]
#[case("invariant", " && ", " || ")]
fn only_a_right_answer_gets_full_marks(#[case] kind: &str, #[case] old: &str, #[case] new: &str) {
    const CLASS: usize = 30;
    let lab = Lab::new(&format!("--kind {kind}"), CLASS);
    assert_eq!(lab.scores("solutions"), [10.0; CLASS]);
    assert_eq!(lab.scores("handouts"), [0.0; CLASS]);
    assert_eq!(lab.scores_of(|_| String::new()), [0.0; CLASS]);
    assert!(
        lab.scores_of(|student| with_last(&lab.solution(student), old, new))
            .iter()
            .all(|score| *score < 10.0)
    );
    assert!(
        lab.scores_of(|student| lab.solution((student + 1) % CLASS))
            .iter()
            .all(|score| *score < 10.0)
    );

    let solutions: BTreeSet<_> = (0..CLASS).map(|student| lab.solution(student)).collect();
    let length = |text: &String| {
        text.lines()
            .filter(|line| {
                !line.starts_with("//") && !line.contains(" $") || line.contains("  by ")
            })
            .filter(|line| !line.is_empty())
            .count()
    };
    let lengths: BTreeSet<_> = solutions.iter().map(length).collect();
    assert!(
        solutions.len() == CLASS && lengths.last().unwrap() - lengths.first().unwrap() <= 1,
        "{lengths:?}"
    );
}

#[test]
#[ignore = "needs python3"]
fn a_pass_in_python_is_graded_by_the_oracle() {
    let lab = Lab::new("--kind pass", 7);
    assert_eq!((lab.scores("solutions"), lab.scores("handouts")), (vec![10.0; 7], vec![0.0; 7]));
    let faults = [
        ("while not before <= head", "while False"),
        ("reads(parts[0]) | before_yes", "before_yes"),
        ("import json", "import json\nwhile True: pass"),
        ("import json", "import nothing"),
        (&*lab.solution(0), ""),
        (
            r#"    if tag == "assign" and parts[0] in after:"#,
            r#"    if tag == "assign":
        use = ["if", ["eq", ["var", parts[0]], ["num", "0"]], ["skip"], ["skip"]]
        return ["seq", command, use], after
    if False:"#,
        ),
        ("(after - {parts[0]})", "after"),
    ];
    let scores = lab.scores_of(|student| {
        with_last(&lab.solution(student), faults[student].0, faults[student].1)
    });
    assert!(scores[..6] == [0.0; 6] && 0.0 < scores[6] && scores[6] < 8.0, "{scores:?}");
}

#[rstest]
#[case::another_program("big-step", "(skip, {}) ==> {}  by E_Skip")]
#[case::another_semantics("big-step", "START -->* START  by star_refl")]
#[case::an_empty_sequence("small-step", "START -->* START  by star_refl")]
#[case::another_loop(
    "divergence",
    "@1: (while true do skip end, {}) ==> forever  by Einf_WhileLoop\n  (skip, {}) ==> {}  by E_Skip\n  @1"
)]
#[case::begging_the_question("divergence", "@1: START ==> forever  by Einf_Seq_1\n  @1")]
#[case::right_steps_that_are_beside_the_point(
    "big-step",
    "START ==> ?  by E_Seq\n  (X := 1, {}) ==> {X = 1}  by E_Asgn\n  ?"
)]
fn the_goal_of_a_derivation_is_pinned(#[case] kind: &str, #[case] body: &str) {
    let lab = Lab::new(&format!("--kind {kind}"), 1);
    let blank = fs::read_to_string(lab.file("handouts", 0)).unwrap();
    let (preamble, goal) = blank.split_at(blank.find("\n(").unwrap() + 1);
    assert_eq!(
        lab.scores_of(|_| format!(
            "{preamble}{}",
            body.replace("START", &goal[..=goal.find("})").unwrap() + 1])
        )),
        [0.0]
    );
}

#[test]
fn a_step_earns_once_and_only_if_it_was_checked() {
    let lab = Lab::new("--kind big-step", 1);
    let (blank, solution) = (fs::read_to_string(lab.file("handouts", 0)).unwrap(), lab.solution(0));
    let step = solution.lines().find(|line| line.ends_with("by E_Asgn")).unwrap().trim();
    let score = |steps: &[(&str, usize)]| {
        let by = |(rule, count): &(&str, usize)| {
            format!("  {}\n", step.replace("E_Asgn", rule)).repeat(*count)
        };
        lab.scores_of(|_| blank.clone() + &steps.iter().map(by).collect::<String>())[0]
    };
    assert_eq!([score(&[("E_Asgn", 1)]), score(&[("E_Asgn", 5)])], [0.61; 2]);
    assert_eq!(score(&[("E_Skip", 1_000), ("E_Seq", 5), ("E_WhileTrue", 5)]), 0.0);
}

#[rstest]
#[case::another_domain("big-step", "numbers nat", "numbers int")]
#[case::a_weaker_postcondition("invariant", " }}", " || true }}")]
#[case::a_false_precondition("invariant", "{{ 0 <=", "{{ false && 0 <=")]
fn so_is_all_the_rest(#[case] kind: &str, #[case] old: &str, #[case] new: &str) {
    let lab = Lab::new(&format!("--kind {kind}"), 1);
    assert_eq!(lab.scores_of(|_| with_last(&lab.solution(0), old, new)), [0.0]);
}

#[rstest]
#[case::other_code("compile", "\nhalt", "\nconst 7\nsetvar Scratch\nbranch_forward 0\nhalt", 10.0)]
#[case::a_capital("scopes", "static =", "Static =", 10.0)]
#[case::a_textbook_arrow("scopes", " = ", " ↦ ", 10.0)]
#[case::a_lambda("debruijn", "fun ->", "λ.", 10.0)]
#[case::one_step_left("big-step", "by E_WhileFalse", "by ?", 7.38)]
#[case::one_scope_wrong("scopes", "= ", "= 9", 6.66)]
#[case::no_bound("invariant", " && ", " && true || false && ", 0.0)]
fn an_answer_earns_what_it_gets_right(
    #[case] kind: &str,
    #[case] old: &str,
    #[case] new: &str,
    #[case] score: f64,
) {
    let lab = Lab::new(&format!("--kind {kind}"), 1);
    assert_eq!(lab.scores_of(|_| with_last(&lab.solution(0), old, new)), [score]);
}

#[rstest]
#[case("big-step", "factorial.mml", true)]
#[case("big-step", "while/scopes.while", true)]
#[case("small-step", "while/swap.while", true)]
#[case("divergence", "chase.imp", true)]
#[case("divergence", "omega.mml", true)]
#[case("compile", "euclid.imp", true)]
#[case("compile", "while/countdown.while", true)]
#[case("live-sets", "euclid.imp", true)]
#[case("scopes", "while/scopes.while", true)]
#[case("debruijn", "twice.mml", true)]
#[case("typing", "peal/coerce.peal", true)]
#[case("invariant", "while/division.while", true)]
#[case("big-step", "chase.imp", false)]
#[case("divergence", "factorial.imp", false)]
#[case("small-step", "while/race.while", false)]
#[case("allocation", "euclid.imp", false)]
#[case("typing", "euclid.imp", false)]
#[case("invariant", "while/weak-invariant.while", false)]
fn a_teachers_program_is_set_if_it_suits(
    #[case] kind: &str,
    #[case] file: &str,
    #[case] suits: bool,
) {
    let flag =
        format!("--program {}", shell_words::quote(&format!("{kind}={ROOT}/examples/{file}")));
    if !suits {
        let folder = TempDir::new().unwrap();
        juicio_in(&folder, &format!("lab new . {flag}"), "").exits(2);
        return;
    }
    let lab = Lab::new(&flag, 1);
    assert_eq!([lab.scores("solutions"), lab.scores("handouts")], [[10.0], [0.0]]);
    assert!(
        !fs::read_to_string(lab.0.path().join("handouts/0/lab.json"))
            .unwrap()
            .contains("invariant A")
    );
}

#[cfg(unix)]
#[test]
fn code_must_take_a_branch_that_few_states_reach() {
    let lab = Lab(TempDir::new().unwrap(), 1);
    let write = |name, text| fs::write(lab.0.path().join(name), text).unwrap();
    write("idle.imp", "X := X");
    write("rare.imp", "if X = 7 && Y = 3 && Z = 12 then X := 1 end");
    lab.run("lab new . --student 0 --program compile=idle.imp").exits(2);
    lab.run("lab new . --student 0 --program compile=rare.imp").exits(0);
    assert_eq!(lab.scores("solutions"), [10.0]);
    assert_eq!(lab.scores_of(|_| "halt".to_owned()), [0.0]);
}

#[rstest]
#[case::right("", "proved to agree with the program from every state", true)]
#[case::wrong_from_one_state(
    "if 7 * X + 3 * Y = 13000000000052 && 5 * X + 11 * Y = 27000000000046 then X := 0 end;",
    "From {X = 1000000000007, Y = 2000000000001}",
    false
)]
#[case::right_for_a_deep_reason(
    "if 1 <= Y && X * X = 2 * Y * Y then X := 0 end;",
    "on 150 states. That is a test",
    true
)]
fn code_is_proved_where_it_can_be(
    #[case] before: &str,
    #[case] feedback: &str,
    #[case] is_right: bool,
) {
    let lab = Lab(TempDir::new().unwrap(), 1);
    fs::write(lab.0.path().join("add.imp"), "X := X + Y").unwrap();
    lab.run("lab new . --student 0 --program compile=add.imp").exits(0);
    let code = juicio::imp::compile(&juicio::imp::parse(&format!("{before} X := X + Y")).unwrap());
    let score = lab.scores_of(|_| code.to_string())[0];
    assert!(if is_right { score == 10.0 } else { score < 5.0 }, "{score}");
    let said = lab.marks("handouts", "")[0]["feedback"].to_string();
    assert!(said.contains(feedback), "{said}");
}

#[test]
fn a_submission_may_be_wrapped_in_a_folder() {
    let lab = Lab::new("--kind scopes", 1);
    fs::create_dir_all(lab.0.path().join("in/0")).unwrap();
    fs::rename(lab.0.path().join("solutions/0"), lab.0.path().join("in/0/week 3")).unwrap();
    assert_eq!(lab.scores("in"), [10.0]);
}

#[test]
fn no_submission_stops_the_class() {
    let lab = Lab::new("--kind typing,pass --pass-command 'sh run.sh'", 6);
    let handout = |student| lab.file("handouts", student);
    fs::write(handout(0), lab.solution(0)).unwrap();
    fs::write(handout(1), b"\0\xFF\xFE garbage").unwrap();
    fs::write(handout(2).with_file_name("run.sh"), "sleep 600").unwrap();
    let (link, pipe) = (handout(3), handout(4));
    [&link, &pipe].iter().for_each(|file| fs::remove_file(file).unwrap());
    std::os::unix::fs::symlink(lab.file("solutions", 3), link).unwrap();
    assert!(std::process::Command::new("mkfifo").arg(pipe).status().unwrap().success());
    fs::remove_dir_all(lab.0.path().join("handouts/5")).unwrap();

    let report = lab.run("lab grade . --timeout 2 --json").exits(1).json();
    let rows: Vec<_> = report["students"]
        .as_array()
        .unwrap()
        .iter()
        .map(|student| json!([student["score"], student["submitted"]]))
        .collect();
    assert_eq!(
        json!(rows),
        json!([[10.0, true], [0.0, true], [0.0, true], [0.0, true], [0.0, true], [0.0, false]])
    );
    assert_eq!(report["students"][2]["exercises"][1]["review"], true);
}

#[test]
fn a_students_own_copy_of_the_lab_does_not_count() {
    let lab = Lab::new("--kind scopes", 2);
    fs::copy(lab.0.path().join("handouts/1/lab.json"), lab.0.path().join("handouts/0/lab.json"))
        .unwrap();
    assert_eq!(lab.scores_of(|_| lab.solution(1))[0], 0.0);
    assert_eq!(lab.run("lab grade handouts/0").exits(0).stderr, "");
    assert!(lab.run("lab grade handouts/0 --csv marks.csv").stderr.contains("a student's copy"));
}

#[test]
fn names_stay_text_in_folders_and_spreadsheets() {
    let folder = TempDir::new().unwrap();
    let class = "\u{FEFF}=HYPERLINK(\"x\")\r\n../../up\r\nNúñez, Ana\r\nnúñez, ana\r\n\r\n";
    juicio_in(&folder, "lab new lab --kind scopes --students -", class).exits(0);
    juicio_in(&folder, "lab grade lab lab/solutions --csv marks.csv --feedback out", "").exits(0);
    assert_eq!(
        fs::read_to_string(folder.path().join("marks.csv")).unwrap(),
        "\u{FEFF}student,01-scopes,total,of,remark\r\n\"'=HYPERLINK(\"\"x\"\")\",10,10,10,\r\n../../up,10,10,10,\r\n\
         \"Núñez, Ana\",10,10,10,\r\n\"núñez, ana\",10,10,10,\r\n"
    );
    assert_eq!(fs::read_dir(folder.path().join("out")).unwrap().count(), 4);
    let results: Value = serde_json::from_slice(
        &fs::read(folder.path().join("out/núñez__ana-2/results.json")).unwrap(),
    )
    .unwrap();
    assert_eq!(
        results,
        json!({"score": 10.0, "tests": [{"name": "01-scopes.txt", "score": 10.0, "max_score": 10.0, "output": "Right."}]})
    );
}

#[test]
fn setting_a_lab_again_loses_no_work_and_a_late_student_changes_nobodys() {
    let (lab, larger) = (Lab::new("--kind big-step", 1), Lab::new("--kind big-step", 2));
    assert_eq!(lab.solution(0), larger.solution(0));
    fs::write(lab.file("handouts", 0), "my work").unwrap();
    let key = lab.0.path().join("lab.json");
    fs::write(&key, fs::read_to_string(&key).unwrap().replace("10.0", "4")).unwrap();
    for other in ["--seed 2 --kind big-step", "--kind scopes", ""] {
        lab.run(&format!("lab new . --student 1 {other}")).exits(2);
    }
    lab.run("lab new . --kind big-step --student 1").exits(0);
    lab.run("lab new . --kind big-step --student 0 --student 1").exits(0);
    assert_eq!(fs::read_to_string(lab.file("handouts", 0)).unwrap(), "my work");
    assert_eq!((lab.solution(1), lab.scores("solutions")), (larger.solution(1), vec![4.0; 2]));
}

#[test]
fn a_lab_of_the_first_version_is_graded_as_it_was() {
    assert_eq!(
        juicio("lab grade tests/data/lab --json", "").exits(0).json()["students"][0]["score"],
        100.0
    );
}
