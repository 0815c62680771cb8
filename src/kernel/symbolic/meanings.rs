//! What the values of a path come to, worked out only when they are asked about.

use super::{Origin, Path, Value};
use crate::base::{Num, Op};

/// A `T` for some of a path's values.
#[derive(Clone)]
pub(crate) struct Meanings<T>(Vec<Option<T>>);

/// What a value is, once its operands have meanings.
pub(crate) enum Source<'a, T> {
    AnyNumber,
    Constant(&'a Num),
    Apply(Op, &'a T, &'a T),
}

impl<T> Default for Meanings<T> {
    fn default() -> Self {
        Meanings(Vec::new())
    }
}

impl<T: Clone> Meanings<T> {
    pub(crate) fn get(&self, value: Value) -> Option<&T> {
        self.0.get(value.index())?.as_ref()
    }

    pub(crate) fn set(&mut self, value: Value, meaning: T) {
        if self.0.len() <= value.index() {
            self.0.resize(value.index() + 1, None);
        }
        self.0[value.index()] = Some(meaning);
    }

    /// Gives `wanted` a meaning, and first the values that it was computed from. It does not recurse,
    /// as that chain is as long as the path.
    pub(crate) fn of(
        &mut self,
        path: &Path,
        wanted: Value,
        mut mean: impl FnMut(Source<'_, T>) -> T,
    ) -> T {
        let (mut waiting, mut next) = (Vec::new(), wanted);
        loop {
            let meaning = match (self.get(next), path.origin(next)) {
                (Some(known), _) => known.clone(),
                (_, Origin::Start(_) | Origin::Unknown) => mean(Source::AnyNumber),
                (_, Origin::Constant(n)) => mean(Source::Constant(n)),
                (_, Origin::Apply(op, a, b)) => match (self.get(*a), self.get(*b)) {
                    (Some(left), Some(right)) => mean(Source::Apply(*op, left, right)),
                    (left, _) => {
                        waiting.push(next);
                        next = if left.is_none() { *a } else { *b };
                        continue;
                    }
                },
            };
            self.set(next, meaning.clone());
            match waiting.pop() {
                Some(value) => next = value,
                None => return meaning,
            }
        }
    }
}
