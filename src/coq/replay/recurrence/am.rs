//! AM's code as the `numbered` instructions of `library/WhileMachine.v`.

use rustc_hash::FxHashMap;

use super::regions::{Placed, cells};
use crate::coq::replay::terms::Terms;
use crate::kernel::RecurrentSet;
use crate::kernel::recurrent::Region;
use crate::kernel::symbolic::Cell;
use crate::while_lang::am::{Code, Instr};

/// An instruction in Coq, with its point and the code that it holds.
struct Numbered {
    point: usize,
    term: String,
    /// Two pieces for a `BRANCH` or a `LOOP`.
    inner: Vec<Vec<Numbered>>,
    is_a_loop: bool,
}

/// The whole code in Coq, and each region with the code that is left at its point.
pub(super) fn place<'a>(
    code: &'a Code,
    set: &RecurrentSet,
    terms: &mut Terms<'a>,
) -> Option<(String, Vec<Placed>)> {
    let (code, mut left) = (number(code, &mut 0, terms)?, FxHashMap::default());
    let whole = followed_by(&code, "nil".to_owned(), terms);
    code_left(&code, "nil".to_owned(), &mut left, terms);
    let place = |region: &Region| {
        // No path can read what was on the stack when it began.
        let mut conditions = region.conditions.clone();
        conditions.retain(|it| cells(it).iter().all(|cell| matches!(cell, Cell::Var(_))));
        let parts = format!("{}, below", left.get(&region.point)?);
        Some(Placed::over_any_stack(Region { point: region.point, depth: 0, conditions }, parts))
    };
    Some((whole, set.regions.iter().filter_map(place).collect()))
}

fn number<'a>(code: &'a Code, next: &mut usize, terms: &mut Terms<'a>) -> Option<Vec<Numbered>> {
    let mut numbered = Vec::new();
    for instruction in code.0.iter() {
        let (point, is_a_loop) = (*next, matches!(instruction, Instr::Loop(..)));
        let (mut arguments, mut inner) = (vec![format!("(Some {point})")], Vec::new());
        *next += 1;
        let constructor = if let Instr::Branch(c1, c2) | Instr::Loop(c1, c2) = instruction {
            inner = vec![number(c1, next, terms)?, number(c2, next, terms)?];
            arguments.extend(inner.iter().map(|code| followed_by(code, "nil".to_owned(), terms)));
            if is_a_loop { "Repeat" } else { "Choose" }
        } else {
            arguments.push(terms.one(instruction)?);
            "Do"
        };
        let term = terms.applied(constructor, &arguments);
        numbered.push(Numbered { point, term, inner, is_a_loop });
    }
    Some(numbered)
}

fn followed_by(code: &[Numbered], rest: String, terms: &mut Terms<'_>) -> String {
    code.iter().rev().fold(rest, |rest, first| terms.applied("cons", &[first.term.clone(), rest]))
}

/// Finds the code that is left at each point of `code`, where `rest` follows it.
fn code_left(
    code: &[Numbered],
    mut rest: String,
    left: &mut FxHashMap<usize, String>,
    terms: &mut Terms<'_>,
) {
    for instruction in code.iter().rev() {
        let here = terms.applied("cons", &[instruction.term.clone(), rest.clone()]);
        match &instruction.inner[..] {
            [test, body] if instruction.is_a_loop => {
                let again = terms.sequence(vec![instruction.term.clone()]);
                let round = followed_by(body, again, terms);
                let branch = terms.applied("Choose None", &[round, "[Do None NoopInstr]".into()]);
                let after_test = terms.applied("cons", &[branch, rest]);
                code_left(test, after_test, left, terms);
                code_left(body, here.clone(), left, terms);
            }
            sides => sides.iter().for_each(|side| code_left(side, rest.clone(), left, terms)),
        }
        left.insert(instruction.point, here.clone());
        rest = here;
    }
}
