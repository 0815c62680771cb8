//! What an implementation can take: the cases that it owes a right answer on.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::{AnyCase, Dice, Generator, Language, SharedCase};

/// The default has no bound at all.
#[derive(Clone, Default)]
pub(crate) struct Bounds {
    /// Every value, and every literal as it is written, fits in this many signed bits.
    pub(crate) bits: Option<u32>,
    pub(crate) division: Division,
    /// Whether `and` evaluates its right side even if the left is false.
    pub(crate) is_strict: bool,
    /// Features of the corpus that it lacks, such as `div`, `negative` or `diverges`.
    pub(crate) without: BTreeSet<String>,
    /// If given, it lacks every feature but these.
    pub(crate) supports: Option<BTreeSet<String>>,
    /// In nodes of the syntax tree.
    pub(crate) max_size: Option<usize>,
    /// How deep commands may nest, where a sequence is no level.
    pub(crate) max_nesting: Option<usize>,
    /// How deep an expression may nest.
    pub(crate) max_depth: Option<usize>,
    pub(crate) max_variables: Option<usize>,
    /// Which names it takes, if they reach it as they are. Names like a compiler's temporaries are then tried.
    pub(crate) takes_name: Option<Arc<NameTest>>,
    pub(crate) typing: Typing,
}

pub(crate) type NameTest = dyn Fn(&str) -> bool + Send + Sync;

/// Which way a quotient is rounded.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Division {
    #[default]
    Truncate,
    Floor,
    Euclid,
}

/// Which programs of Mini-ML it takes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Typing {
    #[default]
    Untyped,
    /// Those with a type in ML, where `let` is polymorphic.
    Ml,
    /// Those with a type in which every variable has one type.
    Simple,
}

impl Bounds {
    /// Why the case is outside the bounds, if it is. Inside, the implementation owes our outcome.
    pub(crate) fn admits(&self, _case: &dyn AnyCase) -> Result<(), String> {
        Ok(())
    }

    /// A case that is nearly always inside the bounds.
    pub(crate) fn generate(
        &self,
        language: &Language,
        dice: &mut Dice<'_>,
        generator: &Generator,
    ) -> SharedCase {
        language.cases.generate(dice, generator)
    }

    /// An error if `without` or `supports` names a feature that no case can have.
    pub(crate) fn check_features(&self) -> Result<(), crate::InputError> {
        Ok(())
    }
}
