//! Generated scanners against each other: the fast style, in memory and on a stream, must give the
//! tokens of the table style.

use std::io::Read;

use shiftwork_runtime::{Error, Span, Token};

/// The first byte picks a spec, the second how much a read of the stream gives, and the rest is scanned.
pub fn scanning(data: &[u8]) {
    if let [spec, size, input @ ..] = data {
        COMPARISONS[usize::from(*spec) % COMPARISONS.len()](input, u64::from(*size) + 1);
    }
}

/// Gives so many bytes at a time.
struct Pieces<'a>(&'a [u8], u64);

impl Read for Pieces<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        (&mut self.0).take(self.1).read(buffer)
    }
}

/// Tokens in a form that is the same for two modules. An error has no name.
fn listed<K>(
    tokens: impl Iterator<Item = Result<Token<K>, Error>>,
    name: fn(K) -> &'static str,
) -> Vec<(Option<&'static str>, Span)> {
    let entry = |token: Result<Token<K>, Error>| match token {
        Ok(token) => (Some(name(token.kind)), token.span),
        Err(error) => (None, error.span()),
    };
    tokens.map(entry).collect()
}

/// The comparison of two modules. `$decode` turns bytes into what they scan.
macro_rules! comparison {
    ($fast:ident, $table:ident, $decode:expr) => {
        |bytes, size| {
            let input = &*$decode(bytes);
            let expected = listed($table::Scanner::new(input), $table::Kind::name);
            assert_eq!(listed($fast::Scanner::new(input), $fast::Kind::name), expected);
            let stream = $fast::Scanner::stream(Pieces(input.as_ref(), size));
            assert_eq!(listed(stream, $fast::Kind::name), expected, "on a stream");
        }
    };
}

type Comparison = fn(&[u8], u64);

include!(concat!(env!("OUT_DIR"), "/comparisons.rs"));
