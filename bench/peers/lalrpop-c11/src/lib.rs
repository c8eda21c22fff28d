//! C11 by LALRPOP on logos. The lexer and the actions share the scopes through a `RefCell`.

use std::cell::RefCell;

use bench_work::{Contestant, REJECTED};

pub const CONTESTANTS: &[&[Contestant]] = &[&[Contestant::new("lalrpop", "c11.y", run)]];

// The `builds` suite changes this variable to have cargo compile this crate alone again.
const _: Option<&str> = option_env!("BENCH_ROUND");

include!(concat!(env!("OUT_DIR"), "/tokens.rs"));
include!(concat!(env!("OUT_DIR"), "/scopes.rs"));

#[allow(clippy::all, unused)]
mod grammar {
    include!(concat!(env!("OUT_DIR"), "/c11.rs"));
}

#[inline(never)]
fn run(input: &str) -> u64 {
    let scopes = RefCell::new(Scopes::default());
    let mut lexer = logos::Lexer::<Token>::new(input);
    let tokens = std::iter::from_fn(|| {
        let token = lexer.next()?.map(|token| match token {
            Token::IDENTIFIER if scopes.borrow().is_typedef(lexer.slice()) => Token::TYPEDEF_NAME,
            _ => token,
        });
        Some(token.map(|token| (lexer.span().start, token, lexer.span().end)))
    });
    let parsed = grammar::StartParser::new().parse(input, &scopes, tokens);
    parsed.map_or(REJECTED, |()| bench_work::typedefs(scopes.borrow().typedefs()))
}
