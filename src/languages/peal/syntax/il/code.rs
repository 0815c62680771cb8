//! The instructions of the intermediate language.

use std::sync::Arc;

use crate::base::Var;
use crate::peal::syntax::{Arithmetic, Datum, Relation};

/// A cell of the stack, or the first free one: its frame, and its place in that.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Descriptor {
    pub(crate) frame: usize,
    pub(crate) displacement: usize,
}

/// Every frame but the first starts with a link to the frame under it, and one to its arguments.
pub(crate) const LINK_CELLS: usize = 2;

impl Descriptor {
    pub(crate) const BOTTOM: Descriptor = Descriptor { frame: 0, displacement: 0 };

    /// With one more cell in use.
    pub(crate) fn next(self) -> Descriptor {
        Descriptor { displacement: self.displacement + 1, ..self }
    }

    /// With a new frame on top, the textbook's `S⁺`.
    pub(crate) fn with_frame(self) -> Descriptor {
        Descriptor { frame: self.frame + 1, displacement: LINK_CELLS }
    }

    /// The first cell of this frame that can hold a value.
    pub(crate) fn first_cell(self) -> usize {
        if self.frame == 0 { 0 } else { LINK_CELLS }
    }

    pub(crate) fn adjusted(self, by: isize) -> Option<Descriptor> {
        let displacement =
            self.displacement.checked_add_signed(by).filter(|new| *new >= self.first_cell())?;
        Some(Descriptor { displacement, ..self })
    }

    /// The adjustment that leads to `other`, in the same frame.
    pub(crate) fn distance_to(self, other: Descriptor) -> isize {
        other.displacement as isize - self.displacement as isize
    }
}

/// What can be assigned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Location {
    Stack(Descriptor),
    /// The register in which a subroutine is given a number.
    Sbrs,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Operand {
    Place(Location),
    Literal(Datum),
}

/// The right-hand side of an assignment, which has at most one operator.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Rhs {
    Simple(Operand),
    Minus(Operand),
    ToReal(Operand),
    Binary(Operand, Arithmetic, Operand),
}

impl Rhs {
    pub(crate) fn literal(datum: Datum) -> Rhs {
        Rhs::Simple(Operand::Literal(datum))
    }

    pub(crate) fn load(location: Location) -> Rhs {
        Rhs::Simple(Operand::Place(location))
    }
}

/// An instruction, less the sequences that it goes on to or hands over. A last number is added
/// to the displacement.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Operation {
    Stop,
    Assign(Location, Rhs, isize),
    Compare(Operand, Relation, Operand, isize),
    Test(Operand),
    Adjust(isize),
    PopTo(Descriptor),
    /// Puts a new frame on this one. Its first successor is the subroutine, and the rest are
    /// arguments.
    Call {
        frame: usize,
    },
    /// Calls the argument at this position, from 1, of this frame. Its successors are arguments.
    ACall {
        position: usize,
        frame: usize,
    },
    /// Goes to the argument at this position of the top frame, and back to its caller's stack.
    AJump(usize),
    /// Its successor has a label.
    Jump,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Instruction {
    pub(crate) operation: Operation,
    /// Positions in the code.
    pub(crate) successors: Vec<usize>,
}

impl Instruction {
    /// The subroutines that a call puts in its argument block.
    pub(crate) fn arguments(&self) -> &[usize] {
        match self.operation {
            Operation::Call { .. } => &self.successors[1..],
            _ => &self.successors,
        }
    }
}

/// Intermediate code, cheap to clone. It prints as a listing, and parses from one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Code(Arc<Listing>);

#[derive(Debug, PartialEq, Eq)]
struct Listing {
    /// In the order of the text: the main sequence, and then each labelled one.
    instructions: Vec<Instruction>,
    /// The names of the cells `(0, 0)`, `(0, 1)`, … whose last values are the result.
    results: Vec<Var>,
}

impl Code {
    pub(crate) fn new(instructions: Vec<Instruction>, results: Vec<Var>) -> Code {
        Code(Arc::new(Listing { instructions, results }))
    }

    pub(crate) fn instructions(&self) -> &[Instruction] {
        &self.0.instructions
    }

    pub(crate) fn result_variables(&self) -> &[Var] {
        &self.0.results
    }

    /// What tells shared code from equal code.
    pub(super) fn address(&self) -> usize {
        Arc::as_ptr(&self.0).addr()
    }

    /// The same code, with these names for the cells of its result.
    pub(crate) fn naming(&self, results: Vec<Var>) -> Code {
        if results == self.result_variables() {
            self.clone()
        } else {
            Code::new(self.instructions().to_vec(), results)
        }
    }

    /// The number of instructions.
    pub fn size(&self) -> usize {
        self.instructions().len()
    }
}
