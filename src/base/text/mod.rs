//! Reading and writing text: from bytes to tokens, what every parser asks of them, and what every
//! printer decides alike.

mod decoding;
mod markup;
mod printing;
mod read_context;
mod reader;
mod tokens;

pub(crate) use decoding::{column_after, decode};
pub(crate) use markup::escaped;
pub(crate) use printing::{fits, joined, parenthesised, write_separated};
pub(crate) use read_context::{MAX_DEPTH, ReadContext, with_room};
pub(super) use reader::index_of;
pub(crate) use reader::{Reader, line_ranges, read_all};
pub(crate) use tokens::{Lexicon, Token, TokenKind, is_exponent};
