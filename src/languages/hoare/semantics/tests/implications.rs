//! The built-in arithmetic against evaluation, and against the solvers.

use std::time::Duration;

use crate::base::{Num, Numbers, Op, State, Var};
use crate::hoare::semantics::{Answer, FULL_EFFORT, Implication, Solver, Verdict, collected};
use crate::hoare::syntax::{Assertion, parse};
use crate::imp::syntax::{Aexp, Bexp};
use crate::languages::interface::Dice;

struct FormulaBuilder {
    dice: Dice<'static>,
    numbers: Numbers,
    is_linear: bool,
}

impl FormulaBuilder {
    /// Cases take turns at the two domains, and at being linear.
    fn of_case(case: u64) -> FormulaBuilder {
        let numbers = [Numbers::Int, Numbers::Nat][case as usize % 2];
        FormulaBuilder { dice: Dice::new(7, case), numbers, is_linear: case % 4 < 2 }
    }

    fn literal(&mut self) -> Aexp {
        Aexp::Num(self.dice.number(if self.numbers == Numbers::Int { -5..=7 } else { 0..=7 }))
    }

    fn term(&mut self, depth: usize) -> Aexp {
        match self.dice.below(if depth == 0 { 3 } else { 8 }) {
            0 => self.literal(),
            1 | 2 => Aexp::Var(Var::new(self.dice.pick(&["X", "X", "Y", "Y", "Z"]))),
            _ => {
                let (op, left) = (self.dice.pick(&Op::ALL), self.term(depth - 1));
                let by_constant = self.is_linear && op.is_multiplicative();
                Aexp::op(op, left, if by_constant { self.literal() } else { self.term(depth - 1) })
            }
        }
    }

    fn formula(&mut self, depth: usize) -> Bexp {
        match self.dice.below(if depth == 0 { 2 } else { 6 }) {
            0 => Bexp::Eq(self.term(2), self.term(2)),
            1 => Bexp::Le(self.term(2), self.term(2)),
            2 | 3 => self.formula(depth - 1).negated(),
            _ => self.formula(depth - 1).and(self.formula(depth - 1)),
        }
    }

    fn implication(&mut self) -> Implication {
        let hypothesis = self.formula(2).and(self.formula(1)).into();
        Implication { hypothesis, conclusion: self.formula(2).into() }
    }

    fn small_states(&self) -> impl Iterator<Item = State> {
        let lowest = if self.numbers == Numbers::Int { -3 } else { 0 };
        (0..343).map(move |n| {
            let digits = [("X", n), ("Y", n / 7), ("Z", n / 49)].into_iter();
            digits.map(|(name, n)| (Var::new(name), Num::from(lowest + n % 7))).collect()
        })
    }
}

#[test]
fn what_is_proved_has_no_small_counterexample_and_what_is_linear_is_decided() {
    let mut proved = 0;
    for case in 0..600 {
        let mut builder = FormulaBuilder::of_case(case);
        let (implication, numbers) = (builder.implication(), builder.numbers);
        let refutes = |state: State| implication.is_refuted_by(&state, numbers);
        match implication.decide(numbers, if builder.is_linear { FULL_EFFORT } else { 30_000 }) {
            Answer::Refuted(state) => assert!(refutes(state), "{implication}"),
            Answer::Unknown(_) => assert!(!builder.is_linear, "{implication}"),
            _ => {
                assert!(!builder.small_states().any(refutes), "{implication} over {numbers}");
                proved += 1;
            }
        }
    }
    assert!((150..450).contains(&proved), "{proved}");
}

#[test]
fn collecting_like_terms_changes_no_value() {
    for case in 0..1000 {
        let mut builder = FormulaBuilder::of_case(case);
        let (b, numbers) = (Bexp::Le(builder.term(4), builder.term(1)), builder.numbers);
        let shorter = collected(&b, numbers);
        for state in builder.small_states().step_by(23) {
            assert_eq!(shorter.eval(&state, numbers), b.eval(&state, numbers), "{b} in {state}");
        }
    }
}

#[test]
fn an_assertion_reads_back_as_it_is_written() {
    for case in 0..500 {
        let assertion = Assertion::from(FormulaBuilder::of_case(case).formula(6));
        let text = format!("{{{{ {assertion} }}}} skip {{{{ true }}}}");
        assert_eq!(parse(&text, Numbers::Int).unwrap().triple.pre, assertion);
    }
}

#[test]
#[ignore = "needs z3 and cvc5"]
fn the_built_in_verdicts_are_those_of_real_solvers() {
    for (solver, cases) in [(Solver::Z3, 600), (Solver::Cvc5, 200)] {
        let (mut agreed, mut beyond_us) = ([0; 2], 0);
        for case in 0..cases {
            let mut builder = FormulaBuilder::of_case(case);
            let (implication, numbers) = (builder.implication(), builder.numbers);
            let ours = implication.decide(numbers, FULL_EFFORT);
            let run = |script: &str| solver.run(script, Duration::from_millis(500));
            let theirs = solver.decide(&implication, numbers, &run);
            let context = format!("{implication} over {numbers}: {ours}; {solver}: {theirs}");
            // Any other reason would be a fault in the script, or in its meaning.
            if let Answer::Unknown(reason) = &theirs {
                assert!(reason.contains("no answer") || reason.contains("gave up"), "{context}");
            } else if ours.verdict() == Verdict::Unknown {
                assert!(!builder.is_linear, "{context}");
                beyond_us += 1;
            } else {
                assert_eq!(ours.verdict(), theirs.verdict(), "{context}");
                agreed[ours.verdict() as usize] += 1;
            }
        }
        println!("{solver}, of {cases}: {agreed:?} agreed, {beyond_us} settled by it alone");
        assert!(agreed.iter().all(|count| *count > cases / 4), "{solver}: {agreed:?}");
    }
}

#[test]
#[ignore = "needs z3 and cvc5"]
fn real_solvers_are_given_our_meaning_of_each_operator() {
    for (numbers, lowest) in [(Numbers::Int, -7), (Numbers::Nat, 0)] {
        let mut table = Bexp::Bool(true);
        for (a, b) in (lowest..=7).flat_map(|a| (lowest / 2..=3).map(move |b| (a, b))) {
            let (a, b) = (Num::from(a), Num::from(b));
            for op in Op::ALL {
                let Some(result) = numbers.apply(op, &a, &b) else { continue };
                let term = Aexp::op(op, Aexp::Num(a.clone()), Aexp::Num(b.clone()));
                table = table.and(Bexp::Eq(term, Aexp::Num(result)));
            }
        }
        let implication = Implication::new(&Bexp::Bool(true).into(), &table.into());
        for solver in Solver::ALL {
            let run = |script: &str| solver.run(script, Duration::from_secs(60));
            assert_eq!(solver.decide(&implication, numbers, &run), Answer::ProvedBy(solver));
        }
    }
}
