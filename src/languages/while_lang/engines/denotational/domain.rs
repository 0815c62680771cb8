//! The domain of partial functions from stores to stores, and its least fixed points.
//!
//! These are functions, built by the textbook's combinators. Applying one does not recurse: it
//! may hand over to others, which wait their turn in the [`Application`].

use std::rc::Rc;

use crate::base::{Meter, Num, Outcome, State, Stop};

/// The values of the variables that no block declares, and of the locations.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Memory {
    pub(crate) state: State,
    pub(super) locations: Vec<Num>,
}

impl From<State> for Memory {
    fn from(state: State) -> Memory {
        Memory { state, locations: Vec::new() }
    }
}

/// Why a function has no value at a store.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Undefined {
    /// It came to ⊥, the start of a Kleene chain. A later approximation may have a value.
    Bottom,
    /// It is undefined there in every approximation, as this outcome says.
    Stuck(Outcome<State>),
    /// A budget ran out, so nothing is known.
    Stopped(Stop),
}

impl From<Stop> for Undefined {
    fn from(stop: Stop) -> Undefined {
        Undefined::Stopped(stop)
    }
}

/// A function being applied to a store.
pub(crate) struct Application<'a> {
    pub(crate) memory: Memory,
    pub(super) meter: &'a mut Meter,
    /// The functions still to apply, next one last.
    pending: Vec<Partial>,
    /// Hears of each fixed point, with the store that it is applied to.
    observer: &'a mut dyn FnMut(&Functional, &Memory),
}

type Effect = dyn Fn(&mut Application<'_>) -> Result<(), Undefined>;

/// An element of `Store ↪ Store`.
#[derive(Clone)]
pub(crate) struct Partial(Rc<Effect>);

/// An element of `(Store ↪ Store) → (Store ↪ Store)`.
pub(crate) type Functional = Rc<dyn Fn(Partial) -> Partial>;

impl Partial {
    /// A function that changes the store directly, and then is the function that it gives, if any.
    pub(crate) fn new(
        effect: impl Fn(&mut Application<'_>) -> Result<Option<Partial>, Undefined> + 'static,
    ) -> Partial {
        Partial(Rc::new(move |application| {
            let next = effect(application)?;
            application.pending.extend(next);
            Ok(())
        }))
    }

    /// ⊥, which is defined nowhere.
    pub(crate) fn bottom() -> Partial {
        Partial::new(|_| Err(Undefined::Bottom))
    }

    pub(crate) fn identity() -> Partial {
        Partial::new(|_| Ok(None))
    }

    /// Whether the two are one function in memory.
    #[cfg(test)]
    pub(crate) fn is(&self, other: &Partial) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }

    /// `next ∘ self`
    pub(super) fn then(self, next: Partial) -> Partial {
        Partial(Rc::new(move |application| {
            application.pending.extend([next.clone(), self.clone()]);
            Ok(())
        }))
    }

    /// `cond(test, if_true, if_false)`
    pub(crate) fn cond(
        test: impl Fn(&mut Application<'_>) -> Result<bool, Undefined> + 'static,
        if_true: Partial,
        if_false: Partial,
    ) -> Partial {
        Partial::new(move |application| {
            Ok(Some(if test(application)? { &if_true } else { &if_false }.clone()))
        })
    }

    /// `Fⁿ ⊥`. Each `F` is applied only when a store gets that far, so a large `n` costs nothing.
    pub(crate) fn approximation(functional: Functional, n: u64) -> Partial {
        match n.checked_sub(1) {
            None => Partial::bottom(),
            Some(fewer) => Partial::new(move |_| {
                Ok(Some(functional(Partial::approximation(functional.clone(), fewer))))
            }),
        }
    }

    /// `FIX F`, cut off at the nth element of its Kleene chain.
    pub(super) fn fix(functional: Functional, n: u64) -> Partial {
        Partial::new(move |application| {
            (application.observer)(&functional, &application.memory);
            Ok(Some(Partial::approximation(functional.clone(), n)))
        })
    }

    pub(crate) fn apply(&self, memory: Memory, meter: &mut Meter) -> Result<Memory, Undefined> {
        self.apply_observed(memory, meter, &mut |_, _| {})
    }

    pub(crate) fn apply_observed(
        &self,
        memory: Memory,
        meter: &mut Meter,
        observer: &mut dyn FnMut(&Functional, &Memory),
    ) -> Result<Memory, Undefined> {
        let mut application = Application { memory, meter, pending: vec![self.clone()], observer };
        while let Some(Partial(function)) = application.pending.pop() {
            application.meter.tick()?;
            // A waiting function takes several times the room of a number.
            let depth = 4 * application.pending.len() + application.memory.locations.len();
            application.meter.depth_for(depth)?;
            function(&mut application)?;
        }
        Ok(application.memory)
    }
}

/// The place in a Kleene chain that stands for its limit.
///
/// At one store a chain is undefined for a while and then constant, so its least upper bound is
/// any element that is defined there. No fuel lasts long enough to come to this one's ⊥.
pub(crate) const LIMIT: u64 = u64::MAX;
