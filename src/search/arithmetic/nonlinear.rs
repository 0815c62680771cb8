//! What the linear shadow of a conjunction misses about its products.
//!
//! Equations are used as rewrites, and some true facts about the products are added.

use std::rc::Rc;

use super::conjunction::{Conjunction, Constraint, products_in};
use super::proof::Outcome::{Refuted, Solved};
use super::proof::{Attempt, Proof};
use crate::base::Num;
use crate::kernel::arithmetic::{Model, Monomial, Polynomial, Undecided};

impl Conjunction {
    /// A refutation, or a guess at a solution. `products` are the pairs that were multiplied.
    pub(super) fn guess(&self, products: &[Rc<[Polynomial; 2]>], proof: &mut Proof<'_>) -> Attempt {
        let first = match self.solve_as_linear(proof)? {
            Solved(model) if self.violated(&model, proof.effort)?.is_some() => model,
            settled => return Ok(settled),
        };
        // The added facts can make the elimination explode.
        let rewritten = match proof.venture(|proof| self.clone().solve_by_rewriting(proof)) {
            Ok(Solved(model)) if self.violated(&model, proof.effort)?.is_some() => Some(model),
            Ok(settled) => return Ok(settled),
            Err(_) => None,
        };
        Ok(match proof.venture(|proof| self.clone().solve_with_bounds(products, proof)) {
            Ok(Solved(model)) if self.violated(&model, proof.effort)?.is_some() => {
                Solved(rewritten.unwrap_or(model))
            }
            Ok(settled) => settled,
            Err(_) => Solved(rewritten.unwrap_or(first)),
        })
    }

    /// Polynomials whose signs say more about the products: a difference that multiplies
    /// an unknown, as in `(q − r)·b`; and a factor less its value in the model. Those of a
    /// constraint that the model breaks come first.
    pub(super) fn suspects(
        &self,
        model: &Model,
        proof: &mut Proof<'_>,
    ) -> Result<Vec<Polynomial>, Undecided> {
        let mut rewritten = self.clone();
        rewritten.substitute_equations(proof)?;
        let (mut differences, mut factors) = (Vec::new(), Vec::new());
        for p in self.violated(model, proof.effort)?.into_iter().chain(rewritten.polynomials()) {
            for x in products_in(p).flatten() {
                proof.effort.spend(p.size())?;
                let pairs = p.terms().iter().filter(|(m, _)| m.len() == 2);
                let partners = pairs.filter_map(|(m, c)| Some((divided(m, &[*x])?, c)));
                if let [(y, a), (z, b)] = &partners.collect::<Vec<_>>()[..]
                    && **a == -*b
                {
                    differences.push(&monomial(y.clone()) - &monomial(z.clone()));
                }
                factors.push(Polynomial::numbered(*x).plus(&-model.get(x).unwrap_or(&Num::ZERO)));
            }
        }
        Ok([differences, factors].concat())
    }

    fn solve_by_rewriting(mut self, proof: &mut Proof<'_>) -> Attempt {
        self.find_equations(proof)?;
        let solved = self.substitute_equations(proof)?;
        self.multiply_equations(proof)?;
        if let refuted @ Refuted(_) = self.solve_as_linear(proof)? {
            return Ok(refuted);
        }
        self.multiply_inequalities(proof)?;
        let mut outcome = self.solve_as_linear(proof)?;
        if let Solved(model) = &mut outcome {
            for (x, value) in solved.iter().rev() {
                model.insert(*x, value.value(model, proof.effort)?);
            }
        }
        Ok(outcome)
    }

    /// A linear inequality that cannot be `> 0` is an equation, as `I <= N` is after a loop.
    fn find_equations(&mut self, proof: &mut Proof<'_>) -> Result<(), Undecided> {
        let linear = |all: &[Constraint]| {
            all.iter().filter(|it| it.polynomial.degree() == 1).cloned().collect()
        };
        let mut trial = Conjunction {
            equations: linear(&self.equations),
            inequalities: linear(&self.inequalities),
        };
        let mut candidates = trial.inequalities.clone();
        while let Some(Constraint { polynomial, line }) = candidates.pop() {
            let mut slack = None;
            let pinched = proof.pinch(line, |proof, line| {
                trial.inequalities.push(Constraint::new(polynomial.plus(&Num::from(-1)), line));
                let outcome = trial.solve_as_linear(proof);
                trial.inequalities.pop();
                if let Ok(Solved(model)) = &outcome {
                    slack = Some(model.clone());
                }
                outcome
            })?;
            self.equations.extend(pinched.map(|line| Constraint { polynomial, line }));
            if let Some(model) = slack {
                let is_zero = |n: Num| n.is_zero();
                candidates
                    .retain(|it| it.polynomial.value(&model, proof.effort).is_ok_and(is_zero));
            }
        }
        Ok(())
    }

    /// Uses up each equation that can be solved for an unknown. Gives the solutions in order.
    fn substitute_equations(
        &mut self,
        proof: &mut Proof<'_>,
    ) -> Result<Vec<(usize, Polynomial)>, Undecided> {
        let mut solved = Vec::new();
        loop {
            let solvable =
                self.equations.iter().filter_map(|it| Some((solution(&it.polynomial)?, it)));
            let Some(((x, sign), equation)) = solvable.min_by_key(|(_, it)| it.polynomial.degree())
            else {
                return Ok(solved);
            };
            let equation = equation.clone();
            for constraint in self.equations.iter_mut().chain(&mut self.inequalities) {
                proof.effort.spend(constraint.polynomial.size())?;
                // Each round takes one `x` out of every monomial that has any.
                while let Some(factor) = cofactor(&constraint.polynomial, x) {
                    let multiple = equation.scaled(factor, proof)?;
                    *constraint = Constraint::new(
                        constraint.polynomial.plus_multiple(&-&sign, &multiple.polynomial),
                        proof.combine(&Num::ONE, constraint.line, &-&sign, multiple.line),
                    );
                }
            }
            solved.push((x, Polynomial::numbered(x).plus_multiple(&-&sign, &equation.polynomial)));
        }
    }

    /// Adds the multiples of equations that rewrite a product by their leading monomial.
    fn multiply_equations(&mut self, proof: &mut Proof<'_>) -> Result<(), Undecided> {
        let (rewrites, mut seen) = (self.equations.clone(), self.products());
        let mut pending: Vec<Monomial> = seen.iter().cloned().collect();
        while let Some(product) = pending.pop() {
            for equation in &rewrites {
                proof.effort.spend(equation.polynomial.size())?;
                let monomials = equation.polynomial.terms().iter().map(|(monomial, _)| monomial);
                let leading = monomials.max_by_key(|m| (m.len(), *m));
                let factor = leading.and_then(|leading| divided(&product, leading));
                if let Some(factor) = factor.filter(|factor| !factor.is_empty()) {
                    let multiple = equation.scaled(monomial(factor), proof)?;
                    let products = products_in(&multiple.polynomial).cloned();
                    pending.extend(products.filter(|m| seen.insert(m.clone())));
                    self.equations.push(multiple);
                }
            }
        }
        Ok(())
    }

    /// Adds that `t·t >= |t|`, and that a product of two inequalities is `>= 0`, wherever
    /// that mentions no new product.
    fn multiply_inequalities(&mut self, proof: &mut Proof<'_>) -> Result<(), Undecided> {
        let products = self.products();
        let highest = products.iter().map(Monomial::len).max().unwrap_or(0);
        let roots: Vec<_> = products.iter().filter_map(square_root).map(monomial).collect();
        let mut facts = Vec::new();
        for (at, r) in roots.iter().enumerate() {
            for t in roots[..at].iter().flat_map(|s| [r + s, r - s]).chain([r.clone()]) {
                facts.extend([Constraint::square(-&t, proof)?, Constraint::square(t, proof)?]);
            }
        }
        let degree = |it: &Constraint| it.polynomial.degree();
        let factors: Vec<_> = self.inequalities.iter().filter(|it| degree(it) > 0).collect();
        for (at, p) in factors.iter().enumerate() {
            for q in factors[..=at].iter().filter(|q| degree(p) + degree(q) <= highest) {
                facts.push(p.multiplied(q, proof)?);
            }
        }
        facts.retain(|fact| products_in(&fact.polynomial).all(|m| products.contains(m)));
        self.inequalities.extend(facts);
        Ok(())
    }
}

fn monomial(factors: Monomial) -> Polynomial {
    if factors.is_empty() { Polynomial::constant(Num::ONE) } else { Polynomial::unknown(factors) }
}

/// An unknown that `p = 0` can be solved for with no division, and its coefficient, which is ±1.
fn solution(p: &Polynomial) -> Option<(usize, Num)> {
    let occurs_once = |x: usize| p.terms().iter().filter(|(m, _)| m.contains(&x)).count() == 1;
    p.terms().iter().find_map(|(monomial, c)| match monomial[..] {
        [x] if c.abs() == Num::ONE && occurs_once(x) => Some((x, c.clone())),
        _ => None,
    })
}

/// The `q` for which `p − x·q` has no `x`, if `p` has one.
fn cofactor(p: &Polynomial, x: usize) -> Option<Polynomial> {
    let terms = p.terms().iter().filter_map(|(m, c)| Some(monomial(divided(m, &[x])?).times(c)));
    terms.reduce(|sum, term| &sum + &term)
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
