//! Allocate a program's variables to so many registers. The validator judges the answer.

use super::programs::{UPPER_CASE, mixture, names, until};
use crate::base::{InputError, Var, bail, counted, joined};
use crate::course::lab::task::{Mark, Sheet, Submission, Task};
use crate::course::lab::{Problem, answers};
use crate::imp::{Case, Mapping, allocate, eliminate_dead_code, validate_allocation};
use crate::languages::interface::{Dice, Testable};

/// What a valid allocation earns that has one register too many, and still shares some.
const PARTIAL: f64 = 0.5;

pub(super) struct Allocation;

fn allocation(case: &Case) -> Result<(Mapping, usize), InputError> {
    let mapping =
        allocate(&case.program, &case.live).map_err(|error| InputError::new(error.to_string()))?;
    let registers = mapping.registers_for(&case.program.variables());
    Ok((mapping, registers))
}

impl Task for Allocation {
    /// Seven variables, none of them dead, that take three registers.
    fn invent(&self, dice: &mut Dice<'_>) -> Problem {
        until(|| {
            let v: [_; 7] = names(dice, UPPER_CASE);
            let assignments =
                joined((2..6).map(|n| format!("{} := {};\n", v[n], mixture(dice, &v[..n]))), "");
            let (left, right, result) = (v[5], dice.pick(&v[2..5]), v[6]);
            let (yes, no) = (mixture(dice, &v[2..6]), mixture(dice, &v[3..6]));
            let last =
                format!("if {left} <= {right} then {result} := {yes} else {result} := {no} end");
            let problem = Problem::new(Case::language(), assignments + &last).live(result);
            let case = problem.case::<Case>().ok()?;
            let is_all_live = eliminate_dead_code(&case.program, &case.live) == case.program;
            (is_all_live && allocation(&case).ok()?.1 == 3).then_some(problem)
        })
    }

    fn pose(&self, problem: &mut Problem) -> Result<Sheet, InputError> {
        let case = problem.case::<Case>()?;
        let (variables, (mapping, registers)) = (case.program.variables(), allocation(&case)?);
        if registers == variables.len() {
            bail!(
                "no two variables can share a register; say what is live at the end, as `// --numbers nat --live X`"
            );
        }
        problem.registers = registers;
        let task = format!(
            "Give each variable a register, such as r0, and use at most {}. At the end, {{{}}} is live.\n\n{}\n\n\
             Two variables cannot share if both are live at the start, or if one is assigned while the other is live\n\
             and the assignment is neither dead nor a copy of that other.",
            counted(registers, "register"),
            joined(&case.live, ", "),
            problem.shown()
        );
        let sheet = |answer: &dyn Fn(Var) -> String| {
            joined(variables.iter().map(|var| format!("{var} = {}", answer(*var))), "\n")
        };
        let solution = sheet(&|var| mapping.register(var).to_string());
        Ok(Sheet::new(&task, sheet(&|_| "?".to_owned()), solution))
    }

    fn grade(&self, problem: &Problem, answer: &Submission) -> Result<Mark, InputError> {
        let case = problem.case::<Case>()?;
        let variables = case.program.variables();
        let questions = Vec::from_iter(variables.iter().map(Var::to_string));
        let given = match answers::read(&answer.text, &questions) {
            Ok(given) => given,
            Err(error) => return Ok(answer.unreadable(error)),
        };
        let missing: Vec<_> =
            variables.iter().filter(|var| !given.contains_key(var.name())).collect();
        if !missing.is_empty() {
            return Ok(Mark::zero(format!("There is no register for {}.", joined(missing, ", "))));
        }
        let mapping: Mapping =
            given.iter().map(|(var, (_, register))| (Var::new(var), Var::new(register))).collect();
        let (used, allowed) = (mapping.registers_for(&variables), problem.registers);
        Ok(match validate_allocation(&case.program, &case.live, &mapping) {
            Err(conflict) => Mark::zero(format!("{conflict}.")),
            Ok(()) if used <= allowed => Mark::full("Right."),
            Ok(()) => {
                let is_close = used == allowed + 1 && used < variables.len();
                let remark =
                    format!("It is valid, but takes {used} registers where {allowed} will do.");
                Mark::new(if is_close { PARTIAL } else { 0.0 }, remark)
            }
        })
    }
}
