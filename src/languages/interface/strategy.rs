//! Each language's one generator and one shrinker, behind the property-testing libraries.

use std::marker::PhantomData;

use proptest::prelude::{Strategy, any};
use proptest::strategy::{NewTree, ValueTree};
use proptest::test_runner::TestRunner;

use super::{Dice, Generator, SharedCase, Shrinker, TestCase, Testable, shared};

/// A proptest strategy for the cases of a language.
///
/// ```
/// use juicio::imp::{self, Case};
/// use juicio::oracle::{Generator, cases};
/// use proptest::prelude::*;
///
/// proptest!(|(case in cases::<Case>(Generator::core()))| {
///     prop_assert_eq!(imp::parse(&case.program.to_string()).unwrap(), case.program);
/// });
/// ```
pub fn cases<C: TestCase>(generator: Generator) -> impl Strategy<Value = C> {
    CaseStrategy(generator, PhantomData)
}

#[derive(Debug)]
struct CaseStrategy<C>(Generator, PhantomData<C>);

impl<C: Testable> Strategy for CaseStrategy<C> {
    type Tree = Shrinking<C>;
    type Value = C;

    fn new_tree(&self, runner: &mut TestRunner) -> NewTree<Self> {
        let seed = any::<u64>().new_tree(runner)?.current();
        let case = shared(C::generate(&mut Dice::new(seed, 0), &self.0));
        Ok(Shrinking { shrinker: Shrinker::new(case), candidate: None, case: PhantomData })
    }
}

struct Shrinking<C> {
    shrinker: Shrinker,
    candidate: Option<SharedCase>,
    case: PhantomData<C>,
}

impl<C: Testable> ValueTree for Shrinking<C> {
    type Value = C;

    fn current(&self) -> C {
        self.candidate.as_ref().unwrap_or(self.shrinker.best()).typed::<C>().clone()
    }

    /// Called when the current case has failed.
    fn simplify(&mut self) -> bool {
        if let Some(failing) = self.candidate.take() {
            self.shrinker.accept(failing);
        }
        self.candidate = self.shrinker.next();
        self.candidate.is_some()
    }

    /// Called when the current case has passed.
    fn complicate(&mut self) -> bool {
        let had_candidate = self.candidate.take().is_some();
        if had_candidate {
            self.candidate = self.shrinker.next();
        }
        had_candidate
    }
}

/// A case of the core with at most this many nodes, or as few as shrinking can leave.
#[cfg(any(test, feature = "quickcheck"))]
pub(crate) fn case_of_size(
    language: &super::Language,
    dice: &mut Dice<'_>,
    size: usize,
) -> SharedCase {
    const CUTS_COMPARED: usize = 30;
    let bounds = super::Bounds { max_size: Some(size.max(1)), ..Default::default() };
    let mut case = language.cases.generate_within(dice, &Generator::core(), &bounds);
    while case.weight().size > size {
        // The largest that fits, or else the smallest.
        let misfit =
            |cut: &SharedCase| (cut.weight().size > size, cut.weight().size.abs_diff(size));
        match Shrinker::new(case.clone()).take(CUTS_COMPARED).min_by_key(misfit) {
            Some(cut) => case = cut,
            None => break,
        }
    }
    case
}

/// Ties the type of a language's cases to the language and to the cache of its trials, and gives
/// it the `Arbitrary` traits of the enabled libraries.
macro_rules! testable {
    ($case:ty, $language:ident, $cache:ty) => {
        const _: () = {
            use $crate::languages::interface::*;

            impl TestCase for $case {}

            impl Testable for $case {
                type Cache = $cache;

                fn language() -> &'static Language {
                    &$language
                }
            }

            impl StartTrial for $case {
                fn trial_on(&self, inputs: Inputs, budget: $crate::Budget) -> Box<dyn Examine> {
                    Box::new(Trial { inputs, ..Trial::new(self.clone(), budget) })
                }
            }

            /// Cases of the core language, in its usual domain, with no more nodes than the size of
            /// the `Gen`, if the language has a program that small.
            #[cfg(any(test, feature = "quickcheck"))]
            impl quickcheck::Arbitrary for $case {
                fn arbitrary(source: &mut quickcheck::Gen) -> Self {
                    let seed = <u64 as quickcheck::Arbitrary>::arbitrary(source);
                    let case = <u64 as quickcheck::Arbitrary>::arbitrary(source);
                    let dice = &mut Dice::new(seed, case);
                    case_of_size(&$language, dice, source.size()).typed::<Self>().clone()
                }

                fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
                    let shrinker = Shrinker::new(shared(self.clone()));
                    Box::new(shrinker.map(|case| case.typed::<Self>().clone()))
                }
            }

            /// Cases of the core language, in its usual domain. Each byte makes one choice.
            #[cfg(any(test, feature = "arbitrary"))]
            impl<'a> arbitrary::Arbitrary<'a> for $case {
                fn arbitrary(source: &mut arbitrary::Unstructured<'a>) -> arbitrary::Result<Self> {
                    let bytes = source.peek_bytes(source.len()).unwrap_or_default();
                    let mut dice = Dice::from_bytes(bytes);
                    let case = Self::generate(&mut dice, &Generator::core());
                    source.bytes(source.len() - dice.bytes_left())?;
                    Ok(case)
                }
            }
        };
    };
}
pub(crate) use testable;
