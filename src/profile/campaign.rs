//! A campaign against the command that a profile describes.

use std::sync::Arc;

use super::Profile;
use crate::base::{InputError, bail, quoted};
use crate::oracle::{Campaign, Foreign, Plan, TestCase};

impl Profile {
    /// The plan to test this command, or else the profile's own.
    pub(crate) fn plan(&self, command: Option<&str>) -> Result<Plan, InputError> {
        let Some(command) = command.or(self.run()) else {
            bail!(
                "the profile {} has no `run`, so name a command with --against",
                quoted(self.name())
            );
        };
        Plan::foreign(
            self.language(),
            command,
            Arc::new(self.clone()),
            (self.numbers(), self.bounds()),
        )
    }
}

impl<C: TestCase> Campaign<C> {
    /// Tests a command in its own syntax. Without a command, it is the profile's `run`.
    /// The profile must be for the language of `C`.
    ///
    /// ```no_run
    /// use juicio::{imp, oracle::Campaign, profile::Profile};
    ///
    /// let profile = Profile::open("tests/my-imp.toml")?;
    /// Campaign::<imp::Case>::against_profile(&profile, Some("./my-imp {}"))?.assert_passes();
    /// # Ok::<(), juicio::InputError>(())
    /// ```
    pub fn against_profile(profile: &Profile, command: Option<&str>) -> Result<Self, InputError> {
        let (own, wanted) = (profile.language().name(), C::language().name());
        if own != wanted {
            bail!("the profile {} is for {own}, not for {wanted}", quoted(profile.name()));
        }
        profile.plan(command).map(Campaign::of)
    }
}
