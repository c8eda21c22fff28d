//! Parsers by LALRPOP on logos: `lalrpop` is its default, with tables, and `lalrpop-ascent` is
//! its recursive ascent.

use bench_work::Contestant;

pub const CONTESTANTS: &[Contestant] = &[
    Contestant::new("lalrpop", "json", json::parse),
    Contestant::new("lalrpop", "calc", calc::parse),
    Contestant::new("lalrpop-ascent", "json", json_ascent::parse),
    Contestant::new("lalrpop-ascent", "calc", calc_ascent::parse),
];

macro_rules! parsers {
    ($($name:ident: $tokens:literal),*) => {$(
        mod $name {
            include!(concat!("../../logos/src/tokens/", $tokens));

            #[allow(clippy::all, unused)]
            mod grammar {
                include!(concat!(env!("OUT_DIR"), "/", stringify!($name), ".rs"));
            }

            #[inline(never)]
            pub fn parse(input: &str) -> u64 {
                let tokens = logos::Lexer::<Token>::new(input).spanned();
                let tokens = tokens.map(|(token, span)| Ok((span.start, token?, span.end)));
                grammar::StartParser::new().parse(tokens).unwrap_or(bench_work::REJECTED)
            }
        }
    )*};
}

parsers!(json: "json.rs", json_ascent: "json.rs", calc: "calc.rs", calc_ascent: "calc.rs");
