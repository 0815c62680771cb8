//! WebAssembly text. The program is the module's start function, which traps on a wrong result.

use super::imperative::{Imperative, Variable};
use crate::base::Op;
use crate::imp::{Aexp, Bexp, Com};

const MONUS: &str = "  (func $monus (param $a i64) (param $b i64) (result i64)
    (if (result i64) (i64.lt_s (local.get $a) (local.get $b))
      (then (i64.const 0))
      (else (i64.sub (local.get $a) (local.get $b)))))
";

pub(super) fn module(program: &Imperative<'_>) -> String {
    let each =
        |line: fn(&Variable) -> String| program.variables.values().map(line).collect::<String>();
    // Whoever has the module may change an exported global, so its value cannot be folded.
    let inputs = each(|Variable { name, initial, .. }| {
        format!("  (global $input_{name} (export \"{name}\") (mut i64) (i64.const {initial}))\n")
    });
    let monus = if program.is_monus(Op::Sub) && program.uses(Op::Sub) { MONUS } else { "" };
    let locals = each(|Variable { name, .. }| format!("    (local ${name} i64)\n"));
    let reads = each(|Variable { name, .. }| {
        format!("    (local.set ${name} (global.get $input_{name}))\n")
    });
    let checks = match program.diverges {
        true => "    (unreachable)\n".to_owned(),
        false => each(|Variable { name, last, .. }| {
            format!(
                "    (if (i64.ne (local.get ${name}) (i64.const {last})) (then (unreachable)))\n"
            )
        }),
    };
    let (purpose, body) = (program.purpose(), command(program, program.command, 2));
    format!(
        ";; {purpose}\n\n(module\n{inputs}{monus}  (func $main\n{locals}{reads}{body}{checks}  )\n  (start $main))\n"
    )
}

fn command(program: &Imperative<'_>, whole: &Com, depth: usize) -> String {
    let (margin, inside) = ("  ".repeat(depth), |part| command(program, part, depth + 2));
    let statement = |statement| match statement {
        &Com::Skip => format!("{margin}(nop)\n"),
        Com::Seq(..) => command(program, statement, depth),
        Com::Assign(var, value) => {
            let (name, value) = (&program.variables[var].name, number(program, value));
            format!("{margin}(local.set ${name} {value})\n")
        }
        Com::If(b, yes, no) => {
            let (b, yes, no) = (test(program, b), inside(yes), inside(no));
            format!(
                "{margin}(if {b}\n{margin}  (then\n{yes}{margin}  )\n{margin}  (else\n{no}{margin}  ))\n"
            )
        }
        // Label 0 is the `if`, and label 1 the loop.
        Com::While(b, body) => {
            let (b, body) = (test(program, b), inside(body));
            format!("{margin}(loop\n{margin}  (if {b} (then\n{body}{margin}    (br 1))))\n")
        }
    };
    whole.statements().map(statement).collect()
}

fn number(program: &Imperative<'_>, expression: &Aexp) -> String {
    match expression {
        Aexp::Num(n) => format!("(i64.const {n})"),
        Aexp::Var(var) => format!("(local.get ${})", program.variables[var].name),
        Aexp::Op(op, a, b) => {
            let instruction = match op {
                _ if program.is_monus(*op) => "call $monus",
                Op::Add => "i64.add",
                Op::Sub => "i64.sub",
                Op::Mul => "i64.mul",
                Op::Div => "i64.div_s",
                Op::Mod => "i64.rem_s",
            };
            format!("({instruction} {} {})", number(program, a), number(program, b))
        }
    }
}

fn test(program: &Imperative<'_>, whole: &Bexp) -> String {
    match whole {
        Bexp::Bool(truth) => format!("(i32.const {})", u8::from(*truth)),
        Bexp::Eq(a, b) => format!("(i64.eq {} {})", number(program, a), number(program, b)),
        Bexp::Le(a, b) => format!("(i64.le_s {} {})", number(program, a), number(program, b)),
        Bexp::Not(inner) => format!("(i32.eqz {})", test(program, inner)),
        Bexp::And(a, b) => format!(
            "(if (result i32) {} (then {}) (else (i32.const 0)))",
            test(program, a),
            test(program, b)
        ),
    }
}
