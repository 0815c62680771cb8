//! IMP's files, and what the commands can do with them.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::compile::{CanOptimise, Optimised};
use super::engines::{Values, trace};
use super::syntax::{LEXICON, read};
use super::{Case, Code, Engine, compile, laws};
use crate::base::{Budget, InputError, Nameable, Numbers, Outcome, State, Var, named};
use crate::kernel::Underivable;
use crate::languages::interface::{
    AnyProgram, CanCompile, CanDerive, CanRun, CanTrace, Canonical, Certify, Compilation, Derived,
    Files, Input, Limits, Loaded, Menu, Observation, Proof, Ran, Trace, TraceOptions, Trial,
    live_variables, names_of, not_a_source, only_on,
};

pub(super) const FILES: Files = Files {
    sources: &["imp"],
    machines: &["stack"],
    menus: || [names_of(Engine::ALL), names_of(Engine::ALL), names_of(Target::VALUES)],
    load,
};

#[derive(Clone, Copy, PartialEq)]
enum Target {
    Stack,
    Source,
}
named!(Target { Stack = "stack", Source = "source" });

pub(crate) struct File {
    contents: Contents,
    /// The variables that an outcome lists: those of the program, and those set.
    shown: BTreeSet<Var>,
}

enum Contents {
    Source(Case),
    Listing(Code, State, Numbers),
}

fn load(input: &Input<'_>, numbers: Numbers, notes: &mut Vec<String>) -> Loaded {
    let (state, mut shown) = input.state(&LEXICON, numbers)?;
    let in_file = |error: InputError| error.in_file(input.file);
    let contents = if input.machine.is_some() {
        let code = Code::parse_in(input.text, numbers).map_err(in_file)?;
        shown.extend(code.variables());
        Contents::Listing(code, state, numbers)
    } else {
        let program = read(input.text, numbers, input.bodies, notes).map_err(in_file)?;
        shown.extend(program.variables());
        let live = live_variables(input.live, &LEXICON)?.unwrap_or_else(|| shown.clone());
        Contents::Source(Case { program, state, live, numbers })
    };
    Ok(Box::new(File { contents, shown }))
}

impl File {
    /// The code and its domain, if the file is a listing.
    pub(crate) fn listing(&self) -> Option<(&Code, Numbers)> {
        let Contents::Listing(code, _, numbers) = &self.contents else { return None };
        Some((code, *numbers))
    }
}

fn only_the_machine(asked: Option<Engine>) -> Result<(), InputError> {
    match asked {
        None | Some(Engine::Stack) => Ok(()),
        Some(other) => Err(only_on("machine code", FILES.machines, other.name())),
    }
}

impl AnyProgram for File {
    fn canonical(&self) -> Canonical<'_> {
        match &self.contents {
            Contents::Source(case) => Canonical::source(&case.program),
            Contents::Listing(code, ..) => Canonical::listing(code),
        }
    }

    fn case(&self) -> Result<Arc<dyn Certify>, InputError> {
        Ok(Arc::new(self.core()?))
    }
}

impl CanRun for File {
    fn engines(&self) -> Menu<'_, Limits, Ran> {
        Menu::new(Engine::ALL, |asked, limits: Limits| {
            let engine = asked.unwrap_or(Engine::Stack);
            let budget = limits.budget(match engine {
                Engine::BigStep => 500_000_000,
                Engine::SmallStep => 100_000_000,
                Engine::Stack => 2_000_000_000,
            });
            let outcome = match &self.contents {
                Contents::Listing(code, state, numbers) => {
                    only_the_machine(asked)?;
                    code.run(state, *numbers, budget)
                }
                Contents::Source(case) => match (engine, engine.run(case, budget)) {
                    // The machine knows a position; the interpreter can name the command.
                    (Engine::Stack, stuck @ Outcome::Stuck(_)) => {
                        match Engine::BigStep.run(case, budget) {
                            in_the_source @ Outcome::Stuck(_) => in_the_source,
                            _ => stuck,
                        }
                    }
                    (_, outcome) => outcome,
                },
            };
            Ok(Ran::once(outcome.map(|state| Values::of(state, &self.shown))))
        })
    }
}

impl CanDerive for File {
    fn judgments(&self) -> Menu<'_, Budget, Derived> {
        Menu::new(Engine::ALL, |asked, budget: Budget| {
            // Most runs that are derived end within this, which takes less time than a search.
            let budget = budget.patient_for(1 << 17);
            let derived = match &self.contents {
                Contents::Listing(code, state, numbers) => {
                    only_the_machine(asked)?;
                    code.derive(state, *numbers, budget)
                }
                Contents::Source(case) => asked.unwrap_or(Engine::BigStep).derive(case, budget),
            };
            Ok(derived.map(Proof::from))
        })
    }
}

impl CanTrace for File {
    fn tracers(&self) -> Menu<'_, TraceOptions, Trace> {
        let engines: &[_] = match self.contents {
            Contents::Listing(..) => &[Engine::Stack],
            Contents::Source(_) => &[Engine::SmallStep, Engine::Stack],
        };
        Menu::new(engines, |asked, TraceOptions { steps, .. }| {
            let on_machine =
                |code: &Code, start| trace::transitions(code, start, &self.shown, steps);
            Ok(match (&self.contents, asked) {
                (Contents::Listing(code, state, numbers), _) => on_machine(code, (state, *numbers)),
                (Contents::Source(case), Some(Engine::Stack)) => {
                    on_machine(&compile(&case.program), (&case.state, case.numbers))
                }
                (Contents::Source(case), _) => trace::reductions(case, &self.shown, steps),
            })
        })
    }
}

impl CanCompile for File {
    fn targets(&self) -> Menu<'_, (), Compilation> {
        Menu::new(Target::VALUES, |target, ()| Ok(emit(target, Optimised::unchanged(self.core()?))))
    }
}

impl CanOptimise for File {
    fn core(&self) -> Result<Case, InputError> {
        if let Contents::Source(case) = &self.contents {
            Ok(case.clone())
        } else {
            Err(not_a_source())
        }
    }

    fn emitters(&self) -> Menu<'_, Optimised, Compilation> {
        Menu::new(Target::VALUES, |target, optimised| Ok(emit(target, optimised)))
    }
}

fn emit(target: Option<Target>, optimised: Optimised) -> Compilation {
    let listing = (target != Some(Target::Source)).then(|| compile(&optimised.program).to_string());
    optimised.compiled_to(listing)
}

impl Certify for Case {
    fn certified(&self, budget: Budget) -> Result<Observation, Underivable> {
        Ok(Observation::many(&[self.certified_outcome(budget)?]))
    }

    fn survey(&self, budget: Budget) -> Vec<(&'static str, String)> {
        laws::survey(&Trial::new(self.clone(), budget))
    }
}
