//! Gives one text to every reader. The fuzzer and the property tests share this.

use std::fmt::{Debug, Display};
use std::str::FromStr;

use juicio::stored::{self, Storable};
use juicio::{Bodies, InputError, Numbers, equivalence, hoare, imp, miniml, peal, while_lang};

/// Panics if a reader does, or if what it accepts is printed as something else.
pub fn read(text: &str) {
    for bodies in [Bodies::Indented, Bodies::Long] {
        round_trip(text, |text| imp::parse_with(text, bodies));
        round_trip(text, |text| while_lang::parse_with(text, bodies));
    }
    round_trip(text, miniml::parse);
    round_trip(text, |text| peal::parse(text).map(|program| program.phrase().clone()));
    round_trip(text, imp::Code::from_str);
    round_trip(text, while_lang::am::Code::from_str);
    round_trip(text, |text| {
        miniml::Code::from_str(text).map(|code| miniml::listing(&code).to_string())
    });
    round_trip(text, |text| text.parse().inspect(|code: &peal::il::Code| _ = code.check()));
    _ = hoare::parse(text, Numbers::Nat).map_err(|error| error.to_string());
    match stored::language(text).as_deref() {
        Ok("imp") => verify::<imp::Claim>(text),
        Ok("while") => verify::<while_lang::Claim>(text),
        Ok("miniml") => verify::<miniml::Claim>(text),
        Ok("peal") => _ = stored::read::<peal::Claim>(text),
        Ok("hoare") => _ = stored::read::<hoare::Claim>(text),
        Ok("equivalence") => _ = stored::read::<equivalence::Claim>(text),
        Ok("expr") => verify::<juicio::expr::Claim>(text),
        _ => {}
    }
}

fn round_trip<T: Debug + Display + PartialEq>(
    text: &str,
    parse: impl Fn(&str) -> Result<T, InputError>,
) {
    match parse(text) {
        Ok(read) => assert_eq!(parse(&format!("{read:#}")), Ok(read)),
        Err(error) => assert!(!error.to_string().is_empty()),
    }
}

/// Derivations of Peal, Hoare logic and equivalence are only read: checking one may rightly take seconds.
fn verify<S: Storable>(text: &str) {
    if let Ok(stored) = stored::read::<S>(text) {
        _ = stored.derivation.check(stored.numbers);
    }
}
