//! Implementations with one fault each, for measuring the oracle.

pub mod imp;
pub mod miniml;
pub mod peal;
pub mod translator;
pub mod trees;
pub mod while_lang;

use std::num::NonZeroUsize;
use std::time::{Duration, Instant};

use juicio::Budget;
use juicio::corpus::{Corpus, Entry};
use juicio::oracle::{Campaign, Role, SourceCase, TestCase};
use translator::FaultyTranslator;

/// Every fault must be found within this many cases.
pub const MAX_CASES: u64 = 5_000;

/// One campaign that found its fault.
pub struct Detection {
    pub cases: u64,
    /// Shrinking included.
    pub time: Duration,
    pub size: usize,
    pub shrunk: String,
}

/// A planted fault of any language.
pub trait Planted: Sync + Send {
    fn name(&self) -> &'static str;
    fn role(&self) -> Role;
    /// The size of the smallest case known to show the fault. Panics if that case does not.
    fn witness_size(&self) -> usize;
    /// How many times the size of the witness a shrunk case may be.
    fn slack(&self) -> usize;
    fn hunt(&self, seed: u64) -> Option<Detection>;
    fn witness(&self) -> Entry;
    /// The names of the cases of a corpus that show the fault.
    fn shown_by(&self, corpus: &Corpus) -> Vec<String>;
    /// The implementation, if it translates IMP or core WHILE.
    fn translator(&self) -> Option<&FaultyTranslator>;

    /// How a hunt fell short of the targets, if it did.
    fn miss(&self, hunt: Option<&Detection>) -> Option<String> {
        let largest = self.witness_size() * self.slack();
        match hunt {
            None => Some("not found".to_owned()),
            Some(found) if found.size > largest => {
                Some(format!("shrunk only to {} nodes:\n{}", found.size, found.shrunk))
            }
            Some(found) if found.size < self.witness_size() => Some(format!(
                "this is smaller than the witness, and should replace it:\n{}",
                found.shrunk
            )),
            Some(_) => None,
        }
    }
}

pub struct Fault<C: TestCase> {
    pub name: &'static str,
    pub role: Role,
    pub campaign: Box<dyn Fn() -> Campaign<C> + Send + Sync>,
    pub witness: C,
    pub size: fn(&C) -> usize,
    pub slack: usize,
    /// The part of a corpus that the implementation passes without its fault.
    pub subset: Box<dyn Fn(Corpus) -> Corpus + Send + Sync>,
    pub translator: Option<FaultyTranslator>,
}

impl<C: TestCase> Fault<C> {
    pub fn new(
        (name, role): (&'static str, Role),
        campaign: impl Fn() -> Campaign<C> + Send + Sync + 'static,
        witness: C,
        size: fn(&C) -> usize,
    ) -> Fault<C> {
        Fault {
            name,
            role,
            campaign: Box::new(campaign),
            witness,
            size,
            slack: 2,
            subset: Box::new(|all| all),
            translator: None,
        }
    }
}

impl<C: SourceCase> Planted for Fault<C> {
    fn name(&self) -> &'static str {
        self.name
    }

    fn role(&self) -> Role {
        self.role
    }

    fn witness_size(&self) -> usize {
        let report = (self.campaign)().check(self.witness.clone(), Budget::fuel(100_000)).unwrap();
        assert!(report.counterexample().is_some(), "the witness of {} does not show it", self.name);
        (self.size)(&self.witness)
    }

    fn slack(&self) -> usize {
        self.slack
    }

    fn witness(&self) -> Entry {
        let name = ["ml-", "while-", "peal-"]
            .iter()
            .fold(self.name, |name, prefix| name.trim_start_matches(prefix));
        let about = format!(
            "It shows this fault of {} {}: {}.",
            article(self.role),
            self.role,
            name.replace('-', " ")
        );
        Entry::new(&self.witness, &format!("fault/{name}"), &about, &["fault"]).unwrap()
    }

    fn shown_by(&self, corpus: &Corpus) -> Vec<String> {
        let report = (self.subset)(corpus.clone()).run(&(self.campaign)()).unwrap();
        report.failures().iter().map(|entry| entry.name().to_owned()).collect()
    }

    fn translator(&self) -> Option<&FaultyTranslator> {
        self.translator.as_ref()
    }

    fn hunt(&self, seed: u64) -> Option<Detection> {
        let started = Instant::now();
        let report =
            (self.campaign)().seed(seed).cases(MAX_CASES).jobs(NonZeroUsize::MIN).run().unwrap();
        let case = &report.counterexample()?.case;
        let (cases, time) = (report.cases(), started.elapsed());
        Some(Detection { cases, time, size: (self.size)(case), shrunk: case.to_string() })
    }
}

fn article(role: Role) -> &'static str {
    if role == Role::Compiler { "a" } else { "an" }
}

pub fn all() -> Vec<Box<dyn Planted>> {
    [imp::faults(), while_lang::faults(), miniml::faults(), peal::faults()]
        .into_iter()
        .flatten()
        .collect()
}
