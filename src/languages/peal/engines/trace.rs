//! Traces of the machine of the intermediate language.

use std::sync::Arc;

use crate::base::{Numbers, joined};
use crate::languages::interface::{Frame, Trace, entries, meter};
use crate::peal::semantics::il::StackMachine;
use crate::peal::semantics::runs::{Halt, Machine, Runnable};
use crate::peal::syntax::il::{Code, Instruction};

impl Code {
    /// The listing is flat, and each instruction says where it may go on.
    pub(crate) fn trace(&self, steps: usize) -> Trace {
        let line = |(position, instruction): (usize, &Instruction)| {
            let Instruction { operation, successors } = instruction;
            match successors.is_empty() || *successors == [position + 1] {
                true => operation.to_string(),
                false => format!("{operation}  -> {}", joined(successors, ", ")),
            }
        };
        let listing: Arc<[String]> = self.instructions().iter().enumerate().map(line).collect();
        let step = |here: &StackMachine| {
            let mut next = here.clone();
            match next.step(&mut meter(Numbers::Int)) {
                Ok(()) => Ok(Some(("", next))),
                Err(Halt::Stopped(stop)) => Err(stop),
                Err(Halt::Final(_) | Halt::Stuck(_)) => Ok(None),
            }
        };
        let frame = |here: &StackMachine| {
            let mut state = Vec::new();
            for (var, last) in self.result_variables().iter().zip(&here.results) {
                state.extend(last.as_ref().map(|datum| format!("{var} = {datum}")));
            }
            state.extend(here.sbrs.as_ref().map(|datum| format!("sbrs = {datum}")));
            Frame {
                code: listing.clone(),
                at: Some(here.position),
                is_numbered: true,
                stack: Some(entries(here.cells().map(|(cell, datum)| format!("{cell} = {datum}")))),
                state: entries(state),
                ..Frame::default()
            }
        };
        Trace::record(("il", steps), self.start(), step, frame).0
    }
}
