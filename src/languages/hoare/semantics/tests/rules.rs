//! The checker, fed right derivations and wrong ones.

use std::sync::Arc;

use crate::base::{Budget, Numbers, Outcome, State, Var};
use crate::hoare::{Claim, Prover, Triple, TripleRule, parse};
use crate::imp::{Aexp, Com, Engine};
use crate::kernel::{Builder, Claims, Place, Rule};
use crate::languages::interface::RuleSet;
use crate::rules::RuleBook;
use crate::stored::Mutator;

#[test]
fn the_rule_file_and_the_kernel_have_the_same_rules() {
    let book = RuleBook::read(Claim::CALCULUS.rule_files).unwrap();
    let stated = book.rules.iter().map(|rule| rule.name.as_str());
    assert!(stated.eq(TripleRule::ALL.iter().map(|rule| rule.name())));
}

fn holds_on_small_states(Claim::Triple(triple): &Claim, numbers: Numbers) -> bool {
    let states = (0..36).map(|n| State::new().with("X", n % 6 - 2).with("Y", n / 6 - 2));
    states.filter(|from| triple.pre.holds(from, numbers) == Some(true)).all(|from| {
        match Engine::BigStep.measure(&triple.command, &from, numbers, Budget::fuel(100)).outcome {
            Outcome::Terminates(to) => triple.post.holds(&to, numbers) == Some(true),
            _ => true,
        }
    })
}

#[test]
fn no_change_to_a_derivation_makes_the_kernel_accept_a_false_triple() {
    let text = "{{ 0 <= X }} Y := 2 / X;
        while 1 <= X invariant 0 <= X do if Y = 0 then X := X - 1 else skip end; Y := 0 end
        {{ X = 0 }}";
    let report = Prover::builtin().prove(&parse(text, Numbers::Int).unwrap());
    let mut mutator = Mutator::of_every_step(holds_on_small_states);
    mutator.attack(&report.derivation.unwrap().check(Numbers::Int).unwrap());
    assert_eq!(mutator.used.0, RuleSet::of(Claim::CALCULUS).0);
    assert!(mutator.rejected > 500, "{}", mutator.rejected);
}

#[test]
fn over_the_naturals_no_assignment_may_leave_them() {
    let post = parse("{{ true }} skip {{ true }}", Numbers::Nat).unwrap().triple.post;
    let command = Arc::new(Com::Assign(Var::new("X"), Aexp::Num((-1).into())));
    let mut nodes = Builder::<Claim>::new();
    let root = nodes.add(TripleRule::ass_p, Triple { pre: post.clone(), command, post }, &[]);
    let derivation = nodes.finish(root);
    assert!(derivation.clone().check(Numbers::Int).is_ok());
    let rejection = derivation.check(Numbers::Nat).unwrap_err();
    assert_eq!(rejection.steps()[0].fault.place, Place::SideCondition);
}
