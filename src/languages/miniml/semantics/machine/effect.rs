//! What each instruction does, as the rules of both machines say.

use super::config_terms::StackSyntax;
use super::{Memory, Slot};
use crate::base::{Budget, Meter, Numbers};
use crate::kernel::{Fault, Place, rules, wrong_form};
use crate::miniml::semantics::value::Value;
use crate::miniml::syntax::{Code, Instr, Machine};

rules! {
    /// The rules of one transition, `Step<Config<Secd>>`.
    pub enum InstrRule {
        I_Const, I_Bool, I_Op, I_Acc, I_Let, I_EndLet, I_Clos, I_ClosRec,
        I_SelTrue, I_SelFalse, I_App, I_AppRec, I_Join, I_Ret,
    }
}

/// The memory that an instruction leaves, and where control goes.
pub(crate) struct Effect<M: Machine> {
    pub(crate) memory: Memory<M>,
    pub(crate) control: Control,
}

pub(crate) enum Control {
    Next,
    /// Into this branch, and afterwards on to the next instruction.
    Branch(Code),
    /// Into this body, and afterwards on to the next instruction in the caller's environment.
    Call(Code),
    /// To the code of a frame that has been popped.
    Resume(Code),
}

/// What `rule` says that an instruction does, or why the rule does not apply.
pub(super) fn effect<M: StackSyntax>(
    rule: InstrRule,
    instruction: &Instr,
    before: &Memory<M>,
    numbers: Numbers,
) -> Result<Effect<M>, Fault> {
    use InstrRule::*;
    let Memory { env, stack } = before;
    let needs = |what: &str| Place::Rule.fault(format_args!("{what} on the stack"), stack);
    let one = || stack.top().ok_or_else(|| needs("a value"));
    let two = || {
        one().and_then(|(v2, below)| {
            below.top().map(|(v1, rest)| (v1, v2, rest)).ok_or_else(|| needs("two values"))
        })
    };
    let push = |value| (env.clone(), stack.with(value), Control::Next);
    let (env, stack, control) = match (rule, instruction) {
        (I_Const, Instr::Const(n)) => push(Value::Num(n.clone())),
        (I_Bool, Instr::Bool(truth)) => push(Value::Bool(*truth)),
        (I_Op, Instr::Op(operator)) => {
            let (Value::Num(n1), Value::Num(n2), rest) = two()? else {
                return Err(needs("two numbers"));
            };
            let result = operator.apply(n1, n2, &mut Meter::new(numbers, Budget::default()));
            let result = result
                .map_err(|stop| Place::SideCondition.fault("a result of the operator", stop))?;
            (env.clone(), rest.with(result), Control::Next)
        }
        (I_Acc, Instr::Acc(index)) => {
            let missing =
                || Place::SideCondition.fault(format_args!("an entry at index {index}"), env);
            push(env.iter().nth(*index).ok_or_else(missing)?.value.clone())
        }
        (I_Let, Instr::Let) => {
            one().map(|(value, rest)| (env.bind((), value.clone()), rest.clone(), Control::Next))?
        }
        (I_EndLet, Instr::EndLet) => {
            let (_, outer) =
                env.split().ok_or_else(|| Place::Rule.fault("an entry in the environment", env))?;
            (outer.clone(), stack.clone(), Control::Next)
        }
        (I_Clos, Instr::Clos(body)) => push(Value::closure(None, (), body, env)),
        (I_ClosRec, Instr::ClosRec(body)) => push(Value::closure(Some(()), (), body, env)),
        (I_SelTrue, Instr::Sel(branch, _)) | (I_SelFalse, Instr::Sel(_, branch)) => match one()? {
            (Value::Bool(truth), rest) if *truth == (rule == I_SelTrue) => {
                (env.clone(), rest.clone(), Control::Branch(branch.clone()))
            }
            _ => return Err(needs(if rule == I_SelTrue { "true" } else { "false" })),
        },
        (I_App | I_AppRec, Instr::App) => match two()? {
            (Value::Closure(closure), argument, rest)
                if closure.itself.is_some() == (rule == I_AppRec) =>
            {
                let call = closure.call(argument.clone());
                (call.env, rest.clone(), Control::Call(call.body))
            }
            _ if rule == I_AppRec => return Err(needs("a value and a recursive closure")),
            _ => return Err(needs("a value and a plain closure")),
        },
        (I_Join, Instr::Join) | (I_Ret, Instr::Ret) => {
            match one().map(|(value, below)| (value, below.split()))? {
                (value, Some((Slot::Frame(code, saved), rest)))
                    if rule == I_Ret || saved.is_empty() =>
                {
                    let env = if rule == I_Ret { saved } else { env };
                    (env.clone(), rest.with(value.clone()), Control::Resume(code.clone()))
                }
                _ => return Err(needs("a value and a frame")),
            }
        }
        _ => return Err(wrong_form("the rule's own instruction", instruction)),
    };
    Ok(Effect { memory: Memory { env, stack }, control })
}
