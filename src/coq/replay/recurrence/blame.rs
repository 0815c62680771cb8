//! Settling which loop is to blame, as `library/Blame.v` asks for a big-step conclusion.
//!
//! The theorem has to be stated before Coq runs, so each guess is first put to the kernel. That
//! is only a forecast: Coq proves the guess again, and a wrong one gives a proof that it refuses.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::program::{Form, PartId, Program};
use crate::base::{Num, Numbers, Op, Var, joined};
use crate::coq::replay::terms::Terms;
use crate::imp::{Aexp, Bexp, Claim, Com};
use crate::kernel::recurrent::Region;
use crate::kernel::{Builder, RecurrentSet};

/// How a loop that has regions is settled.
pub(super) enum Fate<'a> {
    NeverExits,
    /// A round keeps the test true. The test depends only on these variables.
    Traps(BTreeSet<Var>),
    /// Each round brings `low` closer to `high`. Both depend only on the watched variables.
    Narrows {
        watched: BTreeSet<Var>,
        low: &'a Aexp,
        high: &'a Aexp,
    },
}

impl<'a> Fate<'a> {
    pub(super) fn tactic(&self, terms: &mut Terms<'a>) -> Option<String> {
        let mut list = |watched: &BTreeSet<Var>| {
            format!("[{}]", joined(watched.iter().map(|var| terms.variable(*var)), "; "))
        };
        Some(match self {
            Fate::NeverExits => "loop_never_exits set_is_closed".to_owned(),
            Fate::Traps(watched) => format!("loop_is_a_trap set_is_closed {}", list(watched)),
            Fate::Narrows { watched, low, high } => {
                let (watched, low, high) = (list(watched), terms.one(*low)?, terms.one(*high)?);
                format!("loop_has_a_gap set_is_closed {watched} {low} {high}")
            }
        })
    }
}

/// The fate of each loop that has a region in it, in the order of the text, if all are found.
pub(super) fn fates<'a>(
    program: &Program<'a>,
    regions: &[Region],
    numbers: Numbers,
) -> Option<Vec<Fate<'a>>> {
    let mut fates = Vec::new();
    for part in &program.parts {
        let Form::Loop(test, body) = part.form else { continue };
        if regions.iter().any(|region| part.points.contains(&region.point)) {
            let at_head = regions.iter().filter(|region| region.point == part.points.start);
            let regions: Vec<_> = at_head.map(|it| Region { point: 0, ..it.clone() }).collect();
            let head = Head { program, test, body, regions, numbers };
            fates.push((part.points.start, head.fate()?));
        }
    }
    fates.sort_by_key(|(point, _)| *point);
    Some(fates.into_iter().map(|(_, fate)| fate).collect())
}

/// A loop, with the regions at its head.
struct Head<'p, 'a> {
    program: &'p Program<'a>,
    test: &'a Bexp,
    body: PartId,
    regions: Vec<Region>,
    numbers: Numbers,
}

impl<'a> Head<'_, 'a> {
    fn fate(&self) -> Option<Fate<'a>> {
        if self.regions.is_empty() {
            return None;
        } else if self.passes(assertion(self.test.clone())) {
            return Some(Fate::NeverExits);
        }
        let mut operands = Vec::new();
        self.test.for_each_operand(&mut |operand| operands.push(operand));
        let mut gaps = operands.chunks_exact(2).flat_map(|it| [(it[0], it[1]), (it[1], it[0])]);
        gaps.find_map(|(low, high)| self.narrowing(low, high)).or_else(|| self.trapping())
    }

    fn trapping(&self) -> Option<Fate<'a>> {
        let mut watched = BTreeSet::new();
        self.test.for_each_variable(&mut |x| _ = watched.insert(x));
        let round = Com::sequence([self.round(&mut watched)?, assertion(self.test.clone())]);
        self.passes(Com::If(self.test.clone(), round, Com::Skip.into()))
            .then_some(Fate::Traps(watched))
    }

    fn narrowing(&self, low: &'a Aexp, high: &'a Aexp) -> Option<Fate<'a>> {
        let mut watched = BTreeSet::new();
        [low, high].iter().for_each(|a| a.for_each_variable(&mut |x| _ = watched.insert(x)));
        let round = self.round(&mut watched)?;
        // No program can name these. The sums avoid a subtraction, which over `nat` would stop at 0.
        let [was_low, was_high] = ["#low", "#high"].map(Var::new);
        let sum = |a: &Aexp, x| Aexp::op(Op::Add, a.clone(), Aexp::Var(x));
        let checked_round = Com::sequence([
            assertion(Bexp::Le(low.clone(), high.clone())),
            Com::Assign(was_low, low.clone()),
            Com::Assign(was_high, high.clone()),
            round,
            assertion(Bexp::Le(sum(low, was_high), sum(high, was_low)).negated()),
        ]);
        self.passes(Com::If(self.test.clone(), checked_round, Com::Skip.into()))
            .then_some(Fate::Narrows { watched, low, high })
    }

    /// What the body does to the watched variables, once all that they depend on is watched too.
    fn round(&self, watched: &mut BTreeSet<Var>) -> Option<Com> {
        loop {
            let before = watched.len();
            let round = self.effect(self.body, watched)?;
            if watched.len() == before {
                return Some(round.unwrap_or(Com::Skip));
            }
        }
    }

    /// As much of a part as changes the watched variables, if any does, whose sources come to be
    /// watched too. `None` if a loop changes one.
    fn effect(&self, id: PartId, watched: &mut BTreeSet<Var>) -> Option<Option<Com>> {
        let or_skip = |part: Option<Com>| Arc::new(part.unwrap_or(Com::Skip));
        let mut inner = |id| stacker::maybe_grow(64 << 10, 4 << 20, || self.effect(id, watched));
        Some(match self.program.parts[id].form {
            Form::Put(x, a) => watched.contains(&x).then(|| {
                a.for_each_variable(&mut |source| _ = watched.insert(source));
                Com::Assign(x, a.clone())
            }),
            Form::Pass | Form::Jam => None,
            Form::Then(p, q) => match (inner(p)?, inner(q)?) {
                (Some(first), Some(second)) => Some(Com::Seq(first.into(), second.into())),
                (first, second) => first.or(second),
            },
            Form::Branch(b, p, q) => {
                let (yes, no) = (inner(p)?, inner(q)?);
                (yes.is_some() || no.is_some()).then(|| {
                    b.for_each_variable(&mut |source| _ = watched.insert(source));
                    Com::If(b.clone(), or_skip(yes), or_skip(no))
                })
            }
            Form::Loop(_, p) if inner(p)?.is_some() => return None,
            Form::Loop(..) => None,
        })
    }

    /// Whether the kernel finds that a command gets to its end from each of the head's regions.
    fn passes(&self, command: Com) -> bool {
        let end = command.commands().filter(|it| !matches!(it, Com::Seq(..))).count();
        let program = Com::sequence([command, Com::While(Bexp::Bool(true), Com::Skip.into())]);
        let at_the_end = Region { point: end, depth: 0, conditions: Vec::new() };
        let set = RecurrentSet { regions: [&self.regions[..], &[at_the_end]].concat() };
        let mut steps = Builder::<Claim>::new();
        let root = steps.add_recurrent(&Arc::new(set), program);
        steps.finish(root).check(self.numbers).is_ok()
    }
}

/// A command that is stuck unless the test holds.
fn assertion(test: Bexp) -> Com {
    let no_value = Aexp::op(Op::Div, Aexp::Num(Num::ZERO), Aexp::Num(Num::ZERO));
    Com::If(test, Com::Skip.into(), Com::Assign(Var::new("#low"), no_value).into())
}
