//! What a rule file says besides its rules, for turning it into Coq.

use std::collections::HashMap;

use super::declarations::Line;
use super::{Kind, Notation, Phrase, RuleBook};
use crate::base::{InputError, Token, quoted};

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

/// A directive as it is written: `keyword name: arguments`, and the lines under that.
struct Written<'a> {
    file: &'a str,
    head: &'a Line<'a>,
    /// The tokens of the head that follow its colon.
    arguments: &'a [Token<'a>],
    body: &'a [Line<'a>],
}

fn words<'a>(tokens: &[Token<'a>]) -> Vec<&'a str> {
    tokens.iter().map(|token| token.text).filter(|word| *word != ",").collect()
}

impl Written<'_> {
    /// An error with no message yet, for a fault that shows only when Coq is written.
    fn place(&self) -> InputError {
        self.head.error("").in_text(self.head.text).in_file(self.file)
    }

    /// All that follows the colon, verbatim.
    fn code(&self) -> Result<String, InputError> {
        let Written { head, arguments, body, .. } = self;
        let first = arguments.first().map(|token| head.text[token.start..head.end()].to_owned());
        let lines: Vec<_> = first.into_iter().chain(body.iter().map(Line::with_margin)).collect();
        match lines.join("\n") {
            code if code.is_empty() => Err(head.error("expected some Coq after the `:`")),
            code => Ok(code),
        }
    }
}

impl RuleBook {
    pub(super) fn add_directive(
        &mut self,
        file: &str,
        head: &Line<'_>,
        body: &[Line<'_>],
    ) -> Result<(), InputError> {
        let colon = head.tokens.iter().position(|token| token.text == ":");
        let colon = colon.ok_or_else(|| head.error("expected a name and a `:`"))?;
        let written = Written { file, head, arguments: &head.tokens[colon + 1..], body };
        let (keyword, arguments) = (head.tokens[0].text, words(written.arguments));
        if let Some(extra) = body.first().filter(|_| !["coq", "correctness"].contains(&keyword)) {
            return Err(extra.error(format!("{} has no lines under it", quoted(keyword))));
        }
        match (&words(&head.tokens[..colon])[..], &arguments[..]) {
            (["coq", "begins"], _) => self.directives.begins.push(written.code()?),
            (["coq", "assumes"], _) => self.directives.assumes.push(written.code()?),
            (["coq", "omits"], _) => self.add_omissions(&written)?,
            (["coq", name], _) => {
                self.declared(name, head)?;
                self.directives.meanings.insert(name.to_string(), written.code()?);
            }
            (["coq", sort, "equals"], _) => {
                self.sort_named(sort, head)?;
                self.directives.equalities.insert(sort.to_string(), written.code()?);
            }
            (["deterministic", name], results) => {
                self.add_deterministic(name, results, &written)?
            }
            (["divergence", endless], [finite]) => self.add_divergence(endless, finite, head)?,
            (["correctness", name], _) => self.add_correctness(name, &written)?,
            (["postfix", name], [append]) => self.add_postfix(name, append, &written)?,
            _ => return Err(head.error(format!("this is no form of {}", quoted(keyword)))),
        }
        Ok(())
    }

    fn add_omissions(&mut self, written: &Written<'_>) -> Result<(), InputError> {
        let below = written.body.iter().flat_map(|line| words(&line.tokens));
        for name in words(written.arguments).into_iter().chain(below) {
            self.declared(name, written.head)?;
            self.directives.omits.push(name.to_owned());
        }
        Ok(())
    }

    fn add_deterministic(
        &mut self,
        name: &str,
        results: &[&str],
        written: &Written<'_>,
    ) -> Result<(), InputError> {
        let judgment = self.judgment_named(name, false, written.head)?;
        let parameters = &self.notations[judgment].parameters;
        let inputs = parameters.len().saturating_sub(results.len());
        if inputs == 0 || results.is_empty() || parameters[inputs..] != *results {
            let all = parameters.join(", ");
            return Err(written.head.error(format!("expected its results: the last few of {all}")));
        }
        let place = written.place();
        self.directives.deterministic.push(Deterministic { judgment, inputs, place });
        Ok(())
    }

    fn add_divergence(
        &mut self,
        endless_name: &str,
        finite_name: &str,
        head: &Line<'_>,
    ) -> Result<(), InputError> {
        let endless = self.judgment_named(endless_name, true, head)?;
        let finite = self.judgment_named(finite_name, false, head)?;
        if !self.notations[finite].sorts().starts_with(&self.notations[endless].sorts()) {
            let (endless, finite) = (quoted(endless_name), quoted(finite_name));
            return Err(head.error(format!("{endless} must have the first places of {finite}")));
        }
        self.directives.divergences.push((endless, finite));
        Ok(())
    }

    fn add_correctness(&mut self, name: &str, written: &Written<'_>) -> Result<(), InputError> {
        let Written { head, body, .. } = written;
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
        let promise = Correctness { name: name.to_owned(), premises, conclusions, postfix: None };
        self.directives.correctness.push(promise);
        Ok(())
    }

    fn add_postfix(
        &mut self,
        name: &str,
        append: &str,
        written: &Written<'_>,
    ) -> Result<(), InputError> {
        let joins = |notation: &Notation| match notation.kind {
            Kind::Function(code) => notation.name == append && notation.sorts() == [code, code],
            _ => false,
        };
        let Some(append) = self.notations.iter().position(joins) else {
            return Err(written.head.error("expected the function that joins two pieces of code"));
        };
        let mut promises = self.directives.correctness.iter_mut();
        let Some(promise) = promises.find(|promise| promise.name == name) else {
            return Err(written.head.error(format!("there is no `correctness {name}` above")));
        };
        promise.postfix = Some((append, written.place()));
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
