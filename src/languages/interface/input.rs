//! A text to be read as a program, and all else that says what it means.

use std::collections::BTreeSet;

use crate::base::{
    Bodies, Cause, InputError, Lexicon, Num, Numbers, ReadContext, Scoping, State, Var, quoted,
};

/// A file, and the flags that say how to read it.
pub(crate) struct Input<'a> {
    pub(crate) file: &'a str,
    pub(crate) text: &'a str,
    /// The machine that it is a listing for, if it is not a source program.
    pub(crate) machine: Option<&'a str>,
    pub(crate) numbers: Option<Numbers>,
    pub(crate) set: &'a [(String, String)],
    pub(crate) live: Option<&'a [String]>,
    pub(crate) scoping: Scoping,
    pub(crate) bodies: Bodies,
}

/// All that a case has besides its program. What is left out has its default.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Setting {
    pub(crate) numbers: Option<Numbers>,
    pub(crate) scoping: Option<Scoping>,
    pub(crate) set: Vec<(String, String)>,
    pub(crate) live: Option<Vec<String>>,
}

impl Setting {
    /// This setting, with what it leaves out taken from `other`.
    pub(crate) fn or(mut self, other: Setting) -> Setting {
        let mut unset = other.set;
        unset.retain(|(name, _)| self.set.iter().all(|(ours, _)| ours != name));
        self.set.extend(unset);
        Setting {
            numbers: self.numbers.or(other.numbers),
            scoping: self.scoping.or(other.scoping),
            live: self.live.or(other.live),
            set: self.set,
        }
    }

    pub(crate) fn input<'a>(&'a self, file: &'a str, text: &'a str) -> Input<'a> {
        Input {
            file,
            text,
            machine: None,
            numbers: self.numbers,
            set: &self.set,
            live: self.live.as_deref(),
            scoping: self.scoping.unwrap_or_default(),
            bodies: Bodies::default(),
        }
    }
}

impl Input<'_> {
    /// The variables of `--set` with their values.
    pub(crate) fn bindings(&self, numbers: Numbers) -> Result<Vec<(&str, Num)>, InputError> {
        let context = ReadContext::for_program(numbers);
        let mut bindings: Vec<(&str, Num)> = Vec::new();
        for (name, value) in self.set {
            let within = |error: InputError| error.within(format_args!("--set {}", quoted(name)));
            let value = value.parse().and_then(|n| context.admit(n)).map_err(within)?;
            if bindings.iter().any(|(earlier, other)| earlier == name && *other != value) {
                return Err(within(InputError::new("it is given two different values")));
            }
            bindings.push((name, value));
        }
        Ok(bindings)
    }

    /// The state that `--set` gives, and the variables that it names.
    pub(crate) fn state(
        &self,
        lexicon: &Lexicon,
        numbers: Numbers,
    ) -> Result<(State, BTreeSet<Var>), InputError> {
        let (mut state, mut named) = (State::new(), BTreeSet::new());
        for (name, value) in self.bindings(numbers)? {
            let var = lexicon.variable(name).map_err(|error| error.within("--set"))?;
            state.set(var, value);
            named.insert(var);
        }
        Ok((state, named))
    }
}

/// The variables of `--live`, if it was given.
pub(crate) fn live_variables(
    names: Option<&[String]>,
    lexicon: &Lexicon,
) -> Result<Option<BTreeSet<Var>>, InputError> {
    let read = |names: &[String]| names.iter().map(|name| lexicon.variable(name)).collect();
    names.map(read).transpose().map_err(|error: InputError| error.within("--live"))
}

/// Reads in the domain `asked` for, or else in the `usual` one unless there is a negative number.
pub(crate) fn in_best_domain<T>(
    (asked, usual): (Option<Numbers>, Numbers),
    notes: &mut Vec<String>,
    read: impl Fn(Numbers, &mut Vec<String>) -> Result<T, InputError>,
) -> Result<T, InputError> {
    match read(asked.unwrap_or(usual), notes) {
        Err(error) if asked.is_none() && error.cause() == Cause::Domain => {
            notes.push("there is a negative number, so this uses `--numbers int`".to_owned());
            read(Numbers::Int, notes)
        }
        read => read,
    }
}
