//! Well-typed Mini-ML as OCaml. Only runs that terminate are exported, so the order in which OCaml
//! evaluates operands makes no difference.

use std::collections::BTreeMap;

use super::target::{TOO_LARGE, Target, Unfit, identifier};
use crate::base::{Numbers, Op, Outcome, Var};
use crate::corpus::features::{BUDGET, Survey};
use crate::languages::interface::Typing;
use crate::miniml::types::infer;
use crate::miniml::{Case, Engine, Expr, Observed, Operator};

const MAX_NODES: usize = 3_000;
/// Well within the stack of OCaml's bytecode interpreter.
const MAX_RECURSION: usize = 20_000;

const PRELUDE: &str =
    "(* Written by juicio. It exits 0 if the program has the value that it should. *)

let input (n : int) = Sys.opaque_identity n
let monus a b = if a < b then 0 else a - b
";

pub(super) fn program(case: &Case, survey: &Survey) -> Result<String, Unfit> {
    Target::Ocaml.admits(survey)?;
    if case.program.size() > MAX_NODES {
        return Err(TOO_LARGE);
    } else if infer(&case.program, Typing::Ml).is_none() {
        return Err("it has no ML type");
    }
    let check = match Engine::BigStep.run(case, BUDGET.max_depth(MAX_RECURSION)) {
        Outcome::Terminates(Observed::Closure) => "ignore (Sys.opaque_identity result)".to_owned(),
        Outcome::Terminates(value) => format!("if result <> ({value}) then exit 1"),
        _ => return Err(TOO_LARGE),
    };
    let body =
        Printer { numbers: case.numbers, positions: BTreeMap::new() }.expression(&case.program);
    Ok(format!("{PRELUDE}\nlet () =\n  let result =\n    {body}\n  in\n  {check}\n"))
}

struct Printer {
    numbers: Numbers,
    positions: BTreeMap<Var, usize>,
}

impl Printer {
    fn name(&mut self, var: Var) -> String {
        let next = self.positions.len();
        identifier(*self.positions.entry(var).or_insert(next), var)
    }

    /// Every compound expression is in parentheses. A closed program's inputs are its literals.
    fn expression(&mut self, whole: &Expr) -> String {
        let parts: Vec<_> =
            whole.children().into_iter().map(|(part, _)| self.expression(part)).collect();
        match (whole, &parts[..]) {
            (Expr::Num(n), _) if n.is_negative() => format!("(input ({n}))"),
            (Expr::Num(n), _) => format!("(input {n})"),
            (Expr::Bool(truth), _) => truth.to_string(),
            (Expr::Var(x), _) => self.name(*x),
            (Expr::Op(operator, ..), [a, b]) => match operator {
                Operator::Arithmetic(Op::Sub) if self.numbers == Numbers::Nat => {
                    format!("(monus {a} {b})")
                }
                Operator::Arithmetic(Op::Mod) => format!("({a} mod {b})"),
                _ => format!("({a} {} {b})", operator.symbol()),
            },
            (Expr::If(..), [test, yes, no]) => format!("(if {test} then {yes} else {no})"),
            (Expr::Let(x, ..), [definition, body]) => {
                format!("(let {} = {definition} in\n    {body})", self.name(*x))
            }
            (Expr::Fun(x, _), [body]) => format!("(fun {} -> {body})", self.name(*x)),
            (Expr::Mu(f, x, _), [body]) => {
                format!("(let rec {0} {1} = {body} in {0})", self.name(*f), self.name(*x))
            }
            _ => format!("({})", parts.join(" ")),
        }
    }
}
