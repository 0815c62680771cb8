//! WHILE's files, and what the commands can do with them.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::engines::{self, Exploration, trace};
use super::syntax::{LEXICON, read};
use super::{Case, Engine, Stm, am, approximate, compile};
use crate::base::{
    Budget, Construct, InputError, Nameable, Numbers, Outcome, Scoping, State, Var, bail, counted,
    named,
};
use crate::imp::compile::{CanOptimise, Optimised};
use crate::imp::engines::Values;
use crate::languages::interface::{
    AnyProgram, CanCompile, CanDerive, CanRun, CanTrace, Canonical, Certify, Compilation, Derived,
    Files, Input, Limits, Loaded, Menu, Observation, Proof, Ran, Trace, TraceOptions, Trial,
    live_variables, names_of, not_a_source, only_on,
};
use crate::{Underivable, imp};

pub(super) const FILES: Files = Files {
    sources: &["while"],
    machines: &["am"],
    menus: || [names_of(Engine::ALL), names_of(JUDGMENTS), names_of(Target::VALUES)],
    load,
};

/// The engines that have inference rules.
const JUDGMENTS: &[Engine] = &[Engine::BigStep, Engine::SmallStep, Engine::Am];

#[derive(Clone, Copy, PartialEq)]
enum Target {
    Am,
    Stack,
    Source,
}
named!(Target { Am = "am", Stack = "stack", Source = "source" });

pub(crate) struct File {
    contents: Contents,
    /// The variables that an outcome lists: those of the program, and those set.
    shown: BTreeSet<Var>,
    /// The variables that the passes must keep, if not all.
    live: Option<Vec<String>>,
    name: String,
    text: String,
}

enum Contents {
    Source(Case),
    Listing(am::Code, State, Numbers),
}

fn load(input: &Input<'_>, numbers: Numbers, notes: &mut Vec<String>) -> Loaded {
    let (state, mut shown) = input.state(&LEXICON, numbers)?;
    let in_file = |error: InputError| error.in_file(input.file);
    let contents = if input.machine.is_some() {
        let code = am::Code::parse_in(input.text, numbers).map_err(in_file)?;
        shown.extend(code.variables());
        Contents::Listing(code, state, numbers)
    } else {
        let program = read(input.text, numbers, input.bodies, notes).map_err(in_file)?;
        shown.extend(program.variables());
        Contents::Source(Case { program, state, numbers, scoping: input.scoping })
    };
    let (name, text) = (input.file.to_owned(), input.text.to_owned());
    let file = File { contents, shown, live: input.live.map(<[_]>::to_vec), name, text };
    file.admits(file.usual_judgment())?;
    Ok(Box::new(file))
}

impl File {
    /// The code and its domain, if the file is a listing.
    pub(crate) fn listing(&self) -> Option<(&am::Code, Numbers)> {
        let Contents::Listing(code, _, numbers) = &self.contents else { return None };
        Some((code, *numbers))
    }

    /// Checks that an engine can express the input, and points at what it cannot.
    fn admits(&self, engine: Engine) -> Result<(), InputError> {
        let refusal = match &self.contents {
            Contents::Source(case) => engine.refusal(&case.program, case.scoping),
            Contents::Listing(..) if engine == Engine::Am => None,
            Contents::Listing(..) => {
                return Err(only_on("machine code", FILES.machines, engine.name()));
            }
        };
        let Some((construct, error)) = refusal else { return Ok(()) };
        let is_keyword = |word: &str| match construct {
            Construct::Blocks => word == "begin" || word == "call",
            _ => word.parse() == Ok(construct),
        };
        let place = LEXICON.tokens(&self.text, 0).find(|token| is_keyword(token.text));
        Err(error.at(place.map_or(0, |token| token.start)).in_text(&self.text).in_file(&self.name))
    }

    fn explore(&self, engine: Engine, budget: Budget) -> Result<Exploration, InputError> {
        self.admits(engine)?;
        match &self.contents {
            Contents::Source(case) => engine.explore(case, budget),
            Contents::Listing(code, state, numbers) => Ok(code.explore(state, *numbers, budget)),
        }
    }

    fn outcomes(&self, engine: Engine, budget: Budget) -> Result<Vec<Outcome<Values>>, InputError> {
        self.admits(engine)?;
        let mut outcomes = match &self.contents {
            Contents::Source(case) => engine.run(case, budget)?,
            Contents::Listing(..) => self.explore(engine, budget)?.outcomes,
        };
        // The machine knows a position; the natural semantics can name the statement.
        if let (Contents::Source(case), Engine::Stack, [Outcome::Stuck(_)]) =
            (&self.contents, engine, &outcomes[..])
            && let named @ [Outcome::Stuck(_)] = &Engine::BigStep.run(case, budget)?[..]
        {
            outcomes = named.to_vec();
        }
        Ok(outcomes.iter().map(|outcome| self.show(outcome)).collect())
    }

    fn show(&self, outcome: &Outcome<State>) -> Outcome<Values> {
        outcome.map(|state| Values::of(state, &self.shown))
    }

    fn usual_judgment(&self) -> Engine {
        self.source().map_or(Engine::Am, Case::reference_engine)
    }

    fn source(&self) -> Result<&Case, InputError> {
        if let Contents::Source(case) = &self.contents { Ok(case) } else { Err(not_a_source()) }
    }

    /// The engine asked for or else the fastest, with the budget that the limits give it.
    fn engine(&self, asked: Option<Engine>, limits: Limits) -> (Engine, Budget) {
        let fastest =
            || self.admits(Engine::Stack).map_or(self.usual_judgment(), |()| Engine::Stack);
        let engine = asked.unwrap_or_else(fastest);
        let usual_fuel = match engine {
            Engine::BigStep | Engine::SmallStep => 100_000_000,
            Engine::Am | Engine::Denotational => 200_000_000,
            Engine::Stack => 2_000_000_000,
        };
        (engine, limits.budget(usual_fuel))
    }

    /// The outcome with each fixed point cut off at the nth element of its chain.
    pub(crate) fn approximated(
        &self,
        n: u64,
        limits: Limits,
        is_asked: bool,
    ) -> Result<Ran, InputError> {
        self.admits(Engine::Denotational)?;
        let (_, budget) = self.engine(is_asked.then_some(Engine::Denotational), limits);
        Ok(Ran::once(self.show(&approximate(self.source()?, n, budget)?)))
    }

    /// The judgments, each of which derives the outcome at this position of those that a run lists.
    pub(crate) fn judgments_of_outcome(&self, position: usize) -> Menu<'_, Budget, Derived> {
        Menu::new(JUDGMENTS, move |asked, budget| {
            let found = self.explore(asked.unwrap_or(self.usual_judgment()), budget)?;
            let Some(outcome) = found.outcomes.get(position) else {
                let count = counted(found.outcomes.len(), "outcome");
                bail!("--outcome: the program has only {count}");
            };
            let is_stuck = |outcome: &Outcome<State>| matches!(outcome, Outcome::Stuck(_));
            // The natural semantics has no derivation of a stuck run, but there is a sequence.
            if is_stuck(outcome) && asked.is_none() && self.admits(Engine::SmallStep).is_ok() {
                let found = self.explore(Engine::SmallStep, budget)?;
                let stuck = found.outcomes.iter().position(is_stuck);
                return Ok(found
                    .derive(stuck.unwrap_or(found.outcomes.len() - 1))
                    .map(Proof::from));
            }
            Ok(found.derive(position).map(Proof::from))
        })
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
        Ok(Arc::new(self.source()?.clone()))
    }
}

impl CanRun for File {
    fn engines(&self) -> Menu<'_, Limits, Ran> {
        Menu::new(Engine::ALL, |asked, limits| {
            let (engine, budget) = self.engine(asked, limits);
            let mut outcomes = self.outcomes(engine, budget)?;
            Ok(match self.source() {
                Ok(case) if !case.program.is_deterministic() => Ran::every_way(outcomes),
                _ => Ran::once(outcomes.swap_remove(0)),
            })
        })
    }
}

impl CanDerive for File {
    fn judgments(&self) -> Menu<'_, Budget, Derived> {
        Menu::new(JUDGMENTS, |asked, budget| {
            let found = self.explore(asked.unwrap_or(self.usual_judgment()), budget)?;
            Ok(found.derive_unless_stuck(0).map(Proof::from))
        })
    }
}

impl CanTrace for File {
    fn tracers(&self) -> Menu<'_, TraceOptions, Trace> {
        let shown = &self.shown;
        match &self.contents {
            Contents::Listing(code, state, numbers) => {
                Menu::new(&[Engine::Am], |_, TraceOptions { steps, .. }| {
                    Ok(trace::transitions(code, (state, *numbers), shown, steps))
                })
            }
            Contents::Source(case) => Menu::new(
                &[Engine::SmallStep, Engine::Am, Engine::Stack],
                |asked, options: TraceOptions| {
                    let (start, steps) = ((&case.state, case.numbers), options.steps);
                    self.admits(asked.unwrap_or(Engine::SmallStep))?;
                    Ok(match asked {
                        Some(Engine::Am) => {
                            trace::transitions(&compile(&case.program)?, start, shown, steps)
                        }
                        Some(Engine::Stack) => {
                            let code = imp::compile(&*Engine::core(&case.program)?);
                            imp::engines::transitions(&code, start, shown, steps)
                        }
                        _ => trace::sequence(case, shown, &options)?,
                    })
                },
            ),
        }
    }
}

impl CanCompile for File {
    /// Only the core has code, but any program can be printed.
    fn targets(&self) -> Menu<'_, (), Compilation> {
        Menu::new(Target::VALUES, |target, ()| match target {
            Some(Target::Source) => Ok(Compilation::new(None, self.source()?.program.clone())),
            _ => emit(target, Optimised::unchanged(self.core()?)),
        })
    }
}

impl CanOptimise for File {
    fn core(&self) -> Result<imp::Case, InputError> {
        let Case { program, state, numbers, .. } = self.source()?;
        let mut core = imp::Case::new(Engine::core(program)?, state.clone(), *numbers);
        core.live = live_variables(self.live.as_deref(), &LEXICON)?.unwrap_or(core.live);
        Ok(core)
    }

    fn emitters(&self) -> Menu<'_, Optimised, Compilation> {
        Menu::new(Target::VALUES, emit)
    }
}

fn emit(target: Option<Target>, optimised: Optimised) -> Result<Compilation, InputError> {
    let listing = match target.unwrap_or(Target::Am) {
        Target::Am => Some(compile(&Stm::from_imp(&optimised.program))?.to_string()),
        Target::Stack => Some(imp::compile(&optimised.program).to_string()),
        Target::Source => None,
    };
    Ok(optimised.compiled_to(listing))
}

impl Certify for Case {
    fn certified(&self, budget: Budget) -> Result<Observation, Underivable> {
        Ok(Observation::many(&engines::outcomes(self, budget)?))
    }

    fn survey(&self, budget: Budget) -> Vec<(&'static str, String)> {
        let (case, budget) = (self, Trial::new(self.clone(), budget).other_budget());
        let line = |name, engine: Engine, case: &Case| {
            Some((name, case.observation(&engine.run(case, budget).ok()?).text))
        };
        let mut rows = Vec::new();
        for engine in Engine::ALL {
            rows.extend(line(engine.name(), *engine, case));
        }
        let scopes = ["big-step, dynamic scope", "big-step, mixed scope", "big-step, static scope"];
        for (name, scoping) in scopes.into_iter().zip(Scoping::ALL) {
            if scoping != case.scoping && case.program.uses(Construct::Blocks) {
                rows.extend(line(name, Engine::BigStep, &case.clone().scoping(scoping)));
            }
        }
        rows
    }
}
