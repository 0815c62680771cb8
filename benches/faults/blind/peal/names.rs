//! Renaming binders apart, and what a phrase may do to a name.

use std::collections::HashMap;

use juicio::Var;
use juicio::peal::{Arithmetic::*, DataType, Datum, Form, Form::*, Operator};

use super::{Optimiser, Tree};

pub fn map_parts(tree: &Tree, change: impl FnMut(&Tree) -> Tree) -> Tree {
    tree.form().clone().of(tree.parts().iter().map(change))
}

pub fn uses(tree: &Tree, name: Var) -> usize {
    let inside: usize = tree.parts().iter().map(|part| uses(part, name)).sum();
    inside + usize::from(*tree.form() == Identifier(name))
}

pub fn view(tree: &Tree) -> (&Form, &[Tree]) {
    (tree.form(), tree.parts())
}

impl Optimiser {
    fn fresh(&mut self) -> Var {
        self.names_made += 1;
        let name = Var::new(&format!("t{}", self.names_made));
        if self.results.contains(&name) { self.fresh() } else { name }
    }

    /// Gives each binder a new name, but for the variables of the spine.
    pub fn rename(&mut self, tree: &Tree, scope: &HashMap<Var, Var>, on_spine: bool) -> Tree {
        let (old, new) = match tree.form() {
            Identifier(name) => return Identifier(*scope.get(name).unwrap_or(name)).of([]),
            Newvar(x, _) if on_spine => (*x, *x),
            Newvar(x, _) | Escape(x) | Let(x) | Letrec(x, _) | Lambda(x, _) => (*x, self.fresh()),
            _ => return map_parts(tree, |part| self.rename(part, scope, false)),
        };
        let mut form = tree.form().clone();
        if let Newvar(x, _) | Escape(x) | Let(x) | Letrec(x, _) | Lambda(x, _) = &mut form {
            *x = new;
        }
        match form {
            Newvar(_, data) => _ = self.cells.insert(new, data),
            Escape(_) => _ = self.labels.insert(new),
            _ => {}
        }
        let mut inner = scope.clone();
        inner.insert(old, new);
        let is_recursive = matches!(form, Letrec(..))
            && !(self.has("letrec-scoped-as-let") && scope.contains_key(&old));
        let on_spine = on_spine && !matches!(form, Escape(_) | Lambda(..));
        let (body, definition) = tree.parts().split_last().expect("a binder has a body");
        let outer = if is_recursive { &inner } else { scope };
        let definition = definition.first().map(|part| self.rename(part, outer, false));
        form.of(definition.into_iter().chain([self.rename(body, &inner, on_spine)]))
    }

    pub fn cell(&self, tree: &Tree) -> Option<Var> {
        match tree.form() {
            Identifier(name) if self.cells.contains_key(name) => Some(*name),
            _ => None,
        }
    }

    /// The type of an expression's value, where that is plain to see.
    pub fn data(&self, tree: &Tree) -> Option<DataType> {
        match view(tree) {
            (Constant(Datum::Int(_)) | Binary(Operator::Arithmetic(Div | Rem)), _) => {
                Some(DataType::Int)
            }
            (Constant(Datum::Real(_)) | Binary(Operator::Arithmetic(Divide)), _) => {
                Some(DataType::Real)
            }
            (Identifier(name), _) => self.cells.get(name).copied(),
            (Minus, [a]) => self.data(a),
            (Binary(Operator::Arithmetic(_)), [a, b]) => {
                let (left, right) = (self.data(a)?, self.data(b)?);
                Some(if left == right { left } else { DataType::Real })
            }
            (Constant(_) | Not | Binary(_), _) => Some(DataType::Bool),
            _ => None,
        }
    }

    /// Whether an expression surely has a value.
    pub fn is_total(&self, tree: &Tree) -> bool {
        match view(tree) {
            (Binary(Operator::Arithmetic(Div | Rem)), [a, b]) => {
                self.is_total(a) && matches!(b.form(), Constant(Datum::Int(n)) if !n.is_zero())
            }
            (Constant(_) | Minus | Not | Binary(_), parts) => {
                parts.iter().all(|part| self.is_total(part))
            }
            _ => self.cell(tree).is_some(),
        }
    }

    pub fn may_read(&self, expression: &Tree, cell: Var) -> bool {
        match view(expression) {
            (Constant(_) | Minus | Not | Binary(_), parts) => {
                parts.iter().any(|part| self.may_read(part, cell))
            }
            (Identifier(name), _) if self.has("parameter-reads-nothing") => *name == cell,
            _ => self.cell(expression).is_none_or(|name| name == cell),
        }
    }

    /// Whether a command may assign to a cell, given whether a call may.
    pub fn may_write(&self, command: &Tree, cell: Var, calls_may: bool) -> bool {
        match view(command) {
            (Assign, [target, _]) => match self.cell(target) {
                Some(name) => name == cell,
                None => !self.has("acceptor-aliases-nothing"),
            },
            (Identifier(name), _) if self.labels.contains(name) => false,
            (If | While | Let(_) | Letrec(..), [_, parts @ ..])
            | (Skip | Seq | Loop | Escape(_) | Newvar(..), parts) => {
                parts.iter().any(|part| self.may_write(part, cell, calls_may))
            }
            _ => calls_may,
        }
    }

    /// Whether an expression is total, and a command leaves its value alone.
    pub fn is_invariant(&self, expression: &Tree, command: &Tree, calls_write: bool) -> bool {
        self.is_total(expression)
            && match self.cell(expression) {
                Some(cell) => !self.may_write(command, cell, calls_write),
                None => expression
                    .parts()
                    .iter()
                    .all(|part| self.is_invariant(part, command, calls_write)),
            }
    }
}
