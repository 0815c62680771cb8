//! The types of phrases.

use std::fmt::{self, Display, Formatter};
use std::sync::Arc;

use serde_json::Value;

use super::data::DataType;
use super::lexicon::LEXICON;
use crate::base::{InputError, Names, ReadContext, Reader, Term, json, parenthesised, read_all};

/// The type of a phrase.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    /// `intexp` and so on: it gives a value, and changes nothing.
    Exp(DataType),
    /// `intacc` and so on: it accepts a value.
    Acc(DataType),
    /// `intvar` and so on: it does both.
    Var(DataType),
    /// `comm`, a command.
    Comm,
    /// `compl`, a command that never gives control back.
    Compl,
    /// `parameter -> result`
    Procedure(Arc<Type>, Arc<Type>),
    /// `first * second`
    Product(Arc<Type>, Arc<Type>),
}

impl Type {
    /// `self -> result`
    pub fn to(self, result: Type) -> Type {
        Type::Procedure(self.into(), result.into())
    }

    /// `self * second`
    pub fn times(self, second: Type) -> Type {
        Type::Product(self.into(), second.into())
    }

    /// The number of its nodes.
    pub(crate) fn size(&self) -> usize {
        match self {
            Type::Procedure(a, b) | Type::Product(a, b) => 1 + a.size() + b.size(),
            _ => 1,
        }
    }

    /// Every type with no parts.
    pub(crate) fn ground() -> impl Iterator<Item = Type> {
        let of_data =
            [Type::Exp, Type::Acc, Type::Var].into_iter().flat_map(|kind| DataType::ALL.map(kind));
        of_data.chain([Type::Comm, Type::Compl])
    }
}

/// Both operators nest to the right, and `*` binds tighter.
impl Display for Type {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let is_procedure = |part: &Type| matches!(part, Type::Procedure(..));
        match self {
            Type::Exp(data) => write!(f, "{}exp", data.name()),
            Type::Acc(data) => write!(f, "{}acc", data.name()),
            Type::Var(data) => write!(f, "{}var", data.name()),
            Type::Comm => f.write_str("comm"),
            Type::Compl => f.write_str("compl"),
            Type::Procedure(parameter, result) => {
                parenthesised(f, is_procedure(parameter), parameter)?;
                write!(f, " -> {result}")
            }
            Type::Product(first, second) => {
                parenthesised(
                    f,
                    is_procedure(first) || matches!(**first, Type::Product(..)),
                    first,
                )?;
                f.write_str(" * ")?;
                parenthesised(f, is_procedure(second), second)
            }
        }
    }
}

fn product(input: &mut Reader<'_>) -> Result<Type, InputError> {
    let first = if input.eat("(") {
        input.nested(Type::read).and_then(|inner| input.expect(")").map(|()| inner))?
    } else {
        let found = Type::ground().find(|ground| input.is(&ground.to_string()));
        let found = found.ok_or_else(|| {
            input.expected("a type, such as `intexp`, `realvar`, `boolacc` or `comm`")
        })?;
        input.advance();
        found
    };
    Ok(if input.eat("*") || input.eat("×") { first.times(input.nested(product)?) } else { first })
}

/// In JSON a type is its text.
impl Term for Type {
    fn write(&self, f: &mut Formatter<'_>, _: &Names) -> fmt::Result {
        self.fmt(f)
    }

    fn to_json(&self, _: &Names) -> Value {
        self.to_string().into()
    }

    fn read(input: &mut Reader<'_>) -> Result<Type, InputError> {
        let first = product(input)?;
        Ok(if input.eat("->") || input.eat("→") {
            first.to(input.nested(Type::read)?)
        } else {
            first
        })
    }

    fn from_json(value: &Value, context: &mut ReadContext) -> Result<Type, InputError> {
        read_all(json::string(value)?, &LEXICON, context, Type::read)
    }
}
