//! The flows of the three kinds of program, which are those that recurrent sets are checked on.
//!
//! A recurrent set needs only that a flow can do all that its program does. A simulation also needs
//! that it does no more. These have no choices. Each escapes as stuck only at a zero divisor, a jump out
//! of the code, or a stack that lacks what an instruction takes.

use crate::equivalence::syntax::Program;
use crate::imp::semantics::FlowGraph;
use crate::imp::syntax::Code;
use crate::kernel::simulation::ExactFlow;
use crate::while_lang::semantics::am;

impl ExactFlow for FlowGraph<'_> {
    fn has_a_plain_stack(&self) -> bool {
        true
    }
}

impl ExactFlow for Code {
    fn has_a_plain_stack(&self) -> bool {
        true
    }
}

/// AM's stack holds truth values too, and it may end with anything there.
impl ExactFlow for am::FlowGraph<'_> {
    fn has_a_plain_stack(&self) -> bool {
        false
    }
}

impl Program {
    pub(crate) fn flow(&self) -> Box<dyn ExactFlow + '_> {
        match self {
            Program::Command(command) => Box::new(FlowGraph::of(command)),
            Program::Stack(code) => Box::new(code.clone()),
            Program::Am(code) => Box::new(am::FlowGraph::of(code)),
        }
    }
}
