//! Our results beside those of an independent Coq development; see `tests/data/README.md`.

use std::collections::BTreeSet;

use pretty_assertions::assert_eq;
use serde_json::Value;

use crate::support::juicio;

fn names(list: &Value) -> Vec<&str> {
    list.as_array().unwrap().iter().map(|name| name.as_str().unwrap()).collect()
}

fn pairs(object: &Value) -> String {
    let pair = |(name, value): (&String, &Value)| format!("{name}={}", value.as_str().unwrap());
    object.as_object().unwrap().iter().map(pair).collect::<Vec<_>>().join(",")
}

fn vectors() -> Vec<Value> {
    let lines = include_str!("../data/imp-vectors.jsonl").lines();
    let vectors: Vec<Value> = lines.map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(vectors.len(), 200);
    vectors
}

#[test]
fn every_engine_reaches_the_recorded_state() {
    for vector in vectors().iter().filter(|vector| !vector["final"].is_null()) {
        for engine in ["big-step", "small-step", "stack"] {
            let command =
                format!("run - --lang imp --json --via {engine} --set {}", pairs(&vector["state"]));
            let outcome = juicio(&command, vector["source"].as_str().unwrap()).exits(0).json();
            assert_eq!(outcome["state"], vector["final"], "{}", vector["source"]);
        }
    }
}

#[test]
fn the_compiler_and_the_passes_give_the_recorded_results() {
    let mut verdicts = BTreeSet::new();
    for vector in vectors() {
        let source = vector["source"].as_str().unwrap();
        let compile = |flags: &str| {
            juicio(
                &format!(
                    "compile - --lang imp --json --live '{}' {flags}",
                    names(&vector["live"]).join(",")
                ),
                source,
            )
        };
        let plain = compile("").exits(0).json();
        for field in ["program", "code", "live_in"] {
            assert_eq!(plain[field], vector[field], "{source}");
        }
        assert_eq!(compile("--dce").exits(0).json()["program"], vector["dce"], "{source}");

        let inputs = names(&vector["live_in"]);
        let registers: BTreeSet<_> =
            inputs.iter().map(|var| vector["mapping"][var].as_str()).collect();
        let is_valid = vector["assignments_safe"] == true && registers.len() == inputs.len();
        let renamed = compile(&format!("--mapping {}", pairs(&vector["mapping"])))
            .exits(i32::from(!is_valid));
        if is_valid {
            assert_eq!(renamed.json()["program"], vector["renamed"], "{source}");
        }
        verdicts.insert(is_valid);
    }
    assert_eq!(verdicts.len(), 2);
}

/// The renaming is defined even where the validator says no, and the command refuses there.
#[test]
fn renaming_matches_for_refused_mappings_too() {
    use juicio::{Var, imp};
    for vector in vectors() {
        let program = imp::parse(vector["source"].as_str().unwrap()).unwrap();
        let live = names(&vector["live"]).into_iter().map(Var::new).collect();
        let mapping = vector["mapping"].as_object().unwrap().iter();
        let mapping =
            mapping.map(|(var, to)| (Var::new(var), Var::new(to.as_str().unwrap()))).collect();
        let renamed = imp::rename(&program, &live, &mapping).to_string();
        assert_eq!(
            juicio("compile - --lang imp --json", renamed).json()["program"],
            vector["renamed"]
        );
    }
}
