//! A report for people, and as JSON.

use std::fmt::{self, Display, Formatter};

use serde_json::Value;

use crate::base::{State, clipped, counted, joined, json};
use crate::hoare::semantics::values;
use crate::hoare::syntax::Position;
use crate::hoare::{Answer, Assertion, Condition, Purpose, Report, Solver, Verdict, Witness};

/// How much of an implication is shown.
const SHOWN: usize = 400;

impl Verdict {
    fn name(self) -> &'static str {
        ["proved", "refuted", "unknown"][self as usize]
    }
}

impl Purpose {
    fn name(self) -> &'static str {
        ["entry", "body", "exit"][self as usize]
    }

    fn description(self) -> &'static str {
        match self {
            Purpose::Entry => "the precondition is enough for what follows it",
            Purpose::Body => "the invariant and the test are enough for the body",
            Purpose::Exit => "the invariant is enough for what follows the loop",
        }
    }
}

impl Answer {
    fn solver(&self) -> Option<Solver> {
        if let Answer::ProvedBy(solver) = self { Some(*solver) } else { None }
    }

    /// Its `verdict`, and the `solver` or the `reason` if it has one.
    pub(crate) fn fields(&self) -> Vec<(&'static str, Value)> {
        let detail = match self {
            Answer::ProvedBy(solver) => Some(("solver", solver.to_string().into())),
            Answer::Unknown(reason) => Some(("reason", reason.as_str().into())),
            Answer::Proved | Answer::Refuted(_) => None,
        };
        std::iter::once(("verdict", self.verdict().name().into())).chain(detail).collect()
    }
}

impl Display for Answer {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Answer::Proved => f.write_str("proved"),
            Answer::ProvedBy(solver) => write!(f, "proved, on the word of {solver}"),
            Answer::Refuted(state) => write!(f, "refuted by {state}"),
            Answer::Unknown(reason) => write!(f, "unknown: {reason}"),
        }
    }
}

fn place((line, column): Position) -> String {
    format!("line {line}, column {column}")
}

fn place_fields((line, column): Position) -> [(&'static str, Value); 2] {
    [("line", line.into()), ("column", column.into())]
}

impl Report {
    fn solvers(&self) -> Vec<String> {
        let used =
            |solver: &Solver| self.conditions.iter().any(|c| c.answer.solver() == Some(*solver));
        Solver::ALL.into_iter().filter(used).map(|solver| solver.to_string()).collect()
    }

    fn count(&self, is_counted: impl Fn(&Answer) -> bool) -> usize {
        self.conditions.iter().filter(|condition| is_counted(&condition.answer)).count()
    }

    /// A name for the cause of the verdict, and the cause in words.
    fn diagnosis(&self) -> (&'static str, String) {
        let state = |state| values(state, &self.variables);
        let all = counted(self.conditions.len(), "condition");
        match (&self.witness, self.verdict) {
            (Some(Witness::FalseTriple { from, to }), _) => ("false-triple", format!(
                "the triple is false. The run from {}\nends in {}, where the postcondition does not hold", state(from), state(to))),
            (Some(Witness::FalseInvariant { from, to, position }), _) => ("false-invariant", format!(
                "the invariant at {} is false, though no run was found to break the triple.\nThe run from {} comes to it in {}", place(*position), state(from), state(to))),
            (None, Verdict::Refuted) if self.conditions.len() == 1 => ("false-condition", "the one condition is false, though no run was found to show it".to_owned()),
            (None, Verdict::Refuted) => ("weak-invariant", "there is no proof with these invariants. No run was found to break one, or the triple,\nso an invariant may only be too weak".to_owned()),
            (None, Verdict::Proved) => match self.count(|answer| answer.solver().is_some()) {
                0 => ("built-in", format!("{all}, with no solver")),
                count => ("solver", format!("{all}, {count} on the word of {}", joined(self.solvers(), " and "))),
            },
            (None, Verdict::Unknown) => match (&self.obstacle, self.unannotated.first()) {
                (Some(obstacle), _) => ("no-derivation", obstacle.clone()),
                (None, Some(position)) => ("missing-invariant", format!(
                    "the loop at {} has no invariant, and `true` is not enough.\n{}", place(*position),
                    if self.inferred.is_some() { "The search found no invariant that is enough" } else { "`juicio prove --infer` looks for one" })),
                (None, None) => {
                    let open = self.count(|answer| answer.verdict() == Verdict::Unknown);
                    ("undecided", format!("{open} of {all} could be neither proved nor refuted"))
                }
            },
        }
    }

    pub(crate) fn to_json(&self) -> Value {
        let state = |state: &State| {
            json::object(
                self.variables.iter().map(|var| (var.name(), state.get(*var).to_string().into())),
            )
        };
        let condition = |Condition { purpose, position, implication, answer }: &Condition| {
            let mut fields = vec![("purpose", purpose.name().into())];
            fields.extend(place_fields(*position));
            fields.push(("implication", clipped(implication, 10 * SHOWN).into()));
            fields.extend(answer.fields());
            if let Answer::Refuted(refuting) = answer {
                fields.push(("counterexample", state(refuting)));
            }
            json::object(fields)
        };
        let run = self.witness.as_ref().map(|witness| {
            let (from, to, position) = match witness {
                Witness::FalseTriple { from, to } => (from, to, None),
                Witness::FalseInvariant { from, to, position } => (from, to, Some(*position)),
            };
            let ends = [("from", state(from)), ("to", state(to))];
            json::object(ends.into_iter().chain(position.into_iter().flat_map(place_fields)))
        });
        let (diagnosis, reason) = self.diagnosis();
        let mut fields = vec![("verdict", self.verdict.name().into())];
        fields.extend(self.counterexample().map(|refuting| ("counterexample", state(refuting))));
        fields.extend([
            ("diagnosis", diagnosis.into()),
            ("reason", reason.replace('\n', " ").into()),
        ]);
        fields.extend(run.map(|run| ("run", run)));
        let texts = |found: &Vec<(Position, Assertion)>| {
            found.iter().map(|(_, it)| it.to_string()).collect()
        };
        fields.extend(self.inferred.as_ref().map(|found| ("invariants", texts(found))));
        fields.push(("numbers", self.numbers.to_string().into()));
        fields.push(("solvers", self.solvers().into()));
        fields.push(("conditions", self.conditions.iter().map(condition).collect()));
        json::object(fields)
    }
}

impl Display for Report {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for (position, invariant) in self.inferred.iter().flatten() {
            writeln!(f, "{}: the invariant that was found\n  {invariant}", place(*position))?;
        }
        // After a search that failed, the conditions are only those of `true`.
        let is_of_interest = self.inferred.is_none() || self.unannotated.is_empty();
        for Condition { purpose, position, implication, answer } in
            self.conditions.iter().filter(|_| is_of_interest)
        {
            writeln!(f, "{}: {}", place(*position), purpose.description())?;
            writeln!(f, "  {}", clipped(implication, SHOWN))?;
            match answer {
                Answer::Refuted(state) => {
                    writeln!(f, "  refuted by {}", values(state, &implication.variables()))?
                }
                _ => writeln!(f, "  {answer}")?,
            }
        }
        write!(f, "{}: {}", self.verdict.name().to_uppercase(), self.diagnosis().1)
    }
}
