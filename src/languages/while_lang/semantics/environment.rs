//! Environments, and all that differs between dynamic, mixed and static scope.
//!
//! The textbook keeps two environments, and pairs a procedure with those of its declaration.
//! Here they are one list, newest first. What a procedure was declared under is then simply
//! the rest of the list, and the list from the procedure on is what a recursive call needs.
//!
//! ```text
//! begin var x := 0; proc p is x := x + 1; proc q is call p;
//!   begin var x := 5; proc p is x := x * 2; call q; y := x end
//! end
//! ```
//!
//! Under static scope the list at `call q` is: the inner `p`, `x` at location 1, `q`, the outer `p`,
//! `x` at location 0. The call keeps the list from `q` on, so it runs the outer `p` on location 0,
//! and `y` becomes 5. Mixed scope cuts the list in the same way but has no variables in it, so the
//! outer `p` changes the one `x` that there is, and `y` becomes 6. Dynamic scope does not cut the
//! list, so it runs the inner `p`, and `y` becomes 10.
//!
//! The rules and the operational engines share these functions, so a fault here would fool both.
//! The laws `scopes` and `denotational` test static scope against definitions of their own.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use super::Store;
use crate::base::{List, Num, Scoping, Valuation, Var};
use crate::kernel::{Fault, Place};
use crate::while_lang::syntax::{Block, Declaration, Procedure, Stm};

/// A scope discipline, and the declarations in force under it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Environment {
    pub(super) scoping: Scoping,
    /// Only static scope binds variables. A newer one always has a higher location.
    pub(super) bindings: List<Binding>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Binding {
    Variable(Var, usize),
    Procedure(Procedure),
}

impl Binding {
    fn procedure(&self, name: Var) -> Option<&Arc<Stm>> {
        match self {
            Binding::Procedure(procedure) if procedure.name == name => Some(&procedure.body),
            _ => None,
        }
    }
}

impl Hash for Binding {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        match self {
            Binding::Variable(_, location) => location.hash(hasher),
            Binding::Procedure(procedure) => procedure.name.hash(hasher),
        }
    }
}

impl Environment {
    /// The environment that a program starts in, with nothing declared.
    pub fn new(scoping: Scoping) -> Environment {
        Environment { scoping, bindings: List::new() }
    }

    /// The scope discipline.
    pub fn scoping(&self) -> Scoping {
        self.scoping
    }

    fn with(&self, bindings: List<Binding>) -> Environment {
        Environment { scoping: self.scoping, bindings }
    }

    pub(super) fn with_variable(&self, var: Var, location: usize) -> Environment {
        self.with(self.bindings.pushed(Binding::Variable(var, location)))
    }

    /// Each variable with its location, newest first. Hidden ones too: a procedure may see them.
    pub(super) fn variables(&self) -> impl Iterator<Item = (Var, usize)> {
        self.bindings.iter().filter_map(|binding| match binding {
            Binding::Variable(var, location) => Some((*var, *location)),
            Binding::Procedure(_) => None,
        })
    }

    pub(super) fn location(&self, var: Var) -> Option<usize> {
        self.variables().find(|(name, _)| *name == var).map(|(_, location)| location)
    }

    /// Requires that the store has every location that is mentioned here.
    pub(super) fn fits(&self, store: &Store) -> Result<(), Fault> {
        match self.variables().next() {
            Some((var, location)) if location >= store.next() => {
                let expected = format_args!("a store with location {location}, where {var} is");
                Err(Place::SideCondition.fault(expected, store))
            }
            _ => Ok(()),
        }
    }

    /// The body of each procedure, hidden or not.
    pub(super) fn bodies(&self) -> impl Iterator<Item = &Stm> {
        self.bindings.iter().filter_map(|binding| match binding {
            Binding::Procedure(procedure) => Some(&*procedure.body),
            Binding::Variable(..) => None,
        })
    }

    /// The values at the locations that can be reached from here, newest first.
    pub(crate) fn reachable<'a>(&self, store: &'a Store) -> impl Iterator<Item = &'a Num> {
        self.variables().filter_map(|(_, location)| store.at(location))
    }

    /// The state that expressions see: `sto ∘ env`.
    pub(crate) fn view<'a>(&'a self, store: &'a Store) -> View<'a> {
        View { environment: self, store }
    }

    pub(crate) fn assign(&self, store: &mut Store, var: Var, value: Num) {
        match self.location(var) {
            Some(location) => store.set(location, value),
            None => store.state.set(var, value),
        }
    }

    /// Static scope gives a new variable a new location. The others overwrite the outer
    /// variable, until the block ends.
    pub(crate) fn declare(&self, store: &mut Store, var: Var, value: Num) -> Environment {
        let inner = match self.scoping {
            Scoping::Static => self.with_variable(var, store.next()),
            Scoping::Dynamic | Scoping::Mixed => self.clone(),
        };
        inner.assign(store, var, value);
        inner
    }

    /// The store after a block that was entered with `before` and whose body left `after`.
    pub(crate) fn leave(&self, block: &Block, before: &Store, mut after: Store) -> Store {
        if self.scoping != Scoping::Static {
            for Declaration { variable, .. } in block.variables.iter() {
                after.state.set(*variable, before.state.get(*variable).clone());
            }
        }
        after
    }

    /// The textbook's `upd`. Under dynamic scope nothing can reach a hidden procedure, so it goes.
    pub(crate) fn with_procedures(&self, procedures: &[Procedure]) -> Environment {
        self.with(procedures.iter().fold(self.bindings.clone(), |mut bindings, new| {
            let is_hidden = |binding: &Binding| binding.procedure(new.name).is_some();
            if self.scoping == Scoping::Dynamic && bindings.iter().any(is_hidden) {
                bindings = bindings.iter().filter(|b| !is_hidden(b)).cloned().collect();
            }
            bindings.pushed(Binding::Procedure(new.clone()))
        }))
    }

    /// The body that `call name` runs, and its environment: the caller's under dynamic scope,
    /// and otherwise that of the declaration, with the procedure itself in it.
    pub(crate) fn callee(&self, name: Var) -> Option<(&Arc<Stm>, Environment)> {
        self.bindings.iter_tails().find_map(|from_here| {
            let body = from_here.split()?.0.procedure(name)?;
            Some(match self.scoping {
                Scoping::Dynamic => (body, self.clone()),
                Scoping::Mixed | Scoping::Static => (body, self.with(from_here.clone())),
            })
        })
    }

    /// The same declarations at the locations 0, 1, 2, …, oldest first.
    pub(crate) fn renumbered(&self) -> Environment {
        let mut unnumbered = self.variables().count();
        let renumber = |binding: &Binding| match binding {
            Binding::Variable(var, _) => {
                unnumbered -= 1;
                Binding::Variable(*var, unnumbered)
            }
            Binding::Procedure(_) => binding.clone(),
        };
        self.with(self.bindings.iter().map(renumber).collect())
    }
}

/// A store seen through an environment that fits it.
pub(crate) struct View<'a> {
    environment: &'a Environment,
    store: &'a Store,
}

impl Valuation for View<'_> {
    fn value(&self, var: Var) -> &Num {
        let local = self.environment.location(var).and_then(|location| self.store.at(location));
        local.unwrap_or_else(|| self.store.state.get(var))
    }
}

impl fmt::Display for View<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut state = self.store.state.clone();
        self.environment.variables().for_each(|(var, _)| state.set(var, self.value(var).clone()));
        state.fmt(f)
    }
}
