//! What a campaign tests: some laws, a closure or a command.

use super::caller::Caller;
use super::closure::Closure;
use super::command::Command;
use super::foreign::Foreign;
use super::respondent::Respondent;
use crate::base::{InputError, one_of, quoted};
use crate::languages::interface::{AnyLaw, Language, Role};
use crate::process::Style;

pub(crate) enum Target {
    Laws(Vec<&'static dyn AnyLaw>),
    Closure(Closure),
    Command(Command),
}

impl Target {
    /// The language's laws that have these names.
    pub(crate) fn named_laws(language: &Language, names: &[&str]) -> Result<Target, InputError> {
        let mut laws = (language.laws)();
        if let Some(name) = names.iter().find(|name| laws.iter().all(|law| law.name() != **name)) {
            let (language, known) = (language.name(), one_of(laws.iter().map(|law| law.name())));
            let message = format!("{language} has no law {}; it has {known}", quoted(name));
            return Err(InputError::new(message));
        }
        laws.retain(|law| names.contains(&law.name()));
        Ok(Target::Laws(laws))
    }

    pub(crate) fn command(
        language: &'static Language,
        line: &str,
        role: Role,
    ) -> Result<Target, InputError> {
        Command::new(language, line, role).map(Target::Command)
    }

    /// The language of a command that has one of its own.
    pub(crate) fn foreign(&self) -> Option<&dyn Foreign> {
        if let Target::Command(command) = self { command.foreign.as_deref() } else { None }
    }

    /// `None` for the laws.
    pub(crate) fn role(&self) -> Option<Role> {
        match self {
            Target::Laws(_) => None,
            Target::Closure(closure) => Some(closure.role),
            Target::Command(command) => Some(command.role),
        }
    }

    pub(super) fn translates(&self) -> bool {
        self.role().is_some_and(Role::translates)
    }

    /// The names of what is checked of each case: the laws, or the role.
    pub(super) fn checks(&self) -> Vec<&'static str> {
        match self {
            Target::Laws(laws) => laws.iter().map(|law| law.name()).collect(),
            _ => self.role().map(Role::name).into_iter().collect(),
        }
    }

    /// Whether it is told each case's domain and scope, whatever its role.
    pub(crate) fn is_told_the_setting(&self) -> bool {
        match self {
            Target::Laws(_) => true,
            Target::Closure(_) => false,
            Target::Command(command) => command.style == Style::Lines,
        }
    }

    /// A way for one worker to ask the implementation, if this is one.
    pub(super) fn respondent(&self) -> Option<Box<dyn Respondent + '_>> {
        match self {
            Target::Laws(_) => None,
            Target::Closure(closure) => Some(Box::new(closure.caller())),
            Target::Command(command) => Some(Box::new(Caller::new(command))),
        }
    }

    /// What a report must say about how far this target could be tested.
    pub(super) fn caveat(&self) -> Option<String> {
        matches!(self, Target::Closure(closure) if closure.has_hung_too_often()).then(|| {
            "the closure hung several times, and a thread cannot be killed, so it was not given \
             more programs that might hang it"
                .to_owned()
        })
    }
}
