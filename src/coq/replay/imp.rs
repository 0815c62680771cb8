//! IMP's terms and statements in Coq.

use super::terms::{Terms, ToCoq};
use crate::imp::{Aexp, Bexp, Claim, Code, Com, Config, Instr, MachineConfig};

pub(super) fn arguments<'a>(claim: &'a Claim, terms: &mut Terms<'a>) -> Option<Vec<String>> {
    let source = |config: &'a Config| -> Vec<&dyn ToCoq> { vec![&config.command, &config.state] };
    let machine = |config: &'a MachineConfig| -> Vec<&dyn ToCoq> {
        vec![&config.code, &config.pc, &config.stack, &config.state]
    };
    terms.all(&match claim {
        Claim::EvalA(it) => vec![&it.expression as &dyn ToCoq, &it.state, &it.value],
        Claim::EvalB(it) => vec![&it.expression as &dyn ToCoq, &it.state, &it.value],
        Claim::Exec(it) => vec![&it.command as &dyn ToCoq, &it.from, &it.to],
        Claim::Diverges(it) => vec![&it.command as &dyn ToCoq, &it.from],
        Claim::Reduction(it) => [source(&it.from), source(&it.to)].concat(),
        Claim::Reductions(it) => [source(&it.from), source(&it.to)].concat(),
        Claim::ReducesForever(it) => source(&it.from),
        Claim::Transition(it) => [machine(&it.from), machine(&it.to)].concat(),
        Claim::Transitions(it) => [machine(&it.from), machine(&it.to)].concat(),
        Claim::RunsForever(it) => machine(&it.from),
        Claim::Recurrent(_) | Claim::RecurrentCode(_) => return None,
    })
}

impl ToCoq for Aexp {
    fn to_coq<'a>(&'a self, terms: &mut Terms<'a>) -> Option<String> {
        const OPERATORS: [&str; 5] = ["APlus", "AMinus", "AMult", "ADiv", "AMod"];
        match self {
            Aexp::Num(n) => terms.apply("ANum", &[n]),
            Aexp::Var(x) => terms.apply("AId", &[x]),
            Aexp::Op(op, a1, a2) => terms.apply(OPERATORS[*op as usize], &[a1, a2]),
        }
    }
}

impl ToCoq for Bexp {
    fn to_coq<'a>(&'a self, terms: &mut Terms<'a>) -> Option<String> {
        match self {
            Bexp::Bool(truth) => terms.apply(if *truth { "BTrue" } else { "BFalse" }, &[]),
            Bexp::Eq(a1, a2) => terms.apply("BEq", &[a1, a2]),
            Bexp::Le(a1, a2) => terms.apply("BLe", &[a1, a2]),
            Bexp::Not(b) => terms.apply("BNot", &[b]),
            Bexp::And(b1, b2) => terms.apply("BAnd", &[b1, b2]),
        }
    }
}

impl ToCoq for Com {
    fn to_coq<'a>(&'a self, terms: &mut Terms<'a>) -> Option<String> {
        match self {
            Com::Skip => terms.apply("CSkip", &[]),
            Com::Assign(x, a) => terms.apply("CAsgn", &[x, a]),
            Com::Seq(c1, c2) => terms.apply("CSeq", &[c1, c2]),
            Com::If(b, c1, c2) => terms.apply("CIf", &[b, c1, c2]),
            Com::While(b, c) => terms.apply("CWhile", &[b, c]),
        }
    }
}

impl ToCoq for Instr {
    fn to_coq<'a>(&'a self, terms: &mut Terms<'a>) -> Option<String> {
        match self {
            Instr::Const(n) => terms.apply("Iconst", &[n]),
            Instr::Var(x) => terms.apply("Ivar", &[x]),
            Instr::SetVar(x) => terms.apply("Isetvar", &[x]),
            Instr::Op(op) => Some(format!("I{}", op.name())),
            Instr::BranchForward(k) => terms.apply("Ibranch_forward", &[k]),
            Instr::BranchBackward(k) => terms.apply("Ibranch_backward", &[k]),
            Instr::Beq(k) => terms.apply("Ibeq", &[k]),
            Instr::Bne(k) => terms.apply("Ibne", &[k]),
            Instr::Ble(k) => terms.apply("Ible", &[k]),
            Instr::Bgt(k) => terms.apply("Ibgt", &[k]),
            Instr::Halt => terms.apply("Ihalt", &[]),
        }
    }
}

impl ToCoq for Code {
    fn to_coq<'a>(&'a self, terms: &mut Terms<'a>) -> Option<String> {
        terms.once(<[Instr]>::as_ptr(self).cast(), &|terms| {
            let instructions = self.iter().map(|instruction| instruction.to_coq(terms));
            let instructions = instructions.collect::<Option<_>>()?;
            Some(terms.sequence(instructions))
        })
    }
}
