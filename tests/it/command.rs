//! The commands, their JSON and their exit statuses.

use pretty_assertions::assert_eq;
use rstest::rstest;
use serde_json::{Value, json};

use crate::support::juicio;

#[rstest]
#[case("--set X=5,Z=0", "Y := X * 2", 0, json!({"outcome": "terminates", "state": {"X": "5", "Y": "10", "Z": "0"}}))]
#[case("", "X := 2 - 5", 0, json!({"outcome": "terminates", "state": {"X": "0"}}))]
#[case("--numbers int", "X := (2 - 9) / 2", 0, json!({"outcome": "terminates", "state": {"X": "-3"}}))]
#[case("--set X=-7", "X := X % 2", 0, json!({"outcome": "terminates", "state": {"X": "-1"}}))]
#[case("", "while true do X := X + 1 end", 1, json!({"outcome": "diverges"}))]
#[case("", "if false && 1 / 0 = 0 then X := 1 end", 0, json!({"outcome": "terminates", "state": {"X": "0"}}))]
#[case("--fuel 50", "while X <= 999 do X := X + 1 end", 3, json!({"outcome": "unknown", "reason": "the fuel ran out"}))]
#[case("", "skip; X := 1 % 0", 1, json!({"outcome": "stuck", "reason": "division by zero in `X := 1 % 0`"}))]
fn run_gives_one_outcome_on_every_engine(
    #[case] flags: &str,
    #[case] source: &str,
    #[case] status: i32,
    #[case] outcome: Value,
) {
    for engine in ["big-step", "small-step", "stack"] {
        assert_eq!(
            juicio(&format!("run - --lang imp --json --via {engine} {flags}"), source)
                .exits(status)
                .json(),
            outcome
        );
    }
}

#[test]
fn compiled_code_runs_and_derives_as_a_listing() {
    let listing = juicio("compile examples/factorial.imp", "").exits(0).stdout;
    assert_eq!(
        juicio("run - --lang stack --set X=25", &listing).exits(0).stdout,
        "X = 0\nY = 15511210043330985984000000\n"
    );
    let derivation =
        juicio("derive - --lang stack --set X=3 --format json", &listing).exits(0).stdout;
    assert_eq!(juicio("verify - --json", derivation).exits(0).json()["verdict"], "pass");
}

#[rstest]
#[case("check examples/factorial.imp --set X=20", 0, "pass")]
#[case("check examples/chase.imp", 0, "pass")]
#[case("check examples/euclid.imp --set A=17,B=5 --live R", 0, "pass")]
#[case("check examples/collatz.imp --set N=27 --numbers int", 0, "pass")]
#[case("check examples/gcd-sum.imp --set N=900 --fuel 5000", 3, "inconclusive")]
#[case("test imp --law compile,dce --cases 150 --seed 3 --no-failures", 0, "pass")]
#[case("test imp --time 0 --no-failures", 3, "inconclusive")]
fn a_report_has_this_verdict(#[case] command: &str, #[case] status: i32, #[case] verdict: &str) {
    let report = juicio(&format!("{command} --json"), "").exits(status).json();
    assert_eq!(report["verdict"], verdict);
    let outcomes = report["outcomes"].as_object().unwrap().values();
    assert_eq!(outcomes.map(|count| count.as_u64().unwrap()).sum::<u64>(), report["cases"]);
}

#[test]
fn a_seed_gives_one_report_whatever_the_jobs_and_shards_divide_its_cases() {
    let report = |flags: &str| {
        juicio(&format!("test --law compile --cases 700 --seed 9 --no-failures --json {flags}"), "")
            .json()
    };
    let whole = report("--jobs 1");
    assert_eq!(report("--jobs 5"), whole);
    for shards in [["0/3", "1/3", "2/3"], ["1/3", "2/3", "3/3"]] {
        let parts = shards.map(|shard| report(&format!("--shard {shard}")));
        for count in ["/cases", "/looped", "/outcomes/diverges"] {
            let sum: u64 =
                parts.iter().map(|part| part.pointer(count).unwrap().as_u64().unwrap()).sum();
            assert_eq!(whole.pointer(count).unwrap(), sum);
        }
    }
}

#[test]
fn the_count_is_the_number_of_rule_instances() {
    assert_eq!(
        juicio("derive examples/gcd-sum.imp --set N=40 --format count", "").exits(0).stdout,
        "58413\n"
    );
    juicio("derive examples/gcd-sum.imp --set N=40 --max-nodes 58412", "").exits(3);
    juicio("derive - --lang imp", "X := 1 / 0").exits(1);
}

#[test]
fn rules_are_printed_as_text_and_as_trees() {
    assert!(juicio("rules imp", "").exits(0).stdout.contains("-- E_WhileTrue\n"));
    let book = juicio("rules imp --json", "").exits(0).json();
    let rule =
        book["rules"].as_array().unwrap().iter().find(|rule| rule["name"] == "E_Asgn").unwrap();
    assert_eq!(
        rule["conclusion"],
        json!(["ceval", ["CAsgn", "x", "a"], "s", ["update", "s", "x", "n"]])
    );
}

#[rstest]
#[case("rules miniml", "rules --lang mml")]
#[case("rules while --json", "rules while --format json")]
#[case("corpus list miniml", "corpus list --lang ml")]
#[case(
    "test peal --cases 3 --seed 1 --no-failures",
    "test --lang peal --cases 3 --seed 1 --no-failures"
)]
#[case("trace examples/twice.mml --json", "trace examples/twice.mml --format json")]
#[case(
    "test --law compile --no-failures --shard 1/9",
    "test --law compile --no-failures --shard 1/9 --seed 0"
)]
#[case("compile examples/euclid.imp", "compile examples/euclid.imp --fuel 1")]
#[case(
    "prove examples/while/sum.while --solver-timeout 2",
    "prove examples/while/sum.while --solver-timeout 2000ms"
)]
fn these_spellings_mean_the_same(#[case] one: &str, #[case] other: &str) {
    assert_eq!(juicio(one, "").exits(0).stdout, juicio(other, "").exits(0).stdout);
}

#[rstest]
#[case("run nowhere.imp", b"", "cannot read nowhere.imp")]
#[case("run README.md", b"", "give --lang")]
#[case("run - --lang imp", b"X := 1;\nY := \0", "<stdin>:2:6: this is not text")]
#[case("run - --lang imp --set X", b"skip", "expected NAME=VALUE")]
#[case("run - --lang imp --set X=1.5", b"skip", "`1.5` is not a whole decimal number")]
#[case("run - --lang imp --set X=1,X=2", b"skip", "two different values")]
#[case("run - --lang imp --set if=1", b"skip", "`if` cannot name a variable")]
#[case("run - --lang imp --numbers nat --set X=-1", b"skip", "not a natural")]
#[case("run - --lang imp --via am", b"skip", "--via is big-step, small-step or stack, not `am`")]
#[case("run - --lang stack --via big-step", b"halt", "machine code")]
#[case(
    "run - --lang stack",
    b"const 1\npush 2",
    "<stdin>:2:1: expected an instruction, found `push`"
)]
#[case("run - --lang stack", b"var\nadd", "<stdin>:2:1: expected an operand on the line above")]
#[case("check - --lang stack", b"halt", "not a source program")]
#[case("compile - --lang stack", b"halt", "not a source program")]
#[case("run examples/derivations/slip.deriv", b"", "`juicio verify` takes")]
#[case("derive examples/cycle.imp --json --format html", b"", "cannot be used with")]
#[case("test examples/cycle.imp", b"", "use `juicio check examples/cycle.imp`")]
#[case("test imp --lang while", b"", "cannot be used with")]
#[case("test --against ./mine", b"", "needs --role interpreter, compiler, optimizer or allocator")]
#[case("corpus run --timeout 0", b"", "must be more than 0")]
#[case("prove - --solver-timeout soon", b"", "expected a time such as")]
#[case("rules cobol", b"", "`hoare` and a .rules file")]
#[case("lab grade examples", b"", "examples has no lab.json")]
#[case("lab grade examples/derivations/slip.deriv", b"", "name the folder that has lab.json")]
#[case("compile - --lang imp --mapping X=a,X=b", b"X := 1", "two registers")]
#[case("test cobol", b"", "the language is imp, while, miniml, peal or expr")]
#[case("test --law nonsense", b"", "has no law `nonsense`")]
#[case(
    "test --against ./no-such-program --role compiler --no-failures",
    b"",
    "cannot start `./no-such-program`"
)]
#[case("test --against \"'\" --role compiler", b"", "missing closing quote")]
#[case("verify -", b"X := 1", "starts with `juicio derivation 1`")]
#[case("verify -", b"{\"format\": 1}", "needs the field `version`")]
fn bad_input_names_its_cause(#[case] command: &str, #[case] input: &[u8], #[case] cause: &str) {
    let ran = juicio(command, input).exits(2);
    assert!(ran.stderr.contains(cause) && ran.stdout.is_empty(), "{}", ran.stderr);
}

#[test]
fn the_deepest_programs_go_through_every_command() {
    let sum = format!("X := 1{}", " + 1".repeat(1_990));
    let branches =
        format!("{}X := 1{}", "if X = 0 then ".repeat(1_990), "; skip end".repeat(1_990));
    for source in [sum, branches] {
        juicio("compile - --lang imp --regalloc --json", &source).exits(0);
        for format in ["text", "json"] {
            let derivation =
                juicio(&format!("derive - --lang imp --format {format}"), &source).exits(0);
            juicio("verify -", derivation.stdout).exits(0);
        }
    }
}

#[test]
fn a_header_gives_the_defaults_of_compile_and_prove() {
    for lang in ["imp", "while"] {
        let case = "// juicio case 1\n// live: y\n\nx := 1; y := 2";
        assert_eq!(
            juicio(&format!("compile - --lang {lang} --dce --to source"), case).stdout,
            "skip;\ny := 2\n"
        );
    }
    let triple = "// juicio case 1\n// numbers: int\n\n{{ true }} skip {{ 0 <= X }}";
    assert_eq!(juicio("prove - --lang imp --json", triple).exits(1).json()["numbers"], "int");
    juicio("prove - --lang imp --numbers nat", triple).exits(0);
}
