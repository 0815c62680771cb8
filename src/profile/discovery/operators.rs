//! Candidates for operators and constants, which both languages spell alike.

use super::prober::{Candidate, Prober};
use super::vocabulary::tokens_of_template;

/// Each operator's key, its canonical symbol, and spellings that the dialect reader does not list.
const OPERATORS: [(&str, &str, &[&str]); 11] = [
    ("add", "+", &[]),
    ("sub", "-", &[]),
    ("mul", "*", &[]),
    ("div", "/", &["//"]),
    ("mod", "%", &["rem"]),
    ("eq", "=", &[]),
    ("ne", "<>", &["#", "/=", "~="]),
    ("le", "<=", &["=<"]),
    ("lt", "<", &[]),
    ("gt", ">", &[]),
    ("and", "&&", &[]),
];

/// A text with a bracket at each end means the same wherever it stands.
pub(super) const BRACKETED: &str = "({0} @ {1})";
pub(super) const BARE: &str = "{0} @ {1}";

impl Prober<'_> {
    /// Each spelling of an operator in each of these forms, where `@` is its place.
    pub(super) fn infix(&self, key: &str, forms: &[&str]) -> Vec<Candidate> {
        let (_, canonical, others) =
            OPERATORS.iter().find(|(other, ..)| *other == key).expect("an operator");
        let usual = self.vocabulary.spellings(canonical, others);
        let mut candidates = Vec::new();
        for form in forms {
            // Without brackets, a wrong result may be a matter of precedence. `/` may not round.
            let is_guess =
                *form == BARE && !["eq", "ne", "le", "lt", "gt"].contains(&key) || key == "div";
            let spelled =
                usual.iter().map(|symbol| Candidate::usual(key, form.replace('@', symbol)));
            candidates.extend(spelled.map(|candidate| Candidate { is_guess, ..candidate }));
        }
        candidates
    }

    /// The same with the sample's own words and symbols, any of which may be the operator.
    pub(super) fn strange_infix(&self, key: &str, form: &str) -> Vec<Candidate> {
        let used = Vec::from_iter(self.draft.templates().flat_map(tokens_of_template));
        let in_use = |token: &str| used.iter().any(|other| other == token);
        let unused = self.vocabulary.strange_operators().into_iter().filter(|token| !in_use(token));
        unused.map(|token| Candidate::guess(key, form.replace('@', token))).collect()
    }

    pub(super) fn settle_infix(&mut self, key: &str, forms: &[&str]) -> bool {
        self.settle(key, self.infix(key, forms))
            || self.settle(key, self.strange_infix(key, forms[0]))
    }

    pub(super) fn settle_arithmetic(&mut self) {
        for key in ["add", "sub", "mul", "div", "mod"] {
            self.settle_infix(key, &[BRACKETED]);
        }
    }

    /// Those that are not known yet. One way of ordering two numbers is enough, so `>` is a last resort.
    pub(super) fn settle_comparisons(&mut self, keys: &[&str], form: &str) {
        for key in keys {
            if !self.draft.has_template(key) {
                self.settle_infix(key, &[form]);
            }
        }
        if !["le", "lt", "gt"].iter().any(|key| self.draft.has_template(key)) {
            self.settle_infix("gt", &[form]);
        }
    }

    /// The usual spellings of these comparisons, for the first condition.
    pub(super) fn conditions(&self, keys: &[&str], form: &str) -> Vec<Candidate> {
        let spelled = keys.iter().flat_map(|key| {
            self.infix(key, &[form]).into_iter().take(if *key == "eq" { 2 } else { 1 })
        });
        spelled.collect()
    }

    /// An unknown word may pass for a variable that is 0, so `false` is tried only beside its `true`.
    pub(super) fn settle_truth_values(&mut self) {
        let spellings = [("true", "false"), ("True", "False"), ("TRUE", "FALSE"), ("tt", "ff")];
        let both = spellings
            .map(|(yes, no)| Candidate::guess("true", yes).with(&Candidate::guess("false", no)));
        if self.settle("true", both.to_vec()) {
            let no = self.draft.text_of("syntax.false").to_owned();
            self.set("syntax.false", ());
            self.settle("false", vec![Candidate::guess("false", no)]);
        }
    }

    pub(super) fn settle_negative_literals(&mut self) {
        let forms = ["(-{0})", "-{0}", "(~{0})", "(0 - {0})"];
        self.settle_in_order("negative", &forms.map(|form| Candidate::guess("negative", form)));
    }
}
