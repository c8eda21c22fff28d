//! A scanner whose actions are code, in memory and streaming.

use std::io::{self, Read};

use crate::layout::{Condition, Kind, Scanner};

fn tokens(input: &str) -> String {
    let token = |token: Result<crate::layout::Token, _>| match token {
        Ok(token) => format!("{}:{}", token.kind, &input[token.span]),
        Err(error) => format!("({error})"),
    };
    Scanner::new(input).map(token).collect::<Vec<_>>().join(" ").replace('\n', "/")
}

#[test]
fn actions_keep_state_give_text_back_and_repeat_at_the_end() {
    assert_eq!(
        tokens("a\n b\n  c\nd\n e\n  f"),
        "SHORT:a INDENT:/  SHORT:b INDENT:/   SHORT:c DEDENT: DEDENT: SHORT:d INDENT:/  SHORT:e INDENT:/   SHORT:f DEDENT: DEDENT:"
    );
}

#[test]
fn actions_choose_tokens_join_matches_and_fail() {
    assert_eq!(
        tokens("long \"a b\" + - 7 300 é"),
        "LONG:long STRING:\"a b\" '+':+ '-':- BYTE:7 (number too large to fit in target type) (unexpected character 'é')"
    );
    assert_eq!(tokens("a (* (* *) b"), "SHORT:a (a comment is not closed)");
}

#[test]
fn the_caller_reaches_the_state() {
    let mut scanner = Scanner::new("(* (* *) *) a b *) long");
    assert_eq!(scanner.next().unwrap().unwrap().kind, Kind::SHORT);
    assert_eq!((scanner.extra().comments, scanner.condition()), (1, Condition::INITIAL));
    scanner.begin(Condition::STRING);
    assert!(scanner.next().is_none());
}

/// Gives its pieces one read at a time, and an error for an empty one.
struct Pieces<'a>(std::slice::Iter<'a, &'a [u8]>, io::ErrorKind);

impl Read for Pieces<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.0.next() {
            Some([]) => Err(self.1.into()),
            piece => piece.copied().unwrap_or_default().read(buffer),
        }
    }
}

fn streamed(pieces: &[&[u8]], failure: io::ErrorKind) -> String {
    let (mut stream, mut shown) = (Scanner::stream(Pieces(pieces.iter(), failure)), Vec::new());
    while let Some(token) = stream.next() {
        shown.push(match token {
            Ok(token) => format!("{}@{}", stream.text(), token.span.start),
            Err(error) => format!(
                "({:?})",
                error.downcast_ref::<io::Error>().map_or(Err(error.span()), |it| Ok(it.kind()))
            ),
        });
    }
    shown.join(" ")
}

#[test]
fn a_stream_has_the_text_of_tokens_that_cross_reads() {
    assert_eq!(
        streamed(&[b"ab", b"c \"\xc3", b"\xa9", b"\" d"], io::ErrorKind::Other),
        "abc@0 \"é\"@4 d@9"
    );
}

#[test]
fn a_stream_goes_on_after_bytes_that_are_not_text() {
    assert_eq!(
        streamed(&[b"ab\xff\xe2\x82c", b"d \xf0\x9f"], io::ErrorKind::Other),
        "ab@0 (Err(2..3)) (Err(3..5)) cd@5 (Err(8..10))"
    );
}

#[test]
fn a_stream_reads_no_further_than_it_must_and_reports_a_failed_read() {
    let pieces: &[&[u8]] = &[b"a+", b"", b"b", b"", b"c"];
    assert_eq!(streamed(pieces, io::ErrorKind::Interrupted), "a@0 +@1 bc@2");
    assert_eq!(
        streamed(pieces, io::ErrorKind::WouldBlock),
        "a@0 +@1 (Ok(WouldBlock)) (Ok(WouldBlock)) bc@2"
    );
    assert_eq!(streamed(pieces, io::ErrorKind::BrokenPipe), "a@0 +@1 (Ok(BrokenPipe))");
}
