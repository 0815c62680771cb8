//! Values as Coq terms. Equal ones get one name, so the text grows as the derivation does in memory.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::base::{List, Num, Numbering, State, Var, joined};

/// A longer term is given a name.
const MAX_INLINE: usize = 48;

/// A value that has a counterpart among the generated definitions.
pub(in crate::coq) trait ToCoq {
    /// A name or a term in parentheses; `None` if some part has no counterpart.
    fn to_coq<'a>(&'a self, terms: &mut Terms<'a>) -> Option<String>;
}

/// The terms written so far, of values that live for `'a`.
#[derive(Default)]
pub(in crate::coq) struct Terms<'a> {
    /// The definitions that have not been taken yet.
    definitions: String,
    names: FxHashMap<String, String>,
    by_address: FxHashMap<usize, String>,
    variables: Numbering,
    borrowed: std::marker::PhantomData<&'a ()>,
}

impl<'a> Terms<'a> {
    pub(in crate::coq) fn take_definitions(&mut self) -> String {
        std::mem::take(&mut self.definitions)
    }

    pub(in crate::coq) fn all(&mut self, values: &[&'a dyn ToCoq]) -> Option<Vec<String>> {
        values.iter().map(|value| value.to_coq(self)).collect()
    }

    pub(super) fn one(&mut self, value: &'a dyn ToCoq) -> Option<String> {
        value.to_coq(self)
    }

    pub(in crate::coq) fn apply(
        &mut self,
        constructor: &str,
        arguments: &[&'a dyn ToCoq],
    ) -> Option<String> {
        let arguments = self.all(arguments)?;
        Some(self.applied(constructor, &arguments))
    }

    pub(super) fn applied(&mut self, constructor: &str, arguments: &[String]) -> String {
        if arguments.is_empty() {
            return constructor.to_owned();
        }
        let term = format!("{constructor} {}", joined(arguments, " "));
        if term.len() <= MAX_INLINE {
            return format!("({term})");
        }
        let fresh = format!("term{}", self.names.len() + 1);
        let define = |term: &String| {
            self.definitions += &format!("Definition {fresh} := {term}.\n");
            fresh
        };
        self.names.entry(term).or_insert_with_key(define).clone()
    }

    /// A list, where `entry` gives a constructor and all its arguments but the rest of the list.
    pub(super) fn list<T>(
        &mut self,
        list: &'a List<T>,
        empty: &str,
        entry: impl Fn(&mut Self, &'a T) -> Option<(&'static str, Vec<String>)>,
    ) -> Option<String> {
        let (mut fresh, mut rest, mut term) = (Vec::new(), list, empty.to_owned());
        while let Some((address, (first, tail))) = rest.address().zip(rest.split()) {
            if let Some(known) = self.by_address.get(&address) {
                term = known.clone();
                break;
            }
            fresh.push((address, first));
            rest = tail;
        }
        for (address, first) in fresh.into_iter().rev() {
            let (constructor, mut arguments) = entry(self, first)?;
            arguments.push(term);
            term = self.applied(constructor, &arguments);
            self.by_address.insert(address, term.clone());
        }
        Some(term)
    }

    /// One of Coq's own lists.
    pub(in crate::coq) fn sequence(&mut self, items: Vec<String>) -> String {
        let before = |rest, first| self.applied("cons", &[first, rest]);
        items.into_iter().rev().fold("nil".to_owned(), before)
    }

    /// Writes the shared value at `address` only the first time.
    pub(super) fn once(
        &mut self,
        address: *const (),
        write: &dyn Fn(&mut Self) -> Option<String>,
    ) -> Option<String> {
        if let Some(known) = self.by_address.get(&address.addr()) {
            return Some(known.clone());
        }
        let term = stacker::maybe_grow(64 << 10, 4 << 20, || write(self))?;
        self.by_address.insert(address.addr(), term.clone());
        Some(term)
    }

    /// A variable's number, which is its place in a state.
    pub(in crate::coq) fn number(&mut self, var: Var) -> usize {
        let is_new = self.variables.variables().len();
        let number = self.variables.add(var);
        if number == is_new {
            self.definitions += &format!("Definition {} := {number}.\n", name(var, number));
        }
        number
    }

    /// The name of a variable's number.
    pub(super) fn variable(&mut self, var: Var) -> String {
        name(var, self.number(var))
    }

    /// Those met so far, in the order of their numbers.
    pub(super) fn variables(&self) -> &[Var] {
        self.variables.variables()
    }
}

/// The user's name is kept only where it cannot mean anything else to Coq.
fn name(var: Var, number: usize) -> String {
    match var.name().bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_') {
        true => format!("var_{var}"),
        false => format!("var{number}"),
    }
}

impl ToCoq for Var {
    fn to_coq<'a>(&'a self, terms: &mut Terms<'a>) -> Option<String> {
        Some(terms.variable(*self))
    }
}

impl ToCoq for Num {
    fn to_coq<'a>(&'a self, _: &mut Terms<'a>) -> Option<String> {
        Some(if self.is_negative() { format!("({self})%Z") } else { format!("{self}%Z") })
    }
}

impl ToCoq for usize {
    fn to_coq<'a>(&'a self, _: &mut Terms<'a>) -> Option<String> {
        Some(self.to_string())
    }
}

impl ToCoq for bool {
    fn to_coq<'a>(&'a self, _: &mut Terms<'a>) -> Option<String> {
        Some(self.to_string())
    }
}

impl ToCoq for State {
    fn to_coq<'a>(&'a self, terms: &mut Terms<'a>) -> Option<String> {
        let mut values = Vec::new();
        for (var, value) in self.iter() {
            let place = terms.number(var);
            values.resize(values.len().max(place + 1), "0%Z".to_owned());
            values[place] = value.to_coq(terms)?;
        }
        Some(terms.sequence(values))
    }
}

impl<T: ToCoq> ToCoq for Arc<T> {
    fn to_coq<'a>(&'a self, terms: &mut Terms<'a>) -> Option<String> {
        terms.once(Arc::as_ptr(self).cast(), &|terms| T::to_coq(self, terms))
    }
}

/// A value that Coq keeps in one of its own lists.
pub(in crate::coq) trait Listed: ToCoq {}

impl Listed for Num {}
impl Listed for Var {}

impl<T: Listed> ToCoq for List<T> {
    fn to_coq<'a>(&'a self, terms: &mut Terms<'a>) -> Option<String> {
        terms.list(self, "nil", |terms, item| Some(("cons", vec![item.to_coq(terms)?])))
    }
}
