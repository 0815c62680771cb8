//! The benchmark of the oracle itself: how soon it finds each planted fault, and how far
//! it shrinks the case. It prints a Markdown table, and fails if a target is missed.
//!
//! Run `cargo bench --bench faults`, with a word after `--` for only the faults that have it,
//! `--quick` for two seeds in place of ten, and `--show` for the largest shrunk case of each. `--corpus` counts the cases of the corpus that
//! show each fault instead, and `--curate` rewrites the part of the corpus that is not named.

mod corpus;
mod planted;

use std::process::ExitCode;

use planted::{Detection, MAX_CASES};

fn main() -> ExitCode {
    if std::env::args().any(|word| word == "--corpus") {
        return corpus::measure();
    } else if std::env::args().any(|word| word == "--curate") {
        return corpus::curate();
    }
    let filter = std::env::args().skip(1).find(|word| !word.starts_with('-')).unwrap_or_default();
    println!(
        "| Fault | Role | Cases, median | Cases, worst | ms, median | ms, worst | Shrunk, worst | Witness |"
    );
    println!("|---|---|--:|--:|--:|--:|--:|--:|");
    let seeds = 1..=if std::env::args().any(|word| word == "--quick") { 2 } else { 10 };
    let mut misses = Vec::new();
    for fault in planted::all().iter().filter(|fault| fault.name().contains(&filter)) {
        let runs: Vec<_> = seeds.clone().map(|seed| (seed, fault.hunt(seed))).collect();
        misses.extend(runs.iter().filter_map(|(seed, run)| {
            Some(format!("{}, seed {seed}: {}", fault.name(), fault.miss(run.as_ref())?))
        }));
        let median_and_worst = |measure: fn(&Detection) -> u64| {
            let mut values: Vec<u64> =
                runs.iter().filter_map(|(_, run)| run.as_ref().map(measure)).collect();
            values.sort_unstable();
            (
                values.get(values.len() / 2).copied().unwrap_or(0),
                values.last().copied().unwrap_or(0),
            )
        };
        let (cases, time) = (
            median_and_worst(|run| run.cases),
            median_and_worst(|run| run.time.as_millis() as u64),
        );
        let size = median_and_worst(|run| run.size as u64);
        println!(
            "| {} | {} | {} | {} | {} | {} | {} | {} |",
            fault.name(),
            fault.role(),
            cases.0,
            cases.1,
            time.0,
            time.1,
            size.1,
            fault.witness_size()
        );
        if std::env::args().any(|word| word == "--show") {
            let largest = runs.iter().flat_map(|(_, run)| run).max_by_key(|run| run.size);
            largest.iter().for_each(|run| eprintln!("{}", run.shrunk));
        }
    }
    misses.iter().for_each(|miss| eprintln!("{miss}"));
    eprintln!(
        "{} misses, with at most {MAX_CASES} cases on each of {} seeds",
        misses.len(),
        seeds.count()
    );
    if misses.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
