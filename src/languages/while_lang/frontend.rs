//! WHILE on the command line.

use std::collections::BTreeSet;

use super::engines::{Exploration, trace};
use super::syntax::{LEXICON, read};
use super::{Case, Claim, Engine, Stm, am, approximate};
use crate::base::{Budget, Construct, InputError, Numbers, Outcome, Scoping, State, Var, counted};
use crate::imp;
use crate::imp::testing::Values;
use crate::kernel::{Checked, Underivable};
use crate::languages::interface::{
    Canonical, Compilation, CompileOptions, EngineInfo, Frontend, Input, Refusal, Trace,
    TraceOptions, Trial, live_variables,
};

pub(crate) struct Loaded {
    subject: Program,
    /// The variables that an outcome lists: those of the program, and those set.
    shown: BTreeSet<Var>,
    file: String,
    text: String,
}

enum Program {
    Source(Case),
    Listing(am::Code, State, Numbers),
}

type Derived = Result<Result<Checked<Claim>, Underivable>, InputError>;

fn engine_named(name: &str) -> Engine {
    Engine::ALL.iter().copied().find(|engine| engine.name() == name).unwrap_or(Engine::BigStep)
}

impl Loaded {
    /// Checks that an engine can express the input, and points at what it cannot.
    fn admits(&self, engine: Engine) -> Result<(), InputError> {
        let refusal = match &self.subject {
            Program::Source(case) => engine.refusal(&case.program, case.scoping),
            Program::Listing(..) if engine == Engine::Am => None,
            Program::Listing(..) => {
                return Err(InputError::new(format!(
                    "this is machine code, so it has `am` but not `{engine}`"
                )));
            }
        };
        let Some((construct, error)) = refusal else { return Ok(()) };
        let is_keyword = |word: &str| match construct {
            Construct::Blocks => word == "begin" || word == "call",
            _ => word.parse() == Ok(construct),
        };
        let place = LEXICON.tokens(&self.text, 0).find(|token| is_keyword(token.text));
        Err(error.at(place.map_or(0, |token| token.start)).in_text(&self.text).in_file(&self.file))
    }

    fn explore(&self, engine: Engine, budget: Budget) -> Result<Exploration, InputError> {
        self.admits(engine)?;
        match &self.subject {
            Program::Source(case) => engine.explore(case, budget),
            Program::Listing(code, state, numbers) => Ok(code.explore(state, *numbers, budget)),
        }
    }

    fn outcomes(&self, engine: Engine, budget: Budget) -> Result<Vec<Outcome<Values>>, InputError> {
        self.admits(engine)?;
        let mut outcomes = match &self.subject {
            Program::Source(case) => engine.run(case, budget)?,
            Program::Listing(..) => self.explore(engine, budget)?.outcomes,
        };
        // The machine knows a position; the natural semantics can name the statement.
        if let (Program::Source(case), Engine::Stack, [Outcome::Stuck(_)]) =
            (&self.subject, engine, &outcomes[..])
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
        if let Program::Source(case) = &self.subject { case.reference_engine() } else { Engine::Am }
    }
}

impl Frontend for Case {
    const SOURCES: &'static [&'static str] = &["while"];
    const MACHINES: &'static [&'static str] = &["am"];
    const ENGINES: &'static [EngineInfo] = &[
        EngineInfo { name: "big-step", fuel: 100_000_000 },
        EngineInfo { name: "small-step", fuel: 100_000_000 },
        EngineInfo { name: "stack", fuel: 2_000_000_000 },
        EngineInfo { name: "am", fuel: 200_000_000 },
        EngineInfo { name: "denotational", fuel: 200_000_000 },
    ];
    const JUDGMENTS: &'static [&'static str] = &["big-step", "small-step", "am"];
    const TARGETS: &'static [&'static str] = &["am", "stack", "source"];

    type Loaded = Loaded;
    type Result = Values;

    fn load(
        input: &Input<'_>,
        numbers: Numbers,
        notes: &mut Vec<String>,
    ) -> Result<Loaded, InputError> {
        let (state, mut shown) = input.state(&LEXICON, numbers)?;
        let in_file = |error: InputError| error.in_file(input.file);
        let subject = if input.machine.is_some() {
            let code = am::Code::parse_in(input.text, numbers).map_err(in_file)?;
            shown.extend(code.variables());
            Program::Listing(code, state, numbers)
        } else {
            let program = read(input.text, numbers, input.bodies, notes).map_err(in_file)?;
            shown.extend(program.variables());
            Program::Source(Case { program, state, numbers, scoping: input.scoping })
        };
        let loaded =
            Loaded { subject, shown, file: input.file.to_owned(), text: input.text.to_owned() };
        loaded.admits(loaded.usual_judgment()).map(|()| loaded)
    }

    fn canonical(loaded: &Loaded) -> Canonical<'_> {
        match &loaded.subject {
            Program::Source(case) => Canonical::source(&case.program),
            Program::Listing(code, ..) => Canonical::listing(code),
        }
    }

    fn case(loaded: Loaded) -> Result<Option<Case>, InputError> {
        Ok(if let Program::Source(case) = loaded.subject { Some(case) } else { None })
    }

    fn fastest(loaded: &Loaded) -> &'static str {
        loaded.admits(Engine::Stack).map_or(loaded.usual_judgment(), |()| Engine::Stack).name()
    }

    fn run(loaded: &Loaded, engine: &str, budget: Budget) -> Result<Outcome<Values>, InputError> {
        Ok(loaded.outcomes(engine_named(engine), budget)?.swap_remove(0))
    }

    fn run_every_way(
        loaded: &Loaded,
        engine: &str,
        budget: Budget,
    ) -> Result<Option<Vec<Outcome<Values>>>, InputError> {
        let has_choices =
            matches!(&loaded.subject, Program::Source(case) if !case.program.is_deterministic());
        has_choices.then(|| loaded.outcomes(engine_named(engine), budget)).transpose()
    }

    fn approximate(loaded: &Loaded, n: u64, budget: Budget) -> Result<Outcome<Values>, InputError> {
        loaded.admits(Engine::Denotational)?;
        let Program::Source(case) = &loaded.subject else {
            unreachable!("only `am` admits a listing")
        };
        approximate(case, n, budget).map(|outcome| loaded.show(&outcome))
    }

    fn derive(loaded: &Loaded, judgment: Option<&str>, budget: Budget) -> Derived {
        let engine = judgment.map_or(loaded.usual_judgment(), engine_named);
        Ok(loaded.explore(engine, budget)?.derive_unless_stuck(0))
    }

    fn derive_outcome(
        loaded: &Loaded,
        judgment: Option<&str>,
        position: usize,
        budget: Budget,
    ) -> Derived {
        let found =
            loaded.explore(judgment.map_or(loaded.usual_judgment(), engine_named), budget)?;
        match found.outcomes.get(position) {
            None => Err(InputError::new(format!(
                "--outcome: the program has only {}",
                counted(found.outcomes.len(), "outcome")
            ))),
            // The natural semantics has no derivation of a stuck run, but there is a sequence.
            Some(Outcome::Stuck(_))
                if judgment.is_none() && loaded.admits(Engine::SmallStep).is_ok() =>
            {
                let found = loaded.explore(Engine::SmallStep, budget)?;
                let stuck =
                    found.outcomes.iter().position(|outcome| matches!(outcome, Outcome::Stuck(_)));
                Ok(found.derive(stuck.unwrap_or(found.outcomes.len() - 1)))
            }
            Some(_) => Ok(found.derive(position)),
        }
    }

    fn certified(&self, budget: Budget) -> Result<Vec<Outcome<Values>>, Underivable> {
        super::engines::outcomes(self, budget)
    }

    fn trace(loaded: &Loaded, options: &TraceOptions<'_>) -> Result<Trace, InputError> {
        let (shown, steps) = (&loaded.shown, options.steps);
        let case = match &loaded.subject {
            Program::Source(case) => case,
            Program::Listing(code, state, numbers) => {
                return options
                    .engine_among(&["am"])
                    .map(|_| trace::transitions(code, (state, *numbers), shown, steps));
            }
        };
        let (engine, start) = (
            engine_named(options.engine_among(&["small-step", "am", "stack"])?),
            (&case.state, case.numbers),
        );
        loaded.admits(engine)?;
        Ok(match engine {
            Engine::Am => trace::transitions(&am::compile(&case.program)?, start, shown, steps),
            Engine::Stack => crate::imp::engines::transitions(
                &imp::compile(&*Engine::core(&case.program)?),
                start,
                shown,
                steps,
            ),
            _ => trace::sequence(case, shown, options)?,
        })
    }

    fn compile(&self, options: &CompileOptions<'_>) -> Result<Compilation, Refusal> {
        let has_passes = options.dce || options.regalloc || options.mapping.is_some();
        if options.target == "source" && !has_passes {
            return Ok(Compilation::new(None, self.program.clone()));
        }
        self.core(options)?.compile_with(options, |program| {
            am::compile(&Stm::from_imp(program))
                .ok()
                .filter(|_| options.target == "am")
                .map(|code| code.to_string())
        })
    }

    fn survey(trial: &Trial<Case>) -> Vec<(&'static str, String)> {
        let case = &trial.case;
        let line = |name, engine: Engine, case: &Case| {
            Some((name, case.observation(&engine.run(case, trial.other_budget()).ok()?).text))
        };
        let engines = Engine::ALL.iter().filter_map(|engine| line(engine.name(), *engine, case));
        let scopes = ["big-step, dynamic scope", "big-step, mixed scope", "big-step, static scope"];
        let others = scopes.into_iter().zip(Scoping::ALL).filter(|(_, scoping)| {
            *scoping != case.scoping && case.program.uses(Construct::Blocks)
        });
        engines
            .chain(others.filter_map(|(name, scoping)| {
                line(name, Engine::BigStep, &case.clone().scoping(scoping))
            }))
            .collect()
    }
}

impl Case {
    /// The IMP case that the passes work on.
    pub(crate) fn core(&self, options: &CompileOptions<'_>) -> Result<imp::Case, InputError> {
        let mut core =
            imp::Case::new(Engine::core(&self.program)?, self.state.clone(), self.numbers);
        core.live = live_variables(options.live, &LEXICON)?.unwrap_or(core.live);
        Ok(core)
    }
}
