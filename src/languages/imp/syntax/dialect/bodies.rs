//! Loops and conditionals, and where their bodies end.

use super::layout::{OpenBody, Side};
use super::rewriter::{Done, Rewriter};
use super::spelling::Word;
use crate::base::{Bodies, Cause, InputError, clipped, printable};

impl<'a> Rewriter<'a, '_> {
    pub(super) fn iteration(&mut self) -> Done {
        let opener = self.next();
        let is_braced = self.header("while", "do")?;
        if self.style.closes_while && !is_braced {
            self.nested(Self::sequence)?;
            self.closer(&opener, "od", "`;` or the `end` of this `while`")?;
        } else {
            self.open_body(&opener)?;
        }
        self.write("end");
        Ok(())
    }

    pub(super) fn conditional(&mut self) -> Done {
        let (opener, position) = (self.next(), self.at);
        let is_closed = !self.header("if", "then")? && self.style.closes_if;
        let own_else = self.else_of.get(&position).copied();
        match is_closed || own_else.is_some() {
            true => self.nested(Self::sequence)?,
            false => self.open_body(&opener)?,
        }
        // After braces, an `else` that is further left is that of an outer conditional.
        let is_outer = !is_closed && self.next().place.starts_line_left_of(opener.place);
        let has_else = self.style.closes_if && !is_outer || own_else == Some(self.at);
        if has_else && self.next().is("elif") {
            // The last conditional of the chain takes the one closer.
            self.write("else");
            self.nested(Self::conditional)?;
        } else {
            let mut expected = "`;`, `else` or the `end` of this `if`";
            if has_else && self.next().is("else") {
                self.write("else");
                self.at += 1;
                self.skip(":");
                if is_closed {
                    self.nested(Self::sequence)?
                } else {
                    self.open_body(&opener)?
                }
                expected = "`;` or the `end` of this `if`";
            } else if own_else.is_some() {
                return Err(self.expected("`;` or `else`"));
            }
            if is_closed {
                self.closer(&opener, "fi", expected)?;
            }
        }
        self.write("end");
        Ok(())
    }

    /// Goes as far as the body, and says whether that is in braces with no keyword before them.
    fn header(
        &mut self,
        construct: &'static str,
        keyword: &'static str,
    ) -> Result<bool, InputError> {
        self.write(construct);
        self.at += 1;
        self.expression(true)?;
        if self.next().is("invariant") {
            self.write("invariant");
            self.at += 1;
            self.expression(true)?;
        }
        self.write(keyword);
        if self.skip(keyword) || self.skip(":") {
            Ok(false)
        } else if self.next().is("{")
            || self.words[self.at - 1].is(")")
            || self.next().place.starts_line()
        {
            Ok(self.next().is("{"))
        } else {
            Err(self.expected(&format!("`{keyword}`")))
        }
    }

    /// Where only one kind of construct is closed, an `end` under another construct is likelier to
    /// show that a closer is missing.
    fn closer(&mut self, opener: &Word<'_>, own: &str, expected: &str) -> Done {
        let place = self.next().place;
        let is_in_place = self.style.closes_everything()
            || !place.starts_line()
            || place.is_level_with(opener.place);
        if self.skip(own) || is_in_place && self.skip("end") {
            Ok(())
        } else {
            Err(self.expected(expected))
        }
    }

    /// A body that nothing closes: its first statement, and those after it that belong to it.
    fn open_body(&mut self, opener: &Word<'a>) -> Done {
        let is_braced = self.next().is("{");
        self.nested(|this| {
            let body = this.first_statement(opener)?;
            // As in C, what directly follows a brace is outside, unless the line is a body's own.
            let ends_at_brace = this.words[this.at - 1].is("}")
                && !body.first.starts_line()
                && !this.next().is(";")
                && !this.next().place.starts_line();
            while this.another_statement()
                && !is_braced
                && !ends_at_brace
                && this.takes_next(&body, opener)?
            {
                this.write(";");
                this.statement()?;
            }
            Ok(())
        })
    }

    /// One statement, and any others that are indented as it is.
    pub(super) fn procedure_body(&mut self, opener: &Word<'a>) -> Done {
        self.write("(");
        let body = self.first_statement(opener)?;
        while self.another_statement()
            && !body.is_parenthesised
            && !self.next().is("proc")
            && body.side_of(self.next().place) == Side::Inside
        {
            self.write(";");
            self.statement()?;
        }
        self.write(")");
        Ok(())
    }

    fn first_statement(&mut self, opener: &Word<'a>) -> Result<OpenBody, InputError> {
        let (keyword, first) = (self.words[self.at - 1], self.next());
        self.statement()?;
        Ok(OpenBody {
            construct: opener.place,
            keyword: keyword.place,
            is_else: keyword.is("else"),
            first: first.place,
            is_parenthesised: first.is_any(&["(", "begin"])
                && self.words[self.at - 1].is_any(&[")", "end"]),
        })
    }

    fn takes_next(&mut self, body: &OpenBody, opener: &Word<'_>) -> Result<bool, InputError> {
        let side = match body.side_of(self.next().place) {
            Side::Inside if body.is_parenthesised => Side::Unclear,
            _ if body.is_parenthesised => return Ok(false),
            side => side,
        };
        let is_inside = match (self.dialect.bodies, side) {
            (Bodies::Indented, Side::Unclear) => return Err(self.two_readings(opener)),
            (Bodies::Indented, side) => side == Side::Inside,
            (asked, _) => asked == Bodies::Long,
        };
        if side == if is_inside { Side::After } else { Side::Inside } && self.out.note.is_none() {
            let line = self.text[..self.next().token.start].matches('\n').count() + 1;
            self.out.note = Some(format!(
                "--bodies goes against the indentation of line {line}; `juicio fmt` shows the reading"
            ));
        }
        Ok(is_inside)
    }

    fn two_readings(&self, opener: &Word<'_>) -> InputError {
        let start = self.next().token.start;
        let on_one_line =
            |text: &str| printable(&text.split_whitespace().take(60).collect::<Vec<_>>().join(" "));
        let before = on_one_line(&self.text[opener.token.start..start]);
        let before = clipped(before.trim_end_matches([';', ' ']), 70);
        let next = clipped(
            on_one_line(self.text[start..].split([';', '\n']).next().unwrap_or_default()),
            30,
        );
        InputError::of(
            Cause::Ambiguous,
            format!(
                "this has two readings, and the indentation does not settle them\n  \
             --bodies short:  {before} end; {next}\n  --bodies long:   {before}; {next} end\n\
             close or indent the body, or give `--bodies short|long`"
            ),
        )
        .at(start)
    }
}
