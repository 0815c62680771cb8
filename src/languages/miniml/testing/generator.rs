//! The generator of Mini-ML programs.
//!
//! It works from a type, so that a program does real work and does not get stuck by
//! accident. It draws on very few names, so that every binder shadows every other. One
//! subexpression may be made to diverge, or be given the wrong type.

use std::sync::{Arc, LazyLock};

use crate::base::{List, Num, Numbers, Op, Var};
use crate::languages::interface::{Bounds, Dice, Generator, Materials, Typing};
use crate::miniml::{Case, Expr, Operator, parse};

type Tree = Arc<Expr>;

static NAMES: LazyLock<[Var; 6]> = LazyLock::new(|| ["x", "f", "y", "g", "n", "z"].map(Var::new));

#[derive(Clone, PartialEq)]
enum Type {
    Number,
    /// A number from 0 to 5, which a recursion may count down from.
    Small,
    Truth,
    Function(Arc<Type>, Arc<Type>),
}

impl Type {
    fn to(self, result: Type) -> Type {
        Type::Function(self.into(), result.into())
    }

    /// The arguments after which a value of this type gives the `wanted` one.
    fn arguments_for(&self, wanted: &Type) -> Option<Vec<Type>> {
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
enum Usage {
    Value(Type),
    /// A recursive function inside its own body, where only `f (n - 1)` is sure to end.
    /// The counter `n` is the entry just in front of it.
    Recursion(Type),
    /// In scope, and not to be used.
    Hidden,
}

type Scope = List<(Var, Usage)>;

fn number(n: impl Into<Num>) -> Tree {
    Arc::new(Expr::Num(n.into()))
}

fn operation(op: Op, left: Tree, right: Tree) -> Tree {
    Arc::new(Expr::Op(Operator::Arithmetic(op), left, right))
}

fn apply(function: Tree, argument: Tree) -> Tree {
    Arc::new(Expr::App(function, argument))
}

/// The comparisons that a program may make.
pub(super) fn comparisons(generator: &Generator, bounds: &Bounds) -> Vec<Operator> {
    let all =
        &[Operator::Eq, Operator::Le, Operator::Lt][..if generator.extensions { 3 } else { 1 }];
    all.iter().copied().filter(|operator| !bounds.lacks(operator.name())).collect()
}

/// How a recursion on a small number comes to an end.
#[derive(Clone, Copy)]
struct Counting {
    comparison: Operator,
    /// Up to 5, where there is no way to count down to 0.
    goes_up: bool,
}

impl Counting {
    fn next(self, n: Tree) -> Tree {
        operation(if self.goes_up { Op::Add } else { Op::Sub }, n, number(1))
    }

    fn is_at_end(self, n: Tree) -> Tree {
        let beyond = i64::from(self.comparison == Operator::Lt);
        Arc::new(match self.goes_up {
            true => Expr::Op(self.comparison, number(5 - beyond), n),
            false => Expr::Op(self.comparison, n, number(beyond)),
        })
    }
}

struct ProgramBuilder<'a, 'd> {
    dice: &'a mut Dice<'d>,
    bounds: &'a Bounds,
    /// `None` if the bounds leave no way to write a recursion that ends.
    counting: Option<Counting>,
    generator: Generator,
    numbers: Numbers,
    names: &'static [Var],
    boundary: Option<Num>,
    /// The weights of: a use of a variable, `let`, `if`, a redex, a recursion, the type's own
    /// forms.
    weights: [usize; 6],
    may_diverge: bool,
    may_mistype: bool,
}

pub(crate) fn generate(dice: &mut Dice<'_>, generator: &Generator) -> Case {
    draft(dice, generator, &Bounds::default(), usize::MAX)
}

/// A case of at most about `room` nodes, whose plan suits the bounds. Its details may not.
pub(super) fn draft(
    dice: &mut Dice<'_>,
    generator: &Generator,
    bounds: &Bounds,
    room: usize,
) -> Case {
    let numbers = dice.pick(generator.domains(Case::NUMBERS));
    // Fitting turns `n - 1` into `n + -1` where it can.
    let goes_up =
        bounds.lacks("sub") && !Materials::new(bounds, generator, numbers).has_negative_literals;
    let can_recurse =
        !(bounds.lacks("mu") || bounds.lacks("if") || bounds.lacks("sub") && bounds.lacks("add"));
    let comparison = comparisons(generator, bounds).first().copied().filter(|_| can_recurse);
    let most_names = bounds.max_variables.unwrap_or(usize::MAX).max(1);
    let near_a_boundary = if bounds.width().is_some() { 65 } else { 20 };
    let mut builder = ProgramBuilder {
        bounds,
        counting: comparison.map(|comparison| Counting { comparison, goes_up }),
        names: &NAMES[..dice.pick(&[1, 2, 2, 3, 3, 4, 6]).min(most_names)],
        boundary: dice.percent(near_a_boundary).then(|| bounds.boundary(dice)),
        weights: [[6, 9], [2, 6], [0, 3], [1, 3], [2, 6], [4, 6]]
            .map(|options| dice.pick(&options)),
        may_diverge: dice.percent(19) && !bounds.lacks("diverges"),
        may_mistype: dice.percent(8) && allows_mistakes(bounds),
        generator: *generator,
        numbers,
        dice,
    };
    let wanted = builder.dice.weighted(&[
        (8, Type::Number),
        (1, Type::Truth),
        (
            usize::from(builder.has_calls() && !bounds.lacks("closure")),
            Type::Number.to(Type::Number),
        ),
    ]);
    let size = builder.dice.pick(&[15, 30, 45, 60, 90]).min(room);
    let (scope, argument) = (Scope::new(), number(builder.dice.number(2..=4)));
    let program = match builder.dice.below(10) {
        0..=4 if size > 3 => builder.definition(&wanted, &scope, size),
        5..=7 if size > 3 && builder.has_calls() => {
            apply(builder.function(&Type::Small, &wanted, &scope, size), argument)
        }
        _ => builder.of_type(&wanted, &scope, size),
    };
    Case { program, numbers }
}

fn allows_mistakes(bounds: &Bounds) -> bool {
    bounds.typing == Typing::Untyped && !bounds.lacks("stuck")
}

impl ProgramBuilder<'_, '_> {
    fn has_calls(&self) -> bool {
        !(self.bounds.lacks("app") || self.bounds.lacks("fun") && self.bounds.lacks("mu"))
    }

    fn name(&mut self) -> Var {
        self.dice.pick(self.names)
    }

    fn some_type(&mut self) -> Type {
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

    /// An expression of about `size` nodes.
    fn of_type(&mut self, wanted: &Type, scope: &Scope, size: usize) -> Tree {
        if self.may_diverge && self.dice.percent(9) {
            self.may_diverge = false;
            return match self.bounds.is_unbounded() {
                true => self.divergence(wanted, scope),
                false => self.cycle(wanted, scope, size),
            };
        } else if (self.may_mistype && self.dice.percent(10))
            || (self.generator.unconstrained
                && size > 1
                && allows_mistakes(self.bounds)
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
        match self.dice.weighted(&forms) {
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
            form @ (3 | 4) if *wanted != Type::Small => {
                let parameter = if form == 4 { Type::Small } else { self.some_type() };
                let function =
                    self.introduction(&parameter.clone().to(wanted.clone()), scope, size * 2 / 3);
                apply(function, self.of_type(&parameter, scope, size / 3))
            }
            _ => self.introduction(wanted, scope, size),
        }
    }

    fn definition(&mut self, wanted: &Type, scope: &Scope, size: usize) -> Tree {
        let (name, defined) = (self.name(), self.some_type());
        let value = self.of_type(&defined, scope, size * 2 / 5);
        let inner = scope.pushed((name, Usage::Value(defined)));
        // What is defined is usually used at once.
        let used = self
            .dice
            .percent(50)
            .then(|| self.use_of_variable(wanted, &inner, size * 3 / 5))
            .flatten();
        let body = used.unwrap_or_else(|| self.of_type(wanted, &inner, size * 3 / 5));
        Arc::new(Expr::Let(name, value, body))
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
    fn use_of_variable(&mut self, wanted: &Type, scope: &Scope, size: usize) -> Option<Tree> {
        let entries: Vec<&(Var, Usage)> = scope.iter().collect();
        let is_visible = |at: usize| entries[..at].iter().all(|(name, _)| *name != entries[at].0);
        let variable = |at: usize| Arc::new(Expr::Var(entries[at].0));
        let mut uses = Vec::new();
        for at in (0..entries.len()).filter(|at| is_visible(*at)) {
            let (weight, head, of_type) = match (&entries[at].1, self.counting) {
                (Usage::Value(of_type @ Type::Function(..)), _) => (3, variable(at), of_type),
                (Usage::Value(of_type), _) => (2, variable(at), of_type),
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

    /// A literal, an operation or a function.
    fn introduction(&mut self, wanted: &Type, scope: &Scope, size: usize) -> Tree {
        let operand =
            |builder: &mut Self| builder.of_type(&Type::Number, scope, size.saturating_sub(1) / 2);
        match wanted {
            Type::Small => number(self.dice.pick(&[0, 1, 2, 2, 3, 3, 4, 5])),
            Type::Number if size < 3 => self.literal(),
            Type::Number => {
                let divides = usize::from(self.generator.extensions);
                let op = self.dice.weighted(&[
                    (6, Op::Add),
                    (4, Op::Sub),
                    (3, Op::Mul),
                    (divides, Op::Div),
                    (divides, Op::Mod),
                ]);
                let left = operand(self);
                let is_safe = op.divides() && self.dice.percent(80);
                let right = if is_safe { number(self.dice.number(1..=4)) } else { operand(self) };
                operation(op, left, right)
            }
            Type::Truth if size < 2 || self.dice.percent(15) => {
                Arc::new(Expr::Bool(self.dice.percent(50)))
            }
            Type::Truth => {
                let operator = self.dice.pick(
                    &[Operator::Eq, Operator::Le, Operator::Lt]
                        [..if self.generator.extensions { 3 } else { 1 }],
                );
                let left = operand(self);
                let right = if self.dice.percent(20) { left.clone() } else { operand(self) };
                Arc::new(Expr::Op(operator, left, right))
            }
            Type::Function(from, to) => self.function(from, to, scope, size),
        }
    }

    fn literal(&mut self) -> Tree {
        let near_it = if self.bounds.width().is_some() { 55 } else { 40 };
        let n = match &self.boundary {
            Some(boundary) if self.dice.percent(near_it) => boundary + &self.dice.number(-1..=1),
            _ => Num::from(self.dice.pick(&[0, 0, 1, 1, 2, 2, 3, 4, 5, 7, 10])),
        };
        let may_negate = self.generator.extensions && self.numbers == Numbers::Int;
        number(if may_negate && self.dice.percent(20) { -&n } else { n })
    }

    fn function(&mut self, from: &Type, to: &Type, scope: &Scope, size: usize) -> Tree {
        let (f, mut x) = (self.name(), self.name());
        if f == x
            && self.bounds.max_variables != Some(1)
            && *from == Type::Small
            && self.dice.percent(85)
        {
            // A parameter that hides its function leaves no way to recurse.
            x = NAMES[usize::from(f == NAMES[0])];
        }
        let under =
            |itself: Usage| scope.pushed((f, itself)).pushed((x, Usage::Value(from.clone())));
        if let Some(counting) = self.counting
            && *from == Type::Small
            && size > 2
            && self.dice.percent(85)
        {
            let recursing = under(Usage::Recursion(to.clone()));
            let is_at_end = counting.is_at_end(Expr::Var(x).into());
            let base = self.of_type(to, &under(Usage::Hidden), size / 4);
            let again = apply(Expr::Var(f).into(), counting.next(Expr::Var(x).into()));
            let step = match (f != x && self.dice.percent(70)).then_some(again) {
                Some(call) if *to == Type::Number => {
                    let mut operands = [call, self.of_type(to, &recursing, size / 3)];
                    operands.rotate_left(self.dice.below(2));
                    let [left, right] = operands;
                    operation(self.dice.pick(&[Op::Add, Op::Add, Op::Sub, Op::Mul]), left, right)
                }
                _ => self.of_type(to, &recursing, size * 2 / 3),
            };
            Arc::new(Expr::Mu(f, x, Arc::new(Expr::If(is_at_end, base, step))))
        } else if self.dice.percent(15) && !self.bounds.lacks("mu") {
            // Its own name is in scope, and calling it is safe only by luck.
            let itself = if self.generator.unconstrained {
                Usage::Value(from.clone().to(to.clone()))
            } else {
                Usage::Hidden
            };
            Arc::new(Expr::Mu(f, x, self.of_type(to, &under(itself), size.saturating_sub(1))))
        } else {
            let inner = scope.pushed((x, Usage::Value(from.clone())));
            Arc::new(Expr::Fun(x, self.of_type(to, &inner, size.saturating_sub(1))))
        }
    }

    /// A well-typed expression that diverges by making one call again, often where its value is
    /// not needed.
    fn cycle(&mut self, wanted: &Type, scope: &Scope, size: usize) -> Tree {
        static CYCLES: LazyLock<Vec<Tree>> = LazyLock::new(|| {
            let sources = [
                "(mu f. fun x -> f x) 0",
                "(mu f. fun x -> let x = f x in x) 1",
                "(mu f. fun x -> fun y -> f y x) 0 1",
                "(mu f. fun x -> f x) (fun x -> x)",
                "(mu f. fun x -> if x then f false else f true) true",
                "(mu f. fun x -> f (3 - x)) 1",
                "(mu f. fun x -> if x = 0 then f 3 else f (x - 1)) 2",
                "(mu f. fun x -> if x < 3 then f (x + 1) else f 0) 0",
                // The last has type `int`, and the others have any type.
                "(mu f. fun x -> 1 + f x) 0",
            ];
            sources.into_iter().filter_map(|source| parse(source).ok()).collect()
        });
        let comparisons = comparisons(&self.generator, self.bounds);
        let is_allowed = |part: &Expr| match part {
            Expr::Op(Operator::Arithmetic(op), ..) => !self.bounds.lacks(op.name()),
            Expr::Op(comparison, ..) => comparisons.contains(comparison),
            Expr::Mu(..) => self.has_calls() && !self.bounds.lacks("mu"),
            _ => true,
        };
        let mut cycles = CYCLES[..CYCLES.len() - usize::from(*wanted != Type::Number)].to_vec();
        cycles.retain(|cycle| cycle.subexpressions().all(is_allowed));
        if cycles.is_empty() {
            return self.of_type(wanted, scope, size);
        }
        let (endless, name) = (self.dice.pick(&cycles), self.name());
        let ignoring = self.of_type(wanted, &scope.pushed((name, Usage::Hidden)), 2);
        match self.dice.below(7) {
            0 => Arc::new(Expr::Let(name, endless, ignoring)),
            1 => apply(Arc::new(Expr::Fun(name, ignoring)), endless),
            2 if *wanted == Type::Number => operation(Op::Mul, number(0), endless),
            3 if *wanted == Type::Number => operation(Op::Mul, endless, number(0)),
            _ => endless,
        }
    }

    /// An expression that diverges, often where its value is not needed.
    fn divergence(&mut self, wanted: &Type, scope: &Scope) -> Tree {
        static ENDLESS: LazyLock<Vec<Tree>> = LazyLock::new(|| {
            let sources = [
                "(fun x -> x x) (fun x -> x x)",
                "(mu f. fun x -> f x) 0",
                "(mu f. fun x -> 1 + f x) 0",
                "(mu f. fun n -> f (n + 1) * 2) 0",
                "(mu f. fun n -> if n = 0 then 0 else f (n + 2)) 1",
                "(mu f. fun n -> if n = 7 then 0 else let y = n + 2 in f y) 0",
                "(mu f. fun n -> if n = 0 then f 3 else f (n - 1)) 2",
                "(mu f. fun g -> f (fun x -> g x)) (fun x -> x)",
                "(mu f. fun x -> fun y -> if x = y then 0 else f (x + 1) (y + 2)) 0 1",
                "(mu f. fun x -> if x then f false else f true) true",
            ];
            sources.into_iter().filter_map(|source| parse(source).ok()).collect()
        });
        let (endless, name) = (self.dice.pick(&ENDLESS), self.name());
        let ignoring =
            |builder: &mut Self| builder.of_type(wanted, &scope.pushed((name, Usage::Hidden)), 2);
        match self.dice.below(9) {
            0 => Arc::new(Expr::Let(name, endless, ignoring(self))),
            1 => apply(Arc::new(Expr::Fun(name, ignoring(self))), endless),
            2 => operation(Op::Mul, number(0), endless),
            3 => operation(Op::Mul, endless, number(0)),
            4 => {
                let either = self.of_type(wanted, scope, 1);
                Arc::new(Expr::If(endless, either.clone(), either))
            }
            // The source is stuck before it reaches the right operand, and a machine is not.
            5 if self.dice.percent(30) => apply(number(0), endless),
            _ => endless,
        }
    }
}

/// Every closed program of up to three nodes over `x`, `f`, `1` and `true`, smallest first.
pub(crate) fn enumerated(index: u64, generator: &Generator) -> Option<Case> {
    static PROGRAMS: LazyLock<Vec<Tree>> =
        LazyLock::new(|| (1..=3).flat_map(|size| programs(size, &[])).collect());
    let domains = generator.domains(Case::NUMBERS);
    let program = PROGRAMS.get(usize::try_from(index).ok()?)?.clone();
    Some(Case { program, numbers: domains[index as usize % domains.len()] })
}

fn programs(size: usize, bound: &[Var]) -> Vec<Tree> {
    let [x, f, ..] = *NAMES;
    let under = |size, names: &[Var]| programs(size, &[bound, names].concat());
    let mut all = Vec::new();
    if size == 1 {
        all.extend([Expr::Num(Num::ONE), Expr::Bool(true)]);
        all.extend([x, f].into_iter().filter(|var| bound.contains(var)).map(Expr::Var));
    } else {
        all.extend(under(size - 1, &[x]).into_iter().map(|body| Expr::Fun(x, body)));
        all.extend(under(size - 1, &[f, x]).into_iter().map(|body| Expr::Mu(f, x, body)));
    }
    for (left, right) in (1..size - 1).map(|left| (left, size - 1 - left)) {
        for first in under(left, &[]) {
            all.extend(
                under(right, &[x]).into_iter().map(|body| Expr::Let(x, first.clone(), body)),
            );
            for second in under(right, &[]) {
                let of_both = |operator| Expr::Op(operator, first.clone(), second.clone());
                all.extend([Op::Add, Op::Sub, Op::Mul].map(Operator::Arithmetic).map(of_both));
                all.extend([of_both(Operator::Eq), Expr::App(first.clone(), second)]);
            }
        }
    }
    all.into_iter().map(Arc::new).collect()
}
