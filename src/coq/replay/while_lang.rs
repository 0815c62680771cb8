//! WHILE's terms and statements in Coq. Blocks and calls have none.

use super::terms::{Listed, Terms, ToCoq};
use crate::while_lang::{Claim, Config, Stm, am};

pub(super) fn arguments<'a>(claim: &'a Claim, terms: &mut Terms<'a>) -> Option<Vec<String>> {
    match claim {
        Claim::Natural(it) => terms.all(&[&it.statement, &it.from.state, &it.to.state]),
        Claim::Diverges(it) => terms.all(&[&it.statement, &it.from.state]),
        Claim::Step(it) => terms.all(&[&it.from, &it.to]),
        Claim::Steps(it) => terms.all(&[&it.from, &it.to]),
        Claim::StepsForever(it) => terms.all(&[&it.from]),
        Claim::Transition(it) => terms.all(&[&it.from, &it.to]),
        Claim::Transitions(it) => terms.all(&[&it.from, &it.to]),
        Claim::RunsForever(it) => terms.all(&[&it.from]),
        Claim::Scoped(_) | Claim::ScopedDiverges(_) | Claim::Declares(_) => None,
        Claim::Recurrent(_) | Claim::RecurrentCode(_) => None,
    }
}

impl ToCoq for Stm {
    fn to_coq<'a>(&'a self, terms: &mut Terms<'a>) -> Option<String> {
        match self {
            Stm::Skip => terms.apply("Skip", &[]),
            Stm::Assign(x, a) => terms.apply("Assign", &[x, a]),
            Stm::Seq(s1, s2) => terms.apply("Comp", &[s1, s2]),
            Stm::If(b, s1, s2) => terms.apply("If", &[b, s1, s2]),
            Stm::While(b, s) => terms.apply("While", &[b, s]),
            Stm::Abort => terms.apply("Abort", &[]),
            Stm::Or(s1, s2) => terms.apply("Or", &[s1, s2]),
            Stm::Par(s1, s2) => terms.apply("Par", &[s1, s2]),
            Stm::Block(_) | Stm::Call(_) => None,
        }
    }
}

impl ToCoq for Config {
    fn to_coq<'a>(&'a self, terms: &mut Terms<'a>) -> Option<String> {
        match &self.statement {
            Some(statement) => terms.apply("Running", &[statement, &self.state]),
            None => terms.apply("Final", &[&self.state]),
        }
    }
}

impl Listed for am::Instr {}

impl ToCoq for am::Instr {
    fn to_coq<'a>(&'a self, terms: &mut Terms<'a>) -> Option<String> {
        const OPERATORS: [&str; 5] = ["AddInstr", "SubInstr", "MultInstr", "DivInstr", "ModInstr"];
        match self {
            am::Instr::Push(n) => terms.apply("PushInstr", &[n]),
            am::Instr::Bool(true) => terms.apply("PushTrueInstr", &[]),
            am::Instr::Bool(false) => terms.apply("PushFalseInstr", &[]),
            am::Instr::Op(op) => terms.apply(OPERATORS[*op as usize], &[]),
            am::Instr::Eq => terms.apply("EqInstr", &[]),
            am::Instr::Le => terms.apply("LeInstr", &[]),
            am::Instr::And => terms.apply("AndInstr", &[]),
            am::Instr::Neg => terms.apply("NegInstr", &[]),
            am::Instr::Fetch(x) => terms.apply("FetchInstr", &[x]),
            am::Instr::Store(x) => terms.apply("StoreInstr", &[x]),
            am::Instr::Noop => terms.apply("NoopInstr", &[]),
            am::Instr::Branch(c1, c2) => terms.apply("BranchInstr", &[&c1.0, &c2.0]),
            am::Instr::Loop(c1, c2) => terms.apply("LoopInstr", &[&c1.0, &c2.0]),
        }
    }
}

impl ToCoq for am::Config {
    fn to_coq<'a>(&'a self, terms: &mut Terms<'a>) -> Option<String> {
        let stack = terms.list(&self.stack, "StackNil", |terms, value| match value {
            am::Value::Num(n) => Some(("StackNumber", terms.all(&[n])?)),
            am::Value::Bool(truth) => Some(("StackTruth", terms.all(&[truth])?)),
        })?;
        let parts = [self.code.0.to_coq(terms)?, stack, self.state.to_coq(terms)?];
        Some(terms.applied("Machine", &parts))
    }
}
