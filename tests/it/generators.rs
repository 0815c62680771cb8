//! The generator and the shrinker behind each property-testing library.

use juicio::imp::Case;
use juicio::oracle::{Generator, cases};
use proptest::test_runner::{Config, TestError, TestRunner};

fn multiplies(case: &Case) -> bool {
    case.program.to_string().contains('*')
}

#[test]
fn proptest_shrinks_to_the_smallest_program() {
    let mut runner = TestRunner::new(Config { failure_persistence: None, ..Config::default() });
    let result = runner.run(&cases::<Case>(Generator::core()), |case| {
        proptest::prop_assert!(!multiplies(&case));
        Ok(())
    });
    let Err(TestError::Fail(_, case)) = result else { panic!("no product was generated") };
    assert!(multiplies(&case) && case.program.size() <= 7, "{case}");
}

#[test]
#[cfg_attr(not(feature = "quickcheck"), ignore = "needs the feature quickcheck")]
fn quickcheck_shrinks_to_the_smallest_program() {
    #[cfg(not(feature = "quickcheck"))]
    panic!("needs the feature quickcheck");
    #[cfg(feature = "quickcheck")]
    {
        use quickcheck::{Arbitrary, Gen};
        let mut source = Gen::from_size_and_seed(10, 1);
        let first = (0..100).map(|_| Case::arbitrary(&mut source)).find(multiplies);
        let smallest =
            std::iter::successors(first, |case| case.shrink().find(multiplies)).last().unwrap();
        assert!(smallest.program.size() <= 7, "{smallest}");
    }
}

#[test]
#[cfg_attr(not(feature = "arbitrary"), ignore = "needs the feature arbitrary")]
fn any_bytes_give_a_case_and_other_bytes_another() {
    #[cfg(not(feature = "arbitrary"))]
    panic!("needs the feature arbitrary");
    #[cfg(feature = "arbitrary")]
    {
        use arbitrary::{Arbitrary, Unstructured};
        let from = |bytes: &[u8]| Case::arbitrary(&mut Unstructured::new(bytes)).unwrap();
        let programs: std::collections::BTreeSet<_> =
            (0..=255).map(|byte| from(&[byte; 4096]).program.to_string()).collect();
        assert!(programs.len() > 30);
        assert_eq!(from(&[]), from(&[]));
    }
}
