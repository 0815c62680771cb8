use std::collections::BTreeSet;

use rstest::rstest;

use super::*;
use crate::base::Var;
use crate::imp::{Aexp, Com, Mapping, live_in, parse, validate_allocation};

fn set(names: &str) -> BTreeSet<Var> {
    names.split_whitespace().map(Var::new).collect()
}

fn mapping(pairs: &str) -> Mapping {
    let pair = |text: &str| text.split_once('=').map(|(x, r)| (Var::new(x), Var::new(r))).unwrap();
    pairs.split_whitespace().map(pair).collect()
}

#[rstest]
#[case::a_variable_that_only_feeds_itself("while N <= 3 do Q := Q + 1 end", "", "N")]
#[case::round_the_back_edge("while true do A := B; B := C; C := D end", "A", "A B C D")]
#[case::a_conditional_write_kills_nothing("if N = 0 then X := 1 end", "X", "N X")]
#[case::both_branches_kill("if N = 0 then X := 1 else X := Y end", "X", "N Y")]
#[case::a_loop_may_not_run("while N = 0 do X := 1 end", "X", "N X")]
fn liveness_is_the_least_solution(#[case] text: &str, #[case] after: &str, #[case] before: &str) {
    assert_eq!(live_in(&parse(text).unwrap(), &set(after)), set(before));
}

#[test]
fn liveness_follows_a_long_chain_through_deeply_nested_loops() {
    let chain: String = (0..3000).map(|i| format!("V{i} := V{};", i + 1)).collect();
    let text = format!("{}{chain}{}", "while N = 0 do ".repeat(200), " end".repeat(200));
    assert_eq!(live_in(&parse(&text).unwrap(), &set("V0")).len(), 3002);
}

#[rstest]
#[case("X := 1; Y := 2", "X Y", "X=r Y=r", Some("`Y := 2` overwrites X"))]
#[case("Z := X + Y", "Z", "X=r Y=r", Some("X and Y are both live on entry"))]
#[case("X := 1; Z := X + Y", "Z", "X=Y", Some("`X := 1` overwrites Y"))]
#[case("X := 1; Y := X; X := 2", "X Y", "X=r Y=r", Some("`X := 2` overwrites Y"))]
#[case("while N = 0 do T := 1; N := T + K end", "", "T=r K=r", Some("`T := 1` overwrites K"))]
#[case("X := 1; Y := X", "X Y", "X=r Y=r", None)]
#[case("X := 1; D := 2", "X", "X=r D=r", None)]
fn the_validator_names_the_conflict(
    #[case] text: &str,
    #[case] live: &str,
    #[case] pairs: &str,
    #[case] conflict: Option<&str>,
) {
    let verdict = validate_allocation(&parse(text).unwrap(), &set(live), &mapping(pairs));
    match (verdict, conflict) {
        (Err(found), Some(wanted)) => assert!(found.to_string().contains(wanted), "{found}"),
        (verdict, wanted) => assert_eq!((verdict, wanted), (Ok(()), None)),
    }
}

#[rstest]
#[case::a_chain_of_copies("A := 1; B := A; C := B; D := C", "D", 1, 0)]
#[case::a_copy_whose_source_lives_on("A := 1; B := A; C := A + B", "C", 1, 0)]
#[case::a_swap("T := A; A := B; B := T", "A B", 3, 3)]
#[case::disjoint_lifetimes("A := 1; B := A + 1; C := B + K; D := C + K", "D", 2, 0)]
#[case::copies_out_of_branches("if K = 0 then A := 1; R := A else B := 2; R := B end", "K R", 2, 0)]
fn the_allocator_saves_registers_and_copies(
    #[case] text: &str,
    #[case] live: &str,
    #[case] registers: usize,
    #[case] copies: usize,
) {
    let (program, live) = (parse(text).unwrap(), set(live));
    let allocation = allocate(&program, &live).unwrap();
    assert_eq!(allocation.registers_for(&program.variables()), registers);
    let renamed = rename(&program, &live, &allocation);
    let is_copy = |c: &&Com| matches!(c, Com::Assign(_, Aexp::Var(_)));
    assert_eq!(renamed.commands().filter(is_copy).count(), copies, "{renamed}");
}
