//! The search that every stage uses: try candidates on the command, and keep the first that works.

use serde_json::Value;

use super::draft::Draft;
use super::exercises;
use super::probe::{Attempt, Command, Grade};
use super::vocabulary::Vocabulary;
use crate::languages::interface::Language;
use crate::profile::Profile;

/// The most candidates for one template.
const MAX_CANDIDATES: usize = 200;

/// How many more are tried after one that fails only a harder program.
const PATIENCE: usize = 16;

/// The templates whose spellings mean the same everywhere, so that a wrong result is a fault.
const UNMISTAKABLE: [&str; 9] = ["fun", "add", "sub", "mul", "eq", "le", "lt", "gt", "and"];

pub(super) struct Prober<'a> {
    pub(super) language: &'static Language,
    pub(super) command: Command<'a>,
    pub(super) vocabulary: Vocabulary,
    /// What is settled so far.
    pub(super) draft: Draft,
    /// What is not, as sentences.
    pub(super) doubts: Vec<String>,
}

/// Settings to try together.
#[derive(Clone)]
pub(super) struct Candidate {
    pub(super) part: Draft,
    /// If so, any wrong result shows that it means something else, and is not taken for a fault.
    pub(super) is_guess: bool,
}

impl Candidate {
    pub(super) fn usual(key: &str, template: impl Into<String>) -> Candidate {
        Candidate { part: Draft::template(key, template), is_guess: false }
    }

    pub(super) fn guess(key: &str, template: impl Into<String>) -> Candidate {
        Candidate { part: Draft::template(key, template), is_guess: true }
    }

    pub(super) fn with(&self, other: &Candidate) -> Candidate {
        Candidate { part: self.part.with(&other.part), is_guess: self.is_guess || other.is_guess }
    }
}

/// Every pair, with those that are early in both lists first.
pub(super) fn pairs(firsts: &[Candidate], seconds: &[Candidate]) -> Vec<Candidate> {
    let mut ranked = Vec::new();
    for (i, first) in firsts.iter().enumerate() {
        ranked.extend(
            seconds.iter().enumerate().map(|(j, second)| ((i + 1) * (j + 1), first.with(second))),
        );
    }
    ranked.sort_by_key(|(rank, _)| *rank);
    ranked.into_iter().map(|(_, candidate)| candidate).collect()
}

impl Prober<'_> {
    /// The profile so far with `part`, unless that is no profile.
    pub(super) fn profile_with(&self, part: &Draft) -> Option<Profile> {
        Profile::parse(&self.draft.with(part).to_toml(&[])).ok()
    }

    pub(super) fn probe_with(&mut self, part: &Draft, program: &str) -> Option<Attempt> {
        let profile = self.profile_with(part)?;
        self.command.probe(&profile, program)
    }

    pub(super) fn probe(&mut self, program: &str) -> Option<Attempt> {
        self.probe_with(&Draft::default(), program)
    }

    /// Whether the command gets all of these right.
    pub(super) fn passes(&mut self, part: &Draft, programs: &[&str]) -> bool {
        programs
            .iter()
            .all(|program| self.probe_with(part, program).is_some_and(|it| it.is_right()))
    }

    pub(super) fn adopt(&mut self, part: &Draft) {
        self.draft = self.draft.with(part);
        part.templates().for_each(|template| self.vocabulary.learn(template));
    }

    pub(super) fn set(&mut self, path: &str, value: impl Into<Value>) {
        self.draft.set(path, value.into());
    }

    pub(super) fn doubt(&mut self, doubt: impl Into<String>) {
        self.doubts.push(doubt.into());
    }

    /// Those with the fewest unknown words first, and each once.
    pub(super) fn likeliest_first(&self, candidates: Vec<Candidate>) -> Vec<Candidate> {
        let mut distinct: Vec<Candidate> = Vec::new();
        for candidate in candidates {
            if distinct.iter().all(|earlier| earlier.part != candidate.part) {
                distinct.push(candidate);
            }
        }
        distinct.sort_by_cached_key(|candidate| {
            candidate
                .part
                .templates()
                .map(|template| self.vocabulary.novelty(template))
                .sum::<usize>()
        });
        distinct
    }

    /// Adopts the likeliest candidate that passes the exercise of `key`, and says if there is one.
    pub(super) fn settle(&mut self, key: &str, candidates: Vec<Candidate>) -> bool {
        self.settle_in_order(key, &self.likeliest_first(candidates))
    }

    /// If none passes it all, a usual spelling that comes close is kept, with a doubt.
    /// Dropping it would hide a fault from every campaign.
    pub(super) fn settle_in_order(&mut self, key: &str, candidates: &[Candidate]) -> bool {
        let exercise = exercises::of(self.language, key);
        let (mut nearly, mut understood) = (None, None);
        let mut patience = PATIENCE;
        for Candidate { part, is_guess } in candidates.iter().take(MAX_CANDIDATES) {
            patience -= usize::from(nearly.is_some());
            if patience == 0 {
                break;
            }
            let Some(profile) = self.profile_with(part) else { continue };
            let mut attempt = |program: &&str| self.command.probe(&profile, program);
            let basic = exercise
                .basic
                .iter()
                .map(&mut attempt)
                .find(|it| !it.as_ref().is_some_and(Attempt::is_right));
            match basic {
                Some(Some(miss))
                    if miss.grade == Grade::Wrong && !is_guess && UNMISTAKABLE.contains(&key) =>
                {
                    understood.get_or_insert((part, miss));
                }
                Some(_) => {}
                // A harder program may need a template that the language lacks.
                None => {
                    match exercise.harder.iter().filter_map(attempt).find(|it| !it.is_right()) {
                        None => {
                            self.adopt(part);
                            return true;
                        }
                        Some(miss) if !is_guess => _ = nearly.get_or_insert((part, miss)),
                        Some(_) => {}
                    }
                }
            }
        }
        let Some((part, miss)) = nearly.or(understood) else { return false };
        self.adopt(part);
        self.doubt(format!(
            "either `{key}` is wrong here or the command has a fault: {miss}, where we have {}",
            miss.expected
        ));
        true
    }
}
