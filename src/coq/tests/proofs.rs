//! The proofs of `spec/coq` hold, assume nothing, and are what the manual says.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use pretty_assertions::assert_eq;
use tempfile::TempDir;

use super::{SPEC, check, check_in, coqc, functions};
use crate::languages;

const MANUAL: &str = include_str!("../../../docs/coq.md");
const EXCLUDED_MIDDLE: &str = "(forall P : Prop, P \\/ ~ P)";

fn read(file: &str) -> String {
    fs::read_to_string(Path::new(SPEC).join(file)).unwrap()
}

/// In the order that they are built in.
fn files() -> Vec<String> {
    read("_CoqProject").lines().filter(|line| line.ends_with(".v")).map(str::to_owned).collect()
}

struct Theorem {
    /// As `imp.Compiler.name`.
    name: String,
    statement: String,
}

fn theorems() -> Vec<Theorem> {
    let mut all = Vec::new();
    for file in files() {
        let (module, text) = (file.trim_end_matches(".v").replace('/', "."), read(&file));
        let starts = ["\nTheorem ", "\nCorollary ", "\nLemma "];
        for after in starts.iter().flat_map(|start| text.split(start).skip(1)) {
            let (name, rest) = after.split_once(char::is_whitespace).unwrap();
            let statement = rest.split("Proof.").next().unwrap().trim().trim_end_matches('.');
            all.push(Theorem { name: format!("{module}.{name}"), statement: statement.to_owned() });
        }
    }
    all
}

/// Whether Coq says of each of these that it rests on no axiom and on nothing admitted.
fn are_closed(names: &[String], run: impl Fn(&str) -> Result<String, String>) -> bool {
    let asked: String = names.iter().map(|name| format!("Print Assumptions {name}.\n")).collect();
    let said = run(&asked).unwrap();
    said.lines().eq(names.iter().map(|_| "Closed under the global context"))
}

#[test]
#[ignore = "needs coqc"]
fn coqc_accepts_every_proof_with_no_assumption_and_computes_as_we_do() {
    let built = TempDir::new().unwrap();
    let mut required = String::new();
    for file in files() {
        let copy = built.path().join(&file);
        fs::create_dir_all(copy.parent().unwrap()).unwrap();
        fs::write(copy, read(&file)).unwrap();
        coqc(built.path(), &file).unwrap_or_else(|error| panic!("{error}"));
        required += &format!("Require Juicio.{}.\n", file.trim_end_matches(".v").replace('/', "."));
    }
    let names: Vec<_> =
        theorems().iter().map(|theorem| format!("Juicio.{}", theorem.name)).collect();
    assert!(are_closed(&names, |asked| check_in(built.path(), &format!("{required}{asked}"))));
    println!("{} theorems and lemmas assume nothing", names.len());
    functions::agree_with_ours(built.path());
}

#[test]
#[ignore = "needs coqc"]
fn coqc_shows_up_an_admitted_proof_and_an_axiom() {
    for cheat in ["Lemma a : False. Admitted.", "Axiom a : False."] {
        let text = format!("{cheat}\nTheorem b : 0 = 1. Proof. destruct a. Qed.\n");
        assert!(!are_closed(&["b".to_owned()], |asked| check(&format!("{text}{asked}"))));
    }
}

#[test]
fn the_project_lists_every_file() {
    let mut present = BTreeSet::new();
    for folder in fs::read_dir(SPEC).unwrap().flatten() {
        for file in fs::read_dir(folder.path()).into_iter().flatten().flatten() {
            let (folder, file) = (folder.file_name(), file.file_name());
            present.insert(format!("{}/{}", folder.display(), file.display()));
        }
    }
    present.retain(|name| name.ends_with(".v"));
    assert_eq!(present, files().into_iter().collect());
}

#[test]
fn every_generated_statement_is_a_theorem() {
    let theorems = theorems();
    let folders = [("Expr", "expr."), ("Imp", "imp."), ("While", "while."), ("MiniML", "miniml.")];
    for (file, folder) in folders {
        let text = read(&format!("generated/{file}.v"));
        let stated = text.lines().filter_map(|line| line.strip_suffix(" : Prop :="));
        for name in stated.filter_map(|line| line.strip_prefix("Definition ")) {
            let forms = [
                format!(": {name}"),
                format!(": {EXCLUDED_MIDDLE} -> {name}"),
                format!(": {name} num variable operator env lookup apply"),
            ];
            let proves =
                |it: &Theorem| it.name.starts_with(folder) && forms.contains(&it.statement);
            assert!(theorems.iter().any(proves), "{file}.{name}");
        }
    }
}

/// What the manual has in backquotes that looks like a theorem.
fn cited(text: &str) -> BTreeSet<&str> {
    let is_qualified = |name: &&str| name.split('.').count() == 3 && !name.contains([' ', '/']);
    text.split('`').skip(1).step_by(2).filter(is_qualified).collect()
}

#[test]
fn the_manual_cites_only_theorems_and_names_each_use_of_excluded_middle() {
    let theorems = theorems();
    let names = |wanted: &dyn Fn(&Theorem) -> bool| -> BTreeSet<&str> {
        theorems.iter().filter(|it| wanted(it)).map(|it| &*it.name).collect()
    };
    assert_eq!(cited(MANUAL).difference(&names(&|_| true)).next(), None);
    let section = MANUAL.split("\n## ").find(|part| part.starts_with("Excluded middle")).unwrap();
    assert_eq!(cited(section), names(&|it| it.statement.contains(EXCLUDED_MIDDLE)));
}

#[test]
fn the_manual_has_a_row_for_every_law() {
    for language in languages::ALL {
        let start = format!("| {} | ", language.name());
        let cells = MANUAL.lines().filter_map(|row| row.strip_prefix(&start)?.split('|').next());
        let listed: BTreeSet<_> =
            cells.flat_map(|cell| cell.split('`').skip(1).step_by(2)).collect();
        assert_eq!(listed, (language.laws)().iter().map(|law| law.name()).collect());
    }
}
