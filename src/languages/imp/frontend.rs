//! IMP on the command line.

use std::collections::BTreeSet;

use super::engines::trace;
use super::syntax::{LEXICON, read};
use super::testing::Values;
use super::{Case, Claim, Code, Config, Engine, compile};
use crate::base::{Budget, InputError, Numbers, Outcome, State, Var};
use crate::kernel::{Checked, Underivable};
use crate::languages::interface::{
    Canonical, Compilation, CompileOptions, EngineInfo, Frontend, Input, Refusal, Trace,
    TraceOptions, Trial, live_variables,
};

pub(crate) struct Loaded {
    subject: Program,
    /// The variables that an outcome lists: those of the program, and those set.
    shown: BTreeSet<Var>,
}

enum Program {
    Source(Case),
    Listing(Code, State, Numbers),
}

fn engine_named(name: &str) -> Engine {
    Engine::ALL.iter().copied().find(|engine| engine.name() == name).unwrap_or(Engine::BigStep)
}

fn only_the_machine(asked: &str) -> Result<(), InputError> {
    match engine_named(asked) {
        Engine::Stack => Ok(()),
        _ => Err(InputError::new(format!(
            "this is machine code, so it has `stack` but not `{asked}`"
        ))),
    }
}

impl Frontend for Case {
    const SOURCES: &'static [&'static str] = &["imp"];
    const MACHINES: &'static [&'static str] = &["stack"];
    const ENGINES: &'static [EngineInfo] = &[
        EngineInfo { name: "big-step", fuel: 500_000_000 },
        EngineInfo { name: "small-step", fuel: 100_000_000 },
        EngineInfo { name: "stack", fuel: 2_000_000_000 },
    ];
    const JUDGMENTS: &'static [&'static str] = &["big-step", "small-step", "stack"];
    const TARGETS: &'static [&'static str] = &["stack", "source"];

    type Loaded = Loaded;
    type Result = Values;

    fn load(
        input: &Input<'_>,
        numbers: Numbers,
        notes: &mut Vec<String>,
    ) -> Result<Loaded, InputError> {
        let (state, mut shown) = input.state(&LEXICON, numbers)?;
        let in_file = |error: InputError| error.in_file(input.file);
        if input.machine.is_some() {
            let code = Code::parse_in(input.text, numbers).map_err(in_file)?;
            shown.extend(code.variables());
            return Ok(Loaded { subject: Program::Listing(code, state, numbers), shown });
        }
        let program = read(input.text, numbers, input.bodies, notes).map_err(in_file)?;
        shown.extend(program.variables());
        let live = live_variables(input.live, &LEXICON)?.unwrap_or_else(|| shown.clone());
        Ok(Loaded { subject: Program::Source(Case { program, state, live, numbers }), shown })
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

    fn fastest(_: &Loaded) -> &'static str {
        Engine::Stack.name()
    }

    fn run(loaded: &Loaded, engine: &str, budget: Budget) -> Result<Outcome<Values>, InputError> {
        let outcome = match &loaded.subject {
            Program::Listing(code, state, numbers) => {
                only_the_machine(engine)?;
                code.run(state, *numbers, budget)
            }
            Program::Source(case) => {
                let run = |engine: Engine| engine.run(case, budget);
                match (engine_named(engine), run(engine_named(engine))) {
                    // The machine knows a position; the interpreter can name the command.
                    (Engine::Stack, stuck @ Outcome::Stuck(_)) => match run(Engine::BigStep) {
                        in_the_source @ Outcome::Stuck(_) => in_the_source,
                        _ => stuck,
                    },
                    (_, outcome) => outcome,
                }
            }
        };
        Ok(outcome.map(|state| Values::of(state, &loaded.shown)))
    }

    fn derive(
        loaded: &Loaded,
        judgment: Option<&str>,
        budget: Budget,
    ) -> Result<Result<Checked<Claim>, Underivable>, InputError> {
        // Most runs that are derived end within this, which takes less time than a search.
        let budget = budget.patient_for(1 << 17);
        Ok(match &loaded.subject {
            Program::Listing(code, state, numbers) => {
                judgment.map(only_the_machine).transpose()?;
                code.derive(state, *numbers, budget)
            }
            Program::Source(case) => {
                judgment.map_or(Engine::BigStep, engine_named).derive(case, budget)
            }
        })
    }

    fn survey(trial: &Trial<Case>) -> Vec<(&'static str, String)> {
        super::laws::survey(trial)
    }

    fn certified(&self, budget: Budget) -> Result<Vec<Outcome<Values>>, Underivable> {
        super::engines::outcomes(self, budget)
    }

    fn trace(loaded: &Loaded, options: &TraceOptions<'_>) -> Result<Trace, InputError> {
        let (shown, steps) = (&loaded.shown, options.steps);
        Ok(match &loaded.subject {
            Program::Listing(code, state, numbers) => options
                .engine_among(&["stack"])
                .map(|_| trace::transitions(code, (state, *numbers), shown, steps))?,
            Program::Source(Case { program, state, numbers, .. }) => match options
                .engine_among(&["small-step", "stack"])?
            {
                "stack" => trace::transitions(&compile(program), (state, *numbers), shown, steps),
                _ => trace::reductions(
                    Config { command: program.clone(), state: state.clone() },
                    *numbers,
                    shown,
                    steps,
                ),
            },
        })
    }

    fn compile(&self, options: &CompileOptions<'_>) -> Result<Compilation, Refusal> {
        self.compile_with(options, |_| None)
    }
}
