//! What the oracle needs from a language, as a trait on its cases.

use std::collections::BTreeSet;
use std::fmt::Display;

use serde_json::Value;

use super::{Dice, Judged, Law, Observation, Pick, Reply, Role, Weight};
use crate::base::{Budget, Construct, InputError, Numbers, OutcomeKind, Scoping, joined};
use crate::kernel::{Checked, Claims, Derivation, System};
use crate::process::Style;

/// A program together with all that is needed to run it. Each language's `Case` is one.
#[expect(private_bounds, reason = "the trait is sealed")]
pub trait TestCase: Testable {}

pub(crate) trait Testable:
    Clone + Display + std::fmt::Debug + Send + Sync + 'static
{
    type Claim: crate::kernel::Storable;
    /// What the laws compute about one case and share.
    type Cache: Default;
    /// What an implementation under test says of one case.
    type Answer: Send + 'static;

    const EXTENSION: &'static str = "";
    /// The domain of programs that name none.
    const NUMBERS: Numbers;
    /// A language with no roles can leave every method that has a default alone.
    const ROLES: &'static [Role] = &[];

    fn laws() -> &'static [Law<Self>]
    where
        Self: TestCase;

    /// The generator for an implementation in a role, which may not owe the whole language.
    fn generator_for(_role: Role, generator: Generator) -> Generator {
        generator
    }

    /// The `index`th of the smallest cases, which a campaign tries first.
    fn enumerated(_index: u64, _generator: &Generator) -> Option<Self> {
        None
    }

    fn generate(dice: &mut Dice<'_>, generator: &Generator) -> Self;

    /// Whether this generator's domain and language allow the case.
    fn suits(&self, _generator: &Generator) -> bool {
        true
    }

    /// Of the cases like this one that may be simpler, boldest first, the one picked.
    fn variant(&self, pick: &mut Pick) -> Option<Self>;

    fn weight(&self) -> Weight;

    /// Runs the case on the reference engine.
    fn profile(trial: &Trial<Self>) -> Summary;

    /// The reference outcome.
    fn expected(_trial: &Trial<Self>) -> Observation {
        Observation::described("an answer")
    }

    /// The fuel to offer another interpreter: ample, unless the case diverges.
    fn interpreter_fuel(trial: &Trial<Self>) -> u64 {
        trial.budget.fuel
    }

    /// Derives what can be derived of the case within `budget`.
    fn derivations(&self, budget: Budget, visit: &mut dyn FnMut(&Checked<Self::Claim>));

    /// The case as the fields of a request or a saved failure.
    fn to_json(&self) -> Vec<(&'static str, Value)>;

    fn from_json(fields: &Value) -> Result<Self, InputError>;

    /// The case as a command of this style can be told it.
    fn for_style(self, _style: Style) -> Self {
        self
    }

    /// The source file that a command in this role is given.
    fn source_file(&self, _role: Role) -> String {
        self.to_string()
    }

    fn read_answer(&self, role: Role, _reply: Reply<'_>) -> Result<Self::Answer, InputError> {
        Err(InputError::new(format!("this language has no role `{role}`")))
    }

    fn judge(_trial: &Trial<Self>, _answer: Self::Answer) -> Judged<Self> {
        Err(super::Miss::Inapplicable).into()
    }
}

/// One case under test, with the runs and derivations made of it so far.
pub(crate) struct Trial<C: Testable> {
    pub(crate) case: C,
    pub(crate) budget: Budget,
    pub(crate) cache: C::Cache,
}

impl<C: Testable> Trial<C> {
    pub(crate) fn new(case: C, budget: Budget) -> Trial<C> {
        Trial { case, budget, cache: C::Cache::default() }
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

/// Rules, each as the names of its judgment and of itself.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct RuleSet(pub(crate) BTreeSet<(&'static str, &'static str)>);

impl RuleSet {
    pub(crate) fn of_system<S: Claims>() -> RuleSet {
        let rules = |form: &crate::kernel::JudgmentForm| {
            let judgment = form.name;
            (form.rules)().into_iter().map(move |rule| (judgment, rule))
        };
        RuleSet(S::CALCULUS.judgments.iter().flat_map(rules).collect())
    }

    /// The other rules of a system, as `judgment/rule`.
    pub(crate) fn unused_of<S: Claims>(&self) -> Vec<String> {
        let all = RuleSet::of_system::<S>();
        all.0.difference(&self.0).map(|(judgment, rule)| format!("{judgment}/{rule}")).collect()
    }

    /// Adds the rules of a case's derivations, if they are short.
    pub(crate) fn record_case(&mut self, case: &impl TestCase, budget: Budget) {
        case.derivations(budget.refuelled(2_000).max_nodes(3_000), &mut |proof| self.record(proof));
    }

    pub(crate) fn record<S: System>(&mut self, derivation: &Derivation<S>) {
        let rules =
            derivation.nodes().map(|(_, node)| (node.conclusion.statement().judgment(), node.rule));
        self.0.extend(rules);
    }
}

/// Which programs to generate.
///
/// ```
/// use juicio::{Numbers, oracle::Generator};
/// let over_the_integers_with_division = Generator::core().numbers(Numbers::Int).extensions(true);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Generator {
    domain: Domain,
    pub(crate) extensions: bool,
    pub(crate) unconstrained: bool,
    /// Whether each construct is used, unless `extensions` decides for all.
    constructs: Option<[bool; Construct::ALL.len()]>,
    /// `None` is all three.
    scoping: Option<Scoping>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Domain {
    OfTheLanguage,
    Both,
    Only(Numbers),
}

impl Generator {
    /// The language as the textbooks have it, in its usual domain: for other implementations.
    pub const fn core() -> Generator {
        Generator {
            domain: Domain::OfTheLanguage,
            extensions: false,
            unconstrained: false,
            constructs: None,
            scoping: Some(Scoping::Static),
        }
    }

    /// Every extension, in both domains: for juicio's own laws.
    pub const fn full() -> Generator {
        Generator { domain: Domain::Both, extensions: true, scoping: None, ..Generator::core() }
    }

    /// Only this domain.
    pub const fn numbers(mut self, numbers: Numbers) -> Generator {
        self.domain = Domain::Only(numbers);
        self
    }

    /// Whether to use `/`, `%`, negative literals and the language's other extensions.
    pub const fn extensions(mut self, extensions: bool) -> Generator {
        self.extensions = extensions;
        self
    }

    /// Whether to draw syntax trees blindly, with no care that loops end or do work.
    pub const fn unconstrained(mut self, unconstrained: bool) -> Generator {
        self.unconstrained = unconstrained;
        self
    }

    /// For WHILE, exactly these constructs, whatever [`Generator::extensions`] says.
    pub fn constructs(mut self, constructs: &[Construct]) -> Generator {
        self.constructs = Some(Construct::ALL.map(|construct| constructs.contains(&construct)));
        self
    }

    /// For WHILE, only this scope. The core's is static.
    pub const fn scoping(mut self, scoping: Scoping) -> Generator {
        self.scoping = Some(scoping);
        self
    }

    pub(crate) fn allows(&self, construct: Construct) -> bool {
        self.constructs.map_or(self.extensions, |constructs| constructs[construct as usize])
    }

    pub(crate) fn scopings(&self) -> &[Scoping] {
        if self.scoping.is_some() { self.scoping.as_slice() } else { &Scoping::ALL }
    }

    /// The flags of `juicio test` that select it, for the laws or for a command.
    pub(crate) fn flags(&self, for_laws: bool) -> Vec<String> {
        let numbers = if let Domain::Only(numbers) = self.domain {
            Some(format!("--numbers={numbers}"))
        } else {
            None
        };
        let extensions = (self.extensions && !for_laws).then(|| "--extensions".to_owned());
        let unconstrained = self.unconstrained.then(|| "--unconstrained".to_owned());
        let constructs = self.constructs.map(|_| {
            let allowed = Construct::ALL.into_iter().filter(|construct| self.allows(*construct));
            format!("--with={}", joined(allowed, ","))
        });
        let scoping = self.scoping.filter(|scoping| for_laws || *scoping != Scoping::Static);
        let scoping = scoping.map(|scoping| format!("--scope={scoping}"));
        [numbers, extensions, unconstrained, constructs, scoping].into_iter().flatten().collect()
    }

    /// The domains allowed, for a language whose usual one is `usual`.
    pub(crate) fn domains(&self, usual: Numbers) -> &'static [Numbers] {
        match (self.domain, usual) {
            (Domain::Both, _) => &[Numbers::Nat, Numbers::Int],
            (Domain::Only(Numbers::Nat), _) | (Domain::OfTheLanguage, Numbers::Nat) => {
                &[Numbers::Nat]
            }
            _ => &[Numbers::Int],
        }
    }
}
