//! Campaigns that try the neighbours of the cases on which a translator did something unusual.

use std::collections::BTreeSet;
use std::num::NonZeroUsize;
use std::sync::{Arc, Mutex};

use juicio::imp::{Bexp, Com, subject};
use juicio::oracle::Campaign;

const CASES: u64 = 700;

/// A loop whose test is an equation, which few programs have.
fn is_peelable(statement: &Com) -> bool {
    matches!(statement, Com::While(Bexp::Eq(..), _))
}

fn peeled(program: &Com) -> Arc<Com> {
    Com::sequence(program.statements().map(|statement| match statement {
        Com::While(test, body) if is_peelable(statement) => {
            let first_round_apart = Com::sequence([body.clone(), statement.clone().into()]);
            Com::If(test.clone(), first_round_apart, Com::Skip.into())
        }
        other => other.clone(),
    }))
}

/// The report, the programs that the optimiser was given, and how many peelable statements they had.
fn campaign(optimise: fn(&Com) -> Arc<Com>, jobs: usize) -> (String, BTreeSet<String>, usize) {
    let given = Arc::new(Mutex::new((BTreeSet::new(), 0)));
    let record = given.clone();
    let optimiser = subject::optimizer(move |program, _| {
        let (programs, peelable) = &mut *record.lock().unwrap();
        programs.insert(program.to_string());
        *peelable += program.statements().filter(|it| is_peelable(it)).count();
        optimise(program)
    });
    let jobs = NonZeroUsize::new(jobs).unwrap();
    let report = Campaign::against(optimiser).seed(5).cases(CASES).jobs(jobs).run().unwrap();
    assert!(report.passed(), "{report}");
    let (programs, peelable) = given.lock().unwrap().clone();
    (report.to_json(), programs, peelable)
}

#[test]
fn a_rare_rewrite_is_given_more_to_fire_on_and_the_jobs_make_no_difference() {
    let (_, _, usual) = campaign(|program| program.clone().into(), 2);
    let alone = campaign(peeled, 1);
    assert!(alone.2 > 2 * usual, "{} against {usual}", alone.2);
    assert!(alone == campaign(peeled, 7));
}
