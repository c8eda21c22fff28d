//! Gathers the contestants and hands them to the harness, which depends on none of them.

fn main() -> std::process::ExitCode {
    let contestants =
        [bench_ours::CONTESTANTS, bench_logos::CONTESTANTS, bench_lalrpop::CONTESTANTS];
    bench_harness::main(&contestants.concat())
}
