//! How the oracle generates, saves, shrinks and examines cases.

use serde_json::Value;

use super::{generator, shrinker, some_outcomes};
use crate::base::{Construct, InputError, OutcomeKind, Var, json};
use crate::imp;
use crate::imp::engines::Values;
use crate::kernel::AnyDerivation;
use crate::languages::interface::{
    AnyCase, Bounds, Dice, Examine, Fields, Generate, Generator, Judge, Observe, Pick, Saved,
    SharedCase, Summary, Trial, Weight, program_fields, shared,
};
use crate::while_lang::{Case, Engine};

pub(crate) struct Cases;

impl Generate for Cases {
    fn enumerated(&self, index: u64, generator: &Generator) -> Option<SharedCase> {
        generator::enumerated(index, generator).map(shared)
    }

    fn generate(&self, dice: &mut Dice<'_>, generator: &Generator) -> SharedCase {
        shared(generator::generate(dice, generator))
    }

    fn generate_within(
        &self,
        dice: &mut Dice<'_>,
        generator: &Generator,
        bounds: &Bounds,
    ) -> SharedCase {
        shared(generator::generate_within(dice, generator, bounds))
    }

    fn restore(&self, fields: &Value) -> Result<SharedCase, InputError> {
        let mut saved = Saved::open(fields)?;
        Ok(shared(Case {
            program: saved.term("program")?,
            state: saved.term("state")?,
            scoping: json::field(fields, "scope", |name| json::string(name)?.parse())?,
            numbers: saved.numbers,
        }))
    }
}

impl AnyCase for Case {
    fn fields(&self) -> Fields {
        let mut fields = program_fields(self.numbers, &self.program, &self.program);
        fields.insert(1, ("scope", self.scoping.name().into()));
        fields.push(Values::of(&self.state, &self.variables()).field());
        fields
    }

    fn suits(&self, generator: &Generator) -> bool {
        let is_allowed = |construct| generator.allows(construct) || !self.program.uses(construct);
        generator.domains(Case::NUMBERS).contains(&self.numbers)
            && self.flattened().suits(&generator.numbers(self.numbers))
            && Construct::ALL.into_iter().all(is_allowed)
            && (generator.scopings().contains(&self.scoping)
                || !self.program.uses(Construct::Blocks))
    }

    fn stays_within(&self, bounds: &Bounds) -> Option<Result<(), String>> {
        let core = imp::Case::new(self.program.to_imp()?, self.state.clone(), self.numbers);
        core.stays_within(bounds)
    }

    fn neighbour(
        &self,
        near: Option<Var>,
        dice: &mut Dice<'_>,
        generator: &Generator,
    ) -> Option<SharedCase> {
        // Flattening keeps the meaning of the core only.
        self.program.to_imp()?;
        let core = imp::testing::generator::neighbour(&self.flattened(), near?, dice, generator);
        Some(shared(Case::from_imp(&core).scoping(self.scoping)))
    }

    fn variant(&self, pick: &mut Pick) -> Option<SharedCase> {
        shrinker::variant(self, pick).map(shared)
    }

    fn weight(&self) -> Weight {
        Weight { size: self.program.size(), ..self.flattened().weight() }
    }
}

impl Examine for Trial<Case> {
    fn summary(&self) -> Summary {
        use OutcomeKind::*;
        let (size, reference) = (self.case.program.size(), self.reference().ok());
        let has = |kind: &OutcomeKind| {
            reference.is_none_or(|r| r.outcomes.iter().any(|o| o.kind() == *kind))
        };
        let outcome = [Unknown, Diverges, Stuck].into_iter().find(has).unwrap_or(Terminates);
        Summary { outcome, size, looped: reference.is_some_and(|reference| reference.looped) }
    }

    fn derivations(&self, visit: &mut dyn FnMut(&dyn AnyDerivation)) {
        let explore = |engine: &Engine| engine.explore(&self.case, self.budget);
        for exploration in Engine::ALL.iter().flat_map(explore) {
            for outcome in some_outcomes(&exploration) {
                exploration.derive(outcome).iter().for_each(|proof| visit(proof));
            }
        }
    }

    fn roles(&self) -> Option<&dyn Judge> {
        Some(self)
    }
}
