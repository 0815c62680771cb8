//! The generators and the shrinkers behind proptest, quickcheck and arbitrary.

use std::collections::BTreeSet;

use arbitrary::Unstructured;
use proptest::test_runner::{Config, TestError, TestRunner};
use quickcheck::{Gen, QuickCheck};
use rstest::rstest;

use super::super::{AnyCase, Generator, Law, TestCase, Verdict, cases};
use crate::base::Budget;
use crate::{expr, imp, miniml, peal, while_lang};

fn multiplies(case: &imp::Case) -> bool {
    case.program.to_string().contains('*')
}

fn breaks_no_law<C: TestCase>(laws: &[Law<C>], case: &C) -> bool {
    let budget = Budget::fuel(2_000).max_bits(1024).max_nodes(5_000);
    laws.iter().all(|law| !matches!(law.check(case, budget), Verdict::Refuted(_)))
}

#[test]
fn proptest_shrinks_to_the_smallest_program() {
    let mut runner = TestRunner::new(Config { failure_persistence: None, ..Config::default() });
    let result = runner.run(&cases::<imp::Case>(Generator::core()), |case| {
        proptest::prop_assert!(!multiplies(&case));
        Ok(())
    });
    let Err(TestError::Fail(_, case)) = result else { panic!("no product was generated") };
    assert!(multiplies(&case) && case.program.size() <= 7, "{case}");
}

#[test]
fn quickcheck_shrinks_to_the_smallest_program() {
    use quickcheck::Arbitrary;
    let mut source = Gen::from_size_and_seed(100, 1);
    let first = (0..100).map(|_| imp::Case::arbitrary(&mut source)).find(multiplies);
    let smallest =
        std::iter::successors(first, |case| case.shrink().find(multiplies)).last().unwrap();
    assert!(smallest.program.size() <= 7, "{smallest}");
}

fn sizes<C: AnyCase + quickcheck::Arbitrary>(size: usize) -> Vec<usize> {
    let mut source = Gen::from_size_and_seed(size, 2);
    (0..40).map(|_| C::arbitrary(&mut source).weight().size).collect()
}

#[rstest]
fn quickcheck_s_size_bounds_the_nodes_and_a_larger_one_gives_more(
    #[values(
        sizes::<imp::Case>,
        sizes::<while_lang::Case>,
        sizes::<miniml::Case>,
        sizes::<peal::Case>,
        sizes::<expr::Case>
    )]
    sizes: fn(usize) -> Vec<usize>,
) {
    let totals = [1, 8, 100].map(|size| {
        let sizes = sizes(size);
        assert!(sizes.iter().all(|nodes| *nodes <= size.max(2)), "{size}: {sizes:?}");
        sizes.iter().sum::<usize>()
    });
    assert!(totals[0] < totals[1] && totals[1] * 3 < totals[2] * 2, "{totals:?}");
}

#[test]
fn the_laws_hold_under_quickcheck() {
    let runner = || QuickCheck::new().rng(Gen::from_size_and_seed(40, 3)).tests(50);
    runner().quickcheck((|case| breaks_no_law(imp::LAWS, &case)) as fn(imp::Case) -> bool);
    runner().quickcheck((|case| breaks_no_law(miniml::LAWS, &case)) as fn(miniml::Case) -> bool);
}

/// How many different cases come of some runs of bytes. The laws hold of each.
fn variety<C: TestCase + for<'a> arbitrary::Arbitrary<'a>>(laws: &[Law<C>]) -> usize {
    let from = |bytes: &[u8]| C::arbitrary(&mut Unstructured::new(bytes)).unwrap();
    assert_eq!(from(&[]).to_string(), from(&[]).to_string());
    let cases = (0..=255).step_by(5).map(|byte| from(&[byte; 4096]));
    let checked = cases.inspect(|case| assert!(breaks_no_law(laws, case), "{case}"));
    BTreeSet::from_iter(checked.map(|case| case.to_string())).len()
}

#[test]
fn any_bytes_give_a_case_and_other_bytes_another() {
    let varieties =
        [variety(imp::LAWS), variety(while_lang::LAWS), variety(miniml::LAWS), variety(peal::LAWS)];
    assert!(varieties.iter().all(|variety| *variety >= 10), "{varieties:?}");
}
