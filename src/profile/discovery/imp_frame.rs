//! What surrounds IMP's statements: declarations, punctuation and printing.

use super::draft::Draft;
use super::frame::Search;
use super::probe::SENTINEL;
use super::prober::{Candidate, Prober};
use super::shape;
use super::vocabulary::Vocabulary;
use crate::imp::syntax::dialect::{DECLARING_WORDS, OUTPUT_WORDS};

/// The copy tells a result from an error message that quotes the program. The others show whether
/// it is the last state that is read, and whether zeros are.
const PROGRAMS: [&str; 3] =
    ["u := 4321; v := u; w := 1789", "u := 55; v := 66; u := 0; v := 2468", "x := 9; x := 0"];
const STATE: [(&str, &str); 4] = [("u", "4321"), ("v", "4321"), ("w", "1789"), SENTINEL];

const USUAL_PROGRAM: &str = "{declare}{init}{body}{show}";

const MAX_FRAMES: usize = 200;

/// What ends each simple statement, what stands between two, and how unusual that is.
const PUNCTUATION: [(&str, &str, usize); 4] =
    [("", "; ", 0), (";", " ", 1), ("", "\n", 3), ("", ";; ", 6)];

/// Returns the ways of separating statements that work, of which the first is adopted.
pub(super) fn settle(prober: &mut Prober<'_>) -> Result<Vec<Candidate>, String> {
    let words = prober.vocabulary.strange_words().into_iter().chain(OUTPUT_WORDS);
    let mut words = Vec::from_iter(words.map(str::to_owned));
    words.sort_by_key(|word| {
        !prober.vocabulary.has(word) as u8 * 2 + !OUTPUT_WORDS.contains(&&**word) as u8
    });
    let search = Search {
        frames: frames(&prober.vocabulary, prober.draft.get("extension").is_none()),
        showings: &|frame| showings(frame, &words),
        programs: &PROGRAMS,
        values: &STATE.map(|(_, value)| value),
        shapes: &shapes,
    };
    search.settle(prober)?;
    let program = prober.draft.text_of("syntax.program");
    let unused =
        ["declare", "init", "show"].into_iter().filter(|key| !prober.draft.has_template(key));
    let tidied =
        unused.fold(program.to_owned(), |text, key| text.replace(&format!("{{{key}}}"), ""));
    prober.set("syntax.program", (program != USUAL_PROGRAM).then_some(tidied));
    // `a; b` is also two statements that each end with `;`, if the last may go without.
    let unchanged = Candidate { part: Draft::default(), is_guess: false };
    let ended = terminated(&prober.draft).filter(|part| prober.passes(part, &PROGRAMS[..1]));
    Ok([unchanged]
        .into_iter()
        .chain(ended.map(|part| Candidate { part, is_guess: false }))
        .collect())
}

/// The same frame with `;` after each statement, if it has `;` between them.
fn terminated(draft: &Draft) -> Option<Draft> {
    let text = |key: &str| draft.text_of(&format!("syntax.{key}"));
    let mut part =
        Draft::template("assign", format!("{};", text("assign"))).and("syntax.seq", "{0} {1}");
    if let Some(show) = text("show").strip_prefix("; ") {
        part = part.and("syntax.show", format!(" {show};"));
    }
    (text("seq") == "{0}; {1}").then_some(part)
}

/// Each choice comes with how unusual it is. What the sample lacks is more so.
fn frames(vocabulary: &Vocabulary, may_choose_extension: bool) -> Vec<Draft> {
    let mut signs = vec![(":=".to_owned(), 0), ("=".to_owned(), 1), ("<-".to_owned(), 5)];
    signs.extend(vocabulary.spellings(":=", &[]).into_iter().skip(1).map(|sign| (sign, 5)));
    if let Some(sign) = vocabulary.assignment_sign() {
        signs.retain(|(other, _)| other != sign);
        signs.iter_mut().for_each(|(_, cost)| *cost += 5);
        signs.push((sign.to_owned(), 0));
    }
    let variables = vocabulary.variables();
    let has_capitals =
        !variables.is_empty() && variables.iter().all(|name| name.starts_with(char::is_uppercase));
    let mut settings = vec![
        (Draft::default(), 4 * has_capitals as usize),
        (Draft::of("limits.names", "[A-Z]+"), 4 * !has_capitals as usize),
    ];
    if may_choose_extension {
        settings.extend(["while", "txt"].map(|extension| (Draft::of("extension", extension), 5)));
    }
    let mut wrappers =
        vec![("", "", 0), ("begin ", " end", 5), ("{ ", " }", 5), ("", ".", 6), ("", ";;", 6)];
    let around = vocabulary
        .surroundings()
        .map(|(before, after)| (format!("{before} "), format!(" {after}")));
    wrappers.extend(around.iter().map(|(before, after)| (&**before, &**after, 0)));
    let mut frames = Vec::new();
    for (sign, sign_cost) in &signs {
        for (ending, between, cost) in PUNCTUATION {
            let statements = Draft::template("assign", format!("{{0}} {sign} {{1}}{ending}"))
                .and("syntax.seq", format!("{{0}}{between}{{1}}"));
            for (init, init_cost) in inits(vocabulary, sign, &format!("{ending}{between}")) {
                for (before, after, wrapper_cost) in &wrappers {
                    let frame = statements.with(&init);
                    let program = format!("{before}{}{after}", frame.text_of("syntax.program"));
                    let frame = frame.and("syntax.program", program);
                    let cost = sign_cost + cost + init_cost + wrapper_cost;
                    frames.extend(
                        settings.iter().map(|(setting, more)| (cost + more, frame.with(setting))),
                    );
                }
            }
        }
    }
    frames.sort_by_key(|(cost, _)| *cost);
    frames.into_iter().take(MAX_FRAMES).map(|(_, frame)| frame).collect()
}

/// The ways to give each variable its first value, where `next` leads on to the next statement.
fn inits(vocabulary: &Vocabulary, sign: &str, next: &str) -> Vec<(Draft, usize)> {
    let plain = Draft::template("program", USUAL_PROGRAM);
    let init = |text: String| plain.clone().and("syntax.init", text);
    let assignment = format!("{{0}} {sign} {{1}}");
    let mut inits = vec![(plain.clone(), 0)];
    let strange = vocabulary.strange_words().into_iter().take(3).map(|word| (word, 3));
    let usual = DECLARING_WORDS.into_iter().zip([2, 2, 6, 6, 6]).chain([
        ("new", 2),
        ("let", 3),
        ("local", 6),
    ]);
    for (word, cost) in usual.chain(strange) {
        let cost = match (vocabulary.has_sample(), vocabulary.has(word)) {
            (true, true) => 0,
            (true, false) => cost + 3,
            (false, _) => cost,
        };
        let is_scoped = ["new", "let"].contains(&word) || vocabulary.has("in");
        inits.push((init(format!("{word} {assignment} in ")), cost + 3 * !is_scoped as usize));
        inits.push((init(format!("{word} {assignment}{next}")), cost + is_scoped as usize));
        inits
            .extend((sign != "=").then(|| (init(format!("{word} {{0}} = {{1}}{next}")), cost + 2)));
        inits.push((plain.clone().and("syntax.declare", format!("{word} {{0}}{next}")), cost + 1));
        let list = Draft::template("program", format!("{word} {{declare}}{next}{{body}}{{show}}"));
        inits.push((
            list.and("syntax.declare", "{0}").and("syntax.declare_separator", ", "),
            cost + 1,
        ));
    }
    inits
}

/// The frame with a statement that prints the whole state, or one for each variable.
fn showings(frame: &Draft, words: &[String]) -> Vec<Draft> {
    let between = frame.text_of("syntax.seq").replace("{0}", "").replace("{1}", "");
    let ending = if frame.text_of("syntax.assign").ends_with(';') { ";" } else { "" };
    let after_body = |text: &str| {
        let program = frame.text_of("syntax.program").replace("{body}", &format!("{{body}}{text}"));
        frame.clone().and("syntax.program", program)
    };
    let mut showings = Vec::new();
    for (rank, word) in words.iter().enumerate() {
        for form in [format!("{word} {{0}}"), format!("{word}({{0}})")] {
            showings.push(frame.clone().and("syntax.show", format!("{between}{form}{ending}")));
        }
        showings.extend((rank < 3).then(|| after_body(&format!("{between}{word}{ending}"))));
    }
    showings
}

fn shapes(frame: &Draft, printed: &str) -> Vec<Draft> {
    let has_capitals = frame.get("limits.names").is_some();
    let state = STATE.map(|(name, value)| {
        (if has_capitals { name.to_uppercase() } else { name.to_owned() }, value)
    });
    let mut shapes = Vec::new();
    if frame.has_template("show") {
        let lines = shape::of_values(printed, "output.values", shape::NUMBER, STATE[0].1, 2);
        shapes.extend(lines.into_iter().chain([Draft::of("output.values", r"-?\d+")]));
    }
    shapes.extend(shape::of_bindings(printed, &state));
    shapes
}
