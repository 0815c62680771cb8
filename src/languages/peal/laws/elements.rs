//! Shapes, states and elements of `⟦θ⟧S` at random, and telling two elements apart.
//!
//! The elements are not meanings of phrases, so a wrong equation cannot spoil them. Each refers to
//! components of its shape by position, and so does the same at any larger shape.

use std::rc::Rc;

use crate::base::{Budget, Num, Stop};
use crate::languages::interface::{Dice, Finding, same};
use crate::peal::engines::functor::{
    Component, Ending, Entry, Expansion, Fuel, Lifted, Meaning, Shape, Transition, Undefined,
    expand, then,
};
use crate::peal::{DataType, Datum, Type};

const COMPONENTS: [Component; 4] = [
    Component::Variable(DataType::Int),
    Component::Variable(DataType::Real),
    Component::Variable(DataType::Bool),
    Component::Exit,
];

/// Makes a command of an element, at the shape that it is given.
type User = Rc<dyn Fn(&Shape, Meaning) -> Meaning>;

pub(super) struct Sampler {
    pub(super) dice: Dice<'static>,
    /// For each use of an element.
    pub(super) budget: Budget,
}

fn adding(shape: &Shape, components: impl IntoIterator<Item = Component>) -> Expansion {
    components.into_iter().fold(Expansion::identity(shape), |so_far, component| {
        so_far.then(&Expansion::adding(&so_far.to, component))
    })
}

/// Adds to an integer, so that no assignment hides an earlier one, and replaces any other value.
fn store(position: usize, datum: Datum) -> Meaning {
    Meaning::command(move |mut state, _| {
        state[position] = Some(match (&state[position], &datum) {
            (Some(Datum::Int(held)), Datum::Int(n)) => Datum::Int(held + n),
            _ => datum.clone(),
        });
        Ok(Transition::to(state))
    })
}

/// The element that does `effect`, and then is `z`. An expression does it to a copy of the state.
fn after(effect: Meaning, of: &Type, z: Meaning) -> Meaning {
    let both = |first: &Type, second: &Type| {
        Meaning::pair(
            after(effect.clone(), first, z.first()),
            after(effect.clone(), second, z.second()),
        )
    };
    match of.clone() {
        Type::Comm | Type::Compl => then(effect, z),
        Type::Exp(_) => Meaning::expression(move |state, fuel| {
            z.value(&effect.run(state.to_vec(), fuel)?.state, fuel)
        }),
        Type::Acc(_) => Meaning::acceptor(move |x| then(effect.clone(), z.accept(x))),
        Type::Var(data) => both(&Type::Acc(data), &Type::Exp(data)),
        Type::Product(first, second) => both(&first, &second),
        Type::Procedure(_, result) => Meaning::procedure(move |expansion, argument| {
            after(
                expand(&Type::Comm, expansion, effect.clone()),
                &result,
                z.apply(expansion.clone(), argument),
            )
        }),
    }
}

impl Sampler {
    /// A shape with every kind of component.
    pub(super) fn shape(&mut self) -> Shape {
        let mut components = COMPONENTS;
        self.dice.shuffle(&mut components);
        self.expansion(&adding(&Shape::default(), components).to).to
    }

    pub(super) fn expansion(&mut self, from: &Shape) -> Expansion {
        let count = self.dice.pick(&[0, 1, 1, 2, 3]);
        adding(from, (0..count).map(|_| self.dice.pick(&COMPONENTS)))
    }

    fn datum(&mut self, data: DataType) -> Datum {
        match data {
            DataType::Int => Datum::Int(self.dice.number(-3..=9)),
            DataType::Real => Datum::Real(self.dice.below(40) as f64 / 4.0 - 2.0),
            DataType::Bool => Datum::Bool(self.dice.percent(50)),
        }
    }

    fn state(&mut self, shape: &Shape) -> Vec<Entry> {
        let entry = |component| match component {
            Component::Variable(data) => Some(self.datum(data)),
            Component::Exit => None,
        };
        shape.components().into_iter().map(entry).collect()
    }

    fn position(&mut self, shape: &Shape, wanted: Component) -> usize {
        let components = shape.components();
        self.dice.pick(&Vec::from_iter((0..shape.len()).filter(|at| components[*at] == wanted)))
    }

    pub(super) fn element(&mut self, of: &Type, shape: &Shape) -> Meaning {
        match of {
            Type::Comm => {
                let position = self.position(shape, Component::Variable(DataType::Int));
                store(position, Datum::Int(Num::ONE))
            }
            Type::Compl => {
                let exit = Some(self.position(shape, Component::Exit));
                Meaning::command(move |state, _| Ok(Transition::Ends(Ending { state, exit })))
            }
            Type::Exp(data) => {
                let position = self.position(shape, Component::Variable(*data));
                Meaning::expression(move |state, _| {
                    Ok(state[position].clone().ok_or(Stop::NoRule)?)
                })
            }
            Type::Acc(data) => {
                let position = self.position(shape, Component::Variable(*data));
                Meaning::acceptor(move |x| store(position, x))
            }
            Type::Var(data) => self.element(&Type::Acc(*data).times(Type::Exp(*data)), shape),
            Type::Product(first, second) => {
                Meaning::pair(self.element(first, shape), self.element(second, shape))
            }
            Type::Procedure(parameter, result) => {
                let (user, z) = (self.user(parameter, shape), self.element(result, shape));
                let result = result.clone();
                Meaning::procedure(move |expansion, argument| {
                    after(user(&expansion.to, argument), &result, z.clone())
                })
            }
        }
    }

    /// A way to use every part of an element.
    fn user(&mut self, of: &Type, shape: &Shape) -> User {
        match of {
            Type::Comm | Type::Compl => Rc::new(|_, c| c),
            Type::Exp(data) => {
                let a = self.element(&Type::Acc(*data), shape);
                Rc::new(move |_, e| {
                    let a = a.clone();
                    Meaning::command(move |state, fuel| {
                        Ok(Transition::As(a.accept(e.value(&state, fuel)?), state))
                    })
                })
            }
            Type::Acc(data) => {
                let datum = self.datum(*data);
                Rc::new(move |_, a| a.accept(datum.clone()))
            }
            Type::Var(data) => self.user(&Type::Acc(*data).times(Type::Exp(*data)), shape),
            Type::Product(first, second) => {
                let (first, second) = (self.user(first, shape), self.user(second, shape));
                Rc::new(move |now, z| then(first(now, z.first()), second(now, z.second())))
            }
            Type::Procedure(parameter, result) => {
                let (argument, user) = (self.element(parameter, shape), self.user(result, shape));
                Rc::new(move |now, p| {
                    user(now, p.apply(Expansion::identity(now), argument.clone()))
                })
            }
        }
    }

    /// Requires that two elements of `⟦θ⟧S` agree on some expansions, arguments and states.
    pub(super) fn alike(
        &mut self,
        kind: &str,
        of: &Type,
        shape: &Shape,
        both: [Meaning; 2],
    ) -> Finding {
        match of {
            Type::Comm | Type::Compl => {
                let state = self.state(shape);
                agree(kind, both.map(|c| c.run(state.clone(), &mut Fuel::new(self.budget))))
            }
            Type::Exp(_) => {
                let state = self.state(shape);
                agree(kind, both.map(|e| e.value(&state, &mut Fuel::new(self.budget))))
            }
            Type::Acc(data) => {
                let datum = self.datum(*data);
                self.alike(kind, &Type::Comm, shape, both.map(|a| a.accept(datum.clone())))
            }
            Type::Var(data) => {
                self.alike(kind, &Type::Acc(*data).times(Type::Exp(*data)), shape, both)
            }
            Type::Product(first, second) => {
                self.alike(kind, first, shape, both.each_ref().map(Meaning::first))?;
                self.alike(kind, second, shape, both.each_ref().map(Meaning::second))
            }
            Type::Procedure(parameter, result) => {
                let call = self.expansion(shape);
                let argument = self.element(parameter, &call.to);
                self.alike(
                    kind,
                    result,
                    &call.to,
                    both.map(|p| p.apply(call.clone(), argument.clone())),
                )
            }
        }
    }
}

fn agree<T: PartialEq + std::fmt::Debug>(kind: &str, [expected, got]: [Lifted<T>; 2]) -> Finding {
    for side in [&expected, &got] {
        if let Err(Undefined::Stopped(stop)) = side {
            same("an element is used at another type", &false, &(*stop == Stop::NoRule))?;
            return Err((*stop).into());
        }
    }
    same(kind, &expected, &got)
}
