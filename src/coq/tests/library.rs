//! Checking many replays against one copy of what they share.

use tempfile::TempDir;

use super::{check_in, coqc, modules};
use crate::coq::replay::Replay;

/// A language's definitions and the chapters that some proofs need, compiled once.
pub(super) struct Library(TempDir);

impl Library {
    pub(super) fn compiled(preamble: &str) -> Library {
        let folder = TempDir::new().unwrap();
        std::fs::write(folder.path().join("Library.v"), preamble).unwrap();
        coqc(folder.path(), "Library.v").unwrap_or_else(|error| panic!("{error}"));
        Library(folder)
    }

    /// Checks some proofs, and that their theorems rest on no axiom.
    pub(super) fn check(&self, proofs: &[Replay]) -> Result<(), String> {
        const START: &str = "From Coq Require Import ZArith List.\nFrom Juicio Require Import Library.\n\
            Import ListNotations.\nUnset Lia Cache.\nUnset Nia Cache.\n";
        let texts: Vec<_> = proofs.iter().map(|proof| proof.text.clone()).collect();
        let all: String = (0..texts.len()).map(|n| format!("Part{n}.derivation, ")).collect();
        let asked = format!("Definition all := ({all}I).\nPrint Assumptions all.\n");
        let said = check_in(self.0.path(), &format!("{START}{}{asked}", modules(&texts)))?;
        // Before that, `nia` says so each time that it gives up.
        assert!(said.trim_end().ends_with("Closed under the global context"), "{said}");
        // A hypothesis of a section would be no axiom, but a premise of the theorem.
        assert!(texts.iter().all(|text| !text.contains("Hypothesis")));
        Ok(())
    }
}
