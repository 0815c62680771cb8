//! Inferring the least type of a phrase, with a derivation in which subsumption is explicit.

use std::fmt::{self, Display};
use std::sync::Arc;

use super::SubtypeRule::*;
use super::TypingRule::*;
use super::{Assumption, Subtype, Typing, TypingRule};
use crate::base::{Cause, List, Var, quoted, with_room};
use crate::kernel::{Builder, Derivation, NodeId};
use crate::peal::semantics::claim::Claim;
use crate::peal::syntax::{DataType, Form, Operator, Phrase, Type};

/// Pairs can double a type at each `let`.
const MAX_TYPE_SIZE: usize = 2_000;

type Context = List<Assumption>;

/// A phrase that has no type, or not the one that its place needs.
#[derive(Debug)]
pub(crate) struct TypeError {
    pub(crate) phrase: Arc<Phrase>,
    pub(crate) cause: Cause,
    message: String,
}

impl TypeError {
    pub(crate) fn mismatch(phrase: &Arc<Phrase>, expected: &str, found: &Type) -> TypeError {
        let message =
            format!("expected {expected}, found {}, the type of {}", quoted(found), quoted(phrase));
        TypeError { phrase: phrase.clone(), cause: Cause::Type, message }
    }
}

impl Display for TypeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

pub(crate) fn is_subtype(lower: &Type, upper: &Type) -> bool {
    match (lower, upper) {
        (Type::Exp(a) | Type::Var(a), Type::Exp(b)) => a.is_subtype_of(*b),
        (Type::Acc(a) | Type::Var(a), Type::Acc(b)) => b.is_subtype_of(*a),
        (Type::Compl, Type::Comm) => true,
        (Type::Product(a1, a2), Type::Product(b1, b2)) => is_subtype(a1, b1) && is_subtype(a2, b2),
        (Type::Procedure(a1, a2), Type::Procedure(b1, b2)) => {
            is_subtype(b1, a1) && is_subtype(a2, b2)
        }
        _ => lower == upper,
    }
}

/// Derives `lower <= upper`, which must be true.
pub(crate) fn derive_subtype(lower: &Type, upper: &Type, nodes: &mut Builder<Claim>) -> NodeId {
    let (rule, premises) = match (lower, upper) {
        _ if lower == upper => (S_Refl, None),
        (Type::Exp(_), _) => (S_Exp, None),
        (Type::Acc(_), _) => (S_Acc, None),
        (Type::Var(a), Type::Exp(b)) if a == b => (S_VarExp, None),
        (Type::Var(a), Type::Acc(b)) if a == b => (S_VarAcc, None),
        (Type::Var(data), _) => {
            let between =
                if matches!(upper, Type::Exp(_)) { Type::Exp(*data) } else { Type::Acc(*data) };
            let first = derive_subtype(lower, &between, nodes);
            (S_Trans, Some([first, derive_subtype(&between, upper, nodes)]))
        }
        (Type::Product(a1, a2), Type::Product(b1, b2)) => {
            (S_Product, Some([derive_subtype(a1, b1, nodes), derive_subtype(a2, b2, nodes)]))
        }
        (Type::Procedure(a1, a2), Type::Procedure(b1, b2)) => {
            (S_Procedure, Some([derive_subtype(b1, a1, nodes), derive_subtype(a2, b2, nodes)]))
        }
        _ => (S_Compl, None),
    };
    let claim = Subtype { lower: lower.clone(), upper: upper.clone() };
    nodes.add(rule, claim, premises.as_slice().as_flattened())
}

/// The derivation of a phrase's least type.
pub(crate) fn infer(
    context: &Context,
    phrase: &Arc<Phrase>,
) -> Result<(Derivation<Claim>, Type), TypeError> {
    let mut inference = Inference::default();
    let root = inference.infer(context, phrase)?;
    let of = inference.typing(root).of.clone();
    Ok((inference.nodes.finish(root), of))
}

#[derive(Default)]
struct Inference {
    nodes: Builder<Claim>,
}

impl Inference {
    fn typing(&self, node: NodeId) -> &Typing {
        self.nodes[node].typing()
    }

    fn type_of(&self, node: NodeId) -> Type {
        self.typing(node).of.clone()
    }

    fn mismatch(&self, node: NodeId, expected: &str) -> TypeError {
        TypeError::mismatch(&self.typing(node).phrase, expected, &self.typing(node).of)
    }

    /// The same phrase at another type, by subsumption if it needs that.
    fn coerce(&mut self, node: NodeId, wanted: &Type) -> Result<NodeId, TypeError> {
        let found = self.typing(node).clone();
        if found.of == *wanted {
            return Ok(node);
        } else if !is_subtype(&found.of, wanted) {
            return Err(self.mismatch(node, &quoted(wanted)));
        }
        let subtype = derive_subtype(&found.of, wanted, &mut self.nodes);
        Ok(self.nodes.add(T_Sub, Typing { of: wanted.clone(), ..found }, &[node, subtype]))
    }

    fn check(
        &mut self,
        context: &Context,
        phrase: &Arc<Phrase>,
        wanted: &Type,
    ) -> Result<NodeId, TypeError> {
        let node = self.infer(context, phrase)?;
        self.coerce(node, wanted)
    }

    fn infer(&mut self, context: &Context, phrase: &Arc<Phrase>) -> Result<NodeId, TypeError> {
        if *phrase.form() == Form::Seq {
            return self.sequence(context, phrase);
        }
        let (rule, premises, of) = with_room(|| self.last_step(context, phrase))?;
        if of.size() > MAX_TYPE_SIZE {
            let message = format!("the type of this phrase has more than {MAX_TYPE_SIZE} parts");
            return Err(TypeError { phrase: phrase.clone(), cause: Cause::TooLarge, message });
        }
        let claim = Typing { context: context.clone(), phrase: phrase.clone(), of };
        Ok(self.nodes.add(rule, claim, &premises))
    }

    /// Types a sequence, without recursion on its length.
    fn sequence(
        &mut self,
        context: &Context,
        mut phrase: &Arc<Phrase>,
    ) -> Result<NodeId, TypeError> {
        let mut firsts = Vec::new();
        while let (Form::Seq, [first, rest]) = (phrase.form(), phrase.parts()) {
            firsts.push((phrase, self.check(context, first, &Type::Comm)?));
            phrase = rest;
        }
        let last = self.infer(context, phrase)?;
        let (rule, of) = if self.type_of(last) == Type::Compl {
            (T_SeqCompl, Type::Compl)
        } else {
            (T_Seq, Type::Comm)
        };
        let last = self.coerce(last, &of)?;
        Ok(firsts.into_iter().rev().fold(last, |rest, (phrase, first)| {
            let claim = Typing { context: context.clone(), phrase: phrase.clone(), of: of.clone() };
            self.nodes.add(rule, claim, &[first, rest])
        }))
    }

    /// The parts of a phrase at the first of two types if they all have it, and else at the second.
    fn at_common_type(
        &mut self,
        context: &Context,
        parts: &[Arc<Phrase>],
        [lower, upper]: [Type; 2],
    ) -> Result<(Vec<NodeId>, Type), TypeError> {
        let mut nodes = Vec::new();
        for part in parts {
            nodes.push(self.infer(context, part)?);
        }
        let all_lower = nodes.iter().all(|node| is_subtype(&self.typing(*node).of, &lower));
        let common = if all_lower { lower } else { upper };
        for node in &mut nodes {
            *node = self.coerce(*node, &common)?;
        }
        Ok((nodes, common))
    }

    /// The rule for a phrase other than a sequence, with its premises and the type that it gives.
    fn last_step(
        &mut self,
        context: &Context,
        phrase: &Arc<Phrase>,
    ) -> Result<(TypingRule, Vec<NodeId>, Type), TypeError> {
        use DataType::{Bool, Int, Real};
        use Type::{Comm, Compl, Exp};
        let (parts, boolexp) = (phrase.parts(), Exp(Bool));
        let with = |name: &Var, of: Type| context.pushed(Assumption { name: *name, of });
        let mut operands = |rule, lower, upper| {
            self.at_common_type(context, parts, [Exp(lower), Exp(upper)])
                .map(|(premises, of)| (rule, premises, of))
        };
        Ok(match phrase.form() {
            Form::Identifier(name) => {
                let Some(assumed) = context.iter().find(|assumed| assumed.name == *name) else {
                    let message = format!("{} is not declared", quoted(name));
                    return Err(TypeError {
                        phrase: phrase.clone(),
                        cause: Cause::Unbound,
                        message,
                    });
                };
                (T_Ident, vec![], assumed.of.clone())
            }
            Form::Constant(datum) => (T_Const, vec![], Exp(datum.data_type())),
            Form::Minus => operands(T_Minus, Int, Real)?,
            Form::Not => operands(T_Not, Bool, Bool)?,
            Form::Binary(Operator::Connective(_)) => operands(T_Connective, Bool, Bool)?,
            Form::Binary(Operator::Relation(_)) => {
                (T_Relation, operands(T_Relation, Int, Real)?.1, boolexp)
            }
            Form::Binary(Operator::Arithmetic(operator)) => {
                let prefer =
                    |data, otherwise| if operator.applies_to(data) { data } else { otherwise };
                operands(T_Arithmetic, prefer(Int, Real), prefer(Real, Int))?
            }
            Form::Skip | Form::Seq => (T_Skip, vec![], Comm),
            Form::Assign => {
                let acceptor = self.infer(context, &parts[0])?;
                let (Type::Acc(data) | Type::Var(data)) = self.type_of(acceptor) else {
                    return Err(self.mismatch(acceptor, "an acceptor or a variable"));
                };
                let acceptor = self.coerce(acceptor, &Type::Acc(data))?;
                (T_Assign, vec![acceptor, self.check(context, &parts[1], &Exp(data))?], Comm)
            }
            Form::If => {
                let test = self.check(context, &parts[0], &boolexp)?;
                let (branches, of) = self.at_common_type(context, &parts[1..], [Compl, Comm])?;
                (if of == Comm { T_If } else { T_IfCompl }, [vec![test], branches].concat(), of)
            }
            Form::While => {
                let test = self.check(context, &parts[0], &boolexp)?;
                (T_While, vec![test, self.check(context, &parts[1], &Comm)?], Comm)
            }
            Form::Loop => (T_Loop, vec![self.check(context, &parts[0], &Comm)?], Compl),
            Form::Escape(name) => {
                (T_Escape, vec![self.check(&with(name, Compl), &parts[0], &Comm)?], Comm)
            }
            Form::Newvar(name, data) => {
                (T_Newvar, vec![self.check(&with(name, Type::Var(*data)), &parts[0], &Comm)?], Comm)
            }
            Form::Let(name) => {
                let definition = self.infer(context, &parts[0])?;
                let body = self.infer(&with(name, self.type_of(definition)), &parts[1])?;
                (T_Let, vec![definition, body], self.type_of(body))
            }
            Form::Letrec(name, defined) => {
                let inner = with(name, defined.clone());
                let (definition, body) =
                    (self.check(&inner, &parts[0], defined)?, self.infer(&inner, &parts[1])?);
                (T_Letrec, vec![definition, body], self.type_of(body))
            }
            Form::Lambda(name, parameter) => {
                let body = self.infer(&with(name, parameter.clone()), &parts[0])?;
                (T_Lambda, vec![body], parameter.clone().to(self.type_of(body)))
            }
            Form::Apply => {
                let procedure = self.infer(context, &parts[0])?;
                let Type::Procedure(parameter, result) = self.type_of(procedure) else {
                    return Err(self.mismatch(procedure, "a procedure, as an argument follows"));
                };
                let argument = self.check(context, &parts[1], &parameter)?;
                (T_Apply, vec![procedure, argument], (*result).clone())
            }
            Form::Pair => {
                let (first, second) =
                    (self.infer(context, &parts[0])?, self.infer(context, &parts[1])?);
                (T_Pair, vec![first, second], self.type_of(first).times(self.type_of(second)))
            }
            projection @ (Form::First | Form::Second) => {
                let pair = self.infer(context, &parts[0])?;
                let Type::Product(first, second) = self.type_of(pair) else {
                    return Err(self.mismatch(pair, "a pair"));
                };
                let (rule, of) =
                    if *projection == Form::First { (T_Fst, first) } else { (T_Snd, second) };
                (rule, vec![pair], (*of).clone())
            }
        })
    }
}
