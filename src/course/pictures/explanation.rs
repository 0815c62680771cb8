//! What liveness, dead-code elimination and allocation made of a program: as text, DOT, a page and JSON.

use std::collections::BTreeSet;
use std::f64::consts::TAU;

use serde_json::Value;

use super::columns::headed;
use super::page::page;
use crate::base::{Var, clipped, escaped, joined, json};
use crate::imp::compile::{AnnotatedLine, Explanation};

/// Light enough for black text, and distinct with most kinds of colour blindness. Nodes name their registers too.
const COLOURS: [&str; 8] =
    ["#8ecbf0", "#f5c266", "#7fd6b5", "#e7b3d3", "#f6ef8e", "#f0a584", "#b5b9f2", "#d0d0d0"];

/// A graph with more nodes than this is listed, and not drawn.
const MAX_DRAWN: usize = 60;

fn set(variables: &Option<BTreeSet<Var>>) -> String {
    variables.as_ref().map_or(String::new(), |variables| format!("{{{}}}", joined(variables, ", ")))
}

fn cells(line: &AnnotatedLine) -> Vec<String> {
    let remark = line.remark.clone().unwrap_or_default();
    vec![line.text.clone(), set(&line.before), set(&line.after), remark]
}

impl Explanation {
    fn register_of(&self, var: Var) -> Var {
        self.mapping.register(var)
    }

    /// Registers get their colours in the order in which they first occur.
    fn colours(&self) -> impl Fn(Var) -> &'static str {
        let mut seen = BTreeSet::new();
        let registers = self.neighbours.keys().map(|var| self.register_of(*var));
        let registers: Vec<_> = registers.filter(|register| seen.insert(*register)).collect();
        move |var| {
            let earlier = registers.iter().take_while(|other| **other != self.register_of(var));
            COLOURS[earlier.count() % COLOURS.len()]
        }
    }

    fn edges(&self) -> impl Iterator<Item = (Var, Var)> {
        let all = self.neighbours.iter();
        all.flat_map(|(x, others)| others.iter().filter(move |y| x < *y).map(|y| (*x, *y)))
    }

    fn graph_rows(&self) -> impl Iterator<Item = Vec<String>> {
        self.neighbours.iter().map(|(var, others)| {
            vec![var.to_string(), self.register_of(*var).to_string(), joined(others, ", ")]
        })
    }

    pub(crate) fn text(&self) -> String {
        let lines = headed(&LINE_HEADS, self.lines.iter().map(cells).collect());
        format!("{lines}\n\n{}", headed(&GRAPH_HEADS, self.graph_rows().collect()))
    }

    pub(crate) fn dot(&self) -> String {
        // A name is letters, digits, `_` and `'`, so quotes are all that it needs.
        let colour = self.colours();
        let node = |var: &Var| {
            let (register, fill) = (self.register_of(*var), colour(*var));
            format!("  \"{var}\" [label=\"{var}\\n{register}\", fillcolor=\"{fill}\"];\n")
        };
        let edges = self.edges().map(|(x, y)| format!("  \"{x}\" -- \"{y}\";\n"));
        let copies =
            self.copies.iter().map(|(x, y)| format!("  \"{x}\" -- \"{y}\" [style=dashed];\n"));
        let statements: String =
            self.neighbours.keys().map(node).chain(edges).chain(copies).collect();
        format!("graph interference {{\n  node [style=filled];\n{statements}}}")
    }

    pub(crate) fn json(&self) -> Value {
        let names =
            |variables: &BTreeSet<Var>| variables.iter().map(|var| var.name()).collect::<Value>();
        let line = |line: &AnnotatedLine| {
            let sets = [("before", &line.before), ("after", &line.after)].into_iter();
            let sets = sets.filter_map(|(name, set)| Some((name, names(set.as_ref()?))));
            let fields = [("text", line.text.as_str().into()), ("removed", line.is_removed.into())];
            json::object(fields.into_iter().chain(sets))
        };
        let register = |var: &Var| (var.name(), self.register_of(*var).name().into());
        let pair = |(x, y): (Var, Var)| Value::from([x.name(), y.name()]);
        json::object([
            ("lines", self.lines.iter().map(line).collect()),
            ("interference", self.edges().map(pair).collect()),
            ("copies", self.copies.iter().copied().map(pair).collect()),
            ("registers", json::object(self.neighbours.keys().map(register))),
        ])
    }

    pub(crate) fn html(&self, result: &str) -> String {
        let row = |class: &str, tag: &str, cells: &[String]| {
            let cells = cells.iter().map(|cell| format!("<{tag}>{}</{tag}>", escaped(cell)));
            format!("<tr{class}>{}</tr>\n", joined(cells, ""))
        };
        let table = |heads: &[&str], rows: String| {
            let heads: Vec<_> = heads.iter().map(ToString::to_string).collect();
            format!("<table>\n{}{rows}</table>\n", row("", "th", &heads))
        };
        let lines = self.lines.iter().map(|line| {
            row(if line.is_removed { r#" class="removed""# } else { "" }, "td", &cells(line))
        });
        let lines = table(&LINE_HEADS, lines.collect());
        let graph =
            table(&GRAPH_HEADS, self.graph_rows().map(|cells| row("", "td", &cells)).collect());
        let (drawing, result) = (self.svg(), escaped(result));
        let body = format!(
            "{lines}<h2>Interference</h2>\n{drawing}{graph}<h2>Result</h2>\n<pre>{result}</pre>"
        );
        page("Liveness and allocation", &body, "")
    }

    /// The nodes lie on a circle.
    fn svg(&self) -> String {
        let count = self.neighbours.len();
        if count == 0 || count > MAX_DRAWN {
            return String::new();
        }
        let (radius, colour) = (70.0_f64.max(12.0 * count as f64), self.colours());
        let place = |var: Var| {
            let angle = TAU * self.neighbours.range(..var).count() as f64 / count as f64;
            ((radius * angle.sin()).round(), (-radius * angle.cos()).round())
        };
        let line = |class: &str, (x, y): (Var, Var)| {
            let ((x1, y1), (x2, y2)) = (place(x), place(y));
            format!("<line class=\"{class}\" x1=\"{x1}\" y1=\"{y1}\" x2=\"{x2}\" y2=\"{y2}\"/>\n")
        };
        let node = |var: &Var| {
            let ((x, y), fill) = (place(*var), colour(*var));
            let [name, register] =
                [*var, self.register_of(*var)].map(|name| escaped(&clipped(name, 6)));
            format!(
                "<g transform=\"translate({x} {y})\"><circle r=\"28\" fill=\"{fill}\"/><text y=\"-2\">{name}</text><text class=\"register\" y=\"14\">{register}</text></g>\n"
            )
        };
        let edges = self.edges().map(|edge| line("edge", edge));
        let copies = self.copies.iter().map(|copy| line("copy", *copy));
        let shapes: String = edges.chain(copies).chain(self.neighbours.keys().map(node)).collect();
        let (corner, side) = (-radius - 32.0, 2.0 * radius + 64.0);
        format!(
            "<svg class=\"graph\" role=\"img\" aria-label=\"The interference graph\" viewBox=\"{corner} {corner} {side} {side}\" width=\"{side}\">\n{shapes}</svg>\n\
             <p>A solid edge joins variables that cannot share a register, and a dashed one the two ends of a copy.</p>\n"
        )
    }
}

const LINE_HEADS: [&str; 4] = ["program", "live before", "live after", ""];
const GRAPH_HEADS: [&str; 3] = ["variable", "register", "interferes with"];
