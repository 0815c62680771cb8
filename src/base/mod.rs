//! What every language shares: numbers, states, budgets, outcomes, and reading and writing.

mod bodies;
mod budget;
mod construct;
mod error;
mod extent;
pub(crate) mod files;
mod list;
pub(crate) mod memory;
mod meter;
mod named;
mod num;
mod numbers;
mod outcome;
mod scoping;
mod state;
mod terms;
mod text;
mod var;

pub use bodies::Bodies;
pub use budget::{Budget, Stop};
pub use construct::Construct;
pub use error::InputError;
pub(crate) use error::{
    Cause, bail, clipped, counted, debug_as_display, fitted, one_of, printable, quoted,
};
pub(crate) use extent::Extent;
pub use list::List;
pub(crate) use meter::{Meter, WORDS_IN_A_STEP, note_cost, noting_cost, noting_truncation};
pub(crate) use named::{Nameable, choice, named};
pub use num::Num;
pub use numbers::{Numbers, Op};
pub use outcome::{Outcome, OutcomeKind};
pub use scoping::Scoping;
pub use state::State;
pub(crate) use state::Valuation;
pub(crate) use terms::forms::{Codec, boxed, forms, nested, plain};
pub(crate) use terms::json;
pub(crate) use terms::notation::{display_as_term, notation, record, write_fields};
pub(crate) use terms::{Definition, Element, Names, Sort, Term};
pub(crate) use text::decoding::{column_after, decode};
pub(crate) use text::printing::{escaped, fits, joined, parenthesised, write_separated};
pub(crate) use text::read_context::{MAX_DEPTH, ReadContext, with_room};
pub(crate) use text::reader::{Reader, line_ranges, read_all};
pub(crate) use text::tokens::{Lexicon, Token, TokenKind, is_exponent};
pub(crate) use var::Numbering;
pub use var::Var;
