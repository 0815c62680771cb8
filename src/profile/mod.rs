//! Profiles: someone else's language, described so that its implementations can be tested as they are.
//!
//! A profile is a TOML file of templates, limits and patterns. `docs/profiles.md` has every key.
//!
//! ```
//! use juicio::profile::Profile;
//! use juicio::{Numbers, State, imp};
//!
//! let profile = Profile::parse(
//!     r#"
//!     version = 1
//!     lang = "imp"
//!
//!     [syntax]
//!     init = "var {0} = {1}; "
//!     show = "; print {0}"
//!     assign = "{0} = {1}"
//!     seq = "{0}; {1}"
//!     sub = "({0} - {1})"
//!     "#,
//! )?;
//! let case = imp::Case::new(imp::parse("x := x - 1")?, State::new().with("x", -5), Numbers::Int);
//! assert_eq!(profile.source(&case)?, "var x = (0 - 5); x = (x - 1); print x\n");
//! # Ok::<(), juicio::InputError>(())
//! ```

mod campaign;
mod description;
#[cfg(feature = "cli")]
pub(crate) mod discovery;
mod document;
mod exporting;
mod form;
mod lacking;
mod names;
mod observing;
mod output;
mod packing;
mod precedence;
mod syntax;
mod template;
#[cfg(test)]
mod tests;
mod writer;

use std::any::Any;
use std::fmt;
use std::path::Path;
use std::sync::Arc;

use description::Description;
use form::Family;
use include_dir::{Dir, include_dir};
use serde_json::{Value, json};

use crate::base::{InputError, Numbers, State, Var, bail, files, one_of, quoted};
use crate::languages::interface::{AnyCase, Bounds, Language, SharedCase, SourceCase, shared};
use crate::oracle::{Foreign, Printed, Unread};
use crate::{imp, miniml};

static PRESETS: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/spec/profiles");

/// The result of the trivial program: it fits any width, and is in few messages.
const UNMISTAKABLE: i64 = 42;

/// A language's syntax, numbers and limits, and the shape of what its programs print.
#[derive(Clone)]
pub struct Profile {
    name: Arc<str>,
    description: Arc<Description>,
    bounds: Arc<Bounds>,
}

impl Profile {
    /// Reads the text of a profile. An error has its line.
    pub fn parse(text: &str) -> Result<Profile, InputError> {
        Ok(Profile::described("profile".into(), Description::parse(text)?.into()))
    }

    fn described(name: Arc<str>, description: Arc<Description>) -> Profile {
        let mut bounds = description.bounds.clone();
        bounds.without.extend(lacking::features(&description).into_iter().map(str::to_owned));
        if description.naming.is_free() {
            let naming = description.naming.clone();
            bounds.takes_name = Some(Arc::new(move |name| naming.takes(name)));
        }
        Profile { name, description, bounds: bounds.into() }
    }

    /// The preset with this name, or else the profile in this file.
    pub fn open(file_or_preset: impl AsRef<Path>) -> Result<Profile, InputError> {
        Profile::load(file_or_preset.as_ref())
    }

    fn load(path: &Path) -> Result<Profile, InputError> {
        let name = files::shown(path);
        let text = match PRESETS.get_file(format!("{name}.toml")) {
            Some(preset) => String::from_utf8_lossy(preset.contents()).into_owned(),
            None if !path.exists() && !name.contains(['.', '/', '\\']) => {
                let (name, presets) = (quoted(name), one_of(Profile::presets()));
                bail!("there is no file {name}, and a preset is {presets}")
            }
            None => files::read(path)?,
        };
        let profile = Profile::parse(&text).map_err(|error| error.in_file(&name))?;
        Ok(Profile { name: name.into(), ..profile })
    }

    /// The names of the profiles that are built in, in order.
    pub fn presets() -> Vec<&'static str> {
        let files = PRESETS.files().filter_map(|file| file.path().to_str());
        let mut names = Vec::from_iter(files.filter_map(|file| file.strip_suffix(".toml")));
        names.sort_unstable();
        names
    }

    /// A case as this language writes it, with its initial state, or why it cannot be written.
    pub fn source(&self, case: &impl SourceCase) -> Result<String, InputError> {
        self.source_of(case)
    }

    pub(crate) fn source_of(&self, case: &dyn AnyCase) -> Result<String, InputError> {
        let text =
            self.check_language(case).and_then(|()| observing::plain_text(&self.description, case));
        text.map_err(|why| InputError::new(format!("the program cannot be written: {why}")))
    }

    fn check_language(&self, case: &dyn AnyCase) -> Result<(), String> {
        let is_ours = match self.description.family {
            Family::Imp => (case as &dyn Any).is::<imp::Case>(),
            Family::MiniMl => (case as &dyn Any).is::<miniml::Case>(),
        };
        if is_ours { Ok(()) } else { Err(format!("the profile is for {}", self.language().name())) }
    }

    pub(crate) fn language(&self) -> &'static Language {
        description::language(self.description.family)
    }

    pub(crate) fn numbers(&self) -> Numbers {
        self.description.numbers
    }

    /// The command line that runs a program, if the profile has one.
    pub(crate) fn run(&self) -> Option<&str> {
        self.description.run.as_deref()
    }

    /// Whether `[syntax]` has this key, or a default for it.
    #[cfg(feature = "cli")]
    pub(crate) fn has_template(&self, key: &str) -> bool {
        use crate::base::Nameable;
        form::Form::VALUES
            .iter()
            .any(|form| form.name() == key && self.description.syntax.has(*form))
    }

    /// The first line of comment in a preset's file.
    #[cfg(feature = "cli")]
    pub(crate) fn summary_of_preset(name: &str) -> Option<&'static str> {
        let text = PRESETS.get_file(format!("{name}.toml"))?.contents_utf8()?;
        text.lines().find_map(|line| line.strip_prefix('#')).map(str::trim)
    }

    pub(crate) fn bounds(&self) -> Bounds {
        Bounds::clone(&self.bounds)
    }
}

impl fmt::Debug for Profile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Profile").field(&self.name).finish()
    }
}

impl Foreign for Profile {
    fn name(&self) -> &str {
        &self.name
    }

    fn extension(&self) -> &str {
        &self.description.extension
    }

    fn write(&self, case: &dyn AnyCase) -> Result<String, String> {
        self.check_language(case)?;
        observing::text(&self.description, case)
    }

    fn read(&self, case: &dyn AnyCase, printed: &Printed) -> Result<Value, Unread> {
        let output = &self.description.output;
        // Death by a signal leaves no status, and is a crash whatever was printed before it.
        let status = printed.status.code().ok_or(Unread::Failed)?;
        match output.complaint(printed) {
            Some(reason) => Ok(json!({"outcome": "stuck", "reason": reason})),
            None if status != 0 && !output.ignores_status => Err(Unread::Failed),
            None => observing::result(&self.description, case, printed).map_err(Unread::Malformed),
        }
    }

    fn says_when_stuck(&self) -> bool {
        self.description.output.stuck.is_some()
    }

    fn trivial(&self) -> SharedCase {
        let n = UNMISTAKABLE.into();
        match self.description.family {
            Family::Imp => {
                let program = imp::Com::Assign(Var::new("x"), imp::Aexp::Num(n));
                shared(imp::Case::new(program.into(), State::new(), self.numbers()))
            }
            Family::MiniMl => {
                shared(miniml::Case::new(miniml::Expr::Num(n).into(), self.numbers()))
            }
        }
    }

    fn packed(&self, cases: &[SharedCase]) -> Option<SharedCase> {
        match self.description.family {
            Family::Imp => {
                let cases = Vec::from_iter(cases.iter().map(|case| case.typed()));
                packing::of_imp(&self.description, &cases).map(shared)
            }
            Family::MiniMl => packing::of_miniml(
                &self.description,
                &Vec::from_iter(cases.iter().map(|case| case.typed())),
            )
            .map(shared),
        }
    }
}
