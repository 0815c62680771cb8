//! Lists as terms: `[a, b]`, or `[a, b | $rest]` where the rest has a name.

use std::fmt;

use serde_json::Value;

use super::{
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

/// The elements before the first tail that has a name, and that tail.
fn split_at_name<'a, T: Element>(
    list: &'a List<T>,
    names: &Names,
) -> (impl Iterator<Item = &'a T> + use<'a, T>, Option<&'a List<T>>) {
    let named = list.iter_tails().skip(1).find(|tail| names.of(*tail).is_some());
    (list.iter().take(list.len() - named.map_or(0, List::len)), named)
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

fn prepend<T>(elements: Vec<T>, rest: List<T>) -> List<T> {
    elements.into_iter().rev().fold(rest, |list, element| list.pushed(element))
}

/// In JSON the named rest is a last element `["rest", name]`.
impl<T: Element> Term for List<T> {
    fn write(&self, f: &mut fmt::Formatter<'_>, names: &Names) -> fmt::Result {
        let (elements, rest) = split_at_name(self, names);
        f.write_str("[")?;
        write_separated(f, elements, ", ", |f, element| names.write(f, element))?;
        rest.iter().try_for_each(|rest| write!(f, " | {}", names.shown(*rest)))?;
        f.write_str("]")
    }

    fn to_json(&self, names: &Names) -> Value {
        let (elements, rest) = split_at_name(self, names);
        let rest =
            rest.and_then(|rest| names.of(rest)).map(|name| json::tree("rest", [name.into()]));
        elements.map(|element| names.json(element)).chain(rest).collect()
    }

    fn read(input: &mut Reader<'_>) -> Result<List<T>, InputError> {
        if !input.eat("[") {
            return if input.peek().kind == TokenKind::Abbreviation {
                read_name(input)
            } else {
                Err(input.expected("`[`"))
            };
        }
        let mut elements = Vec::new();
        while !input.is("]") && (elements.is_empty() || input.eat(",")) {
            elements.push(T::read(input)?);
        }
        let rest = if input.eat("|") { read_name(input)? } else { List::new() };
        input.expect("]").map(|()| prepend(elements, rest))
    }

    fn from_json(value: &Value, context: &mut ReadContext) -> Result<List<T>, InputError> {
        let named = |tree: &Value, wanted: &str| match json::tagged("", tree) {
            Ok((tag, [Value::String(name)])) if tag == wanted => Some(name.clone()),
            _ => None,
        };
        if let Some(name) = named(value, "ref") {
            return lookup(&name, context);
        }
        let mut elements = json::array(value)?;
        let rest = match elements.last().and_then(|last| named(last, "rest")) {
            Some(name) => {
                elements.split_off_last();
                lookup(&name, context)?
            }
            None => List::new(),
        };
        Ok(prepend(
            elements
                .iter()
                .map(|element| T::from_json(element, context))
                .collect::<Result<_, _>>()?,
            rest,
        ))
    }

    fn shared(&self) -> Option<(Sort, usize)> {
        T::LIST.zip(self.address())
    }

    fn parts<'a>(&'a self, parts: &mut Vec<&'a dyn Term>) {
        if let Some((head, tail)) = self.split() {
            parts.extend([head as &dyn Term, tail]);
        }
    }
}
