//! The languages, a folder each. A new one is registered here and nowhere else.

pub mod equivalence;
pub mod expr;
pub mod hoare;
pub mod imp;
pub(crate) mod interface;
pub mod miniml;
pub mod peal;
pub mod while_lang;

use interface::Language;

use crate::base::{InputError, choice};

/// Those that have laws and cases. Hoare logic and equivalence have only judgments.
pub(crate) static ALL: &[&Language] =
    &[&imp::LANGUAGE, &while_lang::LANGUAGE, &miniml::LANGUAGE, &peal::LANGUAGE, &expr::LANGUAGE];

/// Those whose programs come in files.
pub(crate) fn with_files() -> Vec<&'static Language> {
    ALL.iter().copied().filter(|language| !language.files.sources.is_empty()).collect()
}

/// The one of these languages that has this name.
pub(crate) fn named(
    name: &str,
    languages: &[&'static Language],
) -> Result<&'static Language, InputError> {
    let names = Vec::from_iter(languages.iter().map(|language| language.name()));
    Ok(languages[choice("the language", name, &names)?])
}

/// The language of a source file with this name.
pub(crate) fn of_source(file: &str) -> Option<&'static Language> {
    let extension = file.rsplit_once('.')?.1.to_lowercase();
    ALL.iter().copied().find(|language| language.files.sources.contains(&&*extension))
}

#[cfg(test)]
mod tests {
    use crate::kernel::Claims;
    use crate::rules::{Kind, RuleBook};

    #[test]
    fn the_rule_files_and_the_kernel_have_the_same_judgments_and_rules() {
        let of_languages = super::ALL.iter().map(|language| language.calculus);
        for calculus in of_languages.chain([super::equivalence::Claim::CALCULUS]) {
            let book = RuleBook::read(calculus.rule_files).unwrap();
            let mut stated = Vec::new();
            for (index, notation) in book.notations.iter().enumerate() {
                if let Kind::Judgment { coinductive } = notation.kind {
                    let rules = book.rules.iter().filter(|rule| rule.judgment == index);
                    let rules: Vec<_> = rules.map(|rule| rule.name.as_str()).collect();
                    stated.push((notation.name.as_str(), coinductive, rules));
                }
            }
            let forms = calculus.judgments.iter();
            let mut checked: Vec<_> =
                forms.map(|form| (form.name, form.coinductive, (form.rules)())).collect();
            stated.sort();
            checked.sort();
            pretty_assertions::assert_eq!(stated, checked);
        }
    }
}
