//! Sorts as inductive types, primitives as functions, and judgments as propositions.

use super::components::components;
use super::theory::{Theory, mentions, metavariables};
use crate::base::{InputError, joined, quoted};
use crate::rules::{Kind, RuleDeclaration};

pub(super) fn all(theory: &Theory<'_>) -> Vec<String> {
    [sorts(theory), primitives(theory), judgments(theory)].concat()
}

/// `keyword` before the first, and `with` before each of the others.
pub(super) fn mutual(keyword: &str, bodies: impl IntoIterator<Item = String>) -> String {
    format!("{keyword} {}.", joined(bodies, "\n\nwith "))
}

/// `a -> b -> result`
pub(super) fn arrows(theory: &Theory<'_>, sorts: &[usize], result: &str) -> String {
    sorts.iter().map(|sort| theory.sort(*sort) + " -> ").collect::<String>() + result
}

/// A sort with no constructors and no Coq of its own is a parameter.
fn sorts(theory: &Theory<'_>) -> Vec<String> {
    let (all, inductive) = (theory.sorts(), Vec::from_iter(theory.inductive_sorts()));
    let name = |sort: usize| &theory.book.sorts[sort].name;
    let needs = |sort: usize| match theory.meaning(name(sort)) {
        Some(code) => all.iter().copied().filter(|other| mentions(code, name(*other))).collect(),
        None => {
            let constructors = theory.constructors(sort).into_iter();
            constructors.flat_map(|index| theory.notation(index).sorts()).collect()
        }
    };
    let define = |group: Vec<usize>| {
        let defined = group.iter().filter(|sort| inductive.contains(sort));
        let bodies: Vec<_> = defined.map(|sort| inductive_sort(theory, *sort)).collect();
        if bodies.is_empty() {
            let is_parameter = theory.meaning(name(group[0])).is_none();
            is_parameter.then(|| format!("Variable {} : Type.", theory.sort(group[0])))
        } else {
            Some(mutual("Inductive", bodies))
        }
    };
    components(&all, &needs).into_iter().filter_map(define).collect()
}

fn inductive_sort(theory: &Theory<'_>, sort: usize) -> String {
    let name = theory.sort(sort);
    let constructor = |index| {
        let signature = arrows(theory, &theory.notation(index).sorts(), &name);
        format!("\n  | {} : {signature}", theory.name(index))
    };
    let constructors: String = theory.constructors(sort).into_iter().map(constructor).collect();
    format!("{name} : Type :={constructors}")
}

fn primitives(theory: &Theory<'_>) -> Vec<String> {
    let all = theory.notations(|kind| matches!(kind, Kind::Function(_) | Kind::Condition));
    all.into_iter().filter_map(|index| primitive(theory, index)).collect()
}

/// A function or a condition, which is a parameter if it has no Coq. One that only stands for
/// something else needs no definition.
fn primitive(theory: &Theory<'_>, index: usize) -> Option<String> {
    let (notation, name) = (theory.notation(index), theory.name(index));
    if notation.meaning.is_some() || theory.alias(notation).is_some() {
        return None;
    }
    let sorts = notation.sorts();
    let inputs = sorts.len() - usize::from(notation.has_result());
    let result = match (notation.kind, sorts.get(inputs)) {
        (Kind::Function(sort), _) => theory.sort(sort),
        (_, Some(sort)) => format!("option {}", theory.sort(*sort)),
        (_, None) => "bool".to_owned(),
    };
    let Some(code) = theory.meaning(&notation.name) else {
        return Some(format!("Variable {name} : {}.", arrows(theory, &sorts[..inputs], &result)));
    };
    let keyword = if mentions(code, &name) { "Fixpoint" } else { "Definition" };
    let binders = theory.binders(&notation.parameters[..inputs]);
    Some(format!("{keyword} {name} {binders} : {result} :=\n  {}.", code.trim_start()))
}

fn constructor(theory: &Theory<'_>, rule: &RuleDeclaration) -> String {
    let variables = metavariables([&rule.conclusion].into_iter().chain(&rule.premises));
    let phrases = rule.premises.iter().chain([&rule.conclusion]);
    let statements = phrases.map(|phrase| theory.statement(phrase));
    let implication = theory.implication(&theory.binders(&variables), statements);
    format!("\n  | {} : {implication}", theory.rule_name(rule))
}

pub(super) fn judgment_groups(theory: &Theory<'_>) -> Vec<Vec<usize>> {
    let judgments = theory.notations(Kind::is_judgment);
    components(&judgments, &|judgment| theory.needs(judgment))
}

/// In Coq, judgments that rest on each other are all inductive or all coinductive.
pub(super) fn refuse_mixed_groups(theory: &Theory<'_>) -> Result<(), InputError> {
    for group in judgment_groups(theory) {
        let notations = || group.iter().map(|index| theory.notation(*index));
        if let Some((place, name)) =
            notations().find_map(|each| Some((each.place.as_ref()?, &each.name)))
            && let Some(other) = notations().find(|each| !each.is_coinductive())
        {
            return Err(place.saying(format!(
                "the coinductive {} and the inductive {} rest on each other, which Coq cannot state",
                quoted(name), quoted(&other.name)
            )));
        }
    }
    Ok(())
}

fn judgments(theory: &Theory<'_>) -> Vec<String> {
    let body = |index: &usize| {
        let rules: String = theory.rules(*index).map(|rule| constructor(theory, rule)).collect();
        let signature = arrows(theory, &theory.notation(*index).sorts(), "Prop");
        format!("{} : {signature} :={rules}", theory.name(*index))
    };
    let group = |group: Vec<usize>| {
        let is_coinductive = theory.notation(group[0]).is_coinductive();
        mutual(if is_coinductive { "CoInductive" } else { "Inductive" }, group.iter().map(body))
    };
    judgment_groups(theory).into_iter().map(group).collect()
}
