//! The natural semantics as a machine, whose stack stands in for the premises still to come.
//!
//! Unlike the rules, it frees a block's locations at the block's end. Nothing can reach them
//! then, and so a loop around a block can come back to a configuration that it has been in.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use super::explorable::{Explorable, Move, why_stuck};
use crate::base::{List, Meter, Num, Outcome, Scoping, Stop, Var};
use crate::while_lang::semantics::Goal;
use crate::while_lang::{Block, Case, Environment, Stm};

#[derive(Clone, PartialEq, Eq)]
pub(super) struct Machine {
    goal: Goal,
    then: List<Frame>,
}

#[derive(PartialEq, Eq)]
enum Frame {
    Run(Environment, Arc<Stm>),
    /// Gives a variable back the value that a block hid.
    Restore(Var, Num),
    /// Frees the locations from this one on.
    Free(usize),
}

impl Machine {
    pub(super) fn new(case: &Case) -> Machine {
        Machine { goal: Goal::of(case), then: List::new() }
    }

    fn running(&self, statement: &Arc<Stm>) -> Machine {
        let goal = Goal { statement: statement.clone(), ..self.goal.clone() };
        Machine { goal, then: self.then.clone() }
    }

    fn push(&mut self, frame: Frame) {
        self.then = self.then.pushed(frame);
    }

    fn execute(&mut self, statement: &Arc<Stm>, meter: &mut Meter) -> Result<Move<Machine>, Stop> {
        meter.tick()?;
        meter.depth_for(self.then.len() + self.goal.store.next())?;
        self.goal.is_called = false;
        let Goal { environment, store, .. } = &mut self.goal;
        let (first, then) = match &**statement {
            Stm::Skip => return Ok(self.resume()),
            Stm::Assign(x, a) => {
                let value = a.metered(&environment.view(store), meter)?;
                environment.assign(store, *x, value);
                return Ok(self.resume());
            }
            Stm::Seq(s1, s2) => (s1.clone(), Some(s2)),
            Stm::If(b, s1, _) if b.metered(&environment.view(store), meter)? => (s1.clone(), None),
            Stm::If(_, _, s2) => (s2.clone(), None),
            Stm::While(b, s) if b.metered(&environment.view(store), meter)? => {
                (s.clone(), Some(statement))
            }
            Stm::While(..) => return Ok(self.resume()),
            Stm::Or(s1, s2) => return Ok(Move::Fork(vec![self.running(s1), self.running(s2)])),
            Stm::Block(block) => self.enter(block, meter).map(|()| (block.body.clone(), None))?,
            Stm::Call(p) => {
                let (body, inner) = environment.callee(*p).ok_or(Stop::NoRule)?;
                let body = body.clone();
                (self.goal.environment, self.goal.is_called) = (inner, true);
                (body, None)
            }
            Stm::Abort | Stm::Par(..) => return Err(Stop::NoRule),
        };
        if let Some(then) = then {
            self.push(Frame::Run(self.goal.environment.clone(), then.clone()));
        }
        self.goal.statement = first;
        Ok(Move::Forced)
    }

    fn enter(&mut self, block: &Block, meter: &mut Meter) -> Result<(), Stop> {
        for declaration in block.variables.iter() {
            let (var, Goal { environment, store, .. }) = (declaration.variable, &mut self.goal);
            let value = declaration.value.metered(&environment.view(store), meter)?;
            let undo = match environment.scoping() {
                Scoping::Static => Frame::Free(store.next()),
                Scoping::Dynamic | Scoping::Mixed => {
                    Frame::Restore(var, store.state.get(var).clone())
                }
            };
            *environment = environment.declare(store, var, value);
            self.push(undo);
        }
        self.goal.environment = self.goal.environment.with_procedures(&block.procedures);
        Ok(())
    }

    /// Goes on after a statement has finished.
    fn resume(&mut self) -> Move<Machine> {
        let (Goal { environment, statement, store, .. }, frames) =
            (&mut self.goal, self.then.clone());
        for (frame, below) in frames.iter_tails().filter_map(List::split) {
            match frame {
                Frame::Restore(var, value) => store.state.set(*var, value.clone()),
                Frame::Free(location) => store.truncate(*location),
                Frame::Run(outer, next) => {
                    (*environment, *statement, self.then) =
                        (outer.clone(), next.clone(), below.clone());
                    return Move::Forced;
                }
            }
        }
        Move::End(Outcome::Terminates(store.state.clone()))
    }
}

/// Statements go by address. Equal ones at two addresses may then both be visited, which is harmless.
impl Hash for Machine {
    fn hash<F: Hasher>(&self, hasher: &mut F) {
        (Arc::as_ptr(&self.goal.statement), &self.goal.store, self.then.len()).hash(hasher);
        self.goal.environment.reachable(&self.goal.store).for_each(|value| value.hash(hasher));
        for frame in self.then.iter().take(16) {
            match frame {
                Frame::Run(_, statement) => Arc::as_ptr(statement).hash(hasher),
                Frame::Restore(_, value) => value.hash(hasher),
                Frame::Free(_) => {}
            }
        }
    }
}

impl Explorable for Machine {
    type Focus = Goal;

    fn step(&mut self, meter: &mut Meter) -> Result<Move<Machine>, Stop> {
        let statement = self.goal.statement.clone();
        match self.execute(&statement, meter) {
            Err(Stop::DivisionByZero | Stop::NoRule) => Ok(Move::End(why_stuck(&statement))),
            moved => moved,
        }
    }

    fn focus(&self) -> &Goal {
        &self.goal
    }

    #[inline]
    fn depth(&self) -> usize {
        self.then.len()
    }
}
