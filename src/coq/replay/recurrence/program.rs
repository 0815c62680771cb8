//! A command or a statement as a `program` of `library/Programs.v`: its points are numbered as the
//! kernel numbers them, and its choices are made.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::regions::{Placed, can_hold};
use crate::base::{List, Var};
use crate::coq::replay::terms::Terms;
use crate::imp::{Aexp, Bexp, Com};
use crate::kernel::RecurrentSet;
use crate::kernel::recurrent::Region;
use crate::while_lang::Stm;

/// A position in [`Program::parts`].
pub(super) type PartId = usize;

#[derive(Clone, Copy)]
pub(super) enum Form<'a, Inner> {
    Pass,
    Jam,
    Put(Var, &'a Aexp),
    Then(Inner, Inner),
    Branch(&'a Bexp, Inner, Inner),
    Loop(&'a Bexp, Inner),
}

pub(super) struct Part<'a> {
    pub(super) form: Form<'a, PartId>,
    /// From its first point to its last.
    pub(super) points: Range<usize>,
}

#[derive(Default)]
pub(super) struct Program<'a> {
    /// Each comes after those that it holds, so the whole is last.
    pub(super) parts: Vec<Part<'a>>,
    /// The point of each `or` and `par`, with the first point of what is run there.
    moved: FxHashMap<usize, usize>,
    points: usize,
    /// Those not yet met, next one first.
    choices: List<usize>,
}

fn deep<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(64 << 10, 4 << 20, work)
}

impl<'a> Program<'a> {
    pub(super) fn of_command(command: &'a Com) -> Program<'a> {
        let mut program = Program::default();
        program.command(command);
        program
    }

    /// `None` if it has a block or a call.
    pub(super) fn of_statement(statement: &'a Stm, choices: &List<usize>) -> Option<Program<'a>> {
        let mut program = Program { choices: choices.clone(), ..Program::default() };
        program.statement(statement).map(|_| program)
    }

    fn command(&mut self, command: &'a Com) -> PartId {
        let first = self.points;
        self.points += usize::from(!matches!(command, Com::Seq(..)));
        let form = deep(|| match command {
            Com::Skip => Form::Pass,
            Com::Assign(x, a) => Form::Put(*x, a),
            Com::Seq(c1, c2) => Form::Then(self.command(c1), self.command(c2)),
            Com::If(b, c1, c2) => Form::Branch(b, self.command(c1), self.command(c2)),
            Com::While(b, c) => Form::Loop(b, self.command(c)),
        });
        self.add(form, first)
    }

    fn statement(&mut self, statement: &'a Stm) -> Option<PartId> {
        let first = self.points;
        self.points += usize::from(!matches!(statement, Stm::Seq(..)));
        deep(|| {
            let form = match statement {
                Stm::Skip => Form::Pass,
                Stm::Abort => Form::Jam,
                Stm::Assign(x, a) => Form::Put(*x, a),
                Stm::Seq(s1, s2) => Form::Then(self.statement(s1)?, self.statement(s2)?),
                Stm::If(b, s1, s2) => Form::Branch(b, self.statement(s1)?, self.statement(s2)?),
                Stm::While(b, s) => Form::Loop(b, self.statement(s)?),
                Stm::Or(s1, s2) => return self.choice(first, [s1, s2], false),
                Stm::Par(s1, s2) => return self.choice(first, [s1, s2], true),
                Stm::Block(_) | Stm::Call(_) => return None,
            };
            Some(self.add(form, first))
        })
    }

    /// Where no choice is given, every run diverges, and the first side will do.
    fn choice(&mut self, point: usize, mut sides: [&'a Stm; 2], runs_both: bool) -> Option<PartId> {
        let choice = self.choices.split().map(|(side, rest)| (*side, rest.clone()));
        let is_free = choice.is_none();
        if let Some((side, rest)) = choice {
            self.choices = rest;
            sides.rotate_left(usize::from(side != 1));
        }
        let chosen = self.statement(sides[0])?;
        let first = self.parts[chosen].points.start;
        self.moved.insert(point, first);
        if runs_both {
            let other = self.statement(sides[1])?;
            return Some(self.add(Form::Then(chosen, other), first));
        } else if is_free {
            // The other side has points too, though it is no part of the program.
            let kept = self.parts.len();
            self.statement(sides[1])?;
            self.parts.truncate(kept);
        }
        Some(chosen)
    }

    fn add(&mut self, form: Form<'a, PartId>, own_point: usize) -> PartId {
        let first =
            if let Form::Then(p, _) = form { self.parts[p].points.start } else { own_point };
        self.parts.push(Part { form, points: first..self.points });
        self.parts.len() - 1
    }

    /// The regions of a set, at this program's points. One that speaks of a stack holds nothing.
    pub(super) fn regions(&self, set: &RecurrentSet) -> Vec<Region> {
        let is_stackless = |region: &&Region| region.depth == 0 && can_hold(region);
        let has = |point| self.parts.iter().any(|part| part.points.start == point);
        let moved = |region: &Region| {
            let point = self.moved.get(&region.point).copied().unwrap_or(region.point);
            has(point).then(|| Region { point, ..region.clone() })
        };
        set.regions.iter().filter(is_stackless).filter_map(moved).collect()
    }

    /// The whole program in Coq, and each region with what is left to run at its point.
    pub(super) fn place(
        &self,
        regions: &[Region],
        terms: &mut Terms<'a>,
    ) -> Option<(String, Vec<Placed>)> {
        let mut written: Vec<String> = Vec::new();
        // What follows each part, innermost first.
        let mut later = vec![List::new(); self.parts.len()];
        for Part { form, points } in &self.parts {
            let (point, of) = (points.start.to_string(), |id: PartId| written[id].clone());
            let (constructor, arguments) = match *form {
                Form::Pass => ("Pass", vec![point]),
                Form::Jam => ("Jam", vec![point]),
                Form::Put(x, a) => ("Put", vec![point, terms.variable(x), terms.one(a)?]),
                Form::Then(p, q) => ("Then", vec![of(p), of(q)]),
                Form::Branch(b, p, q) => ("Branch", vec![point, terms.one(b)?, of(p), of(q)]),
                Form::Loop(b, p) => ("Loop", vec![point, terms.one(b)?, of(p)]),
            };
            written.push(terms.applied(constructor, &arguments));
        }
        for (id, part) in self.parts.iter().enumerate().rev() {
            let after = later[id].clone();
            match part.form {
                Form::Then(p, q) => (later[p], later[q]) = (after.pushed(q), after),
                Form::Branch(_, p, q) => (later[p], later[q]) = (after.clone(), after),
                Form::Loop(_, p) => later[p] = after.pushed(id),
                Form::Pass | Form::Jam | Form::Put(..) => {}
            }
        }
        let place = |region: &Region| {
            let id = self.parts.iter().position(|part| part.points.start == region.point)?;
            let then = |rest, next: &PartId| terms.applied("Then", &[rest, written[*next].clone()]);
            let parts = format!("Some {}", later[id].iter().fold(written[id].clone(), then));
            Some(Placed::new(region.clone(), parts))
        };
        let placed = regions.iter().map(place).collect::<Option<_>>()?;
        Some((written.pop()?, placed))
    }
}
