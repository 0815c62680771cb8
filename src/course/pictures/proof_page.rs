//! Derivations and rules as pages.

use std::collections::BTreeSet;

use super::figure::{Branch, Figure, Tree};
use super::page::{page, statement};
use crate::base::escaped;
use crate::rules::{RuleBook, RuleDeclaration};

const SCRIPT: &str = include_str!("assets/proof.js");

const CONTROLS: &str = r#"<button id="fold" type="button">Fold all</button> <button id="unfold" type="button">Unfold all</button>
Point at a step to see its rule, and click the rule's name to fold what is over it."#;

fn label(number: usize) -> String {
    format!("<var>D<sub>{number}</sub></var>")
}

fn rule_id(judgment: &str, rule: &str) -> String {
    escaped(&format!("rule-{judgment}-{rule}"))
}

/// One inference: its premises over a line, its conclusion under it, and its name beside it.
fn inference(attributes: &str, premises: &str, name: &str, conclusion: &str) -> String {
    format!(
        "<div class=\"step\"{attributes}><div class=\"premises\">{premises}</div><div class=\"conclusion\">{conclusion}</div>{name}</div>\n"
    )
}

fn tree<'a>(step: &'a Tree, used: &mut BTreeSet<(&'a str, &'a str)>) -> String {
    used.insert((step.judgment, step.rule));
    let branch = |branch: &'a Branch| match branch {
        Branch::Tree(premise) => tree(premise, used),
        Branch::Part(number) => {
            format!(r##"<a class="part" href="#d{number}">{}</a>"##, label(*number))
        }
        Branch::BackEdge(number) => {
            format!(r##"<a class="part back" href="#d{number}">↺ {}</a>"##, label(*number))
        }
    };
    let premises: String = step.premises.iter().map(branch).collect();
    let folds = if step.premises.is_empty() { "" } else { r#" aria-expanded="true""# };
    let name =
        format!(r#"<button class="rule" type="button"{folds}>{}</button>"#, escaped(step.rule));
    let badge = step
        .label
        .map(|number| format!(r#"<span class="label" id="d{number}">{}</span> "#, label(number)));
    let conclusion = badge.unwrap_or_default() + &statement(&step.statement, &|_| false);
    let attributes = format!(r#" data-rule="{}""#, rule_id(step.judgment, step.rule));
    inference(&attributes, &premises, &name, &conclusion)
}

fn rule(book: &RuleBook, judgment: &str, rule: &RuleDeclaration) -> String {
    let shown = |text: &String| statement(text, &|word| book.is_metavariable(word));
    let premise = |premise| format!("<span>{}</span>", shown(premise));
    let premises: String = rule.written_premises.iter().map(premise).collect();
    let name = format!(r#"<span class="rule">{}</span>"#, escaped(&rule.name));
    let attributes = format!(r#" id="{}""#, rule_id(judgment, &rule.name));
    inference(&attributes, &premises, &name, &shown(&rule.written_conclusion))
}

pub(crate) fn derivation(figure: &Figure) -> String {
    let mut used = BTreeSet::new();
    let mut body = format!("<p class=\"controls\">{CONTROLS}</p>\n<main>\n");
    for part in &figure.parts {
        body += &format!("<figure>{}</figure>\n", tree(part, &mut used));
    }
    body += "</main>\n";
    if !figure.definitions.is_empty() {
        body += "<h2>Abbreviations</h2>\n<div class=\"definitions\">\n";
        for (name, term) in &figure.definitions {
            let shown = statement(&format!("{name} = {term}"), &|_| false);
            body += &format!("<p id=\"name-{}\">{shown}</p>\n", escaped(&name[1..]));
        }
        body += "</div>\n";
    }
    let stated =
        |(judgment, name)| Some(rule(&figure.book, judgment, figure.book.rule(judgment, name)?));
    let rules: String = used.into_iter().filter_map(stated).collect();
    body += &format!("<h2>Rules used</h2>\n<div class=\"rules\">\n{rules}</div>\n");
    body += r#"<div id="tip" role="tooltip" hidden></div>"#;
    page(&format!("A derivation in {}, over {}", figure.language, figure.numbers), &body, SCRIPT)
}

pub(crate) fn rules(book: &RuleBook, title: &str) -> String {
    let section = |(judgment, rules): (&crate::rules::Notation, Vec<&RuleDeclaration>)| {
        let notation = statement(&judgment.text, &|word| book.is_metavariable(word));
        let rules: String =
            rules.into_iter().map(|stated| rule(book, &judgment.name, stated)).collect();
        let (name, induction) = (escaped(&judgment.name), judgment.induction());
        format!(
            "<h2>{name} <small>{induction}</small> <code>{notation}</code></h2>\n<div class=\"rules\">\n{rules}</div>\n"
        )
    };
    page(&format!("The rules of {title}"), &book.judgments().map(section).collect::<String>(), "")
}
