//! How the oracle generates, saves, shrinks and examines cases.

use serde_json::Value;

use super::{Case, Expr, Sign, compile, laws};
use crate::base::{InputError, List, Names, Num, Numbers, Op, OutcomeKind, Term};
use crate::kernel::AnyDerivation;
use crate::languages::interface::{
    AnyCase, Arithmetic, Bounds, Dice, Dimensions, Examine, Fields, Generate, Generator, Pick,
    Saved, SharedCase, Summary, Trial, Weight, shared,
};

fn tree(dice: &mut Dice<'_>, operators: usize) -> Expr<Num, Sign> {
    let Some(below) = operators.checked_sub(1) else {
        return if dice.percent(50) {
            Expr::Var(dice.below(5))
        } else {
            Expr::Const(dice.number(-9..=9))
        };
    };
    let on_left = dice.within(0..=below);
    Expr::app(dice.pick(&Sign::ALL), tree(dice, on_left), tree(dice, below - on_left))
}

/// An operand in place of the whole, here or further in.
fn simpler(expression: &Expr<Num, Sign>, pick: &mut Pick) -> Option<Expr<Num, Sign>> {
    let Expr::App(sign, left, right) = expression else { return None };
    (pick.each([left, right], |operand| (**operand).clone()))
        .or_else(|| simpler(left, pick).map(|left| Expr::App(*sign, left.into(), right.clone())))
        .or_else(|| simpler(right, pick).map(|right| Expr::App(*sign, left.clone(), right.into())))
}

/// The value of an expression, and its depth, if every number on the way is inside the bounds.
fn bounded(
    expression: &Expr<Num, Sign>,
    env: &List<Num>,
    arithmetic: &Arithmetic,
) -> Result<(Num, usize), String> {
    let leaf = match expression {
        Expr::Const(n) => n,
        Expr::Var(index) => env.iter().nth(*index).unwrap_or(&Num::ZERO),
        Expr::App(sign, left, right) => {
            let (left, right) = (bounded(left, env, arithmetic)?, bounded(right, env, arithmetic)?);
            let value = arithmetic.apply(Op::ALL[*sign as usize], &left.0, &right.0);
            return Ok((value.map_err(|offence| offence.to_string())?, 1 + left.1.max(right.1)));
        }
    };
    arithmetic.check_literal(leaf).map(|()| (leaf.clone(), 0))
}

pub(super) struct Cases;

impl Generate for Cases {
    fn generate(&self, dice: &mut Dice<'_>, _: &Generator) -> SharedCase {
        let operators = dice.below(24);
        let mut numbers = || (0..dice.below(5)).map(|_| dice.number(-9..=9)).collect();
        shared(Case { env: numbers(), stack: numbers(), expression: tree(dice, operators) })
    }

    fn restore(&self, fields: &Value) -> Result<SharedCase, InputError> {
        let mut saved = Saved::over(Numbers::Int, fields);
        let expression = saved.term("program")?;
        Ok(shared(Case { expression, env: saved.term("env")?, stack: saved.term("stack")? }))
    }
}

impl AnyCase for Case {
    fn fields(&self) -> Fields {
        let names = &Names::default();
        vec![
            ("source", self.expression.to_string().into()),
            ("program", self.expression.to_json(names)),
            ("env", self.env.to_json(names)),
            ("stack", self.stack.to_json(names)),
        ]
    }

    fn stays_within(&self, bounds: &Bounds) -> Option<Result<(), String>> {
        let (arithmetic, size) = (Arithmetic::new(bounds, Numbers::Int), self.weight().size);
        Some(bounded(&self.expression, &self.env, &arithmetic).and_then(|(_, depth)| {
            let mut inputs = self.env.iter().chain(self.stack.iter());
            inputs.try_for_each(|n| arithmetic.check_literal(n))?;
            bounds.check_dimensions(&Dimensions { size, nesting: 0, depth, names: [].into() })
        }))
    }

    fn variant(&self, pick: &mut Pick) -> Option<SharedCase> {
        (simpler(&self.expression, pick).map(|expression| Case { expression, ..self.clone() }))
            .or_else(|| pick.offer(|| Case { stack: List::new(), ..self.clone() }))
            .or_else(|| pick.offer(|| Case { env: List::new(), ..self.clone() }))
            .map(shared)
    }

    fn weight(&self) -> Weight {
        let clutter = self.env.len() + self.stack.len();
        Weight {
            size: compile(&self.expression).len(),
            variables: 0,
            magnitude: Num::ZERO,
            clutter,
        }
    }
}

impl Examine for Trial<Case> {
    fn summary(&self) -> Summary {
        Summary { outcome: OutcomeKind::Terminates, size: self.case.weight().size, looped: false }
    }

    fn derivations(&self, visit: &mut dyn FnMut(&dyn AnyDerivation)) {
        laws::derivation(&self.case).iter().for_each(|proof| visit(proof));
    }
}
