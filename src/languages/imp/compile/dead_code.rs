//! Dead-code elimination.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::base::Var;
use crate::imp::semantics::allocation::Liveness;
use crate::imp::{Bexp, Com};

/// Turns each assignment to a dead variable into `skip`, and changes nothing else.
/// No loop is removed, however idle: it might not end.
///
/// ```
/// use juicio::imp::{eliminate_dead_code, parse};
/// let program = parse("Q := 0; while B <= R do R := R - B; Q := Q + 1 end")?;
/// let remainder_only = eliminate_dead_code(&program, &["R".into()].into());
/// assert_eq!(remainder_only.to_string(), "skip; while B <= R do R := R - B; skip end");
/// # Ok::<(), juicio::InputError>(())
/// ```
pub fn eliminate_dead_code(program: &Com, live_out: &BTreeSet<Var>) -> Arc<Com> {
    Liveness::of(program, live_out)
        .rewrite(|var, value| Com::Assign(var, value.clone()), Bexp::clone)
}
