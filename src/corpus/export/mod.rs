//! Cases as self-checking programs in other languages, which exit 0 when they are run right.

mod imperative;
mod ocaml;
mod structured;
mod target;
mod wat;

use std::any::Any;
use std::collections::{BTreeMap, HashSet};

use imperative::Imperative;
pub(crate) use target::Target;
use target::{Unfit, ascii_letters};

use super::features::{BUDGET, Survey, reference_outcome};
use super::{Corpus, Entry};
use crate::base::{InputError, files};
use crate::languages::interface::{AnyCase, Dice, Generator, Language};
use crate::{imp, while_lang};

/// Generation gives up if fewer than one case in this many can be exported.
const MAX_TRIES_A_CASE: u64 = 50;

/// The files of an export, and how many cases were left out for each reason.
#[derive(Default)]
pub(crate) struct Export {
    pub(crate) files: Vec<(String, String)>,
    pub(crate) divergent: usize,
    pub(crate) left_out: BTreeMap<Unfit, usize>,
    stems: HashSet<String>,
}

impl Export {
    pub(crate) fn of_corpus(corpus: &Corpus, target: Target) -> Result<Export, InputError> {
        let mut export = Export::default();
        let languages = target.languages();
        for entry in corpus.entries().iter().filter(|entry| languages.contains(&entry.language)) {
            if entry.expected().has("invalid") {
                export.leave_out("it is invalid");
            } else {
                export.add_entry(entry, target)?;
            }
        }
        Ok(export)
    }

    /// As many generated programs as are asked for, of one of the target's languages.
    pub(crate) fn generated(language: &Language, target: Target, cases: u64, seed: u64) -> Export {
        let (mut export, generator) = (Export::default(), Generator::full().constructs(&[]));
        for index in 0..cases.saturating_mul(MAX_TRIES_A_CASE) {
            if export.files.len() as u64 == cases {
                break;
            }
            let case = language.cases.generate(&mut Dice::new(seed, index), &generator);
            export.add(&format!("{}/seed {seed}/case {index}", language.name()), &*case, target);
        }
        export
    }

    fn add_entry(&mut self, entry: &Entry, target: Target) -> Result<(), InputError> {
        let case = entry.load()?;
        let found = reference_outcome(&*case, BUDGET);
        if found != *entry.expected() && !found.has("unknown") {
            return Err(entry.expected().contradicted_by(&found).in_file(entry.name()));
        }
        let stem = entry.name().rsplit_once('.').map_or(entry.name(), |(stem, _)| stem);
        self.add(stem, &*case, target);
        Ok(())
    }

    fn add(&mut self, name: &str, case: &dyn AnyCase, target: Target) {
        let (survey, stem) = (Survey::of(case), self.fresh_stem(name));
        match program(case, &survey, target, &stem) {
            Ok(text) => {
                let diverges = survey.outcome.has("diverges");
                let folder = if diverges { "diverges/" } else { "" };
                self.divergent += usize::from(diverges);
                self.files.push((format!("{folder}{stem}.{}", target.extension()), text));
            }
            Err(reason) => self.leave_out(reason),
        }
    }

    fn leave_out(&mut self, reason: Unfit) {
        *self.left_out.entry(reason).or_default() += 1;
    }

    /// A name for a file, a class or a module, which no other file has even where case is ignored.
    fn fresh_stem(&mut self, name: &str) -> String {
        let plain = format!("case_{}", ascii_letters(name, 100).to_lowercase());
        files::fresh_name(&plain, '_', &mut self.stems)
    }
}

/// A case of one of the target's languages, as a program with this name.
fn program(
    case: &dyn AnyCase,
    survey: &Survey,
    target: Target,
    stem: &str,
) -> Result<String, Unfit> {
    let core = match (case as &dyn Any).downcast_ref::<while_lang::Case>() {
        _ if target == Target::Ocaml => return ocaml::program(case.typed(), survey),
        Some(case) => {
            let core = case.program.to_imp().ok_or("it is not in the imperative core")?;
            &imp::Case::new(core, case.state.clone(), case.numbers)
        }
        None => case.typed(),
    };
    let program = Imperative::new(core, survey, target)?;
    Ok(structured::syntax(target)
        .map_or_else(|| wat::module(&program), |syntax| syntax.program(&program, stem)))
}
