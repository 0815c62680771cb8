//! What each phrase may turn out to be, whatever its environment. This is trusted.
//!
//! A name, an application, a projection, a `let` and a `letrec` only lead to other phrases, and
//! look at no variable on the way. The analysis (0CFA) finds every place where that can end.

use std::collections::BTreeSet;

use super::Table;
use crate::peal::semantics::runs::Visited;
use crate::peal::syntax::Form;

/// How many times one target may be copied to one phrase, in all.
const ALLOWANCE: usize = 5_000_000;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Target {
    /// A phrase that does something itself, a `\` or a pair.
    Phrase(usize),
    /// A variable of this `newvar`.
    Variable(usize),
    /// The way out of this `escape`.
    Exit(usize),
    /// The way there leads through a phrase that is left out of account.
    Unknown,
}

pub(super) struct Analysis {
    pub(super) targets: Vec<BTreeSet<Target>>,
}

impl Analysis {
    pub(super) fn of(table: &Table, visited: &Visited) -> Option<Analysis> {
        let mut targets = vec![BTreeSet::new(); table.0.len()];
        // For each `\`, the arguments that it may be given.
        let mut arguments: Vec<BTreeSet<usize>> = vec![BTreeSet::new(); table.0.len()];
        let (mut allowance, mut has_grown) = (ALLOWANCE, true);
        while std::mem::take(&mut has_grown) {
            for phrase in (0..table.0.len()).rev() {
                let (binder, _) = table.0[phrase].binder;
                let (mut found, mut leads_to) = (Vec::new(), Vec::new());
                match (table.form(phrase), table.form(binder)) {
                    (Form::Identifier(_), Form::Newvar(..)) => found.push(Target::Variable(binder)),
                    (Form::Identifier(_), Form::Escape(_)) => found.push(Target::Exit(binder)),
                    (Form::Identifier(_) | Form::Apply, _) if !visited.has(phrase) => {
                        found.push(Target::Unknown)
                    }
                    (Form::Identifier(_), Form::Lambda(..)) => leads_to.extend(&arguments[binder]),
                    (Form::Identifier(_), _) => leads_to.push(table.part(binder, 0)),
                    (Form::Let(_) | Form::Letrec(..), _) => leads_to.push(table.part(phrase, 1)),
                    (form @ (Form::Apply | Form::First | Form::Second), _) => {
                        for target in &targets[table.part(phrase, 0)] {
                            let Target::Phrase(head) = *target else {
                                found.push(Target::Unknown);
                                continue;
                            };
                            has_grown |= *form == Form::Apply
                                && arguments[head].insert(table.part(phrase, 1));
                            leads_to.push(table.part(head, usize::from(*form == Form::Second)));
                        }
                    }
                    _ => found.push(Target::Phrase(phrase)),
                }
                found.extend(
                    leads_to.iter().flat_map(|other: &usize| targets[*other].iter().copied()),
                );
                allowance = allowance.checked_sub(1 + found.len())?;
                found.into_iter().for_each(|target| has_grown |= targets[phrase].insert(target));
            }
        }
        Some(Analysis { targets })
    }

    /// Whether `whole` may start again while its `part` runs.
    pub(super) fn reenters(
        &self,
        table: &Table,
        whole: usize,
        part: usize,
        allowance: &mut usize,
    ) -> bool {
        let (mut seen, mut pending) = (BTreeSet::new(), vec![table.part(whole, part)]);
        while let Some(running) = pending.pop() {
            for target in &self.targets[running] {
                *allowance = allowance.saturating_sub(1);
                match *target {
                    _ if *allowance == 0 => return true,
                    Target::Phrase(started) if started == whole => return true,
                    Target::Phrase(started) if seen.insert(started) => {
                        pending.extend(&table.0[started].parts)
                    }
                    _ => {}
                }
            }
        }
        false
    }
}
