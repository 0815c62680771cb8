//! `[output]`: how to find a result in what a command printed.

use regex_lite::Regex;

use super::document::{Entry, Table, anchored};
use super::form::Family;
use super::names::{Names, Naming};
use crate::base::{InputError, Num, Var, bail, counted, quoted};
use crate::miniml::Observed;
use crate::oracle::Printed;

const STATE_KEYS: [&str; 2] = ["binding", "values"];
const VALUE_KEYS: [&str; 4] = ["value", "true", "false", "closure"];
const COMMON_KEYS: [&str; 8] =
    ["after", "occurrence", "until", "ignore", "stream", "stuck", "status", "unsigned"];

pub(super) struct Output {
    pub(super) ignores_status: bool,
    pub(super) stuck: Option<Regex>,
    is_on_stderr: bool,
    /// The width, if a negative number may be printed as the unsigned one with the same bits.
    unsigned_bits: Option<u32>,
    ignore: Option<Regex>,
    after: Option<Regex>,
    is_after_first: bool,
    until: Option<Regex>,
    /// What finds the result, with its key.
    pattern: (&'static str, Regex),
    truths: [Spelling; 2],
    closure: Option<Spelling>,
}

/// How a value that is not a number is printed: as this very text, or as a match of it.
struct Spelling(String, Option<Regex>);

impl Spelling {
    fn new(text: &str) -> Spelling {
        Spelling(text.to_owned(), anchored(text))
    }

    fn spells(&self, word: &str) -> bool {
        self.0 == word || self.1.as_ref().is_some_and(|regex| regex.is_match(word))
    }
}

impl Output {
    pub(super) fn read(
        table: Table<'_>,
        bits: Option<u32>,
        family: Family,
        has_integer_conditions: bool,
    ) -> Result<Output, InputError> {
        let (own, key, default) = match family {
            Family::Imp => (&STATE_KEYS[..], "binding", r"(\w+) *= *(-?\d+)"),
            Family::MiniMl => (&VALUE_KEYS[..], "value", r"(?m)^ *(\S+) *$"),
        };
        let table = table.only(&[own, &COMMON_KEYS].concat())?;
        let pattern = match (table.get(key), table.get("values")) {
            (Some(_), Some(values)) => return Err(values.error("and `binding` exclude each other")),
            (Some(entry), None) => (key, with_groups(entry, key == "binding")?),
            (None, Some(entry)) => ("values", with_groups(entry, false)?),
            (None, None) => (key, Regex::new(default).expect("the default is well formed")),
        };
        let usual = if has_integer_conditions { ["0", "1"] } else { ["(?i)false", "(?i)true"] };
        let no = Spelling::new(table.text("false")?.unwrap_or(usual[0]));
        let yes = Spelling::new(table.text("true")?.unwrap_or(usual[1]));
        if let Some(entry) = table.get("false").filter(|_| no.0 == yes.0) {
            return Err(entry.error("and `true` are spelled alike"));
        }
        for key in ["stuck", "ignore"] {
            if let Some(entry) = table.get(key)
                && ["", "?"].iter().all(|text| entry.regex().is_ok_and(|it| it.is_match(text)))
            {
                return Err(entry.error("matches any output"));
            }
        }
        let is_unsigned = table.flag("unsigned")?;
        if let Some(entry) = table.get("unsigned").filter(|_| is_unsigned && bits.is_none()) {
            return Err(entry.error("needs `bits` in [numbers]"));
        }
        Ok(Output {
            unsigned_bits: bits.filter(|_| is_unsigned),
            ignores_status: table.choice("status", &["check", "ignore"])? == 1,
            stuck: table.regex("stuck")?,
            is_on_stderr: table.choice("stream", &["stdout", "stderr"])? == 1,
            ignore: table.regex("ignore")?,
            after: table.regex("after")?,
            is_after_first: table.choice("occurrence", &["last", "first"])? == 1,
            until: table.regex("until")?,
            pattern,
            truths: [no, yes],
            closure: table.text("closure")?.map(Spelling::new),
        })
    }

    /// Whether a state in which every variable is 0 may be printed as nothing that can be recognised.
    pub(super) fn may_hide_zeros(&self) -> bool {
        let is_marked = self.after.as_ref().is_some_and(|after| !after.is_match(""));
        self.pattern.0 == "binding" && !is_marked
    }

    pub(super) fn shows_closures(&self) -> bool {
        self.closure.is_some()
    }

    /// The words with which the command says that it is stuck, if it does.
    pub(super) fn complaint(&self, printed: &Printed) -> Option<String> {
        let stuck = self.stuck.as_ref()?;
        [&printed.stderr, &printed.stdout].into_iter().find_map(|text| {
            stuck.find(&text.replace("\r\n", "\n")).map(|found| found.as_str().to_owned())
        })
    }

    /// The part of the output that holds the result.
    fn relevant(&self, printed: &Printed) -> Result<String, InputError> {
        let all = if self.is_on_stderr { &printed.stderr } else { &printed.stdout };
        let mut text = String::with_capacity(all.len());
        for line in all.lines() {
            if !self.ignore.as_ref().is_some_and(|ignore| ignore.is_match(line)) {
                text.extend([line, "\n"]);
            }
        }
        if let Some(after) = &self.after {
            let mut matches = after.find_iter(&text);
            let found = if self.is_after_first { matches.next() } else { matches.last() };
            let end = found.ok_or_else(|| self.missing("after", after, printed))?.end();
            text.drain(..end);
        }
        let end = self.until.as_ref().and_then(|until| until.find(&text));
        text.truncate(end.map_or(text.len(), |found| found.start()));
        Ok(text)
    }

    fn missing(&self, key: &str, regex: &Regex, printed: &Printed) -> InputError {
        let (stream, text) = match self.is_on_stderr {
            true => ("standard error", &printed.stderr),
            false => ("standard output", &printed.stdout),
        };
        let found = if text.trim().is_empty() { "which is empty" } else { "which has none" };
        let regex = quoted(regex);
        InputError::new(format!("expected a match of `{key}`, {regex}, on {stream}, {found}"))
    }

    fn signed(&self, word: &str) -> Result<Num, InputError> {
        let n = number(word)?;
        Ok(match self.unsigned_bits {
            Some(bits) if !n.is_negative() && n.bits() == u64::from(bits) => {
                &n - &Num::power_of_two(bits as usize)
            }
            _ => n,
        })
    }

    /// The text of each match, or of its group.
    fn words<'a>(&self, text: &'a str) -> Vec<&'a str> {
        let group = self.pattern.1.captures_len() - 1;
        let matches = self.pattern.1.captures_iter(text);
        matches.map(|found| found.get(group).map_or("", |word| word.as_str().trim())).collect()
    }

    /// The final value of each of these variables that the output gives.
    pub(super) fn state(
        &self,
        printed: &Printed,
        names: &Names<'_>,
        naming: &Naming,
    ) -> Result<Vec<(Var, Num)>, InputError> {
        let (text, (key, regex)) = (self.relevant(printed)?, &self.pattern);
        let mut words = Vec::new();
        if *key == "values" {
            let (found, wanted) = (self.words(&text), names.iter().count());
            if found.is_empty() {
                return Err(self.missing(key, regex, printed));
            } else if found.len() != wanted {
                let (wanted, found) = (counted(wanted, "value"), found.len());
                bail!(
                    "expected {wanted}, one for each variable, but {} finds {found}",
                    quoted(regex)
                );
            }
            words.extend(names.iter().map(|(var, _)| var).zip(found));
        } else {
            let mut last = std::collections::HashMap::new();
            for found in regex.captures_iter(&text) {
                let group = |name, index| found.name(name).or(found.get(index));
                if let (Some(name), Some(value)) = (group("name", 1), group("value", 2)) {
                    last.insert(naming.key(name.as_str().trim()), value.as_str().trim());
                }
            }
            for (var, name) in names.iter() {
                words.extend(last.get(&naming.key(name)).map(|word| (var, *word)));
            }
            if words.is_empty() && self.may_hide_zeros() {
                let Some(other) = last.keys().min() else {
                    return Err(self.missing(key, regex, printed));
                };
                let (regex, other) = (quoted(regex), quoted(other));
                bail!(
                    "expected the program's variables, but {regex} finds only others, as {other}"
                );
            }
        }
        words.into_iter().map(|(var, word)| Ok((var, self.signed(word)?))).collect()
    }

    /// The value that the output gives. Where `1` is also a truth value, it is of the expected kind.
    pub(super) fn value(
        &self,
        printed: &Printed,
        expected: Option<&Observed>,
    ) -> Result<Observed, InputError> {
        let (text, (key, regex)) = (self.relevant(printed)?, &self.pattern);
        let word = self.words(&text).pop().ok_or_else(|| self.missing(key, regex, printed))?;
        let mut readings = Vec::from_iter(self.signed(word).map(Observed::Num));
        let truth = self.truths.iter().position(|spelling| spelling.spells(word));
        readings.extend(truth.map(|position| Observed::Bool(position == 1)));
        if self.closure.as_ref().is_some_and(|spelling| spelling.spells(word)) {
            readings.push(Observed::Closure);
        }
        let kind = expected.map(std::mem::discriminant);
        let fitting =
            readings.iter().find(|reading| Some(std::mem::discriminant(*reading)) == kind);
        match fitting.or(readings.first()) {
            Some(reading) => Ok(reading.clone()),
            None => bail!(
                "expected a number, or the spelling of `true`, `false` or `closure`, not {}",
                quoted(word)
            ),
        }
    }
}

fn with_groups(entry: Entry<'_>, is_binding: bool) -> Result<Regex, InputError> {
    let regex = entry.regex()?;
    let wanted = match (is_binding, regex.captures_len() - 1) {
        (true, 2) | (false, 0 | 1) => return Ok(regex),
        (true, _) => "two groups, the name and the value",
        (false, _) => "at most one group, the value",
    };
    let found = regex.captures_len() - 1;
    Err(entry.error(&format!("takes {wanted}, but has {found}; `(?:…)` is not a group")))
}

/// Standard ML writes `~1`.
fn number(word: &str) -> Result<Num, InputError> {
    word.strip_prefix('+').unwrap_or(word).replacen(['~', '−'], "-", 1).parse()
}
