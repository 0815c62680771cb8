//! Inlining by the copy rule, and turning tail recursion into loops.

use std::collections::HashMap;

use juicio::Var;
use juicio::peal::{Arithmetic, DataType, Datum, Form::*, Operator, Type};

use super::names::{map_parts, uses, view};
use super::{Optimiser, Tree};

/// Whether a phrase of a subtype might compute in integers where this type computes in reals.
fn has_reals(of: &Type) -> bool {
    match of {
        Type::Procedure(a, b) | Type::Product(a, b) => has_reals(a) || has_reals(b),
        _ => *of == Type::Exp(DataType::Real),
    }
}

impl Optimiser {
    pub fn inline(&mut self, tree: &Tree) -> Tree {
        let tree = map_parts(tree, |part| self.inline(part));
        self.reduce(&tree).unwrap_or(tree)
    }

    fn reduce(&mut self, tree: &Tree) -> Option<Tree> {
        match view(tree) {
            (Let(name), [definition, body]) => self.bind(*name, definition, body),
            (First, [pair]) if *pair.form() == Pair => Some(pair.parts()[0].clone()),
            (Second, [pair]) if *pair.form() == Pair => Some(pair.parts()[1].clone()),
            (Apply, [procedure, argument]) => {
                let (Lambda(name, of), [body]) = view(procedure) else { return None };
                let argument = self.coerce(argument, of)?;
                self.bind(*name, &argument, body)
            }
            (Letrec(name, _), [_, body]) if uses(body, *name) == 0 => Some(body.clone()),
            (Letrec(name, Type::Comm), [definition, body]) => {
                let (If, [test, step, base]) = view(definition) else { return None };
                let (Seq, [work, call]) = view(step) else { return None };
                if *call.form() != Identifier(*name) || uses(definition, *name) > 1 {
                    return None;
                }
                let base =
                    if self.has("tail-loop-loses-base-case") { Skip.of([]) } else { base.clone() };
                let iteration = Seq.of([While.of([test.clone(), work.clone()]), base]);
                Some(Let(*name).of([iteration, body.clone()]))
            }
            _ => None,
        }
    }

    fn coerce(&self, argument: &Tree, to: &Type) -> Option<Tree> {
        if !has_reals(to) || self.has("inlining-loses-coercion") {
            return Some(argument.clone());
        }
        let times = Binary(Operator::Arithmetic(Arithmetic::Mul));
        matches!(to, Type::Exp(_))
            .then(|| times.of([argument.clone(), Constant(Datum::Real(1.0)).of([])]))
    }

    fn bind(&mut self, name: Var, value: &Tree, body: &Tree) -> Option<Tree> {
        let growth = uses(body, name).saturating_sub(1) * (value.size() - 1);
        self.spend(growth).then(|| self.substitute(body, name, value))
    }

    fn substitute(&mut self, tree: &Tree, name: Var, value: &Tree) -> Tree {
        if *tree.form() == Identifier(name) {
            return self.rename(value, &HashMap::new(), false);
        }
        map_parts(tree, |part| self.substitute(part, name, value))
    }
}
