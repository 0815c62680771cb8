//! The shrinker. It tries simpler phrases in each place, and keeps those that leave a program.

use std::sync::Arc;

use crate::base::{Budget, Meter, Num, Numbers, Var};
use crate::languages::interface::{Pick, smaller_numbers};
use crate::peal::semantics::runs::{Halt, Machine, Runnable};
use crate::peal::{Case, Datum, Form, Phrase, Program, Type};

type Tree = Arc<Phrase>;
type Edit = fn(&Tree, &mut Pick) -> Option<Tree>;

pub(crate) fn variant(case: &Case, pick: &mut Pick) -> Option<Case> {
    let edits: [Edit; 3] = [cut, reduced, plainer];
    let phrase = edits.into_iter().find_map(|edit| anywhere(case.program.phrase(), pick, edit))?;
    // The case itself is no lighter than itself, so it is passed over.
    let program = Program::new(&phrase)
        .ok()
        .filter(|program| ends_soon(program) || !ends_soon(&case.program));
    Some(program.map_or_else(|| case.clone(), Case::new))
}

/// Many edits make a run endless. Proving that is slow, and of little use where the case ends.
fn ends_soon(program: &Program) -> bool {
    let (mut machine, mut meter) =
        (program.start(), Meter::new(Numbers::Int, Budget::fuel(5_000).max_bits(4_096)));
    let halt = std::iter::repeat_with(|| machine.step(&mut meter)).find_map(Result::err);
    !matches!(halt, Some(Halt::Stopped(_)))
}

fn anywhere(phrase: &Tree, pick: &mut Pick, edit: Edit) -> Option<Tree> {
    edit(phrase, pick).or_else(|| {
        let mut parts = phrase.parts().to_vec();
        parts.iter_mut().find_map(|part| anywhere(part, pick, edit).map(|new| *part = new))?;
        Some(phrase.form().clone().of(parts))
    })
}

fn leaves() -> impl Iterator<Item = Tree> {
    let data = [Datum::Int(Num::ZERO), Datum::Int(Num::ONE), Datum::Bool(false), Datum::Bool(true)];
    [Form::Skip].into_iter().chain(data.map(Form::Constant)).map(|form| form.of([]))
}

/// A leaf, or some of the phrases inside, in place of a phrase.
fn cut(phrase: &Tree, pick: &mut Pick) -> Option<Tree> {
    if phrase.parts().is_empty() {
        return None;
    }
    let inner = phrase.parts().iter().flat_map(|part| part.parts());
    let names =
        phrase.descendants().filter(|part| matches!(part.form(), Form::Identifier(_))).take(4);
    pick.each(leaves(), |leaf| leaf)
        .or_else(|| pick.each(phrase.parts().iter().chain(inner).chain(names), Arc::clone))
}

/// Capture is let be: the result only has to be a program that fails too.
fn substituted(phrase: &Tree, name: Var, value: &Tree) -> Tree {
    let part =
        |(position, part): (usize, &Tree)| match phrase.form().bound_in(position) == Some(name) {
            true => part.clone(),
            false => substituted(part, name, value),
        };
    match phrase.form() {
        Form::Identifier(used) if *used == name => value.clone(),
        form => form.clone().of(phrase.parts().iter().enumerate().map(part)),
    }
}

/// One step of evaluation, or a binder that is done without.
fn reduced(phrase: &Tree, pick: &mut Pick) -> Option<Tree> {
    match (phrase.form(), phrase.parts()) {
        (Form::Let(name) | Form::Letrec(name, _), [definition, body]) => pick
            .offer(|| substituted(body, *name, definition))
            .or_else(|| pick.each(simpler_definitions(phrase), |simpler| simpler)),
        (Form::Apply, [procedure, argument]) => match procedure.form() {
            Form::Lambda(name, _) => {
                pick.offer(|| substituted(&procedure.parts()[0], *name, argument))
            }
            Form::Let(_) | Form::Letrec(..) => {
                pick.offer(|| Form::Apply.of([procedure.parts()[1].clone(), argument.clone()]))
            }
            _ => None,
        },
        (Form::Newvar(name, _) | Form::Escape(name) | Form::Lambda(name, _), [body]) => {
            let others = body
                .descendants()
                .filter(|part| matches!(part.form(), Form::Identifier(other) if other != name));
            pick.each(others.take(3).cloned().chain(leaves()), |other| {
                substituted(body, *name, &other)
            })
        }
        _ => None,
    }
}

/// A `letrec` of a procedure, less its first parameter; or of a pair, less one component.
fn simpler_definitions(letrec: &Tree) -> Vec<Tree> {
    let (Form::Letrec(name, of), [definition, body]) = (letrec.form(), letrec.parts()) else {
        return Vec::new();
    };
    let keeping = |of: &Type, part: &Tree, form: Form| {
        let parts = [part, body].map(|phrase| without_eliminations(phrase, *name, &form));
        Form::Letrec(*name, of.clone()).of(parts)
    };
    match (of, definition.form(), definition.parts()) {
        (Type::Procedure(_, result), Form::Lambda(..), [inner]) => {
            vec![keeping(result, inner, Form::Apply)]
        }
        (Type::Product(a, b), Form::Pair, [first, second]) => {
            vec![keeping(a, first, Form::First), keeping(b, second, Form::Second)]
        }
        _ => Vec::new(),
    }
}

/// The phrase with `name` alone wherever it has `name argument`, `fst name` or `snd name`, as
/// `form` says.
fn without_eliminations(phrase: &Tree, name: Var, form: &Form) -> Tree {
    match phrase.parts().first() {
        Some(first) if phrase.form() == form && *first.form() == Form::Identifier(name) => {
            first.clone()
        }
        _ => phrase
            .form()
            .clone()
            .of(phrase.parts().iter().map(|part| without_eliminations(part, name, form))),
    }
}

fn plainer(phrase: &Tree, pick: &mut Pick) -> Option<Tree> {
    let constant = |datum| Form::Constant(datum).of([]);
    match phrase.form() {
        Form::Constant(Datum::Int(n)) => pick.each(smaller_numbers(n), |m| constant(Datum::Int(m))),
        Form::Constant(Datum::Real(_)) => {
            pick.each([Datum::Int(Num::ZERO), Datum::Int(Num::ONE), Datum::Real(0.5)], constant)
        }
        Form::Identifier(_) => pick.each(leaves(), |leaf| leaf),
        _ => None,
    }
}
