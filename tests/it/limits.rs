//! Large programs run, and absurd ones get a refusal or "unknown", all within 2 GiB.

use std::process::{Command, Stdio};

use rstest::rstest;

use crate::support::JUICIO;

/// The exit status, and standard output followed by standard error.
fn capped(mebibytes: usize, arguments: &str, input: &[u8]) -> (Option<i32>, String) {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, input).unwrap();
    let script = format!("ulimit -v {}; exec \"$0\" {arguments} \"$1\"", mebibytes << 10);
    let output =
        Command::new("sh").args(["-c", &script, JUICIO]).arg(file.path()).output().unwrap();
    (output.status.code(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

#[rstest]
#[cfg_attr(not(target_os = "linux"), ignore = "needs Linux")]
fn absurd_input_is_refused(
    #[values("imp", "while", "miniml", "peal", "stack", "am", "secd", "il")] lang: &str,
) {
    let junk: Vec<u8> =
        (0..10_000u32).map(|n| (n.wrapping_mul(2_654_435_761) >> 13) as u8).collect();
    let sum = format!("{}1{}", if lang == "miniml" { "" } else { "x := " }, " + 1".repeat(200_000));
    let [parentheses, comments] = ["(", "(*"].map(|opener| opener.repeat(1_000_000).into_bytes());
    for input in [parentheses, comments, sum.into_bytes(), junk] {
        let (status, said) = capped(2048, &format!("run --lang {lang}"), &input);
        assert!(status == Some(2) && said.starts_with("error: ") && said.len() < 1_000, "{said}");
    }
}

const WIDE: &str = "let rec p k x = if k = 0 then x else p (k - 1) (x * x) in let b = p 20 2 in";

#[rstest]
#[case::width(
    "peal",
    "newvar x int in newvar n int in x := 2; while n < 99 do (x := x * x; n := n + 1)",
    "limit on width"
)]
#[case::wide_numbers("miniml", &format!("{WIDE} let rec f n = if n = 0 then 0 else (b + n) + f (n - 1) in f 99999"), "memory ran short")]
#[case::frames(
    "miniml",
    "let rec f n = if n = 0 then 0 else 1 + f (n - 1) in f 99999999",
    "memory ran short"
)]
#[cfg_attr(not(target_os = "linux"), ignore = "needs Linux")]
fn a_run_that_outgrows_a_limit_is_unknown(
    #[case] lang: &str,
    #[case] program: &str,
    #[case] reason: &str,
) {
    let (status, said) = capped(500, &format!("run --lang {lang}"), program.as_bytes());
    assert!(status == Some(3) && said.contains(reason), "{said}");
}

#[rstest]
#[case::cells_to_check("check --lang il", "adjust [999999];\n".repeat(1_000) + "stop", 1, "too complex")]
#[case::cells_to_run(
    "run --fuel 100000 --lang il",
    "(0,0) := lit 0 [1]; jmp a  a -> adjust [4000000]; adjust [-4000000]; (0,0) := (0,0) + lit 1 [0]; jmp a".to_owned(),
    3,
    "used up the budget"
)]
#[case::code_to_copy(
    "run --via am --fuel 1000000 --set n=1000000 --lang while",
    format!("while 1 <= n do while false do {}skip end; n := n - 1 end", "x := 1; ".repeat(1_000)),
    3,
    "used up the budget"
)]
#[case::translations_to_copy(
    "derive --judgment to-secd --lang miniml",
    format!("let x = 1{} in ", " + 1".repeat(100)).repeat(1_800) + "x",
    3,
    "limit on nodes"
)]
#[case::phrases_to_type(
    "verify",
    (1..24).fold("juicio derivation 1\nlanguage peal\nnumbers int\nphrase $p0 = skip\n".to_owned(), |text, n| {
        text + &format!("phrase $p{n} = $p{0}; $p{0}\n", n - 1)
    }) + "program { $p23 } ends with [] within 1  by by_running",
    2,
    "too large"
)]
#[cfg_attr(not(target_os = "linux"), ignore = "needs Linux")]
fn a_small_input_cannot_ask_for_endless_work(
    #[case] arguments: &str,
    #[case] input: String,
    #[case] expected: i32,
    #[case] reason: &str,
) {
    let (status, said) = capped(2048, arguments, input.as_bytes());
    assert!(status == Some(expected) && said.contains(reason), "{status:?} {said}");
}

#[rstest]
#[case(r#""root":18446744073709551615,"nodes":[]"#)]
#[case(r#""root":0,"nodes":[{"judgment":"ceval","rule":"E_Seq","premises":[4000000000,99999999999999999999],"conclusion":{"command":["skip"],"from":{},"to":{}}}]"#)]
#[cfg_attr(not(target_os = "linux"), ignore = "needs Linux")]
fn huge_indices_in_a_derivation_are_an_input_error(#[case] fields: &str) {
    let forged = format!(
        r#"{{"format":"juicio-derivation","version":1,"language":"imp","numbers":"nat","definitions":[],{fields}}}"#
    );
    assert_eq!(capped(2048, "verify", forged.as_bytes()).0, Some(2));
}

#[test]
#[cfg_attr(not(target_os = "linux"), ignore = "needs Linux")]
fn programs_at_the_stated_sizes_run_and_compile() {
    let long: String = (0..500_000).map(|n| format!("x{0} = x{0} + 1\n", n % 20_000)).collect();
    let (status, said) = capped(2048, "run --lang imp", long.as_bytes());
    assert_eq!((status, said.matches(" = 25\n").count()), (Some(0), 20_000));

    let loops: String = (0..200).map(|n| format!("while i{n} = 0 do i{n} := 1; ")).collect();
    let nested = format!("{loops} y := y + 1{}", " end".repeat(200));
    assert!(capped(2048, "run --lang while", nested.as_bytes()).1.ends_with("y = 1\n"));
    assert_eq!(capped(2048, "compile --regalloc --lang imp", nested.as_bytes()).0, Some(0));
}

#[test]
fn a_closed_output_pipe_is_quiet() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = Command::new(JUICIO);
    let output =
        command.args(["rules", "imp"]).stdout(writer).stderr(Stdio::piped()).output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
}
