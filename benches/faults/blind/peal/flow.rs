//! Propagating constants and copies, and finding dead stores.

use std::collections::HashMap;

use juicio::Var;
use juicio::peal::{DataType, Datum, Form::*};

use super::names::{map_parts, view};
use super::{Optimiser, Tree};

/// The constant, or the other cell, that a cell is equal to.
type Facts = HashMap<Var, Tree>;

impl Optimiser {
    pub fn propagate(&self, tree: &Tree, facts: &mut Facts) -> Tree {
        let form = tree.form().clone();
        match view(tree) {
            (Seq, _) => map_parts(tree, |part| self.propagate(part, facts)),
            (Assign, [target, value]) => {
                let value = self.evaluate(value, facts);
                self.forget(tree, facts);
                if let Some(cell) = self.cell(target)
                    && value.parts().is_empty()
                    && self.data(&value) == self.data(target)
                {
                    facts.insert(cell, value.clone());
                }
                form.of([target.clone(), value])
            }
            (If, [test, yes, no]) => {
                let (test, mut other) = (self.evaluate(test, facts), facts.clone());
                let parts = [test, self.propagate(yes, facts), self.propagate(no, &mut other)];
                facts.retain(|cell, value| other.get(cell) == Some(value));
                form.of(parts)
            }
            (While | Loop, [test @ .., body]) => {
                self.forget(body, facts);
                let test = test.iter().map(|test| self.evaluate(test, facts));
                form.of(test.chain([self.propagate(body, &mut facts.clone())]))
            }
            (Escape(_), [body]) => {
                let mut inside = facts.clone();
                let new_body = self.propagate(body, &mut inside);
                self.forget(body, facts);
                if self.has("escape-keeps-fallthrough-facts") {
                    *facts = inside;
                }
                form.of([new_body])
            }
            (Newvar(cell, data), [body]) => {
                let initial = match data {
                    DataType::Int => Datum::Int(0.into()),
                    DataType::Real => Datum::Real(0.0),
                    DataType::Bool => Datum::Bool(false),
                };
                facts.insert(*cell, Constant(initial).of([]));
                let body = self.propagate(body, facts);
                facts.retain(|name, value| name != cell && self.cell(value) != Some(*cell));
                form.of([body])
            }
            (Let(_) | Letrec(..), [definition, body]) => form
                .of([self.propagate(definition, &mut Facts::new()), self.propagate(body, facts)]),
            (Apply, [procedure, argument]) if self.has("facts-enter-arguments") => {
                let argument = self.evaluate(argument, facts);
                facts.clear();
                form.of([self.propagate(procedure, &mut Facts::new()), argument])
            }
            _ => {
                // The parts run later, in stores of which nothing is known.
                self.forget(tree, facts);
                map_parts(tree, |part| self.propagate(part, &mut Facts::new()))
            }
        }
    }

    fn forget(&self, command: &Tree, facts: &mut Facts) {
        let changes = |cell| self.may_write(command, cell, true);
        facts.retain(|cell, value| {
            !changes(*cell)
                && (self.has("copy-outlives-source") || !self.cell(value).is_some_and(changes))
        });
    }

    fn evaluate(&self, tree: &Tree, facts: &Facts) -> Tree {
        match tree.form() {
            Identifier(name) => facts.get(name).unwrap_or(tree).clone(),
            Minus | Not | Binary(_) => {
                let tree = map_parts(tree, |part| self.evaluate(part, facts));
                self.algebra(&tree).unwrap_or(tree)
            }
            _ => tree.clone(),
        }
    }

    /// Whether a command overwrites a cell unread; `None` if its value may be needed.
    pub fn overwrites(&self, command: &Tree, cell: Var) -> Option<bool> {
        match view(command) {
            (Skip, _) => Some(false),
            (Assign, [target, value]) if !self.may_read(value, cell) => {
                Some(self.cell(target)? == cell)
            }
            (Seq, [first, rest]) => {
                Some(self.overwrites(first, cell)? || self.overwrites(rest, cell)?)
            }
            (If, [test, yes, no]) if !self.may_read(test, cell) => {
                Some(self.overwrites(yes, cell)? & self.overwrites(no, cell)?)
            }
            (Newvar(..), [body]) => self.overwrites(body, cell),
            (Identifier(name), _) if self.has("store-dead-across-jump") => {
                self.labels.contains(name).then_some(false)
            }
            _ => None,
        }
    }
}
