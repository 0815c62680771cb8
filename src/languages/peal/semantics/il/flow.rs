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

use super::check::StackMap;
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

/// For an operand that is not a real.
fn operand(operand: &Operand) -> Aexp {
    match operand {
        Operand::Place(place) => Aexp::Var(variable(*place)),
        Operand::Literal(datum) => Aexp::Num(datum.as_integer().unwrap_or_default()),
    }
}

fn rhs(rhs: &Rhs) -> Option<Aexp> {
    match rhs {
        Rhs::Simple(only) => Some(operand(only)),
        Rhs::Minus(only) => Some(Aexp::op(Op::Sub, Aexp::Num(Num::ZERO), operand(only))),
        Rhs::Binary(left, operator, right) => {
            operator.on_integers().map(|op| Aexp::op(op, operand(left), operand(right)))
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
                Operation::Assign(place, value, _) => Node::Assign(
                    variable(*place),
                    rhs(value).filter(|_| stack.rhs(value) != Ok(DataType::Real)),
                    next[0],
                ),
                Operation::Compare(left, ..) if stack.operand(left) == Ok(DataType::Real) => {
                    Node::Either(next.clone())
                }
                Operation::Compare(left, relation, right, _) => {
                    Node::compare(operand(left), *relation, operand(right), next[0], next[1])
                }
                Operation::Test(truth) => Node::if_true(operand(truth), next[0], next[1]),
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
