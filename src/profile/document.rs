//! The tables and values of a TOML file, read with errors that say where they are.

use regex_lite::{Regex, RegexBuilder};
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::base::{InputError, choice, one_of, printable, quoted};

/// A table. One that the file leaves out is empty.
#[derive(Clone, Copy)]
pub(super) struct Table<'a> {
    entries: Option<&'a DeTable<'a>>,
    /// Its namesake under `[export]`, whose keys take the place of its own.
    overrides: Option<&'a DeTable<'a>>,
    /// Empty for the file itself.
    name: &'a str,
    offset: usize,
}

/// A value, with its key.
#[derive(Clone, Copy)]
pub(super) struct Entry<'a> {
    key: &'a str,
    value: &'a Spanned<DeValue<'a>>,
}

pub(super) fn parse(text: &str) -> Result<DeTable<'_>, InputError> {
    DeTable::parse(text).map(Spanned::into_inner).map_err(|error| {
        let offset = text.floor_char_boundary(error.span().map_or(0, |span| span.start));
        let mut message = printable(error.message());
        if message.contains("escape") {
            message += "; between 'single quotes' a backslash is just itself";
        }
        InputError::new(message).at(offset)
    })
}

impl<'a> Table<'a> {
    pub(super) fn root(entries: &'a DeTable<'a>) -> Table<'a> {
        Table { entries: Some(entries), overrides: None, name: "", offset: 0 }
    }

    /// This table, but for the keys that `other` has, in it or in a table under it.
    pub(super) fn overridden_by(self, other: Table<'a>) -> Table<'a> {
        let offset = if other.entries.is_some() { other.offset } else { self.offset };
        Table { overrides: other.entries, offset, ..self }
    }

    pub(super) fn get(self, key: &'a str) -> Option<Entry<'a>> {
        let mut layers = self.overrides.into_iter().chain(self.entries);
        layers.find_map(|entries| entries.get(key)).map(|value| Entry { key, value })
    }

    pub(super) fn table(self, name: &'a str) -> Result<Table<'a>, InputError> {
        if let Some(overrides) = self.overrides {
            let own = Table { overrides: None, ..self }.table(name)?;
            return Ok(own.overridden_by(Table::root(overrides).table(name)?));
        }
        let Some(entry) = self.get(name) else {
            return Ok(Table { entries: None, overrides: None, name, offset: 0 });
        };
        let entries = entry.value.get_ref().as_table().ok_or_else(|| entry.is_not("a table"))?;
        Ok(Table {
            entries: Some(entries),
            overrides: None,
            name,
            offset: entry.value.span().start,
        })
    }

    /// An error at the table's heading.
    pub(super) fn error(self, message: &str) -> InputError {
        InputError::new(message).at(self.offset)
    }

    /// An error at the first key that is not among these.
    pub(super) fn only(self, known: &[&str]) -> Result<Table<'a>, InputError> {
        let keys =
            self.entries.into_iter().chain(self.overrides).flat_map(|entries| entries.keys());
        let unknown = keys.filter(|key| !known.contains(&&**key.get_ref()));
        let Some(key) = unknown.min_by_key(|key| key.span().start) else { return Ok(self) };
        let owner = match self.name {
            "" => "a profile has no key or table".to_owned(),
            name => format!("[{name}] has no key"),
        };
        let message = format!("{owner} {}; {}", quoted(key.get_ref()), hint(key.get_ref(), known));
        Err(InputError::new(message).at(key.span().start))
    }

    pub(super) fn text(self, key: &'a str) -> Result<Option<&'a str>, InputError> {
        self.get(key).map(Entry::text).transpose()
    }

    pub(super) fn regex(self, key: &'a str) -> Result<Option<Regex>, InputError> {
        self.get(key).map(Entry::regex).transpose()
    }

    pub(super) fn integer(
        self,
        key: &'a str,
        least: usize,
        most: usize,
    ) -> Result<Option<usize>, InputError> {
        self.get(key).map(|entry| entry.integer(least, most)).transpose()
    }

    pub(super) fn flag(self, key: &'a str) -> Result<bool, InputError> {
        let Some(entry) = self.get(key) else { return Ok(false) };
        entry.value.get_ref().as_bool().ok_or_else(|| entry.is_not("true or false"))
    }

    /// The position of the key's value among these words, or 0 if it is left out.
    pub(super) fn choice(self, key: &'a str, words: &[&str]) -> Result<usize, InputError> {
        let Some(entry) = self.get(key) else { return Ok(0) };
        choice(&quoted(key), entry.text()?, words).map_err(|error| entry.placing(error))
    }

    pub(super) fn list(self, key: &'a str) -> Result<Vec<Entry<'a>>, InputError> {
        let Some(entry) = self.get(key) else { return Ok(Vec::new()) };
        let items = entry.value.get_ref().as_array();
        let items = items.ok_or_else(|| entry.is_not("a list of strings"))?;
        Ok(items.iter().map(|value| Entry { key, value }).collect())
    }
}

impl<'a> Entry<'a> {
    pub(super) fn placing(self, error: InputError) -> InputError {
        error.at(self.value.span().start)
    }

    /// An error whose message goes on from the key.
    pub(super) fn error(self, complaint: &str) -> InputError {
        self.placing(InputError::new(format!("`{}` {complaint}", self.key)))
    }

    fn is_not(self, wanted: &str) -> InputError {
        let found = self.value.get_ref().type_str();
        let article = if found.starts_with(['a', 'i']) { "an" } else { "a" };
        self.error(&format!("takes {wanted}, not {article} {found}"))
    }

    pub(super) fn text(self) -> Result<&'a str, InputError> {
        self.value.get_ref().as_str().ok_or_else(|| self.is_not("a string in quotes"))
    }

    pub(super) fn integer(self, least: usize, most: usize) -> Result<usize, InputError> {
        let digits = self.value.get_ref().as_integer().ok_or_else(|| self.is_not("a number"))?;
        match usize::from_str_radix(digits.as_str(), digits.radix()) {
            Ok(n) if (least..=most).contains(&n) => Ok(n),
            _ => Err(self.error(&format!("is from {least} to {most}, not {}", quoted(digits)))),
        }
    }

    /// `^` and `$` match at the ends of each line.
    pub(super) fn regex(self) -> Result<Regex, InputError> {
        let regex = RegexBuilder::new(self.text()?).multi_line(true).build();
        regex.map_err(|why| self.error(&format!("is not a regular expression: {why}")))
    }
}

/// The regular expression that matches a text only if `pattern` matches all of it.
pub(super) fn anchored(pattern: &str) -> Option<Regex> {
    Regex::new(pattern).and_then(|_| Regex::new(&format!(r"\A(?:{pattern})\z"))).ok()
}

/// What someone who wrote `word` may have meant.
pub(super) fn hint(word: &str, known: &[&str]) -> String {
    let word: String = word.to_lowercase().chars().take(40).collect();
    match known.iter().map(|known| (edit_distance(&word, known), known)).min() {
        Some((distance, nearest)) if distance <= 2 || word.starts_with(nearest) => {
            format!("did you mean `{nearest}`?")
        }
        _ => format!("it may be {}", one_of(known)),
    }
}

fn edit_distance(one: &str, other: &str) -> usize {
    let mut row: Vec<usize> = (0..=other.chars().count()).collect();
    for a in one.chars() {
        let mut diagonal = row[0];
        row[0] += 1;
        for (j, b) in other.chars().enumerate() {
            let best = (diagonal + usize::from(a != b)).min(row[j].min(row[j + 1]) + 1);
            diagonal = std::mem::replace(&mut row[j + 1], best);
        }
    }
    row[row.len() - 1]
}
