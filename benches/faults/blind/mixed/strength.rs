//! Strength reduction: a multiple of a loop's counter is kept up to date by additions.

use std::cell::OnceCell;
use std::sync::Arc;

use juicio::imp::{Aexp, Com};
use juicio::{Num, Op, Var};

use super::super::trees::{flatten, map_blocks, map_expressions, map_parts, num, writes};
use super::Context;

/// The parts of `x := x + n` or `x := x - n`.
pub fn as_step(statement: &Com) -> Option<(Var, Op, &Num)> {
    let Com::Assign(x, Aexp::Op(op @ (Op::Add | Op::Sub), left, right)) = statement else {
        return None;
    };
    let Aexp::Num(step) = &**right else { return None };
    (**left == Aexp::Var(*x)).then_some((*x, *op, step))
}

pub fn reduce(program: &Com, cx: &Context) -> Arc<Com> {
    let own = |statement: Com| reduce_loop(&statement, cx).unwrap_or_else(|| vec![statement]);
    map_blocks(program, &|block| block.into_iter().flat_map(own).collect())
}

fn reduce_loop(statement: &Com, cx: &Context) -> Option<Vec<Com>> {
    let Com::While(test, body) = statement else { return None };
    let block = flatten(body);
    let is_seen = |other: &&Com| {
        matches!(other, Com::Assign(..)) || !cx.has("scaled-counter-misses-nested-writes")
    };
    let writers = |x| block.iter().filter(is_seen).filter(|it| writes(it).contains(&x)).count();
    let is_counter = |it: &Com| as_step(it).is_some_and(|(x, ..)| writers(x) == 1);
    let at = block.iter().rposition(is_counter)?;
    let (counter, op, step) = as_step(&block[at])?;

    // The first factor that is met is the one that gets a variable.
    let chosen = OnceCell::new();
    let replace = |part: Aexp| {
        if let Aexp::Op(Op::Mul, left, right) = &part
            && let (Aexp::Var(x), Aexp::Num(factor)) = (&**left, &**right)
            && *x == counter
        {
            let (wanted, scaled) = chosen.get_or_init(|| (factor.clone(), cx.temporary()));
            if wanted == factor {
                return Aexp::Var(*scaled);
            }
        }
        part
    };
    let mut reduced = flatten(&map_expressions(body, &|value| map_parts(value, &replace)));
    let (factor, scaled) = chosen.into_inner()?;
    let place = if cx.has("scaled-counter-steps-at-the-end") { reduced.len() } else { at + 1 };
    let stepped = Aexp::op(op, Aexp::Var(scaled), num(step * &factor));
    reduced.insert(place, Com::Assign(scaled, stepped));
    let start = Com::Assign(scaled, Aexp::op(Op::Mul, Aexp::Var(counter), num(factor)));
    Some(vec![start, Com::While(test.clone(), Com::sequence(reduced))])
}
