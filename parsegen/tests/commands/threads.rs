//! For a large grammar, the program builds the scanner of `--tree` beside the automaton.

use parsegen::automata::parser::{self, Sources};
use parsegen::output::rust;
use shiftwork_common::{Diagnostics, Source};

use crate::Folder;

/// What the program writes and prints, which must be what the stages give one after the other.
fn generate(declarations: &str, scanner: &str) -> (bool, String) {
    let words = Vec::from_iter((0..450).map(|number| format!("\"w{number}\"")));
    let grammar = format!("%token N\n{declarations}\n%%\ns: s N s | N\n| {} ;", words.join("\n| "));
    let folder = Folder::with(&[("g.y", &*grammar), ("g.l", scanner)]);
    let (status, code, messages) = folder.run(&["--tree", "g.y", "--lexer", "g.l"], "");

    let (grammar, scanner) = (Source::new("g.y", grammar), Some(Source::new("g.l", scanner)));
    let mut diagnostics = Diagnostics::default();
    let options = rust::Options { tree: true, ..Default::default() };
    let expected =
        parser::build(&Sources { grammar, scanner }, Default::default(), &mut diagnostics)
            .and_then(|parser| rust::generate(&parser, options, &mut diagnostics));
    assert_eq!(messages.trim_end(), diagnostics.render().trim_end());
    assert!((status == 0).then_some(code) == expected);
    (status == 0, messages)
}

#[test]
fn the_warnings_of_the_grammar_come_before_those_of_the_scanner() {
    let (is_done, messages) = generate("", "%%\n[0-9]+ N\n7 N\n");
    assert!(is_done && messages.find("g.y:").unwrap() < messages.find("g.l:").unwrap());
}

#[test]
fn an_error_of_the_scanner_is_shown_only_if_the_grammar_has_none() {
    for (declarations, is_shown) in [("", true), ("%expect 0", false)] {
        let (is_done, messages) = generate(declarations, "%%\n[0-9 N\n");
        assert_eq!((is_done, messages.contains("g.l:")), (false, is_shown), "{messages}");
    }
}
