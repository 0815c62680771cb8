//! The first stage: a trivial program that runs, and a way to read its result.

use super::draft::Draft;
use super::probe::Attempt;
use super::prober::Prober;
use super::shape::mentions;
use crate::base::{clipped, counted};

/// The search for a trivial program stops after this many runs.
const MAX_RUNS: usize = 400;

/// A command that cannot start, hangs or shows its usage does so whatever it is given.
const MAX_HOPELESS: usize = 3;

/// A command that seems to accept more frames than this may just be refusing them in silence.
const MAX_TRUSTED: usize = 2;

#[rustfmt::skip]
const COMPLAINTS: [&str; 12] = [
    "error", "exception", "fail", "expected", "invalid", "cannot", "syntax", "usage",
    "undefined", "unbound", "undeclared", "illegal",
];

/// What the stage needs to know of a language.
pub(super) struct Search<'a> {
    /// Ways to write a program, the likeliest first.
    pub(super) frames: Vec<Draft>,
    /// The ways to have a program in such a frame print its result.
    pub(super) showings: &'a dyn Fn(&Draft) -> Vec<Draft>,
    /// The first of these has the distinctive `values` in its result. All must be read right.
    pub(super) programs: &'a [&'a str],
    pub(super) values: &'a [&'a str],
    /// The ways to read what the first program printed, under a draft.
    pub(super) shapes: &'a dyn Fn(&Draft, &str) -> Vec<Draft>,
}

/// Whether the command seems to have accepted a program, though it may have printed nothing.
fn is_calm(attempt: &Attempt) -> bool {
    attempt.printed().is_some_and(|printed| {
        let text = (printed.stdout.clone() + &printed.stderr).to_lowercase();
        (printed.status.success() || text.trim().is_empty())
            && !COMPLAINTS.iter().any(|word| text.contains(word))
    })
}

fn is_hopeless(attempt: &Attempt) -> bool {
    attempt.printed().is_none_or(|printed| {
        matches!(printed.status.code(), Some(126 | 127))
            || attempt.response().to_lowercase().starts_with("usage")
    })
}

fn is_over(prober: &Prober<'_>, tried: &[Attempt], runs: usize) -> bool {
    prober.command.runs() > runs
        || tried.iter().take_while(|it| is_hopeless(it)).count() >= MAX_HOPELESS
}

impl Search<'_> {
    /// Adopts the first frame that works. The error says what was tried.
    pub(super) fn settle(&self, prober: &mut Prober<'_>) -> Result<(), String> {
        let (mut tried, mut calm, mut refused) = (Vec::new(), Vec::new(), Vec::new());
        // There is no use in asking a program to print, until the rest of it is accepted.
        for frame in &self.frames {
            if is_over(prober, &tried, MAX_RUNS * 3 / 4) {
                break;
            } else if self.try_frame(prober, frame, &mut tried) {
                return Ok(());
            } else if !tried.last().is_some_and(is_calm) {
                refused.push(frame);
                continue;
            }
            calm.push(frame);
            let showings =
                if calm.len() <= MAX_TRUSTED { (self.showings)(frame) } else { Vec::new() };
            if showings.iter().any(|shown| self.try_frame(prober, shown, &mut tried)) {
                return Ok(());
            }
        }
        // Some languages take no program that does not print.
        let put_off = calm.into_iter().skip(MAX_TRUSTED).chain(refused);
        for shown in put_off.flat_map(|frame| (self.showings)(frame).into_iter().take(5)) {
            if is_over(prober, &tried, MAX_RUNS) {
                break;
            } else if self.try_frame(prober, &shown, &mut tried) {
                return Ok(());
            }
        }
        Err(self.failure(prober, &tried))
    }

    fn try_frame(&self, prober: &mut Prober<'_>, frame: &Draft, tried: &mut Vec<Attempt>) -> bool {
        let Some(attempt) = prober.probe_with(frame, self.programs[0]) else { return false };
        tried.push(attempt.clone());
        let Some(printed) = attempt.printed() else { return false };
        let frame =
            frame.clone().and("output.status", (!printed.status.success()).then_some("ignore"));
        let mut drafts = Vec::new();
        for (text, stream) in [(&printed.stdout, None), (&printed.stderr, Some("stderr"))] {
            if self.values.iter().all(|value| mentions(text, value)) {
                let frame = frame.clone().and("output.stream", stream);
                drafts.extend((self.shapes)(&frame, text).iter().map(|shape| frame.with(shape)));
            }
        }
        let found = drafts.iter().find(|draft| prober.passes(draft, self.programs));
        found.inspect(|draft| prober.adopt(draft)).is_some()
    }

    fn failure(&self, prober: &Prober<'_>, tried: &[Attempt]) -> String {
        let mut message = format!(
            "the command ran no trivial program so that its result could be read, in {}",
            counted(prober.command.runs(), "run")
        );
        // Those that it seems to have accepted tell the most.
        let mut telling = Vec::from_iter(tried.iter().take(1));
        telling.extend(tried.iter().skip(1).filter(|it| is_calm(it)).take(2));
        telling.extend(tried.iter().skip(1).filter(|it| !is_calm(it)).take(3 - telling.len()));
        for attempt in telling {
            message += &format!("\n{}", attempt.transcript());
        }
        let advice = if !prober.command.line.contains("{}") {
            format!(
                "The program was its standard input; if it takes a file, try --against '{} {{}}'.",
                clipped(prober.command.line, 200)
            )
        } else {
            "Check --lang, give a program that it runs with --sample, or edit a preset from `juicio profile list`.".to_owned()
        };
        format!("{message}\n{advice}")
    }
}
