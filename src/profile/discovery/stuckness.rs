//! How the command says that a program is stuck, and whether `and` can keep it from being so.

use super::draft::Draft;
use super::exercises::is_imp;
use super::probe::Attempt;
use super::prober::Prober;
use super::shape::pattern;

/// What a complaint is known by, the most particular first.
const TELLING_WORDS: [&str; 9] =
    ["zero", "by 0", "divi", "stuck", "error", "exception", "abnormal", "fail", "expected"];

const ILL_TYPED: [&str; 3] = ["1 + (YES)", "if 1 then 11 else 12", "1 2"];

/// A pattern for the words of a complaint, without the places and names that differ between programs.
fn complaint(attempt: &Attempt) -> Option<String> {
    let printed = attempt.printed()?;
    let lines = printed.stdout.lines().chain(printed.stderr.lines()).rev();
    let clauses = Vec::from_iter(lines.flat_map(|line| line.split(|c| ":;,.()\"`'".contains(c))));
    let up_to = |word, clause: &str| {
        let start = clause.to_ascii_lowercase().find(word)? + str::len(word);
        let end =
            clause[start..].find(char::is_whitespace).map_or(clause.len(), |length| start + length);
        Some(pattern(clause[..end].trim()))
    };
    TELLING_WORDS.into_iter().find_map(|word| clauses.iter().find_map(|clause| up_to(word, clause)))
}

fn has_failed(attempt: &Attempt) -> bool {
    attempt.printed().and_then(|printed| printed.status.code()).is_some_and(|code| code != 0)
}

pub(super) fn settle(prober: &mut Prober<'_>) {
    let is_imp = is_imp(prober.language);
    let operators =
        [("div", "/"), ("mod", "%")].into_iter().filter(|(key, _)| prober.draft.has_template(key));
    let quotients = Vec::from_iter(operators.map(|(_, symbol)| format!("7 {symbol} (0 + 0)")));
    let assigned = if is_imp { "u := " } else { "" };
    let mut programs =
        Vec::from_iter(quotients.iter().map(|quotient| format!("{assigned}{quotient}")));
    let is_untyped =
        !is_imp && prober.draft.get("syntax.typing").is_none() && !prober.draft.has_template("int");
    programs.extend(ILL_TYPED.iter().filter(|_| is_untyped).map(|program| (*program).to_owned()));
    let attempts = Vec::from_iter(programs.iter().filter_map(|program| prober.probe(program)));

    let mut complaints = Vec::from_iter(attempts.iter().filter_map(complaint));
    complaints.sort();
    complaints.dedup();
    let says = Draft::of("output.stuck", complaints.join("|"));
    // The words must also be absent when all goes well.
    programs.push(format!("{assigned}42"));
    let status_tells = prober.draft.get("output.status").is_none();
    // Complaints about types are too various to be listed.
    let is_listable =
        !(complaints.is_empty() || is_untyped && status_tells && attempts.iter().all(has_failed));
    if is_listable && prober.passes(&says, &Vec::from_iter(programs.iter().map(String::as_str))) {
        prober.adopt(&says);
    } else if let Some(silent) = attempts.iter().find(|it| !status_tells || !has_failed(it)) {
        prober.set("limits.without", vec!["stuck"]);
        prober.doubt(format!(
            "it does not say when a program is stuck, so no such program will be given: {silent}"
        ));
    }

    if let Some(quotient) = quotients.first().filter(|_| is_imp)
        && ["=", "<="]
            .iter()
            .find_map(|relation| prober.probe(&format!("?NO && {quotient} {relation} 1")))
            .is_some_and(|it| !it.is_right())
    {
        prober.set("numbers.and", "strict");
    }
}
