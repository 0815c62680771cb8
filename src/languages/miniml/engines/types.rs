//! The type of a Mini-ML program in ML: Hindley and Milner's inference, by unification.
//!
//! Only a `let` of a function or a variable is polymorphic, so OCaml accepts whatever this does.

use std::collections::HashMap;

use crate::base::Var;
use crate::languages::interface::Typing;
use crate::languages::miniml::syntax::{Expr, Operator};

/// Types can grow exponentially. A program that takes more steps than this counts as ill typed.
const MAX_STEPS: usize = 200_000;
const MAX_TYPE_DEPTH: usize = 200;

/// A type with no unknown in it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Type {
    Int,
    Bool,
    Arrow(Box<Type>, Box<Type>),
}

/// The types at a node that binds a name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Binder {
    /// The variable of a `let`.
    Let(Type),
    /// A `fun` or a `mu`.
    Function { parameter: Type, result: Type },
}

/// What inference found. Whatever it left unknown is `Int`, so the types of binders are right as
/// annotations only under [`Typing::Simple`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Types {
    pub(crate) program: Type,
    /// One for each `let`, `fun` and `mu`, in the order of the text.
    pub(crate) binders: Vec<Binder>,
}

/// A position in the table of types.
type Id = usize;

#[derive(Clone, Copy)]
enum Cell {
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
    types: Vec<Cell>,
    /// Each variable's type, whose unknowns above the given level are chosen anew at each use.
    bound: Vec<(Var, Id, usize)>,
    level: usize,
    steps: usize,
    typing: Typing,
    /// In the order of the text: whether it is a `let`, and the type of its variable or function.
    binders: Vec<(bool, Id)>,
}

/// The types in a program, if it has any. `let` is polymorphic unless the typing is simple.
pub(crate) fn infer(program: &Expr, typing: Typing) -> Option<Types> {
    let mut inference = Inference::new(typing);
    let whole = inference.infer(program)?;
    let mut binders = Vec::new();
    for (is_let, of) in std::mem::take(&mut inference.binders) {
        binders.push(match inference.tree(of, 0)? {
            Type::Arrow(parameter, result) if !is_let => {
                Binder::Function { parameter: *parameter, result: *result }
            }
            of => Binder::Let(of),
        });
    }
    Some(Types { program: inference.tree(whole, 0)?, binders })
}

impl Inference {
    fn new(typing: Typing) -> Inference {
        let types = vec![Cell::Int, Cell::Bool];
        Inference { types, bound: Vec::new(), level: 0, steps: 0, typing, binders: Vec::new() }
    }

    fn tree(&mut self, of: Id, depth: usize) -> Option<Type> {
        Some(match self.resolve(of, depth)?.1 {
            Cell::Bool => Type::Bool,
            Cell::Function(a, b) => {
                Type::Arrow(Box::new(self.tree(a, depth + 1)?), Box::new(self.tree(b, depth + 1)?))
            }
            _ => Type::Int,
        })
    }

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
                let place = self.binders.len();
                self.binders.push((true, INT));
                let is_polymorphic = self.typing != Typing::Simple
                    && matches!(**definition, Expr::Fun(..) | Expr::Mu(..) | Expr::Var(_));
                self.level += usize::from(is_polymorphic);
                let of = self.infer(definition)?;
                self.level -= usize::from(is_polymorphic);
                self.binders[place].1 = of;
                self.under(&[(*x, of, self.level)], body)?
            }
            Expr::Fun(x, body) => {
                let (place, parameter) = (self.binders.len(), self.unknown());
                self.binders.push((false, INT));
                let result = self.under(&[(*x, parameter, usize::MAX)], body)?;
                self.binders[place].1 = self.add(Cell::Function(parameter, result));
                self.binders[place].1
            }
            Expr::Mu(f, x, body) => {
                let (parameter, result) = (self.unknown(), self.unknown());
                let function = self.add(Cell::Function(parameter, result));
                self.binders.push((false, function));
                let found =
                    self.under(&[(*f, function, usize::MAX), (*x, parameter, usize::MAX)], body)?;
                self.unify(found, result, 0).map(|()| function)?
            }
            Expr::App(function, argument) => {
                let found = self.infer(function)?;
                let (parameter, result) = (self.infer(argument)?, self.unknown());
                let wanted = self.add(Cell::Function(parameter, result));
                self.unify(found, wanted, 0).map(|()| result)?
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

    fn add(&mut self, of: Cell) -> Id {
        self.types.push(of);
        self.types.len() - 1
    }

    fn unknown(&mut self) -> Id {
        self.add(Cell::Unknown(self.level))
    }

    /// What a type has been found to be, at the price of a step.
    fn resolve(&mut self, mut id: Id, depth: usize) -> Option<(Id, Cell)> {
        while let Cell::Same(next) = self.types[id] {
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
            (id, Cell::Unknown(level)) if level > above => {
                *chosen.entry(id).or_insert_with(|| self.unknown())
            }
            (_, Cell::Function(a, b)) => {
                let a = self.instance(a, above, chosen, depth + 1)?;
                let b = self.instance(b, above, chosen, depth + 1)?;
                self.add(Cell::Function(a, b))
            }
            (id, _) => id,
        })
    }

    fn unify(&mut self, one: Id, other: Id, depth: usize) -> Option<()> {
        match (self.resolve(one, depth)?, self.resolve(other, depth)?) {
            ((one, _), (other, _)) if one == other => Some(()),
            ((unknown, Cell::Unknown(level)), (known, _))
            | ((known, _), (unknown, Cell::Unknown(level))) => self
                .lower(known, unknown, level, depth)
                .map(|()| self.types[unknown] = Cell::Same(known)),
            ((_, Cell::Function(a1, b1)), (_, Cell::Function(a2, b2))) => {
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
            (id, Cell::Unknown(own)) => self.types[id] = Cell::Unknown(own.min(level)),
            (_, Cell::Function(a, b)) => {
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

    use super::*;
    use crate::miniml::parse;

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
        assert_eq!(infer(&parse(source).unwrap(), Typing::Ml).is_some(), expected);
    }

    #[test]
    fn a_simple_type_serves_every_use_of_a_variable() {
        let program = parse("let id = fun x -> x in if id true then id 1 else 0").unwrap();
        assert_eq!(infer(&program, Typing::Simple), None);
    }

    #[test]
    fn binders_come_in_the_order_of_the_text() {
        let program = parse("(fun f -> let b = f 1 in fun u -> b) (mu g. fun n -> n < 2)").unwrap();
        let arrow = |a, b| Type::Arrow(Box::new(a), Box::new(b));
        let test = arrow(Type::Int, Type::Bool);
        let testing = Binder::Function { parameter: Type::Int, result: Type::Bool };
        let outer = Binder::Function { parameter: test.clone(), result: test.clone() };
        let binders = vec![outer, Binder::Let(Type::Bool), testing.clone(), testing];
        assert_eq!(infer(&program, Typing::Simple), Some(Types { program: test, binders }));
    }
}
