//! `juicio equiv`

use std::path::PathBuf;

use serde_json::Value;

use super::help::examples;
use super::input::{Source, SourceArgs};
use super::output::{self, Done, Failure};
use crate::base::{Budget, Numbers, bail, counted, joined, json, printable};
use crate::imp::syntax::LEXICON;
use crate::languages::interface::{SharedCase, Testable, live_variables};
use crate::oracle::Conclusion;
use crate::oracle::equivalence::{
    Closed, Difference, Functions, Options, Search, Statements, search,
};
use crate::{imp, miniml, peal, while_lang};

#[derive(clap::Args)]
#[command(
    mut_arg("file", |file| file.help("One program").value_name("A").index(1)),
    mut_arg("set", |set| set.help("Variables that always start with these values, such as X=5,Y=2"))
)]
#[command(after_help = examples(&[
    ("These differ on a negative number, so it exits 1", "juicio equiv examples/while/countdown.while examples/while/zero.while"),
    ("Over the naturals they do not", "juicio equiv examples/while/{countdown,zero}.while --numbers nat"),
]))]
pub(super) struct Args {
    #[command(flatten)]
    source: SourceArgs,
    /// The other
    #[arg(value_name = "B", index = 2)]
    other: PathBuf,
    /// How many states to try
    #[arg(long, value_name = "N", default_value = "1000", value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    cases: u32,
    /// The seed of the states
    #[arg(long, value_name = "N", default_value = "0")]
    seed: u64,
    /// The most steps that a run may take before it is unknown
    #[arg(long, value_name = "N", default_value = "1000000")]
    fuel: u64,
    /// Print one JSON value
    #[arg(long)]
    json: bool,
}

/// Both programs, in one domain: the integers, if that is the domain of either.
fn load<T>(
    sources: &mut [Source; 2],
    load: impl Fn(&Source) -> Result<T, Failure>,
    numbers: fn(&T) -> Numbers,
) -> Result<[T; 2], Failure> {
    let cases = [load(&sources[0])?, load(&sources[1])?];
    if numbers(&cases[0]) == numbers(&cases[1]) {
        return Ok(cases);
    }
    output::note("one of the two is over the integers, so this uses `--numbers int` for both");
    sources.iter_mut().for_each(|source| source.setting.numbers = Some(Numbers::Int));
    Ok([load(&sources[0])?, load(&sources[1])?])
}

fn case<C: Testable>(source: &Source) -> Result<C, Failure> {
    let case: SharedCase = source.load()?.case().map_err(|error| error.in_file(&source.file))?;
    Ok(case.typed::<C>().clone())
}

fn statement(source: &Source) -> Result<while_lang::Case, Failure> {
    match *source.language == imp::LANGUAGE {
        true => Ok(while_lang::Case::from_imp(&case(source)?)),
        false => case(source),
    }
}

impl Args {
    pub(super) fn execute(&self) -> Done {
        let mut sources = [self.source.read(&self.source.file)?, self.source.read(&self.other)?];
        let budget = Budget::fuel(self.fuel).max_bits(1 << 16);
        let options = Options { fixed: &[], count: self.cases as usize, seed: self.seed, budget };
        let found = match sources.each_ref().map(|source| source.language.name()) {
            ["imp" | "while", "imp" | "while"] => {
                let cases = load(&mut sources, statement, |case| case.numbers)?;
                let setting = sources[0].setting.clone().or(sources[1].setting.clone());
                let (state, named) = setting.input("", "").state(&LEXICON, cases[0].numbers)?;
                let fixed: Vec<_> =
                    named.into_iter().map(|var| (var, state.get(var).clone())).collect();
                let live = live_variables(setting.live.as_deref(), &LEXICON)?;
                let mentioned = |var: &&_| cases.iter().any(|case| case.variables().contains(*var));
                if let Some(stranger) = live.iter().flatten().find(|var| !mentioned(var)) {
                    bail!("--live names `{stranger}`, which neither program has");
                }
                search(&Statements { cases, live }, &Options { fixed: &fixed, ..options })
            }
            ["miniml", "miniml"] => {
                let cases = load(&mut sources, case::<miniml::Case>, |case| case.numbers)?;
                search(&Functions::new(cases, budget), &options)
            }
            ["peal", "peal"] => {
                search(&Closed(load(&mut sources, case::<peal::Case>, |_| Numbers::Int)?), &options)
            }
            [one, other] => bail!("a program of {one} cannot be compared with one of {other}"),
        };
        let verdict = match found {
            Search { difference: Some(_), .. } => Conclusion::Fail,
            Search { agreed: 0, .. } => Conclusion::Inconclusive,
            _ => Conclusion::Pass,
        };
        match self.json {
            true => output::print(report_json(&found, verdict))?,
            false => output::report(report(&found, &sources))?,
        }
        Ok(verdict.into())
    }
}

fn report(Search { agreed, undecided, difference }: &Search, sources: &[Source; 2]) -> String {
    let unknown = format!("{} left undecided", counted(undecided, "state"));
    let agreeing =
        format!("no difference found in {}, which is not a proof", counted(agreed, "state"));
    match (difference, agreed, undecided) {
        (Some(Difference { input, outcomes }), ..) => {
            let state = joined(input.iter().map(|(var, value)| format!("{var} = {value}")), ", ");
            let lines = sources.iter().zip(outcomes).map(|(source, outcome)| {
                format!("  {}: {}", source.file, printable(&outcome.text))
            });
            format!("DIFFERENT from {{{state}}}\n{}", joined(lines, "\n"))
        }
        (None, 0, _) => format!("INCONCLUSIVE: {unknown}, and none decided"),
        (None, _, 0) => agreeing,
        (None, ..) => format!("{agreeing}; {unknown}"),
    }
}

fn report_json(Search { agreed, undecided, difference }: &Search, verdict: Conclusion) -> Value {
    let counterexample = difference.as_ref().map(|Difference { input, outcomes: [a, b] }| {
        let state = input.iter().map(|(var, value)| (var.name(), value.to_string().into()));
        json::object! { "state": json::object(state), "a": a.json.clone(), "b": b.json.clone() }
    });
    json::object! {
        "verdict": verdict.to_string(),
        "states": *agreed,
        "undecided": *undecided,
        "counterexample": counterexample,
    }
}
