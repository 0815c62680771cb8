//! Statements as commands with five more forms, and so as terms and as JSON trees.

use std::fmt::{self, Formatter};
use std::sync::Arc;

use super::{Block, Declaration, LEXICON, Procedure, Stm, parser, printer};
use crate::base::{
    Codec, Element, InputError, List, Names, Reader, Sort, Term, Var, display_as_term, forms, json,
    nested,
};
use crate::imp::syntax::{Command, Shape, flat_sequence};

fn identifier() -> Codec<Var> {
    Codec::new(Var::to_json, |name, _| LEXICON.variable(json::string(name)?))
}

/// A block's variables are written in full, even if their list has a name.
fn declarations() -> Codec<List<Declaration>> {
    Codec::new(|list, names| list.iter().map(|it| it.to_json(names)).collect(), List::from_json)
}

fn procedure_list() -> Codec<Vec<Procedure>> {
    Codec {
        write: |list, names| list.iter().map(|it| it.to_json(names)).collect(),
        read: |list, context| json::elements(list, |it| Procedure::from_json(it, context)),
        parts: |list, parts| list.iter().for_each(|it| parts.push(it)),
        is_written: true,
    }
}

impl Command for Stm {
    const SORT: Sort = Sort { name: "stm", prefix: "S" };

    forms! {
        ["skip"] => Stm::Skip,
        ["assign", x: identifier, value] => Stm::Assign(x, value),
        ["if", test, yes: nested, no: nested] => Stm::If(test, yes, no),
        ["while", test, body: nested] => Stm::While(test, body),
        ["abort"] => Stm::Abort,
        ["or", left: nested, right: nested] => Stm::Or(left, right),
        ["par", left: nested, right: nested] => Stm::Par(left, right),
        ["call", name: identifier] => Stm::Call(name),
        ["block", variables: declarations, procedures: procedure_list, body: nested]
            => Stm::Block(Block { variables, procedures, body }),
        sequence: flat_sequence => sequence,
    }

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
}

impl Declaration {
    pub(crate) const SORT: Sort = Sort::named("vars");
}

impl Element for Declaration {
    const LIST: Option<Sort> = Some(Declaration::SORT);
}

impl Term for Declaration {
    forms! {
        ["var", variable: identifier, value: nested] => Declaration { variable, value },
        _ => "a variable's declaration",
    }

    fn write(&self, f: &mut Formatter<'_>, _: &Names) -> fmt::Result {
        write!(f, "var {} := {}", self.variable, self.value)
    }

    fn read(input: &mut Reader<'_>) -> Result<Declaration, InputError> {
        Ok(Declaration { variable: input.after("var")?, value: input.after(":=")? })
    }
}

display_as_term!(Declaration);

impl Term for Procedure {
    forms! {
        ["proc", name: identifier, body: nested] => Procedure { name, body },
        _ => "a procedure's declaration",
    }

    fn write(&self, f: &mut Formatter<'_>, names: &Names) -> fmt::Result {
        printer::write_procedure(self, f, names)
    }

    fn read(input: &mut Reader<'_>) -> Result<Procedure, InputError> {
        parser::procedure(input)
    }
}
