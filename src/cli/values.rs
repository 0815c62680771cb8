//! The values of flags that several commands share, so that each is read in one way.

use std::collections::BTreeSet;
use std::ffi::OsStr;
use std::str::FromStr;
use std::time::Duration;

use clap::builder::{PossibleValue, TypedValueParser};

use crate::{Bodies, Numbers, Scoping, languages};

/// A parser that tells the help and the shell's completion its usual values.
///
/// Unlike clap's own, it leaves refusing to the type or the command, which can say more.
#[derive(Clone)]
struct Offering<P> {
    names: Vec<&'static str>,
    parser: P,
}

impl<P: TypedValueParser> TypedValueParser for Offering<P> {
    type Value = P::Value;

    fn parse_ref(
        &self,
        command: &clap::Command,
        flag: Option<&clap::Arg>,
        value: &OsStr,
    ) -> Result<P::Value, clap::Error> {
        self.parser.parse_ref(command, flag, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(self.names.iter().map(PossibleValue::new)))
    }
}

pub(super) fn offering<T>(
    names: impl IntoIterator<Item = &'static str>,
) -> impl TypedValueParser<Value = T>
where
    T: FromStr<Err: std::error::Error + Send + Sync> + Clone + Send + Sync + 'static,
{
    Offering { names: names.into_iter().collect(), parser: T::from_str }
}

pub(super) fn numbers() -> impl TypedValueParser<Value = Numbers> {
    offering(["nat", "int"])
}

pub(super) fn bodies() -> impl TypedValueParser<Value = Bodies> {
    offering(["short", "long"])
}

pub(super) fn scope() -> impl TypedValueParser<Value = Scoping> {
    offering(Scoping::ALL.map(Scoping::name))
}

/// A kind of name of which each language has its own, in the order of its `menus`.
#[derive(Clone, Copy)]
pub(super) enum Choice {
    Engines,
    Judgments,
    Targets,
}

impl Choice {
    /// Those of every language, since the flag is read before the file.
    pub(super) fn offered(self) -> impl TypedValueParser<Value = String> {
        let mut names = BTreeSet::new();
        for language in languages::ALL {
            names.extend(&(language.files.menus)()[self as usize]);
        }
        offering(names)
    }
}

/// `left=right`, as `--set` and `--mapping` take them.
pub(super) fn pair(text: &str) -> Result<(String, String), String> {
    let (left, right) = text.split_once('=').ok_or("expected NAME=VALUE")?;
    Ok((left.trim().to_owned(), right.trim().to_owned()))
}

pub(super) fn duration(text: &str) -> Result<Duration, &'static str> {
    let units = [("ms", 0.001), ("s", 1.0), ("m", 60.0), ("h", 3600.0), ("", 1.0)];
    let seconds = units
        .iter()
        .find_map(|(unit, scale)| Some(text.strip_suffix(unit)?.parse::<f64>().ok()? * scale));
    let duration = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or("expected a time such as 30, 0.5, 200ms, 90s, 5m or 1h")
}

/// Elsewhere 0 often means no limit. Here it would fail everything, so it is refused.
pub(super) fn timeout(text: &str) -> Result<Duration, &'static str> {
    Some(duration(text)?).filter(|time| !time.is_zero()).ok_or("a time-out must be more than 0")
}

/// A language by its name or by an extension of its files. The command refuses any other text.
pub(super) fn language() -> impl TypedValueParser<Value = String> {
    let by_name = |asked: String| {
        let known = languages::ALL.iter().find(|it| it.files.sources.contains(&&*asked));
        known.map_or(asked, |language| language.name().to_owned())
    };
    offering(languages::with_files().into_iter().map(|language| language.name())).map(by_name)
}

/// The language of a command that reads no program. `--lang` names it too, as everywhere else.
#[derive(clap::Args)]
pub(super) struct LanguageArgs {
    #[arg(value_name = "LANG", value_parser = language(), hide_possible_values = true)]
    language: Option<String>,
    /// The same as LANG
    #[arg(long, value_parser = language(), hide_possible_values = true, conflicts_with = "language")]
    lang: Option<String>,
}

impl LanguageArgs {
    pub(super) fn name(&self) -> Option<&str> {
        self.language.as_deref().or(self.lang.as_deref())
    }
}
