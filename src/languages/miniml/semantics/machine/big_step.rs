//! The big-step machine's judgments, finite and infinite, for code and for one instruction.

use super::effect::{Control, Effect, effect};
use super::{InstrRule, Memory};
use crate::base::{Numbers, notation};
use crate::kernel::Place::Conclusion;
use crate::kernel::{Fault, Judgment, Place, Premises, Rule, rules, wrong_form};
use crate::miniml::semantics::recurrence::check_recurrent;
use crate::miniml::syntax::{BigSecd, Code, Instr};

/// `from |- code ==> to`
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RunsCode {
    /// The memory before.
    pub from: Memory<BigSecd>,
    /// What is run.
    pub code: Code,
    /// The memory after.
    pub to: Memory<BigSecd>,
}
notation!(RunsCode { "" from " |- " code " ==> " to });

rules! {
    /// The rules of [`RunsCode`].
    pub enum RunsCodeRule { C_Nil, C_Cons }
}

impl Judgment for RunsCode {
    const NAME: &'static str = "runs";
    type Rule = RunsCodeRule;

    fn check(&self, rule: RunsCodeRule, premises: Premises<'_>, _: Numbers) -> Result<(), Fault> {
        let RunsCode { from, code, to } = self;
        match (rule, code.split()) {
            (RunsCodeRule::C_Nil, None) => {
                premises.none()?;
                Conclusion.expects("the memory", to, from)
            }
            (RunsCodeRule::C_Cons, Some((instruction, rest))) => {
                let (first, others) = premises.two::<RunsInstr, RunsCode>()?;
                is_about(first.place(), (&first.from, &first.instruction), (from, instruction))?;
                is_about(others.place(), (&others.from, &others.code), (&first.to, rest))?;
                Conclusion.expects("the memory", to, &others.to)
            }
            (_, split) => Err(wrong_form(if split.is_some() { "[]" } else { "i :: c" }, code)),
        }
    }
}

/// Requires that a premise runs the expected code or instruction from the expected memory.
pub(super) fn is_about<T: PartialEq + std::fmt::Display>(
    premise: Place,
    found: (&Memory<BigSecd>, &T),
    expected: (&Memory<BigSecd>, &T),
) -> Result<(), Fault> {
    premise.expects("the running of", found.1, expected.1)?;
    premise.expects("a start in", found.0, expected.0)
}

/// `from |- instruction ==> to`
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RunsInstr {
    /// The memory before.
    pub from: Memory<BigSecd>,
    /// What is run.
    pub instruction: Instr,
    /// The memory after.
    pub to: Memory<BigSecd>,
}
notation!(RunsInstr { "" from " |- " instruction " ==> " to });

rules! {
    /// The rules of [`RunsInstr`]: those of the small-step machine, without `join` and `ret`.
    pub enum RunsInstrRule {
        I_Const, I_Bool, I_Op, I_Acc, I_Let, I_EndLet, I_Clos, I_ClosRec,
        I_SelTrue, I_SelFalse, I_App, I_AppRec,
    }
}

impl Judgment for RunsInstr {
    const NAME: &'static str = "executes";
    type Rule = RunsInstrRule;

    fn check(
        &self,
        rule: RunsInstrRule,
        premises: Premises<'_>,
        numbers: Numbers,
    ) -> Result<(), Fault> {
        // The two enums list the rules that they share in the same order.
        let Effect { memory, control } =
            effect(InstrRule::ALL[rule as usize], &self.instruction, &self.from, numbers)?;
        let inner = |code: &Code| {
            let inner = premises.one::<RunsCode>()?;
            is_about(inner.place(), (&inner.from, &inner.code), (&memory, code))
                .map(|()| &inner.statement().to)
        };
        let expected = match &control {
            Control::Next | Control::Resume(_) => premises.none().map(|()| memory.clone())?,
            Control::Branch(branch) => inner(branch)?.clone(),
            Control::Call(body) => match &inner(body)?.stack {
                stack if stack.top().is_some() => {
                    Memory { env: self.from.env.clone(), stack: stack.clone() }
                }
                stack => return Err(Place::Premise(1).fault("a result on the stack", stack)),
            },
        };
        Conclusion.expects("the memory", &self.to, &expected)
    }
}

/// `from |- code ==> forever`
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CodeDiverges {
    /// The memory before.
    pub from: Memory<BigSecd>,
    /// What is run.
    pub code: Code,
}
notation!(CodeDiverges { "" from " |- " code } " ==> forever");

rules! {
    /// The rules of [`CodeDiverges`].
    pub enum CodeDivergesRule { Cinf_Head, Cinf_Tail, Cinf_Recurrent }
}

impl Judgment for CodeDiverges {
    const NAME: &'static str = "runsinf";
    const COINDUCTIVE: bool = true;
    type Rule = CodeDivergesRule;

    fn check(
        &self,
        rule: CodeDivergesRule,
        premises: Premises<'_>,
        numbers: Numbers,
    ) -> Result<(), Fault> {
        let CodeDiverges { from, code } = self;
        match (rule, code.split()) {
            (CodeDivergesRule::Cinf_Head, Some((instruction, _))) => {
                let first = premises.one::<InstrDiverges>()?;
                is_about(first.place(), (&first.from, &first.instruction), (from, instruction))
            }
            (CodeDivergesRule::Cinf_Tail, Some((instruction, rest))) => {
                let (first, others) = premises.two::<RunsInstr, CodeDiverges>()?;
                is_about(first.place(), (&first.from, &first.instruction), (from, instruction))?;
                is_about(others.place(), (&others.from, &others.code), (&first.to, rest))
            }
            (CodeDivergesRule::Cinf_Recurrent, _) => {
                check_recurrent(premises, numbers, code, &from.env)
            }
            (_, None) => Err(wrong_form("i :: c", code)),
        }
    }
}

/// `from |- instruction ==> forever`
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InstrDiverges {
    /// The memory before.
    pub from: Memory<BigSecd>,
    /// What is run.
    pub instruction: Instr,
}
notation!(InstrDiverges { "" from " |- " instruction } " ==> forever");

rules! {
    /// The rules of [`InstrDiverges`] and of [`InstrSleeps`](super::InstrSleeps).
    pub enum InstrDivergesRule { Iinf_SelTrue, Iinf_SelFalse, Iinf_App, Iinf_AppRec }
}

impl InstrDivergesRule {
    /// The rule by which the same instruction goes into its inner code when that ends.
    pub(crate) fn finite(self) -> InstrRule {
        [InstrRule::I_SelTrue, InstrRule::I_SelFalse, InstrRule::I_App, InstrRule::I_AppRec]
            [self as usize]
    }

    /// Requires that the one premise is about the code that the instruction goes into.
    pub(super) fn check(
        self,
        conclusion: (&Memory<BigSecd>, &Instr),
        premise: (&Memory<BigSecd>, &Code),
        numbers: Numbers,
    ) -> Result<(), Fault> {
        match effect(self.finite(), conclusion.1, conclusion.0, numbers)? {
            Effect { memory, control: Control::Branch(code) | Control::Call(code) } => {
                is_about(Place::Premise(1), premise, (&memory, &code))
            }
            _ => Err(wrong_form("sel or app", conclusion.1)),
        }
    }
}

impl Judgment for InstrDiverges {
    const NAME: &'static str = "executesinf";
    const COINDUCTIVE: bool = true;
    type Rule = InstrDivergesRule;

    fn check(
        &self,
        rule: InstrDivergesRule,
        premises: Premises<'_>,
        numbers: Numbers,
    ) -> Result<(), Fault> {
        let inner = premises.one::<CodeDiverges>()?;
        rule.check((&self.from, &self.instruction), (&inner.from, &inner.code), numbers)
    }
}
