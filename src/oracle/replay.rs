//! The command line that shows a failure again.

use super::counterexample::Counterexample;
use super::plan::{CASE_BUDGET, DEFAULT_TIMEOUT, Plan};
use super::target::Target;
use crate::base::{Construct, Scoping, joined};
use crate::languages::interface::{Domain, SharedCase};

/// The command that fails again: on the saved file, or else on the same generated cases.
pub(super) fn replay_command(
    plan: &Plan,
    counterexample: &Counterexample<SharedCase>,
) -> Option<String> {
    let mut words = vec!["juicio".to_owned(), "test".to_owned(), plan.language.name().to_owned()];
    let mut flag =
        |name: &str, value: &dyn ToString| words.extend([format!("--{name}"), value.to_string()]);
    match &plan.target {
        Target::Closure(..) => return None,
        Target::Laws(_) => flag("law", &counterexample.law),
        Target::Command(command) => {
            flag("against", &command.line);
            match &command.foreign {
                Some(foreign) => flag("profile", &foreign.name()),
                None => flag("role", &command.role),
            }
        }
    }
    if plan.timeout != DEFAULT_TIMEOUT {
        flag("timeout", &plan.timeout.as_secs_f64());
    }
    if plan.budget.fuel != CASE_BUDGET.fuel {
        flag("fuel", &plan.budget.fuel);
    }
    match (&counterexample.saved, counterexample.index) {
        (Some(file), _) => flag("replay", &file.display()),
        (None, Some(index)) => {
            flag("seed", &plan.seed);
            flag("cases", &(index + 1));
            // A neighbour comes of the earlier cases of its shard.
            let (offset, count) = plan.shard;
            if count > 1 && plan.target.translates() {
                flag("shard", &format!("{}/{count}", offset + 1));
            }
            words.extend(plan.narrowing.iter().cloned());
            words.extend(plan.keeps_going.then(|| "--keep-going".to_owned()));
            words.extend(plan.prover.map(|_| "--prove".to_owned()));
            words.extend(generator_flags(plan));
        }
        (None, None) => return None,
    }
    Some(shell_words::join(words))
}

/// The flags of `juicio test` that select a generator, for the laws or for a command.
fn generator_flags(plan: &Plan) -> Vec<String> {
    let (generator, for_laws) = (&plan.generator, matches!(plan.target, Target::Laws(_)));
    let has_extensions_anyway = for_laws || plan.target.foreign().is_some();
    let mut flags = Vec::new();
    if let Domain::Only(numbers) = generator.domain {
        flags.push(format!("--numbers={numbers}"));
    }
    flags.extend(
        (generator.extensions && !has_extensions_anyway).then(|| "--extensions".to_owned()),
    );
    flags.extend(generator.unconstrained.then(|| "--unconstrained".to_owned()));
    let allowed = Construct::ALL.into_iter().filter(|construct| generator.allows(*construct));
    flags.extend(generator.constructs.map(|_| format!("--with={}", joined(allowed, ","))));
    let scoping = generator.scoping.filter(|scoping| for_laws || *scoping != Scoping::Static);
    flags.extend(scoping.map(|scoping| format!("--scope={scoping}")));
    flags
}
