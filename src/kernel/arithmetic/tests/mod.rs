mod answers;
mod certificates;

use super::*;
use crate::base::Num;
use crate::languages::interface::Dice;

/// `a·x + b·y + c·z + constant`.
fn linear(coefficients: [i64; 3], constant: i64) -> Polynomial {
    let add = |sum: Polynomial, (x, c): (usize, i64)| {
        sum.plus_multiple(&c.into(), &Polynomial::numbered(x))
    };
    coefficients.into_iter().enumerate().fold(Polynomial::constant(constant.into()), add)
}

fn random_linear(dice: &mut Dice<'_>, largest: i64) -> Polynomial {
    let mut draw = || dice.number(-largest..=largest).to_i64().unwrap();
    linear([draw(), draw(), draw()], draw())
}

fn random_formula(dice: &mut Dice<'_>, depth: usize, with_products: bool) -> Formula {
    let mut p = random_linear(dice, 7);
    if with_products && dice.percent(40) {
        p = &p + &(&random_linear(dice, 1) * &random_linear(dice, 1));
    }
    let kind = dice.below(if depth == 0 { 5 } else { 9 });
    let mut parts = || [(); 2].map(|()| random_formula(dice, depth - 1, with_products));
    match kind {
        0 => Formula::zero(p),
        1..4 => Formula::at_least_zero(p),
        // A thin slab may hold rational points and no whole one.
        4 => Formula::all([(-&p).plus(&2.into()), p].map(Formula::at_least_zero)),
        5 => Formula::all(parts()),
        _ => Formula::any(parts()),
    }
}

/// Each of the three unknowns from −3 to 3.
fn points() -> impl Iterator<Item = Model> {
    let value = |n: i64, x: usize| Num::from(n / 7i64.pow(x as u32) % 7 - 3);
    (0..343).map(move |n| Model::from([0, 1, 2].map(|x| (x, value(n, x)))))
}

fn holds(formula: &Formula, model: &Model) -> bool {
    formula.holds(model, &mut Effort(u64::MAX)).unwrap()
}

fn question(hypotheses: &[Formula]) -> Question<'_> {
    Question { hypotheses, background: 0, unknowns: Box::leak(Box::default()) }
}
