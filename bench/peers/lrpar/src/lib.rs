//! Parsers by lrpar. Their tokens come from logos, which is many times as fast as lrlex.

use bench_work::{Contestant, Repairer, Repairs};
use lrlex::{DefaultLexeme, DefaultLexerTypes, LRLexError, LRNonStreamingLexer};
use lrpar::{LexParseError, Lexeme};

pub const REPAIRERS: &[Repairer] = &[
    Repairer { name: "lrpar", task: "c11.y", run: c11_repair::run },
    Repairer { name: "lrpar", task: "json.y", run: json_repair::run },
];

/// lrpar takes all tokens before it parses. `number` is given a token and its text.
fn lexer<'input, T: logos::Logos<'input, Source = str, Extras = ()>>(
    input: &'input str,
    number: impl Fn(T, &str) -> u32,
) -> LRNonStreamingLexer<'input, 'input, DefaultLexerTypes> {
    let lexemes = logos::Lexer::<T>::new(input).spanned().map(|(token, span)| match token {
        Ok(token) => {
            Ok(DefaultLexeme::new(number(token, &input[span.clone()]), span.start, span.len()))
        }
        Err(_) => Err(LRLexError::new(cfgrammar::Span::new(span.start, span.end))),
    });
    // Lines are needed only to print an error.
    LRNonStreamingLexer::new(input, lexemes.collect(), cfgrammar::NewlineCache::new())
}

/// lrpar has no fallback: at an error for which it finds no repair in half a second, it stops.
fn repairs(errors: &[LexParseError<u32, DefaultLexerTypes>]) -> Repairs {
    let fell_back = errors.iter().any(|error| match error {
        LexParseError::ParseError(error) => error.repairs().is_empty(),
        LexParseError::LexError(_) => true,
    });
    Repairs { errors: errors.len(), fell_back }
}

macro_rules! parsers {
    ($($name:ident)*) => {
        $(#[allow(clippy::all)]
        mod $name {
            include!(concat!(env!("OUT_DIR"), "/", stringify!($name), ".rs"));

            #[inline(never)]
            pub fn run(input: &str) -> u64 {
                let lexer = crate::lexer(input, |token, _| number(token));
                grammar::parse(&lexer).0.unwrap_or(bench_work::REJECTED)
            }
        })*

        pub const CONTESTANTS: &[&[Contestant]] =
            &[&[$(Contestant::new("lrpar", concat!(stringify!($name), ".y"), $name::run)),*]];
    };
}

include!(concat!(env!("OUT_DIR"), "/parsers.rs"));

mod json_repair {
    include!(concat!(env!("OUT_DIR"), "/json_repair.rs"));

    #[inline(never)]
    pub fn run(input: &str, _: &[&str]) -> bench_work::Repairs {
        crate::repairs(&grammar::parse(&crate::lexer(input, |token, _| number(token))))
    }
}

mod c11_repair {
    include!(concat!(env!("OUT_DIR"), "/c11_repair.rs"));

    /// Actions cannot reach lrpar's lexer, so `typedefs` are the types throughout. That spares it
    /// the errors that follow from a broken declaration.
    #[inline(never)]
    pub fn run(input: &str, typedefs: &[&str]) -> bench_work::Repairs {
        let lexer = crate::lexer(input, |token, text| match token {
            Token::IDENTIFIER if typedefs.contains(&text) => number(Token::TYPEDEF_NAME),
            _ => number(token),
        });
        crate::repairs(&grammar::parse(&lexer))
    }
}
