//! The pieces of a program: a few related statements over a few variables.

use super::builder::{Memory, ProgramBuilder, literal, update};
use super::loops::{Body, Control};
use super::names::STAGES;
use crate::base::{Op, Var};
use crate::imp::{Aexp, Com};

#[derive(Clone, Copy)]
enum Kind {
    Straight,
    Tests,
    RepeatedTests,
    Loop,
    TwinLoops,
    NestedLoops,
    Pressure,
}

impl ProgramBuilder<'_, '_> {
    /// Chooses the next piece's variables. A new one is an input, which a state can set freely.
    pub(super) fn recast(&mut self) {
        let taken = &mut self.taken.variables;
        let names = self.swarm.names;
        let earlier = (*taken).clamp(self.swarm.variables.min(3), names.len());
        self.cast.clear();
        for _ in 0..self.dice.pick(&[2, 3, 3, 3, 4, 4, 4, 5]) {
            let old = self.dice.pick(&names[..earlier]);
            let wants_new = self.dice.percent(self.swarm.newcomer)
                || self.swarm.newcomer > 0 && (*taken < earlier || self.cast.contains(&old));
            let is_new = wants_new && *taken < names.len();
            self.cast.push(if is_new { names[*taken] } else { old });
            *taken += usize::from(is_new);
        }
        if self.dice.percent(self.swarm.newcomer) {
            self.memory = Memory::default();
        }
    }

    pub(super) fn piece(&mut self) -> Vec<Com> {
        use Kind::*;
        self.recast();
        if self.dice.percent(self.swarm.miniature) {
            self.memory = Memory::default();
            return self.miniature();
        }
        let has_variables = usize::from(self.swarm.newcomer > 0);
        let kinds = [
            (14, Straight),
            (11, Tests),
            (15, RepeatedTests),
            (32, Loop),
            (9, TwinLoops),
            (8, NestedLoops),
            (8 * has_variables, Pressure),
        ];
        // What comes first gives an analysis facts to carry, and what comes last puts them to use.
        let mut piece = if self.dice.percent(25) { self.statements(1..=2, 0) } else { Vec::new() };
        let guard = self.dice.percent(6).then(|| self.test());
        let core = match self.dice.weighted(&kinds) {
            Straight => self.statements(2..=5, 0),
            Tests => self.related_tests(),
            RepeatedTests => {
                let rounds = self.dice.pick(&[3, 4, 5, 6]);
                let control = self.counted(rounds);
                self.assemble(control, &|builder| builder.moving(Self::related_tests))
            }
            Loop => self.ending_loop(&Self::body),
            TwinLoops => {
                let control = self.control();
                self.twins(control, &Self::body)
            }
            NestedLoops => self.ending_loop(&Self::inner_loop),
            Pressure => self.pressure(),
        };
        match guard {
            Some(test) => piece.push(Com::If(test, Com::sequence(core), Com::Skip.into())),
            None => piece.extend(core),
        }
        match self.dice.below(10) {
            0 | 1 => piece.push(self.conditional(0)),
            2 => piece.push(self.simple()),
            _ => {}
        }
        for _ in 0..self.dice.pick(&[0, 0, 0, 1, 1, 1, 2]) {
            self.disturb(&mut piece);
        }
        self.keeping_values(piece)
    }

    /// Conditionals after and inside each other, whose tests are mostly echoes.
    fn related_tests(&mut self) -> Vec<Com> {
        let usual = (self.swarm.test_echo, self.swarm.branch);
        (self.swarm.test_echo, self.swarm.branch) = (70, 45);
        let nests = self.dice.percent(55);
        let mut statements = vec![self.conditional(usize::from(nests))];
        for _ in 0..self.dice.pick(if nests { &[0, 0, 1] } else { &[1, 1, 2] }) {
            statements.extend(self.dice.percent(20).then(|| self.simple()));
            statements.push(self.conditional(0));
        }
        (self.swarm.test_echo, self.swarm.branch) = usual;
        statements
    }

    /// The strongest rewrites apply only to the plainest bodies, so many are plain.
    fn body(&mut self) -> Vec<Com> {
        match self.dice.below(100) {
            0..4 => Vec::new(),
            4..30 => (0..self.dice.pick(&[1, 1, 2])).map(|_| self.accumulation()).collect(),
            30..55 => self.statements(1..=3, 0),
            55..68 => self.around(|builder| vec![builder.conditional(0)]),
            68..82 => self.moving(|builder| vec![builder.conditional(0)]),
            _ => self.block(2, 3),
        }
    }

    /// Conditionals, and then a step of a variable that they test, so that they turn as a loop goes on.
    fn moving(&mut self, conditionals: fn(&mut Self) -> Vec<Com>) -> Vec<Com> {
        let (mut statements, mut tested) = (conditionals(self), Vec::new());
        for test in statements.iter().filter_map(Com::test) {
            test.for_each_variable(&mut |var| tested.push(var));
        }
        tested.retain(|var| !self.reserved.contains(var));
        let (op, stride) =
            self.dice.pick(&[(Op::Add, 1), (Op::Add, 1), (Op::Add, 2), (Op::Sub, 1)]);
        statements.extend(tested.first().map(|var| update(*var, op, stride)));
        statements
    }

    /// These statements, and now and then an assignment before or after them.
    fn around(&mut self, middle: impl FnOnce(&mut Self) -> Vec<Com>) -> Vec<Com> {
        let mut statements = Vec::from_iter(self.dice.percent(30).then(|| self.simple()));
        statements.extend(middle(self));
        statements.extend(self.dice.percent(30).then(|| self.simple()));
        statements
    }

    fn inner_loop(&mut self) -> Vec<Com> {
        self.around(|builder| builder.ending_loop(&Self::body))
    }

    /// Two loops over one range, or over nearly the same.
    pub(super) fn twins(&mut self, mut first: Control, body: Body<'_, Self>) -> Vec<Com> {
        let counter = first.reserved[0];
        if first.before.is_empty() && self.dice.percent(95) {
            let start = self.wishes.iter().rev().find(|(var, _)| *var == counter);
            let start = start.map_or(literal(0), |(_, n)| self.written(n.clone()));
            let start = if self.dice.percent(25) { Aexp::Var(self.cast[0]) } else { start };
            first.before.push(Com::Assign(counter, start));
        }
        let mut second = first.clone();
        if self.dice.percent(15) {
            second = second.with_counter(self.new_counter());
        }
        match (self.dice.below(24), second.before.last_mut()) {
            (0 | 1, _) => second.test = self.near_test(&second.test),
            (2 | 3, Some(Com::Assign(_, start))) => *start = self.near_expression(start),
            (4, _) => second.each_round[0] = self.near_statement(&second.each_round[0]),
            (5, _) => second.before.insert(0, self.simple()),
            _ => {}
        }
        let first = self.assemble(first, body);
        let echo = self.dice.recent(&self.memory.statements).filter(|_| self.dice.percent(35));
        let second = self.assemble(second, &|builder| {
            let Some(earlier) = &echo else { return body(builder) };
            let near = builder.near_statement(earlier);
            vec![if builder.dice.percent(50) { builder.guarded(vec![near]) } else { near }]
        });
        [first, second].concat()
    }

    /// Many values that are live at once and then die, with a loop or a branch in their lifetime.
    fn pressure(&mut self) -> Vec<Com> {
        let (peak, sum) = (self.dice.pick(&[2, 3, 3, 4, 4, 5, 6, 7, 9, 13, 17]), self.target());
        let (mut statements, mut waiting) = (Vec::new(), Vec::new());
        let mut unborn = STAGES[..peak + self.dice.below(4)].iter().copied();
        let mut is_rising = true;
        loop {
            is_rising = waiting.is_empty() || is_rising && waiting.len() < peak;
            if let Some(stage) =
                (is_rising || self.dice.percent(30)).then(|| unborn.next()).flatten()
            {
                let known = Aexp::Var(self.dice.recent(&waiting).unwrap_or(self.cast[0]));
                statements.push(Com::Assign(stage, self.with_operand(known, Self::leaf)));
                waiting.push(stage);
            } else if waiting.is_empty() {
                break;
            } else {
                let used = Aexp::Var(waiting.swap_remove(self.dice.below(waiting.len())));
                statements.push(Com::Assign(sum, Aexp::op(Op::Add, Aexp::Var(sum), used)));
            }
        }
        let start = self.dice.within(1..=statements.len() - 1);
        let span = start..statements.len().min(start + self.dice.within(1..=5));
        let inner = statements[span.clone()].to_vec();
        let wrapped = match self.dice.below(4) {
            0 => inner,
            1 => vec![self.guarded(inner)],
            _ => self.ending_loop(&|_| inner.clone()),
        };
        statements.splice(span, wrapped);
        statements
    }
}

impl Control {
    fn with_counter(self, new: Var) -> Control {
        let old = self.reserved[0];
        let rename = |var| if var == old { new } else { var };
        let renamed = |statements: Vec<Com>| {
            let whole = Com::sequence(statements).renamed(&rename);
            whole.statements().cloned().collect()
        };
        Control {
            before: renamed(self.before),
            test: self.test.renamed(&rename),
            each_round: renamed(self.each_round),
            reserved: self.reserved.into_iter().map(rename).collect(),
            values: self.values,
        }
    }
}
