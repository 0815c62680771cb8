//! Pictures: derivations and rules as LaTeX and as pages, and traces and optimisations as pages.
//!
//! Whatever a user wrote reaches a page through [`escaped`](crate::base::escaped), and LaTeX through
//! [`latex::text`], so it stays text.

mod explanation;
mod figure;
mod latex;
mod page;
pub(crate) mod proof_page;
mod trace;
mod typeset;

pub(crate) use figure::{Figure, MAX_NODES};
pub(crate) use latex::{derivation, rules};
pub(crate) use trace::{data, html, screen, table};

/// Rows of text, with each column as wide as its widest cell.
pub(crate) fn columns(rows: Vec<Vec<String>>) -> String {
    let width = |column: usize| {
        rows.iter()
            .filter_map(|row| row.get(column))
            .map(|cell| cell.chars().count())
            .max()
            .unwrap_or(0)
    };
    let widths: Vec<_> = (0..rows.first().map_or(0, Vec::len)).map(width).collect();
    let line = |row: &Vec<String>| {
        let cells = row
            .iter()
            .zip(&widths)
            .map(|(cell, width)| format!("{cell}{}", " ".repeat(width + 2 - cell.chars().count())));
        cells.collect::<String>().trim_end().to_owned()
    };
    crate::base::joined(rows.iter().map(line), "\n")
}
