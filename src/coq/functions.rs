//! The function that each deterministic judgment becomes, and how it recurses.
//!
//! One that recurses on a part of an argument, as a compiler does, is plain. Any other takes fuel,
//! which bounds the depth of its recursion.

use super::components::components;
use super::theory::{Theory, applied, metavariables};
use crate::base::{InputError, quoted};
use crate::rules::{Deterministic, Phrase};

pub(super) struct Function<'a> {
    pub(super) name: String,
    pub(super) of: &'a Deterministic,
    pub(super) recursion: Recursion,
    /// The functions of one group are mutually recursive.
    pub(super) group: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Recursion {
    None,
    /// On the argument at this position.
    Structural(usize),
    Fuelled,
}

impl Function<'_> {
    pub(super) fn call(&self, arguments: impl IntoIterator<Item = String>) -> String {
        let fuel = (self.recursion == Recursion::Fuelled).then(|| "fuel".to_owned());
        applied(&self.name, fuel.into_iter().chain(arguments))
    }
}

/// Each after those that it calls.
pub(super) fn all<'a>(theory: &Theory<'a>) -> Result<Vec<Function<'a>>, InputError> {
    let declared = &theory.book.directives.deterministic;
    let declaration = |judgment: &usize| declared.iter().find(|of| of.judgment == *judgment);
    let judgments: Vec<_> = declared.iter().map(|of| of.judgment).collect();
    let groups = components(&judgments, &|judgment| theory.needs(judgment));
    let mut functions: Vec<Function<'a>> = Vec::new();
    for (group, members) in groups.into_iter().enumerate() {
        for of in members.iter().filter_map(declaration) {
            let needs = theory.needs(of.judgment);
            if let Some(other) = needs.iter().find(|needed| !judgments.contains(needed)) {
                let other = quoted(&theory.notation(*other).name);
                let why = format!("this rests on {other}, which is not declared deterministic");
                return Err(of.place.saying(why));
            }
            let calls_fuelled = functions.iter().any(|callee| {
                callee.recursion == Recursion::Fuelled && needs.contains(&callee.of.judgment)
            });
            let recursion = if members.len() > 1 || calls_fuelled {
                Recursion::Fuelled
            } else if needs.contains(&of.judgment) {
                let shrinking = (0..of.inputs).find(|place| shrinks(theory, of.judgment, *place));
                shrinking.map_or(Recursion::Fuelled, Recursion::Structural)
            } else {
                Recursion::None
            };
            let name = format!("{}_run", theory.notation(of.judgment).name);
            functions.push(Function { name, of, recursion, group });
        }
    }
    Ok(functions)
}

/// Whether every recursive premise has, at this place, a proper part of what the conclusion has.
fn shrinks(theory: &Theory<'_>, judgment: usize, place: usize) -> bool {
    theory.rules(judgment).all(|rule| {
        let whole = &rule.conclusion.parts()[place];
        let is_part = |term: &Phrase| match term {
            Phrase::Metavariable(name) => {
                term != whole && metavariables([whole]).contains(&&**name)
            }
            Phrase::Apply(..) => false,
        };
        let premises = theory.premises(rule);
        let mut recursive = premises.iter().filter(|premise| premise.head() == judgment);
        recursive.all(|premise| is_part(&premise.parts()[place]))
    })
}
