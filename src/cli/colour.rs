//! Colour for verdicts and labels. Reports are plain text, and are painted only as they are shown.

use anstream::ColorChoice;
use anstream::stream::RawStream;
use clap::builder::styling::{AnsiColor, Style};

const GOOD: Style = AnsiColor::Green.on_default().bold();
const BAD: Style = AnsiColor::Red.on_default().bold();
const UNDECIDED: Style = AnsiColor::Yellow.on_default().bold();
const NOTE: Style = AnsiColor::Cyan.on_default().bold();

/// Has `TERM=dumb` obeyed, by clap too. Left alone, anstream disregards it where `CI` is set.
pub(super) fn respect_dumb_terminal() {
    if std::env::var_os("TERM").is_some_and(|terminal| terminal == "dumb") {
        ColorChoice::Never.write_global();
    }
}

pub(super) fn is_wanted(stream: &impl RawStream) -> bool {
    anstream::AutoStream::choice(stream) != ColorChoice::Never
}

/// Colours each verdict or label that starts a line. Quoted programs are indented, and so escape.
pub(super) fn painted(report: &str) -> String {
    let paint = |line: &str| {
        let (word, rest) = line.split_at(line.find([' ', ':', '\n']).unwrap_or(line.len()));
        let style = match word {
            "PASS" | "PROVED" => GOOD,
            "FAIL" | "FAILED" | "REFUTED" | "DIFFERENT" | "error" => BAD,
            "UNKNOWN" | "INCONCLUSIVE" | "UNFINISHED" | "undecided" => UNDECIDED,
            "note" => NOTE,
            _ => return line.to_owned(),
        };
        format!("{style}{word}{style:#}{rest}")
    };
    report.split_inclusive('\n').map(paint).collect()
}
