//! Diagnostics as the user types, their quick fixes, and the errors of sample inputs.

use parsegen::Method;
use parsegen::automata::{inlining, lr};
use serde_json::{Value, json};
use shiftwork_common::{Diagnostics, Source};

use super::CALC;
use super::client::Editor;

const NONE: [&str; 0] = [];
const SUM: &str = "%token N\n%%\ne: e '+' e | N ;\n";

#[test]
fn a_conflict_comes_with_its_example_and_goes_with_the_rule() {
    let mut editor = Editor::with(&[("g.y", "%token N\n%%\ne: N ;\n")]);
    assert_eq!(editor.problems("g.y"), NONE);
    editor.replace("g.y", "e: ", "e: e '+' e | ");
    assert_eq!(editor.problems("g.y"), ["e '+' e: 1 shift/reduce conflict on '+'"]);
    let conflict = &editor.diagnostics("g.y")[0];
    let message = conflict["message"].as_str().unwrap();
    assert!(
        message.contains("`e` is ambiguous") && message.contains("N '+' N • '+' N"),
        "{message}"
    );
    let related = json!([conflict["relatedInformation"][0]["location"]]);
    assert_eq!(editor.places(&related), ["g.y:3 '+'"]);
    editor.replace("g.y", "'+' e", "'+' N");
    assert_eq!(editor.problems("g.y"), NONE);
}

#[test]
fn the_checks_of_rust_output_are_made_only_for_rust() {
    let rules = "%type <n> s\n%%\ns: 'a' { 1 } | 'b' 'c' ;";
    let mut editor =
        Editor::with(&[("rust.y", rules), ("c.y", &format!("%union {{ int n; }}\n{rules}"))]);
    assert!(matches!(&editor.problems("rust.y")[..], [one] if one.starts_with("'b' 'c': ")));
    assert_eq!(editor.problems("c.y"), NONE);
}

/// Applies the fix whose title starts with `title`, after which `file` must be `mended` and sound.
#[track_caller]
fn assert_fix(editor: &mut Editor, [asked, file]: [&str; 2], title: &str, mended: &str) {
    let fixes = editor.quick_fixes(asked);
    let fix = fixes.iter().find(|it| it["title"].as_str().unwrap().starts_with(title));
    editor.apply_to_workspace(&fix.unwrap_or_else(|| panic!("no {title}: {fixes:#?}"))["edit"]);
    assert_eq!(editor.text(file), mended);
    assert_eq!(editor.problems(asked), NONE, "{mended}");
}

#[test]
fn a_quick_fix_mends_the_grammar() {
    let dangling = "%token IF ELSE X\n%%\ns: IF s | IF s ELSE s | X ;";
    let with = |text: &str, lines: &str| text.replacen("%%", &format!("{lines}\n%%"), 1);
    let ranked = "%left '*' /* tight */\n%%\ne: 'n' | e '*' e | '-' e ;";
    let mut editor = Editor::with(&[]);
    for (broken, title, mended) in [
        (SUM, "Group to the left", with(SUM, "%left '+'")),
        (SUM, "Group to the right", with(SUM, "%right '+'")),
        (SUM, "Accept", with(SUM, "%expect 1")),
        (&with(SUM, "%expect 7"), "Write `%expect 1`", with(SUM, "%expect 1")),
        (dangling, "Shift", with(dangling, "%precedence IF\n%precedence ELSE")),
        (ranked, "Group to the left", with(ranked, "%left '-'")),
        (
            "%token A\n%start s\n%%\ns: A B ;",
            "Add `%token B`",
            "%token A\n%token B\n%start s\n%%\ns: A B ;".into(),
        ),
        ("%%\nlist: 'x' | lsit 'x' ;", "Write `list`", "%%\nlist: 'x' | list 'x' ;".into()),
        ("%tokne A\n%%\ns: A ;", "Write `%token`", "%token A\n%%\ns: A ;".into()),
        ("%%\ns: 'x'[item] { $itme } ;", "Write `item`", "%%\ns: 'x'[item] { $item } ;".into()),
        ("%%\ns -> 'x' ;", "Write `:`", "%%\ns : 'x' ;".into()),
        ("%%\ns: ε | 'x' ;", "Write `%empty`", "%%\ns: %empty | 'x' ;".into()),
        ("%%\ns: “if” 'x' ;", "Write straight", "%%\ns: \"if\" 'x' ;".into()),
        ("%%\ns: 'x' + 'x' ;", "Write `'+'`", "%%\ns: 'x' '+' 'x' ;".into()),
        ("%token A\ns: A ;", "Add `%%`", "%token A\n%%\ns: A ;".into()),
    ] {
        editor.open("g.y", broken);
        assert_fix(&mut editor, ["g.y"; 2], title, &mended);
    }
}

#[test]
fn a_fix_by_precedence_settles_the_choices_that_it_is_offered_for() {
    // A conflict may have several reductions, and stays until the last of them is settled.
    let choices = |text: &str| {
        let (source, mut diagnostics) = (Source::new("g.y", text), Diagnostics::default());
        let spec = inlining::read(&source, Default::default(), &mut diagnostics)?;
        let automaton = lr::build(&spec.grammar, Method::Lalr, usize::MAX).unwrap();
        let conflicts = automaton.states().iter().flat_map(|state| &state.conflicts);
        Some(conflicts.filter(|it| it.shifts).map(|it| it.rules.len()).sum::<usize>())
    };
    let (mut editor, mut applied) = (Editor::with(&[]), 0);
    for text in shiftwork_random::grammars(40) {
        editor.open("g.y", &text);
        let is_by_precedence = |it: &&Value| !it["title"].as_str().unwrap().contains("%expect");
        for fix in editor.quick_fixes("g.y").iter().filter(is_by_precedence).take(2) {
            editor.open("g.y", &text);
            editor.apply_to_workspace(&fix["edit"]);
            let mended = editor.text("g.y");
            assert!(choices(&mended).unwrap() < choices(&text).unwrap(), "{text}\n{mended}");
            applied += 1;
        }
    }
    assert!(applied > 5, "{applied}");
}

#[test]
fn a_quick_fix_in_a_scanner_mends_the_file_that_is_at_fault() {
    let [(_, grammar), (_, scanner)] = CALC;
    let mut editor = Editor::with(&CALC);
    for (old, new, title) in
        [("{DIGIT}+", "{DIGTI}+", "Write `DIGIT`"), ("NUMBER;", "NUMBRE;", "Write `NUMBER`")]
    {
        editor.replace("calc.l", old, new);
        assert_fix(&mut editor, ["calc.l"; 2], title, scanner);
    }
    editor.replace("calc.l", "%x STRING\n", "");
    let moved = scanner.replace("%x STRING\n", "").replace("%%", "%x STRING\n%%");
    assert_fix(&mut editor, ["calc.l"; 2], "Add `%x STRING`", &moved);
    editor.replace("calc.l", "[ \\r", "while WHILE\n[ \\r");
    let declared = grammar.replace("%type", "%token WHILE\n%type");
    assert_fix(&mut editor, ["calc.l", "calc.y"], "Add `%token WHILE`", &declared);
}

#[test]
fn positions_count_utf16_units_and_new_lines_end_as_the_others_do() {
    let text = "\u{feff}/*😀*/%token A\r\n%%\r\ns: /* 😀é */ A \"😀\" ;\r\n";
    let mut editor = Editor::with(&[("g.y", text)]);
    editor.replace("g.y", " ;", " B ;");
    assert_eq!(editor.problems("g.y"), ["B: `B` is not a token and has no rules"]);
    assert_eq!(editor.diagnostics("g.y")[0]["range"]["start"]["character"], 20);
    let mended = text.replace(" ;", " B ;").replace("%%", "%token B\r\n%%");
    assert_fix(&mut editor, ["g.y"; 2], "Add", &mended);
}

#[test]
fn a_grammar_finds_its_scanner() {
    let (grammar, scanner) = ("%token A\n%%\ns: A ;", "%%\na A\nb B\n");
    let hinted = format!("// lexer: sub/s.l\n{grammar}");
    let alone = format!("/* lexer: none */\n{grammar}");
    for (files, is_paired) in [
        (&[("g.y", grammar), ("g.l", scanner), ("h.y", grammar), ("h.l", "%%")][..], true),
        (&[("parse.y", grammar), ("scan.l", scanner)], true),
        (&[("parse.y", &hinted), ("sub/s.l", scanner), ("parse.l", "%%")], true),
        (&[("parse.y", grammar), ("scan.l", scanner), ("other.y", grammar)], false),
        (&[("g.y", &alone), ("g.l", scanner)], false),
    ] {
        for (name, text) in &files[..2] {
            let mut editor = Editor::with_flags(files, &[]);
            editor.open(name, text);
            assert_eq!(editor.problems(files[1].0).len(), usize::from(is_paired), "{files:?}");
            editor.close(name);
            assert_eq!(editor.problems(files[1].0), NONE);
        }
    }
    let mut editor = Editor::with(&[("g.y", &hinted)]);
    assert!(editor.problems("g.y")[0].contains("cannot read the scanner"));
}

#[test]
fn a_file_that_is_not_open_is_read_again_when_it_changes() {
    let mut editor = Editor::with_flags(&CALC, &[]);
    editor.open("calc.y", CALC[0].1);
    assert_eq!(editor.problems("calc.y"), NONE);
    editor.save("calc.l", &CALC[1].1.replace("NUMBER", "PLUS"));
    editor.notify("workspace/didChangeWatchedFiles", json!({ "changes": [] }));
    assert_eq!(
        editor.problems("calc.y"),
        ["NUMBER: the grammar uses `NUMBER`, but calc.l never returns it"]
    );
}

#[test]
fn a_sample_is_parsed_by_the_specs_as_they_stand_in_the_editor() {
    let mut editor = Editor::with(&CALC);
    editor.open("input.txt", "\"😀\" +\r\n(1 2) + 3 + 4 + 5 + ?6");
    let problems = editor.problems("input.txt");
    assert!(
        matches!(&problems[..], [one, two] if one.starts_with("2: ") && two.starts_with("?: ")),
        "{problems:?}"
    );
    editor.replace("calc.y", "'(' sum ')'", "'(' sum sum ')'");
    editor.replace("calc.l", "[ \\r", "[? \\r");
    assert_eq!(editor.problems("input.txt"), NONE);
    // While the grammar is broken, the last sound one goes on judging.
    editor.replace("calc.y", "term:", "term");
    editor.replace("input.txt", "1 2", "1");
    assert_eq!(editor.problems("input.txt").len(), 1);
}

#[test]
fn a_sample_chooses_among_several_grammars() {
    let files = [
        ("a.y", "%%\ns: 'a' ;"),
        ("b.y", "// samples: *.txt Makefile\n%%\ns: 'b' ;"),
        ("c.y", "%%\ns: 'c' ;"),
    ];
    let mut editor = Editor::with(&files);
    for (name, text) in [("x.a", "a"), ("x.txt", "b"), ("Makefile", "b"), ("x.c", "c")] {
        editor.open(name, text);
        assert_eq!(editor.problems(name), NONE, "{name}");
        editor.open(name, &text.repeat(2));
        assert_eq!(editor.problems(name).len(), 1, "{name}");
    }
    editor.open("unknown.md", "zzz");
    assert_eq!(editor.problems("unknown.md"), NONE);
}

#[test]
fn a_literal_of_a_c_grammar_hides_no_rule_of_its_scanner() {
    let scanner = "%%\n[()] return enter(yytext[0]);\n";
    for (prologue, warnings) in [("%{\n#include <a.h>\n%}\n", 0), ("", 1)] {
        let grammar = format!("{prologue}%%\ns: '(' ')' ;");
        let mut editor = Editor::with(&[("a.y", &grammar)]);
        editor.open("a.l", scanner);
        assert_eq!(editor.problems("a.l").len(), warnings, "{grammar}");
    }
}
