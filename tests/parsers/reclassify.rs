//! What the generator says of `%reclassify`.

use parsegen::Method;
use parsegen::tables::Layout;
use shiftwork_tests::generate;

use crate::support::{parse, try_interpreter};

#[test]
fn named_tokens_need_no_scanner_rule_and_run_warns_once() {
    let grammar = "%token NAME TYPE KW_IF \"if\"\n%reclassify NAME { f(TYPE, KW_IF) }\n%%\ns: NAME | TYPE '*' | KW_IF '?' ;";
    let (parser, diagnostics) =
        try_interpreter(grammar, Some("%%\n[a-z]+ NAME\n"), Method::Lr1, Layout::Textbook);
    assert_eq!(diagnostics.len(), 1, "{}", diagnostics.render());
    assert!(diagnostics[0].message.contains("depend on code"));
    assert_eq!(diagnostics[0].location().text(), "%reclassify");
    assert_eq!(parse(&parser.unwrap(), "if").tree, "s[if]");
}

#[test]
fn mistakes_are_pointed_at() {
    for (directive, place, words) in [
        ("%reclassify A { B }", "B", "another type"),
        ("%reclassify s { A }", "s", "not a token that a scanner gives"),
        ("%reclassify error { A }", "error", "not a token that a scanner gives"),
        ("%reclassify C { A }", "C", "is not a token and has no rules"),
        ("%reclassify A A { A }", "A", "given twice"),
        ("%reclassify { A }", "{", "expected a token"),
    ] {
        let grammar = format!("%token A <u8> B\n{directive}\n%%\ns: A B ;");
        let diagnostics = generate(&grammar, None, Default::default()).unwrap_err();
        assert_eq!(diagnostics[0].location().text(), place, "{}", diagnostics.render());
        assert!(diagnostics[0].message.contains(words), "{}", diagnostics.render());
    }
}
