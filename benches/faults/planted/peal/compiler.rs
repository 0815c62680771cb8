//! Faulty compilers, as changes to the listing of the right one.

use juicio::peal::{self, Program, il::Code};

pub fn compile(program: &Program, fault: &str) -> Code {
    let listing = peal::compile(program).unwrap().to_string();
    let mut frames = 0;
    let mut change = |line: &str| {
        let text = line.trim_start();
        match fault {
            "peal-coercion-dropped" => text.replace("toReal ", ""),
            "peal-popto-dropped" if text.starts_with("popto") => String::new(),
            "peal-temporary-never-freed" if text.starts_with("if") => text.replace("[-1]", "[0]"),
            "peal-callee-sees-the-callers-frames" if text.starts_with("call 0") && frames > 0 => {
                text.replacen("call 0", "call 1", 1)
            }
            "peal-first-argument-taken-for-the-second" => text.replace("ajump 2", "ajump 1"),
            _ => {
                frames += usize::from(text.ends_with("->"));
                text.to_owned()
            }
        }
    };
    listing.lines().map(&mut change).collect::<Vec<_>>().join("\n").parse().unwrap()
}
