//! Whether a Mini-ML program has a type in ML: Hindley and Milner's inference, by unification.
//!
//! Only a `let` of a function or a variable is polymorphic, so OCaml accepts whatever this does.

use std::collections::HashMap;

use crate::base::Var;
use crate::miniml::{Expr, Operator};

/// Types can grow exponentially. A program that takes more steps than this counts as ill typed.
const MAX_STEPS: usize = 200_000;
const MAX_TYPE_DEPTH: usize = 200;

/// A position in the table of types.
type Id = usize;

#[derive(Clone, Copy)]
enum Type {
    Int,
    Bool,
    Function(Id, Id),
    /// With the number of polymorphic `let`s around the outermost binder that has it.
    Unknown(usize),
    Same(Id),
}

const INT: Id = 0;
const BOOL: Id = 1;

struct Inference {
    types: Vec<Type>,
    /// Each variable's type, whose unknowns above the given level are chosen anew at each use.
    bound: Vec<(Var, Id, usize)>,
    level: usize,
    steps: usize,
}

pub(super) fn is_well_typed(program: &Expr) -> bool {
    let mut inference =
        Inference { types: vec![Type::Int, Type::Bool], bound: Vec::new(), level: 0, steps: 0 };
    inference.infer(program).is_some()
}

impl Inference {
    fn infer(&mut self, expression: &Expr) -> Option<Id> {
        Some(match expression {
            Expr::Num(_) => INT,
            Expr::Bool(_) => BOOL,
            Expr::Var(x) => {
                let &(_, of, level) = self.bound.iter().rfind(|(name, ..)| name == x)?;
                self.instance(of, level, &mut HashMap::new(), 0)?
            }
            Expr::Op(operator, a, b) => {
                self.require(a, INT)?;
                self.require(b, INT)?;
                if matches!(operator, Operator::Arithmetic(_)) { INT } else { BOOL }
            }
            Expr::If(test, yes, no) => {
                self.require(test, BOOL)?;
                let result = self.infer(yes)?;
                self.require(no, result).map(|()| result)?
            }
            Expr::Let(x, definition, body) => {
                let is_polymorphic =
                    matches!(**definition, Expr::Fun(..) | Expr::Mu(..) | Expr::Var(_));
                self.level += usize::from(is_polymorphic);
                let of = self.infer(definition)?;
                self.level -= usize::from(is_polymorphic);
                self.under(&[(*x, of, self.level)], body)?
            }
            Expr::Fun(x, body) => {
                let parameter = self.unknown();
                let result = self.under(&[(*x, parameter, usize::MAX)], body)?;
                self.add(Type::Function(parameter, result))
            }
            Expr::Mu(f, x, body) => {
                let (parameter, result) = (self.unknown(), self.unknown());
                let function = self.add(Type::Function(parameter, result));
                let found =
                    self.under(&[(*f, function, usize::MAX), (*x, parameter, usize::MAX)], body)?;
                self.unify(found, result, 0).map(|()| function)?
            }
            Expr::App(function, argument) => {
                let (parameter, result) = (self.infer(argument)?, self.unknown());
                let wanted = self.add(Type::Function(parameter, result));
                self.require(function, wanted).map(|()| result)?
            }
        })
    }

    fn require(&mut self, expression: &Expr, wanted: Id) -> Option<()> {
        let found = self.infer(expression)?;
        self.unify(found, wanted, 0)
    }

    fn under(&mut self, binders: &[(Var, Id, usize)], body: &Expr) -> Option<Id> {
        self.bound.extend(binders);
        let found = self.infer(body);
        self.bound.truncate(self.bound.len() - binders.len());
        found
    }

    fn add(&mut self, of: Type) -> Id {
        self.types.push(of);
        self.types.len() - 1
    }

    fn unknown(&mut self) -> Id {
        self.add(Type::Unknown(self.level))
    }

    /// What a type has been found to be, at the price of a step.
    fn resolve(&mut self, mut id: Id, depth: usize) -> Option<(Id, Type)> {
        while let Type::Same(next) = self.types[id] {
            id = next;
        }
        self.steps += 1;
        (self.steps < MAX_STEPS && depth < MAX_TYPE_DEPTH).then(|| (id, self.types[id]))
    }

    fn instance(
        &mut self,
        of: Id,
        above: usize,
        chosen: &mut HashMap<Id, Id>,
        depth: usize,
    ) -> Option<Id> {
        Some(match self.resolve(of, depth)? {
            (id, Type::Unknown(level)) if level > above => {
                *chosen.entry(id).or_insert_with(|| self.unknown())
            }
            (_, Type::Function(a, b)) => {
                let a = self.instance(a, above, chosen, depth + 1)?;
                let b = self.instance(b, above, chosen, depth + 1)?;
                self.add(Type::Function(a, b))
            }
            (id, _) => id,
        })
    }

    fn unify(&mut self, one: Id, other: Id, depth: usize) -> Option<()> {
        match (self.resolve(one, depth)?, self.resolve(other, depth)?) {
            ((one, _), (other, _)) if one == other => Some(()),
            ((unknown, Type::Unknown(level)), (known, _))
            | ((known, _), (unknown, Type::Unknown(level))) => self
                .lower(known, unknown, level, depth)
                .map(|()| self.types[unknown] = Type::Same(known)),
            ((_, Type::Function(a1, b1)), (_, Type::Function(a2, b2))) => {
                self.unify(a1, a2, depth + 1)?;
                self.unify(b1, b2, depth + 1)
            }
            _ => None,
        }
    }

    /// Lowers the unknowns of a type to `level`, and fails if `absent` is among them.
    fn lower(&mut self, of: Id, absent: Id, level: usize, depth: usize) -> Option<()> {
        match self.resolve(of, depth)? {
            (id, _) if id == absent => return None,
            (id, Type::Unknown(own)) => self.types[id] = Type::Unknown(own.min(level)),
            (_, Type::Function(a, b)) => {
                self.lower(a, absent, level, depth + 1)?;
                self.lower(b, absent, level, depth + 1)?;
            }
            _ => {}
        }
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    #[rstest]
    #[case("let id = fun x -> x in if id true then id 1 else 0", true)]
    #[case("(fun id -> if id true then id 1 else 0) (fun x -> x)", false)]
    #[case("let id = (fun x -> x) (fun x -> x) in if id true then id 1 else 0", false)]
    #[case("fun y -> let f = fun x -> y in if f 0 then f 0 + 1 else 0", false)]
    #[case("fun x -> x x", false)]
    #[case("mu f. fun x -> f", false)]
    #[case("(mu f. fun n -> if n = 0 then 1 else n * f (n - 1)) 5", true)]
    #[case("if true then 1 else false", false)]
    #[case("true = true", false)]
    fn a_program_has_a_type_exactly_when_ml_gives_it_one(
        #[case] source: &str,
        #[case] expected: bool,
    ) {
        assert_eq!(super::is_well_typed(&crate::miniml::parse(source).unwrap()), expected);
    }
}
