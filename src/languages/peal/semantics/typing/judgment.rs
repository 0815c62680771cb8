//! The typing judgment. Every rule but subsumption has one premise for each part of its phrase.

use std::sync::Arc;

use super::Subtype;
use crate::base::{Element, List, Numbers, Sort, Var, notation};
use crate::kernel::Place::Conclusion;
use crate::kernel::{Fault, Judgment, Place, Premise, Premises, rules};
use crate::peal::syntax::{DataType, Form, Operator, Phrase, Type};

/// `name : of`, in a context.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Assumption {
    /// The identifier.
    pub name: Var,
    /// Its type.
    pub of: Type,
}
notation!(Assumption { "" name " : " of });

/// `context |- phrase : of`
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Typing {
    /// The types of the free identifiers, newest first.
    pub context: List<Assumption>,
    /// What has the type.
    pub phrase: Arc<Phrase>,
    /// The type.
    pub of: Type,
}
notation!(Typing { "" context " |- " phrase " : " of });

rules! {
    /// The rules of [`Typing`].
    pub enum TypingRule {
        T_Sub, T_Ident, T_Const, T_Minus, T_Not, T_Arithmetic, T_Relation, T_Connective, T_Skip,
        T_Assign, T_Seq, T_SeqCompl, T_If, T_IfCompl, T_While, T_Loop, T_Escape, T_Newvar, T_Let,
        T_Letrec, T_Lambda, T_Apply, T_Pair, T_Fst, T_Snd,
    }
}

const BOOLEXP: Type = Type::Exp(DataType::Bool);

impl Judgment for Typing {
    const NAME: &'static str = "typing";
    type Rule = TypingRule;

    fn check(&self, rule: TypingRule, premises: Premises<'_>, _: Numbers) -> Result<(), Fault> {
        use Type::{Comm, Compl};
        use TypingRule::*;
        let Typing { context, phrase, of } = self;
        let part = |position: usize| &Phrase::parts(phrase)[position];
        let with =
            |name: &Var, of: &Type| context.pushed(Assumption { name: *name, of: of.clone() });
        let gives = |expected: &Type| Conclusion.expects("the type", of, expected);
        let only = |context: &List<Assumption>| premises.one::<Typing>()?.about(context, part(0));
        let both = || {
            let (first, second) = premises.two::<Typing, Typing>()?;
            Ok::<_, Fault>((first.about(context, part(0))?, second.about(context, part(1))?))
        };
        let from_two = |first: &Type, second: &Type, result: &Type| {
            let (one, other) = both()?;
            one.has(first).and_then(|()| other.has(second)).and_then(|()| gives(result))
        };
        let conditional = |branches: &Type| {
            let (test, yes, no) = premises.three::<Typing, Typing, Typing>()?;
            test.about(context, part(0))?.has(&BOOLEXP)?;
            yes.about(context, part(1))?.has(branches)?;
            no.about(context, part(2))?.has(branches).and_then(|()| gives(branches))
        };
        match (rule, phrase.form()) {
            (T_Sub, _) => {
                let (typing, subtype) = premises.two::<Typing, Subtype>()?;
                subtype.is(&typing.about(context, phrase)?.of, of)
            }
            (T_Ident, Form::Identifier(name)) => {
                premises.none()?;
                let assumed = context.iter().find(|assumption| assumption.name == *name);
                let none =
                    || Place::SideCondition.fault(format_args!("a type for {name}"), context);
                gives(&assumed.ok_or_else(none)?.of)
            }
            (T_Const, Form::Constant(datum)) => {
                premises.none().and_then(|()| gives(&Type::Exp(datum.data_type())))
            }
            (T_Minus, Form::Minus) => only(context)?.numeric(&|_| true).and_then(gives),
            (T_Not, Form::Not) => only(context)?.has(&BOOLEXP).and_then(|()| gives(&BOOLEXP)),
            (T_Arithmetic, Form::Binary(Operator::Arithmetic(operator))) => {
                let number = both()?.0.numeric(&|data| operator.applies_to(data))?;
                from_two(number, number, number)
            }
            (T_Relation, Form::Binary(Operator::Relation(_))) => {
                let number = both()?.0.numeric(&|_| true)?;
                from_two(number, number, &BOOLEXP)
            }
            (T_Connective, Form::Binary(Operator::Connective(_))) => {
                from_two(&BOOLEXP, &BOOLEXP, &BOOLEXP)
            }
            (T_Skip, Form::Skip) => premises.none().and_then(|()| gives(&Comm)),
            (T_Assign, Form::Assign) => match &both()?.0.of {
                acceptor @ Type::Acc(data) => from_two(acceptor, &Type::Exp(*data), &Comm),
                other => Err(Place::Premise(1).fault("an acceptor's type", other)),
            },
            (T_Seq, Form::Seq) => from_two(&Comm, &Comm, &Comm),
            (T_SeqCompl, Form::Seq) => from_two(&Comm, &Compl, &Compl),
            (T_If, Form::If) => conditional(&Comm),
            (T_IfCompl, Form::If) => conditional(&Compl),
            (T_While, Form::While) => from_two(&BOOLEXP, &Comm, &Comm),
            (T_Loop, Form::Loop) => only(context)?.has(&Comm).and_then(|()| gives(&Compl)),
            (T_Escape, Form::Escape(name)) => {
                only(&with(name, &Compl))?.has(&Comm).and_then(|()| gives(&Comm))
            }
            (T_Newvar, Form::Newvar(name, data)) => {
                only(&with(name, &Type::Var(*data)))?.has(&Comm).and_then(|()| gives(&Comm))
            }
            (T_Let, Form::Let(name)) => {
                let (definition, body) = premises.two::<Typing, Typing>()?;
                let defined = &definition.about(context, part(0))?.statement().of;
                gives(&body.about(&with(name, defined), part(1))?.of)
            }
            (T_Letrec, Form::Letrec(name, defined)) => {
                let ((definition, body), inner) =
                    (premises.two::<Typing, Typing>()?, with(name, defined));
                definition.about(&inner, part(0))?.has(defined)?;
                gives(&body.about(&inner, part(1))?.of)
            }
            (T_Lambda, Form::Lambda(name, parameter)) => {
                gives(&parameter.clone().to(only(&with(name, parameter))?.of.clone()))
            }
            (T_Apply, Form::Apply) => match &both()?.0.of {
                procedure @ Type::Procedure(parameter, result) => {
                    from_two(procedure, parameter, result)
                }
                other => Err(Place::Premise(1).fault("a procedure's type", other)),
            },
            (T_Pair, Form::Pair) => {
                both().and_then(|(first, second)| gives(&first.of.clone().times(second.of.clone())))
            }
            (T_Fst, Form::First) | (T_Snd, Form::Second) => match &only(context)?.of {
                Type::Product(first, second) => gives(if rule == T_Fst { first } else { second }),
                other => Err(Place::Premise(1).fault("a product type", other)),
            },
            _ => Err(Place::Rule.fault("a phrase of the rule's form", phrase)),
        }
    }
}

impl<'a> Premise<'a, Typing> {
    fn about(self, context: &List<Assumption>, phrase: &Arc<Phrase>) -> Result<Self, Fault> {
        self.expects("the phrase", &self.phrase, phrase)?;
        self.expects("the context", &self.context, context).map(|()| self)
    }

    fn has(&self, expected: &Type) -> Result<(), Fault> {
        self.expects("the type", &self.of, expected)
    }

    /// Its type, which must be that of an expression whose numbers suit the operator.
    fn numeric(&self, suits: &dyn Fn(DataType) -> bool) -> Result<&'a Type, Fault> {
        match &self.statement().of {
            number @ Type::Exp(data @ (DataType::Int | DataType::Real)) if suits(*data) => {
                Ok(number)
            }
            other => {
                Err(self.place().fault("the type of a number that this operator takes", other))
            }
        }
    }
}

impl Assumption {
    pub(crate) const SORT: Sort = Sort::named("context");
}

impl Element for Assumption {
    const LIST: Option<Sort> = Some(Assumption::SORT);
}
