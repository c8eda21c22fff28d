//! Parsers by LALRPOP on logos: `lalrpop` is its default, with tables, and `lalrpop-ascent` is
//! its recursive ascent.

use bench_work::Contestant;

macro_rules! parser {
    ($name:ident, $mode:ident, $checksum:expr) => {
        pub mod $mode {
            include!(concat!(env!("OUT_DIR"), "/", stringify!($name), ".tokens.rs"));

            #[allow(clippy::all, unused)]
            mod grammar {
                include!(concat!(
                    env!("OUT_DIR"),
                    "/",
                    stringify!($name),
                    "_",
                    stringify!($mode),
                    ".rs"
                ));
            }

            #[inline(never)]
            pub fn run(input: &str) -> u64 {
                let tokens = logos::Lexer::<Token>::new(input).spanned();
                let tokens = tokens.map(|(token, span)| Ok((span.start, token?, span.end)));
                let parsed = grammar::StartParser::new().parse(input, tokens);
                parsed.map_or(bench_work::REJECTED, |value| $checksum(input, value))
            }
        }
    };
}

macro_rules! parsers {
    ($($name:ident)*) => {
        $(mod $name {
            parser!($name, table, |_, sum| sum);
            parser!($name, ascent, |_, sum| sum);
            parser!($name, recognise, |input, ()| bench_work::length(input));
        })*

        pub const CONTESTANTS: &[&[Contestant]] = &[$(&[
            Contestant::new("lalrpop", concat!(stringify!($name), ".y"), $name::table::run),
            Contestant::new("lalrpop-ascent", concat!(stringify!($name), ".y"), $name::ascent::run),
            Contestant::new("lalrpop", concat!(stringify!($name), ".tree"), $name::recognise::run),
        ]),*];
    };
}

include!(concat!(env!("OUT_DIR"), "/parsers.rs"));
