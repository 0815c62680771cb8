//! A profile as the oracle sees it: reading what a command printed, packs, and bounds.
#![cfg(unix)]

use std::os::unix::process::ExitStatusExt;
use std::process::ExitStatus;

use rstest::rstest;

use super::Profile;
use crate::base::{Budget, Numbers, Outcome, State};
use crate::languages::interface::{AnyCase, Bounds, Dice, Generator, SharedCase, shared};
use crate::oracle::{Foreign, Printed, Unread};
use crate::{imp, miniml};

const ARITHMETIC: &str = "add = '({0} + {1})'\nmul = '({0} * {1})'\ndiv = '({0} / {1})'\n\
    negative = '(-{0})'\n";
const SUB: &str = "sub = '({0} - {1})'\n";
const IMP: &str = "assign = '{0} := {1}'\nseq = '{0}; {1}'\nwhile = 'while {0} do {1} end'\n\
    if = 'if {0} then {1} else {2} end'\n";
const MINIML: &str = "if = '(if {0} then {1} else {2})'\nlet = '(let {0} = {1} in {2})'\n\
    fun = '(fun {0} -> {1})'\nmu = '(mu {0}. fun {1} -> {2})'\napp = '({0} {1})'\n";

fn profile(lang: &str, more: &str) -> Profile {
    let own = if lang == "imp" { IMP } else { MINIML };
    Profile::parse(&format!("version = 1\nlang = '{lang}'\n[syntax]\n{ARITHMETIC}{own}{more}"))
        .unwrap()
}

fn case(lang: &str, source: &str) -> SharedCase {
    match lang {
        "imp" => shared(imp::Case::new(imp::parse(source).unwrap(), State::new(), Numbers::Int)),
        _ => shared(miniml::Case::new(miniml::parse(source).unwrap(), Numbers::Int)),
    }
}

/// What is read, in short. `status` is as `wait` gives it.
fn reading(
    profile: &Profile,
    case: &dyn AnyCase,
    [stdout, stderr]: [&str; 2],
    status: i32,
) -> String {
    let (stdout, stderr) = (stdout.to_owned(), stderr.to_owned());
    match profile.read(case, &Printed { stdout, stderr, status: ExitStatus::from_raw(status) }) {
        Ok(reply) => {
            let result = reply.get("state").or(reply.get("value")).unwrap_or(&reply["outcome"]);
            result.to_string().replace('"', "")
        }
        Err(Unread::Failed) => "failed".to_owned(),
        Err(Unread::Malformed(error)) => format!("malformed: {error}"),
    }
}

const TWO: &str = "x := 1; y := 0";

#[rstest]
#[case("", TWO, "x = 1\r\ny = -2\r\n", "{x:1,y:-2}")]
#[case("", TWO, "x = 7\ntmp = 3\nx = 1", "{x:1}")]
#[case("", TWO, "", "malformed: expected a match of `binding`")]
#[case("", TWO, "usage: jobs = 4", "malformed: expected the program's variables")]
#[case("", "x := 0", "ok = 1", "{}")]
#[case("", "x := 0", "", "malformed")]
#[case("", "x := 0", "usage: imp FILE", "malformed")]
#[case("", "x := 0", "x = 0", "malformed: expected the variable `ok`")]
#[case("after = 'State'", "x := 0", "State", "{}")]
#[case("after = 'State'", "x := 0", "x = 0", "malformed: expected a match of `after`")]
#[case("after = '.*'", "x := 0", "usage", "malformed")]
#[case("after = 'State'", TWO, "State y = 5\nState x = 1", "{x:1}")]
#[case("after = 'State'\noccurrence = 'first'", TWO, "State y = 5\nState x = 1", "{x:1,y:5}")]
#[case("until = '^--'\nignore = '^debug'", TWO, "x = 1\ndebug y = 3\n--\nx = 9", "{x:1}")]
#[case("binding = '(?<value>\\S+) in (?<name>\\w+)'", TWO, "~1 in x, +2 in y", "{x:-1,y:2}")]
#[case("binding = '(\\w+): (\\S+)'", TWO, "x: 1.0", "malformed: `1.0` is not a whole")]
#[case("values = '-?\\d+'", TWO, "1 -2", "{x:1,y:-2}")]
#[case("values = '-?\\d+'", TWO, "1", "malformed: expected 2 values")]
#[case("values = '-?\\d+'", TWO, "1 0 0", "malformed: expected 2 values")]
#[case("values = '-?\\d+'", "skip", "", "malformed")]
#[case("[limits]\nreserved = ['x']", TWO, "x = 5\nva = 1", "{x:1}")]
#[case("[limits]\nignore_case = true", TWO, "X = 1", "{x:1}")]
fn a_state_is_read_only_where_one_was_printed(
    #[case] output: &str,
    #[case] source: &str,
    #[case] stdout: &str,
    #[case] expected: &str,
) {
    let profile = profile("imp", &format!("[output]\n{output}"));
    let read = reading(&profile, &*case("imp", source), [stdout, ""], 0);
    assert!(read.starts_with(expected), "{read}");
}

#[rstest]
#[case("", ["x = 1", ""], 1 << 8, "failed")]
#[case("status = 'ignore'", ["x = 1", ""], 1 << 8, "{x:1}")]
#[case("status = 'ignore'\nstuck = 'zero'", ["x = 1", "zero"], 11, "failed")]
#[case("stuck = 'zero$'", ["", "by zero\r\n"], 1 << 8, "stuck")]
#[case("stuck = 'zero'", ["x = 1 by zero", ""], 0, "stuck")]
#[case("stuck = 'zero'", ["x = 1", "a crash"], 1 << 8, "failed")]
#[case("stream = 'stderr'", ["x = 2", "x = 1"], 0, "{x:1}")]
fn the_status_and_both_streams_count(
    #[case] output: &str,
    #[case] streams: [&str; 2],
    #[case] status: i32,
    #[case] expected: &str,
) {
    let profile = profile("imp", &format!("[output]\n{output}"));
    assert_eq!(reading(&profile, &*case("imp", TWO), streams, status), expected);
}

#[rstest]
#[case("", "1 + 1", "a banner\n2\n", "2")]
#[case("", "true", "True", "true")]
#[case("", "true", "1", "1")]
#[case("", "1", "", "malformed")]
#[case("value = '= (\\S+)'", "1", "val f = <fun>\n- = 3", "3")]
#[case("value = '= (\\S+)'", "1", "- = oops", "malformed")]
#[case("true = '1'\nfalse = '0'", "true", "1", "true")]
#[case("true = '1'\nfalse = '0'", "true", "0", "false")]
#[case("true = '1'\nfalse = '0'", "true", "2", "2")]
#[case("true = '1'\nfalse = '0'", "0", "1", "1")]
#[case("closure = '<fn@\\w+>'", "fun x -> x", "<fn@3f>", "<closure>")]
#[case("closure = '(fn)'", "1", "(fn)", "<closure>")]
#[case("", "fun x -> x", "1", "<closure>")]
#[case("", "fun x -> x", "2", "malformed")]
fn a_value_is_of_the_expected_kind_only_if_it_is_spelled_so(
    #[case] output: &str,
    #[case] source: &str,
    #[case] stdout: &str,
    #[case] expected: &str,
) {
    let profile = profile("miniml", &format!("[output]\n{output}"));
    let read = reading(&profile, &*case("miniml", source), [stdout, ""], 0);
    assert_eq!(read.split(':').next(), Some(expected), "{read}");
}

#[test]
fn a_result_that_would_not_show_is_made_to() {
    let text = |lang, more, source| profile(lang, more).write(&*case(lang, source));
    assert_eq!(text("imp", "", "x := 0").unwrap(), "ok := 1; x := 0; x := 0\n");
    assert_eq!(text("imp", "", "x := 1").unwrap(), "x := 0; x := 1\n");
    assert!(text("imp", "[limits]\nvariables = 1", "x := 0").is_err());
    assert_eq!(text("miniml", "", "fun x -> x").unwrap(), "(let f = (fun x -> x) in 1)\n");
}

#[rstest]
#[case("imp", "lt = '{0} < {1}'", "mod")]
#[case("imp", "eq = '{0} = {1}'\n[output]\nstatus = 'ignore'", "le mod stuck")]
#[case("imp", "conditions = 'integers'\n[limits]\nwithout = ['div']", "div le mod")]
#[case("imp", "", "if mod while")]
#[case("miniml", "lt = '{0} < {1}'", "mod")]
#[case("miniml", "eq = '{0} = {1}'", "le lt mod")]
fn what_no_template_can_express_is_never_generated(
    #[case] lang: &str,
    #[case] more: &str,
    #[case] expected: &str,
) {
    assert_eq!(Vec::from_iter(profile(lang, more).bounds().without).join(" "), expected);
}

const BUDGET: Budget = Budget::fuel(200_000);

fn generated(profile: &Profile, count: u64) -> Vec<SharedCase> {
    let (bounds, generator) =
        (profile.bounds(), Generator::core().numbers(Numbers::Int).extensions(true));
    (0..count)
        .map(|n| bounds.generate(profile.language(), &mut Dice::new(0, n), &generator))
        .collect()
}

#[rstest]
fn nearly_every_case_is_written_and_its_text_stays_within_the_width(
    #[values("imp", "miniml")] lang: &str,
    #[values(16, 64)] bits: u32,
    #[values((SUB, "lt = '({0} < {1})'"), ("", "lt = '({0} < {1})'"), (SUB, "positive = '({0} > 0)'"))]
    (sub, comparison): (&str, &str),
) {
    let profile = profile(lang, &format!("{sub}{comparison}\n[numbers]\nbits = {bits}"));
    let (bounds, width) = (profile.bounds(), Bounds { bits: Some(bits), ..Bounds::default() });
    let mut usable = 0;
    for given in generated(&profile, 200).iter().filter(|it| bounds.admits(&***it).is_ok()) {
        let Ok(text) = profile.write(&**given) else { continue };
        usable += 1;
        if given.trial(BUDGET).summary().outcome != crate::OutcomeKind::Diverges {
            assert_eq!(width.admits(&*case(lang, &text)), Ok(()), "{text}");
        }
    }
    assert!(usable >= 180, "{usable}");
}

#[test]
fn a_pack_ends_with_the_final_values_of_all_its_members() {
    let profile =
        profile("imp", "lt = '{0} < {1}'\n[numbers]\nbits = 32\n[limits]\nnames = '[a-z]+'");
    let values = |case: &SharedCase| {
        let case: &imp::Case = case.typed();
        let Outcome::Terminates(end) = imp::Engine::BigStep.run(case, BUDGET) else { return None };
        Some(Vec::from_iter(super::writer::variables(case).iter().map(|x| end.get(*x).clone())))
    };
    let mut members = generated(&profile, 40);
    members.retain(|member| values(member).is_some());
    let pack = profile.packed(&members).unwrap();
    let (mut apart, mut together) =
        (Vec::from_iter(members.iter().flat_map(values).flatten()), values(&pack).unwrap());
    apart.sort();
    together.sort();
    assert_eq!(apart, together);

    let pack = profile.packed(&[case("imp", "x := 1"), case("imp", "x := 2; va := x")]).unwrap();
    assert_eq!(pack.typed::<imp::Case>().program.to_string(), "x := 1; vb := 2; va := vb");
}

#[test]
fn a_pack_of_expressions_is_wrong_if_any_part_is() {
    let profile = profile("miniml", "eq = '({0} = {1})'\ntrue = 'true'");
    let members = ["3 * 7", "true", "-9", "fun x -> x"].map(|source| case("miniml", source));
    let text = profile.write(&*profile.packed(&members).unwrap()).unwrap();
    let value = |text: &str| miniml::Engine::BigStep.run(case("miniml", text).typed(), BUDGET);
    assert_eq!(value(&text), Outcome::Terminates(miniml::Observed::Num(5.into())));
    for (right, wrong) in
        [("3 * 7", "3 + 7"), ("true", "false"), ("-9", "9"), ("0 = 1", "true"), ("in 1", "in 2")]
    {
        assert_ne!(value(&text.replace(right, wrong)), value(&text), "{right}");
    }
    let showing = self::profile("miniml", "eq = '({0} = {1})'\n[output]\nclosure = 'fn'");
    assert!(showing.packed(&members).is_none());
}
