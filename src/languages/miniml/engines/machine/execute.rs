//! What the two runners share: executing one instruction, and reading the result. The kernel has
//! its own account of each instruction.

use crate::base::{Meter, Outcome, quoted};
use crate::miniml::InstrRule::*;
use crate::miniml::engines::halt::Halt;
use crate::miniml::semantics::machine::{Control, Effect};
use crate::miniml::{Instr, InstrRule, Machine, Memory, Slot, Value};

pub(crate) fn execute<M: Machine>(
    instruction: &Instr,
    before: &Memory<M>,
    meter: &mut Meter,
) -> Result<(InstrRule, Effect<M>), Halt> {
    meter.tick()?;
    meter.depth_for(before.stack.len())?;
    let Memory { env, stack } = before;
    let stuck = || {
        Halt::Stuck(format!("{} does not apply to this stack and environment", quoted(instruction)))
    };
    let to =
        |rule, env, stack, control| Ok((rule, Effect { memory: Memory { env, stack }, control }));
    let pushes = |rule, value| to(rule, env.clone(), stack.with(value), Control::Next);
    let top = stack.top();
    let second = top.and_then(|(_, below)| below.split());
    match (instruction, top, second) {
        (Instr::Const(n), ..) => pushes(I_Const, Value::Num(n.clone())),
        (Instr::Bool(truth), ..) => pushes(I_Bool, Value::Bool(*truth)),
        (Instr::Acc(index), ..) => {
            pushes(I_Acc, env.iter().nth(*index).ok_or_else(stuck)?.value.clone())
        }
        (Instr::Clos(body), ..) => pushes(I_Clos, Value::closure(None, (), body, env)),
        (Instr::ClosRec(body), ..) => pushes(I_ClosRec, Value::closure(Some(()), (), body, env)),
        (
            Instr::Op(operator),
            Some((Value::Num(n2), _)),
            Some((Slot::Value(Value::Num(n1)), rest)),
        ) => to(I_Op, env.clone(), rest.with(operator.apply(n1, n2, meter)?), Control::Next),
        (Instr::Let, Some((value, rest)), _) => {
            to(I_Let, env.bind((), value.clone()), rest.clone(), Control::Next)
        }
        (Instr::EndLet, ..) => {
            to(I_EndLet, env.split().ok_or_else(stuck)?.1.clone(), stack.clone(), Control::Next)
        }
        (Instr::Sel(yes, no), Some((Value::Bool(truth), rest)), _) => {
            let (rule, branch) = if *truth { (I_SelTrue, yes) } else { (I_SelFalse, no) };
            to(rule, env.clone(), rest.clone(), Control::Branch(branch.clone()))
        }
        (Instr::App, Some((argument, _)), Some((Slot::Value(Value::Closure(closure)), rest))) => {
            let call = closure.call(argument.clone());
            let rule = if closure.itself.is_some() { I_AppRec } else { I_App };
            to(rule, call.env, rest.clone(), Control::Call(call.body))
        }
        (Instr::Join, Some((value, _)), Some((Slot::Frame(code, saved), rest)))
            if M::HAS_FRAMES && saved.is_empty() =>
        {
            to(I_Join, env.clone(), rest.with(value.clone()), Control::Resume(code.clone()))
        }
        (Instr::Ret, Some((value, _)), Some((Slot::Frame(code, saved), rest))) if M::HAS_FRAMES => {
            to(I_Ret, saved.clone(), rest.with(value.clone()), Control::Resume(code.clone()))
        }
        _ => Err(stuck()),
    }
}

/// A whole program has terminated only if its code ends with exactly one value on the stack.
pub(crate) fn result<M: Machine>(outcome: &Outcome<Memory<M>>) -> Outcome<Value<M>> {
    outcome.and_then(|Memory { stack, .. }| match stack.top() {
        Some((value, rest)) if rest.is_empty() => Outcome::Terminates(value.clone()),
        _ => Outcome::Stuck(format!(
            "the code ends with {} entries on the stack, not with one value",
            stack.len()
        )),
    })
}
