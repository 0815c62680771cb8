//! Inlining, β and η, the floating and removal of `let`, and conditionals.

use std::collections::HashMap;

use juicio::Var;
use juicio::miniml::Expr;

use super::Optimiser;
use super::terms::{Tree, is_atom, is_value, map_children, replace, uses};

const LARGEST_INLINED: usize = 24;

/// The variables that are bound to values.
type Known = HashMap<Var, Tree>;

impl Optimiser {
    pub fn simplify(&mut self, e: &Tree, known: &mut Known) -> Tree {
        if let Expr::Let(x, definition, body) = &**e {
            let definition = self.simplify(definition, known);
            self.note_arity(*x, &definition);
            if is_value(&definition) {
                known.insert(*x, definition.clone());
            }
            let body = self.simplify(body, known);
            return self.bind(*x, &definition, body);
        }
        let e = map_children(e, |child| self.simplify(child, known));
        let simpler = match &*e {
            Expr::Var(x) => known.get(x).filter(|value| is_atom(value)).cloned(),
            Expr::Op(operator, a, b) => self
                .operate(*operator, a, b)
                .or_else(|| self.float(a, b, &|a, b| Expr::Op(*operator, a, b))),
            Expr::App(a, b) => self.call(a, b, known).or_else(|| self.float(a, b, &Expr::App)),
            Expr::If(test, yes, no) => self.branch(test, yes, no),
            Expr::Fun(x, body) => self.eta_reduce(*x, body, known),
            _ => None,
        };
        simpler.unwrap_or(e)
    }

    fn bind(&mut self, x: Var, definition: &Tree, body: Tree) -> Tree {
        if let Expr::Let(y, first, rest) = &**definition {
            return Expr::Let(*y, first.clone(), self.bind(x, rest, body)).into();
        }
        match uses(x, &body) {
            0 if self.terminates(definition) => body,
            1 if is_value(definition) || self.is_needed_first(x, &body) => {
                replace(&body, &|part| *part == Expr::Var(x), definition)
            }
            _ => Expr::Let(x, definition.clone(), body).into(),
        }
    }

    /// Whether `e` reads `x` before it can diverge or be stuck.
    fn is_needed_first(&mut self, x: Var, e: &Expr) -> bool {
        match e {
            Expr::Var(y) => x == *y,
            Expr::Op(_, a, b) => {
                let is_passed = matches!(**a, Expr::Num(_))
                    || self.has("ml-definition-sunk-past-a-failing-operand") && self.terminates(a);
                self.is_needed_first(x, a) || is_passed && self.is_needed_first(x, b)
            }
            Expr::If(test, yes, no) if self.has("ml-definition-sunk-into-a-branch") => {
                [test, yes, no].into_iter().any(|part| self.is_needed_first(x, part))
            }
            Expr::App(first, _) | Expr::If(first, ..) | Expr::Let(_, first, _) => {
                self.is_needed_first(x, first)
            }
            _ => false,
        }
    }

    /// Moves the `let`s of two operands out in front of the `node` that joins them.
    fn float(&self, a: &Tree, b: &Tree, node: &impl Fn(Tree, Tree) -> Expr) -> Option<Tree> {
        let (x, definition, a, b) = match (&**a, &**b) {
            (Expr::Let(x, definition, a), _) => (x, definition, a, b),
            (_, Expr::Let(x, definition, b))
                if is_value(a) || self.has("ml-let-floated-past-a-call") =>
            {
                (x, definition, a, b)
            }
            _ => return None,
        };
        let rest = self.float(a, b, node).unwrap_or_else(|| node(a.clone(), b.clone()).into());
        Some(Expr::Let(*x, definition.clone(), rest).into())
    }

    fn call(&mut self, function: &Tree, argument: &Tree, known: &Known) -> Option<Tree> {
        let mut function = function.clone();
        if let Expr::Var(f) = *function {
            let is_small = |e: &&Tree| matches!(***e, Expr::Fun(..)) && e.size() <= LARGEST_INLINED;
            function = known.get(&f).filter(is_small)?.clone();
            self.inlinings_left = self.inlinings_left.checked_sub(1)?;
            if !self.has("ml-inlined-copy-keeps-its-binders") {
                function = self.rename(&function, &[]);
            }
        }
        let Expr::Fun(x, body) = &*function else { return None };
        Some(Expr::Let(*x, argument.clone(), body.clone()).into())
    }

    fn eta_reduce(&self, x: Var, body: &Expr, known: &Known) -> Option<Tree> {
        let Expr::App(function, argument) = body else { return None };
        let is_closure = match &**function {
            Expr::Var(f) => {
                known.get(f).is_some_and(|value| !is_atom(value))
                    || self.has("ml-eta-reduces-to-an-unknown-value")
            }
            other => matches!(other, Expr::Mu(..)),
        };
        let is_apart = uses(x, function) == 0 || self.has("ml-eta-frees-the-parameter");
        (is_closure && is_apart && **argument == Expr::Var(x)).then(|| function.clone())
    }

    fn branch(&mut self, test: &Tree, yes: &Tree, no: &Tree) -> Option<Tree> {
        let arm = |truth| if truth { yes.clone() } else { no.clone() };
        match (&**test, &**yes, &**no) {
            (Expr::Bool(truth), ..) => Some(arm(*truth)),
            (_, Expr::Bool(true), Expr::Bool(false)) => Some(test.clone()),
            _ if yes == no && self.terminates(test) => Some(yes.clone()),
            (Expr::If(inner, first, second), ..) => {
                let (Expr::Bool(first), Expr::Bool(second)) = (&**first, &**second) else {
                    return None;
                };
                (first != second || self.has("ml-constant-arms-assumed-to-differ"))
                    .then(|| Expr::If(inner.clone(), arm(*first), arm(!first)).into())
            }
            _ => None,
        }
    }
}
