use proptest::prelude::*;

use super::*;
use crate::base::{Num, Numbers, Op};
use crate::kernel::arithmetic::{Interval, Linear};

/// Unknowns whose true values the test knows, so that any false conclusion shows.
#[derive(Default)]
struct Witnessed {
    facts: Facts,
    known: Vec<(LinearForm, Num)>,
}

type Combination = Vec<(usize, i64)>;

#[derive(Clone, Debug)]
enum Action {
    Apply(Numbers, Op, usize, usize),
    Constant(i64),
    /// Assumes a true bound on a combination, this far from tight.
    Assume(Combination, i64),
}

impl Witnessed {
    fn combine(&self, combination: &Combination) -> (LinearForm, Num) {
        let zero = (Linear::constant(Num::ZERO), Num::ZERO);
        combination.iter().fold(zero, |(form, value), (index, factor)| {
            let ((term, n), factor) = (&self.known[index % self.known.len()], Num::from(*factor));
            (form.plus_multiple(&factor, term), &value + &(&factor * n))
        })
    }

    fn act(&mut self, action: &Action) {
        match action {
            Action::Constant(n) => self.known.push((Linear::constant((*n).into()), (*n).into())),
            Action::Assume(combination, slack) => {
                let (form, value) = self.combine(combination);
                self.facts.assume(form.plus(&(&Num::from(*slack) - &value)));
            }
            Action::Apply(numbers, op, left, right) => {
                let [left, right] = [left, right].map(|i| &self.known[i % self.known.len()]);
                if let Some(value) = numbers.apply(*op, &left.1, &right.1) {
                    let form = self.facts.apply(*numbers, *op, &left.0, &right.0);
                    self.known.push((form, value));
                }
            }
        }
    }
}

fn combination() -> impl Strategy<Value = Combination> {
    prop::collection::vec((0..64usize, -3..4i64), 1..4)
}

fn action() -> impl Strategy<Value = Action> {
    let numbers = prop::sample::select(&[Numbers::Nat, Numbers::Int][..]);
    let apply = (numbers, prop::sample::select(&Op::ALL[..]), 0..64usize, 0..64usize);
    prop_oneof![
        3 => apply.prop_map(|(numbers, op, left, right)| Action::Apply(numbers, op, left, right)),
        1 => (-6..7i64).prop_map(Action::Constant),
        2 => (combination(), 0..3i64).prop_map(|(terms, slack)| Action::Assume(terms, slack)),
    ]
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(6000))]

    #[test]
    fn nothing_false_is_ever_proved(
        unknowns in prop::collection::vec((-9..10i64, any::<Option<u8>>(), any::<Option<u8>>()), 1..4),
        actions in prop::collection::vec(action(), 0..9),
        question in combination(),
    ) {
        let mut world = Witnessed::default();
        for (n, below, above) in unknowns {
            let low = below.map(|slack| Num::from(n - i64::from(slack % 6)));
            let high = above.map(|slack| Num::from(n + i64::from(slack % 6)));
            let form = world.facts.fresh(Interval { low, high });
            world.known.push((form, n.into()));
        }
        actions.iter().for_each(|action| world.act(action));
        for (form, value) in world.known.iter().chain([&world.combine(&question)]) {
            let difference = form.plus(&-value);
            prop_assert!(world.facts.range(form).contains(value));
            prop_assert!(!world.facts.refutes(&[-&difference, difference]));
        }
    }
}

#[test]
fn relations_parity_and_squares_are_proved() {
    let mut facts = Facts::default();
    let constant = |n: i64| Linear::constant(n.into());
    let (x, y) = (facts.fresh(Interval::at_least(2.into())), facts.fresh(Interval::default()));
    facts.assume(&y - &x);
    assert!(facts.proves(&(&y.times(&3.into()) - &x.times(&2.into()))));
    assert!(!facts.proves(&(&x - &y)));

    let square = facts.apply(Numbers::Int, Op::Mul, &y, &y);
    assert!(facts.proves(&(&square - &x.plus(&Num::ONE))));

    let odd = x.times(&2.into()).plus(&Num::ONE);
    let parity = facts.apply(Numbers::Int, Op::Mod, &odd, &constant(2));
    assert!(facts.proves_within(&parity, &Interval::point(Num::ONE)));

    let truncated = facts.apply(Numbers::Nat, Op::Sub, &y, &constant(7));
    assert!(facts.proves(&(&y - &truncated)));
    assert!(!facts.proves(&(&y.plus(&(-7).into()) - &truncated)));
}
