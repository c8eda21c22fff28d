//! The `parsegen` program.

fn main() -> std::process::ExitCode {
    parsegen::entry::cli::main().into()
}
