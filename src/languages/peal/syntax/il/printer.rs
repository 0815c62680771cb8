//! Writing intermediate code. Nothing here recurses: a continuation may nest without limit.

use std::fmt::{self, Display, Formatter};

use rustc_hash::FxHashMap;

use super::{Code, Descriptor, Instruction, Location, Operand, Operation, Rhs};
use crate::base::{joined, quoted};

const MAX_INDENT: usize = 40;

impl Display for Descriptor {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "({}, {})", self.frame, self.displacement)
    }
}

impl Display for Location {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if let Location::Stack(cell) = self { cell.fmt(f) } else { f.write_str("sbrs") }
    }
}

impl Display for Operand {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Operand::Place(place) => place.fmt(f),
            Operand::Literal(datum) => write!(f, "lit {datum}"),
        }
    }
}

impl Display for Rhs {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Rhs::Simple(simple) => simple.fmt(f),
            Rhs::Minus(operand) => write!(f, "- {operand}"),
            Rhs::ToReal(operand) => write!(f, "toReal {operand}"),
            Rhs::Binary(left, operator, right) => {
                write!(f, "{left} {} {right}", operator.symbol())
            }
        }
    }
}

impl Display for Operation {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Operation::Stop => f.write_str("stop"),
            Operation::Assign(place, value, by) => write!(f, "{place} := {value} [{by}]"),
            Operation::Compare(left, relation, right, by) => {
                write!(f, "if {left} {} {right} [{by}]", relation.symbol())
            }
            Operation::Test(truth) => write!(f, "if {truth}"),
            Operation::Adjust(by) => write!(f, "adjust [{by}]"),
            Operation::PopTo(descriptor) => write!(f, "popto {descriptor}"),
            Operation::Call { frame } => write!(f, "call {frame}"),
            Operation::ACall { position, frame } => write!(f, "acall {position} {frame}"),
            Operation::AJump(position) => write!(f, "ajump {position}"),
            Operation::Jump => f.write_str("jmp"),
        }
    }
}

enum Piece {
    Sequence(usize, usize),
    /// A line break, and this indentation.
    Gap(usize),
    Text(&'static str),
}

impl Code {
    /// An instruction, for a message.
    pub(crate) fn describe(&self, position: usize) -> String {
        format!("instruction {position}, {}", quoted(&self.instructions()[position].operation))
    }

    /// The labelled positions, which get the labels 0, 1, 2, … in order.
    /// They are those that no other instruction's text runs on to, even if nothing jumps there.
    fn labelled(&self) -> Vec<usize> {
        let all = self.instructions();
        let mut is_labelled: Vec<_> = (0..all.len()).map(|position| position > 0).collect();
        for instruction in all.iter().filter(|each| each.operation != Operation::Jump) {
            instruction.successors.iter().for_each(|next| is_labelled[*next] = false);
        }
        for jump in all.iter().filter(|each| each.operation == Operation::Jump) {
            is_labelled[jump.successors[0]] = true;
        }
        (0..all.len()).filter(|position| is_labelled[*position]).collect()
    }

    pub(crate) fn write(&self, f: &mut Formatter<'_>, on_one_line: bool) -> fmt::Result {
        let labelled = self.labelled();
        let labels: FxHashMap<usize, usize> = labelled.iter().copied().zip(0..).collect();
        let gap = |indent: usize| {
            fmt::from_fn(move |f| {
                if on_one_line {
                    f.write_str(" ")
                } else {
                    write!(f, "\n{:1$}", "", indent.min(MAX_INDENT))
                }
            })
        };
        write!(f, "results {};{}", joined(self.result_variables(), ", "), gap(0))?;
        for (label, start) in std::iter::once((None, 0)).chain((0..).map(Some).zip(labelled)) {
            label
                .iter()
                .try_for_each(|label: &usize| write!(f, "{}{label} ->{}", gap(0), gap(2)))?;
            let mut pending = vec![Piece::Sequence(start, if label.is_some() { 2 } else { 0 })];
            while let Some(piece) = pending.pop() {
                match piece {
                    Piece::Text(text) => f.write_str(text)?,
                    Piece::Gap(indent) => gap(indent).fmt(f)?,
                    Piece::Sequence(position, indent) => {
                        let instruction = &self.instructions()[position];
                        instruction.operation.fmt(f)?;
                        match instruction.operation {
                            Operation::Jump => {
                                write!(f, " {}", labels[&instruction.successors[0]])?
                            }
                            _ => pending.extend(rest_of(instruction, indent).into_iter().rev()),
                        }
                    }
                }
            }
        }
        Ok(())
    }
}

/// What follows an instruction's own text.
fn rest_of(instruction: &Instruction, indent: usize) -> Vec<Piece> {
    use Piece::*;
    let inner = |position: &usize| [Gap(indent + 2), Sequence(*position, indent + 2)];
    let mut pieces = Vec::new();
    match (&instruction.operation, &instruction.successors[..]) {
        (Operation::Call { .. } | Operation::ACall { .. }, successors) => {
            if successors.len() > instruction.arguments().len() {
                pieces.extend([Text(" ("), Sequence(successors[0], indent + 2), Text(")")]);
            }
            for (index, argument) in instruction.arguments().iter().enumerate() {
                pieces.push(Text(if index == 0 { " (" } else { "," }));
                pieces.extend(inner(argument));
            }
            pieces.extend([Gap(indent), Text(")")]);
        }
        (_, [yes, no]) => {
            pieces.push(Text(" then"));
            pieces
                .extend(inner(yes).into_iter().chain([Gap(indent), Text("else")]).chain(inner(no)));
        }
        (_, [next]) => pieces.extend([Text(";"), Gap(indent), Sequence(*next, indent)]),
        _ => {}
    }
    pieces
}

impl Display for Code {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.write(f, false)
    }
}
