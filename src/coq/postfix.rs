//! Divergence of postfix code.
//!
//! The code of `d1 + d2` starts with that of `d1`, so a coinductive proof has no rule to apply before it
//! recurses on `d1`, and Coq's guard condition refuses it. A second judgment therefore lets the proof
//! *sleep*, dropping the end of the code, a bounded number of times before it must *perform* some. The
//! bound is the left height of the source.

use super::definitions::{judgment_groups, mutual};
use super::statements::{Diverging, fresh, proposition};
use super::theory::{Theory, applied, metavariables};
use crate::base::InputError;
use crate::rules::{Correctness, Kind, Phrase, RuleDeclaration};

struct Target<'a> {
    theory: &'a Theory<'a>,
    /// What the names of the new judgments and rules start with.
    prefix: &'a str,
    finite: usize,
    endless: usize,
    /// The judgments that are mutually coinductive with that one.
    group: Vec<usize>,
    append: usize,
    /// Which of its places is the code.
    place: usize,
    empty: usize,
}

pub(super) fn all(
    theory: &Theory<'_>,
    promise: &Correctness,
    diverging: Option<&Diverging>,
) -> Result<Vec<String>, InputError> {
    let Some((append, place)) = &promise.postfix else { return Ok(Vec::new()) };
    let diverging = diverging
        .ok_or_else(|| place.saying("both the source and the target need a `divergence`"))?;
    let target = Target::of(theory, promise, diverging, *append);
    let target = target.ok_or_else(|| {
        place.saying("the target must run a list of code, and give back its other places")
    })?;
    let program = translated(theory, diverging, &diverging.target.parts()[target.place]);
    let program = program.ok_or_else(|| {
        place.saying("no premise translates a place of the source to the target's code")
    })?;

    let (name, height) = (&promise.name, format!("{}_height", promise.name));
    let parameters = &theory.notation(target.endless).parameters;
    let whole = Phrase::Apply(
        target.endless,
        parameters.iter().cloned().map(Phrase::Metavariable).collect(),
    );
    let equivalence = format!(
        "(exists naps, {}) <-> {}",
        target.asleep("naps", &whole),
        theory.statement(&whole)
    );
    Ok(vec![
        mutual("CoInductive", target.group.iter().map(|judgment| target.judgment(*judgment))),
        proposition(
            &format!("{name}_asleep_equivalent"),
            &theory.implication(&theory.binders(parameters), [equivalence]),
        ),
        left_height(theory, &height, promise.premises[0].head(), program),
        proposition(
            &format!("{name}_diverging_asleep"),
            &diverging.implying(
                theory,
                target.asleep(&applied(&height, [theory.variable(program)]), &diverging.target),
            ),
        ),
    ])
}

/// The metavariable of the source's run that some premise relates to this code.
fn translated<'a>(theory: &Theory<'_>, diverging: &'a Diverging, code: &Phrase) -> Option<&'a str> {
    let translation =
        diverging.premises[1..].iter().find(|premise| premise.parts().last() == Some(code))?;
    let is_translated = |name: &&str| {
        metavariables([translation]).contains(name)
            && !theory.constructors(theory.sort_of(name)).is_empty()
    };
    metavariables(&diverging.premises[..1]).into_iter().rfind(is_translated)
}

/// One more than the height of the part that a construct evaluates first, and 0 if there is none.
fn left_height(theory: &Theory<'_>, name: &str, source: usize, program: &str) -> String {
    let sort = theory.sort_of(program);
    let place =
        theory.notation(source).sorts().iter().position(|other| *other == sort).unwrap_or(0);
    let first_part = |constructor: usize| {
        theory.rules(source).find_map(|rule| {
            let (Phrase::Apply(head, parts), premises) =
                (&rule.conclusion.parts()[place], theory.premises(rule))
            else {
                return None;
            };
            let first = premises
                .iter()
                .find(|premise| premise.head() == source)
                .filter(|_| *head == constructor)?;
            parts.iter().position(|part| *part == first.parts()[place])
        })
    };
    let arm = |constructor: usize| {
        let first = first_part(constructor);
        let parts = (0..theory.notation(constructor).parameters.len())
            .map(|part| if Some(part) == first { "first" } else { "_" }.to_owned());
        format!(
            "\n  | {} => {}",
            applied(&theory.name(constructor), parts),
            first.map_or("O".to_owned(), |_| format!("S ({name} first)"))
        )
    };
    let arms: String = theory.constructors(sort).into_iter().map(arm).collect();
    format!(
        "Fixpoint {name} {} : nat :=\n  match {} with{arms}\n  end.",
        theory.binders(&[program]),
        theory.variable(program)
    )
}

impl<'a> Target<'a> {
    fn of(
        theory: &'a Theory<'a>,
        promise: &'a Correctness,
        diverging: &Diverging,
        append: usize,
    ) -> Option<Target<'a>> {
        let (finite, endless) = (promise.conclusions.last()?.head(), diverging.target.head());
        let Kind::Function(code) = theory.notation(append).kind else { return None };
        let mut others = theory.notation(endless).sorts();
        let (count, place) = (others.len(), others.iter().position(|sort| *sort == code)?);
        others.remove(place);
        let empty = theory
            .constructors(code)
            .into_iter()
            .find(|constructor| theory.notation(*constructor).parameters.is_empty())?;
        let group = judgment_groups(theory).into_iter().find(|group| group.contains(&endless))?;
        (theory.notation(finite).sorts()[count..] == others).then_some(Target {
            theory,
            prefix: &promise.name,
            finite,
            endless,
            group,
            append,
            place,
            empty,
        })
    }

    /// A statement of the new judgment that goes with one of the group's.
    fn asleep(&self, naps: &str, statement: &Phrase) -> String {
        let name = format!("{}_{}", self.prefix, self.theory.notation(statement.head()).name);
        applied(
            &name,
            [naps.to_owned()]
                .into_iter()
                .chain(statement.parts().iter().map(|part| self.theory.term(part))),
        )
    }

    fn judgment(&self, judgment: usize) -> String {
        let theory = self.theory;
        let kept = theory.rules(judgment).filter(|rule| !self.is_performed(rule));
        let mut rules: String = kept
            .map(|rule| {
                self.rule(&theory.rule_name(rule), None, &rule.premises, ("naps", &rule.conclusion))
            })
            .collect();
        if judgment == self.endless {
            rules += &self.sleep_and_perform();
        }
        let sorts: String = theory
            .notation(judgment)
            .sorts()
            .iter()
            .map(|sort| theory.sort(*sort) + " -> ")
            .collect();
        format!("{}_{} : nat -> {sorts}Prop :={rules}", self.prefix, theory.notation(judgment).name)
    }

    /// Whether a rule only goes on with the rest of the code, as `perform` does.
    fn is_performed(&self, rule: &RuleDeclaration) -> bool {
        let goes_on = |premise: &Phrase| match &rule.conclusion.parts()[self.place] {
            Phrase::Apply(_, parts) => {
                premise.head() == self.endless && parts.last() == premise.parts().get(self.place)
            }
            Phrase::Metavariable(_) => false,
        };
        rule.judgment == self.endless && rule.premises.iter().any(goes_on)
    }

    /// Its coinductive premises may sleep `later` times.
    fn rule(
        &self,
        name: &str,
        side_condition: Option<String>,
        premises: &[Phrase],
        (naps, conclusion): (&str, &Phrase),
    ) -> String {
        let theory = self.theory;
        let counts = if naps == "naps" { "naps later" } else { "later" };
        let binders = format!(
            "({counts} : nat) {}",
            theory.binders(&metavariables([conclusion].into_iter().chain(premises)))
        );
        let premise = |premise: &Phrase| {
            if self.group.contains(&premise.head()) {
                self.asleep("later", premise)
            } else {
                theory.statement(premise)
            }
        };
        let statements = side_condition
            .into_iter()
            .chain(premises.iter().map(premise))
            .chain([self.asleep(naps, conclusion)]);
        format!(
            "\n  | {}_{name} : {}",
            self.prefix,
            theory.implication(binders.trim_end(), statements)
        )
    }

    fn sleep_and_perform(&self) -> String {
        let names = &self.theory.notation(self.endless).parameters;
        let [before, after] = [names.clone(), fresh(names, names)]
            .map(|names| names.into_iter().map(Phrase::Metavariable).collect::<Vec<_>>());
        let (front, mut joined) = (before[self.place].clone(), before.clone());
        joined[self.place] =
            Phrase::Apply(self.append, vec![front.clone(), after[self.place].clone()]);
        let results = after
            .iter()
            .enumerate()
            .filter(|(place, _)| *place != self.place)
            .map(|(_, result)| result.clone());
        let performed = Phrase::Apply(self.finite, before.iter().cloned().chain(results).collect());
        let [before, after, joined] =
            [before, after, joined].map(|parts| Phrase::Apply(self.endless, parts));
        let is_some_code =
            format!("{} <> {}", self.theory.term(&front), self.theory.name(self.empty));
        self.rule("sleep", None, &[before], ("S later", &joined))
            + &self.rule("perform", Some(is_some_code), &[performed, after], ("naps", &joined))
    }
}
