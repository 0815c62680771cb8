//! The text and the JSON of a struct whose fields are terms.

use std::fmt;

use super::{Names, Term};

/// Gives a struct its notation: each field after the text that comes before it.
///
/// `notation!(Config { "(" command ", " state } ")")` writes and reads `(skip, {X = 1})`. The JSON
/// is that of [`record!`]. A field that has only one value may come last, with that value, and is
/// not written.
macro_rules! notation {
    ($type:ty $(where $param:ident: $bound:path)? { $($before:literal $field:ident)+ } $($after:literal)? $(, $unwritten:ident: $value:expr)?) => {
        impl$(<$param: $bound>)? $crate::base::Term for $type {
            $crate::base::record!($($field),+ $(; $unwritten: $value)?);

            fn write(
                &self,
                f: &mut std::fmt::Formatter<'_>,
                names: &$crate::base::Names,
            ) -> std::fmt::Result {
                $crate::base::write_fields(f, names, &[$(($before, &self.$field)),+], concat!($($after)?))
            }

            fn read(input: &mut $crate::base::Reader<'_>) -> Result<Self, $crate::base::InputError> {
                $(let $field = input.after($before)?;)+
                $(input.expect($after)?;)?
                Ok(Self { $($field,)+ $($unwritten: $value)? })
            }
        }

        $crate::base::display_as_term!($type $(where $param: $bound)?);
    };
}
pub(crate) use notation;

/// Inside an `impl Term`, makes the JSON of a struct an object with these fields of it.
macro_rules! record {
    ($($field:ident),+ $(; $unwritten:ident: $value:expr)?) => {
        fn to_json(&self, names: &$crate::base::Names) -> serde_json::Value {
            $crate::base::json::record(names, &[$((stringify!($field), &self.$field)),+])
        }

        fn from_json(
            value: &serde_json::Value,
            context: &mut $crate::base::ReadContext,
        ) -> Result<Self, $crate::base::InputError> {
            Ok(Self {
                $($field: $crate::base::json::term(value, stringify!($field), context)?,)+
                $($unwritten: $value)?
            })
        }

        fn parts<'a>(&'a self, parts: &mut Vec<&'a dyn $crate::base::Term>) {
            parts.extend_from_slice(&[$(&self.$field),+]);
        }
    };
}
pub(crate) use record;

/// Makes `Display` write a term in full.
macro_rules! display_as_term {
    ($($type:ty $(where $param:ident: $bound:path)?),+) => {$(
        impl$(<$param: $bound>)? std::fmt::Display for $type {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                $crate::base::Names::write_in_full(f, self)
            }
        }
    )+};
}
pub(crate) use display_as_term;

/// Writes each term after the text that comes before it, and then `after`.
pub(crate) fn write_fields(
    f: &mut fmt::Formatter<'_>,
    names: &Names,
    fields: &[(&str, &dyn Term)],
    after: &str,
) -> fmt::Result {
    for (before, term) in fields {
        f.write_str(before)?;
        names.write(f, *term)?;
    }
    f.write_str(after)
}
