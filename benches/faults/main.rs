//! The benchmark of the oracle itself: how soon it finds each planted fault, and how far
//! it shrinks the case. It prints a Markdown table, and fails if a target is missed.
//!
//! Run `cargo bench --bench faults`, with any of these after `--`:
//!
//! | Argument | Effect |
//! |---|---|
//! | a word | only the faults, or the blind sets, whose names have it |
//! | `--quick` | fewer seeds, or with `--prove` fewer cases and less work for each |
//! | `--show` | the largest shrunk case of each fault, or each hunt of a blind one |
//! | `--blind` | hunts the faults that were written without sight of the generators instead |
//! | `--prove` | measures the prover instead: on right translators, and then on those with faults. A word selects among both |
//! | `--cases=N` | with `--prove`, the generated cases for each translator |
//! | `--dump=DIR` | with `--prove`, writes there each pair that the prover does not settle |
//! | `--potency` | measures how much of a generated program matters |
//! | `--corpus` | counts the cases of the corpus that show each fault |
//! | `--curate` | adds to the corpus the witnesses and the generated cases that it lacks |

mod blind;
mod corpus;
mod planted;
mod potency;
mod proofs;
mod rounds;

use std::ops::RangeInclusive;
use std::process::ExitCode;

use planted::{Detection, MAX_CASES};

fn main() -> ExitCode {
    let has = |flag| std::env::args().any(|word| word == flag);
    let filter = std::env::args().skip(1).find(|word| !word.starts_with('-')).unwrap_or_default();
    if has("--corpus") {
        corpus::measure()
    } else if has("--curate") {
        corpus::curate()
    } else if has("--potency") {
        potency::measure();
        ExitCode::SUCCESS
    } else if has("--prove") {
        let value =
            |flag| std::env::args().find_map(|word| Some(word.strip_prefix(flag)?.to_owned()));
        let cases = value("--cases=").map(|cases| cases.parse().expect("--cases takes a number"));
        proofs::measure(&filter, proofs::Settings::new(has("--quick"), cases, value("--dump=")))
    } else if has("--blind") {
        rounds::measure(&filter, &(1..=if has("--quick") { 1 } else { 3 }), has("--show"))
    } else {
        measure(&filter, 1..=if has("--quick") { 2 } else { 10 }, has("--show"))
    }
}

fn measure(filter: &str, seeds: RangeInclusive<u64>, shows: bool) -> ExitCode {
    println!(
        "| Fault | Role | Cases, median | Cases, worst | ms, median | ms, worst | Shrunk, worst | Witness |"
    );
    println!("|---|---|--:|--:|--:|--:|--:|--:|");
    let mut misses = Vec::new();
    for fault in planted::all().iter().filter(|fault| fault.name().contains(filter)) {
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
        if shows {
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
