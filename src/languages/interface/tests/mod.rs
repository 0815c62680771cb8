//! Tests of bounds, in every language.

mod admission;
mod generation;
mod libraries;
mod sixteen_bits;
mod tiny;

use super::{Bounds, Dice, Division, Generator, Language, SharedCase, Typing};
use crate::base::Numbers;

fn bits(bits: u32) -> Bounds {
    Bounds { bits: Some(bits), ..Bounds::default() }
}

fn without(features: &str) -> Bounds {
    Bounds { without: features.split(' ').map(str::to_owned).collect(), ..Bounds::default() }
}

/// With floor division, a strict `and` and simple types.
fn unlike_ours(bounds: Bounds) -> Bounds {
    Bounds { division: Division::Floor, is_strict: true, typing: Typing::Simple, ..bounds }
}

fn over_integers(extensions: bool) -> Generator {
    Generator::core().numbers(Numbers::Int).extensions(extensions)
}

/// Each is the first that was drawn, whether or not it is inside the bounds.
fn first_draws(
    language: &Language,
    generator: Generator,
    bounds: &Bounds,
    count: u64,
) -> Vec<SharedCase> {
    let draw = |index| language.cases.generate_within(&mut Dice::new(1, index), &generator, bounds);
    (0..count).map(draw).collect()
}

fn usual_cases(language: &Language, generator: Generator, count: u64) -> Vec<SharedCase> {
    (0..count).map(|index| language.cases.generate(&mut Dice::new(1, index), &generator)).collect()
}
