//! A recursive interpreter with environments.

use std::sync::Arc;

use juicio::miniml::{Case, Expr, Observed, Operator};
use juicio::{List, Num, Numbers, Outcome, Var};

/// Deeper than any generated program that ends, and within the native stack.
const MAX_DEPTH: usize = 1_500;

type Env = List<(Var, Value)>;

#[derive(Clone)]
enum Value {
    Num(Num),
    Bool(bool),
    Closure { itself: Option<Var>, parameter: Var, body: Arc<Expr>, env: Env },
}

struct Interpreter {
    numbers: Numbers,
    fuel: u64,
    fault: &'static str,
}

pub fn run(case: &Case, fuel: u64, fault: &'static str) -> Outcome<Observed> {
    match (Interpreter { numbers: case.numbers, fuel, fault }).value(&case.program, &Env::new(), 0)
    {
        Ok(Value::Num(n)) => Outcome::Terminates(Observed::Num(n)),
        Ok(Value::Bool(truth)) => Outcome::Terminates(Observed::Bool(truth)),
        Ok(Value::Closure { .. }) => Outcome::Terminates(Observed::Closure),
        Err(outcome) => outcome,
    }
}

type Attempt<T> = Result<T, Outcome<Observed>>;

fn stuck() -> Outcome<Observed> {
    Outcome::Stuck("no rule applies".into())
}

impl Interpreter {
    fn number(&mut self, expression: &Expr, env: &Env, depth: usize) -> Attempt<Num> {
        if let Value::Num(n) = self.value(expression, env, depth)? { Ok(n) } else { Err(stuck()) }
    }

    fn value(&mut self, expression: &Expr, env: &Env, depth: usize) -> Attempt<Value> {
        let closure = |itself, parameter: &Var, body: &Arc<Expr>| Value::Closure {
            itself,
            parameter: *parameter,
            body: body.clone(),
            env: env.clone(),
        };
        Ok(match expression {
            Expr::Num(n) => Value::Num(n.clone()),
            Expr::Bool(truth) => Value::Bool(*truth),
            Expr::Var(x) => env.iter().find(|(name, _)| name == x).ok_or_else(stuck)?.1.clone(),
            Expr::Fun(x, body) => closure(None, x, body),
            Expr::Mu(f, x, body) => closure(Some(*f), x, body),
            Expr::Op(operator, left, right) => {
                match (operator, self.number(left, env, depth)?, self.number(right, env, depth)?) {
                    (Operator::Arithmetic(op), a, b) => {
                        Value::Num(self.numbers.apply(*op, &a, &b).ok_or_else(stuck)?)
                    }
                    (Operator::Eq, a, b) => Value::Bool(a == b),
                    (Operator::Le, a, b) => Value::Bool(a <= b),
                    (Operator::Lt, a, b) => Value::Bool(a < b),
                }
            }
            Expr::If(test, yes, no) => match self.value(test, env, depth)? {
                Value::Bool(truth) => self.value(if truth { yes } else { no }, env, depth)?,
                Value::Num(n) if self.fault == "ml-numbers-serve-as-tests" => {
                    self.value(if n.is_zero() { no } else { yes }, env, depth)?
                }
                _ => return Err(stuck()),
            },
            Expr::Let(x, definition, body) => {
                let inner = env.pushed((*x, self.value(definition, env, depth)?));
                self.value(body, &inner, depth)?
            }
            Expr::App(function, argument) => self.call(function, argument, env, depth)?,
        })
    }

    fn call(
        &mut self,
        function: &Expr,
        argument: &Expr,
        caller: &Env,
        depth: usize,
    ) -> Attempt<Value> {
        self.fuel = self
            .fuel
            .checked_sub(1)
            .filter(|_| depth < MAX_DEPTH)
            .ok_or_else(|| Outcome::Unknown("out of fuel".into()))?;
        let early = (self.fault == "ml-right-operand-first")
            .then(|| self.value(argument, caller, depth))
            .transpose()?;
        let Value::Closure { itself, parameter, body, env } =
            self.value(function, caller, depth)?
        else {
            return Err(stuck());
        };
        let place = if self.fault == "ml-argument-evaluated-in-the-callee" {
            env.followed_by(caller)
        } else {
            caller.clone()
        };
        let argument = (parameter, early.map_or_else(|| self.value(argument, &place, depth), Ok)?);
        let kept = if self.fault == "ml-recursive-closure-loses-its-environment" {
            Env::new()
        } else {
            env.clone()
        };
        let own = itself.map(|name| {
            (name, Value::Closure { itself, parameter, body: body.clone(), env: kept })
        });
        let mut bindings: Vec<_> = own.into_iter().chain([argument]).collect();
        if self.fault == "ml-own-name-hides-the-parameter" {
            bindings.reverse();
        }
        let outer = if self.fault == "ml-dynamic-scope" { caller.clone() } else { env };
        self.value(
            &body,
            &bindings.into_iter().fold(outer, |env, binding| env.pushed(binding)),
            depth + 1,
        )
    }
}
