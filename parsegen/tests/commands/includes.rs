//! What the commands do with the files that a grammar includes.

use crate::Folder;

const PART: &str = "%{\nint early;\n%}\n%union { int n; }\n%pure-parser\n%%\ne: 'x' { act(); } ;\n";

fn folder() -> Folder {
    Folder::with(&[("g.y", "%include \"a.y\"\n%{\nint late;\n%}\n%%\ns: e ;\n"), ("a.y", PART)])
}

#[test]
fn c_names_each_file_in_its_line_directives_and_keeps_the_order_of_prologues() {
    let folder = folder();
    assert_eq!(folder.run(&["--lang", "c", "-o", "g.c", "g.y"], "").0, 0);
    let code = folder.read("g.c");
    assert!(code.contains("#line 7 \"a.y\"") && code.contains("#line 2 \"g.y\""));
    assert!(["int early", "int n;", "int late"].map(|it| code.find(it).unwrap()).is_sorted());
}

#[test]
fn update_mends_the_file_that_needs_it() {
    let folder = folder();
    folder.run(&["--lang", "c", "--update", "g.y"], "");
    assert_eq!(folder.read("a.y"), PART.replace("%pure-parser", "%define api.pure"));
    assert_eq!(folder.file_count(), 3);
}

#[test]
fn no_command_writes_over_an_included_file() {
    let folder = folder();
    for (arguments, input) in [
        (&["g.y", "--tree", "-o", "a.y"][..], ""),
        (&["--lang", "c", "-o", "a.y", "g.y"], ""),
        (&["report", "g.y", "-o", "a.y"], ""),
        (&["repl", "g.y"], "save a.y\n"),
    ] {
        assert_ne!(folder.run(arguments, input).0, 0, "{arguments:?}");
        assert_eq!(folder.read("a.y"), PART);
    }
}

#[test]
fn the_limit_on_size_is_for_all_the_files_together() {
    let folder = folder();
    let size = folder.read("g.y").len() + PART.len();
    let check =
        |limit: usize| folder.run(&["check", "g.y", "--max-spec-size", &limit.to_string()], "");
    assert_eq!(check(size).0, 0);
    let (status, _, errors) = check(size - 1);
    assert!(
        status == 1 && errors.contains("g.y:1:10") && errors.contains("--max-spec-size"),
        "{errors}"
    );
}

#[test]
fn a_chain_of_files_that_ends_in_a_cycle_may_be_a_thousand_long() {
    let folder =
        Folder::with(&[("1.y", "%include \"2.y\"\n%%\ns: ;"), ("0.y", "%include \"1.y\"")]);
    for number in 2..=1000 {
        let text = format!("%include \"{}.y\"", number % 1000 + 1);
        std::fs::write(folder.0.path().join(format!("{number}.y")), text).unwrap();
    }
    assert_eq!(folder.run(&["check", "1.y"], "").0, 0);
    let (status, _, errors) = folder.run(&["check", "0.y"], "");
    assert!(status == 1 && errors.contains("more than 1000 files") && errors.contains("999.y:1"));
}

#[test]
fn the_report_says_which_file_has_a_rule() {
    assert!(folder().run(&["report", "g.y"], "").1.contains(r#""file":"a.y""#));
}

#[test]
fn a_live_grammar_loads_a_file_with_what_it_includes() {
    let (folder, mut grammar) = (folder(), parsegen::live::LiveGrammar::new());
    grammar.load_file(folder.0.path().join("g.y")).unwrap();
    assert!(grammar.contains(&"e: 'x'".parse().unwrap()));
    assert!(grammar.load_file(folder.0.path().join("none.y")).is_err());
}
