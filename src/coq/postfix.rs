//! Divergence of postfix code.
//!
//! The code of `d1 + d2` starts with that of `d1`, so a coinductive proof has no rule to apply before it
//! recurses on `d1`, and Coq's guard condition refuses it. A second judgment therefore lets the proof
//! *sleep*, dropping the end of the code, a bounded number of times before it must *perform* some. The
//! bound is the left height of the source.

use super::definitions::{arrows, judgment_groups, mutual};
use super::statements::{Diverging, fresh, proposition};
use super::theory::{Theory, applied, metavariables};
use crate::base::InputError;
use crate::rules::{Correctness, Kind, Phrase, RuleDeclaration};

struct Schema<'a> {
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

pub(super) fn all(theory: &Theory<'_>, theorem: &Correctness) -> Result<Vec<String>, InputError> {
    let Some((append, place)) = &theorem.postfix else { return Ok(Vec::new()) };
    let diverging = &Diverging::of(theory, theorem)
        .ok_or_else(|| place.saying("both the source and the target need a `divergence`"))?;
    let target = Schema::of(theory, theorem, diverging, *append);
    let target = target.ok_or_else(|| {
        place.saying("the target must run a list of code, and give back its other places")
    })?;
    let program = translated(theory, diverging, &diverging.target.parts()[target.place]);
    let program = program.ok_or_else(|| {
        place.saying("no premise translates a place of the source to the target's code")
    })?;

    let (name, height) = (&theorem.name, format!("{}_height", theorem.name));
    let start = target.asleep(&applied(&height, [theory.variable(program)]), &diverging.target);
    Ok(vec![
        mutual("CoInductive", target.group.iter().map(|judgment| target.judgment(*judgment))),
        proposition(&format!("{name}_asleep_equivalent"), &target.equivalence()),
        left_height(theory, &height, theorem.premises[0].head(), program),
        proposition(&format!("{name}_diverging_asleep"), &diverging.implying(theory, start)),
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
            let Phrase::Apply(head, parts) = &rule.conclusion.parts()[place] else { return None };
            let first =
                theory.premises(rule).into_iter().find(|premise| premise.head() == source)?;
            parts.iter().position(|part| *head == constructor && *part == first.parts()[place])
        })
    };
    let arm = |constructor: usize| {
        let first = first_part(constructor);
        let parts = (0..theory.notation(constructor).parameters.len())
            .map(|part| if Some(part) == first { "first" } else { "_" }.to_owned());
        let height = if first.is_some() { format!("S ({name} first)") } else { "O".to_owned() };
        format!("\n  | {} => {height}", applied(&theory.name(constructor), parts))
    };
    let arms: String = theory.constructors(sort).into_iter().map(arm).collect();
    let (binder, program) = (theory.binders(&[program]), theory.variable(program));
    format!("Fixpoint {name} {binder} : nat :=\n  match {program} with{arms}\n  end.")
}

impl<'a> Schema<'a> {
    fn of(
        theory: &'a Theory<'a>,
        theorem: &'a Correctness,
        diverging: &Diverging,
        append: usize,
    ) -> Option<Schema<'a>> {
        let (finite, endless) = (theorem.conclusions.last()?.head(), diverging.target.head());
        let Kind::Function(code) = theory.notation(append).kind else { return None };
        let mut others = theory.notation(endless).sorts();
        let (count, place) = (others.len(), others.iter().position(|sort| *sort == code)?);
        others.remove(place);
        let is_constant = |index: &usize| theory.notation(*index).parameters.is_empty();
        let empty = theory.constructors(code).into_iter().find(is_constant)?;
        let group = judgment_groups(theory).into_iter().find(|group| group.contains(&endless))?;
        let gives_back_the_others = theory.notation(finite).sorts()[count..] == others;
        let prefix = &theorem.name;
        let target = Schema { theory, prefix, finite, endless, group, append, place, empty };
        gives_back_the_others.then_some(target)
    }

    /// The name of the new judgment that goes with one of the group's.
    fn name(&self, judgment: usize) -> String {
        format!("{}_{}", self.prefix, self.theory.notation(judgment).name)
    }

    /// A statement of the group's, as one of the new judgment.
    fn asleep(&self, naps: &str, statement: &Phrase) -> String {
        let parts = statement.parts().iter().map(|part| self.theory.term(part));
        applied(&self.name(statement.head()), [naps.to_owned()].into_iter().chain(parts))
    }

    /// That code diverges just when it does so with some number of sleeps.
    fn equivalence(&self) -> String {
        let parameters = &self.theory.notation(self.endless).parameters;
        let places = parameters.iter().cloned().map(Phrase::Metavariable).collect();
        let diverges = Phrase::Apply(self.endless, places);
        let (asleep, awake) = (self.asleep("naps", &diverges), self.theory.statement(&diverges));
        let equivalence = format!("(exists naps, {asleep}) <-> {awake}");
        self.theory.implication(&self.theory.binders(parameters), [equivalence])
    }

    fn judgment(&self, judgment: usize) -> String {
        let theory = self.theory;
        let mut rules = String::new();
        for rule in theory.rules(judgment).filter(|rule| !self.is_performed(rule)) {
            let name = theory.rule_name(rule);
            rules += &self.rule(&name, None, &rule.premises, ("naps", &rule.conclusion));
        }
        if judgment == self.endless {
            rules += &self.sleep_and_perform();
        }
        let signature = arrows(theory, &theory.notation(judgment).sorts(), "Prop");
        format!("{} : nat -> {signature} :={rules}", self.name(judgment))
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
        let variables = metavariables([conclusion].into_iter().chain(premises));
        let binders = format!("({counts} : nat) {}", theory.binders(&variables));
        let premise = |premise: &Phrase| match self.group.contains(&premise.head()) {
            true => self.asleep("later", premise),
            false => theory.statement(premise),
        };
        let premises = side_condition.into_iter().chain(premises.iter().map(premise));
        let statements = premises.chain([self.asleep(naps, conclusion)]);
        let implication = theory.implication(binders.trim_end(), statements);
        format!("\n  | {}_{name} : {implication}", self.prefix)
    }

    fn sleep_and_perform(&self) -> String {
        let names = &self.theory.notation(self.endless).parameters;
        let [before, after] = [names.clone(), fresh(names, names)]
            .map(|names| names.into_iter().map(Phrase::Metavariable).collect::<Vec<_>>());
        let (front, mut joined) = (before[self.place].clone(), before.clone());
        joined[self.place] =
            Phrase::Apply(self.append, vec![front.clone(), after[self.place].clone()]);
        let mut results = after.clone();
        results.remove(self.place);
        let performed = Phrase::Apply(self.finite, [before.clone(), results].concat());
        let [before, after, joined] =
            [before, after, joined].map(|parts| Phrase::Apply(self.endless, parts));
        let is_some_code =
            format!("{} <> {}", self.theory.term(&front), self.theory.name(self.empty));
        self.rule("sleep", None, &[before], ("S later", &joined))
            + &self.rule("perform", Some(is_some_code), &[performed, after], ("naps", &joined))
    }
}
