//! What is to be proved: determinism, soundness, completeness and correctness, each as a named proposition.

use super::functions::{Function, Recursion};
use super::theory::{Theory, applied, metavariables, tuple};
use crate::base::joined;
use crate::rules::{Correctness, Notation, Phrase};

pub(super) fn proposition(name: &str, body: &str) -> String {
    format!("Definition {name} : Prop :=\n  {body}.")
}

/// What a translation must do for a run that terminates and, if it can be stated, one that diverges.
pub(super) fn of_translation(theory: &Theory<'_>, theorem: &Correctness) -> Vec<String> {
    let name = &theorem.name;
    let mut all = vec![proposition(&format!("{name}_terminating"), &terminating(theory, theorem))];
    if let Some(run) = Diverging::of(theory, theorem) {
        let body = run.implying(theory, theory.statement(&run.target));
        all.push(proposition(&format!("{name}_diverging"), &body));
    }
    all
}

/// The coinductive judgment that goes with an inductive one.
fn divergence_of(theory: &Theory<'_>, judgment: usize) -> Option<usize> {
    let mut divergences = theory.book.directives.divergences.iter();
    divergences.find(|(_, finite)| *finite == judgment).map(|(endless, _)| *endless)
}

/// That the judgment is deterministic, and that the function is sound and complete for it.
pub(super) fn of_function(theory: &Theory<'_>, function: &Function<'_>) -> Vec<String> {
    let (judgment, inputs) = (function.of.judgment, function.of.inputs);
    let Notation { name, parameters, .. } = theory.notation(judgment);
    let others = fresh(&parameters[inputs..], parameters);
    let variables = |names: &[String]| Vec::from_iter(names.iter().map(|x| theory.variable(x)));
    let given = variables(&parameters[..inputs]);
    let (results, other_results) = (variables(&parameters[inputs..]), variables(&others));

    let holds = |results: &[String]| applied(&theory.name(judgment), [&given, results].concat());
    let call = function.call(given.clone());
    let gives = format!("{call} = {}", applied("Done", [tuple(results.clone(), ", ")]));
    let equations = results.iter().zip(&other_results).map(|(a, b)| format!("{a} = {b}"));
    let same = joined(equations, " /\\ ");
    let is_fuelled = function.recursion == Recursion::Fuelled;
    let (any_fuel, some_fuel) =
        if is_fuelled { ("(fuel : nat) ", "exists fuel, ") } else { ("", "") };

    let mut all = Vec::new();
    let mut state = |property: &str, binders: &str, statements: &[String]| {
        let body = theory.implication(binders, statements.to_vec());
        all.push(proposition(&format!("{name}_{property}"), &body));
    };
    let binders = theory.binders(parameters);
    let both_results = theory.binders(&[&parameters[..], &others].concat());
    state("deterministic", &both_results, &[holds(&results), holds(&other_results), same]);
    state("run_sound", &format!("{any_fuel}{binders}"), &[gives.clone(), holds(&results)]);
    state("run_complete", &binders, &[holds(&results), format!("{some_fuel}{gives}")]);
    if let Some(endless) = divergence_of(theory, judgment)
        && is_fuelled
        && theory.notation(endless).parameters.len() == inputs
    {
        let diverges = applied(&theory.name(endless), given);
        let times_out = format!("(forall fuel, {call} = Timeout)");
        let binders = theory.binders(&parameters[..inputs]);
        state("run_sound_diverging", &binders, &[times_out.clone(), diverges.clone()]);
        state("run_complete_diverging", &binders, &[diverges, times_out]);
    }
    all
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
    match theory.book.directives.deterministic.iter().find(|of| of.judgment == judgment) {
        Some(declared) => Some(declared.inputs),
        None => Some(theory.notation(divergence_of(theory, judgment)?).parameters.len()),
    }
}

/// It holds for all values of what the premises and the start of the target's run mention, and for some of the rest.
fn terminating(theory: &Theory<'_>, theorem: &Correctness) -> String {
    let Correctness { premises, conclusions, .. } = theorem;
    let target = &conclusions[conclusions.len() - 1];
    let start = &target.parts()[..inputs(theory, target.head()).unwrap_or(0)];
    let universal = metavariables(premises.iter().chain(start));
    let existential: Vec<_> =
        metavariables(conclusions).into_iter().filter(|name| !universal.contains(name)).collect();
    let quantifier = match existential.is_empty() {
        true => String::new(),
        false => format!("exists {}, ", theory.binders(&existential)),
    };
    let statement = |phrase| theory.statement(phrase);
    let conclusion = quantifier + &joined(conclusions.iter().map(statement), " /\\ ");
    let statements = premises.iter().map(statement).chain([conclusion]);
    theory.implication(&theory.binders(&universal), statements)
}

/// The same theorem for a run that diverges: both runs lose their results, and what spoke of those goes.
pub(super) struct Diverging {
    /// The first is the source's run.
    pub(super) premises: Vec<Phrase>,
    pub(super) target: Phrase,
}

impl Diverging {
    pub(super) fn of(theory: &Theory<'_>, theorem: &Correctness) -> Option<Diverging> {
        let Correctness { premises, conclusions, .. } = theorem;
        let for_ever = |run: &Phrase| {
            let endless = divergence_of(theory, run.head())?;
            let inputs = theory.notation(endless).parameters.len();
            Some(Phrase::Apply(endless, run.parts()[..inputs].to_vec()))
        };
        let (source, target) = (for_ever(&premises[0])?, for_ever(conclusions.last()?)?);
        let started = metavariables([&source]);
        let mut results = metavariables(&premises[..1]);
        results.retain(|name| !started.contains(name));
        let mentions_a_result =
            |premise: &Phrase| metavariables([premise]).iter().any(|name| results.contains(name));
        let others = premises[1..].iter().filter(|premise| !mentions_a_result(premise));
        let premises = [&source].into_iter().chain(others).cloned().collect();
        Some(Diverging { premises, target })
    }

    pub(super) fn implying(&self, theory: &Theory<'_>, conclusion: String) -> String {
        let binders = theory.binders(&metavariables(self.premises.iter().chain([&self.target])));
        let premises = self.premises.iter().map(|premise| theory.statement(premise));
        theory.implication(&binders, premises.chain([conclusion]))
    }
}
