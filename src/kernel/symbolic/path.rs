//! A run on unknown numbers, along one path through a program.
//!
//! A variable holds a [`Value`], which records how its number was computed from those at the start.
//! After `X := X + 2`, the variable holds the sum of what it held at the start and the constant 2.

use rustc_hash::FxHashMap;

use crate::base::{Num, Numbers, Op, Var};

/// The deepest stack that a path may start with.
const MAX_DEPTH: usize = 1 << 12;

/// Room for a usual path from the start saves growing many times.
const USUAL_VALUES: usize = 32;

/// A place that holds a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Cell {
    Var(Var),
    /// This far below the top of the stack.
    Stack(usize),
}

/// One of two programs that share a path. A program by itself is `A`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Side {
    A,
    B,
}

pub(crate) type Location = (Side, Cell);

/// A number computed along a path.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Value(usize);

impl Value {
    /// A value's operands come before it.
    pub(crate) fn index(self) -> usize {
        self.0
    }
}

/// How a value came to be.
#[derive(Clone)]
pub(crate) enum Origin {
    /// What the cell held when the path began.
    Start(Cell),
    /// Any number at all.
    Unknown,
    Constant(Num),
    Apply(Op, Value, Value),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Comparison {
    Equal,
    AtMost,
}

/// Why a path cannot be shown to go on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Escape {
    Final,
    Stuck,
    TooComplex,
}

/// The variables and the stack at the end of a path.
#[derive(Clone)]
pub(crate) struct Path {
    numbers: Numbers,
    values: Vec<Origin>,
    /// Those of the program that takes the next step.
    pub(crate) variables: FxHashMap<Var, Value>,
    /// The known part of the stack, top last. Anything may lie under it.
    pub(crate) stack: Vec<Value>,
    side: Side,
    /// The variables and the stack of the other program.
    waiting: (FxHashMap<Var, Value>, Vec<Value>),
    /// What the step that is being taken has divided by.
    divisors: Vec<Value>,
    has_left_the_domain: bool,
}

impl Path {
    /// The empty path, with this many values on the stack.
    pub(crate) fn start(depth: usize, numbers: Numbers) -> Result<Path, Escape> {
        Path::start_both([depth, 0], numbers)
    }

    /// The empty path of two programs, with the turn at the first.
    pub(crate) fn start_both(depths: [usize; 2], numbers: Numbers) -> Result<Path, Escape> {
        let (variables, stack, waiting, divisors, has_left_the_domain) = Default::default();
        let (values, side) = (Vec::with_capacity(USUAL_VALUES), Side::A);
        let mut path = Path {
            numbers,
            values,
            variables,
            stack,
            side,
            waiting,
            divisors,
            has_left_the_domain,
        };
        for side in [Side::B, Side::A] {
            let depth = Some(depths[side as usize]).filter(|depth| *depth <= MAX_DEPTH);
            let cells = (0..depth.ok_or(Escape::TooComplex)?).rev().map(Cell::Stack);
            path.turn_to(side);
            path.stack = cells.map(|cell| path.record(Origin::Start(cell))).collect();
        }
        Ok(path)
    }

    /// Makes the variables and the stack those of this program.
    pub(crate) fn turn_to(&mut self, side: Side) {
        if std::mem::replace(&mut self.side, side) != side {
            std::mem::swap(&mut self.variables, &mut self.waiting.0);
            std::mem::swap(&mut self.stack, &mut self.waiting.1);
        }
    }

    pub(crate) fn constant(&mut self, n: &Num) -> Value {
        self.has_left_the_domain |= !self.numbers.contains(n);
        self.record(Origin::Constant(n.clone()))
    }

    pub(crate) fn any_number(&mut self) -> Value {
        self.record(Origin::Unknown)
    }

    pub(crate) fn load(&mut self, var: Var) -> Value {
        self.variables.get(&var).copied().unwrap_or_else(|| {
            let value = self.record(Origin::Start(Cell::Var(var)));
            self.store(var, value);
            value
        })
    }

    pub(crate) fn store(&mut self, var: Var, value: Value) {
        self.variables.insert(var, value);
    }

    pub(crate) fn push(&mut self, value: Value) {
        self.stack.push(value);
    }

    pub(crate) fn pop(&mut self) -> Result<Value, Escape> {
        self.stack.pop().ok_or(Escape::Stuck)
    }

    /// The cell this far below the top of the stack, for reading or overwriting.
    pub(crate) fn stack_cell(&mut self, below_top: usize) -> Result<&mut Value, Escape> {
        self.stack.iter_mut().nth_back(below_top).ok_or(Escape::Stuck)
    }

    pub(crate) fn depth(&self) -> usize {
        self.stack.len()
    }

    /// [`Paths`](super::Paths) splits off the path on which a divisor is 0, once the step is over.
    pub(crate) fn apply(&mut self, op: Op, left: Value, right: Value) -> Value {
        if op.divides() {
            self.divisors.push(right);
        }
        self.record(Origin::Apply(op, left, right))
    }

    pub(crate) fn take_divisors(&mut self) -> Vec<Value> {
        std::mem::take(&mut self.divisors)
    }

    /// Whether it has met a negative constant over the naturals, which no reader lets in.
    pub(super) fn has_left_the_domain(&self) -> bool {
        self.has_left_the_domain
    }

    pub(crate) fn value_of(&mut self, cell: Cell) -> Option<Value> {
        match cell {
            Cell::Var(var) => Some(self.load(var)),
            Cell::Stack(below_top) => self.stack.iter().nth_back(below_top).copied(),
        }
    }

    pub(crate) fn value_at(&mut self, (side, cell): Location) -> Option<Value> {
        self.turn_to(side);
        self.value_of(cell)
    }

    pub(crate) fn origin(&self, value: Value) -> &Origin {
        &self.values[value.0]
    }

    /// By the index of each value.
    pub(crate) fn origins(&self) -> &[Origin] {
        &self.values
    }

    fn record(&mut self, origin: Origin) -> Value {
        self.values.push(origin);
        Value(self.values.len() - 1)
    }
}
