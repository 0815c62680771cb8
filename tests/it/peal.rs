//! Peal, as its users meet it.

use juicio::peal::{self, il::Code};
use juicio::{Budget, Outcome};
use pretty_assertions::assert_eq;
use rstest::rstest;
use serde_json::json;

use crate::support::{juicio, on_a_small_stack, survives_storage};

/// The translation, and the expected listing with the same line of results.
fn listings(source: &str, expected: &str) -> (String, String) {
    let ours = peal::compile(&peal::parse(source).unwrap()).unwrap().to_string();
    let theirs: Code = format!("{}\n{expected}", ours.lines().next().unwrap()).parse().unwrap();
    (ours, theirs.to_string())
}

#[rstest]
#[case::b1_procedures_and_pairs(
    "newvar x int in let p be (λj : intexp. j + 1, x := x + 2) in x := (fst p) x; snd p",
    "(0,0) := lit 0 [1]; (0,0) := (0,0) + lit 1 [0]; (0,0) := (0,0) + lit 2 [0]; adjust [-1]; stop"
)]
#[case::b2_coercions(
    "newvar x real in let f be λx : realexp. x / 3.5 in let g be λh : intexp → realexp. h 9 in x := (g f) + 1",
    "(0,0) := lit 0.0 [1]; (0,1) := toReal lit 9 [1]; (0,1) := (0,1) / lit 3.5 [0];
     (0,2) := toReal lit 1 [1]; (0,0) := (0,1) + (0,2) [-2]; adjust [-1]; stop"
)]
#[case::b3_a_constant_as_a_subroutine(
    "letrec c : intexp be 7 in newvar x int in x := c",
    "(0,0) := lit 0 [1]; call 0 (jmp 0) ((0,1) := sbrs [1]; (0,0) := (0,1) [-1]; adjust [-1]; stop)
     0 -> sbrs := lit 7 [0]; ajump 1"
)]
#[case::b4_a_loop(
    "newvar x int in x := 1; newvar i int in i := 2; while (i ≤ 10) do x := x * i; i := i + 1",
    "(0,0) := lit 0 [1]; (0,0) := lit 1 [0]; (0,1) := lit 0 [1]; (0,1) := lit 2 [0]; jmp 0
     0 -> if (0,1) <= lit 10 [0] then (0,0) := (0,0) * (0,1) [0]; (0,1) := (0,1) + lit 1 [0]; jmp 0
          else adjust [-1]; adjust [-1]; stop"
)]
#[case::b5_a_recursive_procedure(
    "letrec g : boolexp → comm → comm be (λb : boolexp. λc : comm. if b then c; g b c else skip)
     in newvar x int in g (x ≤ 2) (x := x + 1)",
    "(0,0) := lit 0 [1];
     call 0 (jmp 0) (if (0,0) <= lit 2 [0] then ajump 1 else ajump 2, (0,0) := (0,0) + lit 1 [0]; ajump 1, adjust [-1]; stop)
     0 -> acall 1 1 (acall 2 1 (call 0 (jmp 0) (acall 1 1 (ajump 1, ajump 2), acall 2 1 (ajump 1), jmp 1)), jmp 1)
     1 -> ajump 3")]
#[case::b6_popto(
    "newvar x int in escape break in (letrec c : comm be newvar y int in y := 3; x := y; break; c in c); x := x + 1",
    "(0,0) := lit 0 [1]; call 0 (jmp 1) (jmp 0)
     1 -> (1,2) := lit 0 [1]; (1,2) := lit 3 [0]; (0,0) := (1,2) [0]; popto (0,1); jmp 0
     0 -> (0,0) := (0,0) + lit 1 [0]; adjust [-1]; stop"
)]
// The print has no labels here, and so has `ajump 2` twice where this has `jmp done`.
#[case::the_example_of_5_3_13(
    include_str!("../../examples/peal/twice.peal"),
    "(0,0) := lit 0 [1]; (0,1) := lit 0 [1];
     call 0 (jmp i) ((1,2) := (0,0) * (0,0) [1]; (0,1) := (0,1) + (1,2) [-1]; ajump 1, adjustdisp [-1]; adjustdisp [-1]; stop)
     i -> acall 1 1 ((0,0) := (0,0) + lit 1 [0];
          if (0,0) <= lit 1 [0] then call 0 (jmp i) (acall 1 1 (acall 1 1 (ajump 1)), jmp done) else jmp done)
     done -> ajump 2")]
fn the_worked_translations_come_out_as_printed(#[case] source: &str, #[case] printed: &str) {
    let (ours, theirs) = listings(source, printed);
    assert_eq!(ours, theirs);
}

#[rstest]
#[case::b3_lacks_its_annotation(
    "letrec c be 7 in newvar x int in x := c",
    "1:10: expected `:` and the type of `c`"
)]
#[case::b4_is_ill_typed(
    "newvar x int in x := 1; newvar i real in i := 2; while (i ≤ 10) do x := x * i; i := i + 1",
    "1:73: expected `intexp`, found `realexp`, the type of `x * i`"
)]
#[case("newvar x int in\n  x 1", "2:3: expected a procedure")]
#[case("newvar x int in 1 := x", "1:17: expected an acceptor or a variable, found `intexp`")]
#[case("newvar r real in r := r div 2", "1:23: expected `intexp`, found `realvar`")]
#[case("y := 1", "1:1: `y` is not declared")]
#[case("newvar x int in x := 7 % 2", "1:24: integer division is `div`")]
#[case("1 + 2", "1:1: expected `comm`, as only a command can run, found `intexp`")]
fn an_error_points_at_its_phrase(#[case] source: &str, #[case] message: &str) {
    let error = juicio("run - --lang peal", source).exits(2).stderr;
    assert!(error.contains(message), "{error}");
}

#[rstest]
fn the_examples_end_alike_on_every_engine(#[values("denotational", "functor", "il")] engine: &str) {
    let run = |name: &str| {
        juicio(&format!("run examples/peal/{name}.peal --json --via {engine}"), "").json()
    };
    assert_eq!(run("twice"), json!({"outcome": "terminates", "state": {"x": "2", "y": "2"}}));
    assert_eq!(run("jensen")["state"], json!({"k": "5", "s": "2.083333333333333"}));
    assert_eq!(run("climb"), json!({"outcome": "diverges"}));
}

fn on_both_engines(source: &str) -> String {
    let (program, budget) = (peal::parse(source).unwrap(), Budget::fuel(1_000_000));
    let [direct, compiled] = [program.run(budget), peal::compile(&program).unwrap().run(budget)];
    assert!(
        direct == compiled
            || matches!((&direct, &compiled), (Outcome::Stuck(_), Outcome::Stuck(_))),
        "{direct} and {compiled}"
    );
    direct.to_string().replace("terminates with ", "")
}

#[rstest]
#[case::a_pair("newvar x int in letrec p : intexp * comm be (3, x := fst p) in snd p", "{x = 3}")]
#[case::a_variable("newvar r real in letrec v : realvar be r in v := 1; v := v / 4", "{r = 0.25}")]
#[case::a_boolean_acceptor("newvar b bool in letrec a : boolacc be b in a := 1 < 2", "{b = true}")]
#[case::a_completion(
    "newvar x int in escape k in letrec l : compl be x := x + 1; if x < 5 then l else k in l",
    "{x = 5}"
)]
#[case::an_escape_across_frames(
    "newvar x int in escape k in letrec f : compl -> comm be \\j : compl. x := x + 1; if x = 4 then j else f k; x := 0 in f k",
    "{x = 4}"
)]
#[case::hiding_on_the_spine(
    "newvar x int in newvar x bool in x := true; newvar y int in skip",
    "{x = true}"
)]
#[case::end_closes(
    "newvar x int in (newvar x int in x := 1 end); while x < 3 do x := x + 1 end; x := x * 2 end",
    "{x = 6}"
)]
#[case::a_parenthesised_body(
    "newvar x int in if true then skip else (x := 1); x := x + 5",
    "{x = 5}"
)]
#[case::an_open_body("newvar x int in if true then skip else x := 1; x := x + 5", "{x = 0}")]
#[case::truncation(
    "newvar x int in newvar y int in x := -7 div 2; y := -7 rem 2",
    "{x = -3, y = -1}"
)]
#[case::ieee(
    "newvar r real in newvar b bool in r := 1 / 0; b := r - r <> r - r",
    "{b = true, r = inf}"
)]
#[case::stopping_early("newvar b bool in b := false => 1 div 0 = 0", "{b = true}")]
#[case::a_zero_divisor("newvar x int in x := 1 rem x", "stuck: division by zero in `1 rem x`")]
#[case::a_loop("loop skip", "diverges")]
#[case::a_counting_loop("newvar x int in while x <> -1 do x := x + 1", "diverges")]
#[case::a_name_for_itself("newvar x int in letrec a : intacc be a in a := 1", "diverges")]
#[case::a_growing_stack(
    "newvar x int in letrec f : comm be x := x + 1; if x > 0 then (f; x := 0) else skip in f",
    "diverges"
)]
#[case::an_endless_expression("newvar x int in letrec e : intexp be 1 + e in x := e", "diverges")]
#[case::a_procedure_used_after_the_loop(
    "newvar x int in letrec p : comm be x := x + 1 in while x >= 0 do (p); p",
    "diverges"
)]
fn programs_end_as_they_should(#[case] source: &str, #[case] outcome: &str) {
    assert_eq!(on_both_engines(source), outcome);
    let json = |engine| juicio(&format!("run - --lang peal --json --via {engine}"), source).json();
    assert_eq!(json("functor"), json("denotational"));
}

#[rstest]
#[case::a_long_loop("while x < 200000 do x := x + 1", "x = 200000")]
#[case::a_deep_recursion(
    "letrec c : comm be if x < 50000 then (x := x + 1; c; skip) else skip in c",
    "x = 50000"
)]
#[case::a_deeper_one(
    "letrec c : comm be if x < 600000 then (x := x + 1; c; skip) else skip in c",
    "unknown: the run went beyond the limit on depth"
)]
#[case::a_long_chain_of_arguments(
    "letrec f : intexp -> comm be \\n : intexp. if x < 100000 then (x := x + 1; f (n + 1)) else x := n in f 0",
    "x = 100000"
)]
#[case::a_long_sequence(&format!("{} skip", "x := x + 1;".repeat(20_000)), "x = 20000")]
fn the_functor_semantics_does_not_overflow_the_stack(#[case] body: &str, #[case] said: &str) {
    let source = format!("newvar x int in {body}");
    assert_eq!(
        juicio("run - --lang peal --via functor --fuel 90000000", source).stdout.trim(),
        said
    );
}

#[test]
fn coherence_fails_where_reals_round() {
    let sum = |operand: &str| {
        on_both_engines(&format!("newvar r real in (\\a : {operand}. r := a + 1) 9007199254740993"))
    };
    assert_eq!(
        [sum("intexp"), sum("realexp")],
        ["{r = 9007199254740994.0}", "{r = 9007199254740992.0}"]
    );
}

#[test]
fn code_is_linear_in_a_chain_of_conditionals() {
    on_a_small_stack(|| {
        let size = |length: usize| {
            let chain = "if x < 5 || b <=> x > 2 then x := x + 1 else (b := ~b);".repeat(length);
            let code = peal::compile(
                &peal::parse(&format!("newvar x int in newvar b bool in {chain}")).unwrap(),
            )
            .unwrap();
            assert!(code.check().is_ok() && code.to_string().parse() == Ok(code.clone()));
            code.size()
        };
        assert_eq!(size(1_000) - size(500), 500 * (size(3) - size(2)));
    });
}

#[test]
fn inlining_that_explodes_is_refused_but_the_program_can_still_run() {
    let doublings: String =
        (1..60).map(|n| format!("let c{n} be (c{0}; c{0}) in ", n - 1)).collect();
    let source =
        format!("newvar x int in let c0 be x := x + 1 in {doublings} if x = 0 then c3 else c59");
    assert!(juicio("compile - --lang peal", &source).exits(2).stderr.contains("inlining"));
    assert_eq!(juicio("run - --lang peal", &source).exits(0).stdout, "x = 8\n");
}

#[rstest]
#[case("(0,0) := lit 1 [0]; stop", "outside the live stack")]
#[case("(0,0) := lit 1 [1]; adjust [-1]; sbrs := (0,0) [0]; stop", "outside the live stack")]
#[case("adjust [1]; sbrs := (0,0) [0]; stop", "no value")]
#[case("adjust [-1]; stop", "cannot be adjusted")]
#[case("popto (0,1); stop", "outside the live stack")]
#[case("ajump 1", "no argument 1")]
#[case("call 0 (ajump 2) (stop)", "no argument 2")]
#[case("call 0 (sbrs := (1,0) [0]; stop) (stop)", "outside the live stack")]
#[case("call 1 (stop) (stop)", "no frame 1")]
#[case("sbrs := lit 1 + lit 1.0 [0]; stop", "operand")]
fn bad_code_fails_the_check_and_is_stuck(#[case] listing: &str, #[case] cause: &str) {
    for command in ["check", "run"] {
        let said = juicio(&format!("{command} - --lang il"), listing).exits(1).stdout;
        assert!(said.contains(cause), "{said}");
    }
}

#[test]
fn a_label_has_one_descriptor() {
    let growing: Code = "jmp l  l -> adjust [1]; jmp l".parse().unwrap();
    assert!(growing.check().unwrap_err().message().contains("both at (0, 0) and at (0, 1)"));
}

#[rstest]
fn every_derivation_verifies(
    #[values("typing", "denotational", "il")] judgment: &str,
    #[values("text", "json")] format: &str,
) {
    for example in ["jensen", "climb"] {
        let derive =
            format!("derive examples/peal/{example}.peal --judgment {judgment} --format {format}");
        juicio("verify -", juicio(&derive, "").exits(0).stdout).exits(0);
    }
}

#[test]
fn evidence_of_divergence_fits_no_program_that_ends() {
    for judgment in ["denotational", "il"] {
        let evidence =
            juicio(&format!("derive examples/peal/climb.peal --judgment {judgment}"), "").stdout;
        let ending = evidence.replace("n = 0", "n = 900").replace("= lit 0", "= lit 900");
        juicio("verify -", ending).exits(1);
    }
}

#[test]
fn a_phrase_of_any_type_has_its_least_type_derived() {
    let derivation = juicio("derive - --lang peal", "\\v : intvar. (v + 1, v / 2)").exits(0).stdout;
    assert!(
        derivation.contains(": intvar -> intexp * realexp  by T_Lambda")
            && derivation.contains("by T_Sub")
    );
    survives_storage(peal::parse(include_str!("../../examples/peal/twice.peal")).unwrap().typing());
}

#[test]
fn the_command_is_a_subject_of_its_own_oracle() {
    let own = crate::support::JUICIO;
    for (role, command) in [("compiler", "compile"), ("interpreter", "run")] {
        juicio(&format!("test peal --seed 1 --cases 40 --no-failures --role {role} --against '{own} {command} {{}}'"), "").exits(0);
    }
}

#[test]
fn a_derivation_over_the_naturals_is_refused() {
    let derivation = juicio("derive examples/peal/climb.peal --judgment denotational", "").stdout;
    let error =
        juicio("verify -", derivation.replace("numbers int", "numbers nat")).exits(2).stderr;
    assert!(error.contains("the numbers of `peal` are `int`"), "{error}");
    let stored = juicio::stored::read::<peal::Claim>(&derivation).unwrap();
    assert!(stored.derivation.check(juicio::Numbers::Nat).is_err());
}

#[test]
fn code_that_nothing_jumps_to_is_printed_too() {
    let listing = "results x; (0,0) := lit 0 [1]; jmp a  dead -> adjust [0]; stop  a -> (0,0) := (0,0) + lit 1 [0]; jmp a";
    let code: Code = listing.parse().unwrap();
    assert_eq!(code.to_string().parse::<Code>().unwrap(), code);
    juicio("verify -", juicio("derive - --lang il", listing).exits(0).stdout).exits(0);
}

#[test]
fn deep_inlining_needs_no_large_stack() {
    on_a_small_stack(|| {
        let source = format!(
            "let t be \\w: (comm->comm)->comm->comm. \\g: comm->comm. w (w g) in
             let w be \\g: comm->comm. \\c: comm. g c in {}w{} (\\c: comm. c) skip",
            "t (".repeat(10),
            ")".repeat(10)
        );
        assert!(
            peal::compile(&peal::parse(&source).unwrap()).unwrap().to_string().ends_with("stop")
        );
    });
}
