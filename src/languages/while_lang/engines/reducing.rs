//! The structural semantics as the explorer walks it, with configurations that are quick to hash.

use std::hash::{Hash, Hasher};
use std::mem::{Discriminant, discriminant};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::structural::{find_front, front};
use super::walk::{Move, Walk, why_stuck};
use crate::base::{Meter, Outcome, State, Stop, Var};
use crate::imp::{Aexp, Bexp};
use crate::while_lang::{Config, Stm};

/// A configuration that hashes its statement too, for the set of those visited.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Reducing(Config);

impl Reducing {
    pub(super) fn new(program: &Stm, state: &State) -> Reducing {
        Reducing(Config {
            state: state.clone(),
            statement: Some(shared(program, &mut FxHashMap::default())),
        })
    }
}

/// A statement with its children's addresses in place of its children.
type Outline = (Discriminant<Stm>, Option<(Var, Aexp)>, Option<Bexp>, Vec<*const Stm>);

/// The same statement, with equal parts at one address. Identical sides of a `par` then make
/// few configurations, and not one for each subset of them.
fn shared(program: &Stm, known: &mut FxHashMap<Outline, Arc<Stm>>) -> Arc<Stm> {
    let mut rest = None;
    for statement in program.statements().collect::<Vec<_>>().into_iter().rev() {
        let first = statement.map_children(|child| shared(child, known));
        let first = intern(first, known);
        rest = Some(rest.map_or(first.clone(), |rest| intern(Stm::Seq(first, rest), known)));
    }
    rest.unwrap_or_else(|| Stm::Skip.into())
}

fn intern(statement: Stm, known: &mut FxHashMap<Outline, Arc<Stm>>) -> Arc<Stm> {
    let (assignment, test) = match &statement {
        Stm::Assign(var, value) => (Some((*var, value.clone())), None),
        Stm::If(test, ..) | Stm::While(test, _) => (None, Some(test.clone())),
        _ => (None, None),
    };
    let children = statement.children().into_iter().map(Arc::as_ptr).collect();
    known
        .entry((discriminant(&statement), assignment, test, children))
        .or_insert_with(|| statement.into())
        .clone()
}

/// A step rebuilds only the front of a statement, so the other parts can go by address.
fn hash_front<H: Hasher>(statement: &Arc<Stm>, hasher: &mut H) {
    match &**statement {
        Stm::Skip => {}
        Stm::Seq(first, rest) => {
            hash_front(first, hasher);
            Arc::as_ptr(rest).hash(hasher);
        }
        Stm::If(_, yes, _) => hash_front(yes, hasher),
        Stm::Par(s1, s2) => [s1, s2].into_iter().for_each(|side| hash_front(side, hasher)),
        _ => Arc::as_ptr(statement).hash(hasher),
    }
    discriminant(&**statement).hash(hasher);
}

impl Hash for Reducing {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.0.state.hash(hasher);
        self.0.statement.iter().for_each(|statement| hash_front(statement, hasher));
    }
}

impl Walk for Reducing {
    type Head = Config;

    fn step(&mut self, meter: &mut Meter) -> Result<Move<Reducing>, Stop> {
        let mut successors = self.0.successors(meter)?;
        if successors.len() > 1 {
            return Ok(Move::Fork(successors.into_iter().map(Reducing).collect()));
        }
        Ok(match (successors.pop(), &self.0.statement) {
            (Some(next), _) => {
                self.0 = next;
                Move::Forced
            }
            (None, Some(stuck)) => {
                Move::End(why_stuck(find_front(stuck, |_| true).unwrap_or(stuck)))
            }
            (None, None) => Move::End(Outcome::Terminates(self.0.state.clone())),
        })
    }

    fn head(&self) -> &Config {
        &self.0
    }

    fn bulk(&self) -> usize {
        fn sides(statement: &Arc<Stm>) -> usize {
            if let Stm::Par(s1, s2) = &**front(statement) { sides(s1) + sides(s2) } else { 1 }
        }
        self.0.statement.as_ref().map_or(1, sides).div_ceil(3)
    }
}
