//! A program's phrases by number, with what its typing derivation says of each.

use std::sync::Arc;

use crate::base::{List, Var};
use crate::kernel::NodeId;
use crate::peal::semantics::claim::{Claim, Program};
use crate::peal::syntax::{DataType, Form, Phrase, Type};

/// A program as a table of its phrases, numbered from 0 in the order of the text.
pub(super) struct Table(pub(super) Vec<Entry>);

pub(super) struct Entry {
    pub(super) phrase: Arc<Phrase>,
    pub(super) parts: smallvec::SmallVec<[usize; 3]>,
    /// For an operator, the type of its operands.
    pub(super) operands: DataType,
    /// For an identifier, the phrase that binds it, and how many binders lie between the two.
    pub(super) binder: (usize, usize),
}

/// The names in scope, innermost first, each with the phrase that binds it.
type Binders = List<(Var, usize)>;

/// See [`Entry::binder`].
fn binder_of(form: &Form, binders: &Binders) -> Option<(usize, usize)> {
    let Form::Identifier(used) = form else { return None };
    let (between, (_, at)) = binders.iter().enumerate().find(|(_, (name, _))| name == used)?;
    Some((*at, between))
}

impl Table {
    pub(super) fn of(program: &Program) -> Table {
        let (typing, mut entries) = (program.typing(), Vec::<Entry>::new());
        let claim = |id: &NodeId| typing.node(*id).conclusion;
        let mut pending = vec![(typing.root(), None::<usize>, Binders::new())];
        while let Some((id, parent, binders)) = pending.pop() {
            let (node, index) = (typing.node(id), entries.len());
            if let [subsumed, second] = node.premises
                && let Claim::Subtype(_) = claim(second)
            {
                pending.push((*subsumed, parent, binders));
                continue;
            }
            let phrase = node.conclusion.typing().phrase.clone();
            let operands = match node.premises.first().map(|first| &claim(first).typing().of) {
                Some(Type::Exp(data)) => *data,
                _ => DataType::Bool,
            };
            let binder = binder_of(phrase.form(), &binders).unwrap_or_default();
            for (position, premise) in node.premises.iter().enumerate().rev() {
                let inner = match phrase.form().bound_in(position) {
                    Some(name) => binders.pushed((name, index)),
                    None => binders.clone(),
                };
                pending.push((*premise, Some(index), inner));
            }
            if let Some(parent) = parent {
                entries[parent].parts.push(index);
            }
            entries.push(Entry { phrase, parts: Default::default(), operands, binder });
        }
        Table(entries)
    }

    #[inline]
    pub(super) fn form(&self, phrase: usize) -> &Form {
        self.0[phrase].phrase.form()
    }

    #[inline]
    pub(super) fn part(&self, phrase: usize, position: usize) -> usize {
        self.0[phrase].parts.as_slice()[position]
    }
}
