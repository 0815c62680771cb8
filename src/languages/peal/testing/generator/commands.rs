//! Generating commands and completions, loops and recursions among them.

use super::builder::{
    CALLS_LEFT, NAMES, ProgramBuilder, SPINE, Tree, arithmetic, comparison, integer, name,
};
use crate::base::Var;
use crate::peal::{Arithmetic, Connective, DataType, Form, Operator, Phrase, Relation, Type};

const BOOLEXP: Type = Type::Exp(DataType::Bool);

fn is_positive(var: Var) -> Tree {
    comparison(name(var), Relation::Gt, integer(0))
}

fn decrement(var: Var) -> Tree {
    Form::Assign.of([name(var), arithmetic(name(var), Arithmetic::Sub, integer(1))])
}

fn skip() -> Tree {
    Form::Skip.of([])
}

impl ProgramBuilder<'_, '_> {
    /// A command that makes a difference to the spine by way of a phrase of any type.
    pub(super) fn exercise(&mut self, phrase: Tree, of: &Type, depth: usize) -> Tree {
        let spine = |data: &DataType| name(SPINE[*data as usize]);
        match of {
            Type::Comm | Type::Compl => phrase,
            Type::Exp(DataType::Bool) => Form::Assign.of([spine(&DataType::Bool), phrase]),
            Type::Exp(data) => {
                Form::Assign.of([spine(data), arithmetic(phrase, Arithmetic::Add, spine(data))])
            }
            Type::Acc(data) => Form::Assign.of([phrase, self.phrase(&Type::Exp(*data), depth)]),
            Type::Var(data) => Form::Seq.of([Type::Acc(*data), Type::Exp(*data)]
                .map(|side| self.exercise(phrase.clone(), &side, depth))),
            Type::Procedure(parameter, result) => {
                let argument = self.phrase(parameter, depth);
                self.exercise(Form::Apply.of([phrase, argument]), result, depth)
            }
            Type::Product(first, second) => {
                let sides = [(Form::First, first), (Form::Second, second)];
                Form::Seq
                    .of(sides
                        .map(|(form, side)| self.exercise(form.of([phrase.clone()]), side, depth)))
            }
        }
    }

    fn assignment(&mut self, depth: usize) -> Tree {
        let data =
            self.dice.weighted(&[(5, DataType::Int), (2, DataType::Real), (2, DataType::Bool)]);
        let acceptor = self.phrase(&Type::Acc(data), depth);
        self.exercise(acceptor, &Type::Acc(data), depth)
    }

    pub(super) fn command(&mut self, has_room: bool, depth: usize) -> Tree {
        let recursive = self
            .visible()
            .filter(|bound| bound.is_risky)
            .last()
            .map(|bound| (bound.name, bound.of.clone()));
        if let Some((var, of)) = recursive.filter(|_| depth < 9 && self.dice.percent(50)) {
            return self.guarded_recursion(var, &of, depth);
        } else if !has_room {
            return self.assignment(depth);
        }
        let (var, command) =
            (self.dice.pick(&*NAMES), |builder: &mut Self| builder.phrase(&Type::Comm, depth));
        match self.dice.below(20) {
            0..5 => self.assignment(depth),
            5..9 => Form::Seq.of([command(self), command(self)]),
            9..11 => Form::If.of([self.phrase(&BOOLEXP, depth), command(self), command(self)]),
            11..13 => self.repetition(depth),
            13..16 => {
                let body = self.binding(var, Type::Compl, false, |builder| {
                    Form::Seq.of([command(builder), command(builder)])
                });
                Form::Escape(var).of([body])
            }
            16..19 => {
                let data = self.dice.pick(&DataType::ALL);
                let body = self.binding(var, Type::Var(data), false, |builder| {
                    let set = builder.exercise(name(var), &Type::Acc(data), depth);
                    let mut commands = vec![
                        command(builder),
                        builder.exercise(name(var), &Type::Exp(data), depth),
                    ];
                    // Set last, it shows whether the next activation starts afresh.
                    commands.insert(builder.dice.pick(&[0, 0, 2]), set);
                    Phrase::sequence(commands)
                });
                Form::Newvar(var, data).of([body])
            }
            _ => skip(),
        }
    }

    /// A use of what is being defined, while calls are left.
    fn guarded_recursion(&mut self, var: Var, of: &Type, depth: usize) -> Tree {
        self.counts_calls = true;
        let mut commands = vec![decrement(*CALLS_LEFT), self.exercise(name(var), of, depth + 2)];
        commands.insert(self.dice.within(1..=2), self.assignment(depth + 2));
        Form::If.of([is_positive(*CALLS_LEFT), Phrase::sequence(commands), skip()])
    }

    /// A loop with a counter of its own, by `while` or by `loop` and `escape`.
    fn repetition(&mut self, depth: usize) -> Tree {
        let (counter, out, body) =
            (Var::new("i"), Var::new("out"), self.phrase(&Type::Comm, depth));
        if self.dice.percent(self.recklessness) {
            return Form::While.of([self.phrase(&BOOLEXP, depth), body]);
        }
        let round = Form::Seq.of([decrement(counter), body]);
        let repeated = match self.dice.percent(60) {
            true => Form::While.of([is_positive(counter), round]),
            false => Form::Escape(out).of([Form::Loop.of([Form::If.of([
                is_positive(counter),
                round,
                name(out),
            ])])]),
        };
        let start = Form::Assign.of([name(counter), integer(self.dice.number(1..=3))]);
        Form::Newvar(counter, DataType::Int).of([Form::Seq.of([start, repeated])])
    }

    pub(super) fn completion(&mut self, has_room: bool, depth: usize) -> Tree {
        let completion = |builder: &mut Self| builder.phrase(&Type::Compl, depth);
        match self.dice.below(if has_room { 4 } else { 1 }) {
            2 => Form::Seq.of([self.phrase(&Type::Comm, depth), completion(self)]),
            3 => Form::If.of([self.phrase(&BOOLEXP, depth), completion(self), completion(self)]),
            _ => self
                .something_in_scope(&Type::Compl, false, 9)
                .unwrap_or_else(|| Form::Loop.of([self.assignment(9)])),
        }
    }

    /// A procedure or a predicate that recurses on a number passed by name, and a phrase that uses
    /// it.
    pub(super) fn recursion_on_a_parameter(&mut self, wanted: &Type, depth: usize) -> Tree {
        // It is in nobody's scope: by name, another argument could grow faster than it counts down.
        let var = Var::new("p");
        let (parameter, intexp) = (Var::new("m"), Type::Exp(DataType::Int));
        let step =
            if self.dice.percent(self.recklessness) { Arithmetic::Add } else { Arithmetic::Sub };
        let again = Form::Apply.of([name(var), arithmetic(name(parameter), step, integer(1))]);
        let result = self.dice.pick(&[Type::Comm, Type::Comm, BOOLEXP]);
        let of = intexp.clone().to(result.clone());
        let other = self.phrase(&result, depth + 2);
        let body = match result {
            Type::Comm => {
                let mut commands = vec![self.exercise(name(parameter), &intexp, depth), other];
                commands.insert(self.dice.below(3), again);
                Form::If.of([is_positive(parameter), Phrase::sequence(commands), skip()])
            }
            _ => {
                let connect = |connective, left, right| {
                    Form::Binary(Operator::Connective(connective)).of([left, right])
                };
                connect(
                    Connective::Implies,
                    is_positive(parameter),
                    connect(Connective::Iff, other, again),
                )
            }
        };
        let (first_call, defined) =
            (Form::Apply.of([name(var), integer(self.dice.number(0..=3))]), Var::new("h"));
        let user = self.binding(defined, result.clone(), false, |builder| {
            builder.using(defined, &result, wanted, depth)
        });
        Form::Letrec(var, of).of([
            Form::Lambda(parameter, intexp).of([body]),
            Form::Let(defined).of([first_call, user]),
        ])
    }
}
