//! Proving the translations of a campaign.

use std::any::Any;
use std::sync::Arc;

use crate::base::{InputError, bail, one_of};
use crate::equivalence::{Problem, Verdict};
use crate::imp::{Com, Mapping};
use crate::languages::interface::{AnyCase, TestCase, shared};
use crate::oracle::proofs::{Attempt, Translation};
use crate::oracle::{Campaign, Plan};
use crate::while_lang::am;
use crate::{imp, while_lang};

/// The laws that say that one of our translations is right.
const LAWS: [&str; 3] = ["compile", "dce", "regalloc"];

impl<C: TestCase> Campaign<C> {
    /// Also tries to prove, of each translation that passes its tests, that it is right from every
    /// state. [`Report::proofs`](crate::oracle::Report::proofs) says how many were proved. One that
    /// is not proved still passes, unless the prover finds a state from which it is wrong.
    ///
    /// It is an error unless the campaign is of IMP or WHILE, and tests a compiler, an optimiser,
    /// or one of the laws `compile`, `dce` and `regalloc`.
    ///
    /// ```
    /// use juicio::imp::{self, subject};
    /// use juicio::oracle::Campaign;
    ///
    /// let report = Campaign::against(subject::compiler(imp::compile)).cases(20).prove()?.run()?;
    /// assert_eq!(report.proofs().unwrap().proved, 20);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn prove(mut self) -> Result<Self, InputError> {
        self.plan.prove().map(|()| self)
    }
}

impl Plan {
    pub(crate) fn prove(&mut self) -> Result<(), InputError> {
        if ![&imp::LANGUAGE, &while_lang::LANGUAGE].contains(&self.language) {
            bail!("--prove is for imp and while, and not for {}", self.language.name());
        }
        match self.target.role() {
            Some(role) if !role.translates() => {
                bail!(
                    "--prove needs a translation, so the role is `compiler` or `optimizer`, not `{role}`"
                )
            }
            None if !self.target.checks().iter().any(|law| LAWS.contains(law)) => {
                let laws = (self.language.laws)().into_iter().map(|law| law.name());
                let laws = one_of(laws.filter(|law| LAWS.contains(law)));
                bail!("--prove needs a law about a translation: {laws}")
            }
            _ => self.prover = Some(attempt),
        }
        Ok(())
    }
}

fn attempt(case: &dyn AnyCase, translation: Translation<'_>) -> Option<Attempt> {
    let of_while = (case as &dyn Any).downcast_ref::<while_lang::Case>();
    let problem = match of_while {
        Some(case) => while_problem(case, translation)?,
        None => imp_problem(case.typed(), translation)?,
    };
    Some(match (problem.prove(), of_while) {
        (Verdict::Proved(_), _) => Attempt::Proved,
        (Verdict::Unknown(_), _) => Attempt::Unknown,
        (Verdict::Different(found), Some(case)) => {
            Attempt::Suspect(shared(while_lang::Case { state: found.state, ..case.clone() }))
        }
        (Verdict::Different(found), None) => {
            let case: &imp::Case = case.typed();
            Attempt::Suspect(shared(imp::Case { state: found.state, ..case.clone() }))
        }
    })
}

fn imp_problem(case: &imp::Case, translation: Translation<'_>) -> Option<Problem> {
    let imp::Case { program, live, .. } = case;
    Some(match translation {
        Translation::Given(given) => match given.downcast_ref::<imp::Code>() {
            Some(code) => Problem::compiled(case, code.clone()),
            None => Problem::optimised(case, given.downcast_ref::<Arc<Com>>()?.clone()),
        },
        Translation::OfLaw("compile") => Problem::compiled(case, imp::compile(program)),
        Translation::OfLaw("dce") => {
            Problem::allocated(case, imp::eliminate_dead_code(program, live), &Mapping::default())
        }
        Translation::OfLaw("regalloc") => {
            let mapping = imp::allocate(program, live).ok()?;
            Problem::allocated(case, imp::rename(program, live, &mapping), &mapping)
        }
        Translation::OfLaw(_) => return None,
    })
}

fn while_problem(case: &while_lang::Case, translation: Translation<'_>) -> Option<Problem> {
    let code = match translation {
        Translation::Given(given) => given.downcast_ref::<am::Code>()?.clone(),
        Translation::OfLaw("compile") => while_lang::compile(&case.program).ok()?,
        Translation::OfLaw(_) => return None,
    };
    let core = imp::Case::new(case.program.to_imp()?, case.state.clone(), case.numbers);
    Some(Problem::compiled(&core, code))
}
