//! The sleep/perform relations, which say "runs for ever" in a form that suits the proof that
//! compilation keeps divergence.
//!
//! That proof is by coinduction, so for each rule of the source's derivation it must apply a rule
//! of the machine's. But when `e1 + e2` diverges because `e1` does, the source has applied a rule
//! and the machine has not moved: the code of the sum just begins with the code of `e1`. So these
//! relations have a rule to *sleep*, which takes no step, beside the rule to *perform* at least
//! one.
//!
//! If it could sleep without end, any configuration would run for ever. So a statement has a count,
//! which sleeping lowers by one and only performing may raise. For compiled code the left height of
//! the expression is enough: in `(f 0 + 1) + 2`, evaluation goes left three times to get to `f`.
//!
//! On the big-step machine, sleeping also drops the end of the code, which is never reached.

use super::big_step::is_about;
use super::{Config, InstrDivergesRule, Memory, RunsCode};
use crate::base::{Numbers, notation};
use crate::kernel::{
    Configuration, Fault, Judgment, Place, Premises, Step, Steps, rules, wrong_form,
};
use crate::miniml::semantics::recurrence::check_recurrent;
use crate::miniml::syntax::{BigSecd, Code, Instr, Secd};

/// `from --> forever within naps`: it runs for ever, and sleeps at most `naps` times first.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sleeps {
    /// The first configuration.
    pub from: Config<Secd>,
    /// How often it may sleep before it must take a step.
    pub naps: usize,
}
notation!(Sleeps { "" from " --> forever within " naps });

rules! {
    /// The rules of [`Sleeps`].
    pub enum SleepsRule { S_Sleep, S_Perform, S_Recurrent }
}

/// The sum is wider than the counts, or the largest count could sleep for ever.
fn has_one_nap_fewer(premise: usize, conclusion: usize) -> Result<(), Fault> {
    Place::Conclusion.expects("a count of", &(conclusion as u128), &(premise as u128 + 1))
}

impl Judgment for Sleeps {
    const NAME: &'static str = "sleeps";
    const COINDUCTIVE: bool = true;
    type Rule = SleepsRule;

    fn check(
        &self,
        rule: SleepsRule,
        premises: Premises<'_>,
        numbers: Numbers,
    ) -> Result<(), Fault> {
        match rule {
            SleepsRule::S_Sleep => {
                let later = premises.one::<Sleeps>()?;
                later.expects("a start at", &later.from, &self.from)?;
                has_one_nap_fewer(later.naps, self.naps)
            }
            SleepsRule::S_Perform => {
                let (first, others, later) =
                    premises.three::<Step<Config<Secd>>, Steps<Config<Secd>>, Sleeps>()?;
                first.expects("a start at", &first.from, &self.from)?;
                others.expects("a start at", &others.from, &first.to)?;
                later.expects("a start at", &later.from, &others.to)
            }
            SleepsRule::S_Recurrent => self.from.check_recurrent(premises, numbers),
        }
    }
}

/// `from |- code ==> forever within naps`, on the big-step machine.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CodeSleeps {
    /// The memory before.
    pub from: Memory<BigSecd>,
    /// What is run.
    pub code: Code,
    /// How often it may sleep before it must run some code.
    pub naps: usize,
}
notation!(CodeSleeps { "" from " |- " code " ==> forever within " naps });

rules! {
    /// The rules of [`CodeSleeps`].
    pub enum CodeSleepsRule { CS_Head, CS_Sleep, CS_Perform, CS_Recurrent }
}

impl Judgment for CodeSleeps {
    const NAME: &'static str = "runsasleep";
    const COINDUCTIVE: bool = true;
    type Rule = CodeSleepsRule;

    fn check(
        &self,
        rule: CodeSleepsRule,
        premises: Premises<'_>,
        numbers: Numbers,
    ) -> Result<(), Fault> {
        let CodeSleeps { from, code, naps } = self;
        let after = |front: &Code| {
            code.strip_prefix(front)
                .ok_or_else(|| Place::Premise(1).fault(format_args!("the front of {code}"), front))
        };
        match rule {
            CodeSleepsRule::CS_Head => {
                let first = premises.one::<InstrSleeps>()?;
                let (instruction, _) = code.split().ok_or_else(|| wrong_form("i :: c", code))?;
                is_about(first.place(), (&first.from, &first.instruction), (from, instruction))
            }
            CodeSleepsRule::CS_Sleep => {
                let front = premises.one::<CodeSleeps>()?;
                front.expects("a start in", &front.from, from)?;
                after(&front.code)?;
                has_one_nap_fewer(front.naps, *naps)
            }
            CodeSleepsRule::CS_Perform => {
                let (front, rest) = premises.two::<RunsCode, CodeSleeps>()?;
                if front.code.is_empty() {
                    return Err(Place::SideCondition.fault("some code to perform", "none"));
                }
                front.expects("a start in", &front.from, from)?;
                is_about(rest.place(), (&rest.from, &rest.code), (&front.to, after(&front.code)?))
            }
            CodeSleepsRule::CS_Recurrent => check_recurrent(premises, numbers, code, &from.env),
        }
    }
}

/// `from |- instruction ==> forever asleep`, on the big-step machine.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InstrSleeps {
    /// The memory before.
    pub from: Memory<BigSecd>,
    /// What is run.
    pub instruction: Instr,
}
notation!(InstrSleeps { "" from " |- " instruction } " ==> forever asleep");

impl Judgment for InstrSleeps {
    const NAME: &'static str = "executesasleep";
    const COINDUCTIVE: bool = true;
    type Rule = InstrDivergesRule;

    fn check(
        &self,
        rule: InstrDivergesRule,
        premises: Premises<'_>,
        numbers: Numbers,
    ) -> Result<(), Fault> {
        let inner = premises.one::<CodeSleeps>()?;
        rule.check((&self.from, &self.instruction), (&inner.from, &inner.code), numbers)
    }
}

#[cfg(test)]
mod tests {
    use super::has_one_nap_fewer;

    #[test]
    fn the_largest_count_cannot_rest_on_itself() {
        assert!(has_one_nap_fewer(usize::MAX - 1, usize::MAX).is_ok());
        assert!(has_one_nap_fewer(usize::MAX, usize::MAX).is_err());
    }
}
