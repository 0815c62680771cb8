//! The machine that defines the intermediate language.
//!
//! The stack is one array. The frames that an instruction can see form a list, through the first
//! cell of each, and frames of callers may lie between them. The second cell of a frame is its
//! argument block, which remembers the call that made it and the stack at that moment.

use crate::base::{Meter, Stop};
use crate::peal::semantics::runs::{Halt, Machine, Runnable};
use crate::peal::syntax::il::{Code, Descriptor, LINK_CELLS, Location, Operand, Operation, Rhs};
use crate::peal::syntax::{DataType, Datum};

/// A frame: where it starts in the array, its number in its list, and how much of it is live.
#[derive(Clone, Copy, PartialEq)]
struct Frame {
    base: usize,
    descriptor: Descriptor,
}

#[derive(Clone, PartialEq)]
enum Word {
    /// Allocated, but not yet assigned.
    Empty,
    Datum(Datum),
    Link(Frame),
    /// The position of the call, and its caller's top frame.
    Block(u32, Frame),
}

#[derive(Clone)]
pub(crate) struct StackMachine {
    pub(crate) code: Code,
    pub(crate) position: usize,
    /// The register SR with the current descriptor. Its frame ends where `words` does.
    top: Frame,
    pub(crate) sbrs: Option<Datum>,
    words: Vec<Word>,
    /// The last value stored in each cell of the result.
    pub(crate) results: Vec<Option<Datum>>,
}

fn outside(cell: Descriptor, end: Descriptor) -> Halt {
    Halt::Stuck(format!("{cell} is outside the live stack, whose frame ends at {end}"))
}

impl Runnable for Code {
    type Machine = StackMachine;
    const NAMES: [&'static str; 4] =
        ["code_ends", "code_repeats", "code_recurrent", "code_diverges"];

    fn start(&self) -> StackMachine {
        let top = Frame { base: 0, descriptor: Descriptor::BOTTOM };
        let results = vec![None; self.result_variables().len()];
        StackMachine {
            code: self.clone(),
            position: 0,
            top,
            sbrs: None,
            words: Vec::new(),
            results,
        }
    }
}

impl StackMachine {
    /// The frames that can be seen, from the top.
    fn frames(&self) -> impl Iterator<Item = Frame> {
        std::iter::successors(Some(self.top), |frame| match self.words.get(frame.base) {
            Some(Word::Link(under)) if frame.descriptor.frame > 0 => Some(*under),
            _ => None,
        })
    }

    fn frame(&self, number: usize) -> Result<Frame, Halt> {
        let found = self.frames().find(|frame| frame.descriptor.frame == number);
        found.ok_or_else(|| {
            Halt::Stuck(format!("there is no frame {number} at {}", self.top.descriptor))
        })
    }

    fn address(&self, cell: Descriptor) -> Result<usize, Halt> {
        let Frame { base, descriptor: end } = self.frame(cell.frame)?;
        match (end.first_cell()..end.displacement).contains(&cell.displacement) {
            true => Ok(base + cell.displacement),
            false => Err(outside(cell, end)),
        }
    }

    /// Every value that can be seen, with its cell, from the top.
    pub(crate) fn cells(&self) -> impl Iterator<Item = (Descriptor, &Datum)> {
        self.frames().flat_map(move |Frame { base, descriptor }| {
            (0..descriptor.displacement).rev().filter_map(move |displacement| {
                match &self.words[base + displacement] {
                    Word::Datum(datum) => Some((Descriptor { displacement, ..descriptor }, datum)),
                    _ => None,
                }
            })
        })
    }

    fn operand(&self, operand: &Operand) -> Result<Datum, Halt> {
        let datum = match operand {
            Operand::Literal(datum) => Some(datum),
            Operand::Place(Location::Sbrs) => self.sbrs.as_ref(),
            Operand::Place(Location::Stack(cell)) => match &self.words[self.address(*cell)?] {
                Word::Datum(datum) => Some(datum),
                _ => None,
            },
        };
        datum.cloned().ok_or_else(|| Halt::Stuck(format!("{operand} holds no value")))
    }

    fn rhs(&self, rhs: &Rhs, meter: &mut Meter) -> Result<Datum, Halt> {
        Ok(match rhs {
            Rhs::Simple(operand) => self.operand(operand)?,
            Rhs::Minus(operand) => self.operand(operand)?.negated()?,
            Rhs::ToReal(operand) => match self.operand(operand)? {
                integer @ Datum::Int(_) => integer.converted(DataType::Real),
                _ => return Err(Stop::NoRule.into()),
            },
            Rhs::Binary(left, operator, right) => {
                operator.apply(&self.operand(left)?, &self.operand(right)?, meter)?
            }
        })
    }

    fn store(&mut self, place: Location, datum: Datum) -> Result<(), Halt> {
        let Location::Stack(cell) = place else {
            self.sbrs = Some(datum);
            return Ok(());
        };
        let address = self.address(cell)?;
        if let Some(result) = self.results.get_mut(cell.displacement).filter(|_| cell.frame == 0) {
            *result = Some(datum.clone());
        }
        self.words[address] = Word::Datum(datum);
        Ok(())
    }

    /// Makes this the top frame, and lets go of all that lies above it.
    fn reset_to(&mut self, top: Frame) {
        self.top = top;
        self.words.resize(top.base + top.descriptor.displacement, Word::Empty);
    }

    fn adjust(&mut self, by: isize, meter: &mut Meter) -> Result<(), Halt> {
        let below = || Halt::Stuck(format!("{} cannot be adjusted by {by}", self.top.descriptor));
        let descriptor = self.top.descriptor.adjusted(by).ok_or_else(below)?;
        meter.depth_for(2 * (self.top.base + descriptor.displacement))?;
        meter.pay_for_cells(by.max(0).unsigned_abs())?;
        self.reset_to(Frame { descriptor, ..self.top });
        Ok(())
    }

    /// Puts a frame on the list that ends in `under`, with the arguments of the current call.
    fn push_frame(&mut self, under: Frame, meter: &Meter) -> Result<(), Halt> {
        meter.depth_for(2 * self.words.len())?;
        let header: [Word; LINK_CELLS] =
            [Word::Link(under), Word::Block(self.position as u32, self.top)];
        self.top = Frame { base: self.words.len(), descriptor: under.descriptor.with_frame() };
        self.words.extend(header);
        Ok(())
    }

    /// An argument of a frame: its code, and the top frame when it was passed.
    fn argument(&self, position: usize, frame: Frame) -> Result<(usize, Frame), Halt> {
        let found = match (self.words.get(frame.base + 1), position.checked_sub(1)) {
            (Some(Word::Block(call, caller)), Some(index)) if frame.descriptor.frame > 0 => {
                let arguments = self.code.instructions()[*call as usize].arguments();
                arguments.get(index).map(|code| (*code, *caller))
            }
            _ => None,
        };
        found.ok_or_else(|| {
            Halt::Stuck(format!("frame {} has no argument {position}", frame.descriptor.frame))
        })
    }

    /// Says at which instruction the machine is stuck, if it is.
    #[cold]
    fn located(&self, halt: Halt) -> Halt {
        let cause = match halt {
            Halt::Stuck(cause) => cause,
            Halt::Stopped(stop @ Stop::DivisionByZero) => stop.to_string(),
            Halt::Stopped(Stop::NoRule) => "an operand of the wrong type".to_owned(),
            _ => return halt,
        };
        Halt::Stuck(format!("{cause}, at {}", self.code.describe(self.position)))
    }

    /// Runs an instruction other than `stop`, and gives the position of the next.
    fn execute(
        &mut self,
        operation: &Operation,
        successors: &[usize],
        meter: &mut Meter,
    ) -> Result<usize, Halt> {
        let mut successor = 0;
        match operation {
            Operation::Stop | Operation::Jump => {}
            Operation::Assign(place, rhs, by) => {
                let datum = self.rhs(rhs, meter)?;
                self.adjust(*by, meter)?;
                self.store(*place, datum)?;
            }
            Operation::Compare(left, relation, right, by) => {
                successor =
                    usize::from(!relation.holds(&self.operand(left)?, &self.operand(right)?)?);
                self.adjust(*by, meter)?;
            }
            Operation::Test(truth) => match self.operand(truth)? {
                Datum::Bool(truth) => successor = usize::from(!truth),
                _ => return Err(Stop::NoRule.into()),
            },
            Operation::Adjust(by) => self.adjust(*by, meter)?,
            Operation::PopTo(descriptor) => {
                let Frame { base, descriptor: end } = self.frame(descriptor.frame)?;
                if !(end.first_cell()..=end.displacement).contains(&descriptor.displacement) {
                    return Err(outside(*descriptor, end));
                }
                self.reset_to(Frame { base, descriptor: *descriptor });
            }
            Operation::Call { frame } => self.push_frame(self.frame(*frame)?, meter)?,
            Operation::ACall { position, frame } => {
                let (code, caller) = self.argument(*position, self.frame(*frame)?)?;
                return self.push_frame(caller, meter).map(|()| code);
            }
            Operation::AJump(position) => {
                let (code, caller) = self.argument(*position, self.top)?;
                self.reset_to(caller);
                return Ok(code);
            }
        }
        Ok(successors[successor])
    }
}

impl Machine for StackMachine {
    fn step(&mut self, meter: &mut Meter) -> Result<(), Halt> {
        meter.tick()?;
        let code = self.code.clone();
        let instruction = &code.instructions()[self.position];
        if instruction.operation == Operation::Stop {
            let results: Option<Vec<Datum>> = self.results.iter().cloned().collect();
            return Err(results.map_or_else(
                || Halt::Stuck("it stops before every result has a value".to_owned()),
                Halt::Final,
            ));
        }
        self.position = self
            .execute(&instruction.operation, &instruction.successors, meter)
            .map_err(|halt| self.located(halt))?;
        Ok(())
    }

    fn position(&self) -> usize {
        self.position
    }

    fn is_at_point(&self) -> bool {
        true
    }

    fn repeats(&self, earlier: &StackMachine) -> bool {
        (self.position, self.top) == (earlier.position, earlier.top)
            && self.words.iter().rev().take(8).eq(earlier.words.iter().rev().take(8))
            && (&self.sbrs, &self.words) == (&earlier.sbrs, &earlier.words)
    }
}
