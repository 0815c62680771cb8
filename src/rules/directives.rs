//! Reading what a rule file says besides its rules, for turning it into Coq.

use super::book::{Correctness, Deterministic, Kind, Notation, RuleBook};
use super::line::Line;
use crate::base::{InputError, Token, quoted};

pub(super) const KEYWORDS: [&str; 5] =
    ["coq", "deterministic", "divergence", "correctness", "postfix"];

fn words<'a>(tokens: &[Token<'a>]) -> Vec<&'a str> {
    tokens.iter().map(|token| token.text).filter(|word| *word != ",").collect()
}

/// All that follows a directive's colon, verbatim: the `arguments` in its head, and the lines under that.
fn code(head: &Line<'_>, arguments: &[Token<'_>], body: &[Line<'_>]) -> Result<String, InputError> {
    let first = arguments.first().map(|token| head.text[token.start..head.end()].to_owned());
    let lines: Vec<_> = first.into_iter().chain(body.iter().map(Line::with_margin)).collect();
    match lines.join("\n") {
        code if code.is_empty() => Err(head.error("expected some Coq after the `:`")),
        code => Ok(code),
    }
}

impl RuleBook {
    /// A directive is `keyword name: arguments`, and the lines under that.
    pub(super) fn add_directive(
        &mut self,
        head: &Line<'_>,
        body: &[Line<'_>],
    ) -> Result<(), InputError> {
        let colon = head.tokens.iter().position(|token| token.text == ":");
        let colon = colon.ok_or_else(|| head.error("expected a name and a `:`"))?;
        let code = || code(head, &head.tokens[colon + 1..], body);
        let (keyword, arguments) = (head.tokens[0].text, words(&head.tokens[colon + 1..]));
        if let Some(extra) = body.first().filter(|_| !["coq", "correctness"].contains(&keyword)) {
            return Err(extra.error(format!("{} has no lines under it", quoted(keyword))));
        }
        match (&words(&head.tokens[..colon])[..], &arguments[..]) {
            (["coq", "begins"], _) => self.directives.begins.push(code()?),
            (["coq", "assumes"], _) => self.directives.assumes.push(code()?),
            (["coq", "omits"], names) => {
                let below = body.iter().flat_map(|line| words(&line.tokens));
                for name in names.iter().copied().chain(below) {
                    self.declared(name, head)?;
                    self.directives.omits.push(name.to_owned());
                }
            }
            (["coq", name], _) => {
                self.declared(name, head)?;
                self.directives.meanings.insert(name.to_string(), code()?);
            }
            (["coq", sort, "equals"], _) => {
                self.sort_named(sort, head)?;
                self.directives.equalities.insert(sort.to_string(), code()?);
            }
            (["deterministic", name], results) => self.add_deterministic(name, results, head)?,
            (["divergence", diverging], [finite]) => {
                self.add_divergence(diverging, finite, head)?
            }
            (["correctness", name], _) => self.add_correctness(name, head, body)?,
            (["postfix", name], [append]) => self.add_postfix(name, append, head)?,
            _ => return Err(head.error(format!("this is no form of {}", quoted(keyword)))),
        }
        Ok(())
    }

    fn add_deterministic(
        &mut self,
        name: &str,
        results: &[&str],
        head: &Line<'_>,
    ) -> Result<(), InputError> {
        let judgment = self.judgment_named(name, false, head)?;
        let parameters = &self.notations[judgment].parameters;
        let inputs = parameters.len().saturating_sub(results.len());
        if inputs == 0 || results.is_empty() || parameters[inputs..] != *results {
            let all = parameters.join(", ");
            return Err(head.error(format!("expected its results: the last few of {all}")));
        }
        let place = head.place();
        self.directives.deterministic.push(Deterministic { judgment, inputs, place });
        Ok(())
    }

    fn add_divergence(
        &mut self,
        diverging_name: &str,
        finite_name: &str,
        head: &Line<'_>,
    ) -> Result<(), InputError> {
        let diverging = self.judgment_named(diverging_name, true, head)?;
        let finite = self.judgment_named(finite_name, false, head)?;
        if !self.notations[finite].sorts().starts_with(&self.notations[diverging].sorts()) {
            let (diverging, finite) = (quoted(diverging_name), quoted(finite_name));
            return Err(head.error(format!("{diverging} must have the first places of {finite}")));
        }
        self.directives.divergences.push((diverging, finite));
        Ok(())
    }

    fn add_correctness(
        &mut self,
        name: &str,
        head: &Line<'_>,
        body: &[Line<'_>],
    ) -> Result<(), InputError> {
        let bar = body.iter().position(Line::is_bar).unwrap_or(0);
        if bar == 0 || bar + 1 == body.len() {
            return Err(
                head.error("expected premises under this, then a line of dashes, then conclusions")
            );
        }
        let statements = |lines: &[Line<'_>]| -> Result<Vec<_>, _> {
            lines.iter().map(|line| self.statement(&line.tokens)).collect()
        };
        let (premises, conclusions) = (statements(&body[..bar])?, statements(&body[bar + 1..])?);
        let theorem = Correctness { name: name.to_owned(), premises, conclusions, postfix: None };
        self.directives.correctness.push(theorem);
        Ok(())
    }

    fn add_postfix(&mut self, name: &str, append: &str, head: &Line<'_>) -> Result<(), InputError> {
        let joins = |notation: &Notation| match notation.kind {
            Kind::Function(code) => notation.name == append && notation.sorts() == [code, code],
            _ => false,
        };
        let Some(append) = self.notations.iter().position(joins) else {
            return Err(head.error("expected the function that joins two pieces of code"));
        };
        let mut theorems = self.directives.correctness.iter_mut();
        let Some(theorem) = theorems.find(|theorem| theorem.name == name) else {
            return Err(head.error(format!("there is no `correctness {name}` above")));
        };
        theorem.postfix = Some((append, head.place()));
        Ok(())
    }

    fn declared(&self, name: &str, line: &Line<'_>) -> Result<(), InputError> {
        let undeclared = || line.error(format!("{} is not declared", quoted(name)));
        self.declares(name).then_some(()).ok_or_else(undeclared)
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
        let kind = if coinductive { "coinductive" } else { "inductive" };
        found.ok_or_else(|| line.error(format!("there is no {kind} judgment {}", quoted(name))))
    }
}
