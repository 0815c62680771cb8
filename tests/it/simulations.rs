//! What the prover of equivalence reaches, and above all what the kernel refuses.

use juicio::Numbers::{self, Int, Nat};
use juicio::equivalence::{Claim, Problem, Program, SimulatesRule, Verdict};
use juicio::imp::{self, Case, Code, Instr};
use juicio::kernel::Builder;
use juicio::oracle::{Generator, cases};
use juicio::{Budget, Num, Op, Outcome, State, stored, while_lang};
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::TestRunner;
use rstest::rstest;

use crate::support::survives_storage;

fn problem(a: &str, b: &str, numbers: Numbers) -> Problem {
    Problem::new(imp::parse(a).unwrap(), imp::parse(b).unwrap(), numbers).live(["S"])
}

const SUM: &str = "while I < N do S := S + I * K; I := I + 1 end";

/// In each pair, the second program is right where `@` is 1, and wrong where it is 2.
#[rstest]
#[case::renamed(
    "T := 0; while T < N do T := T + 1; S := S + T end",
    "U := 0; while U < N do U := U + 1; S := S + @ * U end"
)]
#[case::reused(
    "A := X + 1; S := A * A; B := Y + 1; S := S + B",
    "X := X + 1; S := X * X; X := Y + @; S := S + X"
)]
#[case::propagated(
    "C := 4; while I < N do S := S + C; I := I + 1 end",
    "while I < N do S := S + 3 + @; I := I + 1 end"
)]
#[case::reordered(SUM, "while I < N do I := I + 1; S := S + (I - @) * K end")]
#[case::rotated(
    SUM,
    "if I < N then F := 1; while F = 1 do S := S + I * K; I := I + @; if I < N then skip else F := 0 end end else skip end"
)]
#[case::rotated_past_a_branch(
    "while 1 <= K do if V <= X then S := S + K else skip end; V := V + 1; K := K - 1 end",
    "if 1 <= K then if V <= X then S := S + K else skip end; F := 1; while F = 1 do V := V + @; K := K - 1;
     if 1 <= K then if V <= X then S := S + K else skip end else F := 0 end end else skip end"
)]
#[case::peeled(
    SUM,
    "if I < N then S := S + I * K; I := I + @; while I < N do S := S + I * K; I := I + 1 end else skip end"
)]
#[case::unrolled(
    SUM,
    "while I < N do S := S + I * K; I := I + 1; if I < N then S := S + I * K; I := I + @ else skip end end"
)]
#[case::with_a_remainder(SUM, &format!("while I + 3 < N + @ do S := S + (3 * I + 3) * K; I := I + 3 end; {SUM}"))]
#[case::written_out(
    "I := 0; while I < 3 do S := S * S + I; I := I + 1 end",
    "S := S * S; S := S * S + @; S := S * S + 2"
)]
#[case::hoisted(
    "while I < N do S := S + X * Y; I := I + 1 end",
    "T := X * Y * @; while I < N do S := S + T; I := I + 1 end"
)]
#[case::a_guarded_division(
    "while I < N do S := S + X / Y; I := I + 1 end",
    "if I < N + @ - 1 then T := X / Y; while I < N do S := S + T; I := I + 1 end else skip end"
)]
#[case::unswitched(
    "while I < N do if C = 0 then S := S + I else S := S * 2 end; I := I + 1 end",
    "if C + 1 = @ then while I < N do S := S + I; I := I + 1 end else while I < N do S := S * 2; I := I + 1 end end"
)]
#[case::strength_reduced(
    SUM,
    "T := I * K; while I < N do S := S + T; T := T + @ * K; I := I + 1 end"
)]
#[case::counting_down(
    "I := 0; while I < N do S := S + 2; I := I + 1 end",
    "while @ <= N do S := S + 2; N := N - 1 end"
)]
#[case::a_dead_loop("while I < N do I := I + 1 end; S := 1", "S := @")]
#[case::a_closed_form(
    "S := 0; I := 0; while I < N do S := S + K; I := I + 1 end",
    "if 0 < N then S := N * K * @ else S := 0 end"
)]
#[case::both_diverge("while 1 <= X do X := X + 1 end; S := 0", "while @ <= X do skip end; S := 0")]
fn a_transformation_is_proved_and_its_slip_is_found(
    #[case] a: &str,
    #[case] b: &str,
    #[values(Nat, Int)] numbers: Numbers,
) {
    match problem(a, &b.replace('@', "1"), numbers).prove() {
        Verdict::Proved(proof) => survives_storage(&proof),
        other => panic!("{other:?}"),
    }
    let slipped = problem(a, &b.replace('@', "2"), numbers).prove();
    assert!(matches!(slipped, Verdict::Different(_)), "{slipped:?}");
}

#[rstest]
#[case::at_once("S := X", "if 3 * X + 7 = 2999999998 then S := 0 else S := X end", 999_999_997)]
#[case::in_a_loop(
    SUM,
    "while I < N do if X + X = 1846153846 then S := S + 1 else skip end; S := S + I * K; I := I + 1 end",
    923_076_923
)]
#[case::by_diverging("S := X", "while X - 5 = 777777772 do skip end; S := X", 777_777_777)]
#[case::by_getting_stuck("S := X", "Y := 1 / (X - 123456789); S := X", 123_456_789)]
fn a_difference_at_one_input_is_found(#[case] a: &str, #[case] b: &str, #[case] x: i64) {
    match problem(a, b, Int).prove() {
        Verdict::Different(found) => assert_eq!(*found.state.get("X"), Num::from(x)),
        other => panic!("{other:?}"),
    }
}

#[test]
fn a_long_row_of_branches_is_cut_between_them() {
    let branch = |n| format!("if X * Y % {n} = 1 && S <= Y then X := X + S else Y := Y - X end;");
    let text = format!("{} S := X", (2..60).map(branch).collect::<String>());
    let source = imp::parse(&text).unwrap();
    let verdict = Problem::new(source.clone(), imp::compile(&source), Nat).prove();
    assert!(matches!(verdict, Verdict::Proved(_)), "{verdict:?}");
}

#[rstest]
#[case("while true do while X = 0 do skip end; X := 1 / Y end")]
#[case(
    "X := 2; while true do skip; while true do while X <= 9 do X := X * Y end; X := 1 / X end end"
)]
fn loops_that_share_a_head_in_code_are_proved(#[case] text: &str) {
    let source = imp::parse(text).unwrap();
    let verdict = Problem::new(source.clone(), imp::compile(&source), Nat).prove();
    assert!(matches!(verdict, Verdict::Proved(_)), "{verdict:?}");
}

const COUNTDOWN: &str = "imp (while 1 <= X do X := X - 1 end) ~ imp (skip)";
const ENDLESS: &str = "imp (while true do X := X - 1 end) ~ imp (skip)";

/// Each is offered for the precondition `b.X = a.X` and the postcondition `true`.
#[rstest]
#[case::a_rank("{at (0, 0) move both | at (0, end) move a rank (a.X)}", COUNTDOWN, true)]
#[case::no_rank("{at (0, 0) move both | at (0, end) move a}", COUNTDOWN, false)]
#[case::a_rank_that_rises(
    "{at (0, 0) move both | at (0, end) move a rank (0 - a.X)}",
    COUNTDOWN,
    false
)]
#[case::a_rank_with_no_floor(
    "{at (0, 0) move both | at (0, end) move a rank (a.X)}",
    ENDLESS,
    false
)]
#[case::a_rank_behind_one_that_rises(
    "{at (0, 0) move both | at (0, end) move a rank (0 - a.X, a.X)}",
    COUNTDOWN,
    false
)]
#[case::an_ended_program_said_to_move(
    "{at (0, 0) move both | at (0, end) move both}",
    ENDLESS,
    false
)]
#[case::one_that_never_moves("{at (0, 0) move a}", ENDLESS, false)]
#[case::nobody_moves("{at (0, 0) move both | at (0, end) move b}", ENDLESS, false)]
#[case::a_missing_link("{at (0, 0) move both}", ENDLESS, false)]
#[case::no_link_at_the_start("{at (0, end) move a rank (a.X)}", COUNTDOWN, false)]
#[case::a_start_outside("{at (0, 0) move both: a.X <= 0}", COUNTDOWN, false)]
#[case::no_such_point(
    "{at (0, 0) move both | at (9, 0) move both}",
    "imp (skip) ~ imp (skip)",
    false
)]
#[case::stuck_alone("{at (0, 0) move both}", "imp (X := 1 / X) ~ imp (skip)", false)]
#[case::stuck_and_excused("{at (0, 0) move both}", "imp (X := 1 / X) ~> imp (skip)", true)]
#[case::the_other_is_not_excused("{at (0, 0) move both}", "imp (skip) ~> imp (X := 1 / X)", false)]
#[case::stuck_together(
    "{at (0, 0) move both: b.X = a.X}",
    "imp (X := 1 / X) ~ imp (X := 2 % X)",
    true
)]
#[case::stuck_apart("{at (0, 0) move both}", "imp (X := 1 / X) ~ imp (X := 2 % X)", false)]
#[case::stuck_for_ever(
    "{at (0, 0) move both | at (stuck, end) move both}",
    "imp (X := 1 / 0) ~ imp (skip)",
    false
)]
#[case::a_value_left_on_the_stack(
    "{at (0, 0) move both}",
    "imp (skip) ~ stack [const 1; halt]",
    false
)]
#[case::which_is_stuck("{at (0, 0) move both}", "imp (X := 1 / 0) ~ stack [const 1; halt]", true)]
#[case::but_not_on_am("{at (0, 0) move both}", "imp (skip) ~ am [PUSH-1]", true)]
#[case::no_halt("{at (0, 0) move both}", "imp (skip) ~ stack []", false)]
#[case::a_stack_deeper_than_said(
    "{at (0, 0) move both | at (stuck, 1) move b}",
    "imp (X := 1 / 0) ~ stack [const 1; setvar X; halt]",
    false
)]
#[case::a_stack_of_am(
    "{at (0, 0) move both | at (stuck, 1 depth 2) move b}",
    "imp (X := 1 / 0) ~ am [PUSH-1, STORE-X]",
    false
)]
#[case::a_condition_below_the_stack(
    "{at (0, 0) move both: b.stack[0] = 1}",
    "imp (skip) ~ stack [halt]",
    false
)]
fn written_evidence_is_accepted_just_if_it_is_right(
    #[case] links: &str,
    #[case] programs: &str,
    #[case] is_right: bool,
) {
    let with_conditions =
        |link: &str| if link.contains(':') { link.to_owned() } else { format!("{link}: true") };
    let links: Vec<_> = links.trim_matches(['{', '}']).split(" | ").map(with_conditions).collect();
    let text = format!(
        "juicio derivation 1\nlanguage equivalence\nnumbers int\n\n\
         {{{{ b.X = a.X }}}} {programs} {{{{ true }}}}  by by_simulation\n  \
         {{{}}} relates {programs} {{{{ true }}}}  by links_kept\n",
        links.join(" | ")
    );
    let checked = stored::read::<Claim>(&text).unwrap().derivation.check(Int);
    assert_eq!(checked.is_ok(), is_right, "{:?}", checked.err());
}

#[rstest]
#[case("imp (S := 1) ~", "imp (S := 2) ~")]
#[case("~ imp (S := 1)", "~ imp (S := 2)")]
#[case("b.S = a.S }}", "b.T = a.T }}")]
fn a_simulation_proves_nothing_about_other_programs(#[case] from: &str, #[case] to: &str) {
    let about = "imp (S := 1) ~ imp (S := 1) {{ b.S = a.S }}";
    let is_accepted = |concluded: &str| {
        let header = "juicio derivation 1\nlanguage equivalence\nnumbers int\n\n{{ true }}";
        let premise = format!("{{at (0, 0) move both: true}} relates {about}  by links_kept");
        let text = format!("{header} {concluded}  by by_simulation\n  {premise}\n");
        stored::read::<Claim>(&text).unwrap().derivation.check(Int).is_ok()
    };
    assert!(is_accepted(about) && !is_accepted(&about.replace(from, to)));
}

/// AM may end with values on its stack, which its flow keeps in a form of its own.
#[test]
fn a_postcondition_says_nothing_of_the_stack() {
    for value in 0..8 {
        let about = format!("am [PUSH-7] ~ imp (skip) {{{{ a.stack[0] = {value} }}}}");
        let header = "juicio derivation 1\nlanguage equivalence\nnumbers int\n\n";
        let text =
            format!("{header}{{at (0, 0) move both: true}} relates {about}  by links_kept\n");
        assert!(stored::read::<Claim>(&text).unwrap().derivation.check(Int).is_err());
    }
}

#[test]
fn loops_with_their_tests_at_the_bottom_are_proved() {
    let source = "while I < N && ~(J = 0 && K = 0) do Y := Y + I end; if Z <= 2 then R := 2 else skip end; while K < M do K := K + 1 end";
    let test = "var N; var I; ble #; var J; const 0; bne 3; var K; const 0; beq @";
    let listing = format!(
        "{}; var Y; var I; add; setvar Y; {}; branch_backward 14; var Z; const 2; bgt 2; const 2; setvar R; \
         var M; var K; ble 8; var K; const 1; add; setvar K; var M; var K; ble 1; branch_backward 8; halt",
        test.replace('#', "20").replace('@', "14"),
        test.replace('#', "7").replace('@', "1"),
    );
    let code: Code = listing.replace("; ", "\n").parse().unwrap();
    let verdict = Problem::new(imp::parse(source).unwrap(), code, Int).prove();
    assert!(matches!(verdict, Verdict::Proved(_)), "{verdict:?}");
}

fn changed(instruction: &Instr) -> Instr {
    match instruction {
        Instr::Const(n) => Instr::Const(n + &Num::ONE),
        Instr::Var(x) => Instr::SetVar(*x),
        Instr::SetVar(_) => Instr::SetVar("elsewhere".into()),
        Instr::Op(Op::Add) => Instr::Op(Op::Sub),
        Instr::Op(Op::Mul) => Instr::Op(Op::Div),
        Instr::Op(_) => Instr::Op(Op::Add),
        Instr::Beq(k) => Instr::Bne(*k),
        Instr::Bne(k) | Instr::Bgt(k) => Instr::Ble(*k),
        Instr::Ble(k) => Instr::Beq(*k),
        Instr::BranchForward(k) => Instr::BranchForward(k + 1),
        Instr::BranchBackward(k) => Instr::BranchBackward(k - 1),
        Instr::Halt => Instr::BranchForward(0),
    }
}

/// The evidence for the right code is the most plausible evidence for code with one change.
#[test]
fn the_evidence_for_right_code_is_refused_for_code_that_runs_otherwise() {
    let (strategy, mut runner) = (cases::<Case>(Generator::full()), TestRunner::deterministic());
    let (budget, mut refused) = (Budget::fuel(20_000).max_bits(2_000), 0);
    for _ in 0..40 {
        let case = strategy.new_tree(&mut runner).unwrap().current();
        let code = imp::compile(&case.program);
        let Verdict::Proved(proof) = Problem::new(case.program, code.clone(), case.numbers).prove()
        else {
            panic!("our own compiler is not proved");
        };
        let Claim::Simulates(evidence) = proof.nodes().next().unwrap().1.conclusion else {
            panic!()
        };
        let run = |code: &Code| code.run(&case.state, case.numbers, budget);
        let (right, instructions) = (run(&code), code.to_vec());
        for at in (0..instructions.len()).step_by(1 + instructions.len() / 12) {
            let mut wrong = instructions.clone();
            wrong[at] = changed(&wrong[at]);
            let wrong = Code::from(wrong);
            let visible = |state: &State| state.with("elsewhere", 0);
            match (&right, run(&wrong).map(visible)) {
                (Outcome::Unknown(_), _) | (_, Outcome::Unknown(_)) => continue,
                (Outcome::Stuck(_), Outcome::Stuck(_)) => continue,
                (right, other) if *right == other => continue,
                _ => refused += 1,
            }
            let (mut claim, mut nodes) = (evidence.clone(), Builder::<Claim>::new());
            claim.b = Program::Stack(wrong);
            let root = nodes.add(SimulatesRule::links_kept, claim.clone(), &[]);
            assert!(nodes.finish(root).check(case.numbers).is_err(), "{claim}");
        }
    }
    assert!(refused > 150, "{refused}");
}

#[test]
fn code_for_the_two_machines_is_compared_with_no_source() {
    let am = while_lang::compile(&while_lang::parse(SUM).unwrap()).unwrap();
    let verdict = Problem::new(imp::compile(&imp::parse(SUM).unwrap()), am, Int).prove();
    let Verdict::Proved(proof) = verdict else { panic!("{verdict:?}") };
    survives_storage(&proof);
}
