//! The judgments of a language, listed so that any of them can be read back.

use std::any::Any;

use serde_json::Value;

use super::{Judgment, Rule, System};
use crate::base::{InputError, Lexicon, ReadContext, Reader, Sort, Term};
use crate::rules::RuleFiles;

/// A system whose derivations have a stored form. Each language's `Claim` is one.
#[expect(private_bounds, reason = "the trait is sealed")]
pub trait Storable: Claims {}

pub(crate) trait Claims: System + Sized + 'static {
    /// The language's name in files and on the command line.
    const LANGUAGE: &'static str;
    /// The domain, if the language has only one.
    const ONLY_NUMBERS: Option<crate::base::Numbers>;
    const LEXICON: &'static Lexicon;
    const FORMS: &'static [JudgmentForm<Self>];
    /// The sorts of term that a derivation may abbreviate.
    const SORTS: &'static [Definable];

    const RULES: RuleFiles<'static>;

    fn term(&self) -> &dyn Term;
}

/// One judgment of the system `S`.
pub(crate) struct JudgmentForm<S> {
    pub(crate) name: &'static str,
    #[cfg(test)]
    pub(crate) coinductive: bool,
    pub(crate) rules: fn() -> Vec<&'static str>,
    pub(crate) read: fn(&mut Reader<'_>) -> Result<S, InputError>,
    pub(crate) from_json: fn(&Value, &mut ReadContext) -> Result<S, InputError>,
}

impl<S> JudgmentForm<S> {
    pub(crate) const fn of<J: Judgment + Term + Into<S>>() -> JudgmentForm<S> {
        JudgmentForm {
            name: J::NAME,
            #[cfg(test)]
            coinductive: J::COINDUCTIVE,
            rules: || J::Rule::ALL.iter().map(|rule| rule.name()).collect(),
            read: |input| J::read(input).map(J::into),
            from_json: |value, context| J::from_json(value, context).map(J::into),
        }
    }
}

type AnyTerm = Box<dyn Any>;

/// One sort of term that may be abbreviated.
pub(crate) struct Definable {
    pub(crate) sort: Sort,
    pub(crate) read: fn(&mut Reader<'_>) -> Result<AnyTerm, InputError>,
    pub(crate) from_json: fn(&Value, &mut ReadContext) -> Result<AnyTerm, InputError>,
}

impl Definable {
    pub(crate) const fn of<T: Term + 'static>(sort: Sort) -> Definable {
        Definable {
            sort,
            read: |input| Ok(Box::new(T::read(input)?)),
            from_json: |value, context| Ok(Box::new(T::from_json(value, context)?)),
        }
    }
}

/// Declares a language's `Claim`: an enum with a variant for each of its judgments.
macro_rules! claims {
    (
        $(#[$doc:meta])*
        pub enum $claim:ident { $($(#[$variant_doc:meta])* $variant:ident($judgment:ty),)+ }
        language $language:literal $(over $numbers:ident)?, lexicon $lexicon:expr, sorts { $($term:ty = $sort:expr),* $(,)? }
        rules [$($file:literal),+ $(,)?]
    ) => {
        $(#[$doc])*
        #[derive(Clone, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum $claim {
            $($(#[$variant_doc])* $variant($judgment),)+
        }

        $(impl From<$judgment> for $claim {
            fn from(statement: $judgment) -> $claim {
                $claim::$variant(statement)
            }
        })+

        impl $crate::kernel::System for $claim {
            fn statement(&self) -> &dyn $crate::kernel::Statement {
                match self {
                    $($claim::$variant(statement) => statement,)+
                }
            }
        }

        impl std::fmt::Display for $claim {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                std::fmt::Display::fmt($crate::kernel::System::statement(self), f)
            }
        }

        impl $crate::kernel::Storable for $claim {}

        impl $crate::kernel::Claims for $claim {
            const LANGUAGE: &'static str = $language;
            const ONLY_NUMBERS: Option<$crate::base::Numbers> =
                [$(Some($crate::base::Numbers::$numbers),)? None][0];
            const LEXICON: &'static $crate::base::Lexicon = &$lexicon;
            const FORMS: &'static [$crate::kernel::JudgmentForm<Self>] =
                &[$($crate::kernel::JudgmentForm::of::<$judgment>()),+];
            const SORTS: &'static [$crate::kernel::Definable] =
                &[$($crate::kernel::Definable::of::<$term>($sort)),*];
            const RULES: $crate::rules::RuleFiles<'static> = &[$(
                ($file, include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/spec/rules/", $file)))
            ),+];

            fn term(&self) -> &dyn $crate::base::Term {
                match self {
                    $($claim::$variant(statement) => statement,)+
                }
            }
        }
    };
}
pub(crate) use claims;
