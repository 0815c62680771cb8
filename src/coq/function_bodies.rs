//! The Coq code of the functions for deterministic judgments. Each tries its judgment's rules in turn, and a rule matches the
//! inputs and then the results of each premise.

use super::definitions::mutual;
use super::functions::{Function, Recursion};
use super::theory::{Theory, applied, metavariables, tuple};
use crate::base::{InputError, joined, quoted};
use crate::rules::{Deterministic, Kind, Phrase, RuleDeclaration};

const COMBINATORS: &str =
    "Inductive result (A : Type) : Type := Done (answer : A) | Stuck | Timeout.
Global Arguments Done {A}.
Global Arguments Stuck {A}.
Global Arguments Timeout {A}.

Definition bind {A B} (first : result A) (rest : A -> result B) : result B :=
  match first with Done answer => rest answer | Stuck => Stuck | Timeout => Timeout end.

Definition or_else {A} (first : result A) (rest : unit -> result A) : result A :=
  match first with Stuck => rest tt | settled => settled end.";

pub(super) fn all(
    theory: &Theory<'_>,
    functions: &[Function<'_>],
) -> Result<Vec<String>, InputError> {
    let mut paragraphs = Vec::from_iter((!functions.is_empty()).then(|| COMBINATORS.to_owned()));
    for group in functions.chunk_by(|one, other| one.group == other.group) {
        let keyword = if group[0].recursion == Recursion::None { "Definition" } else { "Fixpoint" };
        let bodies = group.iter().map(|function| body(theory, functions, function));
        paragraphs.push(mutual(keyword, bodies.collect::<Result<Vec<_>, _>>()?));
    }
    Ok(paragraphs)
}

fn body(
    theory: &Theory<'_>,
    functions: &[Function<'_>],
    function: &Function<'_>,
) -> Result<String, InputError> {
    let Deterministic { judgment, inputs, place } = function.of;
    let notation = theory.notation(*judgment);
    let parameters = &notation.parameters[..*inputs];
    let mut attempts = String::new();
    for rule in theory.rules(*judgment) {
        let attempt = attempt(theory, functions, rule, parameters)
            .map_err(|why| place.saying(format!("the rule {} {why}", quoted(&rule.name))))?;
        attempts += &format!("  (* {} *)\n  or_else (\n    {attempt}) (fun _ =>\n", rule.name);
    }
    let rules = attempts + "  Stuck" + &")".repeat(theory.rules(*judgment).count());
    let results = notation.sorts().into_iter().skip(*inputs).map(|sort| theory.sort(sort));
    let result = applied("result", [tuple(results, " * ")]);
    let (name, binders) = (&function.name, theory.binders(parameters));
    Ok(match function.recursion {
        Recursion::None => format!("{name} {binders} : {result} :=\n{rules}"),
        Recursion::Structural(place) => {
            let shrinking = theory.variable(&parameters[place]);
            format!("{name} {binders} {{struct {shrinking}}} : {result} :=\n{rules}")
        }
        Recursion::Fuelled => format!(
            "{name} (fuel : nat) {binders} {{struct fuel}} : {result} :=\n  \
             match fuel with O => Timeout | S fuel =>\n{rules}\n  end"
        ),
    })
}

/// The code that tries `rule` on `parameters`, or why there can be none.
fn attempt(
    theory: &Theory<'_>,
    functions: &[Function<'_>],
    rule: &RuleDeclaration,
    parameters: &[String],
) -> Result<String, String> {
    let mut code = Attempt { theory, known: Vec::new(), lines: Vec::new(), closers: Vec::new() };
    let (inputs, results) = rule.conclusion.parts().split_at(parameters.len());
    let arguments = tuple(parameters.iter().map(|name| theory.variable(name)), ", ");
    code.matching(&arguments, inputs, None)?;
    for premise in theory.premises(rule) {
        match functions.iter().find(|function| function.of.judgment == premise.head()) {
            Some(function) => code.call(function, &premise)?,
            None => code.require(&premise)?,
        }
    }
    let done = applied("Done", [tuple(code.values(results)?, ", ")]);
    Ok(joined(code.lines.iter().chain([&done]), "\n    ") + &joined(code.closers.iter().rev(), ""))
}

struct Attempt<'a> {
    theory: &'a Theory<'a>,
    /// The metavariables that have values so far.
    known: Vec<String>,
    lines: Vec<String>,
    closers: Vec<String>,
}

impl Attempt<'_> {
    /// Goes on only if `function` gives the results of `premise`.
    fn call(&mut self, function: &Function<'_>, premise: &Phrase) -> Result<(), String> {
        let (inputs, results) = premise.parts().split_at(function.of.inputs);
        let call = function.call(self.values(inputs)?);
        self.open(format!("bind ({call}) (fun answer =>"), ")");
        self.matching("answer", results, None)
    }

    /// Goes on only if a side condition holds.
    fn require(&mut self, condition: &Phrase) -> Result<(), String> {
        let (test, result) = self.theory.test(condition);
        let inputs = condition.parts().len() - usize::from(result.is_some());
        self.require_known(&condition.parts()[..inputs])?;
        match result {
            Some(result) => self.matching(&test, std::slice::from_ref(result), Some("Some"))?,
            None => self.guard(&test),
        }
        Ok(())
    }

    fn guard(&mut self, test: &str) {
        self.open(format!("if {test} then"), " else Stuck");
    }

    fn open(&mut self, line: String, closer: &str) {
        self.lines.push(line);
        self.closers.push(closer.to_owned());
    }

    fn require_known(&self, terms: &[Phrase]) -> Result<(), String> {
        let is_known = |name: &str| self.known.iter().any(|known| known == name);
        match metavariables(terms).into_iter().find(|name| !is_known(name)) {
            Some(name) => Err(format!("uses {} before anything gives it a value", quoted(name))),
            None => Ok(()),
        }
    }

    fn values(&self, terms: &[Phrase]) -> Result<Vec<String>, String> {
        self.require_known(terms)?;
        Ok(terms.iter().map(|term| self.theory.term(term)).collect())
    }

    /// Goes on only if `subject` has the form of `terms`, inside the `wrapper` constructor if there is one.
    fn matching(
        &mut self,
        subject: &str,
        terms: &[Phrase],
        wrapper: Option<&str>,
    ) -> Result<(), String> {
        let mut tests = Vec::new();
        let patterns = terms.iter().map(|term| self.pattern(term, &mut tests));
        let mut pattern = tuple(patterns.collect::<Result<Vec<_>, _>>()?, ", ");
        if let Some(wrapper) = wrapper {
            pattern = applied(wrapper, [pattern]);
        }
        // Coq sees that a part is smaller only if the match is on the argument itself, and not on a pair.
        let unpaired = subject.strip_prefix('(').and_then(|inside| inside.strip_suffix(')'));
        let (subject, pattern, subjects) = match unpaired {
            Some(subjects) => (subjects, &pattern[1..pattern.len() - 1], terms.len()),
            None => (subject, &*pattern, 1),
        };
        let closer = match wrapper.is_some() || terms.iter().any(|term| self.may_fail(term)) {
            true => format!(" | {} => Stuck end", vec!["_"; subjects].join(", ")),
            false => " end".to_owned(),
        };
        self.open(format!("match {subject} with {pattern} =>"), &closer);
        tests.iter().for_each(|test| self.guard(test));
        Ok(())
    }

    fn may_fail(&self, term: &Phrase) -> bool {
        let Phrase::Apply(index, parts) = term else { return false };
        let has_rivals = match self.theory.notation(*index).kind {
            Kind::Constructor(sort) => self.theory.constructors(sort).len() > 1,
            _ => false,
        };
        has_rivals || parts.iter().any(|part| self.may_fail(part))
    }

    fn pattern(&mut self, term: &Phrase, tests: &mut Vec<String>) -> Result<String, String> {
        let theory = self.theory;
        match term {
            Phrase::Metavariable(name) if self.known.contains(name) => self.repeated(name, tests),
            Phrase::Metavariable(name) => {
                self.known.push(name.clone());
                Ok(theory.variable(name))
            }
            Phrase::Apply(index, parts) => {
                let notation = theory.notation(*index);
                let Kind::Constructor(_) = notation.kind else {
                    let function = quoted(&notation.name);
                    return Err(format!("would have to run the function {function} backwards"));
                };
                let parts = parts.iter().map(|part| self.pattern(part, tests));
                Ok(applied(&theory.name(*index), parts.collect::<Result<Vec<_>, _>>()?))
            }
        }
    }

    /// A metavariable that already has a value becomes a new one, and a test that the two are equal.
    fn repeated(&self, name: &str, tests: &mut Vec<String>) -> Result<String, String> {
        let book = self.theory.book;
        let sort = &book.sorts[self.theory.sort_of(name)].name;
        let Some(equals) = book.directives.equalities.get(sort) else {
            let name = quoted(name);
            return Err(format!(
                "compares two values of {name}, which needs `coq {sort} equals: …`"
            ));
        };
        let first = self.theory.variable(name);
        let again = format!("{first}_{}", tests.len() + self.lines.len());
        tests.push(applied(equals, [first, again.clone()]));
        Ok(again)
    }
}
