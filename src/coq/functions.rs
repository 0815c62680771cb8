//! A deterministic judgment as a function, which tries its rules in turn.
//!
//! One that recurses on a part of an argument, as a compiler does, is plain. Any other takes fuel,
//! which bounds the depth of its recursion.

use super::definitions::mutual;
use super::theory::{Theory, applied, components, metavariables};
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

pub(super) struct Function<'a> {
    pub(super) name: String,
    pub(super) of: &'a Deterministic,
    pub(super) recursion: Recursion,
    /// The functions of one group are mutually recursive.
    group: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Recursion {
    None,
    /// On the argument at this position.
    Structural(usize),
    Fuelled,
}

impl Function<'_> {
    pub(super) fn call(&self, arguments: impl IntoIterator<Item = String>) -> String {
        applied(
            &self.name,
            (self.recursion == Recursion::Fuelled)
                .then(|| "fuel".to_owned())
                .into_iter()
                .chain(arguments),
        )
    }
}

/// Each after those that it calls.
pub(super) fn all<'a>(theory: &Theory<'a>) -> Result<Vec<Function<'a>>, InputError> {
    let declared = &theory.book.directives.deterministic;
    let mut functions: Vec<Function<'a>> = Vec::new();
    let judgments: Vec<_> = declared.iter().map(|of| of.judgment).collect();
    for (group, members) in
        components(&judgments, |judgment| theory.needs(judgment)).into_iter().enumerate()
    {
        for of in
            members.iter().filter_map(|member| declared.iter().find(|of| of.judgment == *member))
        {
            let needs = theory.needs(of.judgment);
            if let Some(other) = needs.iter().find(|needed| !judgments.contains(needed)) {
                return Err(of.place.saying(format!(
                    "this rests on {}, which is not declared deterministic",
                    quoted(&theory.notation(*other).name)
                )));
            }
            let calls_fuelled = functions.iter().any(|callee| {
                callee.recursion == Recursion::Fuelled && needs.contains(&callee.of.judgment)
            });
            let recursion = match needs.contains(&of.judgment) {
                _ if members.len() > 1 || calls_fuelled => Recursion::Fuelled,
                true => (0..of.inputs)
                    .find(|place| shrinks(theory, of.judgment, *place))
                    .map_or(Recursion::Fuelled, Recursion::Structural),
                false => Recursion::None,
            };
            functions.push(Function {
                name: format!("{}_run", theory.notation(of.judgment).name),
                of,
                recursion,
                group,
            });
        }
    }
    Ok(functions)
}

/// Whether every recursive premise has, at this place, a proper part of what the conclusion has.
fn shrinks(theory: &Theory<'_>, judgment: usize, place: usize) -> bool {
    theory.rules(judgment).all(|rule| {
        let whole = &rule.conclusion.parts()[place];
        let is_part = |term: &Phrase| matches!(term, Phrase::Metavariable(name) if term != whole && metavariables([whole]).contains(&&**name));
        theory.premises(rule).iter().filter(|premise| premise.head() == judgment).all(|premise| is_part(&premise.parts()[place]))
    })
}

pub(super) fn tuple(parts: impl IntoIterator<Item = String>, separator: &str) -> String {
    match &Vec::from_iter(parts)[..] {
        [only] => only.clone(),
        parts => format!("({})", parts.join(separator)),
    }
}

pub(super) fn text(
    theory: &Theory<'_>,
    functions: &[Function<'_>],
) -> Result<Vec<String>, InputError> {
    let group = |group: &[Function<'_>]| {
        let bodies = group
            .iter()
            .map(|function| body(theory, functions, function))
            .collect::<Result<Vec<_>, _>>()?;
        Ok(mutual(
            if group[0].recursion == Recursion::None { "Definition" } else { "Fixpoint" },
            bodies,
        ))
    };
    let combinators = (!functions.is_empty()).then(|| Ok(COMBINATORS.to_owned()));
    combinators
        .into_iter()
        .chain(functions.chunk_by(|one, other| one.group == other.group).map(group))
        .collect()
}

fn body(
    theory: &Theory<'_>,
    functions: &[Function<'_>],
    function: &Function<'_>,
) -> Result<String, InputError> {
    let Deterministic { judgment, inputs, place } = function.of;
    let notation = theory.notation(*judgment);
    let parameters = &notation.parameters[..*inputs];
    let (mut attempts, mut closers) = (String::new(), String::new());
    for rule in theory.rules(*judgment) {
        let attempt = Attempt {
            theory,
            functions,
            known: Vec::new(),
            lines: Vec::new(),
            closers: Vec::new(),
        }
        .of(rule, parameters);
        let attempt = attempt
            .map_err(|why| place.saying(format!("the rule {} {why}", quoted(&rule.name))))?;
        attempts += &format!("  (* {} *)\n  or_else (\n    {attempt}) (fun _ =>\n", rule.name);
        closers.push(')');
    }
    let (binders, rules) = (theory.binders(parameters), format!("{attempts}  Stuck{closers}"));
    let result = applied(
        "result",
        [tuple(notation.sorts()[*inputs..].iter().map(|sort| theory.sort(*sort)), " * ")],
    );
    Ok(match function.recursion {
        Recursion::None => format!("{} {binders} : {result} :=\n{rules}", function.name),
        Recursion::Structural(place) => format!(
            "{} {binders} {{struct {}}} : {result} :=\n{rules}",
            function.name,
            theory.variable(&parameters[place])
        ),
        Recursion::Fuelled => format!(
            "{} (fuel : nat) {binders} {{struct fuel}} : {result} :=\n  match fuel with O => Timeout | S fuel =>\n{rules}\n  end",
            function.name
        ),
    })
}

/// One rule as code: match the inputs, and then each premise's results in turn. An error says why it cannot be.
struct Attempt<'a> {
    theory: &'a Theory<'a>,
    functions: &'a [Function<'a>],
    /// The metavariables that have values so far.
    known: Vec<String>,
    lines: Vec<String>,
    closers: Vec<String>,
}

impl Attempt<'_> {
    fn of(mut self, rule: &RuleDeclaration, parameters: &[String]) -> Result<String, String> {
        let theory = self.theory;
        let (inputs, results) = rule.conclusion.parts().split_at(parameters.len());
        self.matching(
            &tuple(parameters.iter().map(|name| theory.variable(name)), ", "),
            inputs,
            None,
        )?;
        for premise in theory.premises(rule) {
            match self.functions.iter().find(|function| function.of.judgment == premise.head()) {
                Some(function) => {
                    let (inputs, results) = premise.parts().split_at(function.of.inputs);
                    let call = function.call(self.values(inputs)?);
                    self.open(format!("bind ({call}) (fun answer =>"), ")");
                    self.matching("answer", results, None)?;
                }
                None => {
                    let (test, result) = theory.test(&premise);
                    self.values(
                        &premise.parts()[..premise.parts().len() - usize::from(result.is_some())],
                    )?;
                    match result {
                        Some(result) => {
                            self.matching(&test, std::slice::from_ref(result), Some("Some"))?
                        }
                        None => self.open(format!("if {test} then"), " else Stuck"),
                    }
                }
            }
        }
        let done = applied("Done", [tuple(self.values(results)?, ", ")]);
        Ok(joined(self.lines.iter().chain([&done]), "\n    ")
            + &joined(self.closers.iter().rev(), ""))
    }

    fn open(&mut self, line: String, closer: &str) {
        self.lines.push(line);
        self.closers.push(closer.to_owned());
    }

    fn values(&self, terms: &[Phrase]) -> Result<Vec<String>, String> {
        match metavariables(terms)
            .into_iter()
            .find(|name| !self.known.iter().any(|known| known == name))
        {
            Some(unknown) => {
                Err(format!("uses {} before anything gives it a value", quoted(unknown)))
            }
            None => Ok(terms.iter().map(|term| self.theory.term(term)).collect()),
        }
    }

    /// Goes on only if `subject` has the form of `terms`, inside the `wrapper` constructor if there is one.
    fn matching(
        &mut self,
        subject: &str,
        terms: &[Phrase],
        wrapper: Option<&str>,
    ) -> Result<(), String> {
        let mut tests = Vec::new();
        let patterns = terms
            .iter()
            .map(|term| self.pattern(term, &mut tests))
            .collect::<Result<Vec<_>, _>>()?;
        let pattern = wrapper
            .into_iter()
            .fold(tuple(patterns, ", "), |pattern, wrapper| applied(wrapper, [pattern]));
        let may_fail = wrapper.is_some() || terms.iter().any(|term| self.may_fail(term));
        // Coq sees that a part is smaller only if the match is on the argument itself, and not on a pair.
        let (subject, pattern, subjects) =
            match subject.strip_prefix('(').and_then(|inside| inside.strip_suffix(')')) {
                Some(subjects) => (subjects, &pattern[1..pattern.len() - 1], terms.len()),
                None => (subject, &*pattern, 1),
            };
        let otherwise = if may_fail {
            format!(" | {} => Stuck", vec!["_"; subjects].join(", "))
        } else {
            String::new()
        };
        self.open(format!("match {subject} with {pattern} =>"), &format!("{otherwise} end"));
        tests.into_iter().for_each(|test| self.open(format!("if {test} then"), " else Stuck"));
        Ok(())
    }

    fn may_fail(&self, term: &Phrase) -> bool {
        let Phrase::Apply(index, parts) = term else { return false };
        let has_rivals = matches!(self.theory.notation(*index).kind, Kind::Constructor(sort) if self.theory.constructors(sort).len() > 1);
        has_rivals || parts.iter().any(|part| self.may_fail(part))
    }

    /// A metavariable that already has a value becomes a new one, and a test that the two are equal.
    fn pattern(&mut self, term: &Phrase, tests: &mut Vec<String>) -> Result<String, String> {
        let theory = self.theory;
        match term {
            Phrase::Metavariable(name) if self.known.contains(name) => {
                let sort = &theory.book.sorts[theory.sort_of(name)].name;
                let missing = || {
                    format!(
                        "compares two values of {0}, which needs `coq {sort} equals: …`",
                        quoted(name)
                    )
                };
                let again = format!("{}_{}", theory.variable(name), tests.len() + self.lines.len());
                tests.push(applied(
                    theory.book.directives.equalities.get(sort).ok_or_else(missing)?,
                    [theory.variable(name), again.clone()],
                ));
                Ok(again)
            }
            Phrase::Metavariable(name) => {
                self.known.push(name.clone());
                Ok(theory.variable(name))
            }
            Phrase::Apply(index, parts)
                if matches!(theory.notation(*index).kind, Kind::Constructor(_)) =>
            {
                Ok(applied(
                    &theory.name(*index),
                    parts
                        .iter()
                        .map(|part| self.pattern(part, tests))
                        .collect::<Result<Vec<_>, _>>()?,
                ))
            }
            Phrase::Apply(index, _) => Err(format!(
                "would have to run the function {} backwards",
                quoted(&theory.notation(*index).name)
            )),
        }
    }
}
