//! Faulty compilers, as changes to the listing of the right one.

use juicio::peal::{self, Program, il::Code};

pub fn compile(program: &Program, fault: &str) -> Code {
    let listing = peal::compile(program).unwrap().to_string();
    let change = |line: &str| match (fault, line.trim_start()) {
        ("peal-coercion-dropped", text) => text.replace("toReal ", ""),
        ("peal-popto-dropped", text) if text.starts_with("popto") => String::new(),
        ("peal-result-register-never-set", text) if text.starts_with("sbrs :=") => {
            format!("adjust {}", &text[text.rfind('[').unwrap()..])
        }
        ("peal-negation-dropped", text) => text.replace(":= -", ":= "),
        ("peal-first-argument-taken-for-the-second", text) => text.replace("ajump 2", "ajump 1"),
        (_, text) => text.to_owned(),
    };
    listing.lines().map(change).collect::<Vec<_>>().join("\n").parse().unwrap()
}
