//! The `parsegen` program.

fn main() -> std::process::ExitCode {
    parsegen::cli::main().into()
}
