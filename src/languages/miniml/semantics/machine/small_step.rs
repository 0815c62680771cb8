//! The small-step machine's transitions as a judgment.

use super::effect::{Control, Effect, effect};
use super::{Config, InstrRule, Slot};
use crate::base::{List, Numbers};
use crate::kernel::{Configuration, Fault, Judgment, Place, Premises, Step};
use crate::miniml::semantics::recurrence::check_recurrent;
use crate::miniml::semantics::value::Env;
use crate::miniml::syntax::{Code, Secd};

impl Configuration for Config<Secd> {
    const STEPS: &'static str = "transitions";
    const FOREVER: &'static str = "transitionsinf";

    fn check_recurrent(&self, premises: Premises<'_>, numbers: Numbers) -> Result<(), Fault> {
        check_recurrent(premises, numbers, &self.code, &self.env)
    }
}

impl Effect<Secd> {
    /// The next configuration, given the code after the instruction and the environment before it.
    /// What a branch or a call must come back to goes on the stack, as a frame.
    pub(crate) fn into_config(self, rest: &Code, caller: &Env<Secd>) -> Config<Secd> {
        let Effect { memory, control } = self;
        let framed = |saved| memory.stack.pushed(Slot::Frame(rest.clone(), saved));
        let (code, stack) = match control {
            Control::Next => (rest.clone(), memory.stack.clone()),
            Control::Branch(branch) => (branch, framed(List::new())),
            Control::Call(body) => (body, framed(caller.clone())),
            Control::Resume(code) => (code, memory.stack.clone()),
        };
        Config { code, env: memory.env, stack }
    }
}

impl Judgment for Step<Config<Secd>> {
    const NAME: &'static str = "transition";
    type Rule = InstrRule;

    fn check(
        &self,
        rule: InstrRule,
        premises: Premises<'_>,
        numbers: Numbers,
    ) -> Result<(), Fault> {
        premises.none()?;
        let (instruction, rest) =
            self.from.code.split().ok_or_else(|| Place::Rule.fault("an instruction", "no code"))?;
        let next = effect(rule, instruction, &self.from.memory(), numbers)?
            .into_config(rest, &self.from.env);
        Place::Conclusion.expects("the code", &self.to.code, &next.code)?;
        Place::Conclusion.expects("the environment", &self.to.env, &next.env)?;
        Place::Conclusion.expects("the stack", &self.to.stack, &next.stack)
    }
}
