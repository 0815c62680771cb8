//! Subroutines, for `letrec` at any type.
//!
//! A meaning of any type is as good as a list of *routines*, each of which takes routines and gives
//! a completion or a numeric continuation. A routine can be made a subroutine, and a subroutine, or
//! an argument of one, can be made a routine again.

use std::rc::Rc;

use super::meaning::{Made, Meaning, Node, Sequence, Translator};
use crate::peal::syntax::il::{Descriptor, Location, Operation, Rhs};
use crate::peal::{DataType, Type};

/// A type, in terms of what its meanings are made of.
enum Shape {
    Completion,
    Numeric,
    Function(Rc<Shape>, Rc<Shape>),
    Pair(Rc<Shape>, Rc<Shape>),
}

/// A simple type: that of a routine.
#[derive(Clone)]
struct Signature {
    parameters: Vec<Rc<Signature>>,
    /// Whether it is also given a number, in `sbrs`.
    takes_number: bool,
}

#[derive(Clone)]
struct Routine<'a>(Rc<RoutineBody<'a>>);

type RoutineBody<'a> =
    dyn Fn(&mut Translator<'a>, Descriptor, &[Routine<'a>]) -> Made<Meaning> + 'a;

impl<'a> Routine<'a> {
    fn new(
        body: impl Fn(&mut Translator<'a>, Descriptor, &[Routine<'a>]) -> Made<Meaning> + 'a,
    ) -> Routine<'a> {
        Routine(Rc::new(body))
    }

    fn apply(
        &self,
        t: &mut Translator<'a>,
        at: Descriptor,
        arguments: &[Routine<'a>],
    ) -> Made<Meaning> {
        t.work(|t| self.0(t, at, arguments))
    }
}

impl Shape {
    fn of(of: &Type) -> Rc<Shape> {
        let completion = || Rc::new(Shape::Completion);
        let continuation = |data: &DataType| match data {
            DataType::Bool => Rc::new(Shape::Pair(completion(), completion())),
            _ => Rc::new(Shape::Numeric),
        };
        Rc::new(match of {
            Type::Compl => Shape::Completion,
            Type::Comm => Shape::Function(completion(), completion()),
            Type::Exp(data) => Shape::Function(continuation(data), completion()),
            Type::Acc(data) => Shape::Function(completion(), continuation(data)),
            Type::Var(data) => {
                Shape::Pair(Shape::of(&Type::Acc(*data)), Shape::of(&Type::Exp(*data)))
            }
            Type::Procedure(parameter, result) => {
                Shape::Function(Shape::of(parameter), Shape::of(result))
            }
            Type::Product(first, second) => Shape::Pair(Shape::of(first), Shape::of(second)),
        })
    }

    /// The textbook's Γ.
    fn signatures(&self) -> Vec<Rc<Signature>> {
        match self {
            Shape::Completion | Shape::Numeric => {
                let takes_number = matches!(self, Shape::Numeric);
                vec![Signature { parameters: Vec::new(), takes_number }.into()]
            }
            Shape::Pair(first, second) => [first.signatures(), second.signatures()].concat(),
            Shape::Function(parameter, result) => {
                let first = parameter.signatures();
                let taking = |rest: Rc<Signature>| {
                    Signature { parameters: [&first[..], &rest.parameters].concat(), ..*rest }
                        .into()
                };
                result.signatures().into_iter().map(taking).collect()
            }
        }
    }

    fn routine_count(&self) -> usize {
        match self {
            Shape::Completion | Shape::Numeric => 1,
            Shape::Pair(first, second) => first.routine_count() + second.routine_count(),
            Shape::Function(_, result) => result.routine_count(),
        }
    }
}

impl<'a> Translator<'a> {
    /// The textbook's φ: a meaning as routines.
    fn routines(&mut self, shape: &Rc<Shape>, meaning: Meaning) -> Vec<Routine<'a>> {
        match &**shape {
            Shape::Completion | Shape::Numeric => vec![Routine::new(move |_, _, _| Ok(meaning))],
            Shape::Pair(first_shape, second_shape) => {
                let (first, second) = self.split(meaning);
                [self.routines(first_shape, first), self.routines(second_shape, second)].concat()
            }
            Shape::Function(parameter, result) => {
                let routine = |nth: usize| {
                    let (parameter, result) = (parameter.clone(), result.clone());
                    Routine::new(move |t, now, arguments| {
                        let (first, rest) = arguments.split_at(parameter.routine_count());
                        let argument = t.meaning_of(&parameter, now, first)?;
                        let applied = t.apply(meaning, now, argument)?;
                        t.routines(&result, applied)[nth].apply(t, now, rest)
                    })
                };
                (0..result.routine_count()).map(routine).collect()
            }
        }
    }

    /// The textbook's ψ: routines as a meaning.
    fn meaning_of(
        &mut self,
        shape: &Shape,
        at: Descriptor,
        routines: &[Routine<'a>],
    ) -> Made<Meaning> {
        match shape {
            Shape::Completion | Shape::Numeric => routines[0].apply(self, at, &[]),
            Shape::Pair(first, second) => {
                let (for_first, for_second) = routines.split_at(first.routine_count());
                let first = self.meaning_of(first, at, for_first)?;
                let second = self.meaning_of(second, at, for_second)?;
                Ok(self.pair(first, second))
            }
            Shape::Function(parameter, result) => {
                let (parameter, result, routines) =
                    (parameter.clone(), result.clone(), routines.to_vec());
                Ok(self.function(move |t, now, argument| {
                    let first = t.routines(&parameter, argument);
                    let given_those = |routine: &Routine<'a>| {
                        let (routine, first) = (routine.clone(), first.clone());
                        Routine::new(move |t, then, rest| {
                            routine.apply(t, then, &[&first[..], rest].concat())
                        })
                    };
                    let applied: Vec<_> = routines.iter().map(given_those).collect();
                    t.meaning_of(&result, now, &applied)
                }))
            }
        }
    }

    /// `mk-subr`. A subroutine with no parameters needs no frame.
    fn subroutine(
        &mut self,
        signature: &Signature,
        at: Descriptor,
        routine: &Routine<'a>,
    ) -> Made<Sequence> {
        let inside = if signature.parameters.is_empty() { at } else { at.with_frame() };
        let argument = |(position, parameter): (usize, &Rc<Signature>)| {
            let transfer = match parameter.parameters.is_empty() {
                true => Operation::AJump(position),
                false => Operation::ACall { position, frame: inside.frame },
            };
            calling(parameter, inside, move |t, arguments| t.emit(transfer.clone(), arguments))
        };
        let arguments: Vec<_> = (1..).zip(&signature.parameters).map(argument).collect();
        let body = routine.apply(self, inside, &arguments)?;
        if !signature.takes_number {
            return self.run(body, inside);
        }
        // `saveres`: the next call would overwrite the register.
        let saved = Location::Stack(inside);
        let rest =
            self.later(inside.next(), move |t| t.fill(body, inside.next(), Rhs::load(saved)));
        self.assign((saved, Rhs::load(Location::Sbrs)), inside, inside.next(), rest)
    }

    /// The meaning `m` such that `m = define(m)`, as calls to one subroutine for each routine.
    pub(super) fn subroutines(
        &mut self,
        of: &Type,
        at: Descriptor,
        define: impl Fn(&mut Self, Meaning) -> Made<Meaning> + Clone + 'a,
    ) -> Made<Meaning> {
        let shape = Shape::of(of);
        let labels: Vec<_> = shape
            .signatures()
            .into_iter()
            .map(|signature| (signature, self.node(Node::Open)))
            .collect();
        let call = |(signature, label): &(Rc<Signature>, Sequence)| {
            let label = *label;
            calling(signature, at, move |t, arguments| match arguments.is_empty() {
                true => label,
                false => {
                    let jump = t.emit(Operation::Jump, [label]);
                    t.emit(Operation::Call { frame: at.frame }, [vec![jump], arguments].concat())
                }
            })
        };
        let itself = self.meaning_of(&shape, at, &labels.iter().map(call).collect::<Vec<_>>())?;
        for (nth, (signature, label)) in labels.into_iter().enumerate() {
            let (shape, define) = (shape.clone(), define.clone());
            self.nodes[label.0] = Node::ToDo(Box::new(move |t| {
                let defined = define(t, itself)?;
                let routine = t.routines(&shape, defined).swap_remove(nth);
                t.subroutine(&signature, at, &routine)
            }));
        }
        Ok(itself)
    }
}

/// `mk-call` and `mk-argcall`, which differ only in the instruction that `transfer` makes from the
/// arguments. With no arguments it must run at `home`; with some, it runs wherever it is.
fn calling<'a>(
    signature: &Rc<Signature>,
    home: Descriptor,
    transfer: impl Fn(&mut Translator<'a>, Vec<Sequence>) -> Sequence + Clone + 'a,
) -> Routine<'a> {
    let signature = signature.clone();
    Routine::new(move |t, now, arguments| {
        let at = if arguments.is_empty() { home } else { now };
        let (arguments, parameters, transfer) =
            (arguments.to_vec(), signature.parameters.clone(), transfer.clone());
        let call = t.later(at, move |t| {
            let subroutines = parameters
                .iter()
                .zip(&arguments)
                .map(|(parameter, argument)| t.subroutine(parameter, at, argument));
            let subroutines = subroutines.collect::<Made<_>>()?;
            Ok(transfer(t, subroutines))
        });
        Ok(match signature.takes_number {
            true => t.numeric(move |t, then, value| {
                let to = if then.frame == at.frame { at } else { then };
                t.assign((Location::Sbrs, value), then, to, call)
            }),
            false => call,
        })
    })
}
