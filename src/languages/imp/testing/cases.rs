//! How the oracle generates, saves, shrinks and examines cases.

use serde_json::Value;

use super::{bounded, generator, shrinker};
use crate::base::{InputError, Var, json};
use crate::imp::engines::Values;
use crate::imp::syntax::LEXICON;
use crate::imp::{Aexp, Case, Com, Engine};
use crate::kernel::AnyDerivation;
use crate::languages::interface::{
    AnyCase, Bounds, Dice, Examine, Fields, Generate, Generator, Judge, Observe, Pick, Saved,
    SharedCase, Summary, Trial, Weight, program_fields, shared,
};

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
        shared(bounded::generate(dice, generator, bounds))
    }

    fn restore(&self, fields: &Value) -> Result<SharedCase, InputError> {
        let (mut saved, variable) =
            (Saved::open(fields)?, |name| LEXICON.variable(json::string(name)?));
        Ok(shared(Case {
            program: saved.term("program")?,
            state: saved.term("state")?,
            live: json::field(fields, "live", |live| json::elements(live, variable))?,
            numbers: saved.numbers,
        }))
    }
}

impl AnyCase for Case {
    fn fields(&self) -> Fields {
        let mut fields = program_fields(self.numbers, &self.program, &self.program);
        fields.push(Values::of(&self.state, &self.variables()).field());
        fields.push(("live", self.live.iter().map(|var| var.name()).collect()));
        fields
    }

    fn suits(&self, generator: &Generator) -> bool {
        generator.domains(Case::NUMBERS).contains(&self.numbers)
            && (generator.extensions || !uses_extensions(&self.program))
    }

    fn stays_within(&self, bounds: &Bounds) -> Option<Result<(), String>> {
        Some(bounded::stays_within(self, bounds))
    }

    fn neighbour(
        &self,
        near: Option<Var>,
        dice: &mut Dice<'_>,
        generator: &Generator,
    ) -> Option<SharedCase> {
        Some(shared(generator::neighbour(self, near?, dice, generator)))
    }

    fn variant(&self, pick: &mut Pick) -> Option<SharedCase> {
        shrinker::variant(self, pick).map(shared)
    }

    fn weight(&self) -> Weight {
        shrinker::weight(self)
    }
}

/// Whether the program divides, has a negative literal, or groups a sequence to the left.
fn uses_extensions(program: &Com) -> bool {
    let is_grouped = |c: &Com| matches!(c, Com::Seq(first, _) if matches!(**first, Com::Seq(..)));
    let mut found = program.commands().any(is_grouped);
    program.for_each_expression(|expression| {
        expression.walk(&mut |part| match part {
            Aexp::Op(op, ..) => found |= op.divides(),
            Aexp::Num(n) => found |= n.is_negative(),
            Aexp::Var(_) => {}
        });
    });
    found
}

impl Examine for Trial<Case> {
    fn summary(&self) -> Summary {
        Summary::of(self.reference(), self.case.program.size())
    }

    fn derivations(&self, visit: &mut dyn FnMut(&dyn AnyDerivation)) {
        let (Case { program, state, numbers, .. }, budget) = (&self.case, self.budget);
        for engine in Engine::ALL {
            engine.derive(&self.case, budget).iter().for_each(|proof| visit(proof));
        }
        for command in program.commands().take(20) {
            let proof = match (command, command.test()) {
                (Com::Assign(_, value), _) => value.derive(state, *numbers, budget),
                (_, Some(test)) => test.derive(state, *numbers, budget),
                _ => continue,
            };
            proof.iter().for_each(|proof| visit(proof));
        }
    }

    fn roles(&self) -> Option<&dyn Judge> {
        Some(self)
    }
}
