//! Conjunctions of polynomial constraints, and their linear shadows.
//!
//! Taking each product for an unknown of its own can only add solutions, so if none is
//! found then there is none.

use std::collections::BTreeSet;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::omega;
use super::proof::{Attempt, Proof};
use super::rows::Row;
use crate::base::Num;
use crate::kernel::arithmetic::{
    Effort, Line, Linear, Model, Monomial, Polynomial, Step, Undecided,
};

/// A polynomial that is `= 0` or `>= 0`, with the line that says so.
#[derive(Clone)]
pub(super) struct Constraint {
    pub(super) polynomial: Rc<Polynomial>,
    pub(super) line: Line,
}

impl Constraint {
    pub(super) fn new(polynomial: Polynomial, line: Line) -> Constraint {
        Constraint { polynomial: Rc::new(polynomial), line }
    }

    /// That `root·root >= root`.
    pub(super) fn square(root: Polynomial, proof: &mut Proof<'_>) -> Result<Self, Undecided> {
        let product = root.product(&root.plus(&Num::from(-1)), proof.effort)?;
        Ok(Constraint::new(product, proof.add(Step::Square(Rc::new(root)))))
    }

    /// The product of two inequalities.
    pub(super) fn multiplied(
        &self,
        other: &Self,
        proof: &mut Proof<'_>,
    ) -> Result<Self, Undecided> {
        let product = self.polynomial.product(&other.polynomial, proof.effort)?;
        Ok(Constraint::new(product, proof.add(Step::Multiply(self.line, other.line))))
    }

    /// A multiple of an equation.
    pub(super) fn scaled(&self, by: Polynomial, proof: &mut Proof<'_>) -> Result<Self, Undecided> {
        let product = self.polynomial.product(&by, proof.effort)?;
        Ok(Constraint::new(product, proof.add(Step::Scale(self.line, Rc::new(by)))))
    }
}

#[derive(Clone, Default)]
pub(super) struct Conjunction {
    pub(super) equations: Vec<Constraint>,
    pub(super) inequalities: Vec<Constraint>,
}

/// Numbers products as unknowns: from the top, clear of every real one.
#[derive(Default)]
pub(super) struct Linearisation(FxHashMap<Monomial, usize>);

impl Linearisation {
    pub(super) fn form(&mut self, p: &Polynomial) -> Linear<usize> {
        let mut number = |monomial: &Monomial| match monomial[..] {
            [x] => x,
            _ => {
                let next = usize::MAX - 1 - self.0.len();
                *self.0.entry(monomial.clone()).or_insert(next)
            }
        };
        let mut form = match p.terms() {
            [(monomial, c)] => Linear::unknown(number(monomial)).times(c),
            terms => Linear::sum_of(terms.iter().map(|(m, c)| (number(m), c.clone())).collect()),
        };
        form.constant = p.constant.clone();
        form
    }

    pub(super) fn rows(&mut self, constraints: &[Constraint]) -> Vec<Row> {
        constraints
            .iter()
            .map(|it| Row { form: self.form(&it.polynomial), line: it.line })
            .collect()
    }
}

impl Conjunction {
    pub(super) fn polynomials(&self) -> impl Iterator<Item = &Polynomial> {
        self.equations.iter().chain(&self.inequalities).map(|it| &*it.polynomial)
    }

    pub(super) fn products(&self) -> BTreeSet<Monomial> {
        self.polynomials().flat_map(products_in).cloned().collect()
    }

    /// A constraint that the model breaks.
    pub(super) fn violated(
        &self,
        model: &Model,
        effort: &mut Effort,
    ) -> Result<Option<&Polynomial>, Undecided> {
        for (index, p) in self.polynomials().enumerate() {
            let value = p.value(model, effort)?;
            if value.is_negative() || index < self.equations.len() && !value.is_zero() {
                return Ok(Some(p));
            }
        }
        Ok(None)
    }

    /// A refutation, or a guess at a solution, which is right if the constraints are linear.
    pub(super) fn solve_as_linear(&self, proof: &mut Proof<'_>) -> Attempt {
        proof.effort.spend(self.polynomials().map(Polynomial::size).sum())?;
        let mut linearisation = Linearisation::default();
        let equations = linearisation.rows(&self.equations);
        omega::solve(equations, linearisation.rows(&self.inequalities), proof)
    }
}

pub(super) fn products_in(p: &Polynomial) -> impl Iterator<Item = &Monomial> {
    p.terms().iter().map(|(monomial, _)| monomial).filter(|monomial| monomial.len() > 1)
}
