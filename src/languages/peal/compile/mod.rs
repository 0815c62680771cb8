//! Code generation, in Reynolds's manner: the translation of a phrase is its meaning in a functor
//! category, whose objects are stack descriptors. `spec/peal-translation.md` has the equations.
//!
//! Meanings are functions that run at compile time, so a procedure that is not recursive leaves no
//! trace in the code. The translation follows the typing derivation, rule by rule.

mod coercions;
mod equations;
mod layout;
mod meaning;
mod subroutines;

use meaning::Translator;

use super::Program;
use super::syntax::il::{Code, Descriptor, Operation};
use crate::base::{InputError, List};

/// Translates a program. It is an error if inlining its procedures makes it too large.
///
/// ```
/// let program = juicio::peal::parse("newvar x int in let twice be \\c : comm. (c; c) in twice (x := x + 1)")?;
/// let increment = "(0, 0) := (0, 0) + lit 1 [0];\n";
/// assert_eq!(juicio::peal::compile(&program)?.to_string().matches(increment).count(), 2);
/// # Ok::<(), juicio::InputError>(())
/// ```
pub fn compile(program: &Program) -> Result<Code, InputError> {
    let (typing, bottom) = (program.typing(), Descriptor::BOTTOM);
    let mut t = Translator::new(typing);
    let main = t.phrase(typing.root(), bottom, &List::new()).and_then(|meaning| {
        match typing.conclusion().typing().of {
            super::Type::Compl => t.run(meaning, bottom),
            _ => {
                let stop = t.emit(Operation::Stop, []);
                let stop = t.completion(bottom, stop);
                t.invoke(meaning, bottom, stop)
            }
        }
    });
    let instructions = main.and_then(|main| layout::lay_out(&mut t, main)).map_err(|meaning::TooLarge| {
        InputError::new(
            "inlining the procedures of this program makes it too large to translate; a procedure \
             that is declared with `letrec` becomes a subroutine and is not inlined",
        )
    })?;
    Ok(Code::new(instructions, program.phrase().result_variables()))
}
