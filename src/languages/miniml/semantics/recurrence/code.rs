//! Both machines on unknown numbers.
//!
//! The stack starts empty, and stands for whatever the caller left: reading below it may
//! be stuck, and a call returns only if it leaves exactly one value.

use super::flow::{Control, Event, Symbolic, Unknown};
use crate::base::List;
use crate::kernel::symbolic::{Escape, Path};
use crate::miniml::semantics::value::{Activation, Env, Value};
use crate::miniml::syntax::{BigSecd, Code, Instr, Machine, Secd};

/// Either machine, on unknown numbers.
type Abstract = Unknown<Secd>;

#[derive(Clone)]
pub(crate) struct Registers {
    code: Code,
    env: Env<Abstract>,
    stack: List<Value<Abstract>>,
    frames: List<Frame>,
    /// Whether this is the small-step machine, whose frames lie on its stack.
    has_frames: bool,
}

/// Where to go on after a call, with the caller's environment, or after a branch, with none.
#[derive(Clone)]
struct Frame {
    code: Code,
    env: Option<Env<Abstract>>,
    /// How many values lie under it. A machine with frames on its stack cannot reach those.
    height: usize,
}

impl Registers {
    /// How many values at the bottom of the stack are out of reach.
    fn floor(&self) -> usize {
        self.frames.split().filter(|_| self.has_frames).map_or(0, |(frame, _)| frame.height)
    }

    fn pop(&mut self) -> Result<Value<Abstract>, Escape> {
        let (top, rest) =
            self.stack.split().filter(|_| self.stack.len() > self.floor()).ok_or(Escape::Stuck)?;
        let top = top.clone();
        self.stack = rest.clone();
        Ok(top)
    }

    fn push(&mut self, value: Value<Abstract>) {
        self.stack = self.stack.pushed(value);
    }

    fn enter(&mut self, code: Code, env: Option<Env<Abstract>>) {
        let env = env.map(|env| std::mem::replace(&mut self.env, env));
        let frame =
            Frame { code: std::mem::replace(&mut self.code, code), env, height: self.stack.len() };
        self.frames = self.frames.pushed(frame);
    }

    /// Leaves the innermost call or branch, as `ret` or `join` says if the machine has them.
    /// Gives the result if that was the pattern's own call.
    fn leave(&mut self, by: Option<&Instr>) -> Result<Option<Value<Abstract>>, Escape> {
        let frame = self.frames.split().map(|(frame, rest)| (frame.clone(), rest.clone()));
        let is_call = frame.as_ref().is_none_or(|(frame, _)| frame.env.is_some());
        let results = self.stack.len() - self.floor();
        let is_proper = match by {
            Some(instruction) => {
                self.has_frames && results == 1 && is_call == (*instruction == Instr::Ret)
            }
            None => !self.has_frames && (!is_call || results > 0),
        };
        match frame {
            Some((frame, rest)) if is_proper => {
                (self.code, self.frames) = (frame.code, rest);
                frame.env.into_iter().for_each(|env| self.env = env);
                Ok(None)
            }
            None if is_proper && results == 1 => self.pop().map(Some),
            _ => Err(Escape::Stuck),
        }
    }
}

fn advance(
    task: Control<Abstract>,
    context: Option<Registers>,
    has_frames: bool,
    path: &mut Path,
) -> Result<Event<Abstract, Option<Registers>>, Escape> {
    let mut now = match (task, context) {
        (Control::Give(value), None) => return Ok(Event::Returns(value)),
        (Control::Enter(Activation { body, env }), None) => {
            Registers { code: body, env, stack: List::new(), frames: List::new(), has_frames }
        }
        (task, Some(mut now)) => {
            match task {
                Control::Give(value) => now.push(value),
                Control::Enter(call) => now.enter(call.body, Some(call.env)),
            }
            now
        }
    };
    loop {
        let code = now.code.clone();
        let instruction = code.split().map(|(instruction, rest)| {
            now.code = rest.clone();
            instruction
        });
        match instruction {
            None | Some(Instr::Ret | Instr::Join) => {
                if let Some(result) = now.leave(instruction)? {
                    return Ok(Event::Returns(result));
                }
            }
            Some(Instr::Const(n)) => now.push(Value::Num(Some(path.constant(n)))),
            Some(Instr::Bool(truth)) => now.push(Value::Bool(*truth)),
            Some(Instr::Acc(index)) => {
                let value = now.env.iter().nth(*index).ok_or(Escape::Stuck)?.value.clone();
                now.push(value);
            }
            Some(Instr::Clos(body)) => now.push(Value::closure(None, (), body, &now.env)),
            Some(Instr::ClosRec(body)) => now.push(Value::closure(Some(()), (), body, &now.env)),
            Some(Instr::Let) => {
                let value = now.pop()?;
                now.env = now.env.bind((), value);
            }
            Some(Instr::EndLet) => now.env = now.env.split().ok_or(Escape::Stuck)?.1.clone(),
            Some(Instr::Sel(yes, no)) => match now.pop()? {
                Value::Bool(truth) => now.enter(if truth { yes } else { no }.clone(), None),
                Value::Num(_) | Value::Closure(_) => return Err(Escape::Stuck),
            },
            Some(Instr::Op(operator)) => {
                let (right, left) = (now.pop()?, now.pop()?);
                return Ok(Event::Operates(*operator, left, right, Some(now)));
            }
            Some(Instr::App) => {
                let (argument, function) = (now.pop()?, now.pop()?);
                let call = function.as_closure().ok_or(Escape::Stuck)?.call(argument);
                return Ok(Event::Calls(call, Some(now)));
            }
        }
    }
}

/// Marks the entries of an environment that code reads, when `depth` others lie in front.
fn mark_reads(code: &Code, mut depth: usize, read: &mut [bool]) {
    for instruction in code.iter() {
        match instruction {
            Instr::Acc(index) if *index >= depth && index - depth < read.len() => {
                read[index - depth] = true
            }
            Instr::Let => depth += 1,
            Instr::EndLet => depth = depth.saturating_sub(1),
            Instr::Sel(yes, no) => {
                [yes, no].into_iter().for_each(|branch| mark_reads(branch, depth, read))
            }
            Instr::Clos(body) => mark_reads(body, depth + 1, read),
            Instr::ClosRec(body) => mark_reads(body, depth + 2, read),
            Instr::Acc(_)
            | Instr::Const(_)
            | Instr::Bool(_)
            | Instr::Op(_)
            | Instr::App
            | Instr::Ret
            | Instr::Join => {}
        }
    }
}

macro_rules! symbolic {
    ($machine:ty, $recurrent:literal, $calls:literal) => {
        impl Symbolic for $machine {
            const RECURRENT: &'static str = $recurrent;
            const CALLS: &'static str = $calls;
            type Context = Option<Registers>;

            fn advance(
                task: Control<Unknown<Self>>,
                context: Self::Context,
                path: &mut Path,
            ) -> Result<Event<Unknown<Self>, Self::Context>, Escape> {
                advance(task, context, Self::HAS_FRAMES, path)
            }

            fn reads(body: &Code, names: &[()]) -> Vec<bool> {
                let mut read = vec![false; names.len()];
                mark_reads(body, 0, &mut read);
                read
            }
        }
    };
}
symbolic!(Secd, "mrecurrent", "mcalls");
symbolic!(BigSecd, "brecurrent", "bcalls");
