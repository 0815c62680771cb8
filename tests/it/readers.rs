//! No reader panics on any bytes, and what one accepts it can print and read back.

use std::path::Path;
use std::sync::LazyLock;

use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;

use crate::every_reader;
use crate::support::ROOT;

/// The project's own files, cut into words, so that an edit keeps most of their structure.
static SAMPLES: LazyLock<Vec<Vec<String>>> = LazyLock::new(|| {
    let folders =
        ["examples", "examples/while", "examples/peal", "tests/data/seeds", "tests/data/stored"];
    let entries =
        folders.into_iter().flat_map(|folder| Path::new(ROOT).join(folder).read_dir().unwrap());
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    let texts = paths
        .iter()
        .filter_map(|path| std::fs::read_to_string(path).ok())
        .filter(|text| text.len() < 3_000);
    texts
        .map(|text| {
            text.split_inclusive(|c: char| !c.is_alphanumeric()).map(str::to_owned).collect()
        })
        .collect()
});

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 3_000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn on_any_bytes(bytes: Vec<u8>) {
        every_reader::read(&String::from_utf8_lossy(&bytes));
    }

    #[test]
    fn on_spliced_files(sample: Index, edits in prop::collection::vec(any::<[Index; 4]>(), 1..4)) {
        let mut words = sample.get(SAMPLES.as_slice()).clone();
        for [at, removed, donor, word] in edits {
            let at = at.index(words.len());
            let donor: &Vec<String> = donor.get(&SAMPLES);
            let end = words.len().min(at + removed.index(3));
            words.splice(at..end, [word.get(donor).clone()]);
        }
        every_reader::read(&words.concat());
    }
}
