//! The languages that the corpus and the command know. A new one is registered here and nowhere else.

use crate::base::{InputError, Numbers, choice};
use crate::kernel::Claims;
use crate::languages::interface::{Frontend, TestCase};
use crate::{expr, imp, miniml, peal, while_lang};

/// Work that can be done in any language.
pub(crate) trait Job {
    type Output;

    fn perform<C: TestCase>(self) -> Self::Output;
}

/// Work in a language whose programs come in files.
pub(crate) trait FileJob {
    type Output;

    fn perform<L: Frontend>(self) -> Self::Output;
}

/// A language whose programs come in files.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Language {
    pub(crate) name: &'static str,
    pub(crate) sources: &'static [&'static str],
    pub(crate) machines: &'static [&'static str],
    /// Its usual domain.
    pub(crate) numbers: Numbers,
}

type Performer<J> = fn(J) -> <J as Job>::Output;

/// The languages whose programs come in files, and then the others.
macro_rules! languages {
    ($($with_files:ty),+; $($other:ty),*) => {
        fn all<J: Job>() -> Vec<(&'static str, Performer<J>)> {
            vec![$(entry::<$with_files, J>(),)+ $(entry::<$other, J>()),*]
        }

        impl Language {
            pub(crate) const ALL: &[Language] = &[$(Language::of::<$with_files>()),+];

            pub(crate) fn perform<J: FileJob>(self, job: J) -> J::Output {
                let performers = [$(J::perform::<$with_files>),+];
                performers[Language::ALL.iter().take_while(|other| **other != self).count()](job)
            }
        }
    };
}
languages!(imp::Case, while_lang::Case, miniml::Case, peal::Case; expr::Case);

fn entry<C: TestCase, J: Job>() -> (&'static str, Performer<J>) {
    (C::Claim::LANGUAGE, J::perform::<C>)
}

impl Language {
    pub(crate) const fn of<L: Frontend>() -> Language {
        Language {
            name: L::Claim::LANGUAGE,
            sources: L::SOURCES,
            machines: L::MACHINES,
            numbers: L::NUMBERS,
        }
    }

    pub(crate) fn named(name: &str) -> Result<Language, InputError> {
        let names = Language::ALL.iter().map(|language| language.name);
        choice("the language", name, names.clone())?;
        Ok(Language::ALL[names.take_while(|other| *other != name).count()])
    }

    /// The language of a source file with this name.
    pub(crate) fn of_source(file: &str) -> Option<Language> {
        let extension = file.rsplit_once('.')?.1.to_lowercase();
        Language::ALL.iter().copied().find(|language| language.sources.contains(&&*extension))
    }
}

/// Does a job in the language with this name.
pub(crate) fn perform<J: Job>(name: &str, job: J) -> Result<J::Output, InputError> {
    let languages = all::<J>();
    choice("the language", name, languages.iter().map(|(name, _)| *name))?;
    let (_, perform) = languages.iter().find(|(known, _)| *known == name).unwrap_or(&languages[0]);
    Ok(perform(job))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::{Kind, RuleBook};

    struct CompareRules;

    impl Job for CompareRules {
        type Output = ();

        fn perform<L: TestCase>(self) {
            let book = RuleBook::read(L::Claim::RULES).unwrap();
            let mut stated = Vec::new();
            for (index, notation) in book.notations.iter().enumerate() {
                if let Kind::Judgment { coinductive } = notation.kind {
                    let rules = book.rules.iter().filter(|rule| rule.judgment == index);
                    stated.push((
                        notation.name.as_str(),
                        coinductive,
                        rules.map(|rule| rule.name.as_str()).collect(),
                    ));
                }
            }
            let mut checked: Vec<(_, _, Vec<&str>)> = L::Claim::CALCULUS
                .judgments
                .iter()
                .map(|form| (form.name, form.coinductive, (form.rules)()))
                .collect();
            stated.sort();
            checked.sort();
            pretty_assertions::assert_eq!(stated, checked);
        }
    }

    #[test]
    fn the_rule_files_and_the_kernel_have_the_same_judgments_and_rules() {
        for (_, perform) in all() {
            perform(CompareRules);
        }
    }
}
