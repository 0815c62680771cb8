//! Soundness as a law: whatever is proved holds on runs.
//!
//! A random triple is nearly always false, and a law about proved ones would then test
//! nothing. So assertions are guessed from a run of the program, and some are then spoilt.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::engines::{Prover, Witness, search};
use super::semantics::{TRIAL_BUDGET, Verdict};
use super::syntax::{Annotated, address, parse};
use crate::base::{Meter, Num, Numbers, Op, State, Var, joined};
use crate::imp::engines::run_watched;
use crate::imp::{Aexp, Com};
use crate::languages::interface::{Dice, Finding, Miss};

/// Triples for each program, and runs for each that is proved.
const CANDIDATES: usize = 3;
const RUNS: usize = 6;

/// The work that each implication gets, and the steps of the run that is observed.
const EFFORT: u64 = 12_000;
const FUEL: u64 = 300;

/// A loop that is seen in at most this many states may get them all as its invariant.
const MAX_LISTED: usize = 6;

/// Guesses triples about `program` from its run from `state`, and runs those that are proved
/// with no solver. The law is inapplicable if none is.
pub(crate) fn soundness(
    program: &Arc<Com>,
    state: &State,
    numbers: Numbers,
    dice: &mut Dice<'_>,
) -> Finding {
    let is_proved =
        |annotated: &Annotated| quick_prover().attempt(annotated).verdict == Verdict::Proved;
    soundness_of(is_proved, program, state, numbers, dice)
}

pub(super) fn quick_prover() -> Prover {
    let mut prover = Prover::builtin();
    prover.work = EFFORT;
    prover
}

/// The same law about any prover.
pub(super) fn soundness_of(
    mut is_proved: impl FnMut(&Annotated) -> bool,
    program: &Arc<Com>,
    state: &State,
    numbers: Numbers,
    dice: &mut Dice<'_>,
) -> Finding {
    let (observed, mut finding) = (Observed::run(program, state, numbers), Err(Miss::Inapplicable));
    for _ in 0..CANDIDATES {
        let text = observed.candidate(dice);
        let annotated =
            parse(&text, numbers).map_err(|error| Miss::Undecided(error.message().to_owned()))?;
        if !is_proved(&annotated) {
            continue;
        }
        let (kind, from, to) = match search(&annotated, std::slice::from_ref(state), RUNS, dice) {
            Some(Witness::FalseTriple { from, to }) => ("a proved triple is false", from, to),
            Some(Witness::FalseInvariant { from, to, .. }) => {
                ("a proved invariant is false", from, to)
            }
            None => {
                finding = Ok(());
                continue;
            }
        };
        let got = format_args!("a run from {from} to {to}, where it does not hold");
        return Err(Miss::differs(kind, "an assertion that holds", got).showing("triple", text));
    }
    finding
}

/// What one run of a program shows.
struct Observed<'a> {
    program: &'a Com,
    numbers: Numbers,
    variables: Vec<Var>,
    from: &'a State,
    /// The states at the test of each loop, by its address.
    at_loops: FxHashMap<usize, Vec<State>>,
    to: Option<State>,
}

impl<'a> Observed<'a> {
    fn run(program: &'a Arc<Com>, from: &'a State, numbers: Numbers) -> Observed<'a> {
        let mut at_loops: FxHashMap<_, Vec<State>> = FxHashMap::default();
        let mut meter = Meter::new(numbers, TRIAL_BUDGET.max_bits(256).refuelled(FUEL));
        let to = run_watched(program, from, &mut meter, |command, state| {
            let Com::While(..) = **command else { return };
            let seen = at_loops.entry(address(command)).or_default();
            seen.extend((!seen.contains(state)).then(|| state.clone()));
        });
        let variables = program.variables().into_iter().collect();
        Observed { program, numbers, variables, from, at_loops, to: to.ok() }
    }

    /// The text of an annotated triple. Either it describes the run exactly, or it has looser
    /// facts that cover other runs too.
    fn candidate(&self, dice: &mut Dice<'_>) -> String {
        let is_exact = dice.percent(50);
        let describe = |states: &[State], dice: &mut Dice<'_>| match states {
            [] => (!is_exact).to_string(),
            _ if is_exact && states.len() <= MAX_LISTED => {
                // Leaving a state out makes an invariant that the body does not keep.
                let kept = states.len() - usize::from(states.len() > 1 && dice.percent(15));
                joined(states[..kept].iter().map(|state| self.exactly(state)), " || ")
            }
            _ => joined((0..dice.within(1..=4)).map(|_| self.fact(states, dice)), " && "),
        };
        let pre = describe(std::slice::from_ref(self.from), dice);
        let post = match self.to.as_slice() {
            [] => "false".to_owned(),
            to if dice.percent(25) => format!("~({})", self.fact(to, dice)),
            to => self.fact(to, dice),
        };

        // `do` is a keyword, so it marks the loops, in the order in which they are listed.
        let source = self.program.to_string();
        let mut loops = self.program.commands().filter(|command| matches!(command, Com::While(..)));
        let pieces = source.split(" do ").map(|piece| match loops.next() {
            Some(command) => {
                let states = self.at_loops.get(&address(command)).map_or(&[][..], Vec::as_slice);
                format!("{piece} invariant {} do ", describe(states, dice))
            }
            None => piece.to_owned(),
        });
        format!("{{{{ {pre} }}}} {} {{{{ {post} }}}}", joined(pieces, ""))
    }

    fn exactly(&self, state: &State) -> String {
        let equations = self.variables.iter().map(|var| format!("{var} = {}", state.get(*var)));
        joined(std::iter::once("true".to_owned()).chain(equations), " && ")
    }

    /// A bound, or an equation, that holds in each of the states.
    fn fact(&self, states: &[State], dice: &mut Dice<'_>) -> String {
        if self.variables.is_empty() {
            return "true".to_owned();
        }
        let [x, y] = [(); 2].map(|()| Aexp::Var(dice.pick(&self.variables)));
        let term = match dice.below(9) {
            0 => Aexp::op(Op::Mod, x, Aexp::Num(dice.number(2..=3))),
            1 => Aexp::op(Op::Add, x, y),
            2 | 3 => Aexp::op(Op::Sub, x, y),
            _ => x,
        };
        let values: Vec<Num> =
            states.iter().filter_map(|state| term.eval(state, self.numbers).ok()).collect();
        match (values.iter().min(), values.iter().max(), dice.below(3)) {
            (Some(low), Some(high), 0) if low == high => format!("{term} = {low}"),
            (_, Some(high), 1) => format!("{term} <= {high}"),
            (Some(low), ..) => format!("{low} <= {term}"),
            (None, ..) => "true".to_owned(),
        }
    }
}
