//! Mini-ML's expressions and programs.

use std::collections::BTreeSet;

use super::comparisons::{Condition, Operand};
use super::phrases::{Writer, Written, lacks};
use super::widths;
use crate::base::with_room;
use crate::languages::interface::Typing;
use crate::miniml::types::{Binder, Type, infer};
use crate::miniml::{Case, Expr, Observed, Operator};
use crate::profile::description::Description;
use crate::profile::form::Form;
use crate::profile::names::Names;
use crate::profile::precedence::Phrase;

/// `result` gives the program's value, if it has one. It is asked only if no type says as much.
pub(in crate::profile) fn write(
    profile: &Description,
    case: &Case,
    result: &dyn Fn() -> Option<Observed>,
) -> Written<String> {
    write_checking(profile, case, result, None)
}

/// The same with the holes of an export, if the program is given a name.
pub(in crate::profile) fn write_checking(
    profile: &Description,
    case: &Case,
    result: &dyn Fn() -> Option<Observed>,
    name: Option<&str>,
) -> Written<String> {
    let (writer, typing) = (Writer::new(profile, case.numbers), profile.bounds.typing);
    let (whole, binders) = match typing {
        Typing::Untyped => (None, Vec::new()),
        _ => {
            let types = infer(&case.program, typing).ok_or("it is not well typed")?;
            (Some(types.program), types.binders)
        }
    };
    let mut variables = BTreeSet::new();
    for part in case.program.subexpressions() {
        variables.extend(part.children().into_iter().flat_map(|(_, names)| names));
        variables.extend(if let Expr::Var(x) = part { Some(*x) } else { None });
    }
    let names = Names::new(&profile.naming, &variables)?;
    let mut expressions =
        Expressions { writer: &writer, names, binders: binders.into_iter(), spares: Vec::new() };
    let body = expressions.expression(&case.program)?;

    let has_variants = writer.has(Form::ProgramBool) || writer.has(Form::ProgramClosure);
    let form = match (&whole, (has_variants && whole.is_none()).then(result).flatten()) {
        (Some(Type::Bool), _) | (_, Some(Observed::Bool(_))) => Form::ProgramBool,
        (Some(Type::Arrow(..)), _) | (_, Some(Observed::Closure)) => Form::ProgramClosure,
        _ => Form::Program,
    };
    let form = if writer.has(form) { form } else { Form::Program };
    let expected = match name.and_then(|_| result()) {
        Some(Observed::Num(n)) => writer.literal(&n)?.text,
        Some(Observed::Bool(truth)) => expressions.truth(truth)?.text,
        Some(Observed::Closure) if form != Form::ProgramClosure => {
            return Err(lacks(Form::ProgramClosure));
        }
        _ => String::new(),
    };
    let of = expressions.of_type(whole.as_ref())?;
    let text = writer.text(form, &[&body.text, &of.text, name.unwrap_or_default(), &expected])?;
    widths::check_miniml(&writer, case)?;
    writer.finish(text)
}

struct Expressions<'a> {
    writer: &'a Writer<'a>,
    names: Names<'a>,
    /// The types at the binders that are still to be written, if the language is typed.
    binders: std::vec::IntoIter<Binder>,
    /// Names that the program does not have. What they are bound around never mentions an outer one.
    spares: Vec<Phrase>,
}

impl Expressions<'_> {
    fn expression(&mut self, expression: &Expr) -> Written {
        with_room(|| self.node(expression))
    }

    fn node(&mut self, expression: &Expr) -> Written {
        let writer = self.writer;
        let name = |names: &Names<'_>, x| Phrase::atom(names.of(x).to_owned());
        match expression {
            Expr::Num(n) => writer.literal(n),
            Expr::Bool(truth) => self.truth(*truth),
            Expr::Var(x) => writer.variable(self.names.of(*x)),
            Expr::Op(Operator::Arithmetic(op), a, b) => {
                let literal = if let Expr::Num(n) = &**b { Some(n) } else { None };
                writer.operation(*op, &self.expression(a)?, &self.expression(b)?, literal)
            }
            Expr::Op(order, a, b) => self.comparison(*order, a, b),
            Expr::If(test, yes, no) => self.conditional(test, yes, no),
            Expr::Let(x, value, body) => {
                let of =
                    if let Some(Binder::Let(of)) = self.binders.next() { Some(of) } else { None };
                let (value, body) = (self.expression(value)?, self.expression(body)?);
                self.binding(&name(&self.names, *x), of.as_ref(), &value, &body)
            }
            Expr::Fun(x, body) => {
                let ([of, parameter, result], x) = (self.function_types()?, name(&self.names, *x));
                let body = self.expression(body)?;
                if writer.has(Form::Fun) || !writer.has(Form::Mu) {
                    return writer.phrase(Form::Fun, &[&x, &body, &of, &parameter, &result]);
                }
                writer.phrase(Form::Mu, &[&self.spare(0)?, &x, &body, &of, &parameter, &result])
            }
            Expr::Mu(f, x, body) => {
                let ([of, parameter, result], body) =
                    (self.function_types()?, self.expression(body)?);
                // A parameter hides a function of its own name, but not every language allows that.
                let f = if f == x { self.spare(0)? } else { name(&self.names, *f) };
                let x = name(&self.names, *x);
                writer.phrase(Form::Mu, &[&f, &x, &body, &of, &parameter, &result])
            }
            Expr::App(f, a) => {
                writer.phrase(Form::App, &[&self.expression(f)?, &self.expression(a)?])
            }
        }
    }

    fn truth(&self, truth: bool) -> Written {
        self.writer.truth(truth).ok_or_else(|| lacks(if truth { Form::True } else { Form::False }))
    }

    fn spare(&mut self, index: usize) -> Written {
        while self.spares.len() <= index {
            self.spares.push(Phrase::atom(self.names.fresh()?));
        }
        Ok(self.spares[index].clone())
    }

    /// Nothing, unless some template has a hole for a type.
    fn of_type(&self, of: Option<&Type>) -> Written {
        match of.filter(|_| self.writer.profile.syntax.mentions_types) {
            None => Ok(Phrase::atom(String::new())),
            Some(Type::Int) => self.writer.phrase(Form::Int, &[]),
            Some(Type::Bool) => self.writer.phrase(Form::Bool, &[]),
            Some(Type::Arrow(a, b)) => {
                self.writer.phrase(Form::Arrow, &[&self.of_type(Some(a))?, &self.of_type(Some(b))?])
            }
        }
    }

    /// The types of the next function, of its parameter and of its result.
    fn function_types(&mut self) -> Written<[Phrase; 3]> {
        let Some(Binder::Function { parameter, result }) = self.binders.next() else {
            return Ok([(); 3].map(|()| Phrase::atom(String::new())));
        };
        let (a, b) = (self.of_type(Some(&parameter))?, self.of_type(Some(&result))?);
        Ok([self.of_type(Some(&Type::Arrow(parameter.into(), result.into())))?, a, b])
    }

    /// `let x = value in body`, or else `(fun x -> body) value`, which is never polymorphic.
    fn binding(&self, x: &Phrase, of: Option<&Type>, value: &Phrase, body: &Phrase) -> Written {
        let (writer, of) = (self.writer, self.of_type(of)?);
        let Description { syntax, bounds, .. } = writer.profile;
        let needs_result_type = syntax.count(Form::Fun, 2) + syntax.count(Form::Fun, 4) > 0;
        if writer.has(Form::Let) || needs_result_type || bounds.typing == Typing::Ml {
            return writer.phrase(Form::Let, &[x, value, body, &of]);
        }
        let function = writer.phrase(Form::Fun, &[x, body, &of, &of]);
        function
            .and_then(|it| writer.phrase(Form::App, &[&it, value]))
            .map_err(|_| lacks(Form::Let))
    }

    /// Some shapes of `if` are operators, if the language has them.
    fn conditional(&mut self, test: &Expr, yes: &Expr, no: &Expr) -> Written {
        let (writer, bounds) = (self.writer, &self.writer.profile.bounds);
        // Untyped, `true and 1` need not be what `if true then 1 else false` is.
        let has = |form| writer.has(form) && bounds.typing != Typing::Untyped;
        let (form, parts) = match (test, yes, no) {
            (Expr::Op(Operator::Eq, a, b), Expr::Bool(false), Expr::Bool(true))
                if writer.has(Form::Ne) =>
            {
                (Form::Ne, vec![&**a, b])
            }
            (_, Expr::Bool(false), Expr::Bool(true)) if has(Form::Not) => (Form::Not, vec![test]),
            (.., Expr::Bool(false)) if has(Form::And) && !bounds.is_strict => {
                (Form::And, vec![test, yes])
            }
            (_, Expr::Bool(true), _) if has(Form::Or) && !bounds.is_strict => {
                (Form::Or, vec![test, no])
            }
            _ => (Form::If, vec![test, yes, no]),
        };
        let parts: Vec<_> =
            parts.into_iter().map(|it| self.expression(it)).collect::<Written<_>>()?;
        writer.phrase(form, &Vec::from_iter(&parts))
    }

    /// An operand may diverge. So where the language lacks the operator, each is first evaluated by a
    /// `let`, once and in order.
    fn comparison(&mut self, order: Operator, a: &Expr, b: &Expr) -> Written {
        let form = match order {
            Operator::Le => Form::Le,
            Operator::Lt => Form::Lt,
            _ => Form::Eq,
        };
        let (mut operands, mut bindings) = (Vec::new(), Vec::new());
        for side in [a, b] {
            let mut phrase = self.expression(side)?;
            let mut is_compound = !matches!(side, Expr::Num(_) | Expr::Var(_));
            if is_compound && !self.writer.has(form) {
                let name = self.spare(operands.len())?;
                let value = std::mem::replace(&mut phrase, self.writer.variable(&name.text)?);
                bindings.push((name, value));
                is_compound = false;
            }
            let literal = if let Expr::Num(n) = side { Some(n) } else { None };
            operands.push(Operand { phrase, literal, is_compound });
        }
        let mut whole = self.compared(form, &operands[0], &operands[1]).map_err(|_| lacks(form))?;
        for (name, value) in bindings.iter().rev() {
            whole = self.binding(name, Some(&Type::Int), value, &whole).map_err(|_| lacks(form))?;
        }
        Ok(whole)
    }

    fn compared(&self, form: Form, a: &Operand<'_>, b: &Operand<'_>) -> Written {
        let writer = self.writer;
        let condition = match form {
            Form::Le => writer.at_most(a, b),
            Form::Lt => writer.at_most(b, a).opposite(),
            _ => writer.equal(a, b),
        };
        // A bare difference is a condition, but not yet a truth value.
        let is_bare = |form| writer.profile.syntax.get(form).is_some_and(|it| it.is_identity());
        let may_be_bare = [Form::Zero, Form::Nonzero, Form::Positive].into_iter().any(is_bare);
        if let Some(holds) = condition.holds.as_ref().filter(|_| writer.has(form) || !may_be_bare) {
            return Ok(holds.clone());
        }
        let (yes, no) = (self.truth(true)?, self.truth(false)?);
        if form == Form::Eq && condition.is_unwritten() {
            let converse = self.choice(writer.at_most(b, a), &yes, &no)?;
            return self.choice(writer.at_most(a, b), &converse, &no);
        }
        self.choice(condition, &yes, &no)
    }

    fn choice(&self, condition: Condition, yes: &Phrase, no: &Phrase) -> Written {
        match (condition.holds, condition.fails) {
            (Some(test), _) => self.writer.phrase(Form::If, &[&test, yes, no]),
            (_, Some(opposite)) => self.writer.phrase(Form::If, &[&opposite, no, yes]),
            _ => Err(lacks(Form::Le)),
        }
    }
}
