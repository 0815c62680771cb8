//! Generating loops: those that end, those that do not, and those drawn blindly.

use super::builder::{BOUNDS, COUNTERS, ProgramBuilder, STAGES};
use super::expressions::literal;
use super::statements::copy;
use crate::base::{Num, Op, Var};
use crate::imp::{Aexp, Bexp, Com};

/// `var := var op operand`
fn update(var: Var, op: Op, operand: impl Into<Num>) -> Com {
    Com::Assign(var, Aexp::op(op, Aexp::Var(var), literal(operand)))
}

fn set(var: Var, value: impl Into<Num>) -> Com {
    Com::Assign(var, literal(value))
}

/// The part of a loop that decides how long it runs.
struct Control {
    before: Vec<Com>,
    test: Bexp,
    each_round: Vec<Com>,
    /// What the rest of the body must leave alone.
    reserved: Vec<Var>,
}

impl Control {
    /// `i := first` before the loop, and `i := i op step` in each round.
    fn counting(i: Var, first: Num, test: Bexp, op: Op, step: Num) -> Control {
        let (before, each_round) = (vec![set(i, first)], vec![update(i, op, step)]);
        Control { before, test, each_round, reserved: vec![i] }
    }
}

/// Writes the rest of a loop's body.
type Body<'b, B> = &'b dyn Fn(&mut B) -> Vec<Com>;

impl ProgramBuilder<'_, '_> {
    fn counter(&self) -> Var {
        COUNTERS[self.loop_depth.min(COUNTERS.len() - 1)]
    }

    fn assemble(&mut self, control: Control, body: Body<'_, Self>) -> Vec<Com> {
        let Control { mut before, test, each_round, reserved } = control;
        let outer = self.reserved.len();
        self.reserved.extend(reserved);
        self.loop_depth += 1;
        let mut body = body(self);
        self.loop_depth -= 1;
        self.reserved.truncate(outer);
        let at = if self.dice.percent(70) { body.len() } else { self.dice.within(0..=body.len()) };
        body.splice(at..at, each_round);
        before.push(Com::While(test, Com::sequence(body)));
        before
    }

    /// A loop of a few rounds, with its initialisation.
    pub(super) fn ending_loop(&mut self, body: Body<'_, Self>) -> Vec<Com> {
        let rounds = self.dice.pick(&[0, 1, 2, 2, 2, 3, 3, 3, 3, 4, 4, 5]);
        let mut control = match self.dice.below(12) {
            0..=2 => self.count_up(rounds),
            3..=5 => self.count_down(rounds),
            6 | 7 => self.driven_by_input(),
            8 => self.count_up_to_variable(),
            9 => self.flag_set_late(),
            10 => self.doubling(),
            _ => self.gcd(),
        };
        control.test = self.disguised(control.test);
        self.assemble(control, body)
    }

    /// `n`, or less if the width calls for it. `most` is given the greatest integer.
    fn at_most(&self, n: Num, most: impl FnOnce(&Num) -> Num) -> Num {
        self.bounds.greatest().map_or(n.clone(), |greatest| n.min(most(&greatest).max(Num::ZERO)))
    }

    /// It may start just below the swarm's boundary, and so count across it.
    fn count_up(&mut self, rounds: i64) -> Control {
        let i = self.counter();
        let first = match &self.swarm.boundary {
            Some(boundary) if self.dice.percent(30) => boundary - &Num::from(2),
            _ => Num::ONE,
        };
        let first = self.at_most(first, |greatest| greatest - &Num::from(rounds));
        let (counter, end) = (Aexp::Var(i), &first + &Num::from(rounds));
        let test = match self.dice.below(4) {
            0 => Bexp::Eq(counter, literal(end)).negated(),
            1 => Bexp::Le(literal(end), counter).negated(),
            _ => Bexp::Le(counter, literal(&end - &Num::ONE)),
        };
        Control::counting(i, first, test, Op::Add, Num::ONE)
    }

    fn count_down(&mut self, rounds: i64) -> Control {
        if self.bounds.lacks("sub") {
            return self.count_up(rounds);
        }
        let i = self.counter();
        let test = match self.dice.below(4) {
            0 => Bexp::Eq(Aexp::Var(i), literal(0)).negated(),
            1 => Bexp::Le(Aexp::Var(i), literal(0)).negated(),
            _ => Bexp::Le(literal(1), Aexp::Var(i)),
        };
        Control::counting(i, rounds.into(), test, Op::Sub, Num::ONE)
    }

    fn driven_by_input(&mut self) -> Control {
        let n = self.dice.pick(&BOUNDS);
        if self.reserved.contains(&n) {
            return self.count_down(2);
        }
        let (input, is_positive) = (Aexp::Var(n), Bexp::Le(literal(1), Aexp::Var(n)));
        let (test, step) = match self.dice.below(6) {
            0 if self.swarm.extensions => (is_positive, update(n, Op::Div, 2)),
            1 => (Bexp::Eq(input, literal(0)).negated(), update(n, Op::Sub, 1)),
            2 | 3 => (Bexp::Le(input, literal(self.dice.number(2..=7))), update(n, Op::Add, 1)),
            _ => (is_positive, update(n, Op::Sub, 1)),
        };
        Control { before: vec![], test, each_round: vec![step], reserved: vec![n] }
    }

    fn count_up_to_variable(&mut self) -> Control {
        let (i, n) = (self.counter(), self.dice.pick(&BOUNDS));
        let test = Bexp::Le(Aexp::Var(i), Aexp::Var(n));
        Control { reserved: vec![i, n], ..Control::counting(i, Num::ZERO, test, Op::Add, Num::ONE) }
    }

    /// The test reads what the round before last wrote, so liveness must cross the back edge.
    fn flag_set_late(&mut self) -> Control {
        let (flag, next) = (self.counter(), self.target());
        Control {
            before: vec![set(flag, 0), set(next, 0)],
            test: Bexp::Eq(Aexp::Var(flag), literal(0)),
            each_round: vec![copy(flag, next), set(next, 1)],
            reserved: vec![flag, next],
        }
    }

    fn doubling(&mut self) -> Control {
        let (i, is_outermost) = (self.counter(), self.loop_depth == 0);
        let (limit, factor) = match &self.swarm.boundary {
            Some(boundary) if is_outermost => {
                (boundary.clone(), Num::power_of_two(boundary.bits() as usize / 5 + 1))
            }
            _ => (self.dice.number(2..=20), self.dice.number(2..=3)),
        };
        let limit = self.at_most(limit, |greatest| greatest.quotient(&factor));
        let test = Bexp::Le(Aexp::Var(i), literal(limit));
        Control::counting(i, Num::ONE, test, Op::Mul, factor)
    }

    fn gcd(&mut self) -> Control {
        let (a, b) = (self.counter(), self.target());
        let subtract = |x, y| Com::Assign(x, Aexp::op(Op::Sub, Aexp::Var(x), Aexp::Var(y))).into();
        let step = Com::If(Bexp::Le(Aexp::Var(a), Aexp::Var(b)), subtract(b, a), subtract(a, b));
        Control {
            before: vec![set(a, self.dice.number(1..=9)), set(b, self.dice.number(1..=9))],
            test: Bexp::Eq(Aexp::Var(a), Aexp::Var(b)).negated(),
            each_round: vec![step],
            reserved: vec![a, b],
        }
    }

    /// Loops this deep, one directly inside another.
    pub(super) fn nest(&mut self, depth: usize) -> Vec<Com> {
        if depth == 0 {
            return self.block(0, 2);
        }
        let rounds = self.dice.pick(&[2, 2, 3]);
        let control =
            if self.dice.percent(50) { self.count_up(rounds) } else { self.count_down(rounds) };
        self.assemble(control, &|builder| {
            let mut body = builder.statements(0..=1, 0);
            let at = builder.dice.within(0..=body.len());
            body.splice(at..at, builder.nest(depth - 1));
            body
        })
    }

    /// Hundreds or thousands of rounds, which an impatient implementation takes for divergence.
    pub(super) fn long_run(&mut self) -> Vec<Com> {
        let rounds = self.dice.weighted(&[(10, 130), (10, 260), (6, 1030), (1, 4100), (1, 10_100)]);
        let rounds = self.at_most(rounds.into(), |it| it - &Num::ONE).to_i64().unwrap_or(rounds);
        let control =
            if self.dice.percent(50) { self.count_up(rounds) } else { self.count_down(rounds) };
        self.assemble(control, &|builder| {
            let sum = builder.target();
            let adds = builder.dice.percent(70).then(|| update(sum, Op::Add, builder.natural()));
            adds.into_iter().collect()
        })
    }

    /// A value that moves along a chain of copies, one stage a round.
    pub(super) fn chain(&mut self) -> Vec<Com> {
        let stages = &STAGES[..self.dice.pick(&[2, 2, 3, 3, 4, 5, 6, 8, 12])];
        let control = self.count_down(stages.len() as i64 + 1);
        let mut statements = self.assemble(control, &|builder| {
            let mut body: Vec<Com> = stages.windows(2).map(|pair| copy(pair[0], pair[1])).collect();
            let fed = if builder.dice.percent(50) {
                Aexp::Var(builder.counter_in_use())
            } else {
                builder.tree(1)
            };
            body.push(Com::Assign(stages[stages.len() - 1], fed));
            body
        });
        statements.push(copy(self.target(), stages[0]));
        statements
    }

    fn counter_in_use(&self) -> Var {
        COUNTERS[self.loop_depth - 1]
    }

    /// A random test and a random body: it may end, diverge, or be beyond deciding.
    pub(super) fn blind_loop(&mut self, depth: usize) -> Com {
        let test = self.test();
        self.loop_depth += 1;
        let body = if self.dice.percent(10) { Vec::new() } else { self.block(depth, 3) };
        self.loop_depth -= 1;
        Com::While(test, Com::sequence(body))
    }

    /// An endless loop: by itself, in a branch, or in a late round of another loop.
    pub(super) fn divergence(&mut self) -> Vec<Com> {
        let guarded = |builder: &mut Self, test: Bexp| {
            let endless = Com::sequence(builder.endless_loop());
            let other = Com::sequence(builder.statements(0..=1, 0));
            match builder.dice.percent(50) {
                true => vec![Com::If(test, endless, other)],
                false => vec![Com::If(test.negated(), other, endless)],
            }
        };
        match self.dice.below(10) {
            0 | 1 => {
                let test = self.test();
                guarded(self, test)
            }
            2 => {
                let (control, last_round) =
                    (self.count_down(3), Bexp::Eq(Aexp::Var(self.counter()), literal(1)));
                self.assemble(control, &|builder| guarded(builder, last_round.clone()))
            }
            _ => self.endless_loop(),
        }
    }

    fn endless_loop(&mut self) -> Vec<Com> {
        let (i, x) = (self.counter(), self.target());
        let (counter, other) = (Aexp::Var(i), Aexp::Var(x));
        let is_positive = Bexp::Le(literal(1), counter.clone());
        // Within a width, only a loop that cycles can go on for ever.
        let greatest = self.bounds.greatest();
        let form = match greatest {
            Some(_) => self.dice.pick(&[0, 1, 2, 8, 8, 10, 10, 11]),
            None => self.dice.below(10),
        };
        let (before, test, each_round) = match form {
            0 => (vec![], Bexp::Bool(true), vec![]),
            1 => (vec![], Bexp::Le(other.clone(), other), vec![]),
            2 => (vec![], is_positive, vec![]),
            3 => (vec![], is_positive, vec![update(i, Op::Add, self.natural())]),
            4 => (vec![], is_positive, vec![update(i, Op::Mul, self.dice.number(2..=3))]),
            5 => {
                let square = Aexp::op(Op::Mul, counter.clone(), counter);
                (vec![], is_positive, vec![Com::Assign(i, square)])
            }
            // Two variables grow, and one stays ahead.
            6 => {
                let steps =
                    vec![update(i, Op::Add, 1), update(x, Op::Add, self.dice.number(1..=3))];
                (vec![copy(x, i)], Bexp::Le(counter, other), steps)
            }
            // It steps over its goal.
            7 => {
                let goal = literal(&(&self.natural() * &Num::from(2)) + &Num::ONE);
                (vec![set(i, 0)], Bexp::Eq(counter, goal).negated(), vec![update(i, Op::Add, 2)])
            }
            // It counts up to the greatest integer, and starts again just below.
            10 => {
                let greatest = greatest.unwrap_or_default();
                let restart = set(i, &greatest - &self.dice.number(1..=4));
                let has_room = Bexp::Le(counter, literal(&greatest - &Num::ONE));
                let step = Com::If(has_room, update(i, Op::Add, 1).into(), restart.clone().into());
                (vec![restart], is_positive, vec![step])
            }
            // It swings between two values.
            11 => {
                let swing = Aexp::op(Op::Sub, literal(self.dice.number(6..=9)), counter);
                (vec![], is_positive, vec![Com::Assign(i, swing)])
            }
            // It counts down for a while, and then sticks or starts again.
            _ => {
                let at_the_end = if self.dice.percent(50) { Com::Skip } else { set(i, 4) };
                let step = Com::If(
                    Bexp::Le(literal(2), counter),
                    update(i, Op::Sub, 1).into(),
                    at_the_end.into(),
                );
                (vec![], is_positive, vec![step])
            }
        };
        let test = if self.dice.percent(50) { self.disguised(test) } else { test };
        self.assemble(Control { before, test, each_round, reserved: vec![i, x] }, &|builder| {
            builder.statements(0..=2, 1)
        })
    }
}
