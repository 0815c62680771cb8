//! Which written sets the kernel accepts.

use juicio::Numbers::{self, Int, Nat};
use juicio::imp::{self, Case, Claim, Diverges, DivergesRule, Engine};
use juicio::kernel::{Builder, Recurrent, RecurrentRule};
use juicio::{Budget, Outcome, State, stored};
use rstest::rstest;

fn read(numbers: Numbers, set: &str, program: &str) -> juicio::kernel::Derivation<Claim> {
    let header = format!("juicio derivation 1\nlanguage imp\nnumbers {numbers}\n\n");
    let text = format!("{header}{set} is recurrent for {program}  by recurrent_closed\n");
    stored::read::<Claim>(&text).unwrap().derivation
}

const COUNTING: &str = "while 0 <= X do X := X + 1 end";
const SQUARING: &str = "while Y = N * N do Y := Y + 2 * N + 1; N := N + 1 end";
const UNENTERED: &str = "while true do while F * (P + 1) <= 0 do N := N + 1 end end";
const SPLITTING: &str = "while ~(X = 0) do X := X + 2 * Y end";

#[rstest]
#[case::naturals_are_not_negative(Nat, "{at 0: true}", COUNTING, true)]
#[case::integers_may_be(Int, "{at 0: true}", COUNTING, false)]
#[case::a_natural_may_be_zero(Nat, "{at 0: true}", "while 1 <= X do X := X + 1 end", false)]
#[case::a_negative_residue(Nat, "{at 0: X = -1 mod 2}", "while 2 <= X do X := X + 2 end", false)]
#[case::an_empty_region(
    Nat,
    "{at 0: Y <= -1}",
    "while true do if 0 <= Y then X := 1 / 0 else skip end end",
    true
)]
#[case::a_union(Int, "{at 0: X >= 1, X = 1 mod 2 | at 0: X <= 0, X = 1 mod 2}", SPLITTING, true)]
#[case::a_gap(Int, "{at 0: X >= 1, X = 1 mod 2 | at 0: X <= -2, X = 1 mod 2}", SPLITTING, false)]
#[case::a_square(Int, "{at 0: Y = N * N}", SQUARING, true)]
#[case::not_a_square(Int, "{at 0: N * N <= Y}", SQUARING, false)]
#[case::a_fixed_product(Int, "{at 0: F = 3, P = 3}", UNENTERED, true)]
#[case::a_bounded_product(Int, "{at 0: F >= 1, P >= 3}", UNENTERED, true)]
#[case::wide_moduli(
    Nat,
    "{at 0: 3 <= X <= 4294967297, X = 3 mod 4294967294}",
    "while X % 2 = 1 do X := 4294967300 - X end",
    true
)]
#[case::two_wide_moduli(
    Nat,
    "{at 0: 3 <= X <= 4294967297, X = 3 mod 4294967294, 1 <= Y <= 4294967297, Y = 1 mod 4294967296, \
      X - Y >= -4294967294, Z >= 2, Y - Z <= 0, 4 <= X + Y <= 4294967300}",
    "while true do if 64 <= X - Y / 2 && X + Y <= 4294967296 then X := 0 else skip end end",
    true
)]
#[case::a_quotient(Int, "{at 0: X >= 0, Y >= 1}", "while X / Y <= X do X := X + Y end", true)]
#[case::of_any_sign(Int, "{at 0: Y >= 1}", "while X / Y <= X do X := X + Y end", false)]
fn a_set_is_accepted_just_if_it_is_closed(
    #[case] numbers: Numbers,
    #[case] set: &str,
    #[case] program: &str,
    #[case] is_closed: bool,
) {
    assert_eq!(read(numbers, set, program).check(numbers).is_ok(), is_closed);
}

#[test]
fn a_loop_with_no_region_does_not_fill_the_memory() {
    let program = format!("skip; while true do X := {} end", ["1"; 200].join(" + "));
    assert!(read(Int, "{at 0: true}", &program).check(Int).is_err());
}

/// No reader lets a negative number in over the naturals, but a Rust program can.
#[test]
fn a_negative_number_does_not_pass_for_a_natural() {
    let derivation = read(Nat, "{at 0: true}", COUNTING);
    let Claim::Recurrent(Recurrent { set, program }) = derivation.conclusion() else { panic!() };
    let diverges_from = |x: i64| {
        let mut nodes = Builder::<Claim>::new();
        let closed = Recurrent { set: set.clone(), program: program.clone() };
        let closed = nodes.add(RecurrentRule::recurrent_closed, closed, &[]);
        let claim = Diverges { command: program.clone(), from: State::new().with("X", x) };
        let root = nodes.add(DivergesRule::Einf_Recurrent, claim, &[closed]);
        nodes.finish(root).check(Nat).is_ok()
    };
    assert!(diverges_from(1) && !diverges_from(-1));

    let falling = "while 0 <= X do X := X + -1 end";
    assert!(read(Int, "{at 0: true}", falling).check(Nat).is_err());
    let case = Case::new(imp::parse(falling).unwrap(), State::new().with("X", 1 << 30), Nat);
    assert_ne!(Engine::BigStep.run(&case, Budget::fuel(1000)), Outcome::Diverges);
}
