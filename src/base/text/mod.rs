//! Reading and writing text: from bytes to tokens, what every parser asks of them, and what every
//! printer decides alike.

pub(super) mod decoding;
pub(super) mod printing;
pub(super) mod read_context;
pub(super) mod reader;
pub(super) mod tokens;
