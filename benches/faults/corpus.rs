//! The corpus against the planted faults, and the choice of its generated cases.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::process::ExitCode;

use juicio::corpus::{Corpus, Entry};
use juicio::oracle::{Campaign, Generator, SourceCase, cases};
use juicio::{imp, miniml, peal, while_lang};
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::TestRunner;
use serde_json::Value;

use crate::blind;
use crate::planted::{self, Planted};

const CANDIDATES: usize = 1_000;
const MAX_BYTES: usize = 2_500;
const MAX_CHOSEN: usize = 50;
/// A fault that fewer cases than this show is worth another.
const WANTED_WITNESSES: usize = 3;
/// What a case must add. A shape is worth 1, and a fault or a rule this much.
const WORTHWHILE: usize = 4;

/// Prints how many cases show each fault: of all, and of those that were not chosen for it.
pub fn measure() -> ExitCode {
    println!("| Fault | Cases that show it | Named cases that show it |\n|---|--:|--:|");
    let (corpus, mut missed, mut missed_by_name) = (Corpus::builtin(), 0, 0);
    for fault in planted::all() {
        let shown = fault.shown_by(&corpus);
        let named = shown.iter().filter(|name| is_named(name)).count();
        println!("| {} | {} | {named} |", fault.name(), shown.len());
        missed += usize::from(shown.is_empty());
        missed_by_name += usize::from(named == 0);
    }
    eprintln!("{missed} faults are missed, and {missed_by_name} by the named cases alone");
    for set in blind::sets() {
        let shown = set.faults.iter().filter(|fault| !fault.shown_by(&corpus).is_empty()).count();
        eprintln!(
            "the corpus shows {shown} of the {} faults of the set {}",
            set.faults.len(),
            set.name
        );
    }
    if missed == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

fn is_named(name: &str) -> bool {
    !name.contains("/fault/") && !name.contains("/generated/")
}

fn all_faults() -> Vec<Box<dyn Planted>> {
    planted::all().into_iter().chain(blind::sets().into_iter().flat_map(|set| set.faults)).collect()
}

/// Adds a witness of each fault that few cases show, and then the generated cases that add most.
/// A case that is there is never changed or removed, since users may name it.
///
/// It uses the blind sets too, after which they are no fair test of the corpus.
pub fn curate() -> ExitCode {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("spec/corpus");
    let corpus = Corpus::open(&folder).unwrap();
    for fault in all_faults() {
        let witness = fault.witness();
        let is_new = !folder.join(witness.name()).exists();
        if is_new && fault.shown_by(&corpus).len() < WANTED_WITNESSES {
            witness.save(&folder).unwrap();
        }
    }
    choose::<imp::Case>(&folder);
    choose::<while_lang::Case>(&folder);
    choose::<miniml::Case>(&folder);
    choose::<peal::Case>(&folder);
    ExitCode::SUCCESS
}

/// Something that a case may add to the corpus.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Merit {
    Fault(&'static str),
    Rule(String),
    /// A construct as some part of another, in a run that ends in some way.
    Shape(String),
}

fn choose<C: SourceCase>(folder: &Path) {
    let (mut runner, strategy) = (TestRunner::deterministic(), cases::<C>(Generator::full()));
    let generated: Vec<C> =
        (0..CANDIDATES).map(|_| strategy.new_tree(&mut runner).unwrap().current()).collect();
    // Each choice numbers its cases from the next thousand.
    let taken = Corpus::open(folder).unwrap();
    let numbers = taken.entries().iter().filter_map(|entry| {
        entry.name().split_once("/generated/")?.1.split('.').next()?.parse::<usize>().ok()
    });
    let first = numbers.max().map_or(0, |last| (last + 1).next_multiple_of(CANDIDATES));
    let entry = |index: usize, about: &str| {
        let name = format!("generated/{:03}", first + index);
        Entry::new(&generated[index], &name, about, &["generated"]).ok()
    };
    let small = (0..CANDIDATES).filter(|index| generated[*index].to_string().len() <= MAX_BYTES);
    let mut candidates: BTreeMap<usize, Entry> =
        small.filter_map(|index| Some((index, entry(index, "")?))).collect();
    // `corpus run` must decide every law on every case.
    let laws = Campaign::<C>::laws();
    candidates.retain(|_, entry| Corpus::from_iter([entry.clone()]).run(&laws).unwrap().passed());
    let (all, existing) =
        (Corpus::from_iter(candidates.values().cloned()), Corpus::open(folder).unwrap());
    let existing = existing.filter(|entry| entry.language() == all.entries()[0].language());

    // How many more cases each merit calls for, and which candidates have it.
    let mut wanted: BTreeMap<Merit, usize> = BTreeMap::new();
    let mut merits: BTreeMap<String, BTreeSet<Merit>> = BTreeMap::new();
    for fault in all_faults()
        .iter()
        .filter(|fault| fault.witness().language() == all.entries()[0].language())
    {
        let lacking = WANTED_WITNESSES.saturating_sub(fault.shown_by(&existing).len());
        wanted.insert(Merit::Fault(fault.name()), lacking);
        for name in if lacking > 0 { fault.shown_by(&all) } else { Vec::new() } {
            merits.entry(name).or_default().insert(Merit::Fault(fault.name()));
        }
    }
    let (unused, known) = (existing.unused_rules::<C>(), shapes(&existing));
    for entry in all.entries() {
        let alone = Corpus::from_iter([entry.clone()]);
        let still_unused = if unused.is_empty() { Vec::new() } else { alone.unused_rules::<C>() };
        let rules =
            unused.iter().filter(|rule| !still_unused.contains(rule)).cloned().map(Merit::Rule);
        for merit in rules.chain(&shapes(&alone) - &known) {
            wanted.insert(merit.clone(), 1);
            merits.entry(entry.name().to_owned()).or_default().insert(merit);
        }
    }

    for _ in 0..MAX_CHOSEN {
        let adds = |entry: &Entry| {
            Vec::from_iter(
                merits.get(entry.name()).into_iter().flatten().filter(|merit| wanted[merit] > 0),
            )
        };
        let worth = |entry: &Entry| {
            adds(entry)
                .iter()
                .map(|merit| if let Merit::Shape(_) = merit { 1 } else { WORTHWHILE })
                .sum::<usize>()
        };
        let best = candidates
            .iter()
            .max_by_key(|(_, entry)| (worth(entry), usize::MAX - entry.text().len()));
        let Some((&index, best)) = best.filter(|(_, entry)| worth(entry) >= WORTHWHILE) else {
            break;
        };
        let added = adds(best);
        entry(index, &reason(&added)).unwrap().save(folder).unwrap();
        added.into_iter().for_each(|merit| *wanted.get_mut(merit).unwrap() -= 1);
        candidates.remove(&index);
    }
}

fn reason(added: &[&Merit]) -> String {
    match added[0] {
        Merit::Fault(name) => format!("Chosen for showing the fault {name}."),
        Merit::Rule(name) => format!("Chosen for using the rule {name}."),
        Merit::Shape(_) => format!("Chosen for nesting constructs in {} new ways.", added.len()),
    }
}

fn shapes(corpus: &Corpus) -> BTreeSet<Merit> {
    let shallow = corpus.clone().filter(|entry| entry.needs().all(|need| need != "deep"));
    let (index, mut shapes): (Value, _) =
        (serde_json::from_str(&shallow.to_json().unwrap()).unwrap(), BTreeSet::new());
    for case in index["cases"]
        .as_array()
        .unwrap()
        .iter()
        .filter(|case| case["expected"]["outcome"] != "stuck")
    {
        let mut pending = vec![&case["program"]];
        while let Some(tree) = pending.pop() {
            let parts = tree
                .as_array()
                .into_iter()
                .flatten()
                .enumerate()
                .filter(|(_, part)| part.is_array());
            for (position, part) in parts {
                let (outer, inner, outcome) =
                    (tree[0].as_str(), part[0].as_str(), &case["expected"]["outcome"]);
                shapes.insert(Merit::Shape(format!(
                    "{outer:?} {} {inner:?} {outcome}",
                    position.min(3)
                )));
                pending.push(part);
            }
        }
    }
    shapes
}
