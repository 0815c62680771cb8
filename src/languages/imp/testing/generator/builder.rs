//! What the parts of the generator share: names, the swarm, and the program being written.

use std::sync::LazyLock;

use crate::base::{Num, Numbers, Op, Var};
use crate::imp::{Aexp, Bexp, Case};
use crate::languages::interface::{Bounds, Dice, Generator};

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
pub(super) static COUNTERS: LazyLock<Vec<Var>> = LazyLock::new(|| names("I J K L O"));
pub(super) static BOUNDS: LazyLock<Vec<Var>> = LazyLock::new(|| names("N M"));
/// The stages of a chain of copies.
pub(super) static STAGES: LazyLock<Vec<Var>> =
    LazyLock::new(|| names("C1 C2 C3 C4 C5 C6 C7 C8 C9 C10 C11 C12"));

/// The features of one program.
pub(super) struct Swarm {
    pub(super) numbers: Numbers,
    pub(super) extensions: bool,
    pub(super) unconstrained: bool,
    pub(super) variables: &'static [Var],
    /// A power of two that many of its numbers lie next to.
    pub(super) boundary: Option<Num>,
    pub(super) operators: [(usize, Op); 5],
    /// How likely each of these is, in percent. An echo repeats an earlier expression or test.
    pub(super) echo: usize,
    pub(super) wild_divisor: usize,
    pub(super) negation: usize,
    pub(super) conjunction: usize,
    pub(super) copy: usize,
    pub(super) branch: usize,
    pub(super) idiom: usize,
}

impl Swarm {
    pub(super) fn draw(dice: &mut Dice<'_>, generator: &Generator, bounds: &Bounds) -> Swarm {
        let count = dice.pick(&[1, 2, 2, 3, 3, 3, 4, 4, 4, 5, 5, 6, 8, 12, VARIABLES.len()]);
        // One variable is left for a loop's counter.
        let count = bounds.max_variables.map_or(count, |most| count.min(most.max(2) - 1));
        let divides = generator.extensions && dice.percent(40);
        let mut weight = |options: &[usize]| dice.pick(options);
        let operators = [
            (weight(&[1, 4, 4]), Op::Add),
            (weight(&[0, 3, 3, 6]), Op::Sub),
            (weight(&[0, 2, 2]), Op::Mul),
            (if divides { weight(&[1, 3]) } else { 0 }, Op::Div),
            (if divides { weight(&[1, 3]) } else { 0 }, Op::Mod),
        ];
        let mut allowed =
            operators.map(|(weight, op)| (if bounds.lacks(op.name()) { 0 } else { weight }, op));
        if allowed.iter().all(|(weight, _)| *weight == 0) {
            allowed = operators;
        }
        let near_a_boundary = if bounds.width().is_some() { 60 } else { 35 };
        Swarm {
            operators: allowed,
            echo: weight(&[0, 10, 40]),
            wild_divisor: weight(&[3, 3, 3, 60]),
            negation: weight(&[0, 15, 35]),
            conjunction: weight(&[0, 15, 35]),
            copy: weight(&[0, 15, 50]),
            branch: weight(&[0, 20, 20, 40]),
            idiom: weight(&[0, 10, 30]),
            boundary: dice.percent(near_a_boundary).then(|| bounds.boundary(dice)),
            numbers: dice.pick(generator.domains(Case::NUMBERS)),
            extensions: generator.extensions,
            unconstrained: generator.unconstrained,
            variables: match generator.extensions && bounds.takes_name.is_none() && dice.percent(15)
            {
                true => {
                    let first =
                        dice.below(AWKWARD.len() - 1).min(AWKWARD.len().saturating_sub(count));
                    &AWKWARD[first..][..count.min(AWKWARD.len())]
                }
                false => &VARIABLES[..count],
            },
        }
    }
}

/// A program being written.
pub(super) struct ProgramBuilder<'a, 'd> {
    pub(super) dice: &'a mut Dice<'d>,
    pub(super) bounds: &'a Bounds,
    pub(super) swarm: Swarm,
    /// Variables that an enclosing loop relies on, and that its body must leave alone.
    pub(super) reserved: Vec<Var>,
    pub(super) loop_depth: usize,
    /// The latest expression and the latest test, for echoing.
    pub(super) last_expression: Option<Aexp>,
    pub(super) last_test: Option<Bexp>,
}
