//! Static scope, by another definition: each name means the declaration that encloses it.

use std::sync::Arc;

use crate::base::{Construct, List, Scoping, Var};
use crate::imp::Aexp;
use crate::languages::interface::{Finding, Miss, Trial};
use crate::while_lang::{Block, Case, Declaration, Engine, Procedure, Stm};

/// The new names in force, newest first.
#[derive(Clone, Default)]
struct Renaming {
    variables: List<(Var, Var)>,
    procedures: List<(Var, Var)>,
}

fn renamed(names: &List<(Var, Var)>, old: Var) -> Var {
    names.iter().find(|(name, _)| *name == old).map_or(old, |(_, new)| *new)
}

/// A name that no program can have, for the next declaration.
fn fresh(declared: &mut usize) -> Var {
    *declared += 1;
    Var::new(&format!("#{declared}"))
}

impl Renaming {
    fn leaf(&self, leaf: &Aexp) -> Aexp {
        leaf.as_variable().map_or(leaf.clone(), |var| Aexp::Var(renamed(&self.variables, var)))
    }

    fn apply(&self, program: &Stm, declared: &mut usize) -> Arc<Stm> {
        Stm::sequence(program.statements().map(|statement| {
            if let Stm::Block(block) = statement {
                return Stm::Block(self.clone().block(block, declared));
            }
            let mut statement = statement.map_children(|child| self.apply(child, declared));
            match &mut statement {
                Stm::Assign(x, a) => {
                    (*x, *a) = (renamed(&self.variables, *x), a.map_leaves(&|leaf| self.leaf(leaf)))
                }
                Stm::If(b, ..) | Stm::While(b, _) => *b = b.map_leaves(&|leaf| self.leaf(leaf)),
                Stm::Call(p) => *p = renamed(&self.procedures, *p),
                _ => {}
            }
            statement
        }))
    }

    fn block(mut self, block: &Block, declared: &mut usize) -> Block {
        let variable = |old: &Declaration| {
            let (variable, value) =
                (fresh(declared), old.value.map_leaves(&|leaf| self.leaf(leaf)));
            self.variables = self.variables.pushed((old.variable, variable));
            Declaration { variable, value }
        };
        let variables = block.variables.iter().map(variable).collect();
        let procedure = |old: &Procedure| {
            let name = fresh(declared);
            self.procedures = self.procedures.pushed((old.name, name));
            Procedure { name, body: self.apply(&old.body, declared) }
        };
        let procedures = block.procedures.iter().map(procedure).collect();
        Block { variables, procedures, body: self.apply(&block.body, declared) }
    }
}

pub(super) fn renaming(trial: &Trial<Case>) -> Finding {
    if !trial.case.program.uses(Construct::Blocks) {
        return Err(Miss::Inapplicable);
    }
    let outcomes = |case: &Case, scoping| {
        Engine::BigStep
            .run(&case.clone().scoping(scoping), trial.budget)
            .map_err(|_| Miss::Inapplicable)
    };
    let apart = trial.case.with_program(Renaming::default().apply(&trial.case.program, &mut 0));
    let expected = outcomes(&trial.case, Scoping::Static)?;
    Scoping::ALL.into_iter().try_for_each(|scoping| {
        let finding =
            trial.agree("renaming changes the outcome", &expected, &outcomes(&apart, scoping)?);
        finding.map_err(|miss| miss.showing("renamed", apart.clone().scoping(scoping)))
    })
}
