//! Terms, and the abbreviations that their long parts get.
//!
//! A derivation mentions one loop thousands of times. Naming each long term once
//! keeps the written derivation readable, and linear in the size of the one in memory.

use std::collections::HashMap;
use std::fmt;

use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::Value;

use crate::base::{InputError, ReadContext, Reader};

/// A value with a text form and a JSON form.
pub(crate) trait Term {
    /// Writes this term on one line. Its parts go through `names`, which may abbreviate them.
    fn write(&self, f: &mut fmt::Formatter<'_>, names: &Names) -> fmt::Result;

    fn to_json(&self, names: &Names) -> Value;

    fn read(input: &mut Reader<'_>) -> Result<Self, InputError>
    where
        Self: Sized;

    fn from_json(value: &Value, context: &mut ReadContext) -> Result<Self, InputError>
    where
        Self: Sized;

    /// For a term that may be abbreviated, its sort and the address that identifies it.
    fn shared(&self) -> Option<(Sort, usize)> {
        None
    }

    /// Lists the parts that may be abbreviated, or that hold such parts.
    fn parts<'a>(&'a self, _parts: &mut Vec<&'a dyn Term>) {}
}

impl Reader<'_> {
    /// The term that follows `phrase`.
    pub(crate) fn after<T: Term>(&mut self, phrase: &str) -> Result<T, InputError> {
        self.expect(phrase)?;
        T::read(self)
    }
}

/// A kind of term that may be abbreviated: `com $c1 = …` has the name `com` and the prefix `c`.
#[derive(Clone, Copy)]
pub(crate) struct Sort {
    pub(crate) name: &'static str,
    pub(crate) prefix: &'static str,
}

impl Sort {
    /// A sort whose prefix is its name.
    pub(crate) const fn named(name: &'static str) -> Sort {
        Sort { name, prefix: name }
    }
}

/// Terms longer than this, with their own parts abbreviated, get a name.
const LONGEST_UNNAMED: usize = 44;

/// The names of the terms that have one, by address.
#[derive(Default)]
pub(crate) struct Names(FxHashMap<usize, String>);

/// A named term. It mentions only the definitions before it.
pub(crate) struct Definition<'a> {
    pub(crate) sort: Sort,
    pub(crate) name: String,
    pub(crate) term: &'a dyn Term,
}

impl Names {
    /// Names the long terms inside `roots`. Equal terms get one name.
    pub(crate) fn for_terms<'a>(
        mut roots: impl Iterator<Item = &'a dyn Term>,
    ) -> (Names, Vec<Definition<'a>>) {
        Names::for_roots(&mut roots)
    }

    fn for_roots<'a>(
        roots: &mut dyn Iterator<Item = &'a dyn Term>,
    ) -> (Names, Vec<Definition<'a>>) {
        let (mut names, mut definitions) = (Names::default(), Vec::new());
        let (mut by_text, mut counts) = (HashMap::new(), HashMap::new());
        for_each_shared(roots, |term, sort, address| {
            let text = names.spelled_out(term).to_string();
            if text.len() > LONGEST_UNNAMED {
                let name = by_text.entry((sort.name, text)).or_insert_with(|| {
                    let count = counts.entry(sort.name).and_modify(|n| *n += 1).or_insert(1);
                    let name = format!("{}{count}", sort.prefix);
                    definitions.push(Definition { sort, name: name.clone(), term });
                    name
                });
                names.0.insert(address, name.clone());
            }
        });
        (names, definitions)
    }

    pub(crate) fn of(&self, term: &dyn Term) -> Option<&str> {
        self.0.get(&term.shared()?.1).map(String::as_str)
    }

    /// Writes a term, or its name.
    pub(crate) fn write(&self, f: &mut fmt::Formatter<'_>, term: &dyn Term) -> fmt::Result {
        match self.of(term) {
            Some(name) => write!(f, "${name}"),
            None => term.write(f, self),
        }
    }

    /// Writes a term with nothing abbreviated.
    pub(crate) fn write_in_full(f: &mut fmt::Formatter<'_>, term: &dyn Term) -> fmt::Result {
        term.write(f, &Names::default())
    }

    /// A term as text, or its name.
    pub(crate) fn shown<'a>(&'a self, term: &'a dyn Term) -> impl fmt::Display + 'a {
        fmt::from_fn(move |f| self.write(f, term))
    }

    /// A term in JSON, or a reference to it.
    pub(crate) fn json(&self, term: &dyn Term) -> Value {
        match self.of(term) {
            Some(name) => Value::Array(vec!["ref".into(), name.into()]),
            None => term.to_json(self),
        }
    }

    /// A term's own text, with only its parts abbreviated.
    pub(crate) fn spelled_out<'a>(&'a self, term: &'a dyn Term) -> impl fmt::Display + 'a {
        fmt::from_fn(move |f| term.write(f, self))
    }
}

/// Visits each shared term once, after its parts, without recursion.
fn for_each_shared<'a>(
    roots: impl Iterator<Item = &'a dyn Term>,
    mut visit: impl FnMut(&'a dyn Term, Sort, usize),
) {
    let (mut seen, mut pending, mut parts) = (FxHashSet::default(), Vec::new(), Vec::new());
    for root in roots {
        pending.push((root, false));
        while let Some((term, parts_done)) = pending.pop() {
            match term.shared() {
                Some((sort, address)) if parts_done => visit(term, sort, address),
                Some((_, address)) if !seen.insert(address) => {}
                shared => {
                    pending.extend(shared.map(|_| (term, true)));
                    term.parts(&mut parts);
                    pending.extend(parts.drain(..).rev().map(|part| (part, false)));
                }
            }
        }
    }
}
