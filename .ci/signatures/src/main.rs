//! `signatures RELEASED.json CURRENT.json` compares two files of rustdoc JSON, and fails if a public
//! signature of the first is not in the second.
//!
//! The crate `public-api` writes the signatures, with each type under a public path. This only
//! evens out the differences that no caller can see.

use std::collections::{BTreeSet, HashMap};
use std::error::Error;
use std::process::ExitCode;

use public_api::{PublicApi, PublicItem};
use serde_json::{Map, Value, json};

/// Traits that stable Rust cannot name.
const UNSTABLE: [&str; 3] = ["::Freeze for ", "::UnsafeUnpin for ", "::TrivialClone for "];

/// Visits every part of a value but the receiver of a method.
fn visit(value: &mut Value, change: &impl Fn(&mut Value)) {
    match value {
        Value::Array(parts) if parts.first().is_none_or(|name| name != "self") => {
            parts.iter_mut().for_each(|part| visit(part, change));
        }
        Value::Object(parts) => parts.values_mut().for_each(|part| visit(part, change)),
        _ => {}
    }
    change(value);
}

fn retain(list: &mut Value, keep: impl FnMut(&Value) -> bool) {
    if let Value::Array(list) = list {
        list.retain(keep);
    }
}

fn even_out(index: &mut Map<String, Value>, paths: &Value) {
    let is_a_function: HashMap<_, _> = (index.iter())
        .map(|(id, item)| (id.clone(), !item["inner"]["function"].is_null()))
        .collect();
    let is_ours = |id: &Value| paths[id.to_string()]["crate_id"].as_u64().unwrap_or(0) == 0;
    let is_private = |path: &Value| {
        let id = &path["id"];
        !id.is_null() && is_ours(id) && !is_a_function.contains_key(&id.to_string())
    };
    let mut owners = Vec::new();
    for item in index.values_mut() {
        // Private traits may come, go and be renamed. cargo-semver-checks sees one that seals.
        if let Some(supertraits) = item.pointer_mut("/inner/trait/bounds") {
            retain(supertraits, |bound| !is_private(&bound["trait_bound"]["trait"]));
        }
        visit(item, &|part| {
            if is_private(&part["trait"]) {
                part["trait"]["path"] = "Private".into();
            }
        });
        let Some(block) = item.pointer_mut("/inner/impl") else { continue };
        if !block["trait"].is_null() {
            // The trait fixes the signatures of the methods.
            retain(&mut block["items"], |id| is_a_function.get(&id.to_string()) == Some(&false));
        }
        if block["blanket_impl"].is_null() {
            let members = block["items"].as_array().into_iter().flatten();
            owners.extend(members.map(|id| (id.to_string(), block["for"].clone())));
        } else if is_ours(&block["trait"]["id"]) {
            // What matters is that the type has our trait, and not how it comes by it.
            block["blanket_impl"] = Value::Null;
            block["generics"] = json!({"params": [], "where_predicates": []});
        }
    }
    for (id, owner) in owners {
        let Some(member) = index.get_mut(&id) else { continue };
        visit(member, &|part| {
            if part["generic"] == "Self" {
                *part = owner.clone();
            }
        });
    }
}

fn read(file: &str) -> Result<PublicApi, Box<dyn Error>> {
    let mut documentation: Value = serde_json::from_slice(&std::fs::read(file)?)?;
    let paths = documentation["paths"].clone();
    even_out(documentation["index"].as_object_mut().ok_or("this is not rustdoc JSON")?, &paths);
    let evened = tempfile::NamedTempFile::new()?;
    std::fs::write(&evened, documentation.to_string())?;
    Ok(public_api::Builder::from_rustdoc_json(evened.path()).omit_blanket_impls(true).build()?)
}

fn ends_a_path(c: char) -> bool {
    !c.is_alphanumeric() && c != '_' && c != ':'
}

/// The public paths of each type and trait.
fn paths(api: &PublicApi) -> Vec<BTreeSet<String>> {
    let mut paths = HashMap::<_, BTreeSet<_>>::new();
    for item in api.items() {
        let text = item.to_string();
        let kinds = ["pub struct ", "pub enum ", "pub trait "];
        if let Some((_, rest)) = kinds.iter().find_map(|kind| text.split_once(kind)) {
            let path = rest.split(ends_a_path).next().unwrap_or(rest).trim_end_matches(':');
            paths.entry(item.id()).or_default().insert(path.to_owned());
        }
    }
    paths.into_values().collect()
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

/// `impl<L: Private> Trait for L` names no type. Each type that it covers has a line of its own.
fn is_for_private_types(line: &str) -> bool {
    let parameter = line.strip_prefix("impl<").and_then(|rest| rest.split_once(": Private> "));
    parameter.is_some_and(|(name, _)| line.ends_with(&format!(" for {name}")))
}

/// A type with several paths goes by the first that was released.
fn signatures(api: &PublicApi, released_paths: &BTreeSet<String>) -> BTreeSet<String> {
    let mut usual = HashMap::new();
    for paths in paths(api) {
        if let Some(first) = paths.intersection(released_paths).next() {
            usual.extend(paths.iter().map(|path| (path.clone(), first.clone())));
        }
    }
    let respell = |word: &str| {
        let mut ends = word.match_indices(|c| c == ':' || ends_a_path(c)).map(|(end, _)| end);
        let known = |end| Some(format!("{}{}", usual.get(&word[..end])?, &word[end..]));
        ends.find_map(known).or_else(|| known(word.len())).unwrap_or_else(|| word.to_owned())
    };
    let text = |item: &PublicItem| {
        let text = item.to_string().replace("pub const fn ", "pub fn ");
        let text: String = text.split_inclusive(ends_a_path).map(respell).collect();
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
        !is_negative
            && !is_for_private_types(line)
            && !UNSTABLE.iter().any(|name| line.contains(name))
    };
    lines.filter(is_a_promise).collect()
}

fn main() -> Result<ExitCode, Box<dyn Error>> {
    let [_, released, current] = &Vec::from_iter(std::env::args())[..] else {
        return Err("usage: signatures RELEASED.json CURRENT.json".into());
    };
    let (released, current) = (read(released)?, read(current)?);
    let released_paths = paths(&released).into_iter().flatten().collect();
    let [released, current] = [released, current].map(|api| signatures(&api, &released_paths));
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
