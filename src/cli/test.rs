//! `juicio test`

use std::num::{NonZeroU64, NonZeroUsize};
use std::path::PathBuf;
use std::time::Duration;

use super::campaign::{AGAINST, CampaignArgs, fresh_seed, progress_bar};
use super::help::examples;
use super::output::{self, Done, Failure};
use super::values::{self, LanguageArgs};
use crate::base::{Construct, InputError, Numbers, Scoping, bail, files};
use crate::languages::interface::{Language, Role};
use crate::oracle::Plan;
use crate::profile::Profile;
use crate::{languages, while_lang};

const GENERATING: &str = "Generating programs";

#[derive(clap::Args)]
#[command(mut_arg("language", |language| language.help("The language: imp, while, miniml, peal or expr [default: imp]")))]
#[command(after_help = examples(&[
    ("Test a law of juicio's own", "juicio test miniml --law compile --cases 200 --seed 1"),
    ("Prove its dead-code elimination right on each case", "juicio test --law dce --prove --cases 50 --seed 1"),
    ("Test a compiler in its own syntax", "juicio test --profile imp --against './my-imp {}'"),
    ("Test an interpreter that takes a file", "juicio test imp --role interpreter --against './my-imp {}'"),
    ("Test a compiler that speaks JSON lines", "juicio test --role compiler --against 'python3 examples/subject.py compiler'"),
]))]
pub(super) struct Args {
    #[command(flatten)]
    language: LanguageArgs,
    /// Test only these laws
    #[arg(long, value_name = "NAME", value_delimiter = ',', conflicts_with = "subject")]
    law: Vec<String>,
    #[command(flatten)]
    common: CampaignArgs,
    /// How many cases to try [default: 2000, or no limit with --time]
    #[arg(long, value_name = "N")]
    cases: Option<u64>,
    /// The seed of the cases [default: a new one, or 0 with --shard]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Take only share I of N of the cases; I counts from 1, or from 0
    #[arg(long, value_name = "I/N", value_parser = shard)]
    shard: Option<(u64, NonZeroU64)>,
    /// Start no new case after this long, such as 30, 90s or 5m
    #[arg(long, value_name = "TIME", value_parser = values::duration)]
    time: Option<Duration>,
    /// Go on after a failure, and report each one that looks distinct
    #[arg(long)]
    keep_going: bool,
    /// Also try to prove each translation right for every state: of a compiler, an optimizer, or the laws compile, dce and regalloc
    #[arg(long)]
    prove: bool,
    /// With a profile, the most cases to put in one program [default: 64 if the command is slow to start, or else 1]
    #[arg(long, value_name = "N", requires = "profile", value_parser = clap::value_parser!(u16).range(1..=1000), help_heading = AGAINST)]
    pack: Option<u16>,
    /// The most steps that the reference may take before a case is unknown [default: 100000]
    #[arg(long, value_name = "N")]
    fuel: Option<u64>,
    /// The number domain [default: both for the laws, the language's own for a command]
    #[arg(long, value_name = "DOMAIN", value_parser = values::numbers(), help_heading = GENERATING)]
    numbers: Option<Numbers>,
    /// Give the command programs with /, % and the other extensions
    #[arg(long, help_heading = GENERATING)]
    extensions: bool,
    /// Only programs whose values all fit in this many signed bits, with values at the edges
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(8..=4096), help_heading = GENERATING)]
    bits: Option<u32>,
    /// Only programs with none of these features of the corpus, such as div or diverges
    #[arg(long, value_name = "FEATURE", value_delimiter = ',', help_heading = GENERATING)]
    without: Vec<String>,
    /// Only programs that need no feature but these; '' is none
    #[arg(long, value_name = "FEATURE", value_delimiter = ',', help_heading = GENERATING)]
    supports: Option<Vec<String>>,
    /// For WHILE, only these of abort, or, par and blocks [default: all with --extensions, and for the laws]
    #[arg(long, value_name = "CONSTRUCT", value_delimiter = ',', value_parser = construct, help_heading = GENERATING)]
    with: Option<Vec<Option<Construct>>>,
    /// What names in WHILE's procedures refer to [default: all for the laws, static for a command]
    #[arg(long, value_name = "SCOPE", value_parser = values::scope(), help_heading = GENERATING)]
    scope: Option<Scoping>,
    /// Draw syntax trees blindly, with no care that loops end or do work
    #[arg(long, help_heading = GENERATING)]
    unconstrained: bool,
    /// Where failures are saved, and replayed from
    #[arg(long, value_name = "DIR", default_value = "juicio-failures")]
    failures: PathBuf,
    /// Neither save nor replay failures
    #[arg(long, conflicts_with = "failures")]
    no_failures: bool,
    /// Try only the case in this saved failure
    #[arg(long, value_name = "FILE")]
    replay: Option<PathBuf>,
}

/// `--with ''` is none.
fn construct(text: &str) -> Result<Option<Construct>, InputError> {
    (!text.is_empty()).then(|| text.parse()).transpose()
}

fn shard(text: &str) -> Result<(u64, NonZeroU64), String> {
    let parts = text
        .split_once('/')
        .and_then(|(index, count)| Some((index.parse().ok()?, count.parse().ok()?)));
    let is_a_share = |(index, count): &(u64, NonZeroU64)| *index <= count.get();
    parts.filter(is_a_share).ok_or_else(|| "expected I/N, such as 2/4, with I at most N".to_owned())
}

impl Args {
    pub(super) fn execute(&self) -> Done {
        let profile = self.common.profile(self.language.name())?;
        let usual = profile.as_ref().map_or("imp", |profile| profile.language().name());
        let name = self.language.name().unwrap_or(usual);
        if languages::of_source(name).is_some() {
            let file = files::shown(name.as_ref());
            bail!("`test` generates its programs; for this one, use `juicio check {file}`");
        }
        let language = languages::named(name, languages::ALL)?;
        let is_while = *language == while_lang::LANGUAGE;
        if (self.with.is_some() || self.scope.is_some())
            && (!is_while || self.common.role == Some(Role::Compiler))
        {
            bail!("--with and --scope are for WHILE's laws and interpreters");
        }
        let mut plan = self.plan(language, profile.as_ref())?;
        let bar = progress_bar(plan.planned());
        let ticking = bar.clone();
        plan.progress = Box::new(move |done| ticking.inc(done));
        let report = self.replay.as_ref().map_or_else(|| plan.run(), |file| plan.replay(file));
        bar.finish_and_clear();
        let report = report?;
        match (self.common.json, &self.replay) {
            (true, _) => output::print(report.json())?,
            (false, Some(_)) => output::report(format_args!("{report:#}"))?,
            (false, None) => output::report(&report)?,
        }
        self.common.write_junit(|| report.junit())?;
        Ok(report.conclusion().into())
    }

    fn plan(
        &self,
        language: &'static Language,
        profile: Option<&Profile>,
    ) -> Result<Plan, Failure> {
        let mut plan = self.common.plan(language, profile, &self.law)?;
        self.bits.into_iter().for_each(|bits| plan.limit_bits(bits));
        if !self.without.is_empty() || self.supports.is_some() {
            plan.limit_features(&self.without, self.supports.as_deref())?;
        }
        if self.prove {
            plan.prove()?;
        }
        plan.keeps_going = self.keep_going;
        plan.pack = self.pack.and_then(|cases| NonZeroUsize::new(cases.into()));
        let mut generator = plan.generator.unconstrained(self.unconstrained);
        generator.extensions |= self.extensions;
        generator = self.numbers.map_or(generator, |numbers| generator.numbers(numbers));
        generator = self.scope.map_or(generator, |scoping| generator.scoping(scoping));
        if let Some(constructs) = &self.with {
            generator = generator.constructs(&Vec::from_iter(constructs.iter().flatten().copied()));
        }
        if let Some((index, count)) = self.shard {
            plan.take_shard(index, count);
        }
        // Shards divide the cases only if they have one seed.
        plan.seed = self.seed.or(self.shard.map(|_| 0)).unwrap_or_else(fresh_seed);
        plan.budget = self.fuel.map_or(plan.budget, |fuel| plan.budget.refuelled(fuel));
        plan.failures = (!self.no_failures).then(|| self.failures.clone());
        (plan.generator, plan.cases, plan.time) = (generator, self.cases, self.time);
        Ok(plan)
    }
}
