//! The generator of Mini-ML programs.
//!
//! It works from a type, so that a program does real work and does not get stuck by
//! accident. It draws on very few names, so that every binder shadows every other, and it repeats
//! earlier expressions under later binders. One subexpression may be made to diverge, or be given
//! the wrong type.

mod builder;
mod endless;
mod forms;
mod functions;
mod smallest;
mod sums;
mod values;
mod variation;

pub(super) use builder::comparisons;
use builder::{ProgramBuilder, Scope, Type, apply, number, operation};
pub(crate) use smallest::enumerated;

use crate::base::{Budget, Op, Outcome};
use crate::languages::interface::{Bounds, Dice, Generator};
use crate::miniml::{Case, Expr, Operator, Value, evaluate, to_indices};

/// What a run may spend to show that a draft is fit to be given out.
const REHEARSAL: Budget = Budget::fuel(2_000).max_bits(1024);

/// A compiler is given the sum of up to this many programs, as that costs it only one answer.
const MAX_TERMS: usize = 7;

pub(crate) fn generate(dice: &mut Dice<'_>, generator: &Generator) -> Case {
    let mut case = perhaps_changed(dice, generator, usize::MAX);
    if generator.is_for_translator && gives_a_number(&case) {
        let generator = &generator.numbers(case.numbers);
        for _ in 0..dice.below(MAX_TERMS) {
            let term = perhaps_changed(dice, generator, 30);
            if gives_a_number(&term) {
                case.program = operation(Op::Add, case.program, term.program);
            }
        }
    }
    case
}

fn gives_a_number(case: &Case) -> bool {
    matches!(
        evaluate(&case.program, case.numbers, REHEARSAL.unwatched()),
        Outcome::Terminates(Value::Num(_))
    )
}

/// A draft, or a neighbour of it that gives a number or is proved to diverge.
fn perhaps_changed(dice: &mut Dice<'_>, generator: &Generator, room: usize) -> Case {
    let case = draft(dice, generator, &Bounds::default(), room);
    let Some(changed) = dice.percent(45).then(|| changed(&case, dice, generator)) else {
        return case;
    };
    let mut diverges = || {
        dice.percent(40)
            && matches!(evaluate(&changed.program, changed.numbers, REHEARSAL), Outcome::Diverges)
    };
    if gives_a_number(&changed) || diverges() { changed } else { case }
}

/// The sum of some changed copies of one of the case's terms.
pub(crate) fn neighbour(case: &Case, dice: &mut Dice<'_>, generator: &Generator) -> Case {
    let (mut terms, mut rest) = (Vec::new(), &case.program);
    while let Expr::Op(Operator::Arithmetic(Op::Add), earlier, last) = &**rest {
        terms.push(last);
        rest = earlier;
    }
    terms.push(rest);
    let term = Case::new(dice.pick(&terms).clone(), case.numbers);
    let copies = (0..MAX_TERMS).map(|_| changed(&term, dice, generator)).filter(gives_a_number);
    let sum = copies.map(|copy| copy.program).reduce(|sum, copy| operation(Op::Add, sum, copy));
    match sum.filter(|_| dice.percent(80)) {
        Some(sum) => Case::new(sum, case.numbers),
        None => changed(&term, dice, generator),
    }
}

/// The case with a few small changes, each of which leaves it closed.
fn changed(case: &Case, dice: &mut Dice<'_>, generator: &Generator) -> Case {
    let bounds = Bounds::default();
    let mut builder = ProgramBuilder::new(dice, &generator.numbers(case.numbers), &bounds);
    let program = (0..builder.dice.pick(&[1, 2, 2, 3])).fold(case.program.clone(), |program, _| {
        Some(builder.disturbed(&program, &[]))
            .filter(|new| to_indices(new).is_some())
            .unwrap_or(program)
    });
    Case { program, numbers: case.numbers }
}

/// A case of at most about `room` nodes, whose plan suits the bounds. Its details may not.
pub(super) fn draft(
    dice: &mut Dice<'_>,
    generator: &Generator,
    bounds: &Bounds,
    room: usize,
) -> Case {
    let mut builder = ProgramBuilder::new(dice, generator, bounds);
    let wanted = builder.dice.weighted(&[
        (14, Type::Number),
        (1, Type::Truth),
        (
            usize::from(builder.has_calls() && !bounds.lacks("closure")),
            Type::Number.to(Type::Number),
        ),
    ]);
    let size = builder.dice.pick(&[15, 30, 45, 45, 60, 90]).min(room);
    let (scope, argument) = (Scope::new(), number(builder.dice.number(2..=4)));
    let has_names = bounds.max_variables.is_none_or(|most| most > builder.names.len() + 2);
    let may_sum = wanted == Type::Number && size > 20 && has_names && builder.has_calls();
    let is_summed = may_sum && builder.dice.percent(65);
    let program = match builder.dice.below(10) {
        _ if is_summed => builder.summed(&scope, size),
        0..=4 if size > 3 => builder.definition(&wanted, &scope, size),
        5..=7 if size > 3 && builder.has_calls() => {
            apply(builder.function(&Type::Small, &wanted, &scope, size), argument)
        }
        _ => builder.of_type(&wanted, &scope, size),
    };
    Case { program, numbers: builder.numbers }
}
