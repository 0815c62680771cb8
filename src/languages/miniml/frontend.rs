//! Mini-ML's files, and what the commands can do with them.

use std::sync::Arc;

use super::case::OPEN;
use super::compile::{derive_code, derive_indices, room_to_derive};
use super::syntax::{LEXICON, parse_code_in, parse_in};
use super::{BigSecd, Case, Code, Engine, Expr, Instr, Secd, compile, engines, listing};
use crate::base::{Budget, InputError, List, Nameable, Numbers, Scoping, bail, clipped, named};
use crate::kernel::{Builder, Underivable};
use crate::languages::interface::{
    AnyProgram, CanCompile, CanDerive, CanRun, CanTrace, Canonical, Certify, Compilation, Derived,
    Files, Input, Limits, Loaded, Menu, Observation, Proof, Ran, Trace, TraceOptions, Trial,
    names_of, not_a_source, only_on,
};

pub(super) const FILES: Files = Files {
    sources: &["mml", "ml", "miniml"],
    machines: &["secd", "secd-big"],
    menus: || [names_of(Engine::ALL), names_of(Derivable::VALUES), names_of(Output::VALUES)],
    load,
};

/// The run on an engine, or a translation.
#[derive(Clone, Copy, PartialEq)]
enum Derivable {
    BigStep,
    DeBruijn,
    Secd,
    BigSecd,
    ToDeBruijn,
    ToSecd,
    ToBigSecd,
}
named!(Derivable {
    BigStep = "big-step", DeBruijn = "debruijn", Secd = "secd", BigSecd = "secd-big",
    ToDeBruijn = "to-debruijn", ToSecd = "to-secd", ToBigSecd = "to-secd-big",
});

impl Derivable {
    /// The engine that it is the run on, unless it is a translation.
    fn engine(self) -> Option<Engine> {
        Engine::ALL.get(self as usize).copied()
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Output {
    Secd,
    BigSecd,
    DeBruijn,
    Source,
}
named!(Output { Secd = "secd", BigSecd = "secd-big", DeBruijn = "debruijn", Source = "source" });

enum File {
    Source(Case),
    /// With the machine that it seems to be for.
    Listing(Code, Numbers, Engine),
}

/// A variable that is set is bound by a `let` around the program.
fn load(input: &Input<'_>, numbers: Numbers, notes: &mut Vec<String>) -> Loaded {
    let in_file = |error: InputError| error.in_file(input.file);
    if input.live.is_some() || input.machine.is_some() && !input.set.is_empty() {
        bail!("Mini-ML has no live variables, and its machine code none to set");
    } else if input.scoping != Scoping::Static {
        bail!("Mini-ML has static scope only");
    } else if let Some(machine) = input.machine {
        let code = parse_code_in(input.text, numbers).map_err(in_file)?;
        let has = |wanted| code.iter().any(|instruction| instruction.any(wanted));
        let lacks_returns =
            has(|i| matches!(i, Instr::Sel(..) | Instr::Clos(_) | Instr::ClosRec(_)))
                && !has(|i| matches!(i, Instr::Ret | Instr::Join));
        let is_big = lacks_returns || machine == Engine::BigSecd.name();
        let engine = if is_big { Engine::BigSecd } else { Engine::Secd };
        if engine.name() != machine {
            notes.push("this code has no `join` or `ret`, so its default machine is `secd-big`, and not `secd`".to_owned());
        }
        return Ok(Box::new(File::Listing(code, numbers, engine)));
    }
    let (mut names, bindings) = (Vec::new(), input.bindings(numbers)?);
    for (name, _) in &bindings {
        names.push(LEXICON.variable(name).map_err(|error| error.within("--set"))?);
    }
    let mut program = parse_in(input.text, numbers, names.clone(), notes).map_err(in_file)?;
    for (x, (_, n)) in names.into_iter().zip(bindings).rev() {
        program = Arc::new(Expr::Let(x, Expr::Num(n).into(), program));
    }
    Ok(Box::new(File::Source(Case { program, numbers })))
}

/// The engine, if it is a machine. The user asked for it by this name.
fn machine(engine: Option<Engine>, name: &str) -> Result<Engine, InputError> {
    let machine = engine.filter(|engine| matches!(engine, Engine::Secd | Engine::BigSecd));
    machine.ok_or_else(|| only_on("machine code", FILES.machines, name))
}

impl AnyProgram for File {
    fn canonical(&self) -> Canonical<'_> {
        match self {
            File::Source(case) => Canonical::source(&case.program),
            File::Listing(code, ..) => Canonical::listing(listing(code)),
        }
    }

    fn case(&self) -> Result<Arc<dyn Certify>, InputError> {
        if let File::Source(case) = self { Ok(Arc::new(case.clone())) } else { Err(not_a_source()) }
    }
}

impl CanRun for File {
    fn engines(&self) -> Menu<'_, Limits, Ran> {
        Menu::new(Engine::ALL, move |asked, limits: Limits| {
            let budget = limits.budget(200_000_000);
            Ok(Ran::once(match self {
                File::Source(case) => asked.unwrap_or(Engine::BigStep).run(case, budget),
                File::Listing(code, numbers, usual) => {
                    let engine = asked.unwrap_or(*usual);
                    machine(Some(engine), engine.name())?.run_code(code, *numbers, budget).outcome
                }
            }))
        })
    }
}

impl CanDerive for File {
    fn judgments(&self) -> Menu<'_, Budget, Derived> {
        Menu::new(Derivable::VALUES, move |asked, budget| match self {
            File::Source(case) => derive(case, asked.unwrap_or(Derivable::BigStep), budget),
            File::Listing(code, numbers, usual) => {
                let machine =
                    asked.map_or(Ok(*usual), |asked| machine(asked.engine(), asked.name()))?;
                Ok(machine.derive_listing(code, *numbers, budget).map(Proof::from))
            }
        })
    }
}

fn derive(case: &Case, asked: Derivable, budget: Budget) -> Result<Derived, InputError> {
    if let Some(engine) = asked.engine() {
        return Ok(engine.derive(case, budget).map(Proof::from));
    } else if let Err(stop) = room_to_derive(&case.program, budget) {
        return Ok(Err(stop.into()));
    }
    let mut nodes = Builder::new();
    let root = match asked {
        Derivable::ToSecd => derive_code::<Secd>(&case.nameless()?, &mut nodes),
        Derivable::ToBigSecd => derive_code::<BigSecd>(&case.nameless()?, &mut nodes),
        _ => derive_indices(&case.program, &List::new(), &mut nodes)
            .ok_or_else(|| InputError::new(OPEN))?,
    };
    Ok(nodes.finish(root).check(case.numbers).map(Proof::from).map_err(Underivable::Rejected))
}

impl CanTrace for File {
    fn tracers(&self) -> Menu<'_, TraceOptions, Trace> {
        Menu::new(&[Engine::Secd], move |asked, TraceOptions { steps, .. }| match self {
            File::Source(case) => {
                Ok(engines::transitions(&compile::<Secd>(&*case.nameless()?), case.numbers, steps))
            }
            File::Listing(.., Engine::BigSecd) if asked.is_none() => {
                bail!("the big-step machine takes no steps; `derive` shows its run")
            }
            File::Listing(code, numbers, _) => Ok(engines::transitions(code, *numbers, steps)),
        })
    }
}

impl CanCompile for File {
    fn targets(&self) -> Menu<'_, (), Compilation> {
        Menu::new(Output::VALUES, move |asked, ()| {
            let File::Source(case) = self else { return Err(not_a_source()) };
            let nameless = case.nameless()?;
            let code = match asked.unwrap_or(Output::Secd) {
                Output::Secd => Some(listing(&compile::<Secd>(&nameless))),
                Output::BigSecd => Some(listing(&compile::<BigSecd>(&nameless))),
                Output::DeBruijn => return Ok(Compilation::new(None, nameless)),
                Output::Source => None,
            };
            Ok(Compilation::new(code, case.program.clone()))
        })
    }
}

impl Certify for Case {
    fn certified(&self, budget: Budget) -> Result<Observation, Underivable> {
        Ok(Observation::many(&[self.certified_outcome(budget)?]))
    }

    fn survey(&self, budget: Budget) -> Vec<(&'static str, String)> {
        let trial = Trial::new(self.clone(), budget);
        let engines = if trial.covered().is_ok() { Engine::ALL } else { &[Engine::BigStep] };
        let outcome = |engine: Engine| match engine {
            Engine::BigStep => trial.observed(),
            _ => engine.run(&trial.case, trial.translation_budget()),
        };
        engines.iter().map(|engine| (engine.name(), clipped(outcome(*engine), 400))).collect()
    }
}
