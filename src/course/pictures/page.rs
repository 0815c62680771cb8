//! What every page has: it is one file, and may load nothing from anywhere.

use super::typeset::{Piece, pieces, split_name};
use crate::base::escaped;

const STYLE: &str = include_str!("assets/page.css");

/// `title` is text. `body` is HTML, and `script` JavaScript.
pub(super) fn page(title: &str, body: &str, script: &str) -> String {
    let title = escaped(title);
    let script = match script {
        "" => String::new(),
        _ => format!("<script type=\"module\">\n{script}</script>\n"),
    };
    format!(
        r#"<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<style>
{STYLE}</style>
</head>
<body>
<h1>{title}</h1>
{body}
{script}</body>
</html>
"#
    )
}

/// A statement with its symbols and subscripts. An abbreviation links to its definition.
pub(super) fn statement(text: &str, is_metavariable: &dyn Fn(&str) -> bool) -> String {
    let piece = |piece| match piece {
        Piece::Text(text) => escaped(text),
        Piece::Symbol { unicode, .. } => format!(r#"<span class="symbol">{unicode}</span>"#),
        Piece::Name(name) => {
            let (letters, digits, primes) = split_name(name);
            let subscript =
                if digits.is_empty() { String::new() } else { format!("<sub>{digits}</sub>") };
            let shown =
                format!("<var>{}{subscript}{}</var>", escaped(letters), "′".repeat(primes.len()));
            match name.strip_prefix('$') {
                Some(name) => {
                    format!(r##"<a class="name" href="#name-{}">{shown}</a>"##, escaped(name))
                }
                None => shown,
            }
        }
    };
    pieces(text, is_metavariable).into_iter().map(piece).collect()
}
