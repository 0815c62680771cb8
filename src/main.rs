//! The `juicio` command.

fn main() -> std::process::ExitCode {
    juicio::cli::main()
}
