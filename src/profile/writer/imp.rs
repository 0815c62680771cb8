//! IMP's commands and programs.

use std::collections::BTreeSet;

use super::phrases::{Writer, Written, lacks};
use super::widths;
use crate::base::{Num, State, Var, with_room};
use crate::imp::{Bexp, Case, Com};
use crate::profile::description::Description;
use crate::profile::form::Form;
use crate::profile::names::Names;
use crate::profile::syntax::LISTS;

/// The variables that a case's text sets and shows.
pub(in crate::profile) fn variables(case: &Case) -> BTreeSet<Var> {
    let mut variables = case.program.variables();
    variables.extend(case.state.iter().map(|(var, _)| var).chain(case.live.iter().copied()));
    variables
}

pub(in crate::profile) fn write(profile: &Description, case: &Case) -> Written<String> {
    write_checking(profile, case, "", Some(&State::new()))
}

/// The same with the holes of an export: the program's name, and its final state if it has one.
pub(in crate::profile) fn write_checking(
    profile: &Description,
    case: &Case,
    name: &str,
    end: Option<&State>,
) -> Written<String> {
    let writer = Writer::new(profile, case.numbers);
    let names = Names::new(&profile.naming, &variables(case))?;
    let text = Commands { writer: &writer, names, spare: None }.program(case, name, end)?;
    widths::check_imp(&writer, case)?;
    writer.finish(text)
}

/// A command as it is written.
#[derive(Clone)]
struct Statement {
    text: String,
    is_sequence: bool,
    /// How many levels of `if` and `while` it has.
    nesting: usize,
}

struct Commands<'a> {
    writer: &'a Writer<'a>,
    names: Names<'a>,
    /// A variable of the text's own, which is set up like the others but not shown.
    spare: Option<String>,
}

impl Commands<'_> {
    fn program(&mut self, case: &Case, title: &str, end: Option<&State>) -> Written<String> {
        let (writer, body) = (self.writer, self.command(&case.program)?);
        let Description { syntax, bounds, .. } = writer.profile;
        let mut variables = Vec::from_iter(
            self.names
                .iter()
                .map(|(var, name)| (name, case.state.get(var), end.map(|end| end.get(var)))),
        );
        let zero = Num::ZERO;
        variables.extend(self.spare.as_deref().map(|name| (name, &zero, None)));
        if self.spare.is_some() && bounds.max_variables.is_some_and(|most| variables.len() > most) {
            return Err("it needs one more variable than the profile allows".to_owned());
        }

        let (mut lists, mut statements) = ([const { Vec::new() }; LISTS.len()], Vec::new());
        for (name, value, last) in variables {
            let value = writer.literal(value)?.text;
            let last = last.map(|n| writer.literal(n)).transpose()?.map(|last| last.text);
            for (list, (form, _)) in lists.iter_mut().zip(LISTS) {
                let number = if form == Form::Show { last.as_ref() } else { Some(&value) };
                if let Some(number) = number.filter(|_| writer.has(form)) {
                    list.push(writer.text(form, &[name, number])?);
                }
            }
            if syntax.count(Form::Init, 1) == 0 {
                statements.push(self.assignment(name, &value)?);
            }
        }
        if end.is_none() {
            let [.., shows] = &mut lists;
            shows.push(writer.text(Form::Fail, &[])?);
        }
        if bounds.max_nesting.is_some_and(|most| body.nesting > most) {
            return Err("its commands nest more deeply than the profile allows".to_owned());
        }
        statements.push(body);
        let mut parts = vec![self.sequence(statements)?.text];
        parts.extend(
            lists.iter().zip(LISTS).map(|(list, (form, _))| list.join(syntax.separator(form))),
        );
        parts.push(title.to_owned());
        writer.text(Form::Program, &Vec::from_iter(parts.iter().map(String::as_str)))
    }

    fn command(&mut self, command: &Com) -> Written<Statement> {
        let mut statements = Vec::new();
        for statement in command.statements() {
            statements.push(with_room(|| self.statement(statement))?);
        }
        self.sequence(statements)
    }

    fn statement(&mut self, statement: &Com) -> Written<Statement> {
        let writer = self.writer;
        match statement {
            Com::Skip if writer.has(Form::Skip) => self.compound(Form::Skip, None, &[]),
            Com::Skip => {
                let first = self.names.iter().next().map(|(_, name)| name.to_owned());
                let name = first.map_or_else(|| self.spare(), Ok)?;
                self.assignment(&name, &writer.variable(&name)?.text)
            }
            Com::Assign(var, value) => {
                self.assignment(self.names.of(*var), &writer.expression(value, &self.names)?.text)
            }
            Com::Seq(..) => self.command(statement),
            Com::If(test, yes, no) => {
                let yes = self.command(yes)?;
                if writer.has(Form::IfThen)
                    && matches!(**no, Com::Skip)
                    && let Some(test) = writer.condition(test, &self.names)?.holds
                {
                    return self.compound(Form::IfThen, Some(&test.text), &[&yes]);
                }
                let no = self.command(no)?;
                self.branch(test, &yes, &no)
            }
            Com::While(test, body) => {
                let body = self.command(body)?;
                match writer.condition(test, &self.names)?.holds {
                    Some(test) => self.compound(Form::While, Some(&test.text), &[&body]),
                    None => self.flagged_loop(test, body),
                }
            }
        }
    }

    fn spare(&mut self) -> Written<String> {
        let name = self.spare.take().map_or_else(|| self.names.fresh(), Ok)?;
        Ok(self.spare.insert(name).clone())
    }

    fn assignment(&self, name: &str, value: &str) -> Written<Statement> {
        let text = self.writer.text(Form::Assign, &[name, value])?;
        Ok(Statement { text, is_sequence: false, nesting: 0 })
    }

    /// The text for a place where the language expects one command.
    fn as_one(&self, statement: &Statement) -> Written<String> {
        match statement.is_sequence && self.writer.has(Form::Block) {
            true => self.writer.text(Form::Block, &[&statement.text]),
            false => Ok(statement.text.clone()),
        }
    }

    fn compound(
        &self,
        form: Form,
        test: Option<&str>,
        bodies: &[&Statement],
    ) -> Written<Statement> {
        let texts: Vec<_> = bodies.iter().map(|body| self.as_one(body)).collect::<Written<_>>()?;
        let parts = Vec::from_iter(test.into_iter().chain(texts.iter().map(String::as_str)));
        let nesting = bodies.iter().map(|body| body.nesting + 1).max().unwrap_or(0);
        Ok(Statement { text: self.writer.text(form, &parts)?, is_sequence: false, nesting })
    }

    /// Nests `seq` to the right, without copying the rest of the sequence for each statement.
    fn sequence(&self, mut statements: Vec<Statement>) -> Written<Statement> {
        let mut last = statements.pop().expect("a sequence has a statement");
        if statements.is_empty() {
            return Ok(last);
        }
        let template = self.writer.profile.syntax.get(Form::Seq).ok_or_else(|| lacks(Form::Seq))?;
        let ([before, after], mut text, mut endings) =
            (template.around(1), String::new(), Vec::new());
        for statement in &statements {
            let first = self.as_one(statement)?;
            text += &before.fill(&[&first]);
            endings.push(after.fill(&[&first]));
            last.nesting = last.nesting.max(statement.nesting);
        }
        text += &last.text;
        text.extend(endings.into_iter().rev());
        Ok(Statement { text, is_sequence: true, nesting: last.nesting })
    }

    /// An `if`. What its test cannot say is said by swapping and nesting its branches.
    fn branch(&self, test: &Bexp, yes: &Statement, no: &Statement) -> Written<Statement> {
        let condition = self.writer.condition(test, &self.names)?;
        with_room(|| match (condition.holds, condition.fails, test) {
            (Some(test), ..) => self.compound(Form::If, Some(&test.text), &[yes, no]),
            (_, Some(opposite), _) => self.compound(Form::If, Some(&opposite.text), &[no, yes]),
            (.., Bexp::Not(inner)) => self.branch(inner, no, yes),
            (.., Bexp::And(a, b)) => self.branch(a, &self.branch(b, yes, no)?, no),
            (.., Bexp::Eq(a, b)) => {
                let both = Bexp::Le(a.clone(), b.clone()).and(Bexp::Le(b.clone(), a.clone()));
                self.branch(&both, yes, no).map_err(|_| lacks(Form::Eq))
            }
            (.., Bexp::Le(..)) => Err(lacks(Form::Le)),
            (.., Bexp::Bool(truth)) => Err(lacks(if *truth { Form::True } else { Form::False })),
        })
    }

    /// A loop whose test only an `if` can make, as
    /// `go := 1; while go is 1 do if test then body; go := 1 else go := 0`.
    /// The body may clear the flag in a loop of its own, which is why it is set again.
    fn flagged_loop(&mut self, test: &Bexp, body: Statement) -> Written<Statement> {
        let (writer, flag) = (self.writer, self.spare()?);
        let (is_set, [off, on]) = writer.flag(&flag).ok_or_else(|| lacks(Form::Not))?;
        let set = |n| self.assignment(&flag, &writer.small(n)?.text);
        let round = self.branch(test, &self.sequence(vec![body, set(on)?])?, &set(off)?)?;
        self.sequence(vec![set(on)?, self.compound(Form::While, Some(&is_set.text), &[&round])?])
    }
}
