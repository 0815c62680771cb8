//! Stores, environments and configurations as terms of a derivation.

use std::fmt::{self, Display, Formatter};
use std::sync::Arc;

use serde_json::Value;

use super::environment::Binding;
use super::{Config, Environment, Resolved, Store};
use crate::base::{
    Codec, Element, InputError, List, Names, Num, ReadContext, Reader, Scoping, Sort, State, Term,
    display_as_term, forms, joined, json, plain, record,
};
use crate::while_lang::syntax::{Procedure, Stm};

fn store(state: State, values: &List<Num>) -> Store {
    let mut store = Store::from(state);
    values.iter().enumerate().for_each(|(location, value)| store.set(location, value.clone()));
    store
}

/// `{x = 1}`, or `{x = 1} [5, 0]` with two locations.
impl Term for Store {
    fn write(&self, f: &mut Formatter<'_>, _: &Names) -> fmt::Result {
        write!(f, "{}", self.state)?;
        if self.next() > 0 { write!(f, " [{}]", joined(self.locations(), ", ")) } else { Ok(()) }
    }

    fn to_json(&self, names: &Names) -> Value {
        let locations = self.locations().map(|value| value.to_json(names)).collect();
        json::object([("state", self.state.to_json(names)), ("locations", locations)])
    }

    fn read(input: &mut Reader<'_>) -> Result<Store, InputError> {
        let state = State::read(input)?;
        Ok(store(state, &if input.is("[") { List::read(input)? } else { List::new() }))
    }

    fn from_json(value: &Value, context: &mut ReadContext) -> Result<Store, InputError> {
        Ok(store(json::term(value, "state", context)?, &json::term(value, "locations", context)?))
    }
}

impl Element for Binding {
    const LIST: Option<Sort> = Some(Environment::SORT);
}

/// For JSON that is not a tree at all, the error asks for a binding and not for a procedure.
fn bound_procedure() -> Codec<Procedure> {
    Codec {
        read: |value, context| {
            json::tagged("a binding", value).and_then(|_| Term::from_json(value, context))
        },
        ..plain()
    }
}

/// `x at 0`, or `proc p is S`.
impl Term for Binding {
    forms! {
        ["at", var, location] => Binding::Variable(var, location),
        procedure: bound_procedure => Binding::Procedure(procedure),
    }

    fn write(&self, f: &mut Formatter<'_>, names: &Names) -> fmt::Result {
        match self {
            Binding::Variable(var, location) => write!(f, "{var} at {location}"),
            Binding::Procedure(procedure) => procedure.write(f, names),
        }
    }

    fn read(input: &mut Reader<'_>) -> Result<Binding, InputError> {
        if input.is("proc") {
            return Term::read(input).map(Binding::Procedure);
        }
        Ok(Binding::Variable(input.variable()?, input.after("at")?))
    }
}

impl Environment {
    pub(crate) const SORT: Sort = Sort::named("env");

    /// Refuses what no run could build. Two names for one location would mislead a recurrent set.
    fn well_formed(self) -> Result<Environment, InputError> {
        if self.scoping != Scoping::Static && self.variables().next().is_some() {
            Err(InputError::new("only static scope gives variables locations"))
        } else if !self.variables().is_sorted_by(|newer, older| newer.1 > older.1) {
            Err(InputError::new("a newer variable comes first, and has a higher location"))
        } else {
            Ok(self)
        }
    }
}

/// `static: [proc p is x := 1, x at 0]`
impl Term for Environment {
    fn write(&self, f: &mut Formatter<'_>, names: &Names) -> fmt::Result {
        write!(f, "{}: {}", self.scoping, names.shown(&self.bindings))
    }

    fn to_json(&self, names: &Names) -> Value {
        json::object([
            ("scope", self.scoping.name().into()),
            ("bindings", names.json(&self.bindings)),
        ])
    }

    fn read(input: &mut Reader<'_>) -> Result<Environment, InputError> {
        let scoping = input.peek().text.parse().map_err(|_| input.expected("a scope"))?;
        input.advance();
        let environment = Environment { scoping, bindings: input.after(":")? };
        environment.well_formed().map_err(|error| error.at(input.peek().start))
    }

    fn from_json(value: &Value, context: &mut ReadContext) -> Result<Environment, InputError> {
        let scoping = json::field(value, "scope", |name| json::string(name)?.parse())?;
        let bindings = json::term(value, "bindings", context)?;
        Environment { scoping, bindings }.well_formed()
    }

    fn parts<'a>(&'a self, parts: &mut Vec<&'a dyn Term>) {
        parts.push(&self.bindings);
    }
}

/// `(S, s)`, or the bare state `s`. In JSON a bare state has no `statement`.
impl Term for Config {
    fn write(&self, f: &mut Formatter<'_>, names: &Names) -> fmt::Result {
        match &self.statement {
            Some(statement) => write!(f, "({}, {})", names.shown(statement), self.state),
            None => self.state.fmt(f),
        }
    }

    fn to_json(&self, names: &Names) -> Value {
        let statement = self.statement.iter().map(|statement| ("statement", names.json(statement)));
        json::object(statement.chain([("state", self.state.to_json(names))]))
    }

    fn read(input: &mut Reader<'_>) -> Result<Config, InputError> {
        if !input.eat("(") {
            return Ok(Config { statement: None, state: State::read(input)? });
        }
        let (statement, state) = (Some(Term::read(input)?), input.after(",")?);
        input.expect(")").map(|()| Config { statement, state })
    }

    fn from_json(value: &Value, context: &mut ReadContext) -> Result<Config, InputError> {
        let statement =
            value.get("statement").map(|tree| Term::from_json(tree, context)).transpose()?;
        Ok(Config { statement, state: json::term(value, "state", context)? })
    }

    fn parts<'a>(&'a self, parts: &mut Vec<&'a dyn Term>) {
        parts.extend(self.statement.iter().map(|statement| statement as &dyn Term));
    }
}

/// `S under E choosing [1, 2]`, less an empty environment and an empty list.
impl Term for Resolved {
    record!(statement, environment, choices);

    fn write(&self, f: &mut Formatter<'_>, names: &Names) -> fmt::Result {
        names.write(f, &self.statement)?;
        if self.environment != Environment::default() {
            write!(f, " under {}", names.shown(&self.environment))?;
        }
        if self.choices.is_empty() { Ok(()) } else { write!(f, " choosing {}", self.choices) }
    }

    fn read(input: &mut Reader<'_>) -> Result<Resolved, InputError> {
        let statement = <Arc<Stm>>::read(input)?;
        let environment =
            if input.eat("under") { Term::read(input)? } else { Environment::default() };
        let choices = if input.eat("choosing") { Term::read(input)? } else { List::new() };
        Ok(Resolved { statement, environment, choices })
    }
}

display_as_term!(Store, Environment, Config, Resolved);
