//! Well-formed code as a flowchart, for its recurrent sets. This is trusted.
//!
//! The first points are the instructions, numbered from 0 in the order of the text. The cell
//! `(f, d)` is the variable `cell_f_d`. Going to an argument changes the list of frames, so all
//! but the first frame are then forgotten.

use super::check::Contexts;
use super::machine::Stack;
use crate::base::{Num, Op, Var};
use crate::imp::syntax::Aexp;
use crate::peal::semantics::runs::{Abstraction, Flowchart, Node, Visited};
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
fn simple(simple: &Operand) -> Aexp {
    match simple {
        Operand::Location(place) => Aexp::Var(variable(*place)),
        Operand::Literal(datum) => Aexp::Num(datum.as_integer().unwrap_or_default()),
    }
}

fn right(right: &Rhs) -> Option<Aexp> {
    match right {
        Rhs::Operand(operand) => Some(simple(operand)),
        Rhs::Minus(operand) => Some(Aexp::op(Op::Sub, Aexp::Num(Num::ZERO), simple(operand))),
        Rhs::Binary(left, operator, right) => {
            operator.on_integers().map(|op| Aexp::op(op, simple(left), simple(right)))
        }
        Rhs::ToReal(_) => None,
    }
}

pub(crate) fn abstraction(machine: &Stack, visited: &Visited) -> Option<Abstraction> {
    let contexts = Contexts::of(&machine.code, visited).ok()?;
    let mut chart = Flowchart::with_points(machine.code.size());
    for (position, instruction) in machine.code.instructions().iter().enumerate() {
        let (Some(context), next) = (&contexts.at[position], &instruction.successors) else {
            chart.set(position, Node::End);
            continue;
        };
        let node = match &instruction.operation {
            Operation::Stop => Node::End,
            Operation::Call { .. } | Operation::ACall { .. } if !visited.has(position) => Node::End,
            Operation::Assign(place, value, _) => Node::Assign(
                variable(*place),
                right(value).filter(|_| context.right(value) != Ok(DataType::Real)),
                next[0],
            ),
            Operation::Compare(left, ..) if context.simple(left) == Ok(DataType::Real) => {
                Node::Either(next.clone())
            }
            Operation::Compare(left, relation, right, _) => {
                Node::compare(simple(left), *relation, simple(right), next[0], next[1])
            }
            Operation::Test(truth) => Node::if_true(simple(truth), next[0], next[1]),
            Operation::Adjust(_)
            | Operation::PopTo(_)
            | Operation::Jump
            | Operation::Call { .. } => Node::goto(next[0]),
            Operation::ACall { .. } | Operation::AJump(_) => {
                let mut forgetting = |target: &usize| {
                    let cells =
                        contexts.at[*target].iter().flat_map(|context| context.local_cells());
                    cells.fold(*target, |next, cell| {
                        chart.add(Node::Assign(variable(Location::Stack(cell)), None, next))
                    })
                };
                Node::Either(contexts.next[position].iter().map(&mut forgetting).collect())
            }
        };
        chart.set(position, node);
    }
    let cells = machine.cells().map(|(cell, datum)| (Location::Stack(cell), datum));
    let places = cells.chain(machine.sbrs.iter().map(|datum| (Location::Sbrs, datum)));
    let state =
        places.filter_map(|(place, datum)| Some((variable(place), datum.as_integer()?))).collect();
    Some(Abstraction { chart, point: machine.position, state })
}
