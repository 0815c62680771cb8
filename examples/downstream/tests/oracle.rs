//! The oracle in an ordinary `cargo test`.

use downstream::prune;
use juicio::corpus::Corpus;
use juicio::imp::subject;
use juicio::oracle::Campaign;

#[test]
fn pruning_keeps_behaviour() {
    Campaign::against(subject::optimizer(|program, _live| prune(program, false))).assert_passes();
}

#[test]
#[should_panic(expected = "while true do skip end\n\nexpected: diverges\ngot:      terminates")]
fn reckless_pruning_does_not() {
    Campaign::against(subject::optimizer(|program, _live| prune(program, true))).assert_passes();
}

#[test]
fn the_corpus_tells_them_apart_too() {
    let passes = |is_reckless| {
        let pass = subject::optimizer(move |program, _live| prune(program, is_reckless));
        let small = Corpus::builtin().without(&["large"]).unwrap();
        small.run(&Campaign::against(pass)).unwrap().passed()
    };
    assert!(passes(false) && !passes(true));
}
