//! Checks that the runtime leaves the machine code of its optional parts to the crates that use them.
//!
//! rustc compiles each function that is neither generic nor `#[inline]` in every build of the
//! runtime, along with all that it calls. So one such function can cost every user seconds.

use std::path::Path;

use shiftwork_common::code::{CodeKind, CodeToken};

use crate::imports::without_unit_tests;

/// The folders of `runtime/src` in which every function is generic or `#[inline]`.
const DEFERRED: &[&str] =
    &["document", "parse/glr", "parse/graph", "parse/recover", "program", "view"];

/// The names of the functions in `code` that are neither.
fn compiled_at_once(code: &str) -> Vec<&str> {
    let tokens = without_unit_tests(code);
    // For each open brace, whether it belongs to a generic `impl` or to a trait.
    let (mut names, mut scopes, mut start) = (Vec::new(), Vec::new(), 0);
    for (index, token) in tokens.iter().enumerate() {
        let head = &tokens[start..index];
        let find = |word| head.iter().position(|token| token.text == word);
        let is_in_brackets = head.iter().map(CodeToken::nesting).sum::<isize>() > 0;
        match token.text {
            "{" => {
                let function = find("fn").filter(|&at| head[at + 1].kind == CodeKind::Word);
                if let Some(at) = function
                    && scopes.last() != Some(&true)
                    && find("inline").is_none()
                    && find("impl").is_none_or(|it| find("-").is_some_and(|arrow| arrow < it))
                    && !has_type_parameters(&head[at + 2..])
                {
                    names.push(head[at + 1].text);
                }
                let is_generic =
                    find("impl").is_some_and(|at| has_type_parameters(&head[at + 1..]));
                scopes.push(function.is_none() && (is_generic || find("trait").is_some()));
            }
            "}" => _ = scopes.pop(),
            ";" if !is_in_brackets => {}
            _ => continue,
        }
        start = index + 1;
    }
    names
}

/// Whether `tokens` start with parameters in angle brackets, of which some are not lifetimes.
fn has_type_parameters(tokens: &[CodeToken<'_>]) -> bool {
    let mut inside = tokens.iter().take_while(|token| token.text != ">");
    inside.next().is_some_and(|token| token.text == "<")
        && inside.any(|token| token.kind == CodeKind::Word)
}

#[test]
fn optional_parts_are_compiled_only_where_they_are_used() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../runtime/src");
    let (mut pending, mut wrong) =
        (Vec::from_iter(DEFERRED.iter().map(|it| root.join(it))), vec![]);
    while let Some(path) = pending.pop() {
        if path.is_dir() {
            pending.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
        } else if path.extension().is_some_and(|it| it == "rs") && !path.ends_with("tests.rs") {
            let code = std::fs::read_to_string(&path).unwrap();
            let file = path.strip_prefix(&root).unwrap().display();
            wrong.extend(compiled_at_once(&code).iter().map(|name| format!("{file}: {name}")));
        }
    }
    assert!(wrong.is_empty(), "these functions need `#[inline]`: {wrong:#?}");
}

#[test]
fn only_a_generic_or_inline_function_is_deferred() {
    let code = "
        fn plain(a: [u8; 2], f: fn()) {}
        #[inline] fn marked(a: [u8; 2]) {}
        fn generic<T>() { fn nested() {} }
        fn argument(a: impl Copy) {}
        fn result<'a>() -> impl Copy {}
        impl<'a, T> A<'a, T> { fn of_generic() {} }
        impl<'a> B<'a, u8> { fn of_plain() {} }
        trait C { fn provided() {} }";
    assert_eq!(compiled_at_once(code), ["plain", "nested", "result", "of_plain"]);
}
