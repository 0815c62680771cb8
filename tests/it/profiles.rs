//! Profiles as files, and the programs that are written through them.
//!
//! A profile of juicio's own syntax gives text that juicio's parser reads back, so whatever stands
//! for a missing template can be run and compared with the program that it came from.

use std::fs;

use juicio::oracle::{Generator, TestCase, cases};
use juicio::profile::Profile;
use juicio::{Budget, Numbers, Outcome, State, imp, miniml};
use pretty_assertions::assert_eq;
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::TestRunner;
use rstest::rstest;

use crate::support::{juicio, juicio_in, on_a_small_stack};

type Templates = &'static [(&'static str, &'static str)];

const OPERATORS: Templates = &[
    ("negative", "-{0}"),
    ("add", "{0} + {1}"),
    ("sub", "{0} - {1}"),
    ("mul", "{0} * {1}"),
    ("div", "{0} / {1}"),
    ("mod", "{0} % {1}"),
    ("true", "true"),
    ("false", "false"),
    ("eq", "{0} = {1}"),
    ("ne", "{0} <> {1}"),
    ("le", "{0} <= {1}"),
    ("lt", "{0} < {1}"),
    ("ge", "{0} >= {1}"),
    ("gt", "{0} > {1}"),
    ("zero", "{0} = 0"),
    ("nonzero", "{0} <> 0"),
    ("positive", "{0} > 0"),
];
const COMPARISONS: &str = "eq ne le lt ge gt zero nonzero positive";

const IMP_PHRASES: Templates = &[("not", "~{0}"), ("and", "{0} && {1}"), ("or", "{0} || {1}")];
const IMP_COMMANDS: Templates = &[
    ("skip", "skip"),
    ("assign", "{0} := {1}"),
    ("seq", "{0}; {1}"),
    ("block", "({0})"),
    ("if", "if {0} then {1} else {2} end"),
    ("if_then", "if {0} then {1} else skip end"),
    ("while", "while {0} do {1} end"),
];
const MINIML_PHRASES: Templates = &[
    ("if", "if {0} then {1} else {2}"),
    ("let", "let {0} = {1} in {2}"),
    ("fun", "fun {0} -> {1}"),
    ("mu", "mu {0}. fun {1} -> {2}"),
    ("app", "{0} {1}"),
];

/// A profile of our own syntax that has these comparisons only, and lacks these other templates.
fn own(
    lang: &str,
    numbers: Numbers,
    comparisons: &str,
    lacking: &str,
    is_minimal: bool,
) -> Profile {
    let (phrases, commands, loose, tight) = match lang {
        "imp" => {
            (IMP_PHRASES, IMP_COMMANDS, "'left or', 'left and', 'right not'", "'none negative'")
        }
        _ => (MINIML_PHRASES, &[][..], "'open let fun mu if'", "'left app'"),
    };
    let is_among = |key: &str, keys: &str| keys.split(' ').any(|other| other == key);
    let mut text =
        format!("version = 1\nlang = '{lang}'\nnumbers.domain = '{numbers}'\n[syntax]\n");
    for entry @ (key, template) in OPERATORS.iter().chain(phrases).chain(commands) {
        if !is_among(key, lacking) && is_among(key, COMPARISONS) == is_among(key, comparisons) {
            let is_bare = is_minimal || commands.contains(entry);
            text += &if is_bare {
                format!("{key} = '{template}'\n")
            } else {
                format!("{key} = '({template})'\n")
            };
        }
    }
    if is_minimal {
        let middle = format!("'none {COMPARISONS}', 'left add sub', 'left mul div mod'");
        text += &format!("[precedence]\nlevels = [{loose}, {middle}, {tight}]\n");
    }
    Profile::parse(&text).unwrap()
}

fn generated<C: TestCase>(numbers: Numbers, count: usize) -> Vec<C> {
    let strategy = cases::<C>(Generator::core().numbers(numbers).extensions(true));
    let mut runner = TestRunner::deterministic();
    (0..count).map(|_| strategy.new_tree(&mut runner).unwrap().current()).collect()
}

/// Requires the same end of both, or that the text still runs where the source does.
#[track_caller]
fn ends_alike<T: PartialEq + std::fmt::Debug>(
    text: &str,
    source: Outcome<T>,
    written: &dyn Fn(Budget) -> Outcome<T>,
) {
    match source {
        Outcome::Terminates(_) => assert_eq!(written(Budget::fuel(100_000)), source, "{text}"),
        Outcome::Stuck(_) => {
            assert_eq!(written(Budget::fuel(100_000)).kind(), source.kind(), "{text}")
        }
        Outcome::Diverges => {
            let outcome = written(Budget::fuel(500));
            assert!(matches!(outcome, Outcome::Diverges | Outcome::Unknown(_)), "{text}");
        }
        Outcome::Unknown(_) => {}
    }
}

const SHORT: Budget = Budget::fuel(2_000).max_bits(512);

#[rstest]
#[case(Numbers::Int, "eq ne le lt ge gt", "")]
#[case(Numbers::Int, "eq le", "or true false skip negative if_then block")]
#[case(Numbers::Int, "eq lt", "not true")]
#[case(Numbers::Int, "ne le", "not or false")]
#[case(Numbers::Int, "le", "sub")]
#[case(Numbers::Int, "gt", "and true false")]
#[case(Numbers::Int, "lt", "not and or true false")]
#[case(Numbers::Int, "ge", "not and or true false")]
#[case(Numbers::Int, "positive", "not and or true false")]
#[case(Numbers::Int, "positive zero", "sub true false")]
#[case(Numbers::Int, "positive nonzero", "not")]
#[case(Numbers::Nat, "eq le", "negative")]
#[case(Numbers::Nat, "nonzero", "not and or true false")]
#[case(Numbers::Nat, "zero", "not and or true false")]
#[case(Numbers::Nat, "positive", "true false")]
fn what_is_written_ends_as_its_source_does(
    #[case] numbers: Numbers,
    #[case] comparisons: &str,
    #[case] lacking: &str,
) {
    let profiles =
        |lang, lacking| [false, true].map(|it| own(lang, numbers, comparisons, lacking, it));
    let (writers, mut written) = (profiles("imp", lacking), 0);
    for (index, case) in generated::<imp::Case>(numbers, 100).iter().enumerate() {
        // Nested branches double at each level, so a few programs have too long a text.
        let text = writers[index % 2].source(case);
        let Some(text) = text.ok().filter(|text| text.len() < 50_000) else { continue };
        let read = imp::Case::new(imp::parse(&text).unwrap(), State::new(), numbers);
        let run = |it: &imp::Case, budget| {
            let shown = |end: &State| Vec::from_iter(case.live.iter().map(|x| end.get(*x).clone()));
            imp::Engine::BigStep.run(it, budget).map(shown)
        };
        ends_alike(&text, run(case, SHORT), &|budget| run(&read, budget));
        written += 1;
    }
    assert!(written >= 95, "{written}");

    for binder in ["", "let", "fun"] {
        let lacking = format!("{lacking} {binder}");
        let writers = [false, true].map(|it| own("miniml", numbers, comparisons, &lacking, it));
        for (index, case) in generated::<miniml::Case>(numbers, 60).iter().enumerate() {
            let text = writers[index % 2].source(case).unwrap();
            let read = miniml::Case::new(miniml::parse(&text).unwrap(), numbers);
            let run = |case, budget| miniml::Engine::BigStep.run(case, budget);
            ends_alike(&text, run(case, SHORT), &|budget| run(&read, budget));
        }
    }
}

/// The text without each pair of its parentheses in turn.
fn with_a_pair_dropped(text: &str) -> Vec<String> {
    let (mut open, mut texts) = (Vec::new(), Vec::new());
    for (end, c) in text.char_indices() {
        match c {
            '(' => open.push(end),
            ')' => {
                let start = open.pop().unwrap();
                texts.push([&text[..start], &text[start + 1..end], &text[end + 1..]].concat());
            }
            _ => {}
        }
    }
    texts
}

#[test]
fn stated_precedence_gives_the_same_tree_with_no_parenthesis_to_spare() {
    let all = "eq ne le lt ge gt";
    let [full, minimal] = [false, true].map(|it| own("imp", Numbers::Int, all, "block", it));
    let mut pairs = 0;
    for case in
        generated::<imp::Case>(Numbers::Int, 150).iter().filter(|it| it.program.size() < 150)
    {
        let (text, tree) = (minimal.source(case).unwrap(), imp::parse(&full.source(case).unwrap()));
        assert_eq!(imp::parse(&text), tree);
        for shorter in with_a_pair_dropped(&text) {
            assert!(imp::parse(&shorter) != tree, "{text}\n{shorter}");
            pairs += 1;
        }
    }
    let [full, minimal] = [false, true].map(|it| own("miniml", Numbers::Nat, "eq le lt", "", it));
    for case in generated::<miniml::Case>(Numbers::Nat, 150) {
        let (text, tree) =
            (minimal.source(&case).unwrap(), miniml::parse(&full.source(&case).unwrap()));
        assert_eq!(miniml::parse(&text), tree);
        for shorter in with_a_pair_dropped(&text) {
            assert!(miniml::parse(&shorter) != tree, "{text}\n{shorter}");
            pairs += 1;
        }
    }
    assert!(pairs > 200, "{pairs}");
}

const IMP: &str = "version = 1\nlang = 'imp'\n[syntax]\nassign = '{0} := {1}'\nseq = '{0}; {1}'\n";
const MINIML: &str = "version = 1\nlang = 'miniml'\n[syntax]\napp = '({0} {1})'\n";

fn imp_text(profile: &str, source: &str) -> Result<String, String> {
    let case = imp::Case::new(imp::parse(source).unwrap(), State::new(), Numbers::Int);
    let text = Profile::parse(&format!("{IMP}{profile}")).unwrap().source(&case);
    text.map(|text| text.trim_end().to_owned()).map_err(|error| error.to_string())
}

#[rstest]
#[case::braces("init = '{{0}}={1}{y} '", "x := 1", "{x}=0{y} x := 1")]
#[case::one_pass("name = '{0}{{0}}'\ninit = '<{0} {1}>'", "x := 1", "<x{x} 0>x{x} := 1")]
#[case::spelling("name = 'v{0}'\nvar = '!{0}'\nnum = '{0}L'", "x := x", "vx := 0L; vx := !vx")]
#[case::declarations("init = 'int {0}; '", "x := 1", "int x; x := 0; x := 1")]
#[case::separators(
    "program = '[{declare}] {init} {body} ({show})'\ndeclare = '{0}'\ndeclare_separator = ' '\n\
     init = '{0}={1}'\ninit_separator = ','\nshow = '{0}'\nshow_separator = '|'",
    "y := x",
    "[x y] x=0,y=0 y := x (x|y)"
)]
#[case::no_variable("show = '; show {0}'", "skip", "va := 0; va := va")]
#[case::least_integer(
    "negative = '~{0}'\nsub = '({0} - {1})'\n[numbers]\nbits = 8",
    "x := -128",
    "x := 0; x := (~127 - 1)"
)]
#[case::negative_literal(
    "negative = '-{0}'\nadd = '{0} + {1}'",
    "x := x - 3",
    "x := 0; x := x + -3"
)]
#[case::integers(
    "conditions = 'integers'\nsub = '{0} - {1}'\nwhile = 'while {0} {{1}}'",
    "while x <> 0 do while x <> 2 do while false do x := 1 end end end",
    "x := 0; while x {while x - 2 {while 0 {x := 1}}}"
)]
#[case::positive(
    "positive = '{0}'\nsub = '{0} - {1}'\nif = 'ifp {0} {{1}} {{2}}'",
    "if x <= 2 then x := 1 else x := 2 end",
    "x := 0; ifp x - 2 {x := 2} {x := 1}"
)]
#[case::operators_by_shape(
    "ge = '{0}>={1}'\nle = '{0}<={1}'\nlt = '{0}<{1}'\ngt = '{0}>{1}'\nne = '{0}#{1}'\n\
     not = '!{0}'\nand = '({0} & {1})'\nor = '({0} | {1})'\nwhile = '{0}: {1}'",
    "while (x >= 1 || x <= 2) && (x < 3 && x > 4) && x <> 5 do x := 1 end",
    "x := 0; (((x>=1 | x<=2) & (x<3 & x>4)) & x#5): x := 1"
)]
#[case::reserved(
    "show = ' print {0}'",
    "print := va",
    "vb := 0; va := 0; vb := va print vb print va"
)]
#[case::letters_only("[limits]\nnames = '[a-z]+'", "t0 := N", "n := 0; va := 0; va := n")]
#[case::one_case(
    "[limits]\nignore_case = true\nreserved = ['VA']",
    "x := X",
    "X := 0; vb := 0; vb := X"
)]
#[case::no_level(
    "add = '{0} + {1}'\nmul = '{0} * {1}'\ndiv = 'div({0}, {1})'\n\
     [precedence]\nlevels = ['right add']\nparens = '[{0}]'",
    "x := (x + 1) + (x * (x / (1 + 2)) + 3)",
    "x := 0; x := [x + 1] + [x * div(x, 1 + 2)] + 3"
)]
fn a_template_means_what_the_manual_says(
    #[case] profile: &str,
    #[case] source: &str,
    #[case] expected: &str,
) {
    assert_eq!(imp_text(profile, source).as_deref(), Ok(expected));
}

#[rstest]
#[case("", "x := x * 2", "no template `mul`")]
#[case("", "x := -2", "no template `negative`")]
#[case("true = 'T'", "while true do skip end", "no template `while`")]
#[case("eq = '{0}={1}'\nif = '{0}?{1}:{2}'", "if x <= 1 then skip else skip end", "template `le`")]
#[case("[numbers]\nbits = 8", "x := 128", "128 does not fit in 8 bits")]
#[case("sub = '{0}-{1}'\n[numbers]\ndomain = 'nat'", "x := 1 - 2", "the profile's `nat`")]
#[case("[limits]\nnames = '[ab]'", "x := y; y := z", "too few names")]
#[case(
    "conditions = 'integers'\nsub = '{0}-{1}'\nif = '{0}?{1}:{2}'\n[numbers]\nbits = 8",
    "x := -100; if x = 100 then skip else skip end",
    "with what stands for the missing templates"
)]
#[case(
    "negative = '-{0}'\nadd = '{0}+{1}'\nmul = '{0}*{1}'\n[numbers]\nbits = 8",
    "x := -128; x := -1 - x",
    "with what stands for the missing templates"
)]
#[case(
    "eq = '{0}={1}'\nif = '{0}?{1}:{2}'\n[limits]\nnesting = 1",
    "if x = 1 && x = 2 then skip else skip end",
    "nest more deeply"
)]
#[case(
    "eq = '{0}={1}'\nif = '{0}?{1}:{2}'\nwhile = '{0}*{1}'\n[limits]\nvariables = 1",
    "while x <> 0 do skip end",
    "one more variable"
)]
fn what_cannot_be_written_exactly_is_refused(
    #[case] profile: &str,
    #[case] source: &str,
    #[case] reason: &str,
) {
    let error = imp_text(profile, source).unwrap_err();
    assert!(error.contains(reason), "{error}");
}

#[test]
fn a_text_that_doubles_at_each_level_is_refused() {
    let error = imp_text("add = '{0}{0}{1}'", &format!("x := x{}", " + 1".repeat(60))).unwrap_err();
    assert!(error.contains("over 16 MiB"), "{error}");
}

#[test]
fn a_hole_at_the_start_of_its_line_indents_all_that_fills_it() {
    let profile = r#"
        version = 1
        lang = "imp"
        [syntax]
        program = "def main():\n  {init}{body}{show}\nmain()"
        init = "{0} = {1}\n"
        show = "\nprint({0})"
        assign = "{0} = {1}"
        seq = "{0}\n{1}"
        true = "True"
        while = "while {0}:\n    {1}"
    "#;
    let program = imp::parse("while true do x := 1; while true do y := 2; y := 3 end end").unwrap();
    let text = Profile::parse(profile).unwrap().source(&imp::Case::new(
        program,
        State::new(),
        Numbers::Int,
    ));
    let expected = "\
def main():
  x = 0
  y = 0
  while True:
      x = 1
      while True:
          y = 2
          y = 3
  print(x)
  print(y)
main()
";
    assert_eq!(text.unwrap(), expected);
}

const TYPED: &str = "fun = '(fun {0}:{parameter_type}. {1})'\nlet = '(let {0}:{type} = {1} in {2})'\n\
    mu = '(rec {0}({1}:{parameter_type}):{result_type} = {2})'\nint = 'I'\nbool = 'B'\n\
    arrow = '({0}>{1})'\ntrue = 'T'\nlt = '{0}<{1}'\nif = '({0}?{1}:{2})'\nfalse = 'F'\n\
    program = 'int {body}'\nprogram_bool = 'bool {body}'\nprogram_closure = '{type} {body}'";

#[rstest]
#[case(TYPED, "let f = fun x -> x in f true", Ok("bool (let f:(B>B) = (fun x:B. x) in (f T))"))]
#[case(TYPED, "mu f. fun g -> g 1 < 2", Ok("((I>I)>B) (rec f(g:(I>I)):B = (g 1)<2)"))]
#[case(
    TYPED,
    "if (fun x -> x) 1 = 2 then 3 else 4",
    Ok("int ((let va:I = ((fun x:I. x) 1) in (2<va?F:(va<2?F:T)))?3:4)")
)]
#[case(TYPED, "let f = fun x -> x in if f true then f 1 else 0", Err("not well typed"))]
#[case("fun = '\\{0}.{1}'\ntyping = 'ml'", "fun x -> x x", Err("not well typed"))]
#[case("fun = '\\{0}.{1}'\nprogram_closure = 'drop {body}'", "fun x -> x x", Ok("drop \\x.(x x)"))]
#[case(
    "add = '{0}+{1}'\nsub = '{0}-{1}'\nif = '({0}?{1}:{2})'\nconditions = 'integers'",
    "3 = 4",
    Ok("(3-4?0:1)")
)]
#[case(
    "add = '{0}+{1}'\ntyping = 'ml'\nlt = '{0}<{1}'\nnot = '!{0}'\nand = '({0}&{1})'\nor = '({0}|{1})'",
    "if (if 0 < 1 then false else true) then true else if 1 < 2 then 2 < 3 else false",
    Ok("(!0<1|(1<2&2<3))")
)]
fn mini_ml_is_written_with_its_types(
    #[case] profile: &str,
    #[case] source: &str,
    #[case] expected: Result<&str, &str>,
) {
    let case = miniml::Case::new(miniml::parse(source).unwrap(), Numbers::Int);
    match (Profile::parse(&format!("{MINIML}{profile}")).unwrap().source(&case), expected) {
        (Err(error), Err(reason)) => assert!(error.message().contains(reason), "{error}"),
        (text, expected) => assert_eq!(text.unwrap().trim_end(), expected.unwrap()),
    }
}

#[test]
fn a_case_of_the_naturals_is_written_for_the_integers_only_where_that_is_exact() {
    let written = |profile: &str, source| {
        let case = imp::Case::new(imp::parse(source).unwrap(), State::new(), Numbers::Nat);
        Profile::parse(&format!("{IMP}sub = '{{0}}-{{1}}'\n{profile}")).unwrap().source(&case).ok()
    };
    assert_eq!(written("", "x := 2 - 1").unwrap(), "x := 0; x := 2-1\n");
    assert_eq!(written("", "x := 1 - 2"), None);
    assert_eq!(written("monus = 'm({0},{1})'", "x := 1 - 2").unwrap(), "x := 0; x := m(1,2)\n");
}

#[test]
fn long_and_deep_programs_need_little_stack() {
    let long = imp::parse(&"x := x + 1; ".repeat(50_000)).unwrap();
    let nested = format!("{} skip {}", "while x = 1 do ".repeat(600), "end ".repeat(600));
    let deep =
        format!("if {} x = 0{} then skip else skip end", "~".repeat(900), " + 1".repeat(900));
    let programs = [long, imp::parse(&nested).unwrap(), imp::parse(&deep).unwrap()];
    let cases = programs.map(|program| imp::Case::new(program, State::new(), Numbers::Int));
    let functional = miniml::parse(&format!("0{}", " + 1".repeat(1_500))).unwrap();
    let functional = miniml::Case::new(functional, Numbers::Int);
    let kept = (cases.clone(), functional.clone());
    on_a_small_stack(move || {
        let profile = own("imp", Numbers::Int, "eq le", "", false);
        assert!(cases.iter().all(|case| profile.source(case).unwrap().len() > 5_000));
        assert!(own("miniml", Numbers::Int, "eq", "", true).source(&functional).is_ok());
    });
    drop(kept);
}

#[rstest]
#[case("", 1, "needs the line `version = 1`")]
#[case("version = 1", 1, "needs the line `lang")]
#[case("\nversion = 2\nnovelty = 1", 2, "reads only 1")]
#[case("version = '1'", 1, "`version` takes a number, not a string")]
#[case("version = 1\nlang = 'peal'", 2, "imp or miniml, not `peal`")]
#[case("version = 1\nlang = 'imp\n", 2, "string")]
#[case("version = 1\nlang = 'imp'\nlang = 'imp'", 3, "duplicate key")]
#[case("version = 1\nlang = 'imp'\nrun = ' '", 3, "`run` is empty")]
#[case("version = 1\nlang = 'imp'\nextension = '../x'", 3, "`extension` is the end")]
#[case("version = 1\nlang = 'imp'\nsyntax = 3", 3, "takes a table, not an integer")]
#[case("version = 1\nlang = 'imp'\n[syntax]\nseq = '{0}{1}'", 3, "needs a template `assign`")]
#[case("version = 1\nlang = 'miniml'\n[syntax]", 3, "needs a template `fun`")]
#[case("IMP[outptu]", 6, "did you mean `output`?")]
#[case("IMPwhlie = ''", 6, "did you mean `while`?")]
#[case("IMPapp = '{0} {1}'", 6, "[syntax] has no key `app`")]
#[case("IMPadd = 3", 6, "`add` takes a string")]
#[case("IMPadd = '{0} + {2}'", 6, "has no hole {2}; a hole there is {0} or {1}")]
#[case("IMPadd = '{0} + 1'", 6, "lacks its hole {1}")]
#[case("IMPskip = '{0}'", 6, "has no holes")]
#[case("IMPwhile = '{0} {body}'", 6, "has no hole {body}")]
#[case("IMPprogram = '{init}'", 6, "lacks its hole {body}")]
#[case("IMPshow = 'print {0}'\nprogram = '{body}'", 7, "lacks a hole {show}")]
#[case("IMP[numbers]\nbits = 0", 7, "from 8 to 64, not `0`")]
#[case("IMP[numbers]\nbits = -99999999999999999999999", 7, "")]
#[case("IMP[numbers]\ndivision = 'up'", 7, "truncate, floor or euclid")]
#[case("IMP[limits]\nvariables = 0", 7, "from 1 to")]
#[case("IMP[limits]\nignore_case = 'yes'", 7, "true or false")]
#[case("IMP[limits]\nreserved = 'if'", 7, "a list of strings")]
#[case("IMP[limits]\nwithout = [\n'div',\n'divv']", 9, "divv")]
#[case("IMP[limits]\nnames = '@'", 7, "matches no name")]
#[case("IMP[precedence]\nlevels = ['add sub']", 7, "left, right, none or open")]
#[case("IMP[precedence]\nlevels = ['left ad']", 7, "did you mean `add`?")]
#[case("IMP[precedence]\nlevels = ['left add',\n'right add']", 8, "`add` twice")]
#[case("IMP[precedence]\nparens = '()'", 7, "lacks its hole {0}")]
#[case("IMP[output]\nafter = '('", 7, "not a regular expression")]
#[case("IMP[output]\nvalues = \"\\d+\"", 7, "single quotes")]
#[case("IMP[output]\nbinding = '(\\w+) = \\d+'", 7, "two groups")]
#[case("IMP[output]\nvalues = '(-)?(\\d+)'", 7, "at most one group")]
#[case("IMP[output]\nbinding = '(a)(b)'\nvalues = '.'", 8, "exclude each other")]
#[case("IMP[output]\nstuck = 'error|'", 7, "matches any output")]
#[case("IMP[output]\nvalue = '.'", 7, "did you mean `values`?")]
#[case("MINIMLfun = '{0}:{type}.{1}'", 3, "needs a template `int`")]
#[case("MINIMLfun = '{0}:{type}.{1}'\ntyping = 'none'", 6, "has a type in it")]
#[case("MINIML[output]\ntrue = '1'\nfalse = '1'", 7, "spelled alike")]
fn a_bad_profile_is_an_error_with_its_line(
    #[case] text: &str,
    #[case] line: usize,
    #[case] cause: &str,
) {
    let error = Profile::parse(&text.replace("IMP", IMP).replace("MINIML", MINIML)).unwrap_err();
    assert!(error.message().contains(cause), "{error}");
    assert_eq!(error.position().map(|(line, _)| line), Some(line), "{error}");
}

#[test]
fn no_beginning_of_a_profile_makes_the_reader_panic() {
    let text = format!("{IMP}add = \"«{{0}}» \\u00e9 {{1}}\"\n[output]\nafter = '''\n→'''\n");
    for (end, _) in text.char_indices() {
        assert!(
            Profile::parse(&text[..end]).map_or_else(|error| error.position().is_some(), |_| true)
        );
    }
}

#[test]
fn every_preset_opens() {
    assert!(Profile::presets().contains(&"imp"));
    for name in Profile::presets() {
        Profile::open(name).unwrap();
    }
}

#[test]
fn fmt_takes_a_profile_however_it_was_saved() {
    let folder = tempfile::tempdir().unwrap();
    let text = format!("\u{feff}{IMP}sub = '({{0}} − {{1}})'\nshow = '''\n\nshow {{0}}'''\n");
    let text = text.replace('\n', "\r\n");
    fs::write(folder.path().join("8.toml"), &text).unwrap();
    let wide = Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes));
    fs::write(folder.path().join("16.toml"), wide).unwrap();
    for file in ["8.toml", "16.toml"] {
        let ran = juicio_in(&folder, &format!("fmt - --set x=-2 --profile {file}"), "x := x - 1");
        assert_eq!(ran.exits(0).stdout, "x := (0 − 2); x := (x − 1)\nshow x\n");
    }
    let ran = juicio_in(&folder, "fmt - --json --profile 8.toml", "x := 1").exits(0);
    assert_eq!(ran.json()["source"], "x := 0; x := 1\nshow x\n");
}

#[test]
fn fmt_says_what_is_wrong_and_where() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("bad.toml"), format!("{IMP}ad = ''")).unwrap();
    fs::write(
        folder.path().join("narrow.toml"),
        format!("{IMP}add = '{{0}}+{{1}}'\n[numbers]\nbits = 8"),
    )
    .unwrap();
    for (profile, source, status, message) in [
        ("bad.toml", "skip", 2, "bad.toml:6:1: [syntax] has no key `ad`"),
        ("absent.toml", "skip", 2, "cannot read absent.toml"),
        ("cobol", "skip", 2, "a preset is"),
        ("narrow.toml", "x := x * x", 2, "no template `mul`"),
        ("narrow.toml", "x := 100 + 100", 0, "may not be ours"),
    ] {
        let ran = juicio_in(&folder, &format!("fmt - --profile {profile}"), source).exits(status);
        assert!(ran.stderr.contains(message), "{}", ran.stderr);
    }
    let ran = juicio("fmt examples/twice.mml --profile imp", "").exits(2);
    assert!(ran.stderr.contains("is miniml, but the profile is for imp"), "{}", ran.stderr);
}
