//! Coq proves the equivalences that rest on simulations, and refuses wrong evidence.

use std::time::Instant;

use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::TestRunner;
use rstest::rstest;

use super::check;
use super::library::Library;
use crate::Numbers::{self, Int, Nat};
use crate::coq::replay::equivalence::{preamble, proof};
use crate::coq::replay::{Replay, replay};
use crate::equivalence::{Claim, Problem, Verdict};
use crate::imp::{self, Case};
use crate::kernel::Checked;
use crate::oracle::{Generator, cases};
use crate::stored::{self, Stored};

/// How many generated programs, unless `JUICIO_REPLAYED_SIMULATIONS` says more.
const SAMPLE: usize = 4;

fn proved(problem: &Problem) -> Checked<Claim> {
    match problem.prove() {
        Verdict::Proved(checked) => checked,
        other => panic!("{other:?}"),
    }
}

fn replayed(problem: &Problem) -> Replay {
    let checked = proved(problem);
    proof(&checked, checked.numbers()).unwrap()
}

/// A program against our compiler, our dead-code elimination and our register allocation.
fn translations(case: &Case) -> Vec<Problem> {
    let mut problems = vec![
        Problem::compiled(case, imp::compile(&case.program)),
        Problem::optimised(case, imp::eliminate_dead_code(&case.program, &case.live)),
    ];
    let mapping = imp::allocate(&case.program, &case.live).unwrap();
    problems.push(Problem::allocated(
        case,
        imp::rename(&case.program, &case.live, &mapping),
        &mapping,
    ));
    problems
}

const SUM: &str = "while I < N do S := S + I * K; I := I + 1 end";

/// The transformations of `tests/it/simulations.rs`, which keep `S`.
const TRANSFORMATIONS: [(&str, &str); 17] = [
    (
        "T := 0; while T < N do T := T + 1; S := S + T end",
        "U := 0; while U < N do U := U + 1; S := S + U end",
    ),
    (
        "A := X + 1; S := A * A; B := Y + 1; S := S + B",
        "X := X + 1; S := X * X; X := Y + 1; S := S + X",
    ),
    (
        "C := 4; while I < N do S := S + C; I := I + 1 end",
        "while I < N do S := S + 3 + 1; I := I + 1 end",
    ),
    (SUM, "while I < N do I := I + 1; S := S + (I - 1) * K end"),
    (
        SUM,
        "if I < N then F := 1; while F = 1 do S := S + I * K; I := I + 1; if I < N then skip else F := 0 end end else skip end",
    ),
    (
        SUM,
        "if I < N then S := S + I * K; I := I + 1; while I < N do S := S + I * K; I := I + 1 end else skip end",
    ),
    (
        SUM,
        "while I < N do S := S + I * K; I := I + 1; if I < N then S := S + I * K; I := I + 1 else skip end end",
    ),
    (
        SUM,
        "while I + 3 < N + 1 do S := S + (3 * I + 3) * K; I := I + 3 end; while I < N do S := S + I * K; I := I + 1 end",
    ),
    (
        "I := 0; while I < 3 do S := S * S + I; I := I + 1 end",
        "S := S * S; S := S * S + 1; S := S * S + 2",
    ),
    (
        "while I < N do S := S + X * Y; I := I + 1 end",
        "T := X * Y; while I < N do S := S + T; I := I + 1 end",
    ),
    (
        "while I < N do S := S + X / Y; I := I + 1 end",
        "if I < N then T := X / Y; while I < N do S := S + T; I := I + 1 end else skip end",
    ),
    (
        "while I < N do if C = 0 then S := S + I else S := S * 2 end; I := I + 1 end",
        "if C + 1 = 1 then while I < N do S := S + I; I := I + 1 end else while I < N do S := S * 2; I := I + 1 end end",
    ),
    (SUM, "T := I * K; while I < N do S := S + T; T := T + K; I := I + 1 end"),
    (
        "I := 0; while I < N do S := S + 2; I := I + 1 end",
        "while 1 <= N do S := S + 2; N := N - 1 end",
    ),
    ("while I < N do I := I + 1 end; S := 1", "S := 1"),
    (
        "S := 0; I := 0; while I < N do S := S + K; I := I + 1 end",
        "if 0 < N then S := N * K * 1 else S := 0 end",
    ),
    ("while 1 <= X do X := X + 1 end; S := 0", "while 1 <= X do skip end; S := 0"),
];

fn transformation((a, b): (&str, &str), numbers: Numbers) -> Problem {
    Problem::new(imp::parse(a).unwrap(), imp::parse(b).unwrap(), numbers).live(["S"])
}

/// Evidence that the kernel has not seen, for `{{ b.X = a.X }} programs {{ post }}`.
#[derive(Clone, Copy, Debug)]
struct Written {
    programs: &'static str,
    links: &'static str,
    post: &'static str,
    numbers: Numbers,
}

const fn offered(programs: &'static str, links: &'static str) -> Written {
    Written { programs, links, post: "true", numbers: Int }
}

impl Written {
    fn stored(self) -> Stored<Claim> {
        let Written { programs, links, post, numbers } = self;
        let text = format!(
            "juicio derivation 1\nlanguage equivalence\nnumbers {}\n\n\
             {{{{ b.X = a.X }}}} {programs} {{{{ {post} }}}}  by by_simulation\n  \
             {{{links}}} relates {programs} {{{{ {post} }}}}  by links_kept\n",
            numbers.name()
        );
        stored::read(&text).unwrap_or_else(|error| panic!("{error}\n{text}"))
    }

    fn replayed(self, is_right: bool) -> Replay {
        assert_eq!(self.stored().derivation.check(self.numbers).is_ok(), is_right, "{self:?}");
        proof(&self.stored().derivation, self.numbers).unwrap()
    }
}

const AT_ONCE: &str = "at (0, 0) move both: b.X = a.X";
const COUNTDOWN: Written = offered(
    "imp (while 1 <= X do X := X - 1 end) ~ imp (skip)",
    "at (0, 0) move both: true | at (0, end) move a rank (a.X): true",
);
const DOUBLES: Written = Written {
    post: "b.X = a.X",
    ..offered(
        "stack [var X; const 2; mul; setvar X; halt] ~ imp (X := X + X)",
        "at (0, 0) move a rank (1): b.X = a.X | at (3 depth 1, 0) move both: a.stack[0] = 2 * b.X",
    )
};
const TRUNCATES: Written = Written {
    post: "b.X = max(0, a.X - 3), a.Y = a.X / 2, b.Y = a.X % 2",
    numbers: Nat,
    ..offered("imp (Y := X / 2) ~ imp (Y := X % 2; X := X - 3)", AT_ONCE)
};

const RIGHT: [Written; 9] = [
    COUNTDOWN,
    DOUBLES,
    TRUNCATES,
    offered("imp (X := 1 / X) ~> imp (skip)", AT_ONCE),
    offered("imp (X := 1 / X) ~ imp (X := 2 % X)", AT_ONCE),
    offered("stack [] ~ stack [const 1; halt]", AT_ONCE),
    offered(
        "imp (X := 1 / 0) ~ stack [const 1; const 0; div]",
        "at (0, 0) move both: true | at (stuck, 1 depth 1) move b: true",
    ),
    // No one link holds every state that arrives.
    offered(
        "imp (skip; X := X * X) ~ imp (skip)",
        "at (0, 0) move both: true | at (1, end) move a: a.X <= 0 | at (1, end) move a: 1 <= a.X",
    ),
    offered(
        "imp (while 1 <= X do if 1 <= Y then Y := Y - 1 else X := X - 1; Y := Z end end) ~ imp (skip)",
        "at (0, 0) move both: true | at (0, end) move a rank (a.X, a.Y): true",
    ),
];

const OUTSIDE: &str = "may arrive outside the links";
const POSTCONDITION: &str = "postcondition may fail";
const PRECONDITION: &str = "may not imply the simulation";

const WRONG: [(Written, &str); 9] = [
    (
        Written { links: "at (0, 0) move both: true | at (0, end) move a: true", ..COUNTDOWN },
        OUTSIDE,
    ),
    (Written { programs: "imp (while true do X := X - 1 end) ~ imp (skip)", ..COUNTDOWN }, OUTSIDE),
    (
        offered(
            "imp (while true do skip end) ~ imp (skip)",
            "at (0, 0) move both: true | at (0, end) move both: true",
        ),
        OUTSIDE,
    ),
    (
        Written {
            programs: "stack [var X; const 2; mul; setvar X; halt] ~ imp (X := X * X)",
            ..DOUBLES
        },
        POSTCONDITION,
    ),
    (
        Written {
            links: "at (0, 0) move a rank (1): b.X = a.X | at (3 depth 1, 0) move both: a.stack[0] = b.X",
            ..DOUBLES
        },
        OUTSIDE,
    ),
    (Written { numbers: Int, ..TRUNCATES }, POSTCONDITION),
    (offered("imp (X := 1 / X) ~ imp (skip)", AT_ONCE), OUTSIDE),
    (offered("imp (skip) ~> stack [const 1; halt]", AT_ONCE), OUTSIDE),
    (offered("imp (skip) ~ imp (skip)", "at (0, 0) move both: a.X <= 0"), PRECONDITION),
];

#[test]
#[ignore = "needs coqc"]
fn coqc_tells_right_simulations_from_wrong_ones() {
    let count =
        std::env::var("JUICIO_REPLAYED_SIMULATIONS").map_or(SAMPLE, |it| it.parse().unwrap());
    let (strategy, mut runner) = (cases::<Case>(Generator::full()), TestRunner::deterministic());
    let generate = |_| translations(&strategy.new_tree(&mut runner).unwrap().current());
    let mut problems: Vec<_> = (0..count).flat_map(generate).collect();
    let domains = [Int, Nat].into_iter().cycle();
    problems.extend(TRANSFORMATIONS.into_iter().zip(domains).map(|(it, d)| transformation(it, d)));
    let mut right: Vec<_> = problems.iter().map(replayed).collect();
    right.extend(RIGHT.map(|written| written.replayed(true)));

    let chapters: Vec<_> = right.iter().flat_map(|proof| proof.chapters.clone()).collect();
    let (library, start) = (Library::compiled(&preamble(&chapters).unwrap()), Instant::now());
    for part in right.chunks(40) {
        library.check(part).unwrap_or_else(|error| panic!("{error}"));
    }
    println!("{} equivalences are replayed; {:.0?}", right.len(), start.elapsed());
    for (written, reason) in WRONG {
        let refusal = library.check(&[written.replayed(false)]).expect_err(written.programs);
        assert!(refusal.contains(reason), "{written:?}\n{refusal}");
    }
}

/// The file stands alone, and its theorem gives a fact that mentions only the generated rules.
#[test]
#[ignore = "needs coqc"]
fn coqc_accepts_a_whole_file_about_a_command_and_its_code() {
    let source = imp::parse("while 1 <= X do X := X + 1 end").unwrap();
    let checked = proved(&Problem::new(source.clone(), imp::compile(&source), Int));
    let used = "Goal @cstepsinf Integers first_program [5%Z] <-> \
          @transitionsinf Integers second_program 0 [] [5%Z].\n\
        Proof. now apply (derivation [5%Z] [5%Z]). Qed.\nPrint Assumptions derivation.\n";
    let said = check(&(replay(&checked, Int).unwrap().text + used));
    assert!(said.unwrap().trim_end().ends_with("Closed under the global context"));
}

#[rstest]
#[case(offered("imp (skip) ~ am [NOOP]", AT_ONCE), "not of AM's code")]
#[case(Written { post: "a.stack[0] = 1", ..COUNTDOWN }, "reads a stack")]
fn what_has_no_replay_is_refused(#[case] written: Written, #[case] reason: &str) {
    let error = replay(&written.stored().derivation, Int).err().unwrap().to_string();
    assert!(error.contains(reason), "{error}");
}
