//! The items of the sweeps.

use super::super::builder::{branch, literal, set, unknown_divisors, update};
use super::super::names::{COUNTERS, RESULTS, VARIABLES};
use crate::base::{Op, Var};
use crate::imp::{Aexp, Bexp, Com};

/// A command that reads `X`, `Y` and `Z`, may count with `I`, and gives its result to `R1`.
pub(super) type Item = Com;

/// 0 to 3, the variables of `beside`, and one more. Any other variable would only rename that.
fn leaves(beside: &Aexp) -> impl Iterator<Item = Aexp> + use<> {
    let variables: &[Var] = &VARIABLES[..beside.free_variables().len() + 1];
    (0..4).map(literal).chain(variables.iter().copied().map(Aexp::Var))
}

/// `inner op leaf` and `leaf op inner`, for each of these.
fn around(inner: &Aexp, leaves: impl Iterator<Item = Aexp>, operators: &[Op]) -> Vec<Aexp> {
    let mut all = Vec::new();
    for leaf in leaves {
        for (left, right) in [(inner, &leaf), (&leaf, inner)] {
            let possible = operators.iter().filter(|op| !(op.divides() && *right == literal(0)));
            all.extend(possible.map(|op| Aexp::op(*op, left.clone(), right.clone())));
            if leaf == *inner || leaf.as_variable() == Some(VARIABLES[1]) && inner.size() == 1 {
                break;
            }
        }
    }
    all
}

fn with_one_operator(operators: &[Op]) -> Vec<Aexp> {
    let x = Aexp::Var(VARIABLES[0]);
    around(&x, leaves(&x), operators)
}

/// Every expression of one or two operators, one operator with each constant that may be special,
/// and three in a row with 1 and 2.
pub(super) fn assignments(operators: &[Op]) -> Vec<Item> {
    let powers = [64, 128, 256, 1024].into_iter().flat_map(|n| [n - 1, n, n + 1]);
    let constants = (4..=33).chain(powers).chain([100, 1000]).map(literal);
    let mut all = around(&Aexp::Var(VARIABLES[0]), constants, operators);
    for inner in with_one_operator(operators) {
        all.extend(around(&inner, leaves(&inner), operators));
        all.push(inner);
    }
    let mut chains = vec![Aexp::Var(VARIABLES[0])];
    for _ in 0..3 {
        let steps = || {
            operators.iter().flat_map(|op| {
                [(*op, 2)].into_iter().chain((!op.is_multiplicative()).then_some((*op, 1)))
            })
        };
        chains = chains
            .iter()
            .flat_map(|rest| steps().map(|(op, n)| Aexp::op(op, rest.clone(), literal(n))))
            .collect();
    }
    all.extend(chains);
    all.into_iter().map(|value| guarded(Com::Assign(RESULTS[0], value))).collect()
}

fn relations(left: &Aexp, right: &Aexp) -> [Bexp; 3] {
    let (a, b) = (|| left.clone(), || right.clone());
    [Bexp::Le(a(), b()), Bexp::Le(b(), a()), Bexp::Eq(a(), b())]
}

fn shown(test: Bexp, first: i64) -> Item {
    branch(test, vec![set(RESULTS[0], first)], vec![set(RESULTS[0], first + 1)])
}

/// Each expression of one operator against each leaf, against `0 - 1`, and against itself with `Z` for `X`.
pub(super) fn comparisons(operators: &[Op]) -> Vec<Item> {
    let mut all = Vec::new();
    for left in with_one_operator(operators) {
        let twin = left.substitute(VARIABLES[0], &Aexp::Var(VARIABLES[2]));
        for right in leaves(&left).chain([twin, Aexp::op(Op::Sub, literal(0), literal(1))]) {
            all.extend(relations(&left, &right).map(|test| guarded(shown(test, 1))));
        }
    }
    all
}

/// Each two comparisons of `X`, plain or negated: nested, in sequence, and joined by `&&`.
pub(super) fn pairs_of_tests() -> Vec<Item> {
    let [x, y] = [0, 1].map(|at| Aexp::Var(VARIABLES[at]));
    let tests = |others: &[Aexp]| {
        let plain = others.iter().flat_map(|other| relations(&x, other));
        Vec::from_iter(plain.flat_map(|test| [test.clone().negated(), test]))
    };
    let mut all = Vec::new();
    for (firsts, seconds) in
        [(vec![y.clone()], vec![y]), (vec![literal(1)], (0..3).map(literal).collect())]
    {
        for first in tests(&firsts) {
            for second in tests(&seconds) {
                let inner = |result| vec![shown(second.clone(), result)];
                all.push(branch(first.clone(), inner(1), inner(3)));
                let adds = branch(second.clone(), vec![update(RESULTS[0], Op::Add, 2)], Vec::new());
                all.push(Com::Seq(shown(first.clone(), 1).into(), adds.into()));
                let both = first.clone().and(second);
                all.extend([shown(both.clone(), 1), shown(both.negated(), 1)]);
            }
        }
    }
    all
}

/// The item, run only where no divisor is 0, so that it cannot stop the items after it.
fn guarded(item: Item) -> Item {
    let mut divisors = Vec::new();
    item.for_each_expression(|expression| divisors.extend(unknown_divisors(expression)));
    // A divisor inside another is met later here, and so is tested first.
    divisors
        .into_iter()
        .fold(item, |item, divisor| branch(Bexp::Eq(divisor, literal(0)), Vec::new(), vec![item]))
}

/// What a loop's body may be besides its step: nothing, or one assignment of a plain kind.
fn bodies() -> Vec<Vec<Com>> {
    let [i, x, r] = [COUNTERS[0], VARIABLES[0], RESULTS[0]].map(Aexp::Var);
    let product = |a: &Aexp, b: &Aexp| Aexp::op(Op::Mul, a.clone(), b.clone());
    let terms = [literal(3), x.clone(), i.clone(), product(&i, &literal(3)), product(&i, &i)];
    let sums = terms.iter().map(|term| Aexp::op(Op::Add, r.clone(), term.clone()));
    let others = [Op::Sub, Op::Mul].map(|op| Aexp::op(op, r.clone(), literal(2)));
    let derived = [i.clone(), Aexp::op(Op::Add, terms[3].clone(), literal(1))];
    let values = sums.chain(others).chain(derived);
    values.map(|value| vec![Com::Assign(RESULTS[0], value)]).chain([Vec::new()]).collect()
}

fn counted(start: Option<i64>, test: Bexp, body: Vec<Com>) -> Item {
    let whole = Com::While(test, Com::sequence(body));
    start.into_iter().fold(whole, |whole, n| Com::Seq(set(COUNTERS[0], n).into(), whole.into()))
}

/// Each plain body in each plain loop: up or down, by three strides, stepping first or last, and
/// with its start and its bound known or not.
pub(super) fn loops() -> Vec<Item> {
    let (i, y) = (|| Aexp::Var(COUNTERS[0]), || Aexp::Var(VARIABLES[1]));
    let controls = [
        (Some(0), Bexp::Le(i(), y()), Op::Add),
        (Some(1), Bexp::Le(y(), i()).negated(), Op::Add),
        (Some(2), Bexp::Le(i(), literal(9)), Op::Add),
        (None, Bexp::Le(i(), y()), Op::Add),
        (None, Bexp::Le(i(), literal(4)), Op::Add),
        (None, Bexp::Le(y(), i()).negated(), Op::Add),
        (Some(7), Bexp::Le(literal(1), i()), Op::Sub),
        (None, Bexp::Le(literal(1), i()), Op::Sub),
        (None, Bexp::Le(i(), y()).negated(), Op::Sub),
    ];
    let mut all = Vec::new();
    for (start, test, op) in controls {
        for step in [1, 2, 3].map(|stride| vec![update(COUNTERS[0], op, stride)]) {
            for body in bodies() {
                let orders = [[&body[..], &step].concat(), [&step[..], &body].concat()];
                let orders = orders.into_iter().take(1 + body.len());
                all.extend(orders.map(|body| counted(start, test.clone(), body)));
            }
        }
    }
    all
}

/// A loop of each small number of rounds, and of those round the powers of two.
pub(super) fn trip_counts() -> Vec<Item> {
    let (i, r) = (COUNTERS[0], RESULTS[0]);
    let sum = Com::Assign(r, Aexp::op(Op::Add, Aexp::Var(r), Aexp::Var(i)));
    let with = |rounds: i64, stride: i64| {
        let test = Bexp::Le(Aexp::Var(i), literal(rounds * stride));
        counted(Some(1), test, vec![sum.clone(), update(i, Op::Add, stride)])
    };
    (0..=33).chain(63..=65).flat_map(|rounds| [with(rounds, 1), with(rounds, 2)]).collect()
}
