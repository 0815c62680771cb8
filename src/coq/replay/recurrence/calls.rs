//! Mini-ML's patterns of calls as regions, at each of its four levels.

use super::proof::Proof;
use super::regions::{self, Placed};
use crate::coq::replay::library::Chapter;
use crate::coq::replay::miniml::{CoqLevel, Name};
use crate::coq::replay::terms::{Terms, ToCoq};
use crate::kernel::Recurrent;
use crate::kernel::recurrent::Region;
use crate::miniml::{Calls, Claim, Returns, Shape, Value, Wildcard};

/// `None` at a big-step level if some pattern returns a number. A proof would have to say of each
/// such call whether it returns, and the set does not tell.
pub(super) fn prove<'a>(premise: &'a Claim, terms: &mut Terms<'a>) -> Option<Proof> {
    match premise {
        Claim::Recurrent(by) => big_steps(by, &NAMED, terms),
        Claim::RecurrentNameless(by) => big_steps(by, &NAMELESS, terms),
        Claim::RecurrentBig(by) => big_steps(by, &BIG_SECD, terms),
        Claim::RecurrentSecd(by) => {
            let placed = place(by, terms, |mut placed, body, env, returns| {
                placed.unknowns.push("below".to_owned());
                placed.parts = format!("{body}, {env}, below");
                if returns == Returns::Number {
                    placed.unknowns.extend(["code", "caller"].map(str::to_owned));
                    placed.parts = format!("{body}, {env}, StackFrame code caller below");
                    placed.premise = Some(GOES_ON);
                }
                Some(placed)
            })?;
            let lemma = "closed machine_step nowhere recurrent_set.\nProof. machine_is_closed.";
            let set = regions::predicate("registers", &placed, None, terms);
            Some(proof(&set, lemma, "machine_runs_for_ever", &[Chapter::SecdCalls]))
        }
        _ => None,
    }
}

const GOES_ON: &str = "forall n, in_domain n -> \
    arrives machine_step nowhere recurrent_set (code, caller, StackValue (MConstant (KNum n)) below)";

/// A level whose rules are plans.
struct BigSteps {
    chapter: Chapter,
    /// What the names in that chapter start with.
    prefix: &'static str,
    task: &'static str,
    is_a_machine: bool,
}

const NAMED: BigSteps = BigSteps {
    chapter: Chapter::NamedCalls,
    prefix: "named",
    task: "env * exp",
    is_a_machine: false,
};
const NAMELESS: BigSteps = BigSteps {
    chapter: Chapter::NamelessCalls,
    prefix: "nameless",
    task: "list dvalue * dexp",
    is_a_machine: false,
};
const BIG_SECD: BigSteps = BigSteps {
    chapter: Chapter::BigSecdCalls,
    prefix: "code",
    task: "registers",
    is_a_machine: true,
};

fn big_steps<'a, L: CoqLevel>(
    by: &'a Recurrent<Calls<L>>,
    level: &BigSteps,
    terms: &mut Terms<'a>,
) -> Option<Proof> {
    let BigSteps { chapter, prefix, task, is_a_machine } = *level;
    let placed = place(by, terms, |mut placed, body, env, returns| {
        placed.unknowns.extend(is_a_machine.then(|| "below".to_owned()));
        placed.parts =
            if is_a_machine { format!("{body}, {env}, below") } else { format!("{env}, {body}") };
        (returns == Returns::Never).then_some(placed)
    })?;
    let lemma = format!(
        "never_returns {prefix}_plan {prefix}_results recurrent_set.\n\
         Proof. calls_are_closed {prefix}_sound."
    );
    let set = regions::predicate(task, &placed, None, terms);
    Some(proof(&set, &lemma, &format!("{prefix}_diverges"), &[Chapter::Plans, chapter]))
}

fn proof(set: &str, lemma: &str, theorem: &str, chapters: &[Chapter]) -> Proof {
    Proof {
        lemmas: format!("{set}\nLemma set_is_closed : {lemma} Qed.\n\n"),
        script: format!(
            " apply ({theorem} recurrent_set); [exact set_is_closed|holds_the_start]. "
        ),
        chapters: [&Chapter::BASIC[..], &[Chapter::Calls], chapters].concat(),
        falls_back: false,
    }
}

/// Each region with its pattern's unknowns, completed by `finish` from the body and the environment.
fn place<'a, L: CoqLevel>(
    by: &'a Recurrent<Calls<L>>,
    terms: &mut Terms<'a>,
    finish: impl Fn(Placed, String, String, Returns) -> Option<Placed>,
) -> Option<Vec<Placed>> {
    let mut placed = Vec::new();
    for region in by.set.regions.iter().filter(|region| regions::reads_only_its_stack(region)) {
        let Some(pattern) = by.program.patterns.iter().nth(region.point) else { continue };
        let mut wildcards = Wildcards::default();
        let (body, env) = (pattern.body.to_coq(terms)?, wildcards.shape::<L>(&pattern.env, terms)?);
        let region = Region { depth: region.depth.max(wildcards.numbers), ..region.clone() };
        let bare = Placed { unknowns: wildcards.others, ..Placed::new(region, String::new()) };
        placed.push(finish(bare, body, env, pattern.returns)?);
    }
    Some(placed)
}

/// The parts of a pattern that may vary, as far as it has been written.
#[derive(Default)]
struct Wildcards {
    numbers: usize,
    /// The values of which nothing is known, and the ends of environments.
    others: Vec<String>,
}

impl Wildcards {
    fn other(&mut self, stem: &str) -> String {
        let name = format!("{stem}{}", self.others.len());
        self.others.push(name.clone());
        name
    }

    fn shape<'a, L: CoqLevel>(
        &mut self,
        shape: &'a Shape<L>,
        terms: &mut Terms<'a>,
    ) -> Option<String> {
        let (prefix, [_, extended], mut text) = (L::PREFIX, L::ENVIRONMENT, String::new());
        for entry in shape.iter() {
            let value = match &entry.value {
                Value::Num(Wildcard::Any) => self.other("any"),
                Value::Num(Wildcard::Number) => {
                    self.numbers += 1;
                    format!("({prefix}Constant (KNum {}))", regions::cell(self.numbers - 1))
                }
                Value::Bool(truth) => format!("({prefix}Constant (KBool {truth}))"),
                Value::Closure(closure) => {
                    let kind = if closure.itself.is_some() { "ClosRec" } else { "Clos" };
                    let names = closure.itself.iter().chain([&closure.parameter]);
                    let mut parts = terms.all(&Vec::from_iter(names.filter_map(Name::written)))?;
                    parts.extend([
                        closure.body.to_coq(terms)?,
                        self.shape::<L>(&closure.env, terms)?,
                    ]);
                    format!("({prefix}{kind} {})", parts.join(" "))
                }
            };
            let mut parts = terms.all(&Vec::from_iter(entry.name.written()))?;
            parts.push(value);
            text += &format!("({extended} {} ", parts.join(" "));
        }
        Some(text + &self.other("outer") + &")".repeat(shape.len()))
    }
}
