//! What every language shares: numbers, states, budgets, outcomes, and reading and writing.

mod budget;
mod error;
pub(crate) mod json;
mod list;
mod list_terms;
mod names;
mod num;
mod numbers;
mod outcome;
mod reader;
mod scope;
mod scoping;
mod state;
mod term;
mod var;

pub(crate) use budget::Meter;
pub use budget::{Budget, Stop};
pub use error::InputError;
pub(crate) use error::{clipped, counted, decode, fitted, one_of, printable, quoted};
pub use list::List;
pub(crate) use list_terms::Element;
pub(crate) use names::Names;
pub use num::Num;
pub use numbers::{Numbers, Op};
pub use outcome::{Outcome, OutcomeKind};
pub(crate) use reader::{Kind, Lexicon, Reader, Token, line_ranges, read_all};
pub(crate) use scope::{NEGATIVE_NATURAL, Scope};
pub use scoping::Scoping;
pub use state::State;
pub(crate) use state::Valuation;
pub(crate) use term::{Sort, Term, display_as_term, joined, notation, write_separated};
pub(crate) use var::Numbering;
pub use var::Var;
