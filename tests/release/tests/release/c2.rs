//! The interfaces that the second release has added to generated C and C++. The programs in `c2`
//! use them as a user's would.

use std::io::Write;

use crate::shell::Shell;

/// What `script` prints in a folder that has `spec` as the file `name`.
fn printed(name: &str, spec: &str, script: &str) -> String {
    let shell = Shell::new();
    shell.write(name, spec);
    let (succeeds, output) = shell.run(&format!("set -e; {script}"), "");
    assert!(succeeds, "{output}");
    output
}

/// Whether the test has to skip. It fails instead if `CI` is set.
fn lacks_cpp_compiler() -> bool {
    let is_missing = !Shell::new().run("c++ --version", "").0;
    if is_missing {
        assert!(std::env::var_os("CI").is_none(), "CI is set, but there is no C++ compiler");
        let test = std::thread::current().name().unwrap_or("a test").to_owned();
        // Unlike `eprintln!`, this is not captured.
        let _ = writeln!(std::io::stderr(), "SKIPPED {test}: there is no C++ compiler");
    }
    is_missing
}

#[test]
fn a_parser_class_has_its_names_and_files() {
    if lacks_cpp_compiler() {
        return;
    }
    let script = "parsegen --lang c++ sums.yy; ls *.hh; c++ -std=c++11 sums.tab.cc; ./a.out";
    assert_eq!(
        printed("sums.yy", include_str!("c2/parser.yy"), script),
        "location.hh\nsums.tab.hh\n1110 7 258 2\n\
         1.1-3: 3\n1.6: DIGIT is not + ;\n1.8: thrown\n1.10: 5\n\
         1.13: + is not end of file DIGIT\n0 1\n"
    );
}

#[test]
fn a_scanner_class_has_its_members() {
    if lacks_cpp_compiler() {
        return;
    }
    let script = "lexgen --lang c --print-flexlexer-h >FlexLexer.h; lexgen --lang c++ words.ll; \
                  c++ -std=c++11 -I. lex.yy.cc; ./a.out";
    assert_eq!(
        printed("words.ll", include_str!("c2/scanner.ll"), script),
        "one 3 1\nin 2 1\nthree 5 2\n$\nagain 5 2\nto 2 1\n12 1\nLexerError\n"
    );
}

#[test]
fn a_macro_limits_the_forest_of_a_c_parser() {
    // A sum of 20 operands has the 19th Catalan number of trees.
    let script = format!(
        "parsegen sums.y -o sums.c; for flag in '' -DYYPG_MAX_FOREST=20000; do \
         cc $flag sums.c; printf n{} | ./a.out || echo status $?; done",
        "+n".repeat(19)
    );
    assert_eq!(
        printed("sums.y", include_str!("c2/forest.y"), &script),
        "1767263190\nmemory exhausted\nstatus 2\n"
    );
}
