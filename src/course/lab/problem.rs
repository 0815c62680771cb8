//! What an exercise is about.

use crate::base::{InputError, Numbers, joined};
use crate::languages::interface::{
    AnyProgram, Language, Setting, SharedCase, Testable, in_best_domain,
};
use crate::miniml;

#[derive(Clone)]
pub(crate) struct Problem {
    pub(super) language: &'static Language,
    pub(super) source: String,
    pub(super) setting: Setting,
    /// For an allocation, how many it may use.
    pub(super) registers: usize,
    /// For a pass, what runs it, and the seed of its tests.
    pub(super) command: String,
    pub(super) seed: u64,
}

impl Problem {
    pub(super) fn new(language: &'static Language, source: String) -> Problem {
        let setting = Setting { numbers: Some(language.numbers), ..Setting::default() };
        Problem { language, source, setting, registers: 0, command: String::new(), seed: 0 }
    }

    pub(super) fn set(mut self, bindings: &[(&str, usize)]) -> Problem {
        self.setting.set =
            bindings.iter().map(|(name, value)| ((*name).to_owned(), value.to_string())).collect();
        self
    }

    pub(super) fn live(mut self, name: &str) -> Problem {
        self.setting.live = Some(vec![name.to_owned()]);
        self
    }

    /// A teacher's program, in canonical form, so that no comment gives the answer away.
    pub(super) fn canonical(mut self) -> Result<Problem, InputError> {
        let (input, load) = (self.setting.input("", &self.source), self.language.files.load);
        let read = |numbers, notes: &mut Vec<String>| {
            Ok((load(&input, numbers, notes)?.canonical().text, numbers))
        };
        let domains = (input.numbers, self.language.numbers);
        let (source, numbers) = in_best_domain(domains, &mut Vec::new(), read)?;
        // Mini-ML's initial values have become `let`s.
        if *self.language == miniml::LANGUAGE {
            self.setting.set.clear();
        }
        (self.source, self.setting.numbers) = (source, Some(numbers));
        Ok(self)
    }

    pub(super) fn numbers(&self) -> Numbers {
        self.setting.numbers.unwrap_or(self.language.numbers)
    }

    pub(super) fn load(&self) -> Result<Box<dyn AnyProgram>, InputError> {
        self.language.load(&self.setting.input("the program", &self.source))
    }

    /// For a kind of exercise that takes only the language of `C`.
    pub(super) fn case<C: Testable>(&self) -> Result<C, InputError> {
        let case: SharedCase = self.load()?.case()?;
        Ok(case.typed::<C>().clone())
    }

    /// The program, indented.
    pub(super) fn shown(&self) -> String {
        joined(self.source.lines().map(|line| format!("    {line}")), "\n")
    }
}
