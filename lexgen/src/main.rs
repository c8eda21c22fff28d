//! The `lexgen` program.

fn main() -> std::process::ExitCode {
    lexgen::cli::main().into()
}
