//! A compiler to AM.

use juicio::imp::{Aexp, Bexp};
use juicio::while_lang::Stm;
use juicio::while_lang::am::{Code, Instr};

pub fn compile(program: &Stm, fault: &str) -> Code {
    statement(program, fault).into_iter().collect()
}

fn operation(left: &Aexp, right: &Aexp, operator: Instr, fault: &str) -> Vec<Instr> {
    let (left, right) = (arithmetic(left, fault), arithmetic(right, fault));
    if fault == "while-am-left-operand-first" {
        [left, right, vec![operator]]
    } else {
        [right, left, vec![operator]]
    }
    .concat()
}

fn arithmetic(a: &Aexp, fault: &str) -> Vec<Instr> {
    match a {
        Aexp::Num(n) => vec![Instr::Push(n.clone())],
        Aexp::Var(x) => vec![Instr::Fetch(*x)],
        Aexp::Op(op, left, right) => operation(left, right, Instr::Op(*op), fault),
    }
}

fn test(b: &Bexp, fault: &str) -> Vec<Instr> {
    match b {
        Bexp::Bool(truth) => vec![Instr::Bool(*truth)],
        Bexp::Eq(left, right) => operation(left, right, Instr::Eq, fault),
        Bexp::Le(left, right) => operation(left, right, Instr::Le, fault),
        Bexp::Not(inner) => [test(inner, fault), vec![Instr::Neg]].concat(),
        Bexp::And(left, right) if fault == "while-am-and-is-strict" => {
            [test(right, fault), test(left, fault), vec![Instr::And]].concat()
        }
        Bexp::And(left, right) => {
            let rest = Instr::Branch(
                Code::from_iter(test(right, fault)),
                Code::from_iter([Instr::Bool(false)]),
            );
            [test(left, fault), vec![rest]].concat()
        }
    }
}

fn statement(s: &Stm, fault: &str) -> Vec<Instr> {
    match s {
        Stm::Assign(x, a) => [arithmetic(a, fault), vec![Instr::Store(*x)]].concat(),
        Stm::Seq(..) => s.statements().flat_map(|part| statement(part, fault)).collect(),
        Stm::If(b, yes, no) => {
            [test(b, fault), vec![Instr::Branch(compile(yes, fault), compile(no, fault))]].concat()
        }
        Stm::While(b, body) => {
            let first =
                if fault == "while-am-loop-tests-last" { statement(body, "") } else { vec![] };
            [first, vec![Instr::Loop(Code::from_iter(test(b, fault)), compile(body, fault))]]
                .concat()
        }
        _ => vec![],
    }
}
