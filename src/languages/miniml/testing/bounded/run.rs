//! Following a run as an implementation with bounds might make it, in any order of evaluation.
//!
//! Where one operand is stuck or endless, the other is evaluated all the same, since someone
//! else's ML may start with it. The order shows if the two fail in different ways.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::{Num, Var, with_room};
use crate::languages::interface::{Arithmetic, Breach, Offence};
use crate::miniml::{Expr, Operator};

/// Calls in tail position count too, since not every implementation makes them jumps.
const MAX_CALL_DEPTH: usize = 2_000;

const MAX_STEPS: u64 = 2_000_000;

/// A division by zero, or `None` for a value of the wrong kind.
pub(super) type Cause<'p> = Option<(&'p Expr, Offence)>;

/// Why an evaluation has no value.
pub(super) enum Halt<'p> {
    Stuck(Cause<'p>),
    /// A call needs the result of the very same call.
    Repeats,
    /// It is stuck in one order of evaluation, and endless in another.
    OrderShows(Cause<'p>),
    /// The implementation may do something else at this operation.
    Outside(&'p Expr, Offence),
    /// It went too deep or too far to be followed.
    Unfinished,
}

/// The number of an environment. Equal environments have the same one, and 0 is empty.
type Env = usize;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Value {
    Num(Num),
    Bool(bool),
    /// The number of a function of the program, with an environment.
    Closure(usize, Env),
}

type Evaluated<'p> = Result<Value, Halt<'p>>;

struct Run<'p, 'a> {
    arithmetic: &'a Arithmetic,
    functions: Table<*const Expr, &'p Expr>,
    environments: Table<(Var, Value, Env), (Var, Value, Env)>,
    /// The function and the argument of each call that has not returned.
    calls: FxHashSet<(Value, Value)>,
    steps: u64,
}

/// Numbers things from 1 by a key, so that they can be compared at once.
struct Table<K, T>(FxHashMap<K, usize>, Vec<T>);

impl<K: Eq + std::hash::Hash, T> Table<K, T> {
    fn new() -> Table<K, T> {
        Table(FxHashMap::default(), Vec::new())
    }

    fn number(&mut self, key: K, thing: T) -> usize {
        *self.0.entry(key).or_insert_with(|| {
            self.1.push(thing);
            self.1.len()
        })
    }

    fn get(&self, number: usize) -> Option<&T> {
        self.1.get(number.checked_sub(1)?)
    }
}

pub(super) fn follow<'p>(program: &'p Expr, arithmetic: &Arithmetic) -> Evaluated<'p> {
    let (functions, environments) = (Table::new(), Table::new());
    Run { arithmetic, functions, environments, calls: FxHashSet::default(), steps: 0 }
        .evaluate(program, 0)
}

impl<'p> Run<'p, '_> {
    fn evaluate(&mut self, expression: &'p Expr, env: Env) -> Evaluated<'p> {
        self.steps += 1;
        if self.steps > MAX_STEPS {
            return Err(Halt::Unfinished);
        }
        with_room(|| match expression {
            Expr::Num(n) => Ok(Value::Num(n.clone())),
            Expr::Bool(truth) => Ok(Value::Bool(*truth)),
            Expr::Var(x) => self.lookup(*x, env).ok_or(Halt::Stuck(None)),
            Expr::Fun(..) | Expr::Mu(..) => {
                Ok(Value::Closure(self.functions.number(expression, expression), env))
            }
            Expr::If(test, yes, no) => match self.evaluate(test, env)? {
                Value::Bool(truth) => self.evaluate(if truth { yes } else { no }, env),
                _ => Err(Halt::Stuck(None)),
            },
            Expr::Let(x, definition, body) => {
                let value = self.evaluate(definition, env)?;
                let env = self.bind(*x, value, env);
                self.evaluate(body, env)
            }
            Expr::Op(operator, left, right) => {
                let is_number = |value: &Value| matches!(value, Value::Num(_));
                match self.in_either_order([left, right], [is_number, is_number], env)? {
                    (Value::Num(a), Value::Num(b)) => self.operate(expression, *operator, &a, &b),
                    _ => Err(Halt::Stuck(None)),
                }
            }
            Expr::App(function, argument) => {
                let is_function = |value: &Value| matches!(value, Value::Closure(..));
                let call =
                    self.in_either_order([function, argument], [is_function, |_| true], env)?;
                self.call(call)
            }
        })
    }

    /// The values of two operands, each of which is stuck unless it is of the right kind.
    fn in_either_order(
        &mut self,
        operands: [&'p Expr; 2],
        kinds: [fn(&Value) -> bool; 2],
        env: Env,
    ) -> Result<(Value, Value), Halt<'p>> {
        let mut operand = |side: usize| match self.evaluate(operands[side], env) {
            Ok(value) if !kinds[side](&value) => Ok(Err(Halt::Stuck(None))),
            result @ (Ok(_) | Err(Halt::Stuck(_) | Halt::Repeats)) => Ok(result),
            Err(outside) => Err(outside),
        };
        match (operand(0)?, operand(1)?) {
            (Err(Halt::Stuck(cause)), Err(Halt::Repeats))
            | (Err(Halt::Repeats), Err(Halt::Stuck(cause))) => Err(Halt::OrderShows(cause)),
            (left, right) => Ok((left?, right?)),
        }
    }

    fn operate(&self, at: &'p Expr, operator: Operator, a: &Num, b: &Num) -> Evaluated<'p> {
        let op = match operator {
            Operator::Eq => return Ok(Value::Bool(a == b)),
            Operator::Le => return Ok(Value::Bool(a <= b)),
            Operator::Lt => return Ok(Value::Bool(a < b)),
            Operator::Arithmetic(op) => op,
        };
        self.arithmetic.apply(op, a, b).map(Value::Num).map_err(|offence| match offence.breach {
            Breach::ZeroDivisor => Halt::Stuck(Some((at, offence))),
            _ => Halt::Outside(at, offence),
        })
    }

    fn call(&mut self, call: (Value, Value)) -> Evaluated<'p> {
        let Value::Closure(function, env) = call.0 else { return Err(Halt::Stuck(None)) };
        let (x, body, env) = match self.functions.get(function).copied() {
            Some(Expr::Fun(x, body)) => (x, body, env),
            Some(Expr::Mu(f, x, body)) => (x, body, self.bind(*f, call.0.clone(), env)),
            _ => return Err(Halt::Stuck(None)),
        };
        if self.calls.len() >= MAX_CALL_DEPTH {
            return Err(Halt::Unfinished);
        } else if !self.calls.insert(call.clone()) {
            return Err(Halt::Repeats);
        }
        let env = self.bind(*x, call.1.clone(), env);
        let result = self.evaluate(body, env);
        self.calls.remove(&call);
        result
    }

    fn bind(&mut self, name: Var, value: Value, env: Env) -> Env {
        self.environments.number((name, value.clone(), env), (name, value, env))
    }

    fn lookup(&self, name: Var, mut env: Env) -> Option<Value> {
        loop {
            match self.environments.get(env)? {
                (bound, value, _) if *bound == name => return Some(value.clone()),
                (.., outer) => env = *outer,
            }
        }
    }
}
