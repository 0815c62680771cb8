//! Declarations of variables, and WHILE's blocks and procedures.

use super::rewriter::{Done, Rewriter};
use super::{Grammar, foreign};
use crate::base::{InputError, quoted};

pub(crate) const DECLARING_WORDS: [&str; 5] = ["var", "int", "nat", "integer", "vars"];

impl Rewriter<'_, '_> {
    pub(super) fn at_declaration(&self) -> bool {
        let is_type = |word: &str| word.eq_ignore_ascii_case(self.next().token.text);
        DECLARING_WORDS.into_iter().any(is_type) && self.ahead(1).is_name()
    }

    /// Every variable exists already, so all that is left of a declaration is its initial values.
    pub(super) fn declaration(&mut self) -> Done {
        let start = self.next().token.start;
        loop {
            self.at += 1;
            let name = self.next();
            if !name.is_name() {
                return Err(self.expected("a variable"));
            } else if self.ahead(1).is("(") {
                return Err(name.token.error(foreign::NO_PARAMETERS));
            } else if self.depth > 0 || self.assigned.contains(name.token.text) {
                let advice = match self.dialect.grammar {
                    Grammar::While => {
                        "declarations come just after `begin`, as `var x := 0;`, and before any procedure"
                    }
                    _ => "there are no local variables; declare each once, at the top of the file",
                };
                return Err(InputError::new(format!(
                    "{} cannot be declared here: {advice}",
                    quoted(name.token.text)
                ))
                .at(start));
            } else if self.ahead(1).is_any(&[":=", "="]) {
                self.assignment()?;
                self.write(";");
            } else {
                self.at += if self.ahead(1).is(":") && self.ahead(2).is_name() { 3 } else { 1 };
            }
            if !self.next().is(",") {
                return Ok(());
            }
        }
    }

    pub(super) fn block(&mut self) -> Done {
        self.copy();
        self.nested(|this| {
            while this.next().is("var") {
                this.copy();
                if this.ahead(1).is_any(&[":=", "="]) {
                    this.assignment()?;
                } else {
                    this.copy();
                    [":=", "0"].into_iter().for_each(|text| this.write(text));
                }
                this.write(";");
                this.another_statement();
            }
            while this.next().is("proc") {
                let opener = this.next();
                this.procedure_name()?;
                this.copy_expected("is", "`is`")?;
                this.procedure_body(&opener)?;
                this.write(";");
                if !this.another_statement() {
                    return Err(this.expected("`;` and the body of the block"));
                }
            }
            this.sequence()
        })?;
        self.copy_expected("end", "`;` or the `end` of this `begin`")
    }

    /// `proc p` or `call p`
    pub(super) fn procedure_name(&mut self) -> Done {
        self.copy();
        if !self.next().is_name() {
            return Err(self.expected("a procedure's name"));
        }
        self.copy();
        if self.next().is("(") && self.ahead(1).is(")") {
            self.at += 2;
        } else if self.next().is("(") && !self.next().place.starts_line() {
            return Err(self.next().token.error(foreign::NO_PARAMETERS));
        }
        Ok(())
    }
}
