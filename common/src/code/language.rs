//! Tells whether the code in a spec is Rust or C, since a spec does not say.

use super::{CodeKind, CodeToken, Language};
use crate::{Diagnostics, Location, Source};

/// Reads `source` in the language that its code is in.
///
/// The language decides where a block of code ends: `{ /* a /* b */ }` is a whole block in C, but
/// in Rust the comment is still open. So `read` takes a language, and `outer_code` gives the code
/// outside functions in its result. Unless the language is `known`, it is C if that code cannot be
/// Rust, or if reading it as C gives fewer errors. A sound file is nearly always read only once.
pub fn read_in_own_language<T>(
    source: &Source,
    known: Option<Language>,
    read: impl Fn(Language, &mut Diagnostics) -> T,
    outer_code: impl Fn(&T) -> Vec<Location>,
    diagnostics: &mut Diagnostics,
) -> (T, Language) {
    let attempt = |language| {
        let mut found = Diagnostics::default();
        (read(language, &mut found), language, found)
    };
    let has_c = |result: &T| outer_code(result).iter().any(|code| first_c_item(code).is_some());
    let choose = || {
        let mut as_rust = None;
        if !source.text().contains("#include") {
            match attempt(Language::Rust) {
                sound if !sound.2.has_errors() && !has_c(&sound.0) => return sound,
                doubtful => as_rust = Some(doubtful),
            }
        }
        let as_c = attempt(Language::C);
        if has_c(&as_c.0) {
            return as_c;
        }
        let as_rust = as_rust.unwrap_or_else(|| attempt(Language::Rust));
        if as_rust.2.error_count() <= as_c.2.error_count() { as_rust } else { as_c }
    };
    let (result, language, found) = known.map_or_else(choose, attempt);
    diagnostics.append(found);
    (result, language)
}

/// The start of the first item of `code` that cannot be Rust, and so is taken for C. `code` is
/// what stands outside functions, such as a prologue.
pub fn first_c_item(code: &Location) -> Option<Location> {
    let tokens = Language::Rust.significant_tokens(code.text());
    let mut rest = tokens.as_slice();
    while let Some(first) = rest.first() {
        let mut depth = 0;
        let last = rest.iter().position(|token| {
            depth += token.nesting();
            depth <= 0 && matches!(token.text, ";" | "}")
        });
        let (item, after) = rest.split_at(last.map_or(rest.len(), |last| last + 1));
        if !may_be_rust(item, after.first().is_some_and(|token| token.text == ";")) {
            let end = if first.kind == CodeKind::Unclosed { first.start + 1 } else { first.end() };
            return Some(code.part(first.start..end));
        }
        rest = after;
    }
    None
}

/// Whether `item`, which reaches to the first `;` or `}` outside brackets, can start a Rust item.
fn may_be_rust(item: &[CodeToken<'_>], is_before_semicolon: bool) -> bool {
    let word = |index: usize| item.get(index).map_or("", |token| token.text);
    match word(0) {
        "#" => matches!(word(1), "[" | "!"),
        "struct" | "enum" | "union" => word(1) != "{" && !is_before_semicolon,
        "const" | "static" => {
            // `const A: ::b::C` declares a type, but `const std::string a` does not.
            let is_path = word(3) == ":" && word(4) != ":";
            matches!(word(1), "fn" | "mut" | "unsafe" | "async" | "extern")
                || word(2) == ":" && !is_path
        }
        "extern" => {
            let next = 1 + usize::from(item.get(1).is_some_and(|it| it.kind == CodeKind::String));
            match word(next) {
                // Only the first item inside is looked at, so this goes no deeper.
                "{" if word(next + 1) == "extern" => false,
                "{" => word(next + 1) == "safe" || may_be_rust(&item[next + 1..], false),
                after => matches!(after, "crate" | "fn"),
            }
        }
        "use" | "fn" | "pub" | "impl" | "mod" | "type" | "trait" | "unsafe" | "async" => true,
        // The others may be what is left of an item after a `}`, as in `const A: B = B { .. }.c();`.
        "else" | "as" | "" => true,
        _ if item[0].kind != CodeKind::Word => item[0].kind != CodeKind::Unclosed,
        // A call of a macro, such as `std::thread_local! { .. }`.
        _ => item
            .iter()
            .find(|token| token.kind != CodeKind::Word && token.text != ":")
            .is_some_and(|token| token.text == "!"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sound_file_is_read_once() {
        for (text, expected) in [("use a::b;", Language::Rust), ("#include <a.h>", Language::C)] {
            let (source, reads) = (Source::new("a.l", text), std::cell::Cell::new(0));
            let read = |_, _: &mut _| reads.set(reads.get() + 1);
            let code = |(): &()| vec![source.at(0..text.len())];
            let ((), language) =
                read_in_own_language(&source, None, read, code, &mut Diagnostics::default());
            assert_eq!((language, reads.get()), (expected, 1));
        }
    }

    #[test]
    fn c_is_told_from_rust() {
        let is_c = |text: &str| first_c_item(&Source::new("a.l", text).at(0..text.len())).is_some();
        for c in [
            "#include <stdio.h>",
            "int main(void) { return 0; }",
            "static int depth;",
            "enum kind { A, B };",
            "enum { A = 1 };",
            "extern int yylval;",
            "std::string text;",
            "const std::string text;",
            "extern \"C\" { int yylex(); }",
            "extern \"C\" {\n#include <a.h>\n}",
            "extern \"C\" int yylex();",
            "/* see src/*.c */ int depth;",
        ] {
            assert!(is_c(c), "{c}");
        }
        for rust in [
            "// only a comment",
            "/* a /* nested */ comment */ use a::b;",
            "use std::{fmt, io}; #[derive(Debug)] struct A { b: u8 } enum C { D }",
            "const A: B = B { c: 1 }.d(); static E: [u8; 1] = [0]; std::thread_local! { }",
            "pub fn f() {} impl A {} macro_rules! m { () => {} }",
            "extern \"C\" { fn abs(x: i32) -> i32; } extern { static A: u8; } extern \"C\" {}",
            "extern fn f() {} extern \"C\" fn g() {} const extern \"C\" fn h() {} extern crate a;",
            "const A: ::core::primitive::u8 = if true { 1 } else { 2 }; const _: () = ();",
        ] {
            assert!(!is_c(rust), "{rust}");
        }
    }
}
