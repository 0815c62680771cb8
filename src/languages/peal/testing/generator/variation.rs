//! Small changes to a whole program. Those that leave it without a type are dropped.

use std::sync::Arc;

use super::builder::{Tree, integer};
use crate::languages::interface::Dice;
use crate::peal::{Case, Datum, Form, Operator, Phrase, Program};

/// Most changes have no type, so this many are tried.
const TRIES: usize = 8;
/// A larger phrase is not worth repeating.
const MAX_ECHOED: usize = 12;

pub(crate) fn neighbour(case: &Case, dice: &mut Dice<'_>) -> Option<Case> {
    let whole = case.program.phrase();
    let phrases = Vec::from_iter(whole.descendants());
    (0..TRIES).find_map(|_| {
        let at = dice.below(phrases.len());
        let nearby = &phrases[at.saturating_sub(20)..phrases.len().min(at + 20)];
        let new = changed(phrases[at], nearby, dice).filter(|new| new != phrases[at])?;
        Program::new(&replaced(whole, phrases[at], &new)).ok().map(Case::new)
    })
}

/// With its parts swapped, or with another operator, literal or name; or an echo of one nearby.
fn changed(phrase: &Tree, nearby: &[&Tree], dice: &mut Dice<'_>) -> Option<Tree> {
    let (form, mut parts) = (phrase.form().clone(), phrase.parts().to_vec());
    let mut echoes = nearby.to_vec();
    echoes.retain(|other| is_command(other) == is_command(phrase) && other.size() <= MAX_ECHOED);
    let echo = (!echoes.is_empty()).then(|| dice.pick(&echoes).clone());
    let name = echoes.iter().find_map(|other| match other.form() {
        Form::Identifier(name) if dice.percent(40) => Some(*name),
        _ => None,
    });
    Some(match (form, dice.below(10)) {
        (_, 0..3) if is_command(phrase) => Form::Seq.of([phrase.clone(), echo?]),
        (_, 0..4) => echo?,
        (Form::Constant(Datum::Int(n)), _) => integer(&n + &dice.number(-1..=1)),
        (Form::Binary(_), 4..7) => {
            Form::Binary(dice.pick(&Vec::from_iter(Operator::all()))).of(parts)
        }
        (Form::Identifier(_), _) => Form::Identifier(name?).of([]),
        (Form::Let(_), _) => Form::Let(name?).of(parts),
        (Form::Newvar(_, data), _) => Form::Newvar(name?, data).of(parts),
        (form, _) => {
            let last = parts.len().checked_sub(2)?;
            parts.swap(last, last + 1);
            form.of(parts)
        }
    })
}

/// Whether its form says so. A name or a call may be a command too.
fn is_command(phrase: &Phrase) -> bool {
    use Form::*;
    matches!(phrase.form(), Skip | Assign | Seq | If | While | Loop | Escape(_) | Newvar(..))
}

/// The phrase with `new` in place of this very node.
fn replaced(phrase: &Tree, old: &Tree, new: &Tree) -> Tree {
    if std::ptr::eq(phrase, old) {
        return Arc::clone(new);
    }
    phrase.form().clone().of(phrase.parts().iter().map(|part| replaced(part, old, new)))
}
