//! Well-formed code as a flowchart, for its recurrent sets.
//!
//! The first points are the instructions, numbered from 0 in the order of the text, and the cell
//! `(f, d)` is the variable `cell_f_d`. So `{at 4: cell_0_0 >= 0}` is recurrent for this code:
//!
//! ```text
//! (0, 0) := lit 0 [1]; jmp 0
//! 0 -> if (0, 0) >= lit 0 [0] then (0, 0) := (0, 0) + lit 1 [0]; jmp 0 else adjust [-1]; stop
//! ```
//!
//! The chart leans on the static check three times. Code that passes is stuck only by dividing by
//! zero, so the chart need not model the stack's limits. The check says which cells hold reals,
//! which are not kept track of. And it says which arguments an `acall` or `ajump` may go to, which
//! become the ways of a choice.
//!
//! Going to an argument brings back the frames of its caller, and `(1, 2)` may then be another cell
//! than before. So on that way, each cell outside the first frame gets any number.

use super::check::{StackMap, StackType};
use super::machine::StackMachine;
use crate::base::{Num, Op, Var};
use crate::imp::syntax::Aexp;
use crate::peal::semantics::runs::{Abstraction, Flowchart, Node, ToFlowchart, Visited};
use crate::peal::syntax::DataType;
use crate::peal::syntax::il::{Descriptor, Location, Operand, Operation, Rhs};

fn variable(place: Location) -> Var {
    match place {
        Location::Sbrs => Var::new("sbrs"),
        Location::Stack(Descriptor { frame, displacement }) => {
            Var::new(&format!("cell_{frame}_{displacement}"))
        }
    }
}

/// `None` unless the check has found it to be an integer or a truth value.
fn operand(operand: &Operand, stack: &StackType) -> Option<Aexp> {
    match (stack.operand(operand).ok()?, operand) {
        (DataType::Real, _) => None,
        (DataType::Int | DataType::Bool, Operand::Place(place)) => {
            Some(Aexp::Var(variable(*place)))
        }
        (DataType::Int | DataType::Bool, Operand::Literal(datum)) => {
            datum.as_integer().map(Aexp::Num)
        }
    }
}

fn rhs(rhs: &Rhs, stack: &StackType) -> Option<Aexp> {
    match rhs {
        Rhs::Simple(only) => operand(only, stack),
        Rhs::Minus(only) => Some(Aexp::op(Op::Sub, Aexp::Num(Num::ZERO), operand(only, stack)?)),
        Rhs::Binary(left, operator, right) => {
            Some(Aexp::op(operator.on_integers()?, operand(left, stack)?, operand(right, stack)?))
        }
        Rhs::ToReal(_) => None,
    }
}

impl ToFlowchart for StackMachine {
    fn abstraction(&self, visited: &Visited) -> Option<Abstraction> {
        let map = StackMap::of(&self.code, visited).ok()?;
        let mut chart = Flowchart::with_points(self.code.size());
        for (position, instruction) in self.code.instructions().iter().enumerate() {
            let (Some(stack), next) = (&map.at[position], &instruction.successors) else {
                chart.set(position, Node::End);
                continue;
            };
            let node = match &instruction.operation {
                Operation::Stop => Node::End,
                Operation::Call { .. } | Operation::ACall { .. } if !visited.has(position) => {
                    Node::End
                }
                Operation::Assign(place, value, _) => {
                    Node::Assign(variable(*place), rhs(value, stack), next[0])
                }
                Operation::Compare(left, relation, right, _) => {
                    match operand(left, stack).zip(operand(right, stack)) {
                        Some((left, right)) => {
                            Node::compare(left, *relation, right, next[0], next[1])
                        }
                        None => Node::Either(next.clone()),
                    }
                }
                Operation::Test(truth) => operand(truth, stack)
                    .map_or(Node::End, |truth| Node::if_true(truth, next[0], next[1])),
                Operation::Adjust(_)
                | Operation::PopTo(_)
                | Operation::Jump
                | Operation::Call { .. } => Node::goto(next[0]),
                Operation::ACall { .. } | Operation::AJump(_) => {
                    let mut forgetting = |target: &usize| {
                        let cells = map.at[*target].iter().flat_map(|stack| stack.local_cells());
                        cells.fold(*target, |next, cell| {
                            chart.add(Node::Assign(variable(Location::Stack(cell)), None, next))
                        })
                    };
                    Node::Either(map.next[position].iter().map(&mut forgetting).collect())
                }
            };
            chart.set(position, node);
        }
        let cells = self.cells().map(|(cell, datum)| (Location::Stack(cell), datum));
        let places = cells.chain(self.sbrs.iter().map(|datum| (Location::Sbrs, datum)));
        let state = places
            .filter_map(|(place, datum)| Some((variable(place), datum.as_integer()?)))
            .collect();
        Some(Abstraction { chart, point: self.position, state })
    }
}
