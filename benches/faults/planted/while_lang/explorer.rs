//! An interpreter that lists the outcomes of a program with `abort`, `or` and `par`.

use std::collections::HashMap;
use std::sync::Arc;

use juicio::while_lang::{Case, Stm};
use juicio::{Numbers, Outcome, State};

/// What is left to run, if anything, and the state.
type Config = (Option<Arc<Stm>>, State);

fn steps(statement: &Arc<Stm>, state: &State, numbers: Numbers, fault: &str) -> Vec<Config> {
    let becomes = |next: &Arc<Stm>| (Some(next.clone()), state.clone());
    let within = |part, other: &Arc<Stm>, whole: &dyn Fn(Arc<Stm>) -> Stm| -> Vec<Config> {
        let put_back = |(rest, state): Config| {
            (Some(rest.map_or(other.clone(), |rest| whole(rest).into())), state)
        };
        steps(part, state, numbers, fault).into_iter().map(put_back).collect()
    };
    match &**statement {
        Stm::Skip => vec![(None, state.clone())],
        Stm::Assign(x, a) => {
            a.eval(state, numbers).into_iter().map(|n| (None, state.with(*x, n))).collect()
        }
        Stm::Seq(a, b) => within(a, b, &|rest| Stm::Seq(rest, b.clone())),
        Stm::If(b, yes, no) => {
            b.eval(state, numbers).into_iter().map(|t| becomes(if t { yes } else { no })).collect()
        }
        Stm::While(b, body) => {
            let again = Stm::Seq(body.clone(), statement.clone()).into();
            b.eval(state, numbers)
                .into_iter()
                .map(|t| if t { becomes(&again) } else { (None, state.clone()) })
                .collect()
        }
        Stm::Or(a, b) if fault == "while-or-avoids-abort" && **b == Stm::Abort => vec![becomes(a)],
        Stm::Or(a, b) => vec![becomes(a), becomes(b)],
        Stm::Par(a, b) if fault == "while-par-does-not-interleave" => {
            [Stm::Seq(a.clone(), b.clone()), Stm::Seq(b.clone(), a.clone())]
                .map(|order| becomes(&order.into()))
                .into()
        }
        Stm::Par(a, b) => {
            let left = within(a, b, &|rest| Stm::Par(rest, b.clone()));
            let right = within(b, a, &|rest| Stm::Par(a.clone(), rest));
            let is_stopped =
                fault == "while-abort-stops-both-sides" && (left.is_empty() || right.is_empty());
            if is_stopped { vec![] } else { [left, right].concat() }
        }
        Stm::Abort | Stm::Block(_) | Stm::Call(_) => vec![],
    }
}

/// Breadth first, merging only within a level: an endless run then uses up the fuel.
pub fn run(case: &Case, mut fuel: u64, fault: &str) -> Vec<Outcome<State>> {
    let (mut outcomes, mut level) = (Vec::new(), vec![(case.program.clone(), case.state.clone())]);
    while !level.is_empty() {
        let mut next: HashMap<State, Vec<Arc<Stm>>> = HashMap::new();
        for (statement, state) in level {
            let Some(left) = fuel.checked_sub(1) else {
                return [outcomes, vec![Outcome::Unknown("the fuel ran out".to_owned())]].concat();
            };
            fuel = left;
            let successors = steps(&statement, &state, case.numbers, fault);
            outcomes.extend(
                successors.is_empty().then(|| Outcome::Stuck("no rule applies".to_owned())),
            );
            for successor in successors {
                match successor {
                    (None, last) => outcomes.push(Outcome::Terminates(last)),
                    (Some(rest), state) => {
                        let known = next.entry(state).or_default();
                        known.extend((!known.contains(&rest)).then_some(rest));
                    }
                }
            }
        }
        level = next
            .into_iter()
            .flat_map(|(state, all)| all.into_iter().map(move |rest| (rest, state.clone())))
            .collect();
    }
    outcomes
}
