//! What is to be proved: determinism, soundness, completeness and correctness, each as a named proposition.

use super::functions::{Function, Recursion, tuple};
use super::postfix;
use super::theory::{Theory, applied, metavariables};
use crate::base::{InputError, joined};
use crate::rules::{Correctness, Phrase};

pub(super) fn proposition(name: &str, body: &str) -> String {
    format!("Definition {name} : Prop :=\n  {body}.")
}

pub(super) fn all(
    theory: &Theory<'_>,
    functions: &[Function<'_>],
) -> Result<Vec<String>, InputError> {
    let mut all: Vec<_> =
        functions.iter().flat_map(|function| of_function(theory, function)).collect();
    for promise in &theory.book.directives.correctness {
        all.push(proposition(
            &format!("{}_terminating", promise.name),
            &terminating(theory, promise),
        ));
        let diverging = Diverging::of(theory, promise);
        all.extend(diverging.iter().map(|run| {
            proposition(
                &format!("{}_diverging", promise.name),
                &run.implying(theory, theory.statement(&run.target)),
            )
        }));
        all.extend(postfix::all(theory, promise, diverging.as_ref())?);
    }
    Ok(all)
}

/// The coinductive judgment that goes with an inductive one.
fn endless(theory: &Theory<'_>, judgment: usize) -> Option<usize> {
    theory
        .book
        .directives
        .divergences
        .iter()
        .find(|(_, finite)| *finite == judgment)
        .map(|(endless, _)| *endless)
}

fn of_function(theory: &Theory<'_>, function: &Function<'_>) -> Vec<String> {
    let (judgment, inputs) = (function.of.judgment, function.of.inputs);
    let (notation, is_fuelled) =
        (theory.notation(judgment), function.recursion == Recursion::Fuelled);
    let (name, parameters) = (&notation.name, &notation.parameters);
    let others = fresh(&parameters[inputs..], parameters);
    let variables =
        |names: &[String]| names.iter().map(|name| theory.variable(name)).collect::<Vec<_>>();
    let (given, results, other_results) =
        (variables(&parameters[..inputs]), variables(&parameters[inputs..]), variables(&others));
    let holds = |results: &[String]| applied(&theory.name(judgment), [&given, results].concat());
    let (call, binders) = (function.call(given.clone()), theory.binders(parameters));
    let gives = format!("{call} = {}", applied("Done", [tuple(results.clone(), ", ")]));
    let same = joined(
        results.iter().zip(&other_results).map(|(one, other)| format!("{one} = {other}")),
        " /\\ ",
    );
    let (any_fuel, some_fuel) =
        if is_fuelled { ("(fuel : nat) ", "exists fuel, ") } else { ("", "") };
    let mut all = vec![
        (
            "deterministic",
            theory.implication(
                &theory.binders(&[&parameters[..], &others].concat()),
                [holds(&results), holds(&other_results), same],
            ),
        ),
        (
            "run_sound",
            theory.implication(&format!("{any_fuel}{binders}"), [gives.clone(), holds(&results)]),
        ),
        (
            "run_complete",
            theory.implication(&binders, [holds(&results), format!("{some_fuel}{gives}")]),
        ),
    ];
    if let Some(endless) = endless(theory, judgment)
        .filter(|endless| is_fuelled && theory.notation(*endless).parameters.len() == inputs)
    {
        let (diverges, times_out) =
            (applied(&theory.name(endless), given), format!("(forall fuel, {call} = Timeout)"));
        let binders = theory.binders(&parameters[..inputs]);
        all.push((
            "run_sound_diverging",
            theory.implication(&binders, [times_out.clone(), diverges.clone()]),
        ));
        all.push(("run_complete_diverging", theory.implication(&binders, [diverges, times_out])));
    }
    all.into_iter()
        .map(|(property, body)| proposition(&format!("{name}_{property}"), &body))
        .collect()
}

/// For each name, another metavariable of its sort. None is `taken`, and no two are the same.
pub(super) fn fresh(names: &[String], taken: &[String]) -> Vec<String> {
    names.iter().fold(Vec::new(), |mut chosen, name| {
        let root = name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '\'');
        let is_free =
            |candidate: &String| !taken.contains(candidate) && !chosen.contains(candidate);
        chosen.extend((1..).map(|number| format!("{root}{number}")).find(is_free));
        chosen
    })
}

/// How many places of a judgment are its inputs, if that has been said.
fn inputs(theory: &Theory<'_>, judgment: usize) -> Option<usize> {
    let declared = theory
        .book
        .directives
        .deterministic
        .iter()
        .find(|of| of.judgment == judgment)
        .map(|of| of.inputs);
    declared.or_else(|| Some(theory.notation(endless(theory, judgment)?).parameters.len()))
}

/// It holds for all values of what the premises and the start of the target's run mention, and for some of the rest.
fn terminating(
    theory: &Theory<'_>,
    Correctness { premises, conclusions, .. }: &Correctness,
) -> String {
    let target = &conclusions[conclusions.len() - 1];
    let start = &target.parts()[..inputs(theory, target.head()).unwrap_or(0)];
    let universal = metavariables(premises.iter().chain(start));
    let existential: Vec<_> =
        metavariables(conclusions).into_iter().filter(|name| !universal.contains(name)).collect();
    let quantifier = if existential.is_empty() {
        String::new()
    } else {
        format!("exists {}, ", theory.binders(&existential))
    };
    let conclusion = quantifier
        + &joined(conclusions.iter().map(|statement| theory.statement(statement)), " /\\ ");
    theory.implication(
        &theory.binders(&universal),
        premises.iter().map(|premise| theory.statement(premise)).chain([conclusion]),
    )
}

/// The same promise for a run that diverges: both runs lose their results, and what spoke of those goes.
pub(super) struct Diverging {
    /// The first is the source's run.
    pub(super) premises: Vec<Phrase>,
    pub(super) target: Phrase,
}

impl Diverging {
    fn of(
        theory: &Theory<'_>,
        Correctness { premises, conclusions, .. }: &Correctness,
    ) -> Option<Diverging> {
        let for_ever = |run: &Phrase| {
            let endless = endless(theory, run.head())?;
            Some(Phrase::Apply(
                endless,
                run.parts()[..theory.notation(endless).parameters.len()].to_vec(),
            ))
        };
        let (source, target) = (for_ever(&premises[0])?, for_ever(conclusions.last()?)?);
        let started = metavariables([&source]);
        let results: Vec<_> = metavariables(&premises[..1])
            .into_iter()
            .filter(|name| !started.contains(name))
            .collect();
        let others = premises[1..]
            .iter()
            .filter(|premise| metavariables([*premise]).iter().all(|name| !results.contains(name)));
        Some(Diverging {
            premises: [source.clone()].into_iter().chain(others.cloned()).collect(),
            target,
        })
    }

    pub(super) fn implying(&self, theory: &Theory<'_>, conclusion: String) -> String {
        let binders = theory.binders(&metavariables(self.premises.iter().chain([&self.target])));
        theory.implication(
            &binders,
            self.premises.iter().map(|premise| theory.statement(premise)).chain([conclusion]),
        )
    }
}
