//! How each rule is applied to terms that are already computed.

use crate::base::joined;
use crate::coq::theory::{Theory, applied, metavariables};
use crate::rules::{Kind, Phrase, RuleDeclaration};

/// A lemma for each rule that needs one.
pub(super) fn lemmas(theory: &Theory<'_>) -> Vec<String> {
    let judgments = theory.notations(Kind::is_judgment);
    let rules = judgments.into_iter().flat_map(|judgment| theory.rules(judgment));
    rules.filter_map(|rule| restated(theory, rule)).collect()
}

/// The constructor of a rule, or the lemma that restates it.
pub(super) fn applicable(theory: &Theory<'_>, rule: &RuleDeclaration) -> String {
    let mut computed = Vec::new();
    without_functions(theory, &rule.conclusion, &mut computed);
    format!("{}{}", if computed.is_empty() { "" } else { "by_" }, theory.rule_name(rule))
}

/// Coq cannot match `n1 + n2` against 5 until it knows both, so each such term in a conclusion
/// becomes an equation after the premises.
fn restated(theory: &Theory<'_>, rule: &RuleDeclaration) -> Option<String> {
    let mut computed = Vec::new();
    let conclusion = without_functions(theory, &rule.conclusion, &mut computed);
    if computed.is_empty() {
        return None;
    }
    let own = theory.binders(&metavariables([&rule.conclusion].into_iter().chain(&rule.premises)));
    let binders = format!("{own} {}", joined(computed.iter().map(|(name, _)| name), " "));
    let premises = rule.premises.iter().map(|premise| theory.statement(premise));
    let equations = computed.iter().map(|(name, term)| format!("{term} = {name}"));
    Some(format!(
        "Lemma {} : {}.\nProof. intros; subst; eapply {}; eassumption. Qed.",
        applicable(theory, rule),
        theory.implication(&binders, premises.chain(equations).chain([conclusion])),
        theory.rule_name(rule)
    ))
}

/// The phrase with a new variable for each outermost function, which goes in `computed`.
fn without_functions(
    theory: &Theory<'_>,
    phrase: &Phrase,
    computed: &mut Vec<(String, String)>,
) -> String {
    let Phrase::Apply(index, parts) = phrase else { return theory.term(phrase) };
    if matches!(theory.notation(*index).kind, Kind::Function(_)) {
        let name = format!("computed{}", computed.len() + 1);
        computed.push((name.clone(), theory.term(phrase)));
        return name;
    }
    let parts = parts.iter().map(|part| without_functions(theory, part, computed));
    applied(&theory.name(*index), parts)
}

/// A side condition is computed, unless it stands for a judgment, whose derivation is searched for.
pub(super) fn side_condition(theory: &Theory<'_>) -> String {
    let conditions = theory.notations(|kind| kind == Kind::Condition).into_iter();
    let meant = conditions.filter_map(|index| theory.notation(index).meaning.as_ref());
    let rules = meant.flat_map(|meaning| theory.rules(meaning.head()));
    let tries =
        rules.map(|rule| format!("\n    | eapply {}; side_condition", applicable(theory, rule)));
    format!("Ltac side_condition :=\n  solve\n    [ reflexivity{} ].", tries.collect::<String>())
}
