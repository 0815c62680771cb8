//! AM's transitions as a judgment.

use std::hash::{Hash, Hasher};

use crate::base::{List, Num, Numbers, Op, State, notation};
use crate::kernel::Place::Conclusion;
use crate::kernel::recurrent::{Snapshot, check_membership};
use crate::kernel::{Configuration, Fault, Judgment, Place, Premises, Step, rules, wrong_form};
use crate::while_lang::syntax::am::{Code, Instr, Value};

/// The machine at one moment. It has terminated when no code is left.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Config {
    /// What is left to run.
    pub code: Code,
    /// The stack, top first.
    pub stack: List<Value>,
    /// The variables.
    pub state: State,
}
notation!(Config { "(" code ", " stack ", " state } ")");

impl Hash for Config {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (self.code.0.len(), &self.stack, &self.state).hash(hasher);
    }
}

impl Configuration for Config {
    const STEPS: &'static str = "am_steps";
    const FOREVER: &'static str = "aminf";

    fn check_recurrent(&self, premises: Premises<'_>, numbers: Numbers) -> Result<(), Fault> {
        self.with_snapshot(|start| check_membership(premises, numbers, &self.code, start))
    }
}

impl Config {
    /// A recurrent set of AM knows nothing of the stack that the code starts with.
    pub(crate) fn with_snapshot<T>(&self, work: impl FnOnce(Snapshot<'_>) -> T) -> T {
        work(Snapshot { point: 0, stack: &List::new(), state: &self.state })
    }
}

rules! {
    /// The rules of one transition, `Step<Config>`.
    pub enum TransitionRule {
        push_am, true_am, false_am, add_am, sub_am, mult_am, div_am, mod_am, eq_am, le_am,
        and_am, neg_am, fetch_am, store_am, noop_am, branch_tt_am, branch_ff_am, loop_am,
    }
}

impl Judgment for Step<Config> {
    const NAME: &'static str = "am";
    type Rule = TransitionRule;

    fn check(
        &self,
        rule: TransitionRule,
        premises: Premises<'_>,
        numbers: Numbers,
    ) -> Result<(), Fault> {
        use TransitionRule::*;
        premises.none()?;
        let Config { code, stack, state } = &self.from;
        let (instruction, rest) =
            code.0.split().ok_or_else(|| wrong_form("an instruction", "no code"))?;
        let leads_to = |code: Code, stack: &List<Value>, state: &State| {
            Conclusion.expects("the code", &self.to.code.0, &code.0)?;
            Conclusion.expects("the stack", &self.to.stack, stack)?;
            Conclusion.expects("the state", &self.to.state, state)
        };
        let pushes =
            |value, below: &List<Value>| leads_to(Code(rest.clone()), &below.pushed(value), state);
        let compares = |holds: fn(&Num, &Num) -> bool| {
            let (z1, z2, below) = two(stack, number)?;
            pushes(Value::Bool(holds(z1, z2)), below)
        };
        let branches = |expected: bool, chosen: &Code| {
            let (found, below) = truth(stack)?;
            let [found, expected] = [found, expected].map(Value::Bool);
            Place::Rule.expects("a stack that starts with", &found, &expected)?;
            leads_to(chosen.then(rest), below, state)
        };
        match (rule, instruction) {
            (push_am, Instr::Push(n)) => pushes(Value::Num(n.clone()), stack),
            (true_am, Instr::Bool(t @ true)) | (false_am, Instr::Bool(t @ false)) => {
                pushes(Value::Bool(*t), stack)
            }
            (add_am, Instr::Op(op @ Op::Add))
            | (sub_am, Instr::Op(op @ Op::Sub))
            | (mult_am, Instr::Op(op @ Op::Mul))
            | (div_am, Instr::Op(op @ Op::Div))
            | (mod_am, Instr::Op(op @ Op::Mod)) => {
                let (z1, z2, below) = two(stack, number)?;
                let z = numbers.apply(*op, z1, z2);
                let z = z.ok_or_else(|| Place::SideCondition.fault("a divisor other than 0", 0))?;
                pushes(Value::Num(z), below)
            }
            (eq_am, Instr::Eq) => compares(Num::eq),
            (le_am, Instr::Le) => compares(Num::le),
            (and_am, Instr::And) => {
                two(stack, truth).and_then(|(t1, t2, below)| pushes(Value::Bool(t1 && t2), below))
            }
            (neg_am, Instr::Neg) => {
                truth(stack).and_then(|(t, below)| pushes(Value::Bool(!t), below))
            }
            (fetch_am, Instr::Fetch(x)) => pushes(Value::Num(state.get(*x).clone()), stack),
            (store_am, Instr::Store(x)) => {
                let (z, below) = number(stack)?;
                leads_to(Code(rest.clone()), below, &state.with(*x, z.clone()))
            }
            (noop_am, Instr::Noop) => leads_to(Code(rest.clone()), stack, state),
            (branch_tt_am, Instr::Branch(c1, _)) => branches(true, c1),
            (branch_ff_am, Instr::Branch(_, c2)) => branches(false, c2),
            (loop_am, Instr::Loop(c1, c2)) => leads_to(unfolded(c1, c2, rest), stack, state),
            _ => {
                Err(Place::Rule.fault("code that starts with the rule's instruction", instruction))
            }
        }
    }
}

/// The value on top of a stack, and the stack below it.
type Top<'a, T> = Result<(T, &'a List<Value>), Fault>;

fn number(stack: &List<Value>) -> Top<'_, &Num> {
    match stack.split() {
        Some((Value::Num(z), below)) => Ok((z, below)),
        _ => Err(Place::Rule.fault("a number on the stack", stack)),
    }
}

fn truth(stack: &List<Value>) -> Top<'_, bool> {
    match stack.split() {
        Some((Value::Bool(t), below)) => Ok((*t, below)),
        _ => Err(Place::Rule.fault("a truth value on the stack", stack)),
    }
}

fn two<'a, T>(
    stack: &'a List<Value>,
    top: fn(&'a List<Value>) -> Top<'a, T>,
) -> Result<(T, T, &'a List<Value>), Fault> {
    let (first, rest) = top(stack)?;
    top(rest).map(|(second, below)| (first, second, below))
}

impl Code {
    /// This code, and then `rest`.
    pub(crate) fn then(&self, rest: &List<Instr>) -> Code {
        Code(self.0.followed_by(rest))
    }
}

/// What `LOOP(test, body) : rest` becomes.
pub(crate) fn unfolded(test: &Code, body: &Code, rest: &List<Instr>) -> Code {
    let again = List::new().pushed(Instr::Loop(test.clone(), body.clone()));
    test.then(&rest.pushed(Instr::Branch(body.then(&again), Code::from_iter([Instr::Noop]))))
}
