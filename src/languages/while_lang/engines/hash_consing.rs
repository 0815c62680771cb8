//! Configurations of the structural semantics that are quick to hash, for the explorer.

use std::hash::{Hash, Hasher};
use std::mem::{Discriminant, discriminant};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::explorable::{Explorable, Move, why_stuck};
use super::structural::{find_front, front};
use crate::base::{Meter, Outcome, State, Stop, Var};
use crate::imp::{Aexp, Bexp};
use crate::while_lang::{Config, Stm};

/// A configuration that hashes its statement too, for the set of those visited.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct HashConsed(Config);

impl HashConsed {
    pub(super) fn new(program: &Stm, state: &State) -> HashConsed {
        let statement = Some(shared(program, &mut FxHashMap::default()));
        HashConsed(Config { state: state.clone(), statement })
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
    let outline = (discriminant(&statement), assignment, test, children);
    known.entry(outline).or_insert_with(|| statement.into()).clone()
}

/// A step rebuilds only the front of a statement, so the other parts can go by address.
fn hash_front<F: Hasher>(statement: &Arc<Stm>, hasher: &mut F) {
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

impl Hash for HashConsed {
    fn hash<F: Hasher>(&self, hasher: &mut F) {
        self.0.state.hash(hasher);
        self.0.statement.iter().for_each(|statement| hash_front(statement, hasher));
    }
}

impl Explorable for HashConsed {
    type Focus = Config;

    fn step(&mut self, meter: &mut Meter) -> Result<Move<HashConsed>, Stop> {
        let mut successors = self.0.successors(meter)?;
        if successors.len() > 1 {
            return Ok(Move::Fork(successors.into_iter().map(HashConsed).collect()));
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

    fn focus(&self) -> &Config {
        &self.0
    }

    fn bulk(&self) -> usize {
        fn sides(statement: &Arc<Stm>) -> usize {
            if let Stm::Par(s1, s2) = &**front(statement) { sides(s1) + sides(s2) } else { 1 }
        }
        self.0.statement.as_ref().map_or(1, sides).div_ceil(3)
    }
}
