//! What a rule file says besides its rules, for turning it into Coq.

use std::collections::HashMap;

use super::declarations::Line;
use super::{Kind, Phrase, RuleBook};
use crate::base::{InputError, quoted};

pub(super) const KEYWORDS: [&str; 5] =
    ["coq", "deterministic", "divergence", "correctness", "postfix"];

#[derive(Default)]
pub(crate) struct Directives {
    /// Coq that comes before everything, and binders that everything may use.
    pub(crate) begins: Vec<String>,
    pub(crate) assumes: Vec<String>,
    /// The sorts and notations that are left out, with all that mentions them.
    pub(crate) omits: Vec<String>,
    /// The Coq of a sort, a constructor, a function or a condition, by name.
    pub(crate) meanings: HashMap<String, String>,
    /// The test for equality of a sort, by name.
    pub(crate) equalities: HashMap<String, String>,
    pub(crate) deterministic: Vec<Deterministic>,
    /// A coinductive judgment, and the inductive one whose runs it is about.
    pub(crate) divergences: Vec<(usize, usize)>,
    pub(crate) correctness: Vec<Correctness>,
}

/// A judgment whose last places are a function of the others.
pub(crate) struct Deterministic {
    pub(crate) judgment: usize,
    pub(crate) inputs: usize,
    /// An error with no message yet, at the directive.
    pub(crate) place: InputError,
}

/// What a translation promises of a run that terminates: the first premise is that run, and the last
/// conclusion is the target's.
pub(crate) struct Correctness {
    pub(crate) name: String,
    pub(crate) premises: Vec<Phrase>,
    pub(crate) conclusions: Vec<Phrase>,
    /// If the target is postfix, the function that joins its code, and where that is said.
    pub(crate) postfix: Option<(usize, InputError)>,
}

impl RuleBook {
    pub(super) fn add_directive(
        &mut self,
        file: &str,
        head: &Line<'_>,
        body: &[Line<'_>],
    ) -> Result<(), InputError> {
        let colon = head
            .tokens
            .iter()
            .position(|token| token.text == ":")
            .ok_or_else(|| head.error("expected a name and a `:`"))?;
        let words = |tokens: &[crate::base::Token<'_>]| {
            tokens
                .iter()
                .map(|token| token.text.to_owned())
                .filter(|word| word != ",")
                .collect::<Vec<_>>()
        };
        let (before, after) = (words(&head.tokens[..colon]), words(&head.tokens[colon + 1..]));
        let place = head.error("").in_text(head.text).in_file(file);
        let code = || {
            let first = head
                .tokens
                .get(colon + 1)
                .map(|token| head.text[token.start..head.end()].to_owned());
            Some(
                first
                    .into_iter()
                    .chain(body.iter().map(Line::with_margin))
                    .collect::<Vec<_>>()
                    .join("\n"),
            )
            .filter(|code| !code.is_empty())
            .ok_or_else(|| head.error("expected some Coq after the `:`"))
        };
        if let Some(extra) = body.first().filter(|_| !["coq", "correctness"].contains(&&*before[0]))
        {
            return Err(extra.error(format!("{} has no lines under it", quoted(&before[0]))));
        }
        match before.iter().map(String::as_str).collect::<Vec<_>>()[..] {
            ["coq", "begins"] => self.directives.begins.push(code()?),
            ["coq", "assumes"] => self.directives.assumes.push(code()?),
            ["coq", "omits"] => {
                let names =
                    after.into_iter().chain(body.iter().flat_map(|line| words(&line.tokens)));
                names.into_iter().try_for_each(|name| {
                    self.declared(&name, head).map(|()| self.directives.omits.push(name))
                })?;
            }
            ["coq", name] => {
                self.declared(name, head)?;
                self.directives.meanings.insert(name.to_owned(), code()?);
            }
            ["coq", sort, "equals"] => {
                _ = self
                    .sort_named(sort, head)
                    .and(code())
                    .map(|code| self.directives.equalities.insert(sort.to_owned(), code))?
            }
            ["deterministic", name] => {
                let judgment = self.judgment_named(name, false, head)?;
                let parameters = &self.notations[judgment].parameters;
                let inputs = parameters
                    .strip_suffix(&after[..])
                    .map(<[_]>::len)
                    .filter(|inputs| *inputs > 0 && !after.is_empty());
                let inputs = inputs.ok_or_else(|| {
                    head.error(format!(
                        "expected its results: the last few of {}",
                        parameters.join(", ")
                    ))
                })?;
                self.directives.deterministic.push(Deterministic { judgment, inputs, place });
            }
            ["divergence", name] if after.len() == 1 => {
                let (endless, finite) = (
                    self.judgment_named(name, true, head)?,
                    self.judgment_named(&after[0], false, head)?,
                );
                if !self.notations[finite].sorts().starts_with(&self.notations[endless].sorts()) {
                    return Err(head.error(format!(
                        "{} must have the first places of {}",
                        quoted(name),
                        quoted(&after[0])
                    )));
                }
                self.directives.divergences.push((endless, finite));
            }
            ["correctness", name] => {
                let (premises, conclusions) =
                    body.split_at(body.iter().position(Line::is_bar).unwrap_or(0));
                if premises.is_empty() || conclusions.len() < 2 {
                    return Err(head.error(
                        "expected premises under this, then a line of dashes, then conclusions",
                    ));
                }
                let statements = |lines: &[Line<'_>]| {
                    lines
                        .iter()
                        .map(|line| self.statement(&line.tokens))
                        .collect::<Result<Vec<_>, _>>()
                };
                let (premises, conclusions) =
                    (statements(premises)?, statements(&conclusions[1..])?);
                self.directives.correctness.push(Correctness {
                    name: name.to_owned(),
                    premises,
                    conclusions,
                    postfix: None,
                });
            }
            ["postfix", name] if after.len() == 1 => {
                let joins = |notation: &super::Notation| {
                    notation.name == after[0]
                        && matches!(notation.kind, Kind::Function(sort) if notation.sorts() == [sort, sort])
                };
                let append = self.notations.iter().position(joins).ok_or_else(|| {
                    head.error("expected the function that joins two pieces of code")
                })?;
                let promise =
                    self.directives.correctness.iter_mut().find(|promise| promise.name == name);
                promise
                    .ok_or_else(|| head.error(format!("there is no `correctness {name}` above")))?
                    .postfix = Some((append, place));
            }
            _ => return Err(head.error(format!("this is no form of {}", quoted(&before[0])))),
        }
        Ok(())
    }

    fn declared(&self, name: &str, line: &Line<'_>) -> Result<(), InputError> {
        let is_declared = self.sorts.iter().any(|sort| sort.name == name)
            || self.notations.iter().any(|notation| notation.name == name);
        is_declared
            .then_some(())
            .ok_or_else(|| line.error(format!("{} is not declared", quoted(name))))
    }

    fn judgment_named(
        &self,
        name: &str,
        coinductive: bool,
        line: &Line<'_>,
    ) -> Result<usize, InputError> {
        let found = self.notations.iter().position(|notation| {
            notation.name == name && notation.kind == Kind::Judgment { coinductive }
        });
        found.ok_or_else(|| {
            line.error(format!(
                "there is no {}inductive judgment {}",
                if coinductive { "co" } else { "" },
                quoted(name)
            ))
        })
    }
}
