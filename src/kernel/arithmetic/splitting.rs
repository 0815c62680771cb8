//! Satisfying a formula, by cases.
//!
//! The search solves the constraints that it has taken on, and splits only a disjunction
//! that the solution breaks. Given the effort, that decides every linear formula.

use super::effort::{Effort, Undecided};
use super::formula::Formula;
use super::nonlinear::Conjunction;
use super::omega::{Model, Solution};
use super::polynomial::Polynomial;

/// How many times one branch may be split for the sake of its products.
const MAX_GUESSES: usize = 3;

/// Integers that satisfy the formula, or `None` if there are certainly none.
pub(crate) fn satisfy(formula: &Formula, effort: &mut Effort) -> Solution {
    Branch::default().explore(formula, effort)
}

#[derive(Clone, Default)]
struct Branch {
    constraints: Conjunction,
    /// The disjunctions that are still to be split, newest last.
    choices: Vec<Formula>,
    /// Every formula taken on, by address. Keeping it keeps the address from being reused.
    assumed: im::HashMap<usize, Formula>,
    /// The suspects that have been split on.
    guessed: Vec<Polynomial>,
}

impl Branch {
    fn explore(mut self, formula: &Formula, effort: &mut Effort) -> Solution {
        self.assume(formula, effort)?;
        let Some(model) = self.constraints.guess(effort)? else { return Ok(None) };
        let choice = match self.take_broken_choice(&model, effort)? {
            Some(choice) => choice,
            None if self.constraints.holds(&model, effort)? => return Ok(Some(model)),
            None => match self.choices.pop() {
                Some(choice) => choice,
                None => self.split_a_suspect(&model, effort)?,
            },
        };
        let cases = match &choice {
            Formula::Any(cases) => cases,
            only => std::slice::from_ref(only),
        };
        let mut otherwise = Ok(None);
        for case in cases {
            effort.spend(self.choices.len())?;
            match self.clone().explore(case, effort) {
                Ok(None) => {}
                // Another case may yet have a solution.
                Err(Undecided::Nonlinear) => otherwise = Err(Undecided::Nonlinear),
                settled => return settled,
            }
        }
        otherwise
    }

    fn assume(&mut self, formula: &Formula, effort: &mut Effort) -> Result<(), Undecided> {
        effort.spend(1)?;
        if self.assumed.insert(formula.address(), formula.clone()).is_some() {
            return Ok(());
        }
        match formula {
            Formula::Zero(p) => self.constraints.equations.push((**p).clone()),
            Formula::AtLeastZero(p) => self.constraints.inequalities.push((**p).clone()),
            Formula::All(parts) => parts.iter().try_for_each(|part| self.assume(part, effort))?,
            Formula::Any(_) => self.choices.push(formula.clone()),
        }
        Ok(())
    }

    fn take_broken_choice(
        &mut self,
        model: &Model,
        effort: &mut Effort,
    ) -> Result<Option<Formula>, Undecided> {
        for at in (0..self.choices.len()).rev() {
            if !self.choices[at].holds(model, effort)? {
                return Ok(Some(self.choices.remove(at)));
            }
        }
        Ok(None)
    }

    /// A suspect is 0, which makes some products simpler, or has a sign, which bounds them.
    fn split_a_suspect(
        &mut self,
        model: &Model,
        effort: &mut Effort,
    ) -> Result<Formula, Undecided> {
        if self.guessed.len() == MAX_GUESSES {
            return Err(Undecided::Nonlinear);
        }
        let times_split =
            |p: &Polynomial| self.guessed.iter().filter(|q| (p - q).degree() == 0).count();
        let suspects = self.constraints.suspects(model, effort)?;
        let suspect = suspects.into_iter().min_by_key(times_split).ok_or(Undecided::Nonlinear)?;
        self.guessed.push(suspect.clone());
        Ok(Formula::any([Formula::zero(suspect.clone()), Formula::nonzero(&suspect)]))
    }
}
