//! Generating loops that are meant to end.

use std::ops::RangeInclusive;

use super::builder::{ProgramBuilder, branch, copy, literal, set, update};
use super::names::{BOUNDS, COUNTERS};
use crate::base::{Num, Numbers, Op, Var};
use crate::imp::{Aexp, Bexp, Com};

/// The part of a loop that decides how long it runs.
#[derive(Clone)]
pub(super) struct Control {
    pub(super) before: Vec<Com>,
    pub(super) test: Bexp,
    pub(super) each_round: Vec<Com>,
    /// What the rest of the body must leave alone. The counter is first.
    pub(super) reserved: Vec<Var>,
    /// The values that the counter is meant to take, roughly.
    pub(super) values: RangeInclusive<i64>,
}

impl Control {
    pub(super) fn new(
        before: Vec<Com>,
        test: Bexp,
        each_round: Vec<Com>,
        reserved: Vec<Var>,
    ) -> Self {
        Control { before, test, each_round, reserved, values: 0..=5 }
    }
}

/// Writes the rest of a loop's body.
pub(super) type Body<'b, B> = &'b dyn Fn(&mut B) -> Vec<Com>;

impl ProgramBuilder<'_, '_> {
    /// One that no enclosing loop has. If variables are plentiful, no earlier loop has it either.
    pub(super) fn new_counter(&mut self) -> Var {
        let first = if self.swarm.newcomer == 0 { 0 } else { self.taken.counters % COUNTERS.len() };
        self.taken.counters += 1;
        let mut names = COUNTERS[first..].iter().chain(COUNTERS.iter()).copied();
        names.find(|var| !self.reserved.contains(var)).unwrap_or(COUNTERS[0])
    }

    pub(super) fn new_bound(&mut self) -> Var {
        self.taken.bounds += 1;
        BOUNDS[(self.taken.bounds - 1) % if self.swarm.newcomer == 0 { 1 } else { BOUNDS.len() }]
    }

    pub(super) fn assemble(&mut self, control: Control, body: Body<'_, Self>) -> Vec<Com> {
        let Control { mut before, test, each_round, reserved, values } = control;
        let outer = self.reserved.len();
        self.counters.push((reserved[0], values));
        self.reserved.extend(reserved);
        self.memory.tests.push(test.clone());
        self.loop_depth += 1;
        let mut body = body(self);
        self.loop_depth -= 1;
        self.reserved.truncate(outer);
        self.memory.unread.extend(self.counters.pop().map(|(counter, _)| counter));
        let at = if self.dice.percent(70) { body.len() } else { self.dice.within(0..=body.len()) };
        body.splice(at..at, each_round);
        before.push(Com::While(test, Com::sequence(body)));
        before
    }

    /// A loop with its initialisation.
    pub(super) fn ending_loop(&mut self, body: Body<'_, Self>) -> Vec<Com> {
        let mut control = self.control();
        control.test = self.disguised(control.test);
        self.assemble(control, body)
    }

    pub(super) fn control(&mut self) -> Control {
        match self.dice.below(150) {
            0..7 => self.flag_set_late(),
            7..14 => self.doubling(),
            14..18 if self.swarm.extensions => self.halving(),
            18..22 => self.gcd(),
            _ => {
                let rounds = self.rounds();
                self.counted(rounds)
            }
        }
    }

    /// Every small count, and those round the powers of two at which unrolling stops.
    fn rounds(&mut self) -> i64 {
        match self.dice.below(if self.loop_depth == 0 && self.is_rehearsed { 100 } else { 60 }) {
            0..60 => self.dice.pick(&[0, 1, 2, 2, 2, 3, 3, 3, 4, 4, 5]),
            60..80 => self.dice.within(6..=12) as i64,
            80..94 => self.dice.pick(&[8, 16, 16, 32, 32, 64]) + self.dice.pick(&[-1, 0, 0, 1]),
            _ => self.dice.pick(&[13, 14, 18, 20, 21, 24, 25, 40, 100]),
        }
    }

    /// `n`, or less if the width calls for it. `most` is given the greatest integer.
    pub(super) fn at_most(&self, n: Num, most: impl FnOnce(&Num) -> Num) -> Num {
        self.bounds.greatest().map_or(n.clone(), |greatest| n.min(most(&greatest).max(Num::ZERO)))
    }

    /// A counter that goes up or down by some stride, between two numbers or inputs.
    pub(super) fn counted(&mut self, rounds: i64) -> Control {
        let (i, goes_up) = (self.new_counter(), self.bounds.lacks("sub") || self.dice.percent(68));
        let stride = match self.dice.below(if rounds > 100 { 1 } else { 20 }) {
            0..11 => 1,
            11..18 => self.dice.pick(&[2, 2, 2, 3, 3, 4]),
            _ => self.dice.pick(&[5, 5, 6, 7, 8, 8, 10, 16]),
        };
        // A test for equality is stepped over unless the stride divides the distance.
        let form = self.dice.below(11);
        let may_overshoot = form >= 2 || self.is_rehearsed && self.dice.percent(15);
        let slack = if may_overshoot { self.dice.below(stride as usize) as i64 } else { 0 };
        let distance = match rounds {
            0 if may_overshoot => -self.dice.pick(&[0, 0, 1, 3]),
            _ => (rounds * stride - slack).max(0),
        };
        let low = self.low_end(goes_up, distance + 2 * stride, -distance);
        let high = &low + &Num::from(distance);
        let values = match (low.to_i64(), high.to_i64()) {
            (Some(low), Some(high)) => low..=high.max(low),
            _ => 0..=5,
        };
        let (first, stop) = if goes_up { (low, high) } else { (high, low) };

        // The loop runs while the counter has not reached `stop`.
        let last = &stop - &Num::from(if goes_up { 1 } else { -1 });
        let is_inclusive = form >= 5 && self.swarm.numbers.contains(&last);
        let mut control = Control::new(Vec::new(), Bexp::Bool(true), Vec::new(), vec![i]);
        let bound = self.quantity(if is_inclusive { last } else { stop }, 45, &mut control);
        let (counter, op) = (Aexp::Var(i), if goes_up { Op::Add } else { Op::Sub });
        let in_order = |a, b| if goes_up { Bexp::Le(a, b) } else { Bexp::Le(b, a) };
        control.test = match form {
            0 | 1 => Bexp::Eq(counter.clone(), bound).negated(),
            _ if is_inclusive => in_order(counter.clone(), bound),
            4 if goes_up => Bexp::Le(Aexp::op(Op::Add, counter.clone(), literal(1)), bound),
            _ => in_order(bound, counter.clone()).negated(),
        };
        if self.loop_depth == 0
            && self.is_rehearsed
            && self.dice.percent(if goes_up { 18 } else { 40 })
        {
            self.wishes.push((i, first));
        } else {
            let start = self.quantity(first, 18, &mut control);
            control.before.push(Com::Assign(i, start));
        }
        let step = self.quantity(stride.into(), 6, &mut control);
        let (left, right) = self.maybe_swapped(if goes_up { 6 } else { 0 }, counter, step);
        let each_round = vec![Com::Assign(i, Aexp::op(op, left, right))];
        Control { each_round, values, ..control }
    }

    /// The smaller end of a counter's range: at least `least`, and with `room` to spare above it.
    /// It may lie just below the swarm's boundary, so that the counter goes across that.
    fn low_end(&mut self, goes_up: bool, room: i64, least: i64) -> Num {
        let low = match (&self.swarm.boundary, self.dice.below(20)) {
            (Some(boundary), 0..5) => boundary - &Num::from(2),
            (_, 5..7) if self.swarm.numbers == Numbers::Int => return self.dice.number(-4..=-1),
            (_, 7..11) => self.dice.number(2..=10),
            (_, 11..15) if goes_up => Num::ONE,
            _ => Num::ZERO,
        };
        self.at_most(low, |greatest| greatest - &Num::from(room)).max(least.into())
    }

    /// The number itself, or with this chance, something that an optimiser does not know to be it.
    fn quantity(&mut self, n: Num, chance: usize, control: &mut Control) -> Aexp {
        if !self.is_rehearsed || !self.dice.percent(chance) {
            return self.written(n);
        } else if let Some((outer, _)) = self.dice.recent(&self.counters)
            && self.dice.percent(50)
        {
            return Aexp::Var(outer);
        }
        let var = self.new_bound();
        control.reserved.push(var);
        let (value, expression) = match self.dice.below(12) {
            0 => (&n + &Num::ONE, Aexp::op(Op::Sub, Aexp::Var(var), literal(1))),
            1 => ((&n - &Num::ONE).abs(), self.with_operand(Aexp::Var(var), |_| literal(2))),
            _ => (n, Aexp::Var(var)),
        };
        if self.dice.percent(10) {
            control.before.push(Com::Assign(var, self.written(value)));
        } else {
            self.wishes.push((var, value));
        }
        expression
    }

    /// The test reads what an earlier round wrote, so an analysis must go round more than once.
    pub(super) fn flag_set_late(&mut self) -> Control {
        let stages =
            Vec::from_iter((0..self.dice.pick(&[2, 2, 3, 3, 4, 5])).map(|_| self.new_counter()));
        let mut each_round = Vec::from_iter(stages.windows(2).map(|pair| copy(pair[0], pair[1])));
        each_round.push(set(stages[stages.len() - 1], 1));
        let before = stages.iter().map(|stage| set(*stage, 0)).collect();
        Control::new(before, Bexp::Eq(Aexp::Var(stages[0]), literal(0)), each_round, stages)
    }

    fn doubling(&mut self) -> Control {
        let (i, is_outermost) = (self.new_counter(), self.loop_depth == 0);
        let (limit, factor) = match &self.swarm.boundary {
            Some(boundary) if is_outermost => {
                (boundary.clone(), Num::power_of_two(boundary.bits() as usize / 5 + 1))
            }
            _ => (self.dice.number(2..=20), self.dice.number(2..=3)),
        };
        let limit = self.at_most(limit, |greatest| greatest.quotient(&factor));
        let test = Bexp::Le(Aexp::Var(i), literal(limit));
        Control::new(vec![set(i, 1)], test, vec![update(i, Op::Mul, factor)], vec![i])
    }

    fn halving(&mut self) -> Control {
        let (i, divisor) = (self.new_counter(), self.dice.pick(&[2, 2, 3, 10]));
        let test = Bexp::Le(literal(1), Aexp::Var(i));
        Control::new(Vec::new(), test, vec![update(i, Op::Div, divisor)], vec![i])
    }

    fn gcd(&mut self) -> Control {
        let (a, b) = (self.new_counter(), self.target());
        let subtract = |x, y| vec![Com::Assign(x, Aexp::op(Op::Sub, Aexp::Var(x), Aexp::Var(y)))];
        let step = branch(Bexp::Le(Aexp::Var(a), Aexp::Var(b)), subtract(b, a), subtract(a, b));
        let before = vec![set(a, self.dice.number(1..=9)), set(b, self.dice.number(1..=9))];
        Control::new(before, Bexp::Eq(Aexp::Var(a), Aexp::Var(b)).negated(), vec![step], vec![a, b])
    }

    /// A random test and a random body: it may end, diverge, or be beyond deciding.
    pub(super) fn blind_loop(&mut self, depth: usize) -> Com {
        let test = self.test();
        self.loop_depth += 1;
        let body = if self.dice.percent(10) { Vec::new() } else { self.block(depth, 3) };
        self.loop_depth -= 1;
        Com::While(test, Com::sequence(body))
    }
}
