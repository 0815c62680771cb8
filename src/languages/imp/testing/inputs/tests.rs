//! Translations that are wrong from very few states.

use rstest::rstest;

use crate::base::{Budget, Numbers, State};
use crate::imp::testing::roles::judge_optimised;
use crate::imp::{Case, parse};
use crate::languages::interface::{Bounds, Inputs, Miss, Trial};

/// The state that refutes `optimised`, if one is found.
fn witness(source: &str, optimised: &str, bounds: Option<Bounds>) -> Option<State> {
    let case = Case::new(parse(source).unwrap(), State::new(), Numbers::Nat);
    let trial = Trial {
        inputs: bounds.map_or(Inputs::Any, Inputs::Within),
        ..Trial::new(case, Budget::fuel(100_000).max_bits(4096))
    };
    let judged = judge_optimised(&trial, parse(optimised).unwrap());
    assert_eq!(matches!(judged.finding, Err(Miss::Refuted(_))), judged.witness.is_some());
    judged.witness.map(|case| case.typed::<Case>().state.clone())
}

#[rstest]
#[case("3 * X + 14 = 90017", "{X = 30001}")]
#[case("X = Y && X + 5 = 100000", "{X = 99995, Y = 99995}")]
#[case("X / 100 = 777 && X % 100 = 0", "{X = 77700}")]
#[case("X = 2 * Y + 700 && Y = 3 * Z + 800 && Z + 7 = 907", "{X = 7700, Y = 3500, Z = 900}")]
fn a_test_is_solved_on_either_side(#[case] test: &str, #[case] solution: &str) {
    let (plain, branching) =
        ("X := X + Y * Z", format!("if {test} then X := 0 end; X := X + Y * Z"));
    for (source, optimised) in [(plain, &*branching), (&branching, plain)] {
        let state = witness(source, optimised, None).unwrap();
        assert_eq!(
            state.restricted(test.matches(['X', 'Y', 'Z']).map(Into::into)).to_string(),
            solution
        );
    }
}

#[test]
fn a_subtraction_is_made_to_stop_at_zero() {
    assert!(witness("Y := X + 5000 - Z + Z", "Y := X + 5000", None).is_some());
}

#[test]
fn a_reciprocal_is_wrong_on_wide_numbers_and_right_within_its_width() {
    let (source, optimised) = ("Y := X / 3", "Y := X * 6148914691236517206 / 18446744073709551616");
    assert!(witness(source, optimised, None).unwrap().get("X").bits() > 62);
    assert_eq!(
        witness(source, optimised, Some(Bounds { bits: Some(32), ..Bounds::default() })),
        None
    );
}

#[test]
fn a_closed_form_must_not_end_where_its_loop_does_not() {
    let source = "while ~(X = Y) do X := X + 1 end";
    assert!(witness(source, "X := Y", None).is_some_and(|state| state.get("X") > state.get("Y")));
    assert_eq!(witness(source, "while ~(X <= Y) do skip end; X := Y", None), None);
}
