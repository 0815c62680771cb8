//! The small random choices that exercises are made of.

use crate::languages::interface::Dice;

pub(super) const UPPER_CASE: &[&str] =
    &["A", "B", "C", "D", "K", "M", "N", "P", "Q", "R", "S", "T", "U", "V", "W", "X", "Y", "Z"];
pub(super) const LOWER_CASE: &[&str] =
    &["a", "b", "c", "f", "g", "h", "k", "m", "n", "u", "v", "w", "x", "y", "z"];

/// Distinct names.
pub(super) fn names<const N: usize>(
    dice: &mut Dice<'_>,
    pool: &[&'static str],
) -> [&'static str; N] {
    let mut pool = pool.to_vec();
    std::array::from_fn(|_| pool.swap_remove(dice.below(pool.len())))
}

/// `variable op constant`
pub(super) fn step(dice: &mut Dice<'_>, variable: &str) -> String {
    format!("{variable} {} {}", dice.pick(&["+", "+", "*", "-"]), dice.within(2..=5))
}

/// `left op right`, of two of these variables.
pub(super) fn mixture(dice: &mut Dice<'_>, variables: &[&'static str]) -> String {
    let [left, right] = names(dice, variables);
    format!("{left} {} {right}", dice.pick(&["+", "-", "*"]))
}

/// The first that `draw` accepts.
pub(super) fn until<T>(mut draw: impl FnMut() -> Option<T>) -> T {
    loop {
        if let Some(accepted) = draw() {
            return accepted;
        }
    }
}
