//! Terms: anything that a judgment mentions, and so must be written and read back.

use std::fmt;

use serde_json::Value;

use super::{
    InputError, Lexicon, Names, Num, ReadContext, Reader, State, TokenKind, Var, json, quoted,
};

/// A value with a text form and a JSON form.
pub(crate) trait Term {
    /// Writes this term on one line. Its parts go through `names`, which may abbreviate them.
    fn write(&self, f: &mut fmt::Formatter<'_>, names: &Names) -> fmt::Result;

    fn to_json(&self, names: &Names) -> Value;

    fn read(input: &mut Reader<'_>) -> Result<Self, InputError>
    where
        Self: Sized;

    fn from_json(value: &Value, context: &mut ReadContext) -> Result<Self, InputError>
    where
        Self: Sized;

    /// For a term that may be abbreviated, its sort and the address that identifies it.
    fn shared(&self) -> Option<(Sort, usize)> {
        None
    }

    /// Lists the parts that may be abbreviated, or that hold such parts.
    fn parts<'a>(&'a self, _parts: &mut Vec<&'a dyn Term>) {}
}

/// A kind of term that may be abbreviated: `com $c1 = …` has the name `com` and the prefix `c`.
#[derive(Clone, Copy)]
pub(crate) struct Sort {
    pub(crate) name: &'static str,
    pub(crate) prefix: &'static str,
}

impl Sort {
    /// A sort whose prefix is its name.
    pub(crate) const fn named(name: &'static str) -> Sort {
        Sort { name, prefix: name }
    }
}

/// Gives a struct its notation: each field after the text that comes before it.
/// In JSON it is an object with the same fields. A field that has only one value may come
/// last, with that value, and is not written.
macro_rules! notation {
    ($type:ty $(where $param:ident: $bound:path)? { $($before:literal $field:ident)+ } $($after:literal)? $(, $unwritten:ident: $value:expr)?) => {
        impl$(<$param: $bound>)? $crate::base::Term for $type {
            fn write(
                &self,
                f: &mut std::fmt::Formatter<'_>,
                names: &$crate::base::Names,
            ) -> std::fmt::Result {
                $(f.write_str($before)?; names.write(f, &self.$field)?;)+
                $(f.write_str($after)?;)?
                Ok(())
            }

            fn to_json(&self, names: &$crate::base::Names) -> serde_json::Value {
                $crate::base::object([$((stringify!($field), names.json(&self.$field))),+])
            }

            fn read(input: &mut $crate::base::Reader<'_>) -> Result<Self, $crate::InputError> {
                $(input.expect($before)?; let $field = $crate::base::Term::read(input)?;)+
                $(input.expect($after)?;)?
                Ok(Self { $($field,)+ $($unwritten: $value)? })
            }

            fn from_json(
                value: &serde_json::Value,
                context: &mut $crate::base::ReadContext,
            ) -> Result<Self, $crate::InputError> {
                Ok(Self {
                    $($field: $crate::base::field(value, stringify!($field), |part| {
                        $crate::base::Term::from_json(part, context)
                    })?,)+
                    $($unwritten: $value)?
                })
            }

            fn parts<'a>(&'a self, parts: &mut Vec<&'a dyn $crate::base::Term>) {
                $(parts.push(&self.$field);)+
            }
        }

        impl$(<$param: $bound>)? std::fmt::Display for $type {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                $crate::base::Term::write(self, f, &$crate::base::Names::default())
            }
        }
    };
}
pub(crate) use notation;

/// Makes `Display` write a term in full.
macro_rules! display_as_term {
    ($($type:ty),+) => {$(
        impl std::fmt::Display for $type {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                $crate::base::Term::write(self, f, &$crate::base::Names::default())
            }
        }
    )+};
}
pub(crate) use display_as_term;

/// Writes `items` with `separator` between them.
pub(crate) fn write_separated<T>(
    f: &mut fmt::Formatter<'_>,
    items: impl IntoIterator<Item = T>,
    separator: &str,
    mut write: impl FnMut(&mut fmt::Formatter<'_>, T) -> fmt::Result,
) -> fmt::Result {
    items.into_iter().enumerate().try_for_each(|(index, item)| {
        f.write_str(if index == 0 { "" } else { separator })?;
        write(f, item)
    })
}

/// `items` as one text, with `separator` between them.
pub(crate) fn joined<T: fmt::Display>(
    items: impl IntoIterator<Item = T>,
    separator: &str,
) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}

pub(super) fn index_of(number: &Num) -> Result<usize, InputError> {
    let index = number.to_i64().and_then(|n| usize::try_from(n).ok());
    index.ok_or_else(|| {
        InputError::new(format!("{} is out of range for a position or an offset", quoted(number)))
    })
}

/// A number of either sign. Other programs may send a small one as a JSON number.
fn integer_from_json(value: &Value) -> Result<Num, InputError> {
    match value {
        Value::String(digits) => digits.parse(),
        Value::Number(number) if !number.is_f64() => number.to_string().parse(),
        _ => Err(json::expected("a whole number as a decimal string", value)),
    }
}

impl Term for Num {
    fn write(&self, f: &mut fmt::Formatter<'_>, _: &Names) -> fmt::Result {
        write!(f, "{self}")
    }

    fn to_json(&self, _: &Names) -> Value {
        self.to_string().into()
    }

    fn read(input: &mut Reader<'_>) -> Result<Num, InputError> {
        input.number()
    }

    fn from_json(value: &Value, context: &mut ReadContext) -> Result<Num, InputError> {
        context.admit(integer_from_json(value)?)
    }
}

impl Term for usize {
    fn write(&self, f: &mut fmt::Formatter<'_>, _: &Names) -> fmt::Result {
        write!(f, "{self}")
    }

    fn to_json(&self, _: &Names) -> Value {
        (*self).into()
    }

    fn read(input: &mut Reader<'_>) -> Result<usize, InputError> {
        input.index()
    }

    fn from_json(value: &Value, _: &mut ReadContext) -> Result<usize, InputError> {
        let index = value.as_i64().ok_or_else(|| json::expected("a position", value))?;
        index_of(&index.into())
    }
}

impl Term for bool {
    fn write(&self, f: &mut fmt::Formatter<'_>, _: &Names) -> fmt::Result {
        write!(f, "{self}")
    }

    fn to_json(&self, _: &Names) -> Value {
        (*self).into()
    }

    fn read(input: &mut Reader<'_>) -> Result<bool, InputError> {
        let truth = input.peek().text.parse().map_err(|_| input.expected("`true` or `false`"))?;
        input.advance();
        Ok(truth)
    }

    fn from_json(value: &Value, _: &mut ReadContext) -> Result<bool, InputError> {
        value.as_bool().ok_or_else(|| json::expected("`true` or `false`", value))
    }
}

impl Term for State {
    fn write(&self, f: &mut fmt::Formatter<'_>, _: &Names) -> fmt::Result {
        write!(f, "{self}")
    }

    fn to_json(&self, _: &Names) -> Value {
        json::object(self.iter().map(|(var, value)| (var.name(), value.to_string().into())))
    }

    /// A list of values or an abbreviation, and then any updates: `$s[X := 1]`.
    fn read(input: &mut Reader<'_>) -> Result<State, InputError> {
        let mut state =
            input.abbreviation().transpose().unwrap_or_else(|| State::read_values(input))?;
        while input.is("[") && input.peek_second().kind == TokenKind::Word {
            input.advance();
            input.list(",", "]", |input| {
                let var = input.variable()?;
                input.expect(if input.is("=") { "=" } else { ":=" })?;
                input.number().map(|value| state.set(var, value))
            })?;
        }
        Ok(state)
    }

    fn from_json(value: &Value, context: &mut ReadContext) -> Result<State, InputError> {
        if let Some(state) = json::abbreviation(value, context)? {
            return Ok(state);
        }
        let bindings = value.as_object().ok_or_else(|| json::expected("a state", value))?;
        bindings
            .iter()
            .map(|(name, n)| Ok((Lexicon::PLAIN.variable(name)?, Num::from_json(n, context)?)))
            .collect()
    }
}

impl State {
    pub(crate) const SORT: Sort = Sort::named("state");

    fn read_values(input: &mut Reader<'_>) -> Result<State, InputError> {
        input.expect("{")?;
        let mut seen = std::collections::HashSet::new();
        let bindings = input.list(",", "}", |input| {
            if !seen.insert(input.peek().text) {
                return Err(input.error("this variable has two values in one state"));
            }
            let var = input.variable()?;
            input.expect("=")?;
            Ok((var, input.number()?))
        })?;
        Ok(bindings.into_iter().collect())
    }
}

impl Term for Var {
    fn write(&self, f: &mut fmt::Formatter<'_>, _: &Names) -> fmt::Result {
        f.write_str(self.name())
    }

    fn to_json(&self, _: &Names) -> Value {
        self.name().into()
    }

    fn read(input: &mut Reader<'_>) -> Result<Var, InputError> {
        input.variable()
    }

    fn from_json(value: &Value, _: &mut ReadContext) -> Result<Var, InputError> {
        Lexicon::PLAIN.variable(json::string(value)?)
    }
}
