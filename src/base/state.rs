//! States: total maps from variables to numbers.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use super::{Num, Var, debug_as_display};

/// A value for every variable; those never set are 0.
///
/// States are persistent: a clone is cheap, and changing it leaves the original alone.
///
/// ```
/// use juicio::State;
/// let state = State::new().with("X", 5);
/// assert_eq!(state.get("Y").to_i64(), Some(0));
/// assert_eq!(state.with("X", 0), State::new());
/// ```
#[derive(Clone)]
pub struct State(Bindings);

/// Sorted by name and without zeros. Up to `FEW` bindings an exact-size array is
/// smaller and faster than a tree node, and a derivation keeps one per assignment.
#[derive(Clone)]
enum Bindings {
    Few(Arc<[(Var, Num)]>),
    Many(Arc<im::OrdMap<Var, Num>>),
}

const FEW: usize = 24;
static ZERO: Num = Num::ZERO;

impl State {
    /// The state in which every variable is 0.
    pub fn new() -> State {
        State(Bindings::Few(Arc::new([])))
    }

    fn from_bindings(mut all: Vec<(Var, Num)>) -> State {
        // Of the values of one variable, this leaves the last in front, where it is kept.
        all.reverse();
        all.sort_by_key(|(var, _)| *var);
        all.dedup_by_key(|(var, _)| *var);
        all.retain(|(_, value)| !value.is_zero());
        State(match all.len() <= FEW {
            true => Bindings::Few(all.into()),
            false => Bindings::Many(Arc::new(all.into_iter().collect())),
        })
    }

    /// The value of a variable.
    #[inline]
    pub fn get(&self, var: impl Into<Var>) -> &Num {
        self.lookup(var.into())
    }

    #[inline]
    fn lookup(&self, var: Var) -> &Num {
        let value = match &self.0 {
            Bindings::Few(few) => few.iter().find(|(x, _)| *x == var).map(|(_, value)| value),
            Bindings::Many(many) => many.get(&var),
        };
        value.unwrap_or(&ZERO)
    }

    /// Gives a variable a new value.
    #[inline]
    pub fn set(&mut self, var: impl Into<Var>, value: impl Into<Num>) {
        self.store(var.into(), value.into());
    }

    fn store(&mut self, var: Var, value: Num) {
        let copied = |(var, value): &(Var, Num)| (*var, value.clone());
        match &mut self.0 {
            Bindings::Many(many) if value.is_zero() => drop(Arc::make_mut(many).remove(&var)),
            Bindings::Many(many) => drop(Arc::make_mut(many).insert(var, value)),
            Bindings::Few(few) => match few.iter().position(|(x, _)| *x == var) {
                Some(at) if value.is_zero() => {
                    *few = few[..at].iter().chain(&few[at + 1..]).map(copied).collect();
                }
                Some(at) => Arc::make_mut(few)[at].1 = value,
                None if value.is_zero() => {}
                None if few.len() < FEW => {
                    let (before, after) = few.split_at(few.partition_point(|(x, _)| *x < var));
                    *few = before.iter().chain([&(var, value)]).chain(after).map(copied).collect();
                }
                None => {
                    let many = few.iter().cloned().chain([(var, value)]).collect();
                    self.0 = Bindings::Many(Arc::new(many));
                }
            },
        }
    }

    /// This state with one variable changed.
    pub fn with(&self, var: impl Into<Var>, value: impl Into<Num>) -> State {
        let mut state = self.clone();
        state.set(var, value);
        state
    }

    /// This state with many variables changed. Where one comes twice, the later value counts.
    pub(crate) fn with_all(&self, changes: impl Iterator<Item = (Var, Num)>) -> State {
        self.iter().map(|(var, value)| (var, value.clone())).chain(changes).collect()
    }

    /// The variables that are not 0, in order of name.
    pub fn iter(&self) -> impl Iterator<Item = (Var, &Num)> {
        let (few, many) = match &self.0 {
            Bindings::Few(few) => (&few[..], None),
            Bindings::Many(many) => (&[][..], Some(many.iter())),
        };
        let few = few.iter().map(|(var, value)| (*var, value));
        few.chain(many.into_iter().flatten().map(|(var, value)| (*var, value)))
    }

    /// This state with every variable outside `kept` at 0.
    pub(crate) fn restricted(&self, kept: impl IntoIterator<Item = Var>) -> State {
        kept.into_iter().map(|var| (var, self.get(var).clone())).collect()
    }
}

/// What an expression is evaluated in: a state, or a store seen through an environment.
pub(crate) trait Valuation {
    fn value(&self, var: Var) -> &Num;
}

impl Valuation for State {
    #[inline]
    fn value(&self, var: Var) -> &Num {
        self.lookup(var)
    }
}

impl Default for State {
    fn default() -> State {
        State::new()
    }
}

impl FromIterator<(Var, Num)> for State {
    fn from_iter<I: IntoIterator<Item = (Var, Num)>>(bindings: I) -> State {
        State::from_bindings(bindings.into_iter().collect())
    }
}

impl PartialEq for State {
    fn eq(&self, other: &State) -> bool {
        match (&self.0, &other.0) {
            (Bindings::Few(a), Bindings::Few(b)) => Arc::ptr_eq(a, b) || a == b,
            (Bindings::Many(a), Bindings::Many(b)) => Arc::ptr_eq(a, b) || a == b,
            _ => self.iter().eq(other.iter()),
        }
    }
}

impl Eq for State {}

impl Hash for State {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.iter().for_each(|binding| binding.hash(hasher));
    }
}

/// Writes `{X = 1, Y = 2}`, leaving out the variables that are 0.
impl fmt::Display for State {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("{")?;
        for (index, (var, value)) in self.iter().enumerate() {
            write!(f, "{}{var} = {value}", if index == 0 { "" } else { ", " })?;
        }
        f.write_str("}")
    }
}

debug_as_display!(State);

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn a_state_is_a_map_with_default_zero(
            writes in prop::collection::vec((0..3 * FEW, -1..3i64), 0..200),
        ) {
            let (mut state, mut model) = (State::new(), BTreeMap::new());
            for (index, value) in writes {
                let var = Var::new(&format!("v{index}"));
                let (before, old) = (state.clone(), state.get(var).clone());
                state.set(var, value);
                model.insert(var, Num::from(value));
                prop_assert_eq!(before.get(var), &old);
                prop_assert_eq!(before == state, old == value.into());
            }
            model.retain(|_, value| !value.is_zero());
            prop_assert!(state.iter().eq(model.iter().map(|(var, value)| (*var, value))));
            prop_assert_eq!(state, model.into_iter().collect::<State>());
        }
    }
}
