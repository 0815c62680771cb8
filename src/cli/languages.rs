//! The languages that the command knows. A new one is registered here and nowhere else.

use super::output::{Done, Failure};
use crate::base::{one_of, quoted};
use crate::language::{Claims, Frontend, TestCase};
use crate::{expr, imp, miniml, peal, while_lang};

/// Work that can be done in any language.
pub(super) trait Job {
    fn perform<C: TestCase>(self) -> Done;
}

/// Work on a file, in a language that has them.
pub(super) trait FileJob {
    fn perform<L: Frontend>(self) -> Done;
}

pub(super) struct Language<J> {
    pub(super) name: &'static str,
    pub(super) sources: &'static [&'static str],
    pub(super) machines: &'static [&'static str],
    pub(super) perform: fn(J) -> Done,
}

/// The languages whose programs come in files, and then the others.
macro_rules! languages {
    ($($with_files:ty),+; $($other:ty),*) => {
        fn all<J: Job>() -> Vec<(&'static str, fn(J) -> Done)> {
            vec![$(entry::<$with_files, J>(),)+ $(entry::<$other, J>()),*]
        }

        pub(super) fn with_files<J: FileJob>() -> Vec<Language<J>> {
            vec![$(language::<$with_files, J>()),+]
        }
    };
}
languages!(imp::Case, while_lang::Case, miniml::Case, peal::Case; expr::Case);

fn entry<C: TestCase, J: Job>() -> (&'static str, fn(J) -> Done) {
    (C::Claim::LANGUAGE, J::perform::<C>)
}

fn language<L: Frontend, J: FileJob>() -> Language<J> {
    Language {
        name: L::Claim::LANGUAGE,
        sources: L::SOURCES,
        machines: L::MACHINES,
        perform: J::perform::<L>,
    }
}

/// Does a job in the language with this name.
pub(super) fn perform<J: Job>(name: &str, job: J) -> Done {
    let languages = all::<J>();
    choice("the language", name, languages.iter().map(|(name, _)| *name))?;
    let (_, perform) = languages.iter().find(|(known, _)| *known == name).unwrap_or(&languages[0]);
    perform(job)
}

/// Checks that `asked` is one of the `known` names.
pub(super) fn choice<'a>(
    what: &str,
    asked: &str,
    known: impl Iterator<Item = &'a str> + Clone,
) -> Result<&'a str, Failure> {
    let unknown = || Failure(format!("{what} is {}, not {}", one_of(known.clone()), quoted(asked)));
    known.clone().find(|name| *name == asked).ok_or_else(unknown)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cli::output::Status;
    use crate::rules::{Kind, RuleBook};

    struct CompareRules;

    impl Job for CompareRules {
        fn perform<L: TestCase>(self) -> Done {
            let book = RuleBook::read(L::Claim::RULES)?;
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
            let mut checked: Vec<(_, _, Vec<&str>)> = L::Claim::FORMS
                .iter()
                .map(|form| (form.name, form.coinductive, (form.rules)()))
                .collect();
            stated.sort();
            checked.sort();
            pretty_assertions::assert_eq!(stated, checked);
            Ok(Status::Holds)
        }
    }

    #[test]
    fn the_rule_files_and_the_kernel_have_the_same_judgments_and_rules() {
        for (_, perform) in all() {
            perform(CompareRules).unwrap_or_else(|Failure(error)| panic!("{error}"));
        }
    }
}
