//! Variable names.

use std::cmp::Ordering;
use std::collections::HashMap;
use std::fmt;
use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::{LazyLock, Mutex, PoisonError};

use super::debug_as_display;

/// The name of a variable. Variables are ordered by name.
///
/// Names are interned for the life of the process, so a `Var` is one word that is
/// free to copy and to compare.
#[derive(Clone, Copy)]
pub struct Var(&'static Name);

struct Name {
    /// The first eight bytes, big-endian: they decide nearly every comparison.
    prefix: u64,
    text: Box<str>,
}

static NAMES: LazyLock<Mutex<HashMap<&'static str, Var>>> = LazyLock::new(Mutex::default);

impl Var {
    /// The variable with this name.
    pub fn new(name: &str) -> Var {
        let mut names = NAMES.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(var) = names.get(name) {
            return *var;
        }
        let mut prefix = [0; 8];
        prefix.iter_mut().zip(name.bytes()).for_each(|(slot, byte)| *slot = byte);
        let interned = Name { prefix: u64::from_be_bytes(prefix), text: name.into() };
        let var = Var(Box::leak(Box::new(interned)));
        names.insert(var.name(), var);
        var
    }

    /// A place for it in a small table, the same throughout one process.
    #[inline]
    pub(crate) fn bucket(self, count: usize) -> usize {
        rustc_hash::FxBuildHasher.hash_one(self) as usize % count
    }

    /// The name as it is written.
    pub fn name(self) -> &'static str {
        &self.0.text
    }
}

impl From<&str> for Var {
    fn from(name: &str) -> Var {
        Var::new(name)
    }
}

impl PartialEq for Var {
    #[inline]
    fn eq(&self, other: &Var) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Var {}

impl Ord for Var {
    #[inline]
    fn cmp(&self, other: &Var) -> Ordering {
        if self == other {
            return Ordering::Equal;
        }
        self.0.prefix.cmp(&other.0.prefix).then_with(|| self.name().cmp(other.name()))
    }
}

impl PartialOrd for Var {
    #[inline]
    fn partial_cmp(&self, other: &Var) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Var {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        std::ptr::hash(self.0, hasher);
    }
}

impl fmt::Display for Var {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

debug_as_display!(Var);

/// Numbers variables 0, 1, 2, … as they are met, for tables indexed by variable.
#[derive(Default)]
pub(crate) struct Numbering {
    indices: rustc_hash::FxHashMap<Var, usize>,
    variables: Vec<Var>,
}

impl Numbering {
    pub(crate) fn with_capacity(count: usize) -> Numbering {
        let indices = rustc_hash::FxHashMap::with_capacity_and_hasher(count, Default::default());
        Numbering { indices, variables: Vec::with_capacity(count) }
    }

    pub(crate) fn add(&mut self, var: Var) -> usize {
        *self.indices.entry(var).or_insert_with(|| {
            self.variables.push(var);
            self.variables.len() - 1
        })
    }

    /// The number of a variable that has been added.
    pub(crate) fn index(&self, var: Var) -> usize {
        self.indices[&var]
    }

    pub(crate) fn variables(&self) -> &[Var] {
        &self.variables
    }
}
