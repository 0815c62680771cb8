//! Tables as plain text.

use crate::base::joined;

/// Rows of text, with each column as wide as its widest cell.
pub(crate) fn columns(rows: Vec<Vec<String>>) -> String {
    let width = |column: usize| {
        let cells = rows.iter().filter_map(|row| row.get(column));
        cells.map(|cell| cell.chars().count()).max().unwrap_or(0)
    };
    let widths: Vec<_> = (0..rows.first().map_or(0, Vec::len)).map(width).collect();
    let padded = |(cell, width): (&String, &usize)| {
        format!("{cell}{}", " ".repeat(width + 2 - cell.chars().count()))
    };
    let line = |row: &Vec<String>| row.iter().zip(&widths).map(padded).collect::<String>();
    joined(rows.iter().map(|row| line(row).trim_end().to_owned()), "\n")
}

/// The same, under a row of headings.
pub(super) fn headed(headings: &[&str], mut rows: Vec<Vec<String>>) -> String {
    rows.insert(0, headings.iter().map(ToString::to_string).collect());
    columns(rows)
}
