//! What an exercise is about.

use crate::base::{InputError, Numbers, joined};
use crate::corpus::setting_of;
use crate::languages::interface::{Frontend, Setting, in_best_domain};
use crate::languages::{FileJob, Language};

#[derive(Clone)]
pub(crate) struct Problem {
    pub(super) language: Language,
    pub(super) source: String,
    pub(super) setting: Setting,
    /// For an allocation, how many it may use.
    pub(super) registers: usize,
    /// For a pass, what runs it, and the seed of its tests.
    pub(super) command: String,
    pub(super) seed: u64,
}

impl Problem {
    pub(super) fn new<L: Frontend>(source: String) -> Problem {
        let setting = Setting { numbers: Some(L::NUMBERS), ..Setting::default() };
        Problem {
            language: Language::of::<L>(),
            source,
            setting,
            registers: 0,
            command: String::new(),
            seed: 0,
        }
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
    pub(super) fn canonical(self) -> Result<Problem, InputError> {
        self.language.perform(Canonical(self))
    }

    /// A teacher's file as it is, with the setting that its first lines give.
    pub(super) fn of_file(language: Language, text: &str) -> Result<Problem, InputError> {
        Ok(Problem {
            language,
            setting: setting_of(text)?,
            ..Problem::new::<crate::imp::Case>(text.to_owned())
        })
    }

    pub(super) fn numbers<L: Frontend>(&self) -> Numbers {
        self.setting.numbers.unwrap_or(L::NUMBERS)
    }

    pub(super) fn load<L: Frontend>(&self) -> Result<L::Loaded, InputError> {
        L::load(
            &self.setting.input("the program", &self.source),
            self.numbers::<L>(),
            &mut Vec::new(),
        )
    }

    pub(super) fn case<L: Frontend>(&self) -> Result<L, InputError> {
        self.load::<L>().and_then(L::source_case)
    }

    /// The program, indented.
    pub(super) fn shown(&self) -> String {
        joined(self.source.lines().map(|line| format!("    {line}")), "\n")
    }
}

struct Canonical(Problem);

impl FileJob for Canonical {
    type Output = Result<Problem, InputError>;

    fn perform<L: Frontend>(self) -> Self::Output {
        let Canonical(mut problem) = self;
        let input = problem.setting.input("", &problem.source);
        let read = |numbers, notes: &mut Vec<String>| {
            Ok((L::canonical(&L::load(&input, numbers, notes)?).text, numbers))
        };
        let (source, numbers) = in_best_domain((input.numbers, L::NUMBERS), &mut Vec::new(), read)?;
        // Mini-ML's initial values have become `let`s.
        if problem.language == Language::of::<crate::miniml::Case>() {
            problem.setting.set.clear();
        }
        (problem.source, problem.setting.numbers) = (source, Some(numbers));
        Ok(problem)
    }
}
