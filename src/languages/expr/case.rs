//! Test cases: their generator, their shrinker, and how they are saved.

use std::fmt;

use serde_json::Value;

use super::{Claim, Expr, LAWS, Sign, compile, laws};
use crate::base::{
    Budget, InputError, List, Names, Num, Numbers, OutcomeKind, ReadContext, Term, json,
};
use crate::kernel::Checked;
use crate::languages::interface::{
    Dice, Generator, Law, Pick, Summary, TestCase, Testable, Trial, Weight, arbitrary_impls,
};

/// An expression over the integers, with an environment and a stack to run its code on.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Case {
    /// The expression.
    pub expression: Expr<Num, Sign>,
    /// The values of variables 0, 1, 2, …; the others are 0.
    pub env: List<Num>,
    /// The stack.
    pub stack: List<Num>,
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} in {}, on the stack {}", self.expression, self.env, self.stack)
    }
}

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

impl TestCase for Case {}
arbitrary_impls!(Case);

impl Testable for Case {
    type Claim = Claim;
    type Cache = ();
    type Answer = ();

    const NUMBERS: Numbers = Numbers::Int;

    fn laws() -> &'static [Law<Case>] {
        LAWS
    }

    fn generate(dice: &mut Dice<'_>, _: &Generator) -> Case {
        let operators = dice.below(24);
        let mut numbers = || (0..dice.below(5)).map(|_| dice.number(-9..=9)).collect();
        Case { env: numbers(), stack: numbers(), expression: tree(dice, operators) }
    }

    fn variant(&self, pick: &mut Pick) -> Option<Case> {
        (simpler(&self.expression, pick).map(|expression| Case { expression, ..self.clone() }))
            .or_else(|| pick.offer(|| Case { stack: List::new(), ..self.clone() }))
            .or_else(|| pick.offer(|| Case { env: List::new(), ..self.clone() }))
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

    fn profile(trial: &Trial<Case>) -> Summary {
        Summary { outcome: OutcomeKind::Terminates, size: trial.case.weight().size, looped: false }
    }

    fn derivations(&self, _: Budget, visit: &mut dyn FnMut(&Checked<Claim>)) {
        laws::derivation(self).iter().for_each(&mut *visit);
    }

    fn to_json(&self) -> Vec<(&'static str, Value)> {
        let (names, source) = (&Names::default(), self.expression.to_string().into());
        let terms = [
            ("program", &self.expression as &dyn Term),
            ("env", &self.env),
            ("stack", &self.stack),
        ];
        [("source", source)]
            .into_iter()
            .chain(terms.map(|(field, term)| (field, term.to_json(names))))
            .collect()
    }

    fn from_json(fields: &Value) -> Result<Case, InputError> {
        let context = &mut ReadContext::for_program(Numbers::Int);
        Ok(Case {
            expression: json::field(fields, "program", |tree| Term::from_json(tree, context))?,
            env: json::field(fields, "env", |list| Term::from_json(list, context))?,
            stack: json::field(fields, "stack", |list| Term::from_json(list, context))?,
        })
    }
}
