//! The inferences that a search has made, from which a certificate is cut.

use crate::base::Num;
use crate::kernel::arithmetic::{Certificate, Effort, Line, Model, Step, Undecided};

/// A venture gets this much if that leaves enough for others.
const LEAST_SHARE: u64 = 20_000;

/// How a search ends that did not give up.
pub(super) enum Outcome {
    Solved(Model),
    /// With the line that is absurd.
    Refuted(Line),
}

pub(super) type Attempt = Result<Outcome, Undecided>;

pub(super) struct Proof<'a> {
    steps: Vec<Step>,
    pub(super) effort: &'a mut Effort,
}

impl<'a> Proof<'a> {
    pub(super) fn new(effort: &'a mut Effort) -> Proof<'a> {
        Proof { steps: Vec::with_capacity(32), effort }
    }

    pub(super) fn add(&mut self, step: Step) -> Line {
        self.steps.push(step);
        self.steps.len() - 1
    }

    pub(super) fn combine(&mut self, a: &Num, first: Line, b: &Num, second: Line) -> Line {
        self.add(Step::Combine([(a.clone(), first), (b.clone(), second)]))
    }

    pub(super) fn times(&mut self, factor: &Num, line: Line) -> Line {
        self.combine(factor, line, &Num::ZERO, line)
    }

    /// Runs `attempt`, and forgets its inferences unless they end in a refutation.
    pub(super) fn tentatively(&mut self, attempt: impl FnOnce(&mut Self) -> Attempt) -> Attempt {
        let before = self.steps.len();
        let outcome = attempt(self);
        if !matches!(outcome, Ok(Outcome::Refuted(_))) {
            self.steps.truncate(before);
        }
        outcome
    }

    /// Lets `attempt` spend a small share of the effort, so that its failure is not the end.
    pub(super) fn venture(&mut self, attempt: impl FnOnce(&mut Self) -> Attempt) -> Attempt {
        let kept = self.effort.0 - (self.effort.0 / 32).max(LEAST_SHARE.min(self.effort.0 / 3));
        self.effort.0 -= kept;
        let outcome = self.tentatively(attempt);
        self.effort.0 += kept;
        outcome
    }

    /// Shows that `p = 0` from `p >= 0`, if `refute` can refute the line `p >= 1` that it is given.
    pub(super) fn pinch(
        &mut self,
        at_least_zero: Line,
        refute: impl FnOnce(&mut Self, Line) -> Attempt,
    ) -> Result<Option<Line>, Undecided> {
        let cases = self.add(Step::ZeroOrMore(at_least_zero));
        self.exclude(cases, 1, refute)
    }

    /// The other cases of a disjunction, if `refute` can refute this one.
    pub(super) fn exclude(
        &mut self,
        cases: Line,
        index: usize,
        refute: impl FnOnce(&mut Self, Line) -> Attempt,
    ) -> Result<Option<Line>, Undecided> {
        let supposition = self.add(Step::Suppose(cases, index));
        Ok(match self.tentatively(|proof| refute(proof, supposition))? {
            Outcome::Refuted(absurd) => Some(self.add(Step::Discharge { supposition, absurd })),
            Outcome::Solved(_) => None,
        })
    }

    /// Whether the inferences that led to `line` made use of an earlier one.
    pub(super) fn uses(&mut self, line: Line, earlier: Line) -> Result<bool, Undecided> {
        if line < earlier {
            return Ok(false);
        }
        self.effort.spend((line - earlier) / 16)?;
        Ok(self.needed(line, earlier)[0])
    }

    /// For each line from `first` to `last`, whether `last` depends on it.
    fn needed(&mut self, last: Line, first: Line) -> Vec<bool> {
        let mut needed = vec![false; last + 1 - first];
        needed[last - first] = true;
        for line in (first..=last).rev() {
            if needed[line - first] {
                let earlier = cited(&mut self.steps[line]).filter_map(|it| it.checked_sub(first));
                earlier.for_each(|at| needed[at] = true);
            }
        }
        needed
    }

    pub(super) fn certificate(mut self, absurd: Line) -> Certificate {
        let needed = self.needed(absurd, 0);
        let (mut steps, mut renumbered) = (Vec::new(), vec![0; needed.len()]);
        for (line, mut step) in self.steps.into_iter().take(needed.len()).enumerate() {
            if needed[line] {
                cited(&mut step).for_each(|earlier| *earlier = renumbered[*earlier]);
                renumbered[line] = steps.len();
                steps.push(step);
            }
        }
        Certificate(steps)
    }
}

/// The lines that a step names.
fn cited(step: &mut Step) -> impl Iterator<Item = &mut Line> {
    let lines = match step {
        Step::Hypothesis(_) | Step::Square(_) | Step::Sign(_) => [None, None],
        Step::Part(line, _)
        | Step::Cut(line)
        | Step::Weaken(line)
        | Step::Scale(line, _)
        | Step::ZeroOrMore(line)
        | Step::Suppose(line, _) => [Some(line), None],
        Step::Combine([(_, first), (_, second)])
        | Step::Multiply(first, second)
        | Step::Discharge { supposition: first, absurd: second } => [Some(first), Some(second)],
    };
    lines.into_iter().flatten()
}
