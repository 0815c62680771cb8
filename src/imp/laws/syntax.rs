//! Laws of the readers and printers.

use std::sync::Arc;

use crate::base::{InputError, Names, Scope, Term};
use crate::imp::{Case, Code, Com, compile, parse};
use crate::language::{Finding, Miss, Trial, same};

pub(super) fn round_trip(trial: &Trial<Case>) -> Finding {
    let program = &trial.case.program;
    let unreadable =
        |error: InputError| Miss::differs("what was printed cannot be read", "no error", error);
    for text in [format!("{program}"), format!("{program:#}")] {
        same("the text reads as another program", program, &parse(&text).map_err(unreadable)?)?;
    }
    let tree = program.to_json(&Names::default());
    let read = <Arc<Com>>::from_json(&tree, &mut Scope::for_program(trial.case.numbers));
    same("the JSON reads as another program", program, &read.map_err(unreadable)?)?;
    let code = compile(program);
    same(
        "the listing reads as other code",
        &code,
        &code.to_string().parse::<Code>().map_err(unreadable)?,
    )
}
