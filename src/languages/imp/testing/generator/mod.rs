//! The generator of IMP programs.
//!
//! Each case first draws a *swarm*: how many variables it has, which constructs it uses,
//! and which power of two its numbers crowd around. Leaving features out lets the rest
//! appear densely, which finds faults that one fixed distribution would dilute.

mod expressions;
mod loops;
mod smallest;
mod statements;

use std::collections::BTreeSet;
use std::sync::LazyLock;

pub(crate) use smallest::enumerated;

use crate::base::{Num, Numbers, Op, State, Var};
use crate::imp::{Aexp, Bexp, Case, Com};
use crate::languages::interface::{Dice, Generator};

fn names(list: &str) -> Vec<Var> {
    list.split(' ').map(Var::new).collect()
}

/// Ordinary variables, in the order in which shrunk programs use them too.
pub(crate) static VARIABLES: LazyLock<Vec<Var>> =
    LazyLock::new(|| names("X Y Z A B C D E F G H P Q R S U V W X1 X2 Y1 Y2 AB BA"));
/// Names that a lexer, a symbol table or a compiler's own temporaries may confuse.
static AWKWARD: LazyLock<Vec<Var>> =
    LazyLock::new(|| names("x X tmp t0 iffy done r0 a_long_name_1 a_long_name_2 t1 skipped add"));
/// The counter of the loop at each depth. These and the bounds stay small.
static COUNTERS: LazyLock<Vec<Var>> = LazyLock::new(|| names("I J K L O"));
static BOUNDS: LazyLock<Vec<Var>> = LazyLock::new(|| names("N M"));
/// The stages of a chain of copies.
static STAGES: LazyLock<Vec<Var>> =
    LazyLock::new(|| names("C1 C2 C3 C4 C5 C6 C7 C8 C9 C10 C11 C12"));

/// The features of one program.
struct Swarm {
    numbers: Numbers,
    extensions: bool,
    unconstrained: bool,
    variables: &'static [Var],
    /// A power of two that many of its numbers lie next to.
    boundary: Option<Num>,
    operators: [(usize, Op); 5],
    /// How likely each of these is, in percent. An echo repeats an earlier expression or test.
    echo: usize,
    wild_divisor: usize,
    negation: usize,
    conjunction: usize,
    copy: usize,
    branch: usize,
    idiom: usize,
}

impl Swarm {
    fn draw(dice: &mut Dice<'_>, generator: &Generator) -> Swarm {
        let count = dice.pick(&[1, 2, 2, 3, 3, 3, 4, 4, 4, 5, 5, 6, 8, 12, VARIABLES.len()]);
        let divides = generator.extensions && dice.percent(40);
        let mut weight = |options: &[usize]| dice.pick(options);
        let operators = [
            (weight(&[1, 4, 4]), Op::Add),
            (weight(&[0, 3, 3, 6]), Op::Sub),
            (weight(&[0, 2, 2]), Op::Mul),
            (if divides { weight(&[1, 3]) } else { 0 }, Op::Div),
            (if divides { weight(&[1, 3]) } else { 0 }, Op::Mod),
        ];
        Swarm {
            operators,
            echo: weight(&[0, 10, 40]),
            wild_divisor: weight(&[3, 3, 3, 60]),
            negation: weight(&[0, 15, 35]),
            conjunction: weight(&[0, 15, 35]),
            copy: weight(&[0, 15, 50]),
            branch: weight(&[0, 20, 20, 40]),
            idiom: weight(&[0, 10, 30]),
            boundary: dice.percent(35).then(|| dice.boundary()),
            numbers: dice.pick(generator.domains(Case::NUMBERS)),
            extensions: generator.extensions,
            unconstrained: generator.unconstrained,
            variables: match generator.extensions && dice.percent(15) {
                true => {
                    &AWKWARD
                        [dice.below(AWKWARD.len() - 1).min(AWKWARD.len().saturating_sub(count))..]
                        [..count.min(AWKWARD.len())]
                }
                false => &VARIABLES[..count],
            },
        }
    }
}

/// A program being written.
struct ProgramBuilder<'a, 'd> {
    dice: &'a mut Dice<'d>,
    swarm: Swarm,
    /// Variables that an enclosing loop relies on, and that its body must leave alone.
    reserved: Vec<Var>,
    loop_depth: usize,
    /// The latest expression and the latest test, for echoing.
    last_expression: Option<Aexp>,
    last_test: Option<Bexp>,
}

pub(crate) fn generate(dice: &mut Dice<'_>, generator: &Generator) -> Case {
    let swarm = Swarm::draw(dice, generator);
    let mut builder = ProgramBuilder {
        dice,
        swarm,
        reserved: Vec::new(),
        loop_depth: 0,
        last_expression: None,
        last_test: None,
    };
    let program = Com::sequence(builder.program());
    let variables = program.variables();
    let (state, live) = (builder.state(&variables), builder.live(&variables));
    Case { program, state, live, numbers: builder.swarm.numbers }
}

impl ProgramBuilder<'_, '_> {
    fn state(&mut self, variables: &BTreeSet<Var>) -> State {
        let lowest_bound = if self.swarm.numbers == Numbers::Int { -1 } else { 0 };
        let value = |var: &Var| match (COUNTERS.contains(var), BOUNDS.contains(var)) {
            (true, _) => (*var, self.dice.number(1..=5)),
            (_, true) if self.dice.percent(15) => (*var, self.dice.number(lowest_bound..=0)),
            (_, true) => (*var, self.dice.number(1..=6)),
            _ => (*var, self.value()),
        };
        variables.iter().map(value).collect()
    }

    fn live(&mut self, variables: &BTreeSet<Var>) -> BTreeSet<Var> {
        let ordinary = variables.iter().copied().filter(|var| !STAGES.contains(var));
        let chance = self.dice.pick(&[0, 0, 30, 50, 50, 80, 100, 100]);
        let mut live: BTreeSet<Var> = ordinary.filter(|_| self.dice.percent(chance)).collect();
        if self.dice.percent(90) {
            live.extend(variables.get(&self.dice.pick(self.swarm.variables)));
        }
        live
    }
}
