//! IMP and WHILE as other courses write them.
//!
//! A text that is not canonical is rewritten, token by token, into one that is. Each token keeps
//! its place, so the one parser reads both and its errors point into the user's file.
//!
//! | Module | Job |
//! |---|---|
//! | [`spelling`] | gives each keyword and operator its canonical spelling |
//! | [`closers`] | finds the ways in which the file may close its bodies, and the `if` of each `else` |
//! | [`rewriter`] | goes along the words, and collects the tokens |
//! | [`statements`] | writes out each statement with its `;`, `do`, `then` and `end` |
//! | [`declarations`] | does so for declarations and blocks |
//! | [`bodies`] | does so for loops and conditionals, and decides where their bodies end |
//! | [`layout`] | says what the indentation makes of a body that nothing closes |
//! | [`foreign`] | recognises what these languages lack |

mod bodies;
mod closers;
mod declarations;
mod foreign;
mod layout;
mod options;
mod rewriter;
mod spelling;
mod statements;

pub(crate) use declarations::DECLARING_WORDS;
pub(crate) use foreign::OUTPUT_WORDS;
pub(crate) use options::{Dialect, Grammar};
pub(crate) use spelling::{LEXICON, is_keyword, spellings};

use crate::base::{Cause, InputError, ReadContext, Reader, read_all};

impl Dialect {
    /// Reads `text` with the canonical `parser`. What is taken for granted goes in `notes`.
    pub(crate) fn read<T>(
        &self,
        text: &str,
        notes: &mut Vec<String>,
        parser: impl Fn(&mut Reader<'_>) -> Result<T, InputError>,
    ) -> Result<T, InputError> {
        let context = || ReadContext::for_program(self.numbers);
        let read = match read_all(text, self.lexicon, &mut context(), &parser) {
            Ok(read) => foreign::refuse_stored_truth(text).map(|()| read),
            Err(error) if error.cause() == Cause::TooLarge => Err(error),
            Err(_) => self.rewrite(text).and_then(|rewritten| {
                notes.extend(rewritten.note);
                Reader::of_tokens(text, &rewritten.tokens, self.lexicon, &mut context())
                    .all(&parser)
            }),
        };
        let read = read.map_err(|error| error.in_text(text))?;
        notes.extend(foreign::input_word(text).into_iter().chain(foreign::floor_division(text)));
        Ok(read)
    }

    /// Tries each way in which the file may close its bodies. Those that fit must agree.
    fn rewrite<'a>(&self, text: &'a str) -> Result<rewriter::Rewritten<'a>, InputError> {
        let words = spelling::words(text, self.grammar)?;
        let (mut fitting, mut failures) = (None::<rewriter::Rewritten<'a>>, Vec::new());
        for style in closers::styles(&words) {
            match (rewriter::rewrite(text, &words, style, self), &fitting) {
                (Ok(reading), None) if style.closes_everything() => return Ok(reading),
                (Ok(reading), None) => fitting = Some(reading),
                (Ok(reading), Some(other)) => {
                    closers::require_agreement(&reading.tokens, &other.tokens)?
                }
                (Err(error), _) => failures.push(error),
            }
        }
        // A reading that is only in doubt still competes with one that fits.
        let doubt = failures.iter().position(|error| error.cause() == Cause::Ambiguous);
        match (fitting, doubt) {
            (Some(reading), None) => Ok(reading),
            (Some(_), Some(doubt)) => Err(failures.swap_remove(doubt)),
            (None, _) => Err(failures.swap_remove(0)),
        }
    }
}
