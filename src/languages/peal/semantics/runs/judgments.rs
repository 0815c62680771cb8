//! What can be claimed of a run. The kernel checks each claim by running the machine itself.

use fixedbitset::FixedBitSet;

use super::machine::{Abstraction, Halt, Machine, Runnable, ToFlowchart, Visited};
use crate::base::{Budget, List, Meter, Numbers, Stop, Term, notation};
use crate::kernel::recurrent::{Program, Snapshot, check_membership};
use crate::kernel::symbolic::Flow;
use crate::kernel::{Fault, Judgment, Place, Premises, Recurrent, not_stuck, rules};
use crate::peal::syntax::Datum;

/// The longest run that the kernel will repeat.
const MAX_STEPS: u64 = 1 << 30;

/// `program ends with values within steps`
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ends<P> {
    /// A program or code.
    pub program: P,
    /// The last value of each variable of its result, outermost first.
    pub values: List<Datum>,
    /// At least as many as it takes.
    pub steps: usize,
}
notation!(Ends<P> where P: Term { "" program " ends with " values " within " steps });

/// `program at step repeats after period`: it is in one configuration at both moments.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Repeats<P> {
    /// A program or code.
    pub program: P,
    /// The steps before the first moment.
    pub step: usize,
    /// The steps from that to the second, at least one.
    pub period: usize,
}
notation!(Repeats<P> where P: Term { "" program " at " step " repeats after " period });

/// `program at step foreseeing everywhere`: a moment of a run, for a recurrent set to be about.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Moment<P> {
    /// A program or code.
    pub program: P,
    /// The steps before that moment.
    pub step: usize,
    /// Whether the set accounts for calls that the run has not yet made. If not, none may be met.
    pub everywhere: bool,
}
notation!(Moment<P> where P: Term { "" program " at " step " foreseeing " everywhere });

/// `program diverges`
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diverges<P> {
    /// A program or code.
    pub program: P,
}
notation!(Diverges<P> where P: Term { "" program } " diverges");

rules! {
    /// The rule of [`Ends`] and of [`Repeats`].
    pub enum RunRule { by_running }
}

rules! {
    /// The rules of [`Diverges`].
    pub enum DivergesRule { by_repetition, by_recurrence }
}

/// Takes exactly this many steps, and tells `seen` of each position on the way.
fn advance<M: Machine>(
    machine: &mut M,
    steps: usize,
    mut seen: impl FnMut(usize),
) -> Result<(), Halt> {
    if steps as u64 > MAX_STEPS {
        return Err(Stop::OutOfFuel.into());
    }
    let mut meter = Meter::new(Numbers::Int, Budget::fuel(MAX_STEPS));
    (0..steps).try_for_each(|_| {
        seen(machine.position());
        machine.step(&mut meter)
    })
}

fn halted(expected: &str, halt: Halt) -> Fault {
    let found = match halt {
        Halt::Final(values) => format!("that it ends with {}", List::from_iter(values)),
        Halt::Stuck(reason) => format!("that it is stuck: {reason}"),
        Halt::Stopped(stop) => format!("that {stop}"),
    };
    Place::SideCondition.fault(expected, found)
}

impl<P: Runnable> Judgment for Ends<P> {
    const NAME: &'static str = P::NAMES[0];
    type Rule = RunRule;

    fn check(&self, _: RunRule, premises: Premises<'_>, _: Numbers) -> Result<(), Fault> {
        premises.none()?;
        match advance(&mut self.program.start(), self.steps, |_| {}) {
            Err(Halt::Final(values)) => {
                Place::Conclusion.expects("the values", &self.values, &List::from_iter(values))
            }
            Err(halt) => Err(halted("a run that ends", halt)),
            Ok(()) => {
                Err(Place::SideCondition.fault("a run that ends", "that it is still running"))
            }
        }
    }
}

impl<P: Runnable> Judgment for Repeats<P> {
    const NAME: &'static str = P::NAMES[1];
    type Rule = RunRule;

    fn check(&self, _: RunRule, premises: Premises<'_>, _: Numbers) -> Result<(), Fault> {
        premises.none()?;
        let (mut machine, stopped) =
            (self.program.start(), |halt| halted("a run that goes on", halt));
        advance(&mut machine, self.step, |_| {}).map_err(stopped)?;
        let earlier = machine.clone();
        advance(&mut machine, self.period, |_| {}).map_err(stopped)?;
        match self.period > 0 && machine.repeats(&earlier) {
            true => Ok(()),
            false => {
                Err(Place::SideCondition.fault("one configuration at two moments", "no such thing"))
            }
        }
    }
}

#[expect(private_bounds, reason = "only programs and code have moments")]
impl<P: Runnable> Moment<P> {
    pub(crate) fn abstraction(&self) -> Option<Abstraction> {
        let (mut machine, mut positions) = (self.program.start(), FixedBitSet::new());
        advance(&mut machine, self.step, |position| positions.grow_and_insert(position)).ok()?;
        let visited = if self.everywhere { Visited::Everywhere } else { Visited::Only(positions) };
        machine.is_at_point().then(|| machine.abstraction(&visited))?
    }
}

impl<P: Runnable> Program for Moment<P> {
    const RECURRENT: &'static str = P::NAMES[2];

    /// A moment with no flowchart has no points, and so no set but the empty one.
    fn flow(&self) -> impl Flow {
        self.abstraction().map(|abstraction| abstraction.chart).unwrap_or_default()
    }
}

impl<P: Runnable> Judgment for Diverges<P> {
    const NAME: &'static str = P::NAMES[3];
    type Rule = DivergesRule;

    fn check(
        &self,
        rule: DivergesRule,
        premises: Premises<'_>,
        numbers: Numbers,
    ) -> Result<(), Fault> {
        // A set that is recurrent over the naturals says nothing about a run over the integers.
        Place::SideCondition.expects("domain", &numbers, &Numbers::Int)?;
        match rule {
            DivergesRule::by_repetition => {
                let repeats = premises.one::<Repeats<P>>()?;
                repeats.expects("the program", &repeats.program, &self.program)
            }
            DivergesRule::by_recurrence => {
                let claimed = &premises.one::<Recurrent<Moment<P>>>()?.statement().program;
                let moment = Moment { program: self.program.clone(), ..claimed.clone() };
                let no_point = || {
                    Place::SideCondition.fault("a moment at a point of the flowchart", moment.step)
                };
                let Abstraction { point, state, .. } = moment.abstraction().ok_or_else(no_point)?;
                let snapshot = Snapshot { point, stack: &List::new(), state: &state };
                check_membership(premises, numbers, &moment, snapshot)
            }
        }
    }

    fn check_dead_end(&self, premises: Premises<'_>, _: Numbers) -> Result<(), Fault> {
        premises.none()?;
        match advance(&mut self.program.start(), MAX_STEPS as usize, |_| {}) {
            Err(Halt::Stuck(_)) => Ok(()),
            Err(halt) => Err(halted("a run that gets stuck", halt)),
            Ok(()) => Err(not_stuck(&self.program)),
        }
    }
}
