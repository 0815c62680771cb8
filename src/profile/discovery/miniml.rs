//! The usual spellings of Mini-ML.

use super::draft::Draft;
use super::frame::Search;
use super::operators::BRACKETED;
use super::prober::{Candidate, Prober, pairs};
use super::shape;
use crate::imp::syntax::dialect::OUTPUT_WORDS;

/// The sum tells a result from an error message that quotes the program, and the others from a
/// register that holds it only by chance.
const PROGRAMS: [&str; 3] = ["4000 + 321", "60 + (3 + 5)", "57"];
const VALUE: &str = "4321";

pub(super) fn settle_frame(prober: &mut Prober<'_>) -> Result<(), String> {
    let endings = ["", ";;", ";"];
    let plain = ["{body}", "main = {body}", "let main = {body}", "val main = {body}"];
    let programs =
        plain.iter().flat_map(|program| endings.map(|ending| format!("{program}{ending}")));
    let frames = prober
        .likeliest_first(programs.map(|program| Candidate::usual("program", program)).collect());
    let mut frames =
        Vec::from_iter(frames.into_iter().map(|frame| frame.part.and("syntax.add", "({0} + {1})")));
    if prober.draft.get("extension").is_none() {
        frames.extend(Vec::from_iter(
            frames[..3].iter().map(|frame| frame.clone().and("extension", "ml")),
        ));
    }
    let words = OUTPUT_WORDS
        .into_iter()
        .chain(["print_int", "printInt"])
        .chain(prober.vocabulary.strange_words());
    let mut words = Vec::from_iter(words.map(str::to_owned));
    words.sort_by_key(|word| !prober.vocabulary.has(word));
    let showings = |frame: &Draft| {
        let shown =
            |word| frame.text_of("syntax.program").replace("{body}", &format!("{word} ({{body}})"));
        words.iter().map(|word| frame.clone().and("syntax.program", shown(word))).collect()
    };
    let shapes = |_: &Draft, printed: &str| {
        [r"(\S+)", r"([-~]?\w+)"]
            .iter()
            .flat_map(|capture| shape::of_values(printed, "output.value", capture, VALUE, 1))
            .collect()
    };
    Search { frames, showings: &showings, programs: &PROGRAMS, values: &[VALUE], shapes: &shapes }
        .settle(prober)
}

fn usual(key: &str, templates: impl IntoIterator<Item = impl Into<String>>) -> Vec<Candidate> {
    templates.into_iter().map(|template| Candidate::usual(key, template)).collect()
}

/// The first template to have a hole for a type is tried with each usual spelling of types.
fn with_types(prober: &Prober<'_>, candidates: Vec<Candidate>) -> Vec<Candidate> {
    let spellings = [
        ("int", "bool", "({0} -> {1})"),
        ("Int", "Bool", "({0} -> {1})"),
        ("int", "bool", "{0} -> {1}"),
    ];
    let mut typed = Vec::new();
    for candidate in candidates {
        if prober.draft.has_template("int")
            || !candidate.part.templates().any(|it| it.contains("type}"))
        {
            typed.push(candidate);
            continue;
        }
        for (int, bool, arrow) in spellings {
            let part =
                Draft::template("int", int).and("syntax.bool", bool).and("syntax.arrow", arrow);
            typed.push(candidate.with(&Candidate { part, is_guess: false }));
        }
    }
    typed
}

/// A function of `parameter` with this body, in each spelling.
fn functions(parameter: &str, body: &str) -> Vec<String> {
    let forms = [
        ("fun ", "->"),
        ("fn ", "=>"),
        ("\\", "->"),
        ("fun ", "=>"),
        ("\\", "."),
        ("lambda ", "."),
        ("function ", "->"),
        ("lambda ", "->"),
        ("λ", "."),
    ];
    forms.map(|(opener, arrow)| format!("{opener}{parameter} {arrow} {body}")).to_vec()
}

pub(super) fn settle_expressions(prober: &mut Prober<'_>) {
    let forms = [
        "(if {0} then {1} else {2})",
        "(if {0} then {1} else {2} fi)",
        "(if {0} then {1} else {2} end)",
        "(if ({0}) {1} else {2})",
    ];
    let mut conditions =
        prober.likeliest_first(prober.conditions(&["lt", "eq", "le", "gt"], BRACKETED));
    conditions.push(Candidate::guess("true", "true").with(&Candidate::guess("false", "false")));
    conditions.push(Candidate { part: Draft::of("syntax.conditions", "integers"), is_guess: true });
    if prober.settle_in_order("if", &pairs(&usual("if", forms), &conditions)) {
        prober.settle_comparisons(&["lt", "eq", "le"], BRACKETED);
        prober.settle_truth_values();
    } else {
        prober.doubt("no spelling of `if` worked, so no condition or recursion was tried");
    }
    settle_functions(prober);
    let lets = [
        "(let {0} = {1} in {2})",
        "(let val {0} = {1} in {2} end)",
        "(let {0} = {1} in {2} end)",
        "(let {0} := {1} in {2})",
        "(let {0} be {1} in {2})",
    ];
    prober.settle(
        "let",
        with_types(
            prober,
            usual("let", lets.into_iter().chain(["(let {0} : {type} = {1} in {2})"])),
        ),
    );
    if !prober.settle("mu", with_types(prober, usual("mu", recursions(prober)))) {
        prober.doubt("no spelling of recursion worked, so no recursive function will be given");
    }
}

/// A function shows nothing until it is applied, so the two are found together.
fn settle_functions(prober: &mut Prober<'_>) {
    let (parameter, result) = ("{parameter_type}", "{result_type}");
    let mut forms = functions("{0}", "{1}");
    forms.extend(functions(&format!("({{0}} : {parameter})"), "{1}").into_iter().take(4));
    forms.extend([
        format!("\\{{0}} : {parameter} . {{1}}"),
        format!("fun {{0}} : {parameter} => {{1}}"),
        "fun ({0}) -> {1}".to_owned(),
    ]);
    forms.push(format!("fun unnamed ({{0}} : {parameter}) : {result} is {{1}}"));
    let forms = prober.likeliest_first(with_types(
        prober,
        usual("fun", forms.iter().map(|form| format!("({form})"))),
    ));
    let applications = usual("app", ["({0} {1})", "({0}({1}))"]);
    if !prober.settle_in_order("fun", &pairs(&forms, &applications)) {
        prober.doubt("no spelling of functions worked, so none will be given");
    }
}

fn recursions(prober: &Prober<'_>) -> Vec<String> {
    let (parameter, result) = ("{parameter_type}", "{result_type}");
    // The function that was found, of the second hole and the third.
    let function = prober.draft.text_of("syntax.fun").replace("{1}", "{2}").replace("{0}", "{1}");
    let function =
        function.strip_prefix('(').and_then(|it| it.strip_suffix(')')).unwrap_or("fun {1} -> {2}");
    let typed = format!("{{0}} ({{1}} : {parameter}) : {result}");
    let mut forms = Vec::new();
    for keyword in ["let rec", "letrec"] {
        forms.extend([
            format!("({keyword} {{0}} {{1}} = {{2}} in {{0}})"),
            format!("({keyword} {{0}} = {function} in {{0}})"),
            format!("({keyword} {typed} = {{2}} in {{0}})"),
            format!("({keyword} {{0}} : {{type}} = {function} in {{0}})"),
        ]);
    }
    forms.extend(
        ["mu {0}.", "rec {0} ->", "rec {0} =>", "fix {0} ->", "fix {0}."]
            .map(|start| format!("({start} {function})")),
    );
    forms.extend(
        [
            "(let fun {0} {1} = {2} in {0} end)",
            "(fun {0} {1} is {2})",
            "(rec {0} {1} -> {2})",
            "(fix {0} {1} -> {2})",
        ]
        .map(String::from),
    );
    forms.push(format!("(fun {typed} is {{2}})"));
    forms
}

/// Which programs it takes.
pub(super) fn settle_typing(prober: &mut Prober<'_>) {
    if prober.draft.has_template("int") {
        return;
    }
    let mut takes = |programs| prober.passes(&Draft::default(), programs);
    let typing = if takes(&["if YES then 11 else YES", "(fun w -> w w) (fun u -> 11)"]) {
        None
    } else if takes(&["let w = fun u -> u in if w (YES) then w 11 else 12"]) {
        Some("ml")
    } else {
        Some("simple")
    };
    prober.set("syntax.typing", typing);
}

/// How it prints a truth value and a function.
pub(super) fn settle_other_values(prober: &mut Prober<'_>) {
    let spelled = |yes: &str, no: &str| Draft::of("output.true", yes).and("output.false", no);
    let conditional = prober
        .draft
        .text_of("syntax.if")
        .replace("{0}", "{body}")
        .replace("{1}", "1")
        .replace("{2}", "0");
    let as_number = prober.draft.text_of("syntax.program").replace("{body}", &conditional);
    let truths = [
        Draft::default(),
        spelled("1", "0"),
        spelled("#t", "#f"),
        spelled("1", "0").and("syntax.program_bool", as_number),
    ];
    match truths.iter().find(|part| prober.passes(part, &["YES", "NO"])) {
        Some(part) => prober.adopt(part),
        None if prober.draft.has_template("if") => {
            prober.doubt("no way was found to read a truth value")
        }
        None => {}
    }
    let closures = ["<fun>", "<closure>", "<.*", "(?i).*(?:fun|fn|clos|lambda).*"]
        .map(|it| Draft::of("output.closure", it));
    if let Some(part) = closures.iter().find(|part| prober.passes(part, &["fun u -> u + 2"])) {
        prober.adopt(part);
    }
}
