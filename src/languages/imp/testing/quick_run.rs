//! Quick runs of stack code, which say how each comparison depended on the inputs.
//!
//! They only suggest which states are worth a real run, so no verdict rests on them.
//!
//! A run records its *decisions*. For `if X + 2 <= 3 * Y` from `X = 5, Y = 1`, the decision has the
//! *gap* `3 * Y - (X + 2) = -4`, and the *slopes* -1 in `X` and 3 in `Y`. So adding 2 to `Y`, or
//! taking 4 from `X`, should turn it. Slopes are found as in automatic differentiation: each
//! operation notes how its result moves with its operands, and the notes are read backwards.

use crate::base::{Num, Numbering, Numbers, Op, Var};
use crate::imp::Instr;
use crate::imp::syntax::{ahead, behind};

/// A run that makes a wider number is left unfinished.
const MAX_BITS: u64 = 700;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Ending {
    Halted,
    Stuck,
    Unfinished,
}

/// A position on the tape. That of a constant is 0, and those of the inputs come next.
type Source = u32;
const CONSTANT: Source = 0;

/// A place where behaviour changes with a sign: a comparison, a subtraction that may stop at 0, or
/// an operand of a division.
pub(super) struct Decision {
    pub(super) site: u32,
    pub(super) gap: Num,
    /// Whether it jumped, if it is a comparison.
    pub(super) jumped: Option<bool>,
    /// The gap is the first of these less the second.
    sources: [Source; 2],
}

impl Decision {
    /// The gap, with all that is beyond 1 on either side counted as 2.
    pub(super) fn class(&self) -> i64 {
        class(&self.gap)
    }

    pub(super) fn depends_on_inputs(&self) -> bool {
        self.sources != [CONSTANT; 2]
    }
}

fn class(gap: &Num) -> i64 {
    gap.to_i64().unwrap_or(if gap.is_negative() { -2 } else { 2 }).clamp(-2, 2)
}

pub(super) struct QuickRun {
    pub(super) ending: Ending,
    pub(super) steps: u64,
    /// The last value of each input variable.
    pub(super) results: Vec<Num>,
    /// In order, the first of each class at each site.
    pub(super) decisions: Vec<Decision>,
    /// For each site, the classes that it has had, a bit each.
    classes: Vec<u8>,
    /// For each value, its operands and its slope in each.
    tape: Vec<[(Source, f64); 2]>,
}

/// Code that is ready to be run from many states.
pub(super) struct QuickRunner<'a> {
    code: &'a [Instr],
    numbers: Numbers,
    /// For each position, the index of the variable that its instruction names. Inputs come first.
    cells: Vec<usize>,
    cell_count: usize,
}

type Value = (Num, Source);

impl<'a> QuickRunner<'a> {
    pub(super) fn new(code: &'a [Instr], inputs: &[Var], numbers: Numbers) -> QuickRunner<'a> {
        let mut numbering = Numbering::with_capacity(2 * inputs.len());
        inputs.iter().for_each(|var| _ = numbering.add(*var));
        let cells = code.iter().map(|it| it.variable().map_or(0, |x| numbering.add(x))).collect();
        QuickRunner { code, numbers, cells, cell_count: numbering.variables().len() }
    }

    /// Any variable that is not an input starts at 0.
    pub(super) fn run(&self, inputs: &[Num], fuel: u64) -> QuickRun {
        let mut run = QuickRun {
            ending: Ending::Unfinished,
            steps: 0,
            results: Vec::new(),
            decisions: Vec::with_capacity(32),
            classes: vec![0; 2 * self.code.len()],
            tape: Vec::with_capacity(256),
        };
        run.tape.resize(1 + inputs.len(), [(CONSTANT, 0.0); 2]);
        let mut cells = Vec::from_iter(inputs.iter().cloned().zip(1..));
        cells.resize(self.cell_count, (Num::ZERO, CONSTANT));
        run.ending = self.execute(&mut run, &mut cells, fuel).unwrap_or(Ending::Stuck);
        run.results = cells.into_iter().take(inputs.len()).map(|(n, _)| n).collect();
        run
    }

    /// `None` is being stuck.
    fn execute(&self, run: &mut QuickRun, cells: &mut [Value], fuel: u64) -> Option<Ending> {
        let (mut pc, mut stack) = (0, Vec::<Value>::with_capacity(8));
        while run.steps < fuel {
            run.steps += 1;
            let (instruction, site, mut offset) = (self.code.get(pc)?, 2 * pc as u32, 0);
            match instruction {
                Instr::Const(n) => stack.push((n.clone(), CONSTANT)),
                Instr::Var(_) => stack.push(cells[self.cells[pc]].clone()),
                Instr::SetVar(_) => cells[self.cells[pc]] = stack.pop()?,
                Instr::Op(op) => {
                    let (right, left) = (stack.pop()?, stack.last_mut()?);
                    *left = run.apply((self.numbers, *op), site, left, &right)?;
                    if left.0.to_i64().is_none() && left.0.bits() > MAX_BITS {
                        break;
                    }
                }
                Instr::BranchForward(k) => offset = *k,
                Instr::BranchBackward(k) => {
                    pc = behind(pc, *k)?;
                    continue;
                }
                Instr::Beq(k) | Instr::Bne(k) | Instr::Ble(k) | Instr::Bgt(k) => {
                    let (right, left) = (stack.pop()?, stack.pop()?);
                    let gap = &right.0 - &left.0;
                    let jumps = match instruction {
                        Instr::Beq(_) => gap.is_zero(),
                        Instr::Bne(_) => !gap.is_zero(),
                        Instr::Ble(_) => !gap.is_negative(),
                        _ => gap.is_negative(),
                    };
                    run.decide(site, gap, [right.1, left.1], Some(jumps));
                    offset = if jumps { *k } else { 0 };
                }
                Instr::Halt => return stack.is_empty().then_some(Ending::Halted),
            }
            pc = ahead(pc, offset);
        }
        Some(Ending::Unfinished)
    }
}

impl QuickRun {
    #[inline]
    fn decide(&mut self, site: u32, gap: Num, sources: [Source; 2], jumped: Option<bool>) {
        let (seen, bit) = (&mut self.classes[site as usize], 1 << (class(&gap) + 2));
        if *seen & bit == 0 {
            *seen |= bit;
            self.decisions.push(Decision { site, gap, jumped, sources });
        }
    }

    #[inline]
    fn apply(
        &mut self,
        (numbers, op): (Numbers, Op),
        site: u32,
        (left, from_left): &Value,
        (right, from_right): &Value,
    ) -> Option<Value> {
        let sources = [*from_left, *from_right];
        let words = left.to_i64().zip(right.to_i64());
        let word = words.and_then(|(left, right)| numbers.apply_to_words(op, left, right));
        let result = || word.map(Num::from).or_else(|| numbers.apply(op, left, right));
        if sources == [CONSTANT; 2] {
            return Some((result()?, CONSTANT));
        } else if op == Op::Sub && numbers == Numbers::Nat {
            self.decide(site, left - right, sources, None);
        } else if op.divides() {
            self.decide(site, left.clone(), [*from_left, CONSTANT], None);
            if *from_right != CONSTANT {
                self.decide(site + 1, right.clone(), [*from_right, CONSTANT], None);
            } else if !right.is_zero() {
                // A quotient is nearest to being wrong at the greatest remainder.
                let gap = &(&left.remainder(right) + &Num::ONE) - &right.abs();
                self.decide(site + 1, gap, [*from_left, CONSTANT], None);
            }
        }
        let result = result()?;
        // A difference that stops at 0 keeps its slopes, since they show the way out of there.
        let slopes = match op {
            Op::Add => [1.0, 1.0],
            Op::Sub => [1.0, -1.0],
            Op::Mul => [right.to_f64(), left.to_f64()],
            Op::Div => [1.0 / right.to_f64(), 0.0],
            Op::Mod => [1.0, 0.0],
        };
        self.tape.push([(sources[0], slopes[0]), (sources[1], slopes[1])]);
        Some((result, self.tape.len() as Source - 1))
    }

    /// If it did not halt, marks the inputs that its last decision depended on.
    pub(super) fn blame(&self, inputs: &mut [bool]) {
        let last = self.decisions.last().filter(|_| self.ending != Ending::Halted);
        let slopes = last.map(|decision| self.slopes(decision)).unwrap_or_default();
        inputs.iter_mut().zip(slopes).for_each(|(mark, slope)| *mark |= slope != 0.0);
    }

    /// How far the gap moves when each input grows by 1.
    pub(super) fn slopes(&self, decision: &Decision) -> Vec<f64> {
        let ([plus, minus], inputs) = (decision.sources.map(|it| it as usize), self.results.len());
        let mut slopes = vec![0.0; 1 + plus.max(minus).max(inputs)];
        slopes[plus] += 1.0;
        slopes[minus] -= 1.0;
        for value in (1 + inputs..slopes.len()).rev() {
            for (operand, slope) in self.tape[value] {
                slopes[operand as usize] += slope * slopes[value];
            }
        }
        slopes[1..=inputs].to_vec()
    }

    /// The positions of the decisions at comparisons that an input might turn, and that never turned.
    pub(super) fn one_way_comparisons(&self) -> Vec<usize> {
        let has_turned = |one: &Decision| {
            self.decisions.iter().any(|other| other.site == one.site && other.jumped != one.jumped)
        };
        let is_open =
            |it: &Decision| it.jumped.is_some() && it.depends_on_inputs() && !has_turned(it);
        (0..self.decisions.len()).filter(|at| is_open(&self.decisions[*at])).collect()
    }

    /// How many of the comparisons' outcomes it had, where each comparison has two.
    pub(super) fn branches_taken(&self) -> usize {
        let outcomes = self.decisions.iter().filter_map(|it| Some((it.site, it.jumped?)));
        let mut taken = Vec::from_iter(outcomes);
        taken.sort_unstable();
        taken.dedup();
        taken.len()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::{Budget, Outcome};
    use crate::imp::{Case, compile, parse};
    use crate::languages::interface::{Dice, Generator, Testable};

    #[test]
    fn a_comparison_has_its_gap_and_its_slopes() {
        let code = compile(&parse("Z := X + 2; if Z <= 3 * Y then skip else skip end").unwrap());
        let runner = QuickRunner::new(&code, &["X", "Y"].map(Var::new), Numbers::Int);
        let run = runner.run(&[5, 1].map(Num::from), 100);
        assert_eq!(run.decisions[0].gap, Num::from(-4));
        assert_eq!(run.slopes(&run.decisions[0]), [-1.0, 3.0]);
    }

    #[test]
    fn a_quick_run_that_ends_does_so_as_the_machine_does() {
        let mut compared = 0;
        for index in 0..500 {
            let case = Case::generate(&mut Dice::new(4, index), &Generator::full());
            let (code, variables) = (compile(&case.program), Vec::from_iter(case.variables()));
            let inputs = Vec::from_iter(variables.iter().map(|var| case.state.get(*var).clone()));
            let run = QuickRunner::new(&code, &variables, case.numbers).run(&inputs, 5_000);
            match (run.ending, code.run(&case.state, case.numbers, Budget::fuel(5_000))) {
                (Ending::Halted, Outcome::Terminates(last)) => {
                    assert_eq!(last, variables.into_iter().zip(run.results).collect());
                    compared += 1;
                }
                (Ending::Stuck, Outcome::Stuck(_)) | (Ending::Unfinished, _) => {}
                mismatch => panic!("{mismatch:?} on {case}"),
            }
        }
        assert!(compared > 350);
    }
}
