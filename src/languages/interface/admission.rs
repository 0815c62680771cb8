//! Whether a case of any language is inside an implementation's bounds, and drawing one that is.

use super::survey::{Census, Survey};
use super::{AnyCase, Arithmetic, Bounds, Dice, Division, Generator, Language, SharedCase};
use crate::base::{Extent, Numbers};

/// How many cases are drawn in search of one that is inside the bounds.
const MAX_DRAWS: usize = 24;

/// Nodes that compute no number and cannot fail, so that nobody can tell if they were evaluated.
const INERT: [&str; 11] = ["num", "var", "bool", "eq", "ne", "le", "lt", "ge", "gt", "not", "and"];

impl Bounds {
    /// Why the case is outside the bounds, if it is. Inside, the implementation owes our outcome.
    pub(crate) fn admits(&self, case: &dyn AnyCase) -> Result<(), String> {
        if self.lacks_something() {
            let census = Census::of(case);
            // `true` and `false` stand for `bool`, since one of them may be had without the other.
            let mut tags = census.tags.iter().filter(|tag| *tag != "bool");
            tags.try_for_each(|tag| self.require(tag))?;
            census.bulk().try_for_each(|feature| self.require(feature))?;
        }
        case.stays_within(self).unwrap_or_else(|| self.admits_surveyed(&Survey::of(case)))
    }

    /// A case that is nearly always inside the bounds. With no bounds, it is the usual case.
    pub(crate) fn generate(
        &self,
        language: &Language,
        dice: &mut Dice<'_>,
        generator: &Generator,
    ) -> SharedCase {
        if self.is_unbounded() {
            return language.cases.generate(dice, generator);
        }
        for _ in 1..MAX_DRAWS {
            let case = language.cases.generate_within(dice, generator, self);
            if self.admits(&*case).is_ok() {
                return case;
            }
        }
        language.cases.generate_within(dice, generator, self)
    }

    /// A survey does not say which operation met which numbers, so this refuses whatever might show.
    fn admits_surveyed(&self, survey: &Survey) -> Result<(), String> {
        let Survey { outcome, extent, grows, census } = survey;
        let uses = |tags: &[&str]| tags.iter().any(|tag| census.tags.contains(*tag));
        let arithmetic = Arithmetic::new(self, Numbers::Int);
        census.numbers.iter().try_for_each(|n| arithmetic.check_literal(n))?;
        let mut features = survey.features().into_iter().filter(|feature| feature != "bool");
        features.try_for_each(|feature| self.require(&feature))?;

        // A survey sees neither Peal's negations nor the rest of a run that keeps growing.
        let may_subtract_unseen = *grows && uses(&["sub"]);
        let may_be_negative = extent.has_negative || uses(&["neg"]) || may_subtract_unseen;
        let bits = extent.bits + u32::from(uses(&["neg"]));
        let exceeds = |limit: Option<usize>, found| limit.is_some_and(|limit| found > limit);
        let objections = [
            (outcome.has("unknown"), "its outcome is unknown"),
            (
                self.width().is_some_and(|width| bits > width || bits >= Extent::BEYOND_A_WORD),
                "its numbers may not fit",
            ),
            (*grows && uses(&["mul"]), "its numbers may fill the memory"),
            (may_be_negative && self.lacks("negative"), "a number may be negative"),
            (may_subtract_unseen && self.lacks("truncation"), "a subtraction may stop at 0"),
            (
                may_be_negative
                    && self.division != Division::Truncate
                    && uses(&["div", "mod", "rem"]),
                "a quotient may be rounded differently",
            ),
            (
                self.is_strict && census.skippable_tags.iter().any(|tag| !INERT.contains(&&**tag)),
                "the right side of an `and` may fail where it is skipped",
            ),
            (exceeds(self.max_size, census.size), "it is too large"),
            (exceeds(self.max_nesting, census.depth), "it may nest too deeply"),
            (exceeds(self.max_depth, census.depth), "it may nest too deeply"),
            (exceeds(self.max_variables, census.words.len()), "it may have too many variables"),
        ];
        objections
            .iter()
            .find(|(applies, _)| *applies)
            .map_or(Ok(()), |(_, why)| Err((*why).into()))
    }
}
