//! Running the big-step machine, and deriving its judgments, without recursion.

use super::execute::execute;
use crate::base::{Meter, Outcome, Stop};
use crate::kernel::{Builder, Derivation, End, Evidence, Interpreter, NodeId, Rule};
use crate::miniml::engines::halt::Halt;
use crate::miniml::engines::search::CallSet;
use crate::miniml::engines::watch::Watch;
use crate::miniml::semantics::Activation;
use crate::miniml::semantics::machine::{Control, Effect};
use crate::miniml::{
    BigSecd, Claim, Code, CodeDiverges, CodeDivergesRule, Config, Env, Instr, InstrDiverges,
    InstrDivergesRule, InstrRule, Memory, RunsCode, RunsCodeRule, RunsInstr,
};

pub(crate) struct BigMachine;

type Ending = End<Memory<BigSecd>, Config<BigSecd>, CallSet<BigSecd>>;

fn run(
    start: &Config<BigSecd>,
    watch: &mut Watch<BigSecd>,
    meter: &mut Meter,
) -> Result<Ending, Halt> {
    let (mut code, mut memory) = (start.code.clone(), start.memory());
    // The code after each branch and call that is running, and for a call, the caller's
    // environment.
    let mut waiting: Vec<(Code, Option<Env<BigSecd>>)> = Vec::new();
    loop {
        let Some((instruction, rest)) = code.split() else {
            let Some((next, caller)) = waiting.pop() else {
                return Ok(End::Settled(Outcome::Terminates(memory)));
            };
            if caller.is_some() && memory.stack.top().is_none() {
                return Err(Halt::Stuck("a call ends with no result on the stack".to_owned()));
            }
            (code, memory.env) = (next, caller.unwrap_or(memory.env));
            watch.unwind(waiting.len() + 1);
            continue;
        };
        meter.depth_for(waiting.len())?;
        let (_, Effect { memory: after, control }) = execute(instruction, &memory, meter)?;
        let caller = std::mem::replace(&mut memory, after).env;
        code = match control {
            Control::Next | Control::Resume(_) => rest.clone(),
            Control::Branch(branch) => {
                waiting.push((rest.clone(), None));
                branch
            }
            Control::Call(body) => {
                waiting.push((rest.clone(), Some(caller)));
                let call = Activation { body: body.clone(), env: memory.env.clone() };
                watch.call(&call, waiting.len() + 1, meter);
                if let Some(evidence) = watch.search_if_due(meter, Config::of_call) {
                    return Ok(End::Loops(evidence));
                }
                body
            }
        };
    }
}

/// A rule instance whose last premise is still being derived.
enum Waiting {
    /// Code, with the derivation of its first instruction once there is one.
    Code(Memory<BigSecd>, Code, Option<NodeId>),
    Instr(Memory<BigSecd>, Instr, InstrRule),
}

impl Interpreter for BigMachine {
    type Config = Config<BigSecd>;
    type Result = Memory<BigSecd>;
    type Claim = Claim;
    type Set = CallSet<BigSecd>;

    fn explore(start: &Config<BigSecd>, meter: &mut Meter) -> Ending {
        let mut watch = Watch::new(&start.activation(), meter);
        run(start, &mut watch, meter)
            .unwrap_or_else(|halt| watch.halted(halt, meter, Config::of_call))
    }

    fn produce(
        start: &Config<BigSecd>,
        evidence: Option<&Evidence<Config<BigSecd>, CallSet<BigSecd>>>,
        meter: &mut Meter,
    ) -> Result<Derivation<Claim>, Stop> {
        let (mut nodes, mut waiting) = (Builder::new(), Vec::new());
        let (mut code, mut memory) = (start.code.clone(), start.memory());
        let set = evidence.and_then(Evidence::set);
        loop {
            meter.room_for(nodes.len() + waiting.len())?;
            let is_entry = !matches!(waiting.last(), Some(Waiting::Code(..)));
            if let Some(set) = set.filter(|set| is_entry && set.holds(&code, &memory.env)) {
                let premise = nodes.add_recurrent(&set.set, set.calls.clone());
                let claim = CodeDiverges { from: memory, code };
                let leaf = nodes.add(CodeDivergesRule::Cinf_Recurrent, claim, &[premise]);
                return Ok(conclude_divergence(nodes, waiting, leaf));
            }
            let Some((instruction, rest)) = code.split() else {
                match conclude_code(&mut nodes, &mut waiting, &mut memory) {
                    Ok(root) => return Ok(nodes.finish(root)),
                    Err(next) => code = next,
                }
                continue;
            };
            let (rule, Effect { memory: to, control }) = execute(instruction, &memory, meter)?;
            let (from, instruction) =
                (std::mem::replace(&mut memory, to.clone()), instruction.clone());
            code = match control {
                Control::Next | Control::Resume(_) => {
                    let claim = RunsInstr { from: from.clone(), instruction, to };
                    let first = nodes.add_named(rule.name(), claim.into(), &[]);
                    waiting.push(Waiting::Code(from, code.clone(), Some(first)));
                    rest.clone()
                }
                Control::Branch(inner) | Control::Call(inner) => {
                    waiting.extend([
                        Waiting::Code(from.clone(), code.clone(), None),
                        Waiting::Instr(from, instruction, rule),
                    ]);
                    inner
                }
            };
        }
    }
}

/// At the end of some code, concludes it and the instruction that it was inside. Gives the
/// root, or else the code to go on with.
fn conclude_code(
    nodes: &mut Builder<Claim>,
    waiting: &mut Vec<Waiting>,
    to: &mut Memory<BigSecd>,
) -> Result<NodeId, Code> {
    let claim = RunsCode { from: to.clone(), code: Code::new(), to: to.clone() };
    let mut node = nodes.add(RunsCodeRule::C_Nil, claim, &[]);
    while let Some(step) = waiting.pop() {
        match step {
            Waiting::Code(from, code, Some(first)) => {
                let claim = RunsCode { from, code, to: to.clone() };
                node = nodes.add(RunsCodeRule::C_Cons, claim, &[first, node]);
            }
            Waiting::Instr(from, instruction, rule) => {
                if instruction == Instr::App {
                    to.env = from.env.clone();
                }
                let claim = RunsInstr { from, instruction, to: to.clone() };
                node = nodes.add_named(rule.name(), claim.into(), &[node]);
            }
            Waiting::Code(from, code, None) => {
                let rest = code.iter_tails().nth(1).cloned().unwrap_or_default();
                waiting.push(Waiting::Code(from, code, Some(node)));
                return Err(rest);
            }
        }
    }
    Ok(node)
}

fn conclude_divergence(
    mut nodes: Builder<Claim>,
    waiting: Vec<Waiting>,
    innermost: NodeId,
) -> Derivation<Claim> {
    let root = waiting.into_iter().rev().fold(innermost, |diverging, step| match step {
        Waiting::Code(from, code, None) => {
            nodes.add(CodeDivergesRule::Cinf_Head, CodeDiverges { from, code }, &[diverging])
        }
        Waiting::Code(from, code, Some(first)) => {
            nodes.add(CodeDivergesRule::Cinf_Tail, CodeDiverges { from, code }, &[first, diverging])
        }
        Waiting::Instr(from, instruction, finite) => {
            nodes.add(diverging_rule(finite), InstrDiverges { from, instruction }, &[diverging])
        }
    });
    nodes.finish(root)
}

pub(super) fn diverging_rule(finite: InstrRule) -> InstrDivergesRule {
    let mut rules = InstrDivergesRule::ALL.iter().copied();
    rules.find(|rule| rule.finite() == finite).unwrap_or(InstrDivergesRule::Iinf_App)
}
