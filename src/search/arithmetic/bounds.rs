//! Bounding a product by the bounds of its factors.
//!
//! If `x >= 2` and `y >= 3`, then `(x − 2)·(y − 3) >= 0`. That is `x·y >= 3x + 2y − 6`, which is linear
//! once `x·y` counts as an unknown. The bounds of a factor are found by eliminating everything else.

use std::rc::Rc;

use super::conjunction::{Conjunction, Constraint, Linearisation, products_in};
use super::elimination::{easiest_among, take_bounds};
use super::proof::{Attempt, Outcome, Proof};
use super::rows::{Row, keep_strongest};
use crate::base::Num;
use crate::kernel::arithmetic::{Line, Linear, MAX_BITS, Polynomial, Step, Undecided};

/// Dropping inequalities beyond this many loses bounds, but makes no wrong ones.
const MAX_INEQUALITIES: usize = 120;

/// How many earlier products a product is compared with.
const MAX_COMPARED: usize = 8;

/// The unknown that stands for the factor while the others are eliminated.
const FACTOR: usize = usize::MAX;

type Factors = [Polynomial; 2];

impl Conjunction {
    /// Solves with what the bounds of their factors say about these products.
    pub(super) fn solve_with_bounds(
        mut self,
        products: &[Rc<Factors>],
        proof: &mut Proof<'_>,
    ) -> Attempt {
        let pairs = self.worth_bounding(products, proof)?;
        for factors in &pairs {
            self.bound_product(factors, proof)?;
        }
        if let refuted @ Outcome::Refuted(_) = self.solve_as_linear(proof)? {
            return Ok(refuted);
        }
        for factors in &pairs {
            self.find_signs(factors, proof)?;
            self.bound_product(factors, proof)?;
        }
        self.solve_as_linear(proof)
    }

    /// The products that bear on these constraints, inner ones first. Two with a common factor
    /// differ by a third, as `a·c − b·c = (a − b)·c`.
    fn worth_bounding(
        &self,
        products: &[Rc<Factors>],
        proof: &mut Proof<'_>,
    ) -> Result<Vec<Factors>, Undecided> {
        let (present, mut pairs, mut own) = (self.products(), Vec::new(), Vec::<&Factors>::new());
        let mut inner: Vec<&Polynomial> = Vec::new();
        for factors in products.iter().rev().map(|factors| &**factors) {
            let product = factors[0].product(&factors[1], proof.effort)?;
            let is_inner = |m| inner.iter().any(|p| products_in(p).any(|other| other == m));
            let is_needed = products_in(&product).any(|m| present.contains(m) || is_inner(m));
            if is_needed && !own.contains(&factors) {
                inner.extend(factors);
                own.push(factors);
            }
        }
        own.reverse();
        for (at, [left, right]) in own.iter().copied().enumerate() {
            pairs.push([left.clone(), right.clone()]);
            for [a, b] in own[..at].iter().copied().rev().take(MAX_COMPARED) {
                let ways = [
                    (left, right, a, b),
                    (left, right, b, a),
                    (right, left, a, b),
                    (right, left, b, a),
                ];
                if let Some((common, ours, _, theirs)) = ways.into_iter().find(|it| it.0 == it.2) {
                    pairs.push([ours - theirs, common.clone()]);
                }
            }
        }
        pairs.retain(|factors| factors.iter().all(|p| p.degree() > 0));
        Ok(pairs)
    }

    fn bound_product(&mut self, factors: &Factors, proof: &mut Proof<'_>) -> Result<(), Undecided> {
        let [left, right] = factors;
        if left == right {
            for root in [left.clone(), -left] {
                self.inequalities.push(Constraint::square(root, proof)?);
            }
        }
        let ours = self.bounds(left, proof)?;
        let theirs = if left == right { ours.clone() } else { self.bounds(right, proof)? };
        for (bounds, other) in [(&ours, right), (&theirs, left)] {
            // A factor with one value makes the product linear, whatever the other factor is.
            if let [low, high] = &bounds[..]
                && *low.polynomial == -&*high.polynomial
            {
                let sum = |proof: &mut Proof<'_>, line| {
                    Ok(Outcome::Refuted(proof.combine(&Num::ONE, line, &Num::ONE, high.line)))
                };
                let line = proof.pinch(low.line, sum)?.ok_or(Undecided::TooLarge)?;
                self.equations
                    .push(Constraint { line, ..low.clone() }.scaled(other.clone(), proof)?);
                return Ok(());
            }
        }
        for a in &ours {
            for b in &theirs {
                self.inequalities.push(a.multiplied(b, proof)?);
            }
        }
        Ok(())
    }

    /// The sign of a factor may follow only from the product, as that of a quotient does. So this
    /// supposes each wrong sign, and bounds the product under that supposition.
    fn find_signs(&mut self, factors: &Factors, proof: &mut Proof<'_>) -> Result<(), Undecided> {
        for (factor, other) in [(&factors[0], &factors[1]), (&factors[1], &factors[0])] {
            if !self.bounds(factor, proof)?.is_empty() {
                continue;
            }
            let bounds = self.bounds(other, proof)?;
            for signed in [factor.clone(), -factor].into_iter().filter(|_| !bounds.is_empty()) {
                let cases = proof.add(Step::Sign(Rc::new(signed.clone())));
                let found = proof.exclude(cases, 1, |proof, line| {
                    let (mut trial, wrong) =
                        (self.clone(), Constraint::new(signed.complement(), line));
                    for bound in &bounds {
                        trial.inequalities.push(wrong.multiplied(bound, proof)?);
                    }
                    trial.inequalities.push(wrong);
                    trial.solve_as_linear(proof)
                })?;
                self.inequalities.extend(found.map(|line| Constraint::new(signed, line)));
            }
        }
        Ok(())
    }

    /// The best lower and upper bound that elimination gives for `p`, as far as it has them.
    fn bounds(&self, p: &Polynomial, proof: &mut Proof<'_>) -> Result<Vec<Constraint>, Undecided> {
        let mut direction = p.clone();
        direction.constant = Num::ZERO;
        let direction = direction.tightened();
        let mut linearisation = Linearisation::default();
        let tie = &Linear::unknown(FACTOR) - &linearisation.form(&direction);
        let mut system = vec![Tied { form: -&tie, line: None }, Tied { form: tie, line: None }];
        proof.effort.spend(self.polynomials().map(Polynomial::size).sum())?;
        for Row { form, line } in linearisation.rows(&self.equations) {
            let negated = proof.times(&Num::from(-1), line);
            system.push(Tied { form: -&form, line: Some(proof.add(Step::Weaken(negated))) });
            system.push(Tied { form, line: Some(proof.add(Step::Weaken(line))) });
        }
        let rows = linearisation.rows(&self.inequalities).into_iter();
        system.extend(rows.map(|Row { form, line }| Tied { form, line: Some(line) }));

        let mut bounds = Vec::new();
        for Tied { form, line } in projected(system, proof)? {
            if let (Some(line), [(_, sign)]) = (line, form.terms())
                && form.bits() <= MAX_BITS
            {
                bounds.push(Constraint::new(direction.times(sign).plus(&form.constant), line));
            }
        }
        Ok(bounds)
    }
}

/// An inequality that may mention [`FACTOR`]. With the factor in its place, it is what its line
/// says. Those that only tie the two together then read `0 >= 0`, and have no line.
struct Tied {
    form: Linear<usize>,
    line: Option<Line>,
}

impl AsRef<Linear<usize>> for Tied {
    fn as_ref(&self) -> &Linear<usize> {
        &self.form
    }
}

impl Tied {
    /// A cut would act on the line's own coefficients, which a row with the factor and more hides.
    fn tightened(self, proof: &mut Proof<'_>) -> Tied {
        let is_mixed = self.form.terms().len() > 1 && self.form.coefficient(FACTOR).is_some();
        match self.line {
            Some(line) if !is_mixed => {
                let Row { form, line } = Row { form: self.form, line }.tightened(proof);
                Tied { form, line: Some(line) }
            }
            _ => self,
        }
    }
}

/// What the system says of [`FACTOR`] alone.
fn projected(mut system: Vec<Tied>, proof: &mut Proof<'_>) -> Result<Vec<Tied>, Undecided> {
    loop {
        system.retain(|row| row.form.as_constant().is_none());
        system = system.into_iter().map(|row| row.tightened(proof)).collect();
        keep_strongest(&mut system);
        if system.len() > MAX_INEQUALITIES {
            system.sort_by_key(|row| row.form.terms().len());
            system.truncate(MAX_INEQUALITIES);
        }
        proof.effort.spend(2 * system.len())?;
        let terms = system.iter().flat_map(|row| row.form.terms()).filter(|(x, _)| *x != FACTOR);
        let Some(x) = easiest_among(terms) else { return Ok(system) };
        let [lower, upper] = take_bounds(&mut system, x);
        for (a, low) in &lower {
            for (b, high) in &upper {
                let form = low.form.times(b).plus_multiple(a, &high.form);
                proof.effort.spend_on(1 + form.terms().len(), form.bits())?;
                let line = match (low.line, high.line) {
                    (Some(low), Some(high)) => Some(proof.combine(b, low, a, high)),
                    (Some(low), None) => Some(proof.times(b, low)),
                    (None, high) => high.map(|high| proof.times(a, high)),
                };
                system.push(Tied { form, line });
            }
        }
    }
}
