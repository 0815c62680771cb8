//! The corpus is embedded as a whole folder, which Cargo would not otherwise watch.

fn main() {
    println!("cargo::rerun-if-changed=spec/corpus");
}
