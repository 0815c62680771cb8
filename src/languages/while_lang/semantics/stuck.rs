//! When no rule applies.

use super::{Config, Environment, Store};
use crate::base::Numbers;
use crate::imp::semantics::has_no_value;
use crate::while_lang::syntax::Stm;

/// Whether the natural semantics has no rule for a statement, whatever its parts would do.
pub(super) fn cannot_start(
    statement: &Stm,
    env: &Environment,
    store: &Store,
    numbers: Numbers,
) -> bool {
    match statement {
        Stm::Abort => true,
        Stm::Call(p) => env.callee(*p).is_none(),
        Stm::Assign(_, a) => has_no_value(numbers, |meter| a.metered(&env.view(store), meter)),
        Stm::If(b, ..) | Stm::While(b, _) => {
            has_no_value(numbers, |meter| b.metered(&env.view(store), meter))
        }
        Stm::Block(block) => has_no_value(numbers, |meter| {
            let mut store = store.clone();
            block.variables.iter().try_fold(env.clone(), |env, declaration| {
                let value = declaration.value.metered(&env.view(&store), meter)?;
                Ok(env.declare(&mut store, declaration.variable, value))
            })
        }),
        Stm::Skip | Stm::Seq(..) | Stm::Or(..) | Stm::Par(..) => false,
    }
}

impl Config {
    /// Whether it is not final, and the structural semantics has no step from it.
    pub(crate) fn is_stuck(&self, numbers: Numbers) -> bool {
        let (env, store) = (Environment::default(), self.state.clone().into());
        let mut next: Vec<&Stm> = self.statement.as_deref().into_iter().collect();
        while let Some(statement) = next.pop() {
            match statement {
                Stm::Seq(first, _) => next.push(first),
                Stm::Par(left, right) => next.extend([&**left, &**right]),
                Stm::Abort | Stm::Assign(..) | Stm::If(..)
                    if cannot_start(statement, &env, &store, numbers) => {}
                _ => return false,
            }
        }
        self.statement.is_some()
    }
}
