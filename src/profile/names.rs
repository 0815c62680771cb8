//! Which names a language takes, and what a case's variables are called in it.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use regex_lite::Regex;

use super::document::{Table, anchored};
use super::form::Form;
use super::syntax::Syntax;
use super::template::Template;
use crate::base::{InputError, Var};

/// The shapes of fresh names. The first is the least likely to be a keyword or a temporary.
const SHAPES: [fn(usize) -> String; 8] = [
    |n| format!("v{}", letters(n)),
    letters,
    |n| letters(n).to_uppercase(),
    |n| format!("v{n}"),
    |n| format!("x{n}"),
    |n| format!("V{n}"),
    |n| format!("X{n}"),
    |n| n.to_string(),
];

/// A shape is given up after this many names in a row that will not do.
const MAX_MISSES: usize = 500;

#[derive(Clone)]
pub(super) struct Naming {
    /// `None` if names reach the language as they are.
    spelling: Option<Template>,
    pattern: Option<Regex>,
    reserved: HashSet<String>,
    ignores_case: bool,
}

impl Naming {
    pub(super) fn read(limits: Table<'_>, syntax: &Syntax) -> Result<Naming, InputError> {
        let mut naming = Naming {
            spelling: syntax.get(Form::Name).filter(|name| !name.is_identity()).cloned(),
            pattern: limits.regex("names")?.and_then(|regex| anchored(regex.as_str())),
            reserved: HashSet::new(),
            ignores_case: limits.flag("ignore_case")?,
        };
        let mut reserved = syntax.words();
        for entry in limits.list("reserved")? {
            reserved.extend(entry.text()?.split_whitespace());
        }
        naming.reserved = reserved.into_iter().map(|word| naming.key(word)).collect();
        match (limits.get("names"), Supply::new(&naming).fresh()) {
            (Some(entry), Err(_)) => Err(entry.error(
                "matches no name such as `a`, `A`, `v1` or `1`, as the template `name` spells it",
            )),
            _ => Ok(naming),
        }
    }

    pub(super) fn is_free(&self) -> bool {
        self.spelling.is_none()
    }

    pub(super) fn spell(&self, name: &str) -> String {
        self.spelling.as_ref().map_or_else(|| name.to_owned(), |template| template.fill(&[name]))
    }

    /// Two spelled names are one to the language if they have the same key.
    pub(super) fn key(&self, spelled: &str) -> String {
        if self.ignores_case { spelled.to_lowercase() } else { spelled.to_owned() }
    }

    /// Whether the language takes this name, once it is spelled.
    pub(super) fn takes(&self, name: &str) -> bool {
        let spelled = self.spell(name);
        let is_well_formed = match &self.pattern {
            Some(pattern) => pattern.is_match(&spelled),
            None => {
                name.starts_with(|c: char| c.is_ascii_alphabetic())
                    && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
            }
        };
        is_well_formed && !self.reserved.contains(&self.key(&spelled))
    }
}

/// Hands out names that the language takes, each once. They are not yet spelled.
pub(super) struct Supply<'a> {
    naming: &'a Naming,
    taken: HashSet<String>,
    shape: usize,
    /// How many names of that shape have been tried.
    tried: usize,
}

impl<'a> Supply<'a> {
    pub(super) fn new(naming: &'a Naming) -> Supply<'a> {
        Supply { naming, taken: HashSet::new(), shape: 0, tried: 0 }
    }

    /// Takes this very name, if it can be had.
    pub(super) fn claim(&mut self, name: &str) -> bool {
        self.naming.takes(name) && self.taken.insert(self.naming.key(&self.naming.spell(name)))
    }

    pub(super) fn fresh(&mut self) -> Result<String, String> {
        while let Some(shape) = SHAPES.get(self.shape) {
            for _ in 0..MAX_MISSES {
                let name = shape(self.tried);
                self.tried += 1;
                if self.claim(&name) {
                    return Ok(name);
                }
            }
            (self.shape, self.tried) = (self.shape + 1, 0);
        }
        Err("the profile allows too few names".to_owned())
    }
}

/// `a` to `z`, then `ab`, `bb` and so on. Later letters are ones that keywords seldom end in.
fn letters(n: usize) -> String {
    const CONSONANTS: &[u8] = b"bcdghjklmpqvwxz";
    let mut word = String::from(char::from(b'a' + (n % 26) as u8));
    let mut rest = n / 26;
    while rest > 0 {
        word.push(char::from(CONSONANTS[(rest - 1) % CONSONANTS.len()]));
        rest = (rest - 1) / CONSONANTS.len();
    }
    word
}

/// The spelled name of each variable of a case. It depends on nothing but the set of variables.
pub(super) struct Names<'a> {
    spelled: BTreeMap<Var, String>,
    supply: Supply<'a>,
}

impl<'a> Names<'a> {
    pub(super) fn new(naming: &'a Naming, variables: &BTreeSet<Var>) -> Result<Names<'a>, String> {
        let mut names = Names { spelled: BTreeMap::new(), supply: Supply::new(naming) };
        let mut refused = Vec::new();
        for var in variables {
            match names.supply.claim(var.name()) {
                true => _ = names.spelled.insert(*var, naming.spell(var.name())),
                false => refused.push(*var),
            }
        }
        for var in refused {
            let alike = [var.name().to_lowercase(), var.name().to_uppercase()];
            let is_reserved = |name: &str| naming.reserved.contains(&naming.spell(name));
            // Another case of a keyword may well be that keyword.
            let is_keyword = is_reserved(var.name());
            let name = match alike.iter().find(|name| !is_keyword && names.supply.claim(name)) {
                Some(name) => naming.spell(name),
                None => names.fresh()?,
            };
            names.spelled.insert(var, name);
        }
        Ok(names)
    }

    pub(super) fn of(&self, var: Var) -> &str {
        &self.spelled[&var]
    }

    /// In the order of our own names.
    pub(super) fn iter(&self) -> impl Iterator<Item = (Var, &str)> {
        self.spelled.iter().map(|(var, name)| (*var, &**name))
    }

    /// A spelled name that is no variable's.
    pub(super) fn fresh(&mut self) -> Result<String, String> {
        Ok(self.supply.naming.spell(&self.supply.fresh()?))
    }
}
