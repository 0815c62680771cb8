//! Cases as programs in the language of a profile.

mod admission;

use std::any::Any;
use std::collections::{BTreeMap, HashSet};

use serde_json::Value;

use super::expected::Expected;
use super::features::{BUDGET, reference_outcome};
use super::{Corpus, Entry};
use crate::base::{InputError, bail, files, json, quoted};
use crate::languages::interface::{AnyCase, Bounds, Dice, Generator, Language};
use crate::oracle::Foreign;
use crate::profile::Profile;
use crate::{imp, while_lang};

/// Generation gives up if fewer than one case in this many can be exported.
const MAX_TRIES_A_CASE: u64 = 50;

const INDEX_VERSION: u32 = 1;

/// The files of an export, and how many cases were left out for each reason.
pub(crate) struct Export {
    profile: Profile,
    bounds: Bounds,
    /// Whether a program checks its own result, where otherwise it prints it.
    is_self_checking: bool,
    pub(crate) files: Vec<(String, String)>,
    pub(crate) divergent: usize,
    pub(crate) stuck: usize,
    pub(crate) left_out: BTreeMap<String, usize>,
    listed: Vec<Value>,
    stems: HashSet<String>,
}

impl Export {
    /// An empty export of programs that print their results.
    pub(crate) fn printing(profile: Profile) -> Export {
        Export {
            bounds: profile.bounds(),
            profile,
            is_self_checking: false,
            files: Vec::new(),
            divergent: 0,
            stuck: 0,
            left_out: BTreeMap::new(),
            listed: Vec::new(),
            stems: HashSet::new(),
        }
    }

    /// An empty export of programs that exit 0 when they are run right.
    pub(crate) fn self_checking(profile: &Profile) -> Result<Export, InputError> {
        let Some(profile) = profile.for_export() else {
            let how = "`--profile` writes programs that print their results";
            bail!("the profile {} has no [export] table; {how}", quoted(profile.name()));
        };
        let mut export = Export { is_self_checking: true, ..Export::printing(profile) };
        // An exit status cannot tell a program that got stuck from one whose check failed.
        export.bounds.without.insert("stuck".to_owned());
        Ok(export)
    }

    /// The languages whose cases it takes, the usual one first.
    pub(crate) fn languages(&self) -> Vec<&'static Language> {
        let own = self.profile.language();
        if *own == imp::LANGUAGE { vec![own, &while_lang::LANGUAGE] } else { vec![own] }
    }

    pub(crate) fn add_corpus(&mut self, corpus: &Corpus) -> Result<(), InputError> {
        let languages = self.languages();
        for entry in corpus.entries().iter().filter(|entry| languages.contains(&entry.language)) {
            if entry.expected().has("invalid") {
                self.leave_out("it is invalid".to_owned());
            } else {
                self.add_entry(entry)?;
            }
        }
        Ok(())
    }

    /// Adds as many generated programs as are asked for, of one of its languages.
    pub(crate) fn add_generated(&mut self, language: &Language, cases: u64, seed: u64) {
        let mut generator = Generator::full().constructs(&[]);
        if !self.profile.has_both_subtractions() {
            generator = generator.numbers(self.profile.numbers());
        }
        for index in 0..cases.saturating_mul(MAX_TRIES_A_CASE) {
            if self.files.len() as u64 == cases {
                break;
            }
            let case = self.bounds.generate(language, &mut Dice::new(seed, index), &generator);
            let name = format!("{}/seed {seed}/case {index}", language.name());
            self.add(&name, &name, &*case, &reference_outcome(&*case, BUDGET));
        }
    }

    /// What each file should print, as the text of `index.json`.
    pub(crate) fn index(&self) -> String {
        let index = json::object! {
            "format": "juicio-export",
            "version": INDEX_VERSION,
            "profile": self.profile.name(),
            "cases": self.listed.clone(),
        };
        format!("{index}\n")
    }

    fn add_entry(&mut self, entry: &Entry) -> Result<(), InputError> {
        let case = entry.load()?;
        let found = reference_outcome(&*case, BUDGET);
        if found != *entry.expected() && !found.has("unknown") {
            return Err(entry.expected().contradicted_by(&found).in_file(entry.name()));
        }
        let stem = entry.name().rsplit_once('.').map_or(entry.name(), |(stem, _)| stem);
        self.add(entry.name(), stem, &*case, &found);
        Ok(())
    }

    fn add(&mut self, name: &str, stem: &str, case: &dyn AnyCase, outcome: &Expected) {
        let stem = self.fresh_stem(stem);
        let (text, expected) = match self.program(case, outcome, &stem) {
            Ok(written) => written,
            Err(reason) => return self.leave_out(reason),
        };
        self.divergent += usize::from(outcome.has("diverges"));
        self.stuck += usize::from(outcome.has("stuck"));
        let folder = ["diverges", "stuck"].into_iter().find(|word| outcome.has(word));
        let folder = folder.map_or_else(String::new, |word| format!("{word}/"));
        let file = format!("{folder}{stem}.{}", self.profile.extension());
        self.listed.push(json::object! { "file": &*file, "name": name, "expected": expected });
        self.files.push((file, text));
    }

    /// The text of a case and its outcome there, or why it is left out.
    fn program(
        &self,
        case: &dyn AnyCase,
        outcome: &Expected,
        stem: &str,
    ) -> Result<(String, Value), String> {
        let case = match (case as &dyn Any).downcast_ref::<while_lang::Case>() {
            Some(case) => {
                let core = case.program.to_imp().ok_or("it is not in the imperative core")?;
                &imp::Case::new(core, case.state.clone(), case.numbers)
            }
            None => case,
        };
        admission::check(case, outcome, &self.bounds)?;
        let text = match self.is_self_checking {
            true => self.profile.write_self_checking(case, stem)?,
            false => self.profile.write(case)?,
        };
        Ok((text, self.profile.shown_result(case).unwrap_or_else(|| outcome.json())))
    }

    fn leave_out(&mut self, reason: String) {
        *self.left_out.entry(reason).or_default() += 1;
    }

    /// A name for a file, a class or a module, which no other file has even where case is ignored.
    fn fresh_stem(&mut self, name: &str) -> String {
        let plain = |c: char| if c.is_ascii_alphanumeric() { c.to_ascii_lowercase() } else { '_' };
        let stem = format!("case_{}", String::from_iter(name.chars().take(100).map(plain)));
        files::fresh_name(&stem, '_', &mut self.stems)
    }
}
