//! What the parts of the generator share: types, scopes, and the program being written.

use std::sync::{Arc, LazyLock};

use crate::base::{List, Num, Numbers, Op, Var};
use crate::languages::interface::{Bounds, Dice, Generator, Materials, Typing};
use crate::miniml::{Case, Expr, Operator};

pub(super) type Tree = Arc<Expr>;

pub(super) static NAMES: LazyLock<[Var; 6]> =
    LazyLock::new(|| ["x", "f", "y", "g", "n", "z"].map(Var::new));

#[derive(Clone, PartialEq)]
pub(super) enum Type {
    Number,
    /// A number from 0 to 5, which a recursion may count down from.
    Small,
    Truth,
    Function(Arc<Type>, Arc<Type>),
}

impl Type {
    pub(super) fn to(self, result: Type) -> Type {
        Type::Function(self.into(), result.into())
    }

    /// The arguments after which a value of this type gives the `wanted` one.
    pub(super) fn arguments_for(&self, wanted: &Type) -> Option<Vec<Type>> {
        match self {
            _ if self == wanted || (self, wanted) == (&Type::Small, &Type::Number) => {
                Some(Vec::new())
            }
            Type::Function(from, to) => {
                Some([vec![(**from).clone()], to.arguments_for(wanted)?].concat())
            }
            _ => None,
        }
    }
}

/// How a variable in scope may be used.
#[derive(Clone)]
pub(super) enum Usage {
    Value(Type),
    /// A recursive function inside its own body, where only `f (n - 1)` is sure to end.
    /// The counter `n` is the entry just in front of it.
    Recursion(Type),
    /// In scope, and not to be used.
    Hidden,
}

pub(super) type Scope = List<(Var, Usage)>;

/// The type of the variable that has this name here, if it is an ordinary one.
pub(super) fn type_in(scope: &Scope, name: Var) -> Option<&Type> {
    match scope.iter().find(|(bound, _)| *bound == name)? {
        (_, Usage::Value(of_type)) => Some(of_type),
        _ => None,
    }
}

pub(super) fn variable(name: Var) -> Tree {
    Arc::new(Expr::Var(name))
}

pub(super) fn number(n: impl Into<Num>) -> Tree {
    Arc::new(Expr::Num(n.into()))
}

pub(super) fn operation(op: Op, left: Tree, right: Tree) -> Tree {
    Arc::new(Expr::Op(Operator::Arithmetic(op), left, right))
}

pub(super) fn apply(function: Tree, argument: Tree) -> Tree {
    Arc::new(Expr::App(function, argument))
}

/// The comparisons that a program may make.
pub(crate) fn comparisons(generator: &Generator, bounds: &Bounds) -> Vec<Operator> {
    let all =
        &[Operator::Eq, Operator::Le, Operator::Lt][..if generator.extensions { 3 } else { 1 }];
    all.iter().copied().filter(|operator| !bounds.lacks(operator.name())).collect()
}

/// How a recursion on a small number comes to an end.
#[derive(Clone, Copy)]
pub(super) struct Counting {
    pub(super) comparison: Operator,
    /// Up to 5, where there is no way to count down to 0.
    pub(super) goes_up: bool,
}

impl Counting {
    pub(super) fn next(self, n: Tree) -> Tree {
        operation(if self.goes_up { Op::Add } else { Op::Sub }, n, number(1))
    }

    pub(super) fn is_at_end(self, n: Tree) -> Tree {
        let beyond = i64::from(self.comparison == Operator::Lt);
        Arc::new(match self.goes_up {
            true => Expr::Op(self.comparison, number(5 - beyond), n),
            false => Expr::Op(self.comparison, n, number(beyond)),
        })
    }
}

/// An expression that has been written, with its type and those of its free variables.
#[derive(Clone)]
pub(super) struct Written {
    pub(super) expression: Tree,
    pub(super) of_type: Type,
    pub(super) free: Vec<(Var, Type)>,
}

pub(super) struct ProgramBuilder<'a, 'd> {
    pub(super) dice: &'a mut Dice<'d>,
    pub(super) bounds: &'a Bounds,
    /// `None` if the bounds leave no way to write a recursion that ends.
    pub(super) counting: Option<Counting>,
    pub(super) generator: Generator,
    pub(super) numbers: Numbers,
    pub(super) names: &'static [Var],
    pub(super) boundary: Option<Num>,
    /// The weights of: a use of a variable, `let`, `if`, a redex, a recursion, the type's own
    /// forms.
    pub(super) weights: [usize; 6],
    /// How likely an expression is to repeat an earlier one, in percent.
    pub(super) echo: usize,
    pub(super) written: Vec<Written>,
    pub(super) may_diverge: bool,
    pub(super) may_mistype: bool,
}

impl<'a, 'd> ProgramBuilder<'a, 'd> {
    /// One with its own mix of features, which suit the bounds.
    pub(super) fn new(dice: &'a mut Dice<'d>, generator: &Generator, bounds: &'a Bounds) -> Self {
        let numbers = dice.pick(generator.domains(Case::NUMBERS));
        // Fitting turns `n - 1` into `n + -1` where it can.
        let goes_up = bounds.lacks("sub")
            && !Materials::new(bounds, generator, numbers).has_negative_literals;
        let can_recurse = !(bounds.lacks("mu")
            || bounds.lacks("if")
            || bounds.lacks("sub") && bounds.lacks("add"));
        let comparison = comparisons(generator, bounds).first().copied().filter(|_| can_recurse);
        let most_names = bounds.max_variables.unwrap_or(usize::MAX).max(1);
        let near_a_boundary = if bounds.width().is_some() { 80 } else { 12 };
        ProgramBuilder {
            bounds,
            counting: comparison.map(|comparison| Counting { comparison, goes_up }),
            names: &NAMES[..dice.pick(&[1, 2, 2, 3, 3, 3, 4, 4, 6]).min(most_names)],
            boundary: dice.percent(near_a_boundary).then(|| bounds.boundary(dice)),
            weights: [[6, 9], [2, 6], [1, 4], [1, 3], [1, 4], [4, 8]]
                .map(|options| dice.pick(&options)),
            may_diverge: dice.percent(19) && !bounds.lacks("diverges"),
            may_mistype: dice.percent(8) && allows_mistakes(bounds),
            generator: *generator,
            numbers,
            echo: dice.pick(&[5, 15, 30]),
            written: Vec::new(),
            dice,
        }
    }

    pub(super) fn allows_mistakes(&self) -> bool {
        allows_mistakes(self.bounds)
    }

    pub(super) fn has_calls(&self) -> bool {
        !(self.bounds.lacks("app") || self.bounds.lacks("fun") && self.bounds.lacks("mu"))
    }

    pub(super) fn name(&mut self) -> Var {
        self.dice.pick(self.names)
    }

    pub(super) fn some_type(&mut self) -> Type {
        let on_numbers = || Type::Number.to(Type::Number);
        match self.dice.below(if self.has_calls() { 14 } else { 5 }) {
            0..=3 => Type::Number,
            4 => Type::Truth,
            5..=7 => on_numbers(),
            8 | 9 => Type::Small.to(Type::Number),
            10 => Type::Number.to(on_numbers()),
            11 => on_numbers().to(on_numbers()),
            12 => on_numbers().to(Type::Number),
            _ => Type::Small.to(on_numbers()),
        }
    }

    /// The two, in this order but for the given chance.
    pub(super) fn maybe_swapped(
        &mut self,
        chance: usize,
        first: Tree,
        second: Tree,
    ) -> (Tree, Tree) {
        if self.dice.percent(chance) { (second, first) } else { (first, second) }
    }
}

fn allows_mistakes(bounds: &Bounds) -> bool {
    bounds.typing == Typing::Untyped && !bounds.lacks("stuck")
}
