//! How the oracle generates, saves, shrinks and examines cases.

use serde_json::Value;

use super::{bounded, generator, shrinker};
use crate::base::{InputError, Var, json};
use crate::kernel::AnyDerivation;
use crate::languages::interface::{
    AnyCase, Bounds, Dice, Examine, Fields, Generate, Generator, Judge, Pick, Saved, SharedCase,
    Summary, Trial, Weight, program_fields, shared,
};
use crate::miniml::{Case, Expr, Operator, laws};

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
        let mut saved = Saved::open(fields)?;
        let case = Case::new(saved.term("program")?, saved.numbers);
        case.nameless().map(|_| shared(case))
    }
}

impl AnyCase for Case {
    fn fields(&self) -> Fields {
        let mut fields = program_fields(self.numbers, &self.program, &self.program);
        fields.extend([("state", json::object([])), ("live", Value::Array(Vec::new()))]);
        fields
    }

    fn suits(&self, generator: &Generator) -> bool {
        let is_extension = |part: &Expr| match part {
            Expr::Num(n) => n.is_negative(),
            Expr::Op(Operator::Arithmetic(op), ..) => op.divides(),
            Expr::Op(operator, ..) => *operator != Operator::Eq,
            _ => false,
        };
        generator.domains(Case::NUMBERS).contains(&self.numbers)
            && (generator.extensions || !self.program.subexpressions().any(is_extension))
    }

    fn stays_within(&self, bounds: &Bounds) -> Option<Result<(), String>> {
        Some(bounded::stays_within(self, bounds))
    }

    fn neighbour(
        &self,
        _: Option<Var>,
        dice: &mut Dice<'_>,
        generator: &Generator,
    ) -> Option<SharedCase> {
        Some(shared(generator::neighbour(self, dice, generator)))
    }

    fn variant(&self, pick: &mut Pick) -> Option<SharedCase> {
        shrinker::variant(self, pick).map(shared)
    }

    fn weight(&self) -> Weight {
        shrinker::weight(self)
    }
}

impl Examine for Trial<Case> {
    fn summary(&self) -> Summary {
        Summary::of(self.reference(), self.case.program.size())
    }

    fn derivations(&self, visit: &mut dyn FnMut(&dyn AnyDerivation)) {
        laws::derivations(self, &mut |proof| visit(proof));
    }

    fn roles(&self) -> Option<&dyn Judge> {
        Some(self)
    }
}
