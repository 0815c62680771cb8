//! Implications between assertions, and the built-in way to decide them.

use std::collections::BTreeSet;
use std::fmt::{self, Display};

use super::{Answer, collected, total};
use crate::base::{Numbers, State, Var, joined};
use crate::hoare::syntax::{Assertion, Precedence, implies, written};
use crate::imp::syntax::{Aexp, Bexp};
use crate::kernel::arithmetic::{Effort, Formula, Polynomial, Question, Undecided, Unknowns};
use crate::kernel::{Fault, Place};

/// The work that one implication gets: some tenths of a second.
pub(crate) const FULL_EFFORT: u64 = 6_000_000;

/// In every state where the hypothesis holds, the conclusion holds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Implication {
    /// What is assumed.
    pub hypothesis: Assertion,
    /// What must follow.
    pub conclusion: Assertion,
}

impl Implication {
    pub(crate) fn new(hypothesis: &Assertion, conclusion: &Assertion) -> Implication {
        Implication { hypothesis: hypothesis.clone(), conclusion: conclusion.clone() }
    }

    /// Its variables, in order of name.
    pub(crate) fn variables(&self) -> Vec<Var> {
        let mut variables = BTreeSet::new();
        for side in [&self.hypothesis, &self.conclusion] {
            side.expression().for_each_variable(&mut |var| _ = variables.insert(var));
        }
        variables.into_iter().collect()
    }

    /// An expression that is true exactly in the counterexamples, whatever value is given
    /// to a division by zero.
    pub(crate) fn negation(&self) -> Bexp {
        total(self.hypothesis.expression()).and(total(self.conclusion.expression()).negated())
    }

    pub(crate) fn is_refuted_by(&self, state: &State, numbers: Numbers) -> bool {
        state.iter().all(|(_, value)| numbers.contains(value))
            && self.hypothesis.holds(state, numbers) == Some(true)
            && self.conclusion.holds(state, numbers) == Some(false)
    }

    /// What the built-in arithmetic says, within this much work. A proof has a checked certificate.
    pub(crate) fn decide(&self, numbers: Numbers, work: u64) -> Answer {
        if self.holds_by_form(numbers) {
            return Answer::Proved;
        }
        let reason = match self.counterexample(numbers, Effort(work)) {
            Ok(None) => return Answer::Proved,
            Ok(Some(state)) if self.is_refuted_by(&state, numbers) => {
                return Answer::Refuted(state);
            }
            Ok(Some(_)) | Err(Undecided::TooLarge) => "it is too large for the built-in arithmetic",
            Err(Undecided::WrongCertificate) => "the kernel refused the certificate that was found",
            Err(Undecided::Nonlinear) => {
                "it needs more about products than the built-in arithmetic knows"
            }
        };
        Answer::Unknown(reason.to_owned())
    }

    /// The implications that only join the steps of a derivation. They may be large, and
    /// need no search: `Q` follows from `Q && b`, from `(b -> Q) && … && b`, and from `Q`.
    fn holds_by_form(&self, numbers: Numbers) -> bool {
        let (hypothesis, conclusion) = (self.hypothesis.expression(), self.conclusion.expression());
        if let Bexp::And(before, test) = hypothesis {
            let is_case = |case: &Bexp| *case == implies(total(test), conclusion.clone());
            if **before == *conclusion
                || matches!(&**before, Bexp::And(yes, no) if is_case(yes) || is_case(no))
            {
                return true;
            }
        }
        self.hypothesis == self.conclusion || *hypothesis == collected(conclusion, numbers)
    }

    fn counterexample(&self, numbers: Numbers, effort: Effort) -> Result<Option<State>, Undecided> {
        let variables = &self.variables();
        let mut unknowns = Unknowns::default();
        let naturals: Vec<_> = variables.iter().map(|_| unknowns.fresh()).collect();
        let mut translation = Translation { numbers, variables, unknowns, effort };
        let naturals = naturals.into_iter().filter(|_| numbers == Numbers::Nat);
        let domain = Formula::all(naturals.map(Formula::at_least_zero));
        let hypotheses = &[domain, translation.formula(&self.negation(), true)?];
        let question = Question { hypotheses, background: 0, unknowns: &translation.unknowns };
        let model = question.answer(&mut translation.effort)?;
        Ok(model.map(|model| {
            model.into_iter().filter_map(|(x, n)| Some((*variables.get(x)?, n))).collect()
        }))
    }

    /// The fault of a step that needs this implication and has only this answer.
    pub(crate) fn fault(&self, answer: &Answer) -> Fault {
        let found = match answer {
            Answer::Refuted(state) => {
                format!("it false where {}", values(state, &self.variables()))
            }
            Answer::Unknown(reason) => format!("no proof, as {reason}"),
            Answer::Proved | Answer::ProvedBy(_) => {
                "no proof that the kernel has checked".to_owned()
            }
        };
        Place::SideCondition.fault(self, found)
    }
}

impl Display for Implication {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let side = |side| written(Assertion::expression(side), Precedence::Or);
        write!(f, "{} -> {}", side(&self.hypothesis), side(&self.conclusion))
    }
}

/// `{X = 0, Y = 2}`: a state with the variables that are 0 written too.
pub(crate) fn values(state: &State, variables: &[Var]) -> String {
    let values = variables.iter().map(|var| format!("{var} = {}", state.get(*var)));
    format!("{{{}}}", joined(values, ", "))
}

/// From expressions to the kernel's formulas. A variable is the unknown at its position.
struct Translation<'a> {
    numbers: Numbers,
    variables: &'a [Var],
    unknowns: Unknowns,
    effort: Effort,
}

impl Translation<'_> {
    /// The formula that says that `b` is `wanted`.
    fn formula(&mut self, b: &Bexp, wanted: bool) -> Result<Formula, Undecided> {
        self.effort.spend(1)?;
        Ok(match b {
            Bexp::Bool(truth) => Formula::truth(*truth == wanted),
            Bexp::Not(inner) => self.formula(inner, !wanted)?,
            Bexp::And(left, right) => {
                let parts = [self.formula(left, wanted)?, self.formula(right, wanted)?];
                if wanted { Formula::all(parts) } else { Formula::any(parts) }
            }
            Bexp::Eq(left, right) | Bexp::Le(left, right) => {
                let mut parts = Vec::new();
                let left = self.polynomial(left, &mut parts)?;
                let difference = &self.polynomial(right, &mut parts)? - &left;
                parts.push(match (b, wanted) {
                    (Bexp::Eq(..), true) => Formula::zero(difference),
                    (Bexp::Eq(..), false) => Formula::nonzero(&difference),
                    (_, true) => Formula::at_least_zero(difference),
                    (_, false) => Formula::at_least_zero(difference.complement()),
                });
                Formula::all(parts)
            }
        })
    }

    /// The value of `a`, given the definitions that this adds.
    fn polynomial(
        &mut self,
        a: &Aexp,
        definitions: &mut Vec<Formula>,
    ) -> Result<Polynomial, Undecided> {
        Ok(match a {
            Aexp::Num(n) => Polynomial::constant(n.clone()),
            Aexp::Var(var) => Polynomial::numbered(self.variables.partition_point(|x| x < var)),
            Aexp::Op(op, left, right) => {
                let left = self.polynomial(left, definitions)?;
                let right = self.polynomial(right, definitions)?;
                let (result, definition) =
                    self.unknowns.apply(self.numbers, *op, &left, &right, &mut self.effort)?;
                definitions.push(definition);
                result
            }
        })
    }
}
