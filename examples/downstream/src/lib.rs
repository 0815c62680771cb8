//! An optimiser for IMP, to be tested by `tests/oracle.rs`.

use std::sync::Arc;

use juicio::imp::{Bexp, Com};

/// Decides the branches and loops whose test is a literal.
///
/// If `reckless`, it also deletes loops that do nothing, which is wrong: they may not end.
pub fn prune(program: &Com, reckless: bool) -> Arc<Com> {
    let inside = |command: &Com| prune(command, reckless);
    Com::sequence(program.statements().map(|statement| match statement {
        Com::If(Bexp::Bool(true), yes, _) => inside(yes),
        Com::If(Bexp::Bool(false), _, no) => inside(no),
        Com::If(test, yes, no) => Com::If(test.clone(), inside(yes), inside(no)).into(),
        Com::While(Bexp::Bool(false), _) => Com::Skip.into(),
        Com::While(_, body) if reckless && **body == Com::Skip => Com::Skip.into(),
        Com::While(test, body) => Com::While(test.clone(), inside(body)).into(),
        other => other.clone().into(),
    }))
}
