//! Generating expressions.

use super::builder::{ProgramBuilder, SPINE, Tree, arithmetic, comparison, integer, name, stuck};
use crate::peal::{Arithmetic, Connective, DataType, Datum, Form, Operator, Relation, Type};

impl ProgramBuilder<'_, '_> {
    fn literal(&mut self, data: DataType) -> Tree {
        match data {
            DataType::Bool => Form::Constant(Datum::Bool(self.dice.percent(50))).of([]),
            DataType::Real if self.dice.percent(60) => {
                let reals = [0.5, 1.5, -2.25, 0.1, 3.0, 0.0, 1e300, 2.5e-7];
                let real = self.dice.pick(&reals[..if self.is_extreme { 8 } else { 5 }]);
                Form::Constant(Datum::Real(real)).of([])
            }
            _ if self.is_extreme && self.dice.percent(30) => {
                integer(&self.dice.boundary() + &self.dice.number(-1..=1))
            }
            _ => integer(self.dice.number(-2..=7)),
        }
    }

    pub(super) fn expression(&mut self, data: DataType, has_room: bool, depth: usize) -> Tree {
        if !has_room || self.dice.percent(20) {
            return if self.dice.percent(60) {
                self.literal(data)
            } else {
                name(SPINE[data as usize])
            };
        }
        let number = self.dice.weighted(&[(3, DataType::Int), (1, DataType::Real)]);
        let operand = |builder: &mut Self, data| builder.phrase(&Type::Exp(data), depth);
        match (data, self.dice.below(10)) {
            (DataType::Bool, 0) => Form::Not.of([operand(self, data)]),
            (DataType::Bool, 1) => {
                // The left operand decides, so the right one is never evaluated.
                let (left, connective) = self.dice.pick(&[
                    (false, Connective::And),
                    (true, Connective::Or),
                    (false, Connective::Implies),
                ]);
                let right = comparison(stuck(), Relation::Eq, operand(self, DataType::Int));
                Form::Binary(Operator::Connective(connective))
                    .of([Form::Constant(Datum::Bool(left)).of([]), right])
            }
            (DataType::Bool, 2..6) => {
                let connective = self.dice.pick(&Connective::ALL);
                Form::Binary(Operator::Connective(connective))
                    .of([operand(self, data), operand(self, data)])
            }
            (DataType::Bool, _) => comparison(
                operand(self, number),
                self.dice.pick(&Relation::ALL),
                operand(self, number),
            ),
            // This shows when an integer becomes a real, as only reals have a negative zero.
            (DataType::Real, 1) if self.dice.percent(40) => Form::Minus.of([integer(0)]),
            (_, 0) => Form::Minus.of([operand(self, data)]),
            _ => {
                let operators: Vec<_> = Arithmetic::ALL
                    .into_iter()
                    .filter(|operator| operator.applies_to(data))
                    .collect();
                let (left, operator) = (operand(self, data), self.dice.pick(&operators));
                // A literal factor keeps numbers small, and a literal divisor keeps runs going.
                let right = match operator {
                    Arithmetic::Div | Arithmetic::Rem | Arithmetic::Mul
                        if !self.is_extreme && data == DataType::Int =>
                    {
                        integer(self.dice.pick(&[2, 3, -2, 5]))
                    }
                    _ => operand(self, data),
                };
                arithmetic(left, operator, right)
            }
        }
    }
}
