//! Laws of the optimisations. Each starts the optimised program in a state that agrees
//! with the source's on the live variables and differs on all the others.

use std::sync::Arc;

use crate::base::{Budget, Outcome, State, clipped};
use crate::imp::engines::Values;
use crate::imp::{
    AllocationError, Case, Com, Engine, Mapping, allocate, compile, eliminate_dead_code, live_in,
    rename, validate_allocation,
};
use crate::kernel::Run;
use crate::languages::interface::{Finding, Miss, Trial, same};

/// An optimised program, whose variables are the source's under `mapping`.
struct Optimised {
    program: Arc<Com>,
    mapping: Mapping,
}

impl Optimised {
    fn without_dead_code(Case { program, live, .. }: &Case) -> Optimised {
        Optimised { program: eliminate_dead_code(program, live), mapping: Mapping::default() }
    }

    fn renamed(program: &Com, case: &Case, mapping: Mapping) -> Optimised {
        Optimised { program: rename(program, &case.live, &mapping), mapping }
    }

    fn allocated(program: &Com, case: &Case) -> Finding<Optimised> {
        match allocate(program, &case.live) {
            Ok(mapping) => Ok(Optimised::renamed(program, case, mapping)),
            Err(AllocationError::Refused(conflict)) => {
                let kind = "the validator refuses the allocator's mapping";
                Err(Miss::differs(kind, "no conflict", conflict))
            }
            Err(limit) => Err(Miss::Undecided(limit.to_string())),
        }
    }

    /// The run, with its result as the source's live variables.
    fn run(&self, trial: &Trial<Case>, engine: Engine, budget: Budget) -> Run<State> {
        let Case { program, state, live, numbers } = &trial.case;
        let noise = trial.scrambled(self.program.variables());
        let from = self.mapping.load(&live_in(program, live), state, noise);
        let run = engine.measure(&self.program, &from, *numbers, budget);
        Run { outcome: run.outcome.map(|registers| self.mapping.unload(live, registers)), ..run }
    }

    fn behaves(&self, trial: &Trial<Case>, engine: Engine) -> Finding {
        trial.not_stuck()?;
        let run = self.run(trial, engine, trial.translation_budget());
        trial.matches(&run, &trial.case.live).map_err(|miss| {
            miss.showing("optimised", format_args!("{:#}", self.program))
                .showing("mapping", &self.mapping)
        })
    }
}

pub(super) fn dead_code(trial: &Trial<Case>) -> Finding {
    Optimised::without_dead_code(&trial.case).behaves(trial, Engine::BigStep)
}

pub(super) fn allocation(trial: &Trial<Case>) -> Finding {
    Optimised::allocated(&trial.case.program, &trial.case)?.behaves(trial, Engine::BigStep)
}

/// Merges variables at random for as long as the validator lets it, and runs the result.
pub(super) fn validator(trial: &Trial<Case>) -> Finding {
    let Case { program, live, .. } = &trial.case;
    let variables: Vec<_> = trial.case.variables().into_iter().collect();
    let (mut mapping, mut dice) = (Mapping::default(), trial.dice());
    for _ in 0..(2 * variables.len()).min(12) {
        let (var, other) = (dice.pick(&variables), dice.pick(&variables));
        let bolder = mapping.iter().chain([(var, mapping.register(other))]).collect();
        if validate_allocation(program, live, &bolder).is_ok() {
            mapping = bolder;
        }
    }
    Optimised::renamed(program, &trial.case, mapping).behaves(trial, Engine::BigStep)
}

pub(super) fn pipeline(trial: &Trial<Case>) -> Finding {
    let optimised =
        Optimised::allocated(&Optimised::without_dead_code(&trial.case).program, &trial.case)?;
    optimised
        .behaves(trial, Engine::Stack)
        .map_err(|miss| miss.showing("code", compile(&optimised.program)))
}

/// A removed assignment becomes `skip`, so the count of commands is the same. For every
/// fuel, then, the optimised program runs out exactly when the source does.
pub(super) fn fuel(trial: &Trial<Case>) -> Finding {
    let (case, source) = (&trial.case, trial.reference());
    let (fuel, finishes) = match source.outcome {
        Outcome::Stuck(_) => return Err(Miss::Inapplicable),
        Outcome::Terminates(_) => (source.steps, true),
        // The source was still running before its last step, whatever stopped it there.
        Outcome::Diverges | Outcome::Unknown(_) => (source.steps.saturating_sub(1), false),
    };
    let allocated = Optimised::allocated(&case.program, case)?;
    for optimised in [Optimised::without_dead_code(case), allocated] {
        let run = optimised.run(trial, Engine::BigStep, trial.budget.refuelled(fuel));
        let stopped_after =
            matches!(run.outcome, Outcome::Terminates(_) | Outcome::Stuck(_)).then_some(run.steps);
        let expected = finishes.then_some(fuel);
        same("it stops after another number of commands", &expected, &stopped_after)?;
    }
    Ok(())
}

/// The outcome on each engine, and on the machine after each optimisation.
pub(crate) fn survey(trial: &Trial<Case>) -> Vec<(&'static str, String)> {
    let live = &trial.case.live;
    let show = |outcome: &Outcome<State>, shown| {
        clipped(outcome.map(|state| Values::of(state, shown)), 400)
    };
    let (all, budget) = (trial.case.variables(), trial.translation_budget());
    let mut rows = vec![(Engine::BigStep.name(), show(&trial.reference().outcome, &all))];
    if trial.decided().is_ok() {
        for engine in [Engine::SmallStep, Engine::Stack] {
            rows.push((engine.name(), show(&engine.run(&trial.case, budget), &all)));
        }
    }
    if trial.not_stuck().is_ok() {
        let on_stack = |optimised: &Optimised| {
            show(&optimised.run(trial, Engine::Stack, budget).outcome, live)
        };
        let cleaned = Optimised::without_dead_code(&trial.case);
        rows.push(("dce, stack", on_stack(&cleaned)));
        if let Ok(allocated) = Optimised::allocated(&cleaned.program, &trial.case) {
            rows.push(("dce, regalloc, stack", on_stack(&allocated)));
        }
    }
    rows
}
