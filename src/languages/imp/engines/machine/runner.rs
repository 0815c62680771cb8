//! The fast way to run code: in place, with the variables in an array.
//!
//! The law `machine` tests it against the transition judgment.

use std::sync::Arc;

use super::search::{reuse, search};
use super::superinstruction::{BackEdges, Layout, Superinstruction, run_fused};
use crate::base::{Budget, Meter, Num, Numbers, Outcome, State, Stop, quoted};
use crate::imp::syntax::{ahead, behind};
use crate::imp::{Claim, Code, Instr, MachineConfig};
use crate::kernel::{
    Checked, Derivation, End, Evidence, Interpreter, RecurrentSet, Underivable, Witness,
};
use crate::search::{InterpreterExt, Repeats, Schedule, derive_sequence};

/// A run of fewer steps than this for each instruction does not repay fusing its instructions.
const WARM_UP: u64 = 2;

impl Code {
    /// Runs from the first instruction, with an empty stack.
    pub fn run(&self, state: &State, numbers: Numbers, budget: Budget) -> Outcome<State> {
        Machine::run(&MachineConfig::initial(self, state), numbers, budget).outcome
    }

    /// Builds and checks the derivation of that run, whether it terminates or diverges.
    pub fn derive(
        &self,
        state: &State,
        numbers: Numbers,
        budget: Budget,
    ) -> Result<Checked<Claim>, Underivable> {
        Machine::derive(&MachineConfig::initial(self, state), numbers, budget)
    }
}

pub(crate) struct Machine<'a> {
    start: &'a MachineConfig,
    layout: Layout,
    fused: Vec<Superinstruction>,
    now: MachineState,
}

#[derive(Clone)]
struct MachineState {
    pc: usize,
    /// As the layout has them.
    cells: Vec<Num>,
    /// Top last.
    stack: Vec<Num>,
}

impl MachineState {
    /// `varying` is the cell that differed last time, and so most likely does again.
    #[inline]
    fn repeats(&self, earlier: &MachineState, varying: &mut usize) -> bool {
        if self.pc != earlier.pc || self.cells.get(*varying) != earlier.cells.get(*varying) {
            return false;
        }
        let differing = self.cells.iter().zip(&earlier.cells).position(|(now, then)| now != then);
        *varying = differing.unwrap_or(0);
        differing.is_none() && self.stack == earlier.stack
    }
}

/// Why the machine does not go on.
enum Exit {
    Final,
    Stuck(&'static str),
    Stopped(Stop),
}

impl From<Stop> for Exit {
    fn from(stop: Stop) -> Exit {
        match stop {
            Stop::DivisionByZero => Exit::Stuck("division by zero"),
            _ => Exit::Stopped(stop),
        }
    }
}

impl<'a> Machine<'a> {
    fn new(start: &'a MachineConfig) -> Machine<'a> {
        let mut layout = Layout::of(&start.code);
        let values = layout.variables.variables().iter().map(|var| start.state.get(*var).clone());
        let cells = values.chain(layout.constants.drain(..)).collect();
        let mut stack: Vec<Num> = start.stack.iter().cloned().collect();
        stack.reverse();
        let now = MachineState { pc: start.pc, cells, stack };
        Machine { start, layout, fused: Vec::new(), now }
    }

    /// Runs until just after a back edge that must be checked. Every loop has a back edge.
    #[inline]
    fn run_to_back_edge(&mut self, edges: &mut BackEdges, meter: &mut Meter) -> Result<(), Exit> {
        let (code, MachineState { pc, cells, stack }) = (&self.start.code[..], &mut self.now);
        if self.fused.is_empty() && meter.steps() > WARM_UP * code.len() as u64 {
            self.fused = self.layout.fuse(code);
        }
        let pop =
            |stack: &mut Vec<Num>| stack.pop().ok_or(Exit::Stuck("too few values on the stack"));
        loop {
            if self.fused.get(*pc).is_some_and(Superinstruction::exists) {
                let rules = (meter.numbers, &mut *edges);
                meter.in_bulk(|steps| run_fused(&self.fused, (pc, cells, stack), rules, steps));
            }
            let instruction = match code.get(*pc) {
                None => return Err(Exit::Stuck("the machine has left the code")),
                Some(Instr::Halt) if stack.is_empty() => return Err(Exit::Final),
                Some(instruction) => instruction,
            };
            meter.tick()?;
            let mut offset = 0;
            match instruction {
                Instr::Const(n) => stack.push(n.clone()),
                Instr::Var(_) => stack.push(cells[self.layout.cells[*pc] as usize].clone()),
                Instr::SetVar(_) => cells[self.layout.cells[*pc] as usize] = pop(stack)?,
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
                    *pc = behind(*pc, *k).ok_or(Exit::Stuck("a jump to before the code"))?;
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
                Instr::Halt => return Err(Exit::Stuck("values are left on the stack")),
            }
            *pc = ahead(*pc, offset);
        }
    }

    /// [`Interpreter::explore`], given any recurrent set that was found for the code's source.
    pub(crate) fn explore_like(
        source: Option<&RecurrentSet>,
        start: &MachineConfig,
        meter: &mut Meter,
    ) -> End<State, MachineConfig> {
        let mut machine = Machine::new(start);
        let (mut repeats, mut schedule) = (Repeats::new(), Schedule::of_quick_steps(meter));
        let (mut last_searched, mut varying) = (None, 0);
        let stop = loop {
            if let Some(allowance) = schedule.due(meter) {
                let (at, numbers) = (&*last_searched.insert(machine.config()), meter.numbers);
                let borrowed = source.and_then(|set| reuse(at, set, numbers));
                if let Some(found) = borrowed.or_else(|| search(at, allowance, numbers)) {
                    return End::Loops(found);
                }
            }
            // Between two back edges there are no more steps than the code has instructions.
            let unchecked =
                repeats.until_saving().min(schedule.left(meter) / start.code.len().max(1) as u64);
            let mut edges =
                repeats.saved().map_or_else(BackEdges::default, |then: &MachineState| {
                    let value = then.cells.get(varying).and_then(Num::to_i64);
                    BackEdges { unchecked, saved: (then.pc, varying, value) }
                });
            let allowed = edges.unchecked;
            match machine.run_to_back_edge(&mut edges, meter) {
                Ok(()) => repeats.pass_over(allowed - edges.unchecked),
                Err(Exit::Final) => {
                    return End::Settled(Outcome::Terminates(machine.config().state));
                }
                Err(Exit::Stuck(cause)) => return End::Settled(machine.stuck(cause)),
                Err(Exit::Stopped(stop)) => break stop,
            }
            let now = &machine.now;
            if repeats.at(|earlier| now.repeats(earlier, &mut varying), || now.clone()) {
                return End::Loops(Evidence { at: machine.config(), witness: Witness::Cycle });
            }
        };
        let candidates = [Some(start.clone()), last_searched, Some(machine.config())];
        let found = candidates
            .iter()
            .flatten()
            .find_map(|at| search(at, Schedule::last_resort(meter), meter.numbers));
        found.map_or_else(|| End::Settled(Outcome::Unknown(stop.to_string())), End::Loops)
    }

    fn config(&self) -> MachineConfig {
        let values = self.layout.variables.variables().iter().zip(&self.now.cells);
        let state = self.start.state.with_all(values.map(|(var, value)| (*var, value.clone())));
        let stack = self.now.stack.iter().rev().cloned().collect();
        MachineConfig { code: self.start.code.clone(), pc: self.now.pc, stack, state }
    }

    fn stuck(&self, cause: &str) -> Outcome<State> {
        let pc = self.now.pc;
        Outcome::Stuck(match self.start.code.get(pc) {
            Some(instruction) => {
                format!("{cause} at position {pc}, {}", quoted(instruction))
            }
            None => format!("{cause}, for position {pc}"),
        })
    }
}

impl Interpreter for Machine<'_> {
    type Config = MachineConfig;
    type Result = State;
    type Claim = Claim;
    type Set = Arc<RecurrentSet>;

    fn explore(start: &MachineConfig, meter: &mut Meter) -> End<State, MachineConfig> {
        Machine::explore_like(None, start, meter)
    }

    fn produce(
        start: &MachineConfig,
        evidence: Option<&Evidence<MachineConfig>>,
        meter: &mut Meter,
    ) -> Result<Derivation<Claim>, Stop> {
        derive_sequence(start, evidence, meter)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::imp::engines::machine::transition;
    use crate::imp::{Case, compile, parse};
    use crate::languages::interface::{Dice, Generator, Testable};

    /// Compiled code with a few instructions swapped, so that jumps land inside statements.
    fn start(index: u64) -> (MachineConfig, Numbers, u64) {
        let dice = &mut Dice::new(3, index);
        let case = Case::generate(dice, &Generator::full());
        let mut code = compile(&case.program).to_vec();
        for _ in 0..dice.below(3) {
            let (a, b) = (dice.below(code.len()), dice.below(code.len()));
            code.swap(a, b);
        }
        (MachineConfig::initial(&code.into(), &case.state), case.numbers, dice.below(400) as u64)
    }

    #[test]
    fn superinstructions_reach_what_the_transitions_reach_in_as_many_steps() {
        for (start, numbers, fuel) in (0..3_000).map(start) {
            let meter = || Meter::new(numbers, Budget::fuel(fuel).max_bits(4096));
            let (mut machine, mut fast) = (Machine::new(&start), meter());
            machine.fused = machine.layout.fuse(&start.code);
            let exit = loop {
                let mut edges = BackEdges { unchecked: 5, saved: (usize::MAX, 0, None) };
                if let Err(exit) = machine.run_to_back_edge(&mut edges, &mut fast) {
                    break exit;
                }
            };
            let (mut here, mut plain, mut steps) = (start.clone(), meter(), 0);
            while let Ok(Some((_, next))) = transition(&here, &mut plain) {
                (here, steps) = (next, steps + 1);
            }
            let reached = machine.config();
            assert_eq!((reached.pc, &reached.state), (here.pc, &here.state), "{start}");
            assert_eq!(matches!(exit, Exit::Final), here.is_final(), "{start}");
            if matches!(exit, Exit::Final | Exit::Stopped(Stop::OutOfFuel)) {
                assert_eq!((reached, fast.steps()), (here, steps), "{start}");
            }
        }
    }

    #[test]
    fn a_long_cycle_is_noticed_within_a_few_rounds_of_it() {
        let code: Code = compile(&parse("Y := 3; while true do X := (X + 1) % 9973 end").unwrap());
        let budget = Budget::fuel(4 * 9973 * code.len() as u64).unwatched();
        assert_eq!(code.run(&State::new(), Numbers::Nat, budget), Outcome::Diverges);
    }
}
