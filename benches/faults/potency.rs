//! How much of a generated IMP program matters: whether a change to one node would be seen, and
//! whether each test goes both ways.
//!
//! Each is measured from the case's own state, which is all that an interpreter is given, and from
//! the states that the oracle tries on an optimiser's answer.

use std::sync::Arc;

use juicio::imp::{Aexp, Bexp, Case, Com, Engine, parse, subject};
use juicio::oracle::{Campaign, Generator, cases};
use juicio::{Budget, Num, Op, Outcome};
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::TestRunner;

const PROGRAMS: usize = 1_000;
/// About this many changes of each program are tried, evenly spread.
const CHANGES_EACH: usize = 12;
const BUDGET: Budget = Budget::fuel(100_000).max_bits(4096);

pub fn measure() {
    let (mut runner, strategy) = (TestRunner::deterministic(), cases::<Case>(Generator::core()));
    let (mut changes, mut tests) = (Shares::default(), Shares::default());
    let trap = parse("X := 1 / 0").unwrap();
    for _ in 0..PROGRAMS {
        let case = strategy.new_tree(&mut runner).unwrap().current();
        let mutants = replacements(&case.program, &changed);
        for mutant in mutants.iter().step_by(mutants.len().div_ceil(CHANGES_EACH).max(1)) {
            changes.add([is_seen(&case, mutant, false), is_seen(&case, mutant, true)]);
        }
        // A branch is taken if making it stuck is seen.
        let trapped = replacements(&case.program, &|statement| match statement {
            Com::If(test, yes, no) => [(&trap, no), (yes, &trap)]
                .map(|(yes, no)| Com::If(test.clone(), yes.clone(), no.clone()))
                .into(),
            _ => Vec::new(),
        });
        for both in trapped.chunks(2) {
            tests.add([false, true].map(|many| both.iter().all(|it| is_seen(&case, it, many))));
        }
    }
    println!("| Share | From its own state | From the states tried |\n|---|--:|--:|");
    changes.print("Changes of one node that are seen");
    tests.print("Conditionals that go both ways");
}

#[derive(Default)]
struct Shares {
    counts: [usize; 2],
    total: usize,
}

impl Shares {
    fn add(&mut self, holds: [bool; 2]) {
        self.counts.iter_mut().zip(holds).for_each(|(count, holds)| *count += usize::from(holds));
        self.total += 1;
    }

    fn print(&self, name: &str) {
        let [own, many] = self.counts.map(|count| 100.0 * count as f64 / self.total as f64);
        println!("| {name} | {own:.0}% | {many:.0}% |");
    }
}

/// Whether the mutant is told from the case: by the oracle, or by all its variables in one run.
fn is_seen(case: &Case, mutant: &Arc<Com>, from_many_states: bool) -> bool {
    let mutant = mutant.clone();
    if from_many_states {
        let campaign = Campaign::against(subject::optimizer(move |_, _| mutant.clone()));
        return campaign.check(case.clone(), BUDGET).unwrap().counterexample().is_some();
    }
    let run = |program| {
        Engine::BigStep.run(&Case::new(program, case.state.clone(), case.numbers), BUDGET)
    };
    match (run(case.program.clone()), run(mutant)) {
        (Outcome::Unknown(_), _) | (Outcome::Diverges, Outcome::Unknown(_)) => false,
        (before, after) => before != after,
    }
}

/// The program with one statement replaced, in each way that `replace` offers, at any depth.
fn replacements(program: &Com, replace: &dyn Fn(&Com) -> Vec<Com>) -> Vec<Arc<Com>> {
    let (statements, mut all) = (Vec::from_iter(program.statements().cloned()), Vec::new());
    for (at, statement) in statements.iter().enumerate() {
        let (mut news, inside) =
            (replace(statement), |part| replacements(part, replace).into_iter());
        match statement {
            Com::If(test, yes, no) => {
                news.extend(inside(yes).map(|yes| Com::If(test.clone(), yes, no.clone())));
                news.extend(inside(no).map(|no| Com::If(test.clone(), yes.clone(), no)));
            }
            Com::While(test, body) => {
                news.extend(inside(body).map(|it| Com::While(test.clone(), it)))
            }
            _ => {}
        }
        let with = |new| Com::sequence([&statements[..at], &[new], &statements[at + 1..]].concat());
        all.extend(news.into_iter().map(with));
    }
    all
}

/// One change for each node of the statement itself: an assignment dropped, a leaf made greater by
/// 1, an operator or a comparison replaced, a `~` or one side of `&&` left out.
fn changed(statement: &Com) -> Vec<Com> {
    match statement {
        Com::Assign(var, value) => {
            let values = changed_values(value).into_iter().map(|value| Com::Assign(*var, value));
            values.chain([Com::Skip]).collect()
        }
        Com::If(test, yes, no) => {
            changed_tests(test).into_iter().map(|it| Com::If(it, yes.clone(), no.clone())).collect()
        }
        Com::While(test, body) => {
            changed_tests(test).into_iter().map(|it| Com::While(it, body.clone())).collect()
        }
        Com::Skip | Com::Seq(..) => Vec::new(),
    }
}

fn changed_values(value: &Aexp) -> Vec<Aexp> {
    let Aexp::Op(op, left, right) = value else {
        return vec![Aexp::op(Op::Add, value.clone(), Aexp::Num(Num::ONE))];
    };
    let other =
        Aexp::Op(if *op == Op::Add { Op::Sub } else { Op::Add }, left.clone(), right.clone());
    in_either(&**left, &**right, changed_values)
        .map(|(a, b)| Aexp::op(*op, a, b))
        .chain([other])
        .collect()
}

fn changed_tests(test: &Bexp) -> Vec<Bexp> {
    match test {
        Bexp::Bool(truth) => vec![Bexp::Bool(!truth)],
        Bexp::Eq(a, b) => in_either(a, b, changed_values)
            .map(|(a, b)| Bexp::Eq(a, b))
            .chain([Bexp::Le(a.clone(), b.clone())])
            .collect(),
        Bexp::Le(a, b) => in_either(a, b, changed_values)
            .map(|(a, b)| Bexp::Le(a, b))
            .chain([Bexp::Eq(a.clone(), b.clone())])
            .collect(),
        Bexp::Not(inner) => {
            changed_tests(inner).into_iter().map(Bexp::negated).chain([(**inner).clone()]).collect()
        }
        Bexp::And(a, b) => in_either(&**a, &**b, changed_tests)
            .map(|(a, b)| a.and(b))
            .chain([(**a).clone()])
            .collect(),
    }
}

fn in_either<T: Clone>(
    left: &T,
    right: &T,
    change: fn(&T) -> Vec<T>,
) -> impl Iterator<Item = (T, T)> {
    let on_the_left = change(left).into_iter().map(|left| (left, right.clone()));
    on_the_left.chain(change(right).into_iter().map(|right| (left.clone(), right)))
}
