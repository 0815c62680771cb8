//! Sorts as inductive types, primitives as functions, and judgments as propositions.

use super::theory::{Theory, components, mentions, metavariables};
use crate::base::joined;
use crate::rules::{Kind, RuleDeclaration};

pub(super) fn all(theory: &Theory<'_>) -> Vec<String> {
    [sorts(theory), primitives(theory), judgments(theory)].concat()
}

/// `keyword` before the first, and `with` before each of the others.
pub(super) fn mutual(keyword: &str, bodies: impl IntoIterator<Item = String>) -> String {
    format!("{keyword} {}.", joined(bodies, "\n\nwith "))
}

fn arrows(theory: &Theory<'_>, sorts: &[usize], result: &str) -> String {
    sorts.iter().map(|sort| theory.sort(*sort) + " -> ").collect::<String>() + result
}

/// A sort with no constructors and no Coq of its own is a parameter.
fn sorts(theory: &Theory<'_>) -> Vec<String> {
    let (all, inductive, name) =
        (theory.sorts(), Vec::from_iter(theory.inductive_sorts()), |sort: usize| {
            &theory.book.sorts[sort].name
        });
    let needs = |sort: usize| match theory.meaning(name(sort)) {
        Some(code) => all.iter().copied().filter(|other| mentions(code, name(*other))).collect(),
        None => theory
            .constructors(sort)
            .into_iter()
            .flat_map(|index| theory.notation(index).sorts())
            .collect(),
    };
    let body = |sort: &usize| {
        let constructor = |index| {
            format!(
                "\n  | {} : {}",
                theory.name(index),
                arrows(theory, &theory.notation(index).sorts(), &theory.sort(*sort))
            )
        };
        format!(
            "{} : Type :={}",
            theory.sort(*sort),
            theory.constructors(*sort).into_iter().map(constructor).collect::<String>()
        )
    };
    let group = |group: Vec<usize>| match &group
        .iter()
        .filter(|sort| inductive.contains(sort))
        .map(body)
        .collect::<Vec<_>>()[..]
    {
        [] => theory
            .meaning(name(group[0]))
            .is_none()
            .then(|| format!("Variable {} : Type.", theory.sort(group[0]))),
        bodies => Some(mutual("Inductive", bodies.to_vec())),
    };
    components(&all, needs).into_iter().filter_map(group).collect()
}

/// So is a function or a condition.
fn primitives(theory: &Theory<'_>) -> Vec<String> {
    let primitive = |index: usize| {
        let (notation, name) = (theory.notation(index), theory.name(index));
        let (sorts, inputs) =
            (notation.sorts(), notation.parameters.len() - usize::from(notation.has_result()));
        let result = match notation.kind {
            Kind::Function(sort) => theory.sort(sort),
            _ => sorts
                .get(inputs)
                .map_or_else(|| "bool".to_owned(), |sort| format!("option {}", theory.sort(*sort))),
        };
        match theory.meaning(&notation.name) {
            _ if notation.meaning.is_some() || theory.alias(notation).is_some() => None,
            None => {
                Some(format!("Variable {name} : {}.", arrows(theory, &sorts[..inputs], &result)))
            }
            Some(code) => {
                let keyword = if mentions(code, &name) { "Fixpoint" } else { "Definition" };
                Some(format!(
                    "{keyword} {name} {} : {result} :=\n  {}.",
                    theory.binders(&notation.parameters[..inputs]),
                    code.trim_start()
                ))
            }
        }
    };
    theory
        .notations(|kind| matches!(kind, Kind::Function(_) | Kind::Condition))
        .into_iter()
        .filter_map(primitive)
        .collect()
}

fn constructor(theory: &Theory<'_>, rule: &RuleDeclaration) -> String {
    let statements = || rule.premises.iter().chain([&rule.conclusion]);
    let binders =
        theory.binders(&metavariables([&rule.conclusion].into_iter().chain(&rule.premises)));
    format!(
        "\n  | {} : {}",
        theory.rule_name(rule),
        theory.implication(&binders, statements().map(|statement| theory.statement(statement)))
    )
}

pub(super) fn judgment_groups(theory: &Theory<'_>) -> Vec<Vec<usize>> {
    components(&theory.notations(|kind| matches!(kind, Kind::Judgment { .. })), |judgment| {
        theory.needs(judgment)
    })
}

fn judgments(theory: &Theory<'_>) -> Vec<String> {
    let body = |index: &usize| {
        let rules: String = theory.rules(*index).map(|rule| constructor(theory, rule)).collect();
        format!(
            "{} : {} :={rules}",
            theory.name(*index),
            arrows(theory, &theory.notation(*index).sorts(), "Prop")
        )
    };
    let group = |group: Vec<usize>| {
        let is_coinductive = theory.notation(group[0]).kind == Kind::Judgment { coinductive: true };
        mutual(if is_coinductive { "CoInductive" } else { "Inductive" }, group.iter().map(body))
    };
    judgment_groups(theory).into_iter().map(group).collect()
}
