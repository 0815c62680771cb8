//! `juicio completions`

use std::io::Write;

use clap_complete::Shell;

use super::help::examples;
use super::output::{self, Done, Status};

#[derive(clap::Args)]
#[command(after_help = examples(&[
    ("For this session of bash; add the line to ~/.bashrc to keep it", "eval \"$(juicio completions bash)\""),
    ("For zsh, to be put in a folder of $fpath", "juicio completions zsh > _juicio"),
    ("For fish, to be put in ~/.config/fish/completions", "juicio completions fish > juicio.fish"),
]))]
pub(super) struct Args {
    /// The shell to write it for
    shell: Shell,
}

impl Args {
    pub(super) fn execute(&self, mut command: clap::Command) -> Done {
        // The generator panics if a write fails, so it does not get standard output.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut command, "juicio", &mut script);
        output::stream(&|out| out.write_all(&script))?;
        Ok(Status::Holds)
    }
}
