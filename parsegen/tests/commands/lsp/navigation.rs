//! Definitions, references and renaming.

use serde_json::{Value, json};

use super::CALC;
use super::client::Editor;

fn definitions(editor: &mut Editor, name: &str, marked: &str) -> Vec<String> {
    let found = editor.request("textDocument/definition", editor.at(name, marked)).unwrap();
    editor.places(&found)
}

fn references(editor: &mut Editor, name: &str, marked: &str) -> Vec<String> {
    let mut params = editor.at(name, marked);
    params["context"] = json!({ "includeDeclaration": true });
    let found = editor.request("textDocument/references", params).unwrap();
    editor.places(&found)
}

fn rename(editor: &mut Editor, name: &str, marked: &str, new: &str) -> Result<(), Value> {
    let mut params = editor.at(name, marked);
    params["newName"] = new.into();
    let edit = editor.request("textDocument/rename", params)?;
    editor.apply_to_workspace(&edit);
    Ok(())
}

#[test]
fn a_name_leads_to_its_definition() {
    let mut editor = Editor::with(&CALC);
    for (name, marked, expected) in [
        ("calc.y", "| te‸rm", "calc.y:10 term"),
        ("calc.y", "] \"‸+\"", "calc.y:2 PLUS"),
        ("calc.y", "‸$right", "calc.y:7 right"),
        ("calc.y", "@total‸", "calc.y:6 total"),
        ("calc.y", "$‸2", "calc.y:10 sum"),
        ("calc.l", "return N‸UMBER", "calc.y:1 NUMBER"),
        ("calc.l", "{‸DIGIT}+", "calc.l:2 DIGIT"),
        ("calc.l", "BEGIN(‸STRING", "calc.l:1 STRING"),
        ("calc.l", "return ‸STRING", "calc.y:2 STRING"),
    ] {
        assert_eq!(definitions(&mut editor, name, marked), [expected], "{marked}");
    }
}

#[test]
fn references_reach_into_actions_and_the_scanner_even_while_a_file_is_broken() {
    let mut editor = Editor::with_flags(&CALC, &[]);
    editor.open("calc.y", &CALC[0].1.replace("sum[right]", "sum[right] → ("));
    assert_eq!(
        references(&mut editor, "calc.y", "$NUM‸BER"),
        ["calc.y:1", "calc.y:10", "calc.y:10", "calc.l:4", "calc.l:5"]
            .map(|it| format!("{it} NUMBER"))
    );
    assert_eq!(
        references(&mut editor, "calc.y", "‸PLUS"),
        ["calc.y:2 PLUS", "calc.y:2 \"+\"", "calc.y:4 \"+\"", "calc.y:7 \"+\"", "calc.l:8 PLUS"]
    );
}

#[test]
fn renaming_changes_every_mention_and_nothing_else() {
    let [(_, grammar), (_, scanner)] = CALC;
    let dashed =
        grammar.replace(" $term", " $[a-b]").replace(" term", " a-b").replace("\nterm", "\na-b");
    let condition = scanner.replace("STRING", "TEXT").replace("return TEXT", "return STRING");
    for (name, marked, new, expected) in [
        ("calc.l", "‸NUMBER", "INT", [grammar, scanner].map(|it| it.replace("NUMBER", "INT"))),
        ("calc.y", "‸PLUS", "ADD", [grammar, scanner].map(|it| it.replace("PLUS", "ADD"))),
        ("calc.y", "‸term", "a-b", [dashed, scanner.into()]),
        (
            "calc.y",
            "$‸left",
            "a",
            [grammar.replace("[left", "[a").replace("{ $left", "{ $a"), scanner.into()],
        ),
        ("calc.l", "‸DIGIT", "D", [grammar.into(), scanner.replace("DIGIT", "D")]),
        ("calc.l", "<‸STRING", "TEXT", [grammar.into(), condition]),
    ] {
        let mut editor = Editor::with(&CALC);
        rename(&mut editor, name, marked, new).unwrap();
        assert_eq!([editor.text("calc.y"), editor.text("calc.l")], expected);
        assert!(editor.diagnostics("calc.y").is_empty() && editor.diagnostics("calc.l").is_empty());
    }
}

#[test]
fn a_name_that_would_break_the_spec_is_refused() {
    let mut editor = Editor::with(&CALC);
    for (name, marked, new, reason) in [
        ("calc.y", "‸term", "sum", "in use already"),
        ("calc.y", "‸term", "total", "in use already"),
        ("calc.y", "[‸left", "right", "in use already"),
        ("calc.y", "‸term", "2x", "start with a letter"),
        ("calc.y", "‸NUMBER", "A-B", "letters, digits and `_`"),
        ("calc.y", "‸term", "error", "built in"),
        ("calc.y", "'‸('", "x", "a literal"),
        ("calc.l", "‸INITIAL", "X", "built in"),
    ] {
        let error = rename(&mut editor, name, marked, new).unwrap_err();
        assert!(error["message"].as_str().unwrap().contains(reason), "{marked}: {error}");
    }
}

#[test]
fn a_token_is_renamed_in_c_and_cpp_code_but_not_a_field_or_a_variable() {
    let grammar = "%{\n#include <a.h>\n%}\n%define api.token.prefix {T_}\n%token ID\n%%\n\
                   s: ID { f(T_ID, p->ID, \"ID\", $ID); } ;";
    let scanner = "%{\n#include <a.h>\n%}\n%%\na { x.ID = 1; return token::T_ID; }\n\
                   b return parser::make_ID(); /* ID */\n";
    let mut editor = Editor::with(&[("g.yy", grammar), ("g.ll", scanner)]);
    rename(&mut editor, "g.yy", "‸ID\n", "X").unwrap();
    let renamed = |text: &str| text.replace("_ID", "_X");
    assert_eq!(
        editor.text("g.yy"),
        renamed(grammar).replace("n ID", "n X").replace(": ID", ": X").replace("$ID", "$X")
    );
    assert_eq!(editor.text("g.ll"), renamed(scanner));
}

#[test]
fn a_grammar_of_several_files_is_one_project_with_its_unsaved_texts() {
    let files = [
        (
            "main.y",
            "%include \"parts/sums.y\"\n%soft WORD\n%placeholder { 0 } sum\n%%\ns: sum | WORD ;",
        ),
        ("parts/sums.y", "%include \"../tokens.y\"\n%%\nsum: N ;"),
        ("tokens.y", "%token N WORD OPEN CLOSE LINE IN OUT"),
        (
            "main.l",
            "%indent LINE IN OUT\n%brackets OPEN CLOSE\n%%\n[0-9] N\nw WORD\n\\n LINE\n\\( OPEN\n\\) CLOSE\n",
        ),
    ];
    let mut editor = Editor::with_flags(&files, &[]);
    editor.open(files[1].0, files[1].1);
    assert_eq!(definitions(&mut editor, "parts/sums.y", ": ‸N"), ["tokens.y:1 N"]);
    assert_eq!(definitions(&mut editor, "parts/sums.y", "\"../‸tokens"), ["tokens.y:1 "]);
    assert_eq!(
        references(&mut editor, "parts/sums.y", "‸sum:"),
        ["main.y:3 sum", "main.y:5 sum", "parts/sums.y:3 sum"]
    );

    editor.replace("parts/sums.y", "N ;", "N | sum '+' sum ;");
    assert_eq!(editor.problems("parts/sums.y"), ["sum '+' sum: 1 shift/reduce conflict on '+'"]);
    let fix = editor.quick_fixes("parts/sums.y").remove(0);
    editor.apply_to_workspace(&fix["edit"]);
    assert!(
        editor.text("main.y").contains("%left '+'")
            && editor.diagnostics("parts/sums.y").is_empty()
    );

    editor.open(files[3].0, files[3].1);
    for (old, new) in [("WORD", "KEY"), ("OPEN", "LEFT")] {
        rename(&mut editor, "main.l", &format!("‸{old}"), new).unwrap();
        assert!(files.iter().all(|(name, _)| !editor.text(name).contains(old)));
    }
    assert_eq!(files.map(|(name, _)| editor.problems(name).len()), [0; 4]);
}

#[test]
fn the_name_of_an_alternative_is_no_use_of_a_symbol() {
    let mut editor = Editor::with(&[("g.y", "%%\ns: t\n | 'x' %as t ;\nt: 'y' ;")]);
    assert_eq!(references(&mut editor, "g.y", "s: ‸t"), ["g.y:2 t", "g.y:4 t"]);
}
