//! Enums whose values users write by name, such as the scopes and a language's engines.

use super::{InputError, one_of, quoted};

/// An enum with a name for each value. [`named!`] implements it.
pub(crate) trait Nameable: Copy + 'static {
    const VALUES: &'static [Self];
    /// In the order of the values.
    const NAMES: &'static [&'static str];

    /// The value with this name. The error starts with `subject`, such as "a scope is".
    fn parse(subject: &str, name: &str) -> Result<Self, InputError> {
        position_of(subject, name, Self::NAMES).map(|position| Self::VALUES[position])
    }
}

fn position_of(subject: &str, name: &str, names: &[&str]) -> Result<usize, InputError> {
    let position = names.iter().position(|known| *known == name);
    position.ok_or_else(|| unknown(subject, &one_of(names), name))
}

fn unknown(subject: &str, known: &str, name: &str) -> InputError {
    InputError::new(format!("{subject} {known}, not {}", quoted(name)))
}

/// The position of `asked` among the `known` names. An error calls the choice `what`.
pub(crate) fn choice(what: &str, asked: &str, known: &[&str]) -> Result<usize, InputError> {
    position_of(&format!("{what} is"), asked, known)
}

/// The one of two values that has this name. The error has the names in backquotes.
pub(super) fn either<T>(subject: &str, name: &str, both: [(&str, T); 2]) -> Result<T, InputError> {
    let known = format!("`{}` or `{}`", both[0].0, both[1].0);
    let found = both.into_iter().find(|(known, _)| *known == name);
    found.map(|(_, value)| value).ok_or_else(|| unknown(subject, &known, name))
}

/// Gives an enum `name` and `Display`. With the start of an error, it gets `FromStr` too.
macro_rules! named {
    ($type:ident { $($value:ident = $name:literal),+ $(,)? } $(, $subject:literal)?) => {
        impl $crate::base::Nameable for $type {
            const VALUES: &'static [$type] = &[$($type::$value),+];
            const NAMES: &'static [&'static str] = &[$($name),+];
        }

        impl $type {
            pub(crate) fn name(self) -> &'static str {
                match self {
                    $($type::$value => $name),+
                }
            }
        }

        impl std::fmt::Display for $type {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(self.name())
            }
        }

        $(impl std::str::FromStr for $type {
            type Err = $crate::base::InputError;

            fn from_str(name: &str) -> Result<$type, Self::Err> {
                $crate::base::Nameable::parse($subject, name)
            }
        })?
    };
}
pub(crate) use named;
