//! Scanners on logos.
//!
//! Every contestant, here and in the LALRPOP crate, includes its own copy of a file in `tokens/`.
//! So each lexer stands in its caller's module, and the compiler is free to inline it.

use bench_work::Contestant;

pub const CONTESTANTS: &[Contestant] = &[
    Contestant::new("logos", "c-tokens", c_tokens::scan),
    Contestant::new("logos", "json-tokens", json::scan),
];

macro_rules! scanners {
    ($($name:ident)*) => {$(
        mod $name {
            include!(concat!("tokens/", stringify!($name), ".rs"));

            #[inline(never)]
            pub fn scan(input: &str) -> u64 {
                let mut sum = 0;
                for (kind, span) in logos::Lexer::<Token>::new(input).spanned() {
                    let Ok(kind) = kind else { return bench_work::REJECTED };
                    sum = bench_work::token(sum, kind as u64, span.start, span.end);
                }
                sum
            }
        }
    )*};
}

scanners!(c_tokens json);
