//! The comment at the top of a case: `// juicio case 1`, and then a `// key: value` a line.

use std::fmt;

use super::expected::{Expected, bindings};
use crate::base::{InputError, bail, choice, joined, json, line_ranges, printable, quoted};
use crate::languages::interface::Setting;

pub(super) const VERSION: u64 = 1;

const KEYS: [&str; 8] = ["about", "numbers", "scope", "set", "live", "tags", "needs", "expect"];

#[derive(Clone, Debug, Default)]
pub(crate) struct Header {
    pub(crate) about: String,
    pub(crate) setting: Setting,
    pub(crate) tags: Vec<String>,
    pub(super) needs: Option<Vec<String>>,
    pub(super) expected: Expected,
}

impl Header {
    /// The header that a text starts with, if any, and the text after it.
    pub(crate) fn read(text: &str) -> Result<Option<(Header, &str)>, InputError> {
        let comment = |line: std::ops::Range<usize>| {
            Some((text[line.clone()].trim().strip_prefix("//")?.trim(), line))
        };
        let mut comments = line_ranges(text)
            .skip_while(|line| text[line.clone()].trim().is_empty())
            .map_while(comment);
        let Some((first, line)) = comments.next() else { return Ok(None) };
        let ["juicio", "case", version] = first.split_whitespace().collect::<Vec<_>>()[..] else {
            return Ok(None);
        };
        let version =
            version.parse().map_err(|_| InputError::new("expected a version after `juicio case`"));
        version
            .and_then(|version| json::check_version(version, VERSION))
            .map_err(|error| error.at(line.start).in_text(text))?;

        let (mut header, mut seen, mut end) = (Header::default(), Vec::new(), line.end);
        for (comment, line) in comments {
            header.add(comment, &mut seen).map_err(|error| error.at(line.start).in_text(text))?;
            end = line.end;
        }
        Ok(Some((header, text[end..].trim_start_matches(['\r', '\n']))))
    }

    fn add(&mut self, comment: &str, seen: &mut Vec<&'static str>) -> Result<(), InputError> {
        let Some((key, value)) = comment.split_once(':') else {
            bail!("expected `key: value`; a blank line ends the header of a case")
        };
        let (key, value) = (KEYS[choice("a key", key.trim(), &KEYS)?], value.trim());
        if seen.contains(&key) && key != "expect" && key != "about" {
            bail!("{} is given twice", quoted(key));
        }
        seen.push(key);
        let words = value.split([',', ' ', '\t']).filter(|word| !word.is_empty());
        let words = words.map(str::to_owned).collect();
        match key {
            "about" => self.about = format!("{} {value}", self.about).trim().to_owned(),
            "numbers" => self.setting.numbers = Some(value.parse()?),
            "scope" => self.setting.scoping = Some(value.parse()?),
            "set" => self.setting.set = bindings(value)?,
            "live" => self.setting.live = Some(words),
            "tags" => self.tags = words,
            "needs" => self.needs = Some(words),
            _ => self.expected.add(value)?,
        }
        Ok(())
    }
}

impl fmt::Display for Header {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Setting { numbers, scoping, set, live } = &self.setting;
        let unless_empty = |text: String| Some(text).filter(|text| !text.is_empty());
        let values = [
            unless_empty(self.about.clone()),
            numbers.map(|numbers| numbers.to_string()),
            scoping.map(|scoping| scoping.to_string()),
            unless_empty(joined(set.iter().map(|(name, value)| format!("{name} = {value}")), ", ")),
            live.as_ref().map(|live| live.join(", ")),
            unless_empty(self.tags.join(", ")),
            self.needs.as_ref().map(|needs| needs.join(", ")),
        ];
        let lines = KEYS.into_iter().zip(values).filter_map(|(key, value)| Some((key, value?)));
        writeln!(f, "// juicio case {VERSION}")?;
        for (key, value) in lines.chain(self.expected.lines().map(|line| ("expect", line))) {
            writeln!(f, "{}", format!("// {key}: {}", printable(&value)).trim_end())?;
        }
        Ok(())
    }
}

/// What the first lines of a file say: the header of a case, or the comment over a counterexample.
pub(crate) fn setting_of(text: &str) -> Result<Setting, InputError> {
    Header::read(text)?.map_or_else(|| printed_setting(text), |(header, _)| Ok(header.setting))
}

/// What the comment over a printed counterexample says: `// --numbers nat --set X=1`.
pub(super) fn printed_setting(text: &str) -> Result<Setting, InputError> {
    let line = text.trim_start().lines().next().unwrap_or_default().trim_end_matches("*)");
    let flags = line.strip_prefix("// --numbers").or(line.strip_prefix("(* --numbers"));
    let Some(flags) = flags else { return Ok(Setting::default()) };
    // A name may have a prime, which only the quotes of `--live` escape.
    let words: Vec<&str> = ["--numbers"].into_iter().chain(flags.split_whitespace()).collect();
    let mut setting = Setting::default();
    for flag in words.chunks(2) {
        match *flag {
            ["--numbers", numbers] => setting.numbers = Some(numbers.parse()?),
            ["--scope", scoping] => setting.scoping = Some(scoping.parse()?),
            ["--set", set] => setting.set = bindings(set)?,
            ["--live", live] => {
                let live =
                    shell_words::split(live).unwrap_or_else(|_| vec![live.to_owned()]).concat();
                setting.live = Some(live.split_terminator(',').map(str::to_owned).collect());
            }
            _ => bail!("the first line has the unknown flag {}", quoted(flag[0])),
        }
    }
    Ok(setting)
}
