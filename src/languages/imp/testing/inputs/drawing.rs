//! The states that are tried before any is solved for.

use crate::base::{Num, Numbers, Var};
use crate::imp::{Case, Code, Com, Instr};
use crate::languages::interface::{Bounds, Dice, Trial};

pub(super) const DRAWN_STATES: usize = 27;

/// Widths at and beyond those of machine numbers.
const WIDTHS: [usize; 10] = [15, 16, 31, 32, 53, 63, 64, 64, 80, 130];

/// A natural that fills some machine type, or is too wide for any, and that the bounds allow.
fn wide_number(dice: &mut Dice<'_>, bounds: Option<&Bounds>) -> Num {
    let most = bounds.and_then(Bounds::width).map_or(usize::MAX, |bits| bits as usize - 1);
    let bits = dice.pick(&WIDTHS).min(most);
    let end = Num::power_of_two(bits);
    if dice.percent(30) {
        return (&end - &dice.number(i64::from(bits == most)..=8)).abs();
    }
    let base = Num::from(1 << 16);
    let digits = (0..bits.div_ceil(16)).map(|_| dice.number(0..=0xFFFF));
    digits.fold(Num::ZERO, |number, digit| &(&number * &base) + &digit).residue(&end)
}

pub(super) struct Drawer<'a> {
    trial: &'a Trial<Case>,
    pub(super) own: Vec<Num>,
    /// For each variable, whether a loop's test reads it. A wide value there gives no result.
    times_a_loop: Vec<bool>,
    /// Those of the translation, which has the source's unless it has folded them.
    constants: Vec<Num>,
}

impl<'a> Drawer<'a> {
    pub(super) fn new(trial: &'a Trial<Case>, variables: &[Var], translation: &Code) -> Drawer<'a> {
        let Case { program, state, .. } = &trial.case;
        let mut in_tests = Vec::new();
        for command in program.commands() {
            if let Com::While(test, _) = command {
                test.for_each_variable(&mut |var| in_tests.push(var));
            }
        }
        let constant = |it: &Instr| if let Instr::Const(n) = it { Some(n.clone()) } else { None };
        Drawer {
            trial,
            own: variables.iter().map(|var| state.get(*var).clone()).collect(),
            times_a_loop: variables.iter().map(|var| in_tests.contains(var)).collect(),
            constants: translation.iter().filter_map(constant).chain([Num::ONE]).collect(),
        }
    }

    /// The case's own state, all zeros, small numbers that all differ, and then six kinds by turns.
    ///
    /// A run that is stuck or endless hides the rest of the program, so the `fragile` inputs, which
    /// have had such a result, mostly keep their own values.
    pub(super) fn draw(&self, round: usize, fragile: &[bool], dice: &mut Dice<'_>) -> Vec<Num> {
        let numbers = self.trial.case.numbers;
        let mut value = |(at, own): (usize, &Num)| {
            let magnitude = match (round, round % 6) {
                (0, _) => return own.clone(),
                (1, _) => return Num::ZERO,
                (2, _) => return Num::from(at as i64 + 1),
                _ if fragile[at] && dice.percent(75) => return own.clone(),
                (_, 0) => dice.number(0..=3),
                (_, 1) => dice.number(0..=12),
                (_, 2) if dice.percent(60) => return own.clone(),
                (_, 2) => dice.number(0..=40),
                (_, 3 | 4) if self.times_a_loop[at] => &own.abs() + &dice.number(-1..=2),
                (_, 3) if dice.percent(70) => wide_number(dice, self.trial.inputs.bounds()),
                (_, 4) => &dice.pick(&self.constants) + &dice.number(-1..=1),
                _ => Num::from(dice.constant()),
            };
            let is_negative = numbers == Numbers::Int && dice.percent(30);
            if is_negative { -&magnitude.abs() } else { magnitude.abs() }
        };
        self.own.iter().enumerate().map(&mut value).collect()
    }
}
