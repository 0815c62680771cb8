//! Statements as commands with five more forms, and so as terms and as JSON trees.

use std::fmt::{self, Formatter};
use std::sync::Arc;

use serde_json::Value;

use super::parser::LEXICON;
use super::{Block, Declaration, Procedure, Stm, parser, printer};
use crate::base::{
    Element, InputError, Names, ReadContext, Reader, Sort, Term, Var, child, json, tree,
};
use crate::imp::syntax::{Command, Shape};

fn name(value: &Value) -> Result<Var, InputError> {
    LEXICON.variable(json::string(value)?)
}

impl Command for Stm {
    const SORT: Sort = Sort { name: "stm", prefix: "S" };

    fn shape(&self) -> Option<Shape<'_, Stm>> {
        Some(match self {
            Stm::Skip => Shape::Skip,
            Stm::Assign(var, value) => Shape::Assign(*var, value),
            Stm::Seq(first, second) => Shape::Seq(first, second),
            Stm::If(test, yes, no) => Shape::If(test, yes, no),
            Stm::While(test, body) => Shape::While(test, body),
            _ => return None,
        })
    }

    fn with_shape(shape: Shape<'_, Stm>) -> Stm {
        match shape {
            Shape::Skip => Stm::Skip,
            Shape::Assign(var, value) => Stm::Assign(var, value.clone()),
            Shape::Seq(first, second) => Stm::Seq(first.clone(), second.clone()),
            Shape::If(test, yes, no) => Stm::If(test.clone(), yes.clone(), no.clone()),
            Shape::While(test, body) => Stm::While(test.clone(), body.clone()),
        }
    }

    fn read_statement(input: &mut Reader<'_>) -> Result<Arc<Stm>, InputError> {
        parser::chain(input, None)
    }

    fn write_own(&self, f: &mut Formatter<'_>, names: &Names) -> fmt::Result {
        printer::write(self, f, names)
    }

    fn lay_out_own(&self, f: &mut Formatter<'_>, indent: usize) -> fmt::Result {
        printer::lay_out_own(self, f, indent)
    }

    fn own_to_json(&self, names: &Names) -> Value {
        match self {
            Stm::Or(a, b) => tree("or", [names.json(a), names.json(b)]),
            Stm::Par(a, b) => tree("par", [names.json(a), names.json(b)]),
            Stm::Call(name) => tree("call", [name.to_json(names)]),
            Stm::Block(Block { variables, procedures, body }) => {
                let procedures = procedures.iter().map(|p| p.to_json(names)).collect();
                let variables = variables.iter().map(|variable| variable.to_json(names)).collect();
                tree("block", [variables, procedures, names.json(body)])
            }
            _ => tree("abort", []),
        }
    }

    fn own_from_json(
        tag: &str,
        parts: &[Value],
        context: &mut ReadContext,
    ) -> Result<Option<Stm>, InputError> {
        Ok(Some(match (tag, parts) {
            ("abort", []) => Stm::Abort,
            ("or", [a, b]) => Stm::Or(child(a, context)?, child(b, context)?),
            ("par", [a, b]) => Stm::Par(child(a, context)?, child(b, context)?),
            ("call", [procedure]) => Stm::Call(name(procedure)?),
            ("block", [variables, procedures, body]) => Stm::Block(Block {
                variables: Term::from_json(variables, context)?,
                procedures: json::elements(procedures, |p| Term::from_json(p, context))?,
                body: child(body, context)?,
            }),
            _ => return Ok(None),
        }))
    }

    fn own_parts<'a>(&'a self, parts: &mut Vec<&'a dyn Term>) {
        parts.extend(self.children().into_iter().map(|child| child as &dyn Term));
    }
}

impl fmt::Display for Declaration {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "var {} := {}", self.variable, self.value)
    }
}

impl Declaration {
    pub(crate) const SORT: Sort = Sort::named("vars");
}

impl Element for Declaration {
    const LIST: Option<Sort> = Some(Declaration::SORT);
}

impl Term for Declaration {
    fn write(&self, f: &mut Formatter<'_>, _: &Names) -> fmt::Result {
        write!(f, "{self}")
    }

    fn to_json(&self, names: &Names) -> Value {
        tree("var", [self.variable.to_json(names), self.value.to_json(names)])
    }

    fn read(input: &mut Reader<'_>) -> Result<Declaration, InputError> {
        input.expect("var")?;
        let variable = input.variable()?;
        input.expect(":=")?;
        Ok(Declaration { variable, value: Term::read(input)? })
    }

    fn from_json(
        declaration: &Value,
        context: &mut ReadContext,
    ) -> Result<Declaration, InputError> {
        const WHAT: &str = "a variable's declaration";
        match json::tagged(WHAT, declaration)? {
            ("var", [variable, value]) => {
                Ok(Declaration { variable: name(variable)?, value: child(value, context)? })
            }
            _ => Err(json::expected(WHAT, declaration)),
        }
    }
}

impl Term for Procedure {
    fn write(&self, f: &mut Formatter<'_>, names: &Names) -> fmt::Result {
        printer::write_procedure(self, f, names)
    }

    fn to_json(&self, names: &Names) -> Value {
        tree("proc", [self.name.to_json(names), names.json(&self.body)])
    }

    fn read(input: &mut Reader<'_>) -> Result<Procedure, InputError> {
        parser::procedure(input)
    }

    fn from_json(declaration: &Value, context: &mut ReadContext) -> Result<Procedure, InputError> {
        const WHAT: &str = "a procedure's declaration";
        match json::tagged(WHAT, declaration)? {
            ("proc", [called, body]) => {
                Ok(Procedure { name: name(called)?, body: child(body, context)? })
            }
            _ => Err(json::expected(WHAT, declaration)),
        }
    }

    fn parts<'a>(&'a self, parts: &mut Vec<&'a dyn Term>) {
        parts.push(&self.body);
    }
}
