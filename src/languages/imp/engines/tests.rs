//! Engines that lie about divergence.

use std::sync::Arc;

use super::BigStep;
use super::small_step::SmallStep;
use crate::base::{Budget, Meter, Numbers, Outcome, State, Stop};
use crate::imp::{Claim, Config, parse};
use crate::kernel::{Derivation, End, Evidence, Interpreter, RecurrentSet, Witness};
use crate::search::InterpreterExt;

const LOOP: &str = "while X = 1 do skip end";

fn config(source: &str, x: i64) -> Config {
    Config { command: parse(source).unwrap(), state: State::new().with("X", x) }
}

/// Says that every run is a cycle, and offers `I`'s true derivation for `LOOP` from `X = 1`.
struct Liar<I>(I);

impl<I> Interpreter for Liar<I>
where
    I: Interpreter<Config = Config, Claim = Claim, Set = Arc<RecurrentSet>>,
{
    type Config = Config;
    type Result = State;
    type Claim = Claim;
    type Set = Arc<RecurrentSet>;

    fn explore(start: &Config, _: &mut Meter) -> End<State, Config> {
        End::Loops(Evidence { at: start.clone(), witness: Witness::Cycle })
    }

    fn produce(
        _: &Config,
        _: Option<&Evidence<Config>>,
        meter: &mut Meter,
    ) -> Result<Derivation<Claim>, Stop> {
        let cycle = Evidence { at: config(LOOP, 1), witness: Witness::Cycle };
        I::produce(&cycle.at, Some(&cycle), meter)
    }
}

fn is_believed_only_when_right<I: Interpreter<Config = Config, Result = State>>() {
    let (numbers, budget) = (Numbers::Nat, Budget::fuel(1_000));
    assert_eq!(I::run(&config(LOOP, 1), numbers, budget).outcome, Outcome::Diverges);
    for other in [config("while X = 2 do skip end", 1), config(LOOP, 2)] {
        let outcome = I::run(&other, numbers, budget).outcome.to_string();
        assert!(outcome.starts_with("unknown: the evidence is about"), "{outcome}");
        assert!(I::derive(&other, numbers, budget).is_err());
    }
}

#[test]
fn a_true_derivation_about_another_program_or_state_shows_nothing() {
    is_believed_only_when_right::<Liar<BigStep>>();
    is_believed_only_when_right::<Liar<SmallStep>>();
}

#[test]
fn an_engine_cannot_settle_on_divergence_without_evidence() {
    let meter = Meter::new(Numbers::Nat, Budget::default());
    let run = BigStep::confirm(End::Settled(Outcome::Diverges), &meter);
    assert!(matches!(run.outcome, Outcome::Unknown(_)));
}
