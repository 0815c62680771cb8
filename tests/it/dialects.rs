//! Programs as other courses write them, and files as editors save them.

use juicio::{Bodies, hoare, imp, miniml, while_lang};
use pretty_assertions::assert_eq;
use rstest::rstest;

use crate::support::juicio;

const COUNTDOWN: &str = "y := 1; while ~(x = 0) do y := y * x; x := x - 1 end; z := y";

#[rstest]
#[case::software_foundations("y ::= 1;; WHILE ~(x = 0) DO y ::= y * x;; x ::= x - 1 END;; z ::= y")]
#[case::coq(
    "Definition f : com := <{ y := 1; while x <> 0 do y := y * x; x := x - 1 end; z := y }>."
)]
#[case::book("y≔1; while ¬x=0 do (y≔y×x; x≔x−1); z≔y")]
#[case::c("int x, y = 1, z;\nwhile (!(x == 0)) { y = y * x; x = x-1; } /* done */ z = y;")]
#[case::od("y := 1; while x # 0 do y := y * x; x := x - 1 od; z := y # the result")]
#[case::ocaml(
    "(* a (* nested *) note *) y := 1; while not x = 0 do y := y * x; x := x - 1; done; z := y"
)]
#[case::lines("var y\ny = 1\nWhile x != 0 Do\n  y = y * x\n  x = x - 1\nEnd While\nz = y\n")]
#[case::endwhile("y := 1; while x ≠ 0 do y := y * x; x := x - 1 endwhile z := y")]
#[case::pascal("y := 1; while x <> 0 do begin y := y * x; x := x - 1 end; z := y.")]
#[case::indented("y := 1;\nwhile x <> 0 do\n\ty := y * x;\n\tx := x - 1;\nz := y")]
#[case::indented_line("y := 1;\nwhile x <> 0 do\n  y := y * x; x := x - 1;\nz := y")]
#[case::aligned("y := 1;\nwhile x <> 0 do y := y * x;\n                x := x - 1;\nz := y")]
#[case::python("y = 1\nwhile x != 0:  # a comment\n    y = y * x\n    x = x - 1\nz = y")]
#[case::invisible(
    "\u{FEFF}y\u{A0}:=\u{200B} 1;\r\nwhile x <> 0 do\r\n y := y * x;\r\n x := x - 1\r\nz := y"
)]
fn one_program_in_many_dialects(#[case] text: &str) {
    assert_eq!(imp::parse(text).unwrap().to_string(), COUNTDOWN);
    assert_eq!(while_lang::parse(text).unwrap().to_string(), COUNTDOWN);
}

#[rstest]
#[case("IFB a ≤ 1 THEN SKIP ELSE x ::= 1 FI", "if a <= 1 then skip else x := 1 end")]
#[case("TEST a >= 1 THEN x ::= 1 ENDIF", "if 1 <= a then x := 1 else skip end")]
#[case("if (a < 1) { x = 1; } else {}", "if a < 1 then x := 1 end")]
#[case(
    "if (a < 1) x = 1; else if (a < 2) { x = 2; }\ny = 3;",
    "if a < 1 then x := 1 else if a < 2 then x := 2 end end; y := 3"
)]
#[case(
    "if a < 1 then x := 1 elif a < 2 then x := 2 else x := 3 fi",
    "if a < 1 then x := 1 else if a < 2 then x := 2 else x := 3 end end"
)]
#[case(
    "if a = 1 & b = 1 | c = 1 ∧ True ∨ a = 2 or b = 2 and false then skip",
    "if a = 1 && b = 1 || c = 1 && true || a = 2 || b = 2 && false then skip end"
)]
#[case("if (a = 1) or b # 2 then skip", "if a = 1 || b <> 2 then skip end")]
#[case("if a < 1 # small\nthen skip", "if a < 1 then skip end")]
#[case("x = -y * 2 + -1 - -(z)", "x := (0 - y) * 2 + -1 - (0 - z)")]
#[case(
    "skipped = 1\ndone = 2\nañadir = done\nEND = 1",
    "skipped := 1; done := 2; añadir := done; END := 1"
)]
#[case("if a = 1 then x := 1; y := 1 else z := 1", "if a = 1 then x := 1; y := 1 else z := 1 end")]
#[case(
    "if a = 1 then if b = 1 then x := 1 else x := 2",
    "if a = 1 then if b = 1 then x := 1 else x := 2 end end"
)]
#[case(
    "if a = 1 then\n  if b = 1 then x := 1\nelse x := 2",
    "if a = 1 then if b = 1 then x := 1 end else x := 2 end"
)]
#[case(
    "while a = 1 do\n  if b = 1 then x := 1 else x := 2;\n  y := 1\nend",
    "while a = 1 do if b = 1 then x := 1 else x := 2 end; y := 1 end"
)]
#[case(
    "while a = 1 do (\n  x := 1;\n  y := 1); z := 1",
    "while a = 1 do x := 1; y := 1 end; z := 1"
)]
#[case(
    "while a = 1 do\n  while b = 1 do\n    x := 1\n  y := 1\nz := 1",
    "while a = 1 do while b = 1 do x := 1 end; y := 1 end; z := 1"
)]
#[case("while a = 1 do\n  x := 1;\n/* c */ y := x--1", "while a = 1 do x := 1 end; y := x - -1")]
#[case(
    "while (a /= 1) if (b < 1) { x = 1; } y = 1;",
    "while a <> 1 do if b < 1 then x := 1 end end; y := 1"
)]
#[case(
    "if a = 1 then\n  if b = 1 { x := 1 }\nelse\n  x := 2\nend",
    "if a = 1 then if b = 1 then x := 1 end else x := 2 end"
)]
#[case(
    "if a = 1 then if b = 1 then x := 1\nelse x := 2",
    "if a = 1 then if b = 1 then x := 1 end else x := 2 end"
)]
#[case(
    "if a = 1 then if b = 1 then x := 1\n              else x := 2",
    "if a = 1 then if b = 1 then x := 1 else x := 2 end end"
)]
#[case(
    "while a = 1 do\n  if b = 1 { x := 1 } y := 1\n  a := 2",
    "while a = 1 do if b = 1 then x := 1 end; y := 1; a := 2 end"
)]
#[case("True = 1\nx₁ = True", "True := 1; x₁ := True")]
#[case("Definition f : com := (x ::= 1;; SKIP)%imp.", "x := 1; skip")]
fn reads_as(#[case] text: &str, #[case] canonical: &str) {
    assert_eq!(imp::parse(text).unwrap(), imp::parse(canonical).unwrap());
}

#[rstest]
#[case("while a = 1 do x := 1; y := 1", "while a = 1 do x := 1")]
#[case("while a = 1 do\nx := 1;\ny := 1", "while a = 1 do x := 1")]
#[case("while a = 1 do\n    x := 1;\n  y := 1", "while a = 1 do x := 1")]
#[case("while a = 1 do\n\tx := 1;\n    y := 1", "while a = 1 do x := 1")]
#[case("while a = 1 do\n  (x := 1);\n  y := 1", "while a = 1 do x := 1")]
#[case("if a = 1 then skip else x := 1; y := 1", "if a = 1 then skip else x := 1")]
#[case("while a = 1 do\n  begin x := 1 end;\n  y := 1", "while a = 1 do x := 1")]
#[case("if a = 1 then x := 1; y := 1", "if a = 1 then x := 1")]
fn an_unclear_body_is_an_error_until_a_rule_is_given(#[case] text: &str, #[case] start: &str) {
    let error = imp::parse(text).unwrap_err();
    assert!(
        error.message().contains("end; y := 1") && error.message().contains("; y := 1 end"),
        "{error}"
    );
    for (bodies, rest) in [(Bodies::Short, " end; y := 1"), (Bodies::Long, "; y := 1 end")] {
        assert_eq!(
            imp::parse_with(text, bodies).unwrap(),
            imp::parse(&format!("{start}{rest}")).unwrap()
        );
    }
}

#[rstest]
#[case("x := 1;\nprint x", (2, 1), "`run` shows every variable")]
#[case("print(1)", (1, 1), "there is no output")]
#[case("read x", (1, 1), "--set")]
#[case("x = input()", (1, 5), "--set")]
#[case("try x := 1 catch skip", (1, 1), "no exceptions")]
#[case("for i := 1 to 3 do skip", (1, 1), "the only loop is `while`")]
#[case("x += 2", (1, 3), "write `x := x + …`")]
#[case("x++;", (1, 2), "write `x := x + 1`")]
#[case("proc p(x) is skip", (1, 1), "there are no procedures")]
#[case("x := f(1)", (1, 6), "procedures with parameters")]
#[case("x := 1 or x := 2", (1, 8), "--lang while")]
#[case("int x; while (x < 1) { int x; }", (1, 24), "no local variables")]
#[case("x := 5 -- five", (1, 8), "`--` has two readings")]
#[case("x := 2;\n{ x = 5 }\ny := x", (2, 1), "may be an assertion")]
#[case("f := True; while f = True do f := False end", (1, 6), "use 1 and 0")]
#[case("y := x²", (1, 7), "write `x * x`")]
#[case("y := xⁿ", (1, 7), "no powers")]
#[case("y := x ^ 2", (1, 8), "no powers")]
#[case("x = 1\nx == 5", (2, 3), "`==` compares")]
#[case("x := 1 y := 2", (1, 8), "expected `;`")]
#[case("x := 1 /* open", (1, 8), "never closed")]
#[case("while a = 1 do while b = 1 do skip end", (1, 39), "the `end` of this `while`")]
#[case("while a = 1 do if b = 1 then x := 1 end; y := 1", (1, 42), "two readings")]
#[case("{{ true }} skip {{ true }}", (1, 1), "`juicio prove`")]
fn what_is_not_imp_is_named_at_its_place(
    #[case] text: &str,
    #[case] position: (usize, usize),
    #[case] cause: &str,
) {
    let error = imp::parse(text).unwrap_err();
    assert!(error.message().contains(cause), "{error}");
    assert_eq!(error.position(), Some(position), "{error}");
}

#[test]
fn the_extensions_of_while_and_triples_have_dialects_too() {
    let text =
        "BEGIN\n  VAR x = 1\n  PROC p IS if x < 1 or x > 2 then y = 1 OR y = 2 fi\n  CALL p\nEND";
    let canonical =
        "begin var x := 1; proc p is if x < 1 || x > 2 then y := 1 or y := 2 end; call p end";
    assert_eq!(while_lang::parse(text).unwrap(), while_lang::parse(canonical).unwrap());
    assert_eq!(
        while_lang::parse("begin\n  proc p is\n    x := 1;\n    y := 1;\n  call p\nend")
            .unwrap()
            .to_string(),
        "begin proc p is (x := 1; y := 1); call p end"
    );
    let error = while_lang::parse("begin proc p(n) is skip; call p(1) end").unwrap_err();
    assert!(
        error.message().contains("no parameters") && error.position() == Some((1, 13)),
        "{error}"
    );

    let triple = |text| hoare::parse(text, juicio::Numbers::Int).unwrap().triple().clone();
    assert_eq!(
        triple("{{ x ≥ 0 }} WHILE x # 0 INVARIANT x ≥ 0 DO x ::= x − 1 OD {{ x = 0 ∨ ¬true }}"),
        triple("{{ x >= 0 }} while x <> 0 do x := x - 1 end {{ x = 0 || ~true }}")
    );
}

#[rstest]
#[case(
    "(fun x => x) (\\x -> x) (λx. x) (lambda x y . x) (fn x => x)",
    "(fun x -> x) (fun x -> x) (fun x -> x) (fun x y -> x) (fun x -> x)"
)]
#[case("μf. λx. f x", "mu f. fun x -> f x")]
#[case("fun f (n : int) : int is f n", "mu f. fun n -> f n")]
#[case("letrec f (a : int) (g : int -> bool) : int = f a g in f", "let rec f a g = f a g in f")]
#[case("(fun x : int -> x) (\\f : (int -> int) -> 'a. (f : int))", "(fun x -> x) (fun f -> f)")]
#[case(
    "let a = 1 ;;\nlet rec f n =\n  f n\nlet b = 2 ;;\nf a ;;",
    "let a = 1 in let rec f n = f n in let b = 2 in f a"
)]
#[case("let a = 1 ;; a + 1 ;; let b = a ;;", "let a = 1 in let _1 = a + 1 in a")]
#[case("(1 == 2) (1 != 2) (1 ≥ 2) (7 mod 2)", "(1 = 2) (1 <> 2) (1 >= 2) (7 % 2)")]
#[case("# a note\n5 -- 120\n- -1 (* c *)", "5 - (-1)")]
#[case("let y = 2 in y --the result", "let y = 2 in y")]
#[case("fun f -> -f 1", "fun f -> 0 - f 1")]
#[case("let lambda = 1 in fun is -> is lambda", "let lambda = 1 in fun is -> is lambda")]
fn mini_ml_reads_as(#[case] text: &str, #[case] canonical: &str) {
    assert_eq!(miniml::parse(text).unwrap(), miniml::parse(canonical).unwrap());
}

#[rstest]
#[case("5--1", "two readings")]
#[case("let y = 2 in 5 --y", "two readings")]
#[case("(mu f. x 5) 0", "`x`")]
#[case("let g = fun a -> a in (mu f. g 1) 2", "only a function can be recursive")]
#[case("let rec f n = f n\nf 5", "a new phrase")]
#[case("not true", "write `if b then false else true`")]
#[case("let x = 1 in x end", "use parentheses")]
#[case("fun x : -> x", "expected a type")]
fn mini_ml_refuses(#[case] text: &str, #[case] cause: &str) {
    let error = miniml::parse(text).unwrap_err();
    assert!(error.message().contains(cause), "{error}");
}

#[rstest]
#[case("= [Iconst (-1)%Z; Isetvar \"x\";\n   Ibranch_forward 0; Ihalt]\n : list instruction")]
#[case("Iconst(-1) :: Isetvar x :: Ibranch_forward 0 :: Ihalt :: nil.")]
#[case("0: CONST -1  # minus one\n1: setvar x  // store\n2  branch_forward 0 (* on *)\n3: halt")]
fn stack_code_in_other_spellings(#[case] text: &str) {
    assert_eq!(
        text.parse::<imp::Code>().unwrap().to_string(),
        "const -1\nsetvar x\nbranch_forward 0\nhalt"
    );
}

#[test]
fn a_gap_in_the_addresses_is_an_error() {
    let error = "0: const 1\n2: halt".parse::<imp::Code>().unwrap_err();
    assert_eq!(error.message(), "expected the address 1, found `2`");
}

#[test]
fn am_code_as_the_book_prints_it() {
    let code: while_lang::am::Code =
        "push-1:store-y:loop(fetch–x:neg, ε) # forever".parse().unwrap();
    assert_eq!(code.to_string(), "PUSH-1 : STORE-y :\nLOOP(FETCH-x : NEG, ε)");
}

type Saved = fn(&str) -> Vec<u8>;

fn utf_16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[rstest]
#[case::mark(|text: &str| format!("\u{FEFF}{text}").into())]
#[case::windows(|text: &str| utf_16(&format!("\u{FEFF}{}", text.replace('\n', "\r\n")), u16::to_le_bytes))]
#[case::unmarked(|text: &str| utf_16(text, u16::to_be_bytes))]
#[case::windows_1252(|text: &str| text.chars().map(|c| c as u8).collect())]
#[case::returns(|text: &str| text.replace('\n', "\r").into())]
#[case::tabs(|text: &str| text.replace("  ", "\t").into())]
#[case::no_break(|text: &str| text.replace(' ', "\u{A0}").into())]
fn programs_and_derivations_as_editors_save_them(#[case] saved: Saved) {
    let program = saved("// año\nwhile año < 2 do\n  año := año + 1\nx := año\n");
    assert_eq!(juicio("run - --lang imp", &program).stdout, "año = 2\nx = 2\n");
    for format in ["text", "json"] {
        let derivation = juicio(&format!("derive - --lang imp --format {format}"), &program).stdout;
        juicio("verify -", saved(&derivation)).exits(0);
    }
}

#[test]
fn notes_say_what_was_taken_for_granted() {
    let run = |text: &str, flags: &[&str]| {
        let ran = juicio(&format!("run - --lang imp {}", flags.join(" ")), text).exits(0);
        (ran.stdout, ran.stderr)
    };
    let (result, notes) = run("x := 1 - 2; x := x - 1", &[]);
    assert_eq!((&*result, notes.matches("`--numbers int`").count()), ("x = 0\n", 1));
    assert_eq!(run("x := 1 - 2", &["--numbers", "nat"]).1, "");
    assert_eq!(run("x := 2 - 2", &[]).1, "");
    let (result, notes) = run("y = 1; x = -y", &[]);
    assert!(result == "x = -1\ny = 1\n" && notes.contains("negative number"), "{notes}");
    for quotient in ["x := 7 // 2", "q = a // b", "q = (a + 1) // 2 + 1"] {
        assert!(run(quotient, &[]).1.contains("starts a comment on line 1"), "{quotient}");
    }
    assert!(run("total = 1\nq = 7 // total", &[]).1.contains("starts a comment on line 2"));
    assert_eq!(run("x := 7 // a prime\nwhile x = 0 do skip end // x", &[]).1, "");
    assert!(run("x := read", &[]).1.contains("`read` is an ordinary variable"));
    let (result, notes) = run("while x = 1 do\n  x := 0\n  y := 1", &["--bodies", "short"]);
    assert!(result == "x = 0\ny = 1\n" && notes.contains("indentation of line 3"), "{notes}");
}

#[rstest]
#[case("imp", "WHILE x>0 DO x::=x-1 END", "while ~(x <= 0) do x := x - 1 end\n")]
#[case("mml", "λx. x", "fun x -> x\n")]
#[case("peal", "λx : intexp. x × 2", "\\x : intexp. x * 2\n")]
#[case("stack", "[Iconst 1; Ihalt]", "const 1\nhalt\n")]
fn fmt_shows_how_a_file_was_read(#[case] name: &str, #[case] text: &str, #[case] canonical: &str) {
    for text in [text, canonical] {
        assert_eq!(juicio(&format!("fmt - --lang {name}"), text).stdout, canonical);
    }
}
