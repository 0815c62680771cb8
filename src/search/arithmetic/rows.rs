//! Linear constraints, each with its line in the proof, and systems of them.

use super::proof::Proof;
use crate::base::Num;
use crate::kernel::arithmetic::{Line, Linear, Model, Step, Undecided};

/// A linear form that is `= 0` or `>= 0`, with the line that says so.
#[derive(Clone)]
pub(super) struct Row {
    pub(super) form: Linear<usize>,
    pub(super) line: Line,
}

impl AsRef<Linear<usize>> for Row {
    fn as_ref(&self) -> &Linear<usize> {
        &self.form
    }
}

impl Row {
    pub(super) fn tightened(self, proof: &mut Proof<'_>) -> Row {
        match self.form.stride() > Num::ONE {
            true => Row { form: self.form.tightened(), line: proof.add(Step::Cut(self.line)) },
            false => self,
        }
    }

    pub(super) fn value(&self, model: &Model) -> Num {
        value(&self.form, model)
    }

    pub(super) fn pay(&self, proof: &mut Proof<'_>) -> Result<(), Undecided> {
        proof.effort.spend_on(1 + self.form.terms().len(), self.form.bits())
    }
}

/// The strongest inequality in each direction, sorted; or else a line that is absurd.
pub(super) fn tightest(
    rows: Vec<Row>,
    proof: &mut Proof<'_>,
) -> Result<Result<Vec<Row>, Line>, Undecided> {
    let mut system = Vec::with_capacity(rows.len());
    for row in rows {
        row.pay(proof)?;
        match row.form.as_constant() {
            Some(constant) if constant.is_negative() => return Ok(Err(row.line)),
            Some(_) => {}
            None => system.push(row.tightened(proof)),
        }
    }
    keep_strongest(&mut system);
    Ok(Ok(system))
}

/// Keeps the strongest inequality in each direction, and sorts them.
pub(super) fn keep_strongest<R: AsRef<Linear<usize>>>(system: &mut Vec<R>) {
    system.sort_by(|a, b| {
        let (a, b) = (a.as_ref(), b.as_ref());
        (a.terms(), &a.constant).cmp(&(b.terms(), &b.constant))
    });
    system.dedup_by(|weaker, stronger| weaker.as_ref().terms() == stronger.as_ref().terms());
}

/// The two opposite inequalities of a sorted system that are closest, if they are less than `limit` apart.
pub(super) fn thin_slab<'a>(system: &'a [Row], limit: &Num) -> Option<[&'a Row; 2]> {
    let slabs = system.iter().filter(|row| row.form.terms()[0].1.is_negative()).filter_map(|row| {
        let negated = -&row.form;
        let at = system.binary_search_by(|other| other.form.terms().cmp(negated.terms())).ok()?;
        Some([&system[at], row])
    });
    slabs.min_by_key(|slab| width(*slab)).filter(|slab| width(*slab) < *limit)
}

pub(super) fn width([row, opposite]: [&Row; 2]) -> Num {
    &row.form.constant + &opposite.form.constant
}

pub(super) fn value(form: &Linear<usize>, model: &Model) -> Num {
    let terms = form.terms().iter().filter_map(|(x, c)| Some(c * model.get(x)?));
    terms.fold(form.constant.clone(), |sum, term| &sum + &term)
}
