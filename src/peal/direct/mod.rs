//! The direct semantics, which is the reference. It shares nothing with the code generator.
//!
//! It takes from the typing derivation only the type at which each operator works. Subsumption
//! does nothing here: a variable answers both to reading and to writing, and an integer becomes a
//! real when a real operator or a real variable receives it.

mod analysis;
mod flow;
mod machine;

use std::sync::Arc;

pub(super) use machine::Direct;

use super::{Claim, DataType, Form, Phrase, Program, Type};
use crate::base::{List, Var};

/// A program as a table of its phrases, numbered from 0 in the order of the text.
struct Table(Vec<Entry>);

struct Entry {
    phrase: Arc<Phrase>,
    parts: smallvec::SmallVec<[usize; 3]>,
    /// For an operator, the type of its operands.
    operands: DataType,
    /// For an identifier, the phrase that binds it, and how many binders lie between the two.
    binder: (usize, usize),
}

impl Table {
    fn of(program: &Program) -> Table {
        let (typing, mut entries) = (program.typing(), Vec::<Entry>::new());
        let mut pending = vec![(typing.root(), None::<usize>, List::<(Var, usize)>::new())];
        while let Some((id, parent, binders)) = pending.pop() {
            let (node, index) = (typing.node(id), entries.len());
            if matches!(node.premises, [_, second] if matches!(typing.node(*second).conclusion, Claim::Subtype(_)))
            {
                pending.push((node.premises[0], parent, binders));
                continue;
            }
            let phrase = node.conclusion.typing().phrase.clone();
            let operands = match node
                .premises
                .first()
                .map(|first| &typing.node(*first).conclusion.typing().of)
            {
                Some(Type::Exp(data)) => *data,
                _ => DataType::Bool,
            };
            let is_it = |(_, (name, _)): &(usize, &(Var, usize))| matches!(phrase.form(), Form::Identifier(used) if used == name);
            let binder = match phrase.form() {
                Form::Identifier(_) => binders
                    .iter()
                    .enumerate()
                    .find(is_it)
                    .map_or((0, 0), |(between, (_, at))| (*at, between)),
                _ => (0, 0),
            };
            for (position, premise) in node.premises.iter().enumerate().rev() {
                let inner = match (phrase.form(), position) {
                    (
                        Form::Escape(name)
                        | Form::Newvar(name, _)
                        | Form::Lambda(name, _)
                        | Form::Letrec(name, _),
                        _,
                    )
                    | (Form::Let(name), 1) => binders.pushed((*name, index)),
                    _ => binders.clone(),
                };
                pending.push((*premise, Some(index), inner));
            }
            parent.into_iter().for_each(|parent| entries[parent].parts.push(index));
            entries.push(Entry { phrase, parts: Default::default(), operands, binder });
        }
        Table(entries)
    }

    fn form(&self, phrase: usize) -> &Form {
        self.0[phrase].phrase.form()
    }

    fn part(&self, phrase: usize, position: usize) -> usize {
        self.0[phrase].parts[position]
    }
}
