//! The six rules of `spec/rules/hoare.rules`, with an arm for each.

use std::sync::Arc;

use super::{Answer, FULL_EFFORT, Implication};
use crate::base::Numbers;
use crate::hoare::syntax::{Assertion, Triple};
use crate::imp::syntax::{Aexp, Com};
use crate::kernel::Place::{Conclusion, SideCondition};
use crate::kernel::{Fault, Judgment, Premise, Premises, rules, wrong_form};

rules! {
    /// The rules of [`Triple`].
    pub enum TripleRule { ass_p, skip_p, comp_p, if_p, while_p, cons_p }
}

/// The kernel takes no solver's word: it accepts only implications that it proves itself.
impl Judgment for Triple {
    const NAME: &'static str = "hoare";
    type Rule = TripleRule;

    fn check(
        &self,
        rule: TripleRule,
        premises: Premises<'_>,
        numbers: Numbers,
    ) -> Result<(), Fault> {
        for implication in self.side_conditions::<Triple>(rule, premises, numbers)? {
            match implication.decide(numbers, FULL_EFFORT) {
                Answer::Proved => {}
                answer => return Err(implication.fault(&answer)),
            }
        }
        Ok(())
    }
}

impl Triple {
    /// Checks a step but for its implications, and gives those.
    pub(crate) fn side_conditions<J: Judgment + AsRef<Triple>>(
        &self,
        rule: TripleRule,
        premises: Premises<'_>,
        numbers: Numbers,
    ) -> Result<Vec<Implication>, Fault> {
        use TripleRule::*;
        let Triple { pre, command, post } = self;
        match (rule, &**command) {
            (ass_p, Com::Assign(x, a)) => {
                premises.none()?;
                stays_in(numbers, a)?;
                Conclusion.expects("the precondition", pre, &post.before_assignment(*x, a))?;
            }
            (skip_p, Com::Skip) => {
                premises.none()?;
                Conclusion.expects("the precondition", pre, post)?;
            }
            (comp_p, Com::Seq(c1, c2)) => {
                let (first, second) = premises.two::<J, J>()?;
                let middle = &first.as_ref().post;
                is(&first, pre, c1, middle)?;
                is(&second, middle, c2, post)?;
            }
            (if_p, Com::If(b, c1, c2)) => {
                let (yes, no) = premises.two::<J, J>()?;
                is(&yes, &pre.and(b.clone()), c1, post)?;
                is(&no, &pre.and(b.clone().negated()), c2, post)?;
            }
            (while_p, Com::While(b, c)) => {
                is(&premises.one::<J>()?, &pre.and(b.clone()), c, pre)?;
                Conclusion.expects("the postcondition", post, &pre.and(b.clone().negated()))?;
            }
            (cons_p, _) => {
                let inner = premises.one::<J>()?;
                inner.expects("the command", &inner.as_ref().command, command)?;
                return Ok(self.follows_from(inner.as_ref()).into());
            }
            (ass_p, _) => return Err(wrong_form("x := a", command)),
            (skip_p, _) => return Err(wrong_form("skip", command)),
            (comp_p, _) => return Err(wrong_form("c1; c2", command)),
            (if_p, _) => return Err(wrong_form("if b then c1 else c2 end", command)),
            (while_p, _) => return Err(wrong_form("while b do c end", command)),
        }
        Ok(Vec::new())
    }

    /// The two implications that `cons_p` needs to conclude this triple from `inner`.
    pub(crate) fn follows_from(&self, inner: &Triple) -> [Implication; 2] {
        [Implication::new(&self.pre, &inner.pre), Implication::new(&inner.post, &self.post)]
    }
}

impl AsRef<Triple> for Triple {
    fn as_ref(&self) -> &Triple {
        self
    }
}

/// Requires that a premise is this triple.
fn is<J: AsRef<Triple>>(
    premise: &Premise<'_, J>,
    pre: &Assertion,
    command: &Arc<Com>,
    post: &Assertion,
) -> Result<(), Fault> {
    let found = premise.as_ref();
    premise.expects("the command", &found.command, command)?;
    premise.expects("the precondition", &found.pre, pre)?;
    premise.expects("the postcondition", &found.post, post)
}

/// Implications over the naturals take every variable to be one, so an assignment must keep it so.
fn stays_in(numbers: Numbers, a: &Aexp) -> Result<(), Fault> {
    let mut outside = None;
    a.walk(&mut |part| match part {
        Aexp::Num(n) if !numbers.contains(n) => outside = Some(n),
        _ => {}
    });
    outside.map_or(Ok(()), |n| Err(SideCondition.fault("a natural", n)))
}
