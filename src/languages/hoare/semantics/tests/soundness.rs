//! The law of soundness on generated programs, for our prover and for unsound ones.

use rstest::rstest;

use crate::base::Numbers;
use crate::hoare::laws::{quick_prover, soundness, soundness_of};
use crate::hoare::{Annotated, Answer, Purpose, Verdict};
use crate::imp::Case;
use crate::languages::interface::{Dice, Generator, Miss, Testable};

fn cases() -> impl Iterator<Item = (Case, Dice<'static>)> {
    (0..).map(|index| {
        let mut dice = Dice::new(3, index);
        (Case::generate(&mut dice, &Generator::full()), dice)
    })
}

#[test]
fn whatever_is_proved_holds_on_runs() {
    let (mut held, mut held_with_loops) = (0, 0);
    for (case, mut dice) in cases().take(240) {
        match soundness(&case.program, &case.state, case.numbers, &mut dice) {
            Ok(()) => {
                held += 1;
                held_with_loops += usize::from(case.program.to_string().contains("while"));
            }
            Err(Miss::Refuted(refutation)) => panic!("{refutation:?}"),
            Err(_) => {}
        }
    }
    println!("held {held}, with loops {held_with_loops}");
    assert!(held >= 50 && held_with_loops >= 30, "{held}, {held_with_loops}");
}

/// A prover whose rules lack the premise, or the side condition, with this purpose.
fn proves_without(purpose: Purpose, annotated: &Annotated) -> bool {
    let report = quick_prover().attempt(annotated);
    let mut kept = report.conditions.iter().filter(|condition| condition.purpose != purpose);
    report.derivation.is_some() && kept.all(|condition| condition.answer == Answer::Proved)
}

fn proves_over_the_integers(annotated: &Annotated) -> bool {
    let annotated = Annotated { numbers: Numbers::Int, ..annotated.clone() };
    quick_prover().attempt(&annotated).verdict == Verdict::Proved
}

#[rstest]
#[case::precondition_unchecked(|annotated: &Annotated| proves_without(Purpose::Entry, annotated))]
#[case::body_unchecked(|annotated: &Annotated| proves_without(Purpose::Body, annotated))]
#[case::postcondition_unchecked(|annotated: &Annotated| proves_without(Purpose::Exit, annotated))]
#[case::subtraction_goes_below_zero(proves_over_the_integers)]
fn a_planted_unsound_rule_is_caught(#[case] is_proved: fn(&Annotated) -> bool) {
    let caught = cases().take(1000).position(|(case, mut dice)| {
        let finding = soundness_of(is_proved, &case.program, &case.state, case.numbers, &mut dice);
        matches!(finding, Err(Miss::Refuted(_)))
    });
    println!("caught at {caught:?}");
    assert!(caught.is_some());
}
