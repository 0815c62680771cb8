//! Mini-ML's terms and statements in Coq.

use super::terms::{Listed, Terms, ToCoq};
use crate::base::{Num, Var};
use crate::miniml::{
    BigSecd, Claim, Closure, Config, Env, Expr, Instr, Level, Machine, Memory, Named, Nameless,
    Operator, Secd, Slot, Source, Stack, Value,
};

pub(super) fn arguments<'a>(claim: &'a Claim, terms: &mut Terms<'a>) -> Option<Vec<String>> {
    let config = |it: &'a Config<Secd>| -> Vec<&dyn ToCoq> { vec![&it.code, &it.env, &it.stack] };
    let from = |it: &'a Memory<BigSecd>, run: &'a dyn ToCoq| -> Vec<&dyn ToCoq> {
        vec![&it.env, &it.stack, run]
    };
    let to = |it: &'a Memory<BigSecd>| -> Vec<&dyn ToCoq> { vec![&it.env, &it.stack] };
    match claim {
        Claim::Eval(it) => terms.all(&[&it.env, &it.expression, &it.value]),
        Claim::EvalNameless(it) => terms.all(&[&it.env, &it.expression, &it.value]),
        Claim::Diverges(it) => terms.all(&[&it.env, &it.expression]),
        Claim::DivergesNameless(it) => terms.all(&[&it.env, &it.expression]),
        Claim::Transition(it) => terms.all(&[config(&it.from), config(&it.to)].concat()),
        Claim::Transitions(it) => terms.all(&[config(&it.from), config(&it.to)].concat()),
        Claim::RunsForever(it) => terms.all(&config(&it.from)),
        Claim::RunsCode(it) => terms.all(&[from(&it.from, &it.code), to(&it.to)].concat()),
        Claim::RunsInstr(it) => terms.all(&[from(&it.from, &it.instruction), to(&it.to)].concat()),
        Claim::CodeDiverges(it) => terms.all(&from(&it.from, &it.code)),
        Claim::InstrDiverges(it) => terms.all(&from(&it.from, &it.instruction)),
        Claim::Indexes(it) => terms.all(&[&it.context, &it.expression, &it.result]),
        Claim::Compiles(it) => terms.all(&[&it.expression, &it.code]),
        Claim::CompilesBig(it) => terms.all(&[&it.expression, &it.code]),
        Claim::ValueIndexes(it) => terms.all(&[&it.from, &it.to]),
        Claim::ValueCompiles(it) => terms.all(&[&it.from, &it.to]),
        Claim::ValueCompilesBig(it) => terms.all(&[&it.from, &it.to]),
        Claim::EnvIndexes(it) => terms.all(&[&it.from, &it.to]),
        Claim::EnvCompiles(it) => terms.all(&[&it.from, &it.to]),
        Claim::EnvCompilesBig(it) => terms.all(&[&it.from, &it.to]),
        Claim::Sleeps(_) | Claim::CodeSleeps(_) | Claim::InstrSleeps(_) => None,
        Claim::Recurrent(_) | Claim::RecurrentNameless(_) => None,
        Claim::RecurrentSecd(_) | Claim::RecurrentBig(_) => None,
    }
}

/// The levels' constructors differ by a letter in front, and by whether they take names.
pub(in crate::coq) trait CoqLevel:
    Level<Name: Name, Body: ToCoq, Number = Num>
{
    const PREFIX: &'static str;
    const ENVIRONMENT: [&'static str; 2] = ["nil", "cons"];
}

impl CoqLevel for Named {
    const PREFIX: &'static str = "";
    const ENVIRONMENT: [&'static str; 2] = ["EnvNil", "EnvCons"];
}

impl CoqLevel for Nameless {
    const PREFIX: &'static str = "D";
}

impl CoqLevel for Secd {
    const PREFIX: &'static str = "M";
}

impl CoqLevel for BigSecd {
    const PREFIX: &'static str = "M";
}

pub(in crate::coq) trait Name {
    fn written(&self) -> Option<&dyn ToCoq>;
}

impl Name for Var {
    fn written(&self) -> Option<&dyn ToCoq> {
        Some(self)
    }
}

impl Name for () {
    fn written(&self) -> Option<&dyn ToCoq> {
        None
    }
}

/// A level's constructor, applied to any names and then to the other parts.
fn binding<'a, L: CoqLevel>(
    terms: &mut Terms<'a>,
    constructor: &str,
    names: impl IntoIterator<Item = &'a L::Name>,
    parts: &[&'a dyn ToCoq],
) -> Option<String> {
    let names = names.into_iter().filter_map(Name::written);
    let arguments: Vec<_> = names.chain(parts.iter().copied()).collect();
    terms.apply(&format!("{}{constructor}", L::PREFIX), &arguments)
}

impl ToCoq for Operator {
    fn to_coq<'a>(&'a self, _: &mut Terms<'a>) -> Option<String> {
        let (initial, rest) = self.name().split_at(1);
        Some(format!("Op{}{rest}", initial.to_uppercase()))
    }
}

impl<L: CoqLevel + Source<Reference: ToCoq>> ToCoq for Expr<L> {
    fn to_coq<'a>(&'a self, terms: &mut Terms<'a>) -> Option<String> {
        match self {
            Expr::Num(n) => binding::<L>(terms, "Num", [], &[n]),
            Expr::Bool(truth) => binding::<L>(terms, "Bool", [], &[truth]),
            Expr::Var(x) => binding::<L>(terms, "Var", [], &[x]),
            Expr::Op(op, e1, e2) => binding::<L>(terms, "Op", [], &[e1, op, e2]),
            Expr::If(e1, e2, e3) => binding::<L>(terms, "If", [], &[e1, e2, e3]),
            Expr::Let(x, e1, e2) => binding::<L>(terms, "Let", [x], &[e1, e2]),
            Expr::Fun(x, e) => binding::<L>(terms, "Fun", [x], &[e]),
            Expr::Mu(f, x, e) => binding::<L>(terms, "Mu", [f, x], &[e]),
            Expr::App(e1, e2) => binding::<L>(terms, "App", [], &[e1, e2]),
        }
    }
}

impl<L: CoqLevel> ToCoq for Value<L> {
    fn to_coq<'a>(&'a self, terms: &mut Terms<'a>) -> Option<String> {
        let constant = match self {
            Value::Num(n) => terms.apply("KNum", &[n])?,
            Value::Bool(truth) => terms.apply("KBool", &[truth])?,
            Value::Closure(closure) => return closure.to_coq(terms),
        };
        Some(terms.applied(&format!("{}Constant", L::PREFIX), &[constant]))
    }
}

impl<L: CoqLevel> ToCoq for Closure<L> {
    fn to_coq<'a>(&'a self, terms: &mut Terms<'a>) -> Option<String> {
        let constructor = if self.itself.is_some() { "ClosRec" } else { "Clos" };
        let names = self.itself.iter().chain([&self.parameter]);
        binding::<L>(terms, constructor, names, &[&self.body, &self.env])
    }
}

impl<L: CoqLevel> ToCoq for Env<L> {
    fn to_coq<'a>(&'a self, terms: &mut Terms<'a>) -> Option<String> {
        let [empty, extended] = L::ENVIRONMENT;
        terms.list(self, empty, |terms, entry| {
            let parts = entry.name.written().into_iter().chain([&entry.value as &dyn ToCoq]);
            Some((extended, terms.all(&parts.collect::<Vec<_>>())?))
        })
    }
}

impl<M: CoqLevel + Machine> ToCoq for Stack<M> {
    fn to_coq<'a>(&'a self, terms: &mut Terms<'a>) -> Option<String> {
        terms.list(self, "StackNil", |terms, slot| match slot {
            Slot::Value(value) => Some(("StackValue", terms.all(&[value])?)),
            Slot::Frame(code, env) => Some(("StackFrame", terms.all(&[code, env])?)),
        })
    }
}

impl Listed for Instr {}

impl ToCoq for Instr {
    fn to_coq<'a>(&'a self, terms: &mut Terms<'a>) -> Option<String> {
        match self {
            Instr::Const(n) => terms.apply("IConst", &[n]),
            Instr::Bool(truth) => terms.apply("IConstb", &[truth]),
            Instr::Op(op) => terms.apply("IOp", &[op]),
            Instr::Acc(i) => terms.apply("IAcc", &[i]),
            Instr::Let => terms.apply("ILet", &[]),
            Instr::EndLet => terms.apply("IEndLet", &[]),
            Instr::Sel(c1, c2) => terms.apply("ISel", &[c1, c2]),
            Instr::Join => terms.apply("IJoin", &[]),
            Instr::Clos(c) => terms.apply("IClos", &[c]),
            Instr::ClosRec(c) => terms.apply("IClosRec", &[c]),
            Instr::App => terms.apply("IApp", &[]),
            Instr::Ret => terms.apply("IRet", &[]),
        }
    }
}
