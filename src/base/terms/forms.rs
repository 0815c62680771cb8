//! The JSON of a syntax tree, from one table that is used for writing and for reading.
//!
//! A tree is an array with a tag first and then the children: `x + 1` is
//! `["add", ["var", "x"], ["num", "1"]]`. Inside an `impl Term`, [`forms!`] takes a row for each
//! form, and defines `to_json`, `from_json` and `parts`:
//!
//! ```text
//! forms! {
//!     ["num", n] => Aexp::Num(n),
//!     ["var", x: identifier] => Aexp::Var(x),
//!     [op: Op, left: boxed, right: boxed] => Aexp::Op(op, left, right),
//!     _ => "an arithmetic expression",
//! }
//! ```
//!
//! The right of a row is a pattern when a tree is written, and an expression when one is read. So
//! the compiler checks that every form has a row, and the two directions cannot drift apart.
//!
//! - The tag is a string, or the name of an operator: `op: Op` calls `op.name()` and `Op::named`.
//! - After a child's colon comes a function that gives its [`Codec`]. It is [`plain`] if none is
//!   given. A child through which the tree can recur must be [`nested`] or [`boxed`], as those
//!   enforce the limits on nesting and size.
//! - A row that ends in `..parts` allows more children, and leaves them to the caller.
//! - The last row is for JSON that no other fits by its tag and its number of children. It says
//!   what was expected, for the error. Or it hands the whole of the JSON to one codec, as in
//!   `value => Slot::Value(value)`, which is the way to have forms that are not such arrays.

use std::slice::Iter;
use std::sync::Arc;

use serde_json::Value;

use crate::base::{InputError, Names, ReadContext, Term, json};

macro_rules! forms {
    (
        $([
            $($tag:literal)? $($operator:ident: $operators:ident)?
            $(, $child:ident $(: $codec:path)?)* $(, ..$more:ident)?
        ] => $($form:ident)::+ $(($($tuple:tt)*))? $({$($fields:tt)*})?,)+
        $(_ => $expected:literal,)?
        $($whole:ident $(: $whole_codec:path)? => $($other:ident)::+ $(($inner:ident))?,)?
    ) => {
        fn to_json(&self, names: &$crate::base::Names) -> serde_json::Value {
            match self {
                $($($form)::+ $(($($tuple)*))? $({$($fields)*})? => $crate::base::json::form(
                    $($tag)? $($operator.name())?,
                    &mut [$($crate::base::forms!(@ $($codec)?).write_child($child, names)),*],
                ),)+
                $($($other)::+ $(($inner))? => {
                    ($crate::base::forms!(@ $($whole_codec)?).write)($whole, names)
                })?
            }
        }

        fn from_json(
            value: &serde_json::Value,
            context: &mut $crate::base::ReadContext,
        ) -> Result<Self, $crate::base::InputError> {
            if let Some((tag, children)) = $crate::base::json::as_tree(value) {
                let children = &mut children.iter();
                $(if $(tag == $tag)? $(let Some($operator) = $operators::named(tag))? {
                    $(let $child = $crate::base::forms!(@ $($codec)?);)*
                    let wanted = 0 $(+ usize::from($child.is_written))*;
                    $(let $more = children.len() > wanted;)?
                    if children.len() == wanted $(|| $more)? {
                        $(let $child = $child.read_child(children, context)?;)*
                        return Ok($($form)::+ $(($($tuple)*))? $({$($fields)*})?);
                    }
                })+
            }
            $(Err($crate::base::json::expected($expected, value)))?
            $(
                let $whole = ($crate::base::forms!(@ $($whole_codec)?).read)(value, context)?;
                Ok($($other)::+ $(($inner))?)
            )?
        }

        #[allow(unused, reason = "an operator has no parts, and not every table needs this")]
        fn parts<'a>(&'a self, parts: &mut Vec<&'a dyn $crate::base::Term>) {
            match self {
                $($($form)::+ $(($($tuple)*))? $({$($fields)*})? => {
                    $(($crate::base::forms!(@ $($codec)?).parts)($child, parts);)*
                })+
                $($($other)::+ $(($inner))? => {
                    ($crate::base::forms!(@ $($whole_codec)?).parts)($whole, parts)
                })?
            }
        }
    };
    (@) => { $crate::base::plain() };
    (@ $codec:path) => { $codec() };
}
pub(crate) use forms;

type Write<T> = fn(&T, &Names) -> Value;
type Read<T> = fn(&Value, &mut ReadContext) -> Result<T, InputError>;

/// How one child of a form is written and read.
pub(crate) struct Codec<T> {
    pub(crate) write: Write<T>,
    pub(crate) read: Read<T>,
    /// As [`Term::parts`].
    pub(crate) parts: for<'a> fn(&'a T, &mut Vec<&'a dyn Term>),
    /// If not, the child has no place in the array, and is read from `null`.
    pub(crate) is_written: bool,
}

impl<T> Codec<T> {
    /// For a child in which nothing is abbreviated.
    pub(crate) fn new(write: Write<T>, read: Read<T>) -> Codec<T> {
        Codec { write, read, parts: |_, _| {}, is_written: true }
    }

    pub(crate) fn write_child(&self, child: &T, names: &Names) -> Option<Value> {
        if self.is_written { Some((self.write)(child, names)) } else { None }
    }

    pub(crate) fn read_child(
        &self,
        children: &mut Iter<'_, Value>,
        context: &mut ReadContext,
    ) -> Result<T, InputError> {
        let child = if self.is_written { children.next() } else { None };
        (self.read)(child.unwrap_or(&Value::Null), context)
    }
}

/// A term that does not count as a level of nesting.
pub(crate) fn plain<T: Term>() -> Codec<T> {
    let codec = Codec::new(|term, names| names.json(term), T::from_json);
    Codec { parts: |term, parts| parts.push(term), ..codec }
}

/// A term that lies one level deeper.
pub(crate) fn nested<T: Term>() -> Codec<T> {
    Codec { read: json::child, ..plain() }
}

/// A term that lies one level deeper, behind an `Arc`, and in which nothing is abbreviated.
pub(crate) fn boxed<T: Term>() -> Codec<Arc<T>> {
    Codec::new(
        |term, names| T::to_json(term, names),
        |value, context| json::child(value, context).map(Arc::new),
    )
}
