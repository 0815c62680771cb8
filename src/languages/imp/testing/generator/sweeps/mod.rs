//! Every small expression, comparison, pair of tests and counted loop, packed into few programs.
//!
//! Chance leaves gaps in even a small space, and each gap may be a rule of a simplifier. Each item
//! gives its result to a variable of its own, so one program tries a score of them.

mod items;

use std::sync::{Arc, LazyLock};

use items::{assignments, comparisons, loops, pairs_of_tests, trip_counts};

use super::names::{COUNTERS, RESULTS};
use crate::base::{Numbers, Op};
use crate::imp::{Case, Com};
use crate::languages::interface::{Dice, Generator};

/// A program is full at about this many nodes.
const SIZE: usize = 190;

static CORE: LazyLock<Vec<Arc<Com>>> = LazyLock::new(|| programs(&Op::ALL[..3]));
static EXTENDED: LazyLock<Vec<Arc<Com>>> = LazyLock::new(|| programs(&Op::ALL));

pub(super) fn case(number: u64, generator: &Generator) -> Option<Case> {
    let programs = if generator.extensions { &EXTENDED } else { &CORE };
    let program = programs.get(usize::try_from(number).ok()?)?.clone();
    let (domains, dice) = (generator.domains(Case::NUMBERS), &mut Dice::new(0, number));
    let numbers = dice.pick(domains);
    let least = if numbers == Numbers::Int { -3 } else { 0 };
    let state = program.variables().into_iter().map(|var| (var, dice.number(least..=5))).collect();
    Some(Case::new(program, state, numbers))
}

fn programs(operators: &[Op]) -> Vec<Arc<Com>> {
    let mut items =
        [assignments(operators), comparisons(operators), pairs_of_tests(), loops(), trip_counts()]
            .concat();
    Dice::new(0, 0).shuffle(&mut items);
    let (mut programs, mut statements) = (Vec::new(), Vec::new());
    let (mut size, mut results, mut counters) = (0, 0, 0);
    for item in items {
        let own_names = [(RESULTS[0], RESULTS[results]), (COUNTERS[0], COUNTERS[counters])];
        let rename =
            |var| own_names.iter().find(|(old, _)| *old == var).map_or(var, |(_, new)| *new);
        statements.extend(item.renamed(&rename).statements().cloned());
        (size, results) = (size + 1 + item.size(), results + 1);
        counters += usize::from(item.variables().contains(&COUNTERS[0]));
        if size >= SIZE || results == RESULTS.len() || counters == COUNTERS.len() {
            programs.push(Com::sequence(std::mem::take(&mut statements)));
            (size, results, counters) = (0, 0, 0);
        }
    }
    programs.push(Com::sequence(statements));
    programs
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::{Budget, OutcomeKind};
    use crate::imp::Engine;

    #[test]
    fn the_sweeps_have_each_small_form_and_fit_a_campaign() {
        let text = String::from_iter(EXTENDED.iter().map(|program| format!("{program};")));
        for form in [
            ":= X - 3 + 2;",
            ":= Z - (X - Y);",
            ":= X * 17;",
            ":= X * 2 / 2;",
            "if X - Y = 0 then",
            "~(X <= 1 && 2 <= X)",
            "<= 32 do",
        ] {
            assert!(text.contains(form), "{form}");
        }
        assert!(CORE.len() < 300 && EXTENDED.len() < 500, "{} {}", CORE.len(), EXTENDED.len());
    }

    #[test]
    fn every_sweep_runs_to_its_end() {
        for case in (0..).map_while(|number| case(number, &Generator::full())) {
            assert_eq!(
                Engine::BigStep.run(&case, Budget::default()).kind(),
                OutcomeKind::Terminates
            );
        }
    }
}
