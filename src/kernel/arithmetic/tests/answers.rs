//! The answers, and the definitions of the operators, agree with trying every number.

use rstest::rstest;

use super::*;
use crate::base::{Numbers, Op};

#[rstest]
#[case::linear(false, 1500, 1500)]
#[case::with_products(true, 300, 270)]
fn answers_agree_with_trying_every_point_of_a_box(
    #[case] with_products: bool,
    #[case] cases: u64,
    #[case] least_decided: usize,
) {
    let (mut solved, mut refuted) = (0, 0);
    for case in 0..cases {
        let dice = &mut Dice::new(1, case);
        let walls = (0..3).flat_map(|x| [Polynomial::numbered(x), -&Polynomial::numbered(x)]);
        let mut hypotheses: Vec<_> =
            walls.map(|p| Formula::at_least_zero(p.plus(&3.into()))).collect();
        let count = if case % 10 == 0 { 14 } else { dice.within(2..=6) };
        hypotheses.extend((0..count).map(|_| random_formula(dice, 1, with_products)));
        let fits = |model: &Model| hypotheses.iter().all(|it| holds(it, model));
        match question(&hypotheses).answer(&mut Effort(1 << 22)) {
            Ok(Some(model)) => {
                assert!(fits(&model), "case {case}");
                solved += 1;
            }
            Ok(None) => {
                assert!(!points().any(|model| fits(&model)), "case {case}");
                refuted += 1;
            }
            Err(why) => assert_ne!(why, Undecided::WrongCertificate, "case {case}"),
        }
    }
    assert!(solved + refuted >= least_decided && solved.min(refuted) > 40, "{solved} {refuted}");
}

/// A definition that excluded the true result would let anything be proved.
#[test]
fn an_operator_is_defined_as_its_true_result_and_no_other() {
    for (numbers, op) in
        [Numbers::Nat, Numbers::Int].into_iter().flat_map(|n| Op::ALL.map(|op| (n, op)))
    {
        let (mut unknowns, effort) = (Unknowns::default(), &mut Effort(u64::MAX));
        let (x, y) = (unknowns.fresh(), unknowns.fresh());
        let (result, definition) = unknowns.apply(numbers, op, &x, &y, effort).unwrap();
        for (a, b) in (-7..=7).flat_map(|a| (-3..=3).map(move |b| (Num::from(a), Num::from(b)))) {
            let by_zero = if op == Op::Div { Num::ZERO } else { a.clone() };
            let models =
                (-12..=12).map(|z| Model::from([(0, a.clone()), (1, b.clone()), (2, z.into())]));
            let models = models.filter(|model| holds(&definition, model));
            let mut results: Vec<_> =
                models.map(|model| result.value(&model, effort).unwrap()).collect();
            results.dedup();
            assert_eq!(results, [numbers.apply(op, &a, &b).unwrap_or(by_zero)], "{a} {op:?} {b}");
        }
    }
}

#[test]
fn a_quotient_is_no_larger_than_its_dividend() {
    let (mut unknowns, effort) = (Unknowns::default(), &mut Effort(1 << 20));
    let (x, y) = (unknowns.fresh(), unknowns.fresh());
    let (quotient, definition) = unknowns.apply(Numbers::Int, Op::Div, &x, &y, effort).unwrap();
    let mut answer = |least_dividend: i64| {
        let given = [
            x.plus(&(-least_dividend).into()),
            y.plus(&(-1).into()),
            (&x - &quotient).complement(),
        ];
        let hypotheses = &[Formula::all(given.map(Formula::at_least_zero)), definition.clone()];
        Question { hypotheses, background: 0, unknowns: &unknowns }.answer(effort).unwrap()
    };
    assert!(answer(0).is_none() && answer(-1).is_some());
}
