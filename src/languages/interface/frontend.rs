//! What the command needs from a language, as a trait on its cases.

use std::collections::BTreeSet;
use std::fmt::Display;

use serde_json::Value;

use super::trace::{Trace, TraceOptions};
use super::{Observe, TestCase, Trial};
use crate::base::{
    Bodies, Budget, Cause, InputError, Lexicon, Names, Num, Numbers, Outcome, Scoping, State, Term,
    Var, quoted,
};
use crate::kernel::{Checked, Underivable};

/// The case of a language whose programs come in files: any but the expression compiler's.
#[expect(private_bounds, reason = "the trait is sealed")]
pub trait SourceCase: TestCase + Frontend {}

impl<L: Frontend> SourceCase for L {}

pub(crate) trait Frontend: TestCase {
    /// The extensions of its source files.
    const SOURCES: &'static [&'static str];
    /// Its machines, each named as the extension of its listings.
    const MACHINES: &'static [&'static str];
    /// The reference engine first.
    const ENGINES: &'static [EngineInfo];
    /// What `derive --judgment` takes, the default first.
    const JUDGMENTS: &'static [&'static str];
    /// What `compile --to` takes, the default first.
    const TARGETS: &'static [&'static str];

    /// A source program or machine code, ready to run.
    type Loaded;
    type Result: Observe;

    /// Reads the input, with all its numbers in this domain. What it takes for granted goes in `notes`.
    fn load(
        input: &Input<'_>,
        numbers: Numbers,
        notes: &mut Vec<String>,
    ) -> Result<Self::Loaded, InputError>;

    fn canonical(loaded: &Self::Loaded) -> Canonical<'_>;

    /// The case of a source program, and `None` for machine code.
    fn case(loaded: Self::Loaded) -> Result<Option<Self>, InputError>;

    fn source_case(loaded: Self::Loaded) -> Result<Self, InputError> {
        Self::case(loaded)?
            .ok_or_else(|| InputError::new("this is machine code, and not a source program"))
    }

    /// For machine code that has a static check, its result.
    fn check_listing(_loaded: &Self::Loaded) -> Option<Result<(), InputError>> {
        None
    }

    /// The engine that runs this input fastest.
    fn fastest(loaded: &Self::Loaded) -> &'static str;

    fn run(
        loaded: &Self::Loaded,
        engine: &str,
        budget: Budget,
    ) -> Result<Outcome<Self::Result>, InputError>;

    /// Each distinct outcome, if the program has choices to make.
    fn run_every_way(
        _loaded: &Self::Loaded,
        _engine: &str,
        _budget: Budget,
    ) -> Result<Option<Vec<Outcome<Self::Result>>>, InputError> {
        Ok(None)
    }

    /// The outcome with each fixed point cut off at the nth element of its chain.
    fn approximate(
        _loaded: &Self::Loaded,
        _n: u64,
        _budget: Budget,
    ) -> Result<Outcome<Self::Result>, InputError> {
        Err(InputError::new("--approximation is for WHILE's denotational semantics"))
    }

    /// Derives the outcome at this position, from 0, of those that `run` lists.
    fn derive_outcome(
        loaded: &Self::Loaded,
        judgment: Option<&str>,
        position: usize,
        budget: Budget,
    ) -> Result<Result<Checked<Self::Claim>, Underivable>, InputError> {
        match position {
            0 => Self::derive(loaded, judgment, budget),
            _ => Err(InputError::new("--outcome: there is only 1 outcome")),
        }
    }

    fn derive(
        loaded: &Self::Loaded,
        judgment: Option<&str>,
        budget: Budget,
    ) -> Result<Result<Checked<Self::Claim>, Underivable>, InputError>;

    /// Each outcome, read off evidence that the kernel has checked and that is about this very case.
    fn certified(&self, budget: Budget) -> Result<Vec<Outcome<Self::Result>>, Underivable>;

    /// The first steps of a run, on an engine that takes steps.
    fn trace(loaded: &Self::Loaded, options: &TraceOptions<'_>) -> Result<Trace, InputError>;

    fn compile(&self, options: &CompileOptions<'_>) -> Result<Compilation, Refusal>;

    /// The outcome of the case under each semantics and each compilation, with its name.
    fn survey(trial: &Trial<Self>) -> Vec<(&'static str, String)>;

    /// Reads the input in the domain asked for, or else in the language's usual one.
    /// A negative number in it selects the integers, which `notes` then says.
    fn load_in_best_domain(
        input: &Input<'_>,
        notes: &mut Vec<String>,
    ) -> Result<Self::Loaded, InputError> {
        in_best_domain((input.numbers, Self::NUMBERS), notes, |numbers, notes| {
            Self::load(input, numbers, notes)
        })
    }
}

/// Reads in the domain `asked` for, or else in the `usual` one unless there is a negative number.
pub(crate) fn in_best_domain<T>(
    (asked, usual): (Option<Numbers>, Numbers),
    notes: &mut Vec<String>,
    read: impl Fn(Numbers, &mut Vec<String>) -> Result<T, InputError>,
) -> Result<T, InputError> {
    match read(asked.unwrap_or(usual), notes) {
        Err(error) if asked.is_none() && error.cause() == Cause::Domain => {
            notes.push("there is a negative number, so this uses `--numbers int`".to_owned());
            read(Numbers::Int, notes)
        }
        read => read,
    }
}

/// The input as the printer writes it.
pub(crate) struct Canonical<'a> {
    pub(crate) text: String,
    /// Machine code has none.
    pub(crate) tree: Option<&'a dyn Term>,
}

impl<'a> Canonical<'a> {
    pub(crate) fn source(program: &'a (impl Term + Display)) -> Canonical<'a> {
        Canonical { text: format!("{program:#}"), tree: Some(program) }
    }

    pub(crate) fn listing(code: impl Display) -> Canonical<'a> {
        Canonical { text: code.to_string(), tree: None }
    }
}

pub(crate) struct EngineInfo {
    pub(crate) name: &'static str,
    /// The default fuel: some seconds' worth.
    pub(crate) fuel: u64,
}

/// A file, and the flags that say how to read it.
pub(crate) struct Input<'a> {
    pub(crate) file: &'a str,
    pub(crate) text: &'a str,
    /// The machine that it is a listing for, if it is not a source program.
    pub(crate) machine: Option<&'a str>,
    pub(crate) numbers: Option<Numbers>,
    pub(crate) set: &'a [(String, String)],
    pub(crate) live: Option<&'a [String]>,
    pub(crate) scoping: Scoping,
    pub(crate) bodies: Bodies,
}

/// All that a case has besides its program. What is left out has its default.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Setting {
    pub(crate) numbers: Option<Numbers>,
    pub(crate) scoping: Option<Scoping>,
    pub(crate) set: Vec<(String, String)>,
    pub(crate) live: Option<Vec<String>>,
}

impl Setting {
    /// This setting, with what it leaves out taken from `other`.
    pub(crate) fn or(mut self, other: Setting) -> Setting {
        let mut unset = other.set;
        unset.retain(|(name, _)| self.set.iter().all(|(ours, _)| ours != name));
        self.set.extend(unset);
        Setting {
            numbers: self.numbers.or(other.numbers),
            scoping: self.scoping.or(other.scoping),
            live: self.live.or(other.live),
            set: self.set,
        }
    }

    pub(crate) fn input<'a>(&'a self, file: &'a str, text: &'a str) -> Input<'a> {
        Input {
            file,
            text,
            machine: None,
            numbers: self.numbers,
            set: &self.set,
            live: self.live.as_deref(),
            scoping: self.scoping.unwrap_or_default(),
            bodies: Bodies::default(),
        }
    }
}

impl Input<'_> {
    /// The variables of `--set` with their values.
    pub(crate) fn bindings(&self, numbers: Numbers) -> Result<Vec<(&str, Num)>, InputError> {
        let context = crate::base::ReadContext::for_program(numbers);
        let mut bindings: Vec<(&str, Num)> = Vec::new();
        for (name, value) in self.set {
            let within = |error: InputError| error.within(format_args!("--set {}", quoted(name)));
            let value = value.parse().and_then(|n| context.admit(n)).map_err(within)?;
            if bindings.iter().any(|(earlier, other)| earlier == name && *other != value) {
                return Err(within(InputError::new("it is given two different values")));
            }
            bindings.push((name, value));
        }
        Ok(bindings)
    }

    /// The state that `--set` gives, and the variables that it names.
    pub(crate) fn state(
        &self,
        lexicon: &Lexicon,
        numbers: Numbers,
    ) -> Result<(State, BTreeSet<Var>), InputError> {
        let (mut state, mut named) = (State::new(), BTreeSet::new());
        for (name, value) in self.bindings(numbers)? {
            let var = lexicon.variable(name).map_err(|error| error.within("--set"))?;
            state.set(var, value);
            named.insert(var);
        }
        Ok((state, named))
    }
}

pub(crate) struct CompileOptions<'a> {
    pub(crate) target: &'a str,
    pub(crate) dce: bool,
    pub(crate) regalloc: bool,
    pub(crate) mapping: Option<&'a [(String, String)]>,
    pub(crate) live: Option<&'a [String]>,
}

impl CompileOptions<'_> {
    /// For a language that has no passes.
    pub(crate) fn refuse_passes(&self) -> Result<(), InputError> {
        match self.dce || self.regalloc || self.mapping.is_some() {
            true => Err(InputError::new("--dce, --regalloc and --mapping are for IMP and WHILE")),
            false => Ok(()),
        }
    }
}

/// The variables of `--live`, if it was given.
pub(crate) fn live_variables(
    names: Option<&[String]>,
    lexicon: &Lexicon,
) -> Result<Option<BTreeSet<Var>>, InputError> {
    let live =
        names.map(|names| names.iter().map(|name| lexicon.variable(name)).collect()).transpose();
    live.map_err(|error| error.within("--live"))
}

type Fields = Vec<(&'static str, Value)>;

pub(crate) struct Compilation {
    /// The code, or the program if the target is a source language.
    text: String,
    /// Made only for JSON, as they take several times the time and memory of all the rest.
    fields: Box<dyn FnOnce(String) -> Fields>,
    pub(crate) notes: Vec<String>,
}

impl Compilation {
    pub(crate) fn new(code: Option<String>, program: impl Term + Display + 'static) -> Compilation {
        let is_code = code.is_some();
        let text = code.unwrap_or_else(|| format!("{program:#}"));
        let fields = move |text: String| {
            let tree = ("program", program.to_json(&Names::default()));
            match is_code {
                true => {
                    vec![("code", text.into()), tree, ("source", format!("{program:#}").into())]
                }
                false => vec![tree, ("source", text.into())],
            }
        };
        Compilation { text, fields: Box::new(fields), notes: Vec::new() }
    }

    /// With more fields for its JSON.
    pub(crate) fn analysed(self, analyses: impl FnOnce() -> Fields + 'static) -> Compilation {
        let fields = move |text| (self.fields)(text).into_iter().chain(analyses()).collect();
        Compilation { fields: Box::new(fields), ..self }
    }

    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    pub(crate) fn fields(self) -> impl Iterator<Item = (&'static str, Value)> {
        (self.fields)(self.text).into_iter()
    }
}

/// Why there is no compilation.
pub(crate) enum Refusal {
    Input(InputError),
    /// A validator says no, for this reason.
    Invalid(String),
}

impl From<InputError> for Refusal {
    fn from(error: InputError) -> Refusal {
        Refusal::Input(error)
    }
}
