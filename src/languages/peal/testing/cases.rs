//! How the oracle generates, saves, shrinks and examines cases.

use serde_json::Value;

use super::{generator, shrinker};
use crate::base::{InputError, Num, Numbers, Var};
use crate::kernel::AnyDerivation;
use crate::languages::interface::{
    AnyCase, Bounds, Dice, Examine, Fields, Generate, Generator, Judge, Pick, Saved, SharedCase,
    Summary, Trial, Weight, program_fields, shared,
};
use crate::peal::{Case, Datum, Form, engines, laws};

pub(crate) struct Cases;

impl Generate for Cases {
    fn generate(&self, dice: &mut Dice<'_>, generator: &Generator) -> SharedCase {
        self.generate_within(dice, generator, &Bounds::default())
    }

    fn generate_within(
        &self,
        dice: &mut Dice<'_>,
        generator: &Generator,
        bounds: &Bounds,
    ) -> SharedCase {
        shared(generator::generate(dice, generator, bounds))
    }

    fn restore(&self, fields: &Value) -> Result<SharedCase, InputError> {
        Ok(shared(Case::new(Saved::over(Numbers::Int, fields).term("program")?)))
    }
}

impl AnyCase for Case {
    fn fields(&self) -> Fields {
        program_fields(Numbers::Int, self, &self.program)
    }

    fn neighbour(&self, _: Option<Var>, dice: &mut Dice<'_>, _: &Generator) -> Option<SharedCase> {
        generator::neighbour(self, dice).map(shared)
    }

    fn variant(&self, pick: &mut Pick) -> Option<SharedCase> {
        shrinker::variant(self, pick).map(shared)
    }

    fn weight(&self) -> Weight {
        let mut weight = Weight { size: 0, variables: 0, magnitude: Num::ZERO, clutter: 0 };
        for phrase in self.program.phrase().descendants() {
            weight.size += 1;
            match phrase.form() {
                Form::Constant(Datum::Int(n)) => weight.magnitude = &weight.magnitude + &n.abs(),
                Form::Constant(Datum::Real(real)) => weight.clutter += format!("{real:?}").len(),
                Form::Lambda(_, of) | Form::Letrec(_, of) => weight.variables += of.size(),
                Form::Identifier(_) => weight.variables += 1,
                _ => {}
            }
        }
        weight
    }
}

impl Examine for Trial<Case> {
    fn summary(&self) -> Summary {
        Summary::of(self.reference(), self.case.program.phrase().size())
    }

    fn derivations(&self, visit: &mut dyn FnMut(&dyn AnyDerivation)) {
        visit(self.case.program.typing());
        laws::variant(self, true).iter().for_each(|program| visit(program.typing()));
        engines::derive(&self.case.program, self.budget).iter().for_each(|proof| visit(proof));
        let of_code = self.code().into_iter().flat_map(|code| engines::derive(code, self.budget));
        of_code.for_each(|proof| visit(&proof));
    }

    fn roles(&self) -> Option<&dyn Judge> {
        Some(self)
    }
}
