//! The analyses behind the passes, line by line.

use std::collections::{BTreeMap, BTreeSet};

use super::interference::Interference;
use crate::base::Var;
use crate::imp::semantics::allocation::Liveness;
use crate::imp::{Com, Mapping, live_in};

pub(crate) struct Explanation {
    pub(crate) lines: Vec<AnnotatedLine>,
    /// Each variable, with those that cannot share its register.
    pub(crate) neighbours: BTreeMap<Var, BTreeSet<Var>>,
    /// The two ends of each copy that could share a register.
    pub(crate) copies: Vec<(Var, Var)>,
    pub(crate) mapping: Mapping,
}

/// A line of a program. One that starts a statement has what is live before and after the whole of that.
#[derive(Default)]
pub(crate) struct AnnotatedLine {
    pub(crate) text: String,
    pub(crate) before: Option<BTreeSet<Var>>,
    pub(crate) after: Option<BTreeSet<Var>>,
    pub(crate) is_removed: bool,
    pub(crate) remark: Option<String>,
}

/// Which passes are run.
#[derive(Clone, Copy, Default)]
pub(crate) struct Passes<'a> {
    pub(crate) dce: bool,
    pub(crate) renaming: Option<&'a Mapping>,
}

impl Explanation {
    /// The graph is coloured by `mapping`, whether or not `passes` rename by it.
    pub(crate) fn of(
        program: &Com,
        live_out: &BTreeSet<Var>,
        mapping: Mapping,
        passes: Passes<'_>,
    ) -> Option<Explanation> {
        let liveness = Liveness::of(program, live_out);
        let (graph, var) = (Interference::of(&liveness)?, |index| liveness.variable(index));
        let rows = graph.neighbours.iter().enumerate();
        let neighbours = rows.map(|(x, row)| (var(x), row.iter().map(var).collect())).collect();
        let copies = graph.copies.iter().filter(|(x, y)| !graph.neighbours[*x].contains(*y));
        let copies = copies.map(|(x, y)| (var(*x), var(*y))).collect();
        let lines = annotated(program, live_out, passes);
        Some(Explanation { lines, neighbours, copies, mapping })
    }
}

pub(crate) fn annotated(
    program: &Com,
    live_out: &BTreeSet<Var>,
    passes: Passes<'_>,
) -> Vec<AnnotatedLine> {
    let mut annotator = Annotator { passes, lines: Vec::new() };
    annotator.sequence(program, live_out.clone(), 0);
    annotator.lines.reverse();
    annotator.lines
}

/// Goes backwards, as liveness does.
struct Annotator<'a> {
    passes: Passes<'a>,
    lines: Vec<AnnotatedLine>,
}

impl Annotator<'_> {
    fn sequence(&mut self, command: &Com, mut after: BTreeSet<Var>, depth: usize) {
        let margin = "  ".repeat(depth);
        let statements: Vec<&Com> = command.statements().collect();
        for (from_the_end, statement) in statements.into_iter().rev().enumerate() {
            let (before, separator) =
                (live_in(statement, &after), if from_the_end > 0 { ";" } else { "" });
            let mut close = |closer: &str, part: &Com, live: &BTreeSet<Var>| {
                let text = format!("{margin}{closer}");
                self.lines.push(AnnotatedLine { text, ..AnnotatedLine::default() });
                self.sequence(part, live.clone(), depth + 1);
            };
            let text = match statement {
                Com::Skip | Com::Assign(..) => format!("{statement}{separator}"),
                Com::Seq(..) => {
                    close(&format!("){separator}"), statement, &after);
                    "(".to_owned()
                }
                Com::If(test, yes, no) => {
                    close(&format!("end{separator}"), no, &after);
                    close("else", yes, &after);
                    format!("if {test} then")
                }
                Com::While(test, body) => {
                    close(&format!("end{separator}"), body, &before);
                    format!("while {test} do")
                }
            };
            let (is_removed, remark) = self.fate(statement, &after).unzip();
            let (text, is_removed) = (margin.clone() + &text, is_removed == Some(true));
            let after = Some(std::mem::replace(&mut after, before.clone()));
            self.lines.push(AnnotatedLine {
                text,
                before: Some(before),
                after,
                is_removed,
                remark,
            });
        }
    }

    /// For an assignment that is of no use, whether it is removed, and why.
    fn fate(&self, statement: &Com, after: &BTreeSet<Var>) -> Option<(bool, String)> {
        let Com::Assign(x, value) = statement else { return None };
        let Passes { dce, renaming } = self.passes;
        match (after.contains(x), dce || renaming.is_some()) {
            (false, true) => Some((true, format!("removed: {x} is dead"))),
            (false, false) => Some((false, format!("{x} is dead, so --dce would remove this"))),
            (true, _) => {
                let (register, source) =
                    (renaming?.register(*x), renaming?.register(value.as_variable()?));
                (register == source)
                    .then(|| (true, format!("removed: it copies {register} to itself")))
            }
        }
    }
}
