//! Peal's files, and what the commands can do with them.

use std::sync::Arc;

use super::engines::{Located, functor};
use super::il::Code;
use super::{Case, Claim, Program, compile};
use crate::base::{Budget, InputError, Nameable, Numbers, Scoping, named};
use crate::kernel::{Checked, Underivable};
use crate::languages::interface::{
    AnyProgram, CanCompile, CanDerive, CanRun, CanTrace, Canonical, Certify, Compilation, Derived,
    Files, Input, Limits, Loaded, Menu, Observation, Proof, Ran, Trace, TraceOptions, Trial,
    names_of, not_a_source, only_on,
};

pub(super) const FILES: Files = Files {
    sources: &["peal"],
    machines: &["il"],
    menus: || [names_of(Engine::VALUES), names_of(Derivable::VALUES), names_of(Target::VALUES)],
    load,
};

/// A typing, or the run by the direct semantics or of intermediate code.
#[derive(Clone, Copy, PartialEq)]
enum Derivable {
    Typing,
    Direct,
    Il,
}
named!(Derivable { Typing = "typing", Direct = "denotational", Il = "il" });

/// The machine of the direct semantics, intermediate code, or the functor-category semantics.
#[derive(Clone, Copy, PartialEq)]
enum Engine {
    Direct,
    Il,
    Functor,
}
named!(Engine { Direct = "denotational", Il = "il", Functor = "functor" });

#[derive(Clone, Copy, PartialEq)]
enum Target {
    Il,
    Source,
}
named!(Target { Il = "il", Source = "source" });

pub(crate) enum File {
    /// A phrase of any type has a derivation, but only a command is a program.
    Source(Box<Checked<Claim>>, Result<Program, InputError>),
    Listing(Code),
}

fn load(input: &Input<'_>, numbers: Numbers, _: &mut Vec<String>) -> Loaded {
    let in_file = |error: InputError| error.in_file(input.file);
    if numbers != Numbers::Int || input.scoping != Scoping::Static {
        Err(InputError::new("Peal has the integers and static scope only"))
    } else if !input.set.is_empty() || input.live.is_some() {
        Err(InputError::new(
            "a Peal program declares its own variables, so it takes neither --set nor --live",
        ))
    } else if input.machine.is_some() {
        Ok(Box::new(File::Listing(input.text.parse().map_err(in_file)?)))
    } else {
        let located = Located::parse(input.text).map_err(in_file)?;
        let typing = located.typing().map_err(in_file)?;
        Ok(Box::new(File::Source(typing.into(), located.program().map_err(in_file))))
    }
}

impl File {
    /// The program, or for a listing the error `otherwise`.
    fn program(&self, otherwise: InputError) -> Result<&Program, InputError> {
        let File::Source(_, program) = self else { return Err(otherwise) };
        program.as_ref().map_err(InputError::clone)
    }

    fn program_for(&self, asked: &str) -> Result<&Program, InputError> {
        self.program(only_on("intermediate code", FILES.machines, asked))
    }

    fn code(&self) -> Result<Code, InputError> {
        match self {
            File::Source(_, program) => compile(program.as_ref().map_err(InputError::clone)?),
            File::Listing(code) => Ok(code.clone()),
        }
    }
}

impl AnyProgram for File {
    fn canonical(&self) -> Canonical<'_> {
        match self {
            File::Source(typing, _) => Canonical::source(&typing.conclusion().typing().phrase),
            File::Listing(code) => Canonical::listing(code),
        }
    }

    fn case(&self) -> Result<Arc<dyn Certify>, InputError> {
        Ok(Arc::new(Case::new(self.program(not_a_source())?.clone())))
    }
}

impl CanRun for File {
    /// For a program, the direct semantics is the faster, as it needs no inlining.
    fn engines(&self) -> Menu<'_, Limits, Ran> {
        Menu::new(Engine::VALUES, move |asked, limits: Limits| {
            let budget = limits.budget(200_000_000);
            Ok(Ran::once(match (self, asked) {
                (File::Listing(_), None) | (_, Some(Engine::Il)) => self.code()?.run(budget),
                (_, Some(asked @ Engine::Functor)) => {
                    functor::run(self.program_for(asked.name())?, limits.budget(20_000_000))
                }
                _ => self.program_for(Engine::Direct.name())?.run(budget),
            }))
        })
    }
}

impl CanDerive for File {
    fn judgments(&self) -> Menu<'_, Budget, Derived> {
        Menu::new(Derivable::VALUES, move |asked, budget| {
            let derived = match (self, asked) {
                (File::Source(typing, _), None | Some(Derivable::Typing)) => Ok((**typing).clone()),
                (_, None | Some(Derivable::Il)) => self.code()?.derive(budget),
                (_, Some(asked)) => self.program_for(asked.name())?.derive(budget),
            };
            Ok(derived.map(Proof::from))
        })
    }
}

impl CanTrace for File {
    fn tracers(&self) -> Menu<'_, TraceOptions, Trace> {
        Menu::new(&[Derivable::Il], |_, TraceOptions { steps, .. }| Ok(self.code()?.trace(steps)))
    }
}

impl CanCompile for File {
    fn targets(&self) -> Menu<'_, (), Compilation> {
        Menu::new(Target::VALUES, |target, ()| {
            let program = self.program(not_a_source())?;
            let code = (target != Some(Target::Source)).then(|| compile(program)).transpose()?;
            Ok(Compilation::new(code.map(|code| code.to_string()), program.phrase().clone()))
        })
    }
}

impl Certify for Case {
    fn certified(&self, budget: Budget) -> Result<Observation, Underivable> {
        Ok(Observation::many(&[self.program.certified_outcome(budget)?]))
    }

    fn survey(&self, budget: Budget) -> Vec<(&'static str, String)> {
        let trial = Trial::new(self.clone(), budget);
        let compiled =
            trial.code().map(|code| ("il", code.run(trial.translation_budget()).to_string()));
        [("denotational", trial.results().to_string())].into_iter().chain(compiled).collect()
    }
}
