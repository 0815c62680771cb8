//! The oracle against the sets of faults that were written without sight of it.

use std::ops::RangeInclusive;
use std::process::ExitCode;

use serde_json::Value;

use crate::blind::{self, Set};
use crate::planted::{Detection, MAX_CASES};

/// The share of a right compiler's cases that may be undecided, in percent.
const MOST_UNDECIDED: f64 = 0.5;

/// Prints a row for each set whose name has `filter`. `shows` also lists each hunt.
pub fn measure(filter: &str, seeds: &RangeInclusive<u64>, shows: bool) -> ExitCode {
    println!(
        "| Set | Faults | Found | Cases, median | Shrunk to twice the witness | Accused | Undecided |"
    );
    println!("|---|--:|--:|--:|--:|--:|--:|");
    let (mut hunts, mut found, mut is_met) = (0, 0, true);
    for set in blind::sets().iter().filter(|set| set.name.contains(filter)) {
        let mut detections = hunt(set, seeds, shows);
        detections.sort_by_key(|(detection, _)| detection.cases);
        let median = detections.get(detections.len() / 2).map_or(0, |(it, _)| it.cases);
        let small = detections.iter().filter(|(it, witness)| it.size <= 2 * witness).count();
        let (tried, (accused, undecided)) =
            (set.faults.len() * seeds.clone().count(), fairness(set, seeds));
        println!(
            "| {} | {} | {} | {median} | {} | {accused} | {undecided:.2}% |",
            set.name,
            set.faults.len(),
            share(detections.len(), tried),
            share(small, detections.len()),
        );
        (hunts, found) = (hunts + tried, found + detections.len());
        is_met &= accused == 0 && undecided <= MOST_UNDECIDED;
        is_met &= 100 * detections.len() >= set.least_found * tried;
    }
    eprintln!(
        "{} found, with at most {MAX_CASES} cases on each of the seeds {seeds:?}",
        share(found, hunts)
    );
    if is_met { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

pub fn share(part: usize, whole: usize) -> String {
    format!("{part} of {whole} ({:.0}%)", 100.0 * part as f64 / whole.max(1) as f64)
}

/// The hunts that succeed, each with the size of its fault's witness.
fn hunt(set: &Set, seeds: &RangeInclusive<u64>, shows: bool) -> Vec<(Detection, usize)> {
    let mut detections = Vec::new();
    for fault in &set.faults {
        let hunts = Vec::from_iter(seeds.clone().map(|seed| fault.hunt(seed)));
        if shows {
            let hunts =
                Vec::from_iter(hunts.iter().map(|it| it.as_ref().map(|it| (it.cases, it.size))));
            eprintln!(
                "{}, witness of {}: cases and size {hunts:?}",
                fault.name(),
                fault.witness_size()
            );
        }
        detections.extend(hunts.into_iter().flatten().map(|it| (it, fault.witness_size())));
    }
    detections
}

/// How many campaigns accuse the compiler without its faults, and the percentage of undecided cases.
fn fairness(set: &Set, seeds: &RangeInclusive<u64>) -> (usize, f64) {
    let (mut accused, mut undecided, mut cases) = (0, 0.0, 0.0);
    for campaign in &set.faultless {
        // Each seed's cases are shared among the domains and the roles.
        let length = MAX_CASES * seeds.clone().count() as u64 / set.faultless.len() as u64;
        let report: Value = serde_json::from_str(&campaign(*seeds.start(), length)).unwrap();
        if report["verdict"] != "pass" {
            eprintln!("{} is accused: {}", set.name, report["counterexample"]);
            accused += 1;
        }
        let counts = report["laws"].as_object().unwrap().values();
        undecided += counts.map(|counts| counts["undecided"].as_f64().unwrap()).sum::<f64>();
        cases += report["cases"].as_f64().unwrap();
    }
    (accused, 100.0 * undecided / cases)
}
