//! The `parsegen` program.

/// A large grammar takes 200,000 allocations and 25 MB. This allocator asks for huge pages, which
/// saves thousands of page faults, and a quarter of the time.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    parsegen::entry::cli::main().into()
}
