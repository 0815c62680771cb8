//! All that a profile's file says.

use std::sync::Arc;

use super::document::{self, Table};
use super::form::Family;
use super::names::Naming;
use super::output::Output;
use super::syntax::Syntax;
use crate::base::{InputError, Numbers};
use crate::languages::interface::{Bounds, Division, Language, Typing};
use crate::{imp, miniml};

const VERSION: usize = 1;
const KEYS: [&str; 10] = [
    "version",
    "lang",
    "run",
    "extension",
    "numbers",
    "syntax",
    "precedence",
    "limits",
    "output",
    "export",
];
const OVERRIDDEN: [&str; 3] = ["numbers", "syntax", "limits"];
const LIMITS: [&str; 10] = [
    "nesting",
    "depth",
    "variables",
    "size",
    "rounds",
    "first_order",
    "reserved",
    "names",
    "ignore_case",
    "without",
];
const MAX_LIMIT: usize = 1_000_000_000;
/// No generated run is longer.
const MAX_ROUNDS: usize = 100_000;

pub(super) struct Description {
    pub(super) family: Family,
    pub(super) run: Option<String>,
    pub(super) extension: String,
    pub(super) numbers: Numbers,
    /// Those that the file states. More follow from the templates that it lacks.
    pub(super) bounds: Bounds,
    pub(super) syntax: Syntax,
    pub(super) naming: Naming,
    pub(super) output: Output,
    /// The same language with what `[export]` changes, whose programs check their own results.
    pub(super) export: Option<Arc<Description>>,
}

impl Description {
    pub(super) fn parse(text: &str) -> Result<Description, InputError> {
        let text = text.strip_prefix('\u{feff}').unwrap_or(text);
        let read =
            document::parse(text).and_then(|root| Description::with_export(Table::root(&root)));
        read.map_err(|error| error.in_text(text))
    }

    fn with_export(root: Table<'_>) -> Result<Description, InputError> {
        let mut description = Description::read(root, false)?;
        if root.get("export").is_some() {
            let root = root.overridden_by(root.table("export")?.only(&OVERRIDDEN)?);
            let export = Description::read(root, true)?;
            export.syntax.check_export(root.table("syntax")?, export.family)?;
            description.export = Some(export.into());
        }
        Ok(description)
    }

    fn read(root: Table<'_>, is_export: bool) -> Result<Description, InputError> {
        // A newer version may have other keys, so this comes first.
        if let Some(entry) = root.get("version")
            && let version @ 2.. = entry.integer(1, MAX_LIMIT)?
        {
            let why =
                format!("is {version}, but this juicio reads only {VERSION}: get a newer one");
            return Err(entry.error(&why));
        }
        let root = root.only(&KEYS)?;
        for (key, example) in [("version", "1"), ("lang", "\"imp\"` or `lang = \"miniml\"")] {
            if root.get(key).is_none() {
                return Err(root.error(&format!("a profile needs the line `{key} = {example}`")));
            }
        }
        let family = [Family::Imp, Family::MiniMl][root.choice("lang", &["imp", "miniml"])?];
        let numbers = root.table("numbers")?.only(&["domain", "bits", "division", "and"])?;
        let (limits, templates) = (root.table("limits")?.only(&LIMITS)?, root.table("syntax")?);
        let syntax = Syntax::read(root, family, is_export)?;
        let mut bounds = bounds(numbers, limits, family)?;
        bounds.typing = typing(templates, &syntax, family)?;
        let bits = bounds.bits;
        let description = Description {
            family,
            run: command(root)?,
            extension: extension(root)?.unwrap_or(language(family).extension()).to_owned(),
            numbers: [Numbers::Int, Numbers::Nat][numbers.choice("domain", &["int", "nat"])?],
            bounds,
            naming: Naming::read(limits, &syntax)?,
            output: Output::read(
                root.table("output")?,
                bits,
                family,
                syntax.has_integer_conditions,
            )?,
            syntax,
            export: None,
        };
        description.syntax.check(templates, family).map(|()| description)
    }
}

pub(super) fn language(family: Family) -> &'static Language {
    match family {
        Family::Imp => &imp::LANGUAGE,
        Family::MiniMl => &miniml::LANGUAGE,
    }
}

fn command(root: Table<'_>) -> Result<Option<String>, InputError> {
    let Some(entry) = root.get("run") else { return Ok(None) };
    match entry.text()? {
        blank if blank.trim().is_empty() => Err(entry.error("is empty")),
        line => Ok(Some(line.to_owned())),
    }
}

fn extension(root: Table<'_>) -> Result<Option<&str>, InputError> {
    let Some(entry) = root.get("extension") else { return Ok(None) };
    let extension = entry.text()?.trim_start_matches('.');
    let is_plain = |c: char| c.is_alphanumeric() || "._-+".contains(c);
    match !extension.is_empty() && extension.chars().all(is_plain) {
        true => Ok(Some(extension)),
        false => Err(entry.error("is the end of a file's name, such as \"txt\"")),
    }
}

fn bounds(numbers: Table<'_>, limits: Table<'_>, family: Family) -> Result<Bounds, InputError> {
    let divisions = [Division::Truncate, Division::Floor, Division::Euclid];
    let mut bounds = Bounds {
        bits: numbers.integer("bits", 8, 64)?.map(|bits| bits as u32),
        division: divisions[numbers.choice("division", &["truncate", "floor", "euclid"])?],
        is_strict: numbers.choice("and", &["short", "strict"])? == 1,
        max_nesting: limits.integer("nesting", 0, MAX_LIMIT)?,
        max_depth: limits.integer("depth", 1, MAX_LIMIT)?,
        max_variables: limits.integer("variables", 1, MAX_LIMIT)?,
        max_size: limits.integer("size", 2, MAX_LIMIT)?,
        max_rounds: limits.integer("rounds", 1, MAX_ROUNDS)?,
        is_first_order: limits.flag("first_order")?,
        ..Bounds::default()
    };
    let (key, owner) = match family {
        Family::Imp => ("first_order", "Mini-ML"),
        Family::MiniMl => ("rounds", "IMP"),
    };
    if let Some(entry) = limits.get(key) {
        return Err(entry.error(&format!("is only for {owner}")));
    }
    for entry in limits.list("without")? {
        bounds.without.insert(entry.text()?.to_owned());
        bounds.check_features().map_err(|error| entry.placing(error))?;
    }
    Ok(bounds)
}

fn typing(table: Table<'_>, syntax: &Syntax, family: Family) -> Result<Typing, InputError> {
    let Some(entry) = table.get("typing") else {
        return Ok(match family {
            _ if syntax.mentions_types => Typing::Simple,
            // Where a truth value is a number, `true + 1` is not stuck.
            Family::MiniMl if syntax.has_integer_conditions => Typing::Ml,
            _ => Typing::Untyped,
        });
    };
    match table.choice("typing", &["none", "ml", "simple"])? {
        0 if syntax.mentions_types => Err(entry.error("is none, but a template has a type in it")),
        0 => Ok(Typing::Untyped),
        // A variable whose type is written has only that one.
        1 if !syntax.mentions_types => Ok(Typing::Ml),
        _ => Ok(Typing::Simple),
    }
}
