//! Determinism, by its induction step.
//!
//! For steps of real derivations, the law sets up the rivals that a proof has to rule
//! out: the other branch, the loop that stops early or goes on, a changed result. Each has
//! true premises. Of all rivals under all rules, the kernel must accept just the real step.

use std::sync::Arc;

use crate::base::{Num, Outcome, State, Var};
use crate::imp::{Case, Claim, Com, Config, Engine, Exec, MachineConfig};
use crate::kernel::{Judgment, Statement, Step, System};
use crate::languages::interface::{Finding, Trial, accepting_rules, require, sample};

/// The runs that give rivals their premises are short, or the rival is left out.
const RIVAL_FUEL: u64 = 300;

pub(super) fn determinism(trial: &Trial<Case>) -> Finding {
    for engine in Engine::ALL {
        let derivation = trial.derivation(*engine)?;
        for (_, node) in sample(derivation.nodes(), 4 * derivation.size()) {
            let premises: Vec<Claim> =
                node.premises.iter().map(|p| derivation.node(*p).conclusion.clone()).collect();
            match node.conclusion {
                Claim::Exec(real) => {
                    unrivalled(trial, (real, node.rule), big_steps(trial, real, premises))?
                }
                Claim::Reduction(real) => {
                    unrivalled(trial, (real, node.rule), reductions(real, &premises))?
                }
                Claim::Transition(real) => unrivalled(trial, (real, node.rule), transitions(real))?,
                _ => {}
            }
        }
    }
    Ok(())
}

/// Conclusions, each with the premises that it might follow from.
type Rivals<J> = Vec<(J, Vec<Claim>)>;

fn unrivalled<J: Judgment + PartialEq>(
    trial: &Trial<Case>,
    real: (&J, &str),
    rivals: Rivals<J>,
) -> Finding {
    for (rival, premises) in &rivals {
        let premises: Vec<&dyn Statement> = premises.iter().map(Claim::statement).collect();
        for rule in accepting_rules(rival, &premises, trial.case.numbers) {
            let expected = format_args!("only {} by {}", real.0, real.1);
            let got = format_args!("also {rival} by {rule}");
            require((rival, rule) == real, "two steps apply", expected, got)?;
        }
    }
    Ok(())
}

fn nudged(state: &State) -> State {
    let var = state.iter().next().map_or_else(|| Var::new("X"), |(var, _)| var);
    state.with(var, state.get(var) + &Num::ONE)
}

fn big_steps(trial: &Trial<Case>, real: &Exec, premises: Vec<Claim>) -> Rivals<Exec> {
    let ending = |to: &State| Exec { to: to.clone(), ..real.clone() };
    let mut rivals = vec![
        (ending(&real.from), vec![]),
        (ending(&nudged(&real.to)), premises.clone()),
        (real.clone(), premises),
    ];
    let chains: Vec<Vec<&Arc<Com>>> = match &*real.command {
        Com::If(_, c1, c2) => vec![vec![c1], vec![c2]],
        Com::Seq(c1, c2) => vec![vec![c1], vec![c2], vec![c2, c1]],
        Com::While(_, body) => vec![vec![body], vec![body, &real.command]],
        Com::Skip | Com::Assign(..) => vec![],
    };
    let run = |chain: Vec<&Arc<Com>>| {
        let (mut state, mut premises) = (real.from.clone(), Vec::new());
        for command in chain {
            let budget = trial.budget.refuelled(RIVAL_FUEL);
            let Outcome::Terminates(to) =
                Engine::BigStep.measure(command, &state, trial.case.numbers, budget).outcome
            else {
                return None;
            };
            let from = std::mem::replace(&mut state, to.clone());
            premises.push(Exec { command: command.clone(), from, to }.into());
        }
        Some((ending(&state), premises))
    };
    rivals.extend(chains.into_iter().filter_map(run));
    rivals
}

fn reductions(real: &Step<Config>, premises: &[Claim]) -> Rivals<Step<Config>> {
    let mut commands = vec![real.to.command.clone(), Com::Skip.into()];
    if let Com::If(_, c1, c2) | Com::Seq(c1, c2) = &*real.from.command {
        commands.extend([c1.clone(), c2.clone()]);
    }
    let mut rivals = Vec::new();
    for command in commands {
        for state in [real.to.state.clone(), nudged(&real.to.state)] {
            let step =
                Step { from: real.from.clone(), to: Config { command: command.clone(), state } };
            rivals.extend([(step.clone(), vec![]), (step, premises.to_vec())]);
        }
    }
    rivals
}

fn transitions(real: &Step<MachineConfig>) -> Rivals<Step<MachineConfig>> {
    let to = || real.to.clone();
    let targets = [
        to(),
        MachineConfig { pc: real.from.pc + 1, ..to() },
        MachineConfig { pc: real.to.pc + 1, ..to() },
        MachineConfig { stack: real.from.stack.clone(), ..to() },
        MachineConfig { state: nudged(&real.to.state), ..to() },
    ];
    targets.into_iter().map(|to| (Step { from: real.from.clone(), to }, vec![])).collect()
}
