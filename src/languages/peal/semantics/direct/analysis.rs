//! A control-flow analysis, 0CFA: what each phrase may turn out to be, whatever its environment.
//!
//! A name, an application, a projection, a `let` and a `letrec` do no work of their own. They only
//! lead to other phrases, and look at no variable on the way. A phrase's *heads* are all the places
//! where that can end. They are the least sets that obey a rule for each form: for instance, if a
//! `\` is a head of `p`, then `p q` has the heads of its body, and its parameter has those of `q`.
//!
//! ```text
//! let twice be \c : comm. (c; c) in (twice (x := 1); twice skip)
//! ```
//!
//! Here the head of `twice` is the `\`, so both applications have the head `c; c`, and each `c` has
//! the two heads `x := 1` and `skip`. The 0 in 0CFA means that the calls of a procedure are not
//! told apart: for all the analysis knows, `twice skip` may assign to `x`. That can lose a proof of
//! divergence, but cannot make a wrong one, since the heads include all that a run can come to.

use std::collections::BTreeSet;

use super::table::Table;
use crate::peal::semantics::runs::Visited;
use crate::peal::syntax::Form;

/// How many times one head may be copied to one phrase, in all.
const ALLOWANCE: usize = 5_000_000;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Head {
    /// A phrase that does something itself, a `\` or a pair.
    Phrase(usize),
    /// A variable of this `newvar`.
    Variable(usize),
    /// The way out of this `escape`.
    Exit(usize),
    /// The way there leads through a phrase that is not [`Visited`].
    Unknown,
}

pub(super) struct Analysis {
    pub(super) heads: Vec<BTreeSet<Head>>,
}

impl Analysis {
    /// Applies the rules until no set grows. `None` if that is too much work.
    pub(super) fn of(table: &Table, visited: &Visited) -> Option<Analysis> {
        let mut heads = vec![BTreeSet::new(); table.0.len()];
        // For each `\`, the arguments that it may be given.
        let mut arguments: Vec<BTreeSet<usize>> = vec![BTreeSet::new(); table.0.len()];
        let (mut allowance, mut has_grown) = (ALLOWANCE, true);
        while std::mem::take(&mut has_grown) {
            for phrase in (0..table.0.len()).rev() {
                let (binder, _) = table.0[phrase].binder;
                let (mut found, mut leads_to) = (Vec::new(), Vec::new());
                match table.form(phrase) {
                    Form::Identifier(_) => match (table.form(binder), visited.has(phrase)) {
                        (Form::Newvar(..), _) => found.push(Head::Variable(binder)),
                        (Form::Escape(_), _) => found.push(Head::Exit(binder)),
                        (Form::Lambda(..), true) => leads_to.extend(&arguments[binder]),
                        (Form::Let(_) | Form::Letrec(..), true) => {
                            leads_to.push(table.part(binder, 0))
                        }
                        _ => found.push(Head::Unknown),
                    },
                    Form::Apply if !visited.has(phrase) => found.push(Head::Unknown),
                    Form::Let(_) | Form::Letrec(..) => leads_to.push(table.part(phrase, 1)),
                    form @ (Form::Apply | Form::First | Form::Second) => {
                        for head in &heads[table.part(phrase, 0)] {
                            let Head::Phrase(whole) = *head else {
                                found.push(Head::Unknown);
                                continue;
                            };
                            has_grown |= *form == Form::Apply
                                && arguments[whole].insert(table.part(phrase, 1));
                            leads_to.push(table.part(whole, usize::from(*form == Form::Second)));
                        }
                    }
                    Form::Constant(_)
                    | Form::Minus
                    | Form::Not
                    | Form::Binary(_)
                    | Form::Skip
                    | Form::Assign
                    | Form::Seq
                    | Form::If
                    | Form::While
                    | Form::Loop
                    | Form::Escape(_)
                    | Form::Newvar(..)
                    | Form::Lambda(..)
                    | Form::Pair => found.push(Head::Phrase(phrase)),
                }
                found.extend(
                    leads_to.iter().flat_map(|other: &usize| heads[*other].iter().copied()),
                );
                allowance = allowance.checked_sub(1 + found.len())?;
                found.into_iter().for_each(|head| has_grown |= heads[phrase].insert(head));
            }
        }
        Some(Analysis { heads })
    }

    /// Whether `whole` may start again while its `part` runs. Once the allowance is spent, it may.
    pub(super) fn reenters(
        &self,
        table: &Table,
        whole: usize,
        part: usize,
        allowance: &mut usize,
    ) -> bool {
        let (mut seen, mut pending) = (BTreeSet::new(), vec![table.part(whole, part)]);
        while let Some(running) = pending.pop() {
            for head in &self.heads[running] {
                *allowance = allowance.saturating_sub(1);
                match *head {
                    _ if *allowance == 0 => return true,
                    Head::Phrase(started) if started == whole => return true,
                    Head::Phrase(started) if seen.insert(started) => {
                        pending.extend(&table.0[started].parts)
                    }
                    Head::Phrase(_) | Head::Variable(_) | Head::Exit(_) | Head::Unknown => {}
                }
            }
        }
        false
    }
}
