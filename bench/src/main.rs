//! Gathers the contestants and hands them to the harness, which depends on none of them.

mod json;

fn main() -> std::process::ExitCode {
    let crates = [
        bench_ours::CONTESTANTS,
        bench_logos::CONTESTANTS,
        bench_lalrpop::CONTESTANTS,
        bench_lalrpop_c11::CONTESTANTS,
        bench_c::CONTESTANTS,
        json::CONTESTANTS,
        #[cfg(feature = "lrpar")]
        bench_lrpar::CONTESTANTS,
    ];
    let repairers = [
        bench_ours::repair::REPAIRERS,
        #[cfg(feature = "lrpar")]
        bench_lrpar::REPAIRERS,
    ];
    bench_harness::main(&bench_harness::Field {
        contestants: crates.concat().concat(),
        repairers: repairers.concat(),
        tokens: bench_ours::repair::tokens,
        typedefs: bench_ours::repair::typedefs,
    })
}
