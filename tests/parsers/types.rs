//! The mistakes about types that parsegen reports itself, so that they never reach rustc.

use parsegen::output::rust::{self, Options};
use shiftwork_common::{Diagnostics, Severity};
use shiftwork_tests::{expect_one, generate, try_parser};

const FUNCTIONS: &str = "fn make(n: u8) -> Op {} fn read<'a>(s: &'a str) -> io::Result<u8> {}
    fn guess() -> Expr {} fn done() -> () {} fn check() -> Result<(), Op> {}
    fn each<F: Fn() -> u8>(f: F) {} impl Op { fn f(self) -> u8 {} }";

/// The diagnostics for a symbol without a type whose two rules end in `ending`.
fn untyped(ending: &str) -> Diagnostics {
    let grammar = format!(
        "%{{ enum Op {{ Add }} fn Emit() {{}} type Unit = (); {FUNCTIONS} %}}\n\
         %type <u8> n\n%type <Expr> e\n%type <Unit> u\n%%\n\
         s: 'x' n e u {{ {ending} }} | 'y' n e u {{ {ending} }} ;\n\
         n: 'n' {{ 1 }} ; e: 'e' {{ f() }} ; u: 'u' {{ }} ;"
    );
    let mut diagnostics = Diagnostics::default();
    let parser = try_parser(&grammar, None, Default::default(), &mut diagnostics).unwrap();
    rust::generate(&parser, Options::default(), &mut diagnostics);
    diagnostics
}

#[test]
fn a_value_for_a_symbol_without_a_type_is_reported_once() {
    let values = "1|-($2 * 2)|true|$1|$2|$1.parse::<u8>()?|$1.parse().unwrap()|$1.to_string()|\
        vec![$3]|Some($3)|None|Box::new($3)|Op::Add|Expr::Not(Box::new($3))|Pair { left: $2 }|\
        make($2)|read($1)?";
    for value in values.split('|') {
        expect_one(&untyped(&format!("f(); {value}")), Severity::Error, value, "`%type <…> s`");
    }
    for value in ["Leaf($1)", "guess()"] {
        expect_one(&untyped(value), Severity::Warning, value, "seems to be a value");
    }
}

#[test]
fn an_action_that_may_give_nothing_is_left_to_rustc() {
    let endings = "|()|1;|$4|f($2)|Emit()|Expr::check($3)|*total += $2|$3 + 1|println!(\"{}\", $1)|\
        $1.parse::<u8>()?.record()|Err(\"no\")?|if $2 > 1 { f() }|return Ok(())|NOTHING|YYERROR|\
        done()|check()?|each(g)|make($2).emit()|let make = g; make($2)";
    for ending in endings.split('|') {
        assert_eq!(untyped(ending).render(), "", "{ending}");
    }
}

#[test]
fn generics_that_rust_would_refuse_are_refused_where_they_stand() {
    for (generics, place, words) in [
        ("<B>", "<B>", "no angle brackets"),
        ("A, const N", "const N", "not a generic parameter"),
        ("B: Build = Plain", "B: Build = Plain", "default"),
        ("B where B: Build", "B where B: Build", "no `where`"),
        ("B: Copy, B", "B", "declared twice"),
        ("YyB", "YyB", "are taken"),
    ] {
        let grammar = format!("%generics {{{generics}}}\n%%\ns: 'x' ;");
        let diagnostics = generate(&grammar, None, Options::default()).unwrap_err();
        expect_one(&diagnostics, Severity::Error, place, words);
    }
}
