//! Stores: where variables keep their values.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use crate::base::{Num, State};

/// A state, and the locations 0, 1, 2, … that static scope has allocated.
///
/// A variable that no block has declared is its own location, in the state. Under dynamic and
/// mixed scope that is true of every variable, and a store is just a state.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Store {
    /// The variables that have no location.
    pub state: State,
    /// `None` when there are none. A map, because two that share most of themselves compare fast.
    locations: Option<Arc<im::OrdMap<usize, Num>>>,
}

impl From<State> for Store {
    fn from(state: State) -> Store {
        Store { state, locations: None }
    }
}

impl Store {
    /// The value at each location, from 0.
    pub fn locations(&self) -> impl DoubleEndedIterator<Item = &Num> {
        self.locations.iter().flat_map(|locations| locations.values())
    }

    /// The next free location.
    #[inline]
    pub(crate) fn next(&self) -> usize {
        self.locations.as_ref().map_or(0, |locations| locations.len())
    }

    pub(super) fn at(&self, location: usize) -> Option<&Num> {
        self.locations.as_ref()?.get(&location)
    }

    /// Writes at a location in use, or at the next one.
    pub(super) fn set(&mut self, location: usize, value: Num) {
        Arc::make_mut(self.locations.get_or_insert_default()).insert(location, value);
    }

    /// Forgets the locations from `next` on.
    pub(crate) fn truncate(&mut self, next: usize) {
        let freed = next..self.next();
        match &mut self.locations {
            Some(locations) if next > 0 => {
                freed.for_each(|location| _ = Arc::make_mut(locations).remove(&location));
            }
            locations => *locations = None,
        }
    }
}

/// Only the newest locations count, so that a deep recursion costs no more than a shallow one.
impl Hash for Store {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.state.hash(hasher);
        self.locations().rev().take(16).for_each(|value| value.hash(hasher));
    }
}
