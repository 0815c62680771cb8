//! A recurrent set as an inductive predicate, with a constructor for each region.

use std::collections::BTreeSet;

use crate::base::{Num, State, joined};
use crate::coq::replay::assertions::proposition;
use crate::coq::replay::terms::{Terms, ToCoq};
use crate::kernel::arithmetic::{Interval, Linear};
use crate::kernel::recurrent::{Condition, Region};
use crate::kernel::symbolic::{Cell, Expression};

/// A region, and the configuration at its point but for the variables' values.
pub(super) struct Placed {
    pub(super) region: Region,
    /// The parts of a tuple. They may mention the region's stack cells, and the unknowns.
    pub(super) parts: String,
    /// What else may vary in the region, and is no number.
    pub(super) unknowns: Vec<String>,
    /// What the region asks besides its conditions.
    pub(super) premise: Option<&'static str>,
}

impl Placed {
    pub(super) fn new(region: Region, parts: String) -> Placed {
        Placed { region, parts, unknowns: Vec::new(), premise: None }
    }

    /// For parts that end in `below`, which is what the region does not know of the stack.
    pub(super) fn over_any_stack(region: Region, parts: String) -> Placed {
        Placed { unknowns: vec!["below".to_owned()], ..Placed::new(region, parts) }
    }
}

/// The stack that a region of IMP's machine describes.
pub(super) fn stack(depth: usize) -> String {
    joined((0..depth).map(cell).chain(["below".to_owned()]), " :: ")
}

pub(super) fn cells(condition: &Condition) -> Vec<Cell> {
    match condition {
        Condition::Within(form, _) => form.terms().iter().map(|(cell, _)| *cell).collect(),
        Condition::Congruent { cell, .. } => vec![*cell],
        Condition::Holds(atom) => [&atom.left, &atom.right].into_iter().flat_map(reads).collect(),
    }
}

fn reads(expression: &Expression) -> Vec<Cell> {
    match expression {
        Expression::Constant(_) => Vec::new(),
        Expression::Read((_, cell)) => vec![*cell],
        Expression::AtLeastZero(inner) => reads(inner),
        Expression::Apply(_, operands) => operands.iter().flat_map(reads).collect(),
    }
}

/// A region that reads below its depth holds nothing.
pub(super) fn can_hold(region: &Region) -> bool {
    let is_too_deep = |cell| matches!(cell, Cell::Stack(depth) if depth >= region.depth);
    !region.conditions.iter().flat_map(cells).any(is_too_deep)
}

pub(super) fn reads_only_its_stack(region: &Region) -> bool {
    can_hold(region)
        && region.conditions.iter().flat_map(cells).all(|it| matches!(it, Cell::Stack(_)))
}

/// `recurrent_set`, over configurations that end in the values of each variable in `terms`.
pub(super) fn predicate_with_state(
    sort: &str,
    regions: &[Placed],
    terms: &mut Terms<'_>,
) -> String {
    for cell in regions.iter().flat_map(|placed| &placed.region.conditions).flat_map(cells) {
        if let Cell::Var(var) = cell {
            terms.number(var);
        }
    }
    let variables: Vec<_> = terms.variables().iter().copied().map(Cell::Var).collect();
    let variables: Vec<_> = variables.into_iter().map(|var| name(var, terms)).collect();
    predicate(sort, regions, Some(&variables), terms)
}

/// `recurrent_set`, over configurations of type `sort`.
pub(super) fn predicate(
    sort: &str,
    regions: &[Placed],
    state: Option<&[String]>,
    terms: &mut Terms<'_>,
) -> String {
    let mut text = format!("Inductive recurrent_set : {sort} -> Prop :=");
    let values = state.map_or(String::new(), |values| format!(", [{}]", joined(values, "; ")));
    for (index, Placed { region, parts, unknowns, premise }) in regions.iter().enumerate() {
        let numbers: Vec<_> =
            state.into_iter().flatten().cloned().chain((0..region.depth).map(cell)).collect();
        let binders: String = numbers.iter().chain(unknowns).map(|it| format!(" {it}")).collect();
        let domains = numbers.iter().map(|number| format!("in_domain {number} ->"));
        let conditions = region.conditions.iter().flat_map(|it| propositions(it, terms));
        let mut lines = vec![
            format!("\n  | region{index}{binders} :"),
            joined(domains, " "),
            joined(conditions.map(|condition| format!("({condition})%Z ->")), " "),
            premise.map_or(String::new(), |premise| format!("({premise}) ->")),
            format!("recurrent_set ({parts}{values})"),
        ];
        lines.retain(|line| !line.is_empty());
        text += &lines.join("\n    ");
    }
    text + ".\n"
}

/// The values of a state, in the order of the predicate's variables.
pub(super) fn values<'a>(state: &'a State, terms: &mut Terms<'a>) -> Option<String> {
    let variables = terms.variables().to_vec();
    let values = variables.into_iter().map(|var| state.get(var).to_coq(terms));
    Some(format!("[{}]", joined(values.collect::<Option<Vec<_>>>()?, "; ")))
}

/// The points that have regions.
pub(super) fn cuts(regions: &[Placed]) -> String {
    let points: BTreeSet<_> = regions.iter().map(|placed| placed.region.point).collect();
    format!("[{}]", joined(points, "; "))
}

pub(super) fn cell(below_top: usize) -> String {
    format!("stack{below_top}")
}

/// The number in `X` is `v_X`, as the variable itself is `var_X`.
fn name(of: Cell, terms: &mut Terms<'_>) -> String {
    match of {
        Cell::Var(var) => terms.variable(var).replacen("var", "v", 1),
        Cell::Stack(below_top) => cell(below_top),
    }
}

fn propositions(condition: &Condition, terms: &mut Terms<'_>) -> Vec<String> {
    match condition {
        Condition::Within(form, range) => bounds(&sum(form, terms), range),
        Condition::Congruent { cell, residue, modulus } => {
            vec![format!("congruent {} ({residue}) {modulus}", name(*cell, terms))]
        }
        Condition::Holds(atom) => vec![proposition(atom, &mut |(_, cell)| name(cell, terms))],
    }
}

fn bounds(number: &str, range: &Interval) -> Vec<String> {
    if let Some(only) = range.as_point() {
        return vec![format!("{number} = {only}")];
    }
    let low = range.low.iter().map(|low| format!("{low} <= {number}"));
    low.chain(range.high.iter().map(|high| format!("{number} <= {high}"))).collect()
}

fn sum(form: &Linear<Cell>, terms: &mut Terms<'_>) -> String {
    let term = |(cell, factor): &(Cell, Num)| match factor.to_i64() {
        Some(1) => name(*cell, terms),
        _ => format!("{factor} * {}", name(*cell, terms)),
    };
    let mut parts: Vec<_> = form.terms().iter().map(term).collect();
    if parts.is_empty() || !form.constant.is_zero() {
        parts.push(form.constant.to_string());
    }
    parts.join(" + ")
}
