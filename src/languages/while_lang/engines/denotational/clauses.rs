//! The semantic function, a clause for each form of statement.
//!
//! It is compositional by construction: a statement's meaning is made from the meanings of its
//! parts, once, and holds no statement. A loop is a fixed point, and so is a procedure.

use std::rc::Rc;

use super::domain::{Application, Memory, Partial, Undefined};
use crate::base::{List, Meter, Num, Stop, Valuation, Var};
use crate::imp::{Aexp, Bexp};
use crate::while_lang::engines::explorable::why_stuck;
use crate::while_lang::{Block, Declaration, Stm};

/// `Var → Loc` and `Pname → (Store ↪ Store)`, newest first.
#[derive(Clone, Default)]
pub(super) struct Environments {
    variables: List<(Var, usize)>,
    procedures: List<(Var, Partial)>,
}

/// An element of `EnvV × EnvP → (Store ↪ Store)`.
#[derive(Clone)]
pub(super) struct Meaning(Rc<dyn Fn(&Environments) -> Partial>);

impl Meaning {
    fn new(function: impl Fn(&Environments) -> Partial + 'static) -> Meaning {
        Meaning(Rc::new(function))
    }

    /// The function in these environments. It is worked out only if a store comes to it.
    pub(super) fn within(&self, env: &Environments) -> Partial {
        let (Meaning(function), env) = (self.clone(), env.clone());
        Partial::new(move |_| Ok(Some(function(&env))))
    }
}

/// The meaning of a statement, with `Fⁿ ⊥` for each `FIX F`.
pub(super) fn meaning(statement: &Stm, n: u64) -> Meaning {
    match statement {
        Stm::Assign(x, a) => {
            let (x, a) = (*x, arithmetic(a, statement));
            Meaning::new(move |env| {
                let (location, value) = (lookup(&env.variables, x).copied(), a(env));
                Partial::new(move |at| {
                    match (location, value(at)?) {
                        (Some(location), value) => at.memory.locations[location] = value,
                        (None, value) => at.memory.state.set(x, value),
                    }
                    Ok(None)
                })
            })
        }
        Stm::Skip => Meaning::new(|_| Partial::identity()),
        Stm::Seq(..) => composition(statement.statements().map(|part| meaning(part, n)).collect()),
        Stm::If(b, s1, s2) => {
            let (b, s1, s2) = (test(b, statement), meaning(s1, n), meaning(s2, n));
            Meaning::new(move |env| Partial::cond(b(env), s1.within(env), s2.within(env)))
        }
        Stm::While(b, s) => {
            let (b, s) = (test(b, statement), meaning(s, n));
            Meaning::new(move |env| {
                let (b, body, env) = (b.clone(), s.within(env), env.clone());
                let functional =
                    move |g| Partial::cond(b(&env), body.clone().then(g), Partial::identity());
                Partial::fix(Rc::new(functional), n)
            })
        }
        Stm::Block(block) => block_meaning(block, statement, n),
        Stm::Call(p) => {
            let (p, undeclared) = (*p, nowhere(statement));
            Meaning::new(move |env| lookup(&env.procedures, p).unwrap_or(&undeclared).clone())
        }
        // The engine refuses a program with `or` or `par`, which are not functions.
        Stm::Abort | Stm::Or(..) | Stm::Par(..) => {
            let aborted = nowhere(&Stm::Abort);
            Meaning::new(move |_| aborted.clone())
        }
    }
}

/// Composition is associative, so it can be done by halves, and a long sequence nests little.
fn composition(mut parts: Vec<Meaning>) -> Meaning {
    if parts.len() == 1 {
        return parts.remove(0);
    }
    let (second, first) = (composition(parts.split_off(parts.len() / 2)), composition(parts));
    Meaning::new(move |env| first.within(env).then(second.within(env)))
}

fn block_meaning(block: &Block, statement: &Stm, n: u64) -> Meaning {
    let variable =
        |Declaration { variable, value }: &Declaration| (*variable, arithmetic(value, statement));
    let variables: Rc<[_]> = block.variables.iter().map(variable).collect();
    let procedures: Rc<[_]> =
        block.procedures.iter().map(|p| (p.name, meaning(&p.body, n))).collect();
    let body = meaning(&block.body, n);
    Meaning::new(move |outer| {
        let (outer, variables, procedures, body) =
            (outer.clone(), variables.clone(), procedures.clone(), body.clone());
        Partial::new(move |at| {
            let mut env = outer.clone();
            for (x, a) in variables.iter() {
                let value = a(&env)(at)?;
                env.variables = env.variables.pushed((*x, at.memory.locations.len()));
                at.memory.locations.push(value);
            }
            for (p, s) in procedures.iter() {
                let (p, s, declared_in) = (*p, s.clone(), env.clone());
                let functional = move |g| s.within(&declared_in.with_procedure(p, g));
                env = env.with_procedure(p, Partial::fix(Rc::new(functional), n));
            }
            Ok(Some(body.within(&env)))
        })
    })
}

impl Environments {
    fn with_procedure(&self, name: Var, function: Partial) -> Environments {
        let procedures = self.procedures.pushed((name, function));
        Environments { variables: self.variables.clone(), procedures }
    }
}

fn lookup<T>(environment: &List<(Var, T)>, name: Var) -> Option<&T> {
    environment.iter().find(|(bound, _)| *bound == name).map(|(_, meaning)| meaning)
}

/// The function that is undefined because this statement is stuck.
fn nowhere(statement: &Stm) -> Partial {
    let outcome = why_stuck(statement);
    Partial::new(move |_| Err(Undefined::Stuck(outcome.clone())))
}

/// The state `lookup envV sto`.
struct Lookup<'a>(&'a List<(Var, usize)>, &'a Memory);

impl Valuation for Lookup<'_> {
    fn value(&self, var: Var) -> &Num {
        let Lookup(variables, Memory { state, locations }) = self;
        lookup(variables, var).map_or_else(|| state.get(var), |location| &locations[*location])
    }
}

/// An element of `Store ↪ T`.
type StoreFunction<T> = Box<dyn Fn(&mut Application<'_>) -> Result<T, Undefined>>;

/// The meaning of an expression: `EnvV → (Store ↪ T)`.
type Expression<T> = Rc<dyn Fn(&Environments) -> StoreFunction<T>>;

fn expression<T: 'static>(
    evaluate: impl Fn(&Lookup<'_>, &mut Meter) -> Result<T, Stop> + 'static,
    within: &Stm,
) -> Expression<T> {
    let stuck = Rc::new(why_stuck(within));
    let evaluate = Rc::new(evaluate);
    Rc::new(move |env| {
        let (evaluate, stuck, variables) = (evaluate.clone(), stuck.clone(), env.variables.clone());
        Box::new(move |at| match evaluate(&Lookup(&variables, &at.memory), at.meter) {
            Err(Stop::DivisionByZero) => Err(Undefined::Stuck((*stuck).clone())),
            value => Ok(value?),
        })
    })
}

fn arithmetic(a: &Aexp, within: &Stm) -> Expression<Num> {
    let a = a.clone();
    expression(move |state, meter| a.metered(state, meter), within)
}

fn test(b: &Bexp, within: &Stm) -> Expression<bool> {
    let b = b.clone();
    expression(move |state, meter| b.metered(state, meter), within)
}
