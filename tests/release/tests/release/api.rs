//! Every public signature of the runtime and of the two `Build`s. The compiler is the judge.
//! Items that need a generated module are named in `modules`.

use std::borrow::Cow;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::Range;
use std::path::PathBuf;

use parsegen::{Method, Style};
use shiftwork_runtime::{
    Edit, Encoding, Error, Input, LineIndex, Position, Recovered, Report, Span, Token,
};

/// Compiles only if the type has the traits.
macro_rules! implements {
    ($type:ty: $($bounds:tt)+) => {{
        fn check<T: ?Sized + $($bounds)+>() {}
        check::<$type>();
    }};
}
pub(crate) use implements;

type Boxed = Box<dyn std::error::Error + Send + Sync>;

#[test]
fn spans_and_tokens() {
    implements!(Span: Copy + Debug + Default + Ord + Hash + Send + Sync + From<Range<usize>>);
    implements!(Token<u8>: Copy + Debug + Eq + Hash + Send + Sync);
    implements!(str: Input);
    implements!([u8]: Input);
    let _: fn(Span, Span) -> Span = Span::cover;
    let _: [fn(Span) -> Error; 3] = [
        |span| span.error("text"),
        |span| span.error(std::fmt::Error),
        |span| span.error(Boxed::from("text")),
    ];
    const SPAN: Span = Span { start: 1usize, end: 2usize };
    const PARTS: (Range<usize>, bool) = (SPAN.range(), SPAN.is_empty());
    let Token { kind: (), span: Span { start, end } } = Token { kind: (), span: SPAN };
    assert_eq!((start..end, false), PARTS);
    assert_eq!((&"ab"[SPAN], &String::from("ab")[SPAN], &b"ab"[..][SPAN]), ("b", "b", &b"b"[..]));
}

#[test]
fn positions() {
    implements!(Position: Copy + Debug + Display + Ord + Hash + Send + Sync);
    implements!(LineIndex<'_>: Clone + Debug + Send + Sync);
    let _: fn(&'static [u8]) -> LineIndex<'static> = LineIndex::new;
    let _: fn(&LineIndex<'static>, usize) -> Option<Span> = LineIndex::line;
    let _: fn(&LineIndex<'static>, usize) -> Position = LineIndex::position;
    let position = LineIndex::new("a\nbc").position(3);
    assert_eq!(
        (position.line, position.column, position.to_string()),
        (2usize, 2usize, "2:2".into())
    );
}

#[test]
fn encodings() {
    implements!(Encoding: Copy + Debug + Eq + Send + Sync);
    let _: fn(&[u8]) -> Encoding = Encoding::of;
    let _: fn(Encoding) -> bool = Encoding::is_utf8;
    let saved = b"\xff\xfea\0";
    let text: Cow<'_, [u8]> = Encoding::of(saved).decode(saved);
    assert_eq!(*text, *b"a");
}

#[test]
fn errors() {
    implements!(Error: std::error::Error + Send + Sync + 'static);
    implements!(Edit: Clone + Debug + Eq + Send + Sync);
    implements!(Recovered<u8>: Debug + Send + Sync);
    let _: fn(&Error) -> Span = Error::span;
    let _: fn(&Error) -> Vec<&str> = |error| error.expected().clone().collect();
    let _: fn(&Error) -> Option<Span> = Error::unclosed;
    let _: fn(&Error) -> &[Edit] = Error::repair;
    let _: fn(&Error) -> Option<&std::fmt::Error> = Error::downcast_ref::<std::fmt::Error>;
    let _: fn(Recovered<u8>) -> Result<u8, Vec<Error>> = Recovered::into_result;
    let _: fn(Recovered<u8>) -> Option<u8> = |it| it.value;
    let _: fn(Recovered<u8>) -> Vec<Error> = |it| it.errors;
    let _: fn(Edit) -> (String, Span) = |edit| match edit {
        Edit::Insert { token, at, .. } => (token, (at..at).into()),
        Edit::Delete { token, span, .. } => (token, span),
        Edit::Skip { span, .. } => (String::new(), span),
        _ => Default::default(),
    };

    implements!(Report<'_>: Clone + Debug + Send + Sync);
    let _: fn(&'static str, &'static [u8]) -> Report<'static> = Report::new;
    let _: fn(Report<'static>) -> Report<'static> = Report::for_stderr;
    let errors = vec![Span::from(1..2).error("bad")];
    let text: String = Report::new("name", "ab").render(&errors);
    assert!(text.contains("name:1:2"), "{text}");
}

#[test]
fn the_scanner_s_builder() {
    use lexgen::Build;
    implements!(Build: Clone + Debug + Send + Sync);
    implements!(lexgen::Style: Copy + Debug + Eq + Send + Sync);
    let _: fn(&'static str) -> Build = Build::new;
    let _: fn(PathBuf) -> Build = Build::new;
    let _: fn(Build, Style) -> Build = Build::style;
    let _: [fn(Build) -> Build; 2] = [Build::plain, Build::bytes];
    let _: [fn(Build, usize) -> Build; 5] = [
        Build::max_spec_size,
        Build::max_nesting,
        Build::max_repetition,
        Build::max_nfa_states,
        Build::max_dfa_states,
    ];
    let _: fn(Build) = Build::run;
    assert!(lexgen::Style::default() == Style::Fast && Style::Fast != Style::Table);
}

#[test]
fn the_parser_s_builder() {
    use parsegen::Build;
    implements!(Build: Clone + Debug + Send + Sync);
    implements!(Method: Copy + Debug + Ord + Hash + Send + Sync);
    let _: fn(&'static str) -> Build = Build::new;
    let _: fn(PathBuf) -> Build = Build::new;
    let _: fn(Build, &'static str) -> Build = Build::lexer;
    let _: fn(Build, PathBuf) -> Build = Build::lexer;
    let _: fn(Build, Method) -> Build = Build::method;
    let _: fn(Build, Style) -> Build = Build::style;
    let _: [fn(Build, usize) -> Build; 8] = [
        Build::max_spec_size,
        Build::max_nesting,
        Build::max_repetition,
        Build::max_expansion,
        Build::max_lr_states,
        Build::max_nfa_states,
        Build::max_dfa_states,
        Build::max_depth,
    ];
    let _: [fn(Build) -> Build; 3] = [Build::tree, Build::bytes, Build::recursive_descent];
    let _: fn(Build) = Build::run;
    let methods =
        [Method::Lr0, Method::Slr, Method::Nqlalr, Method::Lalr, Method::Lr1, Method::Canonical];
    assert_eq!(
        methods.map(|it| it.to_string()),
        ["lr0", "slr", "nqlalr", "lalr", "lr1", "canonical"]
    );
    assert!(methods.is_sorted() && Method::default() == Method::Lr1);
}
