//! `juicio equiv`

use std::collections::BTreeSet;
use std::path::PathBuf;

use serde_json::Value;

use super::derivation::Format;
use super::help::examples;
use super::input::{Source, SourceArgs, as_file_of};
use super::output::{self, Done, Failure};
use crate::base::{Budget, Num, Numbers, Var, bail, counted, joined, json, printable};
use crate::imp::syntax::LEXICON;
use crate::languages::interface::{AnyProgram, SharedCase, Testable, live_variables};
use crate::oracle::Conclusion;
use crate::oracle::equivalence::{
    Closed, Difference, Functions, Options, Search, Settled, Side, Statements, search,
};
use crate::{imp, miniml, peal, while_lang};

/// The steps of all the runs together: some seconds' worth.
const USUAL_WORK: u64 = 400_000_000;

/// The prover gets one step for every so many of `--work`.
const PROVER_RATIO: u64 = 10;

#[derive(clap::Args)]
#[command(
    mut_arg("file", |file| file.help("One program").value_name("A").index(1)),
    mut_arg("set", |set| set.help("Variables that always start with these values, such as X=5,Y=2"))
)]
#[command(after_help = examples(&[
    ("These differ on a negative number, so it exits 1", "juicio equiv examples/while/countdown.while examples/while/zero.while"),
    ("Over the naturals they do not", "juicio equiv examples/while/{countdown,zero}.while --numbers nat"),
    ("Prove that code does what its source does", "juicio equiv examples/while/countdown.{while,am} --prove"),
]))]
pub(super) struct Args {
    #[command(flatten)]
    source: SourceArgs,
    /// The other
    #[arg(value_name = "B", index = 2)]
    other: PathBuf,
    /// Prove that they agree from every state, and exit 3 if that is neither proved nor refuted
    #[arg(long)]
    prove: bool,
    /// Print the proof in this format, and the report on standard error
    #[arg(long, value_enum, requires = "prove", conflicts_with = "json")]
    format: Option<Format>,
    /// How many states to try
    #[arg(long, value_name = "N", default_value = "1000", value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    cases: u32,
    /// The seed of the states
    #[arg(long, value_name = "N", default_value = "0")]
    seed: u64,
    /// The most steps that a run may take before it is unknown
    #[arg(long, value_name = "N", default_value = "1000000")]
    fuel: u64,
    /// The most steps of the whole search; the prover gets a tenth as many again [default: 400 million, which is some seconds' worth, or ten times --fuel if that is more]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    work: Option<u64>,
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

fn case_of<C: Testable>(program: &dyn AnyProgram, source: &Source) -> Result<C, Failure> {
    let case: SharedCase = program.case().map_err(|error| error.in_file(&source.file))?;
    Ok(case.typed::<C>().clone())
}

fn case<C: Testable>(source: &Source) -> Result<C, Failure> {
    case_of(&*source.load()?, source)
}

/// A program or a listing of IMP or WHILE, with its domain.
fn side(source: &Source) -> Result<(Side, Numbers), Failure> {
    let program = &*source.load()?;
    let stack = as_file_of(program).and_then(imp::frontend::File::listing);
    let am = as_file_of(program).and_then(while_lang::frontend::File::listing);
    Ok(if let Some((code, numbers)) = stack {
        (Side::Core(code.clone().into()), numbers)
    } else if let Some((code, numbers)) = am {
        (Side::Core(code.clone().into()), numbers)
    } else if *source.language == imp::LANGUAGE {
        let imp::Case { program, numbers, .. } = case_of(program, source)?;
        (Side::Core(program.into()), numbers)
    } else {
        let case @ while_lang::Case { numbers, .. } = case_of(program, source)?;
        (Side::of_statement(case), numbers)
    })
}

/// The two programs, and the variables that always start with these values.
fn statements(sources: &mut [Source; 2]) -> Result<(Statements, Vec<(Var, Num)>), Failure> {
    let [(a, numbers), (b, _)] = load(sources, side, |(_, numbers)| *numbers)?;
    let setting = sources[0].setting.clone().or(sources[1].setting.clone());
    let (state, named) = setting.input("", "").state(&LEXICON, numbers)?;
    let fixed = named.into_iter().map(|var| (var, state.get(var).clone())).collect();
    let mut variables: BTreeSet<Var> = &a.variables() | &b.variables();
    variables.extend(state.iter().map(|(var, _)| var));
    let live = live_variables(setting.live.as_deref(), &LEXICON)?;
    let live = live.unwrap_or_else(|| variables.clone());
    if let Some(stranger) = live.difference(&variables).next() {
        bail!("--live names `{stranger}`, which neither program has");
    }
    Ok((Statements { sides: [a, b], numbers, variables, live }, fixed))
}

impl Args {
    pub(super) fn execute(&self) -> Done {
        let mut sources = [self.source.read(&self.source.file)?, self.source.read(&self.other)?];
        let settled = self.settle(&mut sources)?;
        let verdict = match &settled {
            Settled::Proved(_) => Conclusion::Pass,
            Settled::Searched(Search { difference: Some(_), .. }, _) => Conclusion::Fail,
            Settled::Searched(Search { agreed: 1.., .. }, _) if !self.prove => Conclusion::Pass,
            Settled::Searched(..) => Conclusion::Inconclusive,
        };
        match self.format {
            None if self.json => output::print(self.report_json(&settled, verdict))?,
            None => output::report(self.report(&settled, &sources))?,
            Some(format) => {
                if let Settled::Proved(proof) = &settled {
                    format.print(proof, proof.numbers())?;
                }
                output::tell(self.report(&settled, &sources));
            }
        }
        Ok(verdict.into())
    }

    fn work(&self) -> u64 {
        self.work.unwrap_or(USUAL_WORK.max(self.fuel.saturating_mul(10)))
    }

    fn settle(&self, sources: &mut [Source; 2]) -> Result<Settled, Failure> {
        let (count, budget) = (self.cases as usize, Budget::fuel(self.fuel).max_bits(1 << 16));
        let options = Options { fixed: &[], count, seed: self.seed, budget, work: self.work() };
        let found = match sources.each_ref().map(|source| source.language.name()) {
            ["imp" | "while", "imp" | "while"] => {
                let (pair, fixed) = statements(sources)?;
                let options = Options { fixed: &fixed, ..options };
                if self.prove {
                    return Ok(pair.prove(&options, self.work.map(|work| work / PROVER_RATIO)));
                }
                search(&pair, &options)
            }
            ["miniml", "miniml"] => {
                let cases = load(sources, case::<miniml::Case>, |case| case.numbers)?;
                search(&Functions::new(cases, budget), &options)
            }
            ["peal", "peal"] => {
                search(&Closed(load(sources, case::<peal::Case>, |_| Numbers::Int)?), &options)
            }
            [one, other] => bail!("a program of {one} cannot be compared with one of {other}"),
        };
        let language = sources[0].language.name();
        let reason = format!("the prover takes imp, while and their code, and not {language}");
        Ok(Settled::Searched(found, self.prove.then_some(reason)))
    }

    fn report(&self, settled: &Settled, sources: &[Source; 2]) -> String {
        let (found, reason) = match settled {
            Settled::Proved(proof) => return proved(proof.numbers(), sources),
            Settled::Searched(found, reason) => (found, reason),
        };
        let mut report = match (&found.difference, reason) {
            (Some(difference), _) => different(difference, sources),
            (None, Some(reason)) => {
                format!("UNKNOWN: {}\n{}", printable(reason), no_difference(found))
            }
            (None, None) if found.agreed == 0 => format!("INCONCLUSIVE: {}", no_difference(found)),
            (None, None) if is_provable(&sources[0]) => {
                format!("{}; --prove looks for a proof", no_difference(found))
            }
            (None, None) => no_difference(found),
        };
        if found.was_cut_short {
            let what = if found.difference.is_some() { "shrinking" } else { "the search" };
            let limit = counted(self.work(), "step");
            report += &format!("\nnote: the limit of {limit} cut {what} short; --work raises it");
        }
        report
    }

    fn report_json(&self, settled: &Settled, verdict: Conclusion) -> Value {
        let (found, reason) = match settled {
            Settled::Proved(_) => (&Search::default(), None),
            Settled::Searched(found, reason) => (found, reason.as_deref()),
        };
        let counterexample = found.difference.as_ref().map(|Difference { input, outcomes: [a, b] }| {
            let state = input.iter().map(|(var, value)| (var.name(), value.to_string().into()));
            json::object! { "state": json::object(state), "a": a.json.clone(), "b": b.json.clone() }
        });
        json::object! {
            "verdict": verdict.to_string(),
            "proved": self.prove.then_some(matches!(settled, Settled::Proved(_))),
            "reason": reason.filter(|_| found.difference.is_none()),
            "states": found.agreed,
            "undecided": found.undecided,
            "cut_short": found.was_cut_short.then_some(true),
            "counterexample": counterexample,
        }
    }
}

fn is_provable(source: &Source) -> bool {
    [&imp::LANGUAGE, &while_lang::LANGUAGE].contains(&source.language)
}

/// The verdict, with all that the flags or a header narrowed it by.
fn proved(numbers: Numbers, [a, b]: &[Source; 2]) -> String {
    let setting = a.setting.clone().or(b.setting.clone());
    let fixed = joined(setting.set.iter().map(|(var, value)| format!("{var} = {value}")), ", ");
    let with = if fixed.is_empty() { fixed } else { format!(" with {fixed}") };
    let on = setting.live.map(|live| format!(" on {{{}}}", joined(live, ", "))).unwrap_or_default();
    format!("PROVED: they agree{on} from every state{with}, over {numbers}")
}

fn different(Difference { input, outcomes }: &Difference, sources: &[Source; 2]) -> String {
    let state = joined(input.iter().map(|(var, value)| format!("{var} = {value}")), ", ");
    let lines = sources.iter().zip(outcomes);
    let lines =
        lines.map(|(source, outcome)| format!("  {}: {}", source.file, printable(&outcome.text)));
    format!("DIFFERENT from {{{state}}}\n{}", joined(lines, "\n"))
}

fn no_difference(&Search { agreed, undecided, .. }: &Search) -> String {
    let unknown = format!("{} left undecided", counted(undecided, "state"));
    let agreeing =
        format!("no difference found in {}, which is not a proof", counted(agreed, "state"));
    match (agreed, undecided) {
        (0, _) => format!("{unknown}, and none decided"),
        (_, 0) => agreeing,
        _ => format!("{agreeing}; {unknown}"),
    }
}
