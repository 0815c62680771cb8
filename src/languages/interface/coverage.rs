//! Which of a language's rules some derivations use.

use std::collections::BTreeSet;

use super::AnyCase;
use crate::base::Budget;
use crate::kernel::{AnyDerivation, Calculus};

/// Rules, each as the names of its judgment and of itself.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct RuleSet(pub(crate) BTreeSet<(&'static str, &'static str)>);

impl RuleSet {
    pub(crate) fn of(calculus: &Calculus) -> RuleSet {
        let mut all = RuleSet::default();
        for judgment in calculus.judgments {
            all.0.extend((judgment.rules)().into_iter().map(|rule| (judgment.name, rule)));
        }
        all
    }

    /// The other rules of a calculus, as `judgment/rule`.
    pub(crate) fn unused_of(&self, calculus: &Calculus) -> Vec<String> {
        let all = RuleSet::of(calculus);
        all.0.difference(&self.0).map(|(judgment, rule)| format!("{judgment}/{rule}")).collect()
    }

    /// Adds the rules of a case's derivations, if they are short.
    pub(crate) fn record_case(&mut self, case: &dyn AnyCase, budget: Budget) {
        let trial = case.trial(budget.refuelled(2_000).max_nodes(3_000));
        trial.derivations(&mut |proof| self.record(proof));
    }

    pub(crate) fn record(&mut self, derivation: &dyn AnyDerivation) {
        for (_, node) in derivation.nodes() {
            self.0.insert((node.conclusion.statement().judgment(), node.rule));
        }
    }
}
