//! Programs for compilers that are made of very small commands, each with result variables of its own.
//!
//! In a large program a wrong value is soon overwritten, or lost in a sum of reals. Here it stays.
//! A miniature has so few names that they alias and hide each other, and it repeats its expressions.

use super::builder::{Tree, arithmetic, comparison, integer, name};
use crate::base::{Budget, Outcome, Var};
use crate::languages::interface::Dice;
use crate::peal::{
    Arithmetic, Case, Connective, DataType, Datum, Form, Operator, Phrase, Program, Relation, Type,
};

const MINIATURES: usize = 8;
const REHEARSAL: Budget = Budget::fuel(2_000).max_bits(1024);
const RESULTS: [(&str, DataType); 4] =
    [("x", DataType::Int), ("y", DataType::Int), ("r", DataType::Real), ("b", DataType::Bool)];

/// Only its last miniature may be stuck or diverge.
pub(super) fn generate(dice: &mut Dice<'_>) -> Option<Case> {
    let (mut results, mut commands) = (Vec::new(), Vec::new());
    for number in 1..=MINIATURES {
        let mut own =
            RESULTS.map(|(name, data)| (Var::new(&format!("{name}{number}")), data)).to_vec();
        let scope = own.iter().map(|(var, data)| (*var, Type::Var(*data))).collect();
        let command = Miniature { dice, scope, written: Vec::new() }.whole();
        own.retain(|(var, _)| command.descendants().any(|it| *it.form() == Form::Identifier(*var)));
        let Some(alone) = declaring(&own, command.clone()) else { continue };
        let outcome = alone.run(REHEARSAL);
        let ends = matches!(outcome, Outcome::Terminates(_));
        if ends || !matches!(outcome, Outcome::Unknown(_)) && dice.percent(12) {
            results.extend(own);
            commands.push(command);
            if !ends {
                break;
            }
        }
    }
    declaring(&results, Phrase::sequence(commands)).map(Case::new)
}

fn declaring(results: &[(Var, DataType)], body: Tree) -> Option<Program> {
    // After `skip;`, a miniature's own `newvar` is not taken for one of the results.
    let body = Form::Seq.of([Form::Skip.of([]), body]);
    let declare = |body, (var, data): &(Var, DataType)| Form::Newvar(*var, *data).of([body]);
    Program::new(&results.iter().rev().fold(body, declare)).ok()
}

struct Miniature<'a, 'd> {
    dice: &'a mut Dice<'d>,
    /// Newest last.
    scope: Vec<(Var, Type)>,
    written: Vec<(DataType, Tree)>,
}

impl Miniature<'_, '_> {
    fn whole(&mut self) -> Tree {
        let (count, depth) =
            self.dice.pick(&[(1, 3), (1, 3), (2, 2), (2, 2), (3, 1), (3, 2), (4, 1)]);
        let body = self.commands(count, depth);
        // In a loop, an optimiser does not know the variables' values.
        if self.dice.percent(35) { self.repeated(body) } else { body }
    }

    fn commands(&mut self, count: usize, depth: usize) -> Tree {
        Phrase::sequence((0..count).map(|_| self.command(depth)).collect())
    }

    fn block(&mut self, depth: usize) -> Tree {
        let count = self.dice.pick(&[1, 2, 2, 3]);
        self.commands(count, depth - 1)
    }

    /// A visible name whose type is one of these, the newest being the likeliest.
    fn named(&mut self, types: &[Type]) -> Option<Tree> {
        let is_visible = |at: usize| self.scope[at + 1..].iter().all(|it| it.0 != self.scope[at].0);
        let fitting = (0..self.scope.len())
            .filter(|at| is_visible(*at) && types.contains(&self.scope[*at].1));
        let names = Vec::from_iter(fitting.map(|at| self.scope[at].0));
        self.dice.recent(&names).map(name)
    }

    fn within(&mut self, var: Var, of: Type, make: impl FnOnce(&mut Self) -> Tree) -> Tree {
        self.scope.push((var, of));
        let made = make(self);
        self.scope.pop();
        made
    }

    fn data_type(&mut self) -> DataType {
        self.dice.weighted(&[(5, DataType::Int), (3, DataType::Real), (2, DataType::Bool)])
    }

    fn command(&mut self, depth: usize) -> Tree {
        if self.dice.percent(25)
            && let Some(called) = self.named(&[Type::Comm, Type::Compl])
        {
            return called;
        }
        match self.dice.below(if depth == 0 { 10 } else { 23 }) {
            0..10 => {
                let data = self.data_type();
                let target = self.named(&[Type::Var(data)]);
                target
                    .map_or(Form::Skip.of([]), |it| Form::Assign.of([it, self.expression(data, 2)]))
            }
            10..13 => {
                let no = if self.dice.percent(50) { Form::Skip.of([]) } else { self.command(0) };
                Form::If.of([self.expression(DataType::Bool, 2), self.block(depth), no])
            }
            13 => {
                let body = self.block(depth);
                self.repeated(body)
            }
            14 | 15 | 22 => {
                let k = Var::new("k");
                Form::Escape(k).of([self.within(k, Type::Compl, |it| it.block(depth))])
            }
            16 | 17 => {
                // It hides a variable of its own type.
                let (at, data) = self.dice.pick(&[0, 0, 1, 2, 3].map(|at| (at, RESULTS[at].1)));
                let var = self.scope[at].0;
                Form::Newvar(var, data)
                    .of([self.within(var, Type::Var(data), |it| it.block(depth))])
            }
            _ => {
                let data = self.data_type();
                let of = self.dice.pick(&[
                    Type::Exp(data),
                    Type::Exp(data),
                    Type::Var(data),
                    Type::Comm,
                    Type::Compl,
                ]);
                self.definition(of, &|it| it.block(depth))
            }
        }
    }

    /// A name for a phrase, given by `let`, by `letrec` or by a call.
    fn definition(&mut self, of: Type, body: &dyn Fn(&mut Self) -> Tree) -> Tree {
        let value = match of {
            Type::Exp(data) => Some(self.expression(data, 1)),
            Type::Comm => Some(self.command(0)),
            _ => self.named(std::slice::from_ref(&of)),
        };
        let Some(value) = value else { return body(self) };
        let var = Var::new(self.dice.pick(&["e", "e", "f"]));
        let body = self.within(var, of.clone(), body);
        match self.dice.below(10) {
            0..5 => Form::Let(var).of([value, body]),
            5 => Form::Letrec(var, of).of([value, body]),
            _ => Form::Apply.of([Form::Lambda(var, of).of([body]), value]),
        }
    }

    fn repeated(&mut self, body: Tree) -> Tree {
        let i = Var::new("i");
        let test = comparison(name(i), Relation::Lt, integer(self.dice.pick(&[0, 1, 2, 2, 3, 3])));
        let step = Form::Assign.of([name(i), arithmetic(name(i), Arithmetic::Add, integer(1))]);
        Form::Newvar(i, DataType::Int).of([Form::While.of([test, Form::Seq.of([body, step])])])
    }

    fn expression(&mut self, data: DataType, depth: usize) -> Tree {
        let earlier =
            Vec::from_iter(self.written.iter().filter(|it| it.0 == data).map(|it| it.1.clone()));
        if let Some(echo) = self.dice.recent(&earlier).filter(|_| self.dice.percent(15)) {
            return echo;
        } else if data == DataType::Real && self.dice.percent(25) {
            return self.expression(DataType::Int, depth);
        } else if depth == 0 || self.dice.percent(if depth == 1 { 60 } else { 25 }) {
            let named = self.named(&[Type::Var(data), Type::Exp(data)]);
            return named.filter(|_| self.dice.percent(58)).unwrap_or_else(|| self.literal(data));
        }
        let operation = self.operation(data, depth - 1);
        // One that has a defined name would be out of scope later.
        let is_local =
            |part: &Tree| matches!(part.form(), Form::Identifier(var) if var.name().len() == 1);
        if !operation.descendants().any(is_local) {
            self.written.push((data, operation.clone()));
        }
        operation
    }

    fn operation(&mut self, data: DataType, depth: usize) -> Tree {
        match (data, self.dice.below(20)) {
            (_, 0 | 1) => self.definition(Type::Exp(data), &|it| it.expression(data, depth + 1)),
            (DataType::Bool, 2..6) => Form::Not.of([self.operation(data, depth)]),
            (DataType::Bool, 6..11) => {
                let connective = Operator::Connective(self.dice.pick(&Connective::ALL));
                let mut operands = [self.operation(data, depth), self.expression(data, 0)];
                self.dice.shuffle(&mut operands);
                Form::Binary(connective).of(operands)
            }
            (DataType::Bool, 11) => {
                let boundary = self.dice.boundary();
                let [left, right] =
                    [(); 2].map(|()| integer(&boundary + &self.dice.number(-1..=1)));
                comparison(left, self.dice.pick(&Relation::ALL), right)
            }
            (DataType::Bool, _) => {
                let number = self.dice.pick(&[DataType::Int, DataType::Int, DataType::Real]);
                let (left, relation) =
                    (self.expression(number, depth + 1), self.dice.pick(&Relation::ALL));
                comparison(left, relation, self.expression(number, 0))
            }
            // Only a real has a negative zero, so this shows when an integer became one.
            (_, 2 | 3) | (DataType::Real, 4..7) => Form::Minus.of([self.expression(data, depth)]),
            _ => {
                let mut operators = vec![Arithmetic::Add];
                operators.extend(Arithmetic::ALL.into_iter().filter(|it| it.applies_to(data)));
                arithmetic(
                    self.expression(data, depth),
                    self.dice.pick(&operators),
                    self.expression(data, 0),
                )
            }
        }
    }

    fn literal(&mut self, data: DataType) -> Tree {
        match data {
            DataType::Bool => Form::Constant(Datum::Bool(self.dice.percent(50))).of([]),
            DataType::Real => {
                let real = self.dice.pick(&[0.0, 0.0, -0.0, 1.0, 2.0, 0.5, 0.1, 3.0, -1.5, 1e308]);
                Form::Constant(Datum::Real(real)).of([])
            }
            _ if self.dice.percent(8) => integer(&self.dice.boundary() + &self.dice.number(-1..=1)),
            _ if self.dice.percent(15) => integer(-self.dice.constant()),
            _ => integer(self.dice.constant()),
        }
    }
}
