//! A rule book as Coq sees it: what is kept, what each thing is called, and how a phrase is written.

use crate::base::joined;
use crate::rules::{Kind, Notation, Phrase, RuleBook, RuleDeclaration};

/// Coq's keywords, and the names that the output relies on. One that a rule file uses gets a `_`.
const RESERVED: &str = "_ as at by cofix else end exists exists2 fix for forall fun if in let match mod return then using \
    where with Axiom CoFixpoint Definition Fixpoint Hypothesis Parameter Prop SProp Set Theorem Type Variable \
    I O S None Some True False true false tt nil cons pair left right nat bool option unit eq and or not \
    Rules fuel result Done Stuck Timeout bind or_else";

pub(super) struct Theory<'a> {
    pub(super) book: &'a RuleBook,
    omitted_sorts: Vec<usize>,
}

/// Whether some Coq has this word, and not as a part of a qualified name.
pub(super) fn mentions(code: &str, name: &str) -> bool {
    code.split(|c: char| !c.is_alphanumeric() && !"_'.".contains(c)).any(|word| word == name)
}

fn atom(code: &str) -> String {
    if code.contains(char::is_whitespace) { format!("({code})") } else { code.to_owned() }
}

pub(super) fn applied(head: &str, arguments: impl IntoIterator<Item = String>) -> String {
    arguments.into_iter().fold(head.to_owned(), |code, argument| code + " " + &atom(&argument))
}

pub(super) fn tuple(parts: impl IntoIterator<Item = String>, separator: &str) -> String {
    match &Vec::from_iter(parts)[..] {
        [only] => only.clone(),
        parts => format!("({})", parts.join(separator)),
    }
}

/// The metavariables of some phrases, in order of first mention.
pub(super) fn metavariables<'p>(phrases: impl IntoIterator<Item = &'p Phrase>) -> Vec<&'p str> {
    fn add<'p>(phrase: &'p Phrase, found: &mut Vec<&'p str>) {
        match phrase {
            Phrase::Metavariable(name) if found.contains(&name.as_str()) => {}
            Phrase::Metavariable(name) => found.push(name),
            Phrase::Apply(_, parts) => parts.iter().for_each(|part| add(part, found)),
        }
    }
    let mut found = Vec::new();
    phrases.into_iter().for_each(|phrase| add(phrase, &mut found));
    found
}

impl<'a> Theory<'a> {
    pub(super) fn of(book: &'a RuleBook) -> Theory<'a> {
        let is_omitted = |sort: &usize| book.directives.omits.contains(&book.sorts[*sort].name);
        Theory { book, omitted_sorts: (0..book.sorts.len()).filter(is_omitted).collect() }
    }

    pub(super) fn notation(&self, index: usize) -> &'a Notation {
        &self.book.notations[index]
    }

    fn keeps(&self, notation: &Notation) -> bool {
        let mut sorts = notation.sorts();
        if let Kind::Constructor(result) | Kind::Function(result) = notation.kind {
            sorts.push(result);
        }
        !self.book.directives.omits.contains(&notation.name)
            && !sorts.iter().any(|sort| self.omitted_sorts.contains(sort))
    }

    fn keeps_phrase(&self, phrase: &Phrase) -> bool {
        match phrase {
            Phrase::Metavariable(name) => !self.omitted_sorts.contains(&self.sort_of(name)),
            Phrase::Apply(index, parts) => {
                self.keeps(self.notation(*index))
                    && parts.iter().all(|part| self.keeps_phrase(part))
            }
        }
    }

    pub(super) fn sorts(&self) -> Vec<usize> {
        (0..self.book.sorts.len()).filter(|sort| !self.omitted_sorts.contains(sort)).collect()
    }

    pub(super) fn notations(&self, wanted: impl Fn(Kind) -> bool) -> Vec<usize> {
        (0..self.book.notations.len())
            .filter(|index| wanted(self.notation(*index).kind) && self.keeps(self.notation(*index)))
            .collect()
    }

    pub(super) fn constructors(&self, sort: usize) -> Vec<usize> {
        self.notations(|kind| kind == Kind::Constructor(sort))
    }

    pub(super) fn inductive_sorts(&self) -> impl Iterator<Item = usize> {
        self.sorts().into_iter().filter(|sort| {
            self.meaning(&self.book.sorts[*sort].name).is_none()
                && !self.constructors(*sort).is_empty()
        })
    }

    pub(super) fn keeps_rule(&self, rule: &RuleDeclaration) -> bool {
        rule.premises.iter().chain([&rule.conclusion]).all(|phrase| self.keeps_phrase(phrase))
    }

    pub(super) fn rules(&self, judgment: usize) -> impl Iterator<Item = &'a RuleDeclaration> {
        let rules = self.book.rules.iter();
        rules.filter(move |rule| rule.judgment == judgment && self.keeps_rule(rule))
    }

    /// The premises of a rule, with each condition that stands for a judgment written as that.
    pub(super) fn premises(&self, rule: &RuleDeclaration) -> Vec<Phrase> {
        rule.premises.iter().map(|premise| self.expanded(premise)).collect()
    }

    fn expanded(&self, statement: &Phrase) -> Phrase {
        let (notation, arguments) = (self.notation(statement.head()), statement.parts());
        let Some(meaning) = &notation.meaning else { return statement.clone() };
        let argument = |name: &str| {
            let place = notation.parameters.iter().position(|parameter| parameter == name)?;
            Some(arguments[place].clone())
        };
        self.expanded(&meaning.substituted(&argument))
    }

    /// The judgments that a judgment's premises are of.
    pub(super) fn needs(&self, judgment: usize) -> Vec<usize> {
        let premises = self.rules(judgment).flat_map(|rule| self.premises(rule));
        let heads = premises.map(|premise| premise.head());
        heads.filter(|head| self.notation(*head).kind.is_judgment()).collect()
    }

    pub(super) fn meaning(&self, name: &str) -> Option<&'a str> {
        self.book.directives.meanings.get(name).map(String::as_str)
    }

    /// For a function, a condition or a constructor, the one Coq name that it is given as, if any.
    pub(super) fn alias(&self, notation: &Notation) -> Option<&'a str> {
        self.meaning(&notation.name).filter(|code| {
            !code.contains(char::is_whitespace)
                && !notation.parameters.iter().any(|parameter| parameter == code)
        })
    }

    pub(super) fn sort_of(&self, metavariable: &str) -> usize {
        self.book.sort_of_metavariable(metavariable).unwrap_or_default()
    }

    fn unreserved(name: &str, is_taken: bool) -> String {
        let is_reserved = RESERVED.split_whitespace().any(|word| word == name);
        if is_taken || is_reserved { format!("{name}_") } else { name.to_owned() }
    }

    pub(super) fn sort(&self, sort: usize) -> String {
        let name = &self.book.sorts[sort].name;
        self.meaning(name)
            .map_or_else(|| Theory::unreserved(name, self.book.has_notation(name)), atom)
    }

    pub(super) fn name(&self, index: usize) -> String {
        let notation = self.notation(index);
        self.alias(notation)
            .map_or_else(|| Theory::unreserved(&notation.name, false), str::to_owned)
    }

    pub(super) fn variable(&self, name: &str) -> String {
        let is_rule = self.book.rules.iter().any(|rule| rule.name == name);
        Theory::unreserved(name, self.book.declares(name) || is_rule)
    }

    /// A rule whose name is not unique has its judgment's in front.
    pub(super) fn rule_name(&self, rule: &RuleDeclaration) -> String {
        let is_shared = self.book.rules.iter().filter(|other| other.name == rule.name).count() > 1;
        match is_shared || self.book.declares(&rule.name) {
            true => format!("{}_{}", self.notation(rule.judgment).name, rule.name),
            false => Theory::unreserved(&rule.name, false),
        }
    }

    pub(super) fn term(&self, phrase: &Phrase) -> String {
        match phrase {
            Phrase::Metavariable(name) => self.variable(name),
            Phrase::Apply(index, parts) => {
                applied(&self.name(*index), parts.iter().map(|part| self.term(part)))
            }
        }
    }

    /// A condition is a function to `bool`, or if it ends in `= result`, to an `option`.
    pub(super) fn statement(&self, statement: &Phrase) -> String {
        let statement = self.expanded(statement);
        match self.notation(statement.head()).kind {
            Kind::Condition => match self.test(&statement) {
                (test, Some(result)) => {
                    format!("{test} = {}", applied("Some", [self.term(result)]))
                }
                (test, None) => format!("{test} = true"),
            },
            _ => self.term(&statement),
        }
    }

    /// What decides a condition, and its result if it has one.
    pub(super) fn test<'p>(&self, condition: &'p Phrase) -> (String, Option<&'p Phrase>) {
        let (head, parts) = (condition.head(), condition.parts());
        let results = usize::from(self.notation(head).has_result());
        let (inputs, result) = parts.split_at(parts.len() - results);
        let test = applied(&self.name(head), inputs.iter().map(|input| self.term(input)));
        (test, result.first())
    }

    /// `(x y : t) (z : u)`
    pub(super) fn binders(&self, names: &[impl AsRef<str>]) -> String {
        let names: Vec<&str> = names.iter().map(AsRef::as_ref).collect();
        let binder = |group: &[&str]| {
            let variables = joined(group.iter().map(|name| self.variable(name)), " ");
            format!("({variables} : {})", self.sort(self.sort_of(group[0])))
        };
        let groups = names.chunk_by(|one, other| self.sort_of(one) == self.sort_of(other));
        joined(groups.map(binder), " ")
    }

    /// `forall …, premise -> … -> conclusion`, over several lines.
    pub(super) fn implication(
        &self,
        binders: &str,
        statements: impl IntoIterator<Item = String>,
    ) -> String {
        let quantifier =
            if binders.is_empty() { String::new() } else { format!("forall {binders},\n    ") };
        quantifier + &joined(statements, " ->\n    ")
    }
}
