//! The compiler from core WHILE to AM. It compiles the right operand first, so the left is on top.

use super::Stm;
use super::am::{Code, Instr};
use crate::base::InputError;
use crate::imp::{Aexp, Bexp, Com};

pub(super) const ONLY_THE_CORE: &str =
    "the machines have code for the core only, and none for `abort`, `or`, `par`, blocks or calls";

/// Compiles a statement. AM has no instructions for `abort`, `or`, `par` and blocks.
///
/// ```
/// use juicio::while_lang::{compile, parse};
///
/// let code = compile(&*parse("x := x - 1")?)?;
/// assert_eq!(code.to_string(), "PUSH-1 : FETCH-x : SUB : STORE-x");
/// # Ok::<(), juicio::InputError>(())
/// ```
pub fn compile(program: &Stm) -> Result<Code, InputError> {
    program.to_imp().map(|core| command_code(&core)).ok_or_else(|| InputError::new(ONLY_THE_CORE))
}

fn code_of<T>(source: &T, emit: fn(&T, &mut Vec<Instr>)) -> Code {
    let mut code = Vec::new();
    emit(source, &mut code);
    code.into_iter().collect()
}

pub(crate) fn arithmetic_code(expression: &Aexp) -> Code {
    code_of(expression, arithmetic)
}

pub(crate) fn test_code(expression: &Bexp) -> Code {
    code_of(expression, test)
}

fn command_code(source: &Com) -> Code {
    code_of(source, command)
}

fn arithmetic(expression: &Aexp, code: &mut Vec<Instr>) {
    match expression {
        Aexp::Num(n) => code.push(Instr::Push(n.clone())),
        Aexp::Var(x) => code.push(Instr::Fetch(*x)),
        Aexp::Op(op, left, right) => operation(left, right, Instr::Op(*op), code),
    }
}

fn operation(left: &Aexp, right: &Aexp, operator: Instr, code: &mut Vec<Instr>) {
    arithmetic(right, code);
    arithmetic(left, code);
    code.push(operator);
}

fn test(expression: &Bexp, code: &mut Vec<Instr>) {
    match expression {
        Bexp::Bool(truth) => code.push(Instr::Bool(*truth)),
        Bexp::Eq(left, right) => operation(left, right, Instr::Eq, code),
        Bexp::Le(left, right) => operation(left, right, Instr::Le, code),
        Bexp::Not(inner) => {
            test(inner, code);
            code.push(Instr::Neg);
        }
        // `AND` would evaluate a right side that the source skips, and that may be stuck.
        Bexp::And(left, right) if divides(right) => {
            test(left, code);
            code.push(Instr::Branch(test_code(right), test_code(&Bexp::Bool(false))));
        }
        Bexp::And(left, right) => {
            test(right, code);
            test(left, code);
            code.push(Instr::And);
        }
    }
}

fn divides(test: &Bexp) -> bool {
    let mut found = false;
    test.for_each_operand(&mut |operand| found |= operand.divides());
    found
}

fn command(source: &Com, code: &mut Vec<Instr>) {
    for statement in source.statements() {
        match statement {
            Com::Skip => code.push(Instr::Noop),
            Com::Assign(x, a) => {
                arithmetic(a, code);
                code.push(Instr::Store(*x));
            }
            Com::Seq(..) => command(statement, code),
            Com::If(b, s1, s2) => {
                test(b, code);
                code.push(Instr::Branch(command_code(s1), command_code(s2)));
            }
            Com::While(b, s) => code.push(Instr::Loop(test_code(b), command_code(s))),
        }
    }
}
