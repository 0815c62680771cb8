//! Persistent lists, for the stacks and environments that derivations share.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

/// An immutable list whose tails are shared. Nothing about it recurses on its length.
pub struct List<T>(Option<Arc<Cell<T>>>);

struct Cell<T> {
    head: T,
    tail: List<T>,
    len: usize,
}

impl<T> List<T> {
    /// The empty list.
    pub fn new() -> List<T> {
        List(None)
    }

    /// This list with `head` in front.
    #[inline]
    pub fn pushed(&self, head: T) -> List<T> {
        List(Some(Arc::new(Cell { head, tail: self.clone(), len: self.len() + 1 })))
    }

    /// The first element and the rest.
    pub fn split(&self) -> Option<(&T, &List<T>)> {
        self.0.as_ref().map(|cell| (&cell.head, &cell.tail))
    }

    /// The number of elements.
    pub fn len(&self) -> usize {
        self.0.as_ref().map_or(0, |cell| cell.len)
    }

    /// Whether there are no elements.
    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    /// The elements, from the front.
    pub fn iter(&self) -> impl Iterator<Item = &T> {
        std::iter::successors(self.split(), |(_, tail)| tail.split()).map(|(head, _)| head)
    }

    /// This list with `rest` behind it. It copies this list and shares `rest`.
    pub fn followed_by(&self, rest: &List<T>) -> List<T>
    where
        T: Clone,
    {
        rest.clone().behind(self.iter().cloned().collect())
    }

    /// This list with `elements` in front.
    pub(super) fn behind(mut self, mut elements: Vec<T>) -> List<T> {
        while let Some(head) = elements.pop() {
            self = List(Some(Arc::new(Cell { head, len: self.len() + 1, tail: self })));
        }
        self
    }

    /// This list, then its tail, and so on down to the empty list.
    pub(crate) fn iter_tails(&self) -> impl Iterator<Item = &List<T>> {
        std::iter::successors(Some(self), |list| Some(list.split()?.1))
    }

    /// What follows `front`, if this list starts with it.
    pub(crate) fn strip_prefix(&self, front: &List<T>) -> Option<&List<T>>
    where
        T: PartialEq,
    {
        self.iter_tails()
            .nth(front.len())
            .filter(|_| self.iter().zip(front.iter()).all(|(a, b)| a == b))
    }

    /// Takes the first element if no other list shares it, and otherwise lets go of the list.
    pub(crate) fn pop_unshared(&mut self) -> Option<T> {
        let Cell { head, tail, .. } = Arc::into_inner(self.0.take()?)?;
        *self = tail;
        Some(head)
    }

    /// Where the first cell lives: lists with one address are equal.
    pub(crate) fn address(&self) -> Option<usize> {
        self.0.as_ref().map(|cell| Arc::as_ptr(cell).addr())
    }
}

impl<T> Clone for List<T> {
    fn clone(&self) -> List<T> {
        List(self.0.clone())
    }
}

impl<T> Default for List<T> {
    fn default() -> List<T> {
        List::new()
    }
}

impl<T> Drop for List<T> {
    fn drop(&mut self) {
        let mut next = self.0.take();
        while let Some(mut cell) = next.and_then(Arc::into_inner) {
            next = cell.tail.0.take();
        }
    }
}

/// The first element collected is the front of the list.
impl<T> FromIterator<T> for List<T> {
    fn from_iter<I: IntoIterator<Item = T>>(elements: I) -> List<T> {
        List::new().behind(elements.into_iter().collect())
    }
}

impl<T: PartialEq> PartialEq for List<T> {
    #[inline]
    fn eq(&self, other: &List<T>) -> bool {
        let (mut left, mut right) = (self, other);
        while left.address() != right.address() {
            match (left.split(), right.split()) {
                (Some(a), Some(b)) if left.len() == right.len() && a.0 == b.0 => {
                    (left, right) = (a.1, b.1);
                }
                _ => return false,
            }
        }
        true
    }
}

impl<T: Eq> Eq for List<T> {}

/// Only the length and the front are hashed, so that a long list costs no more than a short one.
impl<T: Hash> Hash for List<T> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.len().hash(hasher);
        self.iter().take(4).for_each(|element| element.hash(hasher));
    }
}

impl<T: fmt::Debug> fmt::Debug for List<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

/// Writes `[first, second]`.
impl<T: fmt::Display> fmt::Display for List<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("[")?;
        super::write_separated(f, self.iter(), ", ", |f, element| element.fmt(f))?;
        f.write_str("]")
    }
}
