//! Numbers, positions, truth values, variables and states as terms.

use std::fmt;

use serde_json::Value;

use crate::base::text::reader::index_of;
use crate::base::{
    InputError, Lexicon, Names, Num, ReadContext, Reader, Sort, State, Term, TokenKind, Var, json,
};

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
            Ok((var, input.after("=")?))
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
