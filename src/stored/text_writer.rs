//! Writing the text format: a step a line, with its premises indented under it.

use std::collections::VecDeque;
use std::fmt;
use std::io::{self, Write};

use rustc_hash::FxHashMap;

use super::file::VERSION;
use super::outline::STEPS;
use crate::base::{Definition, Names, Numbers};
use crate::kernel::{AnyDerivation, NodeId, Rule, StepsRule};

/// A premise deeper than this is written as a part of its own, so that a long loop
/// does not run off the right of the page.
const MAX_INDENT: usize = 16;

/// Writes a derivation in the text format. Every premise must be a node of it.
pub(crate) fn write(
    derivation: &dyn AnyDerivation,
    numbers: Numbers,
    out: &mut dyn Write,
) -> io::Result<()> {
    write_steps(derivation, numbers, false, out)
}

/// As a person would write it, with the steps of a finite sequence one after another.
pub(crate) fn blackboard_text(proof: &dyn AnyDerivation, numbers: Numbers) -> String {
    let mut text = Vec::new();
    _ = write_steps(proof, numbers, true, &mut text);
    String::from_utf8_lossy(&text).into_owned()
}

/// The header and the definitions that a derivation's conclusion needs, and then the conclusion.
pub(crate) fn goal_text(proof: &dyn AnyDerivation, numbers: Numbers) -> (String, String) {
    let goal = proof.conclusion();
    let (names, definitions) = Names::for_terms([goal.term()].into_iter());
    let preamble = preamble(proof.calculus().name, numbers, &names, &definitions);
    (preamble.to_string(), names.spelled_out(goal.term()).to_string())
}

fn preamble(
    language: &str,
    numbers: Numbers,
    names: &Names,
    definitions: &[Definition<'_>],
) -> impl fmt::Display {
    fmt::from_fn(move |f| {
        writeln!(f, "juicio derivation {VERSION}\nlanguage {language}\nnumbers {numbers}")?;
        definitions.iter().enumerate().try_for_each(|(index, definition)| {
            let (gap, text) =
                (if index == 0 { "\n" } else { "" }, names.spelled_out(definition.term));
            writeln!(f, "{gap}{} ${} = {text}", definition.sort.name, definition.name)
        })
    })
}

/// The steps of the finite sequence that a node concludes.
fn steps_of(derivation: &dyn AnyDerivation, sequence: NodeId) -> Vec<NodeId> {
    let is_step = |id: &NodeId| derivation.node(*id).rule == StepsRule::star_step.name();
    let sequences =
        std::iter::successors(Some(sequence), |id| derivation.node(*id).premises.get(1).copied());
    sequences.take_while(is_step).map(|id| derivation.node(id).premises[0]).collect()
}

fn write_steps(
    derivation: &dyn AnyDerivation,
    numbers: Numbers,
    has_chains: bool,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (names, definitions) =
        Names::for_terms(derivation.nodes().map(|(_, node)| node.conclusion.term()));
    write!(out, "{}", preamble(derivation.calculus().name, numbers, &names, &definitions))?;
    let chain = if has_chains { steps_of(derivation, derivation.root()) } else { Vec::new() };
    let uses = count_uses(derivation)?;
    let mut labels: FxHashMap<NodeId, usize> = FxHashMap::default();
    let mut parts = VecDeque::from([derivation.root()]);
    while let Some(part) = parts.pop_front() {
        writeln!(out)?;
        let mut pending = vec![(part, 0)];
        while let Some((id, depth)) = pending.pop() {
            let node = derivation.node(id);
            let is_too_deep = depth > MAX_INDENT && !node.premises.is_empty();
            let was_labelled = labels.contains_key(&id);
            write!(out, "{:indent$}", "", indent = 2 * depth)?;
            if was_labelled || is_too_deep || uses[id.index()] > 1 {
                let next_label = labels.len() + 1;
                write!(out, "@{}", labels.entry(id).or_insert(next_label))?;
                if depth > 0 && (was_labelled || is_too_deep) {
                    parts.extend((!was_labelled).then_some(id));
                    writeln!(out)?;
                    continue;
                }
                write!(out, ": ")?;
            }
            let statement = names.spelled_out(node.conclusion.term());
            let is_chain = depth == 0 && !chain.is_empty();
            let (rule, premises) =
                if is_chain { (STEPS, &*chain) } else { (node.rule, node.premises) };
            match chain.contains(&id).then(|| statement.to_string()) {
                Some(step) => {
                    writeln!(out, "{}  by {rule}", &step[step.find("--> ").unwrap_or(0)..])?
                }
                None => writeln!(out, "{statement}  by {rule}")?,
            }
            pending.extend(premises.iter().rev().map(|premise| (*premise, depth + 1)));
        }
    }
    Ok(())
}

/// How often each node is the root or a premise, up to 255.
fn count_uses(derivation: &dyn AnyDerivation) -> io::Result<Vec<u8>> {
    let mut uses = vec![0u8; derivation.size()];
    let premises = derivation.nodes().flat_map(|(_, node)| node.premises.iter().copied());
    for used in premises.chain([derivation.root()]) {
        let missing = || io::Error::other("a premise is not a node");
        let count = uses.get_mut(used.index()).ok_or_else(missing)?;
        *count = count.saturating_add(1);
    }
    Ok(uses)
}
