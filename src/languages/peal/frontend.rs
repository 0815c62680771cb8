//! Peal on the command line.

use super::il::Code;
use super::semantics::Located;
use super::{Case, Claim, Program, Results, compile};
use crate::base::{Budget, InputError, Numbers, Outcome, Scoping};
use crate::kernel::{Checked, Underivable};
use crate::languages::interface::{
    Canonical, Compilation, CompileOptions, EngineInfo, Frontend, Input, Refusal, Trace,
    TraceOptions, Trial,
};

pub(crate) enum Loaded {
    /// A phrase of any type has a derivation, but only a command is a program.
    Source(Box<Checked<Claim>>, Result<Program, InputError>),
    Listing(Code),
}

impl Loaded {
    fn program(&self, asked: &str) -> Result<&Program, InputError> {
        match self {
            Loaded::Source(_, program) => program.as_ref().map_err(InputError::clone),
            Loaded::Listing(_) => Err(InputError::new(format!(
                "this is intermediate code, so it has `il` but not `{asked}`"
            ))),
        }
    }

    fn code(&self) -> Result<Code, InputError> {
        if let Loaded::Listing(code) = self {
            Ok(code.clone())
        } else {
            compile(self.program("il")?)
        }
    }
}

impl Frontend for Case {
    const SOURCES: &'static [&'static str] = &["peal"];
    const MACHINES: &'static [&'static str] = &["il"];
    const ENGINES: &'static [EngineInfo] = &[
        EngineInfo { name: "denotational", fuel: 200_000_000 },
        EngineInfo { name: "il", fuel: 200_000_000 },
    ];
    const JUDGMENTS: &'static [&'static str] = &["typing", "denotational", "il"];
    const TARGETS: &'static [&'static str] = &["il", "source"];

    type Loaded = Loaded;
    type Result = Results;

    fn load(
        input: &Input<'_>,
        numbers: Numbers,
        _: &mut Vec<String>,
    ) -> Result<Loaded, InputError> {
        let in_file = |error: InputError| error.in_file(input.file);
        if numbers != Numbers::Int || input.scoping != Scoping::Static {
            Err(InputError::new("Peal has the integers and static scope only"))
        } else if !input.set.is_empty() || input.live.is_some() {
            Err(InputError::new(
                "a Peal program declares its own variables, so it takes neither --set nor --live",
            ))
        } else if input.machine.is_some() {
            input.text.parse().map(Loaded::Listing).map_err(in_file)
        } else {
            let located = Located::parse(input.text).map_err(in_file)?;
            Ok(Loaded::Source(
                located.typing().map_err(in_file)?.into(),
                located.program().map_err(in_file),
            ))
        }
    }

    fn canonical(loaded: &Loaded) -> Canonical<'_> {
        match loaded {
            Loaded::Source(typing, _) => Canonical::source(&typing.conclusion().typing().phrase),
            Loaded::Listing(code) => Canonical::listing(code),
        }
    }

    fn case(loaded: Loaded) -> Result<Option<Case>, InputError> {
        if let Loaded::Source(_, program) = loaded {
            program.map(Case::new).map(Some)
        } else {
            Ok(None)
        }
    }

    fn check_listing(loaded: &Loaded) -> Option<Result<(), InputError>> {
        if let Loaded::Listing(code) = loaded { Some(code.check()) } else { None }
    }

    /// The direct semantics, which needs no inlining.
    fn fastest(loaded: &Loaded) -> &'static str {
        if matches!(loaded, Loaded::Listing(_)) { "il" } else { "denotational" }
    }

    fn run(loaded: &Loaded, engine: &str, budget: Budget) -> Result<Outcome<Results>, InputError> {
        Ok(if engine == "il" {
            loaded.code()?.run(budget)
        } else {
            loaded.program(engine)?.run(budget)
        })
    }

    fn derive(
        loaded: &Loaded,
        judgment: Option<&str>,
        budget: Budget,
    ) -> Result<Result<Checked<Claim>, Underivable>, InputError> {
        Ok(match (loaded, judgment) {
            (Loaded::Source(typing, _), None | Some("typing")) => Ok((**typing).clone()),
            (_, None | Some("il")) => super::engines::derive(&loaded.code()?, budget),
            (_, Some(asked)) => super::engines::derive(loaded.program(asked)?, budget),
        })
    }

    fn certified(&self, budget: Budget) -> Result<Vec<Outcome<Results>>, Underivable> {
        super::engines::outcomes(self, budget)
    }

    fn trace(loaded: &Loaded, options: &TraceOptions<'_>) -> Result<Trace, InputError> {
        options.engine_among(&["il"])?;
        Ok(loaded.code()?.trace(options.steps))
    }

    fn compile(&self, options: &CompileOptions<'_>) -> Result<Compilation, Refusal> {
        options.refuse_passes()?;
        let code = (options.target == "il")
            .then(|| compile(&self.program))
            .transpose()?
            .map(|code| code.to_string());
        Ok(Compilation::new(code, self.program.phrase().clone()))
    }

    fn survey(trial: &Trial<Case>) -> Vec<(&'static str, String)> {
        let compiled =
            trial.code().map(|code| ("il", code.run(trial.translation_budget()).to_string()));
        [("denotational", trial.expected().to_string())].into_iter().chain(compiled).collect()
    }
}
