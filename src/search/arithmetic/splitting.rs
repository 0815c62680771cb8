//! Satisfying formulas, by cases.
//!
//! The search solves the constraints that it has taken on, and splits only a disjunction that the
//! solution breaks. A refutation that makes no use of its case serves for the other cases too.
//! Given the effort, that decides every linear formula.

use std::rc::Rc;

use super::conjunction::{Conjunction, Constraint};
use super::proof::Outcome::{Refuted, Solved};
use super::proof::{Attempt, Proof};
use super::relevance::relevant;
use crate::kernel::arithmetic::{
    Effort, Finding, Formula, Line, Model, Polynomial, Question, Search, Step, Undecided, Untrusted,
};
use crate::search::Dice;

/// How many times one branch may be split for the sake of its products.
const MAX_GUESSES: usize = 3;

/// With less effort than this, nothing is tried about products but to take them for unknowns.
const LEAST_FOR_PRODUCTS: u64 = 8_000;

impl Search for Untrusted {
    fn search(question: Question<'_>, effort: &mut Effort) -> Result<Finding, Undecided> {
        effort.spend(question.hypotheses.len() + 4 * question.unknowns.definitions.len())?;
        let products = (effort.0 >= LEAST_FOR_PRODUCTS).then_some(&question.unknowns.products[..]);
        let relevant = relevant(question);
        if let Some(model) = products.and_then(|_| by_chance(question, &relevant, effort)) {
            return Ok(Finding::Solution(model));
        }
        let (mut proof, mut branch) =
            (Proof::new(effort), Branch { products, ..Branch::default() });
        let mut absurd = None;
        for at in relevant {
            let line = proof.add(Step::Hypothesis(at));
            absurd = absurd.or(branch.assume(&question.hypotheses[at], line, &mut proof)?);
        }
        Ok(match absurd.map_or_else(|| branch.explore(&mut proof), |line| Ok(Refuted(line)))? {
            Solved(model) => Finding::Solution(model),
            Refuted(absurd) => Finding::Contradiction(proof.certificate(absurd)),
        })
    }
}

/// Most branches of a program can be taken, and with products a guess shows that soonest. A question
/// with no background is not about a branch, and gets the solution nearest to 0.
fn by_chance(question: Question<'_>, relevant: &[usize], effort: &mut Effort) -> Option<Model> {
    let formulas = || relevant.iter().map(|at| &question.hypotheses[*at]);
    if question.background == 0 || formulas().all(Formula::is_linear) {
        return None;
    }
    let (dice, mut model) = (&mut Dice::new(0, 0), Model::new());
    (0..24).find_map(|round| {
        let range = [0..=3, 0..=30, -9..=9][round % 3].clone();
        model.extend((0..question.unknowns.count).map(|x| (x, dice.number(range.clone()))));
        effort
            .spend(model.len())
            .and_then(|()| question.unknowns.complete(&mut model, effort))
            .ok()?;
        formulas().all(|formula| formula.holds(&model, effort) == Ok(true)).then(|| model.clone())
    })
}

/// The cases of a disjunction, with the line that says that one of them holds.
type Choice = (Rc<[Formula]>, Line);

#[derive(Clone, Default)]
struct Branch<'a> {
    constraints: Conjunction,
    /// The disjunctions that are still to be split, newest last.
    choices: Vec<Choice>,
    /// The conjunctions taken on. A definition comes with each use of what it defines.
    assumed: Vec<Rc<[Formula]>>,
    /// The suspects that have been split on.
    guessed: Vec<Polynomial>,
    /// The pairs that were multiplied, if there is effort to spend on them.
    products: Option<&'a [Rc<[Polynomial; 2]>]>,
}

impl Branch<'_> {
    fn explore(mut self, proof: &mut Proof<'_>) -> Attempt {
        let guess = match self.products {
            Some(products) => self.constraints.guess(products, proof)?,
            None => self.constraints.solve_as_linear(proof)?,
        };
        let Solved(model) = guess else { return Ok(guess) };
        match self.take_broken_choice(&model, proof.effort)? {
            Some(choice) => self.split(choice, proof),
            None if self.constraints.violated(&model, proof.effort)?.is_none() => Ok(Solved(model)),
            None if self.products.is_none() => Err(Undecided::Nonlinear),
            None => match self.choices.pop() {
                Some(choice) => self.split(choice, proof),
                None => self.split_a_suspect(&model, proof),
            },
        }
    }

    /// Once the other cases are discharged, the line that is left says the last one.
    fn split(self, (cases, mut line): Choice, proof: &mut Proof<'_>) -> Attempt {
        let Some((last, others)) = cases.split_last() else { return Ok(Refuted(line)) };
        let mut is_open = false;
        for case in others {
            proof.effort.spend(self.choices.len() + self.assumed.len() / 4)?;
            let supposition = proof.add(Step::Suppose(line, 0));
            match self.clone().explore_case(case, supposition, proof) {
                Ok(Refuted(absurd)) if proof.uses(absurd, supposition)? => {
                    line = proof.add(Step::Discharge { supposition, absurd });
                }
                // Another case may yet have a solution. No refutation can come of this split.
                Err(Undecided::Nonlinear) => is_open = true,
                Ok(Refuted(_)) if is_open => {}
                settled => return settled,
            }
        }
        match self.explore_case(last, line, proof)? {
            Refuted(_) if is_open => Err(Undecided::Nonlinear),
            settled => Ok(settled),
        }
    }

    fn explore_case(mut self, case: &Formula, line: Line, proof: &mut Proof<'_>) -> Attempt {
        match self.assume(case, line, proof)? {
            Some(absurd) => Ok(Refuted(absurd)),
            None => self.explore(proof),
        }
    }

    /// Takes on what a line says. Gives a line that is absurd by its form, if it comes to one.
    fn assume(
        &mut self,
        formula: &Formula,
        line: Line,
        proof: &mut Proof<'_>,
    ) -> Result<Option<Line>, Undecided> {
        proof.effort.spend(1)?;
        let constraint = |p: &Rc<Polynomial>| Constraint { polynomial: p.clone(), line };
        match formula {
            _ if formula.is_absurd() => return Ok(Some(line)),
            Formula::Zero(p) => self.constraints.equations.push(constraint(p)),
            Formula::AtLeastZero(p) => self.constraints.inequalities.push(constraint(p)),
            Formula::Any(cases) => self.choices.push((cases.clone(), line)),
            Formula::All(parts) if self.assumed.iter().any(|it| Rc::ptr_eq(it, parts)) => {}
            Formula::All(parts) => {
                proof.effort.spend(self.assumed.len() / 16)?;
                self.assumed.push(parts.clone());
                for (index, part) in parts.iter().enumerate() {
                    let line = proof.add(Step::Part(line, index));
                    if let absurd @ Some(_) = self.assume(part, line, proof)? {
                        return Ok(absurd);
                    }
                }
            }
        }
        Ok(None)
    }

    fn take_broken_choice(
        &mut self,
        model: &Model,
        effort: &mut Effort,
    ) -> Result<Option<Choice>, Undecided> {
        for at in (0..self.choices.len()).rev() {
            if !Formula::Any(self.choices[at].0.clone()).holds(model, effort)? {
                return Ok(Some(self.choices.remove(at)));
            }
        }
        Ok(None)
    }

    /// A suspect is 0, which makes some products simpler, or has a sign, which bounds them.
    fn split_a_suspect(mut self, model: &Model, proof: &mut Proof<'_>) -> Attempt {
        if self.guessed.len() == MAX_GUESSES {
            return Err(Undecided::Nonlinear);
        }
        let times_split =
            |p: &Polynomial| self.guessed.iter().filter(|q| p.terms() == q.terms()).count();
        let suspects = self.constraints.suspects(model, proof)?;
        let suspect = suspects.into_iter().min_by_key(times_split).ok_or(Undecided::Nonlinear)?;
        self.guessed.push(suspect.clone());

        // The checker has this as two splits: `>= 0` or `< 0`, and then `= 0` or `>= 1`.
        let signs = proof.add(Step::Sign(Rc::new(suspect.clone())));
        let supposition = proof.add(Step::Suppose(signs, 0));
        let cases =
            [Formula::zero(suspect.clone()), Formula::at_least_zero((-&suspect).complement())];
        let negative = Formula::at_least_zero(suspect.complement());
        match self.clone().split((cases.into(), proof.add(Step::ZeroOrMore(supposition))), proof) {
            Ok(Refuted(absurd)) if proof.uses(absurd, supposition)? => self.explore_case(
                &negative,
                proof.add(Step::Discharge { supposition, absurd }),
                proof,
            ),
            Err(Undecided::Nonlinear) => match self.explore_case(&negative, signs, proof)? {
                Refuted(_) => Err(Undecided::Nonlinear),
                solved => Ok(solved),
            },
            settled => settled,
        }
    }
}
