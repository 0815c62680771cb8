//! What the parts of the generator share: the swarm, and the program being written.

use std::ops::RangeInclusive;

use super::names::{AWKWARD, RESULTS, VARIABLES};
use crate::base::{Num, Numbers, Op, Var};
use crate::imp::{Aexp, Bexp, Case, Com};
use crate::languages::interface::{Bounds, Dice, Generator};

/// With fewer variables than this to be had, the pieces of a program all share theirs.
const AMPLE_VARIABLES: usize = 20;

/// The features of one program.
pub(super) struct Swarm {
    pub(super) numbers: Numbers,
    pub(super) extensions: bool,
    pub(super) unconstrained: bool,
    /// How many times the usual number of pieces it has.
    pub(super) length: usize,
    /// The names that it may use, and how many of them it starts with.
    pub(super) names: &'static [Var],
    pub(super) variables: usize,
    /// A power of two that many of its numbers lie next to.
    pub(super) boundary: Option<Num>,
    pub(super) operators: [(usize, Op); 5],
    /// How likely each of these is, in percent. A newcomer is a variable that no earlier piece has.
    pub(super) newcomer: usize,
    pub(super) miniature: usize,
    pub(super) echo: usize,
    pub(super) test_echo: usize,
    pub(super) wild_divisor: usize,
    pub(super) negation: usize,
    pub(super) conjunction: usize,
    pub(super) copy: usize,
    pub(super) branch: usize,
    pub(super) idiom: usize,
}

impl Swarm {
    pub(super) fn draw(dice: &mut Dice<'_>, generator: &Generator, bounds: &Bounds) -> Swarm {
        let count = dice.pick(&[2, 2, 3, 3, 3, 4, 4, 4, 5, 5, 6, 8, 12, 24]);
        // One variable is left for a loop's counter.
        let most = bounds.max_variables.map_or(usize::MAX, |most| most.max(2) - 1);
        let is_awkward = generator.extensions && bounds.takes_name.is_none() && dice.percent(15);
        let names = if is_awkward { &AWKWARD[dice.below(AWKWARD.len() - 3)..] } else { &VARIABLES };
        let names = &names[..most.min(names.len())];
        let divides = generator.extensions && dice.percent(55);
        let mut weight = |options: &[usize]| dice.pick(options);
        let operators = [
            (weight(&[1, 4, 4]), Op::Add),
            (weight(&[0, 3, 3, 6]), Op::Sub),
            (weight(&[0, 2, 2, 5]), Op::Mul),
            (if divides { weight(&[1, 3, 5]) } else { 0 }, Op::Div),
            (if divides { weight(&[1, 3, 5]) } else { 0 }, Op::Mod),
        ];
        let mut allowed =
            operators.map(|(weight, op)| (if bounds.lacks(op.name()) { 0 } else { weight }, op));
        if allowed.iter().all(|(weight, _)| *weight == 0) {
            allowed = operators;
        }
        let near_a_boundary = if bounds.width().is_some() { 60 } else { 18 };
        Swarm {
            operators: allowed,
            newcomer: if most < AMPLE_VARIABLES { 0 } else { weight(&[60, 85, 100, 100]) },
            miniature: weight(if generator.is_for_translator {
                &[25, 70, 100, 100]
            } else {
                &[0, 0, 40, 80]
            }),
            echo: weight(&[10, 30, 50]),
            test_echo: weight(&[15, 30, 50]),
            wild_divisor: weight(&[5, 20, 40, 70]),
            negation: weight(&[0, 10, 30]),
            conjunction: weight(&[0, 0, 10, 30]),
            copy: weight(&[3, 10, 35]),
            branch: weight(&[10, 20, 20, 40]),
            idiom: weight(&[0, 4, 12]),
            boundary: dice.percent(near_a_boundary).then(|| bounds.boundary(dice)),
            numbers: dice.pick(generator.domains(Case::NUMBERS)),
            extensions: generator.extensions,
            unconstrained: generator.unconstrained,
            length: if generator.is_for_translator { 4 } else { 1 },
            names,
            variables: count.min(names.len()),
        }
    }
}

/// What the current piece has used, for echoing. The latest is last.
#[derive(Default)]
pub(super) struct Memory {
    pub(super) constants: Vec<Num>,
    pub(super) expressions: Vec<Aexp>,
    pub(super) tests: Vec<Bexp>,
    pub(super) statements: Vec<Com>,
    /// The variables whose latest values nothing has read.
    pub(super) unread: Vec<Var>,
}

/// How many names of each kind have been given out.
#[derive(Clone, Copy, Default)]
pub(super) struct Taken {
    pub(super) variables: usize,
    pub(super) counters: usize,
    pub(super) bounds: usize,
    pub(super) results: usize,
}

/// A program being written.
pub(super) struct ProgramBuilder<'a, 'd> {
    pub(super) dice: &'a mut Dice<'d>,
    pub(super) bounds: &'a Bounds,
    pub(super) swarm: Swarm,
    /// The ordinary variables of the current piece.
    pub(super) cast: Vec<Var>,
    pub(super) memory: Memory,
    /// Variables that an enclosing loop relies on, and that its body must leave alone.
    pub(super) reserved: Vec<Var>,
    /// The counters of the enclosing loops, with the values that they are meant to take.
    pub(super) counters: Vec<(Var, RangeInclusive<i64>)>,
    pub(super) loop_depth: usize,
    pub(super) taken: Taken,
    /// The initial values that give loops the rounds that are meant.
    pub(super) wishes: Vec<(Var, Num)>,
    /// Whether it will be run before it is given out, so that it may risk not ending.
    pub(super) is_rehearsed: bool,
}

impl<'a, 'd> ProgramBuilder<'a, 'd> {
    pub(super) fn new(dice: &'a mut Dice<'d>, bounds: &'a Bounds, swarm: Swarm) -> Self {
        ProgramBuilder {
            dice,
            bounds,
            cast: swarm.names[..swarm.variables].to_vec(),
            swarm,
            memory: Memory::default(),
            reserved: Vec::new(),
            counters: Vec::new(),
            loop_depth: 0,
            taken: Taken::default(),
            wishes: Vec::new(),
            is_rehearsed: false,
        }
    }

    /// A variable to read: often the counter of an enclosing loop, or one that was just assigned.
    pub(super) fn source(&mut self) -> Var {
        let special = match self.dice.below(100) {
            0..30 => self.dice.recent(&self.counters).map(|(counter, _)| counter),
            30..35 => self.dice.recent(&self.reserved),
            35..65 => self.dice.recent(&self.memory.unread),
            _ => None,
        };
        let var = special.unwrap_or_else(|| self.dice.pick(&self.cast));
        self.memory.unread.retain(|unread| *unread != var);
        var
    }

    /// A variable to read that is seldom this one, since `X := X` and `X <= X` do nothing.
    pub(super) fn source_besides(&mut self, other: &Aexp) -> Aexp {
        let mut tries =
            (0..if self.dice.percent(8) { 0 } else { 4 }).map(|_| Aexp::Var(self.source()));
        tries.find(|var| var != other).unwrap_or_else(|| Aexp::Var(self.source()))
    }

    /// A variable to overwrite, which seldom holds a value that is still unread.
    pub(super) fn free_target(&mut self) -> Var {
        let tries = [(); 3].map(|()| self.target());
        tries.into_iter().find(|var| !self.memory.unread.contains(var)).unwrap_or(tries[0])
    }

    /// A variable that may be assigned here.
    pub(super) fn target(&mut self) -> Var {
        let (before, from) = self.cast.split_at(self.dice.below(self.cast.len()));
        let mut candidates = from.iter().chain(before).chain(VARIABLES.iter()).copied();
        candidates.find(|var| !self.reserved.contains(var)).unwrap_or(VARIABLES[0])
    }

    pub(super) fn new_result(&mut self) -> Var {
        self.taken.results += 1;
        let spare = if self.swarm.newcomer == 0 {
            self.swarm.names.len().div_ceil(2)
        } else {
            RESULTS.len()
        };
        RESULTS[(self.taken.results - 1) % spare]
    }

    /// An operator of the swarm.
    pub(super) fn operator(&mut self) -> Op {
        self.dice.weighted(&self.swarm.operators)
    }

    /// `n` as the language can write it: as `0 - 1` if it has no negative literals.
    pub(super) fn written(&self, n: Num) -> Aexp {
        match n.is_negative() {
            true if self.swarm.numbers == Numbers::Nat => literal(0),
            true if !self.swarm.extensions => Aexp::op(Op::Sub, literal(0), literal(n.abs())),
            _ => literal(n),
        }
    }

    /// The two, in this order but for the given chance.
    pub(super) fn maybe_swapped<T>(&mut self, chance: usize, first: T, second: T) -> (T, T) {
        if self.dice.percent(chance) { (second, first) } else { (first, second) }
    }
}

pub(super) fn literal(n: impl Into<Num>) -> Aexp {
    Aexp::Num(n.into())
}

pub(super) fn copy(target: Var, source: Var) -> Com {
    Com::Assign(target, Aexp::Var(source))
}

pub(super) fn set(var: Var, value: impl Into<Num>) -> Com {
    Com::Assign(var, literal(value))
}

/// `var := var op operand`
pub(super) fn update(var: Var, op: Op, operand: impl Into<Num>) -> Com {
    Com::Assign(var, Aexp::op(op, Aexp::Var(var), literal(operand)))
}

pub(super) fn branch(test: Bexp, yes: Vec<Com>, no: Vec<Com>) -> Com {
    Com::If(test, Com::sequence(yes), Com::sequence(no))
}

/// The divisors that are not literals, each before those inside it.
pub(super) fn unknown_divisors(expression: &Aexp) -> Vec<Aexp> {
    let mut divisors = Vec::new();
    expression.walk(&mut |part| match part {
        Aexp::Op(op, _, divisor) if op.divides() && divisor.as_literal().is_none() => {
            divisors.push((**divisor).clone());
        }
        _ => {}
    });
    divisors
}

/// The last such divisor in a test.
pub(super) fn last_unknown_divisor(test: &Bexp) -> Option<Aexp> {
    let mut divisors = Vec::new();
    test.for_each_operand(&mut |operand| divisors.extend(unknown_divisors(operand)));
    divisors.pop()
}
