//! Mini-ML on the command line.

use std::sync::Arc;

use super::case::OPEN;
use super::compile::{derive_code, derive_indices, room_to_derive};
use super::syntax::{LEXICON, parse_code_in, parse_in};
use super::{BigSecd, Case, Claim, Code, Engine, Expr, Instr, Observed, Secd, compile, listing};
use crate::base::{Budget, InputError, List, Numbers, Outcome, Scoping, clipped};
use crate::kernel::{Builder, Checked, Underivable};
use crate::languages::interface::{
    Canonical, Compilation, CompileOptions, EngineInfo, Frontend, Input, Refusal, Trace,
    TraceOptions, Trial,
};

pub(crate) enum Loaded {
    Source(Case),
    /// With the machine that it seems to be for.
    Listing(Code, Numbers, Engine),
}

fn engine_named(name: &str) -> Option<Engine> {
    Engine::ALL.iter().copied().find(|engine| engine.name() == name)
}

fn machine_named(name: &str) -> Result<Engine, InputError> {
    let machine =
        engine_named(name).filter(|engine| matches!(engine, Engine::Secd | Engine::BigSecd));
    machine.ok_or_else(|| {
        InputError::new(format!(
            "this is machine code, so it has `secd` and `secd-big` but not `{name}`"
        ))
    })
}

impl Frontend for Case {
    const SOURCES: &'static [&'static str] = &["mml", "ml", "miniml"];
    const MACHINES: &'static [&'static str] = &["secd", "secd-big"];
    const ENGINES: &'static [EngineInfo] = &[
        EngineInfo { name: "big-step", fuel: 200_000_000 },
        EngineInfo { name: "debruijn", fuel: 200_000_000 },
        EngineInfo { name: "secd", fuel: 200_000_000 },
        EngineInfo { name: "secd-big", fuel: 200_000_000 },
    ];
    const JUDGMENTS: &'static [&'static str] =
        &["big-step", "debruijn", "secd", "secd-big", "to-debruijn", "to-secd", "to-secd-big"];
    const TARGETS: &'static [&'static str] = &["secd", "secd-big", "debruijn", "source"];

    type Loaded = Loaded;
    type Result = Observed;

    /// A variable of `--set` is bound by a `let` around the program.
    fn load(
        input: &Input<'_>,
        numbers: Numbers,
        notes: &mut Vec<String>,
    ) -> Result<Loaded, InputError> {
        let in_file = |error: InputError| error.in_file(input.file);
        if input.live.is_some() || input.machine.is_some() && !input.set.is_empty() {
            return Err(InputError::new(
                "Mini-ML has no live variables, and its machine code none to set",
            ));
        } else if input.scoping != Scoping::Static {
            return Err(InputError::new("Mini-ML has static scope only"));
        } else if let Some(machine) = input.machine {
            let code = parse_code_in(input.text, numbers).map_err(in_file)?;
            let has = |wanted| code.iter().any(|instruction| instruction.any(wanted));
            let lacks_returns =
                has(|i| matches!(i, Instr::Sel(..) | Instr::Clos(_) | Instr::ClosRec(_)))
                    && !has(|i| matches!(i, Instr::Ret | Instr::Join));
            let engine = if lacks_returns { Engine::BigSecd } else { machine_named(machine)? };
            if engine.name() != machine {
                notes.push("this code has no `join` or `ret`, so its default machine is `secd-big`, and not `secd`".to_owned());
            }
            return Ok(Loaded::Listing(code, numbers, engine));
        }
        let bindings = input
            .bindings(numbers)?
            .into_iter()
            .map(|(name, value)| Ok((LEXICON.variable(name)?, value)));
        let bindings: Vec<_> =
            bindings.collect::<Result<_, InputError>>().map_err(|error| error.within("--set"))?;
        let body =
            parse_in(input.text, numbers, bindings.iter().map(|(var, _)| *var).collect(), notes)
                .map_err(in_file)?;
        let program = bindings
            .into_iter()
            .rev()
            .fold(body, |body, (x, n)| Arc::new(Expr::Let(x, Expr::Num(n).into(), body)));
        Ok(Loaded::Source(Case { program, numbers }))
    }

    fn canonical(loaded: &Loaded) -> Canonical<'_> {
        match loaded {
            Loaded::Source(case) => Canonical::source(&case.program),
            Loaded::Listing(code, ..) => Canonical::listing(listing(code)),
        }
    }

    fn case(loaded: Loaded) -> Result<Option<Case>, InputError> {
        Ok(if let Loaded::Source(case) = loaded { Some(case) } else { None })
    }

    fn fastest(loaded: &Loaded) -> &'static str {
        if let Loaded::Listing(.., engine) = loaded {
            engine.name()
        } else {
            Engine::BigStep.name()
        }
    }

    fn run(loaded: &Loaded, engine: &str, budget: Budget) -> Result<Outcome<Observed>, InputError> {
        Ok(match loaded {
            Loaded::Listing(code, numbers, _) => {
                machine_named(engine)?.run_code(code, *numbers, budget).outcome
            }
            Loaded::Source(case) => {
                engine_named(engine).unwrap_or(Engine::BigStep).run(case, budget)
            }
        })
    }

    fn derive(
        loaded: &Loaded,
        judgment: Option<&str>,
        budget: Budget,
    ) -> Result<Result<Checked<Claim>, Underivable>, InputError> {
        let case = match loaded {
            Loaded::Source(case) => case,
            Loaded::Listing(code, numbers, usual) => {
                let machine = judgment.map_or(Ok(*usual), machine_named)?;
                return Ok(machine.derive_listing(code, *numbers, budget));
            }
        };
        if let Some(engine) = judgment.map_or(Some(Engine::BigStep), engine_named) {
            return Ok(engine.derive(case, budget));
        } else if let Err(stop) = room_to_derive(&case.program, budget) {
            return Ok(Err(stop.into()));
        }
        let mut nodes = Builder::new();
        let root = match judgment {
            Some("to-secd") => derive_code::<Secd>(&case.nameless()?, &mut nodes),
            Some("to-secd-big") => derive_code::<BigSecd>(&case.nameless()?, &mut nodes),
            _ => derive_indices(&case.program, &List::new(), &mut nodes)
                .ok_or_else(|| InputError::new(OPEN))?,
        };
        Ok(nodes.finish(root).check(case.numbers).map_err(Underivable::Rejected))
    }

    fn survey(trial: &Trial<Case>) -> Vec<(&'static str, String)> {
        let engines = if trial.covered().is_ok() { Engine::ALL } else { &[Engine::BigStep] };
        let outcome = |engine: Engine| match engine {
            Engine::BigStep => trial.observed(),
            _ => engine.run(&trial.case, trial.translation_budget()),
        };
        engines.iter().map(|engine| (engine.name(), clipped(outcome(*engine), 400))).collect()
    }

    fn certified(&self, budget: Budget) -> Result<Vec<Outcome<Observed>>, Underivable> {
        super::engines::outcomes(self, budget)
    }

    fn trace(loaded: &Loaded, options: &TraceOptions<'_>) -> Result<Trace, InputError> {
        options.engine_among(&["secd"])?;
        Ok(match loaded {
            Loaded::Source(case) => super::engines::transitions(
                &compile::<Secd>(&*case.nameless()?),
                case.numbers,
                options.steps,
            ),
            Loaded::Listing(_, _, Engine::BigSecd) if options.engine.is_none() => {
                return Err(InputError::new(
                    "the big-step machine takes no steps; `derive` shows its run",
                ));
            }
            Loaded::Listing(code, numbers, _) => {
                super::engines::transitions(code, *numbers, options.steps)
            }
        })
    }

    fn compile(&self, options: &CompileOptions<'_>) -> Result<Compilation, Refusal> {
        options.refuse_passes()?;
        let nameless = self.nameless()?;
        let code = match options.target {
            "secd" => Some(listing(&compile::<Secd>(&nameless))),
            "secd-big" => Some(listing(&compile::<BigSecd>(&nameless))),
            _ => None,
        };
        Ok(match options.target {
            "debruijn" => Compilation::new(code, nameless),
            _ => Compilation::new(code, self.program.clone()),
        })
    }
}
