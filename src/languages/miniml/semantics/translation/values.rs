//! The translations of values and environments, as judgments.

use std::fmt::Display;

use super::code::{code_of, ending};
use super::{Compiles, Indexes};
use crate::base::{List, Num, Numbers, Var, notation};
use crate::kernel::Place::Conclusion;
use crate::kernel::{Fault, Judgment, Premise, Premises, rules, wrong_form};
use crate::miniml::semantics::value::{Closure, Env, Value};
use crate::miniml::syntax::{BigSecd, Instr, Level, Named, Nameless, Secd, Source, ValueSyntax};

/// A level that another is translated to.
pub trait Target: Level<Name = (), Number = Num> {
    /// The level that it is translated from.
    type From: Source;
}

impl Target for Nameless {
    type From = Named;
}

impl Target for Secd {
    type From = Nameless;
}

impl Target for BigSecd {
    type From = Nameless;
}

/// How the rules translate the body of a closure to this level.
pub(crate) trait TargetRules: Target<From: ValueSyntax> + ValueSyntax {
    const VALUE: &'static str;
    const ENV: &'static str;
    type Judgment: Judgment;

    /// Requires that a premise translates this closure's body, and gives the new body.
    fn body(
        premise: &Premise<'_, Self::Judgment>,
        closure: &Closure<Self::From>,
    ) -> Result<Self::Body, Fault>;
}

/// The variables that a closure's body may use, innermost first.
pub(crate) fn context_of(closure: &Closure<Named>) -> List<Var> {
    let outer = closure.env.iter().map(|entry| entry.name);
    [closure.parameter].into_iter().chain(closure.itself).chain(outer).collect()
}

impl TargetRules for Nameless {
    const VALUE: &'static str = "vindexes";
    const ENV: &'static str = "eindexes";
    type Judgment = Indexes;

    fn body(premise: &Premise<'_, Indexes>, closure: &Closure<Named>) -> Result<Self::Body, Fault> {
        premise.of(&context_of(closure), &closure.body)
    }
}

macro_rules! machine_rules {
    ($machine:ty, $value:literal, $env:literal) => {
        impl TargetRules for $machine {
            const VALUE: &'static str = $value;
            const ENV: &'static str = $env;
            type Judgment = Compiles<$machine>;

            fn body(
                premise: &Premise<'_, Self::Judgment>,
                closure: &Closure<Nameless>,
            ) -> Result<Self::Body, Fault> {
                Ok(code_of(premise, &closure.body)?.followed_by(&ending::<$machine>(Instr::Ret)))
            }
        }
    };
}
machine_rules!(Secd, "vcompiles", "ecompiles");
machine_rules!(BigSecd, "vbcompiles", "ebcompiles");

/// `value from ~> to`, with `secd` or `big` after the arrow for a machine.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ValueTranslates<T: Target> {
    /// The value before.
    pub from: Value<T::From>,
    /// The value after.
    pub to: Value<T>,
}
notation!(ValueTranslates<Nameless> { "value " from " ~> " to });
notation!(ValueTranslates<Secd> { "value " from " ~> secd " to });
notation!(ValueTranslates<BigSecd> { "value " from " ~> big " to });

rules! {
    /// The rules of [`ValueTranslates`].
    pub enum ValueRule { V_Num, V_Bool, V_Clos, V_ClosRec }
}

impl<T: TargetRules> Judgment for ValueTranslates<T>
where
    ValueTranslates<T>: Display,
    EnvTranslates<T>: Display,
{
    const NAME: &'static str = T::VALUE;
    type Rule = ValueRule;

    fn check(&self, rule: ValueRule, premises: Premises<'_>, _: Numbers) -> Result<(), Fault> {
        let expected = match (rule, &self.from) {
            (ValueRule::V_Num, Value::Num(n)) => premises.none().map(|()| Value::Num(n.clone()))?,
            (ValueRule::V_Bool, Value::Bool(truth)) => {
                premises.none().map(|()| Value::Bool(*truth))?
            }
            (ValueRule::V_Clos | ValueRule::V_ClosRec, Value::Closure(closure))
                if closure.itself.is_some() == (rule == ValueRule::V_ClosRec) =>
            {
                let (env, body) = premises.two::<EnvTranslates<T>, T::Judgment>()?;
                env.expects("the environment", &env.from, &closure.env)?;
                Value::closure(closure.itself.map(drop), (), &T::body(&body, closure)?, &env.to)
            }
            _ => return Err(wrong_form("the rule's own kind of value", &self.from)),
        };
        Conclusion.expects("the value", &self.to, &expected)
    }
}

/// `environment from ~> to`, with `secd` or `big` after the arrow for a machine.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct EnvTranslates<T: Target> {
    /// The environment before.
    pub from: Env<T::From>,
    /// The environment after.
    pub to: Env<T>,
}
notation!(EnvTranslates<Nameless> { "environment " from " ~> " to });
notation!(EnvTranslates<Secd> { "environment " from " ~> secd " to });
notation!(EnvTranslates<BigSecd> { "environment " from " ~> big " to });

rules! {
    /// The rules of [`EnvTranslates`].
    pub enum EnvRule { G_Nil, G_Cons }
}

impl<T: TargetRules> Judgment for EnvTranslates<T>
where
    ValueTranslates<T>: Display,
    EnvTranslates<T>: Display,
{
    const NAME: &'static str = T::ENV;
    type Rule = EnvRule;

    fn check(&self, rule: EnvRule, premises: Premises<'_>, _: Numbers) -> Result<(), Fault> {
        let expected = match (rule, self.from.split()) {
            (EnvRule::G_Nil, None) => premises.none().map(|()| List::new())?,
            (EnvRule::G_Cons, Some((entry, rest))) => {
                let (value, others) = premises.two::<ValueTranslates<T>, EnvTranslates<T>>()?;
                value.expects("the value", &value.from, &entry.value)?;
                others.expects("the environment", &others.from, rest)?;
                others.to.bind((), value.to.clone())
            }
            (EnvRule::G_Nil, Some(_)) => return Err(wrong_form("[]", &self.from)),
            (EnvRule::G_Cons, None) => return Err(wrong_form("v :: env", &self.from)),
        };
        Conclusion.expects("the environment", &self.to, &expected)
    }
}
