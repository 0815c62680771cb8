//! A case that fails, as text and as JSON.

use std::fmt::{self, Display, Formatter};
use std::path::PathBuf;

use crate::base::{counted, printable};
use crate::languages::interface::{Fields, Refutation, SharedCase, TestCase, shared};

/// A case that fails, shrunk.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Counterexample<C> {
    /// The case.
    pub case: C,
    /// The law that it refutes, or the role of the implementation that gets it wrong.
    pub law: &'static str,
    /// What was expected and what happened.
    pub refutation: Refutation,
    /// The position in the campaign of the case that it was shrunk from, counted from 0.
    /// `None` for a case that was given or replayed.
    pub index: Option<u64>,
    /// The file that it was saved in.
    pub saved: Option<PathBuf>,
    pub(super) original_size: usize,
    pub(super) replay: Option<String>,
}

impl<C> Counterexample<C> {
    /// The same, with the case held in another way.
    pub(super) fn holding<D>(&self, case: D) -> Counterexample<D> {
        let Counterexample { law, index, original_size, .. } = *self;
        let (refutation, saved, replay) =
            (self.refutation.clone(), self.saved.clone(), self.replay.clone());
        Counterexample { case, law, refutation, index, saved, original_size, replay }
    }
}

impl<C: TestCase> Display for Counterexample<C> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(&self.holding(shared(self.case.clone())).text())
    }
}

impl Counterexample<SharedCase> {
    pub(super) fn fields(&self) -> Fields {
        failure_fields(self.law, self.case.fields(), &self.refutation)
    }

    pub(crate) fn text(&self) -> String {
        fmt::from_fn(|f| self.write(f)).to_string()
    }

    fn write(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}: {}\n", self.law, self.refutation.kind)?;
        write_failure(f, (&self.case.to_string(), 100 * MAX_LINES), &self.refutation)?;
        if let Some(index) = self.index {
            let (original, size) = (self.original_size, self.case.weight().size);
            let shrunk =
                (size < original).then(|| format!(", shrunk from {original} to {size} nodes"));
            writeln!(f, "\nfound at case {}{}", index + 1, shrunk.unwrap_or_default())?;
        }
        match (&self.replay, &self.saved) {
            (Some(command), _) => writeln!(f, "replay: {command}"),
            (None, Some(file)) => writeln!(f, "saved in {}", file.display()),
            (None, None) => Ok(()),
        }
    }
}

pub(super) fn failure_fields(law: &str, case: Fields, refutation: &Refutation) -> Fields {
    let Refutation { kind, expected, got, exhibits, .. } = refutation;
    let mut fields = vec![("law", law.into()), ("kind", kind.as_str().into())];
    fields.extend(case);
    fields.extend([("expected", expected.json.clone()), ("got", got.json.clone())]);
    fields.extend(exhibits.iter().map(|(label, text)| (*label, text.as_str().into())));
    fields
}

/// An exhibit longer than this loses its middle.
pub(super) const MAX_LINES: usize = 40;

fn indented(f: &mut Formatter<'_>, text: &str, most: usize) -> fmt::Result {
    let lines: Vec<&str> = text.trim_end().lines().collect();
    let hidden = lines.len().saturating_sub(most);
    for (index, line) in lines.iter().enumerate() {
        match index.checked_sub(most / 2) {
            Some(0) if hidden > 0 => writeln!(f, "    … {} …", counted(hidden, "more line"))?,
            Some(past) if past < hidden => {}
            _ => writeln!(f, "    {}", printable(line))?,
        }
    }
    Ok(())
}

/// Writes the case, in at most so many lines, and how it fails.
pub(super) fn write_failure(
    f: &mut Formatter<'_>,
    (case, most): (&str, usize),
    refutation: &Refutation,
) -> fmt::Result {
    indented(f, case, most)?;
    writeln!(f, "\nexpected: {}", printable(refutation.expected()))?;
    writeln!(f, "got:      {}", printable(refutation.got()))?;
    write_exhibits(f, &refutation.exhibits)
}

pub(super) fn write_exhibits(f: &mut Formatter<'_>, exhibits: &[(&str, String)]) -> fmt::Result {
    exhibits.iter().try_for_each(|(label, text)| {
        writeln!(f, "{label}:")?;
        indented(f, text, MAX_LINES)
    })
}
