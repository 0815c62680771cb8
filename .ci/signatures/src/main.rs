//! `signatures RELEASED.json CURRENT.json` compares two files of rustdoc JSON, and fails if a public
//! signature of the first is not in the second.
//!
//! The crate `public-api` writes the signatures, with each type under its public path. This only
//! evens out the differences that no caller can see.

use std::collections::{BTreeSet, HashMap};
use std::error::Error;
use std::process::ExitCode;

use serde_json::{Map, Value, json};

/// Traits that stable Rust cannot name.
const UNSTABLE: [&str; 3] = ["::Freeze for ", "::UnsafeUnpin for ", "::TrivialClone for "];

fn spell_out_self(value: &mut Value, owner: &Value) {
    match value {
        _ if *value == json!({"generic": "Self"}) => *value = owner.clone(),
        Value::Array(parts) if parts.first() != Some(&json!("self")) => {
            parts.iter_mut().for_each(|part| spell_out_self(part, owner));
        }
        Value::Object(parts) => parts.values_mut().for_each(|part| spell_out_self(part, owner)),
        _ => {}
    }
}

fn retain(list: &mut Value, keep: impl FnMut(&Value) -> bool) {
    if let Value::Array(list) = list {
        list.retain(keep);
    }
}

fn even_out(index: &mut Map<String, Value>, paths: &Value) {
    let original = index.clone();
    let is_ours = |id: &Value| paths[id.to_string()]["crate_id"].as_u64().unwrap_or(0) == 0;
    let is_private = |id: &Value| is_ours(id) && !original.contains_key(&id.to_string());
    let mut owners = Vec::new();
    for item in index.values_mut() {
        if let Some(supertraits) = item.pointer_mut("/inner/trait/bounds") {
            retain(supertraits, |bound| {
                !bound.pointer("/trait_bound/trait/id").is_some_and(is_private)
            });
        }
        let Some(block) = item.pointer_mut("/inner/impl") else { continue };
        if !block["trait"].is_null() {
            // The trait fixes the signatures of the methods.
            retain(&mut block["items"], |id| {
                original
                    .get(&id.to_string())
                    .is_some_and(|item| item["inner"]["function"].is_null())
            });
        }
        if !block["blanket_impl"].is_null() && is_ours(&block["trait"]["id"]) {
            // What matters is that the type has our trait, and not how it comes by it.
            block["blanket_impl"] = Value::Null;
            block["generics"] = json!({"params": [], "where_predicates": []});
        } else if block["blanket_impl"].is_null() {
            let members = block["items"].as_array().into_iter().flatten();
            owners.extend(members.map(|id| (id.to_string(), block["for"].clone())));
        }
    }
    for (id, owner) in owners {
        index.get_mut(&id).into_iter().for_each(|member| spell_out_self(member, &owner));
    }
}

/// Rustdoc lists the conditions of `Send` and its kin in no fixed order.
fn sort_conditions(signature: &str) -> String {
    let Some((head, conditions)) = signature.split_once(" where ") else {
        return signature.to_owned();
    };
    let sorted = |condition: &str| {
        let (subject, bounds) = condition.split_once(": ").unwrap_or((condition, ""));
        let bounds = Vec::from_iter(BTreeSet::from_iter(bounds.split(" + ")));
        format!("{subject}: {}", bounds.join(" + "))
    };
    let conditions = Vec::from_iter(BTreeSet::from_iter(conditions.split(", ").map(sorted)));
    format!("{head} where {}", conditions.join(", "))
}

fn signatures(file: &str) -> Result<BTreeSet<String>, Box<dyn Error>> {
    let mut documentation: Value = serde_json::from_slice(&std::fs::read(file)?)?;
    let paths = documentation["paths"].clone();
    even_out(documentation["index"].as_object_mut().ok_or("this is not rustdoc JSON")?, &paths);
    let evened = tempfile::NamedTempFile::new()?;
    std::fs::write(&evened, documentation.to_string())?;

    let api =
        public_api::Builder::from_rustdoc_json(evened.path()).omit_blanket_impls(true).build()?;
    let text = |item: &public_api::PublicItem| {
        let text = item.to_string().replace("pub const fn ", "pub fn ");
        if text.starts_with("impl") { sort_conditions(&text) } else { text }
    };
    let blocks: HashMap<_, _> = (api.items().map(|item| (item.id(), text(item))))
        .filter(|(_, text)| text.starts_with("impl"))
        .collect();
    // A method also promises the bounds of its block.
    let lines = api.items().map(|item| match item.parent_id().and_then(|id| blocks.get(&id)) {
        Some(block) => format!("{}  // in {block}", text(item)),
        None => text(item),
    });
    let is_a_promise = |line: &String| {
        let is_negative = line.starts_with("impl") && line.contains(" !");
        !is_negative && !UNSTABLE.iter().any(|name| line.contains(name))
    };
    Ok(lines.filter(is_a_promise).collect())
}

fn main() -> Result<ExitCode, Box<dyn Error>> {
    let [_, released, current] = &Vec::from_iter(std::env::args())[..] else {
        return Err("usage: signatures RELEASED.json CURRENT.json".into());
    };
    let (released, current) = (signatures(released)?, signatures(current)?);
    if released.is_empty() {
        return Err("the release has no public items".into());
    }
    if released.is_subset(&current) {
        println!("All {} released signatures are unchanged.", released.len());
        return Ok(ExitCode::SUCCESS);
    }
    println!("The signatures marked - are gone or changed, and those marked + are new.");
    released.difference(&current).for_each(|line| println!("- {line}"));
    current.difference(&released).for_each(|line| println!("+ {line}"));
    Ok(ExitCode::FAILURE)
}
