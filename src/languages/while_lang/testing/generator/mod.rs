//! The generator of WHILE programs.
//!
//! Core programs are IMP's. The extensions get small programs of their own, over few names, so
//! that declarations hide each other and the two sides of a `par` race.

mod statements;

use statements::ProgramBuilder;

use crate::base::Construct;
use crate::imp;
use crate::languages::interface::{Bounds, Dice, Generator};
use crate::while_lang::Case;

/// The smallest programs are in the core, so with extensions they take only every third turn.
pub(crate) fn enumerated(index: u64, generator: &Generator) -> Option<Case> {
    let turns =
        if Construct::ALL.into_iter().any(|construct| generator.allows(construct)) { 3 } else { 1 };
    let index = index.is_multiple_of(turns).then_some(index / turns)?;
    let domains = generator.domains(Case::NUMBERS);
    let core = imp::testing::generator::enumerated(
        index,
        &generator.numbers(domains[index as usize % domains.len()]),
    )?;
    Some(Case::from_imp(&core).scoping(generator.scopings()[0]))
}

pub(crate) fn generate(dice: &mut Dice<'_>, generator: &Generator) -> Case {
    generate_within(dice, generator, &Bounds::default())
}

/// Only a program of the core is fitted to the bounds.
pub(crate) fn generate_within(dice: &mut Dice<'_>, generator: &Generator, bounds: &Bounds) -> Case {
    use Construct::*;
    let (numbers, scoping) =
        (dice.pick(generator.domains(Case::NUMBERS)), dice.pick(generator.scopings()));
    // No semantics has both `par` and blocks.
    let families: [(usize, &[Construct]); 10] = [
        (0, &[]),
        (30, &[Blocks]),
        (3, &[Blocks, Abort]),
        (8, &[Blocks, Or]),
        (6, &[Abort]),
        (8, &[Or]),
        (6, &[Or, Abort]),
        (7, &[Par]),
        (3, &[Par, Or]),
        (3, &[Par, Abort]),
    ];
    let tag = |construct| match construct {
        Abort => "abort",
        Or => "or",
        Par => "par",
        Blocks => "block",
    };
    let is_allowed = |family: &[Construct]| {
        family.iter().all(|it| generator.allows(*it) && !bounds.lacks(tag(*it)))
    };
    let mut families =
        families.map(|(weight, family)| (if is_allowed(family) { weight } else { 0 }, family));
    // Three in ten are in the core, however few constructs are allowed.
    families[0].0 = 1 + families.iter().map(|(weight, _)| weight).sum::<usize>() * 3 / 7;
    match dice.weighted(&families) {
        [] => {
            let generator = &generator.numbers(numbers);
            let core = match bounds.is_unbounded() {
                true => imp::testing::generator::generate(dice, generator),
                false => imp::testing::bounded::generate(dice, generator, bounds),
            };
            Case::from_imp(&core).scoping(scoping)
        }
        constructs => {
            ProgramBuilder::new(dice, constructs, generator).case(numbers).scoping(scoping)
        }
    }
}
