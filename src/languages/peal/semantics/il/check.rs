//! The static check: what the stack is like at each instruction. Recurrent sets trust it.
//!
//! An instruction's context gives its stack descriptor, the type of each cell that it can see, and
//! for each frame the subroutines that may own it. Which arguments a frame may have follows from
//! the calls of those subroutines. Contexts only ever lose precision, so the iteration ends.
//!
//! An argument that nothing calls has no descriptor, can never run, and is not checked.

use std::collections::BTreeSet;

use crate::base::{InputError, List};
use crate::peal::semantics::runs::Visited;
use crate::peal::syntax::DataType;
use crate::peal::syntax::il::{Code, Descriptor, Location, Operand, Operation, Rhs};

/// How often contexts may be passed from one instruction to another, in all.
const ALLOWANCE: usize = 30_000_000;
/// How much of that a new cell takes, as contexts are kept.
const CELL_COST: usize = 4;

/// `None` where a cell may hold no value, or values of several types.
type Cell = Option<DataType>;

#[derive(Clone, PartialEq)]
struct Frame {
    /// The newest first, and without the links.
    cells: List<Cell>,
    /// Where the subroutines that may own it start.
    owners: List<usize>,
}

#[derive(Clone, PartialEq)]
pub(crate) struct Context {
    /// The top one first. A lower one is as long as it is sure to be.
    frames: List<Frame>,
    sbrs: Cell,
}

/// The position of an instruction, and what is wrong there.
type Problem = (usize, String);

pub(crate) struct Contexts {
    /// `None` for an instruction that never runs.
    pub(crate) at: Vec<Option<Context>>,
    /// Where each instruction may go on to.
    pub(crate) next: Vec<BTreeSet<usize>>,
    /// For the start of a subroutine, its calls; and the instructions that use its arguments.
    calls: Vec<BTreeSet<usize>>,
    users: Vec<BTreeSet<usize>>,
    /// For a call, the instructions that go to its arguments.
    dependants: Vec<BTreeSet<usize>>,
    unsettled: BTreeSet<usize>,
}

impl Code {
    /// Checks that every instruction that can run is well formed for its stack descriptor, and has
    /// operands of the right types. Before it stops, such code can be stuck only by dividing by zero.
    pub fn check(&self) -> Result<(), InputError> {
        Contexts::of(self, &Visited::Everywhere).map(|_| ()).map_err(|(at, problem)| {
            InputError::new(format!("{} is not well formed: {problem}", self.describe(at)))
        })
    }
}

impl Context {
    fn split(&self) -> (&Frame, &List<Frame>) {
        self.frames.split().expect("there is always a first frame")
    }

    pub(crate) fn descriptor(&self) -> Descriptor {
        let start = Descriptor { frame: self.frames.len() - 1, displacement: 0 };
        Descriptor { displacement: start.first_cell() + self.split().0.cells.len(), ..start }
    }

    /// The same context, less the frames above this one.
    fn down_to(&self, frame: usize) -> Result<Context, String> {
        let frames = self.frames.iter_tails().find(|frames| frames.len() == frame + 1);
        Ok(Context {
            frames: frames.ok_or_else(|| format!("there is no frame {frame}"))?.clone(),
            ..*self
        })
    }

    fn with_cells(&self, cells: List<Cell>) -> Context {
        let (top, lower) = self.split();
        Context { frames: lower.pushed(Frame { cells, owners: top.owners.clone() }), ..*self }
    }

    fn with_frame(&self, owner: usize) -> Context {
        Context {
            frames: self
                .frames
                .pushed(Frame { cells: List::new(), owners: List::new().pushed(owner) }),
            ..*self
        }
    }

    fn adjusted(&self, by: isize) -> Result<Context, String> {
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
    fn find(&self, cell: Descriptor) -> Result<(usize, Cell), String> {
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

    pub(crate) fn simple(&self, simple: &Operand) -> Result<DataType, String> {
        let cell = match simple {
            Operand::Literal(datum) => Some(datum.data_type()),
            Operand::Location(Location::Sbrs) => self.sbrs,
            Operand::Location(Location::Stack(cell)) => self.find(*cell)?.1,
        };
        cell.ok_or_else(|| format!("{simple} may hold no value, or values of several types"))
    }

    /// The type of two operands, which must be one that `suits`.
    fn operands(
        &self,
        left: &Operand,
        right: &Operand,
        suits: impl Fn(DataType) -> bool,
    ) -> Result<DataType, String> {
        match (self.simple(left)?, self.simple(right)?) {
            (data, other) if data == other && suits(data) => Ok(data),
            (data, other) if left == right || data == other => {
                Err(format!("it cannot take a value of the type {}", data.name()))
            }
            (data, other) => Err(format!("its operands are {} and {}", data.name(), other.name())),
        }
    }

    pub(crate) fn right(&self, right: &Rhs) -> Result<DataType, String> {
        match right {
            Rhs::Operand(simple) => self.simple(simple),
            Rhs::Minus(operand) => self.operands(operand, operand, |data| data != DataType::Bool),
            Rhs::ToReal(operand) => self
                .operands(operand, operand, |data| data == DataType::Int)
                .map(|_| DataType::Real),
            Rhs::Binary(left, operator, right) => {
                self.operands(left, right, |data| operator.applies_to(data))
            }
        }
    }

    /// Only the top frame may change a cell's type, since callers rely on those of the others.
    fn assigned(self, place: Location, data: DataType) -> Result<Context, String> {
        let Location::Stack(cell) = place else { return Ok(Context { sbrs: Some(data), ..self }) };
        match self.find(cell)? {
            (_, held) if held == Some(data) => Ok(self),
            (above, _) if cell.frame + 1 == self.frames.len() => {
                let cells = &self.split().0.cells;
                let below = cells.iter_tails().nth(above + 1).cloned().unwrap_or_default();
                Ok(self.with_cells(
                    cells
                        .iter()
                        .take(above)
                        .copied()
                        .collect::<List<_>>()
                        .followed_by(&below.pushed(Some(data))),
                ))
            }
            _ => Err(format!(
                "{cell} is in a lower frame, and may not be of the type {}",
                data.name()
            )),
        }
    }

    /// What is true of both contexts, which have one descriptor.
    fn merged(&self, other: &Context) -> Context {
        let frame = |(a, b): (&Frame, &Frame)| {
            let length = a.cells.len().min(b.cells.len());
            let [a_cells, b_cells] = [a, b].map(|frame| {
                frame
                    .cells
                    .iter_tails()
                    .find(|cells| cells.len() == length)
                    .cloned()
                    .unwrap_or_default()
            });
            let cells = match a_cells == b_cells {
                true => a_cells,
                false => {
                    a_cells.iter().zip(b_cells.iter()).map(|(a, b)| a.filter(|_| a == b)).collect()
                }
            };
            let owners: BTreeSet<usize> = a.owners.iter().chain(b.owners.iter()).copied().collect();
            Frame { cells, owners: owners.into_iter().collect() }
        };
        let frames = match self.frames == other.frames {
            true => self.frames.clone(),
            false => self.frames.iter().zip(other.frames.iter()).map(frame).collect(),
        };
        Context { frames, sbrs: self.sbrs.filter(|_| self.sbrs == other.sbrs) }
    }
}

impl Contexts {
    /// A call that has not been `visited` leads nowhere.
    pub(crate) fn of(code: &Code, visited: &Visited) -> Result<Contexts, Problem> {
        let sets = vec![BTreeSet::new(); code.size()];
        let (at, unsettled) = (vec![None; code.size()], BTreeSet::from([0]));
        let mut contexts = Contexts {
            at,
            next: sets.clone(),
            calls: sets.clone(),
            users: sets.clone(),
            dependants: sets,
            unsettled,
        };
        let first = Frame { cells: List::new(), owners: List::new() };
        contexts.at[0] = Some(Context { frames: List::new().pushed(first), sbrs: None });
        let mut allowance = ALLOWANCE;
        while let Some(position) = contexts.unsettled.pop_first() {
            let Some(context) = contexts.at[position].clone() else { continue };
            let at_descriptor =
                |problem| (position, format!("at {}, {problem}", context.descriptor()));
            for (target, arriving) in
                contexts.step(code, position, &context, visited).map_err(at_descriptor)?
            {
                let grown = arriving
                    .descriptor()
                    .displacement
                    .saturating_sub(context.descriptor().displacement);
                let is_adjustment = matches!(
                    code.instructions()[position].operation,
                    Operation::Adjust(_) | Operation::Assign(..) | Operation::Compare(..)
                );
                allowance = allowance
                    .checked_sub(1 + if is_adjustment { CELL_COST * grown } else { 0 })
                    .ok_or((position, "the code is too complex to check".to_owned()))?;
                contexts.next[position].insert(target);
                contexts.arrive(target, arriving)?;
            }
        }
        Ok(contexts)
    }

    fn arrive(&mut self, position: usize, mut context: Context) -> Result<(), Problem> {
        if let Some(known) = &self.at[position] {
            if known.descriptor() != context.descriptor() {
                return Err((
                    position,
                    format!(
                        "it is reached both at {} and at {}",
                        known.descriptor(),
                        context.descriptor()
                    ),
                ));
            }
            context = known.merged(&context);
        }
        if self.at[position].as_ref() != Some(&context) {
            self.at[position] = Some(context);
            self.unsettled.insert(position);
            self.unsettled.extend(&self.dependants[position]);
        }
        Ok(())
    }

    /// Each place where an instruction may go on, with the context there.
    fn step(
        &mut self,
        code: &Code,
        position: usize,
        context: &Context,
        visited: &Visited,
    ) -> Result<Vec<(usize, Context)>, String> {
        let instruction = &code.instructions()[position];
        let after = match &instruction.operation {
            Operation::Stop | Operation::Jump => context.clone(),
            Operation::Assign(place, right, by) => {
                context.adjusted(*by)?.assigned(*place, context.right(right)?)?
            }
            Operation::Compare(left, _, right, by) => context
                .operands(left, right, |data| data != DataType::Bool)
                .and(context.adjusted(*by))?,
            Operation::Test(truth) => context
                .operands(truth, truth, |data| data == DataType::Bool)
                .map(|_| context.clone())?,
            Operation::Adjust(by) => context.adjusted(*by)?,
            Operation::PopTo(target) => {
                let seen = context.down_to(target.frame)?;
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
                let first = &code.instructions()[instruction.successors[0]];
                let owner = if first.operation == Operation::Jump {
                    first.successors[0]
                } else {
                    instruction.successors[0]
                };
                self.record_call(owner, position);
                return Ok(vec![(
                    instruction.successors[0],
                    context.down_to(*frame)?.with_frame(owner),
                )]);
            }
            Operation::ACall { position: nth, frame } => {
                let arguments = self.arguments(code, position, *nth, &context.down_to(*frame)?)?;
                arguments.iter().for_each(|(start, _)| self.record_call(*start, position));
                return Ok(arguments
                    .into_iter()
                    .map(|(start, caller)| (start, caller.with_frame(start)))
                    .collect());
            }
            Operation::AJump(nth) => return self.arguments(code, position, *nth, context),
        };
        Ok(instruction.successors.iter().map(|next| (*next, after.clone())).collect())
    }

    fn record_call(&mut self, owner: usize, call: usize) {
        if self.calls[owner].insert(call) {
            self.unsettled.extend(&self.users[owner]);
        }
    }

    /// What the nth argument of the top frame of `seen` may be, each with the context of its call.
    fn arguments(
        &mut self,
        code: &Code,
        user: usize,
        nth: usize,
        seen: &Context,
    ) -> Result<Vec<(usize, Context)>, String> {
        let missing = || format!("frame {} may have no argument {nth}", seen.descriptor().frame);
        let (index, mut found) =
            (nth.checked_sub(1).filter(|_| seen.frames.len() > 1).ok_or_else(missing)?, Vec::new());
        for owner in seen.split().0.owners.iter() {
            self.users[*owner].insert(user);
            for call in &self.calls[*owner] {
                self.dependants[*call].insert(user);
                let start =
                    code.instructions()[*call].arguments().get(index).ok_or_else(missing)?;
                found.extend(
                    self.at[*call]
                        .iter()
                        .map(|caller| (*start, Context { sbrs: seen.sbrs, ..caller.clone() })),
                );
            }
        }
        Ok(found)
    }
}
