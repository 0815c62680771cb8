//! Writing out each statement in canonical tokens. An expression is copied, and parsed later.

use super::rewriter::{Done, Rewriter};
use super::spelling::{RELATIONS, Word};
use super::{Grammar, foreign};
use crate::base::{InputError, TokenKind};

impl Rewriter<'_, '_> {
    pub(super) fn file(&mut self) -> Done {
        if self.next().token.text == "Definition" && self.ahead(1).is_name() {
            self.at +=
                self.words.iter().take(5).position(|word| word.is(":=")).map_or(0, |at| at + 1);
        }
        let is_wrapped = self.skip("<{");
        if self.dialect.grammar == Grammar::Triple {
            self.assertion("a precondition, as `{{ … }}`")?;
            self.sequence()?;
            self.assertion("`;` or a postcondition, as `{{ … }}`")?;
        } else if self.next().is("{") && self.ahead(1).is("{") && self.is_triple() {
            let brace = self.next().token;
            return Err(brace.error("this is a Hoare triple, which `juicio prove` takes"));
        } else {
            self.sequence()?;
        }
        if is_wrapped && !self.skip("}>") {
            return Err(self.expected("`;` or `}>`"));
        }
        if self.next().is("%") && self.ahead(1).is_name() {
            self.at += 2;
        }
        self.skip(".");
        let is_triple = self.dialect.grammar == Grammar::Triple;
        self.copy_expected(
            "",
            if is_triple { "nothing more" } else { "`;` or the end of the program" },
        )
    }

    /// A triple has two doubled braces. A program rarely has any.
    fn is_triple(&self) -> bool {
        self.words.windows(2).filter(|pair| pair.iter().all(|word| word.is("{"))).count() == 2
    }

    fn assertion(&mut self, what: &str) -> Done {
        (0..2).try_for_each(|_| self.copy_expected("{", what))?;
        self.expression(true)?;
        (0..2).try_for_each(|_| self.copy_expected("}", "`}}`"))
    }

    /// Skips any semicolons, and says whether a statement follows them or a line break.
    pub(super) fn another_statement(&mut self) -> bool {
        let last = self.words[self.at - 1];
        let mut is_separated =
            last.is_any(&[";", "}", "end", "fi", "od"]) || self.next().place.starts_line();
        while self.skip(";") {
            is_separated = true;
        }
        is_separated && !self.at_the_end_of_a_sequence()
    }

    fn at_the_end_of_a_sequence(&self) -> bool {
        self.next().is_any(&["", ")", "}", "}>", ".", "end", "fi", "od", "else", "elif"])
            || self.dialect.grammar == Grammar::Triple
                && self.next().is("{")
                && self.ahead(1).is("{")
    }

    pub(super) fn sequence(&mut self) -> Done {
        let start = self.out.tokens.len();
        loop {
            if self.at_declaration() {
                self.declaration()?;
            } else {
                self.statement()?;
                self.write(";");
            }
            if !self.another_statement() {
                break;
            }
        }
        match self.out.tokens.len() == start {
            true => self.write("skip"),
            false => _ = self.out.tokens.pop(),
        }
        Ok(())
    }

    /// What may stand between two semicolons.
    pub(super) fn statement(&mut self) -> Done {
        self.single()?;
        while self.next().is_any(&["or", "par"]) && self.dialect.grammar == Grammar::While {
            self.copy();
            self.single()?;
        }
        match self.next() {
            word if word.token.text == "or"
                || word.token.text == "par" && !word.place.starts_line() =>
            {
                self.refuse_foreign(&word)
            }
            _ => Ok(()),
        }
    }

    fn refuse_foreign(&self, word: &Word<'_>) -> Done {
        foreign::statement(word, self.dialect.grammar).map_or(Ok(()), Err)
    }

    fn single(&mut self) -> Done {
        let word = self.next();
        let in_while = self.dialect.grammar == Grammar::While;
        match word.token.text {
            _ if word.is_name() && self.ahead(1).is_any(&[":=", "="]) => self.assignment(),
            _ if word.is_name() => {
                self.refuse_foreign(&word)?;
                self.at += 1;
                Err(foreign::after_variable(&word, &self.next())
                    .unwrap_or_else(|| self.expected("`:=`")))
            }
            "skip" | "abort" => self.copy_expected(word.token.text, ""),
            "if" => self.conditional(),
            "while" => self.iteration(),
            "(" => self.group(")", "`;` or `)`"),
            "{" => self.group("}", "`;` or `}`"),
            "begin" if self.ahead(1).is_any(&["var", "proc"]) && in_while => self.block(),
            "begin" if self.ahead(1).token.text == "var" => {
                self.refuse_foreign(&word)?;
                self.group("end", "`;` or the `end` of this `begin`")
            }
            "begin" => self.group("end", "`;` or the `end` of this `begin`"),
            "call" => self.procedure_name(),
            "var" | "proc" if self.ahead(2).is("(") => {
                Err(word.token.error(foreign::NO_PARAMETERS))
            }
            "var" | "proc" => {
                let why =
                    "declarations come just after `begin`: its variables, then its procedures";
                Err(word.token.error(why))
            }
            "do" => self.refuse_foreign(&word),
            _ => Err(self.expected("a command")),
        }
    }

    pub(super) fn assignment(&mut self) -> Done {
        let opener = self.words[self.at.saturating_sub(1)];
        let may_assert = opener.is("{") && self.ahead(1).is("=") && self.has_colon_equals;
        let sign = self.ahead(1).token.start;
        if self.text[sign..].starts_with("==") {
            return Err(InputError::new("`==` compares; an assignment has `:=` or `=`").at(sign));
        }
        self.assigned.insert(self.next().token.text);
        self.copy();
        self.write(":=");
        self.at += 1;
        self.expression(false)?;
        match may_assert && self.next().is("}") {
            true => Err(opener.token.error("this may be an assertion or an assignment; write `:=` to assign, and a triple as `{{ P }} S {{ Q }}` for `juicio prove`")),
            false => Ok(()),
        }
    }

    fn group(&mut self, closer: &str, what: &str) -> Done {
        self.write("(");
        self.at += 1;
        match self.next().is(closer) && closer != ")" {
            true => self.write("skip"),
            false if self.depth == 0 && self.at == 1 => self.sequence()?,
            false => self.nested(Self::sequence)?,
        }
        self.write(")");
        if self.skip(closer) { Ok(()) } else { Err(self.expected(what)) }
    }

    /// Copies operands and operators for as long as they alternate. Only in a condition is `or` one.
    pub(super) fn expression(&mut self, is_condition: bool) -> Done {
        let mut open = 0usize;
        loop {
            while self.next().is_any(&["(", "~", "-"]) {
                open += usize::from(self.next().is("("));
                self.copy();
            }
            let operand = self.next();
            if !(operand.is_name()
                || operand.token.kind == TokenKind::Number
                || operand.is_any(&["true", "false"]))
            {
                return Err(self.expected("an expression"));
            }
            self.copy();
            if let Some(error) =
                foreign::after_variable(&operand, &self.next()).filter(|_| operand.is_name())
            {
                return Err(error);
            }
            while open > 0 && self.next().is(")") {
                open -= 1;
                self.copy();
            }
            match self.next() {
                word if word.is("or") && (is_condition || open > 0) => {
                    self.write("||");
                    self.at += 1;
                }
                word if word.is_any(&["+", "-", "*", "/", "%", "&&", "||"])
                    || word.is_any(&RELATIONS) =>
                {
                    self.copy()
                }
                word if word.is("->") && self.dialect.grammar == Grammar::Triple => self.copy(),
                _ if open > 0 => return Err(self.expected("`)`")),
                _ => return Ok(()),
            }
        }
    }
}
