//! What an export needs of a profile: programs that check themselves, and what the others print.

use serde_json::Value;

use super::Profile;
use super::form::{Family, Form};
use super::observing::{self, BUDGET};
use super::writer::{write_checking_imp, write_checking_miniml};
use crate::base::{Numbers, Outcome};
use crate::imp;
use crate::languages::interface::AnyCase;

impl Profile {
    /// The profile as its `[export]` table changes it, if it has one.
    pub(crate) fn for_export(&self) -> Option<Profile> {
        Some(Profile::described(self.name.clone(), self.description.export.clone()?))
    }

    /// A program with this name that fails unless it has the case's outcome.
    /// The profile must come from [`Profile::for_export`].
    pub(crate) fn write_self_checking(
        &self,
        case: &dyn AnyCase,
        name: &str,
    ) -> Result<String, String> {
        self.check_language(case)?;
        let (profile, no_result) = (&*self.description, "it has no result to check");
        if profile.family == Family::MiniMl {
            let value = observing::value_of(case.typed()).ok_or(no_result)?;
            return write_checking_miniml(
                profile,
                case.typed(),
                &|| Some(value.clone()),
                Some(name),
            );
        }
        match imp::Engine::BigStep.run(case.typed(), BUDGET) {
            Outcome::Terminates(end) => write_checking_imp(profile, case.typed(), name, Some(&end)),
            Outcome::Diverges => write_checking_imp(profile, case.typed(), name, None),
            _ => Err(no_result.to_owned()),
        }
    }

    /// The outcome that the text of a terminating case prints, in the language's own names.
    pub(crate) fn shown_result(&self, case: &dyn AnyCase) -> Option<Value> {
        observing::expected(&self.description, case)
    }

    /// Whether it can write any case over the naturals, and also those over the integers.
    pub(crate) fn has_both_subtractions(&self) -> bool {
        self.numbers() == Numbers::Int && self.description.syntax.has(Form::Monus)
    }
}
