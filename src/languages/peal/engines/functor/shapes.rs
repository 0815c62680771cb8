//! The category Σ, whose objects are store shapes and whose morphisms are expansions.
//!
//! Inside `newvar x int in newvar b bool in …` the shape is `⟨ℤ, 𝔹⟩`, and `⟨3, true⟩` is one of its
//! states. The expansion from `⟨ℤ⟩` to it says how to see that state as `⟨3⟩`, and how a command on
//! `x` alone acts on it: as before, leaving `b` as it is.

use crate::base::List;
use crate::peal::{DataType, Datum};

/// One of the sets `A₁, …, Aₙ` of a shape.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Component {
    /// `Aδ`, the values of a variable.
    Variable(DataType),
    /// A set with one element, which an `escape` adds. Its position names the way out.
    Exit,
}

/// `⟨A₁, …, Aₙ⟩`, kept last first.
#[derive(Clone, Default)]
pub(crate) struct Shape(List<Component>);

/// An element of a component. That of an exit is `None`.
pub(crate) type Entry = Option<Datum>;

/// `⟨σ₁, …, σₙ⟩`
pub(crate) type State = Vec<Entry>;

/// How a command ends: in a state, and perhaps by leaving through the exit at some position.
#[derive(Debug, PartialEq)]
pub(crate) struct Ending {
    pub(crate) state: State,
    pub(crate) exit: Option<usize>,
}

impl Shape {
    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    /// First to last.
    pub(crate) fn components(&self) -> Vec<Component> {
        let mut components: Vec<_> = self.0.iter().copied().collect();
        components.reverse();
        components
    }
}

/// The morphism `(head, G) : S → S + H`. There is just one for each `S` and `H`.
#[derive(Clone)]
pub(crate) struct Expansion {
    from: Shape,
    pub(crate) to: Shape,
}

impl Expansion {
    /// `S → S`
    pub(crate) fn identity(shape: &Shape) -> Expansion {
        Expansion { from: shape.clone(), to: shape.clone() }
    }

    /// `S → S + ⟨A⟩`
    pub(crate) fn adding(shape: &Shape, component: Component) -> Expansion {
        Expansion { from: shape.clone(), to: Shape(shape.0.pushed(component)) }
    }

    /// `S → S''`, from this `S → S'` and a `later` one, `S' → S''`.
    pub(crate) fn then(&self, later: &Expansion) -> Expansion {
        Expansion { from: self.from.clone(), to: later.to.clone() }
    }

    /// The length of `H`.
    pub(crate) fn added(&self) -> usize {
        self.to.len() - self.from.len()
    }

    /// `head : S + H → S`
    pub(crate) fn head<'a>(&self, state: &'a [Entry]) -> &'a [Entry] {
        &state[..self.from.len()]
    }

    /// `G c σ' = (λσ. σ + tail σ')⊥ (c (head σ'))`. An exit keeps its position.
    pub(crate) fn simulate<Bottom>(
        &self,
        command: impl FnOnce(State) -> Result<Ending, Bottom>,
        mut state: State,
    ) -> Result<Ending, Bottom> {
        let tail = state.split_off(self.from.len());
        let mut ending = command(state)?;
        ending.state.extend(tail);
        Ok(ending)
    }
}
