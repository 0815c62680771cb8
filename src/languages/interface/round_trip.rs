//! The law that every language has: what is printed reads back as itself.

use std::fmt::{Debug, Display};
use std::str::FromStr;

use super::{Finding, Miss, same};
use crate::base::{InputError, Names, Numbers, ReadContext, Term};

fn unreadable(error: InputError) -> Miss {
    Miss::differs("what was printed cannot be read", "no error", error)
}

/// On one line, laid out, and as JSON.
pub(crate) fn program_reads_back<P: Term + Debug + Display + PartialEq>(
    program: &P,
    numbers: Numbers,
    parse: impl Fn(&str) -> Result<P, InputError>,
) -> Finding {
    for text in [format!("{program}"), format!("{program:#}")] {
        same("the text reads as another program", program, &parse(&text).map_err(unreadable)?)?;
    }
    let tree = program.to_json(&Names::default());
    let read = P::from_json(&tree, &mut ReadContext::for_program(numbers));
    same("the JSON reads as another program", program, &read.map_err(unreadable)?)
}

pub(crate) fn listing_reads_back<C>(code: &C, listing: &str) -> Finding
where
    C: FromStr<Err = InputError> + Debug + PartialEq,
{
    same("the listing reads as other code", code, &listing.parse().map_err(unreadable)?)
}
