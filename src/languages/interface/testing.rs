//! What the oracle needs of a language: a supply of cases, and a way to examine one.

use std::any::Any;
use std::fmt::{Debug, Display};
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use serde_json::Value;

use super::{
    Achievement, Bounds, Dice, Fields, Finding, Fingerprints, Generator, Observation, Pick, Reply,
    Role, Weight,
};
use crate::base::{Budget, InputError, OutcomeKind, Var};
use crate::kernel::{AnyDerivation, Run};

/// A case of any language.
pub(crate) type SharedCase = Arc<dyn AnyCase>;

pub(crate) fn shared(case: impl AnyCase) -> SharedCase {
    Arc::new(case)
}

/// A language's supply of cases.
pub(crate) trait Generate: Sync + RefUnwindSafe {
    /// The `index`th of the smallest cases, which a campaign tries first.
    fn enumerated(&self, _index: u64, _generator: &Generator) -> Option<SharedCase> {
        None
    }

    fn generate(&self, dice: &mut Dice<'_>, generator: &Generator) -> SharedCase;

    /// A case that is likely to be inside the bounds. One that is not is drawn again.
    fn generate_within(
        &self,
        dice: &mut Dice<'_>,
        generator: &Generator,
        _: &Bounds,
    ) -> SharedCase {
        self.generate(dice, generator)
    }

    /// Reads what [`AnyCase::fields`] wrote.
    fn restore(&self, fields: &Value) -> Result<SharedCase, InputError>;
}

/// A program together with all that is needed to run it.
pub(crate) trait AnyCase: Any + Display + Debug + Send + Sync + StartTrial {
    /// The case as the fields of a request or a saved failure.
    fn fields(&self) -> Fields;

    /// Whether this generator's domain and language allow the case.
    fn suits(&self, _generator: &Generator) -> bool {
        true
    }

    /// Whether its dimensions, its numbers and its run are inside the bounds. `None` leaves that to
    /// a survey of the reference's run, which refuses more.
    fn stays_within(&self, _: &Bounds) -> Option<Result<(), String>> {
        None
    }

    /// A case like this one, or like the part of it that has the variable, with changes at random.
    fn neighbour(&self, _near: Option<Var>, _: &mut Dice<'_>, _: &Generator) -> Option<SharedCase> {
        None
    }

    /// Of the cases like this one that may be simpler, boldest first, the one picked.
    fn variant(&self, pick: &mut Pick) -> Option<SharedCase>;

    fn weight(&self) -> Weight;
}

impl dyn AnyCase {
    /// The case as the type that it has.
    pub(crate) fn typed<C: AnyCase>(&self) -> &C {
        (self as &dyn Any).downcast_ref().expect("a case is given only to its own language")
    }
}

/// The inputs on which a translation of a case's program may be run.
#[derive(Clone)]
pub(crate) enum Inputs {
    /// Only the case's own.
    Own,
    Any,
    /// Those with which the case is inside these bounds.
    Within(Bounds),
}

impl Inputs {
    pub(crate) fn bounds(&self) -> Option<&Bounds> {
        if let Inputs::Within(bounds) = self { Some(bounds) } else { None }
    }
}

/// Every language's case has this, from [`testable!`](super::testable).
pub(crate) trait StartTrial {
    fn trial_on(&self, inputs: Inputs, budget: Budget) -> Box<dyn Examine>;

    fn trial(&self, budget: Budget) -> Box<dyn Examine> {
        self.trial_on(Inputs::Any, budget)
    }
}

/// A case under test. It keeps the runs made of it, so that the laws can share them.
pub(crate) trait Examine: Any {
    /// Runs the case on the reference engine.
    fn summary(&self) -> Summary;

    /// Derives what can be derived of the case. The kernel has checked each derivation.
    fn derivations(&self, visit: &mut dyn FnMut(&dyn AnyDerivation));

    /// `None` if other implementations have no role to play in this language.
    fn roles(&self) -> Option<&dyn Judge> {
        None
    }
}

impl dyn Examine {
    /// The trial as the type that it has.
    pub(super) fn typed<T: Examine>(&self) -> &T {
        (self as &dyn Any).downcast_ref().expect("a trial is given only to its own language")
    }

    /// The reference outcome.
    pub(crate) fn expected(&self) -> Observation {
        self.roles().map_or_else(|| Observation::described(&"an answer"), Judge::expected)
    }
}

/// What a report counts of each case.
#[derive(Clone, Copy)]
pub(crate) struct Summary {
    pub(crate) outcome: OutcomeKind,
    /// Nodes of the syntax tree.
    pub(crate) size: usize,
    /// Whether it went round some loop more than once.
    pub(crate) looped: bool,
}

impl Summary {
    pub(crate) fn of<T>(reference: &Run<T>, size: usize) -> Summary {
        Summary { outcome: reference.outcome.kind(), size, looped: reference.looped }
    }
}

/// A case under test, as it is put to another implementation.
pub(crate) trait Judge {
    /// The reference outcome.
    fn expected(&self) -> Observation;

    /// The fuel to offer another interpreter: ample, unless the case diverges.
    fn interpreter_fuel(&self) -> u64;

    fn source_file(&self, role: Role) -> SourceFile;

    fn read_answer(&self, role: Role, reply: Reply<'_>) -> Result<Answer, InputError>;
}

/// The file that a command is given.
pub(crate) struct SourceFile {
    pub(crate) text: String,
    /// The case that the file states, if a file cannot say all of the one that it was made from.
    pub(crate) case: Option<SharedCase>,
}

impl From<String> for SourceFile {
    fn from(text: String) -> SourceFile {
        SourceFile { text, case: None }
    }
}

/// What an implementation says of one case, together with the function that judges it.
pub(crate) struct Answer(Box<Judging>);

type Judging = dyn FnOnce(&dyn Examine) -> Judged + Send;

impl Answer {
    pub(crate) fn new<T: Examine, A: Send + 'static, J: Into<Judged> + 'static>(
        answer: A,
        judge: fn(&T, A) -> J,
    ) -> Answer {
        Answer(Box::new(move |trial| judge(trial.typed(), answer).into()))
    }

    pub(crate) fn judge(self, trial: &dyn Examine) -> Judged {
        self.0(trial)
    }
}

/// The judgment on one answer.
pub(crate) struct Judged {
    pub(crate) finding: Finding,
    /// The case that shows the fault, if it is the same program in another state.
    pub(crate) witness: Option<SharedCase>,
    pub(crate) achievement: Option<Achievement>,
    pub(crate) fingerprints: Fingerprints,
    /// The code or program that was judged, if it is of a kind that can be proved right.
    pub(crate) translation: Option<Box<dyn Any>>,
}

impl From<Finding> for Judged {
    fn from(finding: Finding) -> Judged {
        let (witness, achievement, fingerprints, translation) = Default::default();
        Judged { finding, witness, achievement, fingerprints, translation }
    }
}
