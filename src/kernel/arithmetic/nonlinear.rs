//! Conjunctions of polynomial constraints, by way of linear ones.
//!
//! Taking each product for an unknown of its own can only add solutions, so if none is
//! found then there is none. To lose less, equations are first used as rewrites, and
//! some true facts about the products are added.

use std::collections::{BTreeMap, BTreeSet};

use super::effort::{Effort, Undecided};
use super::omega::{self, Model, Row, Solution};
use super::polynomial::{Monomial, Polynomial};
use crate::base::Num;

/// Polynomials that are `= 0`, and polynomials that are `>= 0`.
#[derive(Clone, Default)]
pub(super) struct Conjunction {
    pub(super) equations: Vec<Polynomial>,
    pub(super) inequalities: Vec<Polynomial>,
}

impl Conjunction {
    /// `None` if there is certainly no solution. Otherwise a guess at one, which is right
    /// if the constraints are linear.
    pub(super) fn guess(&self, effort: &mut Effort) -> Solution {
        match self.solve_as_linear(effort)? {
            Some(model) if !self.holds(&model, effort)? => {
                // The added facts can make the elimination explode.
                effort.venture(|share| self.clone().guess_harder(share)).or(Ok(Some(model)))
            }
            settled => Ok(settled),
        }
    }

    pub(super) fn holds(&self, model: &Model, effort: &mut Effort) -> Result<bool, Undecided> {
        Ok(self.violated(model, effort)?.is_none())
    }

    fn violated(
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

    /// Polynomials whose signs say more about the products: a difference that multiplies
    /// an unknown, as in `(q − r)·b`; and a factor less its value in the model. Those of a
    /// constraint that the model breaks come first.
    pub(super) fn suspects(
        &self,
        model: &Model,
        effort: &mut Effort,
    ) -> Result<Vec<Polynomial>, Undecided> {
        let mut rewritten = self.clone();
        rewritten.substitute_equations(effort)?;
        let (mut differences, mut factors) = (Vec::new(), Vec::new());
        for p in self.violated(model, effort)?.into_iter().chain(rewritten.polynomials()) {
            for x in p.monomials().filter(|m| m.len() > 1).flatten() {
                effort.spend(p.size())?;
                let pairs = p.terms().filter(|(m, _)| m.len() == 2);
                let partners = pairs.filter_map(|(m, c)| Some((divided(m, &[*x])?, c)));
                if let [(y, a), (z, b)] = &partners.collect::<Vec<_>>()[..]
                    && **a == -*b
                {
                    differences
                        .push(&Polynomial::monomial(y.clone()) - &Polynomial::monomial(z.clone()));
                }
                factors.push(Polynomial::unknown(*x).plus(&-model.get(x).unwrap_or(&Num::ZERO)));
            }
        }
        Ok([differences, factors].concat())
    }

    fn polynomials(&self) -> impl Iterator<Item = &Polynomial> {
        self.equations.iter().chain(&self.inequalities)
    }

    fn products(&self) -> BTreeSet<Monomial> {
        let monomials = self.polynomials().flat_map(Polynomial::monomials);
        monomials.filter(|m| m.len() > 1).cloned().collect()
    }

    fn guess_harder(mut self, effort: &mut Effort) -> Solution {
        self.find_equations(effort)?;
        let solved = self.substitute_equations(effort)?;
        self.multiply_equations(effort)?;
        if self.solve_as_linear(effort)?.is_none() {
            return Ok(None);
        }
        self.bound_products(effort)?;
        let Some(mut model) = self.solve_as_linear(effort)? else { return Ok(None) };
        for (x, value) in solved.iter().rev() {
            model.insert(*x, value.value(&model, effort)?);
        }
        Ok(Some(model))
    }

    fn solve_as_linear(&self, effort: &mut Effort) -> Solution {
        effort.spend(self.polynomials().map(Polynomial::size).sum())?;
        // Products are numbered from the top, clear of every real unknown.
        let products: BTreeMap<_, _> =
            self.products().into_iter().zip((0..usize::MAX).rev()).collect();
        let row = |p: &Polynomial| {
            p.terms().fold(Row::constant(Num::ZERO), |row, (monomial, c)| match monomial[..] {
                [] => row.plus(c),
                [x] => row.plus_multiple(c, &Row::unknown(x)),
                _ => row.plus_multiple(c, &Row::unknown(products[monomial])),
            })
        };
        effort.spend(self.polynomials().map(|p| p.size().pow(2) / 64).sum())?;
        let rows = |polynomials: &[Polynomial]| polynomials.iter().map(row).collect();
        omega::solve(rows(&self.equations), rows(&self.inequalities), effort)
    }

    /// A linear inequality that cannot be `> 0` is an equation, as `I <= N` is after a loop.
    fn find_equations(&mut self, effort: &mut Effort) -> Result<(), Undecided> {
        let linear = |all: &[Polynomial]| all.iter().filter(|p| p.degree() == 1).cloned().collect();
        let mut trial = Conjunction {
            equations: linear(&self.equations),
            inequalities: linear(&self.inequalities),
        };
        for p in trial.inequalities.clone() {
            trial.inequalities.push((-&p).complement());
            if trial.solve_as_linear(effort)?.is_none() {
                self.equations.push(p);
            }
            trial.inequalities.pop();
        }
        Ok(())
    }

    /// Uses up each equation that can be solved for an unknown. Gives the solutions in order.
    fn substitute_equations(
        &mut self,
        effort: &mut Effort,
    ) -> Result<Vec<(usize, Polynomial)>, Undecided> {
        let mut solved = Vec::new();
        let degree = |(_, value): &(usize, Polynomial)| value.degree();
        while let Some((x, value)) =
            self.equations.iter().filter_map(Polynomial::solved).min_by_key(degree)
        {
            for p in self.equations.iter_mut().chain(&mut self.inequalities) {
                *p = p.substituted(x, &value, effort)?;
            }
            solved.push((x, value));
        }
        Ok(solved)
    }

    /// Adds the multiples of equations that rewrite a product by their leading monomial.
    fn multiply_equations(&mut self, effort: &mut Effort) -> Result<(), Undecided> {
        let (rewrites, mut seen) = (self.equations.clone(), self.products());
        let mut pending: Vec<Monomial> = seen.iter().cloned().collect();
        while let Some(product) = pending.pop() {
            for equation in &rewrites {
                effort.spend(equation.size())?;
                let leading = equation.monomials().max_by_key(|m| (m.len(), *m));
                let factor = leading.and_then(|leading| divided(&product, leading));
                if let Some(factor) = factor.filter(|factor| !factor.is_empty()) {
                    let multiple = equation.times(&Polynomial::monomial(factor), effort)?;
                    let products = multiple.monomials().filter(|m| m.len() > 1).cloned();
                    pending.extend(products.filter(|m| seen.insert(m.clone())));
                    self.equations.push(multiple);
                }
            }
        }
        Ok(())
    }

    /// Adds that `t·t >= |t|`, and that a product of two inequalities is `>= 0`, wherever
    /// that mentions no new product.
    fn bound_products(&mut self, effort: &mut Effort) -> Result<(), Undecided> {
        let products = self.products();
        let highest = products.iter().map(Monomial::len).max().unwrap_or(0);
        let is_relevant =
            |p: &Polynomial| p.monomials().all(|m| m.len() < 2 || products.contains(m));

        let roots: Vec<_> =
            products.iter().filter_map(square_root).map(Polynomial::monomial).collect();
        let mut facts = Vec::new();
        for (at, r) in roots.iter().enumerate() {
            for t in roots[..at].iter().flat_map(|s| [r + s, r - s]).chain([r.clone()]) {
                let square = t.times(&t, effort)?;
                facts.extend([&square - &t, &square + &t].into_iter().filter(is_relevant));
            }
        }
        let factors: Vec<_> = self.inequalities.iter().filter(|p| p.degree() > 0).collect();
        for (at, p) in factors.iter().enumerate() {
            for q in factors[..=at].iter().filter(|q| p.degree() + q.degree() <= highest) {
                facts.extend(Some(p.times(q, effort)?).filter(is_relevant));
            }
        }
        self.inequalities.extend(facts);
        Ok(())
    }
}

fn divided(product: &Monomial, divisor: &[usize]) -> Option<Monomial> {
    let mut rest = product.clone();
    for x in divisor {
        rest.remove(rest.iter().position(|y| y == x)?);
    }
    Some(rest)
}

fn square_root(product: &Monomial) -> Option<Monomial> {
    product.chunks(2).map(|pair| matches!(pair, [x, y] if x == y).then_some(pair[0])).collect()
}
