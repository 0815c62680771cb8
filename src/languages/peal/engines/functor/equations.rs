//! Phrases as natural transformations: `⟦p⟧ S : ⟦π⟧*S → ⟦θ⟧S`, for each `π ⊢ p : θ`.
//!
//! In the comments, `⟦p⟧` with no arguments is `⟦p⟧ S η`, and `f⊥` is `f` extended to keep ⊥.

use super::coercions::coerce;
use super::domains::{Fuel, Lifted, Meaning, Transition, Undefined};
use super::functors::Environment;
use super::shapes::{Component, Ending, Entry, Expansion, Shape};
use super::typed::Typed;
use crate::base::{Stop, Var, quoted};
use crate::peal::{Connective, DataType, Datum, Form, Operator};

/// `⟦p⟧ S η`, from the meanings of the premises.
pub(crate) fn equation(p: &Typed, shape: &Shape, env: &Environment) -> Meaning {
    let part = |position| p.part(position).meaning(shape, env);
    match *p.form() {
        // ⟦p⟧θ' = ⟦θ ≤ θ'⟧ S ⟦p⟧θ
        _ if p.is_subsumption() => coerce(&p.part(1), part(0)),

        // ⟦ι⟧ = η ι
        Form::Identifier(name) => env.get(name, &p.typing().of),
        // ⟦λι : θ. p⟧ S' (ε, z) = ⟦p⟧ S' [⟦π⟧*ε η | ι : z]
        Form::Lambda(name, _) => {
            let (body, env) = (p.part(0), env.clone());
            Meaning::procedure(move |expansion, z| {
                body.meaning(&expansion.to, &env.expanded(expansion).with(name, z))
            })
        }
        // ⟦p q⟧ = ⟦p⟧ S (id, ⟦q⟧)
        Form::Apply => part(0).apply(Expansion::identity(shape), part(1)),
        Form::Pair => Meaning::pair(part(0), part(1)),
        Form::First => part(0).first(),
        Form::Second => part(0).second(),
        Form::Let(name) | Form::Letrec(name, _) => {
            p.part(1).meaning(shape, &with_definition(name, p, shape, env))
        }

        Form::Constant(ref datum) => {
            let datum = datum.clone();
            Meaning::expression(move |_, _| Ok(datum.clone()))
        }
        Form::Minus => {
            let e = part(0);
            Meaning::expression(move |state, fuel| Ok(e.value(state, fuel)?.negated()?))
        }
        Form::Not => {
            let b = part(0);
            Meaning::expression(move |state, fuel| Ok(Datum::Bool(!holds(&b, state, fuel)?)))
        }
        Form::Binary(operator) => binary(operator, part(0), part(1), p.clone()),

        Form::Skip => skip(),
        // ⟦a := e⟧ σ = (λx. ⟦a⟧ x σ)⊥ (⟦e⟧ σ)
        Form::Assign => {
            let (a, e) = (part(0), part(1));
            Meaning::command(move |state, fuel| {
                Ok(Transition::As(a.accept(e.value(&state, fuel)?), state))
            })
        }
        Form::Seq => then(part(0), part(1)),
        Form::If => cond(part(0), part(1), part(2)),
        // ⟦while b do c⟧ = fix (λw. cond ⟦b⟧ (⟦c⟧; w) skip)
        Form::While => {
            let (b, c) = (part(0), part(1));
            p.fix(move |w| cond(b.clone(), then(c.clone(), w), skip()))
        }
        // ⟦loop c⟧ = fix (λk. ⟦c⟧; k)
        Form::Loop => {
            let c = part(0);
            p.fix(move |k| then(c.clone(), k))
        }
        // ⟦newvar ι δ in c⟧ σ = head⊥ (⟦c⟧ (S + ⟨Aδ⟩) η̂ (σ + ⟨0⟩))
        Form::Newvar(name, data) => {
            let (inner, env) = with_variable(name, data, shape, env);
            block(p.part(0).meaning(&inner, &env), Some(data.initial()))
        }
        // ⟦escape ι in c⟧ σ = head⊥ (⟦c⟧ (S + ⟨1⟩) [⟦π⟧*ε η | ι : λσ'. ⟨|S|, σ'⟩] (σ + ⟨•⟩))
        Form::Escape(name) => {
            let (expansion, exit) = (Expansion::adding(shape, Component::Exit), Some(shape.len()));
            let k = Meaning::command(move |state, _| Ok(Transition::Ends(Ending { state, exit })));
            block(p.part(0).meaning(&expansion.to, &env.expanded(&expansion).with(name, k)), None)
        }
    }
}

/// The environment of the body of `let ι be p in …`, which is `[η | ι : ⟦p⟧]`, or of a `letrec`,
/// which is `[η | ι : fix (λz. ⟦p⟧ S [η | ι : z])]`.
pub(super) fn with_definition(
    name: Var,
    binder: &Typed,
    shape: &Shape,
    env: &Environment,
) -> Environment {
    let p = binder.part(0);
    if let Form::Letrec(..) = binder.form() {
        let (shape, outer) = (shape.clone(), env.clone());
        env.with(name, binder.fix(move |z| p.meaning(&shape, &outer.with(name, z))))
    } else {
        env.with(name, p.meaning(shape, env))
    }
}

/// `S + ⟨Aδ⟩`, and `η̂ = [⟦π⟧*(S ≤ S + ⟨Aδ⟩) η | ι : ⟨a, e⟩]`.
pub(crate) fn with_variable(
    name: Var,
    data: DataType,
    shape: &Shape,
    env: &Environment,
) -> (Shape, Environment) {
    // a = λx. λσ'. ι↑ (head σ' + ⟨x⟩)
    let a = Meaning::acceptor(|x| {
        Meaning::command(move |mut state, _| {
            state.pop();
            state.push(Some(x.clone()));
            Ok(Transition::to(state))
        })
    });
    // e = λσ'. ι↑ (last σ')
    let e =
        Meaning::expression(|state, _| Ok(state.last().cloned().flatten().ok_or(Stop::NoRule)?));
    let expansion = Expansion::adding(shape, Component::Variable(data));
    let env = env.expanded(&expansion).with(name, Meaning::pair(a, e));
    (expansion.to, env)
}

/// `λσ. head⊥ (c (σ + ⟨initial⟩))`. To leave by the exit that `head` removes is to end as usual.
fn block(c: Meaning, initial: Entry) -> Meaning {
    Meaning::command(move |mut state, fuel| {
        state.push(initial.clone());
        let Ending { mut state, exit } = c.run(state, fuel)?;
        state.pop();
        Ok(Transition::Ends(Ending { exit: exit.filter(|exit| *exit < state.len()), state }))
    })
}

fn skip() -> Meaning {
    Meaning::command(|state, _| Ok(Transition::to(state)))
}

/// `c; c'`, which is `c'⊥ ∘ c` except where `c` leaves by an exit.
pub(crate) fn then(first: Meaning, second: Meaning) -> Meaning {
    Meaning::command(move |state, fuel| {
        Ok(match first.run(state, fuel)? {
            Ending { state, exit: None } => Transition::As(second.clone(), state),
            left => Transition::Ends(left),
        })
    })
}

fn cond(b: Meaning, yes: Meaning, no: Meaning) -> Meaning {
    Meaning::command(move |state, fuel| {
        let chosen = if holds(&b, &state, fuel)? { &yes } else { &no };
        Ok(Transition::As(chosen.clone(), state))
    })
}

fn holds(b: &Meaning, state: &[Entry], fuel: &mut Fuel) -> Lifted<bool> {
    Ok(b.value(state, fuel)? == Datum::Bool(true))
}

/// `⟦e op e'⟧ σ = ⟦e⟧ σ op ⟦e'⟧ σ`, from left to right.
fn binary(operator: Operator, left: Meaning, right: Meaning, whole: Typed) -> Meaning {
    Meaning::expression(move |state, fuel| {
        let x = left.value(state, fuel)?;
        let is_true = x == Datum::Bool(true);
        Ok(Datum::Bool(match operator {
            Operator::Connective(Connective::And) => is_true && holds(&right, state, fuel)?,
            Operator::Connective(Connective::Or) => is_true || holds(&right, state, fuel)?,
            Operator::Connective(Connective::Implies) => !is_true || holds(&right, state, fuel)?,
            Operator::Connective(Connective::Iff) => is_true == holds(&right, state, fuel)?,
            Operator::Relation(relation) => relation.holds(&x, &right.value(state, fuel)?)?,
            Operator::Arithmetic(arithmetic) => {
                let y = right.value(state, fuel)?;
                return arithmetic.apply(&x, &y, &mut fuel.meter).map_err(|stop| match stop {
                    Stop::DivisionByZero => {
                        Undefined::Stuck(format!("{stop} in {}", quoted(&whole.typing().phrase)))
                    }
                    _ => stop.into(),
                });
            }
        }))
    })
}
