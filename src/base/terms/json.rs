//! Writing JSON, and reading it with errors that say what was wanted.

use serde_json::Value;

use crate::base::{
    InputError, Lexicon, MAX_DEPTH, Names, ReadContext, Term, bail, printable, quoted, read_all,
};

/// Reads one JSON value, nested as deep as a program may be.
pub(crate) fn parse(text: &str) -> Result<Value, InputError> {
    refuse_deep_nesting(text).map_err(|error| error.in_text(text))?;
    let mut source = serde_json::Deserializer::from_str(text);
    source.disable_recursion_limit();
    let mut values = source.into_iter::<Value>();
    let value = values.next().ok_or_else(|| InputError::new("expected JSON, found nothing"))?;
    let value = value.map_err(|error| malformed(&error))?;
    if text[values.byte_offset()..].trim().is_empty() {
        Ok(value)
    } else {
        Err(InputError::new("there is text after the JSON").at(values.byte_offset()).in_text(text))
    }
}

pub(crate) fn malformed(error: &serde_json::Error) -> InputError {
    InputError::new(format!("malformed JSON: {}", printable(&error.to_string())))
}

fn refuse_deep_nesting(text: &str) -> Result<(), InputError> {
    let (mut depth, mut in_string, mut escaped) = (0usize, false, false);
    for (offset, byte) in text.bytes().enumerate() {
        match byte {
            _ if escaped => escaped = false,
            b'\\' => escaped = in_string,
            b'"' => in_string = !in_string,
            b'[' | b'{' if !in_string => depth += 1,
            b']' | b'}' if !in_string => depth = depth.saturating_sub(1),
            _ => {}
        }
        if depth > 2 * MAX_DEPTH + 100 {
            return Err(InputError::new("this JSON is nested too deeply").at(offset));
        }
    }
    Ok(())
}

pub(crate) fn expected(what: &str, found: &Value) -> InputError {
    InputError::new(format!("expected {what}, found {}", quoted(found)))
}

/// Reads the field `name` of an object with `read`.
pub(crate) fn field<'a, T>(
    object: &'a Value,
    name: &str,
    read: impl FnOnce(&'a Value) -> Result<T, InputError>,
) -> Result<T, InputError> {
    match read(required(object, name)?) {
        Err(error) => Err(error.within(quoted(name))),
        read => read,
    }
}

/// Reads the field `name` of an object as a term.
pub(crate) fn term<T: Term>(
    object: &Value,
    name: &str,
    context: &mut ReadContext,
) -> Result<T, InputError> {
    field(object, name, |value| T::from_json(value, context))
}

/// Reads a term, which should be `what`, from a string that holds its text.
pub(crate) fn text<T: Term>(
    what: &str,
    value: &Value,
    lexicon: &'static Lexicon,
    context: &mut ReadContext,
) -> Result<T, InputError> {
    read_all(value.as_str().ok_or_else(|| expected(what, value))?, lexicon, context, T::read)
}

fn required<'a>(object: &'a Value, name: &str) -> Result<&'a Value, InputError> {
    object.get(name).ok_or_else(|| expected(&format!("an object with the field `{name}`"), object))
}

pub(crate) fn string(value: &Value) -> Result<&str, InputError> {
    value.as_str().ok_or_else(|| expected("a string", value))
}

pub(crate) fn array(value: &Value) -> Result<&[Value], InputError> {
    value.as_array().map(Vec::as_slice).ok_or_else(|| expected("an array", value))
}

/// Reads each element of an array with `read`.
pub(crate) fn elements<'a, T, All: FromIterator<T>>(
    value: &'a Value,
    mut read: impl FnMut(&'a Value) -> Result<T, InputError>,
) -> Result<All, InputError> {
    Ok(All::from_iter(each(array(value)?, &mut read)?))
}

/// Reads each of `values` with `read`.
pub(crate) fn each<'a, T>(
    values: &'a [Value],
    read: &mut dyn FnMut(&'a Value) -> Result<T, InputError>,
) -> Result<Vec<T>, InputError> {
    let mut all = Vec::with_capacity(values.len());
    for value in values {
        all.push(read(value)?);
    }
    Ok(all)
}

/// The tag and the children of a syntax tree, if `value` is one.
pub(crate) fn as_tree(value: &Value) -> Option<(&str, &[Value])> {
    let (tag, children) = value.as_array()?.split_first()?;
    Some((tag.as_str()?, children))
}

/// The tag and the children of a syntax tree, which should be `what`.
pub(crate) fn tagged<'a>(
    what: &str,
    tree: &'a Value,
) -> Result<(&'a str, &'a [Value]), InputError> {
    as_tree(tree).ok_or_else(|| expected(what, tree))
}

/// The name in `[tag, name]`, if `value` has that form.
pub(super) fn name_under<'a>(tag: &str, value: &'a Value) -> Option<&'a str> {
    match as_tree(value)? {
        (found, [name]) if found == tag => name.as_str(),
        _ => None,
    }
}

/// Reads a part of a syntax tree, which lies one level deeper.
pub(crate) fn child<T: Term>(value: &Value, context: &mut ReadContext) -> Result<T, InputError> {
    context.nested(|context| T::from_json(value, context))
}

/// A syntax tree. Unlike `json!`, this moves the children in and does not copy them.
pub(crate) fn tree(tag: &str, children: impl IntoIterator<Item = Value>) -> Value {
    Value::Array(std::iter::once(tag.into()).chain(children).collect())
}

/// A syntax tree that takes those of its children that are there.
pub(crate) fn form(tag: &str, children: &mut [Option<Value>]) -> Value {
    let mut tree = Vec::with_capacity(1 + children.len());
    tree.push(tag.into());
    tree.extend(children.iter_mut().filter_map(Option::take));
    Value::Array(tree)
}

/// An object with these fields, in this order.
pub(crate) fn object<'a>(fields: impl IntoIterator<Item = (&'a str, Value)>) -> Value {
    fn build(fields: &mut dyn Iterator<Item = (&str, Value)>) -> Value {
        Value::Object(fields.map(|(name, value)| (name.to_owned(), value)).collect())
    }
    build(&mut fields.into_iter())
}

/// The fields of an object, in order: `fields! { "name": name, "reason": reason, ..more }`.
///
/// A value is anything that converts to JSON. A field whose value is `None` (or `null`) is
/// left out, and `..more` stands for some more fields.
macro_rules! fields {
    (@ $all:ident) => {};
    (@ $all:ident $name:literal: $value:expr $(, $($rest:tt)*)?) => {
        $crate::base::json::add_field(&mut $all, $name, $value.into());
        $crate::base::json::fields!(@ $all $($($rest)*)?);
    };
    (@ $all:ident ..$more:expr $(, $($rest:tt)*)?) => {
        $all.extend($more);
        $crate::base::json::fields!(@ $all $($($rest)*)?);
    };
    ($($fields:tt)*) => {{
        let mut all = Vec::new();
        $crate::base::json::fields!(@ all $($fields)*);
        all
    }};
}

/// An object with these [`fields!`].
macro_rules! object_with {
    ($($fields:tt)*) => { $crate::base::json::object($crate::base::json::fields!($($fields)*)) };
}
pub(crate) use {fields, object_with as object};

pub(crate) fn add_field<'a>(fields: &mut Vec<(&'a str, Value)>, name: &'a str, value: Value) {
    if !value.is_null() {
        fields.push((name, value));
    }
}

/// An object whose fields are terms.
pub(crate) fn record(names: &Names, fields: &[(&str, &dyn Term)]) -> Value {
    object(fields.iter().map(|(name, term)| (*name, names.json(*term))))
}

/// The term that `["ref", name]` stands for, if `value` has that form.
pub(crate) fn abbreviation<T: Clone + 'static>(
    value: &Value,
    context: &mut ReadContext,
) -> Result<Option<T>, InputError> {
    name_under("ref", value).map(|name| context.lookup(name)).transpose()
}

/// Checks the `format` and `version` fields of something stored.
pub(crate) fn check_format(stored: &Value, format: &str, version: u64) -> Result<(), InputError> {
    if field(stored, "format", string)? != format {
        return Err(expected(&format!("the format `{format}`"), &stored["format"]));
    }
    let found = field(stored, "version", |v| v.as_u64().ok_or_else(|| expected("a number", v)))?;
    check_version(found, version)
}

/// Refuses a version of a stored format that this release does not know.
pub(crate) fn check_version(found: u64, newest: u64) -> Result<(), InputError> {
    if !(1..=newest).contains(&found) {
        bail!(
            "this is version {found} of the format, and this juicio reads up to version {newest}"
        );
    }
    Ok(())
}
