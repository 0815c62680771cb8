//! Writing a program that uses some of the extensions.

use std::sync::{Arc, LazyLock};

use crate::base::{Construct, Num, Numbers, Op, State, Var};
use crate::imp::{Aexp, Bexp};
use crate::languages::interface::{Dice, Generator};
use crate::while_lang::{Block, Case, Declaration, Procedure, Stm};

static VARIABLES: LazyLock<[Var; 3]> = LazyLock::new(|| ["X", "Y", "Z"].map(Var::new));
/// The last is also a variable's name, which must not matter.
static PROCEDURES: LazyLock<[Var; 4]> = LazyLock::new(|| ["p", "q", "r", "X"].map(Var::new));
/// A counter for each of the first few loops. Only its own loop assigns it.
static COUNTERS: LazyLock<[Var; 4]> = LazyLock::new(|| ["I", "J", "K", "L"].map(Var::new));
/// Counts down the recursive calls that are left.
static CALLS_LEFT: LazyLock<Var> = LazyLock::new(|| Var::new("N"));

pub(super) struct ProgramBuilder<'a, 'd> {
    dice: &'a mut Dice<'d>,
    constructs: &'a [Construct],
    generator: &'a Generator,
    variables: &'static [Var],
    procedure_names: &'static [Var],
    /// The procedures that a call can reach under every scope without recursion.
    callable: Vec<Var>,
    loops: usize,
    /// How many more statements may have parts.
    room: usize,
}

#[derive(Clone, Copy)]
enum StatementKind {
    Assign,
    Skip,
    If,
    Counted,
    Wild,
    Idle,
    Abort,
    Or,
    Par,
    Block,
    Call,
    AnyCall,
}

fn number(n: i64) -> Aexp {
    Aexp::Num(Num::from(n))
}

fn is_positive(var: Var) -> Bexp {
    Bexp::Le(number(1), Aexp::Var(var))
}

fn decrement(var: Var) -> Arc<Stm> {
    Stm::Assign(var, Aexp::op(Op::Sub, Aexp::Var(var), number(1))).into()
}

impl<'a, 'd> ProgramBuilder<'a, 'd> {
    pub(super) fn new(
        dice: &'a mut Dice<'d>,
        constructs: &'a [Construct],
        generator: &'a Generator,
    ) -> Self {
        let variables = &VARIABLES[..dice.pick(&[1, 2, 2, 3])];
        let procedure_names = &PROCEDURES[..dice.pick(&[1, 2, 2, 2, 3, 4])];
        // Interleavings multiply, so a program with `par` is smaller.
        let room = if constructs.contains(&Construct::Par) {
            dice.within(1..=3)
        } else {
            dice.within(2..=7)
        };
        ProgramBuilder {
            dice,
            constructs,
            generator,
            variables,
            procedure_names,
            callable: Vec::new(),
            loops: 0,
            room,
        }
    }

    /// A program with its first construct at the top, where a run is sure to meet it.
    pub(super) fn case(mut self, numbers: Numbers) -> Case {
        let form = match self.constructs[0] {
            Construct::Abort => StatementKind::If,
            Construct::Or => StatementKind::Or,
            Construct::Par => StatementKind::Par,
            Construct::Blocks => StatementKind::Block,
        };
        let mut main = self.statement_of(form);
        // Few runs would otherwise diverge by way of a choice or an `else` in a block.
        if self.dice.percent(12) {
            let forever = |body| Arc::new(Stm::While(Bexp::Bool(true), body));
            let once = forever(Stm::sequence(main));
            let endless = if self.dice.percent(30) { forever(once) } else { once };
            let other = self.body();
            let (first, second) =
                if self.dice.percent(50) { (endless, other) } else { (other, endless) };
            let has_or = self.constructs.contains(&Construct::Or);
            main = vec![
                if has_or { Stm::Or(first, second) } else { Stm::If(self.test(), first, second) }
                    .into(),
            ];
        }
        let (before, after) = (self.statements(0..=1), self.statements(0..=1));
        let program = Stm::sequence([before, main, after].concat());
        let state: State =
            program.variables().into_iter().map(|var| (var, self.dice.number(0..=4))).collect();
        Case::new(program, state, numbers)
    }

    fn statements(&mut self, count: std::ops::RangeInclusive<usize>) -> Vec<Arc<Stm>> {
        (0..self.dice.within(count)).flat_map(|_| self.statement()).collect()
    }

    fn body(&mut self) -> Arc<Stm> {
        Stm::sequence(self.statements(1..=2))
    }

    /// One statement, or two for a loop and the assignment that starts it.
    fn statement(&mut self) -> Vec<Arc<Stm>> {
        use StatementKind::*;
        let has = |construct| usize::from(self.constructs.contains(&construct));
        let (room, blocks) = (self.room.min(1), has(Construct::Blocks));
        let form = self.dice.weighted(&[
            (40, Assign),
            (2, Skip),
            (8 * room, If),
            (10 * room * usize::from(self.loops < COUNTERS.len()), Counted),
            (if self.generator.unconstrained { 15 } else { 2 } * room, Wild),
            (has(Construct::Par) * (1 + 8 * has(Construct::Abort)), Idle),
            (10 * has(Construct::Abort), Abort),
            (20 * room * has(Construct::Or), Or),
            (8 * room * has(Construct::Par), Par),
            (35 * room * blocks, Block),
            (50 * self.callable.len().min(1), Call),
            (if self.generator.unconstrained { 15 } else { 2 } * blocks, AnyCall),
        ]);
        self.statement_of(form)
    }

    fn statement_of(&mut self, form: StatementKind) -> Vec<Arc<Stm>> {
        use StatementKind::*;
        if !matches!(form, Assign | Skip | Abort | Call | AnyCall) {
            self.room = self.room.saturating_sub(1);
        }
        let statement = match form {
            Assign => Stm::Assign(self.dice.pick(self.variables), self.expression()),
            Skip => Stm::Skip,
            If => Stm::If(self.test(), self.body(), self.body()),
            Counted => return self.counted_loop(),
            Wild if self.dice.percent(30) => Stm::While(Bexp::Bool(true), self.body()),
            Wild => Stm::While(self.test(), self.body()),
            Idle => Stm::While(Bexp::Bool(true), Stm::Skip.into()),
            Abort => Stm::Abort,
            Or => Stm::Or(self.body(), self.body()),
            Par => Stm::Par(self.body(), self.body()),
            Block => Stm::Block(self.block()),
            Call => Stm::Call(self.dice.pick(&self.callable)),
            AnyCall => Stm::Call(self.dice.pick(self.procedure_names)),
        };
        vec![statement.into()]
    }

    fn counted_loop(&mut self) -> Vec<Arc<Stm>> {
        let counter = COUNTERS[self.loops];
        self.loops += 1;
        let body = Stm::sequence(self.statements(1..=2).into_iter().chain([decrement(counter)]));
        let start = Stm::Assign(counter, Aexp::Num(self.dice.number(1..=3)));
        vec![start.into(), Stm::While(is_positive(counter), body).into()]
    }

    fn block(&mut self) -> Block {
        let outer = self.callable.clone();
        let variables = (0..self.dice.pick(&[0, 1, 1, 1, 2]))
            .map(|_| Declaration {
                variable: self.dice.pick(self.variables),
                value: self.expression(),
            })
            .collect();
        let count =
            self.dice.pick(if outer.is_empty() { &[1, 1, 2, 2, 3] } else { &[0, 0, 1, 1, 2] });
        let procedures = (0..count).map(|_| self.procedure()).collect();
        let body = Stm::sequence(self.statements(1..=3));
        self.callable = outer;
        Block { variables, procedures, body }
    }

    fn procedure(&mut self) -> Procedure {
        let name = self.dice.pick(self.procedure_names);
        self.callable.retain(|callable| *callable != name);
        let body = if self.dice.percent(30) { self.recursion(name) } else { self.body() };
        self.callable.push(name);
        Procedure { name, body }
    }

    /// A body that calls its own procedure, nearly always under a guard that makes it end.
    fn recursion(&mut self, name: Var) -> Arc<Stm> {
        self.callable.extend([name, name]);
        let call = vec![Stm::Call(name).into()];
        let mut body =
            Stm::sequence([self.statements(0..=1), call, self.statements(0..=1)].concat());
        self.callable.retain(|callable| *callable != name);
        if self.dice.percent(50) {
            let value =
                if self.dice.percent(50) { Aexp::Var(*CALLS_LEFT) } else { self.expression() };
            let local = Declaration { variable: self.dice.pick(self.variables), value };
            // Reading it after the call shows whether each activation has its own.
            if self.dice.percent(50) {
                body = Stm::Seq(body, Stm::Assign(Var::new("R"), Aexp::Var(local.variable)).into())
                    .into();
            }
            let variables = [local].into_iter().collect();
            body = Stm::Block(Block { variables, procedures: Vec::new(), body }).into();
        }
        let (guard, guarded) = match self.dice.below(12) {
            0 => return body,
            1 => (self.test(), body),
            _ => (is_positive(*CALLS_LEFT), Stm::Seq(decrement(*CALLS_LEFT), body).into()),
        };
        Stm::If(guard, guarded, Stm::Skip.into()).into()
    }

    fn atom(&mut self) -> Aexp {
        if self.dice.percent(60) {
            Aexp::Var(self.dice.pick(self.variables))
        } else {
            Aexp::Num(self.dice.number(0..=9))
        }
    }

    /// Linear, so that numbers stay small; and seldom commutes with another.
    fn expression(&mut self) -> Aexp {
        let (atom, other, factor) = (self.atom(), self.atom(), Aexp::Num(self.dice.number(2..=3)));
        let divides = 2 * usize::from(self.generator.extensions);
        match self.dice.weighted(&[
            (30, None),
            (30, Some(Op::Add)),
            (15, Some(Op::Sub)),
            (20, Some(Op::Mul)),
            (divides, Some(Op::Div)),
            (divides, Some(Op::Mod)),
        ]) {
            None => atom,
            Some(Op::Mul) => Aexp::op(Op::Add, Aexp::op(Op::Mul, atom, factor), other),
            Some(op) => Aexp::op(op, atom, other),
        }
    }

    fn test(&mut self) -> Bexp {
        let (left, right) = (Aexp::Var(self.dice.pick(self.variables)), self.atom());
        let test =
            if self.dice.percent(70) { Bexp::Le(left, right) } else { Bexp::Eq(left, right) };
        if self.dice.percent(40) { test.negated() } else { test }
    }
}
