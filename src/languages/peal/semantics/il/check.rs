//! The static check of intermediate code: a dataflow analysis that gives each instruction a *stack
//! type*, much as a bytecode verifier does. The flowchart of code is built on its results.
//!
//! A stack type has the descriptor, the type of each cell that the instruction can see, and for
//! each frame its *owners*: the subroutines whose call may have made it. Owners are what lets the
//! check follow `acall` and `ajump`, since the arguments of a frame are those of some call of an
//! owner. Take this code, in which a subroutine calls its first argument:
//!
//! ```text
//! call 0 (jmp 0) (ajump 1, stop)
//! 0 -> acall 1 1 (ajump 2)
//! ```
//!
//! The `call` runs at `(0, 0)`, so the `acall` runs at `(1, 2)`, in a frame that subroutine 0 owns.
//! That has just the one call, so the `acall` goes to `ajump 1`, with a new frame. Its argument is
//! `ajump 2`, which runs on the stack of the `acall`, and so leads to `stop`, back at `(0, 0)`.
//!
//! Where two ways meet, their descriptors must be equal, and the stack type keeps what is true of
//! both. It only ever loses precision, so the iteration ends. The calls of one subroutine are not
//! told apart, so the check may refuse code that would run well. An argument that nothing calls has
//! no descriptor, can never run, and is not checked.

use std::collections::BTreeSet;

use crate::base::{InputError, List};
use crate::peal::semantics::runs::Visited;
use crate::peal::syntax::DataType;
use crate::peal::syntax::il::{Code, Descriptor, Location, Operand, Operation, Rhs};

/// How often stack types may be passed from one instruction to another, in all.
const ALLOWANCE: usize = 30_000_000;
/// How much of that a new cell takes, as stack types are kept.
const CELL_COST: usize = 4;

/// `None` where a cell may hold no value, or values of several types.
type CellType = Option<DataType>;

#[derive(Clone, PartialEq)]
struct FrameType {
    /// The newest first, and without the links.
    cells: List<CellType>,
    /// Where the subroutines that may own it start.
    owners: List<usize>,
}

/// What is known of the stack and the register at one instruction.
#[derive(Clone, PartialEq)]
pub(crate) struct StackType {
    /// The top one first. A lower one is as long as it is sure to be.
    frames: List<FrameType>,
    sbrs: CellType,
}

/// The position of an instruction, and what is wrong there.
type Problem = (usize, String);

/// The stack type of each instruction.
pub(crate) struct StackMap {
    /// `None` for an instruction that never runs.
    pub(crate) at: Vec<Option<StackType>>,
    /// Where each instruction may go on to.
    pub(crate) next: Vec<BTreeSet<usize>>,
    /// For the start of a subroutine, its calls.
    calls: Vec<BTreeSet<usize>>,
    /// For the start of a subroutine, the instructions that use its arguments.
    users: Vec<BTreeSet<usize>>,
    /// For a call, the instructions that go to its arguments.
    dependants: Vec<BTreeSet<usize>>,
    /// The instructions that must be looked at again.
    unsettled: BTreeSet<usize>,
}

impl Code {
    /// Checks that every instruction that can run is well formed for its stack descriptor, and has
    /// operands of the right types. Before it stops, such code can be stuck only by dividing by
    /// zero.
    pub fn check(&self) -> Result<(), InputError> {
        StackMap::of(self, &Visited::Everywhere).map(|_| ()).map_err(|(at, problem)| {
            InputError::new(format!("{} is not well formed: {problem}", self.describe(at)))
        })
    }
}

impl StackType {
    fn split(&self) -> (&FrameType, &List<FrameType>) {
        self.frames.split().expect("there is always a first frame")
    }

    pub(crate) fn descriptor(&self) -> Descriptor {
        let start = Descriptor { frame: self.frames.len() - 1, displacement: 0 };
        Descriptor { displacement: start.first_cell() + self.split().0.cells.len(), ..start }
    }

    /// The same stack, less the frames above this one.
    fn down_to(&self, frame: usize) -> Result<StackType, String> {
        let frames = self.frames.iter_tails().find(|frames| frames.len() == frame + 1);
        let frames = frames.ok_or_else(|| format!("there is no frame {frame}"))?;
        Ok(StackType { frames: frames.clone(), ..*self })
    }

    fn with_cells(&self, cells: List<CellType>) -> StackType {
        let (top, lower) = self.split();
        StackType { frames: lower.pushed(FrameType { cells, owners: top.owners.clone() }), ..*self }
    }

    fn with_frame(&self, owner: usize) -> StackType {
        let top = FrameType { cells: List::new(), owners: List::new().pushed(owner) };
        StackType { frames: self.frames.pushed(top), ..*self }
    }

    fn adjusted(&self, by: isize) -> Result<StackType, String> {
        let cells = &self.split().0.cells;
        let adjusted = match by {
            ..0 => cells.iter_tails().nth(by.unsigned_abs()).cloned(),
            0..1_000_000 => Some((0..by).fold(cells.clone(), |cells, _| cells.pushed(None))),
            _ => None,
        };
        adjusted
            .map(|cells| self.with_cells(cells))
            .ok_or_else(|| format!("it cannot be adjusted by {by}"))
    }

    /// How many cells of its frame lie above a cell, and its type.
    fn find(&self, cell: Descriptor) -> Result<(usize, CellType), String> {
        let seen = self.down_to(cell.frame)?;
        let above = seen.descriptor().displacement.checked_sub(cell.displacement + 1);
        let found = above.and_then(|above| Some((above, *seen.split().0.cells.iter().nth(above)?)));
        found.ok_or_else(|| format!("{cell} is outside the live stack"))
    }

    /// The cells that hold values in frames other than the first.
    pub(crate) fn local_cells(&self) -> impl Iterator<Item = Descriptor> {
        let seen = (1..self.frames.len())
            .flat_map(|frame| self.down_to(frame))
            .map(|seen| seen.descriptor());
        seen.flat_map(|end| {
            (end.first_cell()..end.displacement)
                .map(move |displacement| Descriptor { displacement, ..end })
        })
    }

    pub(crate) fn operand(&self, operand: &Operand) -> Result<DataType, String> {
        let cell = match operand {
            Operand::Literal(datum) => Some(datum.data_type()),
            Operand::Place(Location::Sbrs) => self.sbrs,
            Operand::Place(Location::Stack(cell)) => self.find(*cell)?.1,
        };
        cell.ok_or_else(|| format!("{operand} may hold no value, or values of several types"))
    }

    /// The type of two operands, which must be one that `suits`.
    fn operands(
        &self,
        left: &Operand,
        right: &Operand,
        suits: &dyn Fn(DataType) -> bool,
    ) -> Result<DataType, String> {
        match (self.operand(left)?, self.operand(right)?) {
            (data, other) if data == other && suits(data) => Ok(data),
            (data, other) if left == right || data == other => {
                Err(format!("it cannot take a value of the type {}", data.name()))
            }
            (data, other) => Err(format!("its operands are {} and {}", data.name(), other.name())),
        }
    }

    pub(crate) fn rhs(&self, rhs: &Rhs) -> Result<DataType, String> {
        match rhs {
            Rhs::Simple(operand) => self.operand(operand),
            Rhs::Minus(operand) => self.operands(operand, operand, &|data| data != DataType::Bool),
            Rhs::ToReal(operand) => self
                .operands(operand, operand, &|data| data == DataType::Int)
                .map(|_| DataType::Real),
            Rhs::Binary(left, operator, right) => {
                self.operands(left, right, &|data| operator.applies_to(data))
            }
        }
    }

    /// Only the top frame may change a cell's type, since callers rely on those of the others.
    fn assigned(self, place: Location, data: DataType) -> Result<StackType, String> {
        let Location::Stack(cell) = place else {
            return Ok(StackType { sbrs: Some(data), ..self });
        };
        match self.find(cell)? {
            (_, held) if held == Some(data) => Ok(self),
            (above, _) if cell.frame + 1 == self.frames.len() => {
                let cells = &self.split().0.cells;
                let below = cells.iter_tails().nth(above + 1).cloned().unwrap_or_default();
                let above: List<_> = cells.iter().take(above).copied().collect();
                Ok(self.with_cells(above.followed_by(&below.pushed(Some(data)))))
            }
            _ => Err(format!(
                "{cell} is in a lower frame, and may not be of the type {}",
                data.name()
            )),
        }
    }

    /// What is true of both stacks, which have one descriptor.
    fn merged(&self, other: &StackType) -> StackType {
        let frame = |(a, b): (&FrameType, &FrameType)| {
            let length = a.cells.len().min(b.cells.len());
            let [a_cells, b_cells] = [a, b].map(|frame| {
                let mut tails = frame.cells.iter_tails();
                tails.find(|cells| cells.len() == length).cloned().unwrap_or_default()
            });
            let cells = match a_cells == b_cells {
                true => a_cells,
                false => {
                    a_cells.iter().zip(b_cells.iter()).map(|(a, b)| a.filter(|_| a == b)).collect()
                }
            };
            let owners: BTreeSet<usize> = a.owners.iter().chain(b.owners.iter()).copied().collect();
            FrameType { cells, owners: owners.into_iter().collect() }
        };
        let frames = match self.frames == other.frames {
            true => self.frames.clone(),
            false => self.frames.iter().zip(other.frames.iter()).map(frame).collect(),
        };
        StackType { frames, sbrs: self.sbrs.filter(|_| self.sbrs == other.sbrs) }
    }
}

impl StackMap {
    /// A call that has not been `visited` leads nowhere.
    pub(crate) fn of(code: &Code, visited: &Visited) -> Result<StackMap, Problem> {
        let sets = vec![BTreeSet::new(); code.size()];
        let (at, unsettled) = (vec![None; code.size()], BTreeSet::from([0]));
        let mut map = StackMap {
            at,
            next: sets.clone(),
            calls: sets.clone(),
            users: sets.clone(),
            dependants: sets,
            unsettled,
        };
        let first = FrameType { cells: List::new(), owners: List::new() };
        map.at[0] = Some(StackType { frames: List::new().pushed(first), sbrs: None });
        let mut allowance = ALLOWANCE;
        while let Some(position) = map.unsettled.pop_first() {
            let Some(stack) = map.at[position].clone() else { continue };
            let at_descriptor =
                |problem| (position, format!("at {}, {problem}", stack.descriptor()));
            for (target, arriving) in
                map.step(code, position, &stack, visited).map_err(at_descriptor)?
            {
                let grown = stack.descriptor().distance_to(arriving.descriptor()).max(0) as usize;
                let is_adjustment = matches!(
                    code.instructions()[position].operation,
                    Operation::Adjust(_) | Operation::Assign(..) | Operation::Compare(..)
                );
                allowance = allowance
                    .checked_sub(1 + if is_adjustment { CELL_COST * grown } else { 0 })
                    .ok_or((position, "the code is too complex to check".to_owned()))?;
                map.next[position].insert(target);
                map.arrive(target, arriving)?;
            }
        }
        Ok(map)
    }

    fn arrive(&mut self, position: usize, mut stack: StackType) -> Result<(), Problem> {
        if let Some(known) = &self.at[position] {
            let (before, now) = (known.descriptor(), stack.descriptor());
            if before != now {
                return Err((position, format!("it is reached both at {before} and at {now}")));
            }
            stack = known.merged(&stack);
        }
        if self.at[position].as_ref() != Some(&stack) {
            self.at[position] = Some(stack);
            self.unsettled.insert(position);
            self.unsettled.extend(&self.dependants[position]);
        }
        Ok(())
    }

    /// Each place where an instruction may go on, with the stack there.
    fn step(
        &mut self,
        code: &Code,
        position: usize,
        stack: &StackType,
        visited: &Visited,
    ) -> Result<Vec<(usize, StackType)>, String> {
        let instruction = &code.instructions()[position];
        let after = match &instruction.operation {
            Operation::Stop | Operation::Jump => stack.clone(),
            Operation::Assign(place, rhs, by) => {
                stack.adjusted(*by)?.assigned(*place, stack.rhs(rhs)?)?
            }
            Operation::Compare(left, _, right, by) => stack
                .operands(left, right, &|data| data != DataType::Bool)
                .and(stack.adjusted(*by))?,
            Operation::Test(truth) => stack
                .operands(truth, truth, &|data| data == DataType::Bool)
                .map(|_| stack.clone())?,
            Operation::Adjust(by) => stack.adjusted(*by)?,
            Operation::PopTo(target) => {
                let seen = stack.down_to(target.frame)?;
                let by = seen.descriptor().distance_to(*target);
                seen.adjusted(by)
                    .ok()
                    .filter(|_| by <= 0)
                    .ok_or_else(|| format!("{target} is outside the live stack"))?
            }
            Operation::Call { .. } | Operation::ACall { .. } if !visited.has(position) => {
                return Ok(Vec::new());
            }
            Operation::Call { frame } => {
                // Calls that jump to one label call one subroutine.
                let start = instruction.successors[0];
                let first = &code.instructions()[start];
                let owner =
                    if first.operation == Operation::Jump { first.successors[0] } else { start };
                self.record_call(owner, position);
                return Ok(vec![(start, stack.down_to(*frame)?.with_frame(owner))]);
            }
            Operation::ACall { position: nth, frame } => {
                let mut arguments =
                    self.arguments(code, position, *nth, &stack.down_to(*frame)?)?;
                for (start, caller) in &mut arguments {
                    self.record_call(*start, position);
                    *caller = caller.with_frame(*start);
                }
                return Ok(arguments);
            }
            Operation::AJump(nth) => return self.arguments(code, position, *nth, stack),
        };
        Ok(instruction.successors.iter().map(|next| (*next, after.clone())).collect())
    }

    fn record_call(&mut self, owner: usize, call: usize) {
        if self.calls[owner].insert(call) {
            self.unsettled.extend(&self.users[owner]);
        }
    }

    /// What the nth argument of the top frame of `seen` may be, each with the stack of its call.
    fn arguments(
        &mut self,
        code: &Code,
        user: usize,
        nth: usize,
        seen: &StackType,
    ) -> Result<Vec<(usize, StackType)>, String> {
        let missing = || format!("frame {} may have no argument {nth}", seen.descriptor().frame);
        let (index, mut found) =
            (nth.checked_sub(1).filter(|_| seen.frames.len() > 1).ok_or_else(missing)?, Vec::new());
        for owner in seen.split().0.owners.iter() {
            self.users[*owner].insert(user);
            for call in &self.calls[*owner] {
                self.dependants[*call].insert(user);
                let start =
                    code.instructions()[*call].arguments().get(index).ok_or_else(missing)?;
                if let Some(caller) = &self.at[*call] {
                    found.push((*start, StackType { sbrs: seen.sbrs, ..caller.clone() }));
                }
            }
        }
        Ok(found)
    }
}
