//! Laws of the readers and printers.

use crate::imp::{Case, compile, parse};
use crate::languages::interface::{Finding, Trial, listing_reads_back, program_reads_back};

pub(super) fn round_trip(trial: &Trial<Case>) -> Finding {
    program_reads_back(&trial.case.program, trial.case.numbers, parse)?;
    let code = compile(&trial.case.program);
    listing_reads_back(&code, &code.to_string())
}
