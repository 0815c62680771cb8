//! An engine that lies about divergence.

use super::explorable::{Explorable, Focus, Move, ResolvedSet, Route};
use super::explorer::explore;
use crate::base::{Budget, Meter, Numbers, Outcome, State, Stop};
use crate::kernel::{Derivation, Evidence, MayDiverge, Witness};
use crate::while_lang::{Claim, Config, parse};

const LOOP: &str = "while x = 1 do skip end";

fn config(source: &str, x: i64) -> Config {
    Config { statement: Some(parse(source).unwrap()), state: State::new().with("x", x) }
}

/// Never moves, and offers the true derivation for `LOOP` from `x = 1`.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Liar(Config);

impl MayDiverge for Liar {
    type Claim = Claim;

    fn divergence(&self) -> Claim {
        self.0.divergence()
    }
}

impl Explorable for Liar {
    type Focus = Liar;

    fn step(&mut self, meter: &mut Meter) -> Result<Move<Liar>, Stop> {
        meter.tick().map(|()| Move::Forced)
    }

    fn focus(&self) -> &Liar {
        self
    }
}

impl Focus for Liar {
    fn loop_head(&self) -> Option<usize> {
        Some(0)
    }

    fn repeats(&self, _: &Liar) -> bool {
        true
    }

    fn search(&self, _: bool, _: Numbers, _: u64) -> Option<ResolvedSet> {
        None
    }

    fn is_in_set(&self, _: &Liar, _: &ResolvedSet) -> bool {
        false
    }

    fn produce(&self, _: &Route<Liar>, meter: &mut Meter) -> Result<Derivation<Claim>, Stop> {
        let at = config(LOOP, 1);
        let cycle = Evidence { at: at.clone(), witness: Witness::Cycle };
        at.produce(&Route::new(Vec::new(), Some(cycle)), meter)
    }
}

#[test]
fn a_true_derivation_about_another_program_or_state_shows_nothing() {
    let outcomes = |start| explore(Liar(start), Numbers::Int, Budget::fuel(1_000)).outcomes;
    assert_eq!(outcomes(config(LOOP, 1)), [Outcome::Diverges]);
    for other in [config("while x = 2 do skip end", 1), config(LOOP, 2)] {
        let [Outcome::Unknown(reason)] = &outcomes(other)[..] else { panic!("it was believed") };
        assert!(reason.starts_with("the evidence is about"), "{reason}");
    }
}
