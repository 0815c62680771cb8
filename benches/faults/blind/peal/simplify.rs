//! Local rewriting of expressions, jumps, branches and loops.

use std::collections::HashMap;

use juicio::Var;
use juicio::peal::{
    Arithmetic, Arithmetic::*, Connective, DataType, Datum, Form::*, Operator, Relation::*,
};

use super::names::{map_parts, uses, view};
use super::{Optimiser, Tree};

fn integer(tree: &Tree) -> Option<i64> {
    if let Constant(Datum::Int(n)) = tree.form() { n.to_i64() } else { None }
}

fn truth(tree: &Tree) -> Option<bool> {
    if let Constant(Datum::Bool(truth)) = tree.form() { Some(*truth) } else { None }
}

impl Optimiser {
    pub fn simplify(&mut self, tree: &Tree) -> Tree {
        let tree = map_parts(tree, |part| self.simplify(part));
        self.algebra(&tree).or_else(|| self.control(&tree)).unwrap_or(tree)
    }

    pub fn algebra(&self, tree: &Tree) -> Option<Tree> {
        match view(tree) {
            (Binary(Operator::Arithmetic(operator)), [a, b]) => self.arithmetic(*operator, a, b),
            (Binary(Operator::Connective(Connective::And)), [a, b]) => match (truth(a), truth(b)) {
                (Some(first), _) => Some(if first { b } else { a }.clone()),
                (_, Some(false)) if self.is_total(a) || self.has("and-false-drops-stuck") => {
                    Some(b.clone())
                }
                _ => None,
            },
            (Not, [test]) => {
                let (Binary(Operator::Relation(relation)), operands) = view(test) else {
                    return None;
                };
                let opposites = [(Le, Gt), (Lt, Ge), (Ge, Lt), (Gt, Le), (Eq, Ne), (Ne, Eq)];
                let (_, opposite) = opposites.into_iter().find(|(from, _)| from == relation)?;
                let is_ordered = operands.iter().all(|part| self.data(part) == Some(DataType::Int));
                (is_ordered || self.has("negated-comparison-of-reals"))
                    .then(|| Binary(Operator::Relation(opposite)).of(operands.to_vec()))
            }
            _ => None,
        }
    }

    fn arithmetic(&self, operator: Arithmetic, a: &Tree, b: &Tree) -> Option<Tree> {
        if let (Divide, Constant(Datum::Real(divisor))) = (operator, b.form()) {
            // Only a power of two has an exact reciprocal.
            let is_exact = divisor.to_bits() << 12 == 0 || self.has("division-by-reciprocal");
            let reciprocal = Constant(Datum::Real(divisor.recip())).of([]);
            return (is_exact && divisor.recip().is_normal())
                .then(|| Binary(Operator::Arithmetic(Mul)).of([a.clone(), reciprocal]));
        }
        let is_integer = self.data(a) == Some(DataType::Int);
        let value = match (operator, integer(a), integer(b)?) {
            (Add, Some(m), n) => m.checked_add(n),
            (Sub, Some(m), n) => m.checked_sub(n),
            (Mul, Some(m), n) => m.checked_mul(n),
            (Div, Some(m), n) => m.checked_div(n),
            (Rem, Some(m), n) if self.has("folded-rem-is-euclidean") => m.checked_rem_euclid(n),
            (Rem, Some(m), n) => m.checked_rem(n),
            (Add, _, 0) if is_integer || self.has("plus-zero-on-reals") => return Some(a.clone()),
            (Mul | Div, _, 1) => return Some(a.clone()),
            (Mul, _, 0)
                if is_integer && (self.is_total(a) || self.has("times-zero-drops-stuck")) =>
            {
                Some(0)
            }
            _ => None,
        };
        value.map(|n| Constant(Datum::Int(n.into())).of([]))
    }

    fn control(&mut self, tree: &Tree) -> Option<Tree> {
        match view(tree) {
            (Seq, [first, _]) if self.never_returns(first) => Some(first.clone()),
            (Seq, [first, rest]) => {
                let (Assign, [target, value]) = view(first) else { return None };
                (self.overwrites(rest, self.cell(target)?)? && self.is_total(value))
                    .then(|| rest.clone())
            }
            (Escape(label), [body]) => {
                let body = self.fall_through(body, *label);
                Some(if uses(&body, *label) == 0 { body } else { Escape(*label).of([body]) })
            }
            (If, [test, yes, no]) => {
                if let Some(holds) = truth(test) {
                    return Some(if holds { yes } else { no }.clone());
                }
                let ((Seq, [head, yes]), (Seq, [other, no])) = (view(yes), view(no)) else {
                    return None;
                };
                let commutes = self.is_invariant(test, head, true)
                    || self.has("common-head-changes-test") && self.is_total(test);
                (head == other && commutes)
                    .then(|| Seq.of([head.clone(), If.of([test, yes, no].map(Tree::clone))]))
            }
            (While, [test, _]) if truth(test) == Some(false) => Some(Skip.of([])),
            (While, [test, body]) => self.hoist(test, body),
            _ => None,
        }
    }

    /// Moves a declaration, or a test that does not change, out of a loop.
    fn hoist(&mut self, test: &Tree, body: &Tree) -> Option<Tree> {
        let repeat = |body: &Tree| While.of([test.clone(), body.clone()]);
        match view(body) {
            (Newvar(cell, _), [inner]) => {
                let is_reset = self.overwrites(inner, *cell).is_some();
                (is_reset || self.has("local-hoisted-without-reset"))
                    .then(|| body.form().clone().of([repeat(inner)]))
            }
            (If, [choice, yes, no]) => {
                let is_fixed =
                    self.is_invariant(choice, body, !self.has("unswitching-ignores-calls"));
                (is_fixed && self.spend(test.size())).then(|| {
                    let copy = self.rename(&repeat(no), &HashMap::new(), false);
                    If.of([choice.clone(), repeat(yes), copy])
                })
            }
            _ => None,
        }
    }

    fn never_returns(&self, command: &Tree) -> bool {
        match view(command) {
            (Loop, _) => true,
            (Identifier(name), _) => self.labels.contains(name),
            (Seq | Newvar(..), parts) => parts.iter().any(|part| self.never_returns(part)),
            (If, [_, yes, no]) => self.never_returns(yes) && self.never_returns(no),
            (Escape(_), [body]) => self.has("escape-never-returns") && self.never_returns(body),
            _ => false,
        }
    }

    /// Drops the jumps to a label that comes next anyway.
    fn fall_through(&self, command: &Tree, label: Var) -> Tree {
        let kept = match command.form() {
            Identifier(name) if *name == label => return Skip.of([]),
            Newvar(..) | Escape(_) => 0,
            Seq | If => 1,
            While if self.has("last-jump-of-loop-dropped") => 1,
            _ => return command.clone(),
        };
        let (before, last) = command.parts().split_at(kept);
        let last = last.iter().map(|part| self.fall_through(part, label));
        command.form().clone().of(before.iter().cloned().chain(last))
    }
}
