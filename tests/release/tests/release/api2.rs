//! The signatures that the second release has added to the runtime and to the generators. Items
//! that need a generated module are named in `modules2`.

use std::fmt::Debug;
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::PathBuf;

use parsegen::live::{self, LiveGrammar};
use serde_json::json;
use shiftwork_runtime::{
    ColumnUnit, Error, Fix, Label, Message, Span, SyntaxNode, Token, TypedToken, Walk,
};

use crate::api::implements;

/// All the auto traits.
pub trait Auto: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe {}

impl<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe> Auto for T {}

#[test]
fn the_parts_of_a_message() {
    implements!(Message: Clone + Debug + Eq + Auto);
    implements!(Label: Clone + Debug + Eq + Auto);
    implements!(Fix: Clone + Debug + Eq + Auto);
    let _: fn(&Error) -> Message = Error::message;
    let _: fn(Label) -> (Span, String) = |it| (it.span, it.text);
    let _: fn(Fix) -> (Span, String) = |it| (it.span, it.text);
    let Message { text, labels, help, fixes, .. } = Span::from(1..2).error("bad").message();
    let _: (&String, &Vec<Label>, &Option<String>, &Vec<Fix>) = (&text, &labels, &help, &fixes);
    assert_eq!((&*text, labels[0].span.range(), help, fixes), ("bad", 1..2, None, vec![]));
}

#[test]
fn typed_tokens() {
    struct Opaque;
    implements!(TypedToken<u8, String>: Clone + Eq + Auto);
    implements!(TypedToken<u8, Opaque>: Debug);
    let token = TypedToken { kind: 'k', span: Span::from(1..2), value: Some(7) };
    let TypedToken { kind, span, value } = token;
    assert_eq!((kind, span.range(), value), ('k', 1..2, Some(7)));
}

#[test]
fn what_documents_and_views_take() {
    fn _methods<N: SyntaxNode>(node: N) -> [N; 2] {
        let _: fn(&N) -> N::Kind = N::kind;
        let _: fn(&N) -> Span = N::span;
        let _: fn(&N) -> N::Text = N::text;
        let _: fn(&N::Text) -> &N::Input = |text| text;
        let _: [fn(&N) -> bool; 4] = [N::is_leaf, N::is_trivia, N::is_skipped, N::is_missing];
        [node, node]
    }
    implements!(ColumnUnit: Copy + Debug + Eq + Hash + Auto);
    implements!(Walk: Copy + Debug + Eq + Hash + Auto);
    assert_ne!(ColumnUnit::Utf8, ColumnUnit::Utf16);
    assert!(Walk::Continue != Walk::Skip && Walk::Skip != Walk::Stop);
}

#[test]
fn spans_and_tokens_with_serde() {
    let token = Token { kind: 7u8, span: Span::from(1..2) };
    let written = json!({"kind": 7, "span": {"start": 1, "end": 2}});
    assert_eq!(serde_json::to_value(token).unwrap(), written);
    assert_eq!(serde_json::from_value::<Token<u8>>(written).unwrap(), token);
}

#[test]
fn the_builders() {
    use parsegen::Build;
    implements!(Build: Auto);
    implements!(lexgen::Build: Auto);
    let _: fn(lexgen::Build, &'static str) -> lexgen::Build = lexgen::Build::module;
    let _: fn(lexgen::Build, String) -> lexgen::Build = lexgen::Build::module;
    let _: fn(Build, &'static str) -> Build = Build::module;
    let _: fn(Build, String) -> Build = Build::module;
    let _: [fn(Build) -> Build; 3] = [Build::actions, Build::views, Build::glr];
    let _: fn(Build, usize) -> Build = Build::max_forest;
}

#[test]
fn a_live_grammar_loads_files() {
    let _: fn(&mut LiveGrammar, PathBuf) -> Result<live::Report, live::Error> =
        LiveGrammar::load_file;
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("whole.y"), "%include \"part.y\"\n%%\ns: a ;").unwrap();
    std::fs::write(folder.path().join("part.y"), "%%\na: 'x' ;").unwrap();
    let mut grammar = LiveGrammar::new();
    grammar.load_file(folder.path().join("whole.y")).unwrap();
    assert_eq!(grammar.rules().len(), 2);
}
