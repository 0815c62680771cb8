//! Collapsing nested branches, and threading jumps from one branch into the next.

use juicio::imp::{Aexp, Bexp, Com};

use super::super::trees::{flatten, test_may_stick, test_reads, writes};
use super::Context;

const MAX_THREADED_SIZE: usize = 40;

/// Comparisons whose outcome is known.
type Known = Vec<(Bexp, bool)>;

/// Turns two nested tests that fail alike into a conjunction.
pub fn collapse(context: &Context, statement: &Com) -> Option<Vec<Com>> {
    let Com::If(test, yes, no) = statement else { return None };
    let Com::If(inner, both, otherwise) = &**yes else { return None };
    let is_assumed = **otherwise == Com::Skip && context.has("collapse-ignores-outer-else");
    let collapsed = Com::If(test.clone().and(inner.clone()), both.clone(), no.clone());
    (otherwise == no || is_assumed).then(|| vec![collapsed])
}

/// Copies a branch into the arms of the one before it, if either arm settles its test.
pub fn thread(context: &Context, pair: &[Com; 2]) -> Option<Vec<Com>> {
    let [Com::If(test, yes, no), next @ Com::If(next_test, next_yes, next_no)] = pair else {
        return None;
    };
    let outcome = |arm, holds| decide(next_test, &known_after(context, test, holds, arm));
    let (after_yes, after_no) = (outcome(yes, true), outcome(no, false));
    let extend = |arm: &Com, outcome: Option<bool>| {
        let rest = outcome.map_or(next, |holds| if holds { next_yes } else { next_no });
        Com::sequence([flatten(arm), flatten(rest)].concat())
    };
    let is_worthwhile = after_yes.or(after_no).is_some() && next.size() <= MAX_THREADED_SIZE;
    (is_worthwhile && !test_may_stick(next_test))
        .then(|| vec![Com::If(test.clone(), extend(yes, after_yes), extend(no, after_no))])
}

fn known_after(context: &Context, test: &Bexp, holds: bool, arm: &Com) -> Known {
    let mut known = consequences(context, test, holds);
    for statement in arm.statements() {
        let is_loop = matches!(statement, Com::While(..));
        let is_spared = is_loop && context.has("threads-past-a-loop-that-writes");
        known.retain(|(fact, _)| is_spared || test_reads(fact).is_disjoint(&writes(statement)));
        if let Com::Assign(x, literal @ Aexp::Num(_)) = statement {
            known.push((Bexp::Eq(Aexp::Var(*x), literal.clone()), true));
        } else if let Com::While(test, _) = statement {
            known.extend(consequences(context, test, false));
        }
    }
    known
}

fn consequences(context: &Context, test: &Bexp, holds: bool) -> Known {
    match test {
        Bexp::Not(inner) => consequences(context, inner, !holds),
        Bexp::And(a, b) if holds || context.has("failed-conjunction-refutes-both") => {
            [consequences(context, a, holds), consequences(context, b, holds)].concat()
        }
        Bexp::Le(a, b) if !holds || context.has("order-refutes-its-converse") => {
            vec![(test.clone(), holds), (Bexp::Le(b.clone(), a.clone()), !holds)]
        }
        _ => vec![(test.clone(), holds)],
    }
}

fn decide(test: &Bexp, known: &Known) -> Option<bool> {
    let settles = |(fact, holds): &(Bexp, bool)| match (fact, test) {
        _ if fact == test => Some(*holds),
        (Bexp::Eq(a, Aexp::Num(n)), Bexp::Eq(b, Aexp::Num(m))) if *holds && a == b => Some(n == m),
        (Bexp::Eq(a, Aexp::Num(n)), Bexp::Le(b, Aexp::Num(m))) if *holds && a == b => Some(n <= m),
        _ => None,
    };
    known.iter().find_map(settles).or_else(|| match test {
        Bexp::Not(inner) => decide(inner, known).map(|holds| !holds),
        Bexp::And(a, b) => Some(decide(a, known)? && decide(b, known)?),
        _ => None,
    })
}
