//! The fast way to run code: in place, with the variables in an array.
//!
//! The law `machine` tests it against the transition judgment.

use std::sync::Arc;

use super::{Code, Instr, MachineConfig, ahead, behind};
use crate::base::{Meter, Num, Numbering, Outcome, State, Stop};
use crate::divergence::{
    End, Evidence, Landmark, Repeats, Schedule, Semantics, Terrain, Witness, derive_sequence,
    find_recurrent_set,
};
use crate::imp::Claim;
use crate::kernel::recurrent::{Escape, Flow, Next, Path};
use crate::kernel::{Derivation, RecurrentSet};

pub(crate) struct Machine<'a> {
    start: &'a MachineConfig,
    variables: Numbering,
    /// For each instruction that names a variable, that variable's number.
    slots: Vec<usize>,
    now: Registers,
}

#[derive(Clone, PartialEq)]
struct Registers {
    pc: usize,
    values: Vec<Num>,
    /// Top last.
    stack: Vec<Num>,
}

/// Why the machine does not go on.
enum Halt {
    Final,
    Stuck(&'static str),
    Stopped(Stop),
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Halt {
        if stop == Stop::DivisionByZero {
            Halt::Stuck("division by zero")
        } else {
            Halt::Stopped(stop)
        }
    }
}

impl<'a> Machine<'a> {
    fn new(start: &'a MachineConfig) -> Machine<'a> {
        let mut variables = Numbering::default();
        let slot = |instruction: &Instr| instruction.variable().map_or(0, |var| variables.add(var));
        let slots = start.code.iter().map(slot).collect();
        let values =
            variables.variables().iter().map(|var| start.state.get(*var).clone()).collect();
        let mut stack: Vec<Num> = start.stack.iter().cloned().collect();
        stack.reverse();
        Machine { start, variables, slots, now: Registers { pc: start.pc, values, stack } }
    }

    /// Runs until just after a backward jump, which every loop must take.
    fn lap(&mut self, meter: &mut Meter) -> Result<(), Halt> {
        let (code, Registers { pc, values, stack }) = (&self.start.code[..], &mut self.now);
        let pop =
            |stack: &mut Vec<Num>| stack.pop().ok_or(Halt::Stuck("too few values on the stack"));
        loop {
            let instruction = match code.get(*pc) {
                None => return Err(Halt::Stuck("the machine has left the code")),
                Some(Instr::Halt) if stack.is_empty() => return Err(Halt::Final),
                Some(instruction) => instruction,
            };
            meter.tick()?;
            let mut offset = 0;
            match instruction {
                Instr::Const(n) => stack.push(n.clone()),
                Instr::Var(_) => stack.push(values[self.slots[*pc]].clone()),
                Instr::SetVar(_) => values[self.slots[*pc]] = pop(stack)?,
                Instr::Op(op) => {
                    let (n2, n1) = (pop(stack)?, pop(stack)?);
                    match meter.apply(*op, &n1, &n2) {
                        Ok(result) => stack.push(result),
                        Err(stop) => {
                            stack.extend([n1, n2]);
                            return Err(stop.into());
                        }
                    }
                }
                Instr::BranchForward(k) => offset = *k,
                Instr::BranchBackward(k) => {
                    *pc = behind(*pc, *k).ok_or(Halt::Stuck("a jump to before the code"))?;
                    return Ok(meter.depth_for(stack.len())?);
                }
                Instr::Beq(k) | Instr::Bne(k) | Instr::Ble(k) | Instr::Bgt(k) => {
                    let (n2, n1) = (pop(stack)?, pop(stack)?);
                    let jumps = match instruction {
                        Instr::Beq(_) => n1 == n2,
                        Instr::Bne(_) => n1 != n2,
                        Instr::Ble(_) => n1 <= n2,
                        _ => n1 > n2,
                    };
                    offset = if jumps { *k } else { 0 };
                }
                Instr::Halt => return Err(Halt::Stuck("values are left on the stack")),
            }
            *pc = ahead(*pc, offset);
        }
    }

    fn config(&self) -> MachineConfig {
        let mut state = self.start.state.clone();
        for (var, value) in self.variables.variables().iter().zip(&self.now.values) {
            state.set(*var, value.clone());
        }
        let stack = self.now.stack.iter().rev().cloned().collect();
        MachineConfig { code: self.start.code.clone(), pc: self.now.pc, stack, state }
    }

    fn stuck(&self, cause: &str) -> Outcome<State> {
        let pc = self.now.pc;
        Outcome::Stuck(match self.start.code.get(pc) {
            Some(instruction) => {
                format!("{cause} at position {pc}, {}", crate::base::quoted(instruction))
            }
            None => format!("{cause}, for position {pc}"),
        })
    }
}

impl Semantics for Machine<'_> {
    type Config = MachineConfig;
    type Result = State;
    type Claim = Claim;
    type Set = Arc<RecurrentSet>;

    fn explore(start: &MachineConfig, meter: &mut Meter) -> End<State, MachineConfig> {
        let mut machine = Machine::new(start);
        let (mut repeats, mut schedule) = (Repeats::new(), Schedule::new(meter));
        let mut last_searched = None;
        let stop = loop {
            if let Some(allowance) = schedule.due(meter)
                && let Some(found) =
                    search(last_searched.insert(machine.config()), allowance, meter)
            {
                return End::Loops(found);
            }
            match machine.lap(meter) {
                Ok(()) => {}
                Err(Halt::Final) => {
                    return End::Settled(Outcome::Terminates(machine.config().state));
                }
                Err(Halt::Stuck(cause)) => return End::Settled(machine.stuck(cause)),
                Err(Halt::Stopped(stop)) => break stop,
            }
            if repeats.at(|earlier| *earlier == machine.now, || machine.now.clone()) {
                return End::Loops(Evidence { at: machine.config(), witness: Witness::Cycle });
            }
        };
        let candidates = [Some(start.clone()), last_searched, Some(machine.config())];
        let found = candidates
            .iter()
            .flatten()
            .find_map(|at| search(at, Schedule::last_resort(meter), meter));
        found.map_or_else(|| End::Settled(Outcome::Unknown(stop.to_string())), End::Loops)
    }

    fn produce(
        start: &MachineConfig,
        evidence: Option<&Evidence<MachineConfig>>,
        meter: &mut Meter,
    ) -> Result<Derivation<Claim>, Stop> {
        derive_sequence(start, evidence, meter)
    }
}

fn search(at: &MachineConfig, allowance: u64, meter: &Meter) -> Option<Evidence<MachineConfig>> {
    let set = find_recurrent_set(&Map::of(&at.code), at.snapshot(), meter.numbers, allowance)?;
    Some(Evidence { at: at.clone(), witness: Witness::Set(set) })
}

/// Code with the targets of its jumps marked.
struct Map<'a> {
    code: &'a Code,
    landmarks: Vec<Landmark>,
}

impl Map<'_> {
    fn of(code: &Code) -> Map<'_> {
        let mut landmarks = vec![Landmark::None; code.len()];
        for (pc, instruction) in code.iter().enumerate() {
            let (target, landmark) = match instruction {
                Instr::BranchBackward(k) => (behind(pc, *k), Landmark::LoopHead),
                Instr::BranchForward(k)
                | Instr::Beq(k)
                | Instr::Bne(k)
                | Instr::Ble(k)
                | Instr::Bgt(k) => (Some(ahead(pc, *k)), Landmark::Fork),
                _ => continue,
            };
            if let Some(marked) = target.and_then(|target| landmarks.get_mut(target)) {
                *marked = landmark.max(*marked);
            }
        }
        Map { code, landmarks }
    }
}

impl Flow for Map<'_> {
    fn points(&self) -> usize {
        self.code.points()
    }

    fn step(&self, pc: usize, path: &mut Path) -> Result<Next, Escape> {
        self.code.step(pc, path)
    }
}

impl Terrain for Map<'_> {
    fn landmark(&self, pc: usize) -> Landmark {
        self.landmarks.get(pc).copied().unwrap_or(Landmark::None)
    }
}
