//! Elimination of common subexpressions, by reading the variable that still holds one.

use std::sync::Arc;

use juicio::Var;
use juicio::imp::{Aexp, Com};

use super::super::trees::{flatten, map_operands, map_parts, reads, writes};
use super::Context;

/// Expressions that have been computed, each with its holder.
type Available = Vec<(Aexp, Var)>;

fn reuse(value: &Aexp, available: &Available) -> Aexp {
    let holder = |part: &Aexp| available.iter().find(|(known, _)| known == part);
    map_parts(value, &|part| holder(&part).map_or(part, |(_, x)| Aexp::Var(*x)))
}

/// Rewrites a command with what is available before it, and leaves what is available after it.
pub fn eliminate(context: &Context, command: &Com, available: &mut Available) -> Arc<Com> {
    let own = |statement: Com| match &statement {
        Com::Assign(x, value) => {
            let value = reuse(value, available);
            available.retain(|(known, holder)| holder != x && !reads(known).contains(x));
            if matches!(value, Aexp::Op(..)) && !reads(&value).contains(x) {
                available.push((value.clone(), *x));
            }
            Com::Assign(*x, value)
        }
        Com::If(test, yes, no) => {
            let test = map_operands(test, &|side| reuse(side, available));
            let mut other = available.clone();
            let yes = eliminate(context, yes, available);
            let no = eliminate(context, no, &mut other);
            let is_lax = context.has("join-ignores-the-holder");
            available.retain(|(a, x)| other.iter().any(|(b, y)| a == b && (x == y || is_lax)));
            Com::If(test, yes, no)
        }
        Com::While(test, body) => {
            let written = writes(body);
            let is_lax = context.has("holder-survives-loop-that-writes-it");
            available.retain(|(known, _)| reads(known).is_disjoint(&written));
            available.retain(|(_, holder)| is_lax || !written.contains(holder));
            let test = map_operands(test, &|side| reuse(side, available));
            Com::While(test, eliminate(context, body, &mut available.clone()))
        }
        _ => statement,
    };
    Com::sequence(flatten(command).into_iter().map(own))
}
