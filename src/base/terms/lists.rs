//! Lists as terms: `[a, b]`, or `[a, b | $rest]` where the rest has a name.

use std::fmt;

use serde_json::Value;

use crate::base::{
    InputError, List, Names, Num, ReadContext, Reader, Sort, Term, TokenKind, Var, json,
    write_separated,
};

/// A term that lists are made of.
pub(crate) trait Element: Term + Clone + 'static {
    /// The sort under which lists of it are abbreviated, if they are.
    const LIST: Option<Sort> = None;
    /// Whether functions recurse into it, so that an abbreviation counts toward nesting.
    const NESTS: bool = false;
}

impl Element for Num {}

impl Element for Var {
    const LIST: Option<Sort> = Some(Sort::named("context"));
}

/// What is written of a list: the elements before the first tail that has a name, and that name.
struct Front<'a> {
    elements: Vec<&'a dyn Term>,
    rest: Option<&'a str>,
}

impl<'a> Front<'a> {
    fn of<T: Element>(mut list: &'a List<T>, names: &'a Names) -> Front<'a> {
        let mut front = Front { elements: Vec::new(), rest: None };
        while let (Some((head, tail)), None) = (list.split(), front.rest) {
            front.elements.push(head);
            (list, front.rest) = (tail, names.of(tail));
        }
        front
    }

    fn write(self, f: &mut fmt::Formatter<'_>, names: &Names) -> fmt::Result {
        f.write_str("[")?;
        write_separated(f, self.elements, ", ", |f, element| names.write(f, element))?;
        self.rest.iter().try_for_each(|name| write!(f, " | ${name}"))?;
        f.write_str("]")
    }

    fn into_json(self, names: &Names) -> Value {
        let rest = self.rest.map(|name| json::tree("rest", [name.into()]));
        self.elements.into_iter().map(|element| names.json(element)).chain(rest).collect()
    }
}

fn lookup<T: Element>(name: &str, context: &mut ReadContext) -> Result<List<T>, InputError> {
    if T::NESTS { context.lookup(name) } else { context.lookup_flat(name) }
}

fn read_name<T: Element>(input: &mut Reader<'_>) -> Result<List<T>, InputError> {
    if input.peek().kind != TokenKind::Abbreviation {
        return Err(input.expected("an abbreviation"));
    }
    let name = input.advance();
    lookup(&name.text[1..], input.context).map_err(|error| error.at(name.start))
}

/// In JSON the named rest is a last element `["rest", name]`.
impl<T: Element> Term for List<T> {
    fn write(&self, f: &mut fmt::Formatter<'_>, names: &Names) -> fmt::Result {
        Front::of(self, names).write(f, names)
    }

    fn to_json(&self, names: &Names) -> Value {
        Front::of(self, names).into_json(names)
    }

    fn read(input: &mut Reader<'_>) -> Result<List<T>, InputError> {
        if input.peek().kind == TokenKind::Abbreviation {
            return read_name(input);
        } else if !input.eat("[") {
            return Err(input.expected("`[`"));
        }
        let mut elements = Vec::new();
        while !input.is("]") && (elements.is_empty() || input.eat(",")) {
            elements.push(T::read(input)?);
        }
        let rest = if input.eat("|") { read_name(input)? } else { List::new() };
        input.expect("]")?;
        Ok(rest.behind(elements))
    }

    fn from_json(value: &Value, context: &mut ReadContext) -> Result<List<T>, InputError> {
        if let Some(name) = json::name_under("ref", value) {
            return lookup(name, context);
        }
        let (mut elements, mut rest) = (json::array(value)?, List::new());
        if let [before @ .., last] = elements
            && let Some(name) = json::name_under("rest", last)
        {
            (elements, rest) = (before, lookup(name, context)?);
        }
        Ok(rest.behind(json::each(elements, &mut |element| T::from_json(element, context))?))
    }

    fn shared(&self) -> Option<(Sort, usize)> {
        T::LIST.zip(self.address())
    }

    fn parts<'a>(&'a self, parts: &mut Vec<&'a dyn Term>) {
        if let Some((head, tail)) = self.split() {
            parts.extend_from_slice(&[head, tail]);
        }
    }
}
