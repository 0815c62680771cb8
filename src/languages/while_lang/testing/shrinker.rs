//! The shrinker. A core program shrinks as IMP's do, and so do expressions.

use std::sync::Arc;

use crate::imp::testing::shrinker::{self, simpler_command, smaller_state};
use crate::imp::{Aexp, Com};
use crate::languages::interface::Pick;
use crate::while_lang::{Block, Case, Declaration, Procedure, Stm};
use crate::{Var, imp};

pub(crate) fn variant(case: &Case, pick: &mut Pick) -> Option<Case> {
    let flat = case.flattened();
    if case.program.descendants().all(|statement| statement.construct().is_none()) {
        return Some(Case::from_imp(&shrinker::variant(&flat, pick)?).scoping(case.scoping));
    }
    let simpler = |statement: &Stm, pick: &mut Pick| simpler_expression(statement, &flat, pick);
    let program = anywhere(&case.program, pick, &smaller)
        .or_else(|| fewer_names(&case.program, pick))
        .or_else(|| anywhere(&case.program, pick, &simpler));
    let found = match program {
        Some(program) => case.with_program(ungrouped(&program)),
        None => Case { state: smaller_state(&case.state, pick)?, ..case.clone() },
    };
    Some(Case { state: found.state.restricted(found.program.variables()), ..found })
}

/// Applies `edit` to this statement, or else to one inside it.
fn anywhere(
    statement: &Stm,
    pick: &mut Pick,
    edit: &dyn Fn(&Stm, &mut Pick) -> Option<Stm>,
) -> Option<Stm> {
    edit(statement, pick).or_else(|| {
        let mut is_done = false;
        let edited = statement.map_children(|child| {
            let edited = if is_done { None } else { anywhere(child, pick, edit) };
            is_done |= edited.is_some();
            edited.map_or_else(|| child.clone(), Arc::new)
        });
        is_done.then_some(edited)
    })
}

/// The same statement with every sequence nested to the right.
fn ungrouped(statement: &Stm) -> Arc<Stm> {
    let parts = statement.statements().flat_map(|part| match part {
        Stm::Seq(..) => ungrouped(part).statements().cloned().collect(),
        _ => vec![part.map_children(|child| ungrouped(child))],
    });
    Stm::sequence(parts)
}

fn smaller(statement: &Stm, pick: &mut Pick) -> Option<Stm> {
    pick.each(statement.children(), |child| (**child).clone())
        .or_else(|| pick.offer(|| Stm::Skip))
        .or_else(|| match statement {
            Stm::Block(block) => pick.each(smaller_blocks(block), Stm::Block),
            Stm::While(test, body) => {
                pick.offer(|| Stm::If(test.clone(), body.clone(), Stm::Skip.into()))
            }
            Stm::Or(a, b) | Stm::Par(a, b) => pick.offer(|| Stm::Seq(a.clone(), b.clone())),
            _ => None,
        })
}

/// The block less one declaration, a procedure's calls being inlined; or merged with the block in it.
fn smaller_blocks(block: &Block) -> Vec<Block> {
    let Block { variables, procedures, body } = block;
    let mut smaller = Vec::new();
    for dropped in 0..variables.len() {
        let kept = variables.iter().take(dropped).chain(variables.iter().skip(dropped + 1));
        smaller.push(Block { variables: kept.cloned().collect(), ..block.clone() });
    }
    for (at, dropped) in procedures.iter().enumerate() {
        let kept = [&procedures[..at], &procedures[at + 1..]].concat();
        let inline = |statement: &Stm| {
            statement.rewrite(&mut |part| {
                if part == Stm::Call(dropped.name) { dropped.body.clone() } else { part.into() }
            })
        };
        let inlined =
            kept.iter().map(|p| Procedure { name: p.name, body: inline(&p.body) }).collect();
        smaller.push(Block { procedures: kept, ..block.clone() });
        smaller.push(Block { procedures: inlined, body: inline(body), ..block.clone() });
    }
    if let Stm::Block(inner) = &**body {
        let variables = variables.followed_by(&inner.variables);
        let procedures = [&procedures[..], &inner.procedures].concat();
        smaller.push(Block { variables, procedures, body: inner.body.clone() });
    }
    smaller
}

/// Merges two variables.
fn fewer_names(program: &Stm, pick: &mut Pick) -> Option<Stm> {
    let variables = program.variables();
    let pairs = variables.iter().flat_map(|from| variables.iter().map(move |to| (*from, *to)));
    pick.each(pairs.filter(|(from, to)| from != to), |(from, to)| {
        let (name, new) = (|var: Var| if var == from { to } else { var }, Aexp::Var(to));
        let declare = |d: &Declaration| Declaration {
            variable: name(d.variable),
            value: d.value.substitute(from, &new),
        };
        Arc::unwrap_or_clone(program.rewrite(&mut |mut statement| {
            match &mut statement {
                Stm::Assign(x, a) => (*x, *a) = (name(*x), a.substitute(from, &new)),
                Stm::If(b, ..) | Stm::While(b, _) => *b = b.substitute(from, &new),
                Stm::Block(block) => {
                    block.variables = block.variables.iter().map(declare).collect()
                }
                _ => {}
            }
            statement.into()
        }))
    })
}

/// Simplifies one of the statement's own expressions, by handing IMP a command that has it.
fn simpler_expression(statement: &Stm, flat: &imp::Case, pick: &mut Pick) -> Option<Stm> {
    let mut simpler = |command: Com| simpler_command(&command, flat, pick);
    let mut changed = statement.clone();
    match &mut changed {
        Stm::Assign(x, a) => *a = assigned(&simpler(Com::Assign(*x, a.clone()))?)?,
        Stm::If(b, ..) | Stm::While(b, _) => {
            *b = simpler(Com::While(b.clone(), Com::Skip.into()))?.test()?.clone()
        }
        Stm::Block(block) => {
            let mut variables: Vec<Declaration> = block.variables.iter().cloned().collect();
            variables.iter_mut().find_map(|Declaration { variable, value }| {
                assigned(&simpler(Com::Assign(*variable, value.clone()))?).map(|new| *value = new)
            })?;
            block.variables = variables.into_iter().collect();
        }
        _ => return None,
    }
    Some(changed)
}

fn assigned(command: &Com) -> Option<Aexp> {
    if let Com::Assign(_, value) = command { Some(value.clone()) } else { None }
}
