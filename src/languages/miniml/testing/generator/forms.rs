//! Generating an expression of a type, by any of the forms that can have it.

use std::sync::Arc;

use super::builder::{NAMES, ProgramBuilder, Scope, Tree, Type, Usage, apply, operation};
use crate::base::{Op, Var};
use crate::miniml::Expr;

impl ProgramBuilder<'_, '_> {
    /// An expression of about `size` nodes.
    pub(super) fn of_type(&mut self, wanted: &Type, scope: &Scope, size: usize) -> Tree {
        let echoed = (size > 1).then(|| self.echoed(wanted, scope)).flatten();
        let expression = echoed.unwrap_or_else(|| self.any_form(wanted, scope, size));
        self.remember(&expression, wanted, scope);
        expression
    }

    fn any_form(&mut self, wanted: &Type, scope: &Scope, size: usize) -> Tree {
        if self.may_diverge && self.dice.percent(9) {
            self.may_diverge = false;
            return match self.bounds.is_unbounded() {
                true => self.divergence(wanted, scope),
                false => self.cycle(wanted, scope, size),
            };
        } else if (self.may_mistype && self.dice.percent(10))
            || (self.generator.unconstrained
                && size > 1
                && self.allows_mistakes()
                && self.dice.percent(20))
        {
            self.may_mistype = false;
            let other = self.some_type();
            return self.of_type(&other, scope, size / 2);
        } else if *wanted == Type::Number && size > 10 && self.has_calls() && self.dice.percent(2) {
            return self.capture_hazard(scope, size);
        }
        let mut forms: Vec<_> = self.weights.into_iter().zip(0..).collect();
        forms.retain(|(_, form)| size > 3 || [0, 5].contains(form));
        forms.retain(|(_, form)| self.has_calls() || ![3, 4].contains(form));
        // A variable alone would waste the room, and a literal would be folded away.
        let form = match self.dice.weighted(&forms) {
            _ if size < 3 && self.dice.percent(50) => 0,
            0 if size > 8 && self.dice.percent(60) => 5,
            form => form,
        };
        match form {
            0 => self
                .use_of_variable(wanted, scope, size)
                .unwrap_or_else(|| self.introduction(wanted, scope, size)),
            1 if *wanted != Type::Small => self.definition(wanted, scope, size),
            2 => {
                let is_mistyped = self.may_mistype && self.dice.percent(60);
                self.may_mistype &= !is_mistyped;
                let tested = if is_mistyped { Type::Number } else { Type::Truth };
                let [test, yes, no] =
                    [&tested, wanted, wanted].map(|part| self.of_type(part, scope, size / 3));
                Arc::new(Expr::If(test, yes, no))
            }
            4 if *wanted == Type::Number && self.dice.percent(60) => self.iteration(scope, size),
            form @ (3 | 4) if *wanted != Type::Small => {
                let parameter = if form == 4 { Type::Small } else { self.some_type() };
                let function =
                    self.introduction(&parameter.clone().to(wanted.clone()), scope, size * 2 / 3);
                apply(function, self.of_type(&parameter, scope, size / 3))
            }
            _ => self.introduction(wanted, scope, size),
        }
    }

    pub(super) fn definition(&mut self, wanted: &Type, scope: &Scope, size: usize) -> Tree {
        let name = self.name();
        let defined = if self.dice.percent(35) { Type::Number } else { self.some_type() };
        let value = self.of_type(&defined, scope, size * 2 / 5);
        let inner = scope.pushed((name, Usage::Value(defined.clone())));
        // What is defined is usually used at once.
        let used = self
            .dice
            .percent(if matches!(defined, Type::Function(..)) { 75 } else { 10 })
            .then(|| self.uses_of_variables(wanted, &inner, size * 3 / 5))
            .flatten();
        let body = used.unwrap_or_else(|| self.of_type(wanted, &inner, size * 3 / 5));
        Arc::new(Expr::Let(name, value, body))
    }

    /// One use, or for a number perhaps two, since a function that is called once is just inlined.
    fn uses_of_variables(&mut self, wanted: &Type, scope: &Scope, size: usize) -> Option<Tree> {
        let first = self.use_of_variable(wanted, scope, size / 2)?;
        if *wanted != Type::Number || self.dice.percent(50) {
            return Some(first);
        }
        Some(operation(Op::Add, first, self.use_of_variable(wanted, scope, size / 2)?))
    }

    /// `let y = a in (fun x -> let y = b in x + y) y`, where putting `y` for `x` is a mistake.
    fn capture_hazard(&mut self, scope: &Scope, size: usize) -> Tree {
        let [x, _, y, ..] = *NAMES;
        let holds_a_number = |scope: &Scope, name| scope.pushed((name, Usage::Value(Type::Number)));
        let outer = self.of_type(&Type::Number, scope, size / 4);
        let inner =
            self.of_type(&Type::Number, &holds_a_number(&holds_a_number(scope, y), x), size / 4);
        let sum = operation(Op::Add, Expr::Var(x).into(), Expr::Var(y).into());
        let function = Arc::new(Expr::Fun(x, Expr::Let(y, inner, sum).into()));
        Arc::new(Expr::Let(y, outer, apply(function, Expr::Var(y).into())))
    }

    /// A visible variable, applied to as many arguments as it takes to give the type.
    pub(super) fn use_of_variable(
        &mut self,
        wanted: &Type,
        scope: &Scope,
        size: usize,
    ) -> Option<Tree> {
        let entries: Vec<&(Var, Usage)> = scope.iter().collect();
        let is_visible = |at: usize| entries[..at].iter().all(|(name, _)| *name != entries[at].0);
        let variable = |at: usize| Arc::new(Expr::Var(entries[at].0));
        let mut uses = Vec::new();
        for at in (0..entries.len()).filter(|at| is_visible(*at)) {
            let (weight, head, of_type) = match (&entries[at].1, self.counting) {
                (Usage::Value(of_type @ Type::Function(..)), _) => (3, variable(at), of_type),
                (Usage::Value(of_type), _) => (if at == 0 { 4 } else { 2 }, variable(at), of_type),
                (Usage::Recursion(result), Some(counting)) if is_visible(at - 1) => {
                    (8, apply(variable(at), counting.next(variable(at - 1))), result)
                }
                _ => continue,
            };
            let arguments =
                of_type.arguments_for(wanted).filter(|arguments| size > 0 || arguments.is_empty());
            uses.extend(arguments.map(|arguments| (weight, (head, arguments))));
        }
        let (head, arguments) = (!uses.is_empty()).then(|| self.dice.weighted(&uses))?;
        let each = size.saturating_sub(1) / (arguments.len() + 1);
        Some(
            arguments.iter().fold(head, |function, argument| {
                apply(function, self.of_type(argument, scope, each))
            }),
        )
    }
}
