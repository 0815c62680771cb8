//! The values that can be stored, their types, and the operators on them.

use std::fmt::{self, Display};

use serde_json::Value;

use crate::base::{
    Element, InputError, Names, Num, ReadContext, Reader, Term, TokenKind, json, quoted, read_all,
};

/// The type of a value that can be stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum DataType {
    /// The integers, unbounded.
    Int,
    /// IEEE binary64.
    Real,
    /// Truth values.
    Bool,
}

/// A value that can be stored. Reals are equal if they print alike: NaN equals itself, and the
/// two zeros differ.
#[derive(Clone, Debug)]
pub enum Datum {
    /// An integer.
    Int(Num),
    /// A real.
    Real(f64),
    /// A truth value.
    Bool(bool),
}

/// An operator on numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arithmetic {
    /// `+`
    Add,
    /// `-`
    Sub,
    /// `*`
    Mul,
    /// `/`, on reals.
    Divide,
    /// `div`, on integers. It truncates toward zero.
    Div,
    /// `rem`, on integers. It has the dividend's sign.
    Rem,
}

/// A comparison of numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    /// `<=`
    Le,
    /// `<`
    Lt,
    /// `>=`
    Ge,
    /// `>`
    Gt,
    /// `=`
    Eq,
    /// `<>`
    Ne,
}

impl DataType {
    pub(crate) const ALL: [DataType; 3] = [DataType::Int, DataType::Real, DataType::Bool];

    pub(crate) fn name(self) -> &'static str {
        ["int", "real", "bool"][self as usize]
    }

    pub(crate) fn named(name: &str) -> Option<DataType> {
        DataType::ALL.into_iter().find(|data| data.name() == name)
    }
}

impl Datum {
    /// Its type.
    pub(crate) fn data_type(&self) -> DataType {
        match self {
            Datum::Int(_) => DataType::Int,
            Datum::Real(_) => DataType::Real,
            Datum::Bool(_) => DataType::Bool,
        }
    }
}

impl PartialEq for Datum {
    fn eq(&self, other: &Datum) -> bool {
        match (self, other) {
            (Datum::Int(a), Datum::Int(b)) => a == b,
            (Datum::Real(a), Datum::Real(b)) => {
                a.to_bits() == b.to_bits() || a.is_nan() && b.is_nan()
            }
            (Datum::Bool(a), Datum::Bool(b)) => a == b,
            _ => false,
        }
    }
}

impl Eq for Datum {}

impl Arithmetic {
    pub(crate) const ALL: [Arithmetic; 6] =
        [Self::Add, Self::Sub, Self::Mul, Self::Divide, Self::Div, Self::Rem];

    pub(crate) fn symbol(self) -> &'static str {
        ["+", "-", "*", "/", "div", "rem"][self as usize]
    }
}

impl Relation {
    pub(crate) const ALL: [Relation; 6] =
        [Self::Le, Self::Lt, Self::Ge, Self::Gt, Self::Eq, Self::Ne];

    pub(crate) fn symbol(self) -> &'static str {
        ["<=", "<", ">=", ">", "=", "<>"][self as usize]
    }
}

/// A finite real always has a decimal point or an exponent.
impl Display for Datum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Datum::Int(n) => write!(f, "{n}"),
            Datum::Real(r) => write!(f, "{r:?}"),
            Datum::Bool(truth) => write!(f, "{truth}"),
        }
    }
}

/// The length of the digits, the fraction and the exponent that `text` starts with.
fn numeral_length(text: &str) -> usize {
    let digits = |from: usize| from + text[from..].bytes().take_while(u8::is_ascii_digit).count();
    let with = |end: usize, marks: &[&str]| {
        let starts = marks
            .iter()
            .filter(|mark| text[end..].starts_with(**mark))
            .map(|mark| end + mark.len());
        starts.filter(|start| digits(*start) > *start).map(digits).next().unwrap_or(end)
    };
    with(with(digits(0), &["."]), &["e", "e-", "e+", "E", "E-", "E+"])
}

impl Element for Datum {}

impl Term for Datum {
    fn write(&self, f: &mut fmt::Formatter<'_>, _: &Names) -> fmt::Result {
        self.fmt(f)
    }

    fn to_json(&self, _: &Names) -> Value {
        self.to_string().into()
    }

    fn read(input: &mut Reader<'_>) -> Result<Datum, InputError> {
        let is_negative = input.eat("-") || input.eat("−");
        let (token, rest) = (input.peek(), input.rest());
        let length =
            if token.kind == TokenKind::Number { numeral_length(rest) } else { token.text.len() };
        let text = &rest[..length];
        let datum = match (token.kind, text) {
            (_, "true" | "false") if !is_negative => Datum::Bool(text == "true"),
            (TokenKind::Number, _) if rest[length..].starts_with(char::is_alphanumeric) => {
                return Err(input.error(format!("{} is not a number", quoted(token.text))));
            }
            (TokenKind::Number, _) if !text.contains(['.', 'e', 'E']) => {
                Datum::Int(text.parse().map_err(|e: InputError| e.at(token.start))?)
            }
            (TokenKind::Number, _) | (_, "inf" | "NaN" | "nan" | "Infinity") => {
                Datum::Real(text.parse().unwrap_or(f64::NAN))
            }
            _ => return Err(input.expected("a number or a truth value")),
        };
        input.skip(length);
        Ok(match datum {
            Datum::Int(n) if is_negative => Datum::Int(-&n),
            Datum::Real(r) if is_negative => Datum::Real(-r),
            _ => datum,
        })
    }

    fn from_json(value: &Value, context: &mut ReadContext) -> Result<Datum, InputError> {
        let text = if value.is_number() || value.is_boolean() {
            &value.to_string()
        } else {
            json::string(value)?
        };
        read_all(text, &super::lexicon::LEXICON, context, Datum::read)
    }
}
