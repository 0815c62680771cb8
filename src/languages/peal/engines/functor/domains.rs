//! What each type means at a shape `S`, and least fixed points.
//!
//! ```text
//! ⟦comm⟧S    = S → (S + Exits × S)⊥        ⟦δvar⟧S     = ⟦δacc⟧S × ⟦δexp⟧S
//! ⟦compl⟧S   = S → (Exits × S)⊥            ⟦θ × θ'⟧S   = ⟦θ⟧S × ⟦θ'⟧S
//! ⟦δexp⟧S    = S → (Aδ)⊥                   ⟦θ → θ'⟧S   = Hom(S, –) × ⟦θ⟧ ⇒ ⟦θ'⟧
//! ⟦δacc⟧S    = Aδ → ⟦comm⟧S
//! ```
//!
//! `Exits` are the positions of the exits in `S`. Where it has none, a command is just `S → S⊥`.
//!
//! An element is worked out only when a state comes to it, and that costs [`Fuel`]. So building a
//! meaning always ends, even that of `letrec c : comm be c in c`.

use std::rc::Rc;

use super::shapes::{Ending, Entry, Expansion, State};
use crate::base::{Budget, Meter, Numbers, Stop, with_room};
use crate::peal::Datum;

/// `T⊥`
pub(crate) type Lifted<T> = Result<T, Undefined>;

/// Why there is no value.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Undefined {
    /// It came to the start of a Kleene chain. A later approximation may have a value.
    Bottom,
    /// No approximation has one, for this reason.
    Stuck(String),
    /// A budget ran out, so nothing is known.
    Stopped(Stop),
}

impl From<Stop> for Undefined {
    fn from(stop: Stop) -> Undefined {
        Undefined::Stopped(stop)
    }
}

/// Pays for applying functions, and for how deep the applications nest.
pub(crate) struct Fuel {
    pub(super) meter: Meter,
    depth: usize,
}

/// A waiting function takes about as much room as this many entries of a machine's stack.
const DEPTH_OF_A_CALL: usize = 32;

impl Fuel {
    pub(crate) fn new(budget: Budget) -> Fuel {
        Fuel { meter: Meter::new(Numbers::Int, budget), depth: 0 }
    }

    fn call<T>(&mut self, function: impl FnOnce(&mut Fuel) -> Lifted<T>) -> Lifted<T> {
        self.meter.tick()?;
        self.meter.depth_for(self.depth)?;
        self.depth += DEPTH_OF_A_CALL;
        let result = with_room(|| function(self));
        self.depth -= DEPTH_OF_A_CALL;
        result
    }
}

/// The value of a command at a state.
pub(crate) enum Transition {
    Ends(Ending),
    /// It is that of this command at this state. Saying so lets a loop run in constant space.
    As(Meaning, State),
}

impl Transition {
    /// `ι↑ σ`
    pub(crate) fn to(state: State) -> Transition {
        Transition::Ends(Ending { state, exit: None })
    }
}

type Command = dyn Fn(State, &mut Fuel) -> Lifted<Transition>;
type Expression = dyn Fn(&[Entry], &mut Fuel) -> Lifted<Datum>;
type Procedure = dyn Fn(&Expansion, Meaning) -> Meaning;
type Delayed = dyn Fn(&mut Fuel) -> Lifted<Meaning>;

enum Element {
    Command(Box<Command>),
    Expression(Box<Expression>),
    Acceptor(Box<dyn Fn(Datum) -> Meaning>),
    Pair(Meaning, Meaning),
    Procedure(Box<Procedure>),
    Delayed(Box<Delayed>),
}

/// An element of some `⟦θ⟧S`. It is `None` only while it is dropped.
#[derive(Clone)]
pub(crate) struct Meaning(Option<Rc<Element>>);

/// An argument that is passed by name holds the one before it, as deep as the recursion goes.
impl Drop for Meaning {
    fn drop(&mut self) {
        if let Some(last) = self.0.take().and_then(Rc::into_inner) {
            with_room(|| drop(last));
        }
    }
}

/// What an element gives when it is used at another type, which no typed phrase does.
const ILL_TYPED: Undefined = Undefined::Stopped(Stop::NoRule);

/// The place in a Kleene chain that stands for its limit.
///
/// At one state a chain is ⊥ for a while and then constant, so its least upper bound is any element
/// that is defined there. No fuel lasts long enough to come to this one's ⊥.
pub(crate) const LIMIT: u64 = u64::MAX;

/// Making elements.
impl Meaning {
    fn of(element: Element) -> Meaning {
        Meaning(Some(Rc::new(element)))
    }

    /// A command or a completion.
    pub(crate) fn command(c: impl Fn(State, &mut Fuel) -> Lifted<Transition> + 'static) -> Meaning {
        Meaning::of(Element::Command(Box::new(c)))
    }

    pub(crate) fn expression(
        e: impl Fn(&[Entry], &mut Fuel) -> Lifted<Datum> + 'static,
    ) -> Meaning {
        Meaning::of(Element::Expression(Box::new(e)))
    }

    pub(crate) fn acceptor(a: impl Fn(Datum) -> Meaning + 'static) -> Meaning {
        Meaning::of(Element::Acceptor(Box::new(a)))
    }

    /// A pair or a variable.
    pub(crate) fn pair(first: Meaning, second: Meaning) -> Meaning {
        Meaning::of(Element::Pair(first, second))
    }

    /// It takes the expansion `S → S'` to the shape of a call, and an argument at `S'`.
    pub(crate) fn procedure(p: impl Fn(&Expansion, Meaning) -> Meaning + 'static) -> Meaning {
        Meaning::of(Element::Procedure(Box::new(p)))
    }

    /// The element that `make` gives, each time that it is needed.
    pub(super) fn delayed(make: impl Fn(&mut Fuel) -> Lifted<Meaning> + 'static) -> Meaning {
        Meaning::of(Element::Delayed(Box::new(make)))
    }

    /// `Fⁿ ⊥`, at any type. With [`LIMIT`] it is the least fixed point of `F`.
    pub(super) fn approximation(functional: Rc<dyn Fn(Meaning) -> Meaning>, n: u64) -> Meaning {
        Meaning::delayed(move |_| {
            let fewer = n.checked_sub(1).ok_or(Undefined::Bottom)?;
            Ok(functional(Meaning::approximation(functional.clone(), fewer)))
        })
    }
}

/// Using elements.
impl Meaning {
    /// Works it out, and hands it to `user`.
    fn with<T>(
        &self,
        fuel: &mut Fuel,
        user: impl FnOnce(&Element, &mut Fuel) -> Lifted<T>,
    ) -> Lifted<T> {
        let mut meaning = self.clone();
        loop {
            meaning = match meaning.0.as_deref().ok_or(ILL_TYPED)? {
                Element::Delayed(make) => fuel.call(make)?,
                element => return fuel.call(|fuel| user(element, fuel)),
            };
        }
    }

    /// `c σ`
    pub(crate) fn run(&self, state: State, fuel: &mut Fuel) -> Lifted<Ending> {
        let mut transition = Transition::As(self.clone(), state);
        loop {
            transition = match transition {
                Transition::Ends(ending) => return Ok(ending),
                Transition::As(command, state) => command.with(fuel, |element, fuel| {
                    let Element::Command(c) = element else { return Err(ILL_TYPED) };
                    c(state, fuel)
                })?,
            };
        }
    }

    /// `e σ`
    pub(crate) fn value(&self, state: &[Entry], fuel: &mut Fuel) -> Lifted<Datum> {
        self.with(fuel, |element, fuel| {
            let Element::Expression(e) = element else { return Err(ILL_TYPED) };
            e(state, fuel)
        })
    }

    /// Another element, which `part` finds in this one.
    fn part(&self, part: impl Fn(&Element) -> Option<Meaning> + 'static) -> Meaning {
        let whole = self.clone();
        Meaning::delayed(move |fuel| whole.with(fuel, |element, _| part(element).ok_or(ILL_TYPED)))
    }

    /// `a x`
    pub(crate) fn accept(&self, datum: Datum) -> Meaning {
        self.part(move |element| {
            let Element::Acceptor(a) = element else { return None };
            Some(a(datum.clone()))
        })
    }

    /// `π₁`, which of a variable is its acceptor.
    pub(crate) fn first(&self) -> Meaning {
        self.part(|element| if let Element::Pair(z, _) = element { Some(z.clone()) } else { None })
    }

    /// `π₂`, which of a variable is its expression.
    pub(crate) fn second(&self) -> Meaning {
        self.part(|element| if let Element::Pair(_, z) = element { Some(z.clone()) } else { None })
    }

    /// `p S' (ε, z)`
    pub(crate) fn apply(&self, expansion: Expansion, argument: Meaning) -> Meaning {
        self.part(move |element| {
            let Element::Procedure(p) = element else { return None };
            Some(p(&expansion, argument.clone()))
        })
    }
}
