//! A divergence that rests on a recurrent set, as a proof with no premise.
//!
//! The set becomes the predicate `recurrent_set`. The tactic `is_closed` of `library` runs the
//! program on unknown numbers from each region, and a theorem of the library concludes that a
//! member diverges. None of this is trusted: Coq checks the result against the generated rules.

mod am;
mod blame;
mod calls;
mod program;
mod proof;
mod regions;

use std::any::Any;

use program::Program;
pub(super) use proof::Proof;
use regions::Placed;

use super::library::Chapter;
use super::terms::Terms;
use crate::base::{Numbers, State};
use crate::kernel::RecurrentSet;
use crate::kernel::recurrent::Region;
use crate::{imp, while_lang};

/// What differs between IMP's commands and WHILE's statements.
struct Source {
    reading: &'static [Chapter],
    big_steps: Chapter,
    small_steps: Chapter,
}

const IMP: Source = Source {
    reading: &[Chapter::ImpCommands, Chapter::ImpCommandSets],
    big_steps: Chapter::ImpBigSteps,
    small_steps: Chapter::ImpSmallSteps,
};

const WHILE: Source = Source {
    reading: &[Chapter::WhileStatements],
    big_steps: Chapter::WhileBigSteps,
    small_steps: Chapter::WhileSmallSteps,
};

/// Proves `claim` from the set of `premise`, if the library has the means.
pub(super) fn prove<'a>(
    claim: &'a dyn Any,
    premise: &'a dyn Any,
    numbers: Numbers,
    terms: &mut Terms<'a>,
) -> Option<Proof> {
    if let Some(premise) = premise.downcast_ref() {
        return calls::prove(premise, terms);
    }
    let mut prover = Prover { numbers, terms };
    match (claim.downcast_ref(), premise.downcast_ref()) {
        (Some(claim), Some(premise)) => prover.imp(claim, premise),
        _ => prover.while_lang(claim.downcast_ref()?, premise.downcast_ref()?),
    }
}

struct Prover<'t, 'a> {
    numbers: Numbers,
    terms: &'t mut Terms<'a>,
}

impl<'a> Prover<'_, 'a> {
    fn imp(&mut self, claim: &'a imp::Claim, premise: &'a imp::Claim) -> Option<Proof> {
        use imp::Claim::{Diverges, Recurrent, RecurrentCode, ReducesForever, RunsForever};
        let (command, state, set, is_big) = match (claim, premise) {
            (Diverges(it), Recurrent(by)) => (&it.command, &it.from, &by.set, true),
            (ReducesForever(it), Recurrent(by)) => {
                (&it.from.command, &it.from.state, &by.set, false)
            }
            (RunsForever(it), RecurrentCode(by)) => return self.imp_machine(&it.from, &by.set),
            _ => return None,
        };
        self.program(&Program::of_command(command), state, set, is_big, &IMP)
    }

    fn while_lang(
        &mut self,
        claim: &'a while_lang::Claim,
        premise: &'a while_lang::Claim,
    ) -> Option<Proof> {
        use while_lang::Claim::{Diverges, Recurrent, RecurrentCode, RunsForever, StepsForever};
        let (statement, state, by, is_big) = match (claim, premise) {
            (Diverges(it), Recurrent(by)) => (&it.statement, &it.from.state, by, true),
            (StepsForever(it), Recurrent(by)) => {
                (it.from.statement.as_ref()?, &it.from.state, by, false)
            }
            (RunsForever(it), RecurrentCode(by)) => return self.am(&it.from, &by.set),
            _ => return None,
        };
        let program = Program::of_statement(statement, &by.program.choices)?;
        self.program(&program, state, &by.set, is_big, &WHILE)
    }

    fn program(
        &mut self,
        program: &Program<'a>,
        state: &'a State,
        set: &RecurrentSet,
        is_big: bool,
        source: &Source,
    ) -> Option<Proof> {
        let regions = program.regions(set);
        let (whole, placed) = program.place(&regions, self.terms)?;
        let mut proof = self.closed_set("situation", "program_step", "at_points", &placed);
        let values = regions::values(state, self.terms)?;
        proof.chapters.push(Chapter::Programs);
        proof.chapters.extend(source.reading);
        let Some(fates) = is_big.then(|| blame::fates(program, &regions, self.numbers)).flatten()
        else {
            proof.falls_back = is_big;
            proof.chapters.extend(is_big.then_some(source.small_steps));
            proof.script = format!(
                "\n  refine (small_steps_for_ever _ _ {whole} _ {values} set_is_closed _ _);\
                 \n    [is_read|holds_the_start].\n"
            );
            return Some(proof);
        };
        const SETTLE: &str = "settle set_is_closed at_cuts.";
        proof.chapters.extend([Chapter::Blame, source.big_steps]);
        proof.script = format!(
            "\n  refine (big_steps_for_ever {whole} _ {values} _ _); [is_read|].\
             \n  apply (settled_spins _ _ set_is_closed); [|holds_the_start].\
             \n  assert (at_cuts : only_at_cuts {} recurrent_set) by (intros ? []; reflexivity).\
             \n  {SETTLE}\n",
            regions::cuts(&placed)
        );
        for fate in fates {
            proof.script += &format!("  {}. {SETTLE}\n", fate.tactic(self.terms)?);
        }
        Some(proof)
    }

    fn imp_machine(&mut self, from: &'a imp::MachineConfig, set: &RecurrentSet) -> Option<Proof> {
        let place = |region: &Region| {
            let parts = format!("{}, {}", region.point, regions::stack(region.depth));
            regions::can_hold(region).then(|| Placed::over_any_stack(region.clone(), parts))
        };
        let placed: Vec<_> = set.regions.iter().filter_map(place).collect();
        let step = format!("(machine_step {})", self.terms.one(&from.code)?);
        let proof = self.closed_set("registers", &step, "at_positions", &placed);
        self.machine(proof, &[Chapter::ImpMachine, Chapter::ImpMachineSets], "_ _ _", &from.state)
    }

    fn am(&mut self, from: &'a while_lang::am::Config, set: &RecurrentSet) -> Option<Proof> {
        let (whole, placed) = am::place(&from.code, set, self.terms)?;
        let proof = self.closed_set("registers", "machine_step", "at_instructions", &placed);
        self.machine(proof, &[Chapter::WhileMachine], &format!("{whole} _"), &from.state)
    }

    /// `registers` are the arguments of the chapters' theorem that come before the values.
    fn machine(
        &mut self,
        mut proof: Proof,
        chapters: &[Chapter],
        registers: &str,
        state: &'a State,
    ) -> Option<Proof> {
        proof.chapters.extend(chapters);
        proof.script = format!(
            "\n  refine (machine_runs_for_ever _ _ {registers} {} set_is_closed _); holds_the_start.\n",
            regions::values(state, self.terms)?
        );
        Some(proof)
    }

    /// A proof that has its lemmas, and no script yet.
    fn closed_set(&mut self, sort: &str, step: &str, is_cut: &str, placed: &[Placed]) -> Proof {
        let lemmas = format!(
            "{}\nLemma set_is_closed : closed {step} ({is_cut} {}) recurrent_set.\n\
             Proof. is_closed. Qed.\n\n",
            regions::predicate_with_state(sort, placed, self.terms),
            regions::cuts(placed)
        );
        let chapters = Chapter::BASIC.to_vec();
        Proof { lemmas, script: String::new(), chapters, falls_back: false }
    }
}
