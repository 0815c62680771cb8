//! Cases as self-checking programs in other languages, which exit 0 when they are run right.

mod imperative;
mod ml_types;
mod ocaml;
mod structured;
mod wat;

use std::collections::{BTreeMap, HashSet};

use imperative::Imperative;

use super::features::Survey;
use super::{Corpus, Entry};
use crate::base::{InputError, files};
use crate::languages::Language;
use crate::languages::interface::{Dice, Generator, Testable};
use crate::{imp, miniml, while_lang};

/// Generation gives up if fewer than one case in this many can be exported.
const MAX_TRIES_A_CASE: u64 = 50;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub(crate) enum Target {
    C,
    Rust,
    Java,
    Javascript,
    Python,
    Wat,
    Ocaml,
}

/// Why a case is left out.
type Unfit = &'static str;

const TOO_WIDE: Unfit = "a number is not known to fit the target's integers";
const STUCK: Unfit = "it gets stuck, which targets treat differently";
const MAY_DROP_THE_LOOP: Unfit = "it diverges, and the target does not promise to keep the loop";
const TOO_LARGE: Unfit = "it is larger or deeper than some compilers allow";

impl Target {
    fn extension(self) -> &'static str {
        ["c", "rs", "java", "js", "py", "wat", "ml"][self as usize]
    }

    /// The bits of its integers, unless they are unbounded.
    fn width(self) -> Option<u32> {
        match self {
            Target::C | Target::Rust | Target::Java | Target::Wat => Some(64),
            Target::Ocaml => Some(63),
            Target::Javascript | Target::Python => None,
        }
    }

    /// C may assume that a loop ends, and OCaml's endless recursion may run out of stack.
    fn keeps_loops(self) -> bool {
        !matches!(self, Target::C | Target::Ocaml)
    }

    /// The languages that it takes, the usual one first.
    pub(crate) fn languages(self) -> Vec<Language> {
        match self {
            Target::Ocaml => vec![Language::of::<miniml::Case>()],
            _ => vec![Language::of::<imp::Case>(), Language::of::<while_lang::Case>()],
        }
    }

    fn admits(self, survey: &Survey) -> Result<(), Unfit> {
        let has = |word| survey.outcome.has(word);
        match self.width() {
            _ if has("unknown") => Err("its outcome is unknown"),
            _ if has("stuck") => Err(STUCK),
            _ if has("diverges") && !self.keeps_loops() => Err(MAY_DROP_THE_LOOP),
            Some(width) if survey.extent.bits > width => Err(TOO_WIDE),
            _ => Ok(()),
        }
    }
}

/// The files of an export, and how many cases were left out for each reason.
pub(crate) struct Export {
    target: Target,
    pub(crate) files: Vec<(String, String)>,
    pub(crate) divergent: usize,
    pub(crate) left_out: BTreeMap<Unfit, usize>,
    stems: HashSet<String>,
}

impl Export {
    fn new(target: Target) -> Export {
        Export {
            target,
            files: Vec::new(),
            divergent: 0,
            left_out: BTreeMap::new(),
            stems: HashSet::new(),
        }
    }

    pub(crate) fn of_corpus(corpus: &Corpus, target: Target) -> Result<Export, InputError> {
        let mut export = Export::new(target);
        for entry in
            corpus.entries().iter().filter(|entry| target.languages().contains(&entry.language))
        {
            if entry.expected().has("invalid") {
                export.leave_out("it is invalid");
            } else if target == Target::Ocaml {
                export.add_entry(entry, ocaml::program)?;
            } else if entry.language == Language::of::<imp::Case>() {
                export.add_entry(entry, imperative_program)?;
            } else {
                export.add_entry(entry, while_program)?;
            }
        }
        Ok(export)
    }

    /// As many generated programs as are asked for, of one of the target's languages.
    pub(crate) fn generated(language: Language, target: Target, cases: u64, seed: u64) -> Export {
        let (mut export, generator) = (Export::new(target), Generator::full().constructs(&[]));
        for index in 0..cases.saturating_mul(MAX_TRIES_A_CASE) {
            let (dice, name) = (
                &mut Dice::new(seed, index),
                format!("{}/seed {seed}/case {index}", language.name),
            );
            if export.files.len() as u64 == cases {
                break;
            } else if target == Target::Ocaml {
                export.add(&name, &miniml::Case::generate(dice, &generator), ocaml::program);
            } else if language == Language::of::<imp::Case>() {
                export.add(&name, &imp::Case::generate(dice, &generator), imperative_program);
            } else {
                export.add(&name, &while_lang::Case::generate(dice, &generator), while_program);
            }
        }
        export
    }

    fn add_entry<L: crate::languages::interface::Frontend>(
        &mut self,
        entry: &Entry,
        write: Writer<L>,
    ) -> Result<(), InputError> {
        let case = entry.load::<L>()?;
        let found = super::features::reference_outcome(&case, super::BUDGET);
        if found != *entry.expected() && !found.has("unknown") {
            return Err(entry.expected().contradicted_by(&found).in_file(entry.name()));
        }
        self.add(
            entry.name().rsplit_once('.').map_or(entry.name(), |(stem, _)| stem),
            &case,
            write,
        );
        Ok(())
    }

    fn add<C: crate::languages::interface::TestCase>(
        &mut self,
        name: &str,
        case: &C,
        write: Writer<C>,
    ) {
        let (survey, stem) = (Survey::of(case), self.fresh_stem(name));
        match write(case, &survey, self.target, &stem) {
            Ok(text) => {
                let diverges = survey.outcome.has("diverges");
                let folder = if diverges { "diverges/" } else { "" };
                self.divergent += usize::from(diverges);
                self.files.push((format!("{folder}{stem}.{}", self.target.extension()), text));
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

/// Writes a case as a program with this name.
type Writer<C> = fn(&C, &Survey, Target, &str) -> Result<String, Unfit>;

fn imperative_program(
    case: &imp::Case,
    survey: &Survey,
    target: Target,
    stem: &str,
) -> Result<String, Unfit> {
    let program = Imperative::new(case, survey, target)?;
    Ok(structured::syntax(target)
        .map_or_else(|| wat::module(&program), |syntax| syntax.program(&program, stem)))
}

fn while_program(
    case: &while_lang::Case,
    survey: &Survey,
    target: Target,
    stem: &str,
) -> Result<String, Unfit> {
    let core = case.program.to_imp().ok_or("it is not in the imperative core")?;
    imperative_program(
        &imp::Case::new(core, case.state.clone(), case.numbers),
        survey,
        target,
        stem,
    )
}

/// The start of a user's name, with `_` for whatever is not an ASCII letter or digit.
fn ascii_letters(name: &str, most: usize) -> String {
    name.chars().take(most).map(|c| if c.is_ascii_alphanumeric() { c } else { '_' }).collect()
}

/// The name of the variable at this position. The position keeps it apart from every other, and
/// from every word of the target.
fn identifier(position: usize, name: crate::base::Var) -> String {
    format!("v{position}_{}", ascii_letters(name.name(), 20))
}
