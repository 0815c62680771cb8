//! Reading the text format.

use std::ops::Range;

use super::file::{Header, Stored, VERSION};
use super::line::{definition, is_definition};
use super::outline::Outline;
use super::sketch::Sketch;
use super::spelling::spellings;
use crate::base::{
    InputError, Lexicon, Numbers, ReadContext, Reader, TokenKind, json, line_ranges,
};
use crate::kernel::Calculus;

const HEADER_LINES: usize = 3;

/// The lines that are neither blank nor a comment, each with its number.
fn lines(text: &str) -> impl Iterator<Item = (usize, Range<usize>)> {
    let has_content = |line: &Range<usize>| {
        Lexicon::PLAIN.token(&text[..line.end], line.start).kind != TokenKind::End
    };
    (1..).zip(line_ranges(text)).filter(move |(_, line)| has_content(line))
}

pub(super) fn header(text: &str) -> Result<Header, InputError> {
    let end = lines(text).take(HEADER_LINES).last().map_or(0, |(_, line)| line.end);
    let mut context = ReadContext::for_program(Numbers::Nat);
    let header = Reader::new(text, 0..end, &Lexicon::PLAIN, &mut context).all(|input| {
        if !input.is("juicio") {
            return Err(input.expected("a derivation, which starts with `juicio derivation 1`"));
        }
        input.expect("juicio derivation")?;
        let start = input.peek().start;
        json::check_version(input.index()? as u64, VERSION).map_err(|error| error.at(start))?;
        input.expect("language")?;
        let language = input.word("a language")?.to_owned();
        input.expect("numbers")?;
        let start = input.peek().start;
        let numbers = input.word("`nat` or `int`")?.parse().map_err(|e: InputError| e.at(start))?;
        Ok(Header { language, numbers })
    });
    header.map_err(|error| error.in_text(text))
}

pub(super) fn read(calculus: &Calculus, text: &str) -> Result<Stored<Sketch>, InputError> {
    let numbers = header(text)?.numbers_for(calculus)?;
    let (context, mut outline) =
        (&mut ReadContext::for_derivation(numbers), Outline::new(calculus, text));
    let read = lines(text).skip(HEADER_LINES).try_for_each(|(number, line)| {
        if !is_definition(calculus, &text[line.clone()]) {
            return outline.add_line((number, line), context);
        }
        let mut attempts = spellings(text, line, "").map(|spelling| {
            spelling.read(calculus.lexicon, context, |input| definition(calculus, input))
        });
        let first = attempts.next().unwrap_or(Ok(()));
        first.or_else(|error| attempts.find(Result::is_ok).unwrap_or(Err(error)))
    });
    read.and_then(|()| outline.finish(numbers)).map_err(|error| error.in_text(text))
}
