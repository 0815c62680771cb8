//! An equation for each typing rule. `at` is the descriptor `S` of a phrase's free variables, and
//! `now` is the larger `S'` at which its code runs.

use super::meaning::{Made, Meaning, Sequence, Translator};
use crate::base::{List, Var};
use crate::kernel::{NodeId, Rule};
use crate::peal::syntax::il::{Descriptor, Location, Operand, Operation, Rhs};
use crate::peal::{Connective, DataType, Datum, Form, Operator, TypingRule};

pub(super) type Environment = List<(Var, Meaning)>;

/// A phrase where it occurs: its node in the typing derivation, and the meanings of its free names.
#[derive(Clone)]
struct Occurrence {
    node: NodeId,
    at: Descriptor,
    env: Environment,
}

impl Occurrence {
    fn binding(&self, at: Descriptor, name: Var, meaning: Meaning) -> Occurrence {
        Occurrence { node: self.node, at, env: self.env.pushed((name, meaning)) }
    }
}

impl<'a> Translator<'a> {
    pub(super) fn phrase(
        &mut self,
        node: NodeId,
        at: Descriptor,
        env: &Environment,
    ) -> Made<Meaning> {
        self.work(|t| t.equation(Occurrence { node, at, env: env.clone() }))
    }

    fn part(&mut self, here: &Occurrence, premise: usize) -> Made<Meaning> {
        self.phrase(self.typing.node(here.node).premises[premise], here.at, &here.env)
    }

    /// A part that is a command or an expression, with this continuation.
    fn part_then(
        &mut self,
        here: &Occurrence,
        premise: usize,
        now: Descriptor,
        next: Meaning,
    ) -> Made<Sequence> {
        let part = self.part(here, premise)?;
        self.invoke(part, now, next)
    }

    /// The same, as a completion.
    fn part_later(
        &mut self,
        here: &Occurrence,
        premise: usize,
        now: Descriptor,
        next: Meaning,
    ) -> Meaning {
        let here = here.clone();
        self.later(now, move |t| t.part_then(&here, premise, now, next))
    }

    fn test(
        &mut self,
        here: &Occurrence,
        premise: usize,
        now: Descriptor,
        yes: Meaning,
        no: Meaning,
    ) -> Made<Sequence> {
        let continuations = self.pair(yes, no);
        self.part_then(here, premise, now, continuations)
    }

    fn equation(&mut self, here: Occurrence) -> Made<Meaning> {
        use TypingRule::*;
        let (node, at) = (self.typing.node(here.node), here.at);
        Ok(match (TypingRule::named(node.rule), node.conclusion.typing().phrase.form()) {
            (Some(T_Sub), _) => {
                return self
                    .part(&here, 0)
                    .and_then(|meaning| self.coerce(node.premises[1], meaning));
            }
            (_, Form::Identifier(name)) => {
                here.env.iter().find(|(bound, _)| bound == name).expect("it has a type").1
            }
            (_, Form::Constant(Datum::Bool(truth))) => self.continuing(move |t, now, next| {
                let (yes, no) = t.split(next);
                t.run(if *truth { yes } else { no }, now)
            }),
            (_, Form::Constant(number)) => {
                self.continuing(move |t, now, next| t.fill(next, now, Rhs::literal(number.clone())))
            }
            (_, Form::Minus) => self.continuing(move |t, now, next| {
                let negate = t.use_temporary(now, move |t, then, operand| {
                    t.fill(next, then, Rhs::Minus(operand))
                });
                t.part_then(&here, 0, now, negate)
            }),
            (_, Form::Not) => self.continuing(move |t, now, next| {
                let (yes, no) = t.split(next);
                t.test(&here, 0, now, no, yes)
            }),
            (_, Form::Binary(operator)) => {
                self.continuing(move |t, now, next| t.binary(&here, *operator, now, next))
            }
            (_, Form::Skip) => self.continuing(|t, now, next| t.run(next, now)),
            (_, Form::Assign) => self.continuing(move |t, now, next| {
                let acceptor = t.part(&here, 0)?;
                let accept = t.apply(acceptor, now, next)?;
                t.part_then(&here, 1, now, accept)
            }),
            (Some(T_SeqCompl), _) => self.later(at, move |t| {
                t.part(&here, 1).and_then(|rest| t.part_then(&here, 0, at, rest))
            }),
            (_, Form::Seq) => self.continuing(move |t, now, next| {
                let rest = t.part_later(&here, 1, now, next);
                t.part_then(&here, 0, now, rest)
            }),
            (Some(T_IfCompl), _) => self.later(at, move |t| {
                let (yes, no) = (t.part(&here, 1)?, t.part(&here, 2)?);
                t.test(&here, 0, at, yes, no)
            }),
            (_, Form::If) => self.continuing(move |t, now, next| {
                let next = t.shared_at(now, next);
                let (yes, no) =
                    (t.part_later(&here, 1, now, next), t.part_later(&here, 2, now, next));
                t.test(&here, 0, now, yes, no)
            }),
            (_, Form::While) => self.continuing(move |t, now, next| {
                let here = here.clone();
                let head = t.recursive(now, move |t, again| {
                    let round = t.part_later(&here, 1, now, again);
                    t.test(&here, 0, now, round, next)
                });
                t.run(head, now)
            }),
            (_, Form::Loop) => self.recursive(at, move |t, again| t.part_then(&here, 0, at, again)),
            (_, Form::Escape(name)) => self.continuing(move |t, now, next| {
                t.part_then(&here.binding(now, *name, next), 0, now, next)
            }),
            (_, Form::Newvar(name, data)) => self.continuing(move |t, now, next| {
                let (variable, inside) = (t.variable(now, *data), now.next());
                let leave = t.later(inside, move |t| {
                    t.run(next, now).map(|next| t.emit(Operation::Adjust(-1), [next]))
                });
                let body = t.part_later(&here.binding(inside, *name, variable), 0, inside, leave);
                t.assign((Location::Stack(now), Rhs::literal(data.initial())), now, inside, body)
            }),
            (_, Form::Let(name)) => {
                return self
                    .part(&here, 0)
                    .and_then(|defined| self.part(&here.binding(at, *name, defined), 1));
            }
            (_, Form::Letrec(name, of)) => {
                let outer = here.clone();
                let itself = self.subroutines(of, at, move |t, itself| {
                    t.part(&outer.binding(at, *name, itself), 0)
                })?;
                self.part(&here.binding(at, *name, itself), 1)?
            }
            (_, Form::Lambda(name, _)) => self
                .function(move |t, now, argument| t.part(&here.binding(now, *name, argument), 0)),
            (_, Form::Apply) => {
                let (procedure, argument) = (self.part(&here, 0)?, self.part(&here, 1)?);
                self.apply(procedure, at, argument)?
            }
            (_, Form::Pair) => {
                let (first, second) = (self.part(&here, 0)?, self.part(&here, 1)?);
                self.pair(first, second)
            }
            (_, Form::First) => self.part(&here, 0).map(|pair| self.split(pair).0)?,
            (_, Form::Second) => self.part(&here, 0).map(|pair| self.split(pair).1)?,
        })
    }

    /// A completion as one sequence at `now`, so that two users share any adjustment too.
    fn shared_at(&mut self, now: Descriptor, completion: Meaning) -> Meaning {
        self.later(now, move |t| t.run(completion, now))
    }

    /// `usetmp`: a numeric continuation that hands on an operand with no operator in it. If need
    /// be, it puts the value at `free`, in place of the temporaries that the value needed.
    pub(super) fn use_temporary(
        &mut self,
        free: Descriptor,
        with_operand: impl Fn(&mut Self, Descriptor, Operand) -> Made<Sequence> + Clone + 'a,
    ) -> Meaning {
        self.numeric(move |t, now, value| {
            if let Rhs::Simple(operand) = value {
                return with_operand(t, now, operand);
            }
            let (with_operand, temporary) = (with_operand.clone(), Location::Stack(free));
            let next = t.later(free.next(), move |t| {
                with_operand(t, free.next(), Operand::Place(temporary))
            });
            t.assign((temporary, value), now, free.next(), next)
        })
    }

    fn binary(
        &mut self,
        here: &Occurrence,
        operator: Operator,
        now: Descriptor,
        next: Meaning,
    ) -> Made<Sequence> {
        match operator {
            Operator::Arithmetic(operator) => {
                self.operands(here, now, move |t, then, left, right| {
                    t.fill(next, then, Rhs::Binary(left, operator, right))
                })
            }
            Operator::Relation(relation) => {
                self.operands(here, now, move |t, then, left, right| {
                    let (yes, no) = t.split(next);
                    let branches = [t.run(yes, now)?, t.run(no, now)?];
                    let compare = Operation::Compare(left, relation, right, then.distance_to(now));
                    Ok(t.emit(compare, branches))
                })
            }
            Operator::Connective(Connective::Iff) => self.equivalence(here, now, next),
            Operator::Connective(connective) => {
                let ((yes, no), second) = (self.split(next), self.part_later(here, 1, now, next));
                match connective {
                    Connective::And => self.test(here, 0, now, second, no),
                    Connective::Or => self.test(here, 0, now, yes, second),
                    _ => self.test(here, 0, now, second, yes),
                }
            }
        }
    }

    fn operands(
        &mut self,
        here: &Occurrence,
        now: Descriptor,
        with_both: impl Fn(&mut Self, Descriptor, Operand, Operand) -> Made<Sequence> + Copy + 'a,
    ) -> Made<Sequence> {
        let for_second = here.clone();
        let with_first = self.use_temporary(now, move |t, after_first, left| {
            let with_second = t.use_temporary(after_first, move |t, then, right| {
                with_both(t, then, left.clone(), right)
            });
            t.part_then(&for_second, 1, after_first, with_second)
        });
        self.part_then(here, 0, now, with_first)
    }

    /// The first truth value waits in a temporary. Translating the second once for each of its
    /// values would double the code at each `<=>`.
    fn equivalence(&mut self, here: &Occurrence, now: Descriptor, next: Meaning) -> Made<Sequence> {
        let ((yes, no), inside, temporary) = (self.split(next), now.next(), Location::Stack(now));
        let [if_true, if_false] = [(yes, no), (no, yes)].map(|(same, other)| {
            self.later(inside, move |t| t.branch(temporary, inside, same, other))
        });
        let outcomes = self.pair(if_true, if_false);
        let second = self.part_later(here, 1, inside, outcomes);
        let keep = self.keeping(temporary, now, inside, second);
        self.part_then(here, 0, now, keep)
    }

    /// `if place then yes else no`
    fn branch(
        &mut self,
        place: Location,
        now: Descriptor,
        yes: Meaning,
        no: Meaning,
    ) -> Made<Sequence> {
        let branches = [self.run(yes, now)?, self.run(no, now)?];
        Ok(self.emit(Operation::Test(Operand::Place(place)), branches))
    }

    /// The pair of continuations that store true and false.
    fn keeping(
        &mut self,
        place: Location,
        from: Descriptor,
        to: Descriptor,
        next: Meaning,
    ) -> Meaning {
        let [yes, no] = [true, false].map(|truth| {
            self.later(from, move |t| {
                t.assign((place, Rhs::literal(Datum::Bool(truth))), from, to, next)
            })
        });
        self.pair(yes, no)
    }

    /// The acceptor and the expression of the variable in this cell.
    fn variable(&mut self, cell: Descriptor, data: DataType) -> Meaning {
        let place = Location::Stack(cell);
        let acceptor = self.function(move |t, now, next| {
            Ok(match data {
                DataType::Bool => t.keeping(place, now, now, next),
                _ => t.numeric(move |t, then, value| t.assign((place, value), then, now, next)),
            })
        });
        let expression = self.continuing(move |t, now, next| match data {
            DataType::Bool => {
                let (yes, no) = t.split(next);
                t.branch(place, now, yes, no)
            }
            _ => t.fill(next, now, Rhs::load(place)),
        });
        self.pair(acceptor, expression)
    }
}
