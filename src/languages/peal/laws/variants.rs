//! Other derivations of a program's typing, for the laws that compare derivations.
//!
//! Inference coerces as late as it can. These coerce anywhere: inside pairs, procedures and
//! definitions, at the procedure or at its argument, at the acceptor or at its value, and by
//! detours.

use std::sync::Arc;

use crate::base::{List, Var};
use crate::kernel::{Builder, NodeId};
use crate::languages::interface::{Dice, Finding, Miss, Trial};
use crate::peal::TypingRule::*;
use crate::peal::semantics::typing::{derive_subtype, infer, is_subtype};
use crate::peal::{
    Assumption, Case, Claim, DataType, Form, Operator, Phrase, Program, Subtype, SubtypeRule, Type,
    Typing, TypingRule,
};

/// Finding the least type of each part again takes time in the square of this.
const MAX_SIZE: usize = 1_500;

type Context = List<Assumption>;

/// The same program under another derivation. If `lifts`, an operator on integers may become one
/// on reals.
pub(crate) fn variant(trial: &Trial<Case>, lifts: bool) -> Finding<Program> {
    let Typing { context, phrase, of } = trial.case.program.typing().conclusion().typing();
    if phrase.size() > MAX_SIZE {
        return Err(Miss::Inapplicable);
    }
    let mut deriver = Deriver { nodes: Builder::new(), dice: trial.dice(), lifts };
    let root = deriver.at(context, phrase, of);
    Program::typed_by(deriver.nodes.finish(root))
        .map_err(|error| Miss::differs("another derivation is wrong", "one that checks", error))
}

/// The types that one axiom, applied at one place, leads to: above `of` if `upward`, or else below.
pub(super) fn neighbours(of: &Type, upward: bool) -> Vec<Type> {
    use DataType::{Int, Real};
    let in_parts = |first: &Type, flips: bool, second: &Type, build: fn(Type, Type) -> Type| {
        let firsts = neighbours(first, upward != flips).into_iter();
        let seconds = neighbours(second, upward).into_iter().map(|new| build(first.clone(), new));
        firsts.map(|new| build(new, second.clone())).chain(seconds).collect()
    };
    match of {
        Type::Procedure(parameter, result) => in_parts(parameter, true, result, Type::to),
        Type::Product(first, second) => in_parts(first, false, second, Type::times),
        _ => {
            let variables = DataType::ALL.into_iter().flat_map(|data| {
                [Type::Exp(data), Type::Acc(data)].map(|upper| (Type::Var(data), upper))
            });
            let others = [
                (Type::Exp(Int), Type::Exp(Real)),
                (Type::Acc(Real), Type::Acc(Int)),
                (Type::Compl, Type::Comm),
            ];
            let axioms = variables
                .chain(others)
                .map(|(lower, upper)| if upward { (lower, upper) } else { (upper, lower) });
            axioms.filter(|(from, _)| from == of).map(|(_, to)| to).collect()
        }
    }
}

struct Deriver {
    nodes: Builder<Claim>,
    dice: Dice<'static>,
    lifts: bool,
}

/// A part, with its context and the type to derive it at.
type Goal = (Context, Type);

fn least(context: &Context, phrase: &Arc<Phrase>) -> Type {
    infer(context, phrase).expect("the phrase is part of a program").1
}

impl Deriver {
    /// Some type from `lower` to `upper`.
    fn between(&mut self, lower: &Type, upper: &Type) -> Type {
        let above: Vec<Type> =
            neighbours(lower, true).into_iter().filter(|of| is_subtype(of, upper)).collect();
        match above.is_empty() || self.dice.percent(35) {
            true => lower.clone(),
            false => {
                let next = self.dice.pick(&above);
                self.between(&next, upper)
            }
        }
    }

    fn subtype(&mut self, lower: &Type, upper: &Type) -> NodeId {
        if self.dice.percent(70) {
            return derive_subtype(lower, upper, &mut self.nodes);
        }
        let middle = self.between(lower, upper);
        let premises = [self.subtype(lower, &middle), self.subtype(&middle, upper)];
        let claim = Subtype { lower: lower.clone(), upper: upper.clone() };
        self.nodes.add(SubtypeRule::S_Trans, claim, &premises)
    }

    /// Derives that a phrase has the type `wanted`, which it must.
    fn at(&mut self, context: &Context, phrase: &Arc<Phrase>, wanted: &Type) -> NodeId {
        let aim = self.between(&least(context, phrase), wanted);
        let (rule, goals, of) = self.plan(context, phrase, aim);
        let premises: Vec<NodeId> = goals
            .iter()
            .zip(phrase.parts())
            .map(|((context, of), part)| self.at(context, part, of))
            .collect();
        let typing =
            |of: &Type| Typing { context: context.clone(), phrase: phrase.clone(), of: of.clone() };
        let node = self.nodes.add(rule, typing(&of), &premises);
        if of == *wanted && self.dice.percent(90) {
            return node;
        }
        let subtype = self.subtype(&of, wanted);
        self.nodes.add(T_Sub, typing(wanted), &[node, subtype])
    }

    /// A rule for the phrase, the goals of its parts, and the type that it gives, which is at most
    /// `aim`.
    fn plan(
        &mut self,
        context: &Context,
        phrase: &Arc<Phrase>,
        aim: Type,
    ) -> (TypingRule, Vec<Goal>, Type) {
        use Type::{Comm, Compl, Exp};
        let (parts, boolexp, realexp) = (phrase.parts(), Exp(DataType::Bool), Exp(DataType::Real));
        let (here, least_of) =
            (|of: &Type| (context.clone(), of.clone()), |part: usize| least(context, &parts[part]));
        let with = |name: &Var, bound: &Type, of: &Type| {
            (context.pushed(Assumption { name: *name, of: bound.clone() }), of.clone())
        };
        let own = least(context, phrase);
        let number = if self.lifts { aim.clone() } else { own.clone() };
        match (phrase.form(), &aim) {
            (Form::Identifier(_), _) => (T_Ident, vec![], own),
            (Form::Constant(_), _) => (T_Const, vec![], own),
            (Form::Skip, _) => (T_Skip, vec![], own),
            (Form::Minus, _) => (T_Minus, vec![here(&number)], number),
            (Form::Not, _) => (T_Not, vec![here(&boolexp)], own),
            (Form::Binary(Operator::Connective(_)), _) => {
                (T_Connective, vec![here(&boolexp); 2], own)
            }
            (Form::Binary(Operator::Arithmetic(operator)), _) => {
                let number = if operator.applies_to(DataType::Real) { number } else { own };
                (T_Arithmetic, vec![here(&number); 2], number)
            }
            (Form::Binary(Operator::Relation(_)), _) => {
                let intexp = Exp(DataType::Int);
                let stays = (0..2).all(|part| is_subtype(&least_of(part), &intexp))
                    && !(self.lifts && self.dice.percent(50));
                (T_Relation, vec![here(if stays { &intexp } else { &realexp }); 2], own)
            }
            (Form::Assign, _) => {
                let suits = |data: &DataType| {
                    is_subtype(&least_of(0), &Type::Acc(*data))
                        && is_subtype(&least_of(1), &Exp(*data))
                };
                let data =
                    self.dice.pick(&DataType::ALL.into_iter().filter(suits).collect::<Vec<_>>());
                (T_Assign, vec![here(&Type::Acc(data)), here(&Exp(data))], own)
            }
            (Form::Seq, _) => {
                (if aim == Compl { T_SeqCompl } else { T_Seq }, vec![here(&Comm), here(&aim)], aim)
            }
            (Form::If, _) => (
                if aim == Compl { T_IfCompl } else { T_If },
                vec![here(&boolexp), here(&aim), here(&aim)],
                aim,
            ),
            (Form::While, _) => (T_While, vec![here(&boolexp), here(&Comm)], own),
            (Form::Loop, _) => (T_Loop, vec![here(&Comm)], own),
            (Form::Escape(name), _) => (T_Escape, vec![with(name, &Compl, &Comm)], own),
            (Form::Newvar(name, data), _) => {
                (T_Newvar, vec![with(name, &Type::Var(*data), &Comm)], own)
            }
            (Form::Let(name), _) => {
                // A wider type for the name can turn operators on it into ones on reals.
                let serves = |bound: &Type| {
                    infer(&with(name, bound, &aim).0, &parts[1])
                        .is_ok_and(|(_, of)| is_subtype(&of, &aim))
                };
                let wider = neighbours(&least_of(0), true)
                    .into_iter()
                    .filter(|_| self.lifts && self.dice.percent(50))
                    .find(serves);
                let bound = wider.unwrap_or_else(|| least_of(0));
                (T_Let, vec![here(&bound), with(name, &bound, &aim)], aim)
            }
            (Form::Letrec(name, of), _) => {
                (T_Letrec, vec![with(name, of, of), with(name, of, &aim)], aim)
            }
            (Form::Lambda(name, parameter), Type::Procedure(_, result)) => (
                T_Lambda,
                vec![with(name, parameter, result)],
                parameter.clone().to((**result).clone()),
            ),
            (Form::Pair, Type::Product(first, second)) => {
                (T_Pair, vec![here(first), here(second)], aim.clone())
            }
            _ => match (phrase.form(), least_of(0)) {
                (Form::Apply, Type::Procedure(parameter, _)) => {
                    let passed = self.between(&least_of(1), &parameter);
                    (T_Apply, vec![here(&passed.clone().to(aim.clone())), here(&passed)], aim)
                }
                (Form::First, Type::Product(_, second)) => {
                    (T_Fst, vec![here(&aim.clone().times((*second).clone()))], aim)
                }
                (_, Type::Product(first, _)) => {
                    (T_Snd, vec![here(&(*first).clone().times(aim.clone()))], aim)
                }
                _ => unreachable!("the phrase has a type"),
            },
        }
    }
}
