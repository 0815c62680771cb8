//! A language's judgments as data, so that the tools which read, write, mark and draw derivations
//! are compiled once and serve every language.
//!
//! Producers and the checker work with the language's own enum, as in `Derivation<imp::Claim>`.
//! The tools see a [`Calculus`], which lists the judgments, and see statements and derivations
//! through [`AnyClaim`] and [`AnyDerivation`]. These are views: nothing is copied to make one.

use std::any::Any;

use serde_json::Value;

use super::judgment::rule_names;
use super::{Checked, Derivation, Judgment, NodeId, Statement, System};
use crate::base::{InputError, Lexicon, Numbers, ReadContext, Reader, Sort, Term};

/// A system whose derivations have a stored form. Each language's `Claim` is one.
#[expect(private_bounds, reason = "the trait is sealed")]
pub trait Storable: Claims {}

/// A language's enum of statements, as [`claims!`] declares it.
pub(crate) trait Claims: System + Sized + 'static {
    const CALCULUS: &'static Calculus;

    fn term(&self) -> &dyn Term;
}

/// A system of judgments, described at run time.
pub(crate) struct Calculus {
    /// The language's name in files and on the command line.
    pub(crate) name: &'static str,
    /// The name and the text of each file that states its rules.
    pub(crate) rule_files: &'static [(&'static str, &'static str)],
    pub(crate) judgments: &'static [JudgmentForm],
    /// The sorts of term that a derivation may abbreviate.
    pub(crate) sorts: &'static [Definable],
    pub(crate) lexicon: &'static Lexicon,
    /// The domain, if the language has only one.
    pub(crate) only_numbers: Option<Numbers>,
}

impl Calculus {
    /// The judgment with this name.
    pub(crate) fn judgment(&self, name: &str) -> Option<&JudgmentForm> {
        self.judgments.iter().find(|form| form.name == name)
    }
}

/// One judgment: its rules, and how to read a statement of it.
pub(crate) struct JudgmentForm {
    pub(crate) name: &'static str,
    #[cfg_attr(not(test), expect(dead_code, reason = "tests compare it with the rule files"))]
    pub(crate) coinductive: bool,
    pub(crate) rules: fn() -> Vec<&'static str>,
    pub(crate) read: fn(&mut Reader<'_>) -> Result<BoxedClaim, InputError>,
    pub(crate) from_json: fn(&Value, &mut ReadContext) -> Result<BoxedClaim, InputError>,
}

impl JudgmentForm {
    pub(crate) const fn of<S: Claims, J: Judgment + Term + Into<S>>() -> JudgmentForm {
        JudgmentForm {
            name: J::NAME,
            coinductive: J::COINDUCTIVE,
            rules: rule_names::<J::Rule>,
            read: |input| Ok(Box::<S>::new(J::read(input)?.into())),
            from_json: |value, context| Ok(Box::<S>::new(J::from_json(value, context)?.into())),
        }
    }
}

/// A statement of any calculus. It can be downcast to its language's `Claim`.
pub(crate) trait AnyClaim: Any {
    fn statement(&self) -> &dyn Statement;
    fn term(&self) -> &dyn Term;
}

pub(crate) type BoxedClaim = Box<dyn AnyClaim>;

impl<S: Claims> AnyClaim for S {
    fn statement(&self) -> &dyn Statement {
        System::statement(self)
    }

    fn term(&self) -> &dyn Term {
        Claims::term(self)
    }
}

/// A derivation in any calculus, checked or not.
pub(crate) trait AnyDerivation: Any {
    fn calculus(&self) -> &'static Calculus;
    fn root(&self) -> NodeId;
    fn size(&self) -> usize;
    fn node(&self, id: NodeId) -> AnyNode<'_>;
}

/// A [`Node`](super::Node) of such a derivation.
pub(crate) struct AnyNode<'a> {
    pub(crate) conclusion: &'a dyn AnyClaim,
    pub(crate) rule: &'static str,
    pub(crate) premises: &'a [NodeId],
}

impl dyn AnyDerivation {
    pub(crate) fn conclusion(&self) -> &dyn AnyClaim {
        self.node(self.root()).conclusion
    }

    pub(crate) fn nodes(&self) -> impl Iterator<Item = (NodeId, AnyNode<'_>)> {
        (0..self.size()).map(NodeId::new).map(|id| (id, self.node(id)))
    }
}

macro_rules! any_derivation {
    ($($type:ident),+) => {$(
        impl<S: Claims> AnyDerivation for $type<S> {
            fn calculus(&self) -> &'static Calculus {
                S::CALCULUS
            }

            fn root(&self) -> NodeId {
                Derivation::root(self)
            }

            fn size(&self) -> usize {
                Derivation::size(self)
            }

            fn node(&self, id: NodeId) -> AnyNode<'_> {
                let node = Derivation::node(self, id);
                AnyNode { conclusion: node.conclusion, rule: node.rule, premises: node.premises }
            }
        }
    )+};
}
any_derivation!(Derivation, Checked);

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
            const CALCULUS: &'static $crate::kernel::Calculus = {
                static CALCULUS: $crate::kernel::Calculus = $crate::kernel::Calculus {
                    name: $language,
                    rule_files: &[$(
                        ($file, include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/spec/rules/", $file)))
                    ),+],
                    judgments: &[$($crate::kernel::JudgmentForm::of::<$claim, $judgment>()),+],
                    sorts: &[$($crate::kernel::Definable::of::<$term>($sort)),*],
                    lexicon: &$lexicon,
                    only_numbers: [$(Some($crate::base::Numbers::$numbers),)? None][0],
                };
                &CALCULUS
            };

            fn term(&self) -> &dyn $crate::base::Term {
                match self {
                    $($claim::$variant(statement) => statement,)+
                }
            }
        }
    };
}
pub(crate) use claims;
