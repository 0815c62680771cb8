//! The coverage-guided fuzzer of the laws. `fuzz/run laws` builds and starts it.
//!
//! The fuzzer's bytes make the generator's choices, so it steers towards programs that reach new
//! code in the engines and the kernel.

#![no_main]

use juicio::oracle::{Law, TestCase, Verdict};
use juicio::{Budget, expr, imp, miniml, peal, while_lang};
use libfuzzer_sys::arbitrary::{Arbitrary, Unstructured};

const BUDGET: Budget = Budget::fuel(2_000).max_bits(1024).max_nodes(5_000);

fn test<'a, C: TestCase + Arbitrary<'a>>(laws: &[Law<C>], bytes: &'a [u8]) {
    let Ok(case) = C::arbitrary_take_rest(Unstructured::new(bytes)) else { return };
    for law in laws {
        if let Verdict::Refuted(refutation) = law.check(&case, BUDGET) {
            panic!("the law {} is refuted by\n{case}\n{refutation:?}", law.name());
        }
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((language, bytes)) = bytes.split_first() else { return };
    match language % 5 {
        0 => test(imp::LAWS, bytes),
        1 => test(while_lang::LAWS, bytes),
        2 => test(miniml::LAWS, bytes),
        3 => test(peal::LAWS, bytes),
        _ => test(expr::LAWS, bytes),
    }
});
