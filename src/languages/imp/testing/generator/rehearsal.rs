//! Running each piece as it is written, to choose its inputs and to see that its outcome is known.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::builder::{Memory, ProgramBuilder};
use super::names::{BOUNDS, COUNTERS, RESULTS};
use crate::base::{Budget, Num, Numbers, Outcome, Var};
use crate::imp::testing::quick_run::{Ending, QuickRun, QuickRunner};
use crate::imp::testing::solving::Aim;
use crate::imp::{Case, Com, Engine, compile};

/// About how many nodes a program has before its last piece.
const SIZES: [usize; 5] = [1, 30, 45, 60, 80];
const MAX_PIECES_TRIED: usize = 40;
const MAX_DRAWS: usize = 3;
const MAX_AIMS: usize = 3;
/// In instructions.
const FUEL: u64 = 2_500;
const PROOF_BUDGET: Budget = Budget::fuel(1_000).max_bits(1024);

/// Each variable of the pieces so far, with its value at the start and after the last of them.
type Values = BTreeMap<Var, [Num; 2]>;

impl ProgramBuilder<'_, '_> {
    /// `length` times the usual number of pieces, and whether they end. Only the last may be stuck,
    /// or may be endless if that can be proved.
    pub(super) fn rehearsed(
        &mut self,
        length: usize,
        piece: &dyn Fn(&mut Self) -> Vec<Com>,
    ) -> (Vec<Com>, bool) {
        if length == 0 {
            return (Vec::new(), true);
        }
        self.is_rehearsed = true;
        let room = self.bounds.largest_size().map_or(usize::MAX, |most| most.saturating_sub(30));
        let wanted = (self.dice.pick(&SIZES) * length).min(room).max(1);
        let (mut program, mut size, mut values) = (Vec::new(), 0, Values::new());
        let mut ends = true;
        for _ in 0..MAX_PIECES_TRIED {
            let taken = self.taken;
            let piece = Com::sequence(piece(self));
            let Some(ending) = self.rehearse(&piece, &mut values) else {
                (self.taken, self.memory) = (taken, Memory::default());
                continue;
            };
            size += 1 + piece.size();
            program.extend(piece.statements().cloned());
            ends = ending == Ending::Halted;
            if size >= wanted || !ends {
                break;
            }
        }
        self.wishes = values.into_iter().map(|(var, [first, _])| (var, first)).collect();
        self.is_rehearsed = false;
        self.recast();
        (program, ends)
    }

    /// How the piece ends, if it is to be kept.
    fn rehearse(&mut self, piece: &Arc<Com>, values: &mut Values) -> Option<Ending> {
        let (code, variables) = (compile(piece), Vec::from_iter(piece.variables()));
        let runner = QuickRunner::new(&code, &variables, self.swarm.numbers);
        let (inputs, run) = self.best_inputs(&runner, &variables, values);
        let is_kept = match run.ending {
            Ending::Halted => true,
            Ending::Stuck => self.dice.percent(18),
            Ending::Unfinished if self.bounds.lacks("diverges") || self.dice.percent(88) => false,
            Ending::Unfinished => {
                let state = variables.iter().copied().zip(inputs.clone()).collect();
                let alone = Case::new(piece.clone(), state, self.swarm.numbers);
                Engine::BigStep.run(&alone, PROOF_BUDGET) == Outcome::Diverges
            }
        };
        is_kept.then_some(())?;
        for ((var, input), result) in variables.into_iter().zip(inputs).zip(run.results) {
            values.entry(var).or_insert([input, Num::ZERO])[1] = result;
        }
        Some(run.ending)
    }

    /// Inputs on which it ends, if some are drawn, and then moved so that more tests go both ways.
    fn best_inputs(
        &mut self,
        runner: &QuickRunner<'_>,
        variables: &[Var],
        values: &Values,
    ) -> (Vec<Num>, QuickRun) {
        let given = |var: &Var| values.get(var).map(|[_, now]| now);
        let mut draws = 0;
        let (mut inputs, mut run) = loop {
            let input = |var| given(var).cloned().unwrap_or_else(|| self.input(*var));
            let inputs = Vec::from_iter(variables.iter().map(input));
            let run = runner.run(&inputs, FUEL);
            draws += 1;
            self.wishes.clear();
            match run.ending {
                Ending::Halted => break (inputs, run),
                _ if draws == MAX_DRAWS => return (inputs, run),
                _ => {}
            }
        };
        for _ in 0..MAX_AIMS {
            let Some(position) = self.dice.recent(&run.one_way_comparisons()) else { break };
            let mut aim = Aim::new(&run, position, self.dice.pick(&[-2, -1, 0, 0, 1, 2]));
            let moved = aim.next(&inputs, &run, self.swarm.numbers, self.dice);
            let is_free = |(var, n): (&Var, &Num)| given(var).is_none_or(|given| given == n);
            if let Some(moved) = moved.filter(|moved| variables.iter().zip(moved).all(is_free)) {
                let other = runner.run(&moved, FUEL);
                if other.ending == Ending::Halted && other.branches_taken() > run.branches_taken() {
                    (inputs, run) = (moved, other);
                }
            }
        }
        (inputs, run)
    }

    /// The program in a state that has each value that was wished for.
    pub(super) fn case(&mut self, program: Arc<Com>) -> Case {
        let state = program.variables().into_iter().map(|var| (var, self.input(var))).collect();
        Case { live: self.live(&program), program, state, numbers: self.swarm.numbers }
    }

    fn input(&mut self, var: Var) -> Num {
        let lowest = if self.swarm.numbers == Numbers::Int { -1 } else { 0 };
        match self.wishes.iter().find(|(wished, _)| *wished == var) {
            Some((_, value)) if self.swarm.numbers.contains(value) => value.clone(),
            _ if RESULTS.contains(&var) => Num::ZERO,
            _ if COUNTERS.contains(&var) || BOUNDS.contains(&var) => self.dice.number(lowest..=8),
            _ => self.value(),
        }
    }
}
