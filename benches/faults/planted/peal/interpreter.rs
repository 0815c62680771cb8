//! An interpreter by closures. It takes the type of each operator from the typing derivation.

use std::cmp::Ordering;
use std::collections::HashMap;

use juicio::peal::{
    Arithmetic, Claim, Connective, DataType, Datum, Form, Operator, Phrase, Program, Relation,
    Results, Type,
};
use juicio::{List, Numbers, Op, Outcome, Var};

/// The deepest that evaluation may nest, so that an endless recursion ends before the stack does.
const MAX_DEPTH: usize = 1_500;

type Environment<'a> = List<(Var, Binding<'a>)>;

#[derive(Clone)]
enum Binding<'a> {
    Name(&'a Phrase, Environment<'a>),
    Recursive(&'a Phrase),
    Value(Datum),
    Variable(usize),
    Exit(u64),
}

/// What is asked of a phrase before it can do anything.
enum Demand<'a> {
    Argument(&'a Phrase, Environment<'a>),
    Component(usize),
    Accept(Datum),
}

enum Abrupt {
    Exit(u64),
    Stuck,
    OutOfFuel,
}

struct Interpreter<'a> {
    fault: &'a str,
    store: Vec<Datum>,
    fuel: u64,
    depth: usize,
    /// The phrases that are used as reals, by address.
    reals: Vec<*const Phrase>,
    /// The location of each `newvar`, for the fault that reuses it.
    homes: HashMap<*const Phrase, usize>,
}

const DONE: Datum = Datum::Bool(true);

pub fn run(program: &Program, fuel: u64, fault: &str) -> Outcome<Results> {
    let reals = program.typing().nodes().filter_map(|(_, node)| match node.conclusion {
        Claim::Typing(typing) if typing.of == Type::Exp(DataType::Real) => (node.rule != "T_Sub"
            || fault == "peal-integers-become-reals-early")
            .then_some(&raw const *typing.phrase),
        _ => None,
    });
    let mut interpreter = Interpreter {
        fault,
        store: Vec::new(),
        fuel,
        depth: 0,
        reals: reals.collect(),
        homes: HashMap::new(),
    };
    match interpreter.evaluate(program.phrase(), &List::new(), Vec::new()) {
        Ok(_) => Outcome::Terminates(Results::new(
            &program.phrase().result_variables(),
            &interpreter.store,
        )),
        Err(Abrupt::OutOfFuel) => Outcome::Unknown("the fuel ran out".to_owned()),
        Err(Abrupt::Stuck | Abrupt::Exit(_)) => Outcome::Stuck("division by zero".to_owned()),
    }
}

fn real(datum: &Datum) -> f64 {
    match datum {
        Datum::Int(n) => n.to_f64(),
        Datum::Real(real) => *real,
        Datum::Bool(_) => unreachable!("the program has a type"),
    }
}

impl<'a> Interpreter<'a> {
    fn evaluate(
        &mut self,
        phrase: &'a Phrase,
        env: &Environment<'a>,
        demands: Vec<Demand<'a>>,
    ) -> Result<Datum, Abrupt> {
        self.fuel =
            self.fuel.checked_sub(1).filter(|_| self.depth < MAX_DEPTH).ok_or(Abrupt::OutOfFuel)?;
        self.depth += 1;
        let result = self.by_form(phrase, env, demands);
        self.depth -= 1;
        // A phrase of a real type may still hand over an integer, from a parameter.
        result.map(|datum| {
            if self.reals.contains(&&raw const *phrase) { Datum::Real(real(&datum)) } else { datum }
        })
    }

    fn part(
        &mut self,
        phrase: &'a Phrase,
        position: usize,
        env: &Environment<'a>,
    ) -> Result<Datum, Abrupt> {
        self.evaluate(&phrase.parts()[position], env, Vec::new())
    }

    fn by_form(
        &mut self,
        phrase: &'a Phrase,
        env: &Environment<'a>,
        mut demands: Vec<Demand<'a>>,
    ) -> Result<Datum, Abrupt> {
        let parts = phrase.parts();
        let (next, env) = match phrase.form() {
            Form::Identifier(name) => return self.identifier(*name, env, demands),
            Form::Let(name) if self.fault != "peal-let-is-recursive" => {
                (&parts[1], env.pushed((*name, Binding::Name(&parts[0], env.clone()))))
            }
            Form::Let(name) | Form::Letrec(name, _) => {
                (&parts[1], env.pushed((*name, Binding::Recursive(&parts[0]))))
            }
            Form::Apply | Form::First | Form::Second => {
                let component = Demand::Component(usize::from(*phrase.form() == Form::Second));
                demands.push(
                    parts
                        .get(1)
                        .map_or(component, |argument| Demand::Argument(argument, env.clone())),
                );
                (&parts[0], env.clone())
            }
            Form::Lambda(..) | Form::Pair => match (phrase.form(), demands.pop()) {
                (Form::Lambda(name, Type::Exp(_)), Some(Demand::Argument(argument, outer)))
                    if self.fault == "peal-expressions-pass-by-value" =>
                {
                    (
                        &parts[0],
                        env.pushed((
                            *name,
                            Binding::Value(self.evaluate(argument, &outer, Vec::new())?),
                        )),
                    )
                }
                (Form::Lambda(name, _), Some(Demand::Argument(argument, outer))) => {
                    (&parts[0], env.pushed((*name, Binding::Name(argument, outer))))
                }
                (_, Some(Demand::Component(position))) => (&parts[position], env.clone()),
                _ => return Err(Abrupt::Stuck),
            },
            Form::Constant(datum) => return Ok(datum.clone()),
            Form::Minus | Form::Not | Form::Binary(_) => return self.expression(phrase, env),
            _ => return self.command(phrase, env).map(|()| DONE),
        };
        self.evaluate(next, &env, demands)
    }

    fn identifier(
        &mut self,
        name: Var,
        mut env: &Environment<'a>,
        mut demands: Vec<Demand<'a>>,
    ) -> Result<Datum, Abrupt> {
        while let Some((_, outer)) = env.split().filter(|((bound, _), _)| *bound != name) {
            env = outer;
        }
        match &env.split().unwrap().0.1 {
            Binding::Name(phrase, outer) => self.evaluate(phrase, outer, demands),
            Binding::Recursive(phrase) => self.evaluate(phrase, env, demands),
            Binding::Value(datum) => Ok(datum.clone()),
            Binding::Exit(escape) => Err(Abrupt::Exit(*escape)),
            Binding::Variable(location) => {
                let converts = matches!(self.store[*location], Datum::Real(_))
                    && self.fault != "peal-real-variable-keeps-an-integer";
                if let Some(Demand::Accept(datum)) = demands.pop() {
                    self.store[*location] =
                        if converts { Datum::Real(real(&datum)) } else { datum };
                }
                Ok(self.store[*location].clone())
            }
        }
    }

    fn command(&mut self, phrase: &'a Phrase, env: &Environment<'a>) -> Result<(), Abrupt> {
        match phrase.form() {
            Form::Assign => {
                let datum = self.part(phrase, 1, env)?;
                self.evaluate(&phrase.parts()[0], env, vec![Demand::Accept(datum)])?;
            }
            Form::Seq => {
                (0..2).try_for_each(|position| self.part(phrase, position, env).map(drop))?
            }
            Form::If => {
                let branch = if self.part(phrase, 0, env)? == DONE { 1 } else { 2 };
                self.part(phrase, branch, env)?;
            }
            Form::While => {
                while self.part(phrase, 0, env)? == DONE {
                    self.part(phrase, 1, env)?;
                }
            }
            Form::Loop => loop {
                self.part(phrase, 0, env)?;
            },
            Form::Escape(name) => {
                let own = self.fuel;
                match self.part(phrase, 0, &env.pushed((*name, Binding::Exit(own)))) {
                    Err(Abrupt::Exit(escape))
                        if escape == own || self.fault == "peal-escape-goes-to-the-innermost" => {}
                    other => _ = other?,
                }
            }
            Form::Newvar(name, data) => {
                let mut location = self.store.len();
                self.store.push(data.initial());
                if self.fault == "peal-activations-share-a-variable" {
                    location = *self.homes.entry(phrase).or_insert(location);
                }
                self.part(phrase, 0, &env.pushed((*name, Binding::Variable(location))))?;
            }
            _ => {}
        }
        Ok(())
    }

    fn expression(&mut self, phrase: &'a Phrase, env: &Environment<'a>) -> Result<Datum, Abrupt> {
        let (left, is_real) =
            (self.part(phrase, 0, env)?, self.reals.contains(&&raw const *phrase));
        let operator = match (phrase.form(), &left) {
            (Form::Binary(operator), _) => *operator,
            (_, Datum::Bool(truth)) => return Ok(Datum::Bool(!truth)),
            (_, Datum::Int(n)) if !is_real => return Ok(Datum::Int(-n)),
            _ => return Ok(Datum::Real(-real(&left))),
        };
        if let Operator::Connective(connective) = operator {
            if self.fault == "peal-connectives-are-strict" {
                self.part(phrase, 1, env)?;
            }
            return match (connective, left == DONE) {
                (Connective::And, false) | (Connective::Or, true) => Ok(left),
                (Connective::Implies, false) => Ok(DONE),
                (Connective::Iff, _) => Ok(Datum::Bool(left == self.part(phrase, 1, env)?)),
                _ => self.part(phrase, 1, env),
            };
        }
        let right = self.part(phrase, 1, env)?;
        Ok(match (operator, &left, &right) {
            (Operator::Relation(relation), Datum::Int(a), Datum::Int(b)) => {
                compared(relation, a.partial_cmp(b))
            }
            (Operator::Relation(relation), ..) => {
                compared(relation, real(&left).partial_cmp(&real(&right)))
            }
            (Operator::Arithmetic(operator), Datum::Int(a), Datum::Int(b))
                if !is_real || matches!(operator, Arithmetic::Div | Arithmetic::Rem) =>
            {
                let op = [Op::Add, Op::Sub, Op::Mul, Op::Div, Op::Div, Op::Mod][operator as usize];
                Datum::Int(Numbers::Int.apply(op, a, b).ok_or(Abrupt::Stuck)?)
            }
            (Operator::Arithmetic(Arithmetic::Add), ..) => Datum::Real(real(&left) + real(&right)),
            (Operator::Arithmetic(Arithmetic::Sub), ..) => Datum::Real(real(&left) - real(&right)),
            (Operator::Arithmetic(Arithmetic::Mul), ..) => Datum::Real(real(&left) * real(&right)),
            _ => Datum::Real(real(&left) / real(&right)),
        })
    }
}

fn compared(relation: Relation, order: Option<Ordering>) -> Datum {
    let tests = [
        Ordering::is_le,
        Ordering::is_lt,
        Ordering::is_ge,
        Ordering::is_gt,
        Ordering::is_eq,
        Ordering::is_ne,
    ];
    Datum::Bool(order.map_or(relation == Relation::Ne, tests[relation as usize]))
}
