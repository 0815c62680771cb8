//! Echoes of earlier expressions, and small changes to whole programs.

use std::sync::Arc;

use super::builder::{
    ProgramBuilder, Scope, Tree, Type, Written, apply, number, operation, type_in, variable,
};
use crate::base::{Num, Op, Var};
use crate::miniml::{Expr, Operator};

/// A larger expression is not worth repeating.
const MAX_ECHOED: usize = 14;

impl ProgramBuilder<'_, '_> {
    pub(super) fn remember(&mut self, expression: &Tree, of_type: &Type, scope: &Scope) {
        if *of_type == Type::Small
            || !(2..=MAX_ECHOED).contains(&expression.subexpressions().take(MAX_ECHOED + 1).count())
        {
            return;
        }
        let typed = |name| Some((name, type_in(scope, name)?.clone()));
        if let Some(free) = expression.free_variables().into_iter().map(typed).collect() {
            self.written.push(Written {
                expression: expression.clone(),
                of_type: of_type.clone(),
                free,
            });
        }
    }

    /// Now and then an earlier expression, as it was or nearly. Its variables need only have the same
    /// names and types. If one has been bound again since, it looks the same and is not.
    pub(super) fn echoed(&mut self, wanted: &Type, scope: &Scope) -> Option<Tree> {
        let chance = if *wanted == Type::Truth { 30 + self.echo } else { self.echo };
        self.dice.percent(chance).then_some(())?;
        let fits = |(name, of_type): &(Var, Type)| {
            type_in(scope, *name).is_some_and(|now| now.arguments_for(of_type) == Some(Vec::new()))
        };
        let fitting =
            self.written.iter().filter(|it| it.of_type == *wanted && it.free.iter().all(fits));
        let earlier = self.dice.recent(&Vec::from_iter(fitting))?.expression.clone();
        Some(if self.dice.percent(if *wanted == Type::Truth { 65 } else { 35 }) {
            self.near(&earlier)
        } else {
            earlier
        })
    }

    /// With its operands or branches swapped, or another operator or literal. Its type stays.
    fn near(&mut self, expression: &Tree) -> Tree {
        Arc::new(match ((**expression).clone(), self.dice.below(10)) {
            (Expr::Num(n), _) if n.is_zero() => Expr::Num(Num::ONE),
            (Expr::Num(n), roll) => Expr::Num(&n + &Num::from(if roll < 5 { -1 } else { 1 })),
            (Expr::Bool(truth), _) => Expr::Bool(!truth),
            (Expr::Op(operator, left, right), 0..4) => Expr::Op(operator, right, left),
            (Expr::Op(Operator::Arithmetic(_), left, right), 4..6) => {
                return self.arithmetic(left, right);
            }
            (Expr::Op(_, left, right), 4..6) => Expr::Op(self.comparison(), left, right),
            (Expr::Op(operator, left, right), _) => Expr::Op(operator, left, self.near(&right)),
            (Expr::If(test, yes, no), _) => Expr::If(test, no, yes),
            (other, _) => other,
        })
    }

    /// The expression with one part changed. It may be left open, mistyped or endless.
    pub(super) fn disturbed(&mut self, expression: &Tree, bound: &[Var]) -> Tree {
        let children = expression.children();
        let mut places =
            Vec::from_iter(children.iter().map(|(child, _)| child.size()).zip((0..).map(Some)));
        places.push((1, None));
        let Some(place) = self.dice.weighted(&places) else {
            return self.changed(expression, bound);
        };
        let (child, names) = &children[place];
        let new = self.disturbed(child, &[bound, names].concat());
        expression.map_children(|at, old| if at == place { &new } else { old }.clone()).into()
    }

    fn changed(&mut self, expression: &Tree, bound: &[Var]) -> Tree {
        let name = self.dice.recent(bound).unwrap_or(self.names[0]);
        let leaf =
            if bound.is_empty() || self.dice.percent(40) { self.literal() } else { variable(name) };
        let (same, other) = (expression.clone(), self.dice.recent(bound).unwrap_or(name));
        Arc::new(match ((**expression).clone(), self.dice.below(20)) {
            (Expr::Var(_) | Expr::Num(_), 0..6) => return leaf,
            (Expr::Var(_) | Expr::Num(_), 6..9) => return self.arithmetic(same, leaf),
            // A binder takes a name that is in use, and so hides another.
            (Expr::Let(old, value, body), 0..9) => {
                Expr::Let(other, value, body.substituted(old, &variable(other)))
            }
            (Expr::Fun(old, body), 0..9) => {
                Expr::Fun(other, body.substituted(old, &variable(other)))
            }
            (Expr::Mu(f, old, body), 0..6) => {
                Expr::Mu(f, other, body.substituted(old, &variable(other)))
            }
            (Expr::Mu(old, x, body), 6..9) => {
                Expr::Mu(other, x, body.substituted(old, &variable(other)))
            }
            (_, 9 | 10) => Expr::Let(other, self.arithmetic(leaf, number(1)), same),
            (_, 11) => Expr::Let(other, same, variable(other)),
            (_, 12) => Expr::App(Expr::Fun(other, same).into(), leaf),
            (Expr::Var(_) | Expr::App(..) | Expr::Fun(..) | Expr::Mu(..), 13) => {
                let parameter = self.name();
                Expr::Fun(parameter, apply(same, variable(parameter)))
            }
            (_, 14) => return self.cycle(&Type::Number, &Scope::new(), 1),
            // What diverges or is stuck may then be hoisted or sunk past the test that guards it.
            (_, 15) => Expr::Let(self.name(), self.cycle(&Type::Number, &Scope::new(), 1), same),
            (Expr::App(..) | Expr::If(..), 16) if self.generator.extensions => {
                Expr::Let(self.name(), operation(Op::Div, number(1), variable(name)), same)
            }
            _ => return self.near(expression),
        })
    }
}
