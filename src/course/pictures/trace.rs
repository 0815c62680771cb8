//! A trace as text, as JSON and as a page.

use std::sync::Arc;

use serde_json::Value;

use super::columns::headed;
use super::page::page;
use crate::base::{clipped, escaped, joined, json, printable};
use crate::languages::interface::{Frame, Trace};

const SCRIPT: &str = include_str!("assets/trace.js");

/// How much of each part of a frame a line of text has.
const COLUMN: usize = 100;
/// How many lines of code the terminal shows around the current one.
const CONTEXT: usize = 6;

fn focus(frame: &Frame) -> String {
    let line = |at: usize| frame.code.get(at).map_or("", |line| line.trim());
    match frame.at {
        Some(at) if frame.is_numbered => format!("{at}: {}", line(at)),
        Some(at) => line(at).to_owned(),
        None => joined(frame.code.iter().take(COLUMN).map(|line| line.trim()), " "),
    }
}

/// A line for each configuration, with the rule that led to it.
pub(crate) fn table(trace: &Trace) -> String {
    let row = |(number, frame): (usize, &Frame)| {
        let stack = frame.stack.as_ref().map(|stack| format!("[{}]", stack.join(", ")));
        let cells = [number.to_string(), frame.rule.to_owned(), focus(frame)];
        let cells = cells.into_iter().chain(stack).chain([frame.state.join(", ")]);
        cells.map(|cell| printable(&clipped(cell, COLUMN))).collect()
    };
    let has_stack = trace.frames.first().is_some_and(|frame| frame.stack.is_some());
    let mut headings = vec!["step", "by", "code", "stack", trace.state_name];
    headings.retain(|heading| has_stack || *heading != "stack");
    headed(&headings, trace.frames.iter().enumerate().map(row).collect())
}

/// One configuration, with its code, its stack and its state side by side.
pub(crate) fn screen(trace: &Trace, number: usize) -> String {
    let frame = &trace.frames[number];
    let first = frame.at.unwrap_or(0).saturating_sub(CONTEXT);
    let marked = |(position, line): (usize, &String)| {
        format!("{} {line}", if Some(position) == frame.at { ">" } else { " " })
    };
    let code: Vec<_> =
        frame.code.iter().enumerate().skip(first).take(2 * CONTEXT + 1).map(marked).collect();
    let panes = [
        Some(("code", &code)),
        frame.stack.as_ref().map(|stack| ("stack", stack)),
        Some((trace.state_name, &frame.state)),
    ];
    let panes = || panes.iter().flatten();
    let cell = |lines: &Vec<String>, row: usize| {
        lines.get(row).map_or(String::new(), |line| printable(&clipped(line, COLUMN / 2)))
    };
    let height = panes().map(|(_, lines)| lines.len()).max().unwrap_or(0);
    let rows = (0..height).map(|row| panes().map(|(_, lines)| cell(lines, row)).collect());
    let table = headed(&Vec::from_iter(panes().map(|(name, _)| *name)), rows.collect());
    let how = if frame.rule.is_empty() { String::new() } else { format!(", by {}", frame.rule) };
    format!("step {number} of {}{how}\n{table}", trace.frames.len() - 1)
}

/// Code that several frames share is listed once, and each gives its position in `listings`.
pub(crate) fn data(trace: &Trace) -> Vec<(&'static str, Value)> {
    let (mut listings, mut steps): (Vec<&Arc<[String]>>, _) = (Vec::new(), Vec::new());
    for frame in &trace.frames {
        listings
            .extend(listings.last().is_none_or(|last| **last != frame.code).then_some(&frame.code));
        steps.push(json::object([
            ("rule", frame.rule.into()),
            ("listing", (listings.len() - 1).into()),
            ("at", frame.at.into()),
            ("stack", frame.stack.clone().into()),
            ("state", frame.state.clone().into()),
        ]));
    }
    vec![
        ("engine", trace.engine.into()),
        ("listings", listings.iter().map(|code| code.to_vec()).collect()),
        ("steps", steps.into()),
    ]
}

pub(crate) fn html(trace: &Trace, file: &str, ending: &str) -> String {
    // With no `<` in it, the data cannot end its element.
    let data = json::object(data(trace)).to_string().replace('<', "\\u003c");
    let first = &trace.frames[0];
    let last = trace.frames.len() - 1;
    let numbered = if first.is_numbered { "numbered" } else { "" };
    let hidden = if first.stack.is_none() { "hidden" } else { "" };
    let (state, ending) = (trace.state_name, escaped(ending));
    let body = format!(
        r#"<p class="controls"><button id="back" type="button">Back</button> <button id="next" type="button">Next</button>
<input id="step" type="range" min="0" max="{last}" value="0" aria-label="Step">
← and → take a step, Page Up and Page Down ten, and Home and End all.</p>
<p id="status" role="status"></p>
<main class="panes">
<section><h2>code</h2><ol id="code" class="{numbered}" start="0"></ol></section>
<section {hidden}><h2>stack, top first</h2><ol id="stack"></ol></section>
<section><h2>{state}</h2><ol id="state"></ol></section>
</main>
<p>{ending}</p>
<script id="trace" type="application/json">{data}</script>"#
    );
    page(&format!("{file} on {}", trace.engine), &body, SCRIPT)
}
