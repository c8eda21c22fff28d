//! The project's targets for throughput, and how any target is reported.

use crate::Suite::{self, Glr, Parse, Scan, Tree, Validate};

/// How many times as fast as a peer we mean to be.
pub struct Target {
    pub suite: Suite,
    /// Our contestant.
    pub ours: &'static str,
    /// The peer's modes. On each workload the fastest counts.
    pub peers: &'static [&'static str],
    pub over: Over,
    pub ratio: f64,
}

#[derive(Clone, Copy)]
pub enum Over {
    GeometricMean,
    EveryWorkload,
}

const fn target(suite: Suite, peers: &'static [&'static str], over: Over, ratio: f64) -> Target {
    Target { suite, ours: "ours", peers, over, ratio }
}

pub const THROUGHPUT: &[Target] = &[
    target(Scan, &["logos"], Over::GeometricMean, 2.3),
    target(Scan, &["logos"], Over::EveryWorkload, 1.8),
    target(Scan, &["re2c", "re2c-b", "re2c-g"], Over::GeometricMean, 1.2),
    target(Parse, &["lalrpop"], Over::GeometricMean, 3.2),
    target(Parse, &["re2c+bison", "re2c-b+bison", "re2c-g+bison"], Over::EveryWorkload, 1.0),
    target(Parse, &["descent"], Over::EveryWorkload, 1.0),
    Target { ours: "ours-c", ..target(Scan, &["flex"], Over::GeometricMean, 2.0) },
    Target { ours: "ours-c", ..target(Scan, &["flex-Cf"], Over::EveryWorkload, 1.0) },
    Target { ours: "ours-c", ..target(Scan, &["ours"], Over::GeometricMean, 0.75) },
    Target {
        ours: "flex-Cf+ours-c",
        ..target(Parse, &["flex-Cf+bison"], Over::GeometricMean, 1.5)
    },
    Target {
        ours: "flex-Cf+ours-c",
        ..target(Parse, &["flex-Cf+bison"], Over::EveryWorkload, 1.0)
    },
    target(Validate, &["serde_json"], Over::EveryWorkload, 1.3),
    target(Tree, &["lalrpop"], Over::EveryWorkload, 1.0),
    target(Glr, &["ours-lr"], Over::EveryWorkload, 0.95),
    target(Glr, &["re2c-b+bison", "flex-Cf+bison"], Over::EveryWorkload, 2.0),
    Target { ours: "flex-Cf+ours-c", ..target(Glr, &["flex-Cf+bison"], Over::EveryWorkload, 2.0) },
];

pub fn at_least(what: &str, measured: f64, target: f64) {
    report(measured >= target, what, measured, &format!("at least {target}"));
}

pub fn at_most(what: &str, measured: f64, target: f64) {
    report(measured <= target, what, measured, &format!("at most {}", round(target)));
}

fn round(figure: f64) -> f64 {
    (figure * 1000.0).round() / 1000.0
}

fn report(met: bool, what: &str, measured: f64, target: &str) {
    println!(
        "{:6}  {what}: {}, target {target}",
        if met { "met" } else { "MISSED" },
        round(measured)
    );
}
