//! An interpreter of IMP's and Mini-ML's JSON trees that shares no code with ours. It has a strict
//! `and`, evaluates from right to left, and is given its arithmetic.

use std::collections::BTreeMap;
use std::rc::Rc;

use serde_json::{Value, json};

use super::SharedCase;

pub(super) enum Failure {
    Stuck,
    OutOfFuel,
}

#[derive(Clone)]
enum Datum<'a> {
    Int(i128),
    Bool(bool),
    Closure(&'a Value, Rc<Env<'a>>),
}

type Env<'a> = BTreeMap<&'a str, Datum<'a>>;

fn text(value: &Value) -> &str {
    value.as_str().unwrap()
}

fn literal<'a>(digits: &Value) -> Datum<'a> {
    Datum::Int(text(digits).parse().unwrap_or_default())
}

pub(super) struct Machine<'m> {
    /// Applies the operator with this tag. A comparison gives 0 or 1.
    pub(super) operate: &'m mut dyn FnMut(&str, i128, i128) -> i128,
    /// For rounds of loops, and for calls.
    pub(super) fuel: u32,
}

/// The final state of a case of IMP, or the value of one of Mini-ML, as a reply would give it.
pub(super) fn interpret(case: &SharedCase, mut machine: Machine<'_>) -> Result<Value, Failure> {
    let request = crate::base::json::object(case.fields());
    let inputs = request["state"].as_object().unwrap().iter();
    let mut env: Env = inputs.map(|(name, n)| (name.as_str(), literal(n))).collect();
    let shown = |datum: &Datum| match datum {
        Datum::Int(n) => json!(n.to_string()),
        Datum::Bool(truth) => json!(truth.to_string()),
        Datum::Closure(..) => json!("<closure>"),
    };
    let value = shown(&run(&request["program"], &mut env, &mut machine)?);
    let state = Value::from_iter(env.iter().map(|(name, value)| (*name, shown(value))));
    Ok(json!({ "value": value, "state": state }))
}

fn run<'a>(
    tree: &'a Value,
    env: &mut Env<'a>,
    machine: &mut Machine<'_>,
) -> Result<Datum<'a>, Failure> {
    let burn =
        |fuel: &mut u32| fuel.checked_sub(1).map(|left| *fuel = left).ok_or(Failure::OutOfFuel);
    let holds = |test, env: &mut Env<'a>, machine: &mut Machine<'_>| match run(test, env, machine)?
    {
        Datum::Bool(truth) => Ok(truth),
        _ => Err(Failure::Stuck),
    };
    let (a, b) = (&tree[1], &tree[2]);
    Ok(match text(&tree[0]) {
        "num" => literal(a),
        "bool" => Datum::Bool(*a == true),
        "var" => env[text(a)].clone(),
        "not" => Datum::Bool(!holds(a, env, machine)?),
        "and" => Datum::Bool(holds(b, env, machine)? & holds(a, env, machine)?),
        "if" => run(&tree[if holds(a, env, machine)? { 2 } else { 3 }], env, machine)?,
        "assign" => {
            let value = run(b, env, machine)?;
            env.insert(text(a), value).unwrap()
        }
        "skip" | "seq" => {
            for statement in &tree.as_array().unwrap()[1..] {
                run(statement, env, machine)?;
            }
            Datum::Int(0)
        }
        "while" => {
            while holds(a, env, machine)? {
                burn(&mut machine.fuel)?;
                run(b, env, machine)?;
            }
            Datum::Int(0)
        }
        "let" => {
            let mut inner = env.clone();
            inner.insert(text(a), run(b, env, machine)?);
            run(&tree[3], &mut inner, machine)?
        }
        "fun" | "mu" => Datum::Closure(tree, Rc::new(env.clone())),
        tag => match (run(b, env, machine)?, run(a, env, machine)?) {
            (argument, Datum::Closure(function, outer)) if tag == "app" => {
                let [.., parameter, body] = &function.as_array().unwrap()[..] else { panic!() };
                let mut inner = (*outer).clone();
                inner.insert(text(&function[1]), Datum::Closure(function, outer));
                inner.insert(text(parameter), argument);
                burn(&mut machine.fuel)?;
                stacker::maybe_grow(1 << 20, 8 << 20, || run(body, &mut inner, machine))?
            }
            (Datum::Int(b), Datum::Int(a)) if tag != "app" => match tag {
                "div" | "mod" if b == 0 => return Err(Failure::Stuck),
                "eq" | "le" | "lt" => Datum::Bool((machine.operate)(tag, a, b) == 1),
                _ => Datum::Int((machine.operate)(tag, a, b)),
            },
            _ => return Err(Failure::Stuck),
        },
    })
}
