use rstest::rstest;

use super::*;
use crate::miniml::compile::to_indices;

#[rstest]
#[case("let rec f n = f (n + 1) in f 0", "let f = mu f. fun n -> f (n + 1) in f 0")]
#[case("let rec f = fun a b -> f b a in f", "let f = mu f. fun a -> fun b -> f b a in f")]
#[case("let k x y = x in k 1 (k 2 3)", "let k = fun x -> fun y -> x in k 1 (k 2 3)")]
#[case("1 - (2 - 3) * 4 - 5 (* a (* nested *) note *)", "1 - (2 - 3) * 4 - 5")]
#[case("1 + if true then 2 else 3 + 4", "1 + (if true then 2 else 3 + 4)")]
#[case("(fun f -> f -1 + f (-1)) 2", "(fun f -> f - 1 + f (-1)) 2")]
#[case("1 > 2", "if 1 <= 2 then false else true")]
fn reads_and_prints(#[case] text: &str, #[case] canonical: &str) {
    let program = parse(text).unwrap();
    assert_eq!(program.to_string(), canonical);
    assert_eq!(parse(canonical).unwrap(), program);
}

#[rstest]
#[case("let x = x in x", (1, 9), "`x` is not bound here")]
#[case("(fun x -> x) x", (1, 14), "`x` is not bound here")]
#[case("let f n =\n  f n in 1", (2, 3), "`f` is not bound here")]
#[case("let rec x = 1 in x", (1, 11), "only a function can be recursive")]
#[case("if true then 1", (1, 15), "expected `else`")]
#[case("1 (* open", (1, 3), "never closed")]
#[case(&"(".repeat(100_000), (1, 2002), "nested more than")]
fn errors_name_the_place_and_the_cause(
    #[case] text: &str,
    #[case] position: (usize, usize),
    #[case] cause: &str,
) {
    let text = text.to_owned();
    let error = std::thread::Builder::new()
        .stack_size(16 << 20)
        .spawn(move || parse(&text))
        .unwrap()
        .join()
        .unwrap()
        .unwrap_err();
    assert_eq!(error.position(), Some(position));
    assert!(error.message().contains(cause), "{error}");
}

#[test]
fn indices_count_binders_from_the_inside() {
    let nameless =
        to_indices(&parse("let y = 1 in mu f. fun x -> f x + (fun x -> x) y").unwrap()).unwrap();
    assert_eq!(nameless.to_string(), "let 1 in mu. fun -> #1 #0 + (fun -> #0) #2");
    assert_eq!(nameless.left_height(), 1);
}
