//! Writing the text format: a step a line, with its premises indented under it.

use std::collections::VecDeque;
use std::io::{self, Write};

use rustc_hash::FxHashMap;

use super::{Storable, VERSION};
use crate::base::{Names, Numbers};
use crate::kernel::{Derivation, NodeId};

/// A premise deeper than this is written as a part of its own, so that a long loop
/// does not run off the right of the page.
const MAX_INDENT: usize = 16;

/// Writes a derivation in the text format. Every premise must be a node of it.
pub fn write_text<S: Storable>(
    derivation: &Derivation<S>,
    numbers: Numbers,
    out: &mut impl Write,
) -> io::Result<()> {
    writeln!(out, "juicio derivation {VERSION}\nlanguage {}\nnumbers {numbers}", S::LANGUAGE)?;
    let conclusions = derivation.nodes().map(|(_, node)| node.conclusion.term());
    let (names, definitions) = Names::for_terms(conclusions);
    for (index, definition) in definitions.iter().enumerate() {
        let (gap, text) = (if index == 0 { "\n" } else { "" }, names.spelled_out(definition.term));
        writeln!(out, "{gap}{} ${} = {text}", definition.sort.name, definition.name)?;
    }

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
            writeln!(out, "{}  by {}", names.spelled_out(node.conclusion.term()), node.rule)?;
            pending.extend(node.premises.iter().rev().map(|premise| (*premise, depth + 1)));
        }
    }
    Ok(())
}

/// How often each node is the root or a premise, up to 255.
fn count_uses<S>(derivation: &Derivation<S>) -> io::Result<Vec<u8>> {
    let mut uses = vec![0u8; derivation.size()];
    let premises = derivation.nodes().flat_map(|(_, node)| node.premises.iter().copied());
    for used in premises.chain([derivation.root()]) {
        let count = uses
            .get_mut(used.index())
            .ok_or_else(|| io::Error::other("a premise is not a node"))?;
        *count = count.saturating_add(1);
    }
    Ok(uses)
}
