//! Running AM code, and producing its transition sequences.

use super::explorable::{Explorable, Focus, Move, ResolvedSet, Route};
use super::explorer::{Exploration, explore};
use crate::base::{Budget, List, Meter, Num, Numbers, Op, Outcome, State, Stop, quoted};
use crate::kernel::{Builder, Checked, Derivation, NodeId, Step, Underivable};
use crate::search::{PointKind, Stepper, derive_sequence, find_recurrent_set};
use crate::while_lang::Claim;
use crate::while_lang::am::TransitionRule::*;
use crate::while_lang::am::{Code, Config, Instr, TransitionRule, Value};
use crate::while_lang::semantics::am::{FlowGraph, unfolded};

impl Code {
    /// Runs with an empty stack, until the code is used up. What is then on the stack is ignored.
    pub fn run(&self, state: &State, numbers: Numbers, budget: Budget) -> Outcome<State> {
        self.explore(state, numbers, budget).outcomes.swap_remove(0)
    }

    /// Builds and checks the derivation of that run, whether it terminates or diverges.
    pub fn derive(
        &self,
        state: &State,
        numbers: Numbers,
        budget: Budget,
    ) -> Result<Checked<Claim>, Underivable> {
        self.explore(state, numbers, budget).derive_unless_stuck(0)
    }

    pub(crate) fn explore(&self, state: &State, numbers: Numbers, budget: Budget) -> Exploration {
        explore(Config::initial(self, state), numbers, budget)
    }
}

/// Makes one transition in place, if there is one, and gives its rule.
pub(crate) fn transition(
    config: &mut Config,
    meter: &mut Meter,
) -> Result<Option<TransitionRule>, Stop> {
    use Value::{Bool, Num};
    let Some((instruction, rest)) = config.code.0.split() else { return Ok(None) };
    meter.tick()?;
    meter.depth_for(config.stack.len())?;
    let (stack, mut code) = (&config.stack, Code(rest.clone()));
    let one = stack.split();
    let two = one.and_then(|(top, rest)| rest.split().map(|(second, below)| (top, second, below)));
    let (rule, stack) = match (instruction, one, two) {
        (Instr::Push(n), ..) => (push_am, stack.pushed(Num(n.clone()))),
        (Instr::Bool(t), ..) => (if *t { true_am } else { false_am }, stack.pushed(Bool(*t))),
        (Instr::Op(op), _, Some((Num(z1), Num(z2), below))) => {
            let rule = match op {
                Op::Add => add_am,
                Op::Sub => sub_am,
                Op::Mul => mult_am,
                Op::Div => div_am,
                Op::Mod => mod_am,
            };
            match meter.apply(*op, z1, z2) {
                Err(Stop::DivisionByZero) => return Ok(None),
                z => (rule, below.pushed(Num(z?))),
            }
        }
        (Instr::Eq, _, Some((Num(z1), Num(z2), below))) => (eq_am, below.pushed(Bool(z1 == z2))),
        (Instr::Le, _, Some((Num(z1), Num(z2), below))) => (le_am, below.pushed(Bool(z1 <= z2))),
        (Instr::And, _, Some((Bool(t1), Bool(t2), below))) => {
            (and_am, below.pushed(Bool(*t1 && *t2)))
        }
        (Instr::Neg, Some((Bool(t), below)), _) => (neg_am, below.pushed(Bool(!t))),
        (Instr::Fetch(x), ..) => (fetch_am, stack.pushed(Num(config.state.get(*x).clone()))),
        (Instr::Store(x), Some((Num(z), below)), _) => {
            config.state.set(*x, z.clone());
            (store_am, below.clone())
        }
        (Instr::Noop, ..) => (noop_am, stack.clone()),
        (Instr::Branch(c1, c2), Some((Bool(t), below)), _) => {
            code = if *t { c1 } else { c2 }.then(rest);
            (if *t { branch_tt_am } else { branch_ff_am }, below.clone())
        }
        (Instr::Loop(c1, c2), ..) => {
            meter.pay_for_cells(c2.0.len())?;
            code = unfolded(c1, c2, rest);
            (loop_am, stack.clone())
        }
        _ => return Ok(None),
    };
    (config.code, config.stack) = (code, stack);
    Ok(Some(rule))
}

impl Config {
    pub(crate) fn initial(code: &Code, state: &State) -> Config {
        Config { code: code.clone(), stack: List::new(), state: state.clone() }
    }

    fn outcome(&self) -> Outcome<State> {
        let Some((instruction, _)) = self.code.0.split() else {
            return Outcome::Terminates(self.state.clone());
        };
        let operands: Vec<_> = self.stack.iter().take(2).collect();
        Outcome::Stuck(match (instruction, &operands[..]) {
            (Instr::Op(_), [Value::Num(_), Value::Num(Num::ZERO)]) => {
                format!("division by zero at {}", quoted(instruction))
            }
            _ => format!("{} cannot run on the stack {}", quoted(instruction), quoted(&self.stack)),
        })
    }
}

impl Explorable for Config {
    type Focus = Config;

    fn step(&mut self, meter: &mut Meter) -> Result<Move<Config>, Stop> {
        Ok(transition(self, meter)?.map_or_else(|| Move::End(self.outcome()), |_| Move::Forced))
    }

    fn focus(&self) -> &Config {
        self
    }
}

impl Focus for Config {
    fn loop_head(&self) -> Option<usize> {
        match self.code.0.split()? {
            (Instr::Loop(test, body), _) => {
                Some(test.0.address().or(body.0.address()).unwrap_or(0))
            }
            _ => None,
        }
    }

    /// Growth of the stack is for a recurrent set to explain.
    fn repeats(&self, earlier: &Config) -> bool {
        self.state == earlier.state && self == earlier
    }

    fn search(&self, _: bool, numbers: Numbers, allowance: u64) -> Option<ResolvedSet> {
        let graph = FlowGraph::of(&self.code);
        let set = self.with_snapshot(|start| {
            find_recurrent_set(&graph, &|n| kind_of(&graph, n), start, numbers, allowance)
        })?;
        Some(ResolvedSet { set, choices: List::new() })
    }

    fn is_in_set(&self, found_at: &Config, resolved: &ResolvedSet) -> bool {
        self.code == found_at.code && self.with_snapshot(|start| resolved.set.contains(start))
    }

    fn produce(&self, route: &Route<Config>, meter: &mut Meter) -> Result<Derivation<Claim>, Stop> {
        derive_sequence(self, route.evidence.as_ref(), meter)
    }
}

impl Stepper for Config {
    type Claim = Claim;
    type Set = ResolvedSet;

    fn derive_step(
        &self,
        nodes: &mut Builder<Claim>,
        meter: &mut Meter,
    ) -> Result<Option<(NodeId, Config)>, Stop> {
        let mut to = self.clone();
        let rule = transition(&mut to, meter)?;
        Ok(rule.map(|rule| (nodes.add(rule, Step { from: self.clone(), to: to.clone() }, &[]), to)))
    }

    fn derive_recurrent(&self, resolved: &ResolvedSet, nodes: &mut Builder<Claim>) -> NodeId {
        nodes.add_recurrent(&resolved.set, self.code.clone())
    }

    fn same_control(&self, other: &Config) -> bool {
        self.loop_head() == other.loop_head()
    }

    fn is_covered(&self, other: &Config, resolved: &ResolvedSet) -> bool {
        self.is_in_set(other, resolved)
    }
}

/// Compiled code has an empty stack between statements, and not at a `BRANCH`.
fn kind_of(graph: &FlowGraph<'_>, point: usize) -> PointKind {
    let before = point.checked_sub(1).and_then(|before| graph.instructions.get(before));
    match (before, graph.instructions.get(point)) {
        (_, Some(Instr::Loop(..))) => PointKind::LoopHead,
        (Some(Instr::Store(_) | Instr::Noop), Some(_)) => PointKind::Fork,
        _ => PointKind::Plain,
    }
}
