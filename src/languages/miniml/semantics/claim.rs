//! The list of Mini-ML's judgments.

use std::sync::Arc;

use super::machine::{
    CodeDiverges, CodeSleeps, Config, InstrDiverges, InstrSleeps, RunsCode, RunsInstr, Sleeps,
    Stack,
};
use super::natural::{Diverges, Eval};
use super::recurrence::Calls;
use super::translation::{Compiles, EnvTranslates, Indexes, ValueTranslates};
use super::value::{Activation, Env, Value};
use crate::base::{List, Sort, Var};
use crate::kernel::{Forever, MayDiverge, Recurrent, RecurrentSet, Step, Steps, claims};
use crate::miniml::syntax::{BigSecd, Code, Expr, LEXICON, Named, Nameless, Secd, Source, Syntax};

claims! {
    /// A statement of any of Mini-ML's judgments.
    pub enum Claim {
        /// An expression has a value.
        Eval(Eval<Named>),
        /// An expression diverges.
        Diverges(Diverges<Named>),
        /// An expression with indices has a value.
        EvalNameless(Eval<Nameless>),
        /// An expression with indices diverges.
        DivergesNameless(Diverges<Nameless>),
        /// One transition of the small-step machine.
        Transition(Step<Config<Secd>>),
        /// A finite sequence of transitions.
        Transitions(Steps<Config<Secd>>),
        /// An infinite sequence of transitions.
        RunsForever(Forever<Config<Secd>>),
        /// The same, with sleeps.
        Sleeps(Sleeps),
        /// The big-step machine runs code to its end.
        RunsCode(RunsCode),
        /// It runs one instruction to its end.
        RunsInstr(RunsInstr),
        /// It runs code for ever.
        CodeDiverges(CodeDiverges),
        /// It runs one instruction for ever.
        InstrDiverges(InstrDiverges),
        /// It runs code for ever, with sleeps.
        CodeSleeps(CodeSleeps),
        /// It runs one instruction for ever, with sleeps.
        InstrSleeps(InstrSleeps),
        /// The translation of an expression to indices.
        Indexes(Indexes),
        /// Of a value.
        ValueIndexes(ValueTranslates<Nameless>),
        /// Of an environment.
        EnvIndexes(EnvTranslates<Nameless>),
        /// The compilation of an expression for the small-step machine.
        Compiles(Compiles<Secd>),
        /// Of a value.
        ValueCompiles(ValueTranslates<Secd>),
        /// Of an environment.
        EnvCompiles(EnvTranslates<Secd>),
        /// The compilation of an expression for the big-step machine.
        CompilesBig(Compiles<BigSecd>),
        /// Of a value.
        ValueCompilesBig(ValueTranslates<BigSecd>),
        /// Of an environment.
        EnvCompilesBig(EnvTranslates<BigSecd>),
        /// A recurrent set of calls.
        Recurrent(Recurrent<Calls<Named>>),
        /// One with indices.
        RecurrentNameless(Recurrent<Calls<Nameless>>),
        /// One on the small-step machine.
        RecurrentSecd(Recurrent<Calls<Secd>>),
        /// One on the big-step machine.
        RecurrentBig(Recurrent<Calls<BigSecd>>),
    }
    language "miniml", lexicon LEXICON, sorts {
        Arc<Expr<Named>> = Named::EXPRESSION,
        Arc<Expr<Nameless>> = Nameless::EXPRESSION,
        Code = Sort::named("code"),
        Value<Named> = Sort::named("clos"),
        Value<Nameless> = Sort::named("dclos"),
        Value<Secd> = Sort::named("mclos"),
        Value<BigSecd> = Sort::named("bclos"),
        Env<Named> = Sort::named("env"),
        Env<Nameless> = Sort::named("denv"),
        Env<Secd> = Sort::named("menv"),
        Env<BigSecd> = Sort::named("benv"),
        Stack<Secd> = Sort::named("stack"),
        Stack<BigSecd> = Sort::named("bstack"),
        List<Var> = Sort::named("context"),
        Arc<RecurrentSet> = RecurrentSet::SORT,
    }
    rules [
        "base.rules", "miniml/syntax.rules", "miniml/natural.rules", "miniml/nameless.rules", "miniml/machine.rules",
        "miniml/secd.rules", "miniml/secd_big.rules", "miniml/translations.rules",
    ]
}

impl<L: Source> MayDiverge for Activation<L>
where
    Claim: From<Diverges<L>>,
{
    type Claim = Claim;

    fn divergence(&self) -> Claim {
        Diverges { env: self.env.clone(), expression: self.body.clone() }.into()
    }
}

impl MayDiverge for Config<Secd> {
    type Claim = Claim;

    fn divergence(&self) -> Claim {
        Forever { from: self.clone() }.into()
    }
}

impl MayDiverge for Config<BigSecd> {
    type Claim = Claim;

    fn divergence(&self) -> Claim {
        CodeDiverges { from: self.memory(), code: self.code.clone() }.into()
    }
}
