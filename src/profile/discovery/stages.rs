//! The stages in their order, and the profile that they leave.

use std::time::Duration;

use super::draft::Draft;
use super::exercises::is_imp;
use super::probe::{BUDGET, Command, Grade};
use super::prober::Prober;
use super::vocabulary::Vocabulary;
use super::{imp_frame, imp_statements, limits, miniml, names, numbers, precedence, stuckness};
use crate::base::{InputError, OutcomeKind, counted, one_of};
use crate::languages::interface::{Dice, Generator, Language};
use crate::languages::of_source;
use crate::profile::Profile;

/// How many generated cases the finished profile is tried on.
const TRIALS: usize = 20;

/// The templates whose absence is worth a word.
const IMP_NODES: [&str; 14] = [
    "add", "sub", "mul", "div", "mod", "eq", "le", "not", "and", "true", "false", "skip", "if",
    "while",
];
const MINIML_NODES: [&str; 14] = [
    "add", "sub", "mul", "div", "mod", "eq", "lt", "le", "true", "false", "if", "let", "fun", "mu",
];

pub(crate) struct Request<'a> {
    pub(crate) command: &'a str,
    /// Without one, the sample decides, or else it is IMP.
    pub(crate) language: Option<&'static Language>,
    pub(crate) sample: Option<Sample<'a>>,
    pub(crate) timeout: Duration,
    /// Is told of each stage.
    pub(crate) on_stage: &'a dyn Fn(&'static str),
    /// Is told of each run of the command.
    pub(crate) on_run: &'a dyn Fn(),
}

/// A program that the command runs.
#[derive(Clone, Copy)]
pub(crate) struct Sample<'a> {
    pub(crate) text: &'a str,
    pub(crate) extension: Option<&'a str>,
}

pub(crate) struct Discovery {
    /// The profile, with its comments.
    pub(crate) text: String,
    /// What could not be settled, as sentences.
    pub(crate) doubts: Vec<String>,
    /// The templates for which no spelling worked.
    pub(crate) missing: Vec<&'static str>,
    pub(crate) runs: usize,
    /// How many generated cases were tried, and how many of them it got right.
    pub(crate) tried: usize,
    pub(crate) right: usize,
}

pub(crate) fn discover(request: &Request<'_>) -> Result<Discovery, InputError> {
    let mut prober = start(request)?;
    let (stage, is_imp) = (request.on_stage, is_imp(prober.language));
    stage("a trivial program");
    let punctuations = match is_imp {
        true => imp_frame::settle(&mut prober),
        false => miniml::settle_frame(&mut prober).map(|()| Vec::new()),
    };
    let punctuations = punctuations.map_err(InputError::new)?;
    stage("arithmetic");
    prober.settle_arithmetic();
    stage("conditions and the rest of the syntax");
    match is_imp {
        true => imp_statements::settle(&mut prober, &punctuations),
        false => miniml::settle_expressions(&mut prober),
    }
    stage("numbers");
    numbers::settle_domain(&mut prober);
    numbers::settle_width(&mut prober);
    numbers::settle_division(&mut prober);
    if !is_imp {
        stage("types");
        miniml::settle_typing(&mut prober);
        miniml::settle_other_values(&mut prober);
    }
    stage("getting stuck");
    stuckness::settle(&mut prober);
    stage("names and limits");
    names::settle(&mut prober);
    // Limits are found with every parenthesis written, which is the worst case.
    limits::settle_sizes(&mut prober);
    stage("precedence");
    precedence::settle(&mut prober);
    stage("generated programs");
    let profile = Profile::parse(&prober.draft.to_toml(&[]))?;
    let (tried, right) = try_generated(&mut prober, &profile);
    Ok(finish(prober, tried, right))
}

fn start<'a>(request: &Request<'a>) -> Result<Prober<'a>, InputError> {
    let vocabulary =
        request.sample.map(|sample| Vocabulary::of_sample(sample.text)).unwrap_or_default();
    let extension = request.sample.and_then(|sample| sample.extension);
    let has_any = |words: &[&str]| words.iter().any(|word| vocabulary.has(word));
    let is_functional = extension.and_then(|it| of_source(&format!(".{it}")))
        == Some(&crate::miniml::LANGUAGE)
        || has_any(&["let", "letrec", "fun", "fn", "\\"]) && !has_any(&["while", ":="]);
    let language = request.language.unwrap_or(if is_functional {
        &crate::miniml::LANGUAGE
    } else {
        &crate::imp::LANGUAGE
    });
    if !is_imp(language) && *language != crate::miniml::LANGUAGE {
        return Err(InputError::new(format!(
            "a profile is for `imp` or `miniml`, and not `{}`; WHILE's core is `imp`",
            language.name()
        )));
    }
    let extension =
        extension.filter(|it| !it.is_empty() && it.chars().all(|c| c.is_ascii_alphanumeric()));
    let draft = Draft::of("version", 1)
        .and("lang", language.name())
        .and("run", request.command)
        .and("extension", extension);
    Ok(Prober {
        language,
        command: Command::new(request.command, request.timeout, request.on_run),
        vocabulary,
        draft,
        doubts: Vec::new(),
    })
}

/// How many terminating cases inside the profile were tried, and how many came out right.
fn try_generated(prober: &mut Prober<'_>, profile: &Profile) -> (usize, usize) {
    let (bounds, generator) =
        (profile.bounds(), Generator::core().numbers(profile.numbers()).extensions(true));
    let cases = (0..10 * TRIALS as u64)
        .map(|index| bounds.generate(prober.language, &mut Dice::new(0, index), &generator));
    let cases = cases.filter(|case| {
        bounds.admits(&**case).is_ok()
            && case.trial(BUDGET).summary().outcome == OutcomeKind::Terminates
    });
    let (mut tried, mut misses) = (0, Vec::new());
    for attempt in cases.filter_map(|case| prober.command.attempt(profile, &case)).take(TRIALS) {
        tried += 1;
        misses.extend((!attempt.is_right()).then_some(attempt));
    }
    if let Some(shortest) = misses.iter().min_by_key(|miss| miss.given.len()) {
        let what = if shortest.grade == Grade::Wrong { "a wrong result" } else { "no result" };
        prober.doubt(format!(
            "it failed on {} of {}, which `juicio test --profile` will shrink; it gave {what} where {shortest}",
            misses.len(),
            counted(tried, "generated program"),
        ));
    } else if tried == 0 {
        prober.doubt("no generated program could be written with these templates");
    }
    (tried, tried - misses.len())
}

fn finish(prober: Prober<'_>, tried: usize, right: usize) -> Discovery {
    let Prober { language, command, draft, doubts, .. } = prober;
    let keys = if is_imp(language) { &IMP_NODES[..] } else { &MINIML_NODES };
    let missing = Vec::from_iter(keys.iter().copied().filter(|key| !draft.has_template(key)));
    let mut comments = vec![
        format!(
            "Worked out by `juicio profile new` in {} of the command.",
            counted(command.runs(), "run")
        ),
        format!("The command then got {right} of {} right.", counted(tried, "generated program")),
    ];
    if !missing.is_empty() {
        comments.push(format!(
            "No spelling was found for {}.",
            one_of(missing.iter().map(|key| format!("`{key}`")))
        ));
    }
    comments.extend(doubts.iter().map(|doubt| format!("Not settled: {doubt}.")));
    Discovery {
        text: draft.to_toml(&comments),
        doubts,
        missing,
        runs: command.runs(),
        tried,
        right,
    }
}
