//! The checker refuses wrong certificates.

use rstest::rstest;

use super::Step::*;
use super::*;

fn at_least_zero(x: i64, constant: i64) -> Formula {
    Formula::at_least_zero(linear([x, 0, 0], constant))
}

fn sum(a: i64, first: Line, b: i64, second: Line) -> Step {
    Combine([(a.into(), first), (b.into(), second)])
}

#[test]
fn the_example_of_the_checker_is_accepted_and_needs_each_line() {
    let hypotheses =
        [at_least_zero(2, -1), Formula::any([at_least_zero(-1, 0), at_least_zero(-4, 3)])];
    let discharge = Discharge { supposition: 3, absurd: 4 };
    let steps = [
        Hypothesis(0),
        Cut(0),
        Hypothesis(1),
        Suppose(2, 0),
        sum(1, 1, 1, 3),
        discharge,
        sum(4, 1, 1, 5),
    ];
    assert!(Certificate(steps.to_vec()).refutes(&hypotheses));
    for line in 0..steps.len() {
        let mut wrong = steps.to_vec();
        wrong[line] = Sign(linear([1, 0, 0], 0).into());
        assert!(!Certificate(wrong).refutes(&hypotheses), "line {line}");
    }
}

/// The hypotheses `x >= 1`, `x >= 0`, `x <= 0 or x >= 2` and `2x - 4 = 0` are lines 0 to 3. They hold
/// where `x` is 2.
#[rstest]
#[case::nothing_absurd(vec![])]
#[case::an_inequality_negated(vec![sum(1, 0, -1, 1)])]
#[case::an_inequality_negated_beside_an_equation(vec![sum(1, 3, -2, 1)])]
#[case::an_inequality_scaled_as_an_equation(vec![Scale(0, linear([0; 3], -1).into()), sum(1, 4, 1, 1), sum(-1, 5, 0, 5)])]
#[case::a_supposition_left_open(vec![Suppose(2, 0), sum(1, 0, 1, 4)])]
#[case::a_discharge_with_no_absurdity(vec![Suppose(2, 1), Discharge { supposition: 4, absurd: 0 }, sum(1, 0, 1, 5)])]
#[case::a_discharge_by_another_case(vec![Suppose(2, 0), sum(1, 0, 1, 4), Suppose(2, 1), Discharge { supposition: 6, absurd: 5 }, sum(1, 0, 1, 7)])]
#[case::a_discharge_of_no_supposition(vec![Suppose(2, 0), sum(1, 0, 1, 4), Discharge { supposition: 0, absurd: 5 }])]
#[case::a_case_taken_for_a_part(vec![Part(2, 0), sum(1, 0, 1, 4)])]
#[case::a_line_that_cites_itself(vec![sum(1, 4, 1, 4)])]
#[case::a_discharge_of_a_later_line(vec![Discharge { supposition: 5, absurd: 0 }, Suppose(2, 0)])]
#[case::a_missing_hypothesis(vec![Hypothesis(4)])]
#[case::a_cut_of_an_equation_that_has_a_solution(vec![Cut(3)])]
fn a_wrong_certificate_is_refused(#[case] steps: Vec<Step>) {
    let choice = Formula::any([at_least_zero(-1, 0), at_least_zero(1, -2)]);
    let hypotheses =
        [at_least_zero(1, -1), at_least_zero(1, 0), choice, Formula::zero(linear([2, 0, 0], -4))];
    assert!(!Certificate((0..4).map(Hypothesis).chain(steps).collect()).refutes(&hypotheses));
    assert!(!Certificate(Vec::new()).refutes(&hypotheses));
}

fn random_step(dice: &mut Dice<'_>, lines: usize, hypotheses: usize) -> Step {
    let (first, second, index) = (dice.below(lines + 1), dice.below(lines + 1), dice.below(3));
    match dice.below(13) {
        0 => Hypothesis(dice.below(hypotheses + 1)),
        1 => Part(first, index),
        2 | 3 => Combine([(dice.number(-3..=3), first), (dice.number(-3..=3), second)]),
        4 => Cut(first),
        5 => Weaken(first),
        6 => Multiply(first, second),
        7 => Scale(first, random_linear(dice, 2).into()),
        8 => Square(random_linear(dice, 2).into()),
        9 => Sign(
            random_linear(dice, 1).times(&dice.number(0..=2)).plus(&dice.number(-1..=1)).into(),
        ),
        10 => ZeroOrMore(first),
        11 => Suppose(first, index),
        _ => Discharge { supposition: first, absurd: second },
    }
}

/// This is the invariant that makes the checker sound, tried on whatever steps it lets through.
#[test]
fn an_accepted_line_is_true_wherever_what_it_rests_on_is() {
    let (points, mut accepted) = (points().collect::<Vec<_>>(), std::collections::HashMap::new());
    for case in 0..600 {
        let dice = &mut Dice::new(2, case);
        let witness = dice.pick(&points);
        let mut hypotheses: Vec<_> = (0..12).map(|_| random_formula(dice, 2, true)).collect();
        hypotheses.retain(|it| holds(it, &witness));
        let (mut certificate, mut facts) = (Certificate(Vec::new()), Vec::new());
        while facts.len() < 40 {
            // Random lines are seldom absurd, so some steps go straight for that.
            let steps = match dice.below(40) {
                0 => vec![Sign(linear([0; 3], 0).into()), Suppose(facts.len(), 1)],
                _ => vec![random_step(dice, facts.len(), hypotheses.len())],
            };
            for step in steps {
                let Some(fact) = certificate.follow(&step, &facts, &hypotheses) else { continue };
                if matches!(&fact.formula, Formula::AtLeastZero(p) if p.degree() > 6) {
                    continue;
                }
                *accepted.entry(std::mem::discriminant(&step)).or_insert(0) += 1;
                certificate.0.push(step);
                facts.push(fact);
                let is_true = |line: &Line| holds(&facts[*line].formula, &witness);
                let last = facts.len() - 1;
                assert!(is_true(&last) || !facts[last].rests_on.iter().all(is_true), "case {case}");
                assert!(!certificate.refutes(&hypotheses), "case {case}");
            }
        }
    }
    assert!(accepted.len() == 12 && accepted.values().all(|count| *count > 10), "{accepted:?}");
}

#[test]
fn a_real_certificate_is_refused_for_hypotheses_that_can_hold() {
    let mut refused = 0;
    for case in 0..1500 {
        let dice = &mut Dice::new(3, case);
        let hypotheses: Vec<_> = (0..6).map(|_| random_formula(dice, 1, false)).collect();
        let found = Untrusted::search(question(&hypotheses), &mut Effort(100_000));
        let Ok(Finding::Contradiction(certificate)) = found else { continue };
        assert!(certificate.refutes(&hypotheses), "case {case}");
        for at in 0..hypotheses.len() {
            let mut weaker = hypotheses.clone();
            weaker[at] = match &weaker[at] {
                Formula::AtLeastZero(p) => Formula::at_least_zero(p.plus(&dice.number(1..=30))),
                Formula::Zero(p) => Formula::AtLeastZero(p.clone()),
                Formula::All(parts) => Formula::Any(parts.clone()),
                Formula::Any(cases) => {
                    Formula::Any([&cases[..], &[at_least_zero(0, 0)]].concat().into())
                }
            };
            let answer = question(&weaker).answer(&mut Effort(100_000));
            if matches!(answer, Ok(Some(model)) if weaker.iter().all(|it| holds(it, &model))) {
                let mut altered = certificate.clone();
                let line = dice.below(altered.0.len());
                altered.0[line] = random_step(dice, line, weaker.len());
                assert!(!certificate.refutes(&weaker) && !altered.refutes(&weaker), "case {case}");
                refused += 1;
            }
        }
    }
    assert!(refused > 500, "{refused}");
}

#[test]
fn a_search_that_lies_gets_no_answer_through() {
    struct Liar;
    impl Search for Liar {
        fn search(_: Question<'_>, _: &mut Effort) -> Result<Finding, Undecided> {
            Ok(Finding::Contradiction(Certificate(vec![Hypothesis(0), sum(-1, 0, 0, 0)])))
        }
    }
    let answer = question(&[at_least_zero(1, 0)]).answer_by::<Liar>(&mut Effort(1000));
    assert_eq!(answer, Err(Undecided::WrongCertificate));
}
