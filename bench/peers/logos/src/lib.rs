//! Scanners on logos, and parsers on logos by hand-written recursive descent.
//!
//! Every contestant, here and in the other crates, includes its own copy of its tokens. So each
//! lexer stands in its caller's module, and the compiler is free to inline it.

mod descent;

use bench_work::Contestant;

pub const CONTESTANTS: &[&[Contestant]] = &[SCANNERS, descent::ALL];

macro_rules! scanners {
    ($($name:ident)*) => {
        $(mod $name {
            include!(concat!(env!("OUT_DIR"), "/", stringify!($name), ".scanner.rs"));
        })*

        const SCANNERS: &[Contestant] =
            &[$(Contestant::new("logos", concat!(stringify!($name), ".l"), $name::run)),*];
    };
}

include!(concat!(env!("OUT_DIR"), "/scanners.rs"));
