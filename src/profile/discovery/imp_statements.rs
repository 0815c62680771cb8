//! IMP's conditions, conditionals and loops.

use super::draft::Draft;
use super::operators::{BARE, BRACKETED};
use super::prober::{Candidate, Prober, pairs};

/// What may stand around a body that has no closer.
const BLOCKS: [(&str, &str); 3] = [("(", ")"), ("{ ", " }"), ("begin ", " end")];

/// `alternatives` are the other ways of separating statements that the command has accepted.
pub(super) fn settle(prober: &mut Prober<'_>, alternatives: &[Candidate]) {
    if !settle_if(prober, alternatives) {
        prober.doubt("no spelling of `if` worked, so no condition or loop was tried");
        return;
    }
    prober.settle("not", negations(prober));
    prober.settle_comparisons(&["eq", "le", "lt", "ne"], comparison_form(prober));
    if prober.draft.get("syntax.conditions").is_some() {
        settle_sign(prober);
    }
    if !prober.settle("while", loops(prober)) {
        prober.doubt("no spelling of `while` worked, so no loop will be given");
    }
    prober.settle_infix("and", &[BRACKETED, "(({0}) @ ({1}))", "({0}) @ ({1})", BARE]);
    prober.settle_truth_values();
    let ending = terminator(prober);
    let skips = ["skip", "SKIP", "Skip", "pass", "nop"]
        .into_iter()
        .chain(prober.vocabulary.strange_words());
    let skips = skips.map(|word| format!("{word}{ending}")).chain(["{}".to_owned()]);
    prober.settle("skip", skips.map(|skip| Candidate::guess("skip", skip)).collect());
}

/// What ends an assignment, if anything does.
fn terminator(prober: &Prober<'_>) -> &'static str {
    if prober.draft.text_of("syntax.assign").ends_with(';') { ";" } else { "" }
}

/// A language has one form for all its comparisons.
fn comparison_form(prober: &Prober<'_>) -> &'static str {
    let known = ["eq", "lt", "le", "gt"].map(|key| prober.draft.text_of(&format!("syntax.{key}")));
    if known.iter().any(|template| template.starts_with('(')) { BRACKETED } else { BARE }
}

/// A conditional needs a condition, so the two are found together.
fn settle_if(prober: &mut Prober<'_>, alternatives: &[Candidate]) -> bool {
    let mut conditions = prober.conditions(&["eq", "lt"], BARE);
    conditions.push(Candidate { part: Draft::of("syntax.conditions", "integers"), is_guess: true });
    conditions.extend(prober.conditions(&["le", "gt"], BARE));
    conditions.extend(prober.conditions(&["eq", "lt", "le", "gt"], BRACKETED));
    // A number comes after any comparison that the sample has, and after the usual ones.
    let is_known =
        |it: &Candidate| it.part.templates().any(|text| prober.vocabulary.novelty(text) == 0);
    conditions.sort_by_key(|condition| !is_known(condition));
    // No word of a conditional is known yet, except from a sample.
    let mut forms = conditionals(prober);
    if prober.vocabulary.has_sample() {
        forms = prober.likeliest_first(forms);
    }
    let forms = pairs(&forms, alternatives);
    prober.settle_in_order("if", &pairs(&forms, &conditions))
}

/// Where a condition is a number, a negative one may count as false.
fn settle_sign(prober: &mut Prober<'_>) {
    let has_comparison = ["eq", "le", "lt", "gt"].iter().any(|key| prober.draft.has_template(key));
    if has_comparison {
        prober.set("syntax.conditions", ());
    } else if !prober.passes(&Draft::default(), &["?~(3 - 5 = 0)"]) {
        prober.settle("positive", vec![Candidate::guess("positive", "{0}")]);
    }
}

/// Each form, with its keywords in capitals too if the sample has them so, and with a `;` after
/// it too if statements end with one.
fn variants(prober: &Prober<'_>, key: &str, mut forms: Vec<String>) -> Vec<Candidate> {
    let capitals = forms.iter().map(|form| form.to_uppercase());
    let capitals =
        Vec::from_iter(capitals.take(if prober.vocabulary.has_sample() { usize::MAX } else { 3 }));
    forms.extend(capitals);
    let mut candidates = Vec::new();
    for form in forms {
        let ended = (!terminator(prober).is_empty()).then(|| format!("{form};"));
        candidates.extend([form].into_iter().chain(ended).map(|form| Candidate::usual(key, form)));
    }
    candidates
}

fn conditionals(prober: &Prober<'_>) -> Vec<Candidate> {
    let closers = ["end", "fi"]
        .into_iter()
        .map(String::from)
        .chain(prober.vocabulary.spellings("fi", &["end if", "done"]));
    let closed =
        Vec::from_iter(closers.map(|closer| format!("if {{0}} then {{1}} else {{2}} {closer}")));
    let blocks = |start: &str| {
        BLOCKS.map(|(open, close)| format!("{start} {open}{{1}}{close} else {open}{{2}}{close}"))
    };
    let [in_parentheses, in_braces, in_begin] = blocks("if {0} then");
    let mut forms = vec![
        closed[0].clone(),
        blocks("if ({0})")[1].clone(),
        in_parentheses.clone(),
        closed[1].clone(),
        in_braces.clone(),
    ];
    forms.extend([blocks("if {0}")[1].clone(), in_begin.clone()]);
    forms.extend(closed.iter().cloned());
    // Where a last branch reaches as far as it can, the whole needs brackets.
    forms.extend([
        format!("({in_parentheses})"),
        format!("{{ {in_braces} }}"),
        format!("begin {in_begin} end"),
    ]);
    forms.extend(closed[..2].iter().map(|form| form.replace("{0}", "({0})")));
    forms.extend(blocks("if ({0}) then").into_iter().chain(blocks("if ({0})")));
    forms.extend(
        [
            "(if {0} then {1} else {2})",
            "if {0}: {1} else: {2} end",
            "if {0} then\n{1}\nelse\n{2}\nend",
            "IFB {0} THEN {1} ELSE {2} FI",
            "TEST {0} THEN {1} ELSE {2} FI",
        ]
        .map(String::from),
    );
    let mut candidates = variants(prober, "if", forms);
    // Some languages have brackets only around several statements.
    for (open, close) in BLOCKS {
        let block = Candidate::guess("block", format!("{open}{{0}}{close}"));
        candidates.push(Candidate::guess("if", "if {0} then {1} else {2}").with(&block));
    }
    for (words, later) in phrases(prober, 3) {
        let [open, then, otherwise] = words[..] else { continue };
        let start = format!("{open} {{0}} {then}");
        let closed = later.iter().map(|closer| format!("{start} {{1}} {otherwise} {{2}} {closer}"));
        let blocks =
            BLOCKS[..2].iter().map(|(a, b)| format!("{start} {a}{{1}}{b} {otherwise} {a}{{2}}{b}"));
        let braced = format!("{open} ({{0}}) {{ {{1}} }} {then} {{ {{2}} }}");
        candidates
            .extend(closed.chain(blocks).chain([braced]).map(|form| Candidate::guess("if", form)));
    }
    candidates
}

fn loops(prober: &Prober<'_>) -> Vec<Candidate> {
    let closers = ["end".to_owned()]
        .into_iter()
        .chain(prober.vocabulary.spellings("od", &["end while", "wend"]));
    let closed = Vec::from_iter(closers.map(|closer| format!("while {{0}} do {{1}} {closer}")));
    let blocks = |start: &str| BLOCKS.map(|(open, close)| format!("{start} {open}{{1}}{close}"));
    let [in_parentheses, in_braces, in_begin] = blocks("while {0} do");
    let mut forms = closed.clone();
    forms.extend(
        ["while {0} do", "while ({0})", "while {0}", "while ({0}) do"].into_iter().flat_map(blocks),
    );
    forms.extend([
        format!("({in_parentheses})"),
        format!("{{ {in_braces} }}"),
        format!("begin {in_begin} end"),
    ]);
    forms.extend(closed[..4].iter().map(|form| form.replace("{0}", "({0})")));
    forms.extend(
        ["(while {0} do {1})", "while {0}: {1} end", "while {0} do\n{1}\nend"].map(String::from),
    );
    let mut candidates = variants(prober, "while", forms);
    if prober.draft.has_template("block") {
        candidates.push(Candidate::guess("while", "while {0} do {1}"));
    }
    for (words, later) in phrases(prober, 2) {
        let [open, then] = words[..] else { continue };
        let closed = later.iter().map(|closer| format!("{open} {{0}} {then} {{1}} {closer}"));
        let blocks = BLOCKS[..2].iter().map(|(a, b)| format!("{open} {{0}} {then} {a}{{1}}{b}"));
        let braced = format!("{open} ({{0}}) {{ {{1}} }}");
        candidates.extend(
            closed.chain(blocks).chain([braced]).map(|form| Candidate::guess("while", form)),
        );
    }
    candidates
}

/// Each run of so many of the sample's words, with the next few, any of which may close it.
/// Those without a strange word are in the tables already.
fn phrases<'a>(prober: &'a Prober<'_>, length: usize) -> Vec<(Vec<&'a str>, Vec<&'a str>)> {
    let (words, strange) = (prober.vocabulary.phrasing(), prober.vocabulary.strange_words());
    let in_use = |word: &&str| {
        prober.draft.templates().any(|template| super::shape::mentions(template, word))
    };
    let (negations, mut phrases) = (prober.vocabulary.spellings("~", &[]), Vec::new());
    // A closer may be one that is in use, but nothing else may.
    let starts = Vec::from_iter(
        (0..words.len().min(40))
            .filter(|at| !in_use(&words[*at]) && !negations.iter().any(|not| not == words[*at])),
    );
    for run in starts.windows(length) {
        let phrase = Vec::from_iter(run.iter().map(|at| words[*at]));
        let later = Vec::from_iter(words[run[length - 1] + 1..].iter().copied().take(6));
        if phrase.iter().chain(&later).any(|word| strange.contains(word) && !in_use(word)) {
            phrases.push((phrase, later));
        }
    }
    phrases
}

fn negations(prober: &Prober<'_>) -> Vec<Candidate> {
    let mut words = prober.vocabulary.spellings("~", &[]);
    // `~` also flips bits, so it comes last.
    words.rotate_left(1);
    let mut candidates = Vec::new();
    for form in ["@({0})", "@{0}", "(@{0})"] {
        let spaced = |word: &str| {
            form.replace(
                '@',
                &if super::vocabulary::is_word(word) {
                    format!("{word} ")
                } else {
                    word.to_owned()
                },
            )
        };
        candidates.extend(words.iter().map(|word| Candidate::usual("not", spaced(word))));
    }
    candidates.extend(prober.strange_infix("not", "@ ({0})"));
    candidates
}
