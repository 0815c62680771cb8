//! The state of the generator, and the ways to make a phrase that serve for any type.

use std::sync::{Arc, LazyLock};

use crate::base::{Num, Var};
use crate::languages::interface::Dice;
use crate::peal::semantics::typing::is_subtype;
use crate::peal::{Arithmetic, DataType, Datum, Form, Operator, Phrase, Relation, Type};

pub(super) type Tree = Arc<Phrase>;

/// One variable of each data type, which nothing hides, so that every type has a phrase.
pub(super) static SPINE: LazyLock<[Var; 3]> = LazyLock::new(|| ["x", "r", "b"].map(Var::new));
/// So few that binders often hide each other.
pub(super) static NAMES: LazyLock<[Var; 5]> =
    LazyLock::new(|| ["f", "g", "y", "z", "k"].map(Var::new));
/// Counts down the recursive calls that are left.
pub(super) static CALLS_LEFT: LazyLock<Var> = LazyLock::new(|| Var::new("n"));

pub(super) struct Bound {
    pub(super) name: Var,
    pub(super) of: Type,
    /// Whether using it here might start a recursion that nothing ends.
    pub(super) is_risky: bool,
}

pub(super) struct ProgramBuilder<'a, 'd> {
    pub(super) dice: &'a mut Dice<'d>,
    /// Newest last.
    pub(super) scope: Vec<Bound>,
    /// How many more phrases may be other than the smallest of their type.
    pub(super) room: usize,
    /// How likely a loop or a recursion is to be left unguarded, in percent.
    pub(super) recklessness: usize,
    /// Whether some numbers are too wide for a real, and some divisors zero.
    pub(super) is_extreme: bool,
    pub(super) counts_calls: bool,
}

pub(super) fn name(var: Var) -> Tree {
    Form::Identifier(var).of([])
}

pub(super) fn integer(n: impl Into<Num>) -> Tree {
    Form::Constant(Datum::Int(n.into())).of([])
}

pub(super) fn arithmetic(left: Tree, operator: Arithmetic, right: Tree) -> Tree {
    Form::Binary(Operator::Arithmetic(operator)).of([left, right])
}

pub(super) fn comparison(left: Tree, relation: Relation, right: Tree) -> Tree {
    Form::Binary(Operator::Relation(relation)).of([left, right])
}

pub(super) fn stuck() -> Tree {
    arithmetic(integer(1), Arithmetic::Div, integer(0))
}

/// A way from something in scope to a phrase of another type.
#[derive(Clone)]
enum Elimination {
    Argument(Type),
    Projection(Form),
}

/// Every way to get a subtype of `wanted` from a phrase of the type `from`.
fn eliminations(from: &Type, wanted: &Type) -> Vec<Vec<Elimination>> {
    let mut ways = Vec::from_iter(is_subtype(from, wanted).then(Vec::new));
    let mut after = |step: Elimination, rest: &Type| {
        for way in eliminations(rest, wanted) {
            ways.push([vec![step.clone()], way].concat());
        }
    };
    match from {
        Type::Procedure(parameter, result) => {
            after(Elimination::Argument((**parameter).clone()), result)
        }
        Type::Product(first, second) => {
            after(Elimination::Projection(Form::First), first);
            after(Elimination::Projection(Form::Second), second);
        }
        _ => {}
    }
    ways
}

impl ProgramBuilder<'_, '_> {
    pub(super) fn visible(&self) -> impl Iterator<Item = &Bound> {
        let is_hidden =
            |at: usize| self.scope[at + 1..].iter().any(|later| later.name == self.scope[at].name);
        (0..self.scope.len()).filter(move |at| !is_hidden(*at)).map(|at| &self.scope[at])
    }

    pub(super) fn binding<T>(
        &mut self,
        name: Var,
        of: Type,
        is_risky: bool,
        make: impl FnOnce(&mut Self) -> T,
    ) -> T {
        self.scope.push(Bound { name, of, is_risky });
        let made = make(self);
        self.scope.pop();
        made
    }

    fn any_type(&mut self, depth: usize) -> Type {
        let data =
            self.dice.weighted(&[(5, DataType::Int), (3, DataType::Real), (3, DataType::Bool)]);
        let completions = if self.visible().any(|bound| bound.of == Type::Compl) {
            12
        } else {
            self.recklessness.min(1)
        };
        let compound = [40, 12, 0][depth.min(2)];
        match self.dice.weighted(&[
            (25, 0),
            (9, 1),
            (9, 2),
            (20, 3),
            (completions, 4),
            (compound, 5),
            (compound / 3, 6),
        ]) {
            0 => Type::Exp(data),
            1 => Type::Acc(data),
            2 => Type::Var(data),
            3 => Type::Comm,
            4 => Type::Compl,
            5 => self.any_type(depth + 1).to(self.any_type(depth + 1)),
            _ => self.any_type(depth + 1).times(self.any_type(depth + 1)),
        }
    }

    /// A type that can stand for `of` if `downward`, and otherwise one that `of` can stand for.
    fn related_type(&mut self, of: &Type, downward: bool) -> Type {
        match of {
            Type::Procedure(parameter, result) => {
                self.related_type(parameter, !downward).to(self.related_type(result, downward))
            }
            Type::Product(first, second) => {
                self.related_type(first, downward).times(self.related_type(second, downward))
            }
            _ if self.dice.percent(60) || *of == Type::Comm => of.clone(),
            _ => {
                let is_related = |other: &Type| {
                    if downward { is_subtype(other, of) } else { is_subtype(of, other) }
                };
                self.dice.pick(&Type::ground().filter(is_related).collect::<Vec<_>>())
            }
        }
    }

    /// A phrase whose type is a subtype of `wanted`.
    pub(super) fn phrase(&mut self, wanted: &Type, depth: usize) -> Tree {
        let has_room = self.room > 0 && depth < 9;
        self.room -= usize::from(has_room);
        let wrapping = match wanted {
            Type::Comm if depth < 3 => 50,
            Type::Comm => 15,
            _ => 7,
        };
        if has_room && self.dice.percent(wrapping) {
            return self.wrapped(wanted, depth + 1);
        }
        if self.dice.percent(55)
            && let Some(used) = self.something_in_scope(wanted, has_room, depth + 1)
        {
            return used;
        }
        match wanted {
            Type::Exp(data) => self.expression(*data, has_room, depth + 1),
            Type::Comm => self.command(has_room, depth + 1),
            Type::Compl => self.completion(has_room, depth + 1),
            Type::Acc(data) | Type::Var(data) => {
                self.something_in_scope(wanted, false, depth).unwrap_or(name(SPINE[*data as usize]))
            }
            Type::Procedure(parameter, result) => {
                let (var, parameter) =
                    (self.dice.pick(&*NAMES), self.related_type(parameter, false));
                let body = self.binding(var, parameter.clone(), false, |builder| {
                    builder.phrase(result, depth)
                });
                Form::Lambda(var, parameter).of([body])
            }
            Type::Product(first, second) => {
                Form::Pair.of([self.phrase(first, depth + 1), self.phrase(second, depth + 1)])
            }
        }
    }

    /// A use of something in scope, the newest being the likeliest.
    pub(super) fn something_in_scope(
        &mut self,
        wanted: &Type,
        may_apply: bool,
        depth: usize,
    ) -> Option<Tree> {
        let takes_risks = self.dice.percent(self.recklessness);
        let mut uses = Vec::new();
        for (age, bound) in
            self.visible().filter(|bound| takes_risks || !bound.is_risky).enumerate()
        {
            for way in eliminations(&bound.of, wanted) {
                let only_projects =
                    way.iter().all(|step| matches!(step, Elimination::Projection(_)));
                if may_apply || depth < 6 || only_projects {
                    uses.push((1 + age * age, (bound.name, way)));
                }
            }
        }
        let (var, way) = (!uses.is_empty()).then(|| self.dice.weighted(&uses))?;
        Some(way.into_iter().fold(name(var), |phrase, step| match step {
            Elimination::Argument(parameter) => {
                Form::Apply.of([phrase, self.phrase(&parameter, depth)])
            }
            Elimination::Projection(form) => form.of([phrase]),
        }))
    }

    /// A phrase of the type `wanted` that is sure to use `var`, if there is a way to.
    pub(super) fn using(&mut self, var: Var, of: &Type, wanted: &Type, depth: usize) -> Tree {
        if *wanted != Type::Comm {
            return self.phrase(wanted, depth);
        }
        let mut commands = vec![self.exercise(name(var), of, depth)];
        if self.dice.percent(50) {
            let other = self.phrase(wanted, depth);
            commands.insert(self.dice.below(2), other);
        }
        Phrase::sequence(commands)
    }

    fn wrapped(&mut self, wanted: &Type, depth: usize) -> Tree {
        let (var, of) = (self.dice.pick(&*NAMES), self.any_type(0));
        let body = |builder: &mut Self| {
            builder
                .binding(var, of.clone(), false, |builder| builder.using(var, &of, wanted, depth))
        };
        match self.dice.below(11) {
            10 => {
                // Nothing uses this parameter, so its argument is never evaluated.
                let procedure = Form::Lambda(Var::new("u"), Type::Exp(DataType::Int));
                Form::Apply.of([procedure.of([self.phrase(wanted, depth)]), stuck()])
            }
            0..2 => Form::Let(var).of([self.phrase(&of, depth), body(self)]),
            2 => Form::Apply
                .of([Form::Lambda(var, of.clone()).of([body(self)]), self.phrase(&of, depth)]),
            3 if self.dice.percent(50) => Form::First
                .of([Form::Pair.of([self.phrase(wanted, depth), self.phrase(&of, depth)])]),
            3 => Form::Second
                .of([Form::Pair.of([self.phrase(&of, depth), self.phrase(wanted, depth)])]),
            4 => self.recursion_on_a_parameter(wanted, depth),
            _ => {
                let definition =
                    self.binding(var, of.clone(), true, |builder| builder.phrase(&of, depth));
                Form::Letrec(var, of.clone()).of([definition, body(self)])
            }
        }
    }
}
