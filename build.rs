//! The corpus and the presets are embedded as whole folders, which Cargo would not otherwise watch.

fn main() {
    println!("cargo::rerun-if-changed=spec/corpus");
    println!("cargo::rerun-if-changed=spec/profiles");
}
