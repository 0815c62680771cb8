//! A folder in which to type the commands that the docs and the help show.

use std::fs;
use std::path::Path;

use tempfile::TempDir;

use crate::support::ROOT;

fn copy_folder(from: &Path, to: &Path) {
    fs::create_dir(to).unwrap();
    for entry in fs::read_dir(from)
        .unwrap()
        .map(Result::unwrap)
        .filter(|entry| entry.file_name() != "target")
    {
        match entry.path().is_dir() {
            true => copy_folder(&entry.path(), &to.join(entry.file_name())),
            false => _ = fs::copy(entry.path(), to.join(entry.file_name())).unwrap(),
        }
    }
}

pub fn with_examples() -> TempDir {
    let folder = TempDir::new().unwrap();
    copy_folder(&Path::new(ROOT).join("examples"), &folder.path().join("examples"));
    folder
}

/// A shell in such a folder, with `juicio` on its PATH.
#[cfg(unix)]
pub struct Shell(TempDir);

#[cfg(unix)]
impl Shell {
    /// The reader's own `./my-imp` is played by an interpreter that mistakes 7 for 8.
    pub fn new() -> Shell {
        let shell = Shell(with_examples());
        let script = r#"printf '%s\n' '#!/bin/sh' 'juicio run "$1" | sed "s/= 7$/= 8/"' > my-imp"#;
        shell.expect(0, &format!("{script} && chmod +x my-imp"));
        shell
    }

    /// Runs a line, which must exit 0 unless it tests `./my-imp`.
    pub fn run(&self, line: &str) {
        self.expect(line.contains("./my-imp").into(), line);
    }

    pub fn expect(&self, status: i32, line: &str) {
        let programs = Path::new(crate::support::JUICIO).parent().unwrap();
        let output = std::process::Command::new("bash")
            .args(["-o", "pipefail", "-c", line])
            .env("PATH", format!("{}:{}", programs.display(), std::env::var("PATH").unwrap()))
            .current_dir(&self.0)
            .output()
            .unwrap();
        let printed = [output.stdout, output.stderr].concat();
        assert_eq!(
            output.status.code(),
            Some(status),
            "{line}\n{}",
            String::from_utf8_lossy(&printed)
        );
    }
}
