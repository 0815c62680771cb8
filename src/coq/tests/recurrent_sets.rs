//! Coq proves the divergences that rest on recurrent sets, and refuses wrong sets.

use std::any::Any;
use std::collections::HashSet;
use std::time::Instant;

use rstest::rstest;

use super::library::Library;
use super::{check, corpus};
use crate::coq::replay::{MAX_NODES, Replay, preamble, proof, replay};
use crate::coq::rule_book;
use crate::coq::theory::Theory;
use crate::kernel::{AnyDerivation, Checked, Claims, RecurrentRule, Rule};
use crate::languages::interface::{Dice, Generator, Language, SharedCase};
use crate::stored::{self, Stored};
use crate::{Budget, Numbers, imp, miniml, while_lang};

const BUDGET: Budget = Budget::fuel(100_000).max_nodes(MAX_NODES);
/// How many generated programs a language, unless `JUICIO_REPLAYED_SETS` says more.
const SAMPLE: usize = 8;
/// Coq slows down as a file grows.
const PROOFS_IN_A_FILE: usize = 40;

/// WHILE's blocks and calls, and Mini-ML's sleeping, have no counterpart in a replay.
const NOT_REPLAYED: [&str; 4] = ["nsinf_env", "sleeps", "runsasleep", "executesasleep"];

fn library_for(theory: &Theory<'_>, proofs: &[Replay]) -> Library {
    let chapters: Vec<_> = proofs.iter().flat_map(|proof| proof.chapters.clone()).collect();
    Library::compiled(&preamble(theory, &chapters))
}

/// The proofs of a case's derivations that rest on a set.
fn proofs_of<S: Claims>(theory: &Theory<'_>, case: &SharedCase) -> Vec<Replay> {
    let mut proofs = Vec::new();
    case.trial(BUDGET).derivations(&mut |derivation| {
        let checked: &Checked<S> = (derivation as &dyn Any).downcast_ref().unwrap();
        let rests_on_a_set =
            checked.nodes().any(|(_, node)| node.rule == RecurrentRule::recurrent_closed.name());
        let judgment = derivation.node(derivation.root()).conclusion.statement().judgment();
        if rests_on_a_set && !NOT_REPLAYED.contains(&judgment) {
            let proof = proof(theory, derivation, checked.numbers()).unwrap();
            // What keeps a premise needs no chapter, and is replayed with the other derivations.
            proofs.extend((!proof.chapters.is_empty()).then_some(proof));
        }
    });
    proofs
}

fn replays_every_set<S: Claims>(language: &Language, in_the_corpus: usize) {
    let book = rule_book(S::CALCULUS.name, S::CALCULUS.rule_files).unwrap();
    let (theory, mut seen) = (Theory::of(&book), HashSet::new());
    let mut fresh = |case: SharedCase| {
        let mut proofs = proofs_of::<S>(&theory, &case);
        proofs.retain(|proof| seen.insert(proof.text.clone()));
        proofs
    };
    let mut proofs: Vec<_> = corpus(language).into_iter().flat_map(&mut fresh).collect();
    let of_the_corpus = proofs.len();
    let count = std::env::var("JUICIO_REPLAYED_SETS").map_or(SAMPLE, |it| it.parse().unwrap());
    let generate = |index| language.cases.generate(&mut Dice::new(11, index), &Generator::full());
    let generated = (0..).map(generate).map(fresh).filter(|proofs| !proofs.is_empty());
    proofs.extend(generated.take(count).flatten());
    assert!(of_the_corpus >= in_the_corpus, "{of_the_corpus}");
    let (library, start) = (library_for(&theory, &proofs), Instant::now());
    for part in proofs.chunks(PROOFS_IN_A_FILE) {
        library.check(part).unwrap_or_else(|error| panic!("{error}"));
    }
    println!(
        "{}: {of_the_corpus} divergences of the corpus and {} of {count} generated programs rest on \
         sets; {} are stated of small steps in place of big ones; {:.0?}",
        S::CALCULUS.name,
        proofs.len() - of_the_corpus,
        proofs.iter().filter(|proof| proof.note.is_some()).count(),
        start.elapsed()
    );
}

#[test]
#[ignore = "needs coqc"]
fn coqc_proves_the_sets_of_imp() {
    replays_every_set::<imp::Claim>(&imp::LANGUAGE, 50);
}

#[test]
#[ignore = "needs coqc"]
fn coqc_proves_the_sets_of_while() {
    replays_every_set::<while_lang::Claim>(&while_lang::LANGUAGE, 9);
}

#[test]
#[ignore = "needs coqc"]
fn coqc_proves_the_sets_of_miniml() {
    replays_every_set::<miniml::Claim>(&miniml::LANGUAGE, 90);
}

/// A derivation of two steps, which the kernel has not seen: a run is in a set of its program.
fn by_set<S: Claims + stored::Storable>(written: &Written) -> Stored<S> {
    let Written { numbers, run, program, state, set } = written;
    let (language, (program, choices)) =
        (S::CALCULUS.name, program.split_at(program.find(" choosing").unwrap_or(program.len())));
    let (between, arrow, rule) = match (run, language) {
        (Run::BigSteps, "imp") => ("", "==>", "Einf_Recurrent"),
        (Run::BigSteps, _) => ("", "==>", "recurrent_inf"),
        (Run::SmallSteps, _) => ("", "-->", "infseq_recurrent"),
        (Run::Machine(registers), _) => (*registers, "-->", "infseq_recurrent"),
    };
    let text = format!(
        "juicio derivation 1\nlanguage {language}\nnumbers {}\n\n\
         ({program}, {between}{state}) {arrow} forever  by {rule}\n  \
         {set} is recurrent for {program}{choices}  by recurrent_closed\n",
        numbers.name()
    );
    stored::read(&text).unwrap_or_else(|error| panic!("{error}\n{text}"))
}

#[derive(Clone, Copy, Debug)]
enum Run {
    BigSteps,
    SmallSteps,
    /// What a configuration has between its code and its state.
    Machine(&'static str),
}

#[derive(Clone, Copy, Debug)]
struct Written {
    numbers: Numbers,
    run: Run,
    program: &'static str,
    state: &'static str,
    set: &'static str,
}

const fn big(program: &'static str, state: &'static str, set: &'static str) -> Written {
    Written { numbers: Numbers::Int, run: Run::BigSteps, program, state, set }
}

impl Written {
    const fn on(self, run: Run) -> Written {
        Written { run, ..self }
    }

    const fn over_nat(self) -> Written {
        Written { numbers: Numbers::Nat, ..self }
    }

    const fn but(self, state: &'static str, set: &'static str) -> Written {
        Written { state, set, ..self }
    }
}

const ZIGZAG: Written = big(
    "while X <> 0 do if X <= 10 then X := X + 2 else X := X - 1 end end",
    "{X = 1}",
    "{at 0: X >= 1}",
);
const ODD: Written = big("while X <> 0 do X := X - 2 end", "{X = 5}", "{at 0: X = 1 mod 2}");
const COUNTDOWN: Written = big("while 1 <= X do X := X - 1 end", "{X = 5}", "{at 0: X >= 1}");
const NOT_NEGATIVE: Written = big("while 0 <= X do X := X + 1 end", "{}", "{at 0: true}");
const SQUARES: Written =
    big("while Y = N * N do Y := Y + 2 * N + 1; N := N + 1 end", "{}", "{at 0: Y = N * N}");
const UNROLLED: Written = big(
    "while 1 <= X do I := 0; while I <= 2 do I := I + 1; X := X + I end end",
    "{X = 1}",
    "{at 0: X >= 1}",
);
const RANKED: Written = big(
    "while 1 <= X do I := X; while 1 <= I do J := 0; while J <= I do J := J + 1 end; I := I / 2 end; X := X + 1 end",
    "{X = 1}",
    "{at 0: X >= 1 | at 2: X >= 1 | at 4: X >= 1}",
);
const TRAPPED: Written = big(
    "while true do X := X + 1; if X = 9 then while 1 <= X do X := X * X end else skip end end",
    "{}",
    "{at 0: true | at 3: X >= 1}",
);
const STICKY: Written = big(
    "while true do X := X + 1; while X = 9 do Y := Y + 1 end end",
    "{}",
    "{at 0: true | at 2: true}",
);
const COLLATZ: Written = big(
    "while true do N := N + 1; X := N; \
     while 2 <= X do if X % 2 = 0 then X := X / 2 else X := 3 * X + 1 end end end",
    "{}",
    "{at 0: true | at 3: true}",
);
const COUNTS_ON_THE_STACK: Written = big(
    "[const 1; add; setvar X; var X; const 0; ble 2; var X; branch_backward 8; halt]",
    "{}",
    "{at 0 depth 1: stack[0] >= 0}",
)
.on(Run::Machine("0, [4], "));
const CHOOSES: Written = big(
    "while 1 <= x do (x := 0) or (x := x + 1) end choosing [2]",
    "{x = 1}",
    "{at 0: x >= 1 | at 1: x >= 1}",
);
const COUNTS_ON_AM: Written = big(
    "[LOOP([FETCH-x, PUSH-1, LE], [PUSH-1, FETCH-x, ADD, STORE-x])]",
    "{x = 1}",
    "{at 0: x >= 1}",
)
.on(Run::Machine("[], "));

const OUTSIDE: &str = "may arrive outside the set";
const ESCAPES: &str = "may end or get stuck";
const NOT_HELD: &str = "does not hold the configuration";

fn tells_right_from_wrong<S: Claims + stored::Storable>(
    right: &[Written],
    wrong: &[(Written, &str)],
) {
    let book = rule_book(S::CALCULUS.name, S::CALCULUS.rule_files).unwrap();
    let theory = Theory::of(&book);
    let prove = |written: &Written| {
        proof(&theory, &by_set::<S>(written).derivation as &dyn AnyDerivation, written.numbers)
            .unwrap()
    };
    let right: Vec<_> = right.iter().map(prove).collect();
    let library = library_for(&theory, &right);
    library.check(&right).unwrap_or_else(|error| panic!("{error}"));
    for (written, reason) in wrong {
        assert!(by_set::<S>(written).derivation.check(written.numbers).is_err(), "{written:?}");
        let refusal = library.check(&[prove(written)]).expect_err(written.program);
        assert!(refusal.contains(reason), "{written:?}\n{refusal}");
    }
}

#[test]
#[ignore = "needs coqc"]
fn coqc_tells_right_sets_from_wrong_ones_in_imp() {
    let small = ZIGZAG.on(Run::SmallSteps);
    let machine = COUNTS_ON_THE_STACK;
    let divides = big("while 0 <= X do X := X + 1; Y := 1 / (X - 9) end", "{}", "{at 0: X >= 0}");
    tells_right_from_wrong::<imp::Claim>(
        &[
            ZIGZAG,
            small,
            ODD,
            SQUARES,
            NOT_NEGATIVE.over_nat(),
            UNROLLED,
            RANKED,
            TRAPPED,
            STICKY,
            COLLATZ,
            machine,
        ],
        &[
            (ZIGZAG.but("{X = 1}", "{at 0: 1 <= X <= 11}"), OUTSIDE),
            (small.but("{X = 1}", "{at 0: X >= 0}"), ESCAPES),
            (ZIGZAG.but("{}", ZIGZAG.set), NOT_HELD),
            (ODD.but("{X = 4}", ODD.set), NOT_HELD),
            (ODD.over_nat(), OUTSIDE),
            (NOT_NEGATIVE, ESCAPES),
            (COUNTDOWN, OUTSIDE),
            (
                Written { program: "while Y = N * N do Y := Y + 2 * N; N := N + 1 end", ..SQUARES },
                OUTSIDE,
            ),
            (SQUARES.but("{Y = 2}", SQUARES.set), NOT_HELD),
            (divides, ESCAPES),
            (machine.but("{}", "{at 0: true}"), ESCAPES),
            (machine.on(Run::Machine("0, [], ")), NOT_HELD),
        ],
    );
}

#[test]
#[ignore = "needs coqc"]
fn coqc_tells_right_sets_from_wrong_ones_in_while() {
    let either = big(
        "while 1 <= x do (x := x + 1) or (x := x + 2); while x <= 5 do x := x + 1 end end",
        "{x = 1}",
        "{at 0: x >= 1 | at 4: x >= 1}",
    );
    let both = Written {
        program: "while 1 <= x do (x := x + 1) par (x := 1) end choosing [2]",
        ..CHOOSES
    };
    let leaves =
        Written { program: "while 1 <= x do (x := 0) or (x := x + 1) end choosing [1]", ..CHOOSES };
    let aborts = big("while true do abort end", "{}", "{at 0: true}");
    tells_right_from_wrong::<while_lang::Claim>(
        &[CHOOSES, either, both.on(Run::SmallSteps), COLLATZ, COUNTS_ON_AM],
        &[
            (leaves, OUTSIDE),
            (aborts, ESCAPES),
            (COUNTDOWN.on(Run::SmallSteps), OUTSIDE),
            (COUNTS_ON_AM.but("{x = 1}", "{at 0: x >= 0}"), ESCAPES),
            (COUNTS_ON_AM.but("{}", COUNTS_ON_AM.set), NOT_HELD),
        ],
    );
}

/// At each level, a set is proved, and is refused once its bound is changed in the stored text.
#[test]
#[ignore = "needs coqc"]
fn coqc_tells_right_sets_from_wrong_ones_in_miniml() {
    let book = rule_book("miniml", miniml::Claim::CALCULUS.rule_files).unwrap();
    let theory = Theory::of(&book);
    let texts = |source| {
        let case = miniml::Case::new(miniml::parse(source).unwrap(), Numbers::Int);
        let text = move |engine: &miniml::Engine| {
            let (checked, mut text) = (engine.derive(&case, BUDGET).unwrap(), Vec::new());
            stored::write_text(&checked, Numbers::Int, &mut text).unwrap();
            String::from_utf8(text).unwrap()
        };
        miniml::Engine::ALL.iter().map(text).collect::<Vec<_>>()
    };
    let prove = |text: &String| {
        let stored = stored::read::<miniml::Claim>(text).unwrap();
        proof(&theory, &stored.derivation, Numbers::Int).unwrap()
    };
    let counts = texts("let rec f n = if n = 0 then 0 else 1 + f (n + 2) in f 1");
    let helped = texts(
        "let rec g n = if n <= 0 then 1 else n * g (n - 1) in let rec f n = g n + f (n + 1) in f 1",
    );
    let (closed, conditional): (Vec<_>, Vec<_>) =
        counts.iter().chain(&helped).map(prove).partition(|proof| proof.note.is_none());
    assert_eq!((closed.len(), conditional.len()), (5, 3));
    let library = library_for(&theory, &closed);
    library.check(&closed).unwrap_or_else(|error| panic!("{error}"));
    let changes = [(">= 0", ESCAPES), ("= 1", OUTSIDE), (">= 99", NOT_HELD), (">= 0", ESCAPES)];
    for (text, (bound, reason)) in counts.iter().zip(changes) {
        let wrong = text.replace("stack[0] >= 1", &format!("stack[0] {bound}"));
        let refusal = library.check(&[prove(&wrong)]).expect_err(&wrong);
        assert!(refusal.contains(reason), "{wrong}\n{refusal}");
    }
}

#[rstest]
#[case(ZIGZAG, "cevalinf")]
#[case(UNROLLED, "cevalinf")]
#[case(RANKED, "cevalinf")]
#[case(TRAPPED, "cevalinf")]
#[case(STICKY, "cevalinf")]
#[case(COLLATZ, "cstepsinf")]
fn the_theorem_is_of_big_steps_unless_an_inner_loop_is_unsettled(
    #[case] written: Written,
    #[case] judgment: &str,
) {
    let checked = by_set::<imp::Claim>(&written).derivation.check(written.numbers).unwrap();
    let Replay { text, note, .. } = replay(&checked, written.numbers).unwrap();
    assert!(text.contains(&format!("Theorem derivation : {judgment} ")));
    assert_eq!(note.is_some(), judgment == "cstepsinf");
    assert!(note.is_none_or(|note| text.contains(&note)));
}

/// The steps that lead to the set become small ones too, and the file stands alone.
#[test]
#[ignore = "needs coqc"]
fn coqc_accepts_a_whole_file_that_falls_back_to_small_steps() {
    let source = format!("N := 3; if N = 3 then {}; N := 0 else skip end", COLLATZ.program);
    let case = imp::Case::new(imp::parse(&source).unwrap(), crate::State::new(), Numbers::Nat);
    let checked = imp::Engine::BigStep.derive(&case, BUDGET).unwrap();
    let text = replay(&checked, Numbers::Nat).unwrap().text;
    let stated = "Goal exists c d, @cstepsinf Naturals (CSeq (CAsgn var_N (ANum 3)) (CIf c d CSkip)) nil.\n\
        Proof. eexists; eexists; exact derivation. Qed.\n";
    check(&(text + stated)).unwrap_or_else(|error| panic!("{error}"));
}
