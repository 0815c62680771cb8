//! What several tests need: running the command as a user does, and a few checks.

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use juicio::kernel::Checked;
use juicio::stored::{self, Storable};
use serde_json::Value;

pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");
pub const JUICIO: &str = env!("CARGO_BIN_EXE_juicio");

pub struct Ran {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Ran {
    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout)
            .unwrap_or_else(|_| panic!("{}\n{}", self.stdout, self.stderr))
    }

    #[track_caller]
    pub fn exits(self, status: i32) -> Ran {
        assert_eq!(self.status, status, "{}\n{}", self.stdout, self.stderr);
        self
    }
}

/// Runs `juicio` in a folder, with arguments split as a shell would and with this input.
pub fn juicio_in(folder: impl AsRef<Path>, arguments: &str, input: impl AsRef<[u8]>) -> Ran {
    let mut child = Command::new(JUICIO)
        .args(shell_words::split(arguments).unwrap())
        .current_dir(&folder)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // It may have failed before reading.
    _ = child.stdin.take().unwrap().write_all(input.as_ref());
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Ran {
        status: output.status.code().expect("no signal"),
        stdout: text(output.stdout),
        stderr: text(output.stderr),
    }
}

pub fn juicio(arguments: &str, input: impl AsRef<[u8]>) -> Ran {
    juicio_in(ROOT, arguments, input)
}

/// Writes a derivation in both formats, and has the kernel check what is read back.
pub fn survives_storage<S: Storable + PartialEq>(proof: &Checked<S>) {
    let (mut text, mut json) = (Vec::new(), Vec::new());
    stored::write_text(proof, proof.numbers(), &mut text).unwrap();
    stored::write_json(proof, proof.numbers(), &mut json).unwrap();
    for bytes in [text, json] {
        let read = stored::read::<S>(std::str::from_utf8(&bytes).unwrap()).unwrap();
        let again = read.derivation.check(read.numbers).unwrap();
        assert!(again.conclusion() == proof.conclusion() && again.size() == proof.size());
    }
}

pub fn on_a_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(256 << 10).spawn(test).unwrap().join().unwrap();
}
