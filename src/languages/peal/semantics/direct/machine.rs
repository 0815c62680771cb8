//! The direct semantics as a machine, which calls by name and keeps the stack discipline.
//!
//! Each binder adds one cell. A phrase with a value or an effect gives back every cell that it
//! added, and nothing can outlive that, since only numbers and truth values are ever stored.

use std::rc::Rc;

use super::table::Table;
use crate::base::{Meter, Stop, quoted};
use crate::peal::semantics::claim::Program;
use crate::peal::semantics::runs::{Halt, Machine, Runnable};
use crate::peal::syntax::{Connective, DataType, Datum, Form, Operator};

/// A phrase, and the newest cell of its environment. The cell `NONE` ends every environment.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Closure {
    pub(super) phrase: usize,
    environment: usize,
}

const NONE: usize = usize::MAX;

#[derive(Clone, PartialEq)]
pub(super) struct Cell {
    binding: Binding,
    outer: usize,
}

impl Cell {
    /// If it is a variable, its `newvar` and its value.
    pub(super) fn variable(&self) -> Option<(usize, &Datum)> {
        let Binding::Variable(newvar, datum) = &self.binding else { return None };
        Some((*newvar, datum))
    }
}

#[derive(Clone, PartialEq)]
enum Binding {
    /// Evaluated afresh at each use.
    Name(Closure),
    /// With the `newvar` that made it.
    Variable(usize, Datum),
    /// An `escape`, by how many frames were waiting outside it.
    Exit(usize),
}

/// What waits for the phrase in hand.
#[derive(Clone, PartialEq)]
pub(super) enum Frame {
    Argument(Closure),
    /// `fst` is 0 and `snd` is 1.
    Projection(usize),
    /// A value for an acceptor.
    Accept(Datum),
    /// A phrase that has run up to this part, with its first operand if it has one by now.
    Inside {
        whole: Closure,
        part: usize,
        left: Option<Datum>,
        cells: usize,
    },
}

#[derive(Clone)]
pub(crate) struct DirectMachine {
    pub(super) table: Rc<Table>,
    pub(super) focus: Closure,
    pub(super) cells: Vec<Cell>,
    pub(super) frames: Vec<Frame>,
    /// Whether the focus is the whole program, or a part that its phrase has just started.
    is_starting: bool,
    /// Whether some operator on integers has differed from the same operator on reals. Only
    /// the law of coherence looks at this.
    pub(crate) was_inexact: bool,
}

impl Runnable for Program {
    type Machine = DirectMachine;
    const NAMES: [&'static str; 4] = ["ends", "repeats", "recurrent", "diverges"];

    fn start(&self) -> DirectMachine {
        let (table, focus) = (Rc::new(Table::of(self)), Closure { phrase: 0, environment: NONE });
        DirectMachine {
            table,
            focus,
            cells: Vec::new(),
            frames: Vec::new(),
            is_starting: true,
            was_inexact: false,
        }
    }
}

impl DirectMachine {
    fn part(&self, whole: Closure, position: usize) -> Closure {
        Closure { phrase: self.table.part(whole.phrase, position), ..whole }
    }

    /// Goes on with the body of the binder in hand.
    fn bind(&mut self, binding: Binding) {
        let body = self.part(self.focus, self.table.form(self.focus.phrase).arity() - 1).phrase;
        self.cells.push(Cell { binding, outer: self.focus.environment });
        self.focus = Closure { phrase: body, environment: self.cells.len() - 1 };
    }

    /// Starts a part, and comes back to its phrase afterwards.
    fn start_part(&mut self, whole: Closure, part: usize, left: Option<Datum>) {
        self.frames.push(Frame::Inside { whole, part, left, cells: self.cells.len() });
        self.finish_with_part(whole, part);
    }

    /// Starts a part whose result is its phrase's.
    fn finish_with_part(&mut self, whole: Closure, part: usize) {
        (self.focus, self.is_starting) = (self.part(whole, part), true);
    }

    fn identifier(&mut self, meter: &mut Meter) -> Result<(), Halt> {
        let (_, between) = self.table.0[self.focus.phrase].binder;
        let cell = (0..between).fold(self.focus.environment, |cell, _| self.cells[cell].outer);
        let result = match &mut self.cells[cell].binding {
            Binding::Name(closure) => {
                self.focus = *closure;
                return Ok(());
            }
            Binding::Exit(outside) => {
                self.frames.truncate(*outside);
                None
            }
            Binding::Variable(_, held) => {
                match self.frames.pop_if(|frame| matches!(frame, Frame::Accept(_))) {
                    Some(Frame::Accept(datum)) => {
                        *held = datum.converted(held.data_type());
                        None
                    }
                    _ => Some(held.clone()),
                }
            }
        };
        self.give(result, meter)
    }

    /// Hands a value, or the end of a command, to the phrases that wait, until one has more to run.
    fn give(&mut self, mut result: Option<Datum>, meter: &mut Meter) -> Result<(), Halt> {
        loop {
            let Some(frame) = self.frames.pop() else { return Err(Halt::Final(self.results())) };
            let Frame::Inside { whole, part, left, cells } = frame else {
                return Err(Stop::NoRule.into());
            };
            self.cells.truncate(cells);
            let table = self.table.clone();
            let (form, operands) = (table.form(whole.phrase), table.0[whole.phrase].operands);
            let is_true = result == Some(Datum::Bool(true));
            match (form, part, left, result.take()) {
                (Form::Seq, ..) => self.finish_with_part(whole, 1),
                (Form::If, ..) => self.finish_with_part(whole, if is_true { 1 } else { 2 }),
                (Form::While, 0, ..) if is_true => self.start_part(whole, 1, None),
                (Form::While, 0, ..) => continue,
                (Form::While | Form::Loop, ..) => self.start_part(whole, 0, None),
                (Form::Assign, .., Some(datum)) => {
                    self.frames.push(Frame::Accept(datum));
                    self.focus = self.part(whole, 0);
                }
                (Form::Binary(Operator::Connective(connective)), 0, ..)
                    if *connective != Connective::Iff =>
                {
                    if is_true != (*connective == Connective::Or) {
                        self.finish_with_part(whole, 1);
                    } else {
                        result = Some(Datum::Bool(*connective != Connective::And));
                        continue;
                    }
                }
                (Form::Binary(_), 0, _, left) => self.start_part(whole, 1, left),
                (_, _, left, right) => {
                    let converted = |datum: Datum| datum.converted(operands);
                    let (left, right) = (left.map(converted), right.map(converted));
                    let phrase = &table.0[whole.phrase].phrase;
                    let halt = |stop| match stop {
                        Stop::DivisionByZero => {
                            Halt::Stuck(format!("{stop} in {}", quoted(phrase)))
                        }
                        _ => Halt::Stopped(stop),
                    };
                    result = Some(self.operate(form, left, right, meter).map_err(halt)?);
                    continue;
                }
            }
            return Ok(());
        }
    }

    fn operate(
        &mut self,
        form: &Form,
        left: Option<Datum>,
        right: Option<Datum>,
        meter: &mut Meter,
    ) -> Result<Datum, Stop> {
        let right = right.ok_or(Stop::NoRule)?;
        let mut apply = |left: Option<&Datum>, right: &Datum| match (form, left) {
            (Form::Binary(Operator::Arithmetic(operator)), Some(left)) => {
                operator.apply(left, right, meter)
            }
            (Form::Binary(Operator::Relation(relation)), Some(left)) => {
                relation.holds(left, right).map(Datum::Bool)
            }
            (Form::Binary(Operator::Connective(Connective::Iff)), Some(left)) => {
                Ok(Datum::Bool(left == right))
            }
            (Form::Not, _) => Ok(Datum::Bool(*right == Datum::Bool(false))),
            (Form::Minus, _) => right.negated(),
            _ => Err(Stop::NoRule),
        };
        let result = apply(left.as_ref(), &right)?;
        if matches!(right, Datum::Int(_)) && !self.was_inexact {
            let real = |datum: &Datum| datum.clone().converted(DataType::Real);
            self.was_inexact = apply(left.as_ref().map(real).as_ref(), &real(&right))
                .is_ok_and(|other| other != real(&result));
        }
        Ok(result)
    }

    /// The spine's cells come first, and no frame waits to give them back.
    fn results(&self) -> Vec<Datum> {
        let spine = self.cells.iter().take(self.table.0[0].phrase.spine().count());
        spine.filter_map(|cell| Some(cell.variable()?.1.clone())).collect()
    }
}

impl Machine for DirectMachine {
    fn step(&mut self, meter: &mut Meter) -> Result<(), Halt> {
        meter.tick()?;
        meter.depth_for(2 * (self.cells.len() + self.frames.len()))?;
        self.is_starting = false;
        let (table, here) = (self.table.clone(), self.focus);
        match table.form(here.phrase) {
            Form::Constant(datum) => return self.give(Some(datum.clone()), meter),
            Form::Skip => return self.give(None, meter),
            Form::Identifier(_) => return self.identifier(meter),
            Form::Minus
            | Form::Not
            | Form::Binary(_)
            | Form::Seq
            | Form::If
            | Form::While
            | Form::Loop => {
                self.start_part(here, 0, None);
            }
            Form::Assign => self.start_part(here, 1, None),
            Form::Escape(_) => self.bind(Binding::Exit(self.frames.len())),
            Form::Newvar(_, data) => self.bind(Binding::Variable(here.phrase, data.initial())),
            Form::Let(_) => self.bind(Binding::Name(self.part(here, 0))),
            Form::Letrec(..) => self.bind(Binding::Name(Closure {
                environment: self.cells.len(),
                ..self.part(here, 0)
            })),
            form @ (Form::Apply | Form::First | Form::Second) => {
                self.frames.push(match form {
                    Form::Apply => Frame::Argument(self.part(here, 1)),
                    _ => Frame::Projection(usize::from(*form == Form::Second)),
                });
                self.focus = self.part(here, 0);
            }
            Form::Lambda(..) | Form::Pair => match self.frames.pop() {
                Some(Frame::Argument(argument)) => self.bind(Binding::Name(argument)),
                Some(Frame::Projection(component)) => self.focus = self.part(here, component),
                _ => unreachable!("the program has a type"),
            },
        }
        Ok(())
    }

    fn position(&self) -> usize {
        self.focus.phrase
    }

    fn is_at_point(&self) -> bool {
        self.is_starting
    }

    fn repeats(&self, earlier: &DirectMachine) -> bool {
        self.focus == earlier.focus
            && (self.cells.len(), self.frames.len()) == (earlier.cells.len(), earlier.frames.len())
            && self.cells.iter().rev().take(8).eq(earlier.cells.iter().rev().take(8))
            && (&self.cells, &self.frames) == (&earlier.cells, &earlier.frames)
    }
}
