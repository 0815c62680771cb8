//! Recognising loops that step a counter towards a bound, and reducing products of the counter.

use std::cell::RefCell;

use juicio::imp::{Aexp, Bexp, Com};
use juicio::{Num, Numbers, Op, Var};

use super::super::trees::{Set, flatten, map_expressions, map_operands, map_parts};
use super::super::trees::{may_stick, num, reads, writes};
use super::Context;

/// Where the counter is when the loop ends.
#[derive(Clone, Copy, PartialEq)]
pub enum Exit {
    Beyond,
    AtOrBeyond,
    At,
}

/// `while test do before; counter := counter ± step; after end`, with an invariant bound.
pub struct Counted {
    pub test: Bexp,
    pub counter: Var,
    /// `Add` or `Sub`.
    pub direction: Op,
    pub step: Num,
    pub bound: Aexp,
    pub exit: Exit,
    pub before: Vec<Com>,
    pub after: Vec<Com>,
    pub written: Set,
}

impl Counted {
    pub fn of(statement: &Com) -> Option<Counted> {
        let Com::While(test, body) = statement else { return None };
        let (statements, written) = (flatten(body), writes(body));
        statements.iter().enumerate().find_map(|(at, statement)| {
            let Com::Assign(counter, Aexp::Op(direction, old, step)) = statement else {
                return None;
            };
            let Aexp::Num(step) = &**step else { return None };
            let (bound, exit) = limit(test, &Aexp::Var(*counter), *direction)?;
            let counted = Counted {
                test: test.clone(),
                counter: *counter,
                direction: *direction,
                step: step.clone(),
                bound: bound.clone(),
                exit,
                before: statements[..at].to_vec(),
                after: statements[at + 1..].to_vec(),
                written: written.clone(),
            };
            let is_regular = **old == Aexp::Var(*counter) && *step > Num::ZERO;
            let is_only_write = !writes(&Com::sequence(counted.work())).contains(counter);
            (is_regular && is_only_write && counted.is_invariant(bound)).then_some(counted)
        })
    }

    /// The body without the step.
    pub fn work(&self) -> Vec<Com> {
        [&self.before[..], &self.after].concat()
    }

    pub fn is_invariant(&self, value: &Aexp) -> bool {
        reads(value).is_disjoint(&self.written) && !may_stick(value)
    }

    /// Moves a variable in the counter's direction.
    pub fn advance(&self, var: Var, amount: Aexp) -> Com {
        Com::Assign(var, Aexp::op(self.direction, Aexp::Var(var), amount))
    }

    /// Whether a step can be cut short at 0.
    pub fn saturates(&self, context: &Context) -> bool {
        context.numbers == Numbers::Nat && self.direction == Op::Sub
    }

    /// Whether the counter ends the loop from every start.
    pub fn is_finite(&self, context: &Context) -> bool {
        let is_passable = match &self.bound {
            Aexp::Num(n) => !n.is_zero(),
            _ => context.has("countdown-to-zero-assumed-to-end"),
        };
        match self.exit {
            Exit::Beyond => is_passable || !self.saturates(context),
            Exit::AtOrBeyond => true,
            Exit::At => self.saturates(context) && self.bound == num(0),
        }
    }
}

fn limit<'a>(test: &'a Bexp, counter: &Aexp, direction: Op) -> Option<(&'a Aexp, Exit)> {
    let (atom, holds) = if let Bexp::Not(inner) = test { (&**inner, false) } else { (test, true) };
    let (side, bound, exit) = match (atom, holds, direction) {
        (Bexp::Le(a, b), true, Op::Add) | (Bexp::Le(b, a), true, Op::Sub) => (a, b, Exit::Beyond),
        (Bexp::Le(b, a), false, Op::Add) | (Bexp::Le(a, b), false, Op::Sub) => {
            (a, b, Exit::AtOrBeyond)
        }
        (Bexp::Eq(a, b), false, Op::Add | Op::Sub) => (a, b, Exit::At),
        _ => return None,
    };
    (side == counter).then_some((bound, exit))
}

/// Keeps `counter * factor`, or that plus an offset, in a temporary that moves with the counter.
pub fn reduce_strength(context: &Context, statement: &Com) -> Option<Vec<Com>> {
    let counted = Counted::of(statement)?;
    let counter = Aexp::Var(counted.counter);
    let factor_of = |term: &Aexp| match term {
        Aexp::Op(Op::Mul, a, b) if **a == counter && counted.is_invariant(b) => Some((**b).clone()),
        Aexp::Op(Op::Mul, a, b) if **b == counter && counted.is_invariant(a) => Some((**a).clone()),
        _ => None,
    };
    let allows_offset =
        !counted.saturates(context) || context.has("derived-counter-saturates-past-offset");
    let found = RefCell::new(None);
    let note = |term: Aexp| {
        let product = match &term {
            Aexp::Op(Op::Add, a, offset) if allows_offset && counted.is_invariant(offset) => a,
            other => other,
        };
        if let Some(factor) = factor_of(product) {
            found.replace(Some((term.clone(), factor)));
        }
        term
    };
    map_expressions(&Com::sequence(counted.work()), &|value| map_parts(value, &note));
    let (term, factor) = found.into_inner()?;

    let derived = context.temporary();
    let replace = |part| if part == term { Aexp::Var(derived) } else { part };
    let reduce = |it: &Com| map_expressions(it, &|value| map_parts(value, &replace));
    let scaled = |value: Aexp| Aexp::op(Op::Mul, value, factor.clone());
    let mut body = counted.before.clone();
    body.push(counted.advance(counted.counter, num(counted.step.clone())));
    body.push(counted.advance(derived, scaled(num(counted.step.clone()))));
    let body = reduce(&Com::sequence([body, counted.after.clone()].concat()));

    // Testing the temporary instead may leave the counter dead.
    let keeps_order = match &factor {
        Aexp::Num(n) => *n > Num::ZERO,
        _ => context.numbers == Numbers::Nat && context.has("test-scaled-by-possible-zero"),
    };
    let side = |it: &Aexp| if *it == counter { Aexp::Var(derived) } else { scaled(it.clone()) };
    let is_replaceable = keeps_order && factor_of(&term).is_some();
    let test = if is_replaceable { map_operands(&counted.test, &side) } else { counted.test };
    Some(vec![Com::Assign(derived, term), Com::While(test, body)])
}
