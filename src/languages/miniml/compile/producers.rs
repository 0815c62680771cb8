//! Producing derivations of the translations, and translating values.

use std::marker::PhantomData;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::functions::{compile, indices};
use crate::base::{Budget, List, Stop, Var};
use crate::kernel::{Builder, NodeId, Rule};
use crate::miniml::semantics::translation::{TargetRules, context_of, ending};
use crate::miniml::{
    BigSecd, Claim, Closure, Compiles, CompilesRule, Env, EnvRule, EnvTranslates, Expr, Indexes,
    IndexesRule, Instr, Level, Machine, Named, Nameless, Secd, Value, ValueRule, ValueTranslates,
};

/// Each node of a translation's derivation has a copy of all that lies under it.
const MAX_COPIED: usize = 10_000_000;

/// Checks that the derivations of an expression's translations fit in memory and in the budget.
pub(crate) fn room_to_derive(expression: &Expr, budget: Budget) -> Result<(), Stop> {
    let (mut pending, mut size, mut copied) = (vec![(expression, 1)], 0, 0);
    while let Some((part, depth)) = pending.pop() {
        (size, copied) = (size + 1, copied + depth);
        if size > budget.max_nodes || copied > MAX_COPIED {
            return Err(Stop::TooManyNodes);
        }
        pending.extend(part.children().into_iter().map(|(child, _)| (&**child, depth + 1)));
    }
    Ok(())
}

/// Derives the translation of an expression, unless it has a variable outside `context`.
///
/// Each conclusion takes its result from the function. The kernel then checks that the
/// rules give the same, at every subexpression.
pub(crate) fn derive_indices(
    expression: &Arc<Expr>,
    context: &List<Var>,
    nodes: &mut Builder<Claim>,
) -> Option<NodeId> {
    use IndexesRule::*;
    let claim = |context: &List<Var>| {
        Some(Indexes {
            context: context.clone(),
            expression: expression.clone(),
            result: indices(expression, context)?,
        })
    };
    let rule = match &**expression {
        Expr::Var(x) => {
            let index = context.iter().position(|name| name == x)?;
            let contexts: Vec<_> = context.iter_tails().take(index + 1).collect();
            let mut inner: Option<NodeId> = None;
            for context in contexts.into_iter().rev() {
                let rule = if inner.is_none() { D_Here } else { D_There };
                inner = Some(nodes.add(rule, claim(context)?, inner.as_slice()));
            }
            return inner;
        }
        Expr::Num(_) => D_Num,
        Expr::Bool(_) => D_Bool,
        Expr::Op(..) => D_Op,
        Expr::If(..) => D_If,
        Expr::Let(..) => D_Let,
        Expr::Fun(..) => D_Fun,
        Expr::Mu(..) => D_Mu,
        Expr::App(..) => D_App,
    };
    let mut premises = Vec::new();
    for (child, names) in expression.children() {
        let context = names.into_iter().fold(context.clone(), |outer, name| outer.pushed(name));
        premises.push(derive_indices(child, &context, nodes)?);
    }
    Some(nodes.add(rule, claim(context)?, &premises))
}

/// Derives the compilation of an expression, in the same way.
pub(crate) fn derive_code<M: Machine>(
    expression: &Arc<Expr<Nameless>>,
    nodes: &mut Builder<Claim>,
) -> NodeId
where
    Claim: From<Compiles<M>>,
{
    use CompilesRule::*;
    let rule = match &**expression {
        Expr::Num(_) => K_Num,
        Expr::Bool(_) => K_Bool,
        Expr::Var(_) => K_Var,
        Expr::Op(..) => K_Op,
        Expr::If(..) => K_If,
        Expr::Let(..) => K_Let,
        Expr::Fun(..) => K_Fun,
        Expr::Mu(..) => K_Mu,
        Expr::App(..) => K_App,
    };
    let mut premises = Vec::new();
    for (child, _) in expression.children() {
        premises.push(derive_code::<M>(child, nodes));
    }
    nodes.add_named(rule.name(), compilation::<M>(expression).into(), &premises)
}

/// The statement that an expression compiles to what the function gives.
pub(crate) fn compilation<M: Machine>(expression: &Arc<Expr<Nameless>>) -> Compiles<M> {
    let code = compile::<M>(expression);
    Compiles { expression: expression.clone(), code, machine: PhantomData }
}

/// How the functions and the producers translate to this level.
pub(crate) trait TargetCompiler: TargetRules {
    const VALUE_CLAIM: fn(ValueTranslates<Self>) -> Claim;
    const ENV_CLAIM: fn(EnvTranslates<Self>) -> Claim;

    /// An expression that stands in this environment.
    fn expression(
        expression: &<Self::From as Level>::Body,
        env: &Env<Self::From>,
    ) -> Option<Self::Body>;

    fn closure_body(closure: &Closure<Self::From>) -> Option<Self::Body>;

    fn derive_body(closure: &Closure<Self::From>, nodes: &mut Builder<Claim>) -> Option<NodeId>;
}

impl TargetCompiler for Nameless {
    const VALUE_CLAIM: fn(ValueTranslates<Self>) -> Claim = Claim::from;
    const ENV_CLAIM: fn(EnvTranslates<Self>) -> Claim = Claim::from;

    fn expression(expression: &Arc<Expr>, env: &Env<Named>) -> Option<Self::Body> {
        indices(expression, &env.iter().map(|entry| entry.name).collect())
    }

    fn closure_body(closure: &Closure<Named>) -> Option<Self::Body> {
        indices(&closure.body, &context_of(closure))
    }

    fn derive_body(closure: &Closure<Named>, nodes: &mut Builder<Claim>) -> Option<NodeId> {
        derive_indices(&closure.body, &context_of(closure), nodes)
    }
}

macro_rules! machine_compiler {
    ($($machine:ty),+) => {$(
        impl TargetCompiler for $machine {
            const VALUE_CLAIM: fn(ValueTranslates<Self>) -> Claim = Claim::from;
            const ENV_CLAIM: fn(EnvTranslates<Self>) -> Claim = Claim::from;

            fn expression(expression: &Arc<Expr<Nameless>>, _: &Env<Nameless>) -> Option<Self::Body> {
                Some(compile::<$machine>(expression))
            }

            fn closure_body(closure: &Closure<Nameless>) -> Option<Self::Body> {
                Some(compile::<$machine>(&closure.body).followed_by(&ending::<$machine>(Instr::Ret)))
            }

            fn derive_body(closure: &Closure<Nameless>, nodes: &mut Builder<Claim>) -> Option<NodeId> {
                Some(derive_code::<$machine>(&closure.body, nodes))
            }
        }
    )+};
}
machine_compiler!(Secd, BigSecd);

/// Translates values and environments to the level `T`, each shared part once, and derives
/// the translations if it has `nodes` to add them to. `None` means a free variable.
pub(crate) struct Translator<'a, T: TargetCompiler> {
    pub(crate) nodes: Option<Builder<Claim>>,
    /// By address, which stays the same for as long as the originals are borrowed.
    envs: FxHashMap<Option<usize>, (Env<T>, Option<NodeId>)>,
    originals: PhantomData<&'a ()>,
}

impl<'a, T: TargetCompiler> Translator<'a, T> {
    pub(crate) fn new(nodes: Option<Builder<Claim>>) -> Translator<'a, T> {
        Translator { nodes, envs: FxHashMap::default(), originals: PhantomData }
    }

    pub(crate) fn value(&mut self, from: &'a Value<T::From>) -> Option<(Value<T>, Option<NodeId>)> {
        let (rule, to, premises) = match from {
            Value::Num(n) => (ValueRule::V_Num, Value::Num(n.clone()), [None; 2]),
            Value::Bool(truth) => (ValueRule::V_Bool, Value::Bool(*truth), [None; 2]),
            Value::Closure(closure) => {
                let (env, env_node) = self.env(&closure.env)?;
                let body_node =
                    self.nodes.as_mut().and_then(|nodes| T::derive_body(closure, nodes));
                let rule =
                    if closure.itself.is_some() { ValueRule::V_ClosRec } else { ValueRule::V_Clos };
                let (itself, body) = (closure.itself.map(drop), T::closure_body(closure)?);
                (rule, Value::closure(itself, (), &body, &env), [env_node, body_node])
            }
        };
        let claim = || T::VALUE_CLAIM(ValueTranslates { from: from.clone(), to: to.clone() });
        let node = record(&mut self.nodes, rule.name(), &claim, premises);
        Some((to, node))
    }

    /// Environments nest without limit, so it keeps a list of those that wait for their parts.
    pub(crate) fn env(&mut self, env: &'a Env<T::From>) -> Option<(Env<T>, Option<NodeId>)> {
        let mut pending = vec![env];
        while let Some(from) = pending.pop().filter(|_| !self.envs.contains_key(&env.address())) {
            let parts = from.split().into_iter().flat_map(|(entry, rest)| {
                entry.value.as_closure().map(|closure| &closure.env).into_iter().chain([rest])
            });
            if let Some(missing) = { parts }.find(|part| !self.envs.contains_key(&part.address())) {
                pending.extend([from, missing]);
                continue;
            }
            let (rule, to, premises) = match from.split() {
                None => (EnvRule::G_Nil, List::new(), [None; 2]),
                Some((entry, rest)) => {
                    let ((value, value_node), (rest, rest_node)) =
                        (self.value(&entry.value)?, &self.envs[&rest.address()]);
                    (EnvRule::G_Cons, rest.bind((), value), [value_node, *rest_node])
                }
            };
            let claim = || T::ENV_CLAIM(EnvTranslates { from: from.clone(), to: to.clone() });
            let node = record(&mut self.nodes, rule.name(), &claim, premises);
            self.envs.insert(from.address(), (to, node));
        }
        self.envs.get(&env.address()).cloned()
    }
}

/// Adds a step to the derivation, if one is being made.
fn record(
    nodes: &mut Option<Builder<Claim>>,
    rule: &'static str,
    claim: &dyn Fn() -> Claim,
    premises: [Option<NodeId>; 2],
) -> Option<NodeId> {
    let premises: Vec<NodeId> = premises.into_iter().flatten().collect();
    Some(nodes.as_mut()?.add_named(rule, claim(), &premises))
}
